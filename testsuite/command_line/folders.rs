//! Finding files.

use super::{BAD, GOOD};
use crate::program::{Folder, Run};

#[test]
fn a_folder_gives_its_haskell_files_in_order() {
    let folder = Folder::with(&[
        ("z.hs", GOOD),
        ("week 1/Übung.HS", GOOD),
        ("b/notes.LHS", "Prose.\n\n> x = ()\n"),
        ("a.hs", GOOD),
        ("notes.txt", BAD),
        (".gitignore", "scratch/\n"),
        ("scratch/bad.hs", BAD),
        (".hidden/bad.hs", BAD),
        ("dist-newstyle/bad.hs", BAD),
    ]);
    let expected = ["a.hs ok", "b/notes.LHS ok", "week 1/Übung.HS ok", "z.hs ok"];
    assert_eq!(folder.check(&[]).digest(), expected);
    assert_eq!(folder.check(&["scratch/bad.hs"]).code, 1);
}

#[test]
fn named_files_keep_their_order_and_spelling() {
    let folder = Folder::with(&[("a.hs", BAD), ("b.hs", GOOD)]);
    let expected = ["b.hs ok", "./a.hs error unbound-name@1:6", "a.hs error unbound-name@1:6"];
    assert_eq!(folder.check(&["b.hs", "./a.hs", "a.hs"]).digest(), expected);
}

#[test]
fn a_folder_without_haskell_says_so() {
    let run = Folder::with(&[]).run(&["check"]);
    assert!(run.code == 0 && run.stderr.contains("no Haskell files"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn broken_links_get_one_line_each_and_the_run_goes_on() {
    let folder = Folder::with(&[("z.hs", GOOD)]);
    for (target, link) in [("gone", "dangling.hs"), ("itself.hs", "itself.hs"), (".", "loop")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    let run = folder.check(&[]);
    let broken =
        ["dangling.hs", "itself.hs", "loop"].map(|n| format!("{n} error unreadable-file@1:1"));
    assert_eq!((run.code, run.digest()), (2, [&broken[..], &["z.hs ok".into()]].concat()));
    assert_eq!(folder.run(&["check"]).stderr.lines().count(), 3);
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let folder = Folder::with(&[]);

    for number in 0..300 {
        // The formula only has to scatter the imports.
        let import = |nth| format!("import M{} ()\n", (number * number * 7 + nth * 113 + 11) % 300);
        let imports: String = (0..number % 5 / 3 + number % 7 / 6).map(import).collect();
        let body = if number % 23 == 0 { BAD } else { GOOD };
        folder.write(&format!("M{number}.hs"), format!("module M{number} where\n{imports}{body}"));
    }
    for format in ["--format=json", "--format=human"] {
        let run = |n| Run::of(folder.command(&["infer", format]).env("RAYON_NUM_THREADS", n), "");
        let alone = run("1");
        assert_eq!(alone.code, 1);
        assert_eq!(alone, run("7"));
    }
}
