//! Looks for a sentence with two trees, or for a proof that there is none.
//!
//! # Why the proofs are sound
//!
//! An LR(1) parser has one move at each step of a sentence, so it has one tree. A grammar and its
//! mirror image have the same trees, so it serves as well to be LR(1) from the right. A finite
//! language can be listed to its end. For the last kind, see [`has_plain_choices`].

mod cuts;
pub(super) mod outlines;

use std::fmt;

use fastrand::Rng;

use self::cuts::Cuts;
use self::outlines::has_plain_choices;
use super::Progress;
use super::letters::{over_letters, words};
use super::probes::{charged, parse};
use super::roamer::Roamer;
use super::shrink::{POLISHING_STEPS, shrink};
use crate::analysis::parsers::{Class, Membership, Parsers};
use crate::grammar::{Grammar, GrammarBuilder, TerminalId};
use crate::limits::{Budget, Halt, Meter, limit_apart};
use crate::sentence::generate::{Listing, Network, Shortfall, Walker};
use crate::sentence::{Lexicon, Parse, Sentence, Tester};

const FIRST_TURN: u64 = 100_000;
/// Parse tables cannot take turns, so they wait for a turn of this many steps for each rule.
const TABLE_STEPS: u64 = 1_000;
/// For finding a sentence with two trees, once a text with two cuts is known.
const STEPS_BESIDE_CUTS: u64 = 5_000_000;

#[derive(Clone, Debug, Default)]
pub enum Ambiguity {
    /// `parse` has two trees of `sentence`, unless the second passes the limit on a tree's size.
    Ambiguous {
        sentence: Vec<String>,
        parse: Parse,
        is_shortest: bool,
    },
    Unambiguous(Certainty),
    #[default]
    Undecided,
}

/// Why a grammar is unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    NoSentence,
    Listed,
    Parser(Class),
    MirroredParser(Class),
    PlainChoices,
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSentence => f.write_str("the language is empty"),
            Self::Listed => f.write_str("the language is finite, and each sentence has one tree"),
            Self::Parser(class) => write!(f, "the grammar is {}", class.title()),
            Self::MirroredParser(class) => {
                write!(f, "read from right to left, the grammar is {}", class.title())
            }
            Self::PlainChoices => f.write_str(
                "a sentence's ends and length settle each choice of a rule, and each rule divides \
                 it in one way",
            ),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct AmbiguityReport {
    pub finding: Ambiguity,
    /// The sentences that were seen to have one tree each.
    pub looked: Progress,
    /// The text with two trees, where those cut it into different terminals.
    pub text: Option<String>,
    /// Why a proof about terminals does not hold for texts.
    pub doubt: Option<String>,
}

impl AmbiguityReport {
    /// What was found, or how far the search looked, as a clause in lower case.
    pub fn describe(&self) -> String {
        match &self.finding {
            Ambiguity::Ambiguous { parse, .. } if self.text.is_some() => {
                format!("this text can be cut into tokens in several ways, and has {}", parse.count)
            }
            Ambiguity::Undecided if let Some(doubt) = &self.doubt => doubt.clone(),
            Ambiguity::Ambiguous { parse, is_shortest, .. } => {
                let shortest = if *is_shortest { ", and no shorter one has two" } else { "" };
                format!("this sentence has {}{shortest}", parse.count)
            }
            Ambiguity::Unambiguous(certainty) => certainty.to_string(),
            Ambiguity::Undecided if self.looked == Progress::default() => {
                "stopped before any sentence was looked at".to_owned()
            }
            Ambiguity::Undecided => {
                format!("no proof was found, but there is one tree for {}", self.looked)
            }
        }
    }
}

