//! Finds the style of the text around a definition.

use super::{HouseStyle, realigned, repadded};
use crate::formats::operators::Operators;
use crate::refactor::patch::{Patch, extents};
use crate::source::{Definition, Expr, ExprKind, Gluing, Question, Role};
use crate::text::Span;

/// Definitions on each side that may serve as a model.
const NEIGHBOURS: usize = 40;

/// What one definition has round its alternatives, where that is only a sign and white space.
struct Model<'s> {
    /// The column at which its name ends.
    width: usize,
    head: Option<&'s str>,
    bar: Option<&'s str>,
    end: Option<&'s str>,
}

impl<'s> Model<'s> {
    fn of(patch: &Patch<'s>, definition: &Definition) -> Self {
        let between = |start, end| patch.text(definition.place(Span { start, end }));
        let is_sign = |text: &str, signs: &str| text.trim().chars().all(|c| signs.contains(c));
        let is_bar = |text: &&str| text.trim().len() == 1 && is_sign(text, "|/!");
        let has_text = |extent: &&Span| !extent.range().is_empty();
        let (name, extents) = (definition.name_span, extents(definition));

        let head = extents.first().filter(has_text).map(|first| between(name.end, first.start));
        let pairs = extents.windows(2).rev().filter(|pair| pair.iter().all(|it| has_text(&it)));
        let bar = pairs.map(|pair| between(pair[0].end, pair[1].start)).find_map(|text| {
            // Of a bar that comes after a comment or a blank line, its own line counts.
            let last_line = &text[text.rfind('\n').unwrap_or(0)..];
            [last_line, text].into_iter().find(is_bar)
        });
        let stop = definition.span.end;
        let end = extents.last().filter(has_text).map(|last| between(last.end.min(stop), stop));
        let file = &patch.source.files[definition.file];
        Self {
            width: file.lines.place_of(&file.text, name.end).1,
            head: head.filter(|text| is_sign(text, ":=->→⟶⇒")),
            bar,
            end: end.filter(|text| text.trim().len() < 2 && is_sign(text, ";.")),
        }
    }

    /// Whether its alternatives begin on the line after its name.
    fn is_tall(&self) -> bool {
        self.head.is_some_and(|head| head.contains('\n'))
    }
}

impl<'s> Patch<'s> {
    pub fn style(&self, definition: &'s Definition) -> HouseStyle {
        let neighbours = self.neighbours(definition);
        let models: Vec<_> = neighbours.iter().map(|it| Model::of(self, it)).collect();
        let (width, sign) = (models[0].width, self.source.defining_sign.unwrap_or("->"));
        let head = models.iter().find_map(|it| Some(repadded(it.head?, it.width, width)));
        let head = head.unwrap_or_else(|| format!(" {sign} "));
        let alike = models[1..].iter().filter(|it| it.is_tall() == head.contains('\n'));
        let bar = models[..1].iter().chain(alike).find_map(|it| {
            Some(realigned(it.bar?, (it.head.unwrap_or(&head), it.width), (&head, width)))
        });
        let own_end = self.text(definition.place(definition.span)).ends_with(';').then_some(" ;");
        let end = models.iter().find_map(|it| it.end).or(own_end);
        HouseStyle {
            bar: bar.unwrap_or_else(|| usual_bar(self.notation.bar, &head, sign)),
            head,
            end: end.unwrap_or_default().to_owned(),
            width,
            gap: self.gap(&neighbours),
            padding: self.padding(&neighbours),
            empty: (*self.cached.empty.get_or_init(|| self.empty_spelling())).to_owned(),
            operators: *self.cached.operators.get_or_init(|| self.operators()),
            may_break_groups: !self.notation.has_optional_operators,
        }
    }

