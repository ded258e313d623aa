//! Earley's algorithm, on sets of items in place of single items.
//!
//! - An *item* is a rule with a dot. It is *live* when more text can follow the dot, and *done*
//!   when the dot is at the end. A terminal that was just read counts as a done item too.
//! - A *place* is a point between terminals. An item's *origin* is the place where its rule began.
//! - A *state* is a set of items. The chart holds one state for each place and origin, and
//!   predicted items are never stored: each place names a shared set of nonterminals.
//!
//! Each operation on states is worked out on first use and then remembered, so a terminal costs
//! a few table look-ups however large the grammar is. The dot skips nullable symbols, as in
//! Aycock and Horspool's parser, and chains of done items are jumped, as in Leo's. A state that
//! the next terminal rules out is neither stored nor completed.

mod automaton;
mod chart;
mod choosing;
mod counting;
mod forest;
mod items;
mod lookahead;
mod memo;
mod reading;
mod shortcuts;

pub use chart::Chart;
pub use choosing::parse;
pub use items::Items;
pub use reading::{Trail, read, read_beginnings, read_spans, read_terminals};
