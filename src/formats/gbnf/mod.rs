//! The gbnf reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "gbnf",
    extensions: &["gbnf"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "gbnf",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
