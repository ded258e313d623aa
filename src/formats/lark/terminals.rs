//! Each terminal as one pattern, put together as Lark does it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::matcher::{MAX_BACKTRACKS, Matcher};
use super::pattern::Pattern;
use super::scanner::Patterns;
use super::scope::Scope;
use super::shape::{MAX_GROUP_DEPTH, Shape, too_deep};
use super::tree::{Node, NodeKind, is_terminal_name};
use crate::analysis::Components;
use crate::formats::nesting::try_mapped;
use crate::limits::MAX_REPEAT;
use crate::source::{Diagnostic, SourceFile};
use crate::text::{Span, grouped, printable};

/// Bytes of patterns that may be copied into other patterns, in all.
const MAX_WRITTEN_OUT: usize = 16 << 20;

pub struct Terminals<'s> {
    scope: &'s Scope,
    named: FxHashMap<&'s str, Pattern>,
    /// The terminal that a pattern in a rule stands for.
    names: FxHashMap<Pattern, String>,
    written_out: usize,
    /// The brackets around the pattern at hand.
    depth: usize,
    scanner: Patterns,
    pub warnings: Vec<Diagnostic>,
}

impl<'s> Terminals<'s> {
    /// `file` is that of the opened file, as only its `%ignore` counts.
    pub fn of(scope: &'s Scope, file: &SourceFile) -> Result<Self, Diagnostic> {
        let mut terminals = Self {
            scope,
            named: FxHashMap::default(),
            names: FxHashMap::default(),
            written_out: 0,
            depth: 0,
            scanner: Patterns::default(),
            warnings: Vec::new(),
        };
        for (name, entry) in inner_ones_first(scope)?.filter_map(|at| scope.entries.get_index(at)) {
            let mut ways = Vec::new();
            for (body, file) in entry.bodies() {
                ways.push(terminals.pattern(body).map_err(|error| file.report(error))?);
            }
            if !ways.is_empty() {
                let pattern = either(ways, entry.span).map_err(|error| entry.file.report(error))?;
                terminals.named.insert(name, pattern);
            }
        }
        // A part of a library terminal is no name that the user wrote.
        for name in scope.entries.keys().filter(|name| !name.contains("common__")) {
            if let Some(pattern) = terminals.named.get(&**name) {
                terminals.names.entry(pattern.clone()).or_insert_with(|| name.clone());
            }
        }
        for node in &scope.ignored {
            let pattern = terminals.pattern(node)?;
            let matcher = terminals.matcher(&pattern, node.span, file)?;
            terminals.scanner.ignored.push(matcher);
        }
        Ok(terminals)
    }

    /// It also knows the terminals that no rule uses, for an edited grammar that is tested beside
    /// this one. Lark does not look at those, so their faults are not reported.
    pub fn into_scanner(mut self) -> Patterns {
        for (name, pattern) in self.named {
            if !self.scanner.matchers.contains_key(name)
                && let Ok(matcher) = Shape::of(&pattern).and_then(|_| Matcher::lazy(&pattern))
            {
                self.scanner.matchers.insert(name.to_owned(), matcher);
            }
        }
        self.scanner
    }

    /// Lets the scanner match the terminal `name`, which a rule uses.
    pub fn use_named(&mut self, name: &str) -> Result<(), Diagnostic> {
        if !self.scanner.matchers.contains_key(name)
            && let Some(pattern) = self.named.get(name).cloned()
        {
            let entry = &self.scope.entries[name];
            let matcher = self.matcher(&pattern, entry.span, &entry.file)?;
            self.scanner.matchers.insert(name.to_owned(), matcher);
        }
        Ok(())
    }

    /// The terminal for a pattern in a rule: a named one that is equal, or else its own text.
    pub fn use_pattern(
        &mut self,
        pattern: &Pattern,
        span: Span,
        file: &SourceFile,
    ) -> Result<String, Diagnostic> {
        if let Some(name) = self.names.get(pattern).cloned() {
            return self.use_named(&name).map(|()| name);
        }
        let is_taken = |name: &str| {
            self.scanner.matchers.contains_key(name)
                || (is_terminal_name(name) && self.scope.entries.contains_key(name))
        };
        let is_bare = !pattern.is_regex && pattern.flags.is_empty() && !is_taken(&pattern.text);
        let mut name = if is_bare { pattern.text.clone() } else { pattern.to_string() };
        while is_taken(&name) {
            name.push('\'');
        }
        let matcher = self.matcher(pattern, span, file)?;
        self.scanner.matchers.insert(name.clone(), matcher);
        self.names.insert(pattern.clone(), name.clone());
        Ok(name)
    }

