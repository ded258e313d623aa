//! BNF and EBNF do not say what a sentence is made of, so it is worked out from the rules.
//!
//! - *Characters*, where the grammar spells its own spaces or has no use for any.
//! - *Words*, where it has terminals and nothing that spells them.
//! - *Tokens*, where some rules spell them. Those rules leave the grammar and become its scanner.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declared::{declared, dialect};
use super::index::{Index, Names};
use super::layers::{self, is_class, is_keyword};
use super::rules::Rules;
use super::scanner::{RuleScanner, Tokens};
use super::tokens::only_char;
use super::{lower_from_first, prose};
use crate::formats::syntax::{Definition, Expr, ExprKind, Syntax};
use crate::formats::{Diagnostic, Gap, Reading, Source};
use crate::grammar::Alphabet;
use crate::sentence::Lexicon;
use crate::text::{Span, counted, listed};

/// Pairs of names looked at in the search for a slip, or for the start symbol.
const MAX_COMPARED: usize = 200_000;

/// What a notation, or the text itself, says about tokens.
#[derive(Debug, Default)]
pub struct Conventions {
    /// Where the section of rules for tokens begins.
    pub tokens_from: Option<u32>,
    /// The rules for what may stand between tokens.
    pub skipped: Vec<String>,
    pub is_spacing_spelled: bool,
    /// Go and Wirth write tokens' names in lower case, and the W3C in capitals.
    pub has_lower_case_tokens: bool,
    /// Whether a name without rules is a token. In angle brackets it is a nonterminal.
    pub has_undefined_tokens: bool,
}

