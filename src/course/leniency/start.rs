//! Finds the start symbol of an answer whose rules come in another order.

use super::Interpretation;
use crate::analysis::Accessible;
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, IdSet, NonterminalId};

/// `answer` with a likelier start symbol than its first rule's, if it has one.
pub fn moved(key: &LoadedGrammar, answer: &Interpretation) -> Option<Interpretation> {
    let (grammar, source) = (&answer.loaded.grammar, answer.loaded.source());
    let first = grammar.name(grammar.start());
    let is_named = source.mentions.iter().any(|(name, _)| name == first);
    let wanted = key.grammar.name(key.grammar.start());
    let namesake = grammar.find_nonterminal(wanted).filter(|&id| grammar.has_rules(id));
    let start = if key.has_chosen_start() {
        namesake?
    } else if is_named {
        return None;
    } else {
        new_top(&key.grammar, grammar, namesake.is_some())
            .or(namesake.filter(|&id| !is_above(grammar, grammar.start(), id)))?
    };
    let name = Some(grammar.name(start)).filter(|&name| name != first)?;
    let definition = source.definitions.iter().find(|it| it.name == name)?;
    let mut moved = answer.clone();
    moved.loaded.grammar = grammar.with_start(start);
    moved.leniencies.push((
        source.in_opened(definition.place(definition.name_span)),
        format!("{name} is taken as the start symbol, though the first rule is for {first}"),
    ));
    Some(moved)
}

/// Whether `whole` leads to `part`, and `part` does not lead back. To start at `part` would then
/// throw away rules that the student put on top of it.
fn is_above(grammar: &Grammar, whole: NonterminalId, part: NonterminalId) -> bool {
    let leads = |from, to| Accessible::of(&grammar.with_start(from)).contains(to);
    leads(whole, part) && !leads(part, whole)
}

/// The only nonterminal of the student's own that no other uses, if it is above the first rule.
/// Beside the key's start symbol it must be named after that, as `S0` and `S'` are, or it could be
/// a useless symbol that was left in.
fn new_top(key: &Grammar, answer: &Grammar, has_key_start: bool) -> Option<NonterminalId> {
    let mut used = IdSet::empty(answer.nonterminal_count());
    for rule in answer.rules() {
        rule.nonterminals().filter(|&id| id != rule.lhs).for_each(|id| _ = used.insert(id));
    }
    let is_new_start = |name: &str| {
        let mark = name.strip_prefix(key.name(key.start()));
        let is_marked = matches!(mark, Some("0" | "_0" | "₀" | "'"));
        key.find_nonterminal(name).is_none() && (is_marked || !has_key_start)
    };
    let mut tops = answer
        .nonterminals()
        .filter(|&id| answer.has_rules(id) && !used.contains(id) && is_new_start(answer.name(id)));
    let top = tops.next().filter(|_| tops.next().is_none())?;
    is_above(answer, top, answer.start()).then_some(top)
}