    fn matcher(
        &mut self,
        pattern: &Pattern,
        span: Span,
        file: &SourceFile,
    ) -> Result<Matcher, Diagnostic> {
        let refused = |reason| file.report(unusable(span, reason));
        let shape = Shape::of(pattern).map_err(refused)?;
        let mut warn = |message: String, mend| {
            self.warnings.push(file.report(Diagnostic::warning(span, message).mend(mend)));
        };
        if shape.shortest == 0 {
            let message = "this can match no text, which Lark refuses; only longer matches count";
            warn(message.into(), "make it match a character at least, and put ? where it is used");
        }
        if shape.may_explode() {
            let steps = grouped(MAX_BACKTRACKS);
            let message = format!(
                "a match of this can pass the limit of {steps} steps, and leave no verdict"
            );
            warn(message, "take out its look-arounds, or a repeat that is inside another");
        }
        Matcher::checked(pattern, shape).map_err(refused)
    }

    fn pattern(&mut self, node: &Node) -> Result<Pattern, Diagnostic> {
        let fail = |message: String, mend| Err(Diagnostic::error(node.span, message).mend(mend));
        let pattern = match &node.kind {
            NodeKind::Pattern(pattern) => return Ok(pattern.clone()),
            NodeKind::Name(name) if is_terminal_name(name) => match self.named.get(&**name) {
                Some(pattern) => pattern.clone(),
                None => return fail(format!("{name} has no pattern"), "define it, or %import it"),
            },
            NodeKind::Name(name) | NodeKind::Template(name, _) => {
                let mend = "make both terminals, in capitals, or both rules";
                return fail(format!("{name} is a rule, and cannot be part of a terminal"), mend);
            }
            NodeKind::Sequence(items) if items.len() == 1 => return self.pattern(&items[0]),
            // Lark adds no brackets here, so a bare `|` in a part divides the whole.
            NodeKind::Sequence(items) => {
                let parts = try_mapped(items, |item| self.pattern(item))?;
                Pattern::regex(parts.iter().map(Pattern::to_regex).collect())
            }
            NodeKind::Choice(_) if self.depth == MAX_GROUP_DEPTH => {
                return Err(unusable(node.span, too_deep()));
            }
            NodeKind::Choice(items) => {
                self.depth += 1;
                let ways = try_mapped(items, |item| self.pattern(item))?;
                self.depth -= 1;
                either(ways, node.span)?
            }
            &NodeKind::Repeat { ref item, min, max } => {
                let counts = match (min, max) {
                    (0, Some(1)) => "?".into(),
                    (0, None) => "*".into(),
                    (_, None) => "+".into(),
                    (_, Some(max)) if min.max(max) > MAX_REPEAT => {
                        let limit = grouped(MAX_REPEAT);
                        let message = format!("this repeat count is past the limit of {limit}");
                        return fail(message, "use + or *");
                    }
                    (_, Some(max)) if max == min => format!("{{{min}}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                Pattern::regex(format!("(?:{}){counts}", self.pattern(item)?.to_regex()))
            }
        };
        self.written_out += pattern.text.len();
        if self.written_out > MAX_WRITTEN_OUT {
            let limit = MAX_WRITTEN_OUT >> 20;
            let message = format!("written out, the terminals pass the limit of {limit} MiB");
            return fail(message, "make the outer ones rules");
        }
        Ok(pattern)
    }
}

/// The first alternative that matches wins, so Lark tries those that can match more text first.
fn either(mut ways: Vec<Pattern>, span: Span) -> Result<Pattern, Diagnostic> {
    if ways.len() == 1 {
        return Ok(ways.remove(0));
    }
    let mut ranked = Vec::with_capacity(ways.len());
    for way in &ways {
        let shape = Shape::of(way).map_err(|reason| unusable(span, reason))?;
        ranked.push(((shape.longest, shape.shortest, way.text.chars().count()), way.to_regex()));
    }
    ranked.sort_by_key(|&(rank, _)| Reverse(rank));
    let ways: Vec<_> = ranked.into_iter().map(|(_, way)| way).collect();
    Ok(Pattern::regex(format!("(?:{})", ways.join("|"))))
}

fn unusable(span: Span, reason: String) -> Diagnostic {
    Diagnostic::error(span, format!("this pattern cannot be used: {}", printable(&reason)))
        .mend("write it as Python's `re` takes it, with large counts left open")
}

/// The places of the terminals in `scope`, each after those that it is made of.
fn inner_ones_first(scope: &Scope) -> Result<impl Iterator<Item = usize>, Diagnostic> {
    let mut parts = Vec::new();
    let is_terminal =
        |at: &usize| scope.entries.get_index(*at).is_some_and(|it| is_terminal_name(it.0));
    for user in (0..scope.entries.len()).filter(is_terminal) {
        for (body, _) in scope.entries[user].bodies() {
            body.each_name(&mut |name, _| {
                if let Some(part) = scope.entries.get_index_of(name) {
                    parts.push((user, part));
                }
            });
        }
    }
    let order = Components::unmetered(scope.entries.len(), &parts);
    if let Some(cycle) = order.cycles().first() {
        let entry = &scope.entries[cycle[0]];
        let error = Diagnostic::error(entry.span, "a terminal cannot be part of itself")
            .mend("make it a rule, by writing its name in small letters");
        return Err(entry.file.report(error));
    }
    Ok(Vec::from_iter(order.members().map(|it| it[0])).into_iter().filter(is_terminal))
}
