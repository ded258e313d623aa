//! Lexer rules as a nondeterministic automaton, in which one rule may call another.

use rustc_hash::FxHashMap;

use super::assembly::Assembly;
use super::commands::{DEFAULT_MODE, Modes};
use super::escapes::in_both_cases;
use super::predicates::code;
use super::tree::{Element, ElementKind, Literal, Rule, Suffix};
use super::vocabulary::Vocabulary;
use crate::analysis::Components;
use crate::formats::nesting::try_mapped;
use crate::grammar::{CharSet, Id, IdSet, IdVec};
use crate::sentence::token_nfa::{Disposal, Effect, Guard, ModeId, State, StateId, TokenNfa};
use crate::source::{Diagnostic, SourceFile};

pub fn of_lexer_rules(
    assembly: &Assembly,
    vocabulary: &Vocabulary<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> TokenNfa {
    let rules = &assembly.lexer_rules;
    let modes: Modes<'_> =
        std::iter::once(DEFAULT_MODE).chain(assembly.modes.iter().map(|it| &**it)).collect();
    let mut builder = Builder::default();
    builder.nfa.modes = IdVec::filled(Vec::new(), modes.len());
    // A rule begins at the state that has its own number.
    for (rule, _) in rules {
        let start = builder.nfa.fork(Vec::new(), true);
        builder.nfa.names.insert(start, rule.name.text.clone());
        builder.starts.insert(&rule.name.text, start);
    }
    builder.ignores_case = assembly.ignores_case;
    builder.nfa.base_class = assembly.lexer_class.as_ref().map(|it| it.text.clone());
    for (literal, terminal) in &vocabulary.implicit {
        let end = builder.nfa.end(Effect::token(terminal));
        let start = builder.literal(literal, end);
        builder.nfa.names.insert(start, format!("'{}'", literal.text()));
        builder.nfa.modes[ModeId::default()].push(start);
    }
    for (index, (rule, file)) in rules.iter().enumerate() {
        builder.ignores_case = rule.options.ignores_case().unwrap_or(assembly.ignores_case);
        builder.file = Some(file);
        if let Err(error) = builder.rule(rule, StateId::new(index), &modes, vocabulary) {
            diagnostics.push(file.report(error));
        }
    }
    if let Some(index) = left_recursive_rule(&builder.nfa, rules.len()) {
        let (Rule { name, .. }, file) = &rules[index];
        let message = format!("the lexer rule {} begins with itself", name.text);
        let error = Diagnostic::error(name.span, message).mend("write the repetition with * or +");
        diagnostics.push(file.report(error));
    }
    builder.nfa
}

/// A rule that can call itself before it has read anything. The rules are the first states.
fn left_recursive_rule(nfa: &TokenNfa, rule_count: usize) -> Option<usize> {
    let mut calls = Vec::new();
    let mut seen = IdSet::empty(nfa.states.len());
    for rule in 0..rule_count {
        let mut pending = vec![StateId::new(rule)];
        while let Some(state) = pending.pop() {
            match &nfa.states[state] {
                State::Fork { branches, .. } if seen.insert(state) => pending.extend(branches),
                State::Guarded { next, .. } => pending.push(*next),
                State::Call { rule: called, .. } => calls.push((rule, called.index())),
                _ => {}
            }
        }
    }
    Components::unmetered(rule_count, &calls).cycles().first().map(|cycle| cycle[0])
}

/// Builds backwards: each element is given the state that follows it, and gives its own first.
#[derive(Default)]
struct Builder<'a> {
    nfa: TokenNfa,
    /// Of the rule at hand.
    file: Option<&'a SourceFile>,
    starts: FxHashMap<&'a str, StateId>,
    ignores_case: bool,
}

