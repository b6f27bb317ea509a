//! Runs the examples of docs/workbench.md.

use crate::program::Folder;

const PAGE: &str = include_str!("../../docs/workbench.md");

/// Words, of which those in single quotes may hold blanks.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').zip([false, true].into_iter().cycle());
    let split =
        |(part, quoted)| if quoted { vec![part] } else { str::split_whitespace(part).collect() };
    parts.flat_map(split).collect()
}

#[test]
fn the_examples_print_what_the_page_shows() {
    let page = PAGE.replace("\r\n", "\n");
    let folder = Folder::with(&[]);
    let mut count = 0;
    for block in page.split("```console").skip(1) {
        for example in block.split("```").next().unwrap().split("\n$ ").skip(1) {
            let (line, shown) = example.split_once('\n').unwrap();
            match &words(line)[..] {
                ["cat", name] => folder.write(name, shown),
                ["tyrs", arguments @ ..] => {
                    let run = folder.run(arguments);
                    assert_eq!((run.stdout + &run.stderr).trim_end(), shown.trim_end(), "{line}");
                    count += 1;
                }
                _ => panic!("`{line}` can't be run"),
            }
        }
    }
    assert!(count >= 9, "each command has an example");
}
