//! Compares two files: as their own tool would run them where that is known, and else by their rules.

mod bison;
mod lexers;
mod rules;
#[cfg(test)]
mod tests;
mod uncompared;
mod witnesses;

pub use self::lexers::{TextSearch, search_texts};
use self::uncompared::Uncompared;
use super::TextTester;
use crate::compare::{Comparison, Operand, Progress, Verdict, compare_within};
use crate::formats::LoadedGrammar;
use crate::grammar::Alphabet;
use crate::limits::{Budget, Meter};
use crate::source::{Basis, Question};
use crate::text::listed;

/// The verdict on two files, with all that shows it.
#[derive(Clone, Debug)]
pub struct Finding {
    pub comparison: Comparison,
    /// How the verdict was reached, as a clause in lower case.
    pub description: String,
    /// The counterexample as it would be typed.
    pub text: Option<String>,
    /// Sentences that only the first has, and that only the second has, the shortest first.
    pub only: [Vec<Witness>; 2],
    pub regrouped: Option<Regrouped>,
    /// A grammar has lexer rules, which are not compared.
    pub tokens_only: bool,
    /// What the verdict does not cover, each a sentence.
    pub caveats: Vec<String>,
}

/// A sentence of one file only.
#[derive(Clone, Debug)]
pub struct Witness {
    pub sentence: Vec<String>,
    pub text: String,
    /// No shorter sentence is in this file only.
    pub is_shortest: bool,
    /// The changed definition that it shows.
    pub definition: Option<String>,
}

/// A sentence that both real parsers take, and group differently.
#[derive(Clone, Debug)]
pub struct Regrouped {
    pub sentence: Vec<String>,
    pub text: String,
    /// With brackets, as the first groups it and as the second does.
    pub groupings: [String; 2],
}

/// Two files to compare.
struct Matchup<'a> {
    grammars: [&'a LoadedGrammar; 2],
    uncompared: &'a Uncompared,
    budget: &'a Budget,
    progress: &'a mut dyn FnMut(&Progress),
}

/// Each decides the pairs of files whose real parsers it knows, and passes on any other.
const BY_TOOLS: &[fn(&mut Matchup<'_>) -> Option<Finding>] = &[bison::decide, lexers::decide];

/// Never equal where the files differ in a part that was not compared.
pub fn compare_loaded(
    grammars: [&LoadedGrammar; 2],
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Result<Finding, String> {
    let uncompared = &Uncompared::between(grammars);
    let mut matchup = Matchup { grammars, uncompared, budget, progress };
    let finding = match BY_TOOLS.iter().find_map(|decide| decide(&mut matchup)) {
        Some(finding) => finding,
        None => {
            check_comparable(grammars)?;
            let mut finding = matchup.by_rules();
            finding.withhold_equal(&uncompared.parts);
            finding
        }
    };
    Ok(matchup.completed(finding))
}

/// The verdict on the rules alone.
pub fn compare_rules(
    grammars: [&LoadedGrammar; 2],
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Result<Finding, String> {
    let uncompared = &Uncompared::between(grammars);
    let mut matchup = Matchup { grammars, uncompared, budget, progress };
    check_comparable(grammars)?;
    let mut finding = matchup.by_rules();
    if finding.is_equal() && !uncompared.parts.is_empty() {
        let parts = listed(&uncompared.parts, 5);
        let caveat = format!("Beside the rules, {parts} differ, so the real parsers may too.");
        finding.caveats.insert(0, caveat);
    }
    Ok(matchup.completed(finding))
}

/// The verdict after about `steps`, with no more witnesses than its counterexample. It is the same
/// in every run, and never equal where the files differ in a part that was not compared.
pub fn compare_briefly(
    grammars: [&LoadedGrammar; 2],
    steps: u64,
    budget: &Budget,
) -> Result<Finding, String> {
    check_comparable(grammars)?;
    let (rules, meter) = (grammars.map(|it| &it.grammar), &mut Meter::unlimited(budget));
    let comparison = compare_within(rules, steps, meter, &mut |_| {});
    let mut finding = rules::qualified(comparison, grammars, budget);
    finding.withhold_equal(&Uncompared::between(grammars).parts);
    Ok(finding)
}

/// The one whose terminals are tokens and the one whose terminals are characters, if it is so.
fn lexed_and_spelled([first, second]: [&LoadedGrammar; 2]) -> Option<[&LoadedGrammar; 2]> {
    [[first, second], [second, first]].into_iter().find(|[lexed, spelled]| {
        lexed.has_lexer() && spelled.grammar.alphabet() == Alphabet::Characters
    })
}

fn check_comparable(grammars: [&LoadedGrammar; 2]) -> Result<(), String> {
    let Some([lexed, spelled]) = lexed_and_spelled(grammars) else { return Ok(()) };
    Err(format!(
        "cannot compare {}, whose sentences are tokens from its lexer rules, with {}, \
         whose sentences are characters",
        lexed.reading.name, spelled.reading.name
    ))
}

impl Matchup<'_> {
    fn by_rules(&mut self) -> Finding {
        let mut finding = rules::compare(self.grammars, self.budget, self.progress);
        witnesses::gather(&mut finding, self.grammars, self.budget);
        finding
    }

    /// Adds what holds however the verdict was reached.
    fn completed(&self, mut finding: Finding) -> Finding {
        witnesses::lead_with_counterexample(&mut finding);
        if !self.uncompared.out_of_reach.is_empty() {
            let second = &self.grammars[1].grammar;
            let (start, names) =
                (second.show(second.start()), listed(&self.uncompared.out_of_reach, 10));
            finding.caveats.push(format!(
                "The start symbol {start} never reaches these changed rules: {names}."
            ));
        }
        finding.caveats.extend(guessed_starts(self.grammars));
        finding.name_undefined(self.grammars);
        finding
    }
}

/// A guessed start symbol bears on the verdict where the two guesses differ.
fn guessed_starts(grammars: [&LoadedGrammar; 2]) -> Option<String> {
    let [first, second] = grammars.map(|loaded| loaded.source().guess(Question::Start));
    let (first, second) = (first?, second?);
    let is_guessed = [first, second].iter().any(|guess| guess.basis == Basis::Guessed);
    let (first, second) = (&first.answer, &second.answer);
    (is_guessed && first != second).then(|| {
        format!("The start symbols are taken to be {first} and {second}, which is a guess.")
    })
}

impl Finding {
    fn of(comparison: Comparison) -> Self {
        Self {
            description: comparison.describe(),
            comparison,
            text: None,
            only: Default::default(),
            regrouped: None,
            tokens_only: false,
            caveats: Vec::new(),
        }
    }

    /// `sentence`, which is of `operand`, as it would be typed.
    fn spell(&self, tester: &TextTester, operand: Operand, sentence: &[String]) -> String {
        match self.comparison.spelled_out {
            true => sentence.concat(),
            false => tester.cutter(operand as usize).spell(sentence),
        }
    }

    fn is_equal(&self) -> bool {
        matches!(self.comparison.verdict, Verdict::Equal(_))
    }

    fn withhold(&mut self, description: String) {
        (self.comparison.verdict, self.description) = (Verdict::Undecided, description);
        (self.text, self.only) = (None, Default::default());
    }

    /// Equal rules prove nothing of files that also differ in `parts`.
    fn withhold_equal(&mut self, parts: &[String]) {
        if self.is_equal() && !parts.is_empty() {
            let (rules, parts) = (&self.description, listed(parts, 5));
            self.withhold(format!(
                "the rules are equal ({rules}), but {parts} differ and were not compared"
            ));
        }
    }
}
