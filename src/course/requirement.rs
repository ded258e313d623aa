//! What an answer must be, beside having the right language, and who asks for it.

use super::forms::{Form, Judgement, form_named};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, Symbol};
use crate::limits::Budget;
use crate::passes::properties::{self, Offenders, Property, offending_rules};
use crate::passes::{CheckLine, Pass, Status};
use crate::sentence::Lexicon;

#[derive(Clone, Copy, Debug)]
pub enum Requirement {
    Form(&'static Form),
    Goal(StepGoal),
}

/// What one step brings about, where no form says just that.
#[derive(Clone, Copy, Debug)]
pub struct StepGoal {
    property: Property,
    method: Option<&'static str>,
}

impl PartialEq for Requirement {
    fn eq(&self, other: &Self) -> bool {
        self.label() == other.label()
    }
}

const ALL_GENERATING: StepGoal = StepGoal {
    property: properties::NO_USELESS,
    method: Some("Drop each rule that has a symbol which is not generating, on either side."),
};
const ALL_REACHABLE: StepGoal = StepGoal {
    property: properties::NO_INACCESSIBLE,
    method: Some("Drop the rules of each nonterminal that is not reachable."),
};
const SHORT_RULES: StepGoal = StepGoal {
    property: Property {
        label: "short right sides",
        meaning: "No right side has more than two symbols.",
        denial: "A right side has more than two symbols",
        offenders: |grammar| offending_rules(grammar, |rule| rule.rhs.len() > 2),
    },
    method: Some("Split A -> X Y Z into A -> X N and N -> Y Z, with a new name N."),
};
const TERMINALS_ALONE: StepGoal = StepGoal {
    property: Property {
        label: "terminals alone",
        meaning: "Each terminal is a whole right side.",
        denial: "A terminal is not alone on its right side",
        offenders: |grammar| {
            offending_rules(grammar, |it| it.rhs.len() > 1 && has_terminal(it.rhs))
        },
    },
    method: Some("Add a rule such as T -> a, and write T for a in each longer right side."),
};
const TERMINALS_FIRST: StepGoal = StepGoal {
    property: Property {
        label: "terminals only first",
        meaning: "No right side has a terminal after its first symbol.",
        denial: "A terminal is not first on its right side",
        offenders: |grammar| {
            offending_rules(grammar, |rule| has_terminal(rule.rhs.get(1..).unwrap_or_default()))
        },
    },
    method: Some("Add a rule such as T -> a, and write T for a wherever it is not first."),
};

fn has_terminal(symbols: &[Symbol]) -> bool {
    symbols.iter().any(|symbol| symbol.is_terminal())
}

impl Requirement {
    /// What `pass` is there to bring about.
    pub fn of_pass(pass: &Pass) -> Vec<Self> {
        let forms = |names: &[&str]| {
            names.iter().filter_map(|name| form_named(name)).map(Self::Form).collect()
        };
        match pass.name {
            "empty" | "empty-strict" => forms(&["no-empty", "fresh-start"]),
            "empty-textbook" => forms(&["no-empty"]),
            "unit" => forms(&["no-unit"]),
            "cnf" | "cnf-hopcroft" => forms(&["cnf"]),
            "cnf-sipser" => forms(&["cnf", "fresh-start"]),
            "gnf" => forms(&["gnf"]),
            "left-recursion" | "left-corner" => forms(&["no-left-recursion"]),
            "left-factor" => forms(&["left-factored"]),
            "useless" => vec![Self::Goal(ALL_GENERATING)],
            "inaccessible" => vec![Self::Goal(ALL_REACHABLE)],
            "binarize" => vec![Self::Goal(SHORT_RULES)],
            "all-terminals" => vec![Self::Goal(TERMINALS_ALONE)],
            "terminals" => vec![Self::Goal(TERMINALS_FIRST)],
            _ => Vec::from_iter(
                pass.property.map(|property| Self::Goal(StepGoal { property, method: None })),
            ),
        }
    }

    /// What `passes` bring about. Given their `result`, it leaves out what a later one undid.
    pub fn of_passes(passes: &[&Pass], result: Option<&Grammar>) -> Vec<Self> {
        let mut all = distinct(passes.iter().flat_map(|pass| Self::of_pass(pass)));
        all.retain(|it| result.is_none_or(|result| it.holds_of(result, &Budget::unlimited())));
        all
    }

    /// At most 20 characters, for the sidebar.
    fn label(self) -> &'static str {
        match self {
            Self::Form(form) => form.label,
            Self::Goal(goal) => goal.property.label,
        }
    }

    /// How one goes about it, for any grammar.
    pub fn method(self) -> Option<&'static str> {
        match self {
            Self::Form(form) => form.method,
            Self::Goal(goal) => goal.method,
        }
    }

    pub fn form(self) -> Option<&'static Form> {
        match self {
            Self::Form(form) => Some(form),
            Self::Goal(_) => None,
        }
    }

    /// Of rules that have no text. Only a form about parsing heeds `budget`.
    pub fn holds_of(self, grammar: &Grammar, budget: &Budget) -> bool {
        match self {
            Self::Form(form) => {
                form.judge(grammar, &Lexicon::Spelled, u64::MAX, budget) == Judgement::Holds
            }
            Self::Goal(goal) => (goal.property.offenders)(grammar).is_none(),
        }
    }

    /// The verdict on the user's own text, which names the first rule at fault and its line.
    pub fn check(self, text: &LoadedGrammar, budget: &Budget) -> CheckLine {
        let grammar = &text.grammar;
        let line_of = |rule| text.source().line_in_words(text.place_of(rule));
        let (status, detail) = match self {
            Self::Form(form) => match form.judge(grammar, &text.lexicon, u64::MAX, budget) {
                Judgement::Holds => (Status::Holds, format!("Your text is {}.", form.title)),
                Judgement::Undecided { why } => (Status::Open, why),
                Judgement::Fails { rule, why } => {
                    (Status::Fails, format!("On {}: {why}", line_of(rule)))
                }
            },
            Self::Goal(StepGoal { property, .. }) => match (property.offenders)(grammar) {
                None => (Status::Holds, property.meaning.to_owned()),
                Some(offenders) => {
                    let first = match &offenders {
                        Offenders::Rules { first, .. } => Some(*first),
                        Offenders::Symbols(ids) => grammar.rules_of(ids[0]).next().map(|it| it.id),
                    };
                    let line = first.map(|rule| format!(" ({})", line_of(rule)));
                    let (found, line) = (offenders.show(grammar), line.unwrap_or_default());
                    (Status::Fails, format!("{}: {found}{line}.", property.denial))
                }
            },
        };
        CheckLine::new(status, self.label(), detail)
    }
}

pub fn distinct(requirements: impl IntoIterator<Item = Requirement>) -> Vec<Requirement> {
    let mut kept = Vec::new();
    for requirement in requirements {
        if !kept.contains(&requirement) {
            kept.push(requirement);
        }
    }
    kept
}
