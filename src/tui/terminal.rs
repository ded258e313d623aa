//! Taking the terminal over, and giving it back on every way out.

use std::io::{self, Write};
use std::time::Duration;

use base64::Engine;
use crossterm::event::{
    DisableBracketedPaste, DisableFocusChange, EnableBracketedPaste, EnableFocusChange,
};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, event, execute, terminal};

/// Many terminals drop or choke on a longer clipboard sequence.
const MAX_CLIPBOARD_BYTES: usize = 74_000;

/// The terminal is ours while this lives.
pub struct Takeover(());

impl Takeover {
    pub fn begin() -> io::Result<Self> {
        let owner = std::thread::current().id();
        let earlier = std::panic::take_hook();
        // A background panic is caught and shown on the screen, which printing here would garble.
        std::panic::set_hook(Box::new(move |panic| {
            if std::thread::current().id() == owner {
                restore();
                earlier(panic);
                _ = writeln!(
                    io::stderr(),
                    "Any unsaved work will be offered when gramlab next starts."
                );
            }
        }));
        terminal::enable_raw_mode()?;
        let takeover = Self(());
        execute!(io::stdout(), EnterAlternateScreen, event::EnableMouseCapture, EnableFocusChange)?;
        // Older Windows consoles lack it, and `input.rs` knows a paste without it.
        _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        // The hook has done it, and a second time would move the cursor over the message.
        if !std::thread::panicking() {
            restore();
        }
    }
}

fn restore() {
    _ = execute!(io::stdout(), DisableBracketedPaste);
    _ = execute!(
        io::stdout(),
        DisableFocusChange,
        event::DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    _ = terminal::disable_raw_mode();
}

/// Absent if none comes within `patience`.
pub fn next_event(patience: Option<Duration>) -> io::Result<Option<event::Event>> {
    match patience {
        Some(patience) if !event::poll(patience)? => Ok(None),
        _ => event::read().map(Some),
    }
}

/// Offers `text` to the system clipboard, which also works through SSH and tmux.
pub fn copy(text: &str) -> io::Result<()> {
    if text.len() > MAX_CLIPBOARD_BYTES {
        return Ok(());
    }
    write!(io::stdout(), "\x1b]52;c;{}\x07", base64::prelude::BASE64_STANDARD.encode(text))
}
