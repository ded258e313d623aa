//! Matches the terminals that the parser asks for.

use rustc_hash::FxHashMap;

use super::matcher::Matcher;
use crate::limits::{Halt, Meter};
use crate::sentence::Scanner;
use crate::sentence::token_nfa::{Ends, Scanned, ScannerNfa};

#[derive(Debug, Default)]
pub struct Patterns {
    pub matchers: FxHashMap<String, Matcher>,
    pub ignored: Vec<Matcher>,
}

fn matched(
    matcher: &Matcher,
    text: &str,
    at: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<usize>, Halt> {
    let end = matcher.end(text, at)?;
    meter.spend(end.map_or(0, |end| end - at))?;
    Ok(end)
}

impl Scanner for Patterns {
    fn match_terminal(
        &self,
        terminal: &str,
        text: &str,
        at: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Halt> {
        Ok(Vec::from_iter(match self.matchers.get(terminal) {
            Some(matcher) => matched(matcher, text, at, meter)?,
            // A declared terminal, or one of a grammar that this one is compared with.
            None => text[at..].starts_with(terminal).then_some(at + terminal.len()),
        }))
    }

    fn match_ignored(
        &self,
        text: &str,
        at: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Halt> {
        self.ignored
            .iter()
            .filter_map(|matcher| matched(matcher, text, at, meter).transpose())
            .collect()
    }

    fn nfa(&self, terminals: &[&str]) -> Option<ScannerNfa> {
        let mut all = ScannerNfa::default();
        let mut add = |name: &str, matcher: &Matcher, ends| {
            let first = super::automaton::add(matcher, &mut all.nfa);
            Scanned { name: name.to_owned(), mode: all.nfa.lone_rule(name, first), ends }
        };
        for &name in terminals {
            all.terminals.push(match self.matchers.get(name) {
                Some(matcher) => add(name, matcher, Ends::Longest),
                None => add(name, &Matcher::Text(name.to_owned()), Ends::ByCode),
            });
        }
        all.ignored.extend(self.ignored.iter().map(|it| add("%ignore", it, Ends::Longest)));
        Some(all)
    }

    fn example(&self, terminal: &str) -> Option<String> {
        self.matchers.get(terminal).map_or_else(|| Some(terminal.to_owned()), Matcher::example)
    }
}
