//! A Lark file as written.

use super::pattern::Pattern;
use crate::source::Attachment;
use crate::text::Span;

#[derive(Clone, Copy, Debug)]
pub struct Name<'t> {
    pub text: &'t str,
    pub span: Span,
}

/// Terminals are in capitals. An imported name may have a prefix, as `common__DIGIT` has.
pub fn is_terminal_name(name: &str) -> bool {
    name.chars().rev().find(|c| c.is_alphabetic()).is_some_and(char::is_uppercase)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defining {
    New,
    Override,
    Extend,
}

#[derive(Debug)]
pub enum Statement<'t> {
    Define {
        how: Defining,
        name: Name<'t>,
        parameters: Vec<Name<'t>>,
        body: Node,
        attachments: Vec<Attachment>,
    },
    Declare(Vec<Name<'t>>),
    Ignore(Node),
    Import(Import<'t>),
}

#[derive(Debug)]
pub struct Import<'t> {
    pub is_relative: bool,
    pub module: Vec<&'t str>,
    /// Each name there, and what it is called here.
    pub names: Vec<(Name<'t>, &'t str)>,
    pub span: Span,
}

/// The lexer bounds how deep brackets go, so walking or dropping a node may recurse.
#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    Name(String),
    Pattern(Pattern),
    /// A use of a template, with its arguments.
    Template(String, Vec<Node>),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        item: Box<Node>,
        min: u64,
        max: Option<u64>,
    },
}

impl Node {
    fn parts(&self) -> &[Node] {
        match &self.kind {
            NodeKind::Template(_, items) | NodeKind::Sequence(items) | NodeKind::Choice(items) => {
                items
            }
            NodeKind::Repeat { item, .. } => std::slice::from_ref(item),
            NodeKind::Name(_) | NodeKind::Pattern(_) => &[],
        }
    }

    /// Calls `visit` with each name in this node, those of templates included.
    pub fn each_name<'a>(&'a self, visit: &mut dyn FnMut(&'a str, Span)) {
        if let NodeKind::Name(name) | NodeKind::Template(name, _) = &self.kind {
            visit(name, self.span);
        }
        self.parts().iter().for_each(|part| part.each_name(visit));
    }

    /// As [`each_name`](Self::each_name), within the uses of templates only.
    pub fn each_name_in_template<'a>(&'a self, visit: &mut dyn FnMut(&'a str, Span)) {
        match self.kind {
            NodeKind::Template(..) => self.each_name(visit),
            _ => self.parts().iter().for_each(|part| part.each_name_in_template(visit)),
        }
    }

    pub fn rename(&mut self, rename: &impl Fn(&mut String)) {
        if let NodeKind::Name(name) | NodeKind::Template(name, _) = &mut self.kind {
            rename(name);
        }
        match &mut self.kind {
            NodeKind::Template(_, items) | NodeKind::Sequence(items) | NodeKind::Choice(items) => {
                items.iter_mut().for_each(|item| item.rename(rename));
            }
            NodeKind::Repeat { item, .. } => item.rename(rename),
            NodeKind::Name(_) | NodeKind::Pattern(_) => {}
        }
    }
}
