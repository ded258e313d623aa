//! The tester: each sentence with its verdict on both sides.

mod list;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use self::list::SentenceList;
use crate::sentence::TreeCount;
use crate::text::{printable, shortened};
use crate::tui::editing::line;
use crate::tui::key::Key;
use crate::tui::paint::{open, selected, spread, width_of};
use crate::tui::pane::{Click, Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::{theme, verdicts};
use crate::workbench::report::{Mark, Request, SentenceMarks};

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<SentencesPane>] = &[
    command(&["Enter"], "edit", "Edit the selected sentence; typing starts a new one", |pane, _| pane.edit()),
    command(&["Delete", "Backspace"], "delete", "Delete the selected sentence", |pane, _| pane.delete()),
    command(&["Alt+Enter"], "", "Put a line end into the sentence", |pane, _| pane.break_line()),
    command(&[], "", "Mark the alternatives that no sentence uses (coverage), or stop", |pane, _| pane.toggle_coverage()),
    command(&[], "", "Delete all sentences", |pane, _| pane.delete_all()),
];

const LEAST_SENTENCE_WIDTH: usize = 14;
const VERDICTS_WIDTH: usize = 19;

const EDITING_KEYS: &[(&str, &str)] =
    &[("Enter", "done"), ("Esc", "cancel"), ("Alt+Enter", "line end"), ("Tab", "next pane")];
const KEYS_WHEN_DONE: &[(&str, &str)] =
    &[("Tab", "next pane"), ("Enter", "another"), ("←", "edit"), ("Delete", "delete")];

#[derive(Debug, Default)]
pub struct SentencesPane {
    pub list: SentenceList,
    wants_coverage: bool,
}

impl SentencesPane {
    pub fn of(sentences: Vec<String>) -> Self {
        Self { list: SentenceList::of(sentences), wants_coverage: false }
    }

    fn edit(&mut self) -> Reply {
        self.list.begin_editing();
        Ok(Effect::Nothing)
    }

    fn break_line(&mut self) -> Reply {
        self.list.begin_editing();
        self.list.paste("\n");
        Ok(Effect::Nothing)
    }

    fn delete(&mut self) -> Reply {
        self.list.delete()?;
        Ok(Effect::Nothing)
    }

    fn toggle_coverage(&mut self) -> Reply {
        self.wants_coverage = !self.wants_coverage;
        Ok(Effect::Nothing)
    }

    fn delete_all(&mut self) -> Reply {
        self.list.change(Vec::clear);
        Ok(Effect::Nothing)
    }

    fn draw_sentence(&self, frame: &mut Frame<'_>, area: Rect, row: usize, context: Context<'_>) {
        let sentence = &self.list.all()[row];
        let is_selected = row == self.list.cursor.selected;
        let field = self.list.field.as_ref().filter(|_| is_selected);
        let (marks, names) = (marks_of(sentence, context), context.side_names());
        let mut verdicts =
            vec![verdict(marks, 0, names[0].len()), verdict(marks, 1, names[1].len() + 1)];
        verdicts.truncate(if context.request.has_one_side() { 1 } else { 2 });
        let room = area.width.saturating_sub(width_of(&verdicts) as u16 + 2);

        let is_disputed = is_disputed(sentence, context);
        let mut text = match (is_disputed, is_selected) {
            (true, _) => "≠ ".to_owned(),
            (false, true) => "› ".to_owned(),
            (false, false) => "  ".to_owned(),
        };
        if field.is_none() {
            text += &printable(&shortened(sentence, 400));
        }
        let mut line = spread(&text, verdicts, area.width);
        if is_disputed {
            line = line.style(theme::BAD.patch(theme::BOLD));
        }
        if is_selected && field.is_none() {
            line = selected(line, context.has_focus);
        }
        frame.render_widget(line, area);
        if let Some(field) = field {
            let field_area = Rect { x: area.x + 2, width: room, ..area }.intersection(area);
            line::draw_field(field, frame, field_area, true);
        }
    }
}

