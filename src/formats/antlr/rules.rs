//! Rules as definitions. `EOF` is left in as a name, for lowering to remove.

use rustc_hash::FxHashSet;

use super::assembly::Assembly;
use super::token_rules;
use super::tree::{Element, ElementKind, Rule, is_token_name};
use super::vocabulary::Vocabulary;
use crate::formats::nesting::try_mapped;
use crate::limits::DEFAULT_MAX_RULES;
use crate::source::{Definition, Diagnostic, Expr, ExprKind, Place, Role, Source, SourceFile};
use crate::text::{Span, grouped};

/// Adds the parser rules to `source`, and then the lexer rules.
pub fn add_definitions(
    assembly: &Assembly,
    vocabulary: &Vocabulary<'_>,
    source: &mut Source,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut translation = Translation { vocabulary, written_out: 0 };
    for (rule, file) in &assembly.parser_rules {
        match translation.bodies(rule) {
            Ok(bodies) => add(rule, bodies, Role::Rule, file, source),
            Err(error) => diagnostics.push(file.report(error)),
        }
        if translation.written_out > DEFAULT_MAX_RULES {
            break;
        }
    }
    for (rule, file) in &assembly.lexer_rules {
        let bodies = rule.alternatives.iter().map(|it| token_rules::expr(&it.body)).collect();
        let role = if rule.is_fragment { Role::Fragment } else { Role::Token };
        add(rule, bodies, role, file, source);
    }
    let named = vocabulary.terminals.iter().filter(|terminal| is_token_name(terminal));
    source.tokens =
        named.filter(|&name| name != "EOF").map(|it| (it.clone(), it.clone())).collect();
}

fn add(rule: &Rule, bodies: Vec<Expr>, role: Role, file: &SourceFile, source: &mut Source) {
    let extents = rule.alternatives.iter().map(|alternative| alternative.span);
    let mut definition = Definition::new(&rule.name.text, rule.name.span, extents.zip(bodies));
    (definition.role, definition.file, definition.span) = (role, file.id, rule.span);
    definition.attachments.clone_from(&rule.attachments);
    source.definitions.push(definition);

    let mut mention = |name: &str, span| {
        source.mentions.push((name.to_owned(), Place { file: file.id, span }));
    };
    rule.walk(&mut |element| {
        let ElementKind::Not(excluded) = &element.kind else { return };
        for member in excluded.members() {
            if let ElementKind::Name(name) = &member.kind {
                mention(name, member.span);
            }
        }
    });
    let commands = rule.alternatives.iter().flat_map(|alternative| &alternative.commands);
    let types = commands.filter(|command| command.name.text.eq_ignore_ascii_case("type"));
    types.flat_map(|command| &command.argument).for_each(|name| mention(&name.text, name.span));
}

struct Translation<'a> {
    vocabulary: &'a Vocabulary<'a>,
    /// The tokens that `.` and `~` have stood for.
    written_out: usize,
}

impl Translation<'_> {
    fn bodies(&mut self, rule: &Rule) -> Result<Vec<Expr>, Diagnostic> {
        let command = rule.alternatives.iter().find_map(|it| it.commands.first());
        if let Some(command) = command {
            return Err(lexical("a command after ->", command.name.span));
        } else if rule.is_fragment {
            return Err(lexical("`fragment`", rule.name.span));
        }
        self.all(rule.alternatives.iter().map(|it| &it.body))
    }

    fn all<'e>(
        &mut self,
        elements: impl Iterator<Item = &'e Element>,
    ) -> Result<Vec<Expr>, Diagnostic> {
        try_mapped(elements.filter(|it| !it.is_code()), |element| self.expr(element))
    }

    fn expr(&mut self, element: &Element) -> Result<Expr, Diagnostic> {
        let span = element.span;
        Ok(match &element.kind {
            // Its arguments are an attachment.
            ElementKind::Name(name) => {
                let end = span.start + name.len() as u32;
                Expr::new(ExprKind::Name(name.clone()), Span { end, ..span })
            }
            ElementKind::Literal(_) => {
                Expr::new(ExprKind::Word(self.terminal(element)?.to_owned()), span)
            }
            ElementKind::Set(_) => return Err(lexical("a range of characters", element.span)),
            ElementKind::Any => self.any_but(&[], element.span)?,
            ElementKind::Not(item) => self.any_but(&item.members(), element.span)?,
            ElementKind::Sequence(items) => {
                let is_predicate = |it: &Element, value| matches!(it.kind, ElementKind::Predicate(own) if own == value);
                let has = |value| items.iter().any(|it| is_predicate(it, value));
                let mut all = self.all(items.iter())?;
                all.extend(has(Some(false)).then(|| Expr::choice(Vec::new(), span)));
                match has(None) {
                    // Its span shows which rules the predicate guards.
                    true => Expr::new(ExprKind::Sequence(all), span),
                    false => Expr::sequence(all, span),
                }
            }
            ElementKind::Choice(items) => Expr::choice(self.all(items.iter())?, span),
            ElementKind::Repeat { item, suffix, .. } => suffix.of(self.expr(item)?, span),
            ElementKind::Action | ElementKind::Predicate(_) => Expr::empty(span),
        })
    }

    fn terminal<'e>(&'e self, element: &'e Element) -> Result<&'e str, Diagnostic> {
        match &element.kind {
            ElementKind::Name(name) if is_token_name(name) => Ok(name),
            ElementKind::Literal(literal) => Ok(self.vocabulary.terminal(literal)),
            _ => Err(Diagnostic::error(element.span, "in a parser rule, ~ takes only tokens")
                .mend("write it as ~(A | 'b')")),
        }
    }

    fn any_but(&mut self, excluded: &[&Element], span: Span) -> Result<Expr, Diagnostic> {
        self.written_out += self.vocabulary.terminals.len();
        if self.written_out > DEFAULT_MAX_RULES {
            let limit = grouped(DEFAULT_MAX_RULES);
            let message = format!("written out, `.` and `~` pass the limit of {limit} rules");
            return Err(Diagnostic::error(span, message).mend("let one rule hold each of them"));
        }
        let excluded: FxHashSet<&str> =
            excluded.iter().map(|it| self.terminal(it)).collect::<Result<_, _>>()?;
        let others = self.vocabulary.terminals.iter().filter(|it| !excluded.contains(it.as_str()));
        let words = others.map(|terminal| Expr::new(ExprKind::Word(terminal.clone()), span));
        Ok(Expr::choice(words.collect(), span))
    }
}

fn lexical(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("{what} belongs in a lexer rule"))
        .mend("the name of a lexer rule begins with a capital")
}
