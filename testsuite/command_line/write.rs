//! `infer --write` and `--diff`.

use std::fs;

use super::encodings::utf16;
use super::{BAD, GOOD};
use crate::program::{Folder, Run};

/// `marked` is the result, with a `+` before each new line. A second run must add nothing.
fn writes(name: &str, marked: &str) -> Run {
    let lines = || marked.split_inclusive('\n');
    let before: String = lines().filter(|line| !line.starts_with('+')).collect();
    let after: String = lines().map(|line| line.strip_prefix('+').unwrap_or(line)).collect();
    let folder = Folder::with(&[(name, &before)]);
    let run = folder.run(&["infer", "--write", "--format=json", name]);
    assert_eq!((run.code, folder.read(name)), (0, after.clone()), "{run:?}");
    folder.run(&["infer", "--write", name]);
    assert_eq!(folder.read(name), after);
    run
}

#[test]
fn a_signature_goes_between_a_comment_and_its_definition() {
    writes(
        "a.hs",
        "-- | Twice.\n+twice :: (a -> a) -> a -> a\ntwice f = f . f\n\nn :: Int\nn = 1\n",
    );
}

#[test]
fn operators_and_pattern_bindings_get_signatures() {
    writes("a.hs", "+(<+>) :: Bool -> Bool -> Bool\nTrue <+> y = y\n_ <+> _ = False\n");
    writes("a.hs", "+a :: Char\n+b :: Bool\n(a, b) = ('a', True)\n");
}

#[test]
fn indentation_tracks_and_line_ends_are_followed() {
    writes("a.hs", "module A where\r\n+\tx :: Char\r\n\tx = 'x'");
    writes("a.lhs", "Prose.\n\n+>  x :: Char\n>  x = 'x'\n\nMore.\n");
    writes("a.lhs", "\\begin{code}\n+x :: Char\nx = 'x'\n\\end{code}\n");
}

#[test]
fn declarations_that_share_a_line_get_lines_above_or_below() {
    writes("a.hs", "+a :: Char\n+b :: ()\na = 'a'; b = ()\n");
    writes("a.hs", "+f :: Bool -> Bool\n+g :: ()\nf True = False\nf False = True; g = ()\n");
    writes("a.hs", "import Data.List; a = 'a'\n+a :: Char\n");
    writes("a.hs", "module A where a = 'a'\n+               a :: Char\n");
}

#[test]
fn explicit_braces_get_semicolons() {
    writes("a.hs", "module A where {\n+  a :: Char;\n  a = 'a';\n+  b :: ();\n  b = ()\n}\n");
    writes("a.hs", "module A where\n  { a = 'a'\n+  ; a :: Char\n+  ; b :: ()\n  ; b = ()\n  }\n");
    let run = writes("a.hs", "module A where { a = 'a' }\n");
    assert_eq!(run.digest(), ["a.hs ok skipped-signature@1:18"]);
}

#[test]
fn a_signature_that_would_not_be_valid_is_skipped() {
    let run =
        writes("a.hs", "import Data.Map (singleton)\nm = singleton 'a' ()\n+c :: Char\nc = 'c'\n");
    assert_eq!(run.digest(), ["a.hs ok skipped-signature@2:1"]);
    assert_eq!(run.reports()[0]["signatures"].as_array().unwrap().len(), 2);
}

#[test]
fn a_synonym_that_is_not_in_scope_is_spelled_out() {
    writes("a.hs", "import Prelude (Char, show)\n+s :: [Char]\ns = show 'a'\n");
}

#[test]
fn a_file_with_errors_is_left_alone() {
    let source = format!("{GOOD}{BAD}");
    let folder = Folder::with(&[("a.hs", &source), ("b.hs", GOOD)]);
    assert_eq!(folder.run(&["infer", "--write", "."]).code, 1);
    assert_eq!(
        [folder.read("a.hs"), folder.read("b.hs")],
        [source, format!("yes :: Bool\n{GOOD}")]
    );
}

#[test]
fn the_encoding_is_kept() {
    let wide = |text| utf16(text, u16::to_be_bytes);
    let pairs = [
        (wide("\u{FEFF}é = ()\r\n"), wide("\u{FEFF}é :: ()\r\né = ()\r\n")),
        (b"\xE9 = ()\n".into(), b"\xE9 :: ()\n\xE9 = ()\n".into()),
        (b"\xC3\xA9 = () -- \xFF\n".into(), b"\xC3\xA9 :: ()\n\xC3\xA9 = () -- \xFF\n".into()),
    ];
    let folder = Folder::with(&[]);
    for (before, after) in pairs {
        folder.write("a.hs", before);
        folder.run(&["infer", "--write", "a.hs"]);
        assert_eq!(fs::read(folder.path("a.hs")).unwrap(), after);
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a.hs", GOOD), ("locked.hs", GOOD)]);
    let set = |name, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode));
    set("real/a.hs", 0o750).and(set("locked.hs", 0o444)).unwrap();
    symlink("real/a.hs", folder.path("link.hs")).unwrap();
    assert_eq!(folder.run(&["infer", "--write", "link.hs", "real/a.hs"]).code, 0);
    assert!(folder.path("link.hs").is_symlink());
    assert_eq!(folder.read("real/a.hs"), format!("yes :: Bool\n{GOOD}"));
    assert_eq!(fs::metadata(folder.path("real/a.hs")).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(fs::read_dir(folder.path("real")).unwrap().count(), 1);
    assert_eq!(folder.run(&["infer", "--write", "locked.hs"]).code, 2);
    assert_eq!(folder.read("locked.hs"), GOOD);
}

#[test]
fn a_diff_changes_nothing() {
    let source = "-- 1\n-- 2\n-- 3\n-- 4\na = ()\nb = 'b'";
    let folder = Folder::with(&[("a.hs", source)]);
    let diff = "--- a.hs\n+++ a.hs\n@@ -2,5 +2,7 @@\n -- 2\n -- 3\n -- 4\n+a :: ()\n a = ()\n\
        +b :: Char\n b = 'b'\n\\ No newline at end of file\n";
    assert_eq!(folder.run(&["infer", "--diff"]).stdout, diff);
    assert_eq!(folder.run(&["infer", "--write", "--diff", "a.hs"]).stdout, diff);
    assert_eq!(folder.read("a.hs"), source);
}

#[test]
fn a_kind_is_written_where_the_signature_would_be_too_general() {
    let tagged = "data Key a = Key Int\nkeyOf :: a -> Key a\nkeyOf _ = Key 0\n";
    let blank = "blank () = keyOf undefined\n";
    writes("a.hs", &format!("{tagged}+blank :: () -> Key (a :: *)\n{blank}"));
    let imported = format!("import Data.Kind\n{tagged}");
    writes("a.hs", &format!("{imported}+blank :: () -> Key (a :: Type)\n{blank}"));
    let run = writes("a.hs", &format!("{{-# LANGUAGE NoStarIsType #-}}\n{tagged}{blank}"));
    assert_eq!(run.digest(), ["a.hs ok skipped-signature@5:1"]);
}
