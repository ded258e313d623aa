//! What the rules can begin with, as they are written, and the cycles of left recursion in that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::Tolerance;
use super::patch::Patch;
use super::sketch::{Sketch, Snippet};
use crate::analysis::Components;
use crate::source::{Names, Role};

/// The rules of a grammar as sketches, and what each begins with.
pub struct Corners<'s> {
    pub rules: FxHashMap<String, Vec<Sketch>>,
    order: Names<'s>,
    pub nullable: FxHashSet<String>,
    /// Whether an alternative may begin with its own rule.
    pub allows_direct: bool,
    /// The rules that have been given a new one, and so must stay.
    pub with_tails: Vec<&'s str>,
}

impl<'s> Corners<'s> {
    pub fn of(patch: &Patch<'s>) -> Self {
        let (mut rules, mut order) = (FxHashMap::<_, Vec<_>>::default(), Names::default());
        let mut definitions: Vec<_> =
            patch.source.definitions.iter().filter(|it| it.role == Role::Rule).collect();
        definitions.sort_by_key(|it| it.place(it.span));
        for definition in definitions {
            let sketches = rules.entry(definition.name.clone()).or_default();
            sketches.extend(patch.sketches(definition));
            order.insert(&definition.name);
        }
        let nullable = patch.nullable().iter().map(|&name| name.to_owned()).collect();
        Self {
            rules,
            order,
            nullable,
            with_tails: Vec::new(),
            allows_direct: patch.notation.left_recursion == Tolerance::Direct,
        }
    }

    /// Adds the names that `snippets` can begin with.
    fn add_firsts<'d>(&self, snippets: &'d [Snippet], firsts: &mut Vec<&'d str>) {
        for snippet in snippets {
            firsts.extend(snippet.name());
            snippet.inner().iter().for_each(|inner| self.add_firsts(&inner.snippets, firsts));
            if !snippet.is_nullable(&|name| self.nullable.contains(name)) {
                break;
            }
        }
    }

    /// Whether `sketch` can begin with `goal`, looking into the rules that `enters` accepts.
    pub fn leads_to(&self, sketch: &Sketch, goal: &str, enters: impl Fn(&str) -> bool) -> bool {
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        self.add_firsts(&sketch.snippets, &mut pending);
        while let Some(name) = pending.pop() {
            if name == goal {
                return true;
            } else if enters(name) && seen.insert(name) {
                for sketch in self.rules.get(name).into_iter().flatten() {
                    self.add_firsts(&sketch.snippets, &mut pending);
                }
            }
        }
        false
    }

    /// The sets of rules that begin with each other, each after those that it can begin with.
    pub fn cycles(&self) -> Vec<Vec<&'s str>> {
        let mut begins_with = Vec::new();
        for (user, &name) in self.order.iter().enumerate() {
            let mut firsts = Vec::new();
            let counts = |it: &&Sketch| !(self.allows_direct && it.begins_with(name));
            for sketch in self.rules[name].iter().filter(counts) {
                self.add_firsts(&sketch.snippets, &mut firsts);
            }
            for at in firsts.into_iter().filter_map(|it| self.order.get_index_of(it)) {
                begins_with.push((user, at));
            }
        }
        let cycles = Components::unmetered(self.order.len(), &begins_with).cycles();
        cycles.iter().map(|it| it.iter().map(|&at| self.order[at]).collect()).collect()
    }
}
