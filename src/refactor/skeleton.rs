//! The brackets and bars of a definition. An expression's span may lack them, so they are found in
//! the text.

use super::patch::Patch;
use crate::source::{Definition, Expr, ExprKind};
use crate::text::Span;

/// A definition's text with only its operators left: a comment is blanks, and a symbol or an
/// attachment is a run of `x`.
pub struct Skeleton {
    bytes: Vec<u8>,
    start: u32,
}

impl Skeleton {
    pub fn of(patch: &Patch<'_>, definition: &Definition) -> Self {
        let whole = definition.place(definition.span);
        let mut skeleton = Self { bytes: patch.text(whole).into(), start: whole.span.start };
        let mut fill = |span: Span, byte| {
            if whole.span.contains(span) {
                let start = (span.start - skeleton.start) as usize;
                skeleton.bytes[start..start + span.range().len()].fill(byte);
            }
        };
        patch.comments_in(whole).for_each(|comment| fill(comment.span, b' '));
        for (extent, body) in definition.alternatives() {
            body.visit(&mut |expr| {
                if is_opaque(expr) && !expr.is_empty() && extent.contains(expr.span) {
                    fill(expr.span, b'x');
                }
            });
        }
        definition.attachments.iter().for_each(|it| fill(it.span, b'x'));
        skeleton
    }

    fn at(&self, span: Span) -> &[u8] {
        let [start, end] = [span.start, span.end].map(|at| at.saturating_sub(self.start) as usize);
        self.bytes.get(start..end).unwrap_or_default()
    }

    /// The first offset in `span` that has one of `signs`.
    pub fn find(&self, span: Span, signs: &[u8]) -> Option<u32> {
        self.at(span).iter().position(|it| signs.contains(it)).map(|at| span.start + at as u32)
    }

    pub fn is_blank(&self, start: u32, end: u32) -> bool {
        start <= end && self.at(Span { start, end }).trim_ascii().is_empty()
    }

    /// Whether `span` is all that stands between two brackets or bars.
    pub fn is_enclosed(&self, span: Span) -> bool {
        let before = self.at(Span { start: self.start, end: span.start }).trim_ascii_end();
        let end = self.start + self.bytes.len() as u32;
        let after = self.at(Span { start: span.end, end }).trim_ascii_start();
        before.last().is_some_and(|it| b"([{|".contains(it))
            && after.first().is_some_and(|it| b")]}|".contains(it))
    }

    /// The outermost pairs of brackets in `span`.
    pub fn brackets(&self, span: Span) -> Vec<Span> {
        let (mut pairs, mut depth, mut start) = (Vec::new(), 0u32, 0);
        for (at, byte) in (span.start..).zip(self.at(span)) {
            match (byte, depth) {
                (b'(' | b'[' | b'{', 0) => (depth, start) = (1, at),
                (b'(' | b'[' | b'{', _) => depth += 1,
                (b')' | b']' | b'}', 1..) => {
                    depth -= 1;
                    pairs.extend((depth == 0).then_some(Span { start, end: at + 1 }));
                }
                _ => {}
            }
        }
        pairs
    }

    /// `span`, with the other half of each bracket that it has only half of.
    pub fn balanced(&self, mut span: Span) -> Span {
        let change =
            |byte: &u8| i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
        let (mut depth, mut lowest) = (0, 0);
        for byte in self.at(span) {
            depth += change(byte);
            lowest = lowest.min(depth);
        }
        let (mut unopened, mut unclosed) = (-lowest, depth - lowest);
        while unopened > 0 && span.start > self.start {
            span.start -= 1;
            unopened -= change(&self.bytes[(span.start - self.start) as usize]);
        }
        while let (1.., Some(byte)) = (unclosed, self.bytes.get((span.end - self.start) as usize)) {
            span.end += 1;
            unclosed += change(byte);
        }
        span
    }
}

/// Whether it has no parts with a text of their own, as `~X` and `"a" | ... | "z"` have none.
pub fn is_opaque(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(items) | ExprKind::Choice(items) => {
            let spans: Vec<_> =
                items.iter().filter(|it| !it.is_empty()).map(|it| it.span).collect();
            items.is_empty() || spans.windows(2).any(|pair| pair[0].end > pair[1].start)
        }
        ExprKind::Repeat { item, .. } => item.span == expr.span,
        ExprKind::Except(_) => false,
        _ => true,
    }
}
