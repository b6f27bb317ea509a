//! Fitting text into columns of characters, for the formats that can't reflow it themselves.

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_width::UnicodeWidthChar;

use super::Row;

/// The blanks between two columns of a table.
pub const GAP: usize = 2;

/// How a format measures characters.
pub type Measure = fn(char) -> usize;

pub fn terminal(character: char) -> usize {
    character.width().unwrap_or(0)
}

pub fn width(text: &str, measure: Measure) -> usize {
    text.chars().map(measure).sum()
}

/// Spells out the characters that would be invisible, or that a terminal would obey.
pub fn visible(text: &str) -> String {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator};
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match get_general_category(character) {
            Control | Format | LineSeparator | ParagraphSeparator => {
                shown.push_str(&code_point(character));
            }
            _ => shown.push(character),
        }
    }
    shown
}

pub fn code_point(character: char) -> String {
    format!("<U+{:04X}>", u32::from(character))
}

pub fn expand_tabs(line: &str) -> String {
    let (mut expanded, mut column) = (String::new(), 0);
    for character in line.chars() {
        let (shown, count) = if character == '\t' { (' ', 8 - column % 8) } else { (character, 1) };
        expanded.extend(std::iter::repeat_n(shown, count));
        column += count;
    }
    expanded
}

/// Breaks text into visible lines of at most `limit` columns, at blanks where it can.
pub fn wrap(text: &str, limit: usize, measure: Measure) -> Vec<String> {
    let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0);
    for word in visible(text).split_inclusive(' ') {
        let needed = width(word.trim_end(), measure);
        let mut breaks = used + needed > limit && needed <= limit;
        for character in word.chars() {
            breaks |= character != ' ' && used + measure(character) > limit;
            if std::mem::take(&mut breaks) && used > 0 {
                lines.push(line.trim_end().to_owned());
                line.clear();
                used = 0;
            }
            line.push(character);
            used += measure(character);
        }
    }
    lines.push(line.trim_end().to_owned());
    lines
}

/// A table whose cells are wrapped so that it fits.
pub struct Grid {
    pub widths: Vec<usize>,
    /// One string for each column.
    pub lines: Vec<Vec<String>>,
    /// How many of the lines are the header.
    pub header_lines: usize,
}

impl Grid {
    pub fn new(header: &[String], rows: &[Row], limit: usize, measure: Measure) -> Self {
        let cells = || std::iter::once(header).chain(rows.iter().map(|row| &row.cells[..]));
        let mut widths = vec![0; cells().map(<[String]>::len).max().unwrap_or(0)];
        for row in cells() {
            for (widest, cell) in widths.iter_mut().zip(row) {
                *widest = width(&visible(cell), measure).max(*widest);
            }
        }
        let room = limit.saturating_sub(GAP * widths.len().saturating_sub(1));
        let fits = |cap: &usize| widths.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
        let cap = (1..=room).rev().find(fits).unwrap_or(1);
        widths.iter_mut().for_each(|width| *width = cap.min(*width));

        let mut grid = Self { widths, lines: Vec::new(), header_lines: 0 };
        grid.add(header, measure);
        grid.header_lines = grid.lines.len();
        rows.iter().for_each(|row| grid.add(&row.cells, measure));
        grid
    }

    fn add(&mut self, cells: &[String], measure: Measure) {
        let first = self.lines.len();
        for (column, cell) in cells.iter().enumerate() {
            for (line, part) in (first..).zip(wrap(cell, self.widths[column], measure)) {
                if line == self.lines.len() {
                    self.lines.push(vec![String::new(); self.widths.len()]);
                }
                self.lines[line][column] = part;
            }
        }
    }
}

/// The parts of a paragraph, each with whether it is code. Unpaired backticks are plain text.
pub fn prose(text: &str) -> Vec<(&str, bool)> {
    if text.matches('`').count() % 2 == 1 {
        return vec![(text, false)];
    }
    text.split('`').zip([false, true].into_iter().cycle()).collect()
}
