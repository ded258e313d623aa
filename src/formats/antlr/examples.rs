//! A short text for each token, found by a breadth-first search of the lexer's automaton.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{CharSet, ids};
use crate::sentence::token_nfa::{
    Dfa, Disposal, ModeChange, ModeId, NodeId, State, TokenNfa, TooManyThreads,
};

/// Threads followed in all.
const MAX_WORK: usize = 5_000_000;
const MAX_LENGTH: usize = 200;

/// A token of another mode gets the text that it has in that mode.
pub fn examples(automaton: &TokenNfa) -> FxHashMap<Arc<str>, String> {
    let mut search = Search {
        automaton,
        dfa: Dfa::default(),
        seen: FxHashSet::default(),
        found: FxHashMap::default(),
    };
    // What was found before the automaton gave up is still right.
    _ = ids(automaton.modes.len()).try_for_each(|mode| search.run(mode));
    search.found
}

struct Search<'a> {
    automaton: &'a TokenNfa,
    dfa: Dfa,
    seen: FxHashSet<NodeId>,
    found: FxHashMap<Arc<str>, String>,
}

impl Search<'_> {
    fn run(&mut self, mode: ModeId) -> Result<(), TooManyThreads> {
        let mut queue = VecDeque::from([(self.dfa.start(self.automaton, mode)?, String::new())]);
        while let Some((node, text)) = queue.pop_front() {
            if self.dfa.work > MAX_WORK || self.dfa.is_full() {
                return Err(TooManyThreads);
            }
            // No shortest text needs a rule inside itself twice.
            if text.len() > MAX_LENGTH || !self.seen.insert(node) || self.dfa.nesting(node) > 0 {
                continue;
            }
            if let Some(id) = self.dfa.effect(node).filter(|_| !text.is_empty()) {
                let effect = &self.automaton.effects[id];
                match (&effect.disposal, effect.mode_changes.last()) {
                    (Disposal::Token(terminal), _) if effect.is_hidden != Some(true) => {
                        self.found.entry(Arc::clone(terminal)).or_insert_with(|| text.clone());
                    }
                    (Disposal::More, Some(&(ModeChange::Set(to) | ModeChange::Push(to)))) => {
                        queue.push_back((self.dfa.start(self.automaton, to)?, text.clone()));
                    }
                    _ => {}
                }
            }
            for c in self.characters_to_try(node) {
                if self.dfa.is_full() {
                    return Err(TooManyThreads);
                }
                let next = self.dfa.step(self.automaton, node, c)?;
                let unseen = next.filter(|next| !self.seen.contains(next));
                queue.extend(unseen.map(|next| (next, format!("{text}{c}"))));
            }
        }
        Ok(())
    }

    /// One for each literal, and for each set one that no literal or earlier set has claimed.
    fn characters_to_try(&self, node: NodeId) -> Vec<char> {
        let states = || self.dfa.states(node).map(|state| &self.automaton.states[state]);
        let mut chosen = Vec::new();
        let mut claimed = Vec::new();
        for state in states() {
            if let State::Char { codes, .. } = state {
                chosen.extend(char::from_u32(codes[0]));
                claimed.extend(codes.map(|code| (code, code)));
            }
        }
        let mut claimed = CharSet::of(claimed);
        for state in states() {
            if let State::Set { set, .. } = state {
                let is_fresh = |c: &char| set.contains(*c) && !claimed.contains(*c);
                let fresh = ('a'..='z').find(is_fresh).or_else(|| set.minus(&claimed).example());
                chosen.extend(fresh.into_iter().chain(set.example()));
                claimed = claimed.union(set);
            }
        }
        chosen.sort_by_key(|&c| (!c.is_ascii_lowercase(), !c.is_ascii_graphic(), c));
        chosen.dedup();
        chosen
    }
}
