//! Steps over runs of ASCII by a table, for the few loops that see every byte of a large file.

/// Some ASCII characters.
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// The ASCII letters and digits, and `others`.
    pub const fn alphanumeric_and(others: &str) -> Self {
        assert!(others.is_ascii());
        let mut members = [false; 256];
        let mut at = 0;
        while at < members.len() {
            members[at] = (at as u8).is_ascii_alphanumeric();
            at += 1;
        }
        let mut others = others.as_bytes();
        while let [byte, rest @ ..] = others {
            members[*byte as usize] = true;
            others = rest;
        }
        Self(members)
    }

    /// The length of the run of members that `text` begins with.
    #[inline]
    pub fn run_length(&self, text: &str) -> usize {
        text.bytes().position(|byte| !self.0[usize::from(byte)]).unwrap_or(text.len())
    }

    /// What follows that run.
    #[inline]
    pub fn skip<'t>(&self, text: &'t str) -> &'t str {
        &text[self.run_length(text)..]
    }
}
