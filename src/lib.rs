//! The library behind gramlab, a terminal workbench for context-free grammars.
//!
//! It reads a grammar in any format that the workbench opens, runs passes on it, tests sentences
//! and writes the result. Passes and formats go by their command-line names.
//!
//! ```
//! use gramlab::Grammar;
//!
//! let grammar = Grammar::parse("S -> a S b | ε")?;
//! let simplified = grammar.run(&["empty", "unit", "useless", "inaccessible"])?;
//! assert_eq!(simplified.write("plain")?, "S' -> a S b | a b | ε\nS -> a S b | a b\n");
//!
//! let tester = simplified.tester();
//! assert!(tester.accepts("aabb")?);
//! assert!(!tester.accepts("a b b")?);
//! # Ok::<(), gramlab::Error>(())
//! ```
//!
//! Everything else, such as diffs, comparison and analysis, is offered by the commands and their
//! JSON. `docs/code-map.md` describes the private modules.
#![warn(missing_docs)]
#![cfg_attr(fuzzing, allow(dead_code))]

mod analysis;
mod api;
mod byte_set;
mod cli;
mod compare;
mod course;
mod diagram;
mod encoding;
mod formats;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
mod letters;
mod limits;
mod lint;
mod lowering;
mod passes;
mod platform;
mod refactor;
mod revision;
mod sentence;
mod source;
#[cfg(any(test, fuzzing))]
mod testing;
mod text;
mod tools;
mod tui;
mod words;
mod workbench;
mod wrap;

pub use api::{Error, Grammar, Tester};
pub use cli::run_command_line;
