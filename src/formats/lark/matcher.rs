//! Matches one terminal as Python's `re.match` does: in one way, which need not be the longest.

use std::sync::OnceLock;

use fancy_regex::{ByteSet, Expr, Regex, RegexInput, RegexOptionsBuilder};
use fastrand::Rng;

use super::pattern::Pattern;
use super::python_regex::translate;
use super::shape::{MAX_WEIGHT, Shape, parse, reason};
use crate::grammar::class_members;
use crate::limits::Halt;

/// Enough for any expression within `MAX_WEIGHT`.
const COMPILED_BYTES: usize = 256 << 20;
/// Steps back in one match of an expression that looks around or refers back. Others take
/// linear time.
pub const MAX_BACKTRACKS: usize = 1_000_000;

#[derive(Debug)]
pub enum Matcher {
    Text(String),
    /// Compiled when a text first needs it, as the grammar is read again at each keystroke.
    Regex {
        source: String,
        first_bytes: OnceLock<Option<ByteSet>>,
        regex: OnceLock<Option<Regex>>,
    },
}

impl Matcher {
    pub fn lazy(pattern: &Pattern) -> Result<Self, String> {
        if !pattern.is_regex && pattern.flags.is_empty() {
            return Ok(Self::Text(pattern.text.clone()));
        }
        let source = translate(&pattern.to_regex())?;
        Ok(Self::Regex { source, first_bytes: OnceLock::new(), regex: OnceLock::new() })
    }

    /// Only an expression that backtracks can still be refused, so it is compiled at once.
    pub fn checked(pattern: &Pattern, shape: Shape) -> Result<Self, String> {
        let matcher = Self::lazy(pattern)?;
        if let (Self::Regex { source, regex, .. }, true) = (&matcher, shape.backtracks) {
            _ = regex.set(Some(compile(source).map_err(reason)?));
        }
        Ok(matcher)
    }

    /// Where a match that begins at `at` ends, if it is not empty.
    pub fn end(&self, text: &str, at: usize) -> Result<Option<usize>, Halt> {
        let end = match self {
            Self::Text(wanted) => text[at..].starts_with(wanted).then_some(at + wanted.len()),
            Self::Regex { source, first_bytes, regex } => {
                let first_bytes =
                    first_bytes.get_or_init(|| options().start_bytes(source).ok().flatten());
                let may_begin =
                    |&first: &u8| first_bytes.as_ref().is_none_or(|bytes| bytes.contains(first));
                if !text.as_bytes().get(at).is_some_and(may_begin) {
                    return Ok(None);
                }
                let regex = regex.get_or_init(|| compile(source).ok()).as_ref();
                let regex = regex.ok_or_else(|| {
                    Halt::past(COMPILED_BYTES >> 20, "MiB for a regular expression")
                })?;
                let found = regex.find_input(RegexInput::new(text).from_pos(at).anchored(true));
                found
                    .map_err(|_| Halt::past(MAX_BACKTRACKS, "steps back in a regular expression"))?
                    .map(|found| found.end())
            }
        };
        Ok(end.filter(|&end| end > at))
    }

    /// Some text that it matches whole: the plainest, or else one found by chance.
    pub fn example(&self) -> Option<String> {
        let expr = match self {
            Self::Text(text) => return Some(text.clone()),
            Self::Regex { source, .. } => parse(source).ok()?,
        };
        let attempt = |seed| {
            let mut text = String::new();
            write_example(&expr, &mut (seed > 0).then(|| Rng::with_seed(seed)), &mut text);
            text
        };
        (0..50).map(attempt).find(|text| self.end(text, 0) == Ok(Some(text.len())))
    }
}

fn options() -> RegexOptionsBuilder {
    let mut options = RegexOptionsBuilder::new();
    // Its rewriting can change where a match ends: `a{3}.*?a{3}` becomes greedy.
    options.optimize(false).backtrack_limit(MAX_BACKTRACKS).delegate_size_limit(COMPILED_BYTES);
    options
}

fn compile(source: &str) -> Result<Regex, fancy_regex::Error> {
    options().build(source.to_owned())
}

fn write_example(expr: &Expr, chance: &mut Option<Rng>, text: &mut String) {
    let mut pick = |count: usize| chance.as_mut().map_or(0, |rng| rng.usize(..count));
    match expr {
        Expr::Literal { val, .. } => text.push_str(val),
        Expr::Any { .. } => text.push('a'),
        Expr::Delegate { inner, .. } => {
            let members = class_members(inner).unwrap_or_default();
            let plain: Vec<_> = ('!'..='~').filter(|&c| members.contains(c)).collect();
            let other = pick(plain.len() + 1).checked_sub(1).map(|at| plain[at]);
            text.extend(other.or(members.example()));
        }
        Expr::Alt(ways) => {
            // Lark puts the longest alternative first.
            write_example(&ways[ways.len() - 1 - pick(ways.len())], chance, text);
        }
        Expr::Repeat { child, lo, hi, .. } => {
            for _ in 0..(lo + pick(2)).min(*hi) {
                if text.len() <= MAX_WEIGHT {
                    write_example(child, chance, text);
                }
            }
        }
        Expr::LookAround(..) => {}
        _ => expr.children_iter().for_each(|child| write_example(child, chance, text)),
    }
}
