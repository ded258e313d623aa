//! Parse trees, stored flat so that no depth is too great.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::Tokens;
use crate::grammar::{Grammar, Id, IdVec, NonterminalId, Rule, RuleId, Symbol, Terminal, id_type};
use crate::text::{Span, grouped};

/// The trees of an accepted sentence.
#[derive(Clone, Debug)]
pub struct Parse {
    pub tree: Tree,
    pub count: TreeCount,
    /// A different tree, when there is one within the limit on a tree's size.
    pub other: Option<Tree>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeCount {
    Finite(BigUint),
    Infinite,
    /// At least two. Counting them passed its limit.
    Unknown,
}

impl TreeCount {
    pub fn is_ambiguous(&self) -> bool {
        !matches!(self, Self::Finite(count) if count.bits() <= 1)
    }
}

/// "1 tree", "1,430 trees", "infinitely many trees".
impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(_) if !self.is_ambiguous() => f.write_str("1 tree"),
            Self::Finite(count) if count.bits() <= 64 => write!(f, "{} trees", grouped(count)),
            // A little under log10(2), so that the claim is true.
            Self::Finite(count) => {
                write!(f, "over 10^{} trees", (count.bits() - 1) * 30_102 / 100_000)
            }
            Self::Infinite => f.write_str("infinitely many trees"),
            Self::Unknown => f.write_str("several trees (counting them passed its limit)"),
        }
    }
}

id_type!(
    /// A node of one [`Tree`]. It is greater than its parent's.
    NodeId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Content {
    Leaf(Span),
    /// The children are `first..end`.
    Branch {
        rule: RuleId,
        first: u32,
        end: u32,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: IdVec<NodeId, (Symbol, Content)>,
    text: Arc<str>,
}

impl Tree {
    pub(super) fn new(root: NonterminalId, text: Arc<str>) -> Self {
        Self { nodes: vec![(root.into(), Content::Leaf(Span::default()))].into(), text }
    }

    /// Gives `node` a child for each symbol of `rule`, and returns them.
    pub(super) fn expand(
        &mut self,
        node: NodeId,
        rule: Rule<'_>,
    ) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let first = self.len() as u32;
        for &symbol in rule.rhs {
            self.nodes.push((symbol, Content::Leaf(Span::default())));
        }
        self.nodes[node].1 = Content::Branch { rule: rule.id, first, end: self.len() as u32 };
        self.children(node)
    }

    pub(super) fn set_span(&mut self, leaf: NodeId, span: Span) {
        self.nodes[leaf].1 = Content::Leaf(span);
    }

    /// The tree of the same leaves that the leftmost derivation by `rules` gives.
    pub fn regrouped(&self, grammar: &Grammar, mut rules: impl Iterator<Item = RuleId>) -> Self {
        let mut leaves = self
            .preorder()
            .map(|node| self.nodes[node].1)
            .filter(|it| matches!(it, Content::Leaf(_)));
        let mut tree = Self::new(grammar.start(), Arc::clone(&self.text));
        let mut pending = vec![tree.root()];
        while let Some(node) = pending.pop() {
            if tree.symbol(node).is_terminal() {
                tree.nodes[node].1 = leaves.next().unwrap_or(Content::Leaf(Span::default()));
            } else if let Some(rule) = rules.next() {
                pending.extend(tree.expand(node, grammar.rule(rule)).rev());
            }
        }
        tree
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(0)
    }

    pub fn children(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        match self.nodes[node].1 {
            Content::Leaf(_) => 0..0,
            Content::Branch { first, end, .. } => first..end,
        }
        .map(NodeId)
    }

    pub fn symbol(&self, node: NodeId) -> Symbol {
        self.nodes[node].0
    }

    /// The rule applied at `node`, unless it is a terminal.
    pub fn rule(&self, node: NodeId) -> Option<RuleId> {
        match self.nodes[node].1 {
            Content::Leaf(_) => None,
            Content::Branch { rule, .. } => Some(rule),
        }
    }

    /// The text that `node` matched, if it is a terminal.
    pub fn text(&self, node: NodeId) -> Option<&str> {
        match self.nodes[node].1 {
            Content::Leaf(span) => self.text.get(span.range()),
            Content::Branch { .. } => None,
        }
    }

    /// The name of the terminal at `leaf`, or for a character set the character that it matched.
    pub(super) fn word<'a>(&'a self, grammar: &'a Grammar, leaf: NodeId) -> &'a str {
        match self.symbol(leaf).terminal().map(|id| grammar.terminal(id)) {
            Some(Terminal::Word(word)) => word,
            _ => self.text(leaf).unwrap_or_default(),
        }
    }

    /// The leaves, as a cut of the text.
    pub(super) fn tokens(&self, grammar: &Grammar) -> Tokens {
        let mut tokens = Tokens::default();
        for node in self.preorder() {
            if let Content::Leaf(span) = self.nodes[node].1 {
                tokens.push(self.word(grammar, node), span);
            }
        }
        tokens
    }

    /// Every node, each before its children, from left to right.
    pub fn preorder(&self) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![self.root()];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&node| pending.extend(self.children(node).rev()))
        })
    }

    /// The rules of the leftmost derivation, in order.
    pub fn leftmost_rules(&self) -> impl Iterator<Item = RuleId> {
        self.preorder().filter_map(|node| self.rule(node))
    }
}
