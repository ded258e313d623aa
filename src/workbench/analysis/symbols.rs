//! The page on each nonterminal, and on the size of the language.

use rustc_hash::FxHashMap;

use super::page::{GridRow, Page, Tone, capped};
use super::wording::{column_names, listed_nonterminals};
use crate::analysis::{
    Accessible, Column, Columns, FirstFollow, LanguageSize, Nullable, Recursion, Shortest, Useful,
    bottom_up,
};
use crate::grammar::{Grammar, Id, NonterminalId, SymbolKind, TerminalId};
use crate::limits::{Budget, Halt};
use crate::text::grouped;

/// Terminals shown of one set or sentence.
const SHOWN: usize = 60;
/// A longer shortest sentence is given by its length alone.
const MAX_SENTENCE: u64 = 100;

/// All that is told of each nonterminal.
pub struct SymbolFacts<'g> {
    pub grammar: &'g Grammar,
    pub nullable: Nullable,
    pub useful: Useful,
    pub accessible: Accessible,
    pub recursion: Recursion,
    pub shortest: Shortest,
    pub sets: FirstFollow,
    /// Each made from those below it, since a chain of unit rules can be long.
    sentences: FxHashMap<NonterminalId, Vec<TerminalId>>,
}

impl<'g> SymbolFacts<'g> {
    pub fn of(grammar: &'g Grammar, budget: &Budget) -> Result<Self, Halt> {
        let nullable = Nullable::of(grammar);
        let recursion = Recursion::of(grammar, &nullable);
        let (shortest, mut sentences) = (Shortest::of(grammar), FxHashMap::default());
        let is_short =
            |&id: &NonterminalId| shortest.length(id).is_some_and(|it| it <= MAX_SENTENCE);
        for id in grammar.nonterminals().filter(is_short) {
            budget.check()?;
            let rule_of = |id| shortest.rule(id).map(|rule| grammar.rule(rule));
            bottom_up(id, &mut sentences, rule_of, |rule, known: &FxHashMap<_, Vec<_>>| {
                let parts = rule.rhs.iter().map(|symbol| match symbol.kind() {
                    SymbolKind::Terminal(id) => vec![id],
                    SymbolKind::Nonterminal(id) => known[&id].clone(),
                });
                parts.flatten().collect()
            });
        }
        Ok(Self {
            sets: FirstFollow::of(grammar, Columns::per_terminal(grammar), budget)?,
            useful: Useful::of(grammar),
            accessible: Accessible::of(grammar),
            shortest,
            sentences,
            grammar,
            nullable,
            recursion,
        })
    }

    pub fn shortest_sentence(&self, id: NonterminalId) -> Option<&[TerminalId]> {
        self.sentences.get(&id).map(Vec::as_slice)
    }

    fn shown_sentence(&self, id: NonterminalId) -> Vec<String> {
        match (self.shortest_sentence(id), self.shortest.length(id)) {
            (_, None) => vec!["(none)".to_owned()],
            (_, Some(0)) => vec!["ε".to_owned()],
            (Some(sentence), _) => capped(sentence.iter().map(|&it| self.grammar.show(it)), SHOWN),
            (None, Some(u64::MAX)) => vec!["(over 10^19 terminals)".to_owned()],
            (None, Some(length)) => vec![format!("({} terminals)", grouped(length))],
        }
    }

    fn recursion(&self, id: NonterminalId) -> &'static str {
        match (self.recursion.is_left(id), self.recursion.contains(id)) {
            (true, _) => "left",
            (_, true) => "yes",
            _ => "no",
        }
    }

    fn tone(&self, id: NonterminalId, usual: Tone) -> Tone {
        if self.useful.contains(id) && self.accessible.contains(id) { usual } else { Tone::Bad }
    }
}

pub fn write(page: &mut Page, grammar: &Grammar, budget: &Budget) -> Result<(), Halt> {
    let (tone, language) = match LanguageSize::of(grammar) {
        LanguageSize::Empty => {
            (Tone::Bad, "empty: the start symbol derives no sentence".to_owned())
        }
        LanguageSize::Finite => (Tone::Plain, "finite".to_owned()),
        LanguageSize::Infinite(id) => (
            Tone::Plain,
            format!("infinite: {} derives itself with terminals added", grammar.show(id)),
        ),
    };
    page.prose(tone, &format!("The language is {language}."));
    let (facts, order) = (SymbolFacts::of(grammar, budget)?, listed_nonterminals(grammar));
    let names = column_names(grammar, &facts.sets.columns);
    let set = |columns: &[Column], with_empty: bool| {
        let mut words = capped(columns.iter().map(|it| &names[it.index()]), SHOWN);
        words.extend(with_empty.then(|| "ε".to_owned()));
        if words.is_empty() { vec!["(none)".to_owned()] } else { words }
    };
    let first = |id| set(facts.sets.first(id), facts.nullable.contains(id));
    let follow = |id| set(facts.sets.follow(id), false);
    let word = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
    let properties = order.iter().map(|&id| {
        let cells = vec![
            grammar.show(id).into_owned(),
            word(facts.nullable.contains(id)),
            word(facts.useful.contains(id)),
            word(facts.accessible.contains(id)),
            facts.recursion(id).to_owned(),
            facts.shown_sentence(id).join(" "),
        ];
        (facts.tone(id, Tone::Plain), cells)
    });
    let sets = order.iter().map(|&id| {
        (
            Tone::Plain,
            vec![grammar.show(id).into_owned(), first(id).join(" "), follow(id).join(" ")],
        )
    });
    let header = |titles: &[&str]| -> [GridRow; 1] {
        [(Tone::Heading, titles.iter().map(|&title| title.to_owned()).collect())]
    };
    let titles = ["", "nullable", "useful", "accessible", "recursive", "shortest sentence"];
    let mut grids = Page::of_width(page.width);
    let fits = order.len() <= 200 && grids.grid(header(&titles).into_iter().chain(properties));
    grids.gap();
    page.gap();
    if fits && grids.grid(header(&["", "FIRST", "FOLLOW"]).into_iter().chain(sets)) {
        page.lines.append(&mut grids.lines);
    } else {
        page.entries("nonterminal", order.iter().copied(), |page, id| {
            let traits = [
                facts.nullable.contains(id).then_some("nullable"),
                Some(if facts.useful.contains(id) { "useful" } else { "useless" }),
                Some(if facts.accessible.contains(id) { "accessible" } else { "inaccessible" }),
                facts.recursion.contains(id).then(|| {
                    if facts.recursion.is_left(id) { "left-recursive" } else { "recursive" }
                }),
            ];
            let traits: Vec<_> = traits.into_iter().flatten().collect();
            let title = format!("{}: {}", grammar.show(id), traits.join(", "));
            page.line(facts.tone(id, Tone::Heading), title);
            page.list(Tone::Plain, "  shortest  ", facts.shown_sentence(id));
            page.list(Tone::Plain, "  FIRST     ", first(id));
            page.list(Tone::Plain, "  FOLLOW    ", follow(id));
            budget.check()
        })?;
    }
    page.gap();
    page.line(Tone::Faint, "$ is the end of the input.");
    Ok(())
}
