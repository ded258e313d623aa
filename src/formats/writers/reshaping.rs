//! Rewrites that keep each entry's language, for tools that refuse some shapes of rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::Formula;
use super::names::Namer;
use super::rulebook::{Entry, Rulebook};
use crate::analysis::Components;
use crate::source::Role;

/// Optional copies that are nested in one rule, and the size of all the copies of a group.
const MAX_NESTED_COPIES: u64 = 20;
const MAX_COPIED_SIZE: u64 = 40;

/// The names that can match no text.
struct Vanishing(FxHashSet<String>);

impl Vanishing {
    fn of(book: &Rulebook) -> Self {
        let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (user, entry) in &book.entries {
            entry.body.visit_names(|name| users.entry(name).or_default().push(user));
        }
        let mut found = Self(FxHashSet::default());
        let mut pending: Vec<_> = book.entries.keys().map(String::as_str).collect();
        while let Some(name) = pending.pop() {
            if !found.0.contains(name) && found.holds(&book.entries[name].body) {
                found.0.insert(name.to_owned());
                let mut users = users.remove(name).unwrap_or_default();
                users.dedup();
                pending.append(&mut users);
            }
        }
        found
    }

    fn holds(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Name(name) => self.0.contains(name),
            Formula::Word(_) | Formula::Chars(_) => false,
            Formula::Sequence(items) => items.iter().all(|item| self.holds(item)),
            Formula::Choice(items) => items.iter().any(|item| self.holds(item)),
            Formula::Repeat { item, min, .. } => *min == 0 || self.holds(item),
        }
    }

    /// Calls `visitor` on each name that `formula` can begin with.
    fn visit_leading(&self, formula: &Formula, visitor: &mut impl FnMut(&str)) {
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

/// The `α` of an alternative `A α` of `A`.
fn tail<'f>(name: &str, alternative: &'f Formula) -> Option<&'f [Formula]> {
    let (first, rest) = alternative.items().split_first()?;
    matches!(first, Formula::Name(first) if first == name).then_some(rest)
}

impl Rulebook {
    /// Writes `A -> A α | β` as `β α*`. With `keeps_sound`, ANTLR's own kind is left: a rule in
    /// which neither `α` nor `β` can vanish.
    pub fn loop_left_recursion(&mut self, keeps_sound: bool) {
        let vanishing = Vanishing::of(self);
        for (name, Entry { role, body }) in &mut self.entries {
            let alternatives = body.alternatives().iter();
            let tails: Vec<_> = alternatives.clone().filter_map(|it| tail(name, it)).collect();
            let is_sound = *role == Role::Rule
                && tails.len() < alternatives.len()
                && !vanishing.0.contains(name)
                && tails.iter().all(|tail| !tail.iter().all(|it| vanishing.holds(it)));
            if tails.is_empty() || (keeps_sound && is_sound) {
                continue;
            }
            let bases = alternatives.filter(|it| tail(name, it).is_none()).cloned();
            let tails = tails.into_iter().map(|tail| Formula::sequence(tail.to_vec()));
            *body = Formula::sequence([Formula::choice(bases), Formula::choice(tails).star()]);
        }
    }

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
        let is_thinned = |name: &String, entry: &Entry, thinning: &Thinning| {
            entry.role == Role::Token && thinning.vanishing.0.contains(name)
        };
        let tokens: FxHashSet<_> = self
            .entries
            .iter()
            .filter(|it| is_thinned(it.0, it.1, &thinning))
            .map(|it| it.0.clone())
            .collect();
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

    /// Each set of names that begin with each other. With `allows_direct`, an alternative of a
    /// rule may begin with that rule.
    pub fn left_recursion(&self, allows_direct: bool) -> Vec<Vec<&str>> {
        let vanishing = Vanishing::of(self);
        let mut begins_with = Vec::new();
        for (user, (name, entry)) in self.entries.iter().enumerate() {
            let is_allowed = |it: &&Formula| allows_direct && tail(name, it).is_some();
            for alternative in entry.body.alternatives().iter().filter(|it| !is_allowed(it)) {
                vanishing.visit_leading(alternative, &mut |first| {
                    let first = self.entries.get_index_of(first).expect("every name has an entry");
                    begins_with.push((user, first));
                });
            }
        }
        let mut cycles = Components::unmetered(self.entries.len(), &begins_with).cycles();
        cycles.sort_unstable_by_key(|cycle| cycle[0]);
        let names: Vec<_> = self.entries.keys().map(String::as_str).collect();
        cycles.iter().map(|cycle| cycle.iter().map(|&at| names[at]).collect()).collect()
    }

    /// Lets `editor` move parts of each entry into helpers, which it makes with its second argument.
    pub fn split_off(
        &mut self,
        editor: impl Fn(Formula, Role, &mut dyn FnMut(Formula) -> Formula) -> Formula,
    ) {
        let mut namer = self.namer();
        for (name, Entry { role, body }) in std::mem::take(&mut self.entries) {
            let mut helpers = Vec::new();
            let mut helper = |part| {
                let own = namer.fresh(&format!("{name}_part"));
                helpers.push((own.clone(), part));
                Formula::Name(own)
            };
            let body = body.edited(&mut |formula| editor(formula, role, &mut helper));
            self.define(&name, role, body);
            let role = if role.is_lexical() { Role::Fragment } else { role };
            helpers.into_iter().for_each(|(name, part)| self.define(&name, role, part));
        }
    }

    /// Keeps what counts come to small and shallow, for a notation that must write them out.
    pub fn split_counts(&mut self) {
        self.split_off(|formula, _, helper| {
            let Formula::Repeat { item, min, max } = formula else { return formula };
            let copies = max.unwrap_or(min);
            let is_large =
                !item.parts().is_empty() && copies * item.size() as u64 > MAX_COPIED_SIZE;
            let item = if copies > 1 && is_large { helper(*item) } else { *item };
            let more = copies - min;
            if more <= MAX_NESTED_COPIES {
                return item.repeated(min, max);
            }
            let times = |min, max| item.clone().repeated(min, Some(max));
            let mut rest = times(0, more % MAX_NESTED_COPIES);
            for _ in 0..more / MAX_NESTED_COPIES {
                let full = Formula::sequence([times(MAX_NESTED_COPIES, MAX_NESTED_COPIES), rest]);
                rest = helper(Formula::choice([full, times(0, MAX_NESTED_COPIES - 1)]));
            }
            Formula::sequence([times(min, min), rest])
        });
    }

    /// Whether some token or fragment is part of itself.
    pub fn has_nesting_tokens(&self) -> bool {
        let mut uses = Vec::new();
        for (user, entry) in self.entries.values().enumerate().filter(|it| it.1.role.is_lexical()) {
            entry.body.visit_names(|name| {
                uses.extend(self.entries.get_index_of(name).map(|used| (user, used)));
            });
        }
        !Components::unmetered(self.entries.len(), &uses).cycles().is_empty()
    }
}
