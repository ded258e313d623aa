//! Marks answers against a key. All its searches end after so many steps, so that a busy machine
//! gives the marks that an idle one does.

mod batch;
mod score;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::forms::{Form, Judgement};
use super::leniency::{Interpretation, Notice, interpretations};
use super::repair::{REPAIR_STEPS, Repair, repair};
use crate::compare::{Counterexample, Surplus, Verdict, both_directions};
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::grammar::Grammar;
use crate::limits::Budget;
use crate::workbench::comparing::{Finding, compare_briefly};

/// For an answer's language, and for each form that needs a search. It is a second or two.
const DECIDING_STEPS: u64 = 150_000_000;
/// For seeing that a repair spoils no form.
const GLANCE_STEPS: u64 = 500_000;

/// What the answers are held to.
pub struct Marker {
    pub key: LoadedGrammar,
    pub forms: Vec<&'static Form>,
    /// Multiplies the steps of each search.
    pub effort: u64,
    /// For each answer, in case steps take far longer than they should.
    pub time: Duration,
}

/// The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Its language is proved to be the key's, and it has every form.
    Correct,
    /// Nothing was found wrong with it.
    Undecided,
    Wrong,
    Unreadable,
}

impl Standing {
    pub const ALL: [Self; 4] = [Self::Correct, Self::Undecided, Self::Wrong, Self::Unreadable];

    pub fn name(self) -> &'static str {
        ["correct", "undecided", "wrong", "unreadable"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Grade {
    pub standing: Standing,
    /// From 0 to 1. Absent if too little is known.
    pub score: Option<f64>,
    /// Why it is unreadable, or how far an undecided language agreed.
    pub reason: Option<String>,
    /// The length up to which an undecided language agreed on every sentence.
    pub checked_up_to: Option<usize>,
    pub mistake: Option<Mistake>,
    pub forms: Vec<FormGrade>,
    pub notices: Vec<Notice>,
}

/// How an answer's language differs from the key's.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// What only the key has.
    pub missing: Surplus,
    /// What only the answer has.
    pub extra: Surplus,
    pub repair: Option<Repair>,
}

#[derive(Clone, Debug)]
pub struct FormGrade {
    pub form: &'static Form,
    pub judgement: Judgement,
    /// Of the first rule at fault.
    pub line: Option<usize>,
}

impl Grade {
    pub fn unreadable(reason: String) -> Self {
        Self { standing: Standing::Unreadable, score: Some(0.0), ..Self::undecided(reason) }
    }

    fn undecided(reason: String) -> Self {
        Self {
            standing: Standing::Undecided,
            score: None,
            reason: Some(reason),
            checked_up_to: None,
            mistake: None,
            forms: Vec::new(),
            notices: Vec::new(),
        }
    }
}

/// The verdicts on one reading of an answer.
struct JudgedReading {
    answer: Interpretation,
    /// An error is why the two cannot be compared.
    language: Result<Finding, String>,
    forms: Vec<FormGrade>,
}

impl JudgedReading {
    fn verdict(&self) -> &Verdict {
        self.language.as_ref().map_or(&Verdict::Undecided, |found| &found.comparison.verdict)
    }

    /// Whether it is proved right, or has come through both the listed sentences and sampled ones.
    fn is_language_trusted(&self) -> bool {
        match self.verdict() {
            Verdict::Equal(_) => true,
            Verdict::Different(_) => false,
            Verdict::Undecided => {
                self.language.as_ref().is_ok_and(|it| it.comparison.looked.sampled > 0)
            }
        }
    }

    fn standing(&self) -> Standing {
        let language = match self.verdict() {
            Verdict::Equal(_) => Some(true),
            Verdict::Different(_) => Some(false),
            Verdict::Undecided => None,
        };
        let parts = self.forms.iter().map(|it| it.judgement.holds()).chain([language]);
        let standing = |holds| match holds {
            Some(true) => Standing::Correct,
            Some(false) => Standing::Wrong,
            None => Standing::Undecided,
        };
        parts.map(standing).max().unwrap_or(Standing::Undecided)
    }
}

impl Marker {
    /// Marks the likeliest reading of `answer`, unless another stands better.
    pub fn grade(&self, answer: &ReadRequest) -> Grade {
        if answer.text.trim().is_empty() {
            return Grade::unreadable("it is empty".to_owned());
        }
        let readings = match interpretations(&self.key, answer) {
            Ok(readings) => readings,
            Err(error) => {
                let reason = error.to_string();
                return Grade { notices: vec![error], ..Grade::unreadable(reason) };
            }
        };
        let budget = &Budget::unlimited().at_most(self.time);
        self.completed(self.best(readings, budget), budget)
    }

