//! Why the selected row is in the diff.

use super::list::DiffList;
use super::rows::DiffRow;
use crate::text::{counted, shortened};
use crate::tui::pane::WhyText;
use crate::tui::{diff_line, theme};
use crate::workbench::Side;
use crate::workbench::shown_diff::{LineFate, Remark};

pub fn explain(list: &mut DiffList, is_roomy: bool) -> Option<WhyText> {
    let text = match list.selected_row()? {
        DiffRow::Change(place, _) => return explain_lines(list, place, is_roomy),
        DiffRow::Remark(Remark::Start(..)) => {
            "The two grammars have different start symbols.".into()
        }
        DiffRow::Remark(Remark::Renamed(..)) => {
            "These two names stand for the same nonterminal, so its rules are compared as one."
                .into()
        }
        DiffRow::Remark(Remark::TokenOrder) => {
            "These token rules have moved. Where two fit the same text, the earlier one wins."
                .into()
        }
        DiffRow::Fold(places) => {
            let rules = counted(places.len(), "rule");
            format!("{rules} on both sides. Enter shows them, and f unfolds all.")
        }
    };
    Some(WhyText::plain("Why", text))
}

/// Without room, the first line goes into the title.
fn explain_lines(list: &mut DiffList, place: usize, is_roomy: bool) -> Option<WhyText> {
    let (_, diff) = list.diff.clone()?;
    let mut text = WhyText::default();
    for (at, (side, story)) in list.stories()?.iter().enumerate() {
        let only = (diff.fate(place) != LineFate::Same).then_some(*side);
        let (sign, style) = diff_line::sign(only);
        let state = match only {
            None => "It is the same on both sides.",
            Some(Side::Before) => "Only the baseline has it.",
            Some(Side::After) => "Only your grammar has it.",
        };
        let signed = format!("{sign} {}", shortened(&diff.line(place, *side).text(), 400));
        let shown = signed.trim();
        let line = match &story.source {
            Some((loaded, place)) => format!(" ({})", loaded.source().line_in_words(*place)),
            None => String::new(),
        };
        if at == 0 && is_roomy {
            text.title = format!("Why{line}");
        } else if at == 0 {
            text.title = format!("Why {}{line}", shortened(shown, 30));
        }
        if at > 0 || is_roomy {
            text.paragraphs.push((shown.to_owned(), style));
        }
        if story.steps.is_empty() {
            text.paragraphs.push((state.to_owned(), theme::PLAIN));
        }
        for step in &story.steps {
            text.paragraphs.push((format!("{}: {}", step.pass, step.text), theme::PLAIN));
        }
        text.paragraphs.extend(story.helpers.iter().map(|told| (told.clone(), theme::PLAIN)));
    }
    Some(text)
}
