//! Which answers to a sentence are shown, and how they share the pane.

use std::sync::Arc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::page::{PageOptions, SidePage, is_rejected_alike, page};
use super::{real, two_trees};
use crate::tui::paint::{columns, split_top};
use crate::tui::pane::Context;
use crate::workbench::report::Detail;

/// The widths from which two derivations, and two trees, stand side by side.
const ABREAST_STEPS: u16 = 70;
const ABREAST_TREES: u16 = 36;
const GAP: u16 = 2;

/// What the user has asked to see.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub trees_only: bool,
    /// In place of an ambiguous sentence's two trees.
    pub two_derivations: bool,
    /// The sides where two trees would be shown, or the other way round.
    pub other_view: bool,
}

/// The pane's lines, which cost too much to make for every frame.
#[derive(Debug)]
pub struct Pages {
    pub detail: Arc<Detail>,
    choice: Choice,
    width: u16,
    is_abreast: bool,
    pub are_two_trees: bool,
    pub title: String,
    /// Across the pane, above the sides.
    pub lead: Vec<Line<'static>>,
    /// One alone speaks for both, or the other is the key and kept out of sight.
    pub sides: Vec<SidePage>,
    /// The line on which two trees part.
    pub parting: usize,
}

impl Pages {
    pub fn of(detail: &Arc<Detail>, choice: Choice, width: u16, context: Context<'_>) -> Self {
        let ambiguous = two_trees::ambiguous_side(detail, context)
            .filter(|&side| two_trees::come_first(detail, side, context) != choice.other_view);
        let trees_only =
            if ambiguous.is_some() { !choice.two_derivations } else { choice.trees_only };
        let is_abreast = width >= if trees_only { ABREAST_TREES } else { ABREAST_STEPS };
        let half =
            PageOptions { trees_only, width: if is_abreast { (width - GAP) / 2 } else { width } };
        let mut pages = Self {
            detail: Arc::clone(detail),
            choice,
            width,
            is_abreast,
            are_two_trees: ambiguous.is_some(),
            title: if trees_only { "Tree" } else { "Derivation" }.to_owned(),
            lead: Vec::new(),
            sides: Vec::new(),
            parting: 0,
        };
        match ambiguous.and_then(|side| two_trees::of(detail, side, half, width, context)) {
            Some(two) => {
                (pages.title, pages.lead) = (two.title, two.lead);
                (pages.sides, pages.parting) = (two.sides.into(), two.parting);
            }
            None => pages.sides = sides(detail, half, PageOptions { width, ..half }, context),
        }
        pages
    }

    pub fn are_for(&self, detail: &Arc<Detail>, choice: Choice, width: u16) -> bool {
        Arc::ptr_eq(&self.detail, detail) && (self.choice, self.width) == (choice, width)
    }

    /// Where in `area` each side goes.
    pub fn parts(&self, area: Rect) -> [Rect; 2] {
        if self.sides.len() == 1 {
            [area; 2]
        } else if self.is_abreast {
            let [left, _, right] = columns(area, [Fill(1), Length(GAP), Fill(1)]);
            [left, right]
        } else {
            split_top(area, area.height.div_ceil(2)).into()
        }
    }

    /// The rows that show all of it. One side over another does without a tree under its steps.
    pub fn height(&self) -> usize {
        let is_stacked = self.sides.len() > 1 && !self.is_abreast;
        let rows = |page: &SidePage| {
            page.heading.len() + if is_stacked { page.essential } else { page.lines.len() }
        };
        let tallest = self.sides.iter().map(rows).max().unwrap_or(0);
        self.lead.len() + if is_stacked { 2 * tallest } else { tallest }
    }
}

/// `half` is for each of two pages, and `whole` for one alone.
fn sides(
    detail: &Detail,
    half: PageOptions,
    whole: PageOptions,
    context: Context<'_>,
) -> Vec<SidePage> {
    let names = context.side_names();
    let real_is_telling = [0, 1].into_iter().any(|side| real::is_telling(detail, side));
    let with_real = |side: usize| match &detail.real[side] {
        Some(real) => real::page(detail, side, &format!("{}, {}", names[side], real.tool), half)
            .over(page(detail, side, "rules", half)),
        None => page(detail, side, names[side], half),
    };
    match &detail.real[0] {
        _ if context.request.assignment.is_some() => vec![page(detail, 1, names[1], whole)],
        Some(real) if real_is_telling && !context.request.compares_texts() => {
            vec![page(detail, 0, "rules", half), real::page(detail, 0, real.tool, half)]
        }
        _ if real_is_telling => vec![with_real(0), with_real(1)],
        _ if context.request.has_one_side() => vec![page(detail, 0, names[0], whole)],
        _ if is_rejected_alike(detail) => vec![page(detail, 0, "both", whole)],
        _ => vec![page(detail, 0, names[0], half), page(detail, 1, names[1], half)],
    }
}
