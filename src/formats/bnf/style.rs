//! A first pass over the text finds which of BNF's conventions it keeps.

use rustc_hash::FxHashSet;

/// What a pass over the text met. The second pass is guided by the first one's.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub names: FxHashSet<String>,
    pub rules: usize,
    pub arrows: usize,
    /// Lines that end with `;`, and with `.`.
    pub semicolons: usize,
    pub stops: usize,
    pub quoted: usize,
    /// Bare terminals other than parentheses.
    pub bare: usize,
    /// `!!`, and `...` after an item.
    pub sql_marks: usize,
    /// Things that the plain notation would read otherwise.
    pub marks: usize,
    /// Whether `\"` stays inside a string.
    pub escapes_quotes: bool,
}

impl Style {
    pub fn is_sql(&self) -> bool {
        self.sql_marks > 0
    }

    pub fn is_quoted(&self) -> bool {
        self.quoted > 0 && self.quoted >= self.bare
    }

    /// Whether `c` ends every rule, and so is no terminal there.
    pub fn is_terminator(&self, c: char) -> bool {
        let count = if c == ';' { self.semicolons } else { self.stops };
        matches!(c, ';' | '.')
            && count >= self.rules
            && (count > 1 || (count == 1 && self.is_quoted()))
    }
}
