//! The json reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "json",
    extensions: &["json"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "json",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
