//! The screen. [`App`](app::App) holds all state; events change it, and `draw` shows it.

mod actions;
mod app;
mod commands;
mod dialog;
mod draw;
mod editing;
mod event_loop;
mod keyboard;
mod layout;
mod list;
mod mouse;
mod panes;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

pub use app::Launch;
pub use event_loop::run;
