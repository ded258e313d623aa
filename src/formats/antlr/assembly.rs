//! Gathers a grammar from its files: the opened one, its imports and its lexer.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::tree::{File, Kind, Name, Rule};
use crate::formats::Diagnostic;
use crate::formats::imports::{Importer, Origin};
use crate::text::Span;

/// Something with the file that it is in.
pub type Placed<T> = (T, Rc<Origin>);

#[derive(Debug, Default)]
pub struct Assembly {
    pub parser_rules: Vec<Placed<Rule>>,
    /// In order of priority.
    pub lexer_rules: Vec<Placed<Rule>>,
    pub declared_tokens: Vec<String>,
    pub modes: Vec<String>,
    pub ignores_case: bool,
    /// The option that names a base class for the lexer, whose code may change any token.
    pub lexer_class: Option<Span>,
}

pub fn assemble(file: File, origin: &Rc<Origin>, diagnostics: &mut Vec<Diagnostic>) -> Assembly {
    let mut gathering = Gathering {
        assembly: Assembly::default(),
        importer: Importer::default(),
        imported: FxHashSet::default(),
        defined: FxHashSet::default(),
        wanted: Kind::Combined,
        diagnostics,
    };
    let has_lexer_rules = file.rules.iter().any(Rule::is_lexical);
    let needs_lexer = file.kind == Kind::Parser
        || (file.kind == Kind::Combined
            && !has_lexer_rules
            && file.options.get("tokenVocab").is_some());
    let lexer_name = needs_lexer.then(|| lexer_name(&file)).flatten();
    if !needs_lexer {
        gathering.take_lexer_options(&file, origin);
    }
    gathering.add(file, origin);
    if let Some(name) = lexer_name {
        gathering.add_lexer(&name, origin);
    }
    gathering.assembly
}

/// The lexer that `tokenVocab` names, or else the one that goes with the grammar's name.
fn lexer_name(file: &File) -> Option<Name> {
    let usual = |name: &Name| Name {
        text: format!("{}Lexer", name.text.trim_end_matches("Parser")),
        span: name.span,
    };
    let mut name = file.options.get("tokenVocab").cloned().or(file.name.as_ref().map(usual))?;
    name.text = name.text.rsplit(['/', '\\']).next()?.to_owned();
    Some(name)
}

/// Where ANTLR and its build plugins look for a grammar.
fn find(name: &str, origin: &Origin) -> Option<PathBuf> {
    ["", "imports/", "../", "../imports/"]
        .into_iter()
        .find_map(|folder| origin.neighbour(format!("{folder}{name}.g4")))
}

struct Gathering<'d> {
    assembly: Assembly,
    importer: Importer,
    /// The grammars that need not be read again.
    imported: FxHashSet<String>,
    defined: FxHashSet<String>,
    /// `Lexer` while only lexer rules are taken.
    wanted: Kind,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl Gathering<'_> {
    fn take_lexer_options(&mut self, file: &File, origin: &Origin) {
        self.assembly.ignores_case = file.options.ignores_case().unwrap_or(false);
        let class = file.options.get("superClass").filter(|_| file.kind == Kind::Lexer);
        self.assembly.lexer_class = class.map(|name| origin.span(name.span));
    }

    /// A file's own rules come before those that it imports, and take their place.
    fn add(&mut self, file: File, origin: &Rc<Origin>) {
        self.assembly.declared_tokens.extend(file.tokens.into_iter().map(|name| name.text));
        self.assembly.modes.extend(file.modes.into_iter().map(|name| name.text));
        let mut own = FxHashSet::default();
        for rule in file.rules {
            let Name { text: name, span } = &rule.name;
            if !own.insert(name.clone()) {
                let error = Diagnostic::error(*span, format!("{name} is defined twice"));
                self.diagnostics.push(origin.place(error.mend("join the two rules with |")));
            } else if self.defined.insert(name.clone()) {
                match (rule.is_lexical(), self.wanted) {
                    (true, _) => self.assembly.lexer_rules.push((rule, Rc::clone(origin))),
                    (false, Kind::Lexer) => {}
                    (false, _) => self.assembly.parser_rules.push((rule, Rc::clone(origin))),
                }
            }
        }
        for name in file.imports {
            if !self.imported.contains(&name.text) {
                self.import(&name, origin);
                self.imported.insert(name.text);
            }
        }
    }

    fn import(&mut self, Name { text: name, span }: &Name, origin: &Rc<Origin>) {
        let Some(path) = find(name, origin) else {
            let error = Diagnostic::error(*span, format!("{name}.g4 is not found"));
            let mend = "put it beside this file, or in a folder `imports` there";
            return self.diagnostics.push(origin.place(error.mend(mend)));
        };
        if let Some(cycle) = origin.cycle(&path) {
            let note = Diagnostic::note(*span, format!("{cycle}; as in ANTLR, each is read once"));
            self.diagnostics.push(origin.place(note));
        } else if let Some((file, origin)) = self.load(path, origin, *span) {
            self.add(file, &origin);
        }
    }

    fn add_lexer(&mut self, Name { text: name, span }: &Name, origin: &Rc<Origin>) {
        // A combined grammar `X` makes a lexer `XLexer`.
        let path = find(name, origin).or_else(|| find(name.strip_suffix("Lexer")?, origin));
        let Some(path) = path.filter(|path| !origin.is_at(path)) else {
            if self.assembly.lexer_rules.is_empty() {
                let message = format!("{name}.g4 is not found, so a sentence is token names");
                let mend = "put it beside this file to test real text";
                self.diagnostics.push(Diagnostic::warning(*span, message).mend(mend));
            }
            return;
        };
        if let Some((file, origin)) = self.load(path, origin, *span) {
            self.wanted = Kind::Lexer;
            self.take_lexer_options(&file, &origin);
            self.add(file, &origin);
        }
    }

    fn load(&mut self, path: PathBuf, by: &Rc<Origin>, span: Span) -> Option<Placed<File>> {
        let loaded = self.importer.load(by, path, span);
        let (text, origin) = loaded.map_err(|error| self.diagnostics.push(error)).ok()?;
        let (file, cursor) = super::parse(&text);
        let is_sound = !cursor.diagnostics.iter().any(Diagnostic::is_error);
        self.diagnostics.extend(cursor.diagnostics.into_iter().map(|found| origin.place(found)));
        is_sound.then_some((file, origin))
    }
}
