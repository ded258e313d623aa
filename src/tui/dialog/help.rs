//! A page to read: the help, with every key from the table of commands, or a long explanation.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::base::{Reaction, inner_width, open_box};
use crate::tui::key::Key;
use crate::tui::list::ListCursor;
use crate::tui::paint::{draw_lines, wrapped};
use crate::tui::pane::WhyText;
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
            ("Ctrl+L", "Finds any command by a word. Use it where F keys or Alt do not work."),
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
    ("Mouse", "Click, drag, double-click and scroll"),
];

/// A heading, and under it keys with their meanings.
type HelpSection = (&'static str, Vec<(&'static str, &'static str)>);

enum HelpText {
    Keys(Vec<HelpSection>),
    Why(WhyText),
}

pub struct Help {
    text: HelpText,
    cursor: ListCursor,
    line_count: usize,
}

fn key_lines(sections: &[HelpSection], width: u16) -> Vec<Line<'static>> {
    let key_width = usize::from(KEY_COLUMN) - 1;
    let mut lines = Vec::new();
    for (title, rows) in sections {
        lines.push(Line::styled(*title, theme::BOLD));
        for &(mut key, meaning) in rows {
            for mut line in wrapped(meaning, width.saturating_sub(KEY_COLUMN), theme::PLAIN) {
                line.spans.insert(0, Span::styled(format!(" {key:key_width$}"), theme::KEY));
                lines.push(line);
                key = "";
            }
        }
        lines.push(Line::default());
    }
    lines.pop();
    lines
}

impl Help {
    fn of(text: HelpText) -> Self {
        Self { text, cursor: ListCursor::default(), line_count: 0 }
    }

    pub fn of_keys(commands: impl IntoIterator<Item = HelpSection>) -> Self {
        let mut sections: Vec<_> =
            BASICS.iter().map(|&(title, rows)| (title, rows.to_vec())).collect();
        sections.extend(commands);
        sections.push(("Moving and typing", MOVING.to_vec()));
        Self::of(HelpText::Keys(sections))
    }

    pub fn of_why(text: WhyText) -> Self {
        Self::of(HelpText::Why(text))
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll_by(rows, self.line_count);
    }

    pub fn press<Host>(&mut self, key: &Key) -> Reaction<Host> {
        let name = match key.name.as_str() {
            "F1" | "Enter" | "q" => return Reaction::Close,
            "Space" => "PageDown",
            name => name,
        };
        self.scroll(self.cursor.distance(name).unwrap_or(0));
        Reaction::Stay
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, room: Rect) {
        let width = inner_width(frame, WIDTH);
        let (title, mut lines) = match &self.text {
            HelpText::Keys(sections) => ("Help", key_lines(sections, width)),
            HelpText::Why(text) => (text.title.as_str(), text.lines(width)),
        };
        self.line_count = lines.len();
        let area =
            open_box(frame, room, title, "↑↓ PageDown scroll · Esc close", width, lines.len());
        let rows = self.cursor.visible_page(self.line_count, area.height);
        draw_lines(frame, area, lines.drain(rows));
    }
}
