//! Lark's rules as definitions. Each use of a template becomes a rule such as `list{item}`.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::scope::{Entry, Scope};
use super::terminals::Terminals;
use super::tree::{Node, NodeKind, is_terminal_name};
use crate::formats::nesting::try_mapped;
use crate::source::{Definition, Diagnostic, Expr, ExprKind, Role, SourceFile};
use crate::text::{Span, grouped, quoted};

/// Symbols that templates may write out, and the length of the name of one use. A template that
/// passes itself ever larger arguments runs into one of them.
const MAX_EXPANDED: usize = 500_000;
const MAX_INSTANCE_NAME: usize = 1_000;

/// What a name, a pattern or a use of a template comes to.
#[derive(Clone, Debug)]
enum Value {
    Rule(String),
    Terminal(String),
}

struct Instance<'s> {
    name: String,
    entry: &'s Entry,
    arguments: Vec<Value>,
}

pub struct Translation<'s, 't> {
    scope: &'s Scope,
    terminals: &'t mut Terminals<'s>,
    pending: VecDeque<Instance<'s>>,
    instantiated: FxHashSet<String>,
    expanded: usize,
    /// The terminals without a pattern that rules use, each with its first use.
    pub patternless: IndexMap<String, Span, FxBuildHasher>,
    /// The terminals that rules use by their names.
    pub named_terminals: FxHashSet<String>,
}

impl<'s, 't> Translation<'s, 't> {
    pub fn new(scope: &'s Scope, terminals: &'t mut Terminals<'s>) -> Self {
        let is_rule = |(name, entry): &(&String, &Entry)| {
            !is_terminal_name(name) && entry.parameters.is_empty() && entry.bodies().count() > 0
        };
        let rules = scope.entries.iter().filter(is_rule);
        let instance = |(name, entry): (&String, _)| Instance {
            name: name.clone(),
            entry,
            arguments: Vec::new(),
        };
        Self {
            scope,
            terminals,
            pending: rules.map(instance).collect(),
            instantiated: FxHashSet::default(),
            expanded: 0,
            patternless: IndexMap::default(),
            named_terminals: FxHashSet::default(),
        }
    }

    pub fn definitions(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Definition> {
        let mut definitions = Vec::new();
        while let Some(instance) = self.pending.pop_front() {
            let role = if instance.arguments.is_empty() { Role::Rule } else { Role::Supplied };
            let parts = instance.entry.parts().filter(|part| part.body.is_some()).map(|part| {
                part.definition(&instance.name, role, |node| self.expr(node, &instance, &part.file))
            });
            match parts.collect::<Result<Vec<_>, _>>() {
                Ok(mut parts) => definitions.append(&mut parts),
                Err(error) => {
                    diagnostics.push(error);
                    // Other uses of the template would only say the same.
                    if !instance.arguments.is_empty() {
                        break;
                    }
                }
            }
        }
        definitions
    }

    fn expr(
        &mut self,
        node: &Node,
        within: &Instance<'_>,
        file: &SourceFile,
    ) -> Result<Expr, Diagnostic> {
        let span = node.span;
        self.expanded += usize::from(!within.arguments.is_empty());
        let mut all = |items: &[Node]| try_mapped(items, |item| self.expr(item, within, file));
        Ok(match &node.kind {
            NodeKind::Sequence(items) => Expr::sequence(all(items)?, span),
            NodeKind::Choice(items) => Expr::choice(all(items)?, span),
            NodeKind::Repeat { item, min, max } => {
                Expr::repeat(self.expr(item, within, file)?, *min, *max, span)
            }
            _ => match self.value(node, within, file)? {
                Value::Rule(name) if self.template(&name).is_some() => {
                    let error = Diagnostic::error(node.span, format!("{name} is a template"));
                    return Err(file.report(error.mend(format!("give it arguments: {name}{{…}}"))));
                }
                Value::Rule(name) => Expr::new(ExprKind::Name(name), span),
                Value::Terminal(name) if matches!(&node.kind, NodeKind::Name(it) if *it == name) => {
                    self.named_terminals.insert(name.clone());
                    Expr::new(ExprKind::Name(name), span)
                }
                Value::Terminal(name) => Expr::new(ExprKind::Word(name), span),
            },
        })
    }

    fn template(&self, name: &str) -> Option<&'s Entry> {
        self.scope.entries.get(name).filter(|entry| !entry.parameters.is_empty())
    }

    fn value(
        &mut self,
        node: &Node,
        within: &Instance<'_>,
        file: &SourceFile,
    ) -> Result<Value, Diagnostic> {
        let (name, arguments) = match &node.kind {
            NodeKind::Pattern(pattern) => {
                return self.terminals.use_pattern(pattern, node.span, file).map(Value::Terminal);
            }
            NodeKind::Name(name) => (name, &[][..]),
            NodeKind::Template(name, arguments) => (name, &arguments[..]),
            _ => unreachable!("the parser takes only values as arguments"),
        };
        let value = match within.entry.parameters.iter().position(|known| known == name) {
            Some(at) => within.arguments[at].clone(),
            None if is_terminal_name(name) => {
                self.terminals.use_named(name)?;
                if self.scope.entries.get(name).is_none_or(|entry| entry.bodies().count() == 0) {
                    self.patternless.entry(name.clone()).or_insert(file.in_opened(node.span));
                }
                Value::Terminal(name.clone())
            }
            None => Value::Rule(name.clone()),
        };
        if arguments.is_empty() {
            return Ok(value);
        }
        let arguments = arguments.iter().map(|argument| self.value(argument, within, file));
        let arguments = arguments.collect::<Result<_, _>>()?;
        let (Value::Rule(template) | Value::Terminal(template)) = value;
        self.instantiate(&template, arguments, node.span).map_err(|error| file.report(error))
    }

    fn instantiate(
        &mut self,
        template: &str,
        arguments: Vec<Value>,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let fail = |message: String, mend: String| Err(Diagnostic::error(span, message).mend(mend));
        let Some(entry) = self.template(template) else {
            let mend = format!("define it as {template}{{x}}: …");
            return fail(format!("{template} is not a template"), mend);
        };
        if entry.parameters.len() != arguments.len() {
            let mend = format!("write {template}{{{}}}", entry.parameters.join(", "));
            return fail(format!("{template} has the wrong number of arguments"), mend);
        }
        let shown = arguments.iter().map(|argument| match argument {
            Value::Terminal(text)
                if !self.scope.entries.contains_key(text) || !is_terminal_name(text) =>
            {
                quoted(text)
            }
            Value::Rule(name) | Value::Terminal(name) => name.clone(),
        });
        let name = format!("{template}{{{}}}", shown.collect::<Vec<_>>().join(","));
        self.expanded += arguments.len();
        if self.expanded > MAX_EXPANDED || name.len() > MAX_INSTANCE_NAME {
            let (symbols, length) = (grouped(MAX_EXPANDED), grouped(MAX_INSTANCE_NAME));
            let message = format!(
                "written out, the templates pass the limit of {symbols} symbols, or {length} characters in one use"
            );
            return fail(message, "do not let a template pass itself larger arguments".into());
        }
        if self.instantiated.insert(name.clone()) {
            self.pending.push_back(Instance { name: name.clone(), entry, arguments });
        }
        Ok(Value::Rule(name))
    }
}
