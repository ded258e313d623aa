//! The forms that are about how sentences parse, which no single rule shows.

use super::{Judgement, brief};
use crate::analysis::parsers::{Action, Class, ClassVerdict, Conflict, Membership, Parsers};
use crate::compare::{Ambiguity, AmbiguityReport};
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::limits::{Budget, Stopped, limit_apart};
use crate::text::{printable, quoted, shortened};

/// Groups of LALR(1) conflicts to look through for one that LR(1) must have too.
const GROUPS_SEARCHED: usize = 20;

pub fn unambiguous(grammar: &Grammar, report: &AmbiguityReport) -> Judgement {
    let (sentence, parse) = match &report.finding {
        Ambiguity::Unambiguous(_) => return Judgement::Holds,
        Ambiguity::Undecided => return undecided(&report.describe()),
        Ambiguity::Ambiguous { sentence, parse, .. } => (sentence, parse),
    };
    if let Some(text) = &report.text {
        let rule = parse.tree.leftmost_rules().next().unwrap_or_default();
        let text = quoted(&shortened(text, 200));
        let why = format!("The text {text} can be cut into tokens in two ways, each with a tree.");
        return Judgement::Fails { rule, why };
    }
    let text = if sentence.is_empty() { "ε".to_owned() } else { sentence.join(" ") };
    let text = printable(&shortened(&text, 200)).into_owned();
    let show = |rule| brief(grammar, grammar.rule(rule));
    let others = parse.other.iter().flat_map(|tree| tree.leftmost_rules());
    match parse.tree.leftmost_rules().zip(others).find(|(one, other)| one != other) {
        Some((one, other)) => {
            let (first, second) = (one.min(other), one.max(other));
            let choice =
                format!("one takes {} where the other takes {}", show(first), show(second));
            let why = format!("The sentence {text} has two leftmost derivations: {choice}.");
            Judgement::Fails { rule: first, why }
        }
        // The second tree was too large to build.
        None => {
            let rule = parse.tree.leftmost_rules().next().unwrap_or_default();
            let why = format!("The sentence {text} has two trees, one of them by {}.", show(rule));
            Judgement::Fails { rule, why }
        }
    }
}

pub fn in_class(grammar: &Grammar, class: Class, budget: &Budget) -> Result<Judgement, Stopped> {
    let mut parsers = match limit_apart(Parsers::of(grammar, budget))? {
        Ok(parsers) => parsers,
        Err(limit) => return Ok(undecided(&limit)),
    };
    // The LALR(1) table is far smaller, and merging states makes no new shift/reduce conflict.
    if class == Class::Lr1 {
        let merged = parsers.finding(Class::Lalr1, GROUPS_SEARCHED)?;
        if merged.membership == Membership::Yes {
            return Ok(Judgement::Holds);
        }
        if let Some(conflict) = conflicts(&merged).find(|conflict| shifts(conflict)) {
            return Ok(blame(grammar, &parsers, conflict));
        }
    }
    let finding = parsers.finding(class, 1)?;
    Ok(match (conflicts(&finding).next(), &finding.table.cut_short) {
        (Some(conflict), _) => blame(grammar, &parsers, conflict),
        (None, Some(limit)) => undecided(limit),
        (None, None) => Judgement::Holds,
    })
}

fn conflicts(finding: &ClassVerdict) -> impl Iterator<Item = &Conflict> {
    finding.conflicts.groups.iter().flatten()
}

fn shifts(conflict: &Conflict) -> bool {
    conflict.actions.iter().any(|action| matches!(action, Action::Shift(_)))
}

fn blame(grammar: &Grammar, parsers: &Parsers<'_>, conflict: &Conflict) -> Judgement {
    // The tables leave out useless rules, and so number the others differently.
    let own = |id: RuleId| {
        let rule = parsers.grammar.rule(id);
        grammar.rules_of(rule.lhs).find(|own| own.body == rule.body)
    };
    let (mut choices, mut rules) = (Vec::new(), Vec::new());
    for &action in conflict.actions.iter().take(2) {
        let (verb, rule) = match action {
            Action::Expand(id) => ("use", own(id)),
            Action::Reduce(id) => ("reduce by", own(id)),
            Action::Shift(_) => ("shift", None),
            Action::Accept | Action::Goto(_) => ("accept", None),
        };
        choices.push(match rule {
            Some(rule) => format!("{verb} {}", brief(grammar, rule)),
            None => verb.to_owned(),
        });
        rules.extend(rule.map(|rule| rule.id));
    }
    let place = match parsers.columns().content(conflict.column) {
        None => "At the end of the input".to_owned(),
        Some(Terminal::Word(word)) => format!("With {} next", shortened(&quoted(word), 60)),
        Some(Terminal::Chars(set)) => format!("With {} next", shortened(&set.to_string(), 60)),
    };
    let why = format!("{place}, a parser could {}.", choices.join(" or "));
    Judgement::Fails { rule: rules.into_iter().min().unwrap_or_default(), why }
}

fn undecided(clause: &str) -> Judgement {
    Judgement::Undecided { why: format!("Not decided: {clause}.") }
}