    /// `definition`, and then the like ones of its file, the nearest first.
    fn neighbours(&self, definition: &'s Definition) -> Vec<&'s Definition> {
        let all = &self.source.definitions;
        let at = all.element_offset(definition).unwrap_or_default();
        let near = (1..NEIGHBOURS).flat_map(|distance| [at.wrapping_sub(distance), at + distance]);
        let near = near.filter_map(|at| all.get(at));
        let alike = near.filter(|it| it.file == definition.file && it.role == definition.role);
        [definition].into_iter().chain(alike).collect()
    }

    fn written_definitions(&self) -> Vec<&'s Definition> {
        self.source.definitions.iter().filter(|it| it.role != Role::Supplied).collect()
    }

    fn gap(&self, neighbours: &[&Definition]) -> &'static str {
        let gluing = self.source.guess(Question::Gluing);
        let is_glued = gluing.is_some_and(|it| it.answer == Gluing::Letters.name());
        let touches = first_sighting(neighbours, &|_, expr| match &expr.kind {
            ExprKind::Sequence(items) if items.len() > 1 => {
                Some(items[0].span.end == items[1].span.start)
            }
            _ => None,
        });
        if is_glued && touches == Some(true) { "" } else { self.notation.gap }
    }

    fn padding(&self, neighbours: &[&Definition]) -> &'static str {
        let is_padded = first_sighting(neighbours, &|definition, expr| {
            let ExprKind::Repeat { item, .. } = &expr.kind else { return None };
            let is_class = item.is_leaf() && item.span.start == expr.span.start;
            let text = self.text(definition.place(expr.span));
            let uncounted = text.trim_start_matches(|c: char| c == '*' || c.is_ascii_digit());
            let inside = uncounted.strip_prefix(['(', '[', '{'])?;
            (!is_class).then(|| inside.starts_with(' '))
        });
        if is_padded.unwrap_or(self.notation.has_optional_operators) { " " } else { "" }
    }

    /// As the file's first empty alternative is written.
    fn empty_spelling(&self) -> &'s str {
        let found = self.written_definitions().into_iter().find_map(|definition| {
            let (extent, body) = definition.alternatives().find(|(_, body)| body.is_empty())?;
            let is_written =
                extent.contains(body.span) && definition.attachments_in(body.span).next().is_none();
            Some(if is_written { self.text(definition.place(body.span)).trim() } else { "" })
        });
        match found {
            // Yacc has no `%empty`, so a file without it is not given one.
            Some("") if self.is_bison() => "/* empty */",
            Some("") | None => self.notation.empty,
            Some(written) => written,
        }
    }

    /// Those of the notation, or the kind that the file shows.
    fn operators(&self) -> Option<&'static Operators> {
        let (usual, rules) = (self.notation.operators?, self.written_definitions());
        let has_braces = first_sighting(&rules, &|definition, expr| {
            let is_star = matches!(expr.kind, ExprKind::Repeat { min: 0, max: None, .. });
            is_star.then(|| self.text(definition.place(expr.span)).starts_with('{'))
        });
        if has_braces == Some(true) {
            return Some(&Operators::BRACES);
        }
        let is_repeat = |expr: &Expr| matches!(expr.kind, ExprKind::Repeat { .. });
        let has_repeats = rules.iter().any(|rule| rule.body.any(is_repeat));
        (has_repeats || !self.notation.has_optional_operators).then_some(usual)
    }
}

/// For a file that shows none: under the defining sign if that begins a line.
fn usual_bar(bar: &str, head: &str, sign: &str) -> String {
    match head.rsplit_once('\n') {
        Some((_, line)) if line.contains(sign) => {
            format!("\n{}", line.replace(sign, &format!("{bar:>0$}", sign.len())))
        }
        _ => format!(" {bar} "),
    }
}

/// What `judge` says of the first expression that it has a view on.
fn first_sighting(
    definitions: &[&Definition],
    judge: &dyn Fn(&Definition, &Expr) -> Option<bool>,
) -> Option<bool> {
    definitions.iter().find_map(|definition| {
        let mut found = None;
        definition.body.visit(&mut |expr| found = found.or_else(|| judge(definition, expr)));
        found
    })
}
