//! Where a scanner could cut one text into the terminals of two sentences.
//!
//! Two such cuts agree up to some terminal, and then match different things at one offset: two
//! terminals that may both follow it, one terminal in two lengths, or ignored text. Either the two
//! matches end together, or the longer goes on with a letter that can come after the shorter.
//! Where neither can happen, a text has one cut.

use std::collections::VecDeque;
use std::fmt;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::followers::followers;
use super::{Depth, MAX_STEPS, depth, used_words};
use crate::analysis::Live;
use crate::grammar::{Grammar, class_members};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::Scanner;
use crate::sentence::token_nfa::{Ends, Nodes, Product, Scanned, State, StateId};
use crate::text::{is_word_char, quoted, shortened};

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A text at whose start both of two things can match.
#[derive(Clone, Debug)]
pub struct Overlap {
    /// The one that matches all of the text comes last.
    pub names: [String; 2],
    pub text: String,
}

impl fmt::Display for Overlap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([short, long], text) = (&self.names, quoted(&shortened(&self.text, 40)));
        write!(f, "{short} and {long} both match at the start of {text}")
    }
}

/// Every overlap, or `None` where that could not be worked out.
pub fn overlaps(grammar: &Grammar, scanner: &dyn Scanner, budget: &Budget) -> Option<Vec<Overlap>> {
    let (live, words) = (Live::part_of(grammar), used_words(grammar));
    let mut all = scanner.nfa(&words).filter(|_| live.used_terminals().len() == words.len())?;
    // States that nothing leads to, so that no class of letters mixes these with others.
    let next = StateId::default();
    all.nfa.states.push(State::Set { set: class_members(r"[\p{Alphabetic}\p{N}_]")?, next });
    all.nfa.text(&String::from_iter(QUOTES), next);
    let meter = &mut Meter::new(budget, MAX_STEPS, "steps");
    let mut search = OverlapSearch {
        product: Product::of([&all.nfa; 2], meter).ok()?,
        patterns: all.terminals.iter().chain(&all.ignored).collect(),
        terminal_count: words.len(),
        reserved: &all.reserved,
        starters: Vec::new(),
    };
    let followers = followers(&live, &words, meter).ok()?;
    search.run(&followers, meter).ok()
}

struct OverlapSearch<'a> {
    product: Product<'a>,
    /// The terminals, and then what is ignored.
    patterns: Vec<&'a Scanned>,
    terminal_count: usize,
    reserved: &'a [String],
    /// The letters that each of them can begin with.
    starters: Vec<FxHashSet<char>>,
}

/// What the rules for ending a match need to know of the text so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Edges {
    opening_quote: Option<char>,
    is_closed: bool,
    is_in_word: bool,
}

