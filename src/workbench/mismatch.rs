//! Where a text's language parts from its baseline's: a sentence in each direction.

use super::TextTester;
use super::comparing::Finding;
use crate::compare::{Operand, Verdict};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::text::{listed, shortened};

/// Steps shown of a derivation, and characters of each.
const MAX_STEPS: usize = 12;
const MAX_FORM: usize = 60;

#[derive(Clone, Debug)]
pub struct Symptom {
    /// As it would be typed.
    pub text: String,
    /// What the text's own grammar does with it: the derivation, or where it stops.
    pub course: String,
}

/// It tells nothing of the baseline's rules.
#[derive(Clone, Debug, Default)]
pub struct Mismatch {
    /// A sentence that only the baseline has, the shortest that was found.
    pub missing: Option<Symptom>,
    /// One that only the text has.
    pub extra: Option<Symptom>,
    /// The text's terminals that the baseline does not have, in words.
    pub strangers: Option<String>,
}

impl Mismatch {
    /// Empty unless `finding` is that the languages differ.
    pub fn of([baseline, own]: [&LoadedGrammar; 2], finding: &Finding, budget: &Budget) -> Self {
        if !matches!(finding.comparison.verdict, Verdict::Different(_)) {
            return Self::default();
        }
        let tester = TextTester::between(baseline, own);
        let [missing, extra] = Operand::BOTH.map(|owner| {
            let text = finding.only[owner].first()?.text.clone();
            // The rules of both may take a text that one real parser refuses.
            let other = tester.test(owner.other() as usize, &text, budget);
            let is_shared = other.is_ok_and(|verdict| verdict.is_accepted());
            (!is_shared).then(|| Symptom { course: course_of(&tester, &text, budget), text })
        });
        let (known, grammar) = (&baseline.grammar, &own.grammar);
        let used = grammar.used_terminals();
        let strangers =
            used.iter().filter(|&id| known.find_terminal(grammar.terminal(id)).is_none());
        let strangers: Vec<_> = strangers.map(|id| grammar.show(id)).collect();
        let are_told = !strangers.is_empty() && known.alphabet() == grammar.alphabet();
        Self { missing, extra, strangers: are_told.then(|| listed(strangers, 5)) }
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &Symptom> {
        self.missing.iter().chain(&self.extra)
    }
}

fn course_of(tester: &TextTester, text: &str, budget: &Budget) -> String {
    let grammar = tester.grammar(1);
    match tester.parse(1, text, budget) {
        Ok(Ok(parse)) => {
            let mut forms = parse.tree.derivation(grammar);
            let shown = forms.by_ref().take(MAX_STEPS);
            let mut steps: Vec<_> = shown.map(|it| shortened(&it, MAX_FORM).into_owned()).collect();
            steps.extend(forms.next().map(|_| "…".to_owned()));
            steps.join(" => ")
        }
        Ok(Err(rejection)) => {
            let (read, rest) =
                text.split_at(text.floor_char_boundary(rejection.span.start as usize));
            let (read, rest) = (shortened(read, MAX_FORM), shortened(rest, MAX_FORM));
            let place =
                if text.is_empty() { String::new() } else { format!(" at {read}▸{rest}") };
            let undefined = tester.undefined(1).map(|told| format!("; {told}")).unwrap_or_default();
            format!("Yours stops{place}: {}{undefined}", rejection.describe(grammar))
        }
        Err(halt) => halt.to_string(),
    }
}
