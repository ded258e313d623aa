//! Clicks, drags and the wheel.

use std::time::{Duration, Instant};

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::app::{App, Done};
use super::commands::Command;
use super::layout::Pane;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

#[derive(Debug, Default)]
pub struct Mouse {
    last_click: Option<(Instant, Position)>,
    /// Whether the button went down in the editor, so that dragging selects.
    is_selecting: bool,
    /// The entries of the key bar, as last drawn.
    pub buttons: Vec<(Rect, &'static Command)>,
}

impl App {
    /// Whether `event` does anything, so that merely moving the mouse draws nothing.
    pub fn heeds(&self, event: MouseEvent) -> bool {
        match event.kind {
            MouseEventKind::Down(MouseButton::Left)
            | MouseEventKind::ScrollUp
            | MouseEventKind::ScrollDown => true,
            MouseEventKind::Drag(MouseButton::Left) => {
                self.mouse.is_selecting && self.dialog.is_none()
            }
            _ => false,
        }
    }

    pub fn point(&mut self, event: MouseEvent) -> Done {
        let position = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::ScrollUp => self.wheel(position, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => self.wheel(position, WHEEL_ROWS),
            MouseEventKind::Drag(_) => self.grammar.click(position, true),
            _ => return self.click(position, event.modifiers.contains(KeyModifiers::SHIFT)),
        }
        Ok(())
    }

    fn wheel(&mut self, position: Position, rows: isize) {
        if let Some(dialog) = &mut self.dialog {
            return dialog.scroll(rows);
        }
        match (self.layout.pane_at(position), &mut self.analysis) {
            (Some(Pane::Grammar), _) => self.grammar.scroll(rows),
            (Some(Pane::Diff), Some(analysis)) => analysis.scroll(rows),
            (Some(Pane::Diff), None) => self.diff.scroll(rows),
            (Some(Pane::Sentences), _) => self.sentences.scroll(rows),
            (Some(Pane::Derivation), _) => self.derivation.scroll(rows),
            (Some(Pane::Passes), _) => {
                self.passes.step(rows.signum(), &self.report, self.baseline.is_some())
            }
            (None, _) => {}
        }
    }

    fn click(&mut self, position: Position, extends: bool) -> Done {
        (self.message, self.mouse.is_selecting) = (None, false);
        if let Some(dialog) = self.dialog.take() {
            return dialog.click(self, position);
        }
        let earlier = self.mouse.last_click.replace((Instant::now(), position));
        let is_double =
            earlier.is_some_and(|(when, place)| place == position && when.elapsed() < DOUBLE_CLICK);
        if let Some(&(_, command)) =
            self.mouse.buttons.iter().find(|(area, _)| area.contains(position))
        {
            return (command.run)(self);
        }
        let Some(pane) = self.layout.pane_at(position) else { return Ok(()) };
        self.focus_on(pane);
        let area = self.layout.area(pane);
        // A click on the border only moves the focus.
        let Some(row) = position
            .y
            .checked_sub(area.y + 1)
            .filter(|_| position.y + 1 < area.bottom())
            .map(usize::from)
        else {
            return Ok(());
        };
        match pane {
            Pane::Grammar => {
                self.mouse.is_selecting = true;
                self.grammar.click(position, extends);
                if is_double {
                    self.grammar.buffer.select_word();
                }
            }
            Pane::Diff if self.analysis.is_none() => {
                self.diff.click(row);
                return if is_double { self.enter_diff_row() } else { Ok(()) };
            }
            Pane::Sentences => self.sentences.click(row, is_double),
            Pane::Passes if self.passes.click(row, position.x - area.x, is_double) => {
                return self.enter_pass_row();
            }
            _ => {}
        }
        Ok(())
    }
}
