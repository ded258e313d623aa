//! Where each pane goes.

use ratatui::layout::{Constraint, Position, Rect};

use super::app::App;
use crate::workbench::analysis::WRAP_WIDTH;

/// The panes that can have the focus, in Tab order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Grammar,
    /// Or the analysis, while that is shown in its place.
    Diff,
    Sentences,
    Derivation,
    Passes,
}

impl Pane {
    pub const ALL: [Self; 5] =
        [Self::Grammar, Self::Diff, Self::Sentences, Self::Derivation, Self::Passes];

    pub fn is_tester(self) -> bool {
        matches!(self, Self::Sentences | Self::Derivation)
    }

    pub fn after(self, steps: usize) -> Self {
        Self::ALL[(self as usize + steps) % Self::ALL.len()]
    }
}

/// A pane that is not shown has an empty area.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub title: Rect,
    pub why: Rect,
    pub keys: Rect,
    panes: [Rect; 5],
}

fn rows<const N: usize>(area: Rect, heights: [Constraint; N]) -> [Rect; N] {
    ratatui::layout::Layout::vertical(heights).areas(area)
}

pub fn columns<const N: usize>(area: Rect, widths: [Constraint; N]) -> [Rect; N] {
    ratatui::layout::Layout::horizontal(widths).areas(area)
}

impl Layout {
    pub fn of(screen: Rect, app: &App) -> Self {
        let (focus, is_zoomed, has_analysis) = (app.focus, app.is_zoomed, app.analysis.is_some());
        use Constraint::{Fill, Length, Percentage};
        let [title, body, keys] = rows(screen, [Length(1), Fill(1), Length(1)]);
        let mut layout = Self { title, keys, ..Self::default() };
        let why_height = (body.height / 6).clamp(5, 8);
        if is_zoomed || screen.width < 64 || screen.height < 18 {
            let explains = matches!(focus, Pane::Grammar | Pane::Passes)
                || (focus == Pane::Diff && !has_analysis);
            let why_height = if explains && body.height >= 12 { why_height } else { 0 };
            [layout.panes[focus as usize], layout.why] = rows(body, [Fill(1), Length(why_height)]);
            return layout;
        }
        // The tester gives up a few rows to a long sidebar, unless it is in use.
        let spare = body
            .height
            .saturating_sub(app.passes.wanted_height(&app.report, app.baseline.is_some()));
        let usual = if body.height < 32 { body.height / 3 } else { body.height / 5 * 2 };

        let tester_height =
            if focus.is_tester() { usual } else { spare.min(usual).max(body.height / 4) };
        let [top, bottom] = rows(body, [Fill(1), Length(tester_height)]);
        let [passes, work] =
            columns(top, [Length(if screen.width < 120 { 26 } else { 32 }), Fill(1)]);
        let [sentences, derivation] =
            columns(bottom, [Length((screen.width / 5 * 2).min(56)), Fill(1)]);
        let is_narrow = work.width < 100;
        let grammar_share = match focus {
            Pane::Diff | Pane::Passes if is_narrow => 40,
            _ if is_narrow => 58,
            _ if has_analysis => 34,
            _ => 44,
        };
        let sides = |area| columns(area, [Percentage(grammar_share), Fill(1)]);
        let [grammar, diff] =
            if has_analysis && is_narrow && !matches!(focus, Pane::Grammar | Pane::Passes) {
                [Rect::default(), work]
            } else if is_narrow {
                let [above, why] = rows(work, [Fill(1), Length(why_height)]);
                layout.why = why;
                sides(above)
            } else {
                let [mut grammar, mut diff] = sides(work);
                let host = if has_analysis { &mut grammar } else { &mut diff };
                [*host, layout.why] = rows(*host, [Fill(1), Length(why_height)]);
                [grammar, diff]
            };
        layout.panes = [grammar, diff, sentences, derivation, passes];
        layout
    }

    /// What the analysis wraps to. It follows the screen and not the pane, so that moving the focus
    /// does not compute the page again.
    pub fn analysis_width(&self) -> usize {
        usize::from(self.title.width / 2).clamp(52, WRAP_WIDTH)
    }

    pub fn area(&self, pane: Pane) -> Rect {
        self.panes[pane as usize]
    }

    pub fn pane_at(&self, position: Position) -> Option<Pane> {
        Pane::ALL.into_iter().find(|&pane| self.area(pane).contains(position))
    }
}
