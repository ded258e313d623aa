//! One line of a diff, in the colours of its symbols and of its fate, and the way to its source.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::paint::fitted;
use super::pane::{Effect, Reply};
use super::theme;
use crate::formats::Highlight;
use crate::text::printable;
use crate::workbench::Side;
use crate::workbench::shown_diff::{DiffLine, LineFate, LineStory, Remark, ShownDiff};
use crate::workbench::usage::Site;

/// Bytes of one line that are drawn, which is more than scrolling sideways can reach with ease.
const MAX_BODY: usize = 4000;

/// The sign and the colour of a line that only this side has, or both.
pub fn sign(only: Option<Side>) -> (char, Style) {
    match only {
        None => (' ', theme::PLAIN),
        Some(Side::Before) => ('-', theme::BAD),
        Some(Side::After) => ('+', theme::GOOD),
    }
}

/// Names keep the editor's colour. The sign, the arrow and the terminals tell the line's fate.
pub fn symbol_style(highlight: Option<Highlight>, line: Style) -> Style {
    match highlight {
        Some(Highlight::Definition | Highlight::Nonterminal) => {
            theme::highlight(Highlight::Nonterminal)
        }
        Some(Highlight::Directive) => theme::highlight(Highlight::Directive),
        _ => line,
    }
}

/// A long left side is cut to `name_width`, so that the right side stays in view.
pub fn paint(diff: &ShownDiff, place: usize, side: Side, name_width: usize) -> Line<'static> {
    let fate = diff.fate(place);
    let (mark, style) = sign((fate != LineFate::Same).then_some(side));
    let DiffLine { name, sign, body } = diff.line(place, side);
    let stressed = if fate == LineFate::Altered { diff.differing(place, side) } else { 0..0 };
    let (drawn, symbols) = (body.floor_char_boundary(MAX_BODY), diff.symbols(place, side, &body));
    let name_style = symbol_style(Some(Highlight::Definition), style);
    let mut spans = vec![
        Span::styled(format!("{mark} "), style.patch(theme::BOLD)),
        Span::styled(fitted(&printable(&name), name_width), name_style),
        Span::styled(sign, style),
    ];
    let (mut from, mut symbols) = (0, symbols.iter().peekable());
    while from < drawn {
        while symbols.next_if(|(bytes, _)| bytes.end <= from).is_some() {}
        let (bytes, kind) = symbols.peek().map_or((0..0, None), |it| (it.0.clone(), Some(it.1)));
        let ends = [bytes.start, bytes.end, stressed.start, stressed.end].into_iter();
        let to = ends.filter(|&end| end > from).fold(drawn, usize::min);
        let mut style = symbol_style(kind.filter(|_| bytes.contains(&from)), style);
        if stressed.contains(&from) {
            style = style.patch(theme::STRESSED);
        }
        spans.push(Span::styled(printable(&body[from..to]).into_owned(), style));
        from = to;
    }
    spans.extend(body.is_empty().then(|| Span::styled("(empty)", theme::FAINT)));
    spans.extend((drawn < body.len()).then(|| Span::raw("…")));
    Line::from(spans)
}

pub fn paint_remark(remark: &Remark) -> Line<'static> {
    let text = match remark {
        Remark::Start(old, new) => format!("~ start: {old} → {new}"),
        Remark::Renamed(old, new) => format!("~ renamed: {old} → {new}"),
        Remark::TokenOrder => "~ moved token rules".to_owned(),
    };
    Line::styled(printable(&text).into_owned(), theme::ACCENT)
}

/// Goes to the text that a line is, or was made from.
pub fn visit(diff: &ShownDiff, story: &LineStory, side: Side) -> Reply {
    let (loaded, place) =
        story.source.as_ref().ok_or("A pass made this rule from no line of yours.")?;
    if side == Side::Before && !diff.changes.is_by_passes() {
        let line = loaded.source().line_in_words(*place);
        return Err(format!("This is not in your text. It is on {line} of the baseline."));
    }
    Ok(Effect::Visit(Site::of(loaded.source(), *place)))
}
