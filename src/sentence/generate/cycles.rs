//! Strongly connected components, by Tarjan's algorithm. Unlike a library's, it can be stopped.

use super::Effort;
use crate::grammar::{Groups, Id, IdVec, ids};
use crate::limits::Stopped;

const UNSET: u32 = u32::MAX;

#[derive(Debug)]
pub struct Cycles<I> {
    /// Each node's component. No edge leads to a higher number.
    numbers: IdVec<I, u32>,
    count: usize,
}

impl<I: Id + Default> Cycles<I> {
    pub fn of(nodes: usize, edges: &[(I, I)], effort: &mut Effort) -> Result<Self, Stopped> {
        let targets = Groups::of(nodes, edges.iter().copied());
        let mut found = Self { numbers: IdVec::filled(UNSET, nodes), count: 0 };
        // The lowest place in `open` that each node is known to reach.
        let mut lowest: IdVec<I, u32> = IdVec::filled(UNSET, nodes);
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in ids::<I>(nodes) {
            if lowest[root] == UNSET {
                path.push((root, 0, 0));
            }
            while let Some((node, place, next)) = path.pop() {
                effort.spend(2)?;
                if lowest[node] == UNSET {
                    lowest[node] = place;
                    open.push(node);
                }
                match targets[node].get(next) {
                    Some(&target) if lowest[target] == UNSET => {
                        path.extend([(node, place, next), (target, open.len() as u32, 0)]);
                    }
                    Some(&target) => {
                        if found.numbers[target] == UNSET {
                            lowest[node] = lowest[node].min(lowest[target]);
                        }
                        path.push((node, place, next + 1));
                    }
                    None if lowest[node] == place => {
                        let number = found.count as u32;
                        open.drain(place as usize..).for_each(|id| found.numbers[id] = number);
                        found.count += 1;
                    }
                    None => {}
                }
            }
        }
        Ok(found)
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
}
