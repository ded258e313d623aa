//! Ambiguity of texts. A scanner may cut one text into several sentences, each with its own tree.

use std::time::Duration;

use crate::compare::tokens::{Overlap, TokenRun, Typist, overlaps};
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::generate::{Batch, example};
use crate::sentence::{Cutter, Lexicon, Parse, Tester};

const MAX_TIME: Duration = Duration::from_secs(3);
/// Overlaps that get sentences aimed at them.
const AIMED_OVERLAPS: usize = 200;
/// The shortest sentences that are tried beside those, and the overlaps that are put into each.
const SENTENCES: usize = 2_000;
const PLANTED_OVERLAPS: usize = 20;

/// In how many ways a text can be cut into a sentence.
pub enum Cuts {
    AtMostOne,
    Several {
        text: String,
        sentence: Vec<String>,
        parse: Parse,
    },
    /// With an overlap that stands in the way of a proof, if one was found.
    Unknown(Option<Overlap>),
}

impl Cuts {
    pub fn of(grammar: &Grammar, lexicon: &Lexicon, steps: u64, budget: &Budget) -> Self {
        let Lexicon::Scanner(scanner) = lexicon else { return Self::AtMostOne };
        let budget = &budget.at_most(MAX_TIME);
        let overlaps = overlaps(grammar, &**scanner, budget);
        if overlaps.as_ref().is_some_and(Vec::is_empty) {
            return Self::AtMostOne;
        }
        let overlaps = overlaps.unwrap_or_default();
        let meter = &mut Meter::unlimited(budget);
        match meter.turn(steps, |meter| search(grammar, lexicon, &overlaps, meter)) {
            Ok(Some(Some(several))) => several,
            _ => Self::Unknown(overlaps.into_iter().next()),
        }
    }
}

fn search(
    grammar: &Grammar,
    lexicon: &Lexicon,
    overlaps: &[Overlap],
    meter: &mut Meter,
) -> Result<Option<Cuts>, Halt> {
    let (tester, cutter) = (Tester::new(grammar), Cutter::new(lexicon, &[grammar]));
    let (mut typist, budget) = (Typist::new(grammar, lexicon, meter)?, meter.budget());
    let mut aimed = Vec::new();
    for Overlap { names: [_, long], text } in overlaps.iter().take(AIMED_OVERLAPS) {
        let terminals = Vec::from_iter(grammar.find_word(long).map(|_| long.clone()));
        aimed.append(&mut typist.holding(&terminals, text, meter)?);
    }
    aimed.sort_by_key(Vec::len);
    let shortest = std::iter::once_with(|| Batch::shortest(grammar, SENTENCES, budget).sentences);
    let planted = shortest.flatten().flat_map(|sentence| with_overlaps(&sentence, overlaps));
    for pieces in aimed.into_iter().chain(planted) {
        for text in typist.typed(&pieces, meter)? {
            let parse = tester.parse(&cutter.cut(&text, budget)?, budget)?;
            if let Some(parse) = parse.ok().filter(|it| it.count.is_ambiguous()) {
                let tree = &parse.tree;
                let leaves = tree.preorder().filter_map(|node| tree.symbol(node).terminal());
                let sentence = leaves.map(|id| example(grammar.terminal(id))).collect();
                return Ok(Some(Cuts::Several { text, sentence, parse }));
            }
        }
    }
    Ok(None)
}

/// `sentence` with each overlap in place of its terminal, for those that need company, and then
/// as it is.
fn with_overlaps(sentence: &[String], overlaps: &[Overlap]) -> Vec<Vec<TokenRun>> {
    let plain: Vec<_> = sentence.iter().cloned().map(TokenRun::of).collect();
    let mut all = Vec::new();
    for Overlap { names: [_, long], text } in overlaps.iter().take(PLANTED_OVERLAPS) {
        if sentence.contains(long) {
            let mut pieces = plain.clone();
            for piece in pieces.iter_mut().filter(|it| it.terminals[0] == *long) {
                piece.text = Some(text.clone());
            }
            all.push(pieces);
        }
    }
    all.push(plain);
    all
}
