//! Strongly connected components, by Kosaraju's algorithm.
//!
//! Their order, and that of their members, decides the order of the rules that some passes make.

use crate::grammar::{Groups, Id, IdSet, IdVec, ids};
use crate::limits::{Budget, Halt, Meter};

#[derive(Debug)]
pub struct Components<I> {
    /// Each node's component. No edge leads to a higher number.
    numbers: IdVec<I, u32>,
    /// The nodes, one component after another.
    order: Vec<I>,
    count: usize,
    cyclic: IdSet<I>,
}

impl<I: Id + Default> Components<I> {
    pub fn of(nodes: usize, edges: &[(I, I)], meter: &mut Meter) -> Result<Self, Halt> {
        let mut backwards = DepthFirst::over(nodes, edges.iter().map(|&(from, to)| (to, from)));
        for root in ids(nodes) {
            backwards.walk_from(root, meter)?;
        }
        let mut forwards = DepthFirst::over(nodes, edges.iter().copied());
        let (mut numbers, mut count) = (IdVec::filled(0, nodes), 0);
        for &root in backwards.left.iter().rev() {
            let known = forwards.entered.len();
            forwards.walk_from(root, meter)?;
            let members = &forwards.entered[known..];
            members.iter().for_each(|&member| numbers[member] = count as u32);
            count += usize::from(!members.is_empty());
        }
        let mut cyclic = IdSet::empty(nodes);
        for &(from, to) in edges {
            if numbers[from] == numbers[to] {
                cyclic.insert(from);
            }
        }
        Ok(Self { numbers, order: forwards.entered, count, cyclic })
    }

    pub fn unmetered(nodes: usize, edges: &[(I, I)]) -> Self {
        let budget = Budget::unlimited();
        Self::of(nodes, edges, &mut Meter::unlimited(&budget)).expect("nobody can end this budget")
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The component of `node`, as an id below [`count`](Self::count).
    pub fn of_node(&self, node: I) -> I {
        I::new(self.numbers[node] as usize)
    }

    pub fn together(&self, one: I, other: I) -> bool {
        self.numbers[one] == self.numbers[other]
    }

    /// Whether `node` leads back to itself.
    pub fn is_cyclic(&self, node: I) -> bool {
        self.cyclic.contains(node)
    }

    /// The members of each component, after those of every component that it reaches.
    pub fn members(&self) -> impl Iterator<Item = &[I]> {
        self.order.chunk_by(|&one, &other| self.together(one, other))
    }

    /// The same of the cyclic components alone, with the members of each sorted.
    pub fn cycles(&self) -> Vec<Vec<I>> {
        let cyclic = self.members().filter(|members| self.is_cyclic(members[0]));
        let mut cycles: Vec<_> = cyclic.map(<[I]>::to_vec).collect();
        for cycle in &mut cycles {
            cycle.sort_unstable_by_key(|member| member.index());
        }
        cycles
    }
}

/// Walks that follow edges in their order, and come to each node once between them.
struct DepthFirst<I> {
    targets: Groups<I, I>,
    seen: IdSet<I>,
    /// The nodes above the one at hand, each with the number of its edges that were followed.
    path: Vec<(I, usize)>,
    entered: Vec<I>,
    left: Vec<I>,
}

impl<I: Id + Default> DepthFirst<I> {
    fn over(nodes: usize, edges: impl Iterator<Item = (I, I)> + Clone) -> Self {
        Self {
            targets: Groups::of(nodes, edges),
            seen: IdSet::empty(nodes),
            path: Vec::new(),
            entered: Vec::with_capacity(nodes),
            left: Vec::with_capacity(nodes),
        }
    }

    fn walk_from(&mut self, root: I, meter: &mut Meter) -> Result<(), Halt> {
        self.enter(root);
        while let Some((node, followed)) = self.path.pop() {
            meter.spend(1)?;
            match self.targets[node].get(followed) {
                Some(&target) => {
                    self.path.push((node, followed + 1));
                    self.enter(target);
                }
                None => self.left.push(node),
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: I) {
        if self.seen.insert(node) {
            self.entered.push(node);
            self.path.push((node, 0));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_and_their_members_keep_their_order() {
        let edges = [(0, 3), (0, 1), (1, 0), (3, 0), (1, 2), (2, 2), (5, 4)];
        let found = Components::<usize>::unmetered(6, &edges);
        assert_eq!(Vec::from_iter(found.members()), [&[4][..], &[5], &[2], &[0, 3, 1]]);
        assert_eq!(found.cycles(), [&[2][..], &[0, 1, 3]]);
    }
}
