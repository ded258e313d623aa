//! The facts of the symbol under the cursor. They have a thread of their own, because a request to
//! the worker cancels the one before it, and moving the cursor must not start a comparison again.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};

use indexmap::IndexSet;

use super::sentence_file;
use super::usage::{Caret, SymbolRole, Usage};
use super::worker::STACK_BYTES;
use crate::analysis::{Live, Nullable, Recursion, Shortest};
use crate::formats::LoadedGrammar;
use crate::grammar::{IdSet, NonterminalId, Rule, Symbol, SymbolKind, TerminalId};
use crate::limits::{Budget, Meter};
use crate::platform;
use crate::sentence::generate::{self, Walker};
use crate::source::Role;
use crate::text::{counted, grouped, shortened};

const FIRST_SHOWN: usize = 6;
/// A longer shortest sentence is given by its length alone.
const MAX_SENTENCE: usize = 200;

/// What is told of one symbol, in words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    /// Its name, kind and place.
    pub title: String,
    pub traits: Vec<String>,
    /// Why no sentence uses it.
    pub dead: Option<&'static str>,
    pub sentence: Option<String>,
    pub first: Option<String>,
}

/// An answer, with the serial number of its question.
pub type Described = (u64, Option<Description>);
type Job = (u64, LoadedGrammar, Caret);

#[derive(Debug)]
pub struct Describer {
    jobs: Sender<Job>,
    asked: Option<(LoadedGrammar, Caret)>,
    serial: u64,
    pub is_busy: bool,
}

impl Describer {
    /// `post` is called on the describer's thread.
    pub fn start(post: impl Fn(Described) + Send + 'static) -> std::io::Result<Self> {
        let (jobs, inbox) = channel();
        let thread = std::thread::Builder::new().name("describer".into()).stack_size(STACK_BYTES);
        thread.spawn(move || work(&inbox, &post))?;
        Ok(Self { jobs, asked: None, serial: 0, is_busy: false })
    }

    /// Does nothing if the question is the same as the last.
    pub fn ask(&mut self, loaded: &LoadedGrammar, caret: Caret) {
        if self.asked.as_ref().is_some_and(|asked| asked.0 == *loaded && asked.1 == caret) {
            return;
        }
        (self.serial, self.is_busy) = (self.serial + 1, true);
        self.asked = Some((loaded.clone(), caret.clone()));
        _ = self.jobs.send((self.serial, loaded.clone(), caret));
    }

    /// Returns whether `serial` is that of the last question.
    pub fn receive(&mut self, serial: u64) -> bool {
        self.is_busy &= serial != self.serial;
        serial == self.serial
    }
}

fn work(inbox: &Receiver<Job>, post: &dyn Fn(Described)) {
    platform::lower_thread_priority();
    let mut known: Option<Analyses> = None;
    while let Ok(first) = inbox.recv() {
        let (serial, loaded, caret) = inbox.try_iter().last().unwrap_or(first);
        known.take_if(|known| known.loaded != loaded);
        let describe = || {
            let usage = Usage::at(loaded.source(), &caret)?;
            Some(known.get_or_insert_with(|| Analyses::of(&loaded)).describe(&usage))
        };
        post((serial, catch_unwind(AssertUnwindSafe(describe)).ok().flatten()));
    }
}

/// What is worked out once for all the symbols of a grammar.
struct Analyses {
    loaded: LoadedGrammar,
    nullable: Nullable,
    recursion: Recursion,
    shortest: Shortest,
    live: Live,
    walker: OnceCell<Option<Walker>>,
}

impl Analyses {
    fn of(loaded: &LoadedGrammar) -> Self {
        let grammar = &loaded.grammar;
        let nullable = Nullable::of(grammar);
        let recursion = Recursion::of(grammar, &nullable);
        let (shortest, live) = (Shortest::of(grammar), Live::of(grammar));
        Self {
            loaded: loaded.clone(),
            nullable,
            recursion,
            shortest,
            live,
            walker: OnceCell::new(),
        }
    }

    fn describe(&self, usage: &Usage) -> Description {
        let mut title = format!("{}: {}", shortened(&usage.name, 40), usage.kind.in_words());
        match usage.definitions.as_slice() {
            [] => {}
            [only] => title += &format!(", {}", only.in_short()),
            [first, others @ ..] => {
                title += &format!(", {} and {} more", first.in_short(), grouped(others.len()))
            }
        }
        let traits = vec![counted(usage.use_count, "use")];
        let mut told = Description { title, traits, ..Description::default() };
        let (grammar, source) = (&self.loaded.grammar, self.loaded.source());
        let nonterminal = grammar.find_nonterminal(&usage.name);
        match (usage.kind, nonterminal) {
            (SymbolRole::Terminal, _) => self.describe_terminal(&usage.name, &mut told),
            (_, Some(id)) => self.describe_nonterminal(id, &mut told),
            _ if source.of_lexer().lexer_roots.contains(&usage.name) && usage.use_count == 0 => {
                told.traits.push("heeded by the lexer alone".to_owned())
            }
            (SymbolRole::Defined(Role::Token), _) => {
                let terminal = source.of_lexer().tokens.get(&usage.name);
                self.describe_terminal(terminal.unwrap_or(&usage.name), &mut told)
            }
            _ => {}
        }
        told
    }

