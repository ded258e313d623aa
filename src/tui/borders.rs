//! The borders between panes that the user can move, by the mouse or by keys.

use ratatui::layout::{Position, Rect};

/// The least that a moved border leaves on either side.
const LEAST_COLUMNS: u16 = 12;
const LEAST_ROWS: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Border {
    RightOfSidebar,
    RightOfEditor,
    RightOfSentences,
    UnderEditor,
    OverWhy,
    OverTester,
}

impl Border {
    /// Whether it has panes to its left and right, and not above and below.
    pub fn is_upright(self) -> bool {
        matches!(self, Self::RightOfSidebar | Self::RightOfEditor | Self::RightOfSentences)
    }

    /// Where `area` begins across this border, and how far it goes.
    pub fn extent(self, area: Rect) -> (u16, u16) {
        if self.is_upright() { (area.x, area.width) } else { (area.y, area.height) }
    }

    fn within_bounds(self, first: i32, whole: u16) -> u16 {
        let least = if self.is_upright() { LEAST_COLUMNS } else { LEAST_ROWS }.min(whole / 2);
        first.clamp(least.into(), (whole - least).into()) as u16
    }
}

/// A border as it is drawn: it cuts `whole` after `first` columns or rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seam {
    pub border: Border,
    pub whole: Rect,
    pub first: u16,
}

impl Seam {
    pub fn halves(self) -> [Rect; 2] {
        let Self { whole, first, .. } = self;
        if self.border.is_upright() {
            let second = Rect { x: whole.x + first, width: whole.width - first, ..whole };
            [Rect { width: first, ..whole }, second]
        } else {
            let second = Rect { y: whole.y + first, height: whole.height - first, ..whole };
            [Rect { height: first, ..whole }, second]
        }
    }

    /// The screen's column or row at which the second half begins.
    pub fn place(self) -> u16 {
        self.border.extent(self.whole).0 + self.first
    }

    pub fn across(self, position: Position) -> u16 {
        if self.border.is_upright() { position.x } else { position.y }
    }

    /// Each half draws a frame, so a seam is two cells thick.
    pub fn contains(self, position: Position) -> bool {
        let across = self.across(position);
        self.whole.contains(position) && (across == self.place() || across + 1 == self.place())
    }
}

/// Where the user has put borders, each as a part of the whole, which outlasts a change of size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MovedBorders([Option<f32>; 6]);

impl MovedBorders {
    /// The cut of `whole` by `border`, which is after `automatic` unless the user has moved it.
    pub fn seam(&self, border: Border, whole: Rect, automatic: u16) -> Seam {
        let (_, size) = border.extent(whole);
        let first = match self.0[border as usize] {
            Some(part) => border.within_bounds((part * f32::from(size)).round() as i32, size),
            None => automatic.min(size),
        };
        Seam { border, whole, first }
    }

    /// Puts the border `distance` cells right of `seam`, or below it.
    pub fn shift(&mut self, seam: Seam, distance: i32) {
        let (_, size) = seam.border.extent(seam.whole);
        let first = seam.border.within_bounds(i32::from(seam.first) + distance, size);
        self.0[seam.border as usize] = Some(f32::from(first) / f32::from(size.max(1)));
    }

    pub fn release(&mut self, border: Border) {
        self.0[border as usize] = None;
    }
}
