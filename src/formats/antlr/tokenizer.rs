//! Cuts text as an ANTLR lexer does: the longest match, and of equal ones the first rule's.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::examples::examples;
use crate::grammar::{Id, IdVec, ids};
use crate::limits::{Budget, Halt};
use crate::sentence::token_nfa::{
    Dfa, Disposal, EffectId, Guard, GuardId, MAX_THREADS, ModeChange, ModeId, NodeId, TokenNfa,
};
use crate::sentence::{Lexer, Tokens, WordId};
use crate::source::Diagnostic;
use crate::text::{Span, grouped};

/// Matches of no text in a row, besides those that leave a mode. ANTLR would go on for ever.
const MAX_EMPTY_MATCHES: usize = 100;
/// Characters read, or threads followed, between two looks at the budget.
const WORK_PER_CHECK: usize = 20_000;

#[derive(Debug)]
pub struct Tokenizer {
    automaton: TokenNfa,
    /// Kept between texts. A thread that finds it taken starts its own.
    idle: Mutex<Dfa>,
    examples: OnceLock<FxHashMap<Arc<str>, String>>,
}

impl Tokenizer {
    /// Fails for rules that are too tangled even to begin a token.
    pub fn new(automaton: TokenNfa) -> Result<Self, Diagnostic> {
        let mut dfa = Dfa::default();
        for mode in ids(automaton.modes.len()) {
            if dfa.start(&automaton, mode).is_err() || dfa.work > 10 * MAX_THREADS {
                let limit = grouped(MAX_THREADS);
                let message =
                    format!("the lexer rules can begin in more ways than the limit of {limit}");
                let mend =
                    "look for a rule that can begin with itself, after one that can be empty";
                return Err(Diagnostic::error(Span::default(), message).mend(mend));
            }
        }
        Ok(Self { automaton, idle: Mutex::new(dfa), examples: OnceLock::new() })
    }

    fn swap_idle(&self, dfa: Dfa) -> Dfa {
        std::mem::replace(&mut self.idle.lock().unwrap_or_else(PoisonError::into_inner), dfa)
    }
}

impl Lexer for Tokenizer {
    fn lex(&self, text: &str, budget: &Budget) -> Result<Tokens, Halt> {
        let dfa = self.swap_idle(Dfa::default());
        let mut run = Run { automaton: &self.automaton, dfa, text, budget };
        let lexed = run.tokens();
        self.swap_idle(run.dfa);
        lexed
    }

    fn example(&self, terminal: &str) -> Option<String> {
        self.examples.get_or_init(|| examples(&self.automaton)).get(terminal).cloned()
    }

    fn nfa(&self) -> Option<&TokenNfa> {
        Some(&self.automaton)
    }
}

struct Run<'a> {
    automaton: &'a TokenNfa,
    dfa: Dfa,
    text: &'a str,
    budget: &'a Budget,
}

/// Where a match ends, or else where the last rule gave up.
struct Match {
    effect: Option<EffectId>,
    assumed: Option<GuardId>,
    end: usize,
}

impl Run<'_> {
    fn tokens(&mut self) -> Result<Tokens, Halt> {
        let mut tokens = Tokens::default();
        let mut words: IdVec<EffectId, Option<WordId>> =
            IdVec::filled(None, self.automaton.effects.len());
        let (mut mode, mut outer_modes) = (ModeId::default(), Vec::new());
        // After `more`, a token begins before the match at hand.
        let (mut token_start, mut at) = (0, 0);
        let (mut is_hidden, mut empty_matches) = (false, 0);
        tokens.stuck_at = 'text: loop {
            let Match { effect, assumed, end } = self.longest_match(mode, at)?;
            let Some(id) = effect else {
                break (at < self.text.len()).then(|| Span::new(at, end));
            };
            let (effect, text, start) = (&self.automaton.effects[id], self.text, at);
            let here = || Span::new(start, text.ceil_char_boundary(end.max(start + 1)));
            if let Some(Guard::Predicate(code)) =
                assumed.map(|id| &self.automaton.guards[id.index()])
            {
                tokens.assumed.push((here(), Arc::clone(code)));
            }
            let leaves_mode = matches!(effect.mode_changes[..], [ModeChange::Pop]);
            empty_matches = if end > at { 0 } else { empty_matches + usize::from(!leaves_mode) };
            if empty_matches > MAX_EMPTY_MATCHES {
                break Some(here());
            }
            for &change in &effect.mode_changes {
                match change {
                    ModeChange::Set(to) => mode = to,
                    ModeChange::Push(to) => outer_modes.push(std::mem::replace(&mut mode, to)),
                    ModeChange::Pop => match outer_modes.pop() {
                        Some(outer) => mode = outer,
                        None => break 'text Some(here()),
                    },
                }
            }
            is_hidden = effect.is_hidden.unwrap_or(is_hidden);
            let is_stalled = end == at && effect.mode_changes.is_empty();
            at = end;
            match &effect.disposal {
                _ if is_stalled && at < self.text.len() => break Some(here()),
                Disposal::More => continue,
                Disposal::Token(terminal) if &**terminal == "EOF" => break None,
                Disposal::Token(terminal) if !is_hidden => {
                    let span = Span::new(token_start, at);
                    match words[id] {
                        Some(word) => tokens.repeat(word, span),
                        None => words[id] = Some(tokens.push(terminal, span)),
                    }
                }
                Disposal::Token(_) | Disposal::Skip => {}
            }
            if at == self.text.len() {
                break None;
            }
            (token_start, is_hidden) = (at, false);
        };
        Ok(tokens)
    }

    #[inline]
    fn match_of(&self, node: NodeId, end: usize) -> Match {
        Match { effect: self.dfa.effect(node), assumed: self.dfa.assumed(node), end }
    }

    #[inline]
    fn longest_match(&mut self, mode: ModeId, start: usize) -> Result<Match, Halt> {
        let (mut node, mut at) = (self.dfa.start(self.automaton, mode)?, start);
        let mut best = self.match_of(node, start);
        loop {
            let glide = self.dfa.glide(node, &self.text.as_bytes()[at..]);
            if let Some((matched, length)) = glide.last_match {
                best = self.match_of(matched, at + length);
            }
            (node, at) = (glide.node, at + glide.length);
            self.dfa.work += glide.length + 1;
            if self.dfa.work > WORK_PER_CHECK {
                self.dfa.work = 0;
                self.budget.check()?;
            }
            if glide.is_stuck && best.effect.is_some() {
                return Ok(best);
            }
            let Some(c) = self.text[at..].chars().next() else { break };
            at += c.len_utf8();
            let Some(next) = self.dfa.step(self.automaton, node, c)? else {
                return Ok(if best.effect.is_some() { best } else { Match { end: at, ..best } });
            };
            node = next;
            if self.dfa.effect(node).is_some() {
                best = self.match_of(node, at);
            }
        }
        let last = self.dfa.at_end(self.automaton, node)?;
        let is_better = self.dfa.effect(last).is_some() || best.effect.is_none();
        Ok(if is_better { self.match_of(last, self.text.len()) } else { best })
    }
}
