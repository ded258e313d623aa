//! A grammar that is being changed a [`Move`] at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Addition, Move, Provenance, Refusal, Removal, Rewrite, RuleLimit, TailEnding, TurnGoal, names,
};
use crate::grammar::{
    BodyId, Grammar, GrammarBuilder, Id, IdSet, IdVec, Interner, NonterminalId, RuleId, Symbol,
};

/// One right side.
#[derive(Clone, Copy)]
struct Entry {
    body: BodyId,
    /// The input rule that it is, or was made from.
    from: RuleId,
    /// The latest change to it.
    change: Option<Addition>,
}

pub struct Draft<'a> {
    before: &'a Grammar,
    rule_limit: &'a RuleLimit,
    bodies: Interner<BodyId, Vec<Symbol>>,
    /// By the index of the left side.
    entries: Vec<Vec<Entry>>,
    rule_count: usize,
    /// The goal and the corner of each tail. They are named only at the end, in this order.
    tails: Vec<(NonterminalId, NonterminalId)>,
    moves: Vec<Move>,
    removals: IdVec<RuleId, Removal>,
    scratch: Vec<Symbol>,
}

impl<'a> Draft<'a> {
    pub fn of(before: &'a Grammar, rule_limit: &'a RuleLimit) -> Result<Self, Refusal> {
        let mut draft = Self {
            before,
            rule_limit,
            bodies: Interner::default(),
            entries: vec![Vec::new(); before.nonterminal_count()],
            rule_count: 0,
            tails: Vec::new(),
            moves: Vec::new(),
            removals: IdVec::filled(Removal::Unneeded, before.rule_count()),
            scratch: Vec::new(),
        };
        before.nonterminals().try_for_each(|lhs| draft.reset(lhs))?;
        Ok(draft)
    }

    /// Gives `lhs` its rules of the input.
    fn reset(&mut self, lhs: NonterminalId) -> Result<(), Refusal> {
        self.take(lhs);
        for rule in self.before.rules_of(lhs) {
            self.rule_limit.budget.check()?;
            let entry = Entry { body: self.bodies.intern(rule.rhs), from: rule.id, change: None };
            self.entries[lhs.index()].push(entry);
            self.rule_count += 1;
        }
        Ok(())
    }

    /// Runs `moves`, which change only `group`, and takes them back unless they return true.
    pub fn attempt(
        &mut self,
        group: &[NonterminalId],
        moves: impl FnOnce(&mut Self) -> Result<bool, Refusal>,
    ) -> Result<bool, Refusal> {
        let (rule_count, tails, made) = (self.rule_count, self.tails.len(), self.moves.len());
        match moves(self) {
            Ok(false) | Err(Refusal::TooLarge(_)) => {}
            outcome => return outcome,
        }
        group.iter().try_for_each(|&member| self.reset(member))?;
        self.entries.truncate(self.before.nonterminal_count() + tails);
        self.tails.truncate(tails);
        self.moves.truncate(made);
        self.rule_count = rule_count;
        Ok(false)
    }

    pub fn right_sides(&self, lhs: NonterminalId) -> impl ExactSizeIterator<Item = &[Symbol]> {
        self.entries[lhs.index()].iter().map(|entry| self.bodies.get(entry.body))
    }

    /// The nonterminals that the rules of `lhs` begin with, with repeats.
    pub fn firsts(&self, lhs: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        self.entries[lhs.index()].iter().filter_map(|&entry| self.first(entry))
    }

    fn first(&self, entry: Entry) -> Option<NonterminalId> {
        self.bodies.get(entry.body).first().and_then(|symbol| symbol.nonterminal())
    }

    fn take(&mut self, lhs: NonterminalId) -> Vec<Entry> {
        self.rule_count -= self.entries[lhs.index()].len();
        std::mem::take(&mut self.entries[lhs.index()])
    }

    fn push(&mut self, lhs: NonterminalId, entry: Entry) -> Result<(), Refusal> {
        self.entries[lhs.index()].push(entry);
        self.rule_count += 1;
        self.rule_limit.admit(self.before, entry.from, self.rule_count, self.bodies.size())
    }

    fn note_removal(&mut self, entry: Entry, removal: Removal) {
        if entry.change.is_none() {
            self.removals[entry.from] = removal;
        }
    }

