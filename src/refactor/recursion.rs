//! Removes left recursion, or for ANTLR the kinds that it refuses.
//!
//! The rules of a cycle are taken in turn, as in Paull's method. An alternative that leads back to
//! its own rule, through earlier ones or past symbols that can vanish, has its first symbol written
//! out. Then the recursion is direct, and becomes a repeat or a new rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use super::editing::Replacements;
use super::inline::{MAX_WRITTEN_OUT, label_lost, substituted, too_many};
use super::lists::{List, check_flattening};
use super::notation::Recursion;
use super::plan::Plan;
use super::sketch::{Sketch, Step, StepKind};
use super::values::{Embedded, Owner, pass_on};
use crate::analysis::Components;
use crate::limits::Budget;
use crate::source::{DeclarationKind, Definition, Names, Occurrence, OccurrenceKind, Role};
use crate::text::listed;

/// Symbols that an alternative may gain. Writing out what can vanish may never end.
const MAX_GROWTH: usize = 100;

/// The rules of a grammar as sketches, and what each begins with.
pub struct Corners<'s> {
    rules: FxHashMap<String, Vec<Sketch>>,
    order: Names<'s>,
    nullable: FxHashSet<String>,
    allows_direct: bool,
    /// The rules that have been given a new one.
    with_tails: Vec<&'s str>,
}

impl<'s> Corners<'s> {
    pub fn of(plan: &Plan<'s>) -> Self {
        let (mut rules, mut order) = (FxHashMap::<_, Vec<_>>::default(), Names::default());
        let mut definitions: Vec<_> =
            plan.source.definitions.iter().filter(|it| it.role == Role::Rule).collect();
        definitions.sort_by_key(|it| it.place(it.span));
        for definition in definitions {
            rules
                .entry(definition.name.clone())
                .or_default()
                .append(&mut plan.sketches(definition));
            order.insert(&definition.name);
        }
        let nullable = plan.nullable().into_iter().map(String::from).collect();
        Self {
            rules,
            order,
            nullable,
            with_tails: Vec::new(),
            allows_direct: plan.notation.recursion == Recursion::Direct,
        }
    }

    /// Adds the names that `steps` can begin with.
    fn add_firsts<'d>(&self, steps: &'d [Step], firsts: &mut Vec<&'d str>) {
        for step in steps {
            firsts.extend(step.name());
            step.inner().iter().for_each(|inner| self.add_firsts(&inner.steps, firsts));
            if !step.is_nullable(&|name| self.nullable.contains(name)) {
                break;
            }
        }
    }

    /// Whether `sketch` can begin with `goal`, looking into the rules that `enters` accepts.
    fn leads_to(&self, sketch: &Sketch, goal: &str, enters: impl Fn(&str) -> bool) -> bool {
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        self.add_firsts(&sketch.steps, &mut pending);
        while let Some(name) = pending.pop() {
            if name == goal {
                return true;
            } else if enters(name) && seen.insert(name) {
                self.rules
                    .get(name)
                    .into_iter()
                    .flatten()
                    .for_each(|it| self.add_firsts(&it.steps, &mut pending));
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
            self.rules[name]
                .iter()
                .filter(counts)
                .for_each(|it| self.add_firsts(&it.steps, &mut firsts));
            for at in firsts.into_iter().filter_map(|it| self.order.get_index_of(it)) {
                begins_with.push((user, at));
            }
        }
        let cycles = Components::unmetered(self.order.len(), &begins_with).cycles();
        cycles.iter().map(|it| it.iter().map(|&at| self.order[at]).collect()).collect()
    }
}

