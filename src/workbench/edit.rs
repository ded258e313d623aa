//! Changes to a text, so that other threads can keep a copy without being sent all of it.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// A whole new text.
    Reset(String),
    /// `column` and `removed` count bytes.
    Splice { row: usize, column: usize, removed: usize, inserted: String },
}

impl Edit {
    /// Whether it may be typing, and is no paste of a grammar.
    pub fn is_within_two_lines(&self) -> bool {
        matches!(self, Self::Splice { inserted, .. } if inserted.matches('\n').count() <= 1)
    }

    pub fn apply(self, text: &mut String) {
        match self {
            Self::Reset(new) => *text = new,
            Self::Splice { row, column, removed, inserted } => {
                let line_end = row
                    .checked_sub(1)
                    .and_then(|before| memchr::memchr_iter(b'\n', text.as_bytes()).nth(before));
                let start = line_end.map_or(0, |end| end + 1) + column;
                text.replace_range(start..start + removed, &inserted);
            }
        }
    }
}