    /// Drops the rules of a nonterminal that the result will not mention.
    pub fn forget(&mut self, lhs: NonterminalId) {
        self.take(lhs);
        for rule in self.before.rules_of(lhs) {
            self.removals[rule.id] = Removal::Unneeded;
        }
    }

    /// Makes a move again. From the same input, the same moves give their tails the same ids.
    pub fn repeat(&mut self, made: &Move) -> Result<(), Refusal> {
        match made {
            Move::Substitute { into, firsts } => self.substitute(*into, firsts.clone()),
            Move::Turn { group, goals, ending } => {
                let mut wanted = IdSet::empty(self.before.nonterminal_count());
                for goal in goals {
                    wanted.insert(goal.id);
                }
                self.turn(group, &wanted, *ending)
            }
        }
    }

    /// Makes a [`Move::Substitute`]. `into` is not among `firsts`.
    pub fn substitute(
        &mut self,
        into: NonterminalId,
        firsts: Vec<NonterminalId>,
    ) -> Result<(), Refusal> {
        let old = self.take(into);
        let replaced =
            |draft: &Self, entry| draft.first(entry).filter(|id| firsts.binary_search(id).is_ok());
        let staying = old.iter().filter(|&&entry| replaced(self, entry).is_none());
        let mut present: FxHashSet<BodyId> = staying.map(|entry| entry.body).collect();
        for entry in old {
            let Some(first) = replaced(self, entry) else {
                self.push(into, entry)?;
                continue;
            };
            self.note_removal(entry, Removal::Substituted);
            self.rule_limit.budget.check()?;
            let change = Some(Addition::Substituted { from: entry.from });
            for at in 0..self.entries[first.index()].len() {
                self.bodies.get(self.entries[first.index()][at].body).clone_into(&mut self.scratch);
                self.scratch.extend(&self.bodies.get(entry.body)[1..]);
                let body = self.bodies.intern(&self.scratch);
                if present.insert(body) {
                    self.push(into, Entry { body, change, ..entry })?;
                }
            }
        }
        self.moves.push(Move::Substitute { into, firsts });
        Ok(())
    }

    /// Makes a [`Move::Turn`] of `group`, sorted, for its members among `goals`, and forgets the others.
    /// A group that nothing else uses keeps its first member.
    pub fn turn(
        &mut self,
        group: &[NonterminalId],
        goals: &IdSet<NonterminalId>,
        ending: TailEnding,
    ) -> Result<(), Refusal> {
        let mut wanted: Vec<_> = group.iter().copied().filter(|&id| goals.contains(id)).collect();
        if wanted.is_empty() {
            wanted.push(group[0]);
        }
        let old: Old = group.iter().map(|&member| (member, self.take(member))).collect();
        for member in group {
            if wanted.binary_search(member).is_err() {
                self.forget(*member);
            }
        }
        let goals = wanted.into_iter().map(|goal| self.turn_goal(goal, &old, ending));
        let goals = goals.collect::<Result<_, _>>()?;
        self.moves.push(Move::Turn { group: group.to_vec(), goals, ending });
        Ok(())
    }

