//! Finds what each reference of a Bison action stands for, and which values are read at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{self, Code, Referent, bracketed_label};
use super::{Owner, declared_words};
use crate::formats::code::Host;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Link, LinkTarget, Sketch, Snippet, SnippetId};
use crate::source::Definition;
use crate::text::Span;

impl Patch<'_> {
    pub fn owner(&self, name: &str) -> Owner {
        if !self.is_bison() {
            return Owner { name: name.to_owned(), ..Owner::default() };
        }
        let tag = self.tags().get(name).map(|&it| it.to_owned());
        let is_read = self.values.read.get_or_init(|| self.read_values()).contains(name);
        Owner { name: name.to_owned(), tag, is_read, beneath: Vec::new() }
    }

    /// The names whose values an action reads, itself or through rules that pass them on.
    fn read_values(&self) -> FxHashSet<String> {
        let mut pending = Vec::new();
        let mut passed_on = FxHashMap::<&str, Vec<String>>::default();
        for definition in &self.source.definitions {
            for sketch in self.sketches(definition) {
                let name_of =
                    |id| Some(sketch.snippets.iter().find(|it| it.id == id)?.name()?.to_owned());
                for (link, _) in sketch.links().filter(|(it, _)| !it.reference.is_location) {
                    if let LinkTarget::Snippet(id) = link.target {
                        pending.extend(name_of(id));
                    }
                }
                let passed = sketch.value.and_then(name_of);
                passed_on.entry(&definition.name).or_default().extend(passed);
            }
        }
        // A destructor may read any value that has a type.
        if self.declaration("%destructor", "").is_some() {
            pending.extend(self.tags().keys().map(|&it| it.to_owned()));
        }
        let mut read = FxHashSet::default();
        while let Some(name) = pending.pop() {
            pending.extend(passed_on.remove(&*name).into_iter().flatten());
            read.insert(name);
        }
        read
    }

    /// The label on the left side of `definition`, as in `sum[result]:`.
    pub fn head_label(&self, definition: &Definition) -> Option<&str> {
        let after_name = Span { start: definition.name_span.end, ..definition.span };
        bracketed_label(self.text(definition.place(after_name)))
    }

    /// Gives a sketch that was just cut its types, its links, its value and its precedence.
    pub fn link(&self, definition: &Definition, sketch: &mut Sketch) {
        for snippet in &mut sketch.snippets {
            let spelling = declared_words(&snippet.text).first().map_or("", |(_, word)| word);
            let tag = match snippet.is_action() {
                true => code::tag(spelling),
                false => self.tags().get(spelling).copied(),
            };
            snippet.tag = tag.map(String::from);
        }
        let own_name = self.head_label(definition).unwrap_or(&definition.name);
        let snippets: Vec<_> =
            sketch.snippets.iter().map(|it| (it.id, known_as(it).map(String::from))).collect();
        for action in sketch.actions_mut() {
            for reference in Code::of(&action.text, Host::Bison).references {
                let target = target(&reference.referent, action.id, &snippets, own_name);
                action.links.push(Link { reference, target });
            }
        }
        let tag = self.tags().get(&*definition.name).copied();
        let is_passed_on = |first: &&Snippet| match sketch.last_action() {
            Some(action) => first.tag.as_deref() == tag && !sets_result(action),
            None => true,
        };
        sketch.value = sketch.snippets.first().filter(is_passed_on).map(|first| first.id);
        let last = self.last_terminal(&sketch.snippets);
        sketch.precedence = last.filter(|it| self.has_level(it)).map(String::from);
    }
}

/// What `referent` stands for in `action`. Each of `snippets` comes with the name that it is known as.
fn target(
    referent: &Referent,
    action: SnippetId,
    snippets: &[(SnippetId, Option<String>)],
    own_name: &str,
) -> LinkTarget {
    match referent {
        Referent::Result => LinkTarget::Result,
        Referent::Number(..=0) => LinkTarget::Lost,
        &Referent::Number(number) => snippets
            .get(number as usize - 1)
            .map_or(LinkTarget::Lost, |&(id, _)| LinkTarget::Snippet(id)),
        Referent::Name(name) => match snippets.iter().find(|(_, it)| it.as_ref() == Some(name)) {
            Some(&(id, _)) if id != action => LinkTarget::Snippet(id),
            None if name != own_name => LinkTarget::Lost,
            _ => LinkTarget::Result,
        },
    }
}

/// The name by which an action may refer to a snippet.
pub fn known_as(snippet: &Snippet) -> Option<&str> {
    snippet.label.as_deref().or(snippet.name())
}

/// Whether the action surely sets `$$` before it reads it.
fn sets_result(action: &Snippet) -> bool {
    let Some(first) = action.links.iter().find(|it| it.is_result()).map(|it| &it.reference.range)
    else {
        return false;
    };
    let (before, after) = (&action.text[..first.start], action.text[first.end..].trim_start());
    let statement = after.split(';').next().unwrap_or(after);
    before.matches('{').count() == before.matches('}').count() + 1
        && before.trim_end().ends_with(['{', ';', '}', '/'])
        && after.starts_with('=')
        && !after.starts_with("==")
        && !statement.contains("$$")
}
