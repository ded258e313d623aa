//! Steps that list their [`Move`]s. Each move keeps every language wherever it is made, so it
//! is enough to make them all again, and arrive at the same rules for the same reasons.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{Case, Checked, Fault, Roll, require};
use crate::grammar::{BodyId, Id, IdSet, IdVec, Interner, NonterminalId, RuleId, Symbol};
use crate::passes::{Addition, Move, Removal, TailEnding, TurnGoal};

pub fn replay(case: &Case<'_>) -> Checked {
    let mut state = State::new(case)?;
    for made in &case.rewrite.moves {
        match made {
            Move::Substitute { into, firsts } => state.substitute(*into, firsts),
            Move::Turn { group, goals, ending } => state.turn(group, goals, *ending),
        }?;
    }
    // What the result does not mention has no part in any of its derivations.
    let needed = case.after.mentioned();
    let mut roll = Roll::new(case);
    for lhs in needed.iter() {
        for line in &state.lines[lhs] {
            roll.call(lhs, state.bodies.get(line.body), line.reason)?;
        }
    }
    roll.close()?;
    case.check_fates(|rule, removal| match removal {
        None => true,
        Some(Removal::Unneeded) => !needed.contains(rule.lhs),
        given => given == state.removals[rule.id],
    })
}

/// A right side on the way. It is listed once for each reason that it has.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Line {
    body: BodyId,
    /// The input rule that it is, or was made from.
    from: RuleId,
    reason: Option<Addition>,
}

struct State<'a> {
    case: &'a Case<'a>,
    bodies: Interner<BodyId, Vec<Symbol>>,
    lines: IdVec<NonterminalId, Vec<Line>>,
    helpers: IdSet<NonterminalId>,
    removals: IdVec<RuleId, Option<Removal>>,
    joined: Vec<Symbol>,
}

impl<'a> State<'a> {
    fn new(case: &'a Case<'a>) -> Result<Self, Fault> {
        let count = case.after.nonterminal_count();
        let (mut bodies, mut lines) = (Interner::default(), IdVec::filled(Vec::new(), count));
        for rule in case.before.rules() {
            case.spend(rule.rhs.len())?;
            lines[rule.lhs].push(Line {
                body: bodies.intern(rule.rhs),
                from: rule.id,
                reason: None,
            });
        }
        let removals = IdVec::filled(None, case.before.rule_count());
        Ok(Self { case, bodies, lines, helpers: IdSet::empty(count), removals, joined: Vec::new() })
    }

    fn require_old(&self, id: NonterminalId) -> Checked {
        require(id.index() < self.case.before.nonterminal_count(), "a move names no nonterminal")
    }

    fn first(&self, line: Line) -> Option<NonterminalId> {
        self.bodies.get(line.body).first()?.nonterminal()
    }

    /// The body of `front` without its first `skip` symbols, and then `back`.
    fn join(&mut self, front: BodyId, skip: usize, back: &[Symbol]) -> Result<BodyId, Fault> {
        self.bodies.get(front)[skip..].clone_into(&mut self.joined);
        self.joined.extend(back);
        self.case.spend(self.joined.len())?;
        Ok(self.bodies.intern(&self.joined))
    }

    fn retire(&mut self, line: Line, removal: Removal) {
        if line.reason.is_none() {
            self.removals[line.from] = Some(removal);
        }
    }

    fn substitute(&mut self, into: NonterminalId, firsts: &[NonterminalId]) -> Checked {
        require(into.index() < self.lines.len(), "a move names no nonterminal")?;
        let mut made = Vec::new();
        for line in self.lines[into].clone() {
            let Some(first) = self.first(line).filter(|id| firsts.binary_search(id).is_ok()) else {
                self.case.spend(0)?;
                made.push(line);
                continue;
            };
            self.retire(line, Removal::Substituted);
            let rest = self.bodies.get(line.body)[1..].to_vec();
            let reason = Some(Addition::Substituted { from: line.from });
            let mut fronts: Vec<_> = self.lines[first].iter().map(|front| front.body).collect();
            fronts.dedup();
            for front in fronts {
                made.push(Line { body: self.join(front, 0, &rest)?, from: line.from, reason });
            }
        }
        made.sort_unstable_by_key(|line| (line.body, line.from));
        made.dedup();
        self.lines[into] = made;
        Ok(())
    }

    /// The tail of goal `A` for `B` derives each `γ` with `A =>* B γ` by first symbols in the
    /// group. So `C -> B γ` gives it the rule `γ` and then the tail for `C`, and any other rule
    /// `C -> β` gives `A` the rule `β` and then the tail for `C`.
    fn turn(&mut self, group: &[NonterminalId], goals: &[TurnGoal], ending: TailEnding) -> Checked {
        let group: FxHashSet<_> = group.iter().copied().collect();
        let mut made = Vec::new();
        for goal in goals {
            self.require_old(goal.id)?;
            let tails = self.claim_tails(goal)?;
            let mut ways: Vec<_> = goal.tails.iter().map(|&(id, tail)| (id, Some(tail))).collect();
            match tails.get(&goal.id).filter(|_| ending == TailEnding::EmptyRule) {
                Some(&tail) => {
                    let (body, reason) = (self.bodies.intern(&[]), Some(Addition::TailEnd));
                    made.push((tail, Line { body, from: RuleId::default(), reason }));
                }
                None => ways.push((goal.id, None)),
            }
            for (member, then) in ways {
                let then = then.map(Symbol::from);
                for line in self.lines[member].clone() {
                    let (first, from) =
                        (self.first(line).filter(|id| group.contains(id)), line.from);
                    if member == goal.id {
                        self.retire(line, first.map_or(Removal::Continued, |_| Removal::Turned));
                    }
                    let (lhs, skip, reason) = match first {
                        None => (goal.id, 0, Addition::Head { from }),
                        // `C -> C` derives nothing new.
                        Some(_) if self.bodies.get(line.body) == [member.into()] => continue,
                        Some(first) => {
                            require(tails.contains_key(&first), "a move lacks a tail")?;
                            (tails[&first], 1, Addition::Tail { from })
                        }
                    };
                    let body = self.join(line.body, skip, then.as_slice())?;
                    made.push((lhs, Line { body, from, reason: Some(reason) }));
                }
            }
        }
        goals.iter().for_each(|goal| self.lines[goal.id].clear());
        made.into_iter().for_each(|(lhs, line)| self.lines[lhs].push(line));
        Ok(())
    }

    /// Confirms that each tail is a new nonterminal with one meaning.
    fn claim_tails(
        &mut self,
        goal: &TurnGoal,
    ) -> Result<FxHashMap<NonterminalId, NonterminalId>, Fault> {
        let fresh = self.case.before.nonterminal_count()..self.lines.len();
        let mut tails = FxHashMap::default();
        for &(member, tail) in &goal.tails {
            self.require_old(member)?;
            let is_new = fresh.contains(&tail.index()) && self.helpers.insert(tail);
            require(is_new && tails.insert(member, tail).is_none(), "a tail is not new")?;
        }
        Ok(tails)
    }
}
