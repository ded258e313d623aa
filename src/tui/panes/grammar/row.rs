//! One row of the editor: its number, its colours, and its problems in place.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span as Piece};

use crate::formats::{LineHighlights, Reading};
use crate::source::{Diagnostic, Severity};
use crate::text::{Span, printable};
use crate::tui::editing::{TextBuffer, TextPlace, line};
use crate::tui::paint::{fitted, width_of};
use crate::tui::{problems, theme};
use crate::workbench::report::Report;

/// Ties a line of the editor to the line that the worker last read, which may be a few keys old.
struct ReadLine<'a> {
    highlights: LineHighlights<'a>,
    /// In the reading's text.
    span: Span,
    /// Bytes that the two have in common at the start, and at the end.
    shared: (usize, usize),
    /// Of the editor's line.
    length: usize,
    problems: Vec<&'a Diagnostic>,
}

fn common_length(one: impl Iterator<Item = u8>, other: impl Iterator<Item = u8>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).count()
}

impl<'a> ReadLine<'a> {
    fn of(reading: &'a Reading, lines: &[String], row: usize) -> Option<Self> {
        let (line, count) = (&lines[row], reading.file().lines.count());
        let from_start = (row < count).then_some(row);
        let from_end = (row + count).checked_sub(lines.len());
        let mut candidates = [from_start, from_end].into_iter().flatten();
        let old_row = candidates.find(|&old| reading.line(old) == line).or(from_start)?;
        let old = reading.line(old_row);
        let start = common_length(line.bytes(), old.bytes());
        let end = common_length(line.bytes().skip(start).rev(), old.bytes().skip(start).rev());
        let span = reading.file().lines.span_of(old_row);
        let problems = problems::on_line(reading, span).collect();
        let highlights = reading.highlights_on(span);
        Some(Self { highlights, span, shared: (start, end), length: line.len(), problems })
    }

    /// The offset in the reading of a byte of the editor's line, unless it is newly typed.
    fn offset(&self, byte: usize) -> Option<u32> {
        if byte < self.shared.0 {
            return Some(self.span.start + byte as u32);
        }
        let from_end = self.length - byte;
        (from_end <= self.shared.1).then(|| self.span.end - from_end as u32)
    }

    fn style_at(&self, byte: usize, report: &Report) -> Style {
        let Some(offset) = self.offset(byte) else { return theme::PLAIN };
        let mut style = self.highlights.at(offset).map_or(theme::PLAIN, theme::highlight);
        let uncovered = report.uncovered.as_ref().map_or(&[][..], |it| &it.spans);
        if any_covers(uncovered, offset) {
            style = style.patch(theme::UNCOVERED);
        }
        if any_covers(&report.dead, offset) {
            style = style.patch(theme::DEAD);
        }
        let here = self.problems.iter().filter(|problem| covers(problem.span, offset));
        match here.map(|problem| problem.severity).min() {
            Some(Severity::Note) | None => style,
            Some(severity) => {
                style.patch(theme::severity(severity).1).add_modifier(Modifier::UNDERLINED)
            }
        }
    }

    fn is_uncovered(&self, report: &Report) -> bool {
        report.uncovered.as_ref().is_some_and(|uncovered| {
            let ended = uncovered.spans.partition_point(|it| it.end < self.span.start);
            uncovered.spans.get(ended).is_some_and(|it| it.start <= self.span.end)
        })
    }

    fn worst_problem(&self) -> Option<&'a Diagnostic> {
        self.problems.iter().copied().min_by_key(|problem| problem.severity)
    }
}

fn covers(span: Span, offset: u32) -> bool {
    span.start <= offset && offset < span.end
}

fn any_covers(sorted: &[Span], offset: u32) -> bool {
    let begun = sorted.partition_point(|span| span.start <= offset);
    sorted[..begun].last().is_some_and(|&span| covers(span, offset))
}

/// What all the rows of one frame have in common.
pub struct RowPainter<'a> {
    pub buffer: &'a TextBuffer,
    pub report: &'a Report,
    /// Columns for the line number and its mark.
    pub gutter: usize,
    /// Columns scrolled out of view.
    pub left: usize,
    pub width: usize,
}

impl RowPainter<'_> {
    pub fn paint(&self, row: usize) -> Line<'static> {
        let lines = self.buffer.lines();
        let reading = self.report.reading.as_deref();
        let read = reading.and_then(|reading| ReadLine::of(reading, lines, row));
        let selection = self.buffer.selection().map(|(from, to)| from..to).unwrap_or_default();
        let is_selected = |column| selection.contains(&TextPlace::new(row, column));
        let text = line::paint(&lines[row], self.left, self.width, |byte, column| match &read {
            _ if is_selected(column) => theme::SELECTED,
            Some(read) => read.style_at(byte, self.report),
            None => theme::PLAIN,
        });
        let room = self.width.saturating_sub(width_of(&text));
        let worst = read.as_ref().and_then(ReadLine::worst_problem);
        let is_uncovered = read.as_ref().is_some_and(|read| read.is_uncovered(self.report));

        let mut pieces = vec![self.number(row, worst, is_uncovered)];
        pieces.extend(text);
        if is_selected(usize::MAX) {
            pieces.push(Piece::styled(" ", theme::SELECTED));
        } else if let Some(problem) = worst.filter(|it| room > 16 && it.severity != Severity::Note)
        {
            let remark = fitted(&format!("  ← {}", printable(&problem.message)), room);
            let (_, style) = theme::severity(problem.severity);
            pieces.push(Piece::styled(remark, style.add_modifier(Modifier::ITALIC)));
        }
        Line::from(pieces)
    }

    fn number(&self, row: usize, worst: Option<&Diagnostic>, is_uncovered: bool) -> Piece<'static> {
        let (mark, style) = match worst {
            Some(problem) => theme::severity(problem.severity),
            None if is_uncovered => ("○", theme::CAUTION),
            None => {
                let has_cursor = row == self.buffer.cursor().row;
                let mark = if self.left > 0 { "‹" } else { " " };
                (mark, if has_cursor { theme::BOLD } else { theme::FAINT })
            }
        };
        Piece::styled(format!("{:>1$}{mark}", row + 1, self.gutter - 1), style)
    }
}
