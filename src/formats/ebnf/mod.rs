//! The ebnf reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "ebnf",
    extensions: &["ebnf"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "ebnf",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