fn marks_of<'a>(sentence: &str, context: Context<'a>) -> Option<&'a SentenceMarks> {
    context.verdicts()?.marks.get(sentence)
}

fn is_disputed(sentence: &str, context: Context<'_>) -> bool {
    marks_of(sentence, context).is_some_and(SentenceMarks::is_disputed)
}

/// A verdict, with the number of trees where there is more than one, or with the real parser's
/// after it where that is another.
fn verdict(marks: Option<&SentenceMarks>, side: usize, width: usize) -> Span<'static> {
    let by_parser = marks.and_then(|marks| marks.by_parser[side]);
    let (text, style) = match marks.map(|marks| &marks.by_rules[side]) {
        Some(Mark::Accepted(_)) if by_parser == Some(false) => ("✓→✗".to_owned(), theme::CAUTION),
        Some(Mark::Rejected) if by_parser == Some(true) => ("✗→✓".to_owned(), theme::CAUTION),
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

/// The row after the sentences.
fn invitation(is_selected: bool, has_focus: bool) -> Line<'static> {
    let text = if has_focus { "  type a new sentence" } else { "  Tab here, then type" };
    let line = Line::styled(text, theme::FAINT);
    if is_selected && has_focus { selected(line, true) } else { line }
}

impl Pane for SentencesPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let [first, second] = context.side_names();
        let names =
            if context.request.has_one_side() { first.into() } else { format!("{first} {second}") };
        let heading = Line::styled(format!(" {names} "), theme::FAINT).right_aligned();
        let mut block = context.result_frame("Sentences").title(heading);
        let disputed = self.list.all().iter().filter(|it| is_disputed(it, context)).count();
        if disputed > 0 {
            let alarm = Line::styled(format!(" ≠ disagree on {disputed} "), theme::ALARM);
            block = block.title_bottom(alarm.right_aligned());
        }
        let inner = open(frame, block, area);
        let count = self.list.all().len();
        for (row, area) in self.list.cursor.visible(count + 1, inner.height).zip(inner.rows()) {
            if row < count {
                self.draw_sentence(frame, area, row, context);
            } else {
                let is_selected = row == self.list.cursor.selected;
                frame.render_widget(invitation(is_selected, context.has_focus), area);
            }
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.list.press(key);
    }

    fn ask(&self, request: &mut Request, _: u16) {
        request.wants_coverage = self.wants_coverage;
    }

    fn intercept(&mut self, key: &Key) -> bool {
        self.list.press_while_editing(key)
    }

    fn intercepted_keys(&self) -> &'static [(&'static str, &'static str)] {
        match self.list.is_editing() {
            true => EDITING_KEYS,
            false if self.list.is_just_done => KEYS_WHEN_DONE,
            false => &[],
        }
    }

    fn paste(&mut self, text: &str) -> Reply {
        let makes_several = !self.list.is_editing() && text.trim().lines().count() > 1;
        self.list.paste(text);
        if !makes_several {
            return Ok(Effect::Nothing);
        }
        let news = "Each line became a sentence. \
                    For one of several lines: Ctrl+Z, End, Enter, then paste.";
        Ok(Effect::Tell(news.into()))
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.list.scroll(rows);
    }

    fn click(&mut self, click: Click) -> Reply {
        self.list.click(click.row, click.is_double);
        Ok(Effect::Nothing)
    }

    fn room(&mut self, _: Context<'_>, _: u16) -> Room {
        let sentences = self.list.all();
        let longest = sentences.iter().take(100).map(String::len).max().unwrap_or(0);
        Room::around(longest.max(LEAST_SENTENCE_WIDTH) + VERDICTS_WIDTH, sentences.len() + 1)
    }

    fn blur(&mut self) {
        self.list.finish_editing();
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        verdicts::explain_pressing(context)
    }

    fn selection(&mut self, _: Context<'_>) -> Option<String> {
        self.list.selected().cloned()
    }
}
