//! Unicode's blocks, by their long names and their short ones.

use unicode_blocks::find_unicode_block;

use crate::grammar::CharSet;

/// The short names that are not just the long ones [abbreviated], each with its first code.
#[rustfmt::skip]
const SHORT_NAMES: &[(&str, u32)] = &[
    ("alchemical", 0x1F700), ("alphabeticpf", 0xFB00), ("ancientgreekmusic", 0x1D200),
    ("arabicmath", 0x1EE00), ("arabicpfa", 0xFB50), ("arabicpfb", 0xFE70), ("ascii", 0x0),
    ("braille", 0x2800), ("byzantinemusic", 0x1D000), ("canadiansyllabics", 0x1400),
    ("cjk", 0x4E00), ("cjkexta", 0x3400), ("cjkextb", 0x20000), ("cjkextc", 0x2A700),
    ("cjkextd", 0x2B740), ("cjkexte", 0x2B820), ("cjkextf", 0x2CEB0), ("cjkextg", 0x30000),
    ("cjkexth", 0x31350), ("cjksymbols", 0x3000), ("combiningmarksforsymbols", 0x20D0),
    ("compatjamo", 0x3130), ("countingrod", 0x1D360), ("cuneiformnumbers", 0x12400),
    ("cyrillicsupplementary", 0x500), ("diacriticals", 0x300), ("diacriticalsext", 0x1AB0),
    ("diacriticalsforsymbols", 0x20D0), ("diacriticalssup", 0x1DC0), ("domino", 0x1F030),
    ("enclosedalphanum", 0x2460), ("enclosedalphanumsup", 0x1F100), ("enclosedcjk", 0x3200),
    ("greek", 0x370), ("halfandfullforms", 0xFF00), ("halfmarks", 0xFE20), ("hangul", 0xAC00),
    ("idc", 0x2FF0), ("ideographicsymbols", 0x16FE0), ("indicnumberforms", 0xA830),
    ("jamo", 0x1100), ("jamoexta", 0xA960), ("jamoextb", 0xD7B0), ("kangxi", 0x2F00),
    ("katakanaext", 0x31F0), ("latin1", 0x80), ("mahjong", 0x1F000), ("mathalphanum", 0x1D400),
    ("miscarrows", 0x2B00), ("miscpictographs", 0x1F300), ("modifierletters", 0x2B0),
    ("music", 0x1D100), ("ocr", 0x2440), ("phaistos", 0x101D0), ("privateuse", 0xE000),
    ("pua", 0xE000), ("punctuation", 0x2000), ("rumi", 0x10E60), ("smallforms", 0xFE50),
    ("suppuaa", 0xF0000), ("suppuab", 0x100000), ("superandsub", 0x2070), ("taixuanjing", 0x1D300),
    ("transportandmap", 0x1F680), ("ucas", 0x1400), ("ucasext", 0x18B0), ("ucasexta", 0x11AB0),
    ("vs", 0xFE00), ("vssup", 0xE0100), ("yijing", 0x4DC0), ("znamennymusic", 0x1CF00),
];

/// No text holds any of their codes.
const SURROGATES: [&str; 4] =
    ["highsurrogates", "highprivateusesurrogates", "highpusurrogates", "lowsurrogates"];

/// `name` is in lower case, with nothing between its words.
pub fn members(name: &str) -> Option<CharSet> {
    if SURROGATES.contains(&name) {
        return Some(CharSet::default());
    }
    let irregular = SHORT_NAMES.iter().find(|(short, _)| *short == name).map(|&(_, first)| first);
    let mut code = irregular.unwrap_or(0);
    while code <= char::MAX as u32 {
        let Some(block) = char::from_u32(code).and_then(find_unicode_block) else {
            // A block begins at a multiple of 16.
            code += 16;
            continue;
        };
        let long = block.name().to_lowercase();
        let words = || long.split([' ', '-']);
        let names: [String; 2] = [words().collect(), words().map(abbreviated).collect()];
        if irregular.is_some() || names.iter().any(|it| it == name) {
            return Some(CharSet::of([(block.start(), block.end())]));
        }
        code = block.end() + 1;
    }
    None
}

fn abbreviated(word: &str) -> &str {
    match word {
        "extended" | "extension" | "extensions" => "ext",
        "supplement" | "supplemental" => "sup",
        "compatibility" => "compat",
        "mathematical" => "math",
        "miscellaneous" => "misc",
        _ => word,
    }
}
