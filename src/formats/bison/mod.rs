//! The bison reader.

use super::{Diagnostic, Likeness, Reader, Reading};

pub const READER: Reader = Reader {
    name: "bison",
    extensions: &["y"],
    likeness: |_| Likeness::No,
    read: |_| {
        Reading::failed(
            "bison",
            Diagnostic::error(Default::default(), "this format cannot be read yet"),
        )
    },
};
