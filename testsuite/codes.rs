//! `docs/codes.md` lists every code, and each example there gives its code.

use crate::program::{Folder, list, text};

const PAGE: &str = include_str!("../docs/codes.md");

/// Each code with the text under its heading.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("\n### `").skip(1).map(|section| section.split_once('`').unwrap())
}

fn block<'a>(section: &'a str, language: &str) -> Option<&'a str> {
    section.split_once(&format!("```{language}\n"))?.1.split("```").next()
}

fn bytes(escaped: &str) -> Vec<u8> {
    let mut pieces = escaped.split("\\x");
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    bytes
}

/// The files of an example. A comment that is just a file name starts one.
fn files(section: &str) -> Vec<(&str, Vec<u8>)> {
    let mut files: Vec<_> =
        block(section, "bytes").map(|it| ("A.hs", bytes(it))).into_iter().collect();
    for line in block(section, "haskell").unwrap_or_default().split_inclusive('\n') {
        match (line.trim_end().strip_prefix("-- "), files.last_mut()) {
            (Some(name), _) => files.push((name, Vec::new())),
            (None, Some((_, contents))) => contents.extend(line.bytes()),
            (None, None) => files.push(("A.hs", line.into())),
        }
    }
    files
}

#[test]
fn every_code_is_listed() {
    let declared = include_str!("../src/source/code.rs").split_once("\ncodes! {").unwrap().1;
    let declared: Vec<_> = declared.lines().filter_map(|line| line.split('"').nth(1)).collect();
    assert_eq!(sections().map(|(code, _)| code).collect::<Vec<_>>(), declared);
}

#[test]
fn every_example_gives_its_code() {
    let mut wrong = Vec::new();
    for (code, section) in sections().filter(|&(code, _)| code != "internal-error") {
        let (folder, files) = (Folder::with(&[]), files(section));
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        let arguments = match block(section, "sh") {
            Some(command) => command.split_whitespace().skip(1).collect(),
            None => vec!["check", files[0].0],
        };
        let run = folder.run(&[&arguments[..], &["--format", "json"]].concat());
        let reports = run.reports();
        if !list(&reports[0]["diagnostics"]).iter().any(|found| text(&found["code"]) == code) {
            wrong.push(format!("{code}: {:?}", run.digest()));
        }
    }
    assert_eq!(wrong, [""; 0]);
}