/// With `only`, just the cycle that this rule is in.
pub fn remove_left_recursion(
    plan: &mut Plan<'_>,
    only: Option<&str>,
    budget: &Budget,
) -> Result<(), Refusal> {
    let only = only.map(|name| plan.resolve(name)).transpose()?;
    let mut corners = Corners::of(plan);
    let (mut rewritten, mut cycles) = (Vec::new(), corners.cycles());
    cycles.retain(|it| only.is_none_or(|name| it.contains(&name)));
    for cycle in &mut cycles {
        plan.check_stack(cycle.iter().copied())?;
        // The others are written out in the last, which is best one that is left-recursive already.
        let recurs = |&name: &&str| corners.rules[name].iter().any(|it| it.begins_with(name));
        if let Some(at) = cycle.iter().position(recurs).or(corners.allows_direct.then_some(0)) {
            cycle[at..].rotate_left(1);
        }
        for (at, &name) in cycle.iter().enumerate() {
            let keeps_direct = corners.allows_direct && at + 1 == cycle.len();
            let made =
                remove_from(plan, &mut corners, name, &cycle[at + 1..], keeps_direct, budget)?;
            rewritten.extend(made.map(|replacements| (name, replacements)));
        }
    }
    let unused = left_unused(plan, &mut corners, &cycles);
    rewritten.retain(|(name, _)| !unused.contains(name));
    if !rewritten.is_empty() {
        let names = listed(rewritten.iter().map(|(name, _)| name), 5);
        plan.remarks.push(format!("The trees of {names} change."));
    }
    if !unused.is_empty() {
        plan.remarks.push(format!(
            "Nothing uses {} any more, so the rules are removed.",
            listed(&unused, 5)
        ));
    }
    for (name, replacements) in rewritten {
        plan.rewrite(&plan.rule(name)?, replacements)?;
    }
    unused.into_iter().for_each(|name| plan.remove_rule(name));
    plan.freed = cycles.concat();
    Ok(())
}

/// The rules of the cycles that have been written out wherever they were used.
fn left_unused<'s>(
    plan: &Plan<'s>,
    corners: &mut Corners<'s>,
    cycles: &[Vec<&'s str>],
) -> Vec<&'s str> {
    let start = plan.loaded.grammar.name(plan.loaded.grammar.start());
    let can_go = |name: &&str| {
        let is_in_rule =
            |place| plan.source.definition_at(place).is_some_and(|it| it.role == Role::Rule);
        let is_seen = |it: &Occurrence| match it.kind {
            OccurrenceKind::Mention => plan.listing(it.place).is_some(),
            _ => is_in_rule(it.place),
        };
        *name != start
            && plan.rule(name).is_ok()
            && !corners.with_tails.contains(name)
            && plan.source.occurrences(name).iter().all(is_seen)
    };
    // The last of a cycle is where the others went.
    let members = cycles.iter().flat_map(|cycle| cycle.iter().rev().skip(1));
    let mut unused: Vec<_> = members.copied().filter(can_go).collect();
    unused.retain(|&name| {
        let others = corners.rules.iter().filter(|(user, _)| *user != name).flat_map(|(_, it)| it);
        let is_used = others.flat_map(|it| &it.steps).any(|it| it.uses(name));
        !is_used && corners.rules.remove(name).is_some()
    });
    unused
}

