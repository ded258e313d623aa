//! Gathers the scope of a file, from its own statements and from the modules that it imports.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::library;
use super::scope::{Entry, Scope};
use super::tree::{Import, Name, Node, NodeKind, Statement, is_terminal_name};
use crate::source::{
    DeclarationKind, Diagnostic, FileId, Importer, Place, Source, SourceFile, file_name,
};
use crate::text::{Span, nearest};

pub struct Loader<'d> {
    pub importer: Importer,
    /// Gains each file's comments and declarations.
    pub source: &'d mut Source,
    pub diagnostics: &'d mut Vec<Diagnostic>,
}

impl Loader<'_> {
    pub fn scope(
        &mut self,
        statements: Vec<(Statement<'_>, Span)>,
        file: &Arc<SourceFile>,
    ) -> Scope {
        let mut scope = Scope::default();
        let mut imports = IndexMap::<_, Import<'_>, FxBuildHasher>::default();
        let mut others = Vec::new();
        for (statement, whole) in statements {
            self.declare(&statement, whole, file.id);
            match statement {
                Statement::Import(mut import) => match imports.get_mut(&import.module) {
                    Some(earlier) => earlier.names.append(&mut import.names),
                    None => _ = imports.insert(import.module.clone(), import),
                },
                other => others.push((other, whole)),
            }
        }
        for import in imports.values() {
            for (name, entry) in self.import(import, file) {
                if scope.entries.insert(name.clone(), entry).is_some() {
                    let error = Diagnostic::error(import.span, format!("{name} is imported twice"));
                    self.diagnostics.push(file.report(error.mend("rename one with ->")));
                }
            }
        }
        for (statement, whole) in others {
            if let Err(error) = scope.add(statement, whole, file) {
                self.diagnostics.push(file.report(error));
            }
        }
        scope.entries.sort_by_key(|_, entry| !Arc::ptr_eq(&entry.file, file));
        scope
    }

    /// Keeps a statement that is no definition, and the names that the opened file imports.
    fn declare(&mut self, statement: &Statement<'_>, whole: Span, file: FileId) {
        let kind = match statement {
            Statement::Define { .. } => return,
            Statement::Ignore(_) if file == FileId::OPENED => DeclarationKind::LexerSetting,
            _ => DeclarationKind::Other,
        };
        self.source.declare(kind, file, whole);
        if let (Statement::Import(import), FileId::OPENED) = (statement, file) {
            for &(name, alias) in &import.names {
                let last = Span { start: whole.end - alias.len() as u32, ..whole };
                let span = if alias == name.text { name.span } else { last };
                self.source.mentions.push((alias.to_owned(), Place::opened(span)));
            }
        }
    }

    /// The names asked for and all that they use. The latter get the module's name as a prefix.
    fn import(&mut self, import: &Import<'_>, by: &Arc<SourceFile>) -> Vec<(String, Entry)> {
        let Some(mut scope) = self.module(import, by) else { return Vec::new() };
        let prefix = import.module.join("__");
        let mut aliases = FxHashMap::default();
        let mut imported = Vec::new();
        for &(Name { text: name, span }, alias) in &import.names {
            if !scope.entries.contains_key(name) {
                let message = format!("{} has no {name}", import.module.join("."));
                let nearest = nearest(name, scope.entries.keys().map(String::as_str));
                let mend = nearest.map(|nearest| format!("the nearest name there is {nearest}"));
                let error = Diagnostic { mend, ..Diagnostic::error(span, message) };
                self.diagnostics.push(by.report(error));
            } else if is_terminal_name(name) != is_terminal_name(alias) {
                let error = Diagnostic::error(span, format!("{name} cannot be called {alias}"));
                let mend = "a terminal's name is in capitals, and a rule's is not";
                self.diagnostics.push(by.report(error.mend(mend)));
            } else if let first = *aliases.entry(name).or_insert(alias)
                && first != alias
            {
                let body = Some(Node { kind: NodeKind::Name(first.into()), span });
                imported.push((alias.to_owned(), Entry::new(&[], body, span, by)));
            }
        }
        let used = scope.used_by(aliases.keys().copied());
        let rename = |name: &mut String| {
            *name = match (aliases.get(&**name), name.strip_prefix('_')) {
                (Some(&alias), _) => alias.to_owned(),
                (None, Some(hidden)) => format!("_{prefix}__{hidden}"),
                (None, None) => format!("{prefix}__{name}"),
            }
        };
        for (mut name, mut entry) in scope.entries.drain(..).filter(|(name, _)| used.contains(name))
        {
            rename(&mut name);
            entry.rename(&rename);
            imported.push((name, entry));
        }
        imported
    }

    fn module(&mut self, import: &Import<'_>, by: &Arc<SourceFile>) -> Option<Scope> {
        let relative = PathBuf::from_iter(&import.module).with_extension("lark");
        let built_in = library::module(&import.module).filter(|_| !import.is_relative);
        // Only part of `python` is built in, so a copy of it is better.
        let copy =
            by.neighbour(&relative).filter(|_| built_in.is_none() || import.module == ["python"]);
        let loaded = match (copy.filter(|path| import.is_relative || !by.is_at(path)), built_in) {
            (Some(path), _) => self.importer.load(by, path, import.span),
            (None, Some(text)) => Ok(self.importer.add(by, relative, text.to_owned(), import.span)),
            (None, None) => {
                let message = format!("{} is not found", file_name(&relative));
                let mend = format!("put {} beside this file", relative.display());
                Err(by.report(Diagnostic::error(import.span, message).mend(mend)))
            }
        };
        let file = loaded.map_err(|error| self.diagnostics.push(error)).ok()?;
        let (statements, cursor) = super::statements(&file.text);
        self.source.add_comments(file.id, cursor.comments);
        let earlier = self.diagnostics.len();
        self.diagnostics.extend(cursor.diagnostics.into_iter().map(|found| file.report(found)));
        let is_sound = |found: &[Diagnostic]| !found[earlier..].iter().any(Diagnostic::is_error);
        let scope = is_sound(self.diagnostics).then(|| self.scope(statements, &file));
        scope.filter(|_| is_sound(self.diagnostics))
    }
}
