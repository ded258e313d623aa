//! How single symbols are spelled: arrows, quotes, escapes, primes and the words for ε.

use std::borrow::Cow;

use super::lines::{Item, ItemKind};
use crate::grammar::CharSet;
use crate::text::{inside, is_space};

/// The private-use ones are what Word and PowerPoint make of a typed arrow.
const ARROW_HEADS: &str = "→⟶⇒⟹➔➜➝➞➛➙⇨⇾⭢⮕↦⟼🡒🡢🡪\u{f0e0}\u{f0ae}\u{f0e8}\u{f0de}";
/// Of an arrow's shaft. With a limit, a long line of dashes is read in linear time.
const MAX_DASHES: usize = 40;
/// Words that prose has and rules hardly do.
const PROSE_WORDS: &str = "the is are that this which we it be where can has have";

pub const DIRECTIVES: [&str; 10] = [
    "%start",
    "%token",
    "%nonterminal",
    "%spaced",
    "%compact",
    "%ebnf",
    "%characters",
    "%lexer",
    "%task",
    "%form",
];

/// Whether `word` is one of the space-separated `words`.
pub fn is_listed(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The length of the arrow that `text` begins with: `::=`, or a head after any shaft.
pub fn arrow_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'-', b'>', ..] => return Some(2),
        [b':', b':', b'=', ..] => return Some(3),
        [b':', b':', b' ', b'=', ..] => return Some(4),
        [b'-' | b'=' | 0xe2.., ..] => {}
        _ => return None,
    }
    let dashes = text.chars().take(MAX_DASHES).take_while(|&c| "-=–—−─‐‑－".contains(c));
    let shaft: usize = dashes.map(char::len_utf8).sum();
    match text[shaft..].chars().next()? {
        '>' | '＞' if shaft == 0 => None,
        ' ' if text[shaft..].starts_with(" >") && text.starts_with('-') => Some(shaft + 2),
        head => (matches!(head, '>' | '＞') || ARROW_HEADS.contains(head))
            .then_some(shaft + head.len_utf8()),
    }
}

/// Whether `text` begins more like a sentence of prose than like symbols.
pub fn is_sentence(text: &str) -> bool {
    let near = &text[..text.floor_char_boundary(200)];
    let words = || near.split_whitespace().map(|it| it.trim_end_matches(['.', ',', ':', '?', '!']));
    let is_lower = |word: &&str| word.len() > 1 && word.chars().all(char::is_lowercase);
    let (count, lower) = (words().count(), words().filter(is_lower).count());
    let is_capitalised = near.starts_with(char::is_uppercase)
        && words().next().is_some_and(|first| first.chars().skip(1).any(char::is_lowercase));
    let has_prose_word = words().any(|word| is_listed(PROSE_WORDS, word));
    !near.contains(is_bar)
        && ((has_prose_word && lower >= 2) || (is_capitalised && lower >= 2 && lower * 2 >= count))
}

/// Whether `word` is a sign that needs no quotes in a textbook's grammar.
pub fn is_bare_punctuation(word: &str) -> bool {
    word.len() == 1 && "()[]{}+-*/=,:!?^&@~$".contains(word)
}

/// The length of the `[0-9]` or `[a-zA-Z_]` that `text` begins with.
pub fn range_length(text: &str) -> Option<usize> {
    let inside = text[..text.floor_char_boundary(40)].strip_prefix('[')?.split_once(']')?.0;
    let has_range =
        ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F", "0-7"].iter().any(|it| inside.contains(it));
    has_range
        .then_some(inside.len() + 2)
        .filter(|_| inside.replace('-', "").len() <= 12 && !inside.contains('['))
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜' | '¦')
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′')
}

/// Whether `word` could be a name, as opposed to a number or punctuation.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// One capital letter, with digits or primes: `A`, `S'`, `X12`, `A_1`.
pub fn is_capital(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_uppercase)
        && chars.all(|c| c.is_numeric() || is_prime(c) || c == '_')
}

