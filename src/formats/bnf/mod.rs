//! The bnf reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "bnf",
    extensions: &["bnf"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "bnf",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
