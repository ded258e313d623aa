//! Loads the files that a grammar imports, and points their messages at the import.

#[cfg(test)]
pub mod testing;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Diagnostic, Source, encoding};
use crate::text::{LineIndex, Span, grouped, printable};

/// Imports inside imports. Readers recurse this deep.
const MAX_IMPORT_DEPTH: usize = 50;
/// Files loaded for one grammar, and their bytes. A file counts each time that it is loaded.
const MAX_IMPORTS: usize = 1_000;
const MAX_IMPORTED_BYTES: usize = 64 << 20;

/// The file that the user opened, or one that it imports.
#[derive(Debug)]
pub struct Origin {
    path: PathBuf,
    import: Option<Import>,
}

#[derive(Debug)]
struct Import {
    by: Rc<Origin>,
    /// The import in the opened file that led here.
    span: Span,
    lines: LineIndex,
}

impl Origin {
    /// A text without a path imports from the working folder.
    pub fn opened(source: &Source<'_>) -> Rc<Self> {
        Rc::new(Self { path: source.path.map(Path::to_owned).unwrap_or_default(), import: None })
    }

    /// `text`, which `self` imports at `span` under the name `path`.
    pub fn importing(self: &Rc<Self>, path: PathBuf, text: &str, span: Span) -> Rc<Self> {
        let import =
            Import { by: Rc::clone(self), span: self.span(span), lines: LineIndex::of(text) };
        Rc::new(Self { path, import: Some(import) })
    }

    /// Whether `path` leads to this file.
    pub fn is_at(&self, path: &Path) -> bool {
        self.path.canonicalize().is_ok_and(|own| path.canonicalize().is_ok_and(|real| real == own))
    }

    /// The file at `relative` from this one's folder, if there is one. A pipe or a device is not
    /// taken for a file, as reading it might never end.
    pub fn neighbour(&self, relative: impl AsRef<Path>) -> Option<PathBuf> {
        let path = self.path.parent().unwrap_or(Path::new("")).join(relative);
        path.is_file().then_some(path)
    }

    /// Where a span of this file shows in the opened one.
    pub fn span(&self, span: Span) -> Span {
        self.import.as_ref().map_or(span, |import| import.span)
    }

    /// A message about this file, as one about the opened file.
    pub fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some(import) = &self.import else { return diagnostic };
        let line = import.lines.row_of(diagnostic.span.start) + 1;
        let message = format!("in {}, line {line}: {}", file_name(&self.path), diagnostic.message);
        Diagnostic { span: import.span, message, ..diagnostic }
    }

    /// A message on the cycle that importing `path` here would close, if it would.
    pub fn cycle(&self, path: &Path) -> Option<String> {
        let length = self.chain().position(|origin| origin.is_at(path))?;
        let importers = self.chain().take(length + 1).map(|origin| &*origin.path);
        let mut names: Vec<_> = [path].into_iter().chain(importers).map(file_name).collect();
        names.reverse();
        Some(format!("the imports form a cycle: {}", names.join(" imports ")))
    }

    /// This file, the one that imports it, and so on.
    fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |origin| Some(&*origin.import.as_ref()?.by))
    }
}

pub fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or_default().to_string_lossy()).into_owned()
}

/// Counts what one grammar loads.
#[derive(Debug, Default)]
pub struct Importer {
    files: usize,
    bytes: usize,
}

impl Importer {
    /// The text at `path`, which `by` imports at `span`. An error is placed in the opened file.
    pub fn load(
        &mut self,
        by: &Rc<Origin>,
        path: PathBuf,
        span: Span,
    ) -> Result<(String, Rc<Origin>), Diagnostic> {
        let refuse = |message, mend| Err(by.place(Diagnostic::error(span, message).mend(mend)));
        if self.is_spent() {
            let (files, size) = (grouped(MAX_IMPORTS), MAX_IMPORTED_BYTES >> 20);
            let message = format!("the imports pass the limit of {files} files or {size} MiB");
            return Err(Diagnostic::error(by.span(span), message).mend("import each file once"));
        }
        self.files += 1;
        if let Some(message) = by.cycle(&path) {
            return refuse(message, "move what the files share to one that imports neither");
        }
        if by.chain().count() > MAX_IMPORT_DEPTH {
            let message = format!("imports are nested past the limit of {MAX_IMPORT_DEPTH} files");
            return refuse(message, "import the inner files directly");
        }
        match encoding::load(&path) {
            Ok((text, _)) => {
                self.bytes += text.len();
                let origin = by.importing(path, &text, span);
                Ok((text, origin))
            }
            Err(error) => {
                let message = format!("{} cannot be read: {error}", file_name(&path));
                refuse(message, "mend that file, or remove the import")
            }
        }
    }

    fn is_spent(&self) -> bool {
        self.files >= MAX_IMPORTS || self.bytes > MAX_IMPORTED_BYTES
    }
}
