//! One side's answer to a sentence, as lines.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::grammar::Grammar;
use crate::sentence::{Parse, Tree};
use crate::text::{self, LineIndex, printable};
use crate::tui::paint::wrapped;
use crate::tui::theme;
use crate::workbench::report::Detail;
use crate::workbench::sentence_file;
use crate::wrap;

/// The most steps of a derivation, and lines of a tree, that the pane holds.
pub const MAX_SHOWN: usize = 1000;

/// A side with this many rows shows the top of a tree that does not fit under its derivation.
const ROOM_FOR_BOTH: usize = 10;

/// All that a page depends on, apart from the answer.
#[derive(Clone, Copy, Debug)]
pub struct PageOptions {
    pub trees_only: bool,
    pub width: u16,
}

#[derive(Debug, Default)]
pub struct SidePage {
    /// It does not scroll.
    pub heading: Vec<Line<'static>>,
    pub lines: Vec<Line<'static>>,
    /// How many lines come before a tree that is shown only where there is room.
    pub essential: usize,
}

impl SidePage {
    pub fn of(lines: Vec<Line<'static>>) -> Self {
        Self { heading: Vec::new(), essential: lines.len(), lines }
    }

    pub fn with_tree(mut self, tree: &Tree, grammar: &Grammar, options: PageOptions) -> Self {
        self.lines.extend((!options.trees_only).then(Line::default));
        let drawn = tree.draw(grammar, usize::from(options.width), MAX_SHOWN);
        self.lines.extend(drawn.into_iter().map(Line::from));
        if options.trees_only { Self::of(self.lines) } else { self }
    }

    /// What is essential of this, and then `next`.
    pub fn over(mut self, next: Self) -> Self {
        self.lines.splice(self.essential.., next.lines);
        Self { essential: self.essential + next.essential, ..self }
    }

    pub fn shown(&self, height: u16) -> &[Line<'static>] {
        let has_room = usize::from(height) >= self.lines.len().min(ROOM_FOR_BOTH);
        if has_room { &self.lines } else { &self.lines[..self.essential] }
    }
}

/// A message of the tester's, with the screen's way to set a predicate in place of the flag.
pub fn for_screen(message: &str) -> String {
    const COMMAND: &str = "Ctrl+L, \"predicate\"";
    match message.rsplit_once("--predicate") {
        Some((before, " can set")) => format!("{before}{COMMAND} can set"),
        Some((before, _)) if before.ends_with("so try ") => format!("{before}false: {COMMAND}"),
        _ => message.to_owned(),
    }
}

pub fn page(detail: &Detail, side: usize, name: &str, options: PageOptions) -> SidePage {
    let (grammar, width) = (detail.tester.grammar(side), options.width);
    match &detail.answers[side] {
        Ok(Ok(parse)) => accepted(parse, grammar, name, options),
        Ok(Err(rejection)) => {
            let heading = Span::styled(format!("{name} ✗"), theme::BAD.patch(theme::BOLD));
            let mut lines = vec![stop_line(heading, &detail.sentence, rejection.span, width)];
            lines.extend(wrapped(&for_screen(&rejection.describe(grammar)), width, theme::PLAIN));
            if let Some(undefined) = &detail.undefined[side] {
                lines.extend(wrapped(&format!("! {undefined}"), width, theme::CAUTION));
            }
            SidePage::of(lines)
        }
        Err(halt) => {
            let lines = wrapped(&format!("{name} ? {halt}"), width, theme::PLAIN);
            SidePage::of(with_heading(lines, name, theme::CAUTION))
        }
    }
}

fn accepted(parse: &Parse, grammar: &Grammar, name: &str, options: PageOptions) -> SidePage {
    let mut pieces = vec![match (parse.count.is_ambiguous(), options.trees_only) {
        (true, true) => format!("{name} ✓ 1 of {}", parse.count),
        (true, false) => format!("{name} ✓ 1 of {}:", parse.count),
        (false, _) => format!("{name} ✓"),
    }];
    if !options.trees_only {
        pieces.extend(steps(parse.tree.derivation(grammar)));
    }
    let lines = wrap::within(pieces.iter().map(String::as_str), usize::from(options.width));
    let lines = with_heading(lines.into_iter().map(Line::from).collect(), name, theme::GOOD);
    SidePage::of(lines).with_tree(&parse.tree, grammar, options)
}

pub fn steps(mut forms: impl Iterator<Item = String>) -> Vec<String> {
    let mut steps = Vec::from_iter(forms.next());
    steps.extend(forms.by_ref().take(MAX_SHOWN - 1).map(|form| format!("=> {form}")));
    if forms.next().is_some() {
        steps.push("=> … (`gramlab test --derivation` prints it all)".to_owned());
    }
    steps
}

/// The line of the sentence at which it was rejected, with `▸` at the place.
pub fn stop_line(
    heading: Span<'static>,
    sentence: &str,
    stop: text::Span,
    width: u16,
) -> Line<'static> {
    let width = usize::from(width).saturating_sub(heading.width());
    let text = sentence_file::text_of(sentence);
    let lines = LineIndex::of(&text);
    let (row, column) = lines.place_of(&text, stop.start);
    let (line, skipped) = (&text[lines.span_of(row).range()], column.saturating_sub(width * 2 / 3));
    let part = |skip, take| {
        printable(&line.chars().skip(skip).take(take).collect::<String>()).into_owned()
    };
    let place = if lines.count() > 1 { format!("line {}: ", row + 1) } else { String::new() };
    let before = format!(
        " {place}{}{}",
        if skipped > 0 { "…" } else { "" },
        part(skipped, column - skipped)
    );
    Line::from(vec![
        heading,
        Span::raw(before),
        Span::styled(format!("▸{}", part(column, width)), theme::BAD.patch(theme::BOLD)),
    ])
}

/// Whether both sides stop at one place for one reason, which then needs telling only once.
pub fn is_rejected_alike(detail: &Detail) -> bool {
    let told = |side: usize| {
        let rejection = detail.answers[side].as_ref().ok()?.as_ref().err()?;
        let description = rejection.describe(detail.tester.grammar(side));
        Some((rejection.span, description, &detail.undefined[side]))
    };
    told(0).is_some_and(|first| Some(first) == told(1))
}

/// Colours the side's name and verdict, with which the first line begins.
pub fn with_heading(mut lines: Vec<Line<'static>>, name: &str, style: Style) -> Vec<Line<'static>> {
    if let Some(first) = lines.first_mut() {
        let text = first.to_string();
        let (heading, rest) = text.split_at(text.ceil_char_boundary(name.len() + 2));
        *first = Line::from(vec![
            Span::styled(heading.to_owned(), style.patch(theme::BOLD)),
            Span::raw(rest.to_owned()),
        ]);
    }
    lines
}
