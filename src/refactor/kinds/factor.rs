//! Writes once what several alternatives of a rule begin with.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::limits::MAX_NESTING;
use crate::refactor::Refusal;
use crate::refactor::actions::Owner;
use crate::refactor::editing::{Replacements, is_kept, replaced};
use crate::refactor::notation::Tolerance;
use crate::refactor::patch::Patch;
use crate::refactor::printing::Brackets;
use crate::refactor::sketch::{Sketch, Snippet};
use crate::source::Definition;
use crate::text::listed;

pub fn left_factor(patch: &mut Patch<'_>, name: &str) -> Result<(), Refusal> {
    let name = patch.resolve(name)?;
    let rule = patch.rule(name)?;
    let (sketches, style) = (patch.alternatives(&rule), patch.style(rule[0]));
    let mut factoring = Factoring { brackets: style.brackets(), model: rule[0], tails: Vec::new() };
    let groups = groups(patch, name, &sketches);
    let replacements = factoring.replacements(patch, &sketches, groups, &patch.owner(name), 0)?;
    if replacements.iter().any(Option::is_some) {
        patch.check_stack([name])?;
    }
    // New rules follow the last definition that keeps an alternative.
    let homes: Vec<_> = rule.iter().flat_map(|&it| it.alternatives().map(move |_| it)).collect();
    let last = replacements.iter().rposition(is_kept).map_or(rule[0], |at| homes[at]);
    patch.rewrite(&rule, replacements)?;
    for (owner, sketches) in &factoring.tails {
        patch.add_rule(last, owner, sketches)?;
    }
    if !factoring.tails.is_empty() {
        let names = listed(factoring.tails.iter().map(|(owner, _)| &owner.name), 5);
        patch.remarks.push(format!("The trees change: they gain nodes for {names}."));
    }
    Ok(())
}

/// The places of the alternatives of `name` that begin alike, a group at a time.
pub fn groups(patch: &Patch<'_>, name: &str, sketches: &[Sketch]) -> Vec<Vec<usize>> {
    // In ANTLR, the alternatives of a left-recursive rule are operators in order of precedence.
    let has_levels = patch.notation.left_recursion == Tolerance::Direct
        && sketches.iter().any(|it| it.begins_with(name));
    alike(sketches, |sketch| !(has_levels && (sketch.begins_with(name) || sketch.ends_with(name))))
}

fn alike(sketches: &[Sketch], counts: impl Fn(&Sketch) -> bool) -> Vec<Vec<usize>> {
    let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
    for (at, sketch) in sketches.iter().enumerate().filter(|(_, it)| counts(it)) {
        if let Some(first) = sketch.snippets.first().filter(|it| it.is_symbol()) {
            groups.entry(&first.key).or_default().push(at);
        }
    }
    groups.into_values().filter(|group| group.len() > 1).collect()
}

struct Factoring<'s, 'b> {
    brackets: Option<Brackets<'b>>,
    model: &'s Definition,
    /// The new rules, where there are no brackets to hold what differs.
    tails: Vec<(Owner, Vec<Sketch>)>,
}

impl<'s> Factoring<'s, '_> {
    /// Each group becomes one alternative, in the place of its first.
    fn replacements(
        &mut self,
        patch: &mut Patch<'s>,
        sketches: &[Sketch],
        groups: Vec<Vec<usize>>,
        owner: &Owner,
        depth: u32,
    ) -> Result<Replacements, Refusal> {
        let mut replacements = vec![None; sketches.len()];
        // Past this depth a reader would refuse the brackets.
        for group in groups.into_iter().filter(|_| depth < MAX_NESTING / 2) {
            let members: Vec<_> = group.iter().map(|&at| &sketches[at]).collect();
            group.iter().for_each(|&at| replacements[at] = Some(Vec::new()));
            replacements[group[0]] = Some(vec![self.merged(patch, &members, owner, depth)?]);
        }
        Ok(replacements)
    }

    fn factored(
        &mut self,
        patch: &mut Patch<'s>,
        sketches: Vec<Sketch>,
        owner: &Owner,
        depth: u32,
    ) -> Result<Vec<Sketch>, Refusal> {
        let replacements =
            self.replacements(patch, &sketches, alike(&sketches, |_| true), owner, depth + 1)?;
        Ok(replaced(&sketches, &replacements))
    }

    fn merged(
        &mut self,
        patch: &mut Patch<'s>,
        members: &[&Sketch],
        owner: &Owner,
        depth: u32,
    ) -> Result<Sketch, Refusal> {
        members.iter().try_for_each(|member| patch.spend_on(member))?;
        let first = members[0];
        let (shared, mut rests) = common_beginning(members);
        let mut merged = Sketch { snippets: shared.clone(), precedence: None, ..first.clone() };
        if let Some(brackets) = self.brackets {
            let texts = |sketch: &Sketch| {
                Vec::from_iter(sketch.ending.iter().map(|it| it.text.replace(' ', "")))
            };
            if let Some(other) = rests.iter().find(|it| texts(it) != texts(first)) {
                let odd = other.ending.first().unwrap_or_else(|| &first.ending[0]);
                return Err(patch.ending_lost(odd));
            }
            rests.iter_mut().for_each(|rest| rest.ending.clear());
            let rests = self.factored(patch, rests, owner, depth)?;
            merged.snippets.extend(brackets.any_of(&rests, first.place));
            return Ok(merged);
        }
        rests.iter().try_for_each(|rest| patch.check_detaching(rest))?;
        // Where every alternative's value is that of the first symbol, the new rule needs none.
        let has_value = rests.iter().any(|it| {
            it.value != Some(shared[0].id) || it.last_action().is_some_and(Snippet::has_result)
        });
        let tail = Owner {
            name: patch.fresh_name(&self.model.name, "tail"),
            tag: owner.tag.clone().filter(|_| has_value),
            is_read: owner.is_read && has_value,
            beneath: [&owner.beneath[..], &shared].concat(),
        };
        let (call, at) = (patch.use_of(&tail, self.model), self.tails.len());
        merged.value = Some(if has_value { call.id } else { shared[0].id });
        merged.snippets.push(call);
        merged.ending.clear();
        let rests = self.factored(patch, rests, &tail, depth)?;
        self.tails.insert(at, (tail, rests));
        Ok(merged)
    }
}

/// The snippets that all of `members` begin with, and what is left of each.
fn common_beginning(members: &[&Sketch]) -> (Vec<Snippet>, Vec<Sketch>) {
    let is_shared = |&(at, snippet): &(usize, &Snippet)| {
        let is_same = |other: &Snippet| {
            other.key == snippet.key && other.links.iter().all(|it| it.reference.name().is_none())
        };
        members.iter().all(|it| it.snippets.get(at).is_some_and(is_same))
    };
    let snippets = &members[0].snippets;
    let shared = &snippets[..snippets.iter().enumerate().take_while(is_shared).count()];
    let rest_of = |&member: &&Sketch| {
        let mut rest = member.clone();
        let own = rest.snippets.drain(..shared.len());
        let ids = own.zip(shared).map(|(own, shared)| (own.id, shared.id)).collect();
        rest.relink(&ids);
        rest
    };
    (shared.to_vec(), members.iter().map(rest_of).collect())
}
