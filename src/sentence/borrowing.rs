//! Lets another parser read the tester's sentences, and answer with its trees and rejections.

use super::cut::Cut;
use super::{Rejection, Sentence, Tree};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::text::Span;

impl Sentence {
    /// Each terminal with its text. There are none where the text is cut while it is parsed.
    pub fn words(&self) -> Vec<(&str, Span)> {
        match &self.cut {
            Cut::Tokens(tokens) => tokens.iter().collect(),
            Cut::Scanned(_) => Vec::new(),
        }
    }

    /// The rejection of the word at `at`, or of the end if there is no such word.
    pub fn rejection(&self, at: usize, expected: Vec<TerminalId>, could_end: bool) -> Rejection {
        let (words, end) = (self.words(), Span::new(self.text.len(), self.text.len()));
        let before = words[..at.min(words.len())].last().map(|word| word.1);
        Rejection::new(
            &self.text,
            before,
            words.get(at).map_or(end, |it| it.1),
            expected,
            could_end,
        )
    }

    /// The tree of a parser that made `reductions` in this order. Leaves past the end are empty.
    pub fn tree(&self, grammar: &Grammar, reductions: &[RuleId]) -> Tree {
        let mut tree = Tree::new(grammar.start(), self.text.clone());
        let (mut pending, mut leaves) = (vec![tree.root()], Vec::new());
        let mut rules = reductions.iter().rev();
        while let Some(node) = pending.pop() {
            if tree.symbol(node).is_terminal() {
                leaves.push(node);
            } else if let Some(&rule) = rules.next() {
                pending.extend(tree.expand(node, grammar.rule(rule)));
            }
        }
        for (leaf, (_, span)) in leaves.into_iter().rev().zip(self.words()) {
            tree.set_span(leaf, span);
        }
        tree
    }
}
