//! Files as people save them.

use crate::program::Folder;

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_form_gives_the_same_types_and_places() {
    let text = "-- déjà\ncafé = 'é'\nthé = (café, nowhere)\n";
    let marked = format!("\u{FEFF}{text}");
    let latin: Vec<u8> = text.chars().map(|character| character as u8).collect();
    let forms: [(Vec<u8>, &str); 10] = [
        (text.into(), ""),
        (marked.clone().into(), ""),
        (text.trim_end().into(), ""),
        (text.replace('\n', "\r\n").into(), ""),
        (text.replace('\n', "\r").into(), " nonstandard-encoding@1:1"),
        (utf16(text, u16::to_le_bytes), " nonstandard-encoding@1:1"),
        (utf16(text, u16::to_be_bytes), " nonstandard-encoding@1:1"),
        (utf16(&marked, u16::to_le_bytes), " nonstandard-encoding@1:1"),
        (utf16(&marked, u16::to_be_bytes), " nonstandard-encoding@1:1"),
        (latin, " nonstandard-encoding@2:4"),
    ];
    let folder = Folder::with(&[]);
    for (bytes, warning) in forms {
        folder.write("a.hs", &bytes);
        let run = folder.run(&["infer", "--format=json"]);
        assert_eq!(run.digest(), [format!("a.hs error{warning} unbound-name@3:14")], "{bytes:?}");
        let signature = &run.reports()[0]["signatures"][0];
        assert_eq!([&signature["name"], &signature["type"]], ["café", "Char"]);
    }
}

#[test]
fn stray_bytes_matter_only_outside_comments() {
    let folder = Folder::with(&[]);
    folder.write("block.hs", b"{- \xE9 -}\nx = \"\xC3\xA9\" -- \x80\n");
    folder.write("mixed.hs", b"x = \"\xC3\xA9\xE9\"\n");
    folder.write("prose.lhs", b"caf\xE9\n\n> x = ()\n");
    folder.write("string.hs", b"-- \xE9\nx = \"-- \xE9\"\n");
    let expected = [
        "block.hs ok",
        "mixed.hs error invalid-encoding@1:7",
        "prose.lhs ok",
        "string.hs ok nonstandard-encoding@2:9",
    ];
    assert_eq!(folder.check(&[]).digest(), expected);
}

#[test]
fn a_mark_before_a_bird_track_gets_a_warning() {
    let folder =
        Folder::with(&[("a.lhs", "\u{FEFF}> x = ()\n"), ("b.lhs", "\u{FEFF}\n> x = ()\n")]);
    assert_eq!(folder.check(&[]).digest(), ["a.lhs ok nonstandard-encoding@1:1", "b.lhs ok"]);
}

#[test]
fn a_binary_file_gets_one_line() {
    let folder = Folder::with(&[("a.hs", "PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0"), ("empty.hs", "")]);
    assert_eq!(folder.check(&[]).digest(), ["a.hs error binary-file@1:1", "empty.hs ok"]);
    assert_eq!(folder.run(&["check"]).stderr.lines().count(), 1);
}
