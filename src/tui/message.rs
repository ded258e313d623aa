//! What the user is told of how a command went.

use ratatui::text::Line;

use super::paint::wrapped;
use super::theme;

const MAX_LINES: usize = 4;

/// The end of a command: an error is the reason, for the user, why it could not run.
pub type Done = Result<(), String>;

/// A line for the user, shown until the next key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    News(String),
    Trouble(String),
}

impl Message {
    pub fn lines(&self, screen_width: u16) -> Vec<Line<'static>> {
        let (text, style) = match self {
            Self::News(news) => (news.clone(), theme::SELECTED),
            Self::Trouble(trouble) => (format!("✗ {trouble}"), theme::ALARM),
        };
        let lines = wrapped(&text, screen_width.saturating_sub(2), style).into_iter();
        lines.take(MAX_LINES).map(|line| Line::styled(format!(" {line}"), style)).collect()
    }
}
