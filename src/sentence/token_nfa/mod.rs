//! Token rules as one kind of automaton, whichever notation they are written in.
//!
//! Its branches are ordered, and the longest match of its [`Dfa`] is the match of the real tool.
//! ANTLR's lexer is a mode with many rules. A terminal of a scanner is a mode with one, and
//! Python's first match is what a rule gives that is non-greedy from its first state.

mod dfa;
mod product;

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub use dfa::{Dfa, MAX_THREADS, NodeId, TooManyThreads};
pub use product::{Nodes, Product};

use crate::grammar::{CharSet, Id, IdVec, id_type};

id_type!(StateId);
id_type!(EffectId);
id_type!(GuardId);
id_type!(
    /// A lexer's default mode is 0.
    ModeId
);

#[derive(Debug, PartialEq, Eq)]
pub enum State {
    /// Takes a character in either of two spellings, which are equal unless case is ignored.
    Char {
        codes: [u32; 2],
        next: StateId,
    },
    Set {
        set: CharSet,
        next: StateId,
    },
    EndOfText {
        next: StateId,
    },
    /// Earlier branches have priority. A non-greedy loop lists its way out first.
    Fork {
        branches: Vec<StateId>,
        is_greedy: bool,
    },
    Call {
        rule: StateId,
        next: StateId,
    },
    /// Reads nothing, and goes on if the guard holds.
    Guarded {
        guard: GuardId,
        next: StateId,
    },
    /// Returns to the calling rule. Where there is none, a token has matched.
    End(EffectId),
}

impl State {
    /// The state after `c`, if this one takes it.
    #[inline]
    fn after(&self, c: char) -> Option<StateId> {
        match self {
            Self::Char { codes, next } if codes.contains(&c.into()) => Some(*next),
            Self::Set { set, next } if set.contains(c) => Some(*next),
            _ => None,
        }
    }
}

/// What an automaton cannot work out. Two with one text do the same at one place of a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    /// The user can set it true or false.
    Predicate(Arc<str>),
    /// An action, or a part of a regular expression such as a look-ahead.
    Opaque(String),
}

/// What a lexer does with the text that a rule has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Disposal {
    Token(Arc<str>),
    Skip,
    /// The text begins the next token.
    More,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Set(ModeId),
    Push(ModeId),
    Pop,
}

/// What a lexer does with a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub disposal: Disposal,
    /// Whether it chose a channel that the parser does not read, if it chose one.
    pub is_hidden: Option<bool>,
    pub mode_changes: Vec<ModeChange>,
}

impl Effect {
    pub fn token(terminal: &str) -> Self {
        Self {
            disposal: Disposal::Token(terminal.into()),
            is_hidden: None,
            mode_changes: Vec::new(),
        }
    }

    /// The terminal that the parser gets.
    pub fn terminal(&self) -> Option<&Arc<str>> {
        match &self.disposal {
            Disposal::Token(terminal) if self.is_hidden != Some(true) => Some(terminal),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct TokenNfa {
    pub states: IdVec<StateId, State>,
    pub effects: IdVec<EffectId, Effect>,
    /// Where the token rules of each mode begin, in order of priority.
    pub modes: IdVec<ModeId, Vec<StateId>>,
    /// The name of the rule that begins at each of those states.
    pub names: FxHashMap<StateId, String>,
    pub guards: IndexSet<Guard, FxBuildHasher>,
    /// The lexer's base class, whose code may change any token.
    pub base_class: Option<String>,
}

impl TokenNfa {
    pub fn fork(&mut self, branches: Vec<StateId>, is_greedy: bool) -> StateId {
        self.states.push(State::Fork { branches, is_greedy })
    }

    pub fn end(&mut self, effect: Effect) -> StateId {
        let effect = self.effects.push(effect);
        self.states.push(State::End(effect))
    }

    pub fn guarded(&mut self, guard: Guard, next: StateId) -> StateId {
        let guard = GuardId::new(self.guards.insert_full(guard).0);
        self.states.push(State::Guarded { guard, next })
    }

    pub fn text(&mut self, text: &str, next: StateId) -> StateId {
        text.chars()
            .rfold(next, |next, c| self.states.push(State::Char { codes: [c.into(); 2], next }))
    }

    /// A new mode with just the rule that begins at `start`.
    pub fn lone_rule(&mut self, name: &str, start: StateId) -> ModeId {
        self.names.insert(start, name.to_owned());
        self.modes.push(vec![start])
    }

    /// Whether code may make tokens that the rules do not.
    pub fn has_code(&self) -> bool {
        self.base_class.is_some() || self.guards.iter().any(|it| matches!(it, Guard::Opaque(_)))
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.states.values() == other.states.values()
            && self.effects.values() == other.effects.values()
            && self.modes.values() == other.modes.values()
            && self.guards.iter().eq(&other.guards)
    }

    /// If two rules are built alike, recursion included, the effects in which they end together.
    pub fn twins(nfas: [&Self; 2], rules: [StateId; 2]) -> Option<Vec<[EffectId; 2]>> {
        let (mut pending, mut seen) = (vec![(rules, false)], FxHashSet::default());
        let mut ends = Vec::new();
        while let Some(entry @ ([first, second], is_called)) = pending.pop() {
            if !seen.insert(entry) {
                continue;
            }
            let nexts = match (&nfas[0].states[first], &nfas[1].states[second]) {
                (State::Char { codes, next }, State::Char { codes: other, next: then })
                    if codes == other =>
                {
                    [*next, *then]
                }
                (State::Set { set, next }, State::Set { set: other, next: then })
                    if set == other =>
                {
                    [*next, *then]
                }
                (State::EndOfText { next }, State::EndOfText { next: then }) => [*next, *then],
                (State::Guarded { guard, next }, State::Guarded { guard: other, next: then })
                    if nfas[0].guards[guard.index()] == nfas[1].guards[other.index()] =>
                {
                    [*next, *then]
                }
                (State::Call { rule, next }, State::Call { rule: other, next: then }) => {
                    pending.push(([*rule, *other], true));
                    [*next, *then]
                }
                (
                    State::Fork { branches, is_greedy },
                    State::Fork { branches: others, is_greedy: other },
                ) if is_greedy == other && branches.len() == others.len() => {
                    pending.extend(branches.iter().zip(others).map(|(&a, &b)| ([a, b], is_called)));
                    continue;
                }
                (&State::End(effect), &State::End(other)) => {
                    ends.extend((!is_called).then_some([effect, other]));
                    continue;
                }
                _ => return None,
            };
            pending.push((nexts, is_called));
        }
        Some(ends)
    }
}

/// A scanner's terminals and ignored text, each as a mode of its own.
#[derive(Debug, Default)]
pub struct ScannerNfa {
    pub nfa: TokenNfa,
    /// In the order in which they were asked for.
    pub terminals: Vec<Scanned>,
    pub ignored: Vec<Scanned>,
    /// Words that no terminal with a rule matches, sorted.
    pub reserved: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Scanned {
    pub name: String,
    pub mode: ModeId,
    pub ends: Ends,
}

/// Which of an automaton's matches the scanner takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    Longest,
    /// Those that cut no word.
    WholeWord,
    /// The longest, and any at a closing quote.
    LongestOrQuote,
    /// Those, and any that cuts no word.
    LongestOrWord,
    All,
    /// None in a real text: code makes the terminal, and a sentence has its name.
    ByCode,
}
