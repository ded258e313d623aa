//! A workbench for context-free grammars.
#![allow(dead_code, unused_imports)]

mod analysis;
mod cli;
mod compare;
mod formats;
mod grammar;
mod limits;
mod passes;
mod sentence;
#[cfg(test)]
mod testing;
mod text;
mod tui;
mod workbench;
pub use cli::main as run_command_line;
