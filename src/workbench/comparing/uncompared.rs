//! Where two files differ in a way that comparing their rules cannot see.

use crate::formats::LoadedGrammar;
use crate::source::diff::{Group, Part, WrittenDiff};
use crate::source::{AttachmentKind, ExprKind, Index, Names, Source};
use crate::text::listed;
use crate::workbench::changes::written_diff;

/// What the two texts show, beyond their rules.
#[derive(Debug, Default)]
pub struct Uncompared {
    /// The parts that bear on the real parser and differ, each as a plural: "the token rules for ID".
    pub parts: Vec<String>,
    /// How many of them, which come first, are not about the lexers.
    rule_parts: usize,
    /// The changed definitions that neither start symbol leads to.
    pub out_of_reach: Vec<String>,
}

impl Uncompared {
    /// A file in another format is taken for a conversion, which says nothing new.
    pub fn between(grammars @ [first, second]: [&LoadedGrammar; 2]) -> Self {
        let mut found = Self::default();
        let written = written_diff(first, second);
        if let Some(diff) = &written {
            found.look_at_rules(diff, grammars);
        }
        found.rule_parts = found.parts.len();
        let lexers = grammars.map(|loaded| loaded.source().of_lexer());
        let is_borrowed = grammars.iter().any(|loaded| loaded.source().lexer.is_some());
        if is_borrowed && first.has_lexer() && second.has_lexer() {
            let diff = WrittenDiff::of(lexers[0], lexers[1], &Default::default());
            found.look_at_lexers(&diff, lexers, grammars);
        } else if let Some(diff) = &written {
            found.look_at_lexers(diff, lexers, grammars);
        }
        found
    }

    pub fn beside_lexers(&self) -> &[String] {
        &self.parts[..self.rule_parts]
    }

    pub fn of_lexers(&self) -> &[String] {
        &self.parts[self.rule_parts..]
    }

    fn look_at_rules(&mut self, diff: &WrittenDiff, grammars: [&LoadedGrammar; 2]) {
        if diff.changed().next().is_none() {
            return;
        }
        let sources = grammars.map(LoadedGrammar::source);
        let reached =
            grammars.map(|it| reached(it.source(), [it.grammar.name(it.grammar.start())]));
        let (mut with_precedence, mut with_predicates) = (Vec::new(), Vec::new());
        for group in diff.changed() {
            let carries = |wanted: fn(&AttachmentKind) -> bool| carries(group, sources, wanted);
            match group.part {
                Part::Precedence => self.parts.push("the precedence declarations".to_owned()),
                Part::ParserSettings => self.parts.push("the parser's settings".to_owned()),
                Part::Rule if !is_among(group, &reached) => {
                    self.out_of_reach.push(group.name.clone())
                }
                Part::Rule if carries(|kind| matches!(kind, AttachmentKind::Precedence(_))) => {
                    with_precedence.push(&group.name);
                }
                Part::Rule if carries(|kind| *kind == AttachmentKind::Predicate) => {
                    with_predicates.push(&group.name);
                }
                _ => {}
            }
        }
        self.name("the alternatives with %prec in", with_precedence);
        self.name("the alternatives with predicates in", with_predicates);
    }

    fn look_at_lexers(
        &mut self,
        diff: &WrittenDiff,
        lexers: [&Source; 2],
        grammars: [&LoadedGrammar; 2],
    ) {
        if diff.changed().next().is_none() {
            return;
        }
        let for_lexer =
            lexers.map(|source| reached(source, source.lexer_roots.iter().map(|it| &**it)));
        let for_parser = [0, 1].map(|side| {
            let (lexer, grammar) = (lexers[side], &grammars[side].grammar);
            // A borrowed lexer knows nothing of this grammar's rules.
            let tokens =
                lexer.definitions.iter().filter(|it| grammar.find_word(&it.name).is_some());
            let tokens = tokens.filter(|_| grammars[side].source().lexer.is_some());
            reached(lexer, tokens.map(|it| &*it.name).chain([grammar.name(grammar.start())]))
        });
        // Where tokens compete for the text, even an unused one can take it from another.
        let all_count = lexers.iter().any(|source| source.tokens_have_priority);
        let mut changed = Vec::new();
        for group in diff.changed() {
            match group.part {
                Part::LexerSettings => self.parts.push("the lexer's settings".to_owned()),
                Part::TokenOrder => self.parts.push("the priorities of the token rules".to_owned()),
                Part::TokenRule if all_count || is_among(group, &for_parser) => {
                    changed.push(&group.name)
                }
                Part::TokenRule | Part::Rule if is_among(group, &for_lexer) => {
                    changed.push(&group.name)
                }
                Part::TokenRule => self.out_of_reach.push(group.name.clone()),
                _ => {}
            }
        }
        self.out_of_reach.retain(|name| !changed.contains(&name));
        self.name("the token rules for", changed);
    }

    fn name(&mut self, part: &str, names: Vec<&String>) {
        self.parts.extend((!names.is_empty()).then(|| format!("{part} {}", listed(names, 5))));
    }
}

/// The names that `roots` lead to, through uses of templates and through literals that are tokens.
fn reached<'a>(source: &'a Source, roots: impl IntoIterator<Item = &'a str>) -> Names<'a> {
    let index = Index::of(&source.definitions);
    let mut reached = index.reach(roots, |_| true);
    let mut hidden: Vec<_> =
        reached.iter().filter_map(|name| Some(name.split_once('{')?.0)).collect();
    index.visit(reached.iter().copied(), |expr| match &expr.kind {
        ExprKind::Word(word) if index.defines(word) => hidden.push(word),
        _ => {}
    });
    reached.extend(index.reach(hidden, |_| true));
    reached
}

fn is_among(group: &Group, [first, second]: &[Names<'_>; 2]) -> bool {
    first.contains(group.renamed_from.as_deref().unwrap_or(&group.name))
        || second.contains(group.name.as_str())
}

/// Whether an alternative that came or went has an attachment that `wanted` accepts.
pub fn carries(group: &Group, sources: [&Source; 2], wanted: fn(&AttachmentKind) -> bool) -> bool {
    group.removed.iter().any(|piece| piece.carries(sources[0], wanted))
        || group.added.iter().any(|piece| piece.carries(sources[1], wanted))
}