impl Builder<'_> {
    fn rule(
        &mut self,
        rule: &Rule,
        start: StateId,
        modes: &Modes<'_>,
        vocabulary: &Vocabulary<'_>,
    ) -> Result<(), Diagnostic> {
        let mut branches = Vec::with_capacity(rule.alternatives.len());
        for alternative in &rule.alternatives {
            let mut effect = Effect::of(&rule.name.text, &alternative.commands, modes)?;
            if let Disposal::Token(token) = &mut effect.disposal {
                *token = vocabulary.by_name_or_number(token).into();
            }
            let end = self.nfa.end(effect);
            branches.push(self.element(&alternative.body, end)?);
        }
        self.nfa.states[start] = State::Fork { branches, is_greedy: true };
        if !rule.is_fragment {
            let mode = rule.mode.as_deref().and_then(|mode| modes.get_index_of(mode));
            self.nfa.modes[ModeId::new(mode.unwrap_or(0))].push(start);
        }
        Ok(())
    }

    fn element(&mut self, element: &Element, next: StateId) -> Result<StateId, Diagnostic> {
        let state = match &element.kind {
            ElementKind::Name(name) if name == "EOF" => State::EndOfText { next },
            ElementKind::Name(name) => match self.starts.get(&**name) {
                Some(&rule) => State::Call { rule, next },
                None => {
                    let error = Diagnostic::error(element.span, format!("{name} is no lexer rule"));
                    return Err(error.mend("a lexer rule can use only other lexer rules"));
                }
            },
            ElementKind::Literal(literal) => return Ok(self.literal(literal, next)),
            ElementKind::Set(_) => State::Set { set: self.set(element)?, next },
            ElementKind::Not(item) => State::Set { set: self.set(item)?.complement(), next },
            ElementKind::Any => State::Set { set: CharSet::any(), next },
            ElementKind::Sequence(items) => {
                return items.iter().try_rfold(next, |next, item| self.element(item, next));
            }
            ElementKind::Choice(items) => {
                let branches = try_mapped(items, |item| self.element(item, next))?;
                State::Fork { branches, is_greedy: true }
            }
            &ElementKind::Repeat { ref item, suffix, is_greedy } => {
                let decision = self.nfa.fork(Vec::new(), is_greedy);
                let once =
                    self.element(item, if suffix == Suffix::Optional { next } else { decision })?;
                let branches = if is_greedy { vec![once, next] } else { vec![next, once] };
                self.nfa.states[decision] = State::Fork { branches, is_greedy };
                return Ok(if suffix == Suffix::Plus { once } else { decision });
            }
            ElementKind::Predicate(Some(true)) => return Ok(next),
            ElementKind::Predicate(Some(false)) => State::Set { set: CharSet::default(), next },
            ElementKind::Action | ElementKind::Predicate(None) => {
                let code = self.file.map(|file| code(file, element.span)).unwrap_or_default();
                let guard = match element.kind {
                    ElementKind::Action => Guard::Opaque(code),
                    _ => Guard::Predicate(code.into()),
                };
                return Ok(self.nfa.guarded(guard, next));
            }
        };
        Ok(self.nfa.states.push(state))
    }

    fn literal(&mut self, literal: &Literal, next: StateId) -> StateId {
        literal.codes.iter().rfold(next, |next, &code| {
            let codes = self.spellings((code, code)).map(|(code, _)| code);
            self.nfa.states.push(State::Char { codes, next })
        })
    }

    /// The characters of a set, or of what follows `~`.
    fn set(&self, element: &Element) -> Result<CharSet, Diagnostic> {
        let mut ranges = Vec::new();
        for member in element.members() {
            match &member.kind {
                ElementKind::Literal(Literal { codes, .. }) if codes.len() == 1 => {
                    ranges.extend(self.spellings((codes[0], codes[0])));
                }
                ElementKind::Set(set) => {
                    ranges.extend(set.ranges.iter().flat_map(|&range| self.spellings(range)));
                    ranges.extend(set.properties.ranges());
                }
                _ => {
                    let message = "in a lexer rule, ~ takes only characters, ranges and sets";
                    let mend = "write the characters out, as in ~[abc]";
                    return Err(Diagnostic::error(member.span, message).mend(mend));
                }
            }
        }
        Ok(CharSet::of(ranges))
    }

    fn spellings(&self, range: (u32, u32)) -> [(u32, u32); 2] {
        if self.ignores_case { in_both_cases(range) } else { [range; 2] }
    }
}