    /// The reading of `answer` that [`grade`](Self::grade) marks, unless it is unreadable.
    pub fn reading_of(&self, answer: &ReadRequest, budget: &Budget) -> Option<Interpretation> {
        let mut readings = interpretations(&self.key, answer).ok()?;
        if readings.len() == 1 { readings.pop() } else { Some(self.best(readings, budget).answer) }
    }

    /// The first of `readings`, unless a later one stands better. That counts only for what was
    /// established of it, and not for being cut short.
    fn best(&self, readings: Vec<Interpretation>, budget: &Budget) -> JudgedReading {
        let mut judged = readings.into_iter().map(|reading| self.judged(reading, budget));
        let mut best = judged.next().expect("a readable answer has a reading");
        while best.standing() != Standing::Correct
            && let Some(other) = judged.next()
        {
            if other.standing() < best.standing() && other.is_language_trusted() {
                best = other;
            }
        }
        best
    }

    fn steps(&self, usual: u64) -> u64 {
        usual.saturating_mul(self.effort)
    }

    fn judged(&self, answer: Interpretation, budget: &Budget) -> JudgedReading {
        let steps = self.steps(DECIDING_STEPS);
        let language = compare_briefly([&self.key, &answer.loaded], steps, budget);
        let judged = |&form: &&'static Form| {
            let judgement =
                form.judge(&answer.loaded.grammar, &answer.loaded.lexicon, steps, budget);
            let line = match judgement {
                Judgement::Fails { rule, .. } => Some(answer.line_of(rule)),
                _ => None,
            };
            FormGrade { form, judgement, line }
        };
        let forms = self.forms.iter().map(judged).collect();
        JudgedReading { answer, language, forms }
    }

    fn completed(&self, trial: JudgedReading, budget: &Budget) -> Grade {
        let mistake = match trial.verdict() {
            Verdict::Different(found) => Some(self.mistake(&trial, found, budget)),
            _ => None,
        };
        let (reason, checked_up_to) = match (&trial.language, trial.verdict()) {
            (Err(cause), _) => (Some(cause.clone()), None),
            (Ok(found), Verdict::Undecided) => {
                (Some(found.description.clone()), found.comparison.looked.checked_up_to)
            }
            _ => (None, None),
        };
        let mut notices = trial.answer.notices(&self.key);
        let caveats = trial.language.iter().flat_map(|found| &found.caveats);
        notices.extend(caveats.cloned().map(Notice::about_all));
        if budget.check().is_err() {
            let message = "its time ran out, so another run may find more";
            notices.push(Notice::about_all(message.to_owned()));
        }
        let score = score::of(&trial, mistake.as_ref(), &self.key.grammar);
        let (standing, forms) = (trial.standing(), trial.forms);
        Grade { standing, score, reason, checked_up_to, mistake, forms, notices }
    }

    fn mistake(&self, trial: &JudgedReading, found: &Counterexample, budget: &Budget) -> Mistake {
        let (key, answer) = (&self.key.grammar, &trial.answer.loaded);
        let [missing, extra] = both_directions([key, &answer.grammar], found, budget);
        // A repair that undid the student's work on a form would be none.
        let keeps_forms = |repaired: &Grammar| {
            trial.forms.iter().filter(|it| it.judgement.holds() == Some(true)).all(|it| {
                let judgement = it.form.judge(repaired, &answer.lexicon, GLANCE_STEPS, budget);
                !matches!(judgement, Judgement::Fails { .. })
            })
        };
        let repair = repair(key, &answer.grammar, &keeps_forms, self.steps(REPAIR_STEPS), budget);
        Mistake { missing, extra, repair }
    }
}
