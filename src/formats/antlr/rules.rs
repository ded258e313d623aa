//! Parser rules as a syntax tree. `EOF` is left in as a name, for `end_of_text` to remove.

use rustc_hash::FxHashSet;

use super::assembly::Assembly;
use super::end_of_text::EOF;
use super::tree::{Element, ElementKind, Name, Rule, Suffix, is_token_name};
use super::vocabulary::Vocabulary;
use crate::formats::Diagnostic;
use crate::formats::imports::Origin;
use crate::formats::syntax::{Definition, Expr, ExprKind};
use crate::limits::DEFAULT_MAX_RULES;
use crate::text::{Span, grouped};

pub fn definitions(
    assembly: &Assembly,
    vocabulary: &Vocabulary<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    let mut written_out = 0;
    let mut definitions = Vec::with_capacity(assembly.parser_rules.len());
    for (rule, origin) in &assembly.parser_rules {
        let mut translation = Translation { vocabulary, origin, written_out: &mut written_out };
        match translation.definition(rule) {
            Ok(definition) => definitions.push(definition),
            Err(error) => diagnostics.push(origin.place(error)),
        }
        if written_out > DEFAULT_MAX_RULES {
            break;
        }
    }
    definitions
}

struct Translation<'a> {
    vocabulary: &'a Vocabulary<'a>,
    origin: &'a Origin,
    /// The tokens that `.` and `~` have stood for.
    written_out: &'a mut usize,
}

impl Translation<'_> {
    fn definition(&mut self, rule: &Rule) -> Result<Definition, Diagnostic> {
        let Name { text: name, span } = &rule.name;
        let command = rule.alternatives.iter().find_map(|it| it.commands.first());
        if let Some(command) = command {
            return Err(lexical("a command after ->", command.name.span));
        } else if rule.is_fragment {
            return Err(lexical("`fragment`", *span));
        }
        let bodies = self.all(rule.alternatives.iter().map(|it| &it.body))?;
        let name_span = self.origin.span(*span);
        Ok(Definition { name: name.clone(), name_span, body: Expr::choice(bodies, name_span) })
    }

    fn all<'e>(
        &mut self,
        elements: impl Iterator<Item = &'e Element>,
    ) -> Result<Vec<Expr>, Diagnostic> {
        // A plain loop, as `collect` would put a dozen frames on the stack for each bracket.
        let mut all = Vec::new();
        for element in elements.filter(|element| !element.is_code()) {
            all.push(self.expr(element)?);
        }
        Ok(all)
    }

    fn expr(&mut self, element: &Element) -> Result<Expr, Diagnostic> {
        let span = self.origin.span(element.span);
        Ok(match &element.kind {
            ElementKind::Name(name) if name == EOF || !is_token_name(name) => {
                Expr::new(ExprKind::Name(name.clone()), span)
            }
            ElementKind::Name(_) | ElementKind::Literal(_) => {
                Expr::new(ExprKind::Word(self.terminal(element)?.to_owned()), span)
            }
            ElementKind::Set(_) => return Err(lexical("a range of characters", element.span)),
            ElementKind::Any => self.any_but(&[], element.span)?,
            ElementKind::Not(item) => self.any_but(&item.members(), element.span)?,
            ElementKind::Sequence(items) => Expr::sequence(self.all(items.iter())?, span),
            ElementKind::Choice(items) => Expr::choice(self.all(items.iter())?, span),
            ElementKind::Repeat { item, suffix, .. } => {
                let (min, max) = match suffix {
                    Suffix::Optional => (0, Some(1)),
                    Suffix::Star => (0, None),
                    Suffix::Plus => (1, None),
                };
                Expr::repeat(self.expr(item)?, min, max, span)
            }
            ElementKind::Action | ElementKind::Predicate => Expr::empty(span),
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
        *self.written_out += self.vocabulary.terminals.len();
        if *self.written_out > DEFAULT_MAX_RULES {
            let limit = grouped(DEFAULT_MAX_RULES);
            let message = format!("written out, `.` and `~` pass the limit of {limit} rules");
            return Err(Diagnostic::error(span, message).mend("let one rule hold each of them"));
        }
        let excluded: FxHashSet<&str> =
            excluded.iter().map(|it| self.terminal(it)).collect::<Result<_, _>>()?;
        let span = self.origin.span(span);
        let others = self.vocabulary.terminals.iter().filter(|it| !excluded.contains(it.as_str()));
        let words = others.map(|terminal| Expr::new(ExprKind::Word(terminal.clone()), span));
        Ok(Expr::choice(words.collect(), span))
    }
}

fn lexical(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("{what} belongs in a lexer rule"))
        .mend("the name of a lexer rule begins with a capital")
}
