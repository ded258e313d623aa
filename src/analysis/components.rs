//! Cycles in a relation between nonterminals.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::grammar::{Grammar, Id, NonterminalId};

/// The strongly connected components of `edges`, each after every component that it reaches.
pub fn components(
    grammar: &Grammar,
    edges: impl IntoIterator<Item = (NonterminalId, NonterminalId)>,
) -> Vec<Vec<NonterminalId>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(grammar.nonterminal_count(), 0);
    grammar.nonterminals().for_each(|_| _ = graph.add_node(()));
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), ());
    }
    // Kosaraju's is the one that petgraph writes without recursion.
    let found = petgraph::algo::kosaraju_scc(&graph);
    found
        .into_iter()
        .map(|nodes| nodes.into_iter().map(|node| Id::new(node.index())).collect())
        .collect()
}
