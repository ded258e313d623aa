//! Moving between panes and views.

use crate::tui::app::App;
use crate::tui::dialog::Help;
use crate::tui::message::Done;
use crate::tui::panes::PaneId;

pub fn move_focus(app: &mut App, forwards: bool) -> Done {
    let next = app.tiling.neighbour(forwards);
    // Going round the panes is no request to run the passes. Shift+Tab is.
    let skips = forwards && next == PaneId::Passes && app.panes.review.is_open;
    app.focus_on(if skips { PaneId::Grammar } else { next });
    Ok(())
}

/// Undoes the most recent way of being elsewhere.
pub fn back_out(app: &mut App) -> Done {
    app.errands.cancel();
    if app.errands.are_running() {
        return app.tell("Stopped.");
    }
    if app.drop_preview() {
        return Ok(());
    }
    if app.tiling.is_zoomed {
        app.tiling.is_zoomed = false;
    } else if app.tiling.focused() == PaneId::Grammar {
        let editor = &mut app.panes.grammar;
        if editor.shown().selection().is_none() {
            while editor.shown_import().is_some() && editor.go_back() {}
        }
        editor.drop_selection();
        if app.panes.task.lesson.is_some()
            || app.panes.review.is_open
            || [PaneId::Task, PaneId::Diagram].contains(&app.tiling.pane_in(PaneId::Task.slot()))
        {
            app.show_pane(app.usual_in(PaneId::Task.slot()));
        }
    } else {
        app.show_pane(app.usual_in(app.tiling.focus));
        app.focus_on(PaneId::Grammar);
    }
    Ok(())
}

pub fn toggle_zoom(app: &mut App) -> Done {
    app.tiling.is_zoomed = !app.tiling.is_zoomed;
    Ok(())
}

/// Goes to a pane that shares its slot, or if it is shown, gives the slot back.
pub fn toggle_pane(app: &mut App, id: PaneId) -> Done {
    if app.tiling.pane_in(id.slot()) == id {
        app.show_pane(app.usual_in(id.slot()));
    } else {
        app.focus_on(id);
    }
    Ok(())
}

/// Shows `id` as the output, and leaves the focus where it is if the output is in view from there.
pub(super) fn take_output(app: &mut App, id: PaneId) -> Done {
    match app.tiling.areas.area(id.slot()).is_empty() {
        true => app.focus_on(id),
        false => app.show_pane(id),
    }
    Ok(())
}

/// From the sidebar the focus stays, so that Up and Down go through the steps.
pub fn toggle_result(app: &mut App) -> Done {
    let slot = PaneId::Result.slot();
    match app.tiling.focused() {
        PaneId::Passes if app.tiling.pane_in(slot) != PaneId::Result => {
            take_output(app, PaneId::Result)
        }
        _ => toggle_pane(app, PaneId::Result),
    }
}

pub fn toggle_trees(app: &mut App) -> Done {
    app.panes.derivation.toggle_trees().map(drop)
}

pub fn read_why(app: &mut App) -> Done {
    let text = app.why_text(true).ok_or("There is nothing to explain here.")?;
    app.show(Help::of_why(text))
}
