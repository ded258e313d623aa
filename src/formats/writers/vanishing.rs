//! What can match no text, and taking that out of loops and tokens, where tools refuse it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::Formula;
use super::names::Namer;
use super::rulebook::{Entry, Rulebook};
use crate::source::Role;

/// The names that can match no text.
pub struct Vanishing(FxHashSet<String>);

impl Vanishing {
    pub fn of(book: &Rulebook) -> Self {
        let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (user, entry) in &book.entries {
            entry.body.visit_names(|name| users.entry(name).or_default().push(user));
        }
        let mut found = Self(FxHashSet::default());
        let mut pending: Vec<_> = book.entries.keys().map(String::as_str).collect();
        while let Some(name) = pending.pop() {
            if !found.contains(name) && found.holds(&book.entries[name].body) {
                found.0.insert(name.to_owned());
                let mut users = users.remove(name).unwrap_or_default();
                users.dedup();
                pending.append(&mut users);
            }
        }
        found
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub fn holds(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Name(name) => self.contains(name),
            Formula::Word(_) | Formula::Chars(_) => false,
            Formula::Sequence(items) => items.iter().all(|item| self.holds(item)),
            Formula::Choice(items) => items.iter().any(|item| self.holds(item)),
            Formula::Repeat { item, min, .. } => *min == 0 || self.holds(item),
        }
    }

    /// Calls `visitor` on each name that `formula` can begin with.
    pub fn visit_leading(&self, formula: &Formula, visitor: &mut impl FnMut(&str)) {
        if let Formula::Name(name) = formula {
            visitor(name);
        }
        for part in formula.parts() {
            self.visit_leading(part, visitor);
            if matches!(formula, Formula::Sequence(_)) && !self.holds(part) {
                break;
            }
        }
    }
}

/// Takes ε out of formulas. A name that can vanish gets a twin that cannot.
struct Thinning {
    vanishing: Vanishing,
    namer: Namer,
    twins: FxHashMap<String, String>,
    unmade: Vec<String>,
}

impl Thinning {
    fn non_empty(&mut self, formula: &Formula) -> Formula {
        match formula {
            _ if !self.vanishing.holds(formula) => formula.clone(),
            Formula::Name(name) => {
                Formula::name(self.twins.entry(name.clone()).or_insert_with(|| {
                    self.unmade.push(name.clone());
                    self.namer.fresh(&format!("{name}_nonempty"))
                }))
            }
            // One alternative for each item that can be the first with any text.
            Formula::Sequence(items) => Formula::choice((0..items.len()).map(|at| {
                let first = self.non_empty(&items[at]);
                Formula::sequence([first].into_iter().chain(items[at + 1..].iter().cloned()))
            })),
            Formula::Repeat { item, max: None, .. } => self.turn(item).repeated(1, None),
            Formula::Repeat { item, max, .. } => self.non_empty(item).repeated(1, *max),
            _ => Formula::choice(formula.parts().iter().map(|item| self.non_empty(item))),
        }
    }

    /// Something that cannot vanish, and whose star is that of `item`.
    fn turn(&mut self, item: &Formula) -> Formula {
        match item {
            _ if matches!(item, Formula::Name(_)) || !self.vanishing.holds(item) => {
                self.non_empty(item)
            }
            _ => Formula::choice(item.parts().iter().map(|part| self.turn(part))),
        }
    }
}

impl Rulebook {
    /// Lets no turn of a loop match nothing, and no token.
    pub fn fill_loops_and_tokens(&mut self) {
        let mut thinning = Thinning {
            vanishing: Vanishing::of(self),
            namer: self.namer(),
            twins: FxHashMap::default(),
            unmade: Vec::new(),
        };
        self.edit(|formula, _| match &formula {
            Formula::Repeat { item, max: None, .. } if thinning.vanishing.holds(item) => {
                thinning.turn(item).star()
            }
            _ => formula,
        });
        let tokens = self.names_of(Role::Token).filter(|name| thinning.vanishing.contains(name));
        let tokens: FxHashSet<_> = tokens.map(String::from).collect();
        for name in &tokens {
            let body = thinning.non_empty(&self.entries[name].body);
            self.entries[name].body = body;
        }
        while let Some(name) = thinning.unmade.pop() {
            let Entry { role, body } = &self.entries[&name];
            let role = if role.is_lexical() { Role::Fragment } else { *role };
            let body = match tokens.contains(&name) {
                true => body.clone(),
                false => thinning.non_empty(body),
            };
            self.define(&thinning.twins[&name], role, body);
        }
        // The parser never saw an empty token, but another token may be made with one.
        self.edit(|formula, role| match &formula {
            Formula::Name(name) if role.is_lexical() && tokens.contains(name) => formula.optional(),
            _ => formula,
        });
    }
}
