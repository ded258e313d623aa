//! Every colour. None is ever the only signal. They are from the fixed part of the 256, as the
//! first 16 differ too much among terminals for their contrast to be known.

use ratatui::style::{Color, Modifier, Style};

use crate::formats::Highlight;
use crate::passes::Status;
use crate::source::Severity;
use crate::workbench::analysis::Tone;

/// A colour for a dark background, which can still be read on a light one, and one for a light.
type Hue = [u8; 2];

const GREY: Hue = [245, 242];
const GREEN: Hue = [35, 28];
const RED: Hue = [203, 160];
const AMBER: Hue = [172, 130];
const BLUE: Hue = [33, 26];
const PURPLE: Hue = [170, 127];
pub const HUES: [Hue; 6] = [GREY, GREEN, RED, AMBER, BLUE, PURPLE];

const fn colour(hue: Hue) -> Style {
    Style::new().fg(Color::Indexed(hue[0]))
}

/// Panes draw for a dark background. This turns their colours to the terminal's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Dark,
    Light,
    Colourless,
}

impl Palette {
    pub fn adapt(self, colour: Color) -> Color {
        let hue = || HUES.iter().find(|hue| Color::Indexed(hue[0]) == colour);
        match self {
            Self::Dark => colour,
            Self::Light => hue().map_or(colour, |hue| Color::Indexed(hue[1])),
            Self::Colourless => Color::Reset,
        }
    }
}

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const FAINT: Style = colour(GREY);
pub const GOOD: Style = colour(GREEN);
pub const BAD: Style = colour(RED);
pub const CAUTION: Style = colour(AMBER);
pub const ACCENT: Style = colour(BLUE);
pub const KEY: Style = ACCENT.add_modifier(Modifier::BOLD);
pub const SELECTED: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const ALARM: Style = BAD.add_modifier(Modifier::REVERSED.union(Modifier::BOLD));
pub const MARKED: Style = CAUTION.add_modifier(Modifier::REVERSED.union(Modifier::BOLD));
pub const STRESSED: Style = PLAIN.add_modifier(Modifier::BOLD.union(Modifier::UNDERLINED));
pub const UNCOVERED: Style = CAUTION.add_modifier(Modifier::ITALIC);
pub const DEAD: Style = FAINT.add_modifier(Modifier::ITALIC).remove_modifier(Modifier::BOLD);

pub fn highlight(highlight: Highlight) -> Style {
    match highlight {
        Highlight::Definition => KEY,
        Highlight::Nonterminal => ACCENT,
        Highlight::Terminal => PLAIN,
        Highlight::Operator => colour(PURPLE),
        Highlight::Directive => CAUTION,
        Highlight::Comment => FAINT,
    }
}

pub fn severity(severity: Severity) -> (&'static str, Style) {
    match severity {
        Severity::Error => ("✗", BAD),
        Severity::Warning => ("!", CAUTION),
        Severity::Note => ("•", ACCENT),
    }
}

pub fn status(status: Status) -> (&'static str, Style) {
    match status {
        Status::Holds => ("✓", GOOD),
        Status::Fails => ("✗", BAD),
        Status::Open => ("?", CAUTION),
    }
}

pub fn tone(tone: Tone) -> Style {
    match tone {
        Tone::Plain => PLAIN,
        Tone::Heading => KEY,
        Tone::Good => GOOD,
        Tone::Bad => BAD,
        Tone::Faint => FAINT,
    }
}

/// The look of a list's selected row.
pub fn selection(has_focus: bool) -> Style {
    if has_focus { SELECTED } else { BOLD }
}
