//! Rules laid out in lines, and the comments above them.

use super::Export;

/// A nonterminal's rules share a line up to this width.
const WIDTH: usize = 100;

/// A format's punctuation.
#[derive(Clone, Copy, Debug)]
pub struct Signs {
    pub defines: &'static str,
    /// Between alternatives on one line, and on two.
    pub or: &'static str,
    pub or_below: &'static str,
    pub empty: &'static str,
    pub end: &'static str,
}

impl Signs {
    pub const BNF: Self =
        Self { defines: " ::= ", or: " | ", or_below: "\n    | ", empty: "\"\"", end: "\n" };

    pub fn rule(&self, name: &str, alternatives: &[String]) -> String {
        let head = [name, self.defines].concat();
        let width: usize = alternatives.iter().map(|it| it.len() + self.or.len()).sum();
        let or = if head.len() + width <= WIDTH { self.or } else { self.or_below };
        [(head + &alternatives.join(or)).trim_end(), self.end].concat()
    }
}

/// The comments that open a file, each between `open` and `close`.
pub fn preface(export: &Export<'_>, (open, close): (&str, &str), remarks: &[&str]) -> String {
    let lacks_tokens = export.lexer.is_some() && export.tokens.is_none();
    let tokens = "Tokens stand as their names. The rules that spell them are not included.";
    let remarks = remarks.iter().copied().chain(lacks_tokens.then_some(tokens));
    remarks.map(|remark| format!("{open} {remark}{close}\n")).collect()
}
