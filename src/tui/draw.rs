//! Draws one frame.

use ratatui::Frame;
use ratatui::style::Color;

use super::app::App;
use super::layout::{Layout, Pane};
use super::panes;
use crate::text::is_unprintable;

pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    app.layout = Layout::of(frame.area(), app);
    for pane in Pane::ALL {
        let area = app.layout.area(pane);
        match pane {
            _ if area.is_empty() => {}
            Pane::Grammar => panes::grammar::draw(app, frame, area),
            Pane::Diff if app.analysis.is_some() => panes::analysis::draw(app, frame, area),
            Pane::Diff => panes::diff::draw(app, frame, area),
            Pane::Sentences => panes::sentences::draw(app, frame, area),
            Pane::Derivation => panes::derivation::draw(app, frame, area),
            Pane::Passes => panes::passes::draw(app, frame, area),
        }
    }
    panes::why::draw(app, frame, app.layout.why);
    panes::bars::draw(app, frame);
    if let Some(dialog) = &mut app.dialog {
        dialog.draw(frame);
    }
    // The last defence: whatever a pane let through, no cell holds something a terminal would obey.
    for cell in &mut frame.buffer_mut().content {
        if cell.symbol().contains(is_unprintable) {
            cell.set_symbol("\u{fffd}");
        }
        if !app.use_colour {
            cell.set_fg(Color::Reset);
        }
    }
}
