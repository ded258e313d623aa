//! Two grammars side by side: which rules differ, and whether their languages do.

pub mod diff;
