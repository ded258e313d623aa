//! Shows that every word of a description can be cut to fit one of some forms.
//!
//! # Why it is sound
//!
//! Take the words of one total weight. Each level near 0 or near that total is a *zone* of its own,
//! and each stretch of other levels is one zone. Reading a word with the zone of each place beside
//! it needs only finitely many states, and a *factor*, a part of the word, stands for a nonterminal
//! only if its description holds the factor *whatever* levels those zones hide. All ways of cutting
//! are followed at once, as a set of items, along every sequence of letters and zones that a word
//! of the description could have, and along some that none has. If each ends with a finished item,
//! every word fits. A set need not be followed where one of its subsets has been.
//!
//! Totals are tried up to one at which the stretch between 0 and the total is wider than the
//! scale's horizon and than any letter. Greater ones give the same zones and moves, and every
//! difference of levels that grows with them is past the horizon already, so they have the same
//! answer.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::description::Description;
use super::scale::{FAR, Interval, Pattern, Scale, Weights};
use crate::grammar::{
    Grammar, Id, IdVec, Interner, NonterminalId, Symbol, SymbolKind, TerminalId, id_type,
};
use crate::limits::{Halt, Meter};

/// Unfolding makes no form longer than this, and no more forms than this from one.
const LONGEST_UNFOLDED: usize = 10;
const MAX_UNFOLDED: usize = 200;
/// Items in all the sets of one total.
const MAX_ITEMS: usize = 2_000_000;

id_type!(FormId);
id_type!(
    /// Zones are numbered from the lowest.
    ZoneId
);

type Zones = IdVec<ZoneId, Interval>;

/// One way to cut what has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    /// What must follow the factor.
    rest: FormId,
    factor: Option<Factor>,
}

/// What has been read for a trusted nonterminal. A zone that makes no difference is left at its
/// default, so that items merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Factor {
    id: NonterminalId,
    pattern: Pattern,
    /// Of the places between its letters.
    lowest: Option<ZoneId>,
    highest: Option<ZoneId>,
    start: ZoneId,
}

/// Which zones it pays to keep for the start of a factor, all else being equal. To drop an item can
/// only lose a proof.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Starts {
    Each,
    /// The description holds all heavier words with each one.
    Lowest,
    Highest,
    /// The description goes by patterns alone.
    Irrelevant,
}

impl Starts {
    fn of(description: &Description, all_words: &Description) -> Self {
        let is_whole = |(&pattern, own): (_, &Weights)| own.holds(all_words.weights_of(pattern));
        let intervals = || description.weights.values().flat_map(|weights| weights.intervals());
        if [description.from_start, description.from_end] == [Interval::ALL; 2]
            && description.weights.iter().all(is_whole)
        {
            Self::Irrelevant
        } else if intervals().all(|interval| interval.high == FAR) {
            Self::Lowest
        } else if intervals().all(|interval| interval.low == -FAR) {
            Self::Highest
        } else {
            Self::Each
        }
    }
}

/// A letter, and the zones before and after it.
#[derive(Clone, Copy)]
struct Stride {
    from: ZoneId,
    letter: TerminalId,
    to: ZoneId,
}

pub struct Cover<'a> {
    grammar: &'a Grammar,
    scale: &'a Scale,
    descriptions: &'a IdVec<NonterminalId, Description>,
    trusted: &'a [NonterminalId],
    all_words: Description,
    starts: IdVec<NonterminalId, Starts>,
    forms: Interner<FormId, Vec<Symbol>>,
    /// The terminals and trusted nonterminals that a form can begin with, each with its rest.
    openings: FxHashMap<FormId, Vec<(Symbol, FormId)>>,
}

