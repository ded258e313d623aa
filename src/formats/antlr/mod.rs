//! ANTLR 4 grammars. Parser rules give the grammar, and lexer rules cut the text to be tested.

mod assembly;
mod automaton;
mod blocks;
mod commands;
mod escapes;
mod examples;
mod excerpt;
mod lexer;
mod predicates;
mod properties;
mod rules;
#[cfg(test)]
mod tests;
mod token_rules;
mod tokenizer;
mod tree;
mod vocabulary;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/antlr/parser.rs"
);

use std::sync::Arc;

use self::assembly::{Assembly, Placed, assemble};
pub use self::excerpt::Excerpt;
use self::tokenizer::Tokenizer;
use self::tree::{Element, ElementKind, GrammarUnit, Kind, Name, Rule};
use self::vocabulary::Vocabulary;
use super::code::skip_trivia;
use super::lexing::Cursor;
use super::pasted::warn_of_pasted_characters;
use super::{Likeness, Parsed, Reader, ReaderInput};
use crate::lowering::StartRule;
use crate::sentence::Lexicon;
use crate::source::{Definition, Diagnostic, Gap, SourceFile, TextEdit, file_name};
use crate::text::{Span, listed};

pub const READER: Reader = Reader { name: "antlr", extensions: &["g4", "g"], likeness, parse };

/// The comment that the writer begins with, as ANTLR has no way to name a start rule.
pub const FIRST_IS_START: &str = "The first rule is the start rule.";

fn likeness(text: &str) -> Likeness {
    let mut cursor = Cursor::new(text);
    let mut word = || {
        skip_trivia(&mut cursor);
        let word = cursor.eat_while(lexer::is_name_part);
        if word.is_empty() && cursor.eat(";") { ";" } else { word }
    };
    let first = word();
    let keyword = if matches!(first, "lexer" | "parser") { word() } else { first };
    match (keyword, word(), word()) {
        ("grammar", name, ";") if !name.is_empty() => Likeness::Certain,
        ("grammar", name, _) if !name.is_empty() => Likeness::Possible,
        _ => match Excerpt::of(text) {
            Some(Excerpt::Unmistakable) if !first.is_empty() => Likeness::Certain,
            Some(Excerpt::Bare | Excerpt::WithOperators) => Likeness::Likely,
            Some(_) => Likeness::Possible,
            None => Likeness::No,
        },
    }
}

fn parse_unit(text: &str) -> (GrammarUnit, Cursor<'_>) {
    let mut cursor = Cursor::new(text);
    let tokens = lexer::tokens(&mut cursor);
    warn_of_pasted_characters(&mut cursor);
    let (mut unit, mut recovered) = (GrammarUnit::default(), Vec::new());
    let result = parser::ItemsParser::new().parse(&mut unit, &mut recovered, tokens);
    cursor.parsed(result, recovered);
    (unit, cursor)
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let (unit, cursor) = parse_unit(input.text);
    let dialect = match unit.kind {
        Kind::Combined => "ANTLR 4",
        Kind::Lexer => "ANTLR 4, lexer grammar",
        Kind::Parser => "ANTLR 4, parser grammar",
    };
    let mut parsed = Parsed::of(cursor, dialect);
    if !parsed.has_errors() {
        fill_in(unit, input, &mut parsed);
    }
    parsed
}

