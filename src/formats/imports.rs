//! Loads the files that a grammar imports.
