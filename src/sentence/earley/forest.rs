//! All the trees of an accepted sentence, read from its chart on demand.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{StateId, SymbolsId};
use super::chart::{Arrival, Chart, Place, Replayed, too_large};
use super::items::{ItemId, Items};
use super::lookahead::Ahead;
use super::reading::Trail;
use super::shortcuts::Completion;
use crate::grammar::{Groups, Id, NonterminalId, Symbol, TerminalId, id_type};
use crate::limits::{Halt, Meter};
use crate::sentence::limits::MAX_CHART_BYTES;
use crate::text::Span;

/// Roughly the memory that a replayed place takes, and each of its cells and jumps.
const PLACE_BYTES: usize = 120;
const CELL_BYTES: usize = 24;
const JUMP_BYTES: usize = 100;
/// What looking at one way to derive a node costs, in steps.
const WAY_STEPS: usize = 8;

id_type!(
    /// A place, as an index.
    At
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Symbol(Symbol),
    /// The symbols before the dot.
    Prefix(ItemId),
}

/// Something that derives the text between two places, by at least one tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub part: Part,
    pub from: Place,
    pub to: Place,
}

impl Node {
    /// ε is derived alike at every place, so all its nodes are put at place 0.
    pub fn new(part: Part, from: Place, to: Place) -> Self {
        if from == to { Self { part, from: 0, to: 0 } } else { Self { part, from, to } }
    }
}

/// One way to derive a node. A nonterminal has a whole rule as its prefix, and nothing else. A
/// prefix has a shorter prefix and a last symbol. A terminal and an empty prefix have neither.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Way {
    pub prefix: Option<Node>,
    pub last: Option<Node>,
}

impl Way {
    pub fn nodes(self) -> impl Iterator<Item = Node> {
        self.prefix.into_iter().chain(self.last)
    }
}

/// A state of some place and origin, done items included.
#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    items: StateId,
    done: SymbolsId,
}

pub struct Forest<'c> {
    pub items: Arc<Items>,
    chart: &'c mut Chart,
    arrivals: Groups<At, Arrival>,
    /// What comes after each place.
    ahead: Vec<Ahead>,
    /// For each origin, the places that have a live state from it, in order.
    places: Groups<At, Place>,
    /// For each place that was replayed, its cells by origin. What a shortcut jumped over is added
    /// only when a tree passes through it, as all of it would be quadratic on right recursion.
    cells: Vec<BTreeMap<Place, Cell>>,
    /// For a place and an origin, the shortcuts that were taken there and led to that origin.
    jumps: FxHashMap<(Place, Place), Vec<Completion>>,
    /// The nodes whose shortcuts were retraced.
    retraced: FxHashSet<Node>,
    bytes: usize,
}

impl<'c> Forest<'c> {
    pub fn of(chart: &'c mut Chart, trail: &Trail) -> Self {
        let count = chart.last_place() as usize + 1;
        let live = (0..=chart.last_place()).flat_map(|place| {
            chart.entries(place).iter().map(move |entry| (At(entry.origin), place))
        });
        let mut ahead = vec![Ahead::default(); count];
        for (_, arrival) in &trail.arrivals {
            ahead[arrival.from as usize] |= chart.automaton.ahead(arrival.token);
        }
        trail.finals.iter().for_each(|&place| ahead[place as usize] |= Ahead::END);
        Self {
            items: chart.automaton.items.clone(),
            arrivals: Groups::of(count, trail.arrivals.iter().map(|&(to, it)| (At(to), it))),
            ahead,
            places: Groups::of(count, live),
            cells: vec![BTreeMap::new(); count],
            jumps: FxHashMap::default(),
            retraced: FxHashSet::default(),
            bytes: 0,
            chart,
        }
    }

    /// The text of the leaf `node`.
    pub fn span(&self, terminal: TerminalId, node: Node) -> Span {
        let (states, item) = (&self.chart.automaton.states, ItemId::new(terminal.index()));
        let mut arrivals = self.arrivals[At(node.to)].iter();
        let found = arrivals.find(|it| it.from == node.from && states.contains(it.token, item));
        found.map_or_else(Span::default, |arrival| arrival.span)
    }

    /// Appends every way to derive `node` to `ways`. The node is a root, or one of an earlier way.
    pub fn ways(&mut self, node: Node, ways: &mut Vec<Way>, meter: &mut Meter) -> Result<(), Halt> {
        if node.from < node.to {
            self.replay(node.to, meter)?;
            self.retrace(node, meter)?;
        }
        if self.bytes > MAX_CHART_BYTES {
            return Err(too_large());
        }
        let looked_at = match node.part {
            Part::Symbol(symbol) if let Some(lhs) = symbol.nonterminal() => {
                self.rules(lhs, node, ways)
            }
            Part::Prefix(item) if !self.items.is_first(item) => self.splits(item, node, ways),
            _ => {
                ways.push(Way::default());
                0
            }
        };
        meter.spend((looked_at + 1) * WAY_STEPS)
    }

