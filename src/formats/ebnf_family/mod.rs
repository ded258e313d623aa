//! What ABNF, BNF, EBNF and GBNF share. Each has its own lexer, which hands [`tokens`] to
//! [`rules`] and so to one parser.

pub mod declared;
pub mod literals;
pub mod remarks;
pub mod rules;
pub mod tokens;
mod warnings;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/ebnf_family/parser.rs"
);

use super::Likeness;

/// Detection looks at this many bytes: enough to get past a licence and into the rules.
const SAMPLE_BYTES: usize = 32 << 10;

/// The start of `text`, in whole lines where it can be.
pub fn sample(text: &str) -> &str {
    let cut = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    if cut.len() == text.len() { text } else { cut.rfind('\n').map_or(cut, |end| &cut[..end]) }
}

/// How the start of a text fits one of these notations, before any rival has had its say.
#[derive(Clone, Copy, Debug)]
pub struct Survey {
    pub likeness: Likeness,
    /// How badly it fits, if it could be this notation at all.
    pub faults: Option<usize>,
    /// Whether rules are defined with `::=`.
    pub is_w3c: bool,
    /// Whether there is a rule for GBNF's start symbol.
    pub has_root: bool,
    /// The faults that come of text like the W3C's `#x20`, which GBNF allows.
    pub doubts: usize,
}

impl Survey {
    pub fn of(rules: &rules::Gatherer<'_>, likeness: Likeness) -> Self {
        let faults = rules.is_plausible().then(|| rules.faults());
        let likeness = if faults.is_some() { likeness } else { Likeness::No };
        Self { likeness, faults, is_w3c: false, has_root: false, doubts: 0 }
    }

    /// Whether it fits no worse than a rival with these faults. A `root` makes up for one slip,
    /// such as a string that ends in a backslash, which EBNF allows.
    pub fn fits(&self, rival_faults: usize) -> bool {
        self.faults.is_some_and(|faults| faults <= rival_faults + usize::from(self.has_root))
    }
}
