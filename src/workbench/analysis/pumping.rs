//! The page that pumps a sentence.

use super::page::{Page, PageStatus, Tone, capped};
use super::wording::{shown_text, write_rejection};
use crate::analysis::LanguageSize;
use crate::grammar::{Alphabet, Grammar};
use crate::limits::{Budget, Halt};
use crate::sentence::{Piece, Pumping, Rejection, Sentence, Tester};
use crate::text::{quoted, shortened};

/// The sentence is pumped 0, 1, 2 and 3 times.
const TIMES: usize = 4;
/// Terminals shown of one part or sentence.
const SHOWN: usize = 200;

pub enum PumpingResult {
    Rejected(Rejection),
    /// Why the sentence has no split.
    NoSplit(&'static str),
    /// With the tester's verdict for each number of times from 0.
    Split(Pumping, Vec<bool>),
}

impl PumpingResult {
    pub fn of(grammar: &Grammar, sentence: &Sentence, budget: &Budget) -> Result<Self, Halt> {
        let tester = Tester::new(grammar);
        let parse = match tester.parse(sentence, budget)? {
            Ok(parse) => parse,
            Err(rejection) => return Ok(Self::Rejected(rejection)),
        };
        let mut trees = [&parse.tree].into_iter().chain(&parse.other);
        let Some(pumping) = trees.find_map(|tree| Pumping::of(grammar, tree)) else {
            return Ok(Self::NoSplit(match LanguageSize::of(grammar) {
                LanguageSize::Infinite(_) => {
                    "no nonterminal repeats in its tree with terminals between; try a longer sentence"
                }
                _ => "the language is finite, so no sentence can be pumped",
            }));
        };
        let verdicts = (0..TIMES).map(|times| pumping.confirm(times, &tester, budget));
        let verdicts = verdicts.collect::<Result<_, _>>()?;
        Ok(Self::Split(pumping, verdicts))
    }

    pub fn status(&self) -> PageStatus {
        match self {
            Self::Split(_, verdicts) if !verdicts.contains(&false) => PageStatus::Fine,
            _ => PageStatus::Finding,
        }
    }
}

pub fn write(
    page: &mut Page,
    grammar: &Grammar,
    sentence: &Sentence,
    budget: &Budget,
) -> Result<(), Halt> {
    let attempt = PumpingResult::of(grammar, sentence, budget)?;
    match &attempt {
        PumpingResult::Rejected(rejection) => write_rejection(page, grammar, rejection),
        PumpingResult::NoSplit(why) => {
            page.prose(Tone::Plain, &format!("The sentence has no split: {why}."))
        }
        PumpingResult::Split(pumping, verdicts) => write_split(page, grammar, pumping, verdicts),
    }
    page.status = attempt.status();
    Ok(())
}

fn write_split(page: &mut Page, grammar: &Grammar, pumping: &Pumping, verdicts: &[bool]) {
    let shown = |pieces: Vec<&Piece>| match grammar.alphabet() {
        _ if pieces.is_empty() => vec!["ε".to_owned()],
        Alphabet::Words => capped(pieces.iter().map(|piece| shown_text(&piece.text)), SHOWN),
        Alphabet::Characters => {
            let text: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
            vec![quoted(&shortened(&text, SHOWN))]
        }
    };
    let (start, repeated) = (grammar.show(grammar.start()), grammar.show(pumping.repeated));
    page.line(Tone::Heading, format!("{repeated} repeats on a path of the tree"));
    let steps =
        format!("{start} =>* u {repeated} y,  {repeated} =>* v {repeated} x,  {repeated} =>* w");
    page.line(Tone::Plain, steps);
    page.gap();
    for (name, part) in "uvwxy".chars().zip(pumping.parts()) {
        page.list(Tone::Plain, &format!("{name} = "), shown(part.iter().collect()));
    }
    page.heading("u v^i w x^i y, as the tester finds it");
    for (times, &accepted) in verdicts.iter().enumerate() {
        let (tone, mark) = if accepted { (Tone::Good, "✓") } else { (Tone::Bad, "✗") };
        page.list(tone, &format!("i = {times}  {mark} "), shown(pumping.pumped(times).collect()));
    }
}
