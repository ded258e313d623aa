//! Facts about one grammar. Each analysis is a struct made from `&Grammar`.

mod accessible;
mod components;
mod deriving;
mod shortest;

pub use accessible::Accessible;
pub use components::components;
pub use deriving::{Nullable, Useful};
pub use shortest::Shortest;
