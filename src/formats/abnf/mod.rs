//! The abnf reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "abnf",
    extensions: &["abnf"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "abnf",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
