//! An exercise: a grammar with `%task` and `%form` lines. Some are built in.

use std::sync::Arc;
use std::time::Duration;

use super::assignment::{Assignment, KeyRole, read_plain};
use super::requirement::{Requirement, distinct};
use super::{drill, forms};
use crate::formats::{LoadedGrammar, plain};
use crate::limits::Budget;
use crate::passes::Status;
use crate::source::{DeclarationKind, Source};

/// For finding out whether the key has the forms that it asks for.
const JUDGING_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub struct Exercise {
    pub name: String,
    /// Of a drill that was made from this exercise. 0 is the exercise itself.
    pub seed: u64,
    /// In paragraphs.
    pub task: Vec<String>,
    pub assignment: Arc<Assignment>,
}

#[derive(Debug)]
pub struct BuiltIn {
    pub name: &'static str,
    pub about: &'static str,
    text: &'static str,
}

macro_rules! built_in {
    ($name:literal, $about:literal) => {
        BuiltIn {
            name: $name,
            about: $about,
            text: include_str!(concat!("../../grammars/exercises/", $name, ".cfg")),
        }
    };
}

/// In the order of a course.
pub const BUILT_IN: &[BuiltIn] = &[
    built_in!("anbn", "write a grammar: aⁿbⁿ"),
    built_in!("twice", "write a grammar: twice as many b"),
    built_in!("more-b", "write a grammar: more b than a"),
    built_in!("palindromes", "write a grammar: the same backwards"),
    built_in!("balanced", "write a grammar: brackets"),
    built_in!("sum", "write a grammar: c counts a and b"),
    built_in!("either", "write a grammar: one count or the other"),
    built_in!("as-many", "write a grammar: a and b in any order"),
    built_in!("even-a", "write a right-linear grammar"),
    built_in!("no-empty", "drill: remove empty rules"),
    built_in!("no-unit", "drill: remove unit rules"),
    built_in!("no-useless", "drill: remove useless symbols"),
    built_in!("simplify", "drill: all four steps"),
    built_in!("chomsky", "drill: Chomsky normal form"),
    built_in!("greibach", "transform: Greibach normal form"),
    built_in!("left-recursion", "transform: remove left recursion"),
    built_in!("left-factor", "transform: factor out beginnings"),
    built_in!("unambiguous", "transform: one tree for each sentence"),
    built_in!("ll1", "transform: make it LL(1)"),
];

/// The `%task` lines, run together. An empty one ends a paragraph.
pub fn task_in(source: &Source) -> Vec<String> {
    let lines = source.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Task(line) => Some(line.as_str()),
        _ => None,
    });
    let lines: Vec<_> = lines.collect();
    let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    paragraphs.map(|lines| lines.join(" ")).collect()
}

impl Exercise {
    /// A key that lacks a form that it asks for is no answer, so it is the grammar to transform.
    pub fn of(name: &str, key: LoadedGrammar) -> Result<Self, String> {
        let requirements = distinct(forms::asked_by(&key)?.into_iter().map(Requirement::Form));
        let budget = Budget::unlimited().at_most(JUDGING_TIME);
        let is_given =
            requirements.iter().any(|it| it.check(&key, &budget).status == Status::Fails);
        let mut task = task_in(key.source());
        if task.is_empty() {
            task.push(match is_given {
                true => "Give the grammar the forms below. Keep the language.".to_owned(),
                false => "Write a grammar for the language of the key.".to_owned(),
            });
        }
        let key_role = if is_given { KeyRole::Given } else { KeyRole::Solution };
        let assignment = Arc::new(Assignment { key, requirements, key_role });
        Ok(Self { name: name.to_owned(), seed: 0, task, assignment })
    }

    /// `NAME`, or for a drill `NAME@SEED`. Absent if there is no such built-in exercise.
    pub fn built_in(name: &str) -> Option<Result<Self, String>> {
        let (name, seed) = match name.split_once('@') {
            Some((name, seed)) => (name, seed.parse().ok()?),
            None => (name, 0),
        };
        let text = BUILT_IN.iter().find(|it| it.name == name)?.text;
        let exercise = read_plain(name, text.to_owned()).and_then(|key| Self::of(name, key));
        Some(if seed == 0 { exercise } else { exercise.and_then(|it| it.drill(seed)) })
    }

    /// As [`built_in`](Self::built_in) takes it.
    pub fn full_name(&self) -> String {
        if self.seed == 0 { self.name.clone() } else { format!("{}@{}", self.name, self.seed) }
    }

    /// The key's rules alone, as its comments may tell the answer. Empty for a language task.
    pub fn starting_text(&self) -> String {
        let key = &self.assignment.key;
        match self.assignment.key_role {
            KeyRole::Given => plain::write(&key.grammar, key.lexer_file(None).as_deref()),
            KeyRole::Solution | KeyRole::Model => String::new(),
        }
    }

    pub fn is_drill(&self) -> bool {
        self.assignment.key_role == KeyRole::Given && drill::suits(&self.assignment.requirements)
    }

    /// The same task on another grammar, which depends on `seed` alone.
    pub fn drill(&self, seed: u64) -> Result<Self, String> {
        let requirements = &self.assignment.requirements;
        let text = self.is_drill().then(|| drill::grammar(requirements, seed)).flatten();
        let text =
            text.ok_or(format!("{} is no drill, so there is no other like it.", self.name))?;
        let key = read_plain(&self.name, text)?;
        let assignment = Arc::new(Assignment { key, ..(*self.assignment).clone() });
        Ok(Self { seed, assignment, ..self.clone() })
    }

    /// The built-in exercise after this one.
    pub fn successor(&self) -> Option<&'static BuiltIn> {
        let is_built_in = self.assignment.key.reading.file().path.is_none();
        BUILT_IN.iter().skip_while(|it| !is_built_in || it.name != self.name).nth(1)
    }
}