impl<'a> Cover<'a> {
    pub fn new(
        grammar: &'a Grammar,
        scale: &'a Scale,
        descriptions: &'a IdVec<NonterminalId, Description>,
        trusted: &'a [NonterminalId],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let all_words = Description::of_all_words(scale, meter)?;
        let starts = descriptions.values().iter().map(|it| Starts::of(it, &all_words)).collect();
        let (forms, openings) = Default::default();
        Ok(Self { grammar, scale, descriptions, trusted, all_words, starts, forms, openings })
    }

    pub fn covers(
        &mut self,
        words: &Description,
        forms: &[&[Symbol]],
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let unread = |form: &&[Symbol]| Item { factor: None, rest: self.forms.intern(form) };
        let items: Vec<Item> = forms.iter().map(unread).collect();
        let near = self.scale.horizon() + self.scale.heaviest();
        let greatest = 2 * near + 3 + self.scale.horizon();
        for total in [0].into_iter().chain((1..=greatest).flat_map(|total| [total, -total])) {
            let weight = Weights::of(Interval::only(total));
            if words.weights.values().any(|weights| weights.holds(weight))
                && !self.covers_total(words, total, &zones(total, near), &items, meter)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn covers_total(
        &mut self,
        words: &Description,
        total: i32,
        zones: &Zones,
        unread: &[Item],
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let (scale, total) = (self.scale, Interval::only(total));
        let finished = Item { factor: None, rest: self.forms.intern(&[]) };
        let origin = ZoneId::new(zones.values().partition_point(|zone| zone.high < 0));
        let mut followed = FxHashMap::<(ZoneId, Pattern), Vec<Vec<Item>>>::default();
        let mut pending = VecDeque::from([(origin, None::<Pattern>, unread.to_vec())]);
        let mut size = 0;
        while let Some((from, read, items)) = pending.pop_front() {
            for (letter, &weight) in scale.weights.iter() {
                let own = scale.pattern(letter);
                let pattern = read.map_or(own, |read| read.then(own));
                if !words.may_begin_with(pattern) {
                    continue;
                }
                let levels = zones[from] + Interval::only(weight);
                for (to, &zone) in zones.iter().filter(|(_, zone)| zone.meets(levels)) {
                    let next = self.advance(&items, Stride { from, letter, to }, zones, meter)?;
                    let may_end =
                        zone == total && words.weights_of(pattern).holds(Weights::of(total));
                    if may_end && !next.contains(&finished) {
                        return Ok(false);
                    }
                    let may_go_on =
                        words.from_start.meets(zone) && words.from_end.meets(zone - total);
                    let known = followed.entry((to, pattern)).or_default();
                    meter.spend(known.len() * (1 + next.len() / 8))?;
                    if may_go_on && !known.iter().any(|set| is_subset(set, &next)) {
                        size += 1 + next.len();
                        known.push(next.clone());
                        pending.push_back((to, Some(pattern), next));
                    }
                }
            }
            if size > MAX_ITEMS {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The items after `stride`, sorted.
    fn advance(
        &mut self,
        items: &[Item],
        stride: Stride,
        zones: &Zones,
        meter: &mut Meter,
    ) -> Result<Vec<Item>, Halt> {
        let pattern = self.scale.pattern(stride.letter);
        let mut next = Vec::new();
        for &Item { factor, rest } in items {
            if let Some(factor) = factor {
                let factor = Factor { pattern: factor.pattern.then(pattern), ..factor };
                self.go_on(factor, rest, stride.to, zones, &mut next);
                continue;
            }
            self.unfold(rest, meter)?;
            for &(symbol, rest) in &self.openings[&rest] {
                match symbol.kind() {
                    SymbolKind::Terminal(id) if id != stride.letter => {}
                    SymbolKind::Terminal(_) => next.push(Item { factor: None, rest }),
                    SymbolKind::Nonterminal(id) => {
                        let start = if self.starts[id] == Starts::Irrelevant {
                            Id::new(0)
                        } else {
                            stride.from
                        };
                        let factor = Factor { id, pattern, start, lowest: None, highest: None };
                        self.go_on(factor, rest, stride.to, zones, &mut next);
                    }
                }
            }
        }
        meter.spend(15 + 2 * items.len() + 4 * next.len())?;
        next.sort_unstable();
        next.dedup_by(|later, kept| match (later.factor, kept.factor) {
            (Some(higher), Some(lower))
                if later.rest == kept.rest
                    && lower == (Factor { start: lower.start, ..higher }) =>
            {
                if self.starts[lower.id] == Starts::Highest {
                    *kept = *later;
                }
                self.starts[lower.id] != Starts::Each || higher == lower
            }
            _ => later == kept,
        });
        Ok(next)
    }

    /// Adds the items in which `factor` ends at `here`, and in which it goes on past it.
    fn go_on(
        &self,
        mut factor: Factor,
        rest: FormId,
        here: ZoneId,
        zones: &Zones,
        next: &mut Vec<Item>,
    ) {
        let description = &self.descriptions[factor.id];
        let rise = match self.starts[factor.id] {
            Starts::Irrelevant => Interval::ALL,
            _ => zones[here] - zones[factor.start],
        };
        let weights = Weights::of(rise).common(self.all_words.weights_of(factor.pattern));
        let from_end = |zone: ZoneId| zones[zone] - zones[here];
        if description.weights_of(factor.pattern).holds(weights)
            && factor.lowest.is_none_or(|zone| from_end(zone).low >= description.from_end.low)
            && factor.highest.is_none_or(|zone| from_end(zone).high <= description.from_end.high)
        {
            next.push(Item { factor: None, rest });
        }
        if description.from_start.holds(rise) && description.may_begin_with(factor.pattern) {
            if description.from_end.low > -FAR {
                factor.lowest = Some(factor.lowest.map_or(here, |zone| zone.min(here)));
            }
            if description.from_end.high < FAR {
                factor.highest = Some(factor.highest.map_or(here, |zone| zone.max(here)));
            }
            next.push(Item { factor: Some(factor), rest });
        }
    }

    /// Finds the openings of `form`. To leave some out can only lose a proof.
    fn unfold(&mut self, form: FormId, meter: &mut Meter) -> Result<(), Halt> {
        if self.openings.contains_key(&form) {
            return Ok(());
        }
        let (mut openings, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = VecDeque::from([self.forms.get(form).to_vec()]);
        while let Some(symbols) = pending.pop_front() {
            let Some((&head, rest)) = symbols.split_first() else { continue };
            let Some(id) = head.nonterminal().filter(|id| !self.trusted.contains(id)) else {
                openings.push((head, self.forms.intern(rest)));
                continue;
            };
            for rule in self.grammar.rules_of(id) {
                meter.spend(20)?;
                let unfolded = [rule.rhs, rest].concat();
                let fits = unfolded.len() <= LONGEST_UNFOLDED && seen.len() < MAX_UNFOLDED;
                if fits && seen.insert(unfolded.clone()) {
                    pending.push_back(unfolded);
                }
            }
        }
        self.openings.insert(form, openings);
        Ok(())
    }
}

/// A zone for each level within `near` of 0 or of `total`, and one for each stretch of the others.
fn zones(total: i32, near: i32) -> Zones {
    let mut levels: Vec<i32> = (-near..=near).flat_map(|step| [step, total + step]).collect();
    levels.sort_unstable();
    levels.dedup();
    let (mut zones, mut low) = (Zones::default(), -FAR);
    for level in levels {
        if low < level {
            zones.push(Interval { low, high: level - 1 });
        }
        zones.push(Interval::only(level));
        low = level + 1;
    }
    zones.push(Interval { low, high: FAR });
    zones
}

/// Both are sorted.
fn is_subset(some: &[Item], all: &[Item]) -> bool {
    let mut others = all.iter();
    some.len() <= all.len() && some.iter().all(|item| others.find(|it| *it >= item) == Some(item))
}
