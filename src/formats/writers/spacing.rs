//! For notations without a lexer: the text that one would skip, written after each token.

use rustc_hash::FxHashSet;

use super::formula::Formula;
use super::rulebook::Rulebook;
use crate::grammar::{Alphabet, CharSet};
use crate::source::Role;

const SPACER: &str = "ws";
pub const SENTENCE: &str = "sentence";

/// What may stand between the words of a grammar that has no lexer rules.
pub fn white_space() -> Formula {
    Formula::Chars(CharSet::of([(9, 10), (13, 13), (32, 32)]))
}

impl Rulebook {
    /// Makes it a grammar of characters, in which its skipped tokens may stand round any other.
    pub fn spell_out_skipping(&mut self) {
        let skipped = std::mem::take(&mut self.skipped);
        let mut pieces = Vec::new();
        for name in &skipped {
            // `(x+)*` would give a run of blanks very many trees.
            pieces.push(match &self.entries[name].body {
                Formula::Repeat { item, min: 0 | 1, .. } => (**item).clone(),
                _ => Formula::name(name),
            });
        }
        if !pieces.is_empty() {
            self.space_by(Formula::choice(pieces));
        }
        let used = self.reach(self.names_of(Role::Rule));
        self.entries.retain(|name, _| used.contains(name));
        self.alphabet = Alphabet::Characters;
    }

    /// Lets any run of `skipped` begin the text and follow each token. The rule for such a run is
    /// the last entry.
    fn space_by(&mut self, skipped: Formula) {
        let mut namer = self.namer();
        let spacer = namer.fresh(SPACER);
        let tokens = self.names_of(Role::Token).chain(self.names_of(Role::Fragment));
        let tokens: FxHashSet<_> = tokens.map(String::from).collect();
        self.edit(|formula, role| {
            let is_token = matches!(&formula, Formula::Name(name) if tokens.contains(name));
            match role == Role::Rule && (is_token || formula.is_terminal()) {
                true => Formula::sequence([formula, Formula::name(&spacer)]),
                false => formula,
            }
        });
        let whole = Formula::sequence([Formula::name(&spacer), Formula::name(&self.start)]);
        self.start_with(namer.fresh(SENTENCE), whole);
        self.define(&spacer, Role::Fragment, skipped.star());
    }

    /// Spaces a grammar of words by white space, for a notation that has only characters.
    pub fn space_words(&mut self) {
        if self.alphabet == Alphabet::Words {
            self.space_by(white_space());
        }
    }

    /// The name of the rule that [`space_words`](Self::space_words) added.
    pub fn spacer(&self) -> Option<&str> {
        self.names_of(Role::Fragment).next().filter(|_| self.alphabet == Alphabet::Words)
    }
}
