//! ANTLR 4 grammars. Parser rules give the grammar, and lexer rules cut the text to be tested.

mod assembly;
mod automaton;
mod commands;
mod dfa;
mod end_of_text;
mod escapes;
mod examples;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;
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
use self::automaton::Automaton;
use self::end_of_text::{EOF, remove_eof};
use self::tokenizer::Tokenizer;
use self::tree::{Element, ElementKind, File, Kind, Name, Rule};
use self::vocabulary::Vocabulary;
use super::bison::has_ended_rule;
use super::code::skip_trivia;
use super::imports::{Origin, file_name};
use super::lexing::Cursor;
use super::lowering::lower;
use super::pasted::warn_of_pasted_characters;
use super::start::{any_tokens, choose_start};
use super::syntax::{Definition, Syntax};
use super::{Diagnostic, Gap, Likeness, Loaded, Reader, Reading, Source};
use crate::sentence::Lexicon;
use crate::text::{Span, listed};

pub const READER: Reader = Reader { name: "antlr", extensions: &["g4", "g"], likeness, read };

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
        _ if text.contains('\'') && has_ended_rule(text) => Likeness::Possible,
        _ => Likeness::No,
    }
}

fn parse(text: &str) -> (File, Cursor<'_>) {
    let mut cursor = Cursor::new(text);
    let tokens = lexer::tokens(&mut cursor);
    warn_of_pasted_characters(&mut cursor);
    let (mut file, mut recovered) = (File::default(), Vec::new());
    let result = parser::ItemsParser::new().parse(&mut file, &mut recovered, tokens);
    cursor.parsed(result, recovered);
    (file, cursor)
}

fn read(source: &Source<'_>) -> Reading {
    let (file, Cursor { highlights, diagnostics, .. }) = parse(source.text);
    let dialect = match file.kind {
        Kind::Combined => "ANTLR 4",
        Kind::Lexer => "ANTLR 4, lexer grammar",
        Kind::Parser => "ANTLR 4, parser grammar",
    };
    let mut reading = Reading { loaded: None, diagnostics, highlights, dialect: dialect.into() };
    if !reading.has_errors() {
        reading.loaded = load(file, source, &mut reading.diagnostics);
    }
    reading
}

fn load(file: File, source: &Source<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Loaded> {
    let is_sound = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    let (origin, name) = (Origin::opened(source), file.name.clone());
    if let (None, Some(first)) = (&name, file.rules.first()) {
        let warning = Diagnostic::warning(first.name.span, "ANTLR needs a name for this grammar");
        diagnostics.push(warning.mend("begin the file with `grammar Name;`"));
    }
    let assembly = assemble(file, &origin, diagnostics);
    is_sound(diagnostics).then_some(())?;
    let vocabulary = Vocabulary::of(&assembly, diagnostics);
    let automaton = Automaton::of(&assembly, &vocabulary, diagnostics);
    let definitions = rules::definitions(&assembly, &vocabulary, diagnostics);
    is_sound(diagnostics).then_some(())?;
    diagnostics.extend(left_out(&assembly, &vocabulary));

    let mut syntax = Syntax::default();
    if let Some((start, span)) = choose_start(&definitions, mentions_eof, source, diagnostics)
        && !definitions.is_empty()
    {
        syntax.definitions = remove_eof(definitions, &start, diagnostics);
        syntax.start = Some((start, span));
    } else if let Some(name) = name.filter(|_| !assembly.lexer_rules.is_empty()) {
        diagnostics.push(no_parser_rules(&name, &origin));
        syntax.definitions.push(any_tokens("tokens", vocabulary.terminals.iter().map(|it| &**it)));
        syntax.start = Some(("tokens".into(), name.span));
    }
    let lexicon = match assembly.lexer_rules.is_empty() {
        true => Lexicon::Spelled,
        false => {
            let tokenizer = Tokenizer::new(automaton).map_err(|error| diagnostics.push(error));
            Lexicon::Lexer(Arc::new(tokenizer.ok()?))
        }
    };
    lower(&syntax, source, diagnostics).map(|loaded| Loaded { lexicon, ..loaded })
}

fn mentions_eof(definition: &Definition) -> bool {
    let mut found = false;
    definition.body.visit_names(&mut |name, _| found |= name == EOF);
    found
}

fn no_parser_rules(name: &Name, origin: &Origin) -> Diagnostic {
    let stem = name.text.trim_end_matches("Lexer");
    let parser = [format!("{stem}Parser.g4"), format!("{stem}.g4")]
        .into_iter()
        .find_map(|file| origin.neighbour(file).filter(|path| !origin.is_at(path)));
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
        rules.iter().find_map(|(rule, origin)| {
            let mut found = None;
            rule.walk(&mut |it| found = found.or(wanted(it).then(|| origin.span(it.span))));
            found
        })
    };
    let predicate = first(&assembly.parser_rules, |it| matches!(it.kind, ElementKind::Predicate));
    let lexer_code = first(&assembly.lexer_rules, Element::is_code).or(assembly.lexer_class);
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
