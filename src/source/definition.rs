//! One name with its alternatives, as written.

use smallvec::{SmallVec, smallvec};

use super::{Expr, ExprKind, FileId, Place};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub role: Role,
    pub file: FileId,
    pub name_span: Span,
    /// All of its text, with the mark that ends it.
    pub span: Span,
    /// The choice between its alternatives, repeats included, or else the only one.
    pub body: Expr,
    /// The text of each alternative, with its attachments.
    extents: SmallVec<[Span; 2]>,
    /// In the order of the text.
    pub attachments: Vec<Attachment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rule,
    /// A rule that nobody wrote as it stands: an ABNF core rule, or one use of a template.
    Supplied,
    /// Spells a token.
    Token,
    /// Spells part of a token, or skipped text.
    Fragment,
    /// Makes no rules itself: a template, or a definition that a later one replaces.
    Inactive,
}

impl Role {
    pub fn makes_rules(self) -> bool {
        matches!(self, Self::Rule | Self::Supplied)
    }

    pub fn is_lexical(self) -> bool {
        matches!(self, Self::Token | Self::Fragment)
    }
}

#[derive(Clone, Debug)]
pub struct Attachment {
    pub kind: AttachmentKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttachmentKind {
    Action,
    /// In Bison, an action that more of its alternative follows. The parser reduces there.
    MidRuleAction,
    Predicate,
    /// A name for a symbol or an alternative, for code to use.
    Label,
    /// Bison's `%prec`, with the terminal whose level it takes.
    Precedence(String),
    /// Tells the tool how to treat the text beside it: `-> skip`, `<assoc=right>`, a lexer mode.
    Option,
}

impl AttachmentKind {
    pub fn is_code(&self) -> bool {
        matches!(self, Self::Action | Self::MidRuleAction | Self::Predicate)
    }
}

impl Definition {
    /// A rule of the opened file. Each alternative comes with its text, and the last ends the rule.
    pub fn new(
        name: impl Into<String>,
        name_span: Span,
        alternatives: impl IntoIterator<Item = (Span, Expr)>,
    ) -> Self {
        let mut alternatives = alternatives.into_iter().peekable();
        let (extents, body) = match (alternatives.next(), alternatives.peek()) {
            // A large file may give each alternative a line of its own, and these need no list.
            (Some((extent, only)), None) => (smallvec![extent], only),
            (first, _) => {
                let (extents, bodies): (SmallVec<_>, _) =
                    first.into_iter().chain(alternatives).unzip();
                let span = name_span.covering(extents.last().copied().unwrap_or(name_span));
                (extents, Expr::choice(bodies, span))
            }
        };
        let span = name_span.covering(extents.last().copied().unwrap_or(name_span));
        Self {
            name: name.into(),
            role: Role::Rule,
            file: FileId::OPENED,
            name_span,
            span,
            body,
            extents,
            attachments: Vec::new(),
        }
    }

    /// A rule that the reader supplies, for a use of `name` at `span`.
    pub fn supplied(name: &str, body: ExprKind, span: Span) -> Self {
        Self { role: Role::Supplied, ..Self::new(name, span, [(span, Expr::new(body, span))]) }
    }

    /// A supplied rule without alternatives, which makes `name` a nonterminal.
    pub fn ruleless(name: &str, span: Span) -> Self {
        Self { role: Role::Supplied, ..Self::new(name, span, []) }
    }

    /// A supplied rule for any run of `terminals`, for a file that has nothing else.
    pub fn any_tokens<'a>(name: &str, terminals: impl Iterator<Item = &'a str>) -> Self {
        let span = Span::default();
        let words = terminals.map(|terminal| Expr::new(ExprKind::Word(terminal.into()), span));
        let item = Box::new(Expr::choice(words.collect(), span));
        Self::supplied(name, ExprKind::Repeat { item, min: 0, max: None }, span)
    }

    /// A supplied rule that is made from this one, and points back to it.
    pub fn rewritten(&self, name: &str, body: Expr) -> Self {
        let alternatives = [(body.span, body)];
        Self {
            role: Role::Supplied,
            file: self.file,
            ..Self::new(name, self.name_span, alternatives)
        }
    }

    pub fn place(&self, span: Span) -> Place {
        Place { file: self.file, span }
    }

    /// Each alternative's text and meaning.
    pub fn alternatives(&self) -> impl Iterator<Item = (Span, &Expr)> {
        self.extents.iter().copied().zip(self.bodies())
    }

    /// The meaning of the alternative whose text holds `span`.
    pub fn alternative_at(&self, span: Span) -> Option<&Expr> {
        let at =
            self.extents.partition_point(|extent| extent.start <= span.start).checked_sub(1)?;
        self.bodies().get(at).filter(|_| self.extents[at].contains(span))
    }

    fn bodies(&self) -> &[Expr] {
        match &self.body.kind {
            ExprKind::Choice(items) if self.extents.len() != 1 => items,
            _ => std::slice::from_ref(&self.body),
        }
    }

    pub fn attachments_in(&self, span: Span) -> impl Iterator<Item = &Attachment> {
        let first = self.attachments.partition_point(|it| it.span.start < span.start);
        self.attachments[first..].iter().take_while(move |it| it.span.start < span.end)
    }

    /// The options that come before every alternative, and so are about all of them.
    pub fn options(&self) -> impl Iterator<Item = &Attachment> {
        let head = Span { start: 0, end: self.extents.first().map_or(0, |first| first.start) };
        self.attachments_in(head).filter(|it| it.kind == AttachmentKind::Option)
    }
}
