//! NLTK's `CFG.fromstring`, in a form that gramlab's plain notation reads alike.

use super::bare::{BareRules, refused_word, spelled_words, without_classes, written_nonterminals};
use super::layout::{Signs, preface};
use super::names::{Namer, Spelling};
use super::{Export, Unwritable};
use crate::formats::ReadRequest;
use crate::letters::is_empty_word;
use crate::text::is_unprintable;

/// A rule must fit on one line.
const SIGNS: Signs = Signs { defines: " -> ", empty: "", ..Signs::BNF };
/// Python's `\w` is narrower than Rust's idea of a letter, but they agree on these scripts.
const NAMES: Spelling = Spelling {
    joiner: '_',
    allows: |c| {
        c == '_' || (c.is_alphanumeric() && matches!(c, ..'\u{250}' | 'А'..='я' | '一'..='龥'))
    },
};

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let grammar = &without_classes(export.grammar, "NLTK")?;
    let names = Namer::default().nonterminals(grammar, |name| match NAMES.legal(name) {
        name if is_empty_word(&name) => name + "_1",
        name => name,
    });
    let terminals = spelled_words(grammar, string)?;
    let bare = BareRules { grammar, signs: SIGNS, names, terminals, run: None };
    let mut out =
        format!("{}%start {}\n", preface(export, ("#", ""), &[]), bare.names[grammar.start()]);
    for id in written_nonterminals(grammar) {
        out.extend(bare.alternatives(id).chunks(1).map(|one| SIGNS.rule(&bare.names[id], one)));
    }
    Ok(out)
}

fn string(word: &str) -> Result<String, Unwritable> {
    let quote = if word.contains('\'') { '"' } else { '\'' };
    let written = format!("{quote}{word}{quote}");
    if word.contains(quote) || word.contains(|c| c != '\t' && is_unprintable(c)) {
        return Err(refused_word("NLTK", word, "its strings have no escapes"));
    }
    let reads_back = || {
        let request = ReadRequest { text: format!("S -> {written} 'x'"), ..ReadRequest::default() };
        request.read().1.is_some_and(|loaded| loaded.grammar.find_word(word).is_some())
    };
    if word.contains('\\') && !reads_back() {
        return Err(refused_word("NLTK", word, "its backslash would be read back as an escape"));
    }
    Ok(written)
}
