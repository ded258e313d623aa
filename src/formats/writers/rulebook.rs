//! The definitions that are to be written, each a formula under its name.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::bare::written_nonterminals;
use super::formula::Formula;
use super::names::Namer;
use super::printer::Printer;
use super::{Export, Unwritable};
use crate::formats::LoadedGrammar;
use crate::grammar::{Alphabet, Grammar, Symbol, SymbolKind, Terminal};
use crate::lowering;
use crate::source::{Definition, Role};
use crate::text::Span;

/// Every name that is used has an entry.
#[derive(Clone, Debug, Default)]
pub struct Rulebook {
    /// Of the rules. Tokens and fragments are always of characters.
    pub alphabet: Alphabet,
    pub start: String,
    pub entries: IndexMap<String, Entry, FxBuildHasher>,
    /// The tokens that may stand between any two others.
    pub skipped: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// A rule, a token or a fragment.
    pub role: Role,
    pub body: Formula,
}

impl Rulebook {
    /// The rules of `export`, as their author wrote them if that is known.
    pub fn of_rules(export: &Export<'_>) -> Self {
        export.written.map_or_else(|| Self::of_grammar(export.grammar), Self::of_source)
    }

    pub fn of_grammar(grammar: &Grammar) -> Self {
        let formula = |symbol: &Symbol| match symbol.kind() {
            SymbolKind::Nonterminal(id) => Formula::name(grammar.name(id)),
            SymbolKind::Terminal(id) => match grammar.terminal(id) {
                Terminal::Word(word) => Formula::word(word),
                Terminal::Chars(set) => Formula::Chars(set.clone()),
            },
        };
        let mut book = Self::starting_as(grammar);
        for id in written_nonterminals(grammar) {
            let rules = grammar.rules_of(id);
            let body =
                Formula::choice(rules.map(|it| Formula::sequence(it.rhs.iter().map(formula))));
            let body = match book.alphabet {
                Alphabet::Characters => body.with_words_joined(),
                Alphabet::Words => body,
            };
            book.define(grammar.name(id), Role::Rule, body);
        }
        book
    }

    fn of_source(loaded: &LoadedGrammar) -> Self {
        let mut book = Self::starting_as(&loaded.grammar);
        for definition in loaded.source().settled_rules() {
            book.extend(&definition.name, Role::Rule, Formula::of(&definition.body));
        }
        let tokens = &loaded.source().tokens;
        book.replace_names(&|name| tokens.get(name).map(|terminal| Formula::word(terminal)));
        book.define_the_rest(Role::Rule);
        book
    }

    fn starting_as(grammar: &Grammar) -> Self {
        let start = grammar.name(grammar.start()).to_owned();
        let mut book = Self { alphabet: grammar.alphabet(), start, ..Self::default() };
        book.define(&book.start.clone(), Role::Rule, Formula::NOTHING);
        book
    }

    pub fn define(&mut self, name: &str, role: Role, body: Formula) {
        self.entries.insert(name.to_owned(), Entry { role, body });
    }

    /// Gives `name` more alternatives.
    pub fn extend(&mut self, name: &str, role: Role, more: Formula) {
        let entry = self.entries.entry(name.to_owned());
        let body = &mut entry.or_insert(Entry { role, body: Formula::NOTHING }).body;
        match (&mut *body, more) {
            (Formula::Choice(items), more) if items.len() > 1 => {
                items.extend_from_slice(more.alternatives());
            }
            (_, more) => *body = Formula::choice([std::mem::replace(body, Formula::NOTHING), more]),
        }
    }

    /// Gives an entry that matches nothing to each name that has none.
    pub fn define_the_rest(&mut self, role: Role) {
        let mut undefined = Vec::new();
        for entry in self.entries.values() {
            entry.body.visit_names(|name| {
                undefined.extend((!self.entries.contains_key(name)).then(|| name.to_owned()));
            });
        }
        undefined.iter().for_each(|name| self.define(name, role, Formula::NOTHING));
    }

    pub fn names_of(&self, role: Role) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(move |(_, entry)| entry.role == role).map(|(name, _)| &**name)
    }

    /// Hands out names that no entry has.
    pub fn namer(&self) -> Namer {
        Namer::default().reserving(self.entries.keys().map(String::as_str))
    }

    /// Puts a new start rule first.
    pub fn start_with(&mut self, name: String, body: Formula) {
        self.entries.shift_insert(0, name.clone(), Entry { role: Role::Rule, body });
        self.start = name;
    }

    /// Edits every formula, innermost first. `editor` is also told the role of its entry.
    pub fn edit(&mut self, mut editor: impl FnMut(Formula, Role) -> Formula) {
        for Entry { role, body } in self.entries.values_mut() {
            let old = std::mem::replace(body, Formula::NOTHING);
            *body = old.edited(&mut |formula| editor(formula, *role));
        }
    }

    /// Puts in the place of each use of a name what `replacement` has for it.
    pub fn replace_names(&mut self, replacement: &dyn Fn(&str) -> Option<Formula>) {
        self.edit(|formula, _| match &formula {
            Formula::Name(name) => replacement(name).unwrap_or(formula),
            _ => formula,
        });
    }

    /// The names that the entries of `roots` lead to, and those themselves.
    pub fn reach<'a>(&'a self, roots: impl IntoIterator<Item = &'a str>) -> FxHashSet<String> {
        let (mut pending, mut reached) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(name) = pending.pop() {
            if reached.insert(name.to_owned()) {
                self.entries[name].body.visit_names(|used| pending.push(used));
            }
        }
        reached
    }

    pub fn is_used(&self, name: &str) -> bool {
        let mut is_used = false;
        self.entries.values().for_each(|it| it.body.visit_names(|used| is_used |= used == name));
        is_used
    }

    /// Makes every name legal. Those that are legal as they stand choose first.
    pub fn rename(&mut self, namer: &mut Namer, legal: impl Fn(&str, Role) -> String) {
        let wanted = self.entries.iter().map(|(name, entry)| (&**name, legal(name, entry.role)));
        let names = namer.all(wanted);
        let renamed: FxHashMap<_, _> = self.entries.keys().cloned().zip(names.clone()).collect();
        self.entries =
            names.into_iter().zip(std::mem::take(&mut self.entries).into_values()).collect();
        self.skipped.iter_mut().chain([&mut self.start]).for_each(|it| it.clone_from(&renamed[it]));
        self.replace_names(&|name| Some(Formula::name(&renamed[name])));
    }

    /// Its rules, with helpers for their operators.
    pub fn lowered(&self) -> Result<Grammar, Unwritable> {
        let definition = |(name, entry): (&String, &Entry)| {
            Definition::supplied(name, entry.body.to_expr().kind, Span::default())
        };
        let definitions: Vec<_> = self.entries.iter().map(definition).collect();
        lowering::grammar_of(&definitions, self.alphabet, &self.start).map_err(Unwritable)
    }

    /// Most tools want an alternative, so an entry without any is given itself, which derives
    /// nothing either. The rules come first, and then the tokens after a blank line.
    pub fn print(&self, printer: &Printer) -> String {
        let mut parts = [String::new(), String::new()];
        for (name, Entry { role, body }) in &self.entries {
            parts[usize::from(role.is_lexical())] += &match body.alternatives() {
                [] => printer.rule(name, &Formula::name(name)),
                _ => printer.rule(name, body),
            };
        }
        parts.join(if parts[1].is_empty() { "" } else { "\n" })
    }
}
