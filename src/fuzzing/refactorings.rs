//! Refactors any text. The edit must be refused, or keep the language and the rest of the text.

use std::mem::discriminant;
use std::time::Duration;

use fastrand::Rng;

use super::readers::MAX_RULES;
use crate::formats::LoadedGrammar;
use crate::formats::testing::Opened;
use crate::limits::Budget;
use crate::refactor::{Offer, Refactoring};
use crate::source::{Choices, Role};
use crate::testing::language;
use crate::text::Span;

const TIME: Duration = Duration::from_millis(300);

/// Makes one of the refactorings that the workbench offers somewhere in `text`, as `pick` decides.
pub fn exercise(text: &str, pick: u64) {
    // No file with a zero in it opens.
    let text = &text.replace('\0', "");
    let loaded = Opened::detected(&crate::encoding::with_newlines(text)).loaded;
    let Some(loaded) = loaded.filter(|it| it.grammar.rule_count() <= MAX_RULES) else { return };
    let (mut spans, mut rng) = (spans(&loaded), Rng::with_seed(pick));
    rng.shuffle(&mut spans);
    // One of each kind, or nearly all would be renamings and extractions.
    let mut kinds = Vec::new();
    for refactoring in spans.into_iter().take(6).flat_map(|span| offered(&loaded, span)) {
        if kinds.iter().all(|it| discriminant(it) != discriminant(&refactoring)) {
            kinds.push(refactoring);
        }
    }
    let Some(refactoring) = rng.choice(kinds) else { return };
    let budget = Budget::unlimited().at_most(TIME);
    if let Ok(offer) = refactoring.make(&loaded, &Choices::default(), &budget) {
        check_offer(&loaded, &refactoring, &offer, &format!("{refactoring:?} on\n{text}"));
    }
}

/// The cursors and selections that mean something.
pub(crate) fn spans(loaded: &LoadedGrammar) -> Vec<Span> {
    let mut spans = Vec::new();
    for definition in loaded
        .source()
        .definitions
        .iter()
        .filter(|it| it.role == Role::Rule && it.file == loaded.source().opened().id)
    {
        spans.extend(
            [definition.name_span]
                .into_iter()
                .chain(definition.alternatives().map(|(extent, _)| extent)),
        );
        definition.body.visit(&mut |expr| {
            spans.extend([expr.span, Span { end: expr.span.start, ..expr.span }])
        });
    }
    spans
}

pub(crate) fn offered(loaded: &LoadedGrammar, span: Span) -> Vec<Refactoring> {
    let mut found = Refactoring::at(loaded, span);
    for refactoring in &mut found {
        if let Refactoring::Rename { old, new } = refactoring {
            *new = if old.starts_with(char::is_uppercase) { "Z9" } else { "fresh" }.to_owned();
        }
    }
    found
}

pub(crate) fn check_offer(
    before: &LoadedGrammar,
    refactoring: &Refactoring,
    offer: &Offer,
    about: &str,
) {
    let (source, new) = (before.source(), &offer.after.reading.file().text);
    let about = format!("{about}which gave\n{new}");
    let is_small = before.grammar.terminal_count() < 6
        && offer.after.grammar.rule_count() <= MAX_RULES
        && before
            .grammar
            .terminals()
            .all(|(_, it)| matches!(it, crate::grammar::Terminal::Word(_)));
    if is_small && !matches!(refactoring, Refactoring::Rename { .. }) {
        assert_eq!(language(&before.grammar, 4), language(&offer.after.grammar, 4), "{about}");
    }
    let is_own = |file| file == source.opened().id;
    if !matches!(refactoring, Refactoring::RemoveDead(_)) {
        for &comment in source.comments.iter().filter(|it| is_own(it.file)) {
            assert!(new.contains(source.text_at(comment).trim_end()), "a comment is lost: {about}");
        }
    }
    // Each rule that means what it did is there as it was, and in the same order.
    let changed: Vec<_> = offer.diff.changed().map(|it| &it.name).collect();
    let mut rest = new.as_str();
    for definition in
        source.definitions.iter().filter(|it| it.role == Role::Rule && is_own(it.file))
    {
        let text = source.text_at(definition.place(definition.span));
        let is_renamed = matches!(refactoring, Refactoring::Rename { old, .. }
            if source.occurrences(old).iter().any(|it| definition.place(definition.span).contains(it.place)) || text.contains(old));
        // A plain rule may go on after a directive, which is edited in its own right.
        let whole = definition.place(definition.span);
        let holds_directive = source.declarations.iter().any(|it| whole.contains(it.place));
        if !is_renamed && !holds_directive && !changed.contains(&&definition.name) {
            rest = rest.split_once(text).unwrap_or_else(|| panic!("{text} is touched: {about}")).1;
        }
    }
    // With a byte-order mark, and line ends of two kinds.
    let stored =
        |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n").replacen("\r\n", "\n", 1));
    for edits in offer.files.iter().filter(|it| {
        it.edits[0].span.start > it.file.lines.span_of(0).end && it.file.lines.count() > 2
    }) {
        let bytes =
            crate::refactor::edited_bytes(edits, stored(&edits.file.text).as_bytes()).unwrap();
        assert_eq!(String::from_utf8(bytes).unwrap(), stored(new), "{about}");
    }
}
