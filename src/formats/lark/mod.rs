//! Lark grammars. Text is matched as by Lark's default parser: Earley, with the dynamic lexer.

mod automaton;
mod lexer;
mod library;
mod loader;
mod matcher;
mod pattern;
mod python_regex;
mod rules;
mod scanner;
mod scope;
mod shape;
mod terminals;
#[cfg(test)]
mod tests;
mod tree;
mod written;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/lark/parser.rs"
);

use std::sync::Arc;

use self::lexer::{DIRECTIVES, is_name_part};
use self::loader::Loader;
use self::rules::Translation;
use self::scope::Scope;
use self::terminals::Terminals;
use self::tree::{Statement, is_terminal_name};
use super::lexing::Cursor;
use super::pasted::warn_of_pasted_characters;
use super::{Likeness, Parsed, Reader, ReaderInput};
use crate::lowering::{Slips, StartRule};
use crate::sentence::Lexicon;
use crate::source::{Definition, Diagnostic, Importer, SourceFile, TextEdit};
use crate::text::{Span, is_space, listed, shortened};

pub const READER: Reader = Reader { name: "lark", extensions: &["lark"], likeness, parse };

/// The rule that Lark starts from unless its caller names another.
pub const START: &str = "start";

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

fn statements(text: &str) -> (Vec<(Statement<'_>, Span)>, Cursor<'_>) {
    let mut cursor = Cursor::new(text);
    let tokens = lexer::tokens(&mut cursor);
    warn_of_pasted_characters(&mut cursor);
    let mut recovered = Vec::new();
    let result = parser::FileParser::new().parse(&mut Vec::new(), &mut recovered, tokens);
    (cursor.parsed(result, recovered).unwrap_or_default(), cursor)
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let (statements, cursor) = statements(input.text);
    let mut parsed = Parsed::of(cursor, "Lark");
    if !parsed.has_errors() {
        let fault = fill_in(statements, input.file, &mut parsed).err();
        parsed.diagnostics.extend(fault);
        // A file that is imported along several paths has its say on each.
        parsed.diagnostics.dedup();
    }
    parsed
}

fn fill_in(
    statements: Vec<(Statement<'_>, Span)>,
    file: &Arc<SourceFile>,
    parsed: &mut Parsed,
) -> Result<(), Diagnostic> {
    let Parsed { source, conventions, diagnostics, .. } = parsed;
    let mut loader = Loader { importer: Importer::of(file), source, diagnostics };
    let scope = loader.scope(statements, file);
    source.files = loader.importer.files;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(());
    }
    let mut terminals = Terminals::of(&scope, file)?;
    let mut translation = Translation::new(&scope, &mut terminals);
    source.definitions = translation.definitions(diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(());
    }
    source.tokens = translation.named_terminals.into_iter().map(|it| (it.clone(), it)).collect();
    diagnostics.extend(patternless(&scope, translation.patternless, file));
    if source.definitions.is_empty() {
        source.definitions.extend(only_terminals(&scope, &mut terminals, file, diagnostics)?);
    }
    conventions.start = match source.definitions.iter().find(|rule| rule.name == START) {
        Some(rule) => StartRule::Named(START.into(), source.in_opened(rule.place(rule.name_span))),
        None => StartRule::Widest,
    };
    written::add_the_rest(&scope, source);
    source.defining_sign = Some(":");
    diagnostics.append(&mut terminals.warnings);
    conventions.lexicon = Lexicon::Scanner(Arc::new(terminals.into_scanner()));
    Ok(())
}

/// A warning for each terminal that is not defined, and one note on those that are declared.
fn patternless(
    scope: &Scope,
    uses: impl IntoIterator<Item = (String, Span)>,
    file: &SourceFile,
) -> Vec<Diagnostic> {
    let (declared, undefined): (Vec<_>, Vec<_>) =
        uses.into_iter().partition(|(name, _)| scope.entries.contains_key(name));
    let mut slips = Slips::among(scope.entries.keys().map(String::as_str));
    let warnings = undefined.iter().map(|(name, span)| {
        let message = format!("{name} is not defined, so it matches only its name");
        let warning = Diagnostic::warning(*span, message).mend("define it, or %import it");
        match slips.meant_by(name) {
            _ if file.text[span.range()] != **name => warning,
            _ if library::is_common(name) => {
                adding(warning, &format!("%import common.{name}"), file)
            }
            Some(meant) => warning.fix_as(meant),
            None => adding(warning, &format!("%declare {name}"), file),
        }
    });
    let note = declared.first().map(|(first, _)| {
        let names = listed(declared.iter().map(|(name, _)| name), 4);
        let message = format!(
            "code outside the grammar makes {names}, so the tester may accept more or less than Lark"
        );
        let entry = &scope.entries[first];
        Diagnostic::note(entry.file.in_opened(entry.span), message)
            .mend("in a sentence, write such a terminal's name")
    });
    warnings.chain(note).collect()
}

/// `warning` with the fix that adds `line` at the end of `file`.
fn adding(warning: Diagnostic, line: &str, file: &SourceFile) -> Diagnostic {
    let gap = if file.text.ends_with('\n') { "" } else { "\n" };
    let edit = TextEdit::insert(file.text.len() as u32, format!("{gap}{line}\n"));
    warning.fix(format!("add {}", shortened(line, 40)), [edit])
}

/// A file that is meant to be imported accepts any run of its terminals.
fn only_terminals(
    scope: &Scope,
    terminals: &mut Terminals<'_>,
    file: &SourceFile,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Definition>, Diagnostic> {
    let is_public =
        |name: &&str| is_terminal_name(name) && !name.starts_with('_') && !name.contains("__");
    let names: Vec<_> = scope.entries.keys().map(|name| &**name).filter(is_public).collect();
    let Some(first) = names.first().map(|&name| &scope.entries[name]) else {
        return Ok(None);
    };
    names.iter().try_for_each(|name| terminals.use_named(name))?;
    let span = first.file.in_opened(first.span);
    let message = "this file has only terminals, so any run of them is accepted";
    let warning = Diagnostic::warning(span, message)
        .mend("add a rule `start`, or open a file that imports this one");
    diagnostics.push(adding(warning, &format!("{START}: ({})*", names.join(" | ")), file));
    Ok(Some(Definition::any_tokens(START, names.into_iter())))
}
