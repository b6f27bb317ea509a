//! Documents for a terminal.

use super::layout::{self, GAP, Grid, terminal, wrap};
use super::pieces::{self, Page, Pieces};
use super::{Block, Document, Inference, Row, Step, Tree, visible};
use crate::source::Id;

const COLUMNS: usize = 100;
/// The levels of an outline, past which a branch is continued further down.
const OUTLINE_DEPTH: usize = 14;

pub fn render(document: &Document) -> String {
    let mut parts = vec![heading(&document.title, "=")];
    parts.extend(document.source.iter().map(|excerpt| table(&[], &excerpt.rows())));
    parts.extend(document.blocks.iter().map(block));
    parts.retain(|lines| !lines.is_empty());
    let mut text = String::new();
    for line in parts.join(&String::new()) {
        text.push_str(line.trim_end());
        text.push('\n');
    }
    text
}

fn block(block: &Block) -> Vec<String> {
    match block {
        Block::Heading(text) => heading(text, "-"),
        Block::Paragraph(text) => wrap(text, COLUMNS, terminal),
        Block::Table { header, rows } => table(header, rows),
        Block::Tree(tree) => proof(tree),
        Block::Trace(steps) => trace(steps),
    }
}

fn width(text: &str) -> usize {
    layout::width(text, terminal)
}

fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

fn heading(text: &str, underline: &str) -> Vec<String> {
    if text.is_empty() {
        return Vec::new();
    }
    let mut lines = wrap(text, COLUMNS, terminal);
    lines.push(underline.repeat(width(&lines[0])));
    lines
}

fn table(header: &[String], rows: &[Row]) -> Vec<String> {
    let grid = Grid::new(header, rows, COLUMNS - 2, terminal);
    let line = |cells: &Vec<String>| {
        let cells = cells.iter().zip(&grid.widths).map(|(cell, width)| pad(cell, width + GAP));
        format!("  {}", cells.collect::<String>())
    };
    let mut lines: Vec<String> = grid.lines.iter().map(line).collect();
    if grid.header_lines > 0 {
        let rules = grid.widths.iter().map(|&width| "─".repeat(width)).collect();
        lines.insert(grid.header_lines, line(&rules));
    }
    lines
}

/// Adds wrapped text, with one margin before its first line and another before the rest.
fn hang(lines: &mut Vec<String>, first: &str, rest: &str, text: &str) {
    for (index, line) in wrap(text, COLUMNS - width(rest), terminal).iter().enumerate() {
        lines.push(format!("{}{line}", if index == 0 { first } else { rest }));
    }
}

fn trace(steps: &[Step]) -> Vec<String> {
    let mut lines = Vec::new();
    let digits = steps.len().saturating_sub(1).to_string().len() + 2;
    let margin = |extra: usize| " ".repeat(digits + extra);
    for (number, step) in steps.iter().enumerate() {
        let text = format!("{}  {}", step.rule, step.detail);
        hang(&mut lines, &format!("{number:>digits$}. "), &margin(4), &text);
        step.state.iter().for_each(|item| hang(&mut lines, &margin(6), &margin(8), item));
    }
    lines
}

/// With bars if it fits in one piece, and else as an outline.
fn proof(tree: &Tree) -> Vec<String> {
    let pieces = Pieces::new(tree, Page { columns: COLUMNS - 2, lines: 40, measure: terminal });
    match pieces.roots[..] {
        [] => Vec::new(),
        [root] => figure(&pieces, root).iter().map(|line| format!("  {line}")).collect(),
        [root, ..] => outline(tree, root),
    }
}

fn figure(pieces: &Pieces, id: Id<Inference>) -> Vec<String> {
    let inference = pieces.inference(id);
    let conclusion = pieces.conclusion(inference);
    if !inference.has_bar() {
        return conclusion;
    }
    let widest = |lines: &[String]| lines.iter().map(|line| width(line)).max().unwrap_or(0);
    let premises: Vec<_> = inference.premises.iter().map(|&id| figure(pieces, id)).collect();
    let mut lines = vec![String::new(); premises.iter().map(Vec::len).max().unwrap_or(0)];
    for premise in &premises {
        let column = widest(&lines) + if widest(&lines) == 0 { 0 } else { pieces::GAP };
        for (line, part) in lines.iter_mut().rev().zip(premise.iter().rev()) {
            *line = pad(line, column) + part;
        }
    }
    let bar = widest(&conclusion).max(lines.last().map_or(0, |line| width(line)));
    lines.push(format!("{} {}", "─".repeat(bar), visible(&inference.rule)));
    let indent = " ".repeat((bar - widest(&conclusion)) / 2);
    lines.extend(conclusion.iter().map(|line| format!("{indent}{line}")));
    lines
}

struct Outline<'a> {
    tree: &'a Tree,
    lines: Vec<String>,
    /// The root, and then the branches that were too deep to show in place.
    roots: Vec<Id<Inference>>,
}

/// Each conclusion above its indented premises.
fn outline(tree: &Tree, root: Id<Inference>) -> Vec<String> {
    let mut outline = Outline { tree, lines: Vec::new(), roots: vec![root] };
    let mut number = 0;
    while let Some(&root) = outline.roots.get(number) {
        if number > 0 {
            outline.lines.extend([String::new(), format!("  {}:", pieces::name(number, number))]);
        }
        outline.branch(root, "  ", "  ", 0);
        number += 1;
    }
    outline.lines
}

impl Outline<'_> {
    fn branch(&mut self, id: Id<Inference>, first: &str, rest: &str, depth: usize) {
        let Inference { premises, rule, conclusion, .. } = &self.tree.0[id];
        if depth == OUTLINE_DEPTH && !premises.is_empty() {
            let name = pieces::name(self.roots.len(), self.roots.len());
            self.lines.push(format!("{first}see {name}"));
            self.roots.push(id);
            return;
        }
        let text = if rule.is_empty() { conclusion } else { &format!("{conclusion}   by {rule}") };
        let stem = if premises.is_empty() { ' ' } else { '│' };
        hang(&mut self.lines, first, &format!("{rest}{stem}   "), text);
        for (index, &premise) in premises.iter().enumerate() {
            let (fork, stem) =
                if index + 1 == premises.len() { ('└', ' ') } else { ('├', '│') };
            self.branch(premise, &format!("{rest}{fork}─ "), &format!("{rest}{stem}  "), depth + 1);
        }
    }
}
