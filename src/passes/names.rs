//! What the passes call the nonterminals that they make. The builder sees to it that each name
//! is new, by more primes or a higher number.

use crate::grammar::{Alphabet, GrammarBuilder, NonterminalId, Terminal};
use crate::text::is_word_char;

/// `A_1`, `A_2` and so on, for a part of a rule of `A`.
pub fn part<Tag: Copy>(builder: &mut GrammarBuilder<Tag>, owner: NonterminalId) -> NonterminalId {
    let stem = [builder.name(owner), "_"].concat();
    builder.numbered(owner, &stem)
}

/// `A_after_B` for the rest of an `A` that began with a `B`, and `A'` for `A_after_A`.
pub fn tail<Tag: Copy>(
    builder: &mut GrammarBuilder<Tag>,
    goal: NonterminalId,
    corner: NonterminalId,
) -> NonterminalId {
    if goal == corner {
        return builder.primed(goal);
    }
    let wanted = format!("{}_after_{}", builder.name(goal), builder.name(corner));
    builder.helper(goal, &wanted)
}

/// `T_a` for `a`, `T_plus` for `+`, and `T_set1` for a set of characters.
pub fn wrapper<Tag: Copy>(
    builder: &mut GrammarBuilder<Tag>,
    owner: NonterminalId,
    terminal: &Terminal,
) -> NonterminalId {
    match terminal {
        Terminal::Word(word) => builder.helper(owner, &format!("T_{}", spoken(word))),
        Terminal::Chars(_) => builder.numbered(owner, "T_set"),
    }
}

/// Names to keep clear of, for a grammar that is built anew and so does not have them yet.
pub struct TakenNames(GrammarBuilder);

impl TakenNames {
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut builder = GrammarBuilder::new(Alphabet::Words);
        for name in names {
            builder.nonterminal(name);
        }
        Self(builder)
    }

    /// Takes `wanted`, with as many primes as make it new.
    pub fn take(&mut self, wanted: &str) -> &str {
        let id = match self.0.find_nonterminal(wanted) {
            Some(holder) => self.0.primed(holder),
            None => self.0.nonterminal(wanted),
        };
        self.0.name(id)
    }
}

/// A word in letters, digits and underscores: `<=` is `less_equals`.
fn spoken(word: &str) -> String {
    let mut parts = Vec::new();
    for piece in word.split_inclusive(|c| !is_word_char(c)) {
        let plain = piece.trim_end_matches(|c| !is_word_char(c));
        if !plain.is_empty() {
            parts.push(plain.to_owned());
        }
        parts.extend(piece[plain.len()..].chars().map(spoken_sign));
    }
    parts.join("_")
}

fn spoken_sign(sign: char) -> String {
    match SIGNS.iter().find(|&&(known, _)| known == sign) {
        Some(&(_, name)) => name.to_owned(),
        None => format!("u{:04X}", sign as u32),
    }
}

#[rustfmt::skip]
const SIGNS: [(char, &str); 35] = [
    ('\t', "tab"), ('\n', "newline"), ('\r', "return"), (' ', "space"), ('!', "bang"),
    ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "and"),
    ('\'', "apostrophe"), ('(', "lparen"), (')', "rparen"), ('*', "star"), ('+', "plus"),
    (',', "comma"), ('-', "minus"), ('.', "dot"), ('/', "slash"), (':', "colon"),
    (';', "semicolon"), ('<', "less"), ('=', "equals"), ('>', "greater"), ('?', "question"),
    ('@', "at"), ('[', "lbracket"), ('\\', "backslash"), (']', "rbracket"), ('^', "caret"),
    ('`', "backtick"), ('{', "lbrace"), ('|', "bar"), ('}', "rbrace"), ('~', "tilde"),
];
