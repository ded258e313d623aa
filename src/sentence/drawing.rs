//! Trees as lines of text.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{NodeId, Tree};
use crate::grammar::{Grammar, IdVec, Terminal, ids};
use crate::text::{counted, quoted, shortened};

/// Columns between two subtrees.
const GAP: usize = 2;
/// A tree with more nodes is always an outline.
const MAX_DRAWN_NODES: usize = 5_000;
/// Levels that an outline indents, however wide it may be.
const MAX_INDENT: usize = 60;

pub const PARTING_MARKS: [char; 2] = ['▸', '◂'];

#[derive(Clone, Copy)]
struct Labels<'g> {
    grammar: &'g Grammar,
    marked: Option<NodeId>,
}

/// A subtree's room in a drawing. Columns count from the subtree's left edge.
#[derive(Clone, Debug, Default)]
struct Block {
    label: String,
    width: usize,
    /// The column that the label is centred on.
    stem: usize,
    /// The column of the first child's left edge.
    indent: usize,
}

impl Tree {
    /// The tree from the top down if that fits `width` and `max_lines`, or else an outline of at
    /// most `max_lines` lines.
    pub fn draw(&self, grammar: &Grammar, width: usize, max_lines: usize) -> Vec<String> {
        let labels = Labels { grammar, marked: None };
        self.top_down(labels, width, max_lines)
            .unwrap_or_else(|| self.outline(labels, width, max_lines))
    }

    /// The node of each at which their leftmost derivations first take different rules.
    pub fn parting([first, second]: [&Self; 2]) -> Option<[NodeId; 2]> {
        let mut pairs = first.preorder().zip(second.preorder());
        pairs.find(|&(one, other)| first.rule(one) != second.rule(other)).map(Into::into)
    }

    /// As [`draw`](Self::draw), both in one manner, with [`PARTING_MARKS`] around a node of each.
    pub fn draw_parted(
        trees: [&Self; 2],
        nodes: [NodeId; 2],
        grammar: &Grammar,
        width: usize,
        max_lines: usize,
    ) -> [Vec<String>; 2] {
        let labels = nodes.map(|node| Labels { grammar, marked: Some(node) });
        match [0, 1].map(|at| trees[at].top_down(labels[at], width, max_lines)) {
            [Some(first), Some(second)] => [first, second],
            _ => [0, 1].map(|at| trees[at].outline(labels[at], width, max_lines)),
        }
    }

    fn label(&self, labels: Labels<'_>, node: NodeId) -> String {
        let (label, [open, close]) = (self.bare_label(labels.grammar, node), PARTING_MARKS);
        if labels.marked == Some(node) { format!("{open}{label}{close}") } else { label }
    }

    /// The symbol, with the text that it matched where that is something else.
    fn bare_label(&self, grammar: &Grammar, node: NodeId) -> String {
        let symbol = grammar.show(self.symbol(node));
        match (self.symbol(node).terminal().map(|id| grammar.terminal(id)), self.text(node)) {
            (Some(Terminal::Word(word)), Some(text)) if **word == *text || symbol == text => {
                symbol.into()
            }
            (Some(_), Some(text)) if !text.is_empty() => {
                format!("{} {}", shortened(&symbol, 40), quoted(&shortened(text, 40)))
            }
            _ => symbol.into(),
        }
    }

    fn is_empty_rule(&self, node: NodeId) -> bool {
        self.rule(node).is_some() && self.children(node).len() == 0
    }

    fn blocks(&self, labels: Labels<'_>) -> IdVec<NodeId, Block> {
        let mut blocks = IdVec::filled(Block::default(), self.len());
        for node in ids::<NodeId>(self.len()).rev() {
            let label = self.label(labels, node);
            let (mut stems, mut edge) = (Vec::new(), 0);
            for child in self.children(node) {
                let Block { width, stem, .. } = blocks[child];
                stems.push(edge + stem);
                edge += width + GAP;
            }
            let middle = match stems.len() {
                0 => 0,
                count => (stems[(count - 1) / 2] + stems[count / 2]) / 2,
            };
            let own = label.width().max(1);
            let indent = ((own - 1) / 2).saturating_sub(middle);
            let stem = indent + middle;
            let width = (indent + edge.saturating_sub(GAP)).max(stem + own / 2 + 1);
            blocks[node] = Block { label, width, stem, indent };
        }
        blocks
    }