    fn turn_goal(
        &mut self,
        goal: NonterminalId,
        old: &Old,
        ending: TailEnding,
    ) -> Result<TurnGoal, Refusal> {
        // The member that a right side begins with, unless the rule is `C -> C`.
        let corner = |draft: &Self, lhs: NonterminalId, entry: Entry| {
            let is_idle = draft.bodies.get(entry.body) == [lhs.into()];
            (!is_idle).then(|| draft.first(entry).filter(|first| old.contains_key(first)))
        };
        let mut tail_of = FxHashMap::default();
        let (mut members, mut tails) = (vec![goal], Vec::new());
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            next += 1;
            self.rule_limit.budget.check()?;
            for &entry in &old[&member] {
                let Some(Some(first)) = corner(self, member, entry) else { continue };
                tail_of.entry(first).or_insert_with(|| {
                    let tail = NonterminalId::new(self.entries.len());
                    self.entries.push(Vec::new());
                    self.tails.push((goal, first));
                    tails.push((first, tail));
                    members.extend((first != goal).then_some(first));
                    tail
                });
            }
        }
        let last_tail = tail_of.get(&goal).copied().filter(|_| ending == TailEnding::EmptyRule);
        let bare = last_tail.is_none().then_some((goal, None));
        let tailed =
            members.iter().filter_map(|member| Some((*member, Some(*tail_of.get(member)?))));
        for (member, then) in bare.into_iter().chain(tailed) {
            for &entry in &old[&member] {
                let (from, corner) = (entry.from, corner(self, member, entry));
                if member == goal {
                    let removal =
                        if corner == Some(None) { Removal::Continued } else { Removal::Turned };
                    self.note_removal(entry, removal);
                }
                let (lhs, skipped, change) = match corner {
                    None => continue,
                    Some(None) => (goal, 0, Addition::Head { from }),
                    Some(Some(first)) => (tail_of[&first], 1, Addition::Tail { from }),
                };
                self.bodies.get(entry.body)[skipped..].clone_into(&mut self.scratch);
                self.scratch.extend(then.map(Symbol::from));
                let body = self.bodies.intern(&self.scratch);
                self.push(lhs, Entry { body, from, change: Some(change) })?;
            }
        }
        if let Some(tail) = last_tail {
            let (body, from) = (self.bodies.intern(&[]), old[&goal][0].from);
            self.push(tail, Entry { body, from, change: Some(Addition::TailEnd) })?;
        }
        Ok(TurnGoal { id: goal, tails })
    }

    pub fn finish(self) -> Result<Rewrite, Refusal> {
        let before = self.before;
        let mut builder = GrammarBuilder::extending(before);
        for &(goal, corner) in &self.tails {
            self.rule_limit.budget.check()?;
            names::tail(&mut builder, goal, corner);
        }
        builder.reserve(self.rule_count);
        for (lhs, entries) in self.entries.iter().enumerate() {
            for entry in entries {
                self.rule_limit.budget.check()?;
                let provenance =
                    entry.change.map_or(Provenance::Kept(entry.from), Provenance::Added);
                builder.add(Id::new(lhs), self.bodies.get(entry.body), provenance);
            }
        }
        let rewrite =
            Rewrite::building(before, &self.rule_limit.budget, builder, before.start(), |rule| {
                self.removals[rule.id]
            })?;
        Ok(Rewrite { moves: self.moves, ..rewrite })
    }
}

/// The right sides that each member of a group had before it was turned.
type Old = FxHashMap<NonterminalId, Vec<Entry>>;

/// The nonterminals still needed once none is used as a first symbol by a rule of its own group.
pub fn goals(
    grammar: &Grammar,
    together: impl Fn(NonterminalId, NonterminalId) -> bool,
) -> IdSet<NonterminalId> {
    let mut goals = IdSet::empty(grammar.nonterminal_count());
    goals.insert(grammar.start());
    for rule in grammar.rules() {
        let first = rule.rhs.first().and_then(|symbol| symbol.nonterminal());
        let turned = first.is_some_and(|first| together(rule.lhs, first));
        for id in rule.nonterminals().skip(usize::from(turned)) {
            goals.insert(id);
        }
    }
    goals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::{LEFT_RECURSION, Run, Step, Verified, verify};
    use crate::testing::{language, random_grammar};

    /// The checker takes this for granted, so it is tried on unprepared grammars and any group.
    #[test]
    fn a_turn_of_any_group_keeps_the_language() {
        let rule_limit = RuleLimit::default();
        for seed in 0..400 {
            let (before, mut rng) = (random_grammar(seed), fastrand::Rng::with_seed(seed));
            let group: Vec<_> =
                before.nonterminals().filter(|id| id.index() == 0 || rng.u8(..4) > 0).collect();
            let goals = goals(&before, |a, b| group.contains(&a) && group.contains(&b));
            let mut draft = Draft::of(&before, &rule_limit).unwrap();
            let ending = if rng.bool() { TailEnding::EmptyRule } else { TailEnding::ShorterCopy };
            draft.turn(&group, &goals, ending).unwrap();
            let rewrite = draft.finish().unwrap();
            assert_eq!(language(&rewrite.grammar, 4), language(&before, 4), "seed {seed}");
            let step = Step { pass: LEFT_RECURSION, chosen: 0, before: before.clone(), rewrite };
            let run = Run { input: before, steps: vec![step], refused: None };
            assert_eq!(verify(&run, &rule_limit.budget), Ok(Verified::Same), "seed {seed}");
        }
    }
}
