//! Chooses a start symbol for a format that names none.

use rustc_hash::FxHashMap;

use crate::formats::syntax::{Definition, Expr, ExprKind};
use crate::formats::{Diagnostic, Source};
use crate::text::{Span, listed};

/// Rules that are weighed against each other. Each costs a walk over the grammar.
const MAX_CANDIDATES: usize = 50;
/// Words in the names of rules for a whole text.
const WHOLE_TEXT: [&str; 8] =
    ["start", "file", "program", "unit", "document", "script", "root", "module"];

/// The user's choice, or else the likeliest rule, with a note that says so. It is the first rule
/// or one that no other uses. Among those that reach about as many rules as any, one that
/// `is_marked` is preferred, then one named for a whole text, then the first.
pub fn choose_start(
    definitions: &[Definition],
    is_marked: impl Fn(&Definition) -> bool,
    source: &Source<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(String, Span)> {
    if let Some(name) = source.start {
        return Some((name.to_owned(), Span::default()));
    }
    let indices: FxHashMap<&str, usize> =
        definitions.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
    let mut uses = vec![Vec::new(); definitions.len()];
    let mut is_used = vec![false; definitions.len()];
    for (user, definition) in definitions.iter().enumerate() {
        definition.body.visit_names(&mut |name, _| {
            if let Some(&used) = indices.get(name).filter(|&&used| used != user) {
                uses[user].push(used);
                is_used[used] = true;
            }
        });
    }
    let is_candidate = |&at: &usize| at == 0 || !is_used[at] || is_marked(&definitions[at]);
    let mut candidates: Vec<_> = (0..definitions.len()).filter(is_candidate).collect();
    candidates.sort_by_key(|&at| at != 0 && !is_marked(&definitions[at]));
    candidates.truncate(MAX_CANDIDATES);
    let reaches: Vec<_> = candidates.iter().map(|&at| reach(&uses, at)).collect();
    let most = reaches.iter().max()?;
    let is_wide = |at: usize, reach: usize| match is_marked(&definitions[at]) {
        true => reach * 2 >= *most,
        false => reach * 10 >= most * 9,
    };
    let wide = candidates.iter().zip(&reaches).filter(|&(&at, &reach)| is_wide(at, reach));
    let mut wide: Vec<_> = wide.map(|(&at, &reach)| (&definitions[at], at, reach)).collect();
    wide.sort_by_key(|&(definition, at, reach)| {
        let name = definition.name.to_lowercase();
        let is_whole = WHOLE_TEXT.iter().any(|word| name.contains(word));
        (!is_marked(definition), reach * 10 < most * 9, is_used[at], !is_whole, at)
    });
    let (Definition { name, name_span, .. }, ..) = wide.first()?;
    let others = listed(wide[1..].iter().map(|(definition, ..)| &definition.name), 3);
    let hint = if others.is_empty() { others } else { format!("; also likely: {others}") };
    diagnostics.push(Diagnostic::start_taken(*name_span, name, &hint));
    Some((name.clone(), *name_span))
}

fn reach(uses: &[Vec<usize>], start: usize) -> usize {
    let mut seen = vec![false; uses.len()];
    let (mut pending, mut count) = (vec![start], 0);
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut seen[at], true) {
            count += 1;
            pending.extend(&uses[at]);
        }
    }
    count
}

/// A rule for any run of `terminals`, for a file that has nothing else.
pub fn any_tokens<'a>(name: &str, terminals: impl Iterator<Item = &'a str>) -> Definition {
    let span = Span::default();
    let words = terminals.map(|terminal| Expr::new(ExprKind::Word(terminal.into()), span));
    let body = Expr::repeat(Expr::choice(words.collect(), span), 0, None, span);
    Definition { name: name.into(), name_span: span, body }
}
