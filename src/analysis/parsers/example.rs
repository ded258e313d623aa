//! Short inputs that lead a parser to its conflicts.
//!
//! Where a rule is chosen for what follows it, the input is one after which the lookahead really
//! can follow that rule: `if c then if c then s • else`, and not `if c then s • else`.

use super::automaton::Lr0Automaton;
use super::lalr::Flow;
use super::routes::{Edge, Graph, Paths, Read, Vertex, vertex};
use super::table::RowSubject;
use super::{Action, Class, Conflict, Label, Parsers, StateId, Table};
use crate::analysis::Column;
use crate::grammar::{Id, NonterminalId, SymbolKind};
use crate::limits::Stopped;

/// Terminals in an example, and symbols on its stack.
const MAX_LENGTH: usize = 10_000;

/// What a parser has read when it meets a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConflictExample {
    /// As symbols. For an LR parser, this is its stack.
    pub symbols: Vec<Label>,
    pub input: Vec<Column>,
}

impl Parsers<'_> {
    pub(super) fn examples<'c>(
        &mut self,
        table: &Table,
        conflicts: impl ExactSizeIterator<Item = &'c Conflict>,
    ) -> Result<Vec<Option<ConflictExample>>, Stopped> {
        let conflicts: Vec<_> = conflicts.collect();
        let routes = match (table.class, self.automaton.clone()) {
            _ if conflicts.is_empty() => Vec::new(),
            (Class::Ll1, _) => self.routes_to_nonterminals(table, &conflicts)?,
            (Class::Slr1 | Class::Lalr1, Some(automaton)) => {
                self.routes_to_reductions(&automaton, table, &conflicts)?
            }
            _ => {
                let paths = self.paths_to_states(table)?;
                let route = |conflict: &&Conflict| {
                    let mut steps = Vec::new();
                    paths.walk_back(Vertex::new(conflict.row), &mut steps).map(|_| steps)
                };
                conflicts.iter().map(route).collect()
            }
        };
        let example =
            |steps: Option<Vec<Read>>| self.budget.check().map(|()| self.example(&steps?));
        routes.into_iter().map(example).collect()
    }

    fn edge(&self, to: impl Id, label: Option<Label>) -> Edge {
        let length = match label {
            Some(Label::Nonterminal(id)) => self.shortest.length(id).unwrap_or(u64::MAX),
            other => u64::from(other.is_some()),
        };
        Edge { to: vertex(to), length, step: label.map_or(Read::Nothing, Read::Move) }
    }

    fn paths_to_states(&self, table: &Table) -> Result<Paths, Stopped> {
        let mut edges = Vec::new();
        for (at, row) in table.rows.iter().enumerate() {
            let moves = row.moves.iter().filter(|(_, target)| target.index() < table.rows.len());
            edges.extend(moves.map(|&(label, to)| (Vertex::new(at), self.edge(to, Some(label)))));
        }
        Graph::of(table.rows.len(), &edges).paths([(Vertex::new(0), 0)], None, self.budget)
    }

    fn routes_to_reductions(
        &mut self,
        automaton: &Lr0Automaton,
        table: &Table,
        conflicts: &[&Conflict],
    ) -> Result<Vec<Option<Vec<Read>>>, Stopped> {
        let to_states = self.paths_to_states(table)?;
        let flow = Flow::of(automaton, self.facts.sets.intern([self.facts.columns.end()]));
        let mut edges = Vec::new();
        flow.each_edge(|from, to, label| edges.push((vertex(from), self.edge(to, label))));
        let graph = Graph::of(flow.given.len(), &edges);
        let mut routes = Vec::new();
        for conflict in conflicts {
            let state = StateId::new(conflict.row);
            let mut reductions = automaton.states[state].reductions.iter();
            let reduction = reductions.find(|it| conflict.actions.contains(&Action::Reduce(it.0)));
            let goal = reduction.map(|&(_, holder)| vertex(flow.spot(state, holder)));
            let seeds =
                flow.given.iter().filter(|it| self.facts.sets.contains(*it.1, conflict.column));
            let seeds = seeds.filter_map(|(spot, _)| {
                Some((vertex(spot), to_states.distance(vertex(flow.states[spot]))?))
            });
            let (paths, mut steps) = (graph.paths(seeds, goal, self.budget)?, Vec::new());
            // An SLR table also reduces where the lookahead cannot follow.
            let seed = goal.and_then(|goal| paths.walk_back(goal, &mut steps));
            let from = seed.map_or(state, |seed| flow.states[Id::new(seed.index())]);
            routes.push(to_states.walk_back(vertex(from), &mut steps).map(|_| steps));
        }
        Ok(routes)
    }

    fn routes_to_nonterminals(
        &self,
        table: &Table,
        conflicts: &[&Conflict],
    ) -> Result<Vec<Option<Vec<Read>>>, Stopped> {
        // A nonterminal has two vertices. At the second, the lookahead is known to follow it.
        let count = self.grammar.nonterminal_count();
        let followed = |id: NonterminalId| Vertex::new(count + id.index());
        let mut uses = Vec::new();
        for rule in self.grammar.rules() {
            let mut length = 0u64;
            for (&symbol, at) in rule.rhs.iter().zip(0..) {
                if let Some(id) = symbol.nonterminal() {
                    let edge = Edge { to: vertex(id), length, step: Read::Prefix(rule.id, at) };
                    uses.push((rule.lhs, id, edge, self.facts.rest(rule.id, at as usize + 1)));
                }
                length = length.saturating_add(self.shortest.length(symbol).unwrap_or(u64::MAX));
            }
        }
        let (start, mut routes) = (self.grammar.start(), Vec::new());
        for &Conflict { row, column, actions } in conflicts {
            let &RowSubject::Nonterminal(lhs) = table.subject(*row) else { continue };
            let begins = |first| self.facts.sets.contains(first, *column);
            let mut edges = Vec::new();
            for &(user, used, edge, rest) in &uses {
                let second = Edge { to: followed(used), ..edge };
                edges.push((vertex(user), edge));
                edges.extend(begins(rest.first).then_some((vertex(user), second)));
                edges.extend(rest.nullable.then_some((followed(user), second)));
            }
            let needs_follow = actions.iter().any(
                |it| matches!(*it, Action::Expand(rule) if !begins(self.facts.rest(rule, 0).first)),
            );
            let goal = if needs_follow { followed(lhs) } else { vertex(lhs) };
            let at_end = (*column == self.columns().end()).then_some((followed(start), 0));
            let seeds = at_end.into_iter().chain([(vertex(start), 0)]);
            let paths = Graph::of(2 * count, &edges).paths(seeds, Some(goal), self.budget)?;
            let mut steps = Vec::new();
            routes.push(paths.walk_back(goal, &mut steps).map(|_| steps));
        }
        Ok(routes)
    }

    /// The example that takes `steps`, which are given from the last to the first.
    fn example(&self, steps: &[Read]) -> Option<ConflictExample> {
        let column = |id| self.columns().of(id)[0];
        let mut symbols = Vec::new();
        for &step in steps.iter().rev() {
            match step {
                Read::Nothing => {}
                Read::Move(label) => symbols.push(label),
                Read::Prefix(rule, length) => {
                    let prefix = self.grammar.rule(rule).rhs[..length as usize].iter();
                    symbols.extend(prefix.map(|symbol| match symbol.kind() {
                        SymbolKind::Terminal(id) => Label::Column(column(id)),
                        SymbolKind::Nonterminal(id) => Label::Nonterminal(id),
                    }));
                }
            }
        }
        let mut input = Vec::new();
        for &label in &symbols {
            let room = MAX_LENGTH.checked_sub(input.len().max(symbols.len()))?;
            match label {
                Label::Column(column) => input.push(column),
                Label::Nonterminal(id) => {
                    let sentence = self.shortest.sentence(&self.grammar, &[id.into()], room)?;
                    input.extend(sentence.into_iter().map(column));
                }
            }
        }
        Some(ConflictExample { symbols, input })
    }
}