enum Plan {
    /// With the reason, unless a comment settled it.
    Characters(Option<&'static str>),
    /// With whether the words are spelled letter by letter, or hold spaces.
    Words {
        need_scanning: bool,
    },
    Tokens(Tokens),
}

/// Finishes reading a text in BNF or EBNF.
pub fn read(
    mut rules: Rules<'_>,
    notation: &str,
    conventions: &Conventions,
    source: &Source<'_>,
) -> Reading {
    if rules.cursor.error_count() > 0 {
        return rules.into_reading(notation, None);
    }
    let declared = declared(&rules).map(|declared| declared.alphabet);
    // What a writer left has no prose, and a name without rules there is just that.
    if declared.is_none() || !rules.prose.is_empty() {
        prose::resolve(&mut rules);
    }
    let mut definitions = std::mem::take(&mut rules.definitions);
    let diagnostics = &mut rules.cursor.diagnostics;

    let plan = match declared {
        Some(Alphabet::Characters) => Plan::Characters(None),
        Some(Alphabet::Words) => Plan::Words { need_scanning: false },
        None => plan(&definitions, conventions, source.start),
    };
    let is_exact = rules.exceptions.apply(&mut definitions, diagnostics);
    let place = definitions.first().map(|first| first.name_span).unwrap_or_default();
    diagnostics.extend(declared.is_none().then(|| plan.note(place)).flatten());
    let alphabet =
        if matches!(plan, Plan::Characters(_)) { Alphabet::Characters } else { Alphabet::Words };
    let mut syntax = Syntax { definitions, start: None, alphabet };
    // A textbook's grammar names its nonterminals with one capital, and may give one no rules.
    let has_letters = syntax.definitions.first().is_some_and(|first| is_letter(&first.name));
    let is_token = |name: &str| {
        let is_undefined_token =
            conventions.has_undefined_tokens && !(has_letters && is_letter(name));
        alphabet == Alphabet::Words && (is_undefined_token || rules.prose.contains(name))
    };
    settle_undefined(&mut syntax.definitions, &rules.prose, is_token, diagnostics);
    let scanner = match plan {
        Plan::Tokens(mut tokens) => {
            tokens.takes_longest &= is_exact;
            let scanner = RuleScanner::take_from(&mut syntax.definitions, tokens, diagnostics);
            syntax.start = likely_start(&syntax.definitions, place);
            scanner
        }
        Plan::Words { need_scanning: true } => Some(RuleScanner::of_spellings()),
        _ => None,
    };
    let mut loaded = lower_from_first(syntax, source, diagnostics);
    if let (Some(loaded), Some(scanner)) = (&mut loaded, scanner) {
        loaded.lexicon = Lexicon::Scanner(Arc::new(scanner));
    }
    rules.into_reading(dialect(notation, alphabet), loaded)
}

fn is_letter(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().skip(1).all(|c| c.is_ascii_digit())
}

impl Plan {
    fn note(&self, span: Span) -> Option<Diagnostic> {
        let (message, other) = match self {
            Self::Characters(reason) => (
                format!("sentences are read as characters, spaces included, since {}", (*reason)?),
                "words",
            ),
            Self::Words { .. } => (
                "sentences are read as words, and spaces may stand between any two terminals"
                    .to_owned(),
                "characters",
            ),
            Self::Tokens(tokens) => {
                let message = format!(
                    "sentences are read as words with spaces between, and the rules for {} ({}) become terminals; the tester may accept more than a real lexer",
                    counted(tokens.names.len(), "token"),
                    listed(&tokens.names, 3),
                );
                (message, "characters")
            }
        };
        Some(
            Diagnostic::note(span, message)
                .mend(format!("to read them otherwise, add the comment /* sentences: {other} */")),
        )
    }
}

fn plan(definitions: &[Definition], conventions: &Conventions, start: Option<&str>) -> Plan {
    let index = Index::of(definitions);
    let named = named_lexical(definitions, &index, conventions);
    let is_phrase = |name: &&str| {
        !named.contains(name) && !conventions.skipped.iter().any(|skipped| skipped == name)
    };
    let phrases: Names<'_> = index.names().filter(is_phrase).collect();
    if conventions.is_spacing_spelled
        || (conventions.skipped.is_empty() && layers::spell_spaces(&index, phrases.iter().copied()))
    {
        return Plan::Characters(Some("the grammar spells its own spaces"));
    }
    let is_named = !named.is_empty() && !phrases.is_empty();
    if !is_named && !index.any(index.names(), is_class) {
        let has_word = |wanted: fn(&str) -> bool| {
            index.any(
                index.names(),
                |expr| matches!(&expr.kind, ExprKind::Word(word) if wanted(word)),
            )
        };
        let is_spelled_out = has_word(is_keyword) && index.any(index.names(), lists_characters);
        return Plan::Words {
            need_scanning: is_spelled_out || has_word(|word| word.contains(char::is_whitespace)),
        };
    }
    if !is_named && !index.any(index.names(), |expr| layers::needs_spaces(&index, expr)) {
        return Plan::Characters(Some(
            "the grammar has classes of characters and no keywords to keep apart",
        ));
    }
    // A rule that only lists words, such as Go's `add_op`, reads better as a nonterminal.
    let spelling = index.leading_to(|expr| {
        is_class(expr)
            || lists_characters(expr)
            || matches!(expr.kind, ExprKind::Sequence(_) | ExprKind::Repeat { .. })
    });
    let lexical = if is_named {
        named.intersection(&spelling).copied().collect()
    } else {
        layers::runs_of_characters(&index)
    };
    let skipped =
        conventions.skipped.iter().filter_map(|skipped| index.names().find(|name| name == skipped));
    let inner = index.reach(lexical.iter().copied().chain(skipped), |_| true);
    let outer = index.names().filter(|name| !inner.contains(name) && !named.contains(name));
    let kept = index.reach(outer, |name| !lexical.contains(name));
    let stays = |name: &str| kept.contains(name) && !lexical.contains(name);
    if start.is_some_and(|start| index.defines(start) && !stays(start)) || !index.names().any(stays)
    {
        return Plan::Characters(Some("the start symbol is part of a token"));
    }
    let mut reserved = layers::reserved_words(&index);
    if is_named && conventions.has_lower_case_tokens {
        reserved.extend(layers::keywords(&index, phrases.iter().copied()));
    }
    Plan::Tokens(Tokens {
        names: lexical
            .iter()
            .filter(|name| kept.contains(*name))
            .map(|&name| name.to_owned())
            .collect(),
        staying: index.names().filter(|name| stays(name)).map(String::from).collect(),
        skipped: conventions.skipped.clone(),
        reserved: reserved.into_iter().collect(),
        takes_longest: is_named,
    })
}

fn lists_characters(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Choice(items) if items.iter().filter_map(only_char).filter(|c| c.is_alphanumeric()).count() >= 3)
}