/// What becomes of `name`, if it must change. The `later` rules of its cycle are not looked into.
fn remove_from<'s>(
    plan: &mut Plan<'s>,
    corners: &mut Corners<'s>,
    name: &'s str,
    later: &[&str],
    keeps_direct: bool,
    budget: &Budget,
) -> Result<Option<Replacements>, Refusal> {
    let is_indirect = |it: &Sketch| {
        !it.begins_with(name) && corners.leads_to(it, name, |it| !later.contains(&it))
    };
    let old = corners.rules[name].clone();
    if !old.iter().any(|it| is_indirect(it) || it.begins_with(name) && !keeps_direct) {
        return Ok(None);
    }
    let rule = plan.rule(name)?;
    let mut replacements = Replacements::new();
    for sketch in &old {
        let (mut pending, mut done, mut count) = (vec![sketch.clone()], Vec::new(), 0);
        while let Some(next) = pending.pop() {
            match is_indirect(&next) {
                true => pending.extend(opened(plan, corners, &rule, &next)?.into_iter().rev()),
                false => done.push(next),
            }
            budget.check().map_err(|stopped| Refusal::new(stopped.to_string()))?;
            count += 1;
            if count > MAX_WRITTEN_OUT
                || pending.last().is_some_and(|it| it.steps.len() > sketch.steps.len() + MAX_GROWTH)
            {
                return Err(too_many(plan, sketch.place));
            }
        }
        replacements.push((count > 1).then_some(done));
    }
    let current = |replacements: &Replacements| -> Vec<Sketch> {
        old.iter()
            .zip(replacements)
            .flat_map(|(old, new)| new.clone().unwrap_or(vec![old.clone()]))
            .collect()
    };
    let sketches = current(&replacements);
    if sketches.iter().any(|it| it.begins_with(name)) && !keeps_direct {
        replacements.fill(Some(Vec::new()));
        replacements[0] = Some(without_direct(plan, corners, &rule, &sketches)?);
    }
    corners.rules.insert(name.to_owned(), current(&replacements));
    Ok(Some(replacements))
}

/// `sketch` once for each choice of its first symbol.
fn opened<'s>(
    plan: &Plan<'s>,
    corners: &Corners<'s>,
    rule: &[&'s Definition],
    sketch: &Sketch,
) -> Result<Vec<Sketch>, Refusal> {
    let first = &sketch.steps[0];
    let name = first.name().unwrap_or_default();
    let choices = match &first.kind {
        StepKind::Name(_) => {
            let user =
                rule.iter().find(|it| it.place(it.span).contains(first.place)).unwrap_or(&rule[0]);
            for definition in plan.definitions_of(name) {
                plan.check_bare(definition)?;
                plan.check_graft(definition, user, first.place.span)?;
            }
            corners.rules.get(name).cloned().unwrap_or_default()
        }
        StepKind::Group(body) => body.clone(),
        StepKind::Repeat { body, min: min @ (0 | 1), max: max @ (None | Some(1)) } => {
            let style = plan.style(rule[0]);
            let operators = style.operators.filter(|_| max.is_none());
            if operators.is_some() {
                plan.check_repeatable(body)?;
            }
            let more =
                operators.map(|it| style.repeat(it, body, 0, first.place)).unwrap_or_default();
            let once = body.iter().map(|it| Sketch::of([&it.steps[..], &more].concat(), it.place));
            once.chain((*min == 0).then(|| Sketch::of(Vec::new(), first.place))).collect()
        }
        _ => Vec::new(),
    };
    if choices.is_empty() {
        return Err(plan.refusal(
            first.place,
            "the recursion on {line} lies behind something that cannot be written out",
        ));
    }
    let (owner, inner) = (plan.owner(&rule[0].name), plan.owner(name));
    choices.iter().map(|choice| substituted(plan, sketch, 0, choice, [&owner, &inner])).collect()
}

/// The new alternatives of a rule `A -> A α | β`.
fn without_direct<'s>(
    plan: &mut Plan<'s>,
    corners: &mut Corners<'s>,
    rule: &[&'s Definition],
    sketches: &[Sketch],
) -> Result<Vec<Sketch>, Refusal> {
    let (name, head) = (&*rule[0].name, rule[0].place(rule[0].name_span));
    let (list, style) = (List::of(name, sketches, true), plan.style(rule[0]));
    if list.bases.is_empty() {
        return Err(plan.refusal(
            head,
            format!("{name}, on {{line}}, derives no sentence; remove it as a dead rule"),
        ));
    }
    if let Some(sketch) = list.bases.iter().find(|it| it.begins_with(name)) {
        return Err(label_lost(plan, sketch.place));
    }
    if list.repeated.is_empty() {
        return Ok(list.bases);
    }
    plan.check_repeatable(&list.repeated)?;
    if let Some(operators) = style.operators {
        check_flattening(plan, rule)?;
        return Ok(vec![list.with_operator(&style, operators, head)]);
    }
    check_precedence(plan, name, sketches)?;
    let (tail, [bases, repeated]) = with_tail(plan, rule[0], sketches)?;
    plan.add_rule(rule[0], &tail, &repeated)?;
    corners.with_tails.push(name);
    corners.nullable.insert(tail.name.clone());
    corners.rules.insert(tail.name.clone(), repeated);
    Ok(bases)
}

