//! Sentences aimed at where two grammars differ, for when there are too many to try them all.
//!
//! In order: each changed rule in each place of its left side; what only one grammar's copy of a
//! nonterminal has, in the other's contexts; each rule under each changed rule; and every rule.
//! Mixed in, and for ever after, come random sentences through those rules, and uniform ones.

use fastrand::Rng;

use super::Operand;
use super::matching::Matching;
use super::probes::only_producer;
use super::roamer::{Roamer, in_random_context, symbols};
use crate::grammar::{NonterminalId, Rule, Symbol, TerminalId};
use crate::limits::{Halt, Meter};
use crate::sentence::Tester;
use crate::sentence::generate::{Place, Walker};

/// A form of one grammar, to be put where a nonterminal of either grammar can stand.
#[derive(Clone, Debug)]
struct Aim {
    form: (Operand, Vec<Symbol>),
    context: (Operand, NonterminalId),
    place: Option<Place>,
}

impl Aim {
    fn at(operand: Operand, rule: Rule) -> Self {
        Self { form: (operand, rule.rhs.to_vec()), context: (operand, rule.lhs), place: None }
    }

    fn shortest_sentence(
        &self,
        walkers: &[Walker; 2],
        meter: &mut Meter,
    ) -> Result<Option<Vec<TerminalId>>, Halt> {
        let ((operand, form), (context, id)) = (&self.form, self.context);
        let Some(piece) = walkers[*operand].shortest_filling(form, meter)? else { return Ok(None) };
        let walker = &walkers[context];
        let form = walker.in_context(id, &symbols(&piece), self.place.as_slice(), meter)?;
        walker.shortest_filling(&form, meter)
    }
}

/// A rule of one grammar, and the nonterminal of either grammar whose contexts it is to be tried in.
type Suspect<'w> = (Operand, Rule<'w>, (Operand, NonterminalId));

pub struct Aimed<'w> {
    walkers: &'w [Walker; 2],
    testers: &'w [Tester; 2],
    planned: Box<dyn Iterator<Item = Aim> + 'w>,
    /// Changed rules, and rules in the contexts of their rivals.
    suspects: [Vec<Suspect<'w>>; 2],
    roamers: [Roamer<'w>; 2],
    rng: Rng,
    pub tested: usize,
}

impl<'w> Aimed<'w> {
    pub fn new(
        walkers: &'w [Walker; 2],
        testers: &'w [Tester; 2],
        matching: &Matching,
        rivals: &[[NonterminalId; 2]],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let grammars = walkers.each_ref().map(|walker| &walker.grammar);
        let mut changed = Vec::new();
        for operand in Operand::BOTH {
            for id in grammars[operand].nonterminals() {
                let rules = matching.unshared(grammars, operand, id, meter)?;
                changed.extend(rules.into_iter().map(|rule| (operand, rule, (operand, id))));
            }
        }
        let mut crossed = Vec::new();
        for pair in rivals {
            for operand in Operand::BOTH {
                let (rules, other) = (grammars[operand].rules_of(pair[operand]), operand.other());
                meter.spend(10 * rules.len())?;
                crossed.extend(rules.map(|rule| (operand, rule, (other, pair[other]))));
            }
        }
        let suspects = [changed, crossed];
        let aim = |(operand, rule, context)| Aim { context, ..Aim::at(operand, rule) };
        let nearest = suspects.clone().into_iter().flatten().map(aim);
        let everywhere = suspects.clone().into_iter().flatten().flat_map(move |suspect| {
            let (operand, id) = suspect.2;
            walkers[operand]
                .places(id)
                .iter()
                .map(move |&it| Aim { place: Some(it), ..aim(suspect) })
        });
        let below = suspects[0].clone().into_iter().flat_map(move |(operand, rule, _)| {
            let children =
                rule.rhs.iter().zip(0..).filter_map(|(it, at)| Some((it.nonterminal()?, at)));
            children.flat_map(move |(child, at)| {
                let place = Some(Place { rule: rule.id, at });
                grammars[operand]
                    .rules_of(child)
                    .map(move |it| Aim { place, ..Aim::at(operand, it) })
            })
        });
        let coverage = Operand::BOTH.into_iter().flat_map(move |operand| {
            grammars[operand].rules().map(move |rule| Aim::at(operand, rule))
        });
        Ok(Self {
            walkers,
            testers,
            planned: Box::new(nearest.chain(everywhere).chain(below).chain(coverage)),
            suspects,
            roamers: walkers.each_ref().map(Roamer::new),
            rng: Rng::with_seed(0),
            tested: 0,
        })
    }

    /// Goes on until it has a sentence of one grammar only. When stopped, it carries on at the next
    /// call.
    pub fn run(&mut self, meter: &mut Meter) -> Result<(Operand, Vec<TerminalId>), Halt> {
        loop {
            meter.spend(10)?;
            let Some(sentence) = self.next_sentence(meter)? else { continue };
            self.tested += 1;
            if let Some(operand) = only_producer(self.testers, &sentence, meter)? {
                return Ok((operand, sentence));
            }
        }
    }

    fn next_sentence(&mut self, meter: &mut Meter) -> Result<Option<Vec<TerminalId>>, Halt> {
        let (walkers, rng) = (self.walkers, &mut self.rng);
        let is_planned = self.tested < 100 || rng.u8(..4) > 0;
        if let Some(aim) = is_planned.then(|| self.planned.next()).flatten() {
            // An aim is tried only once, so the end of a turn must not cut it short.
            return meter.in_one_go(|meter| aim.shortest_sentence(walkers, meter));
        }
        let suspects = self.suspects.get(rng.usize(..3)).map_or(&[][..], Vec::as_slice);
        let Some(&(operand, rule, (context, id))) = rng.choice(suspects) else {
            return self.roamers[rng.usize(..2)].draw(rng, meter);
        };
        let piece = walkers[operand].random_filling(rule.rhs, rng.u64(..10), rng, meter)?;
        piece.map_or(Ok(None), |piece| in_random_context(&walkers[context], id, &piece, rng, meter))
    }
}
