//! Lark, for its Earley parser.

use super::layout::{self, Page, Signs, escaped, preface, spelled, string};
use super::names::{Namer, Spelling};
use super::{Export, Unwritable};
use crate::grammar::{Alphabet, Terminal};

const SIGNS: Signs = Signs { defines: ": ", empty: "", ..Signs::BNF };
const START: &str = "start";

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let grammar = export.grammar;
    let has_start = grammar.name(grammar.start()) == START;
    let mut namer = Namer::default().reserving((!has_start).then_some(START));
    // A name in capitals would be a terminal's.
    let names = namer.nonterminals(grammar, |name| Spelling::ascii('_').legal(name).to_lowercase());
    let terminals = spelled(grammar, |terminal| {
        Ok(match terminal {
            Terminal::Word(word) => string(word),
            Terminal::Chars(set) => format!("/{}/", layout::class(set, |c| escaped(c, "[]^-/&~|"))),
        })
    })?;
    let page = Page { grammar, signs: SIGNS, names, terminals, run: None };
    let mut out = preface(export, ("//", ""), &[]);
    if !has_start {
        out += &SIGNS.rule(START, std::slice::from_ref(&page.names[grammar.start()]));
    }
    out += &page.rules();
    if grammar.alphabet() == Alphabet::Words {
        out += "\n%ignore /\\s/\n";
    }
    Ok(out)
}
