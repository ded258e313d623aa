//! The selected sentence on both sides: its derivation and tree, or where it was rejected. An
//! ambiguous one shows two of its trees.

mod page;
mod pages;
mod real;
mod two_trees;

use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use self::pages::{Choice, Pages};
use crate::tui::key::Key;
use crate::tui::list::PageScroll;
use crate::tui::paint::{draw_lines, draw_notice, draw_shifted, footnote, open, split_top};
use crate::tui::pane::{Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::{problems, verdicts};
use crate::workbench::report::Detail;

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<DerivationPane>] = &[
    command(&["Enter"], "source", "Go to the rule or declaration that decided the verdict", |_, context| go_to_cause(context)),
    command(&["t"], "tree/steps", "Show trees, or derivations", |pane, _| pane.toggle_trees()),
    command(&["o"], "other view", "Show an ambiguous sentence's two trees, or its answer on each side", DerivationPane::toggle_two_trees),
];

#[derive(Debug, Default)]
pub struct DerivationPane {
    choice: Choice,
    view: PageScroll,
    pages: Option<Pages>,
    /// Whether the next frame should bring the place where two trees part into view.
    seeks_parting: bool,
}

impl DerivationPane {
    pub fn toggle_trees(&mut self) -> Reply {
        match self.pages.as_ref().is_some_and(|pages| pages.are_two_trees) {
            true => self.choice.two_derivations = !self.choice.two_derivations,
            false => self.choice.trees_only = !self.choice.trees_only,
        }
        self.view.rows.top = 0;
        Ok(Effect::Nothing)
    }

    fn toggle_two_trees(&mut self, context: Context<'_>) -> Reply {
        let detail = context.report.detail.as_ref();
        let side = detail.and_then(|detail| two_trees::ambiguous_side(detail, context));
        side.ok_or("The selected sentence has no second tree.")?;
        self.choice.other_view = !self.choice.other_view;
        self.view = PageScroll::default();
        Ok(Effect::Nothing)
    }

    /// Makes the pages if they are out of date.
    fn follow(&mut self, detail: &Arc<Detail>, context: Context<'_>, width: u16) {
        if self.pages.as_ref().is_some_and(|pages| pages.are_for(detail, self.choice, width)) {
            return;
        }
        if self.pages.take().is_some_and(|pages| pages.detail.sentence != detail.sentence) {
            self.view = PageScroll::default();
            self.choice = Choice { trees_only: self.choice.trees_only, ..Choice::default() };
        }
        self.pages = Some(Pages::of(detail, self.choice, width, context));
        self.seeks_parting = true;
    }
}

fn go_to_cause(context: Context<'_>) -> Reply {
    let report = context.report;
    let (Some(detail), Some(pass_work), true) =
        (&report.detail, &report.pass_work, context.is_current)
    else {
        return Err("Select a sentence first.".into());
    };
    let (side, loaded) = (context.request.own_side(), &pass_work.loaded);
    if let Some(cause) = detail.real[side].as_ref().and_then(|real| real.answer.cause.as_ref()) {
        let span = loaded.source().in_opened(cause.place);
        return Ok(Effect::GoTo(problems::place_of(&loaded.reading, span)));
    }
    let Ok(Err(rejection)) = &detail.answers[side] else {
        return Err("Your grammar does not reject this sentence.".into());
    };
    let rule = match rejection.within {
        Some((rule, _)) => Some(rule),
        None => loaded.grammar.rules_of(loaded.grammar.start()).next().map(|rule| rule.id),
    };
    let span = rule.map(|rule| loaded.span_of(rule));
    Ok(Effect::GoTo(problems::place_of(&loaded.reading, span.unwrap_or_default())))
}

fn notice(context: Context<'_>) -> &'static str {
    if context.request.selected.is_some() && context.run().is_some() {
        "…"
    } else if context.request.assignment.is_some() {
        "Type a sentence to see whether it is wanted."
    } else {
        "Type a sentence to see its derivation."
    }
}

impl Pane for DerivationPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let detail = context.verdicts().and_then(|report| report.detail.as_ref());
        if let Some(detail) = detail {
            self.follow(detail, context, area.width.saturating_sub(2));
        }
        let Some((detail, pages)) = detail.zip(self.pages.as_ref()) else {
            let inner = open(frame, context.result_frame("Derivation"), area);
            return draw_notice(frame, inner, notice(context));
        };
        let mut block = context.result_frame(&pages.title);
        if let Some(real) = &detail.real[context.request.own_side()] {
            let (verdict, style) = real::verdict(real);
            block = block.title(Line::styled(format!(" {verdict} "), style).right_aligned());
        }
        let inner = block.inner(area).intersection(area);
        let (above, below) = split_top(inner, (pages.lead.len() as u16).min(inner.height / 2));
        let mut sides = Vec::new();
        for (page, part) in pages.sides.iter().zip(pages.parts(below)) {
            let (heading, body) = split_top(part, page.heading.len() as u16);
            sides.push((page, page.shown(body.height), heading, body));
        }
        let count = sides.iter().map(|(_, lines, ..)| lines.len()).max().unwrap_or(0);
        let height = sides.last().map_or(0, |(.., body)| body.height);
        if std::mem::take(&mut self.seeks_parting) && pages.parting + 2 >= usize::from(height) {
            self.view.rows.top = pages.parting.saturating_sub(usize::from(height / 4));
        }
        let top = self.view.visible(count, height).start;
        if sides.iter().any(|(_, lines, _, body)| lines.len() > top + usize::from(body.height)) {
            block = block.title_bottom(footnote("↓ more"));
        } else if top > 0 {
            block = block.title_bottom(footnote("↑ more"));
        }
        open(frame, block, area);
        draw_lines(frame, above, pages.lead.iter().cloned());
        for (page, lines, heading, body) in sides {
            let height = usize::from(body.height);
            // The shorter side stops scrolling at its end.
            let first = top.min(lines.len().saturating_sub(height));
            let shown = lines[first..].iter().take(height).cloned().collect();
            draw_lines(frame, heading, page.heading.iter().cloned());
            draw_shifted(frame, body, shown, self.view.left);
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.view.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.view.by(rows);
    }

    fn room(&mut self, context: Context<'_>, width: u16) -> Room {
        let Some(detail) = context.report.detail.as_ref().filter(|_| width > 0) else {
            return Room::around(0, 1);
        };
        self.follow(detail, context, width.saturating_sub(2));
        Room::around(0, self.pages.as_ref().map_or(0, Pages::height))
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        verdicts::explain_pressing(context)
    }

    fn selection(&mut self, context: Context<'_>) -> Option<String> {
        context.request.selected.clone()
    }
}
