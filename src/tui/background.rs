//! Finds out whether the terminal's background is light. Nothing waits for the answer, which comes
//! as if it were typed: Alt+], then `11;rgb:ffff/ffff/ffff`, then Ctrl+G or Alt+\.

use std::io::{self, Write};
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::theme::Palette;
use crate::platform;

/// The longest gap within an answer.
const PATIENCE: Duration = Duration::from_millis(200);

/// The palette that the user's environment asks for.
pub fn chosen_palette() -> Option<Palette> {
    if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
        return Some(Palette::Colourless);
    }
    match std::env::var("GRAMLAB_THEME").ok()?.as_str() {
        "light" => Some(Palette::Light),
        "dark" => Some(Palette::Dark),
        _ => None,
    }
}

/// By OSC 11. Where keys do not come as escape sequences, the answer would be taken for typing.
pub fn ask() -> io::Result<()> {
    if !platform::MARKS_PASTES || std::env::var_os("TERM").is_some_and(|name| name == "linux") {
        return Ok(());
    }
    write!(io::stdout(), "\x1b]11;?\x1b\\")
}

/// Whether `event` opens an answer. No command has this key.
pub fn begins_answer(event: &Event) -> bool {
    *event == Event::Key(KeyEvent::new(KeyCode::Char(']'), KeyModifiers::ALT))
}

/// Reads the rest of an answer with its end, and returns whether it tells of a light background.
pub fn read_answer(
    wait: &mut dyn FnMut(Option<Duration>) -> io::Result<Option<Event>>,
) -> io::Result<Option<bool>> {
    let mut answer = String::new();
    while let Some(event) = wait(Some(PATIENCE))? {
        let Event::Key(KeyEvent { code, modifiers, .. }) = event else { continue };
        match code {
            KeyCode::Char(c) if (modifiers - KeyModifiers::SHIFT).is_empty() => answer.push(c),
            _ => break,
        }
    }
    Ok(is_light(&answer))
}

fn is_light(answer: &str) -> Option<bool> {
    let (_, channels) = answer.strip_prefix("11;rgb")?.split_once(':')?;
    let mut brightness = 0.0;
    for (digits, weight) in channels.split('/').zip([0.3, 0.59, 0.11]) {
        let first_digit = digits.chars().next()?.to_digit(16)?;
        brightness += weight * f64::from(first_digit) / 15.0;
    }
    Some(brightness > 0.55)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_read_to_its_end_and_no_further() {
        for (answer, expected) in [
            ("11;rgb:ffff/ffff/ffff", Some(true)),
            ("11;rgb:FD/F6/E3", Some(true)),
            ("11;rgba:1e1e/1e1e/1e1e/ffff", Some(false)),
            ("11;?", None),
        ] {
            let end = KeyEvent::new(KeyCode::Char('\\'), KeyModifiers::ALT);
            let keys = answer.chars().map(|c| KeyCode::Char(c).into());
            let mut events = keys.chain([end, KeyCode::Char('S').into()]).map(Event::Key);
            assert_eq!(read_answer(&mut |_| Ok(events.next())).unwrap(), expected, "{answer}");
            assert_eq!(events.count(), 1);
        }
    }
}
