//! Inserted signatures as a unified diff.

use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, DiffTag};

use super::terminal::harmless;
use crate::editor::Annotation;

const CONTEXT: usize = 3;

/// For a terminal the text is made harmless; elsewhere it stays exact, so that the diff applies.
pub fn unified(annotation: &Annotation, for_terminal: bool, colored: bool) -> String {
    let new_text = annotation.text();
    let old: Vec<_> = annotation.file.text.split_inclusive('\n').collect();
    let new: Vec<_> = new_text.split_inclusive('\n').collect();
    let mut diff = String::new();
    let mut push = |color: &str, sign: &str, line: &str| {
        let content = line.strip_suffix('\n').unwrap_or(line);
        let shown =
            if for_terminal { harmless(content.trim_end_matches('\r')) } else { content.into() };
        match colored && !color.is_empty() {
            true => diff.extend(["\x1b[", color, "m", sign, &shown, "\x1b[0m\n"]),
            false => diff.extend([sign, &shown, "\n"]),
        }
        if content == line {
            diff.push_str("\\ No newline at end of file\n");
        }
    };
    for sign in ["--- ", "+++ "] {
        // The tab tells `patch` where a name with blanks ends.
        let end = if annotation.file.name.contains(' ') { "\t\n" } else { "\n" };
        push("1", sign, &format!("{}{end}", harmless(&annotation.file.name)));
    }
    for hunk in similar::group_diff_ops(operations(&old, &new), CONTEXT) {
        push("36", "", &format!("{}\n", UnifiedHunkHeader::new(&hunk)));
        for (tag, removed, added) in hunk.iter().map(DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                old[removed].iter().for_each(|line| push("", " ", line));
            } else {
                old[removed].iter().for_each(|line| push("31", "-", line));
                new[added].iter().for_each(|line| push("32", "+", line));
            }
        }
    }
    diff
}

/// Lines were only inserted, so one pass finds them, where a general diff would take quadratic
/// time. A last line that gained a line end counts as replaced.
fn operations(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    let (mut operations, mut old_index, mut new_index) = (Vec::new(), 0, 0);
    while new_index < new.len() {
        let (old_rest, new_rest) = (&old[old_index..], &new[new_index..]);
        let len = old_rest.iter().zip(new_rest).take_while(|(old, new)| old == new).count();
        let operation = match new_rest.iter().position(|line| old_rest.first() == Some(line)) {
            Some(0) => DiffOp::Equal { old_index, new_index, len },
            Some(new_len) => DiffOp::Insert { old_index, new_index, new_len },
            None => DiffOp::Replace {
                old_index,
                old_len: old_rest.len(),
                new_index,
                new_len: new_rest.len(),
            },
        };
        (old_index, new_index) = (operation.old_range().end, operation.new_range().end);
        operations.push(operation);
    }
    operations
}
