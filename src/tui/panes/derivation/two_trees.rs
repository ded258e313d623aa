//! Two trees of an ambiguous sentence, with the place where they part.

use ratatui::text::{Line, Span};

use super::page::{MAX_SHOWN, PageOptions, SidePage, steps};
use crate::sentence::{PARTING_MARKS, Parse, Tree};
use crate::text::shortened;
use crate::tools::Outcome;
use crate::tui::paint::{fitted, wrapped};
use crate::tui::pane::Context;
use crate::tui::theme;
use crate::workbench::report::Detail;
use crate::wrap;

pub struct TwoTrees {
    pub title: String,
    /// What the real parser makes of the choice.
    pub lead: Vec<Line<'static>>,
    pub sides: [SidePage; 2],
    /// The first line on which either has the mark.
    pub parting: usize,
}

fn parse(detail: &Detail, side: usize) -> Option<&Parse> {
    detail.answers[side].as_ref().ok()?.as_ref().ok()
}

/// The side that has two trees to show: the user's own if it can be, and never an exercise's key.
pub fn ambiguous_side(detail: &Detail, context: Context<'_>) -> Option<usize> {
    let own = context.request.own_side();
    let other = context.request.assignment.is_none().then_some(1 - own);
    let has_two = |&side: &usize| parse(detail, side).is_some_and(|parse| parse.other.is_some());
    [own].into_iter().chain(other).find(has_two)
}

/// Whether the two trees are the news. They are not where anything rejects the sentence, nor where
/// the user's own grammar has just one, nor where two real parsers group it differently.
pub fn come_first(detail: &Detail, side: usize, context: Context<'_>) -> bool {
    let groupings = detail.real.iter().flatten().map(|real| match &real.answer.outcome {
        Outcome::Accepted { grouping, .. } => Some(grouping),
        _ => None,
    });
    let groupings: Vec<_> = groupings.collect();
    let is_accepted = context.request.assignment.is_some() || parse(detail, 1 - side).is_some();
    side == context.request.own_side()
        && is_accepted
        && groupings.iter().all(|it| it.is_some() && *it == groupings[0])
}

/// `line` with the marked symbol in its own colour.
fn with_mark(line: String) -> Line<'static> {
    let [open, close] = PARTING_MARKS;
    let (Some(start), Some(last)) = (line.find(open), line.rfind(close)) else {
        return line.into();
    };
    let end = (last + close.len_utf8()).max(start);
    let marked = Span::styled(line[start..end].to_owned(), theme::MARKED);
    Line::from(vec![Span::raw(line[..start].to_owned()), marked, Span::raw(line[end..].to_owned())])
}

/// `options` are for each side, and `width` is the pane's.
pub fn of(
    detail: &Detail,
    side: usize,
    options: PageOptions,
    width: u16,
    context: Context<'_>,
) -> Option<TwoTrees> {
    let (grammar, parse) = (detail.tester.grammar(side), parse(detail, side)?);
    let mut trees = [&parse.tree, parse.other.as_ref()?];
    let (mut lead, mut taker) = (Vec::new(), String::new());
    if let Some(real) = &detail.real[side]
        && let Outcome::Accepted { grouping, tree } = &real.answer.outcome
    {
        let mut told = format!("{} reads {}", real.tool, shortened(grouping, 200));
        if let Some(taken) = tree {
            let other = trees.into_iter().find(|it| Tree::parting([taken, it]).is_some())?;
            (trees, told) = ([taken, other], format!("{} takes the first", real.tool));
            taker = format!("{}: ", real.tool);
        }
        told.extend(real.answer.cause.as_ref().map(|cause| format!(": {}", cause.message)));
        lead = wrapped(&told, width, theme::CAUTION);
    }
    let nodes = Tree::parting(trees)?;
    let half = usize::from(options.width);
    let drawings = match options.trees_only {
        true => Tree::draw_parted(trees, nodes, grammar, half, MAX_SHOWN),
        false => trees.map(|tree| {
            wrap::within(steps(tree.derivation(grammar)).iter().map(String::as_str), half)
        }),
    };
    let marked = |lines: &Vec<String>| lines.iter().position(|it| it.contains(PARTING_MARKS[0]));
    let parting = drawings.iter().filter_map(marked).min().unwrap_or(0);
    let mut sides = drawings.map(|lines| SidePage::of(lines.into_iter().map(with_mark).collect()));
    for (at, page) in sides.iter_mut().enumerate() {
        let rule = grammar.show_rule(grammar.rule(trees[at].rule(nodes[at])?));
        let text = format!("{}{}{rule}", if at == 0 { &taker } else { "" }, PARTING_MARKS[0]);
        page.heading = vec![Line::styled(fitted(&text, half), theme::CAUTION.patch(theme::BOLD))];
    }
    let whose = match context.request.has_one_side() {
        true => String::new(),
        false => format!(" ({})", context.side_names()[side]),
    };
    let title = match parse.count.to_string().as_str() {
        "2 trees" => format!("2 trees{whose}, parting at {}", PARTING_MARKS[0]),
        count => format!("2 of {count}{whose}, parting at {}", PARTING_MARKS[0]),
    };
    Some(TwoTrees { title, lead, sides, parting })
}
