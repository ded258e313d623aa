//! How a grammar's own lexer rules, where it has any, turn text into terminals.

use std::fmt::Debug;
use std::sync::Arc;

use super::Tokens;
use super::token_nfa::{ScannerNfa, TokenNfa};
use crate::limits::{Budget, Halt, Meter};

/// Terminals are named here and not numbered, so that two grammars can share one lexicon.
#[derive(Clone, Debug, Default)]
pub enum Lexicon {
    /// No lexer rules: the text spells the terminals, as words or as characters.
    #[default]
    Spelled,
    /// The text is cut before parsing, as ANTLR does.
    Lexer(Arc<dyn Lexer>),
    /// The parser asks for the terminals it can use at each place, as Lark's Earley parser does.
    Scanner(Arc<dyn Scanner>),
}

pub trait Lexer: Debug + Send + Sync {
    fn lex(&self, text: &str, budget: &Budget) -> Result<Tokens, Halt>;

    /// Some text that lexes as `terminal`, so that generated sentences can be tested again.
    fn example(&self, terminal: &str) -> Option<String>;

    /// Its rules, if it has any that can be compared.
    fn nfa(&self) -> Option<&TokenNfa> {
        None
    }
}

pub trait Scanner: Debug + Send + Sync {
    /// Each offset past `at` where a `terminal` that begins at `at` can end.
    fn match_terminal(
        &self,
        terminal: &str,
        text: &str,
        at: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Halt>;

    /// Each offset past `at` where one piece of ignored text can end.
    fn match_ignored(
        &self,
        text: &str,
        at: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Halt>;

    /// How it matches `terminals` and ignored text, in a form that can be compared.
    fn nfa(&self, _terminals: &[&str]) -> Option<ScannerNfa> {
        None
    }

    /// Some text that matches `terminal`, so that generated sentences can be tested again.
    fn example(&self, terminal: &str) -> Option<String>;
}
