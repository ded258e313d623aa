//! ANTLR 4, as one combined grammar whose start rule ends with `EOF`.

mod classes;
mod own_lexer;

use rustc_hash::FxHashSet;

pub use self::own_lexer::OwnLexer;
use super::formula::Formula;
use super::layout::{Signs, preface};
use super::literals;
use super::names::{Namer, Spelling};
use super::printer::{Binding, Printer, written_out};
use super::rulebook::{Entry, Rulebook};
use super::spacing::white_space;
use super::{Export, Unwritable};
use crate::formats::antlr::FIRST_IS_START;
use crate::formats::operators::Operators;
use crate::grammar::{Alphabet, CharSet};
use crate::lowering::EOF;
use crate::source::Role;
use crate::text::{listed, printable};

const PRINTER: Printer = Printer {
    signs: Signs { defines: " : ", empty: "", end: " ;\n", ..Signs::BNF },
    operators: &Operators::POSTFIX,
    count: written_out,
    word: |word| vec![format!("'{}'", String::from_iter(word.chars().map(|c| escaped(c, "'"))))],
    class,
};
/// ANTLR's own words, the methods of its parsers, and the words of Java, its default target.
const RESERVED: &str = "catch channels finally fragment grammar import lexer locals mode options \
    parser private protected public returns rule throws tokens EOF HIDDEN SKIP MORE DEFAULT_MODE \
    DEFAULT_TOKEN_CHANNEL MAX_CHAR_VALUE MIN_CHAR_VALUE VOCABULARY consume match notify reset wait \
    abstract assert boolean break byte case char class const continue default do double else enum \
    extends false final float for goto if implements instanceof int interface long native new null \
    package return short static strictfp super switch synchronized this throw transient true try \
    void volatile while";

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let own_lexer = export.tokens.and_then(|tokens| OwnLexer::of(tokens.loaded));
    let mut book = if own_lexer.is_some() { Rulebook::of_rules(export) } else { export.rulebook() };
    book.loop_left_recursion(true);
    book.fill_loops_and_tokens();
    refuse_left_recursion(&book)?;
    book.split_counts();
    put_keywords_first(&mut book);
    classes::make_tokens(&mut book);
    if export.tokens.is_none() && book.alphabet == Alphabet::Words {
        let name = book.namer().fresh("WS");
        book.define(&name, Role::Token, white_space());
        book.skipped.push(name);
    }
    let mut namer = namer();
    book.rename(&mut namer, legal);
    end_with_eof(&mut book, &mut namer);
    let mut declared = own_lexer.as_ref().map(|it| it.name_tokens(&mut book)).unwrap_or_default();
    if let Some(name) = name_nothing(&mut book, &mut namer) {
        match own_lexer {
            Some(_) => declared.push(name),
            None => {
                // No character comes after the end, and ANTLR has no empty class.
                let body = Formula::sequence([Formula::name(EOF), Formula::Chars(CharSet::any())]);
                book.define(&name, Role::Token, body);
            }
        }
    }

    let name = grammar_name(export.name);
    let mut out = preface(export, ("//", ""), &[FIRST_IS_START]);
    out += &own_lexer.as_ref().map_or_else(|| format!("grammar {name};\n"), |it| it.heading(&name));
    if !declared.is_empty() {
        out += &format!("tokens {{ {} }}\n", declared.join(", "));
    }
    out += &format!("\n{}", with_lexer_marks(book).print(&PRINTER));
    Ok(out + &own_lexer.map(|it| it.rules()).unwrap_or_default())
}

/// ANTLR wants this for the stem of the file's name as well.
pub fn grammar_name(stem: &str) -> String {
    if stem.is_empty() { "G".into() } else { namer().fresh(&Spelling::C.legal(stem)) }
}

fn namer() -> Namer {
    Namer::default().reserving(RESERVED.split(' '))
}

/// The case of its first letter says whether a name is a rule's.
fn legal(name: &str, role: Role) -> String {
    let name = Spelling::C.legal(name);
    let (first, rest) = name.split_at(1);
    match role.is_lexical() {
        true if first == first.to_uppercase() => name,
        true => name.to_uppercase(),
        false if rest.contains(char::is_lowercase) => first.to_lowercase() + rest,
        false => name.to_lowercase(),
    }
}

fn refuse_left_recursion(book: &Rulebook) -> Result<(), Unwritable> {
    let Some(cycle) = book.left_recursion(true).into_iter().next() else { return Ok(()) };
    let names = listed(cycle.iter().map(|name| printable(name)), 6);
    let fault = match cycle.len() {
        1 => "begins with itself inside brackets or after something that can be empty",
        _ => "begin with each other",
    };
    let mend = match book.entries[cycle[0]].role {
        Role::Rule => "run the pass left-recursion first",
        _ => "write the repetition in these token rules with * or +",
    };
    Err(Unwritable(format!("ANTLR cannot hold this left recursion: {names} {fault}; {mend}")))
}

/// Of two tokens that match one text the earlier wins, so those with a loop come last.
fn put_keywords_first(book: &mut Rulebook) {
    let has_loop = |name: &String| book.entries[name].body.has_loop();
    let open = book.names_of(Role::Token).filter(|&name| book.reach([name]).iter().any(has_loop));
    let open: FxHashSet<_> = open.map(String::from).collect();
    book.entries
        .sort_by_cached_key(|name, entry| (entry.role == Role::Fragment, open.contains(name)));
}

/// Without `EOF`, ANTLR's parser stops where it likes and reports nothing.
fn end_with_eof(book: &mut Rulebook, namer: &mut Namer) {
    let (start, eof) = (book.start.clone(), Formula::name(EOF));
    if book.is_used(&start) || book.entries[&start].body.alternatives().len() != 1 {
        book.start_with(namer.fresh("start"), Formula::sequence([Formula::Name(start), eof]));
    } else {
        let body = &mut book.entries[&start].body;
        *body = Formula::sequence([body.clone(), eof]);
    }
}

/// Gives each entry without alternatives a token that no text makes. Returns its name, if it is used.
fn name_nothing(book: &mut Rulebook, namer: &mut Namer) -> Option<String> {
    let mut name = None;
    for entry in book.entries.values_mut().filter(|entry| entry.body == Formula::NOTHING) {
        entry.body = Formula::name(name.get_or_insert_with(|| namer.fresh("NO_TEXT")));
    }
    name
}

/// With `fragment` before a name, and `-> skip` after a body.
fn with_lexer_marks(mut book: Rulebook) -> Rulebook {
    for (name, Entry { role, body }) in std::mem::take(&mut book.entries) {
        let body = match book.skipped.contains(&name) {
            true => Formula::Name(PRINTER.print(&body, Binding::Sequence) + " -> skip"),
            false => body,
        };
        let head = if role == Role::Fragment { format!("fragment {name}") } else { name };
        book.define(&head, role, body);
    }
    book
}

/// Only ASCII is written, as ANTLR reads a file in the encoding of the machine.
fn escaped(c: char, special: &str) -> String {
    match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().collect(),
        _ if special.contains(c) => format!("\\{c}"),
        ' '..='~' => c.into(),
        ..='\u{ffff}' => format!("\\u{:04X}", c as u32),
        _ => format!("\\u{{{:X}}}", c as u32),
    }
}

fn class(set: &CharSet) -> String {
    let members = |set: &CharSet| literals::members(set, |c| escaped(c, "]-"));
    match set.complement() {
        rest if rest.is_empty() => ".".to_owned(),
        rest if set.contains(char::MAX) => format!("~[{}]", members(&rest)),
        _ => format!("[{}]", members(set)),
    }
}