impl OverlapSearch<'_> {
    fn run(&mut self, followers: &[FixedBitSet], meter: &mut Meter) -> Result<Vec<Overlap>, Halt> {
        for at in 0..self.patterns.len() {
            let starters = self.letters(at, 1, meter)?;
            self.starters.push(starters);
        }
        let (ignored, mut found) = (self.terminal_count..self.patterns.len(), Vec::new());
        for short in 0..self.patterns.len() {
            let mut rivals = FixedBitSet::with_capacity(self.terminal_count);
            let is_ignored = ignored.contains(&short);
            meter.spend(10 * followers.len())?;
            for others in followers.iter().filter(|it| is_ignored || it.contains(short)) {
                rivals.union_with(others);
            }
            let later = if is_ignored { &rivals } else { &followers[short] };
            let later = later.ones().chain(ignored.clone());
            let later: FxHashSet<char> = later.flat_map(|it| &self.starters[it]).copied().collect();
            for long in rivals.ones().chain(ignored.clone()) {
                let is_alone = short == long
                    && (self.patterns[short].ends == Ends::Longest
                        || is_ignored && self.is_blank(short, meter)?);
                if !is_alone && !self.starters[short].is_disjoint(&self.starters[long]) {
                    let names = [short, long].map(|it| self.patterns[it].name.clone());
                    let text = self.overlap([short, long], &later, meter)?;
                    found.extend(text.map(|text| Overlap { names, text }));
                }
            }
        }
        Ok(found)
    }

    /// The letters that a match of a pattern can have among its first `length`.
    fn letters(
        &mut self,
        at: usize,
        length: usize,
        meter: &mut Meter,
    ) -> Result<FxHashSet<char>, Halt> {
        let start = self.product.start([Some(self.patterns[at].mode), None], meter)?;
        let (mut queue, mut seen) = (VecDeque::from([(start, 1)]), FxHashSet::default());
        let mut all = FxHashSet::default();
        while let Some((nodes, reached)) = queue.pop_front() {
            for nodes in self.product.settled(nodes, meter)? {
                for (letters, next) in self.product.moves(nodes, meter)? {
                    all.extend(letters);
                    if reached < length && seen.insert(next) {
                        queue.push_back((next, reached + 1));
                    }
                }
            }
        }
        Ok(all)
    }

    /// Whether nothing else begins with a letter of this ignored text, so its cuts all meet again.
    fn is_blank(&mut self, at: usize, meter: &mut Meter) -> Result<bool, Halt> {
        let letters = meter.turn(MAX_STEPS / 100, |meter| self.letters(at, usize::MAX, meter))?;
        let mut others = self.starters.iter().enumerate().filter(|&(other, _)| other != at);
        Ok(letters.is_some_and(|letters| others.all(|(_, it)| it.is_disjoint(&letters))))
    }

    /// A match of the second pattern that is one of the first too, or begins with one and a letter
    /// of `later`.
    fn overlap(
        &mut self,
        pair: [usize; 2],
        later: &FxHashSet<char>,
        meter: &mut Meter,
    ) -> Result<Option<String>, Halt> {
        self.product.make_room();
        let [short, long] = pair.map(|at| self.patterns[at]);
        let is_reserved = |word: &Scanned, rule: &Scanned| {
            matches!(word.ends, Ends::WholeWord | Ends::All)
                && matches!(rule.ends, Ends::LongestOrQuote | Ends::LongestOrWord)
                && self.reserved.contains(&word.name)
        };
        let may_tie = pair[0] != pair[1]
            && pair.iter().any(|&at| at < self.terminal_count)
            && !is_reserved(short, long)
            && !is_reserved(long, short);
        let start = self.product.start([Some(short.mode), Some(long.mode)], meter)?;
        // With each text, whether the first has ended inside it.
        let mut queue = VecDeque::from([(start, String::new(), Edges::default(), false)]);
        let mut seen = FxHashSet::default();
        while let Some((nodes, text, edges, has_ended)) = queue.pop_front() {
            for nodes in self.product.settled(nodes, meter)? {
                let matches =
                    self.product.effects(nodes).map(|it| it.is_some() && !text.is_empty());
                let is_too_deep = !matches!(depth(&self.product, nodes, meter)?, Depth::Shallow);
                if is_too_deep || matches[1] && (has_ended || matches[0] && may_tie) {
                    return Ok(Some(text));
                }
                for (letters, next) in self.product.moves(nodes, meter)? {
                    let is_passed =
                        matches[0] && (pair[0] == pair[1] || self.goes_on(next, meter)?);
                    for letter in letters.into_iter().filter(|_| next[1].is_some()) {
                        let ends_here = matches[0]
                            && later.contains(&letter)
                            && edges.may_end(short.ends, letter, is_passed);
                        let has_ended = has_ended || ends_here;
                        let next = [next[0].filter(|_| !has_ended), next[1]];
                        let edges = edges.after(letter, text.is_empty());
                        if (has_ended || next[0].is_some()) && seen.insert((next, edges, has_ended))
                        {
                            queue.push_back((next, format!("{text}{letter}"), edges, has_ended));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// Whether the first pattern matches at `nodes`, whatever its guards say.
    fn goes_on(&mut self, nodes: Nodes, meter: &mut Meter) -> Result<bool, Halt> {
        let settled = self.product.settled(nodes, meter)?;
        Ok(settled.into_iter().all(|it| self.product.effects(it)[0].is_some()))
    }
}

impl Edges {
    fn after(self, letter: char, is_first: bool) -> Self {
        let own = Some(letter).filter(|it| QUOTES.contains(it));
        let opening_quote = if is_first { own } else { self.opening_quote };
        Self {
            opening_quote,
            is_closed: own.is_some() && own == opening_quote,
            is_in_word: is_word_char(letter),
        }
    }

    /// Whether a match can end before `letter`. If `is_passed`, there is a longer one.
    fn may_end(self, ends: Ends, letter: char, is_passed: bool) -> bool {
        let cuts_word = self.is_in_word && is_word_char(letter);
        match ends {
            Ends::All | Ends::ByCode => true,
            Ends::WholeWord => !cuts_word,
            Ends::Longest => !is_passed,
            Ends::LongestOrQuote => !is_passed || self.is_closed,
            Ends::LongestOrWord => !is_passed || !cuts_word,
        }
    }
}
