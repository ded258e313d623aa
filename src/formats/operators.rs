//! How notations spell their brackets and repeats, for the writers and the refactorings.

/// In each template, `_` stands for any alternatives, or `#` for one symbol or bracket.
#[derive(Debug)]
pub struct Operators {
    pub group: &'static str,
    pub optional: &'static str,
    star: &'static str,
    plus: Option<&'static str>,
}

impl Operators {
    pub const POSTFIX: Self = Self { group: "(_)", optional: "#?", star: "#*", plus: Some("#+") };
    /// ABNF's.
    pub const PREFIX: Self = Self { group: "(_)", optional: "[_]", star: "*#", plus: Some("1*#") };
    /// Wirth's and ISO's.
    pub const BRACES: Self = Self { group: "(_)", optional: "[_]", star: "{_}", plus: None };
    /// The SQL standard's.
    pub const DOTS: Self =
        Self { group: "{_}", optional: "[_]", star: "[ #... ]", plus: Some("#...") };

    /// The template for from `min` to `max` times, if there is an operator for just that.
    pub fn repeat(&self, min: u64, max: Option<u64>) -> Option<&'static str> {
        match (min, max) {
            (0, Some(1)) => Some(self.optional),
            (0, None) => Some(self.star),
            (1, None) => self.plus,
            _ => None,
        }
    }
}
