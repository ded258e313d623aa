//! What can be told from a regular expression without compiling it, such as whether it is too large.

use fancy_regex::Expr;

use super::pattern::Pattern;
use super::python_regex::translate;
use crate::grammar::class_members;
use crate::text::grouped;

/// The characters of a regular expression with its counted repeats written out.
pub const MAX_WEIGHT: usize = 100_000;

/// What a class such as `\w` weighs, for its hundreds of ranges.
const UNICODE_CLASS_WEIGHT: usize = 100;

/// Groups inside groups. The limit is fancy-regex's.
pub const MAX_GROUP_DEPTH: usize = 63;

#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    /// The fewest and the most characters that it matches.
    pub shortest: usize,
    pub longest: usize,
    weight: usize,
    pub backtracks: bool,
    /// How deep open-ended repeats are nested.
    loops: usize,
}

impl Shape {
    /// Fails with the reason that `pattern` cannot be used.
    pub fn of(pattern: &Pattern) -> Result<Self, String> {
        if pattern.is_regex {
            return Self::of_expr(&parse(&translate(&pattern.to_regex())?)?);
        }
        let length = pattern.text.chars().count();
        Self { shortest: length, longest: length, weight: length, ..Self::default() }.checked()
    }

    /// Whether some text could take it an exponential number of steps.
    pub fn may_explode(self) -> bool {
        self.backtracks && self.loops > 1
    }

    fn checked(self) -> Result<Self, String> {
        match self.weight {
            ..=MAX_WEIGHT => Ok(self),
            _ => Err(format!(
                "written out, it passes the limit of {} characters",
                grouped(MAX_WEIGHT)
            )),
        }
    }

    /// fancy-regex bounds the depth of `expr`.
    pub fn of_expr(expr: &Expr) -> Result<Self, String> {
        let one = Self { shortest: 1, longest: 1, weight: 1, ..Self::default() };
        let is_choice = matches!(expr, Expr::Alt(_) | Expr::Conditional { .. });
        let inner = expr.children_iter().try_fold(None, |all: Option<Self>, child| {
            let shape = Self::of_expr(child)?;
            Ok::<_, String>(Some(all.map_or(shape, |all| all.joined(shape, is_choice))))
        })?;
        let inner = inner.unwrap_or_default();
        let shape = match *expr {
            Expr::Any { .. } | Expr::Literal { .. } => one,
            Expr::Delegate { inner: ref class, .. } => {
                let has = |escapes: &[&str]| escapes.iter().any(|it| class.contains(it));
                let has_property = has(&["\\p", "\\P"]);
                if has_property && class_members(class).is_none() {
                    return Err("it names a Unicode property that is not known here".into());
                }
                let is_wide = has_property || has(&["\\w", "\\W", "\\d", "\\D"]);
                Self { weight: if is_wide { UNICODE_CLASS_WEIGHT } else { 1 }, ..one }
            }
            Expr::Repeat { lo, hi, .. } if lo > hi => {
                return Err(format!("it asks for at least {lo} repeats and at most {hi}"));
            }
            Expr::Repeat { lo, hi, .. } => inner.repeated(lo, hi),
            Expr::LookAround(..) => Self { shortest: 0, longest: 0, backtracks: true, ..inner },
            Expr::Empty | Expr::Concat(_) | Expr::Alt(_) | Expr::Group(_) | Expr::Assertion(_) => {
                inner
            }
            Expr::Backref { .. } => Self { longest: usize::MAX, backtracks: true, ..one },
            _ => Self { backtracks: true, ..inner },
        };
        shape.checked()
    }

    fn repeated(self, least: usize, most: usize) -> Self {
        let is_loop = most == usize::MAX;
        let copies = if is_loop { least.max(1) } else { most };
        Self {
            shortest: self.shortest.saturating_mul(least),
            longest: self.longest.saturating_mul(most),
            weight: self.weight.max(1).saturating_mul(copies),
            loops: self.loops + usize::from(is_loop),
            ..self
        }
    }

    fn joined(self, other: Self, is_choice: bool) -> Self {
        let (shortest, longest) = match is_choice {
            true => (self.shortest.min(other.shortest), self.longest.max(other.longest)),
            false => (self.shortest + other.shortest, self.longest.saturating_add(other.longest)),
        };
        Self {
            shortest,
            longest,
            weight: self.weight + other.weight,
            backtracks: self.backtracks || other.backtracks,
            loops: self.loops.max(other.loops),
        }
    }
}

pub fn parse(regex: &str) -> Result<Expr, String> {
    Expr::parse_tree(regex).map(|tree| tree.expr).map_err(reason)
}

pub fn too_deep() -> String {
    format!("its groups are nested past the limit of {MAX_GROUP_DEPTH} levels")
}

/// Without the position, which is one in the translation.
pub fn reason(error: fancy_regex::Error) -> String {
    match error {
        fancy_regex::Error::ParseError(_, fancy_regex::ParseError::RecursionExceeded) => too_deep(),
        fancy_regex::Error::ParseError(_, error) => error.to_string().to_lowercase(),
        fancy_regex::Error::CompileError(error) => error.to_string().to_lowercase(),
        other => other.to_string().to_lowercase(),
    }
}
