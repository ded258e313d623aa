//! A refactoring before it is applied: its verdict, and the lines that it changes in each file.

use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::formats::Reading;
use crate::passes::Status;
use crate::refactor::Offer;
use crate::source::FileId;
use crate::text::{grouped, listed, printable};
use crate::tui::editing::line;
use crate::tui::key::Key;
use crate::tui::list::PageScroll;
use crate::tui::paint::{counts, draw_lines, footnote, frame_of, mark_overflow, open, split_top};
use crate::tui::pane::{Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::{diff_line, theme};
use crate::workbench::Side;
use crate::workbench::line_diff::{TextRow, changed_rows};
use crate::workbench::report::Subject;

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<PreviewPane>] = &[
    command(&["Enter"], "apply", "Apply the refactoring", |_, _| Ok(Effect::ApplyPreview)),
    command(&["n"], "next", "Scroll to the next change", |pane, _| pane.go_to_change(true)),
    command(&["p"], "previous", "Scroll to the previous change", |pane, _| pane.go_to_change(false)),
];

#[derive(Debug)]
pub struct Preview {
    /// An order, in lower case.
    pub title: String,
    pub offer: Offer,
    /// What it was made from. It means nothing for any other text.
    pub subject: Subject,
    /// For its colours.
    before: Arc<Reading>,
    rows: Vec<TextRow>,
    /// How many of the first rows are of the opened file, which alone has colours.
    own_rows: usize,
    /// Lines removed and added.
    totals: [usize; 2],
    /// Columns for a line's number.
    gutter: usize,
}

#[derive(Debug, Default)]
pub struct PreviewPane {
    pub preview: Option<Preview>,
    scroll: PageScroll,
    /// Whether the verdict and the remarks had too little room when last drawn.
    is_cut: bool,
}

impl Preview {
    pub fn of(title: String, offer: Offer, subject: Subject, before: Arc<Reading>) -> Self {
        let (mut rows, mut own_rows) = (Vec::new(), 0);
        let has_imports = offer.files.iter().any(|it| it.file.id != FileId::OPENED);
        for edits in &offer.files {
            let is_own = edits.file.id == FileId::OPENED;
            let name = if is_own { subject.name.clone() } else { edits.file.name() };
            rows.extend(has_imports.then_some(TextRow::File(name)));
            rows.extend(changed_rows(&edits.file.text, &edits.new_text()));
            if is_own {
                own_rows = rows.len();
            }
        }
        let (mut totals, mut gutter) = ([0; 2], 0);
        for row in &rows {
            if let TextRow::Line { only, number, .. } = row {
                only.inspect(|&side| totals[side as usize] += 1);
                gutter = gutter.max(number.ilog10() as usize + 1);
            }
        }
        Self { title, offer, subject, before, rows, own_rows, totals, gutter }
    }

    /// The names of the imported files that it changes, if there are any.
    pub fn other_files(&self) -> Option<String> {
        let files = self.offer.files.iter().map(|it| &it.file);
        let names: Vec<_> =
            files.filter(|it| it.id != FileId::OPENED).map(|it| it.name()).collect();
        (!names.is_empty()).then(|| listed(names, 4))
    }

    fn verdict(&self) -> WhyText {
        let Offer { is_proved, verdict, remarks, .. } = &self.offer;
        let (status, word) =
            if *is_proved { (Status::Holds, "Proved equal") } else { (Status::Open, "Undecided") };
        let (mark, style) = theme::status(status);
        let mut paragraphs = vec![(format!("{mark} {word}: {verdict}."), style)];
        paragraphs
            .extend(self.other_files().map(|it| (format!("! It changes {it}."), theme::CAUTION)));
        paragraphs.extend(remarks.iter().map(|remark| (format!("! {remark}"), theme::CAUTION)));
        WhyText { title: "Preview".to_owned(), paragraphs }
    }

