//! Chooses the code page of a file that is not Unicode.

use std::sync::OnceLock;

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};

pub type Charset = &'static encoding_rs::Encoding;

/// Those that have the signs of a grammar. Of two that show as many, the earlier is taken.
const WITH_SIGNS: [Charset; 6] = [GBK, BIG5, SHIFT_JIS, EUC_KR, EUC_JP, WINDOWS_1253];

/// Like the locale, this holds for the whole process: imports and reloads follow it too.
static NAMED: OnceLock<Charset> = OnceLock::new();

/// From now on, a file that is not Unicode is read as `charset`.
pub fn name_code_page(charset: Charset) {
    _ = NAMED.set(charset);
}

pub fn named() -> Option<Charset> {
    NAMED.get().copied()
}

/// The code page under which `bytes` show the most ε, λ and → in their places, or else Latin-1.
pub fn guess(bytes: &[u8]) -> Charset {
    // No code page has a line end inside a character, nor a sign on a line of ASCII.
    let bytes = &lines_beyond_ascii(bytes);
    let signs = |charset: Charset| {
        let text = charset.decode_without_bom_handling_and_without_replacement(bytes);
        text.map_or(0, |text| text.split(['\n', '\r']).map(signs_in).sum())
    };
    let scored = WITH_SIGNS.into_iter().rev().map(|charset| (signs(charset), charset));
    let best = scored.max_by_key(|&(signs, _)| signs).filter(|&(signs, _)| signs > 0);
    best.map_or(WINDOWS_1252, |(_, charset)| charset)
}

fn lines_beyond_ascii(mut rest: &[u8]) -> Vec<u8> {
    let mut lines = Vec::new();
    loop {
        let at = encoding_rs::Encoding::ascii_valid_up_to(rest);
        if at == rest.len() {
            return lines;
        }
        let start = memchr::memrchr(b'\n', &rest[..at]).map_or(0, |above| above + 1);
        let end = memchr::memchr(b'\n', &rest[at..]).map_or(rest.len(), |length| at + length + 1);
        lines.extend_from_slice(&rest[start..end]);
        rest = &rest[end..];
    }
}

/// Any bytes give some character, so a sign counts only where a grammar would have it.
fn signs_in(line: &str) -> usize {
    let is_left_side = |side: &str| !side.is_empty() && !side.contains([' ', '\'', '"']);
    let has_arrow = line.split_once('→').is_some_and(|(left, _)| is_left_side(left.trim()));
    let parts = line.split(['|', '｜', '>', '→', '=', ':', '/']);
    let alternatives = parts.map(|part| part.trim().trim_end_matches(['.', ';', ',', ' ']));
    // In Latin-1 the Greek ε and λ are å and ë, which an alphabet lists beside ä, ö, æ, ø or é.
    let is_alphabet = alternatives.clone().any(|it| ["δ", "φ", "ζ", "ψ", "ι"].contains(&it));
    let empties = alternatives.filter(|it| matches!(*it, "ε" | "λ") && !is_alphabet).count();
    usize::from(has_arrow) + empties
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_signs_of_a_grammar_show_its_code_page() {
        let cases = [
            (GBK, "S→aS|ε # 文法"),
            (BIG5, "S → a S | b"),
            (SHIFT_JIS, "文 -> a 文 | ε"),
            (EUC_KR, "S → a S | λ"),
            (EUC_JP, "S → a S | ε"),
            (WINDOWS_1253, "S -> αSβ | ε"),
            (WINDOWS_1252, "S -> 'på' | 'å' | '¡úsalo!' | Noël"),
            (WINDOWS_1252, "Letter -> z | å | ä | ö"),
        ];
        for (charset, text) in cases {
            assert_eq!(guess(&charset.encode(text).0), charset, "{text}");
        }
    }
}
