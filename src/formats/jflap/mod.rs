//! The jflap reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "jflap",
    extensions: &["jff"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "jflap",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
