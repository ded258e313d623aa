//! What all dialogs share: their box, and how they answer.

use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Padding};

use crate::text::printable;
use crate::tui::message::Done;
use crate::tui::theme;

/// What to do when something is chosen, or once a save has gone through.
pub type Callback<Host> = Rc<dyn Fn(&mut Host) -> Done>;

pub fn callback<Host>(run: impl Fn(&mut Host) -> Done + 'static) -> Callback<Host> {
    Rc::new(run)
}

pub fn nothing<Host>() -> Callback<Host> {
    Rc::new(|_| Ok(()))
}

/// What becomes of a dialog after a key or a click.
pub enum Reaction<Host> {
    Stay,
    Close,
    /// It closes, and this is done.
    Run(Callback<Host>),
}

/// The width inside a dialog that would like to be `wanted` wide.
pub fn inner_width(frame: &Frame<'_>, wanted: u16) -> u16 {
    wanted.min(frame.area().width.saturating_sub(4))
}

/// Draws the box for content of this size within `room`, and returns the area inside it.
pub fn open_box(
    frame: &mut Frame<'_>,
    room: Rect,
    title: &str,
    keys: &str,
    width: u16,
    height: usize,
) -> Rect {
    let width = (width + 4).min(room.width);
    let height = (height + 2).min(usize::from(room.height)) as u16;
    // The top stays put as a list shrinks under the typing.
    let top = (frame.area().height / 8).clamp(room.y, room.bottom() - height);
    let area = Rect::new((room.width - width) / 2, top, width, height);
    let block = Block::bordered()
        .border_type(BorderType::Double)
        .border_style(theme::ACCENT)
        .padding(Padding::horizontal(1))
        .title(Line::styled(format!(" {} ", printable(title)), theme::KEY))
        .title_bottom(Line::styled(format!(" {keys} "), theme::FAINT).right_aligned());
    let inner = block.inner(area);
    frame.render_widget(Clear, area);
    frame.render_widget(block, area);
    inner.intersection(area)
}
