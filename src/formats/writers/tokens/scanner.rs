//! The token rules of a scanner, which the parser asks for one terminal at a time, as Lark's does.

use super::automata::{self, Matches};
use super::{TokenRules, too_large};
use crate::formats::writers::Unwritable;
use crate::formats::writers::formula::Formula;
use crate::sentence::token_nfa::{Ends, Scanned, ScannerNfa, State, StateId, TokenNfa};
use crate::source::Role;

impl TokenRules<'_> {
    pub(super) fn add_scanner(&mut self, scanner: &ScannerNfa) -> Result<(), Unwritable> {
        let nfa = &scanner.nfa;
        let mut namer = self.book.namer();
        let (mut guarded, mut by_code) = (Vec::new(), Vec::new());
        let terminals = scanner.terminals.iter().map(|it| (it, Some(it.name.as_str())));
        for (scanned, terminal) in terminals.chain(scanner.ignored.iter().map(|it| (it, None))) {
            let Scanned { name, mode, ends } = scanned;
            let first = nfa.modes[*mode][0];
            let body = cut_short(nfa, first).or_else(|| automata::as_written(nfa, first));
            let body = body.ok_or_else(|| too_large(name))?;
            let is_guard = |&id: &StateId| matches!(nfa.states[id], State::Guarded { .. });
            if automata::states(nfa, first, false).iter().any(is_guard) {
                guarded.push(name.as_str());
            }
            if *ends == Ends::ByCode {
                by_code.push(name.as_str());
            }
            let source = self.loaded.source().of_lexer();
            let is_named =
                source.definitions.iter().any(|it| it.role.is_lexical() && it.name == *name);
            let own = namer.fresh(match terminal {
                None => "SKIPPED",
                _ if name.starts_with('/') => "PATTERN",
                _ if name.starts_with('"') => name.trim_end_matches(char::is_alphabetic),
                _ => name,
            });
            self.book.define(&own, Role::Token, body);
            self.add_token(terminal, &own, !is_named);
        }
        let left_out = "the look-arounds, anchors or back references of {names} are left out";
        self.admit(left_out, &guarded);
        self.admit("no pattern spells {names}, so each stands as its name", &by_code);
        Ok(())
    }
}

/// What a pattern matches, if Python's first match can stop short of another. Any other pattern
/// keeps its shape.
fn cut_short(nfa: &TokenNfa, first: StateId) -> Option<Formula> {
    let State::Fork { branches, is_greedy: false } = &nfa.states[first] else { return None };
    let (taken, all) = (Matches::of(nfa, first)?, Matches::of(nfa, branches[0]));
    if all.as_ref() == Some(&taken) { None } else { taken.formula() }
}
