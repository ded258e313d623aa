//! Where each slot is. A slot is a part of the screen that shows one pane at a time.

use ratatui::layout::{Position, Rect};

use super::borders::Seam;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Editor,
    Output,
    TesterList,
    TesterDetail,
    Sidebar,
    Why,
}

impl Slot {
    pub const ALL: [Self; 6] = [
        Self::Editor,
        Self::Output,
        Self::TesterList,
        Self::TesterDetail,
        Self::Sidebar,
        Self::Why,
    ];

    /// Those that can have the focus.
    pub const TAB_ORDER: [Self; 5] =
        [Self::Editor, Self::Output, Self::TesterList, Self::TesterDetail, Self::Sidebar];

    pub fn is_tester(self) -> bool {
        matches!(self, Self::TesterList | Self::TesterDetail)
    }
}

/// Something for each slot, in the order of [`Slot::ALL`].
pub type PerSlot<T> = [T; Slot::ALL.len()];

/// A slot that is not shown has an empty area.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Areas {
    pub title: Rect,
    /// No pane is under it.
    pub message: Rect,
    pub keys: Rect,
    pub seams: Vec<Seam>,
    slots: PerSlot<Rect>,
}

impl Areas {
    pub fn with_bars(title: Rect, message: Rect, keys: Rect) -> Self {
        Self { title, message, keys, ..Self::default() }
    }

    pub fn set(&mut self, slot: Slot, area: Rect) {
        self.slots[slot as usize] = area;
    }

    pub fn area(&self, slot: Slot) -> Rect {
        self.slots[slot as usize]
    }

    /// The slot at `position`, if it is one that can have the focus.
    pub fn slot_at(&self, position: Position) -> Option<Slot> {
        Slot::TAB_ORDER.into_iter().find(|&slot| self.area(slot).contains(position))
    }

    pub fn seam_at(&self, position: Position) -> Option<Seam> {
        self.seams.iter().copied().find(|seam| seam.contains(position))
    }

    /// The seam along the right or lower edge of `slot`, or failing that along the opposite one.
    pub fn seam_beside(&self, slot: Slot, is_upright: bool) -> Option<Seam> {
        let area = self.area(slot);
        let (near, far) = if is_upright { (area.x, area.right()) } else { (area.y, area.bottom()) };
        let seams = self.seams.iter().copied();
        let seams =
            seams.filter(|it| it.border.is_upright() == is_upright && it.whole.intersects(area));
        [far, near].into_iter().find_map(|edge| seams.clone().find(|it| it.place() == edge))
    }
}
