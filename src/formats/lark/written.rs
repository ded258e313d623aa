//! Lark's entries as definitions.

use super::scope::{Entry, Scope};
use super::tree::{Node, NodeKind, is_terminal_name};
use crate::formats::nesting::mapped;
use crate::source::{Definition, Expr, ExprKind, Place, Role, Source};

impl Entry {
    /// This entry without its extensions, each alternative meaning what `meaning` says.
    pub fn definition<E>(
        &self,
        name: &str,
        role: Role,
        mut meaning: impl FnMut(&Node) -> Result<Expr, E>,
    ) -> Result<Definition, E> {
        let nodes = match &self.body {
            Some(Node { kind: NodeKind::Choice(items), .. }) => items,
            other => other.as_slice(),
        };
        let mut alternatives = Vec::with_capacity(nodes.len());
        for node in nodes {
            // An alias follows its alternative.
            let later = self.attachments.partition_point(|it| it.span.start < node.span.end);
            let alias = self.attachments.get(later).map(|alias| alias.span).filter(|alias| {
                self.file.text[node.span.end as usize..alias.start as usize].trim().is_empty()
            });
            alternatives.push((node.span.to(alias.unwrap_or(node.span)), meaning(node)?));
        }
        let mut definition = Definition::new(name, self.span, alternatives);
        (definition.role, definition.file, definition.span) = (role, self.file.id, self.whole);
        definition.attachments.clone_from(&self.attachments);
        Ok(definition)
    }
}

/// Adds what makes no rules: terminals, templates, and the names in uses of templates.
pub fn add_the_rest(scope: &Scope, source: &mut Source) {
    for (name, entry) in &scope.entries {
        let role = match is_terminal_name(name) {
            true => Some(Role::Token),
            false => Some(Role::Inactive).filter(|_| !entry.parameters.is_empty()),
        };
        for part in entry.parts() {
            let file = part.file.id;
            if let Some(role) = role {
                let written = part.definition(name, role, |node| Ok::<_, ()>(as_written(node)));
                source.definitions.extend(written);
            }
            if let Some(body) = &part.body {
                body.each_name_in_template(&mut |name, span| {
                    source.mentions.push((name.to_owned(), Place { file, span }));
                });
            }
        }
    }
    for ignored in &scope.ignored {
        ignored.each_name(&mut |name, span| {
            source.lexer_roots.push(name.to_owned());
            source.mentions.push((name.to_owned(), Place::opened(span)));
        });
    }
}

fn as_written(node: &Node) -> Expr {
    let all = |items| mapped(items, as_written);
    let kind = match &node.kind {
        NodeKind::Name(name) | NodeKind::Template(name, _) => ExprKind::Name(name.clone()),
        NodeKind::Pattern(it) if !it.is_regex && it.flags.is_empty() => {
            ExprKind::Word(it.text.clone())
        }
        NodeKind::Pattern(pattern) => ExprKind::Pattern(pattern.to_regex()),
        NodeKind::Sequence(items) => return Expr::sequence(all(items), node.span),
        NodeKind::Choice(items) => return Expr::choice(all(items), node.span),
        NodeKind::Repeat { item, min, max } => {
            return Expr::repeat(as_written(item), *min, *max, node.span);
        }
    };
    Expr::new(kind, node.span)
}
