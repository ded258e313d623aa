//! The screen. Each module uses only those of its own layer or below, and never in a circle.
//!
//! 1. `event_loop` and `ui` take events and draw frames, through `input`, `keyboard`, `mouse`
//!    and `bars`.
//! 2. `commands` names what the user can do, and `actions` does what reaches beyond one pane.
//! 3. `app` holds the state, in parts: `tiling`, `reporter`, `files`, `errands` and a `dialog`.
//! 4. `panes` are components. All that they know of the rest is in `pane`.
//! 5. The others are helpers for text, lists and drawing, and `arranging` shares out the screen.

mod actions;
mod app;
mod arranging;
mod background;
mod bars;
mod borders;
mod commands;
mod dialog;
mod diff_line;
mod editing;
mod errands;
mod event_loop;
mod files;
mod input;
mod key;
mod keyboard;
mod layout;
mod list;
mod message;
mod mouse;
mod page_pane;
mod paint;
mod pane;
mod panes;
mod problems;
mod query;
mod reporter;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tiling;
mod ui;
mod verdicts;

pub use app::Launch;
pub use event_loop::run;
