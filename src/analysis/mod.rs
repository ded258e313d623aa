//! Facts about one grammar. Each analysis is a struct made from `&Grammar`.

mod accessible;
mod bottom_up;
mod components;
mod deriving;
mod first_follow;
mod left_recursion;
mod live;
mod lookahead;
pub mod parsers;
mod recursion;
mod sets;
mod shortest;
mod yields_terminal;

pub use accessible::Accessible;
pub use bottom_up::bottom_up;
pub use components::Components;
pub use deriving::{Nullable, Useful};
pub use first_follow::FirstFollow;
pub use left_recursion::LeftRecursion;
pub use live::{Live, undefined_in_words};
pub use lookahead::{Column, Columns};
pub use recursion::{LanguageSize, Recursion};
pub use sets::{Compact, Marks, Sets};
pub use shortest::Shortest;
pub use yields_terminal::YieldsTerminal;
