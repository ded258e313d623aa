//! The rules and terminals that a file defines or imports.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::tree::{Defining, Name, Node, Statement, is_terminal_name};
use crate::source::{Attachment, Diagnostic, SourceFile};
use crate::text::Span;

#[derive(Debug)]
pub struct Entry {
    pub parameters: Vec<String>,
    /// Absent after `%declare`.
    pub body: Option<Node>,
    /// Of its name, and of all its text.
    pub span: Span,
    pub whole: Span,
    pub attachments: Vec<Attachment>,
    pub file: Arc<SourceFile>,
    /// What `%extend` added, perhaps in other files.
    pub extensions: Vec<Entry>,
}

impl Entry {
    pub fn new(
        parameters: &[Name<'_>],
        body: Option<Node>,
        span: Span,
        file: &Arc<SourceFile>,
    ) -> Self {
        Self {
            parameters: parameters.iter().map(|name| name.text.to_owned()).collect(),
            body,
            span,
            whole: span,
            attachments: Vec::new(),
            file: Arc::clone(file),
            extensions: Vec::new(),
        }
    }

    /// Its extensions, the latest first, and then itself.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        self.extensions.iter().rev().chain([self])
    }

    /// Its alternatives, in groups that each come from one file.
    pub fn bodies(&self) -> impl Iterator<Item = (&Node, &SourceFile)> {
        self.parts().filter_map(|part| Some((part.body.as_ref()?, &*part.file)))
    }

    pub fn rename(&mut self, rename: &impl Fn(&mut String)) {
        self.parameters.iter_mut().for_each(rename);
        let extensions = self.extensions.iter_mut().flat_map(|part| &mut part.body);
        self.body.iter_mut().chain(extensions).for_each(|body| body.rename(rename));
    }
}

#[derive(Debug, Default)]
pub struct Scope {
    /// A file's own entries come first.
    pub entries: IndexMap<String, Entry, FxBuildHasher>,
    pub ignored: Vec<Node>,
}

impl Scope {
    pub fn add(
        &mut self,
        statement: Statement<'_>,
        whole: Span,
        file: &Arc<SourceFile>,
    ) -> Result<(), Diagnostic> {
        match statement {
            Statement::Define { how, name, parameters, body, attachments } => {
                // The marks that shape the tree come before the name, and are no tokens.
                let start = file.text[..whole.start as usize].trim_end_matches(['?', '!']).len();
                let whole = Span { start: start as u32, ..whole };
                let entry = Entry::new(&parameters, Some(body), name.span, file);
                self.define(how, name.text, Entry { whole, attachments, ..entry })
            }
            Statement::Declare(names) => names.iter().try_for_each(|name| {
                self.define(Defining::New, name.text, Entry::new(&[], None, name.span, file))
            }),
            Statement::Ignore(node) => {
                self.ignored.push(node);
                Ok(())
            }
            Statement::Import(_) => Ok(()),
        }
    }

    fn define(&mut self, how: Defining, name: &str, entry: Entry) -> Result<(), Diagnostic> {
        let span = entry.span;
        let (fault, mend) = match (how, self.entries.get_mut(name)) {
            _ if is_terminal_name(name) && !entry.parameters.is_empty() => {
                ("is a terminal, and cannot be a template", "write its name in small letters")
            }
            (Defining::New, None) => {
                self.entries.insert(name.to_owned(), entry);
                return Ok(());
            }
            (Defining::Override, Some(old)) => {
                let old = std::mem::replace(old, entry);
                self.keep_for_its_module(name, old);
                return Ok(());
            }
            (Defining::Extend, Some(old)) if old.parameters.len() == entry.parameters.len() => {
                let (mut entry, known) = (entry, &old.parameters);
                let own = std::mem::take(&mut entry.parameters);
                entry.rename(&|name| {
                    if let Some(at) = own.iter().position(|own| own == name) {
                        name.clone_from(&known[at]);
                    }
                });
                old.extensions.push(entry);
                return Ok(());
            }
            (Defining::Extend, Some(_)) => ("has other parameters", "repeat them as they are"),
            (Defining::New, Some(_)) => ("is defined twice", "put %override or %extend before it"),
            (_, None) => ("is not defined before this", "remove %override or %extend"),
        };
        Err(Diagnostic::error(span, format!("{name} {fault}")).mend(mend))
    }

    /// Terminals are written out as they are imported, so a later `%override` does not reach them.
    fn keep_for_its_module(&mut self, name: &str, old: Entry) {
        let here = Arc::clone(&self.entries[name].file);
        if !is_terminal_name(name) || Arc::ptr_eq(&old.file, &here) {
            return;
        }
        let kept = format!("overridden__{name}");
        for (user, entry) in &mut self.entries {
            if is_terminal_name(user) && !Arc::ptr_eq(&entry.file, &here) {
                entry.rename(&|used| {
                    if used == name {
                        used.clone_from(&kept);
                    }
                });
            }
        }
        self.entries.insert(kept, old);
    }

    pub fn used_by<'a>(&'a self, names: impl Iterator<Item = &'a str>) -> FxHashSet<String> {
        let mut pending: Vec<_> = names.collect();
        let mut used = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if let Some(entry) = self.entries.get(name).filter(|_| used.insert(name.to_owned())) {
                for (body, _) in entry.bodies() {
                    body.each_name(&mut |name, _| pending.push(name));
                }
            }
        }
        used
    }
}