/// The rules that their section, or the case of their names, marks as spelling tokens.
fn named_lexical<'a>(
    definitions: &'a [Definition],
    index: &Index<'a>,
    conventions: &Conventions,
) -> Names<'a> {
    if let Some(from) = conventions.tokens_from {
        let later = definitions.iter().filter(|definition| definition.name_span.start > from);
        return later.map(|definition| definition.name.as_str()).collect();
    }
    let named = match conventions.has_lower_case_tokens
        && index
            .names()
            .any(|name| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
    {
        true => layers::closed(index, |name| !name.starts_with(char::is_uppercase)),
        false => layers::closed(index, |name| !name.contains(char::is_lowercase)),
    };
    // Capitals alone prove little: they must hold every repeated class, and there must be one.
    if named.is_empty() {
        return named;
    }
    let classes = index.leading_to(is_class);
    let holds_the_runs = || layers::runs_of_characters(index).iter().all(|run| named.contains(run));
    if named.iter().any(|name| classes.contains(name)) && holds_the_runs() {
        named
    } else {
        Names::default()
    }
}

/// Turns into terminals the names without rules that `is_token` accepts, and says so.
fn settle_undefined(
    definitions: &mut Vec<Definition>,
    prose: &FxHashSet<String>,
    is_token: impl Fn(&str) -> bool,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let index = Index::of(definitions);
    let (tokens, others): (Vec<_>, Vec<_>) =
        index.undefined().into_iter().partition(|(name, _)| is_token(name));
    if let Some(&(_, span)) = tokens.first() {
        let names = listed(tokens.iter().map(|(name, _)| spelling(name)), 8);
        let warning = Diagnostic::warning(
            span,
            format!("no rule spells out {names}, so each is a terminal, typed as its name"),
        );
        diagnostics.push(warning.mend("give rules to any that are nonterminals"));
    }
    let comparable = MAX_COMPARED / index.names().count().max(1);
    for &(name, span) in
        tokens.iter().filter(|(name, _)| name.len() > 3 && !prose.contains(*name)).take(comparable)
    {
        let is_near = |known: &&str| {
            known.len().abs_diff(name.len()) <= 1
                && name.len() < 100
                && strsim::osa_distance(known, name) == 1
        };
        if let Some(known) = index.names().find(is_near) {
            let warning = Diagnostic::warning(
                span,
                format!("{name} has no rules, and is one slip away from {known}"),
            );
            diagnostics.push(warning.mend(format!("write {known}, if that is what was meant")));
        }
    }
    let described: Vec<_> = (others.into_iter().filter(|(name, _)| prose.contains(*name)))
        .map(|(name, span)| {
            let message = format!("{name} is given only in words, so it matches nothing and the tester may accept less");
            diagnostics.push(Diagnostic::warning(span, message).mend("write out the rule that it describes").gap(Gap::InRule));
            Definition::supplied(name, ExprKind::Choice(Vec::new()), span)
        })
        .collect();
    let tokens: FxHashSet<String> = tokens.into_iter().map(|(name, _)| name.to_owned()).collect();
    for definition in definitions.iter_mut().filter(|_| !tokens.is_empty()) {
        definition.body.edit(&mut |expr| match &expr.kind {
            ExprKind::Name(name) if tokens.contains(name) => {
                expr.kind = ExprKind::Word(spelling(name))
            }
            _ => {}
        });
    }
    definitions.extend(described);
}

/// How a token's name is typed in a sentence, where spaces would cut it.
fn spelling(name: &str) -> String {
    Some(name.trim_matches(['<', '>']).replace(' ', "_"))
        .filter(|word| !word.is_empty())
        .unwrap_or_else(|| name.to_owned())
}

/// Specifications often begin with their characters and end with the whole. If the text's first
/// rule, at `first`, is only a small part, this is the unused rule that leads to the most others.
fn likely_start(definitions: &[Definition], first: Span) -> Option<(String, Span)> {
    let index = Index::of(definitions);
    let size = |name| index.reach([name], |_| true).len();
    let opening = definitions.first().filter(|opening| opening.name_span == first);
    let tried = MAX_COMPARED / definitions.len().max(1) + 1;
    let widest = index.roots().into_iter().take(tried).rev().max_by_key(|&root| size(root))?;
    if opening.is_some_and(|opening| size(&opening.name) * 4 > size(widest)) {
        return None;
    }
    let widest = definitions.iter().find(|definition| definition.name == widest)?;
    Some((widest.name.clone(), widest.name_span))
}
