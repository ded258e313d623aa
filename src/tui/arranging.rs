//! Shares the screen out among the slots, by what their panes hold.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use super::borders::{Border, MovedBorders};
use super::layout::{Areas, PerSlot, Slot};
use super::paint::{rows, split_top};
use super::pane::Room;

/// With less beside the sidebar, the editor and the output cannot both have what they like.
const ROOMY_WIDTH: u16 = 100;
/// An editor this wide is of use, however long its lines are.
pub const USEFUL_EDITOR_WIDTH: u16 = 56;
const LEAST_OUTPUT_WIDTH: u16 = 22;
/// A frame around two lines, of which a message may take one.
const LEAST_HEIGHT: u16 = 4;

/// All that the layout depends on.
#[derive(Clone, Copy, Debug)]
pub struct Arrangement {
    pub screen: Rect,
    pub focus: Slot,
    pub is_zoomed: bool,
    pub rooms: PerSlot<Room>,
    pub moved: MovedBorders,
    pub message_height: u16,
}

/// How much of `total` goes to the first of two. Spare room is halved. Where there is too little,
/// the first is sure of `percent` of it, and the second of the rest.
fn share(total: u16, [first, second]: [u16; 2], percent: u16) -> u16 {
    match total.checked_sub(first.saturating_add(second)) {
        Some(spare) => first + spare / 2,
        None => first.min(part(total, percent)).max(total.saturating_sub(second)),
    }
}

fn part(total: u16, percent: u16) -> u16 {
    (u32::from(total) * u32::from(percent) / 100) as u16
}

impl Arrangement {
    pub fn areas(&self) -> Areas {
        let [title, body, keys] = rows(self.screen, [Length(1), Fill(1), Length(1)]);
        let (clear, message) = split_top(body, body.height.saturating_sub(self.message_height));
        let mut areas = Areas::with_bars(title, message, keys);
        let why_height = (body.height / 6).clamp(5, 8);
        let mut divider = Divider { of: self, areas: &mut areas, body, why_height };
        if self.is_zoomed || self.screen.width < 64 || self.screen.height < 18 {
            divider.place_alone(clear);
        } else {
            divider.place_all(clear);
        }
        areas
    }
}

struct Divider<'a> {
    of: &'a Arrangement,
    areas: &'a mut Areas,
    /// Between the bars, with the rows that a message may take.
    body: Rect,
    why_height: u16,
}

