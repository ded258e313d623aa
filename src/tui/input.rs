//! Reads the terminal's events as the user meant them. A paste may arrive as a burst of keys, and
//! on Windows a character that is typed by its Alt code arrives as the release of a key.

use std::io;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

/// Keys that are closer than this are one burst. No hand and no key repeat comes near it.
const GAP: Duration = Duration::from_micros(200);
/// A long paste comes in pieces, which may be this far apart.
const PAUSE: Duration = Duration::from_millis(25);
/// A shorter burst may be typing that a slow connection has held up.
const LEAST_LINES_PASTED: usize = 8;
const LEAST_LINE_PASTED: usize = 16;
/// A dead key is released without having been pressed.
const ACCENTS: &str = "^`~'\"´¨¸ˇ˘˛˙˝΄";
const MOST_HELD: usize = 4;

/// Waits for an event, for ever or for so long.
type Wait<'a> = &'a mut dyn FnMut(Option<Duration>) -> io::Result<Option<Event>>;

pub struct Input {
    /// Whether the terminal tells of a paste. A burst is then nearly always a script's keys.
    marks_pastes: bool,
    /// The characters whose keys are down.
    held: Vec<char>,
}

impl Input {
    pub fn new(marks_pastes: bool) -> Self {
        Self { marks_pastes, held: Vec::new() }
    }

    /// The next event, or the next burst of them.
    pub fn read(&mut self, wait: Wait<'_>) -> io::Result<Vec<Event>> {
        let (mut events, mut text, mut ending) = (Vec::new(), String::new(), None);
        let mut next = wait(None)?;
        while let Some(event) = next {
            if let Some(event) = self.unless_release(event) {
                let Some(c) = text_of(&event) else {
                    ending = Some(event);
                    break;
                };
                text.push(c);
                events.push(event);
            }
            next = wait(Some(GAP))?;
            if next.is_none() && self.is_paste(&text) {
                next = wait(Some(PAUSE))?;
            }
        }
        if self.is_paste(&text) {
            events = vec![Event::Paste(text)];
        }
        events.extend(ending);
        Ok(events)
    }

    /// A release whose key was never down is an Alt code, and becomes a press.
    fn unless_release(&mut self, event: Event) -> Option<Event> {
        if event == Event::FocusLost {
            self.held.clear();
        }
        let Event::Key(KeyEvent { code, modifiers, kind, .. }) = event else { return Some(event) };
        let KeyCode::Char(c) = code else {
            return (kind != KeyEventKind::Release).then_some(event);
        };
        let place = self.held.iter().position(|&held| held == c);
        if kind != KeyEventKind::Release {
            if place.is_none() {
                self.held.truncate(MOST_HELD - 1);
                self.held.insert(0, c);
            }
            return Some(event);
        }
        // If Shift went up first, `(` is released as `9`.
        if !self.held.is_empty() {
            self.held.remove(place.unwrap_or(0));
            return None;
        }
        // The terminal keeps the press of its own shortcuts, such as Ctrl+V.
        let is_stray = modifiers.contains(KeyModifiers::CONTROL)
            || c.is_ascii_alphanumeric()
            || c == ' '
            || ACCENTS.contains(c);
        (!is_stray).then(|| Event::Key(code.into()))
    }

    fn is_paste(&self, burst: &str) -> bool {
        let lines = burst.trim_matches(['\t', '\r', '\n']);
        let least = match lines.contains(['\t', '\r', '\n']) {
            true => LEAST_LINES_PASTED,
            // It may be meant for the pane that Tab leads to.
            false if burst.starts_with('\t') => usize::MAX,
            false => LEAST_LINE_PASTED,
        };
        let is_repeat = lines.chars().all(|c| lines.starts_with(c));
        match self.marks_pastes {
            true => !burst.starts_with('\t') && has_tab_among_rules(burst),
            false => has_tab_among_rules(burst) || lines.chars().count() >= least && !is_repeat,
        }
    }
}

/// Whether rules go on after a tab, which then cannot be meant to leave the editor.
fn has_tab_among_rules(burst: &str) -> bool {
    let Some((_, rest)) = burst.split_once('\t') else { return false };
    let goes_on = |line: &str| {
        line.trim_start().starts_with(['|', ':', ';'])
            || ["->", "→", "::="].iter().any(|arrow| line.contains(arrow))
    };
    burst.trim_end().contains(['\r', '\n']) && rest.split(['\r', '\n']).any(goes_on)
}