    fn top_down(&self, labels: Labels<'_>, width: usize, max_lines: usize) -> Option<Vec<String>> {
        let blocks = (self.len() <= MAX_DRAWN_NODES).then(|| self.blocks(labels))?;
        if blocks[self.root()].width > width {
            return None;
        }
        let mut lines: Vec<Line> = Vec::new();
        let mut pending = vec![(self.root(), 0, 0)];
        // In preorder, each line is written from left to right.
        while let Some((node, left, row)) = pending.pop() {
            let block = &blocks[node];
            let last_row = if self.rule(node).is_some() { row + 2 } else { row };
            if last_row >= max_lines {
                return None;
            }
            lines.resize_with(lines.len().max(last_row + 1), Line::default);
            let stem = left + block.stem;
            lines[row].put(stem - (block.label.width().max(1) - 1) / 2, &block.label);
            let (mut stems, mut edge, mark) = (Vec::new(), left + block.indent, pending.len());
            for child in self.children(node) {
                stems.push(edge + blocks[child].stem);
                pending.push((child, edge, row + 2));
                edge += blocks[child].width + GAP;
            }
            pending[mark..].reverse();
            if self.is_empty_rule(node) {
                stems.push(stem);
                lines[row + 2].put(stem, "ε");
            }
            if let Some(&first) = stems.first() {
                lines[row + 1].put(first, &branches(stem, &stems));
            }
        }
        Some(lines.into_iter().map(|line| line.text).collect())
    }

    /// A line for each node, but a chain of only children shares one.
    fn outline(&self, labels: Labels<'_>, width: usize, max_lines: usize) -> Vec<String> {
        let levels = (width / 6).clamp(1, MAX_INDENT);
        let mut lines = Vec::new();
        let mut pending = vec![(self.root(), 0usize, true)];
        // For each level above the current node, whether more siblings follow.
        let mut open: Vec<bool> = Vec::new();
        let mut shown = 0;
        while let Some((mut node, depth, is_last)) = pending.pop() {
            if lines.len() + 1 >= max_lines {
                let rest = format!("… {} left out", counted(self.len() - shown, "node"));
                lines.extend((max_lines > 0).then(|| clipped(&rest, width)));
                break;
            }
            open.truncate(depth.saturating_sub(1));
            let hidden = open.len().saturating_sub(levels - 1);
            let mut line = if hidden > 0 { format!("+{hidden} ") } else { String::new() };
            line.extend(open[hidden..].iter().map(|&more| if more { "│ " } else { "  " }));
            if depth > 0 {
                line.push_str(if is_last { "└ " } else { "├ " });
                open.push(!is_last);
            }
            line.push_str(&self.label(labels, node));
            shown += 1;
            while let (1, Some(only)) = (self.children(node).len(), self.children(node).next()) {
                let label = self.label(labels, only);
                if line.width() + label.width() + 3 > width.min(400) {
                    break;
                }
                line.extend([" → ", &label]);
                (node, shown) = (only, shown + 1);
            }
            if self.is_empty_rule(node) {
                line.push_str(" → ε");
            }
            lines.push(clipped(&line, width));
            let children = self.children(node).rev().enumerate();
            pending.extend(children.map(|(at, child)| (child, depth + 1, at == 0)));
        }
        lines
    }
}

#[derive(Default)]
struct Line {
    text: String,
    width: usize,
}

impl Line {
    fn put(&mut self, column: usize, text: &str) {
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.width)));
        self.text.push_str(text);
        self.width = column + text.width();
    }
}

/// The line from a parent's column to its children's, starting at the first child's.
fn branches(parent: usize, children: &[usize]) -> String {
    let (first, last) = (children[0], children[children.len() - 1]);
    let piece = |column| match (column == parent, children.binary_search(&column).is_ok()) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(piece).collect()
}

/// `line` in at most `width` columns, with `…` where it was cut.
fn clipped(line: &str, width: usize) -> String {
    if line.width() <= width {
        return line.to_owned();
    }
    let mut used = 1;
    let kept = line.chars().take_while(|c| {
        used += c.width().unwrap_or(0);
        used <= width
    });
    kept.chain((width > 0).then_some('…')).collect()
}
