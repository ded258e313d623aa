//! The plain reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "plain",
    extensions: &["cfg"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "plain",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