    fn replay(&mut self, place: Place, meter: &mut Meter) -> Result<(), Halt> {
        let cells = &mut self.cells[place as usize];
        if !cells.is_empty() {
            return Ok(());
        }
        self.bytes += PLACE_BYTES;
        let (arrivals, ahead) = (&self.arrivals[At(place)], self.ahead[place as usize]);
        let result = self.chart.replay(arrivals, ahead, meter, &mut |step| match step {
            Replayed::State(origin, closed) => {
                self.bytes += CELL_BYTES;
                cells.insert(origin, Cell { items: closed.all, done: closed.done });
            }
            Replayed::Jump(taken, end) => {
                self.bytes += JUMP_BYTES;
                self.jumps.entry((place, end.origin)).or_default().push(taken);
            }
        });
        // Counting may go on after a second tree has passed its limit.
        result.inspect_err(|_| cells.clear())
    }

    /// Adds the cells that shortcuts jumped over on their way to `node`. That brings in all that
    /// the nodes below it need.
    fn retrace(&mut self, node: Node, meter: &mut Meter) -> Result<(), Halt> {
        if let Part::Prefix(item) = node.part
            && let Some(taken) = self.jumps.get(&(node.to, node.from))
            && !self.retraced.contains(&node)
        {
            meter.spend(taken.len())?;
            let states = self.chart.jumped_over(taken.clone(), (item, node.from), meter)?;
            self.retraced.insert(node);
            self.bytes += CELL_BYTES * (states.len() + 1);
            let automaton = &mut self.chart.automaton;
            for (origin, closed) in states {
                let cell = self.cells[node.to as usize].entry(origin).or_default();
                cell.items = automaton.states.union(cell.items, closed.all, &mut automaton.work);
                cell.done = automaton.symbols.union(cell.done, closed.done, &mut automaton.work);
            }
        }
        Ok(())
    }

    fn cell(&self, from: Place, to: Place) -> Cell {
        self.cells[to as usize].get(&from).copied().unwrap_or_default()
    }

    fn is_live(&self, item: ItemId, from: Place, to: Place) -> bool {
        let entries = self.chart.entries(to);
        let found = entries.binary_search_by(|entry| from.cmp(&entry.origin));
        found.is_ok_and(|at| self.chart.automaton.states.contains(entries[at].state, item))
    }

    /// The rules of `lhs` that derive `node`. Returns how many things it looked at.
    fn rules(&self, lhs: NonterminalId, node: Node, ways: &mut Vec<Way>) -> usize {
        let items = &self.items;
        let way =
            |item| Way { prefix: Some(Node { part: Part::Prefix(item), ..node }), last: None };
        if node.from == node.to {
            let lasts = items.grammar.rules_of(lhs).map(|rule| items.last_item(rule.id));
            ways.extend(lasts.clone().filter(|&last| items.items[last].opening).map(way));
            return lasts.len() / WAY_STEPS;
        }
        let all = self.chart.automaton.states.get(self.cell(node.from, node.to).items);
        let Range { start, end } = items.items_of(lhs);
        let own = &all[all.partition_point(|&it| it < start)..all.partition_point(|&it| it < end)];
        ways.extend(own.iter().copied().filter(|&item| items.items[item].done).map(way));
        own.len() / WAY_STEPS
    }

    /// The places where the last symbol before the dot of `item` can begin, the latest first.
    /// Returns how many things it looked at.
    fn splits(&self, item: ItemId, Node { from, to, .. }: Node, ways: &mut Vec<Way>) -> usize {
        let (automaton, earlier) = (&self.chart.automaton, item.previous());
        let before = self.items.items[earlier];
        let mut split_at = |middle| {
            let last = Part::Symbol(self.items.symbol(before.slot));
            let prefix = Some(Node::new(Part::Prefix(earlier), from, middle));
            ways.push(Way { prefix, last: Some(Node::new(last, middle, to)) });
        };
        if from == to || self.items.is_first(earlier) {
            split_at(from);
            return 0;
        }
        let whole = self.cell(from, to);
        if before.skips && automaton.states.contains(whole.items, earlier) {
            split_at(to);
        }
        let ends = |cell: Cell| automaton.symbols.contains(cell.done, before.slot);
        // Left recursion makes the first list long, and right recursion the second.
        let places = &self.places[At(from)];
        let places = &places[..places.partition_point(|&place| place < to)];
        let cells = self.cells[to as usize].range(from + 1..);
        let shorter = cells.clone().take(places.len()).count();
        if shorter == places.len() {
            let middles = places.iter().rev().copied();
            middles
                .filter(|&at| self.is_live(earlier, from, at) && ends(self.cell(at, to)))
                .for_each(&mut split_at);
        } else {
            let middles = cells.rev().filter(|(_, cell)| ends(**cell)).map(|(&origin, _)| origin);
            middles.filter(|&at| self.is_live(earlier, from, at)).for_each(&mut split_at);
        }
        if before.opening && ends(whole) {
            split_at(from);
        }
        shorter
    }
}
