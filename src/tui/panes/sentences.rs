//! Draws the tester: each sentence with its verdict on both sides.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{frame_of, marked_if_stale, open, selected, spread};
use crate::sentence::TreeCount;
use crate::text::{printable, shortened};
use crate::tui::app::App;
use crate::tui::editing::line;
use crate::tui::layout::Pane;
use crate::tui::theme;
use crate::workbench::report::Mark;

/// A verdict, with the number of trees where there is more than one.
fn verdict(mark: Option<&Mark>, width: usize) -> Span<'static> {
    let (text, style) = match mark {
        Some(Mark::Accepted(Some(count))) if count.is_ambiguous() => {
            let number = match count {
                TreeCount::Finite(count) if count.bits() < 10 => count.to_string(),
                TreeCount::Infinite => "∞".to_owned(),
                _ => "2+".to_owned(),
            };
            (format!("✓×{number}"), theme::GOOD)
        }
        Some(Mark::Accepted(_)) => ("✓".to_owned(), theme::GOOD),
        Some(Mark::Rejected) => ("✗".to_owned(), theme::BAD),
        Some(Mark::Unknown) => ("?".to_owned(), theme::CAUTION),
        None => ("…".to_owned(), theme::FAINT),
    };
    Span::styled(format!(" {text:width$}"), style)
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect) {
    let has_focus = app.focus == Pane::Sentences;
    let (names, list) = (app.side_names(), app.sentences.list().clone());
    let known = if app.is_behind() { Default::default() } else { app.report.marks.clone() };
    let disagrees = |sentence: &String| {
        known.get(sentence).is_some_and(|[before, after]| before.disagrees_with(after))
    };
    let heading =
        Line::styled(format!(" {} {} ", names[0], names[1]), theme::FAINT).right_aligned();
    let mut block = marked_if_stale(frame_of("Sentences", has_focus), app).title(heading);
    if let count @ 1.. = list.iter().filter(|sentence| disagrees(sentence)).count() {
        block = block.title_bottom(
            Line::styled(format!(" ≠ disagree on {count} "), theme::ALARM).right_aligned(),
        );
    }
    let inner = open(frame, block, area);
    let pane = &mut app.sentences;
    let rows = pane.cursor.visible(list.len() + 1, inner.height);
    for (row, area) in rows.zip(inner.rows()) {
        let is_selected = row == pane.cursor.selected;
        let Some(sentence) = list.get(row) else {
            let line = Line::styled(
                if has_focus { "  type a new sentence" } else { "  Tab here, then type" },
                theme::FAINT,
            );
            frame.render_widget(
                if is_selected && has_focus { selected(line, true) } else { line },
                area,
            );
            continue;
        };
        let marks = known.get(sentence);
        let verdicts = vec![
            verdict(marks.map(|marks| &marks[0]), names[0].len()),
            verdict(marks.map(|marks| &marks[1]), names[1].len() + 1),
        ];
        let room =
            area.width.saturating_sub(verdicts.iter().map(Span::width).sum::<usize>() as u16 + 2);
        let field = pane.field.as_ref().filter(|_| is_selected);
        let sign = if disagrees(sentence) {
            '≠'
        } else if is_selected {
            '›'
        } else {
            ' '
        };
        let text = if field.is_some() {
            String::new()
        } else {
            printable(&shortened(sentence, 400)).into_owned()
        };
        let mut line = spread(&format!("{sign} {text}"), verdicts, area.width);
        if disagrees(sentence) {
            line = line.style(theme::BAD.patch(theme::BOLD));
        }
        frame.render_widget(
            if is_selected && field.is_none() { selected(line, has_focus) } else { line },
            area,
        );
        if let Some(field) = field {
            line::draw_field(
                field,
                frame,
                Rect { x: area.x + 2, width: room, ..area }.intersection(area),
                true,
            );
        }
    }
}