    fn describe_nonterminal(&self, id: NonterminalId, told: &mut Description) {
        let grammar = &self.loaded.grammar;
        let is_left = self.recursion.is_left(id);
        let traits = [
            (id == grammar.start(), "the start symbol"),
            (self.nullable.contains(id), "nullable"),
            (!self.nullable.contains(id), "not nullable"),
            (is_left, "left-recursive"),
            (!is_left && self.recursion.contains(id), "recursive"),
        ];
        told.traits.extend(traits.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        let length = self.shortest.length(id);
        told.dead = match length {
            None if !grammar.has_rules(id) => Some("it has no rules"),
            None => Some("it derives no sentence"),
            Some(_) if grammar.rules_of(id).any(|rule| self.live.contains(rule)) => None,
            Some(_) => Some("no sentence of the start symbol uses it"),
        };
        told.sentence = match (self.shortest.sentence(grammar, &[id.into()], MAX_SENTENCE), length)
        {
            (Some(sentence), _) => Some(format!("Shortest: {}", self.spelled(&sentence))),
            (None, Some(u64::MAX)) => Some("Shortest: over 10^19 terminals".to_owned()),
            (None, length) => length.map(|it| format!("Shortest: {} terminals", grouped(it))),
        };
        let first = self.first(id);
        let shown: Vec<_> = first.iter().take(FIRST_SHOWN).map(|&it| grammar.show(it)).collect();
        let more = match first.len() - shown.len() {
            0 => String::new(),
            more => format!(" and {} more", grouped(more)),
        };
        let shown = shortened(&shown.join(" "), 200).into_owned();
        told.first = (!first.is_empty()).then(|| format!("FIRST: {shown}{more}"));
    }

    fn describe_terminal(&self, word: &str, told: &mut Description) {
        let grammar = &self.loaded.grammar;
        // Where sentences are characters, a word of several is no terminal itself.
        let Some(symbol) = grammar.find_word(word).map(Symbol::from) else { return };
        let budget = Budget::unlimited();
        let meter = &mut Meter::unlimited(&budget);
        let Some(walker) = self.walker.get_or_init(|| Walker::of(grammar, meter).ok()) else {
            return;
        };
        let length = |rule: &Rule<'_>| {
            Some(walker.around(rule.lhs)?.saturating_add(self.shortest.length_of(rule.rhs)?))
        };
        let users = walker.live_rules().filter(|rule| rule.rhs.contains(&symbol));
        let Some(rule) = users.min_by_key(length) else {
            told.dead = Some("no sentence has it");
            return;
        };
        let form = walker.in_context(rule.lhs, rule.rhs, &[], meter).ok();
        let sentence = form.and_then(|form| self.shortest.sentence(grammar, &form, MAX_SENTENCE));
        told.sentence = sentence.map(|it| format!("Shortest with it: {}", self.spelled(&it)));
    }

    /// As the tester would have it typed.
    fn spelled(&self, sentence: &[TerminalId]) -> String {
        let example = |&id| generate::example(self.loaded.grammar.terminal(id));
        let text = self.loaded.cutter().spell(&Vec::from_iter(sentence.iter().map(example)));
        shortened(&sentence_file::shown(&text), 300).into_owned()
    }

    /// One FIRST set alone, the nearest terminals first.
    fn first(&self, id: NonterminalId) -> Vec<TerminalId> {
        let grammar = &self.loaded.grammar;
        let mut corners = IndexSet::<_>::from([id]);
        let (mut first, mut found) = (Vec::new(), IdSet::empty(grammar.terminal_count()));
        let mut next = 0;
        while let Some(&corner) = corners.get_index(next) {
            next += 1;
            for rule in grammar.rules_of(corner) {
                let vanishing = rule.rhs.iter().take_while(|&&it| self.nullable.contains(it));
                for symbol in rule.rhs.iter().take(vanishing.count() + 1) {
                    match symbol.kind() {
                        SymbolKind::Terminal(id) => first.extend(found.insert(id).then_some(id)),
                        SymbolKind::Nonterminal(id) => _ = corners.insert(id),
                    }
                }
            }
        }
        first
    }
}
