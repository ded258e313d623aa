//! Shortest routes through a graph whose edges read symbols.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Label;
use crate::grammar::{Groups, Id, IdVec, RuleId, id_type};
use crate::limits::{Budget, Stopped};

id_type!(Vertex);

/// What is read along an edge.
#[derive(Clone, Copy, Debug, Default)]
pub enum Read {
    #[default]
    Nothing,
    Move(Label),
    /// The first symbols of a rule.
    Prefix(RuleId, u32),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub to: Vertex,
    pub length: u64,
    pub step: Read,
}

/// For each vertex reached, its distance, and the vertex and step before it unless it is a seed.
pub struct Paths(IdVec<Vertex, Option<(u64, Link)>>);
type Link = Option<(Vertex, Read)>;

pub struct Graph {
    edges: Groups<Vertex, Edge>,
    size: usize,
}

impl Graph {
    pub fn of(size: usize, edges: &[(Vertex, Edge)]) -> Self {
        Self { edges: Groups::of(size, edges.iter().copied()), size }
    }

    /// Dijkstra's search, as far as `goal` if there is one.
    pub fn paths(
        &self,
        seeds: impl IntoIterator<Item = (Vertex, u64)>,
        goal: Option<Vertex>,
        budget: &Budget,
    ) -> Result<Paths, Stopped> {
        let mut best = IdVec::filled(None, self.size);
        let mut heap = BinaryHeap::new();
        for (vertex, distance) in seeds {
            if best[vertex].is_none_or(|(known, _)| distance < known) {
                best[vertex] = Some((distance, None));
                heap.push(Reverse((distance, vertex)));
            }
        }
        while let Some(Reverse((distance, vertex))) = heap.pop().filter(|it| Some(it.0.1) != goal) {
            if best[vertex].is_some_and(|(known, _)| known < distance) {
                continue;
            }
            if vertex.index().is_multiple_of(256) {
                budget.check()?;
            }
            for &Edge { to, length, step } in &self.edges[vertex] {
                let further = distance.saturating_add(length);
                if best[to].is_none_or(|(known, _)| further < known) {
                    best[to] = Some((further, Some((vertex, step))));
                    heap.push(Reverse((further, to)));
                }
            }
        }
        Ok(Paths(best))
    }
}

impl Paths {
    pub fn distance(&self, vertex: Vertex) -> Option<u64> {
        self.0.get(vertex)?.map(|(distance, _)| distance)
    }

    /// Adds the steps to `vertex`, the last first, and returns the seed that they start from.
    pub fn walk_back(&self, mut vertex: Vertex, steps: &mut Vec<Read>) -> Option<Vertex> {
        while let Some((earlier, step)) = self.0[vertex]?.1 {
            steps.push(step);
            vertex = earlier;
        }
        Some(vertex)
    }
}

pub fn vertex(id: impl Id) -> Vertex {
    Vertex::new(id.index())
}
