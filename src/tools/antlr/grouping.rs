//! A tree of the rules as they are written, without the helpers for operators.

use std::ops::Range;

use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, GrammarBuilder, Symbol};
use crate::limits::{Budget, Halt};
use crate::sentence::generate::example;
use crate::sentence::{NodeId, Sentence, Tester, Tree};

/// The matches of rules, each before those inside it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grouping {
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Part {
    rule: String,
    terminals: Range<usize>,
    depth: usize,
}

enum Visit {
    /// A node, and its depth among the parts.
    Enter(NodeId, usize),
    /// The index of a part whose nodes have all been entered.
    End(usize),
}

enum Mark<'a> {
    Open(&'a Part),
    Terminal(usize),
    Close,
}

/// Each terminal of `tree`, with its text.
pub fn leaves<'t>(tree: &'t Tree, grammar: &Grammar) -> Vec<(String, &'t str)> {
    let leaf =
        |node| Some((example(grammar.terminal(tree.symbol(node).terminal()?)), tree.text(node)?));
    tree.preorder().filter_map(leaf).collect()
}

impl Grouping {
    pub(super) fn add(&mut self, rule: &str, terminals: Range<usize>, depth: usize) {
        self.parts.push(Part { rule: rule.to_owned(), terminals, depth });
    }

    pub(super) fn of_tree(tree: &Tree, grammar: &Grammar) -> Self {
        let (mut grouping, mut read) = (Self::default(), 0);
        let mut pending = vec![Visit::Enter(tree.root(), 0)];
        while let Some(visit) = pending.pop() {
            let (node, mut depth) = match visit {
                Visit::Enter(node, depth) => (node, depth),
                Visit::End(part) => {
                    grouping.parts[part].terminals.end = read;
                    continue;
                }
            };
            match tree.symbol(node).nonterminal() {
                None => read += 1,
                Some(id) if grammar.owner(id) != id => {}
                Some(id) => {
                    pending.push(Visit::End(grouping.parts.len()));
                    grouping.add(grammar.name(id), read..read, depth);
                    depth += 1;
                }
            }
            pending.extend(tree.children(node).rev().map(|child| Visit::Enter(child, depth)));
        }
        grouping
    }

    fn marks(&self) -> Vec<Mark<'_>> {
        let (mut marks, mut open, mut read) = (Vec::new(), Vec::<&Part>::new(), 0);
        let mut read_to = |end: usize, marks: &mut Vec<_>| {
            marks.extend((read..end).map(Mark::Terminal));
            read = end;
        };
        for next in self.parts.iter().map(Some).chain([None]) {
            while let Some(ended) = open.pop_if(|it| next.is_none_or(|next| next.depth <= it.depth))
            {
                read_to(ended.terminals.end, &mut marks);
                marks.push(Mark::Close);
            }
            if let Some(part) = next {
                read_to(part.terminals.start, &mut marks);
                marks.push(Mark::Open(part));
                open.push(part);
            }
        }
        marks
    }

    /// The runs of two or more terminals that some rule matches, the whole aside.
    pub fn groups(&self) -> Vec<Range<usize>> {
        let whole = self.parts.first().map(|it| &it.terminals);
        let ranges = self.parts.iter().map(|it| &it.terminals);
        let mut groups: Vec<_> =
            ranges.filter(|it| it.len() > 1 && Some(*it) != whole).cloned().collect();
        groups.dedup();
        groups
    }

    /// `texts`, one for each terminal, with brackets round each group or else each named rule.
    pub fn bracketed(&self, texts: &[&str], has_names: bool) -> String {
        let (mut out, mut open) = (String::new(), Vec::<(&Part, bool)>::new());
        let mut is_glued = true;
        let mut add = |out: &mut String, word: &str, glues: bool| {
            *out += if std::mem::replace(&mut is_glued, glues) { "" } else { " " };
            *out += word;
        };
        for mark in self.marks() {
            match mark {
                Mark::Open(part) => {
                    let is_group = part.terminals.len() > 1
                        && open.last().is_some_and(|it| it.0.terminals != part.terminals);
                    open.push((part, has_names || is_group));
                    match has_names {
                        true => add(&mut out, &format!("[{}:", part.rule), false),
                        false if is_group => add(&mut out, "[", true),
                        false => {}
                    }
                }
                Mark::Terminal(at) if texts[at].contains(['[', ']']) => {
                    add(&mut out, &crate::text::quoted(texts[at]), false);
                }
                Mark::Terminal(at) => add(&mut out, texts[at], false),
                Mark::Close => out.extend(open.pop().filter(|it| it.1).map(|_| ']')),
            }
        }
        out
    }

    /// The same by the rules of the grammar, of which `any` is a tree for the same text. It is what
    /// the tester makes of the terminals once each written rule has brackets with its name.
    pub(super) fn as_tree(
        &self,
        any: &Tree,
        loaded: &LoadedGrammar,
        budget: &Budget,
    ) -> Result<Option<Tree>, Halt> {
        let grammar = &loaded.grammar;
        let opening = |name: &str| format!("\n{name}");
        let mut builder = GrammarBuilder::extending(grammar);
        for rule in grammar.rules() {
            let mut rhs = rule.rhs.to_vec();
            if grammar.owner(rule.lhs) == rule.lhs {
                // A rule that was split at `EOF` has the name of the one it came from.
                let written = loaded.source().definition_at(loaded.place_of(rule.id));
                let name = written.map_or(grammar.name(rule.lhs), |it| &it.name);
                rhs.insert(0, Symbol::from(builder.word(&opening(name))));
                rhs.push(builder.word(&opening("")).into());
            }
            builder.add(rule.lhs, &rhs, rule.id);
        }
        let (bracketed, originals) = builder.finish(grammar.start());
        let terminals = leaves(any, grammar);
        let word = |mark| match mark {
            Mark::Open(part) => opening(&part.rule),
            Mark::Terminal(at) => terminals[at].0.clone(),
            Mark::Close => opening(""),
        };
        let words: Vec<_> = self.marks().into_iter().map(word).collect();
        let parse = Tester::new(&bracketed).parse(&Sentence::of_words(&words), budget)?;
        Ok(parse
            .ok()
            .map(|it| any.regrouped(grammar, it.tree.leftmost_rules().map(|id| originals[id]))))
    }
}
