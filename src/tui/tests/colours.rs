//! Contrast by the WCAG's formula, and the colours of symbols.

use ratatui::style::{Color, Modifier, Style};

use super::picture::rgb_of;
use super::*;
use crate::tui::theme::{self, HUES, Palette};

/// The default backgrounds of VS Code (two themes), Windows Terminal, GNOME, Ubuntu, and xterm -rv.
const DARK: [u32; 6] = [0x1e1e1e, 0x181818, 0x0c0c0c, 0x171421, 0x300a24, 0x000000];
/// Of the macOS Terminal, xterm, and the light themes of GNOME and VS Code.
const LIGHT: [u32; 1] = [0xffffff];

fn luminance([red, green, blue]: [u8; 3]) -> f64 {
    let linear = |level: u8| match f64::from(level) / 255.0 {
        level if level <= 0.04045 => level / 12.92,
        level => ((level + 0.055) / 1.055).powf(2.4),
    };
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

fn least_contrast(palette: Palette, backgrounds: &[u32]) -> f64 {
    let mut least = f64::MAX;
    for hue in HUES {
        let ink = luminance(rgb_of(palette.adapt(Color::Indexed(hue[0]))).unwrap()) + 0.05;
        for background in backgrounds {
            let [_, red, green, blue] = background.to_be_bytes();
            let paper = luminance([red, green, blue]) + 0.05;
            least = least.min(ink.max(paper) / ink.min(paper));
        }
    }
    least
}

#[test]
fn every_colour_can_be_read_on_common_terminals() {
    assert!(least_contrast(Palette::Dark, &DARK) >= 4.5);
    assert!(least_contrast(Palette::Light, &LIGHT) >= 4.5);
    // A light terminal that does not say so.
    assert!(least_contrast(Palette::Dark, &LIGHT) >= 2.8);
}

impl User {
    /// The style of `part` in the first place where `whole` is on the screen.
    fn style_of(&self, whole: &str, part: &str) -> Style {
        let screen = self.screen();
        let found =
            screen.lines().zip(0..).find_map(|(line, y)| Some((line, line.find(whole)?, y)));
        let (line, start, y) = found.unwrap_or_else(|| panic!("no {whole:?} in\n{screen}"));
        let x = line[..start + whole.rfind(part).unwrap()].width();
        self.terminal.backend().buffer()[(x as u16, y)].style()
    }
}

#[test]
fn symbols_keep_their_colours_in_every_kind_of_diff() {
    let (name, added) = (theme::ACCENT.fg, theme::GOOD.fg);
    let mut user = User::with_text("S -> x A B y\nA -> a | ε\nB -> b\n");
    user.resize(160, 45);
    assert_eq!(
        ["B", "y", "+"].map(|it| user.style_of("+ S' -> x B y", it).fg),
        [name, added, added]
    );

    let mut user = User::with_text("%%\nsum : term ;\nterm : 'n' ;");
    user.resize(160, 45).press("F4 Down End Left").type_in("| '+' /* sum */ term ");
    let line = "+ sum : '+' term";
    assert_eq!(["term", "'+'"].map(|it| user.style_of(line, it).fg), [name, added]);

    user.press("Down Home F10 Enter").type_in("atom").press("Enter");
    let line = "+ atom : 'n'";
    assert_eq!(["atom", "'n'"].map(|it| user.style_of(line, it).fg), [name, added]);
}

#[test]
fn without_colour_the_parting_of_two_trees_still_stands_out() {
    let mut user = User::with_text("E -> E + E | n");
    user.ui.palette = Palette::Colourless;
    let style = user.press("Alt+A").style_of("▸E◂", "E");
    assert!(style.add_modifier.contains(Modifier::REVERSED) && style.fg == Some(Color::Reset));
}