impl Divider<'_> {
    fn room(&self, slot: Slot) -> Room {
        self.of.rooms[slot as usize]
    }

    fn split(&mut self, border: Border, whole: Rect, automatic: u16) -> [Rect; 2] {
        let seam = self.of.moved.seam(border, whole, automatic);
        self.areas.seams.push(seam);
        seam.halves()
    }

    /// Puts the Why pane at the foot of `area`, and returns the rest.
    fn over_why(&mut self, area: Rect) -> Rect {
        if area.height < 2 * self.why_height {
            return area;
        }
        let [above, why] = self.split(Border::OverWhy, area, area.height - self.why_height);
        self.areas.set(Slot::Why, why);
        above
    }

    fn place_alone(&mut self, area: Rect) {
        let focus = self.of.focus;
        let needs_why = !focus.is_tester() && !self.room(focus).is_wide && area.height >= 12;
        let area = if needs_why { self.over_why(area) } else { area };
        self.areas.set(focus, area);
    }

    fn place_all(&mut self, clear: Rect) {
        let form = self.form();
        // A message takes its rows from a tester that is not in use, so that nothing else moves.
        let whole = if self.of.focus.is_tester() { clear } else { self.body };
        let top_height = whole.height - self.tester_height(whole.height, form);
        let [top, tester] = self.split(Border::OverTester, whole, top_height);
        self.place_tester(tester.intersection(clear));
        self.place_top(top.intersection(clear), form);
    }

    fn sidebar_width(&self) -> u16 {
        if self.body.width < 120 { 26 } else { 32 }
    }

    fn form(&self) -> Form {
        let (editor, output) = (self.room(Slot::Editor), self.room(Slot::Output));
        let (focus, work_width) = (self.of.focus, self.body.width - self.sidebar_width());
        let fits = editor.width.min(USEFUL_EDITOR_WIDTH) + LEAST_OUTPUT_WIDTH <= work_width;
        let is_output_read = output.is_wide && focus != Slot::Editor;
        if output.hides_editor && focus == Slot::Output && self.body.width < 130 {
            Form::OutputAlone
        } else if output.hides_sidebar && focus != Slot::Sidebar {
            Form::WithoutSidebar
        } else if is_output_read && work_width < ROOMY_WIDTH {
            Form::WithoutEditor
        } else if fits {
            Form::Abreast
        } else if editor.height + 2 <= self.body.height / 2 {
            Form::Stacked
        } else if focus == Slot::Sidebar {
            Form::WithoutEditor
        } else {
            Form::WithoutSidebar
        }
    }

    /// Whether the Why pane, where it is under one pane only, is under the editor.
    fn is_why_under_editor(&self) -> bool {
        let editor_height = self.room(Slot::Editor).height.saturating_add(self.why_height);
        self.body.width < ROOMY_WIDTH
            || self.room(Slot::Output).is_wide
            || editor_height <= self.body.height / 2
    }

    /// The rows that would show all of the panes above the tester.
    fn top_wish(&self, form: Form) -> u16 {
        let [sidebar, editor, output] =
            [Slot::Sidebar, Slot::Editor, Slot::Output].map(|slot| self.room(slot).height);
        let with_why = |height: u16| height.saturating_add(self.why_height);
        let abreast = match self.is_why_under_editor() {
            true => with_why(editor).max(output),
            false => editor.max(with_why(output)),
        };
        match form {
            Form::OutputAlone => output,
            Form::WithoutSidebar => abreast,
            Form::WithoutEditor => sidebar.max(with_why(output)),
            Form::Stacked => sidebar.max(with_why(editor.saturating_add(output))),
            Form::Abreast if self.is_roomy() => sidebar.max(abreast),
            Form::Abreast => sidebar.max(with_why(editor.max(output))),
        }
    }

    fn is_roomy(&self) -> bool {
        self.body.width - self.sidebar_width() >= ROOMY_WIDTH
    }

    fn tester_height(&self, total: u16, form: Form) -> u16 {
        let wish = self.room(Slot::TesterList).height.max(self.room(Slot::TesterDetail).height);
        let top_wish = self.top_wish(form);
        let height = match self.of.focus {
            Slot::TesterDetail => share(total, [wish, top_wish], 68).max(total / 3),
            Slot::TesterList => share(total, [wish, top_wish], 50).max(total / 3),
            _ => {
                let has_sidebar = !matches!(form, Form::OutputAlone | Form::WithoutSidebar);
                let sidebar = if has_sidebar { self.room(Slot::Sidebar).height } else { total };
                let most = if form == Form::Stacked { total / 4 } else { total / 3 };
                let due = total.saturating_sub(sidebar).clamp(total / 4, most);
                wish.min(due.max(total.saturating_sub(top_wish)))
            }
        };
        height.max(LEAST_HEIGHT).min(total)
    }

    fn place_tester(&mut self, area: Rect) {
        if area.height < 2 {
            return;
        }
        let most = (area.width / 5 * 2).min(72);
        let list_width = self.room(Slot::TesterList).width.max(area.width / 4).min(most);
        let [list, detail] = self.split(Border::RightOfSentences, area, list_width);
        self.areas.set(Slot::TesterList, list);
        self.areas.set(Slot::TesterDetail, detail);
    }

    fn place_top(&mut self, top: Rect, form: Form) {
        let work = match form {
            Form::OutputAlone => return self.areas.set(Slot::Output, top),
            Form::WithoutSidebar => top,
            _ => {
                let [sidebar, work] = self.split(Border::RightOfSidebar, top, self.sidebar_width());
                self.areas.set(Slot::Sidebar, sidebar);
                work
            }
        };
        match form {
            Form::WithoutEditor => {
                let area = if self.of.focus == Slot::Sidebar { self.over_why(work) } else { work };
                self.areas.set(Slot::Output, area);
            }
            Form::Stacked => self.place_stacked(work),
            Form::Abreast if !self.is_roomy() => {
                let above = self.over_why(work);
                self.place_abreast(above);
            }
            _ => {
                self.place_abreast(work);
                let host = if self.is_why_under_editor() { Slot::Editor } else { Slot::Output };
                let above = self.over_why(self.areas.area(host));
                self.areas.set(host, above);
            }
        }
    }

    /// The editor's part of what it and the output cannot both have.
    fn editor_percent(&self) -> u16 {
        match self.of.focus {
            Slot::Output | Slot::Sidebar => 40,
            _ => 62,
        }
    }

    fn place_abreast(&mut self, area: Rect) {
        let (editor, output) = (self.room(Slot::Editor), self.room(Slot::Output));
        let percent = if output.is_wide && area.width > 70 { 40 } else { self.editor_percent() };
        // A line that is being typed needs more than those that are there, and so does a Why pane.
        let least = match (self.of.focus, output.is_wide || output.hides_sidebar) {
            (Slot::Editor, false) => 58,
            (Slot::Editor, true) => 46,
            (_, true) => 38,
            (_, false) => 0,
        };
        let least = part(area.width, least).min(USEFUL_EDITOR_WIDTH);
        let width = share(area.width, [editor.width, output.width], percent).max(least);
        let [editor, output] = self.split(Border::RightOfEditor, area, width);
        self.areas.set(Slot::Editor, editor);
        self.areas.set(Slot::Output, output);
    }

    fn place_stacked(&mut self, work: Rect) {
        if work.height < 2 * LEAST_HEIGHT + 2 {
            return self.place_abreast(work);
        }
        let is_crowded = work.height < self.why_height + 2 * LEAST_HEIGHT + 2;
        let area = if is_crowded { work } else { self.over_why(work) };
        let wishes = [Slot::Editor, Slot::Output].map(|slot| self.room(slot).height);
        let height = share(area.height, wishes, self.editor_percent().min(58));
        let [editor, output] = self.split(Border::UnderEditor, area, height);
        self.areas.set(Slot::Editor, editor);
        self.areas.set(Slot::Output, output);
    }
}

/// How the panes above the tester stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// The sidebar, the editor and the output.
    Abreast,
    /// A few long lines: the editor over the output, beside the sidebar.
    Stacked,
    WithoutSidebar,
    WithoutEditor,
    OutputAlone,
}
