//! Bytes to text and back, so that a saved file keeps the encoding and line ends it came with.

mod code_page;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

pub use code_page::{Charset, name_code_page};

use crate::limits::MAX_FILE_BYTES;

/// What to do about a code page that was guessed wrongly.
pub const CODE_PAGE_MEND: &str =
    "if this looks wrong, save the file as UTF-8, or give --encoding NAME";

/// How a text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_mark: bool,
    line_end: &'static str,
}

impl Default for Encoding {
    fn default() -> Self {
        Self { charset: UTF_8, has_mark: false, line_end: "\n" }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("it is a folder; name a file in it")]
    Folder,
    #[error("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("it is not text (byte {0} is zero); save it as plain text, in UTF-8")]
    Binary(usize),
    #[error("it is not {0} throughout; save it again as UTF-8")]
    Malformed(&'static str),
}

/// A character that the file's code page has no byte for.
#[derive(Debug, thiserror::Error)]
#[error("line {line} has '{character}', which {charset} cannot hold")]
pub struct Unencodable {
    line: usize,
    character: char,
    charset: &'static str,
}

/// The bytes of a file, within the size limit.
pub fn load_bytes(path: &Path) -> Result<Vec<u8>, LoadError> {
    if path.is_dir() {
        return Err(LoadError::Folder);
    }
    let file = File::open(path)?;
    match file.metadata()?.len() {
        size if size > MAX_FILE_BYTES => Err(LoadError::TooLarge),
        size => read_bytes(file, size as usize),
    }
}

/// The bytes of a stream, within the size limit.
pub fn read_bytes(stream: impl Read, expected: usize) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(LoadError::TooLarge) } else { Ok(bytes) }
}

/// The text of a file, with `\n` line ends.
pub fn load(path: &Path) -> Result<(String, Encoding), LoadError> {
    decode(&load_bytes(path)?)
}

/// The text of `bytes`, with `\n` line ends.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), LoadError> {
    let (text, encoding) = decode_verbatim(bytes)?;
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return Ok((text, encoding));
    }
    let pairs = text.matches("\r\n").count();
    let counts = [
        ("\r", text.matches('\r').count() - pairs),
        ("\n", text.matches('\n').count() - pairs),
        ("\r\n", pairs),
    ];
    let line_end = counts.into_iter().max_by_key(|&(_, count)| count).map_or("\n", |(end, _)| end);
    Ok((with_newlines(&text), Encoding { line_end, ..encoding }))
}

/// `text` with every kind of line end as `\n`.
pub fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The text of `bytes` with its line ends as they are, for a sentence in which they count.
pub fn decode_verbatim(bytes: &[u8]) -> Result<(String, Encoding), LoadError> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) {
        return Err(LoadError::Malformed("UTF-16"));
    }
    let marked = encoding_rs::Encoding::for_bom(bytes);
    let (charset, mark_length) = marked.unwrap_or_else(|| (unmarked_charset(bytes), 0));
    let text =
        decoded(charset, &bytes[mark_length..]).ok_or(LoadError::Malformed(charset.name()))?;
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(LoadError::Binary(memchr::memchr(0, bytes).unwrap_or_default() + 1));
    }
    Ok((text, Encoding { charset, has_mark: marked.is_some(), line_end: "\n" }))
}

/// Makes room as it is needed. Decoding in one call would take thrice the memory, and touch it all.
fn decoded(charset: Charset, mut bytes: &[u8]) -> Option<String> {
    let (mut decoder, mut text) = (charset.new_decoder_without_bom_handling(), String::new());
    loop {
        text.reserve_exact(bytes.len() + 1024);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Some(text),
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            (DecoderResult::Malformed(..), _) => return None,
        }
    }
}

fn unmarked_charset(bytes: &[u8]) -> Charset {
    // A grammar is largely ASCII, which in UTF-16 leaves a zero in every other byte.
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_wide = |high: usize| {
        bytes.len().is_multiple_of(2)
            && zeros(high) * 6 > sample.len()
            && zeros(1 - high) * 8 < zeros(high)
    };
    let named = code_page::named();
    if let Some(wide) = named.filter(|named| !named.is_ascii_compatible()) {
        wide
    } else if is_wide(1) {
        UTF_16LE
    } else if is_wide(0) {
        UTF_16BE
    } else if encoding_rs::Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        UTF_8
    } else {
        named.unwrap_or_else(|| code_page::guess(bytes))
    }
}

impl Encoding {
    /// What to tell the user, if the code page was a guess: nothing in a file names it.
    pub fn doubt(self) -> Option<String> {
        let is_known =
            [UTF_8, UTF_16LE, UTF_16BE].contains(&self.charset) || code_page::named().is_some();
        let name = self.charset.name().replace("windows", "Windows");
        (!is_known).then(|| format!("the file is not UTF-8, so it is read as {name}"))
    }

    /// The same line ends, in UTF-8.
    pub fn as_utf8(self) -> Self {
        Self { line_end: self.line_end, ..Self::default() }
    }

    /// What `\n` is stored as.
    pub fn line_end(self) -> &'static str {
        self.line_end
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let whole = format!("{mark}{}", text.replace('\n', self.line_end));
        if self.charset == UTF_16LE {
            return Ok(whole.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.charset == UTF_16BE {
            return Ok(whole.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lossy) = self.charset.encode(&whole);
        let fails = |&(_, c): &(usize, char)| self.charset.encode(c.encode_utf8(&mut [0; 4])).2;
        match lossy.then(|| text.char_indices().find(fails)).flatten() {
            Some((at, character)) => {
                let line = text[..at].matches('\n').count() + 1;
                Err(Unencodable { line, character, charset: self.charset.name() })
            }
            None => Ok(bytes.into_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], expected: &str) {
        let (text, encoding) = decode(bytes).unwrap();
        assert_eq!(text, expected);
        assert_eq!(encoding.encode(&text).unwrap(), bytes);
    }

    #[test]
    fn each_encoding_reads_and_writes_back_the_same_bytes() {
        check("S -> é\n".as_bytes(), "S -> é\n");
        check(b"\xEF\xBB\xBFS -> a\r\nA\r\n", "S -> a\nA\n");
        check(b"S -> \xE9 \x80\rA", "S -> é €\nA");
        check(b"\xFF\xFES\0\xB5\x03\r\0\n\0", "Sε\n");
        check(b"\0S\0 \0a\0\n", "S a\n");
        check(&b"\x80".repeat(5_000), &"€".repeat(5_000));
    }

    #[test]
    fn refuses_binary_files_and_characters_that_would_be_lost() {
        assert!(matches!(decode(b"\x7FELF\x02\x01\x01\0\0\0\0\0"), Err(LoadError::Binary(8))));
        let (_, latin) = decode(b"\xE9").unwrap();
        let error = latin.encode("a\nε").unwrap_err();
        assert_eq!(error.to_string(), "line 2 has 'ε', which windows-1252 cannot hold");
    }
}
