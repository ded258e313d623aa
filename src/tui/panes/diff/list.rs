//! The diff as a list: what is folded, what is selected, and why that rule changed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::rows::{DiffRow, DiffRows};
use crate::tui::key::Key;
use crate::tui::list::{ListCursor, round_from, scroll_sideways};
use crate::tui::query::Query;
use crate::workbench::Side;
use crate::workbench::report::View;
use crate::workbench::shown_diff::{LineFate, LineStory, ShownDiff};

/// With more unchanged rules than this, they start folded.
const FOLD_ABOVE: usize = 30;

#[derive(Debug, Default)]
pub struct DiffList {
    pub diff: Option<(View, Arc<ShownDiff>)>,
    pub rows: DiffRows,
    pub cursor: ListCursor,
    pub left: usize,
    pub is_side_by_side: bool,
    /// Absent until the user chooses.
    folds: Option<bool>,
    opened: FxHashSet<usize>,
    /// Until the user moves, the selection follows the first change.
    has_moved: bool,
    /// Of the row that was last asked about.
    stories: Option<(DiffRow, Vec<(Side, LineStory)>)>,
}

impl DiffList {
    pub fn show(&mut self, diff: Option<&(View, Arc<ShownDiff>)>) {
        match (&self.diff, diff) {
            (Some((_, old)), Some((_, new))) if Arc::ptr_eq(old, new) => return,
            (Some((old, _)), Some((new, _))) if old == new => {}
            _ => (self.has_moved, self.left) = (false, 0),
        }
        self.diff = diff.cloned();
        self.stories = None;
        self.opened.clear();
        self.lay_out();
        if !self.has_moved {
            let first_change = self.rows.change_starts.first().copied().unwrap_or(0);
            self.cursor.top = 0;
            self.cursor.jump_to(first_change);
            self.cursor.top = self.cursor.top.min(first_change.saturating_sub(1));
        }
        self.cursor.move_by(0, self.rows.count);
    }

    fn is_folding(&self) -> bool {
        let sections = self.diff.iter().flat_map(|(_, diff)| &diff.sections);
        self.folds.unwrap_or_else(|| sections.map(|it| it.same.len()).sum::<usize>() > FOLD_ABOVE)
    }

    fn lay_out(&mut self) {
        let opened = self.is_folding().then_some(&self.opened);
        self.rows = self
            .diff
            .as_ref()
            .map(|(_, diff)| DiffRows::of(diff, self.is_side_by_side, opened))
            .unwrap_or_default();
    }

    /// Makes a change to the layout, keeping the selected rule selected.
    fn rearrange(&mut self, change: impl FnOnce(&mut Self)) {
        let place = self.selected_row().and_then(|row| row.place());
        change(self);
        self.lay_out();
        self.select(place.and_then(|place| self.rows.row_of(place)).unwrap_or(0));
    }

    fn select(&mut self, row: usize) {
        self.has_moved = true;
        self.cursor.jump_to(row);
    }

    pub fn toggle_folding(&mut self) {
        self.rearrange(|list| {
            list.folds = Some(!list.is_folding());
            list.opened.clear();
        });
    }

    pub fn toggle_sides(&mut self) {
        self.rearrange(|list| list.is_side_by_side = !list.is_side_by_side);
    }

    pub fn selected_row(&self) -> Option<DiffRow> {
        self.rows.get(self.cursor.selected)
    }

    /// Opens the selected row if it is a fold.
    pub fn open_fold(&mut self) -> bool {
        let Some(DiffRow::Fold(places)) = self.selected_row() else { return false };
        self.rearrange(|list| _ = list.opened.insert(places.start));
        true
    }

    pub fn press(&mut self, key: &Key) {
        scroll_sideways(&mut self.left, &key.name);
        if let Some(distance) = self.cursor.distance(&key.name) {
            self.has_moved = true;
            self.cursor.move_by(distance, self.rows.count);
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.has_moved = true;
        self.cursor.scroll_by(rows, self.rows.count);
    }

    pub fn click(&mut self, line: usize) {
        self.select((self.cursor.top + line).min(self.rows.count.saturating_sub(1)));
    }

    /// Goes to the next or previous nonterminal that has changes, and returns whether there is one.
    pub fn go_to_change(&mut self, forwards: bool) -> bool {
        let mut starts = self.rows.change_starts.iter().copied();
        let here = self.cursor.selected;
        let row =
            if forwards { starts.find(|&row| row > here) } else { starts.rfind(|&row| row < here) };
        let Some(row) = row else { return false };
        self.select(row);
        true
    }

    /// Selects the nearest rule that matches, going round the end and into folds.
    pub fn find(&mut self, query: Query<'_>) -> bool {
        let Some((_, diff)) = self.diff.clone() else { return false };
        let count = diff.place_count();
        let last = count.saturating_sub(1);
        let here = self.selected_row().and_then(|row| row.place()).unwrap_or(last);
        let matches = |&place: &usize| {
            let mut sides = diff.fate(place).sides().iter();
            sides.any(|&side| query.matches(&diff.line(place, side).text()))
        };
        let Some(place) = round_from(here, count, query.forwards).find(matches) else {
            return false;
        };
        self.select(self.rows.row_of(place).unwrap_or(0));
        if self.open_fold() {
            self.select(self.rows.row_of(place).unwrap_or(0));
        }
        true
    }

    /// For each line of the selected row.
    pub fn stories(&mut self) -> Option<&[(Side, LineStory)]> {
        let (_, diff) = self.diff.as_ref()?;
        let row = self.selected_row()?;
        let DiffRow::Change(place, _) = row else { return None };
        self.stories.take_if(|(known, _)| *known != row);
        let (_, stories) = self.stories.get_or_insert_with(|| {
            // Between two texts, it is the editor's copy of an unchanged rule that one would go to.
            let sides = match diff.fate(place) {
                LineFate::Same if diff.changes.is_by_passes() => &[Side::Before],
                LineFate::Same => &[Side::After],
                _ => row.sides(diff),
            };
            let stories = sides.iter().map(|&side| (side, diff.story(place, side))).collect();
            (row.clone(), stories)
        });
        Some(stories)
    }
}