fn fill_in(unit: GrammarUnit, input: &ReaderInput<'_>, parsed: &mut Parsed) {
    let file = input.file;
    let is_whole = unit.name.is_some()
        && unit.kind == Kind::Combined
        && unit.options.get("tokenVocab").is_none();
    let Parsed { source, conventions, diagnostics, .. } = parsed;
    let name = unit.name.clone().or_else(|| Some(unit.rules.first()?.name.clone()));
    if let (None, Some(first)) = (&unit.name, &name) {
        diagnostics.push(unnamed(first, &unit, file));
    }
    let mut assembly = assemble(unit, file, source, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    source.predicates = predicates::settle(&mut assembly, input.choices, diagnostics);
    let vocabulary = Vocabulary::of(&assembly, diagnostics);
    let automaton = automaton::of_lexer_rules(&assembly, &vocabulary, diagnostics);
    rules::add_definitions(&assembly, &vocabulary, source, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    diagnostics.extend(left_out(&assembly, &vocabulary));
    (source.defining_sign, source.tokens_have_priority) = (Some(":"), true);
    conventions.has_eof = true;
    let is_written = file.text.lines().next().is_some_and(|line| line.ends_with(FIRST_IS_START));
    conventions.start = if is_written { StartRule::First } else { StartRule::Widest };
    let has_only_literals = is_whole
        && !vocabulary.implicit.is_empty()
        && vocabulary.terminals.len() == vocabulary.implicit.len();
    if assembly.lexer_rules.is_empty() && !has_only_literals {
        return;
    }
    if let Some(name) = name.filter(|_| assembly.parser_rules.is_empty()) {
        diagnostics.push(no_parser_rules(&name, file));
        let terminals = vocabulary.terminals.iter().map(String::as_str);
        source.definitions.push(Definition::any_tokens("tokens", terminals));
        conventions.start = StartRule::First;
    }
    match Tokenizer::new(automaton) {
        Ok(tokenizer) => conventions.lexicon = Lexicon::Lexer(Arc::new(tokenizer)),
        Err(error) => diagnostics.push(error),
    }
}

fn unnamed(first: &Name, unit: &GrammarUnit, file: &SourceFile) -> Diagnostic {
    let stem = file.path.as_ref().and_then(|path| path.file_stem()?.to_str());
    let is_name =
        |it: &&str| it.starts_with(char::is_alphabetic) && it.chars().all(lexer::is_name_part);
    let kind = if unit.rules.iter().all(Rule::is_lexical) { "lexer " } else { "" };
    let header = format!("{kind}grammar {};", stem.filter(is_name).unwrap_or("Name"));
    Diagnostic::warning(first.span, "ANTLR needs a name for this grammar")
        .mend(format!("begin the file with `{header}`"))
        .fix(format!("add {header}"), [TextEdit::insert(0, format!("{header}\n"))])
}

fn no_parser_rules(name: &Name, file: &SourceFile) -> Diagnostic {
    let stem = name.text.trim_end_matches("Lexer");
    let parser = [format!("{stem}Parser.g4"), format!("{stem}.g4")]
        .into_iter()
        .find_map(|name| file.neighbour(name).filter(|path| !file.is_at(path)));
    let parser = parser.map_or("the parser grammar that uses it".into(), |path| file_name(&path));
    Diagnostic::warning(
        name.span,
        "this file has only lexer rules, so any run of tokens is accepted",
    )
    .mend(format!("open {parser} to work on the language"))
}

/// The one note on the code that is not run.
fn left_out(assembly: &Assembly, vocabulary: &Vocabulary<'_>) -> Option<Diagnostic> {
    let first = |rules: &[Placed<Rule>], wanted: fn(&Element) -> bool| -> Option<Span> {
        rules.iter().find_map(|(rule, file)| {
            let mut found = None;
            rule.walk(&mut |it| found = found.or(wanted(it).then(|| file.in_opened(it.span))));
            found
        })
    };
    let predicate =
        first(&assembly.parser_rules, |it| matches!(it.kind, ElementKind::Predicate(None)));
    let is_open =
        |it: &Element| matches!(it.kind, ElementKind::Action | ElementKind::Predicate(None));
    let lexer_code =
        first(&assembly.lexer_rules, is_open).or(assembly.lexer_class.as_ref().map(|it| it.span));
    let outside = vocabulary.outside.first().map(|&(_, span)| span);
    let names = listed(vocabulary.outside.iter().map(|(name, _)| name), 3);
    let causes = [
        predicate.map(|_| "predicates are taken as true".to_owned()),
        lexer_code.map(|_| "the lexer's code is not run".to_owned()),
        outside.map(|_| format!("no lexer rule makes {names}")),
    ];
    let differs = match lexer_code.or(outside) {
        Some(_) => "accept more or less",
        None => "accept more",
    };
    let causes = listed(causes.into_iter().flatten(), 3);
    let message = format!("{causes}, so the tester may {differs} than ANTLR's parser");
    Some(Diagnostic::note(predicate.or(lexer_code).or(outside)?, message).gap(Gap::BesideRules))
}
