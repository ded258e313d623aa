//! What must hold for any text at all. The fuzzer in `.ci/fuzz` calls it, and so do seeded tests.
//! It is in no ordinary build.

pub mod readers;
pub mod refactorings;
#[cfg(test)]
mod tests;
