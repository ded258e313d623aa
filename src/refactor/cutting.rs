//! Cuts the alternatives of a definition into sketches.

use super::actions::code;
use super::patch::Patch;
use super::skeleton::{Skeleton, is_opaque};
use super::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::{Attachment, AttachmentKind, Definition, Expr, ExprKind};
use crate::text::Span;

struct Sketcher<'p, 's> {
    patch: &'p Patch<'s>,
    definition: &'s Definition,
    skeleton: Skeleton,
}

impl<'s> Patch<'s> {
    /// One for each alternative of `definition`.
    pub fn sketches(&self, definition: &'s Definition) -> Vec<Sketch> {
        let sketcher =
            Sketcher { patch: self, definition, skeleton: Skeleton::of(self, definition) };
        let cut = |(extent, body)| {
            let mut sketch = sketcher.sketch(extent, body);
            if self.is_bison() {
                self.link(definition, &mut sketch);
            }
            sketch
        };
        definition.alternatives().map(cut).collect()
    }

    /// One for each alternative of each definition of `rule`.
    pub fn alternatives(&self, rule: &[&'s Definition]) -> Vec<Sketch> {
        rule.iter().flat_map(|definition| self.sketches(definition)).collect()
    }
}

impl Sketcher<'_, '_> {
    fn text(&self, span: Span) -> &str {
        self.patch.text(self.definition.place(span))
    }

    fn sketch(&self, extent: Span, body: &Expr) -> Sketch {
        let mut pieces = self.symbols(extent, body);
        let symbols: Vec<_> = pieces.iter().map(|it| it.place.span).collect();
        let is_outside = |it: &&Attachment| {
            let earlier =
                &symbols[..symbols.partition_point(|symbol| symbol.start <= it.span.start)];
            !earlier.last().is_some_and(|symbol| symbol.contains(it.span))
        };
        let mut endings = Vec::new();
        for Attachment { kind, span } in self.definition.attachments_in(extent).filter(is_outside) {
            let is_code = kind.is_code() && !self.text(*span).starts_with('[');
            let snippet = self.snippet(
                if is_code { SnippetKind::Action } else { SnippetKind::Annotation },
                *span,
            );
            endings.extend(self.is_ending(kind, *span).then_some(snippet.id));
            pieces.push(snippet);
        }
        pieces.sort_by_key(|it| it.place.span);
        let mut sketch = Sketch::of(Vec::new(), self.definition.place(extent));
        let mut last_end = None;
        for mut snippet in self.with_labels(pieces) {
            let span = snippet.place.span;
            // Symbols of a tidied paste may come from the same text, and then have none between them.
            let gap = last_end.map(|start: u32| Span { start, end: span.start.max(start) });
            snippet.gap = gap.map(|gap| self.text(gap).into());
            last_end = Some(span.end);
            if endings.contains(&snippet.id) {
                sketch.ending.push(snippet);
            } else if !snippet.key.is_empty() {
                sketch.snippets.push(snippet);
            }
        }
        // REx's `& x` is no part of the meaning, but stays with what it follows.
        if let Some(end) = last_end
            && let Some(start) = self.skeleton.find(Span { start: end, ..extent }, b"&")
        {
            sketch.ending.push(self.snippet(SnippetKind::Annotation, Span { start, ..extent }));
        }
        sketch
    }

    /// Whether an attachment is about its whole alternative.
    fn is_ending(&self, kind: &AttachmentKind, span: Span) -> bool {
        match kind {
            AttachmentKind::Label => self.text(span).starts_with(['#', '-']),
            AttachmentKind::MidRuleAction | AttachmentKind::Predicate => false,
            _ => self.patch.is_bison(),
        }
    }

    /// Joins `x=` to what follows it, and `[x]` to what it follows.
    fn with_labels(&self, pieces: Vec<Snippet>) -> Vec<Snippet> {
        let mut snippets: Vec<Snippet> = Vec::with_capacity(pieces.len());
        for piece in pieces {
            let (mut snippet, mark) = match snippets.pop() {
                Some(last) if piece.is_annotation() && piece.text.starts_with('[') => (last, piece),
                Some(last) if last.is_annotation() && last.text.ends_with('=') => (piece, last),
                last => {
                    snippets.extend(last.into_iter().chain([piece]));
                    continue;
                }
            };
            snippet.place.span = snippet.place.span.covering(mark.place.span);
            snippet.text = self.text(snippet.place.span).to_owned();
            if self.patch.is_bison() {
                snippet.label = Some(mark.text.trim_matches(['[', ']']).trim().to_owned());
            } else {
                snippet.key += &mark.key;
                snippet.label = snippet.label.or(Some(code::word(&mark.text).to_owned()));
            }
            snippets.push(snippet);
        }
        snippets
    }

