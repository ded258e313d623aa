//! Turns a syntax tree into rules. It adds no ambiguity of its own.
//!
//! | written | helper |
//! | --- | --- |
//! | `x?` | `x_opt -> x \| ε` |
//! | `x*` | `x_star -> x_star x \| ε` |
//! | `x+` | `x_plus -> x_plus x \| x` |
//! | `x{0,3}` | `x_upto3 -> x x_upto2 \| ε` |
//! | `(x \| y)` in a rule for `r` | `r_group -> x \| y` |

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Expr, ExprKind, Syntax};
use super::{Diagnostic, Loaded, Source};
use crate::grammar::{GrammarBuilder, NonterminalId, Symbol};
use crate::limits::{DEFAULT_MAX_RULES, MAX_NESTING, MAX_REPEAT};
use crate::sentence::Lexicon;
use crate::text::{Span, grouped};

/// Repeats may write out this many symbols in all.
const MAX_REPEATED_SYMBOLS: usize = 20_000_000;
/// A helper's name begins with at most this much of another, as one name may get many helpers.
const MAX_STEM_BYTES: usize = 100;

/// The grammar of `syntax`. Warns of names without rules, and says which start symbol was taken
/// when neither the file nor the user named one.
pub fn lower(
    syntax: &Syntax,
    source: &Source<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Loaded> {
    let Some(first) = syntax.definitions.first() else {
        diagnostics.push(Diagnostic::error(Span::default(), "there are no rules in this text"));
        return None;
    };
    let mut builder = GrammarBuilder::new(syntax.alphabet);
    let owners: Vec<_> =
        syntax.definitions.iter().map(|definition| builder.nonterminal(&definition.name)).collect();
    // Before any helper is named, so that none takes the name of an undefined symbol.
    for definition in &syntax.definitions {
        declare_undefined(&definition.body, &mut builder, diagnostics);
    }
    let start = match &syntax.start {
        Some((name, span)) => builder.find_nonterminal(name).unwrap_or_else(|| {
            let error = Diagnostic::error(*span, format!("the start symbol {name} has no rules"));
            diagnostics.extend(
                source.start.is_none().then(|| error.mend("name a nonterminal that has rules")),
            );
            owners[0]
        }),
        None => {
            let note = || Diagnostic::start_taken(first.name_span, &first.name, "");
            diagnostics.extend(source.start.is_none().then(note));
            owners[0]
        }
    };
    let mut lowering =
        Lowering { builder, owner: start, helpers: FxHashMap::default(), repeated: 0 };
    let mut reported = FxHashSet::default();
    for (definition, owner) in syntax.definitions.iter().zip(owners) {
        lowering.owner = owner;
        match lowering.alternatives(&definition.body) {
            Ok(bodies) => {
                bodies.iter().for_each(|(rhs, span)| lowering.builder.add(owner, rhs, *span))
            }
            Err(error) if reported.insert(error.message.clone()) => diagnostics.push(error),
            Err(_) => {}
        }
    }
    let (grammar, spans) = lowering.builder.finish(start);
    Some(Loaded { grammar, spans, lexicon: Lexicon::Spelled })
}

fn declare_undefined(
    expr: &Expr,
    builder: &mut GrammarBuilder<Span>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    expr.visit_names(&mut |name, span| {
        if builder.find_nonterminal(name).is_none() {
            builder.nonterminal(name);
            let warning =
                Diagnostic::warning(span, format!("{name} has no rules, so it derives nothing"));
            diagnostics.push(warning.mend("give it a rule, or quote it if it is a terminal"));
        }
    });
}

/// The error for brackets past `MAX_NESTING`.
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("brackets are nested past the limit of {MAX_NESTING} levels"))
        .mend("move the inner part to a rule of its own")
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Group,
    Star,
    Plus,
    UpTo(u64),
}

type Bodies = Vec<(Vec<Symbol>, Span)>;

struct Lowering {
    builder: GrammarBuilder<Span>,

    /// The nonterminal being defined.
    owner: NonterminalId,
    /// Equal expressions share one helper.
    helpers: FxHashMap<(Shape, Vec<Vec<Symbol>>), NonterminalId>,
    repeated: usize,
}

impl Lowering {
    fn alternatives(&mut self, expr: &Expr) -> Result<Bodies, Diagnostic> {
        let mut bodies = Vec::new();
        if let ExprKind::Choice(items) = &expr.kind {
            for item in items {
                bodies.append(&mut self.alternatives(item)?);
            }
        } else {
            let mut rhs = Vec::new();
            self.append(expr, &mut rhs)?;
            bodies.push((rhs, expr.span));
        }
        Ok(bodies)
    }

