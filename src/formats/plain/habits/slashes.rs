//! `/` for the bar, as in `S -> aS / b`.

use rustc_hash::FxHashMap;

use super::Page;
use crate::formats::plain::lines::{Alternative, Item, WrittenRule};
use crate::formats::plain::reach::barren_count;
use crate::formats::plain::spelling::content;
use crate::letters::is_empty_word;
use crate::source::{Diagnostic, TextEdit};
use crate::text::Span;

/// Slashes are bars where the grammar makes sense only so. Where it does both ways, and nothing
/// else gives a nonterminal a second alternative, there is a warning.
pub fn as_bars(page: &Page<'_>, rules: &mut [WrittenRule]) -> Option<Diagnostic> {
    let (mut parted, mut slashes, mut has_empty) = (Vec::new(), Vec::new(), false);
    let mut items = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.items);
    items.find(|item| page.text[item.span.range()].contains('/'))?;
    // Whether a slash has spaces round it and other symbols have none.
    let mut is_set_off = false;
    let mut counts = FxHashMap::<_, usize>::default();
    for rule in rules.iter() {
        *counts.entry(content(page.text, rule.head)).or_default() += rule.alternatives.len();
        let mut alternatives = Vec::new();
        for alternative in &rule.alternatives {
            let parts = split(page, rule.head, alternative);
            let is_empty = |part: &Alternative| is_empty_word(&page.text[part.span().range()]);
            has_empty |= parts.len() > 1 && parts.iter().any(is_empty);
            let words = || alternative.items.iter().filter_map(|&item| page.unknown(item));
            is_set_off |= parts.len() > 1
                && words().any(|word| word == "/")
                && words().any(|word| page.known.looks_glued(word));
            slashes.extend(parts[1..].iter().map(|part| part.opener));
            alternatives.extend(parts);
        }
        parted.push(WrittenRule { head: rule.head, alternatives });
    }
    let &first = slashes.first()?;
    let barren = |rules| barren_count(page.text, rules, page.known);
    let makes_more_sense = has_empty || barren(&parted) < barren(rules);
    if makes_more_sense && !page.is_literal {
        rules.swap_with_slice(&mut parted);
        let note = Diagnostic::note(first, "/ is read as |, between alternatives");
        return Some(note.mend("write '/' for a terminal"));
    }
    let has_bars = rules.iter().any(|rule| rule.alternatives.len() > 1);
    let is_only_choice = |(old, new): (&WrittenRule, &WrittenRule)| {
        old.alternatives.len() < new.alternatives.len()
            && counts[&content(page.text, old.head)] == 1
    };
    let is_doubtful = makes_more_sense
        || is_set_off
        || (!has_bars && rules.iter().zip(&parted).any(is_only_choice));
    let warning = Diagnostic::warning(first, "/ is read as a terminal")
        .mend("separate alternatives with |, or write '/' to keep it")
        .fix("write |", slashes.into_iter().map(|span| TextEdit::replace(span, "|")));
    is_doubtful.then_some(warning)
}

/// The parts between slashes, or the whole if one would be blank or only the left side.
fn split(page: &Page<'_>, head: Item, whole: &Alternative) -> Vec<Alternative> {
    let mut parts = Vec::new();
    let mut part = Alternative { opener: whole.opener, items: Vec::new() };
    for &item in &whole.items {
        let mut rest = item.span;
        let word = page.unknown(item).filter(|_| !page.known.contains("/")).unwrap_or_default();
        for (at, _) in word.match_indices('/') {
            let slash = Span::new(item.span.range().start + at, item.span.range().start + at + 1);
            let before = Span { end: slash.start, ..rest };
            part.items.extend((before.start < before.end).then_some(Item { span: before, ..item }));
            parts.push(std::mem::replace(&mut part, Alternative { opener: slash, items: vec![] }));
            rest.start = slash.end;
        }
        part.items.extend((rest.start < rest.end).then_some(Item { span: rest, ..item }));
    }
    parts.push(part);
    let is_senseless = |part: &Alternative| {
        part.items.is_empty() || page.text[part.span().range()] == page.text[head.span.range()]
    };
    if parts.iter().any(is_senseless) { vec![whole.clone()] } else { parts }
}
