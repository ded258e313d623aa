//! Alternatives as pieces of their own text, to be taken apart and put together again.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::actions::code::Reference;
use crate::source::Place;

#[derive(Clone, Debug)]
pub struct Sketch {
    pub snippets: Vec<Snippet>,
    /// What is about the whole alternative: its label, and in Bison `%prec` and the last action.
    pub ending: Vec<Snippet>,
    /// In Bison, the snippet whose value is the result unless the last action says otherwise.
    pub value: Option<SnippetId>,
    /// In Bison, the token whose precedence it has unless `%prec` says otherwise.
    pub precedence: Option<String>,
    /// The alternative that it was made from.
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SnippetId(u64);

/// A symbol, a bracket with all that is in it, or an action.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub id: SnippetId,
    pub kind: SnippetKind,
    /// With its label and its arguments.
    pub text: String,
    /// What was written between it and the snippet before.
    pub gap: Option<String>,
    /// Equal for two snippets that mean and do the same.
    pub key: String,
    pub label: Option<String>,
    pub place: Place,
    /// In Bison, the type of its value.
    pub tag: Option<String>,
    /// In Bison, the references of an action. They are numbered anew when it is written.
    pub links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub enum SnippetKind {
    Name(String),
    Terminal,
    /// `A - B`, and whatever else is not taken apart.
    Compound,
    Group(Vec<Sketch>),
    Repeat {
        body: Vec<Sketch>,
        min: u64,
        max: Option<u64>,
    },
    Action,
    /// Any other attachment.
    Annotation,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub reference: Reference,
    pub target: LinkTarget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkTarget {
    /// What the action itself yields.
    Result,
    Snippet(SnippetId),
    /// Something that is gone, or that lies outside the rule.
    Lost,
}

impl Link {
    /// Whether it is `$$`, by any spelling.
    pub fn is_result(&self) -> bool {
        self.target == LinkTarget::Result && !self.reference.is_location
    }
}

impl SnippetId {
    fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Snippet {
    pub fn new(kind: SnippetKind, text: String, place: Place) -> Self {
        let (id, key, links) = (SnippetId::fresh(), text.clone(), Vec::new());
        Self { id, kind, text, gap: None, key, label: None, place, tag: None, links }
    }

    pub fn empty_action(place: Place) -> Self {
        Self::new(SnippetKind::Action, "{ }".to_owned(), place)
    }

    /// Whether it is an attachment other than an action.
    pub fn is_annotation(&self) -> bool {
        matches!(self.kind, SnippetKind::Annotation)
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            SnippetKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_action(&self) -> bool {
        matches!(self.kind, SnippetKind::Action)
    }

    /// Whether it matches text, as an attachment does not.
    pub fn is_symbol(&self) -> bool {
        !matches!(self.kind, SnippetKind::Action | SnippetKind::Annotation)
    }

    /// Whether an operator can follow it without brackets.
    pub fn is_atom(&self) -> bool {
        matches!(self.kind, SnippetKind::Name(_) | SnippetKind::Terminal | SnippetKind::Group(_))
    }

    /// The alternatives within its brackets, or under its operator.
    pub fn inner(&self) -> &[Sketch] {
        match &self.kind {
            SnippetKind::Group(body) | SnippetKind::Repeat { body, .. } => body,
            _ => &[],
        }
    }

    pub fn is_nullable(&self, is_nullable: &dyn Fn(&str) -> bool) -> bool {
        match &self.kind {
            SnippetKind::Name(name) => is_nullable(name),
            SnippetKind::Terminal | SnippetKind::Compound => false,
            SnippetKind::Repeat { min: 0, .. } | SnippetKind::Action | SnippetKind::Annotation => {
                true
            }
            _ => self.inner().iter().any(|it| it.is_nullable(is_nullable)),
        }
    }

    pub fn uses(&self, name: &str) -> bool {
        match &self.kind {
            SnippetKind::Name(own) => own == name,
            SnippetKind::Compound => self.text.contains(name),
            _ => self.inner().iter().flat_map(|it| &it.snippets).any(|it| it.uses(name)),
        }
    }

    /// Whether an action reads or sets its own value.
    pub fn has_result(&self) -> bool {
        self.links.iter().any(Link::is_result)
    }
}

impl Sketch {
    pub fn of(snippets: Vec<Snippet>, place: Place) -> Self {
        Self { snippets, ending: Vec::new(), value: None, precedence: None, place }
    }

    pub fn begins_with(&self, name: &str) -> bool {
        self.snippets.iter().find(|it| !it.is_annotation()).and_then(Snippet::name) == Some(name)
    }

    pub fn ends_with(&self, name: &str) -> bool {
        self.snippets.iter().rfind(|it| it.is_symbol()).and_then(Snippet::name) == Some(name)
    }

    pub fn is_empty(&self) -> bool {
        self.snippets.is_empty() && self.ending.is_empty()
    }

    pub fn is_nullable(&self, is_nullable: &dyn Fn(&str) -> bool) -> bool {
        self.snippets.iter().all(|it| it.is_nullable(is_nullable))
    }

    pub fn last_action(&self) -> Option<&Snippet> {
        self.ending.iter().find(|it| it.is_action())
    }

    pub fn key(&self) -> String {
        self.snippets.iter().flat_map(|it| [&it.key, "\0"]).collect()
    }

    /// The actions in the middle, and then the last.
    pub fn actions_mut(&mut self) -> impl Iterator<Item = &mut Snippet> {
        self.snippets.iter_mut().chain(&mut self.ending).filter(|it| it.is_action())
    }

    /// Each link, with the place of its action.
    pub fn links(&self) -> impl Iterator<Item = (&Link, Place)> {
        let snippets = self.snippets.iter().chain(&self.ending);
        snippets.flat_map(|snippet| snippet.links.iter().map(|link| (link, snippet.place)))
    }

    pub fn links_mut(&mut self) -> impl Iterator<Item = &mut Link> {
        self.actions_mut().flat_map(|action| &mut action.links)
    }

    /// A copy whose snippets are others, so that both can stand in one alternative.
    pub fn copied(&self) -> Self {
        let mut copy = self.clone();
        let ids = copy.snippets.iter_mut().map(|snippet| {
            let new = SnippetId::fresh();
            (std::mem::replace(&mut snippet.id, new), new)
        });
        let ids = ids.collect();
        copy.relink(&ids);
        copy
    }

    /// Whatever referred to a key of `ids` now refers to its value.
    pub fn relink(&mut self, ids: &FxHashMap<SnippetId, SnippetId>) {
        let moved = |id: SnippetId| ids.get(&id).copied().unwrap_or(id);
        self.value = self.value.map(moved);
        for link in self.links_mut() {
            if let LinkTarget::Snippet(id) = link.target {
                link.target = LinkTarget::Snippet(moved(id));
            }
        }
    }
}
