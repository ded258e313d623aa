//! Shortest paths, by Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Id, IdVec};

/// The shortest ways from the first node of a graph: each node's distance, and the node before it.
pub struct Ways<Node>(IdVec<Node, Option<(usize, Node)>>);

impl<Node: Id + Ord> Ways<Node> {
    pub fn of<Edges: Iterator<Item = (usize, Node)>>(
        count: usize,
        edges: impl Fn(Node) -> Edges,
    ) -> Self {
        let (mut best, first) = (IdVec::filled(None, count), Node::new(0));
        best[first] = Some((0, first));
        let mut pending = BinaryHeap::from([Reverse((0, first))]);
        while let Some(Reverse((distance, node))) = pending.pop() {
            if best[node].is_some_and(|it| it.0 < distance) {
                continue;
            }
            for (length, next) in edges(node) {
                if best[next].is_none_or(|it| distance + length < it.0) {
                    best[next] = Some((distance + length, node));
                    pending.push(Reverse((distance + length, next)));
                }
            }
        }
        Self(best)
    }

    pub fn distance(&self, node: Node) -> Option<usize> {
        self.0[node].map(|it| it.0)
    }

    /// The nodes from the first to `node`.
    pub fn to(&self, node: Node) -> Option<Vec<Node>> {
        let mut way = vec![node];
        while let Some(&last) = way.last().filter(|it| it.index() > 0) {
            way.push(self.0[last]?.1);
        }
        way.reverse();
        Some(way)
    }
}
