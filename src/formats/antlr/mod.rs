//! The antlr reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "antlr",
    extensions: &["g4"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "antlr",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