/// The quotes that may close `opener`, if it is a quote.
fn closers(opener: char) -> Option<&'static [char]> {
    match opener {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '“' | '”' | '„' => Some(&['”', '“']),
        '‘' | '’' => Some(&['’']),
        _ => None,
    }
}

pub fn is_quote(c: char) -> bool {
    closers(c).is_some()
}

/// The length of the quoted text that `line` begins with, if its quote is closed.
pub fn quoted_length(line: &str) -> Option<usize> {
    let mut chars = line.char_indices();
    let closers = closers(chars.next()?.1)?;
    // NLTK has no escapes, so there '\' is a backslash. An escaped quote is never followed by
    // a space in what gramlab writes, which keeps the two apart.
    if let Some(rest) =
        chars.as_str().strip_prefix('\\').and_then(|rest| rest.strip_prefix(closers))
        && rest.chars().next().is_none_or(is_space)
    {
        return Some(line.len() - rest.len());
    }
    while let Some((at, c)) = chars.next() {
        if closers.contains(&c) {
            return Some(at + c.len_utf8());
        }
        if c == '\\' {
            chars.next();
        }
    }
    None
}

/// The character of the escape that follows a backslash, and the text after it.
fn escape(after_backslash: &str) -> Option<(char, &str)> {
    if let Some((digits, rest)) =
        after_backslash.strip_prefix("u{").and_then(|rest| rest.split_once('}'))
    {
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    let mut chars = after_backslash.chars();
    let c = match chars.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        c @ ('\\' | '\'' | '"') => c,
        _ => return None,
    };
    Some((c, chars.as_str()))
}

/// What is between the quotes. A backslash that begins no escape stays.
pub fn unquoted(quoted: &str) -> Cow<'_, str> {
    let mut rest = inside(quoted);
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut out = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, later) = escape(after).unwrap_or(('\\', after));
        out.push_str(before);
        out.push(c);
        rest = later;
    }
    Cow::Owned(out + rest)
}

/// A bare word, with typographic primes as `'`.
pub fn with_plain_primes(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { Cow::Borrowed(word) } else { Cow::Owned(word.replace(is_prime, "'")) }
}

/// The name or word that `item` stands for.
pub fn content(text: &str, item: Item) -> Cow<'_, str> {
    let written = &text[item.span.range()];
    match item.kind {
        ItemKind::Bare | ItemKind::Class | ItemKind::Operator => with_plain_primes(written),
        ItemKind::Quoted => unquoted(written),
        ItemKind::Bracketed if inside(written).starts_with(is_quote) => unquoted(inside(written)),
        ItemKind::Bracketed if written.is_ascii() => Cow::Borrowed(inside(written)),
        ItemKind::Bracketed => {
            Cow::Owned(inside(written).replace(is_space, " ").replace(is_prime, "'"))
        }
    }
}

/// The length of the `%[…]` that `line` begins with.
pub fn class_length(line: &str) -> Option<usize> {
    let mut chars = line.strip_prefix("%[")?.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            ']' => return Some(at + 3),
            '\\' => _ = chars.next(),
            c if is_space(c) => break,
            _ => {}
        }
    }
    None
}

/// The set of `%[…]`, unless it has no members or a range runs backwards.
pub fn class(written: &str) -> Option<CharSet> {
    let members = inside(written.trim_start_matches('%'));
    let (negated, mut rest) =
        members.strip_prefix('^').map_or((false, members), |rest| (true, rest));
    fn member(text: &str) -> Option<(char, &str)> {
        let mut chars = text.chars();
        match chars.next()? {
            '\\' => escape(chars.as_str()).or_else(|| Some((chars.next()?, chars.as_str()))),
            c => Some((c, chars.as_str())),
        }
    }
    let mut ranges = Vec::new();
    while let Some((low, after)) = member(rest) {
        let (high, later) = after.strip_prefix('-').and_then(member).unwrap_or((low, after));
        ranges.push((low <= high).then_some((low as u32, high as u32))?);
        rest = later;
    }
    let set = CharSet::of(ranges);
    Some(if negated { set.complement() } else { set }).filter(|set| !set.is_empty())
}