    fn snippet(&self, kind: SnippetKind, span: Span) -> Snippet {
        Snippet::new(kind, self.text(span).to_owned(), self.definition.place(span))
    }

    /// A written ε is a snippet with an empty key.
    fn symbols(&self, extent: Span, body: &Expr) -> Vec<Snippet> {
        let brackets = self.skeleton.brackets(extent);
        let around = |offset: u32| {
            let earlier = &brackets[..brackets.partition_point(|pair| pair.start <= offset)];
            earlier.last().copied().filter(|pair| offset < pair.end)
        };
        let widened = |span: Span| {
            let ends = [span.start, span.end.saturating_sub(1).max(span.start)];
            ends.into_iter().filter_map(around).fold(span, Span::covering)
        };
        let items = match &body.kind {
            ExprKind::Sequence(items) if !is_opaque(body) => {
                let (first, last) = (items[0].span, items[items.len() - 1].span);
                let is_wrapped = around(first.start).is_some_and(|pair| pair.contains(last));
                if is_wrapped { std::slice::from_ref(body) } else { &items[..] }
            }
            _ => std::slice::from_ref(body),
        };
        let mut snippets = Vec::with_capacity(items.len());
        for item in items {
            let span = widened(item.span);
            let has_attachments = self.definition.attachments_in(span).next().is_some();
            let is_bare = span == item.span && around(span.start).is_none();
            let is_unwritten =
                !extent.contains(span) || span.range().is_empty() || has_attachments && is_bare;
            if !(item.is_empty() && is_unwritten) {
                snippets.push(self.symbol(item, span, has_attachments));
            }
        }
        snippets
    }

    fn symbol(&self, item: &Expr, span: Span, has_attachments: bool) -> Snippet {
        let keys = |body: &[Sketch]| body.iter().map(|it| it.key() + "|").collect::<String>();
        let (kind, key) = match &item.kind {
            _ if item.is_empty() && !has_attachments => (SnippetKind::Terminal, String::new()),
            ExprKind::Except(_) => (SnippetKind::Compound, self.text(span).to_owned()),
            _ if is_opaque(item) && (has_attachments && span != item.span) => {
                (SnippetKind::Compound, self.text(span).to_owned())
            }
            ExprKind::Name(name) => (SnippetKind::Name(name.clone()), name.clone()),
            _ if is_opaque(item) => {
                let is_atom =
                    item.is_leaf() || !item.any(|it| matches!(it.kind, ExprKind::Name(_)));
                let kind = if is_atom { SnippetKind::Terminal } else { SnippetKind::Compound };
                (kind, self.text(span).to_owned())
            }
            ExprKind::Repeat { item, min, max } => {
                let body = self.nested(item);
                let key = format!("({}){min},{max:?}", keys(&body));
                (SnippetKind::Repeat { body, min: *min, max: *max }, key)
            }
            _ => {
                let body = self.nested(item);
                let key = format!("({})", keys(&body));
                (SnippetKind::Group(body), key)
            }
        };
        let mut snippet = Snippet { key, ..self.snippet(kind, span) };
        snippet.key.extend(self.definition.attachments_in(span).map(|it| self.text(it.span)));
        snippet
    }

    /// The alternatives of an expression that is in brackets, or under an operator.
    fn nested(&self, expr: &Expr) -> Vec<Sketch> {
        let inside = match &expr.kind {
            _ if is_opaque(expr) => expr.span,
            ExprKind::Choice(items) => {
                let mut sketches = Vec::new();
                for item in items {
                    sketches.append(&mut self.nested(item));
                }
                return sketches;
            }
            ExprKind::Sequence(items) => items[0].span.to(items[items.len() - 1].span),
            _ => expr.span,
        };
        if expr.is_empty() && self.skeleton.find(inside, b"x").is_none() {
            return vec![Sketch::of(Vec::new(), self.definition.place(inside))];
        }
        let extent = self.skeleton.balanced(inside);
        let wider = self.with_attachments(extent);
        // In `{ act } x*`, the action is next to `x` and yet not under the operator.
        vec![self.sketch(if self.skeleton.is_enclosed(wider) { wider } else { extent }, expr)]
    }

    /// `span`, with the attachments that only blanks part from it.
    fn with_attachments(&self, mut span: Span) -> Span {
        let all = &self.definition.attachments;
        for earlier in all[..all.partition_point(|it| it.span.start < span.start)].iter().rev() {
            if !self.skeleton.is_blank(earlier.span.end, span.start) {
                break;
            }
            span.start = earlier.span.start;
        }
        for later in &all[all.partition_point(|it| it.span.start < span.end)..] {
            if !self.skeleton.is_blank(span.end, later.span.start) {
                break;
            }
            span.end = later.span.end;
        }
        span
    }
}
