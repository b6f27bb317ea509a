//! From bytes to text and back, without losing a byte. Line ends stay as they are.

use std::ops::Range;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many leading bytes decide between text and binary, and between byte orders.
const SAMPLE: usize = 4096;

/// How a text was stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    /// Whether it began with a byte-order mark.
    pub marked: bool,
    /// The offsets in the text of the characters that were single bytes and not UTF-8. GHC lets
    /// them pass in comments, so they also turn up in files that are otherwise UTF-8.
    strays: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    Windows1252,
    Utf16Little,
    Utf16Big,
}

/// Why some bytes are not a text that tyrs can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecodable {
    Utf32,
    DamagedUtf16,
    Binary,
}

/// The text of a file, or the reason why it has none.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), Undecodable> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Undecodable::Utf32);
    }
    let (declared, mark) = encoding_rs::Encoding::for_bom(&bytes).unzip();
    bytes.drain(..mark.unwrap_or(0));
    let (text, form, strays) = match declared.unwrap_or_else(|| guess(&bytes)) {
        narrow if narrow == UTF_8 => decode_narrow(bytes, mark.is_some()),
        wide => {
            let form = if wide == UTF_16LE { Form::Utf16Little } else { Form::Utf16Big };
            match wide.decode_without_bom_handling_and_without_replacement(&bytes) {
                Some(text) => (text.into_owned(), form, Vec::new()),
                None if mark.is_none() => decode_narrow(bytes, false),
                None => return Err(Undecodable::DamagedUtf16),
            }
        }
    };
    if is_binary(text.as_bytes()) {
        return Err(Undecodable::Binary);
    }
    Ok((text, Encoding { form, marked: mark.is_some(), strays }))
}

/// Source text is mostly ASCII, so in UTF-16 many of its high bytes are zero.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if !sample.contains(&0) {
        return UTF_8;
    }
    let zeros = |side: usize| sample.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let is_high = |side: usize| zeros(side) * 6 > sample.len() && zeros(side) > 4 * zeros(1 - side);
    match () {
        () if is_high(1) => UTF_16LE,
        () if is_high(0) => UTF_16BE,
        () => UTF_8,
    }
}

fn decode_narrow(bytes: Vec<u8>, marked: bool) -> (String, Form, Vec<u32>) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, Form::Utf8, Vec::new()),
        Err(error) => error.into_bytes(),
    };
    let (mut text, mut strays, mut has_utf8) = (String::new(), Vec::new(), marked);
    for chunk in bytes.utf8_chunks() {
        has_utf8 |= !chunk.valid().is_ascii();
        text.push_str(chunk.valid());
        for character in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
            strays.push(text.len() as u32);
            text.push(character);
        }
    }
    (text, if has_utf8 { Form::Utf8 } else { Form::Windows1252 }, strays)
}

/// A few control characters are slips in a text, which the lexer points at.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let is_control = |byte: &u8| (*byte < 32) & !(9..=13).contains(byte) & (*byte != 27);
    // Without branches and in narrow numbers, so that many bytes are counted at once.
    let controls = usize::from(sample.iter().map(|byte| u16::from(is_control(byte))).sum::<u16>());
    sample.starts_with(b"%PDF-") || (controls >= 4 && controls * 50 > sample.len())
}

impl Encoding {
    pub fn is_utf16(&self) -> bool {
        matches!(self.form, Form::Utf16Little | Form::Utf16Big)
    }

    /// Whether everything beyond ASCII is a stray byte.
    pub fn is_windows_1252(&self) -> bool {
        self.form == Form::Windows1252
    }

    /// The characters of `text` that were not stored as UTF-8, in order.
    pub fn strays(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        self.strays.iter().map(move |&start| stray_at(text, start as usize))
    }

    /// The bytes that `text` was decoded from, with new text at some of its offsets, which ascend.
    /// `None` if this encoding lacks a character of the new text.
    pub fn encode(&self, text: &str, insertions: &[(usize, String)]) -> Option<Vec<u8>> {
        let mut bytes = Vec::with_capacity(text.len());
        if self.marked {
            self.form.push("\u{FEFF}", &mut bytes)?;
        }
        let mut done = 0;
        for (offset, inserted) in insertions {
            self.push_original(text, done..*offset, &mut bytes)?;
            self.form.push(inserted, &mut bytes)?;
            done = *offset;
        }
        self.push_original(text, done..text.len(), &mut bytes)?;
        Some(bytes)
    }

    /// Whether a file in this encoding can hold `text`.
    pub fn can_hold(&self, text: &str) -> bool {
        self.form.push(text, &mut Vec::new()).is_some()
    }

    fn push_original(&self, text: &str, range: Range<usize>, bytes: &mut Vec<u8>) -> Option<()> {
        let index = |offset| self.strays.partition_point(|&stray| (stray as usize) < offset);
        let mut done = range.start;
        for &start in &self.strays[index(range.start)..index(range.end)] {
            let stray = stray_at(text, start as usize);
            self.form.push(&text[done..stray.start], bytes)?;
            done = stray.end;
            Form::Windows1252.push(&text[stray], bytes)?;
        }
        self.form.push(&text[done..range.end], bytes)
    }
}

fn stray_at(text: &str, start: usize) -> Range<usize> {
    start..start + text[start..].chars().next().map_or(0, char::len_utf8)
}

impl Form {
    fn push(self, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            // encoding_rs reads UTF-16 but does not write it.
            Self::Utf16Little => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Self::Utf16Big => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Self::Windows1252 => match WINDOWS_1252.encode(text) {
                (encoded, _, false) => bytes.extend_from_slice(&encoded),
                (_, _, true) => return None,
            },
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "café = '€'\r\n";

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_form_gives_the_same_text_and_its_own_bytes_back() {
        let marked = format!("\u{FEFF}{TEXT}");
        let forms = [
            TEXT.into(),
            marked.clone().into(),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            b"caf\xE9 = '\x80'\r\n".to_vec(),
            b"caf\xC3\xA9 = '\x80'\r\n".to_vec(),
        ];
        for bytes in forms {
            let (text, encoding) = decode(bytes.clone()).unwrap();
            assert_eq!(text, TEXT);
            assert_eq!(encoding.encode(&text, &[]), Some(bytes));
        }
    }

    #[test]
    fn any_bytes_that_decode_come_back() {
        crate::property::check(2000, proptest::collection::vec(0..=u8::MAX, 0..12), |bytes| {
            if let Ok((text, encoding)) = decode(bytes.clone()) {
                assert_eq!(encoding.encode(&text, &[]), Some(bytes));
            }
        });
    }

    #[test]
    fn insertions_take_the_encoding_of_the_file() {
        let (text, encoding) = decode(b"\xE9 = 1".to_vec()).unwrap();
        assert_eq!(encoding.encode(&text, &[(0, "é\n".into())]).unwrap(), b"\xE9\n\xE9 = 1");
        assert_eq!(encoding.encode(&text, &[(0, "λ".into())]), None);
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let refusal = |bytes: &[u8]| decode(bytes.to_vec()).err();
        assert_eq!(refusal(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), Some(Undecodable::Binary));
        assert_eq!(refusal(b"\xFF\xFEx\0y"), Some(Undecodable::DamagedUtf16));
        assert_eq!(refusal(b"x = 1 -- \0\n"), None);
    }
}
