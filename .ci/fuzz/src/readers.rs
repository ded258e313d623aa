//! Fuzzes the reader that `FORMAT` names, or format detection if it is not set.
#![no_main]

#[path = "../../../tests/support/exercise.rs"]
mod exercise;

use std::sync::LazyLock;

static FORMAT: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("FORMAT").ok());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise::exercise(&String::from_utf8_lossy(bytes), FORMAT.as_deref());
});
