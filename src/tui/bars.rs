//! The title bar, the key bar that follows the focus, and the message above it.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::app::App;
use super::commands::{self, EVERYWHERE, LEARNING, ScreenCommand};
use super::key::PALETTE_KEY;
use super::paint::{draw_lines, fitted};
use super::{problems, theme};
use crate::source::Severity;
use crate::text::{counted, grouped, printable};

/// At the end of the key bar. Where room is short the last gives way, and the first never does.
const LAST_KEYS: [&str; 3] = [PALETTE_KEY, "Ctrl+Q", "F1"];

/// Returns where the key bar's commands are, for the mouse.
pub fn draw(app: &App, frame: &mut Frame<'_>) -> Vec<(Rect, ScreenCommand)> {
    let areas = &app.tiling.areas;
    frame.render_widget(title(app, areas.title.width), areas.title);
    if let Some(message) = &app.message {
        draw_lines(frame, areas.message, message.lines(areas.message.width));
    }
    draw_keys(app, frame, areas.keys)
}

fn title(app: &App, width: u16) -> Line<'static> {
    let name = fitted(&printable(&app.subject.name), usize::from(width / 3));
    let unsaved = if app.has_unsaved_work() { " ●" } else { "" };
    let mut parts = vec![(0, Span::styled(format!(" {name}{unsaved}"), theme::BOLD))];
    for (rank, text, style) in title_facts(app) {
        parts.push((rank, Span::styled(format!("   {}", printable(&text)), style)));
    }
    let mut used: usize = parts.iter().map(|(_, span)| span.width()).sum();
    while parts.len() > 1 && used > usize::from(width) {
        let least = (0..parts.len()).max_by_key(|&at| parts[at].0).unwrap_or(0);
        used -= parts.remove(least).1.width();
    }
    Line::from_iter(parts.into_iter().map(|(_, span)| span))
}

/// In the order shown, each with a rank. Where they do not all fit, the highest rank goes first.
fn title_facts(app: &App) -> Vec<(u8, String, Style)> {
    let report = app.report();
    let mut facts = Vec::new();
    if let Some(reading) = &report.reading {
        facts.push((3, reading.dialect.clone(), theme::FAINT));
    }
    if let Some(pass_work) = &report.pass_work {
        let (before, after) = (&pass_work.loaded.grammar, pass_work.run.output());
        let is_guessed = problems::is_start_guessed(&pass_work.loaded.reading);
        let rank = if is_guessed || app.subject.choices.start.is_some() { 2 } else { 6 };
        facts.push((rank, format!("start {}", before.show(before.start())), theme::FAINT));
        let rules = counted(before.rule_count(), "rule");
        let is_bare = pass_work.run.steps.is_empty() && pass_work.run.refused.is_none();
        let text =
            if is_bare { rules } else { format!("{rules} → {}", grouped(after.rule_count())) };
        facts.push((4, text, theme::PLAIN));
    }
    if let Some(baseline) = &app.baseline {
        let name = baseline.reading.name.as_str();
        let (rank, name) = if name == app.subject.name { (5, "pinned") } else { (2, name) };
        facts.push((rank, format!("baseline: {name}"), theme::FAINT));
    }
    let reading = report.reading.as_deref().filter(|_| !report.is_blank());
    if let Some((worst, count)) = reading.and_then(problems::worst) {
        let (mark, style) = theme::severity(worst);
        let rank = if worst == Severity::Note { 5 } else { 1 };
        facts.push((rank, format!("{mark} {} (F8)", counted(count, worst.name())), style));
    }
    if app.errands.are_running() || app.reporter.is_busy() {
        facts.push((7, "working…".to_owned(), theme::FAINT));
    }
    facts
}

fn entry(key: &str, hint: &str) -> Line<'static> {
    let key = key.replace("Up", "↑↓");
    Line::from(vec![Span::styled(format!(" {key}"), theme::KEY), Span::raw(format!(" {hint} "))])
}

/// An entry of the key bar, with the command that a click on it runs.
type Entry = (Line<'static>, Option<ScreenCommand>);

fn entry_of(command: ScreenCommand) -> Entry {
    (entry(command.label.keys[0], command.label.hint), Some(command))
}

fn draw_keys(app: &App, frame: &mut Frame<'_>, area: Rect) -> Vec<(Rect, ScreenCommand)> {
    let (mut buttons, mut x) = (Vec::new(), area.x);
    for (line, command) in fitting_entries(app, usize::from(area.width)) {
        let button = Rect { x, width: line.width() as u16, ..area }.intersection(area);
        frame.render_widget(line, button);
        buttons.extend(command.map(|command| (button, command)));
        x = button.right();
    }
    buttons
}

/// The leading entries as far as they fit, and the last keys.
fn fitting_entries(app: &App, width: usize) -> Vec<Entry> {
    let fit = |first: &[Entry], last: &[Entry]| {
        first.iter().chain(last).map(|(line, _)| line.width()).sum::<usize>() <= width
    };
    let (mut first, essential) = leading_entries(app);
    let last = LAST_KEYS.iter().filter_map(|key| commands::for_key(app, key));
    let mut last: Vec<_> = last.map(entry_of).collect();
    while last.len() > 1 && !fit(&first[..essential], &last) {
        last.pop();
    }
    while !first.is_empty() && !fit(&first, &last) {
        first.pop();
    }
    first.extend(last);
    first
}

/// Tab, the pane's own commands and the general ones, and how many matter more than the last keys.
fn leading_entries(app: &App) -> (Vec<Entry>, usize) {
    let intercepted = app.panes.get(app.tiling.focused()).intercepted_keys();
    if !intercepted.is_empty() {
        let entries = intercepted.iter().map(|(key, hint)| (entry(key, hint), None));
        return (entries.collect(), intercepted.len());
    }
    let has_hint = |command: &ScreenCommand| !command.label.hint.is_empty();
    let mut all: Vec<_> = EVERYWHERE.iter().copied().filter(has_hint).collect();
    all.retain(|command| !LAST_KEYS.contains(&command.label.keys[0]));
    let mut own: Vec<_> = commands::of_pane(app.tiling.focused()).filter(has_hint).collect();
    for key in
        app.tiling.shown().iter().flat_map(|&id| app.panes.get(id).offered_keys(app.context()))
    {
        own.extend(LEARNING.iter().find(|command| command.label.keys[0] == *key));
    }
    let essential = 1 + own.len().min(3);
    all.splice(1..1, own);
    (all.into_iter().map(entry_of).collect(), essential)
}
