//! The leftmost derivation of a tree, as text.

use std::borrow::Cow;

use super::{NodeId, Tree};
use crate::grammar::{Grammar, Terminal};
use crate::text::quoted;

/// A sentential form of up to this many symbols is shown whole.
const WHOLE_FORM: usize = 60;
/// Of a longer one, the terminals shown before the last step, and the symbols from it on.
const SHOWN_BEFORE: usize = 12;
const SHOWN_AFTER: usize = 36;

impl Tree {
    /// The sentential forms, from the start symbol to the sentence. A long form is cut to the
    /// part around its step.
    pub fn derivation<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = String> + 'a {
        // The form is `read` and then `pending` backwards.
        let (mut read, mut pending) = (Vec::new(), vec![self.root()]);
        let first = self.form(grammar, &read, &pending);
        std::iter::once(first).chain(std::iter::from_fn(move || {
            loop {
                let node = pending.pop()?;
                if self.rule(node).is_none() {
                    read.push(node);
                    continue;
                }
                pending.extend(self.children(node).rev());
                return Some(self.form(grammar, &read, &pending));
            }
        }))
    }

    fn form(&self, grammar: &Grammar, read: &[NodeId], pending: &[NodeId]) -> String {
        let (before, after) = match read.len() + pending.len() {
            0 => return "ε".to_owned(),
            1..=WHOLE_FORM => (read.len(), pending.len()),
            _ => (read.len().min(SHOWN_BEFORE), pending.len().min(SHOWN_AFTER)),
        };
        let shown = read[read.len() - before..].iter().chain(pending.iter().rev().take(after));
        let dots = |hidden: bool| hidden.then_some(Cow::Borrowed("…"));
        let words = dots(before < read.len())
            .into_iter()
            .chain(shown.map(|&node| self.shown(grammar, node)))
            .chain(dots(after < pending.len()));
        words.collect::<Vec<_>>().join(" ")
    }

    /// The symbol of `node`, but for a character set the character that it matched.
    fn shown<'a>(&'a self, grammar: &'a Grammar, node: NodeId) -> Cow<'a, str> {
        let terminal = self.symbol(node).terminal().map(|id| grammar.terminal(id));
        match (terminal, self.text(node)) {
            (Some(Terminal::Chars(_)), Some(text)) => {
                let plain = text.chars().all(|c| c.is_alphanumeric() && c != 'ε');
                let plain = plain && grammar.find_nonterminal(text).is_none();
                if plain { text.into() } else { quoted(text).into() }
            }
            _ => grammar.show(self.symbol(node)),
        }
    }
}