    fn append(&mut self, expr: &Expr, rhs: &mut Vec<Symbol>) -> Result<(), Diagnostic> {
        match &expr.kind {
            ExprKind::Name(name) => rhs.push(self.builder.nonterminal(name).into()),
            ExprKind::Word(word) => self.builder.spell(word, rhs),
            ExprKind::Chars(set) => rhs.push(match self.builder.chars(set) {
                Some(terminal) => terminal.into(),
                None => self.helper(Shape::Group, &Vec::new(), expr.span),
            }),
            ExprKind::Sequence(items) => {
                items.iter().try_for_each(|item| self.append(item, rhs))?
            }
            ExprKind::Choice(_) => {
                let bodies = self.alternatives(expr)?;
                rhs.push(self.helper(Shape::Group, &bodies, expr.span));
            }
            ExprKind::Repeat { item, min, max } => {
                let bodies = self.alternatives(item)?;
                self.append_repeat(bodies, *min, *max, expr.span, rhs)?;
            }
            ExprKind::TooDeep => return Err(too_deep(expr.span)),
        }
        Ok(())
    }

    fn append_repeat(
        &mut self,
        bodies: Bodies,
        min: u64,
        max: Option<u64>,
        span: Span,
        rhs: &mut Vec<Symbol>,
    ) -> Result<(), Diagnostic> {
        self.check_repeat(min, max, span)?;
        match (min, max) {
            (0, None) => rhs.push(self.helper(Shape::Star, &bodies, span)),
            (1, None) => rhs.push(self.helper(Shape::Plus, &bodies, span)),
            (0, Some(1)) => rhs.push(self.helper(Shape::UpTo(1), &bodies, span)),
            _ => {
                let item = match &bodies[..] {
                    [(only, _)] if only.len() == 1 => only[0],
                    _ => self.helper(Shape::Group, &bodies, span),
                };
                rhs.extend(std::iter::repeat_n(item, min as usize));
                let once = vec![(vec![item], span)];
                rhs.extend(match max {
                    None => Some(self.helper(Shape::Star, &once, span)),
                    // Smallest first, as each one's rules use the one before.
                    Some(max) => (1..=max - min)
                        .fold(None, |_, count| Some(self.helper(Shape::UpTo(count), &once, span))),
                });
            }
        }
        Ok(())
    }

    fn check_repeat(&mut self, min: u64, max: Option<u64>, span: Span) -> Result<(), Diagnostic> {
        let most = max.unwrap_or(min);
        let (message, mend) = if most < min {
            (
                format!("this asks for at least {min} repeats and at most {most}"),
                "put the smaller count first",
            )
        } else if most > MAX_REPEAT {
            (
                format!("this repeat count is past the limit of {}", grouped(MAX_REPEAT)),
                "leave the count open",
            )
        } else if self.repeated > MAX_REPEATED_SYMBOLS || self.builder.added() > DEFAULT_MAX_RULES {
            let (rules, symbols) = (grouped(DEFAULT_MAX_RULES), grouped(MAX_REPEATED_SYMBOLS));
            (
                format!(
                    "written out, the repeats pass the limit of {rules} rules or {symbols} symbols"
                ),
                "leave large counts open",
            )
        } else {
            self.repeated += most as usize;
            return Ok(());
        };
        Err(Diagnostic::error(span, message).mend(mend))
    }

    fn helper(&mut self, shape: Shape, bodies: &Bodies, span: Span) -> Symbol {
        let mut key = (shape, bodies.iter().map(|(rhs, _)| rhs.clone()).collect::<Vec<_>>());
        if let Some(&known) = self.helpers.get(&key) {
            return known.into();
        }
        let name = self.helper_name(shape, &key.1);
        let helper = self.builder.helper(self.owner, &name);
        self.helpers.insert(key.clone(), helper);
        let (before, after) = match shape {
            Shape::Star | Shape::Plus => (Some(helper), None),
            Shape::UpTo(count) => {
                key.0 = Shape::UpTo(count - 1);
                (None, self.helpers.get(&key).copied())
            }
            Shape::Group => (None, None),
        };
        for (rhs, span) in bodies {
            let whole = before
                .map(Symbol::from)
                .into_iter()
                .chain(rhs.iter().copied())
                .chain(after.map(Symbol::from));
            self.builder.add(helper, &whole.collect::<Vec<_>>(), *span);
            if shape == Shape::Plus {
                self.builder.add(helper, rhs, *span);
            }
        }
        if matches!(shape, Shape::Star | Shape::UpTo(_)) {
            self.builder.add(helper, &[], span);
        }
        helper.into()
    }

    /// Named after what it repeats, where that is one nonterminal, or else after its rule.
    fn helper_name(&self, shape: Shape, bodies: &[Vec<Symbol>]) -> String {
        let repeated = match bodies {
            [only] if only.len() == 1 => only[0].nonterminal(),
            _ => None,
        };
        let stem = self.builder.name(repeated.unwrap_or(self.owner));
        let stem = &stem[..stem.floor_char_boundary(MAX_STEM_BYTES)];
        match shape {
            Shape::Group => format!("{stem}_group"),
            Shape::Star => format!("{stem}_star"),
            Shape::Plus => format!("{stem}_plus"),
            Shape::UpTo(1) => format!("{stem}_opt"),
            Shape::UpTo(count) => format!("{stem}_upto{count}"),
        }
    }
}
