//! Lark grammars. Text is matched as by Lark's default parser: Earley, with the dynamic lexer.

mod lexer;
mod library;
mod matcher;
mod pattern;
mod python_regex;
mod rules;
mod scope;
mod terminals;
#[cfg(test)]
mod tests;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/lark/parser.rs"
);

use std::sync::Arc;

use self::lexer::{DIRECTIVES, is_name_part};
use self::rules::Translation;
use self::scope::{Loader, Scope};
use self::terminals::Terminals;
use self::tree::{Statement, is_terminal_name};
use super::imports::{Importer, Origin};
use super::lexing::{Cursor, is_space};
use super::lowering::lower;
use super::pasted::warn_of_pasted_characters;
use super::start::{any_tokens, choose_start};
use super::syntax::Syntax;
use super::{Diagnostic, Likeness, Loaded, Reader, Reading, Source};
use crate::sentence::Lexicon;
use crate::text::{Span, listed};

pub const READER: Reader = Reader { name: "lark", extensions: &["lark"], likeness, read };

/// The rule that Lark starts from unless its caller names another.
const START: &str = "start";

fn likeness(text: &str) -> Likeness {
    let mut cursor = Cursor::new(text);
    lexer::skip_trivia(&mut cursor);
    let lines = cursor.rest().lines().take(5_000).map(|line| line.trim_matches(is_space));
    let is_directive = |line: &str| DIRECTIVES.iter().any(|known| line.starts_with(known));
    match lines.clone().position(|line| is_directive(line) || head(line).is_some()) {
        Some(0) => {}
        Some(_) => return Likeness::Possible,
        None => return Likeness::No,
    }
    let has_mark =
        |line: &str| is_directive(line) || (line.starts_with(['?', '!']) && head(line).is_some());
    // Rules of Bison and ANTLR look alike, but end with a semicolon.
    let is_ended = |line: &str| line.ends_with(';') && !line.contains(['#', '/']);
    let has_start =
        lines.clone().any(|line| head(line) == Some(START)) && text.contains(['"', '/']);
    match lines.clone().any(has_mark) || (has_start && !lines.clone().any(is_ended)) {
        true => Likeness::Likely,
        false => Likeness::Possible,
    }
}

/// The name that `line` defines, if it begins a rule or a terminal.
fn head(line: &str) -> Option<&str> {
    let mut cursor = Cursor::new(line.trim_start_matches(['?', '!']));
    let name = cursor.eat_while(is_name_part);
    cursor.skip_blanks();
    if cursor.eat("{") {
        cursor.eat_while(|c| c != '}');
        cursor.bump();
    }
    cursor.eat_while(|c| is_space(c) || c.is_ascii_digit() || matches!(c, '.' | '-' | '+'));
    let is_head = !name.is_empty() && cursor.eat(":") && !cursor.eat(":") && !cursor.eat("=");
    is_head.then_some(name)
}

fn parse(text: &str) -> (Vec<Statement<'_>>, Cursor<'_>) {
    let mut cursor = Cursor::new(text);
    let tokens = lexer::tokens(&mut cursor);
    warn_of_pasted_characters(&mut cursor);
    let mut recovered = Vec::new();
    let result = parser::FileParser::new().parse(&mut recovered, tokens);
    (cursor.parsed(result, recovered).unwrap_or_default(), cursor)
}

fn read(source: &Source<'_>) -> Reading {
    let (statements, Cursor { highlights, diagnostics, .. }) = parse(source.text);
    let mut reading = Reading { loaded: None, diagnostics, highlights, dialect: "Lark".into() };
    if !reading.has_errors() {
        match load(statements, source, &mut reading.diagnostics) {
            Ok(loaded) => reading.loaded = loaded,
            Err(error) => reading.diagnostics.push(error),
        }
        // A file that is imported along several paths has its say on each.
        reading.diagnostics.dedup();
    }
    reading
}

fn load(
    statements: Vec<Statement<'_>>,
    source: &Source<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Loaded>, Diagnostic> {
    let origin = Origin::opened(source);
    let scope = Loader { importer: Importer::default(), diagnostics }.scope(statements, &origin);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(None);
    }
    let mut terminals = Terminals::of(&scope, &origin)?;
    let mut translation = Translation::new(&scope, &mut terminals);
    let mut syntax =
        Syntax { definitions: translation.definitions(diagnostics), ..Syntax::default() };
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(None);
    }
    diagnostics.extend(patternless(&scope, translation.patternless));
    if syntax.definitions.is_empty() {
        syntax = only_terminals(&scope, &mut terminals, diagnostics)?;
    } else if let Some(start) = syntax.definitions.iter().find(|rule| rule.name == START) {
        syntax.start = Some((START.into(), start.name_span));
    } else {
        syntax.start = choose_start(&syntax.definitions, |_| false, source, diagnostics);
    }
    diagnostics.append(&mut terminals.warnings);
    let lexicon = Lexicon::Scanner(Arc::new(terminals.into_scanner()));
    Ok(lower(&syntax, source, diagnostics).map(|loaded| Loaded { lexicon, ..loaded }))
}

/// A warning for each terminal that is not defined, and one note on those that are declared.
fn patternless(scope: &Scope, uses: impl IntoIterator<Item = (String, Span)>) -> Vec<Diagnostic> {
    let (declared, undefined): (Vec<_>, Vec<_>) =
        uses.into_iter().partition(|(name, _)| scope.entries.contains_key(name));
    let warnings = undefined.iter().map(|(name, span)| {
        Diagnostic::warning(*span, format!("{name} is not defined, so it matches only its name"))
            .mend("define it, or %import it")
    });
    let note = declared.first().map(|(first, _)| {
        let names = listed(declared.iter().map(|(name, _)| name), 4);
        let message = format!(
            "code outside the grammar makes {names}, so the tester may accept more or less than Lark"
        );
        let entry = &scope.entries[first];
        Diagnostic::note(entry.origin.span(entry.span), message)
            .mend("in a sentence, write such a terminal's name")
    });
    warnings.chain(note).collect()
}

/// A file that is meant to be imported accepts any run of its terminals.
fn only_terminals(
    scope: &Scope,
    terminals: &mut Terminals<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Syntax, Diagnostic> {
    let is_public =
        |name: &&str| is_terminal_name(name) && !name.starts_with('_') && !name.contains("__");
    let names: Vec<_> = scope.entries.keys().map(|name| &**name).filter(is_public).collect();
    let Some(first) = names.first().map(|&name| &scope.entries[name]) else {
        return Ok(Syntax::default());
    };
    names.iter().try_for_each(|name| terminals.use_named(name))?;
    let span = first.origin.span(first.span);
    let message = "this file has only terminals, so any run of them is accepted";
    diagnostics.push(
        Diagnostic::warning(span, message)
            .mend("add a rule `start`, or open a file that imports this one"),
    );
    let definitions = vec![any_tokens(START, names.into_iter())];
    Ok(Syntax { definitions, start: Some((START.into(), span)), ..Syntax::default() })
}
