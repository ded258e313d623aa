//! Rewrites that keep each entry's language, for tools that refuse some shapes of rule.

use super::formula::Formula;
use super::rulebook::{Entry, Rulebook};
use super::vanishing::Vanishing;
use crate::analysis::Components;
use crate::source::Role;

/// Optional copies that are nested in one rule, and the size of all the copies of a group.
const MAX_NESTED_COPIES: u64 = 20;
const MAX_COPIED_SIZE: u64 = 40;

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
                && !vanishing.contains(name)
                && tails.iter().all(|tail| !tail.iter().all(|it| vanishing.holds(it)));
            if tails.is_empty() || (keeps_sound && is_sound) {
                continue;
            }
            let bases = alternatives.filter(|it| tail(name, it).is_none()).cloned();
            let tails = tails.into_iter().map(|tail| Formula::sequence(tail.to_vec()));
            *body = Formula::sequence([Formula::choice(bases), Formula::choice(tails).star()]);
        }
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
