//! Looks for a text that tells two files apart by changing texts that they accept.

use std::time::Duration;

use fastrand::Rng;

use super::evidence::TextEvidence;
use crate::compare::Operand;
use crate::compare::tokens::{TokenRun, used_words};
use crate::grammar::Terminal;
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::Lexicon;
use crate::sentence::generate::Batch;
use crate::sentence::token_nfa::State;

const MAX_STEPS: u64 = 60_000_000;
/// Once one direction has its text, the other gets this much.
const SECOND_STEPS: u64 = 4_000_000;
const MAX_TIME: Duration = Duration::from_secs(4);
/// Sentences of each side to begin with, and texts kept for changing.
const MAX_SEEDS: usize = 300;
const MAX_POOL: usize = 5_000;
/// Characters in a text that is kept.
const MAX_LENGTH: usize = 200;

pub fn search(evidence: &mut TextEvidence<'_>, budget: &Budget) {
    let budget = budget.at_most(MAX_TIME);
    let meter = &mut Meter::unlimited(&budget);
    let mut search =
        Mutator { evidence, pool: Vec::new(), snippets: Vec::new(), rng: Rng::with_seed(0) };
    if search.found() == 0 {
        _ = meter.turn(MAX_STEPS, |meter| search.run(1, meter));
    }
    if search.found() == 1 {
        _ = meter.turn(SECOND_STEPS, |meter| search.run(2, meter));
    }
}

struct Mutator<'e, 'a> {
    evidence: &'e mut TextEvidence<'a>,
    /// Texts that some side accepts.
    pool: Vec<Vec<char>>,
    /// What to put into them.
    snippets: Vec<String>,
    rng: Rng,
}

impl Mutator<'_, '_> {
    /// The directions that have a text.
    fn found(&self) -> usize {
        self.evidence.only.iter().filter(|it| !it.is_empty()).count()
    }

    fn run(&mut self, wanted: usize, meter: &mut Meter) -> Result<(), Halt> {
        if self.pool.is_empty() {
            self.gather_snippets();
            self.seed(meter)?;
        }
        while self.found() < wanted && !self.pool.is_empty() {
            // Short texts are quick to test, and come first.
            let bound = self.rng.usize(1..=self.pool.len());
            let mut text = self.pool[self.rng.usize(..bound)].clone();
            for _ in 0..[1, 1, 2, 3][self.rng.usize(..4)] {
                self.mutate(&mut text);
            }
            self.try_text(text, meter)?;
        }
        Ok(())
    }

    /// Printable ASCII, what the token rules differ on, and the characters at the edges of sets.
    fn gather_snippets(&mut self) {
        let mut codes: Vec<u32> = (' '..='~').chain("\t\n\ré€".chars()).map(u32::from).collect();
        for loaded in self.evidence.sides.iter().map(|it| it.loaded) {
            let mut sets: Vec<_> =
                loaded.grammar.terminals().filter_map(|it| Terminal::as_chars(it.1)).collect();
            let scanned;
            let nfa = match &loaded.lexicon {
                Lexicon::Lexer(lexer) => lexer.nfa(),
                Lexicon::Scanner(scanner) => {
                    scanned = scanner.nfa(&used_words(&loaded.grammar));
                    scanned.as_ref().map(|it| &it.nfa)
                }
                Lexicon::Spelled => None,
            };
            for state in nfa.iter().flat_map(|it| it.states.values()) {
                match state {
                    State::Set { set, .. } if !sets.contains(set) => sets.push(set.clone()),
                    State::Char { codes: own, .. } => codes.extend(own),
                    _ => {}
                }
            }
            let ranges = sets.iter().flat_map(|set| set.ranges().iter().take(8));
            codes.extend(
                ranges.flat_map(|&(low, high)| [low.saturating_sub(1), low, high, high + 1]),
            );
        }
        codes.sort_unstable();
        codes.dedup();
        self.snippets.extend(codes.into_iter().filter_map(char::from_u32).map(String::from));
        self.snippets.extend(self.evidence.alignment.leads.iter().map(|it| it.text.clone()));
    }

    fn seed(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut texts = Vec::new();
        for side in &mut self.evidence.sides {
            let typist = side.typist(meter)?;
            let (grammar, budget) = (&typist.walker.grammar, meter.budget());
            let mut sentences = Batch::covering(grammar, budget).sentences;
            sentences.truncate(MAX_SEEDS);
            sentences.append(&mut Batch::shortest(grammar, 10, budget).sentences);
            for sentence in sentences {
                let pieces: Vec<_> = sentence.into_iter().map(TokenRun::of).collect();
                texts.extend(typist.typed(&pieces, meter)?);
            }
        }
        texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        texts.dedup();
        texts.iter().try_for_each(|text| self.try_text(text.chars().collect(), meter))
    }

    fn mutate(&mut self, text: &mut Vec<char>) {
        let rng = &mut self.rng;
        let at = rng.usize(..=text.len());
        let piece = |from: &[char], rng: &mut Rng| {
            let start = rng.usize(..=from.len());
            from[start..from.len().min(start + rng.usize(1..8))].to_vec()
        };
        let added = match rng.usize(..8) {
            0 => Vec::new(),
            1 => piece(text, rng),
            2 => piece(&self.pool[rng.usize(..self.pool.len())], rng),
            // A bound on a repeat shows only in a long run.
            3 => Vec::from_iter(text.get(at).copied()).repeat(rng.usize(1..12)),
            _ => self.snippets[rng.usize(..self.snippets.len())].chars().collect(),
        };
        let removed = usize::from(added.is_empty() || rng.bool());
        text.splice(at..text.len().min(at + removed), added);
    }

    fn try_text(&mut self, mut text: Vec<char>, meter: &mut Meter) -> Result<(), Halt> {
        let verdicts = self.evidence.verdicts(&String::from_iter(&text), meter)?;
        if verdicts.contains(&true) && self.pool.len() < MAX_POOL && text.len() <= MAX_LENGTH {
            self.pool.push(text.clone());
        }
        let operand = Operand::BOTH[usize::from(verdicts[1])];
        if verdicts[0] == verdicts[1] || !self.evidence.only[operand].is_empty() {
            return Ok(());
        }
        meter.in_one_go(|meter| {
            let whole = String::from_iter(&text);
            for width in [4, 2, 1, 1].into_iter().filter(|_| whole.len() <= MAX_LENGTH) {
                for at in (0..text.len()).rev() {
                    let Some(rest) = text.get(at + width..) else { continue };
                    let shorter = [&text[..at], rest].concat();
                    if self.evidence.verdicts(&String::from_iter(&shorter), meter)? == verdicts {
                        text = shorter;
                    }
                }
            }
            if self.evidence.offer(&String::from_iter(&text), None, meter)?.is_none() {
                self.evidence.offer(&whole, None, meter)?;
            }
            Ok::<_, Halt>(())
        })?;
        meter.spend(0)
    }
}
