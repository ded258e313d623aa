//! Gives keys their names, and knows those that some terminals never send.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// It opens the palette, and the usual terminals and multiplexers all pass it on.
pub const PALETTE_KEY: &str = "Ctrl+L";

/// VS Code keeps the first seven by default, tmux the next, and macOS the last.
const KEPT_WITH_CONTROL: [&str; 9] = ["P", "Q", "E", "F", "G", "K", "V", "B", "Space"];

/// What Option types with each letter on a Mac with a US keyboard. A blank is for a dead key.
const OPTION_A_TO_Z: &str = "å∫ç∂ ƒ©˙ ∆˚¬µ øπœ®ß† √∑≈¥Ω";

/// Whether the key of this name is lost on some usual machine.
pub fn may_not_arrive(name: &str) -> bool {
    let base = name.rsplit('+').next().unwrap_or_default();
    let is_function = base.strip_prefix('F').is_some_and(|number| number.parse::<u8>().is_ok());
    let is_kept = name.strip_prefix("Ctrl+").is_some_and(|it| KEPT_WITH_CONTROL.contains(&it));
    is_function || is_kept || name.starts_with("Alt+")
}

/// A key by the name that the help gives it: `Ctrl+S`, `Shift+F3`, `n`.
#[derive(Clone, Debug)]
pub struct Key {
    pub name: String,
    /// The text that it types, if any.
    pub character: Option<char>,
}

impl Key {
    /// The name of the key with Alt that types this character on a Mac.
    pub fn name_as_option(&self) -> Option<String> {
        let typed = self.character.filter(|&c| c != ' ')?;
        let (letter, _) = ('A'..='Z').zip(OPTION_A_TO_Z.chars()).find(|&(_, c)| c == typed)?;
        Some(format!("Alt+{letter}"))
    }

    fn named(name: &str) -> Self {
        Self { name: name.to_owned(), character: None }
    }

    fn typing(c: char) -> Self {
        let name = if c == ' ' { "Space".to_owned() } else { c.to_string() };
        Self { name, character: Some(c) }
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let control = event.modifiers.contains(KeyModifiers::CONTROL);
        let alt = event.modifiers.contains(KeyModifiers::ALT);
        let shift = event.modifiers.contains(KeyModifiers::SHIFT);
        let base = match event.code {
            // Windows reports AltGr as Ctrl and Alt together.
            KeyCode::Char(c) if control == alt => return Self::typing(c),
            // What some terminals send for Enter in a paste, and for Backspace.
            KeyCode::Char('j') if control => return Self::named("Enter"),
            KeyCode::Char('h') if control => return Self::named("Backspace"),
            // A terminal sends the same byte for each of these pairs.
            KeyCode::Char('4') if control => "\\".to_owned(),
            KeyCode::Char('5') if control => "]".to_owned(),
            KeyCode::Char(' ') => "Space".to_owned(),
            KeyCode::BackTab => return Self::named("Shift+Tab"),
            KeyCode::Char(c) => c.to_uppercase().to_string(),
            KeyCode::F(number) => format!("F{number}"),
            other => format!("{other:?}"),
        };
        let mut name = String::new();
        for (is_held, prefix) in [(control, "Ctrl+"), (alt, "Alt+"), (shift, "Shift+")] {
            if is_held {
                name += prefix;
            }
        }
        Self { name: name + &base, character: None }
    }
}
