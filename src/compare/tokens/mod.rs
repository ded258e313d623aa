//! Token rules side by side, as automata: which tokens stand for each other, and where they differ.
//!
//! # Why equal rules then mean equal texts
//!
//! If nothing is unsettled, both sides cut every text at the same places, and each piece belongs
//! to a [`TokenClass`]. A text is thus one sequence of classes for both, and each accepts it just
//! when its grammar, with every terminal replaced by the choice of its classes, does. A class that
//! no text belongs to can only prevent a proof.

mod followers;
mod lexers;
mod overlaps;
mod scanners;
mod typist;

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

pub use overlaps::{Overlap, overlaps};
pub use typist::{TokenRun, Typist};

use crate::analysis::Live;
use crate::grammar::{Grammar, GrammarBuilder, Symbol, Terminal};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::Lexicon;
use crate::sentence::token_nfa::{EffectId, Nodes, Product, TokenNfa};

const MAX_STEPS: u64 = 300_000_000;
/// Texts kept for each class and for each kind of difference.
const KEPT_TEXTS: usize = 4;
/// How often a changed rule is followed into itself.
const MAX_NESTING: usize = 2;

/// What each side calls a piece of text, if its parser has any use for it.
pub type TokenClass = [Option<Arc<str>>; 2];

/// A text that the two sides match differently, and so a place to look for a counterexample.
#[derive(Clone, Debug)]
pub struct Lead {
    pub text: String,
    pub class: TokenClass,
    pub rule: String,
}

#[derive(Debug, Default)]
pub struct Alignment {
    /// Each with some of its texts, the shortest first.
    pub classes: IndexMap<TokenClass, Vec<String>>,
    pub leads: Vec<Lead>,
    /// The token rules that are not known to cut text alike.
    pub unsettled: IndexSet<String>,
    /// Whether code may make terminals that are in no class.
    pub has_code: bool,
    /// The terminals that only code makes, though a sentence can have their names.
    pub made_by_code: Vec<String>,
}

impl Alignment {
    /// `None` unless both have token rules, and of one kind.
    pub fn of(lexicons: [&Lexicon; 2], grammars: [&Grammar; 2], budget: &Budget) -> Option<Self> {
        let (mut alignment, meter) = (Self::default(), &mut Meter::new(budget, MAX_STEPS, "steps"));
        let used = || grammars.map(used_words);
        let outcome = match lexicons {
            [Lexicon::Lexer(first), Lexicon::Lexer(second)] => {
                lexers::align([first.nfa()?, second.nfa()?], &used(), &mut alignment, meter)
            }
            [Lexicon::Scanner(first), Lexicon::Scanner(second)] => {
                let [a, b] = used();
                let nfas = [&first.nfa(&a)?, &second.nfa(&b)?];
                scanners::align([&**first, &**second], nfas, &mut alignment, meter)
            }
            _ => return None,
        };
        if outcome.is_err() {
            alignment.unsettled.insert("tokens that there was no time or room for".to_owned());
        }
        Some(alignment)
    }

    fn add_text(&mut self, class: TokenClass, text: &str) {
        let texts = self.classes.entry(class).or_default();
        if texts.len() < KEPT_TEXTS && !text.is_empty() && !texts.iter().any(|it| it == text) {
            texts.push(text.to_owned());
        }
    }

    /// The terminal of a class in a [`relabelled`](Self::relabelled) grammar.
    pub fn name(class: &TokenClass) -> String {
        match class.each_ref().map(|it| it.as_deref().unwrap_or_default()) {
            [first, second] if first == second => first.to_owned(),
            [first, second] => format!("{first}\0{second}"),
        }
    }

    /// The grammar of `side` over classes.
    pub fn relabelled(&self, grammar: &Grammar, side: usize) -> Grammar {
        let mut names: FxHashMap<&str, Vec<String>> = FxHashMap::default();
        for class in self.classes.keys() {
            if let Some(terminal) = &class[side] {
                names.entry(terminal).or_default().push(Self::name(class));
            }
        }
        let knows_all = self.unsettled.is_empty() && !self.has_code;
        let mut builder = GrammarBuilder::extending(grammar);
        let mut symbols = FxHashMap::default();
        for id in grammar.used_terminals().iter() {
            let Terminal::Word(word) = grammar.terminal(id) else { continue };
            let symbol: Symbol = match names.get(&**word).map_or(&[][..], Vec::as_slice) {
                [] if !knows_all => continue,
                [only] => builder.word(only).into(),
                several => {
                    let choice = builder.helper(grammar.start(), word);
                    for name in several {
                        let class = builder.word(name);
                        builder.add(choice, &[class.into()], ());
                    }
                    choice.into()
                }
            };
            symbols.insert(Symbol::from(id), symbol);
        }
        for rule in grammar.rules() {
            let rhs: Vec<_> = rule.rhs.iter().map(|it| *symbols.get(it).unwrap_or(it)).collect();
            builder.add(rule.lhs, &rhs, ());
        }
        builder.finish(grammar.start()).0
    }
}

/// The words that some sentence has.
pub fn used_words(grammar: &Grammar) -> Vec<&str> {
    let word = |id| match grammar.terminal(id) {
        Terminal::Word(word) => Some(&**word),
        Terminal::Chars(_) => None,
    };
    Live::part_of(grammar).used_terminals().iter().filter_map(word).collect()
}

/// How to go on at nodes where a rule may be inside itself, which would have no end.
enum Depth {
    Shallow,
    /// The rules that are left are built alike, so they have read the text alike and always will.
    Twins(Vec<[EffectId; 2]>),
    TooDeep,
}

fn depth(product: &Product<'_>, nodes: Nodes, meter: &mut Meter) -> Result<Depth, Halt> {
    let nesting = product.nesting(nodes);
    if nesting == 0 {
        return Ok(Depth::Shallow);
    }
    let [first, second] = product.rules(nodes);
    meter.spend(1000 * first.len())?;
    let twins = first.iter().zip(&second).map(|(&a, &b)| TokenNfa::twins(product.nfas, [a, b]));
    Ok(match twins.collect::<Option<Vec<_>>>().filter(|_| first.len() == second.len()) {
        Some(effects) => Depth::Twins(effects.concat()),
        None if nesting > MAX_NESTING => Depth::TooDeep,
        None => Depth::Shallow,
    })
}
