//! A grammar's token rules and skipped text as formulas, whichever notation they came in.

mod automata;
mod lexer;
mod paths;
mod scanner;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Unwritable;
use super::formula::Formula;
use super::rulebook::Rulebook;
use crate::compare::tokens::used_words;
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, class_members};
use crate::sentence::Lexicon;
use crate::source::{Role, SettledTokens};
use crate::text::{listed, printable};

#[derive(Debug)]
pub struct TokenRules<'a> {
    pub loaded: &'a LoadedGrammar,
    /// It has no rules, and so no start.
    book: Rulebook,
    /// What stands for each terminal in a rule: a token's name, or a literal.
    terminals: FxHashMap<String, Formula>,
    /// What of the lexer these formulas do not say, each as a clause.
    pub unsaid: Vec<String>,
}

impl<'a> TokenRules<'a> {
    /// The rules of `loaded` for the terminals of `grammar`, if it has any.
    pub fn of(loaded: &'a LoadedGrammar, grammar: &Grammar) -> Result<Option<Self>, Unwritable> {
        let (book, terminals) = (Rulebook::default(), FxHashMap::default());
        let mut rules = Self { loaded, book, terminals, unsaid: Vec::new() };
        let words = used_words(grammar);
        match &loaded.lexicon {
            _ if let Some(settled) = &loaded.source().of_lexer().settled.tokens => {
                rules.add_definitions(settled, &words);
            }
            Lexicon::Lexer(lexer) => match lexer.nfa() {
                Some(nfa) => rules.add_lexer(nfa)?,
                None => return Ok(None),
            },
            Lexicon::Scanner(scanner) => match scanner.nfa(&words) {
                Some(scanned) => rules.add_scanner(&scanned)?,
                None => return Ok(None),
            },
            Lexicon::Spelled => return Ok(None),
        }
        rules.book.define_the_rest(Role::Fragment);
        rules.book.loop_left_recursion(false);
        rules.book.fill_loops_and_tokens();
        rules.write_in_trivial_entries();
        let mut unmade = words;
        unmade.retain(|&word| !rules.terminals.contains_key(word));
        rules.admit("no token rule makes {names}, so no text matches there", &unmade);
        Ok(Some(rules))
    }

    /// Adds `clause` to what is unsaid, if there are `names` for its `{names}`.
    fn admit(&mut self, clause: &str, names: &[&str]) {
        if !names.is_empty() {
            let names = listed(names.iter().map(|name| printable(name)), 5);
            self.unsaid.push(clause.replace("{names}", &names));
        }
    }

    /// Lets the entry `name` make `terminal`, or be skipped. A literal has no name of its own.
    fn add_token(&mut self, terminal: Option<&str>, name: &str, is_literal: bool) {
        let entry = &mut self.book.entries[name];
        entry.role = Role::Token;
        let formula = match &entry.body {
            word @ Formula::Word(_) if is_literal => word.clone(),
            _ => Formula::name(name),
        };
        match terminal {
            Some(terminal) => _ = self.terminals.insert(terminal.to_owned(), formula),
            None => self.book.skipped.push(name.to_owned()),
        }
    }

    /// The rules of a BNF or EBNF grammar that were found to spell tokens.
    fn add_definitions(&mut self, settled: &SettledTokens, words: &[&str]) {
        for definition in &settled.definitions {
            self.book.extend(&definition.name, Role::Fragment, Formula::of(&definition.body));
        }
        words.iter().for_each(|&word| _ = self.terminals.insert(word.into(), Formula::word(word)));
        for (terminal, name) in &settled.terminals {
            self.add_token(Some(terminal), name, false);
        }
        for name in &settled.skipped {
            if self.book.entries.contains_key(name) {
                self.add_token(None, name, false);
            }
        }
        if self.book.skipped.is_empty() {
            let name = self.book.namer().fresh("SPACE");
            let space = class_members(r"\s").unwrap_or_default();
            self.book.define(&name, Role::Token, Formula::Chars(space));
            self.book.skipped.push(name);
        }
    }

    /// No notation has a token rule for ε or for no text, so their uses are worked out.
    fn write_in_trivial_entries(&mut self) {
        loop {
            let is_trivial = |body: &Formula| [Formula::EMPTY, Formula::NOTHING].contains(body);
            let trivial = self.book.entries.extract_if(.., |_, entry| is_trivial(&entry.body));
            let trivial: FxHashMap<_, _> =
                trivial.map(|(name, entry)| (name, entry.body)).collect();
            if trivial.is_empty() {
                return;
            }
            self.book.replace_names(&|name| trivial.get(name).cloned());
            self.book.skipped.retain(|name| !trivial.contains_key(name));
            for formula in self.terminals.values_mut() {
                if let Formula::Name(name) = formula
                    && let Some(body) = trivial.get(name)
                {
                    formula.clone_from(body);
                }
            }
        }
    }

    /// Puts tokens in place of the terminals of `rules`, and adds the entries that those need.
    pub fn add_to(&self, rules: &mut Rulebook) {
        let mut used = FxHashSet::from_iter(self.book.skipped.iter().map(String::as_str));
        for entry in rules.entries.values() {
            entry.body.visit(&mut |formula| {
                if let Formula::Word(terminal) = formula
                    && let Some(Formula::Name(name)) = self.terminals.get(terminal)
                {
                    used.insert(name);
                }
            });
        }
        let needed = self.book.reach(used.iter().copied());
        let entries = || self.book.entries.iter().filter(|(name, _)| needed.contains(*name));
        let mut namer = rules.namer();
        let names: FxHashMap<_, _> =
            entries().map(|(name, _)| (name, namer.fresh(name.trim_matches('\'')))).collect();
        let mut renamed = |formula| match &formula {
            Formula::Name(name) => Formula::name(&names[name]),
            _ => formula,
        };
        rules.edit(|formula, _| match &formula {
            Formula::Word(word) => {
                self.terminals.get(word).cloned().map_or(Formula::NOTHING, &mut renamed)
            }
            _ => formula,
        });
        for (name, entry) in entries() {
            let role = if used.contains(name.as_str()) { Role::Token } else { Role::Fragment };
            rules.define(&names[name], role, entry.body.clone().edited(&mut renamed));
        }
        rules.skipped = self.book.skipped.iter().map(|name| names[name].clone()).collect();
    }
}

fn too_large(name: &str) -> Unwritable {
    Unwritable(format!(
        "the token {} is too large to write out; leave the tokens out",
        printable(name)
    ))
}
