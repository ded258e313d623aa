//! Prints a formula, by a small table of what each notation has.

use super::formula::Formula;
use super::layout::Signs;
use crate::formats::nesting::mapped;
use crate::formats::operators::Operators;
use crate::grammar::CharSet;

/// How a notation writes right sides. A name is printed as it stands, so it may hold any text
/// that is one item in the notation.
#[derive(Clone, Copy, Debug)]
pub struct Printer {
    pub signs: Signs,
    pub operators: &'static Operators,
    /// Spells a count that has no operator, given one item and the least and most times.
    pub count: fn(&str, u64, Option<u64>) -> (String, Binding),
    /// The items that spell a word. They are written with nothing between them.
    pub word: fn(&str) -> Vec<String>,
    pub class: fn(&CharSet) -> String,
}

/// How tightly a printed piece holds together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Choice,
    Sequence,
    Repeat,
    Item,
}

impl Printer {
    pub fn rule(&self, name: &str, body: &Formula) -> String {
        let print = |alternative| self.print(alternative, Binding::Sequence);
        self.signs.rule(name, &Vec::from_iter(body.alternatives().iter().map(print)))
    }

    /// `formula` on one line, in brackets if it binds less than its place `needs`.
    pub fn print(&self, formula: &Formula, needs: Binding) -> String {
        match self.bare(formula) {
            (text, binding) if binding < needs => format!("({text})"),
            (text, _) => text,
        }
    }

    fn bare(&self, formula: &Formula) -> (String, Binding) {
        match formula {
            Formula::Name(name) => (name.clone(), Binding::Item),
            Formula::Chars(set) => ((self.class)(set), Binding::Item),
            Formula::Word(word) => {
                let items = (self.word)(word);
                (items.concat(), if items.len() == 1 { Binding::Item } else { Binding::Sequence })
            }
            Formula::Sequence(items) if items.is_empty() => {
                (self.signs.empty.to_owned(), Binding::Sequence)
            }
            Formula::Sequence(items) => (self.joined(items, " "), Binding::Sequence),
            Formula::Choice(items) if items.contains(&Formula::EMPTY) => {
                let others = items.iter().filter(|&item| *item != Formula::EMPTY);
                self.bare(&Formula::choice(others.cloned()).optional())
            }
            Formula::Choice(items) => (self.joined(items, self.signs.or), Binding::Choice),
            Formula::Repeat { item, min, max } => self.repeat(item, *min, *max),
        }
    }

    fn joined(&self, items: &[Formula], between: &str) -> String {
        mapped(items, |item| self.print(item, Binding::Sequence)).join(between)
    }

    fn repeat(&self, item: &Formula, min: u64, max: Option<u64>) -> (String, Binding) {
        match self.operators.repeat(min, max) {
            Some(template) if template.contains('_') => {
                (template.replace('_', &self.print(item, Binding::Choice)), Binding::Item)
            }
            Some(template) => {
                (template.replace('#', &self.print(item, Binding::Item)), Binding::Repeat)
            }
            None => (self.count)(&self.print(item, Binding::Item), min, max),
        }
    }
}

/// A count, for a notation that has none. The optional copies are nested, which adds no ambiguity:
/// `x (x x?)?`.
pub fn written_out(once: &str, min: u64, max: Option<u64>) -> (String, Binding) {
    let needed = format!("{once} ").repeat(min as usize);
    let text = match max.map(|max| max.saturating_sub(min) as usize) {
        None => format!("{}+", needed.trim_end()),
        Some(0) => needed.trim_end().to_owned(),
        Some(more) => {
            let (open, close) = (format!("({once} ").repeat(more - 1), ")?".repeat(more - 1));
            format!("{needed}{open}{once}?{close}")
        }
    };
    (text, Binding::Sequence)
}
