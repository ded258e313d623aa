//! A right side with its operators, tied to no text.

use crate::formats::nesting::mapped;
use crate::grammar::CharSet;
use crate::source::{Expr, ExprKind};
use crate::text::Span;

/// Made by the functions here, it has ε only as an alternative or as the whole, and
/// [`NOTHING`](Self::NOTHING) only as the whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Name(String),
    Word(String),
    Chars(CharSet),
    Sequence(Vec<Formula>),
    Choice(Vec<Formula>),
    Repeat { item: Box<Formula>, min: u64, max: Option<u64> },
}

impl Formula {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    /// Matches no text at all.
    pub const NOTHING: Self = Self::Choice(Vec::new());

    /// A difference is taken as its left side, as lowering takes one that it cannot work out.
    pub fn of(expr: &Expr) -> Self {
        match &expr.kind {
            ExprKind::Name(name) => Self::name(name),
            ExprKind::Word(word) | ExprKind::Pattern(word) => Self::word(word),
            ExprKind::Chars(set) => Self::chars(set.clone()),
            ExprKind::Sequence(items) => Self::sequence(mapped(items, Self::of)),
            ExprKind::Choice(items) => Self::choice(mapped(items, Self::of)),
            ExprKind::Repeat { item, min, max } => Self::of(item).repeated(*min, *max),
            ExprKind::Except(sides) => Self::of(&sides[0]),
            ExprKind::TooDeep => Self::NOTHING,
        }
    }

    pub fn to_expr(&self) -> Expr {
        let kind = match self {
            Self::Name(name) => ExprKind::Name(name.clone()),
            Self::Word(word) => ExprKind::Word(word.clone()),
            Self::Chars(set) => ExprKind::Chars(set.clone()),
            Self::Sequence(items) => ExprKind::Sequence(mapped(items, Self::to_expr)),
            Self::Choice(items) => ExprKind::Choice(mapped(items, Self::to_expr)),
            &Self::Repeat { ref item, min, max } => {
                ExprKind::Repeat { item: Box::new(item.to_expr()), min, max }
            }
        };
        Expr::new(kind, Span::default())
    }

    pub fn name(name: &str) -> Self {
        Self::Name(name.to_owned())
    }

    pub fn word(word: &str) -> Self {
        if word.is_empty() { Self::EMPTY } else { Self::Word(word.to_owned()) }
    }

    pub fn chars(set: CharSet) -> Self {
        match set.len() {
            0 => Self::NOTHING,
            1 => Self::Word(set.chars().collect()),
            _ => Self::Chars(set),
        }
    }

    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for item in items {
            match item {
                Self::Sequence(mut inner) => all.append(&mut inner),
                _ if item == Self::NOTHING => return item,
                _ => all.push(item),
            }
        }
        <[Self; 1]>::try_from(all).map_or_else(Self::Sequence, |[only]| only)
    }

    pub fn choice(items: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for item in items {
            match item {
                Self::Choice(mut inner) => all.append(&mut inner),
                _ => all.push(item),
            }
        }
        <[Self; 1]>::try_from(all).map_or_else(Self::Choice, |[only]| only)
    }

    pub fn repeated(self, min: u64, max: Option<u64>) -> Self {
        match (min, max) {
            (1, Some(1)) => self,
            (_, Some(0)) => Self::EMPTY,
            (0, _) if self == Self::NOTHING => Self::EMPTY,
            _ if self == Self::NOTHING || self == Self::EMPTY => self,
            _ => Self::Repeat { item: Box::new(self), min, max },
        }
    }

    pub fn optional(self) -> Self {
        self.repeated(0, Some(1))
    }

    pub fn star(self) -> Self {
        self.repeated(0, None)
    }

    pub fn alternatives(&self) -> &[Self] {
        if let Self::Choice(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// The formulas directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
            _ => &[],
        }
    }

    /// The characters that this is one of, if it is just a class or a character.
    pub fn as_chars(&self) -> Option<CharSet> {
        match self {
            Self::Chars(set) => Some(set.clone()),
            Self::Word(word) => word.parse().ok().map(CharSet::single),
            _ => None,
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Chars(_))
    }

    pub fn has_loop(&self) -> bool {
        matches!(self, Self::Repeat { max: None, .. }) || self.parts().iter().any(Self::has_loop)
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Calls `visitor` on this formula and on each one inside it, outermost first.
    pub fn visit<'f>(&'f self, visitor: &mut dyn FnMut(&'f Self)) {
        visitor(self);
        for part in self.parts() {
            part.visit(visitor);
        }
    }

    pub fn visit_names<'f>(&'f self, mut visitor: impl FnMut(&'f str)) {
        self.visit(&mut |formula| {
            if let Self::Name(name) = formula {
                visitor(name);
            }
        });
    }

    /// With what `editor` makes of each formula in place of that formula, innermost first.
    pub fn edited(self, editor: &mut dyn FnMut(Self) -> Self) -> Self {
        let mut all = |items: Vec<Self>| mapped(items, |item| item.edited(editor));
        let rebuilt = match self {
            Self::Sequence(items) => Self::sequence(all(items)),
            Self::Choice(items) => Self::choice(all(items)),
            Self::Repeat { item, min, max } => item.edited(editor).repeated(min, max),
            leaf => leaf,
        };
        editor(rebuilt)
    }

    /// With each run of words as one. Only where words are spelled does that mean the same.
    pub fn with_words_joined(self) -> Self {
        self.edited(&mut |formula| {
            let Self::Sequence(items) = formula else { return formula };
            let mut joined = Vec::new();
            for item in items {
                match (joined.last_mut(), item) {
                    (Some(Self::Word(run)), Self::Word(word)) => run.push_str(&word),
                    (_, item) => joined.push(item),
                }
            }
            Self::sequence(joined)
        })
    }
}
