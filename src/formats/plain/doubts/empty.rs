//! Signs that some write for ε, and others use as symbols.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Word;
use crate::formats::plain::gluing::KnownNames;
use crate::formats::plain::lines::{Alternative, ItemKind, WrittenRule};
use crate::formats::plain::spelling::{content, is_listed};
use crate::letters::is_empty_word;
use crate::source::{Diagnostic, Gluing, TextEdit};
use crate::text::{Span, is_word_char, quoted};

const LOOKALIKES: &str = "e € ∈ є Є ԑ Ԑ ∊ ϶ Ε ξ Ɛ ℰ ℯ з ∅ ø Ø ϕ φ Φ ∧ ⋀ Ʌ ʎ ƛ □ \u{fffd} \u{f065} \u{f06c} \u{f0ce} \
    \\e \\eps \\lambda";
const NAMES: &str = "empty null nil vazio vacio vide leer";
/// Elsewhere these are operators and end markers.
const STAND_INS: &str = "#~^$&@_?!";

pub fn is_like_empty(word: &str) -> bool {
    if word.len() > 12 {
        return false;
    }
    let bare = word.trim_matches(['(', ')']).to_lowercase();
    let is_slip = |meant| bare.len() > 4 && strsim::osa_distance(&bare, meant) <= 1;
    is_listed(LOOKALIKES, word)
        || is_listed(NAMES, &bare)
        || is_slip("epsilon")
        || is_slip("lambda")
}

fn warning(sign: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(span, format!("{sign} is read as a terminal, not as the empty string"))
        .mend(format!("write ε or eps for empty, or {} to keep it", quoted(sign)))
}

pub fn lookalike(word: &Word<'_>, _: &KnownNames<'_>) -> Option<Diagnostic> {
    (word.is_alone && is_like_empty(word.text)).then(|| warning(word.text, word.span).fix_as("ε"))
}

pub fn beside_symbols(word: &Word<'_>, _: &KnownNames<'_>) -> Option<Diagnostic> {
    let is_symbol = is_empty_word(word.text) || word.gluing == Gluing::Letters;
    (is_symbol && word.text.contains(['ε', 'ϵ'])).then(|| {
        Diagnostic::warning(word.span, "ε beside other symbols is read as a terminal")
            .mend("take it out, or write 'ε' to keep it")
            .fix_as(&word.text.replace(['ε', 'ϵ'], ""))
    })
}

/// The warning for a `<nil>` or an `<empty>` without rules, which is read as ε.
pub fn about_empty_name(name: &str, span: Span) -> Option<Diagnostic> {
    let is_empty =
        is_empty_word(name) || (name != "e" && is_like_empty(name)) || name == "empty string";
    is_empty.then(|| {
        Diagnostic::warning(span, format!("<{name}> has no rules, and is read as the empty string"))
            .mend("write ε to settle it, or give it a rule")
            .fix_as("ε")
    })
}

/// Warns of each sign such as `#` that only ever stands alone, as one choice beside fuller ones.
pub fn about_stand_ins(
    text: &str,
    rules: &[WrittenRule],
    known: &KnownNames<'_>,
) -> Vec<Diagnostic> {
    let sign_of = |alternative: &Alternative| {
        let [only] = alternative.items[..] else { return None };
        let sign = &text[only.span.range()];
        let is_bare = only.kind == ItemKind::Bare && sign.len() == 1;
        (is_bare && STAND_INS.contains(sign) && !known.contains(sign)).then_some(sign)
    };
    let alternatives =
        || rules.iter().flat_map(|it| it.alternatives.iter().map(move |one| (it, one)));
    let mut places = IndexMap::<_, Vec<_>>::new();
    for (rule, alternative) in alternatives() {
        if let Some(sign) = sign_of(alternative) {
            places.entry(sign).or_default().push((rule.head, alternative.span()));
        }
    }
    if places.is_empty() {
        return Vec::new();
    }
    // For each left side, its alternatives that are one letter or digit, and the longer ones.
    let mut others = FxHashMap::<_, (usize, usize)>::default();
    for (rule, alternative) in alternatives().filter(|(_, it)| sign_of(it).is_none()) {
        let written = &text[alternative.span().range()];
        let (letters, longer) = others.entry(content(text, rule.head)).or_default();
        let is_long = written.chars().nth(1).is_some() || known.contains(written);
        if written.contains(is_word_char) {
            let count = if is_long { longer } else { letters };
            *count += 1;
        }
        let words = alternative.items.iter().filter(|item| item.kind == ItemKind::Bare);
        for word in words.map(|item| &text[item.span.range()]).filter(|it| !known.contains(it)) {
            places.retain(|sign, _| !word.contains(sign));
        }
    }
    let is_doubtful = |head| {
        let counts = others.get(&content(text, head));
        counts.is_some_and(|&(letters, longer)| longer > 0 || (1..=3).contains(&letters))
    };
    let doubt = |(sign, places): (&str, Vec<_>)| {
        let &(_, first) = places.iter().find(|&&(head, _)| is_doubtful(head))?;
        let edits = places.iter().map(|&(_, span)| TextEdit::replace(span, "ε"));
        Some(warning(sign, first).fix("write ε", edits))
    };
    places.into_iter().filter_map(doubt).collect()
}
