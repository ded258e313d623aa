//! The token rules of a lexer that cuts the text before the parser sees it, as ANTLR's does.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::automata::{self, Matches};
use super::paths::{ENTRY, EXIT, Paths};
use super::{TokenRules, too_large};
use crate::formats::writers::Unwritable;
use crate::formats::writers::formula::Formula;
use crate::grammar::{CharSet, Id, ids};
use crate::sentence::Lexicon;
use crate::sentence::token_nfa::{
    Dfa, Disposal, Effect, ModeChange, ModeId, State, StateId, TokenNfa,
};
use crate::source::Role;

/// One rule that the lexer tries.
struct Maker<'a> {
    name: &'a str,
    mode: ModeId,
    effect: &'a Effect,
}

impl Maker<'_> {
    /// The modes that can come after it. A `popMode` may return to any that pushes its own.
    fn next_modes(&self, all: &[Self]) -> Vec<ModeId> {
        let push = ModeChange::Push(self.mode);
        let pushers = all.iter().filter(|it| it.effect.mode_changes.contains(&push));
        match self.effect.mode_changes.last() {
            Some(&(ModeChange::Set(to) | ModeChange::Push(to))) => vec![to],
            Some(ModeChange::Pop) if pushers.clone().next().is_none() => vec![ModeId::default()],
            Some(ModeChange::Pop) => pushers.map(|it| it.mode).collect(),
            None => vec![self.mode],
        }
    }
}

impl TokenRules<'_> {
    pub(super) fn add_lexer(&mut self, nfa: &TokenNfa) -> Result<(), Unwritable> {
        let mut rules: Vec<_> = nfa.names.iter().collect();
        rules.sort_unstable();
        let mut greedy = Vec::new();
        for (&first, name) in rules {
            let is_lazy =
                |&id: &StateId| matches!(nfa.states[id], State::Fork { is_greedy: false, .. });
            let stops_early = automata::states(nfa, first, true).iter().any(is_lazy)
                && nfa.modes.values().iter().any(|mode| mode.contains(&first));
            let exact = stops_early.then(|| Matches::of(nfa, first)?.formula()).flatten();
            greedy.extend((stops_early && exact.is_none()).then_some(name.as_str()));
            let body = exact.or_else(|| automata::as_written(nfa, first));
            self.book.define(name, Role::Fragment, body.ok_or_else(|| too_large(name))?);
        }
        let mut makers = Vec::new();
        for mode in ids::<ModeId>(nfa.modes.len()) {
            for &first in &nfa.modes[mode] {
                let mut states = automata::states(nfa, first, false).into_iter();
                let effect = states.find_map(|id| match nfa.states[id] {
                    State::End(effect) => Some(&nfa.effects[effect]),
                    _ => None,
                });
                let name = &nfa.names[&first];
                makers.extend(effect.map(|effect| Maker { name, mode, effect }));
                if effect.is_some_and(|it| it.terminal().is_none() && it.disposal != Disposal::More)
                {
                    self.yield_to_others(nfa, mode, first);
                }
            }
        }
        self.add_makers(&makers);
        if nfa.modes.len() > 1 {
            self.unsaid.push("the lexer's modes are merged into one".into());
        }
        self.admit("the non-greedy loops of {names} may now take more text", &greedy);
        Ok(())
    }

    /// Whether the lexer has predicates or actions, which no formula says.
    pub fn has_code(&self) -> bool {
        let Lexicon::Lexer(lexer) = &self.loaded.lexicon else { return false };
        lexer.nfa().is_some_and(|nfa| nfa.has_code() || !nfa.guards.is_empty())
    }

    /// A last rule that skips any character must not skip those that other rules begin with.
    fn yield_to_others(&mut self, nfa: &TokenNfa, mode: ModeId, first: StateId) {
        let name = &nfa.names[&first];
        if self.book.entries[name].body != Formula::Chars(CharSet::any()) {
            return;
        }
        let mut dfa = Dfa::default();
        let others: Vec<_> = nfa.modes[mode].iter().copied().filter(|&it| it != first).collect();
        let Ok(node) = dfa.start_rules(nfa, &others) else { return };
        let beginnings = dfa.states(node).filter_map(|id| automata::characters(&nfa.states[id]));
        let left = beginnings.fold(CharSet::any(), |left, set| left.minus(&set));
        self.book.entries[name].body = Formula::chars(left);
    }

    /// Gives each terminal the rules that make it, and skips what the others match.
    fn add_makers(&mut self, makers: &[Maker<'_>]) {
        // A mode that gives the parser nothing is the inside of one piece of skipped text.
        let mut outer = BTreeSet::from([ModeId::default()]);
        outer.extend(makers.iter().filter(|it| it.effect.terminal().is_some()).map(|it| it.mode));
        let (mut beginnings, mut endings) = (Vec::new(), Vec::new());
        let mut modes = BTreeSet::from([ModeId::default()]);
        for maker in makers {
            let goes_on = |next: &ModeId| {
                maker.effect.disposal == Disposal::More
                    || (maker.effect.terminal().is_none() && !outer.contains(next))
            };
            let (inside, after): (Vec<_>, Vec<_>) =
                maker.next_modes(makers).into_iter().partition(goes_on);
            beginnings.extend(inside.into_iter().map(|next| (maker, next)));
            endings.extend((!after.is_empty()).then_some(maker));
            modes.extend(after);
        }
        // The text that a token can have gathered when the lexer is in `mode`.
        let node = |mode: ModeId| EXIT + 1 + mode.index();
        let gathered = |mode| {
            let mut paths = Paths::default();
            modes.iter().for_each(|&mode| paths.link(ENTRY, node(mode), Formula::EMPTY));
            for &(maker, next) in &beginnings {
                paths.link(node(maker.mode), node(next), Formula::name(maker.name));
            }
            paths.link(node(mode), EXIT, Formula::EMPTY);
            // Only code could lead to a mode that has no path.
            paths.into_formula().filter(|it| *it != Formula::NOTHING).unwrap_or(Formula::EMPTY)
        };
        let mut ways = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for maker in &endings {
            let way = Formula::sequence([gathered(maker.mode), Formula::name(maker.name)]);
            let made = maker.effect.terminal().map(|it| &**it).ok_or(maker.name);
            ways.entry(made).or_default().push(way);
        }
        let mut namer = self.book.namer();
        for (made, ways) in ways {
            let (Ok(wanted) | Err(wanted)) = made;
            let name = match Formula::choice(ways) {
                Formula::Name(name) => name,
                body => {
                    let name = namer.fresh(wanted);
                    self.book.define(&name, Role::Token, body);
                    name
                }
            };
            // The automaton's name for a literal of the parser rules has quotes.
            let is_literal = name.starts_with('\'');
            self.add_token(made.ok(), &name, is_literal);
        }
    }
}
