//! Bison, with no actions.

use rustc_hash::FxHashSet;

use super::bare::{BareRules, refused_word, spelled_words, without_classes, written_nonterminals};
use super::layout::{Signs, preface};
use super::names::{Namer, Spelling};
use super::{Export, Unwritable};
use crate::analysis::Useful;
use crate::grammar::{Grammar, Terminal};
use crate::text::is_unprintable;

const SIGNS: Signs = Signs { defines: ": ", empty: "%empty", end: " ;\n", ..Signs::BNF };
/// Bison's own symbols, and names that the parser's C could not give to a token.
const RESERVED: [&str; 9] =
    ["error", "YYerror", "YYEOF", "YYUNDEF", "YYEMPTY", "YYSTYPE", "EOF", "NULL", "FILE"];

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let grammar = &without_classes(export.grammar, "Bison")?;
    if !Useful::of(grammar).contains(grammar.start()) {
        let start = grammar.show(grammar.start());
        return Err(Unwritable(format!(
            "Bison cannot hold an empty language, and {start} derives no sentence"
        )));
    }
    let mut namer = Namer::default().reserving(RESERVED);
    // A word in capitals is its own token's name, so it chooses before any name is made up.
    let is_token_name = |word: &str| {
        word.len() > 1 && Spelling::C.legal(word) == word && !word.contains(char::is_lowercase)
    };
    let mut own_names = FxHashSet::default();
    for id in grammar.used_terminals().iter() {
        if let Terminal::Word(word) = grammar.terminal(id)
            && is_token_name(word)
            && namer.claim(word)
        {
            own_names.insert(&**word);
        }
    }
    let names = namer.nonterminals(grammar, |name| Spelling::C.legal(name));
    let mut declarations = String::new();
    let terminals = spelled_words(grammar, |word| {
        if word.contains('\0') {
            return Err(refused_word("Bison", word, "character 0 ends its input"));
        }
        if word.contains(|c| is_unprintable(c) && c > '\u{ff}') {
            return Err(refused_word("Bison", word, "its escapes go no higher than 255"));
        }
        if word.len() == 1 {
            return Ok(literal(word, '\''));
        }
        if own_names.contains(word) {
            declarations += &format!("%token {word}\n");
            return Ok(word.to_owned());
        }
        let alias = literal(word, '"');
        declarations += &format!("%token {} {alias}\n", namer.fresh(&name_for(word, grammar)));
        Ok(alias)
    })?;
    let bare = BareRules { grammar, signs: SIGNS, names, terminals, run: None };
    let start = &bare.names[grammar.start()];
    let rules: String = written_nonterminals(grammar).map(|id| bare.rule(id)).collect();
    let preface = preface(export, ("/*", " */"), &[]);
    Ok(format!("{preface}{declarations}%start {start}\n%%\n{rules}"))
}

/// For the token that has `word` as its alias.
fn name_for(word: &str, grammar: &Grammar) -> String {
    let stem = match word.contains(char::is_alphabetic) {
        true => Spelling::C.legal(word).to_uppercase(),
        false => "SIGN".to_owned(),
    };
    if stem.len() > 1 && grammar.find_word(&stem).is_none() { stem } else { format!("T_{stem}") }
}

/// C's `\x` takes any number of digits, so codes are in octal.
fn literal(text: &str, quote: char) -> String {
    let spelled = |c: char| match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().collect(),
        _ if c == quote => format!("\\{c}"),
        _ if is_unprintable(c) => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", text.chars().map(spelled).collect::<String>())
}
