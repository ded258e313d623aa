//! The lark reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "lark",
    extensions: &["lark"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "lark",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