    /// With whether it goes on out of view.
    fn line(&self, row: usize, left: usize, width: usize) -> (Line<'static>, bool) {
        let (only, number, text, differing) = match &self.rows[row] {
            TextRow::File(name) => {
                return (Line::styled(printable(name).into_owned(), theme::KEY), false);
            }
            TextRow::Gap => return (Line::styled(" ⋯", theme::FAINT), false),
            TextRow::Line { only, number, text, differing } => (only, number, text, differing),
        };
        let (mark, style) = diff_line::sign(*only);
        let reading =
            if *only == Some(Side::After) { &self.offer.after.reading } else { &self.before };
        let place = (row < self.own_rows).then(|| reading.file().lines.span_of(number - 1));
        let colours = place.map(|place| (place.start, reading.highlights_on(place)));
        let width = width.saturating_sub(self.gutter + 3);
        let mut spans = vec![
            Span::styled(format!("{number:>0$} ", self.gutter), theme::FAINT),
            Span::styled(format!("{mark} "), style),
        ];
        spans.extend(line::paint(text, left, width, |byte, _| {
            let kind =
                colours.as_ref().and_then(|(start, colours)| colours.at(start + byte as u32));
            let style = diff_line::symbol_style(kind, style);
            if differing.contains(&byte) { style.patch(theme::STRESSED) } else { style }
        }));
        (Line::from(spans), line::overflows(text, left + width))
    }
}

impl PreviewPane {
    pub fn of(preview: Preview) -> Self {
        Self { preview: Some(preview), ..Self::default() }
    }

    fn go_to_change(&mut self, forwards: bool) -> Reply {
        let rows = self.preview.as_ref().map_or(&[][..], |it| &it.rows);
        let top = self.scroll.rows.top;
        let mut starts =
            (0..rows.len()).filter(|&row| row == 0 || !matches!(rows[row], TextRow::Line { .. }));
        let row = if forwards { starts.find(|&it| it > top) } else { starts.rfind(|&it| it < top) };
        self.scroll.by(row.unwrap_or(top) as isize - top as isize);
        Ok(Effect::Nothing)
    }
}

impl Pane for PreviewPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let Some(preview) = &self.preview else { return };
        let mut heading = preview.verdict().lines(area.width.saturating_sub(2));
        let (height, [removed, added]) = (area.height.saturating_sub(2), preview.totals);
        let room =
            usize::from(height / 2).max(usize::from(height).saturating_sub(preview.rows.len()));
        self.is_cut = heading.len() > room;
        heading.truncate(room);
        let rows = self.scroll.visible(preview.rows.len(), height - heading.len() as u16);
        let progress = format!("{}/{}", grouped(rows.end), grouped(preview.rows.len()));
        let totals = [Span::raw(" ")].into_iter().chain(counts(removed, added, false));
        let beside = match self.is_cut {
            true => Line::styled(" Ctrl+R: more remarks ", theme::CAUTION),
            false => Line::from_iter(totals.chain([Span::raw(" lines ")])),
        };
        let block = frame_of(&format!("Diff: {}", preview.title), context.has_focus)
            .title_bottom(Line::styled(" Enter applies, Esc drops ", theme::KEY))
            .title_bottom(beside)
            .title_bottom(footnote(&progress));
        let (above, below) = split_top(open(frame, block, area), heading.len() as u16);
        draw_lines(frame, above, heading);
        let (lines, overflows): (Vec<_>, Vec<_>) =
            rows.map(|row| preview.line(row, self.scroll.left, usize::from(below.width))).unzip();
        draw_lines(frame, below, lines);
        mark_overflow(frame, below, overflows);
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.scroll.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.scroll.by(rows);
    }

    fn hide(&mut self) {
        *self = Self::default();
    }

    fn room(&mut self, _: Context<'_>, _: u16) -> Room {
        let all = Room::around(100, usize::MAX);
        Room { is_wide: true, hides_sidebar: true, hides_editor: true, ..all }
    }

    fn is_empty(&self) -> bool {
        self.preview.is_none()
    }

    fn explain(&mut self, _: Context<'_>, _: bool) -> Option<WhyText> {
        let mut text = self.preview.as_ref()?.verdict();
        text.paragraphs.retain(|_| self.is_cut);
        let told = "Nothing has changed yet. Enter edits the text as one step, and Esc drops \
                    this. No file is written until Ctrl+S.";
        text.paragraphs.push((told.to_owned(), theme::PLAIN));
        Some(text)
    }
}
