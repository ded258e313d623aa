//! Sends each key to a dialog, a command or the pane with the focus.

use super::actions::effects;
use super::app::App;
use super::commands;
use super::key::{Key, PALETTE_KEY};
use super::message::Done;

pub fn press(app: &mut App, key: &Key) -> Done {
    app.message = None;
    if let Some(mut dialog) = app.dialog.take() {
        match dialog.press(key) {
            Some(reaction) => return effects::react(app, dialog, reaction),
            None => return commands::for_key(app, &key.name).map_or(Ok(()), |it| it.run(app)),
        }
    }
    tell_of_option(app, key)?;
    let focused = app.tiling.focused();
    if app.panes.get_mut(focused).intercept(key) {
        return Ok(());
    }
    if let Some(command) = commands::for_key(app, &key.name) {
        return command.run(app);
    }
    let (pane, context) = app.pane(focused);
    pane.press(key, context);
    Ok(())
}

/// The character may well be wanted, so it is typed all the same, and this is said only once.
fn tell_of_option(app: &mut App, key: &Key) -> Done {
    let meant = key.name_as_option().filter(|name| commands::for_key(app, name).is_some());
    let Some(meant) = meant.filter(|_| !app.memory.has_told_of_option) else { return Ok(()) };
    app.memory.has_told_of_option = true;
    app.tell(format!("On a Mac, Option types {}. For {meant}, press {PALETTE_KEY}.", key.name))
}
