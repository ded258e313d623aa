//! What a comparison found, and how to say it.

use std::fmt;

use crate::text::{counted, grouped, listed};

/// One of the two grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    First,
    Second,
}

impl Operand {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub fn name(self) -> &'static str {
        ["first", "second"][self]
    }

    pub fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

impl<T> std::ops::Index<Operand> for [T; 2] {
    type Output = T;

    fn index(&self, operand: Operand) -> &T {
        &self[operand as usize]
    }
}

impl<T> std::ops::IndexMut<Operand> for [T; 2] {
    fn index_mut(&mut self, operand: Operand) -> &mut T {
        &mut self[operand as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Equal(Proof),
    Different(Counterexample),
    Undecided,
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Equal(_) => "equal",
            Self::Different(_) => "different",
            Self::Undecided => "undecided",
        }
    }
}

/// A sentence of one grammar only. The tester has confirmed that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub sentence: Vec<String>,
    pub produced_by: Operand,
    /// The grammars are known to agree on every shorter sentence.
    pub is_shortest: bool,
}

impl Counterexample {
    /// The end of a clause about it.
    pub fn brevity(&self) -> &'static str {
        if self.is_shortest { ", and no shorter one tells them apart" } else { "" }
    }
}

/// A way to show that two languages, or two parts of them, are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    BothEmpty,
    SameRules,
    Renaming,
    Derivation,
    Enumeration,
    Automata,
    Counting,
    Induction,
    Balance,
    SameTables,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BothEmpty => "neither grammar has any sentence",
            Self::SameRules => "the rules that sentences use are the same",
            Self::Renaming => "the rules that sentences use are the same but for their names",
            Self::SameTables => "Bison's tables are the same up to renaming",
            Self::Derivation => "each grammar derives the other's rules",
            Self::Enumeration => "the languages are finite, and every sentence was compared",
            Self::Automata => "finite automata made from the rules accept the same",
            Self::Counting => "the terminals come in one order, and in the same numbers",
            Self::Induction => "each includes the other, by induction on the length of a sentence",
            Self::Balance => "each includes the other, by induction on how the terminals balance",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// The deepest method that was needed.
    pub method: Method,
    /// The proof is about what the simplifying passes make of the grammars.
    pub after_simplifying: bool,
    /// If the proof kept to the nonterminals whose rules differ, their names in the first grammar.
    pub changed: Vec<String>,
}

impl From<Method> for Proof {
    fn from(method: Method) -> Self {
        Self { method, after_simplifying: false, changed: Vec::new() }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.after_simplifying {
            f.write_str("after simplifying, ")?;
        }
        if !self.changed.is_empty() {
            write!(f, "only the rules of {} differ, and there ", listed(&self.changed, 3))?;
        }
        self.method.fmt(f)
    }
}

/// How far a search has looked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The length up to which every sentence has been looked at.
    pub checked_up_to: Option<usize>,
    /// Further sentences, aimed or random, that have been tested.
    pub sampled: usize,
}

/// "every sentence up to length 9, and 1,200 sampled ones".
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sampled = |noun| counted(self.sampled, noun);
        match (self.checked_up_to.map(grouped), self.sampled) {
            (None, 0) => f.write_str("no sentence yet"),
            (None, _) => f.write_str(&sampled("sampled sentence")),
            (Some(length), 0) => write!(f, "every sentence up to length {length}"),
            (Some(length), _) => {
                write!(f, "every sentence up to length {length} and {}", sampled("sampled one"))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Comparison {
    pub verdict: Verdict,
    /// The sentences on which the grammars were seen to agree.
    pub looked: Progress,
    /// One grammar reads characters, so the other's words were spelled out, with nothing between.
    pub spelled_out: bool,
}

impl Comparison {
    /// How the verdict was proved, or how far the search looked, as a clause in lower case.
    pub fn describe(&self) -> String {
        let looked = self.looked;
        let finding = match &self.verdict {
            Verdict::Equal(proof) => proof.to_string(),
            Verdict::Different(found) => {
                let operand = found.produced_by.name();
                format!("only the {operand} grammar produces this sentence{}", found.brevity())
            }
            Verdict::Undecided if looked == Progress::default() => {
                "stopped before any sentence was compared".to_owned()
            }
            Verdict::Undecided => format!("no proof was found, but they agree on {looked}"),
        };
        match self.spelled_out {
            true => finding + " (words were compared as their characters, with no spaces between)",
            false => finding,
        }
    }
}
