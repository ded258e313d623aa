//! Names that a format allows, with no two alike.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, IdVec, NonterminalId};

/// What a format allows in a name.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    /// What stands between a name's words.
    pub joiner: char,
    /// The characters that may stay. A name always begins with a letter and ends with a letter or
    /// a digit.
    pub allows: fn(char) -> bool,
}

impl Spelling {
    pub const C: Self = Self { joiner: '_', allows: |c| c.is_ascii_alphanumeric() || c == '_' };

    pub const fn ascii(joiner: char) -> Self {
        Self { joiner, allows: |c| c.is_ascii_alphanumeric() }
    }

    /// `name` as near as it can be: `E'` is `E_prime`, and `α` is `u3b1`.
    pub fn legal(self, name: &str) -> String {
        let mut out = String::new();
        let mut is_apart = false;
        for c in name.chars() {
            let is_allowed = (self.allows)(c);
            let is_spelled = !is_allowed && (c == '\'' || c.is_alphanumeric());
            if (is_spelled || (is_allowed && is_apart)) && !out.is_empty() {
                out.push(self.joiner);
            }
            match c {
                _ if is_allowed => out.push(c),
                '\'' => out.push_str("prime"),
                _ if is_spelled => out.push_str(&format!("u{:x}", c as u32)),
                _ => {}
            }
            is_apart = !is_allowed;
        }
        let out = out.trim_matches(|c: char| !c.is_alphanumeric());
        if out.starts_with(char::is_alphabetic) { out.to_owned() } else { format!("n{out}") }
    }
}

/// Hands out names, each once.
#[derive(Debug, Default)]
pub struct Namer {
    ignores_case: bool,
    taken: FxHashSet<String>,
    /// The last number tried after each stem, so that many clashes cost no more than one each.
    numbers: FxHashMap<String, u32>,
}

impl Namer {
    pub fn ignoring_case() -> Self {
        Self { ignores_case: true, ..Self::default() }
    }

    pub fn reserving<'a>(mut self, names: impl IntoIterator<Item = &'a str>) -> Self {
        names.into_iter().for_each(|name| _ = self.claim(name));
        self
    }

    fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_lowercase() } else { name.to_owned() }
    }

    /// Takes `name`, if it is free.
    pub fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(self.key(name))
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&self.key(name))
    }

    /// `wanted` if that is free, or else `wanted2`, `wanted3` and so on.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.claim(&name) {
            let number = self.numbers.entry(self.key(wanted)).or_insert(1);
            *number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }

    /// A name for each pair of a name and its legal form. Those that are legal as they stand
    /// choose first.
    pub fn all<'n>(&mut self, wanted: impl Iterator<Item = (&'n str, String)>) -> Vec<String> {
        let claimed = wanted.map(|(name, legal)| (name == legal && self.claim(name), legal));
        let claimed: Vec<_> = claimed.collect();
        let settle = |(is_own, name): (bool, String)| if is_own { name } else { self.fresh(&name) };
        claimed.into_iter().map(settle).collect()
    }

    /// A name for each mentioned nonterminal.
    pub fn nonterminals(
        &mut self,
        grammar: &Grammar,
        legal: impl Fn(&str) -> String,
    ) -> IdVec<NonterminalId, String> {
        let mut names = IdVec::filled(String::new(), grammar.nonterminal_count());
        let mentioned = grammar.mentioned();
        let wanted = mentioned.iter().map(|id| (grammar.name(id), legal(grammar.name(id))));
        mentioned.iter().zip(self.all(wanted)).for_each(|(id, name)| names[id] = name);
        names
    }
}
