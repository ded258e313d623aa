//! The answer of the parser that the file's own tool builds, as lines.

use ratatui::style::Style;
use ratatui::text::Span;

use super::page::{PageOptions, SidePage, for_screen, stop_line, with_heading};
use crate::text::shortened;
use crate::tools::Outcome;
use crate::tui::paint::wrapped;
use crate::tui::theme;
use crate::workbench::report::{Detail, RealAnswer};

const SHOWN_OF_GROUPING: usize = 2_000;

/// "Bison ✓", and its colour.
pub fn verdict(real: &RealAnswer) -> (String, Style) {
    let (sign, style) = match real.answer.verdict() {
        Some(true) => ("✓", theme::GOOD),
        Some(false) => ("✗", theme::BAD),
        None => ("?", theme::CAUTION),
    };
    (format!("{} {sign}", real.tool), style)
}

/// Whether the real parser on this side says more than the rules do.
pub fn is_telling(detail: &Detail, side: usize) -> bool {
    let Some(real) = &detail.real[side] else { return false };
    match &detail.answers[side] {
        Ok(Ok(parse)) => parse.count.is_ambiguous() || real.answer.verdict() != Some(true),
        Ok(Err(_)) => real.answer.verdict() != Some(false),
        Err(_) => true,
    }
}

/// `name` begins it, and the declaration that made the difference comes before the tree.
pub fn page(detail: &Detail, side: usize, name: &str, options: PageOptions) -> SidePage {
    let Some(real) = &detail.real[side] else { return SidePage::default() };
    let (width, style) = (options.width, verdict(real).1);
    let headed = |text: String| with_heading(wrapped(&text, width, theme::PLAIN), name, style);
    let mut lines = match &real.answer.outcome {
        Outcome::Accepted { grouping, .. } => {
            headed(format!("{name} ✓ {}", shortened(grouping, SHOWN_OF_GROUPING)))
        }
        Outcome::Rejected { span, message } => {
            let heading = Span::styled(format!("{name} ✗"), style.patch(theme::BOLD));
            let mut lines = vec![stop_line(heading, &detail.sentence, *span, width)];
            if real.answer.cause.is_none() {
                lines.extend(wrapped(&for_screen(message), width, theme::PLAIN));
            }
            lines
        }
        Outcome::Unknown(why) => headed(format!("{name} ? {}", for_screen(why))),
    };
    if let Some(cause) = &real.answer.cause {
        lines.extend(wrapped(&cause.message, width, theme::CAUTION));
    }
    match &real.answer.outcome {
        Outcome::Accepted { tree: Some(tree), .. } => {
            SidePage::of(lines).with_tree(tree, detail.tester.grammar(side), options)
        }
        _ => SidePage::of(lines),
    }
}
