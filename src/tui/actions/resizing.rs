//! Moving the borders by keys.

use super::moving;
use crate::tui::app::App;
use crate::tui::borders::MovedBorders;
use crate::tui::message::Done;

const GUIDE: &str = "Arrows move this pane's borders · Tab next pane · a automatic · Enter done";
/// A column is about half as wide as a row is high.
const COLUMN_STEP: i32 = 2;

pub fn begin(app: &mut App) -> Done {
    app.tiling.is_resizing = true;
    app.tell(GUIDE)
}

pub fn make_automatic(app: &mut App) -> Done {
    app.tiling.moved = MovedBorders::default();
    Ok(())
}

/// Absent for a key that ends the resizing and then does what it always does.
pub fn press(app: &mut App, key: &str) -> Option<Done> {
    let done = match key {
        "Left" => shift(app, true, -COLUMN_STEP),
        "Right" => shift(app, true, COLUMN_STEP),
        "Up" => shift(app, false, -1),
        "Down" => shift(app, false, 1),
        "Tab" | "Shift+Tab" => moving::move_focus(app, key == "Tab"),
        "a" => make_automatic(app),
        _ => {
            (app.tiling.is_resizing, app.message) = (false, None);
            return matches!(key, "Enter" | "Esc").then_some(Ok(()));
        }
    };
    Some(done.and_then(|()| app.tell(GUIDE)))
}

fn shift(app: &mut App, is_upright: bool, distance: i32) -> Done {
    // Several keys may come before the next frame.
    app.lay_out(app.tiling.areas.title.union(app.tiling.areas.keys));
    let seam = app.tiling.areas.seam_beside(app.tiling.focus, is_upright);
    app.tiling.moved.shift(seam.ok_or("This pane has no border to move that way.")?, distance);
    Ok(())
}
