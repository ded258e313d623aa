//! The tokens that ABNF, BNF, EBNF and GBNF have in common, and what the parser makes of them.

use crate::formats::Highlight;
use crate::grammar::CharSet;
use crate::source::{Diagnostic, Expr, ExprKind};
use crate::text::Span;

/// `"a" | ... | "z"` stands for alternatives, up to this many, and past that for one class.
const MAX_LISTED: usize = 100;
const MAX_LIST_ITEM: usize = 500;

#[derive(Clone, Debug)]
pub enum Token {
    Atom(ExprKind),
    OpenGroup,
    CloseGroup,
    OpenOption,
    CloseOption,
    OpenBrace,
    /// Braces repeat in most notations, but only group in the SQL standard's.
    CloseBrace(Count),
    Bar,
    Comma,
    Minus,
    /// REx's `&`. What follows it is left out.
    Lookahead,
    /// The dots of `"a" … "z"`.
    Range,
    /// The first bar and the dots of `"a" | ... | "z"`.
    AndSoOn,
    Before(Count),
    /// HTTP's `1#item`.
    List(Count),
    After(Count),
    End,
}

impl Token {
    pub fn name(name: impl Into<String>) -> Self {
        Self::Atom(ExprKind::Name(name.into()))
    }

    pub fn word(word: impl Into<String>) -> Self {
        Self::Atom(ExprKind::Word(word.into()))
    }

    pub fn chars(set: CharSet) -> Self {
        Self::Atom(ExprKind::Chars(set))
    }

    /// The word with these codes. If one is a surrogate, which no text holds, it matches nothing.
    pub fn of_codes(codes: &[u32]) -> Self {
        let word: Option<String> = codes.iter().map(|&code| char::from_u32(code)).collect();
        word.map_or(Self::chars(CharSet::default()), Self::word)
    }

    /// The token of a bracket, a bar or a postfix operator, as most notations spell them.
    pub fn punctuation(c: char) -> Option<Self> {
        Some(match c {
            '(' => Self::OpenGroup,
            ')' => Self::CloseGroup,
            '[' => Self::OpenOption,
            ']' => Self::CloseOption,
            '{' => Self::OpenBrace,
            '}' => Self::CloseBrace(Count::ANY),
            '|' => Self::Bar,
            '?' => Self::After(Count::OPTIONAL),
            '*' => Self::After(Count::ANY),
            '+' => Self::After(Count::SOME),
            _ => return None,
        })
    }

    /// The bracket that closes this one.
    pub fn closer(&self) -> Option<char> {
        match self {
            Self::OpenGroup => Some(')'),
            Self::OpenOption => Some(']'),
            Self::OpenBrace => Some('}'),
            _ => None,
        }
    }

    pub fn as_closer(&self) -> Option<char> {
        match self {
            Self::CloseGroup => Some(')'),
            Self::CloseOption => Some(']'),
            Self::CloseBrace(_) => Some('}'),
            _ => None,
        }
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self, Self::Atom(_) | Self::After(_)) || self.as_closer().is_some()
    }

    pub fn highlight(&self) -> Highlight {
        match self {
            Self::Atom(ExprKind::Name(_)) => Highlight::Nonterminal,
            Self::Atom(ExprKind::Word(word)) if word.is_empty() => Highlight::Operator,
            Self::Atom(_) => Highlight::Terminal,
            _ => Highlight::Operator,
        }
    }
}

/// How often something repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub min: u64,
    pub max: Option<u64>,
}

impl Count {
    pub const ONCE: Self = Self::exactly(1);
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };

    pub const fn exactly(times: u64) -> Self {
        Self { min: times, max: Some(times) }
    }

    /// The count between two runs of digits, either of which may be empty.
    pub fn between(min: &str, max: &str) -> Self {
        // A count too large to hold is past the limit anyway, and lowering says so.
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX));
        Self { min: number(min).unwrap_or(0), max: number(max) }
    }

    pub fn of(self, item: Expr, span: Span) -> Expr {
        match (self, &item.kind) {
            (Self::ONCE, _) => item,
            (Self { min: 0, max: Some(0) }, _) => Expr::empty(span),
            // `[ x... ]` is the SQL standard's way to write `x*`.
            (Self::OPTIONAL, ExprKind::Repeat { min: 1, max: None, .. }) => {
                let mut any = item;
                if let ExprKind::Repeat { min, .. } = &mut any.kind {
                    *min = 0;
                }
                any.span = span;
                any
            }
            _ => Expr::repeat(item, self.min, self.max, span),
        }
    }
}

/// The characters from `low` to `high`: one class, or when `listed` an alternative for each.
pub fn range(low: &Expr, high: &Expr, listed: bool) -> Result<Expr, Diagnostic> {
    let span = low.span.to(high.span);
    let (Some(low), Some(high)) = (low.only_char(), high.only_char()) else {
        let error = Diagnostic::error(span, "a range must run between two single characters");
        return Err(error.mend("write the alternatives out"));
    };
    let set = CharSet::range(low, high);
    if set.is_empty() {
        return Err(backwards(span));
    }
    if !listed || set.len() > MAX_LISTED {
        return Ok(Expr::new(ExprKind::Chars(set), span));
    }
    Ok(Expr::choice(set.chars().map(|c| Expr::new(ExprKind::Word(c.into()), span)).collect(), span))
}

pub fn backwards(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this range runs backwards").mend("put the lower end first")
}

/// `item` repeated with commas between, and optional blanks around them (RFC 9110, 5.6.1).
pub fn list(item: Expr, count: Count, span: Span) -> Result<Expr, Diagnostic> {
    // The item is written twice, so lists inside lists double at each level.
    let mut size = 0;
    item.visit(&mut |_| size += 1);
    if size > MAX_LIST_ITEM {
        let message = format!("this list's item is past the limit of {MAX_LIST_ITEM} parts");
        return Err(Diagnostic::error(span, message).mend("give the item a rule of its own"));
    }
    if count.max == Some(0) {
        return Ok(count.of(item, span));
    }
    let blank = Expr::new(ExprKind::Chars(CharSet::of([(9, 9), (32, 32)])), span);
    let blanks = Count::ANY.of(blank, span);
    let comma = Expr::new(ExprKind::Word(",".into()), span);
    let next = Expr::sequence(vec![blanks.clone(), comma, blanks, item.clone()], span);
    let later = Count { min: count.min.saturating_sub(1), max: count.max.map(|max| max - 1) };
    let whole = Expr::sequence(vec![item, later.of(next, span)], span);
    Ok(if count.min == 0 { Count::OPTIONAL.of(whole, span) } else { whole })
}