/// What `event` would stand for in a paste.
fn text_of(event: &Event) -> Option<char> {
    let Event::Key(KeyEvent { code, modifiers, .. }) = *event else { return None };
    let held = (modifiers.contains(KeyModifiers::CONTROL), modifiers.contains(KeyModifiers::ALT));
    match (code, held) {
        // Windows reports AltGr as Ctrl and Alt together.
        (KeyCode::Char(c), (control, alt)) if control == alt => Some(c),
        (KeyCode::Tab, (false, false)) => Some('\t'),
        (KeyCode::Enter, (false, false)) => Some('\r'),
        (KeyCode::Enter | KeyCode::Char('j'), (true, false)) => Some('\n'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;

    /// Each event, after the milliseconds since the one before.
    type Timed = Vec<(u64, Event)>;

    fn key(c: char, kind: KeyEventKind) -> Event {
        let (code, modifiers) = match c {
            '\t' => (KeyCode::Tab, KeyModifiers::NONE),
            '\r' => (KeyCode::Enter, KeyModifiers::NONE),
            '\n' => (KeyCode::Enter, KeyModifiers::CONTROL),
            '\x13' => (KeyCode::Char('s'), KeyModifiers::CONTROL),
            c => (KeyCode::Char(c), KeyModifiers::NONE),
        };
        Event::Key(KeyEvent::new_with_kind(code, modifiers, kind))
    }

    fn down(c: char) -> (u64, Event) {
        (50, key(c, KeyEventKind::Press))
    }

    fn up(c: char) -> (u64, Event) {
        (50, key(c, KeyEventKind::Release))
    }

    /// As Windows sends it, where a character that is on no key comes as an Alt code.
    fn typed(text: &str, gap: u64) -> Timed {
        let mut events = Vec::new();
        for c in text.chars() {
            events.extend(c.is_ascii().then(|| (gap, down(c).1)));
            events.push((0, up(c).1));
        }
        events
    }

    /// The keys, with each paste in square brackets.
    fn read(marks_pastes: bool, events: Timed) -> String {
        let (mut events, mut input) = (VecDeque::from(events), Input::new(marks_pastes));
        let mut seen = String::new();
        while !events.is_empty() {
            let mut wait = |most: Option<Duration>| {
                let is_due = |next: &mut (u64, Event)| {
                    most.is_none_or(|most| Duration::from_millis(next.0) <= most)
                };
                Ok(events.pop_front_if(is_due).map(|(_, event)| event))
            };
            for event in input.read(&mut wait).unwrap() {
                match event {
                    Event::Paste(text) => seen += &format!("[{text}]"),
                    event => seen.push(text_of(&event).unwrap_or('^')),
                }
            }
        }
        seen
    }

    #[test]
    fn a_burst_of_text_is_one_paste() {
        for text in
            ["e:\te '+' t\r\t| t\r\t;\r", "S → a\r\nT → ε", "\t| a\r\t| b", "ab\raabb\rba\r"]
        {
            assert_eq!(read(false, typed(text, 0)), format!("[{text}]"));
        }
        let pieces = [typed("S -> a S b | c d e", 0), typed("\t", 10), typed("# f\x13", 0)];
        assert_eq!(read(false, pieces.concat()), "[S -> a S b | c d e\t# f]^");
    }

    #[test]
    fn typing_and_repeats_and_held_up_keys_stay_keys() {
        let rules = "S -> a\r\t| b\rT -> c\r";
        assert_eq!(read(false, typed(rules, 5)), rules);
        for text in
            ["\t\t\taabb\r", "\t\t\ta long sentence of words\r", "b\t\tab\r", &"n".repeat(40)]
        {
            assert_eq!(read(false, typed(text, 0)), text);
        }
    }

    #[test]
    fn where_pastes_are_marked_only_rules_with_tabs_are_taken_for_one() {
        for script in ["S -> a\rS -> b\r\t\t\ta | b\rab\r", "\t\t\tp\r-> q\r", "S -> a\t\t\tp->q\r"]
        {
            assert_eq!(read(true, typed(script, 0)), script);
        }
        for text in ["e\r\t: t\r\t;", "S\t-> a\rT\t-> b"] {
            assert_eq!(read(true, typed(text, 0)), format!("[{text}]"));
        }
    }

    #[test]
    fn of_all_releases_only_an_alt_code_is_typed() {
        assert_eq!(read(false, vec![down('a'), down('a'), up('a'), up('ε'), up('|')]), "aaε|");
        assert_eq!(read(false, vec![down('é'), down('('), up('9'), up('é'), up('→')]), "é(→");
        assert_eq!(read(false, vec![up('\r'), up('v'), up('´'), down('é'), up('e')]), "é");
        assert_eq!(read(false, vec![down('a'), (50, Event::FocusLost), up('ε')]), "a^ε");
    }
}
