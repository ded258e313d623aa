//! Which pane each slot shows, which has the focus, and how much room each has asked for.

use ratatui::layout::Rect;

use super::arranging::{Arrangement, USEFUL_EDITOR_WIDTH};
use super::borders::MovedBorders;
use super::layout::{Areas, PerSlot, Slot};
use super::pane::Room;
use super::panes::PaneId;

/// While this stays the same, no pane shrinks for holding less, so that the layout keeps still.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Occasion {
    screen: Rect,
    shown: PerSlot<PaneId>,
    focus: Slot,
    is_zoomed: bool,
}

#[derive(Debug)]
pub struct Tiling {
    shown: PerSlot<PaneId>,
    pub focus: Slot,
    pub is_zoomed: bool,
    pub moved: MovedBorders,
    /// Whether the arrow keys move borders.
    pub is_resizing: bool,
    /// Whether the user has typed on this occasion, after which no pane grows either.
    pub is_held: bool,
    occasion: Option<Occasion>,
    rooms: PerSlot<Room>,
    /// As last drawn.
    pub areas: Areas,
}

impl Default for Tiling {
    fn default() -> Self {
        Self {
            shown: Slot::ALL.map(PaneId::usual_in),
            focus: Slot::Editor,
            is_zoomed: false,
            moved: MovedBorders::default(),
            is_resizing: false,
            is_held: false,
            occasion: None,
            rooms: PerSlot::default(),
            areas: Areas::default(),
        }
    }
}

impl Tiling {
    pub fn pane_in(&self, slot: Slot) -> PaneId {
        self.shown[slot as usize]
    }

    pub fn focused(&self) -> PaneId {
        self.pane_in(self.focus)
    }

    pub fn shown(&self) -> PerSlot<PaneId> {
        self.shown
    }

    /// Puts `pane` in its slot, and returns the pane that this hides.
    pub fn put(&mut self, pane: PaneId) -> Option<PaneId> {
        let earlier = std::mem::replace(&mut self.shown[pane.slot() as usize], pane);
        (earlier != pane).then_some(earlier)
    }

    /// Has the next frame laid out afresh.
    pub fn unsettle(&mut self) {
        self.occasion = None;
    }

    /// The one move during typing, for a line that has come to the editor's edge.
    pub fn widen_editor(&mut self) {
        let room = &mut self.rooms[Slot::Editor as usize];
        room.width = room.width.max(USEFUL_EDITOR_WIDTH);
    }

    /// Sets `areas`. `rooms_in` gives what the panes would like, if they had the widths of some areas.
    pub fn lay_out(
        &mut self,
        screen: Rect,
        message_height: u16,
        is_typing: bool,
        rooms_in: &mut dyn FnMut(&Areas) -> PerSlot<Room>,
    ) {
        let Self { shown, focus, is_zoomed, moved, .. } = *self;
        let areas_for =
            |rooms| Arrangement { screen, focus, is_zoomed, rooms, moved, message_height }.areas();
        let occasion = Some(Occasion { screen, shown, focus, is_zoomed });
        let is_fresh = std::mem::replace(&mut self.occasion, occasion) != occasion;
        if is_fresh {
            (self.rooms, self.is_held) = (rooms_in(&self.areas), false);
            self.rooms = rooms_in(&areas_for(self.rooms));
        } else if !self.is_held && !is_typing {
            let rooms = rooms_in(&self.areas);
            self.rooms = std::array::from_fn(|at| rooms[at].at_least(self.rooms[at]));
        }
        self.areas = areas_for(self.rooms);
    }

    /// The pane that Tab leads to, or Shift+Tab.
    pub fn neighbour(&self, forwards: bool) -> PaneId {
        let order = Slot::TAB_ORDER;
        let here = order.iter().position(|&slot| slot == self.focus).unwrap_or(0);
        let steps = if forwards { 1 } else { order.len() - 1 };
        self.pane_in(order[(here + steps) % order.len()])
    }
}
