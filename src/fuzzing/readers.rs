//! Reads any text, and uses whatever grammar comes of it.

use std::sync::Arc;
use std::time::Duration;

use crate::formats::LoadedGrammar;
use crate::formats::testing::Opened;
use crate::formats::writers::WRITERS;
use crate::limits::Budget;
use crate::passes::{RuleLimit, Run};
use crate::source::{Choices, Fix, TextEdit};
use crate::workbench::TextTester;
use crate::workbench::conversion::Conversion;
use crate::{Grammar, diagram, lint};

/// Larger grammars would spend the fuzzer's time on their size and not on their shape.
pub(super) const MAX_RULES: usize = 300;
const TIME: Duration = Duration::from_millis(20);

/// Reads `text` as `format`, or as what it looks like.
pub fn exercise(text: &str, format: Option<&str>) {
    let choices = Choices { format: format.map(String::from), ..Choices::default() };
    let Opened { reading, loaded } =
        Opened::with(None, &crate::encoding::with_newlines(text), choices);
    let loaded = loaded.filter(|it| it.grammar.rule_count() <= MAX_RULES);
    let loaded = loaded.map(|it| lint::linted(&it, &Budget::unlimited().at_most(TIME)));
    let reading = loaded.as_ref().map_or(&reading, |it| &it.reading);
    for diagnostic in &reading.diagnostics {
        reading.place_of(diagnostic.span);
        if let Some(Fix::Edits { edits, .. }) = diagnostic.fix.as_deref() {
            TextEdit::apply(edits, &reading.file().text);
        }
    }
    let Some(loaded) = loaded else { return };
    write(&loaded, text.len());
    let tester = TextTester::of(&loaded, None);
    for sentence in ["", "a", "1 + (2)", "é\n"] {
        // A limit may stop the tester, but nothing may make it panic.
        _ = tester.test(0, sentence, &Budget::unlimited());
    }
}

/// Writes the plain notation, which must read back, and the one other thing that `pick` picks.
fn write(loaded: &LoadedGrammar, pick: usize) {
    let run = &Arc::new(Run::of(&loaded.grammar, &[], &RuleLimit::default()).unwrap());
    let conversion = Conversion { loaded, run, destination: None, with_tokens: false };
    let budget = Budget::unlimited().at_most(TIME);
    let printed = conversion.write(&WRITERS[0], &budget).unwrap().text;
    let read_back = Grammar::parse(&printed).unwrap_or_else(|error| panic!("{error}\n{printed}"));
    assert_eq!(read_back.rule_count(), loaded.grammar.rule_count(), "{printed}");
    match pick % WRITERS.len() {
        0 => _ = diagram::whole_page(loaded),
        at => {
            let with_tokens = (pick / WRITERS.len()).is_multiple_of(4);
            _ = Conversion { with_tokens, ..conversion }.write(&WRITERS[at], &budget);
        }
    }
}