/// Looks at the texts that `lexicon` reads, until the question is decided, `budget` ends or about
/// `steps` are spent. It tells `progress` of each turn.
pub fn find_ambiguity(
    grammar: &Grammar,
    lexicon: &Lexicon,
    steps: u64,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> AmbiguityReport {
    let cuts = Cuts::of(grammar, lexicon, steps, budget);
    let steps = if matches!(cuts, Cuts::Several { .. }) { STEPS_BESIDE_CUTS } else { steps };
    let mut report = of_terminals(grammar, steps, budget, progress);
    match (&report.finding, cuts) {
        (Ambiguity::Ambiguous { .. }, _) => {}
        (_, Cuts::Several { text, sentence, parse }) => {
            let finding = Ambiguity::Ambiguous { sentence, parse, is_shortest: false };
            report = AmbiguityReport { finding, text: Some(text), ..AmbiguityReport::default() };
        }
        (Ambiguity::Unambiguous(certainty), Cuts::Unknown(overlap)) => {
            let overlap = overlap.map(|it| format!(": {it}")).unwrap_or_default();
            report.doubt = Some(format!(
                "each sequence of tokens has one tree ({certainty}), but a text may have two cuts{overlap}"
            ));
            report.finding = Ambiguity::Undecided;
        }
        _ => {}
    }
    report
}

fn of_terminals(
    grammar: &Grammar,
    steps: u64,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> AmbiguityReport {
    let mut report = AmbiguityReport::default();
    _ = Meter::unlimited(budget).turn(steps, |meter| {
        let [lettered] = over_letters([grammar], meter)?;
        let walker = Walker::of(&lettered, meter)?;
        let listing = Listing::whole(Network::of(&walker, meter)?, lettered.terminal_count());
        Hunt { grammar, walker: &walker, listing: Some(listing), report: &mut report }
            .run(progress, meter)
    });
    report
}

struct Hunt<'a> {
    /// As it was given.
    grammar: &'a Grammar,
    /// Of the same over letters.
    walker: &'a Walker,
    /// Until it reaches its limit on memory.
    listing: Option<Listing>,
    report: &'a mut AmbiguityReport,
}

impl Hunt<'_> {
    fn run(&mut self, progress: &mut dyn FnMut(&Progress), meter: &mut Meter) -> Result<(), Halt> {
        let (walker, lettered) = (self.walker, &self.walker.grammar);
        if lettered.rule_count() == 0 {
            self.report.finding = Ambiguity::Unambiguous(Certainty::NoSentence);
            return Ok(());
        }
        let (tester, mut roamer, mut rng) =
            (Tester::new(lettered), Roamer::new(walker), Rng::with_seed(0));
        let is_ambiguous = |sentence: &[TerminalId], meter: &mut Meter| {
            Ok(parse(&tester, sentence, meter)?.is_some_and(|it| it.count.is_ambiguous()))
        };
        let (mut steps, mut has_tried_proofs) = (FIRST_TURN, false);
        loop {
            if meter.turn(steps, |meter| self.list(usize::MAX, meter))? == Some(true) {
                return Ok(());
            }
            if !has_tried_proofs && steps >= TABLE_STEPS * lettered.rule_count() as u64 {
                has_tried_proofs = true;
                if let Some(certainty) = proof(walker, meter)? {
                    self.report.finding = Ambiguity::Unambiguous(certainty);
                    return Ok(());
                }
            }
            progress(&self.report.looked);
            let found = meter.turn(steps, |meter| {
                loop {
                    meter.spend(10)?;
                    if let Some(sentence) = roamer.draw(&mut rng, meter)? {
                        if is_ambiguous(&sentence, meter)? {
                            return Ok(sentence);
                        }
                        self.report.looked.sampled += 1;
                    }
                }
            })?;
            if let Some(mut sentence) = found {
                // Kept at each stage, so that the end of the budget leaves something to show.
                self.keep(&sentence, meter)?;
                meter.turn(POLISHING_STEPS, |it| {
                    shrink(&mut sentence, walker, &tester, it, is_ambiguous)
                })?;
                self.keep(&sentence, meter)?;
                if meter.turn(4 * POLISHING_STEPS, |it| self.list(sentence.len(), it))?
                    != Some(true)
                {
                    self.keep(&sentence, meter)?;
                }
                return Ok(());
            }
            steps = (2 * steps).min(1 << 50);
        }
    }

    /// Goes through the sentences shorter than `stop_at`. Returns whether that settled the question.
    fn list(&mut self, stop_at: usize, meter: &mut Meter) -> Result<bool, Halt> {
        while let Some(listing) = self.listing.as_mut().filter(|it| it.length() < stop_at) {
            if listing.is_complete() {
                self.report.finding = Ambiguity::Unambiguous(Certainty::Listed);
                return Ok(true);
            }
            match listing.next_length(meter) {
                Ok(row) => match (0..row.len()).find(|&at| row.is_ambiguous(at)) {
                    Some(at) => {
                        let sentence = row.sentence(at);
                        return self.keep(&sentence, meter).map(|()| true);
                    }
                    None => self.report.looked.checked_up_to = Some(row.length),
                },
                Err(Shortfall::Stopped) => return Err(Halt::Stopped),
                Err(_) => self.listing = None,
            }
        }
        Ok(false)
    }

    /// Reports `letters`, if the tester finds two trees in the grammar as it was given.
    fn keep(&mut self, letters: &[TerminalId], meter: &mut Meter) -> Result<(), Halt> {
        let sentence = words(&self.walker.grammar, letters);
        let parsed =
            Tester::new(self.grammar).parse(&Sentence::of_words(&sentence), meter.budget());
        let parse = charged(parsed, 0, meter)?.and_then(Result::ok);
        if let Some(parse) = parse.filter(|it| it.count.is_ambiguous()) {
            let is_shortest = self.report.looked.checked_up_to >= letters.len().checked_sub(1);
            self.report.finding = Ambiguity::Ambiguous { sentence, parse, is_shortest };
        }
        Ok(())
    }
}

fn proof(walker: &Walker, meter: &mut Meter) -> Result<Option<Certainty>, Halt> {
    let grammar = &walker.grammar;
    if let Some(class) = parser_class(grammar, meter.budget())? {
        return Ok(Some(Certainty::Parser(class)));
    }
    let mut builder = GrammarBuilder::extending(grammar);
    for rule in grammar.rules() {
        meter.spend(10 + rule.rhs.len())?;
        builder.add(rule.lhs, &Vec::from_iter(rule.rhs.iter().rev().copied()), ());
    }
    if let Some(class) = parser_class(&builder.finish(grammar.start()).0, meter.budget())? {
        return Ok(Some(Certainty::MirroredParser(class)));
    }
    Ok(has_plain_choices(grammar, meter)?.then_some(Certainty::PlainChoices))
}

fn parser_class(grammar: &Grammar, budget: &Budget) -> Result<Option<Class>, Halt> {
    let Ok(mut parsers) = limit_apart(Parsers::of(grammar, budget))? else { return Ok(None) };
    for class in [Class::Lalr1, Class::Lr1] {
        if parsers.finding(class, 0)?.membership == Membership::Yes {
            return Ok(Some(class));
        }
    }
    Ok(None)
}
