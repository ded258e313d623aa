//! Picks one tree from a forest, and a second where there is one.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chart::Chart;
use super::counting::count;
use super::forest::{Forest, Node, Part, Way};
use super::reading::Trail;
use crate::analysis::bottom_up;
use crate::grammar::{NonterminalId, SymbolKind};
use crate::limits::{Halt, Meter, limit_apart};
use crate::sentence::limits::{MAX_COUNTING_STEPS, MAX_TREE_NODES};
use crate::sentence::{Parse, Tree, TreeCount};

/// The trees of the sentence `text`, which `chart` has accepted along `trail`. Building
/// them is held to `meter`, and counting them to a limit of its own.
pub fn parse(
    chart: &mut Chart,
    text: &Arc<str>,
    trail: &Trail,
    meter: Meter,
) -> Result<Parse, Halt> {
    let forest = Forest::of(chart, trail);
    let budget = meter.budget();
    let start = Part::Symbol(forest.items.grammar.start().into());
    let roots: Vec<_> = trail.finals.iter().map(|&place| Node::new(start, 0, place)).collect();
    let mut chooser = Chooser {
        forest,
        meter,
        chosen: FxHashMap::default(),
        ways: Vec::new(),
        empty_sizes: FxHashMap::default(),
        forked: false,
        detour: false,
    };
    let tree = chooser.tree(roots[0], text)?;
    if !chooser.forked && roots.len() == 1 {
        return Ok(Parse { tree, count: TreeCount::Finite(1u8.into()), other: None });
    }
    chooser.detour = roots.len() == 1;
    let other = limit_apart(chooser.tree(roots[roots.len() - 1], text))?.ok();
    let mut meter = Meter::new(budget, MAX_COUNTING_STEPS, "steps in counting trees");
    let count = limit_apart(count(&mut chooser.forest, &roots, &mut meter))?;
    Ok(Parse { tree, count: count.unwrap_or(TreeCount::Unknown), other })
}

struct Chooser<'c, 'b> {
    forest: Forest<'c>,
    meter: Meter<'b>,
    /// Ways that never lead round a cycle. A node with one way needs no entry.
    chosen: FxHashMap<Node, Way>,
    ways: Vec<Way>,
    /// The nodes below each nonterminal in its chosen tree of ε.
    empty_sizes: FxHashMap<NonterminalId, usize>,
    /// Some node had more than one way.
    forked: bool,
    /// Take another way than the chosen one, at the next node that has one.
    detour: bool,
}

impl Chooser<'_, '_> {
    fn tree(&mut self, root: Node, text: &Arc<str>) -> Result<Tree, Halt> {
        let items = self.forest.items.clone();
        let mut tree = Tree::new(items.grammar.start(), text.clone());
        let (mut pending, mut children) = (vec![(tree.root(), root)], Vec::new());
        while let Some((id, node)) = pending.pop() {
            if let SymbolKind::Terminal(terminal) = tree.symbol(id).kind() {
                tree.set_span(id, self.forest.span(terminal, node));
                continue;
            }
            let mut prefix = self.choose(node)?.prefix;
            let Some(Node { part: Part::Prefix(item), .. }) = prefix else {
                unreachable!("a nonterminal is derived by a rule")
            };
            let rule = items.rule_of(item);
            let coming = if node.from == node.to { self.empty_size(rule.lhs) } else { 0 };
            if coming.max(rule.rhs.len()) > MAX_TREE_NODES - tree.len() {
                return Err(Halt::past(MAX_TREE_NODES, "nodes in a tree"));
            }
            while let Some(node) = prefix.filter(|_| children.len() < rule.rhs.len()) {
                let way = self.choose(node)?;
                children.extend(way.last);
                prefix = way.prefix;
            }
            pending.extend(tree.expand(id, rule).rev().zip(children.drain(..)));
        }
        Ok(tree)
    }

    /// A tree of ε can be exponentially large, so it is measured before it is built.
    fn empty_size(&mut self, root: NonterminalId) -> usize {
        let (items, sizes) = (&self.forest.items, &mut self.empty_sizes);
        bottom_up(
            root,
            sizes,
            |id| items.nullable.witness(id).map(|rule| items.grammar.rule(rule)),
            |rule, sizes| {
                rule.nonterminals().fold(rule.rhs.len(), |sum, id| sum.saturating_add(sizes[&id]))
            },
        );
        sizes[&root]
    }

    fn choose(&mut self, node: Node) -> Result<Way, Halt> {
        self.list_ways(node)?;
        if let [only] = self.ways[..] {
            return Ok(only);
        }
        self.forked = true;
        let firsts = [self.ways[0], self.ways[1]];
        let way = self.way_that_ends(node)?;
        Ok(if std::mem::take(&mut self.detour) {
            firsts[usize::from(firsts[0] == way)]
        } else {
            way
        })
    }

    fn list_ways(&mut self, node: Node) -> Result<(), Halt> {
        self.ways.clear();
        self.forest.ways(node, &mut self.ways, &mut self.meter)
    }

    /// Only nodes over the same text can form a cycle, and a way has at most one such node
    /// unless the text is empty. So this searches for the nearest way that has none.
    fn way_that_ends(&mut self, root: Node) -> Result<Way, Halt> {
        let items = &self.forest.items;
        if let (Part::Symbol(symbol), true) = (root.part, root.from == root.to)
            && let Some(rule) = symbol.nonterminal().and_then(|id| items.nullable.witness(id))
        {
            let part = Part::Prefix(items.last_item(rule));
            return Ok(Way { prefix: Some(Node { part, ..root }), last: None });
        }
        let mut reached_by: FxHashMap<Node, (Node, Way)> = FxHashMap::default();
        let mut pending = VecDeque::from([root]);
        let mut exit = root;
        while let Some(node) = pending.pop_front() {
            exit = node;
            if self.chosen.contains_key(&node) {
                break;
            }
            self.list_ways(node)?;
            let same_text =
                |way: &Way| way.nodes().find(|it| (it.from, it.to) == (node.from, node.to));
            if let Some(&way) = self.ways.iter().find(|way| same_text(way).is_none()) {
                self.chosen.insert(node, way);
                break;
            }
            for (way, next) in self.ways.iter().filter_map(|way| Some((*way, same_text(way)?))) {
                if next != root && !reached_by.contains_key(&next) {
                    reached_by.insert(next, (node, way));
                    pending.push_back(next);
                }
            }
        }
        while let Some(&(parent, way)) = reached_by.get(&exit) {
            self.chosen.insert(parent, way);
            exit = parent;
        }
        Ok(self.chosen[&root])
    }
}
