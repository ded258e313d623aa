//! A page to read: the help, with every key from the table of commands, or a long explanation.

use ratatui::Frame;
use ratatui::text::{Line, Span};

use super::{Dialog, inner_width, open_box};
use crate::tui::app::{App, Done};
use crate::tui::commands::COMMANDS;
use crate::tui::keyboard::Key;
use crate::tui::list::ListCursor;
use crate::tui::panes::why::Account;
use crate::tui::panes::{draw_lines, wrapped};
use crate::tui::theme;

const WIDTH: u16 = 90;
const KEY_COLUMN: u16 = 20;

const BASICS: &[(&str, &[(&str, &str)])] = &[
    (
        "How it works",
        &[
            ("1  Grammar", "Type rules. Everything else follows as you type."),
            (
                "2  Passes",
                "Tick and order them. Select one to see its step alone, or a line of the result to see what it means.",
            ),
            ("3  Diff", "Select a rule to see why it went (−) or came (+)."),
            ("4  Sentences", "Type one to test it before and after the passes."),
        ],
    ),
    (
        "Writing a grammar",
        &[
            (
                "S -> a S b | ε",
                "The first rule gives the start symbol. aSb works too. For ε, type eps or nothing.",
            ),
            ("'x'  <some name>", "Quotes make a terminal, and angle brackets a nonterminal."),
            ("# a comment", "Bison, ANTLR, ABNF, EBNF, BNF, GBNF, Lark and JFLAP files open too."),
        ],
    ),
];

const MOVING: &[(&str, &str)] = &[
    ("Arrows, Home, End", "Move or scroll. In text, Shift selects and Ctrl goes by words."),
    ("Ctrl+W, U, K", "Erase the word before the cursor, to the line's start, to its end"),
    ("Alt+Enter", "Put a line end into a sentence"),
    ("Mouse", "Click, drag, double-click and scroll"),
];

#[derive(Default)]
pub struct Help {
    /// Shown in place of the help.
    explanation: Option<Account>,
    cursor: ListCursor,
    line_count: usize,
}

fn lines(width: u16) -> Vec<Line<'static>> {
    let keys = COMMANDS.iter().map(|&(scope, commands)| {
        let rows = commands.iter().map(|command| {
            (command.keys.first().copied().unwrap_or("Ctrl+P, then"), command.title)
        });
        (scope.title(), rows.collect())
    });
    let sections = BASICS
        .iter()
        .map(|&(title, rows)| (title, rows.to_vec()))
        .chain(keys)
        .chain([("Moving and typing", MOVING.to_vec())]);
    let mut lines = Vec::new();
    for (title, rows) in sections {
        lines.push(Line::styled(title, theme::BOLD));
        for (key, meaning) in rows {
            for (at, mut line) in wrapped(meaning, width.saturating_sub(KEY_COLUMN), theme::PLAIN)
                .into_iter()
                .enumerate()
            {
                let key =
                    format!(" {:1$}", if at == 0 { key } else { "" }, usize::from(KEY_COLUMN) - 1);
                line.spans.insert(0, Span::styled(key, theme::KEY));
                lines.push(line);
            }
        }
        lines.push(Line::default());
    }
    lines.pop();
    lines
}

impl Help {
    pub fn of_keys() -> Self {
        Self::default()
    }

    pub fn of_explanation(explanation: Account) -> Self {
        Self { explanation: Some(explanation), ..Self::default() }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll_by(rows, self.line_count);
    }

    pub fn press(mut self, app: &mut App, key: &Key) -> Done {
        match key.name.as_str() {
            "F1" | "Enter" | "q" => return Ok(()),
            "Ctrl+P" => return app.show_palette(),
            name => self.scroll(
                self.cursor.distance(if name == "Space" { "PageDown" } else { name }).unwrap_or(0),
            ),
        }
        app.show(Dialog::Help(self))
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let width = inner_width(frame, WIDTH);
        let (title, mut lines) = match &self.explanation {
            Some((title, paragraphs)) => (
                title.as_str(),
                paragraphs.iter().flat_map(|(text, style)| wrapped(text, width, *style)).collect(),
            ),
            None => ("Help", lines(width)),
        };
        self.line_count = lines.len();
        let area = open_box(frame, title, "↑↓ PageDown scroll · Esc close", width, lines.len());
        draw_lines(
            frame,
            area,
            lines.drain(self.cursor.visible_page(self.line_count, area.height)),
        );
    }
}