/// Precedence chooses among the trees of `e: e '+' e`, and the new rules would have other trees.
fn check_precedence(plan: &Plan<'_>, name: &str, sketches: &[Sketch]) -> Result<(), Refusal> {
    let has_levels = plan
        .source
        .declarations
        .iter()
        .any(|it| matches!(it.kind, DeclarationKind::Precedence(..)));
    let has_actions = sketches.iter().any(|it| it.last_action().is_some());
    match sketches.iter().find(|it| it.ends_with(name) && it.steps.len() > 1) {
        Some(sketch) if has_levels || has_actions => Err(plan.refusal(sketch.place, format!(
            "{name} recurs at its right end too, on {{line}}, so its operands would be grouped otherwise"
        ))),
        _ => Ok(()),
    }
}

/// `A -> β A'` and `A' -> α A' | ε`. In Bison, the value of `A` so far lies just beneath each `A'`,
/// so every action runs when it did, on the same values.
fn with_tail(
    plan: &mut Plan<'_>,
    model: &Definition,
    sketches: &[Sketch],
) -> Result<(Owner, [Vec<Sketch>; 2]), Refusal> {
    let (name, place) = (&*model.name, model.place(model.name_span));
    let owner = plan.owner(name);
    let so_far = plan.use_of(&owner, model);
    let tail_name = plan.fresh_name(name, "tail");
    let tag = owner.tag.clone().filter(|_| owner.is_read);
    let tail =
        Owner { name: tail_name, tag, is_read: owner.is_read, beneath: vec![so_far.clone()] };
    let (mut bases, mut repeated) = (Vec::new(), Vec::new());
    for sketch in sketches
        .iter()
        .filter(|it| !(it.begins_with(name) && it.steps.len() == 1 && it.ending.is_empty()))
    {
        let (mut sketch, recurs) = (sketch.clone(), sketch.begins_with(name));
        if recurs {
            let own = sketch.steps.remove(0);
            sketch.redirect(
                &own,
                &Embedded { steps: Vec::new(), value: Some(so_far.id), location: None },
            );
        }
        let Embedded { mut steps, value, .. } = plan.embed(&sketch, &owner)?;
        let is_on_top = steps.last().map_or(so_far.id, |it| it.id) == value.unwrap_or(so_far.id);
        if let Some(value) = value.filter(|_| owner.is_read && !is_on_top) {
            let last = steps.pop_if(|_| sketch.last_action().is_some());
            let mut action =
                last.unwrap_or_else(|| Step::new(StepKind::Action, "{ }".to_owned(), sketch.place));
            let is_other_type = steps.iter().any(|it| it.id == value && it.tag != owner.tag);
            pass_on(&mut action, value, owner.tag.clone().filter(|_| is_other_type));
            steps.push(Step { tag: owner.tag.clone(), ..action });
        }
        let call = plan.use_of(&tail, model);
        sketch.value = Some(call.id);
        sketch.steps = steps.into_iter().chain([call]).collect();
        sketch.ending.retain(|it| !it.is_action());
        if recurs { repeated.push(sketch) } else { bases.push(sketch) }
    }
    repeated.push(Sketch { value: Some(so_far.id), ..Sketch::of(Vec::new(), place) });
    Ok((tail, [bases, repeated]))
}
