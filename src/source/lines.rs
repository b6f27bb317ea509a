//! From byte offsets to lines and columns.

use std::ops::Range;

/// Bytes between two running totals, so that a column on a huge line costs no more than this.
const STRIDE: usize = 256;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Character,
    Utf16,
    Byte,
}

impl ColumnUnit {
    fn count(self, utf8: &[u8]) -> usize {
        let characters = || utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match self {
            Self::Character => characters(),
            Self::Utf16 => characters() + utf8.iter().filter(|&&byte| byte >= 0xF0).count(),
            Self::Byte => utf8.len(),
        }
    }
}

/// The lines of one text. LF, CRLF and CR each end a line. Lines and columns count from 0.
#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
    /// The characters and UTF-16 units before each multiple of [`STRIDE`]; empty for ASCII.
    totals: Vec<[u32; 2]>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for (offset, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n')) {
                starts.push(offset as u32 + 1);
            }
        }
        let mut totals = Vec::new();
        if !text.is_ascii() {
            let mut total = [0, 0];
            totals.push(total);
            for chunk in bytes.chunks_exact(STRIDE) {
                total[0] += ColumnUnit::Character.count(chunk) as u32;
                total[1] += ColumnUnit::Utf16.count(chunk) as u32;
                totals.push(total);
            }
        }
        Self { starts, totals }
    }

    /// A text that ends with a line end has an empty last line.
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line with its line end.
    pub fn whole(&self, text: &str, line: usize) -> Range<usize> {
        let end = self.starts.get(line + 1).map_or(text.len(), |&next| next as usize);
        self.starts[line] as usize..end
    }

    /// A line without its line end.
    pub fn content(&self, text: &str, line: usize) -> Range<usize> {
        let whole = self.whole(text, line);
        whole.start..whole.start + text[whole].trim_end_matches(['\r', '\n']).len()
    }

    /// The line and column of an offset; those of the text's end if it lies beyond that.
    pub fn position(&self, text: &str, offset: usize, unit: ColumnUnit) -> (usize, usize) {
        let offset = offset.min(text.len());
        let line = self.line_of(offset);
        let start = self.starts[line] as usize;
        (line, self.before(text, offset, unit) - self.before(text, start, unit))
    }

    /// The offset of a line and column. A column past the line's end means that end, one within a
    /// character its start, and a line past the last the end of the text.
    pub fn offset(&self, text: &str, line: usize, column: usize, unit: ColumnUnit) -> usize {
        if line >= self.count() {
            return text.len();
        }
        let (content, mut passed) = (self.content(text, line), 0);
        let beyond = text[content.clone()].char_indices().find(|&(_, character)| {
            passed += unit.count(character.encode_utf8(&mut [0; 4]).as_bytes());
            passed > column
        });
        beyond.map_or(content.end, |(at, _)| content.start + at)
    }

    fn before(&self, text: &str, offset: usize, unit: ColumnUnit) -> usize {
        let total = match (self.totals.get(offset / STRIDE), unit) {
            (None, _) | (_, ColumnUnit::Byte) => return offset,
            (Some(&[characters, _]), ColumnUnit::Character) => characters,
            (Some(&[_, units]), ColumnUnit::Utf16) => units,
        };
        total as usize + unit.count(&text.as_bytes()[offset - offset % STRIDE..offset])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\nb\r\nc\rd\n";
        let lines = Lines::new(text);
        let contents: Vec<_> = (0..lines.count()).map(|n| &text[lines.content(text, n)]).collect();
        assert_eq!(contents, ["a", "b", "c", "d", ""]);
        assert_eq!(lines.position(text, 8, ColumnUnit::Character), (3, 1));
        assert_eq!(lines.position(text, 99, ColumnUnit::Character), (4, 0));
    }

    #[test]
    fn a_position_outside_the_text_is_moved_into_it() {
        let text = "é𝑎b\r\nc";
        let offset = |line, column, unit| Lines::new(text).offset(text, line, column, unit);
        assert_eq!(
            [0, 1, 2, 3, 4, 9].map(|at| offset(0, at, ColumnUnit::Utf16)),
            [0, 2, 2, 6, 7, 7]
        );
        assert_eq!([1, 2, 5, 6].map(|at| offset(0, at, ColumnUnit::Byte)), [0, 2, 2, 6]);
        assert_eq!([offset(1, 0, ColumnUnit::Byte), offset(2, 0, ColumnUnit::Byte)], [9, 10]);
    }

    #[test]
    fn columns_are_right_all_along_a_long_line() {
        let text = format!("é\n{}", "aé→𝑎".repeat(500));
        let lines = Lines::new(&text);
        for repeats in 0..=500 {
            let at = |unit| lines.position(&text, 3 + 10 * repeats, unit);
            assert_eq!(at(ColumnUnit::Character), (1, 4 * repeats));
            assert_eq!(at(ColumnUnit::Utf16), (1, 5 * repeats));
            assert_eq!(at(ColumnUnit::Byte), (1, 10 * repeats));
        }
    }
}
