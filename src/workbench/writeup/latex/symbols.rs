//! Formulas as mathematics: nonterminals in italics with subscripts and primes, and terminals in
//! typewriter type.

use rustc_hash::FxHashMap;

use super::escaping::{as_math, escaped};
use crate::course::working::{Atom, Math, Phrase, PhrasePart, Sign};
use crate::grammar::{Grammar, Symbol, SymbolKind};

/// A line may break within a right side once it has this many symbols.
const UNBROKEN_SYMBOLS: usize = 4;
/// The source goes on in a new line after this many bytes, as TeX reads no very long lines.
const SOURCE_WIDTH: usize = 100;

pub struct Typesetter<'g> {
    pub grammar: &'g Grammar,
    /// How many nonterminals have each look. `A1` and `A_1` cannot both have a subscript.
    looks: FxHashMap<Look<'g>, usize>,
    /// Between the symbols of a right side. Words need more room than letters do.
    space: &'static str,
}

impl<'g> Typesetter<'g> {
    pub fn of(grammar: &'g Grammar) -> Self {
        let mut looks = FxHashMap::default();
        for id in grammar.nonterminals() {
            *looks.entry(Look::of(grammar.name(id))).or_default() += 1;
        }
        let has_words = looks.keys().any(|look| !is_one_character(look.stem))
            || grammar.terminals().any(|(id, _)| !is_one_character(&grammar.show(id)));
        Self { grammar, looks, space: if has_words { r"\ " } else { r"\," } }
    }

    pub fn phrase(&self, phrase: &Phrase) -> String {
        let mut out = String::new();
        for piece in &phrase.0 {
            match piece {
                PhrasePart::Words(words) => out += &words.replace('ε', r"$\varepsilon$"),
                PhrasePart::Math(formula) => out += &format!("${}$", self.math(formula)),
            }
        }
        out
    }

    /// What goes between dollar signs.
    pub fn math(&self, formula: &Math) -> String {
        let mut out = String::new();
        let (mut line_start, mut unbroken) = (0, 0);
        for &atom in &formula.0 {
            match atom {
                Atom::Symbol(symbol) => {
                    out += &self.symbol(symbol);
                    unbroken += 1;
                }
                Atom::Sign(Sign::Space) if unbroken >= UNBROKEN_SYMBOLS => {
                    out += self.space;
                    out += r"\maybreak ";
                }
                Atom::Sign(Sign::Space) => out += self.space,
                Atom::Sign(sign) => {
                    out += self.sign(sign);
                    unbroken = 0;
                }
            }
            if out.len() - line_start > SOURCE_WIDTH {
                out += "%\n  ";
                line_start = out.len();
            }
        }
        out
    }

    fn sign(&self, sign: Sign) -> &'static str {
        match sign {
            Sign::Space => self.space,
            Sign::Empty => r"\varepsilon ",
            Sign::Arrow => r" \to ",
            Sign::Bar => r" \mid ",
            Sign::Comma => r",\allowbreak ",
            Sign::OpenSet => r"\{",
            Sign::CloseSet => r"\}",
            Sign::OpenPair => "(",
            Sign::ClosePair => ")",
            Sign::Dots => r"\ldots ",
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let shown = Atom::Symbol(symbol).text(self.grammar);
        let SymbolKind::Nonterminal(id) = symbol.kind() else {
            return format!("\\texttt{{{}}}", escaped(&shown));
        };
        let name = self.grammar.name(id);
        let look = Look::of(name);
        if shown != name || self.looks[&look] > 1 {
            return italic(&shown);
        }
        let mut out = italic(look.stem);
        if !look.subscript.is_empty() {
            out += &format!("_{{{}}}", subscript(look.subscript));
        }
        out + &"'".repeat(look.primes)
    }
}

/// A name taken apart: `S_1'` has the stem `S`, the subscript `1` and one prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Look<'a> {
    stem: &'a str,
    subscript: &'a str,
    primes: usize,
}

impl<'a> Look<'a> {
    fn of(name: &'a str) -> Self {
        let unprimed = name.trim_end_matches('\'');
        let (front, subscript) = match unprimed.split_once('_') {
            Some((front, back)) if is_one_character(front.trim_end_matches('\'')) => (front, back),
            _ => {
                let front = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
                let digits = &unprimed[front.len()..];
                (front.strip_suffix('_').unwrap_or(front), digits)
            }
        };
        let stem = front.trim_end_matches('\'');
        let loses_underscore = subscript.is_empty() && front != unprimed;
        if stem.is_empty() || loses_underscore {
            return Self { stem: name, subscript: "", primes: 0 };
        }
        Self { stem, subscript, primes: name.len() - unprimed.len() + front.len() - stem.len() }
    }
}

fn is_one_character(text: &str) -> bool {
    text.parse::<char>().is_ok()
}

fn italic(text: &str) -> String {
    match text.parse::<char>() {
        Ok(letter) if letter.is_ascii_alphabetic() => letter.to_string(),
        Ok(c) if let Some(math) = as_math(c) => format!("{{{math}}}"),
        _ => format!("\\textit{{{}}}", escaped(text)),
    }
}

fn subscript(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_digit()) { text.to_owned() } else { italic(text) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::{Alphabet, GrammarBuilder};

    fn set(names: &[&str]) -> Vec<String> {
        let mut builder = GrammarBuilder::<()>::new(Alphabet::Words);
        let ids: Vec<_> = names.iter().map(|name| builder.nonterminal(name)).collect();
        let grammar = builder.finish(ids[0]).0;
        let typesetter = Typesetter::of(&grammar);
        ids.iter().map(|&id| typesetter.symbol(id.into())).collect()
    }

    #[test]
    fn names_get_subscripts_and_primes() {
        for (name, math) in [
            ("S'", "S'"),
            ("A3'", "A_{3}'"),
            ("S'_12", "S_{12}'"),
            ("T_a", "T_{a}"),
            ("T_plus", r"T_{\textit{plus}}"),
            ("Σ_1", r"{\Sigma}_{1}"),
            ("expr_list_2", r"\textit{expr\_list}_{2}"),
            ("A_", r"\textit{A\_}"),
            ("12", r"\textit{12}"),
            ("'", r"\textit{\textquotesingle{}}"),
        ] {
            assert_eq!(set(&[name]), [math]);
        }
    }

    #[test]
    fn two_names_never_look_the_same() {
        assert_eq!(set(&["A1", "A_1", "A2"]), [r"\textit{A1}", r"\textit{A\_1}", "A_{2}"]);
    }
}
