//! The LR(0) automaton, with the paths along which lookaheads flow through it.

use std::rc::Rc;

use super::table::{Label, Row, RowSubject};
use crate::analysis::lookahead::ColumnsId;
use crate::analysis::{FirstFollow, Marks};
use crate::grammar::{Grammar, Id, IdVec, Interner, NonterminalId, RuleId, SymbolKind, id_type};
use crate::limits::{Budget, Halt, Meter, Stopped, limit_apart};

/// Items in all the states, predicted ones included.
pub const MAX_ITEMS: u64 = 4_000_000;

id_type!(StateId);

/// A rule with a dot. No rule stands for `start' -> start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: Option<RuleId>,
    pub dot: u32,
}

/// Something in a state that has lookaheads: first each kernel item, and then each predicted
/// nonterminal, which stands for all its rules.
pub type Holder = u32;

#[derive(Debug)]
pub struct State {
    /// The lookaheads that each holder has from this state alone.
    pub given: Vec<ColumnsId>,
    /// The second holder has the lookaheads of the first.
    pub inner: Vec<(Holder, Holder)>,
    pub moves: Rc<[(Label, StateId)]>,
    /// For each move in turn, the holder that each kernel item of its target comes from.
    pub sources: Vec<Holder>,
    pub reductions: Vec<(RuleId, Holder)>,
    pub accepts: bool,
}

#[derive(Debug)]
pub struct Lr0Automaton {
    pub kernels: Interner<StateId, Vec<Item>>,
    /// In breadth-first order. There are fewer than kernels when a limit was passed.
    pub states: IdVec<StateId, State>,
    pub cut_short: Option<String>,
}

impl Lr0Automaton {
    pub fn of(
        grammar: &Grammar,
        facts: &mut FirstFollow,
        max_items: u64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let count = grammar.nonterminal_count();
        let mut builder = Builder {
            grammar,
            facts,
            kernels: Interner::default(),
            predicted: Marks::new(count),
            holders: IdVec::filled(0, count),
            items: Meter::new(budget, max_items, "items in an LR(0) automaton"),
            steps: crate::analysis::lookahead::meter(budget),
        };
        builder.kernels.intern(&[Item { rule: None, dot: 0 }]);
        let (mut states, mut cut_short) = (IdVec::default(), None);
        while states.len() < builder.kernels.len() && cut_short.is_none() {
            match limit_apart(builder.state(Id::new(states.len())))? {
                Ok(state) => _ = states.push(state),
                Err(limit) => cut_short = Some(limit),
            }
        }
        Ok(Self { kernels: builder.kernels, states, cut_short })
    }

    /// Each move of `state`, with the holders that its target's kernel comes from.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (Label, StateId, &[Holder])> {
        let State { moves, sources, .. } = &self.states[state];
        moves.iter().scan(&sources[..], |rest, &(label, target)| {
            Some((label, target, rest.split_off(..self.kernels.get(target).len())?))
        })
    }

    /// The row of `core`, given the lookaheads of its kernel and of its reductions.
    pub fn row(
        &self,
        core: StateId,
        lookaheads: Vec<ColumnsId>,
        reducing: impl Iterator<Item = ColumnsId>,
    ) -> Row {
        let State { moves, reductions, accepts, .. } = &self.states[core];
        Row {
            subject: RowSubject::State { core, lookaheads },
            moves: moves.clone(),
            choices: reductions.iter().map(|&(rule, _)| rule).zip(reducing).collect(),
            accepts: *accepts,
        }
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    facts: &'a mut FirstFollow,
    kernels: Interner<StateId, Vec<Item>>,
    predicted: Marks<NonterminalId>,
    holders: IdVec<NonterminalId, Holder>,
    items: Meter<'a>,
    steps: Meter<'a>,
}

impl Builder<'_> {
    fn state(&mut self, id: StateId) -> Result<State, Halt> {
        let mut items: Vec<(Item, Holder)> =
            self.kernels.get(id).iter().copied().zip(0..).collect();
        let mut given = vec![ColumnsId::default(); items.len()];
        let (mut inner, mut reductions, mut accepts) = (Vec::new(), Vec::new(), false);
        let mut advanced: Vec<(Label, Item, Holder)> = Vec::new();
        self.predicted.clear();
        let mut next = 0;
        while let Some(&(Item { rule, dot }, holder)) = items.get(next) {
            next += 1;
            let start = [self.grammar.start().into()];
            let rhs = rule.map_or(&start[..], |rule| self.grammar.rule(rule).rhs);
            let after = Item { rule, dot: dot + 1 };
            let mark = advanced.len();
            match (rhs.get(dot as usize).map(|symbol| symbol.kind()), rule) {
                (None, None) => accepts = true,
                (None, Some(rule)) => reductions.push((rule, holder)),
                (Some(SymbolKind::Terminal(id)), _) => {
                    let columns = self.facts.columns.of(id).iter();
                    advanced.extend(columns.map(|&column| (Label::Column(column), after, holder)));
                }
                (Some(SymbolKind::Nonterminal(id)), _) => {
                    advanced.push((Label::Nonterminal(id), after, holder));
                    if self.predicted.insert(id) {
                        self.holders[id] = given.len() as Holder;
                        given.push(ColumnsId::default());
                        let rules = self.grammar.rules_of(id).map(|rule| Some(rule.id));
                        items.extend(rules.map(|rule| (Item { rule, dot: 0 }, self.holders[id])));
                    }
                    let rest = rule.map(|rule| self.facts.rest(rule, after.dot as usize));
                    let (own, mut work) = (&mut given[self.holders[id] as usize], 0);
                    *own = self.facts.sets.union(*own, rest.unwrap_or_default().first, &mut work);
                    self.steps.spend(work)?;
                    if rest.is_none_or(|rest| rest.nullable) {
                        inner.push((holder, self.holders[id]));
                    }
                }
            }
            self.items.spend((advanced.len() - mark).max(1))?;
        }
        advanced.sort_unstable();
        reductions.sort_unstable();
        let mut kernel = Vec::new();
        let moves = advanced.chunk_by(|a, b| a.0 == b.0).map(|group| {
            kernel.clear();
            kernel.extend(group.iter().map(|&(_, item, _)| item));
            (group[0].0, self.kernels.intern(&kernel))
        });
        let sources = advanced.iter().map(|&(.., holder)| holder).collect();
        Ok(State { given, inner, moves: moves.collect(), sources, reductions, accepts })
    }
}
