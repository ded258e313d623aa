//! Parser rules that ANTLR refuses, or runs otherwise than they read.

use rustc_hash::FxHashMap;

use crate::analysis::Components;
use crate::analysis::Nullable;
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::lowering::EOF;
use crate::source::{
    Basis, Definition, Diagnostic, Expr, ExprKind, FileId, Fix, Question, Role, TextEdit,
};
use crate::text::listed;
use crate::tools::antlr::ends_with_eof;

fn parser_rules(loaded: &LoadedGrammar) -> Vec<&Definition> {
    let rules = loaded.source().definitions.iter().filter(|it| it.role == Role::Rule);
    rules.filter(|_| loaded.reading.reader.name == "antlr").collect()
}

pub fn missing_eof(loaded: &LoadedGrammar, _: &Budget) -> Vec<Diagnostic> {
    let (source, rules) = (loaded.source(), parser_rules(loaded));
    let name = loaded.grammar.name(loaded.grammar.start());
    let Some(start) = rules.iter().find(|it| it.name == name) else { return Vec::new() };
    let uses = |rule: &Definition, name: &str| {
        rule.body.any(|it| matches!(&it.kind, ExprKind::Name(own) if own == name))
    };
    let is_chosen = source.guess(Question::Start).is_some_and(|it| it.basis == Basis::Chosen);
    if is_chosen || uses(start, EOF) || ends_with_eof(loaded) {
        return Vec::new();
    }
    let message = format!(
        "the start rule {name} lacks EOF, so ANTLR may ignore the end of a text with no error"
    );
    let warning = Diagnostic::warning(start.name_span, message);
    let is_used = rules.iter().any(|it| uses(it, name));
    let (mend, edit) = match start.alternatives().collect::<Vec<_>>()[..] {
        [(extent, _)] if !is_used && start.attachments.is_empty() => {
            ("end it with EOF".to_owned(), TextEdit::insert(extent.end, " EOF"))
        }
        _ => {
            let mut whole = format!("whole_{name}");
            while rules.iter().any(|it| it.name == whole) {
                whole.push('_');
            }
            let rule = format!("{whole} : {name} EOF ;");
            (format!("add {rule}"), TextEdit::insert(start.span.start, format!("{rule}\n\n")))
        }
    };
    vec![match start.file {
        FileId::OPENED => warning.mend(mend.clone()).fix(mend, [edit]),
        file => source.files[file].report(warning.mend(mend)),
    }]
}

/// ANTLR rewrites a rule whose alternative begins with its own name, and no other left recursion.
pub fn mutual_left_recursion(loaded: &LoadedGrammar, _: &Budget) -> Vec<Diagnostic> {
    let (grammar, rules) = (&loaded.grammar, parser_rules(loaded));
    if rules.is_empty() {
        return Vec::new();
    }
    let nullable = Nullable::of(grammar);
    let may_be_empty =
        |name: &str| grammar.find_nonterminal(name).is_some_and(|id| nullable.contains(id));
    let numbers: FxHashMap<_, _> = rules.iter().map(|it| &*it.name).zip(0..).collect();
    let mut begins_with = Vec::new();
    for (user, rule) in rules.iter().enumerate() {
        let mut firsts = Vec::new();
        for (extent, body) in rule.alternatives() {
            let head = match &body.kind {
                ExprKind::Sequence(items) => items.first(),
                _ => None,
            };
            // In brackets, the name no longer counts as the beginning.
            let is_direct = head.is_some_and(|head| {
                let before = &loaded.source().files[rule.file].text
                    [extent.start as usize..head.span.start.max(extent.start) as usize];
                matches!(&head.kind, ExprKind::Name(it) if *it == rule.name)
                    && !before.contains('(')
            });
            if !is_direct {
                leading_names(body, &may_be_empty, &mut firsts);
            }
        }
        let firsts = firsts.into_iter().filter_map(|name| numbers.get(name));
        begins_with.extend(firsts.map(|&first| (user, first)));
    }
    let cycles = Components::unmetered(rules.len(), &begins_with).cycles();
    let warning = |cycle: Vec<usize>| {
        let (first, names) = (rules[cycle[0]], listed(cycle.iter().map(|&at| &rules[at].name), 6));
        let (fault, mend) = match cycle.len() {
            1 => (
                "begins with itself inside brackets or after something that can be empty",
                "give each way to begin an alternative of its own",
            ),
            _ => (
                "begin with each other",
                "write the others out in one of them, so that it begins only with itself",
            ),
        };
        let message = format!("{names} {fault}, and ANTLR refuses such left recursion");
        let fix = Some(Box::new(Fix::RemoveLeftRecursion(first.name.clone())));
        let warning = Diagnostic { fix, ..Diagnostic::warning(first.name_span, message) };
        loaded.source().files[first.file].report(warning.mend(mend))
    };
    cycles.into_iter().map(warning).collect()
}

/// Adds the names that `expr` can begin with, and returns whether it can be empty.
fn leading_names<'e>(
    expr: &'e Expr,
    may_be_empty: &dyn Fn(&str) -> bool,
    names: &mut Vec<&'e str>,
) -> bool {
    match &expr.kind {
        ExprKind::Name(name) => {
            names.push(name);
            may_be_empty(name)
        }
        ExprKind::Sequence(items) => items.iter().all(|it| leading_names(it, may_be_empty, names)),
        ExprKind::Choice(items) => {
            items.iter().filter(|it| leading_names(it, may_be_empty, names)).count() > 0
        }
        ExprKind::Repeat { item, min, .. } => leading_names(item, may_be_empty, names) || *min == 0,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::said;

    #[test]
    fn a_start_rule_needs_eof() {
        let count = |rules| said(missing_eof, "antlr", &format!("grammar G; {rules}")).len();
        assert_eq!(["s : 'a' 'b' ;", "s : 'a' s | 'b' ;"].map(count), [1, 1]);
        assert_eq!(["s : 'a' EOF ;", "s : 'a' t | t ; t : 'b' EOF ;"].map(count), [0, 0]);
    }

    #[test]
    fn only_direct_left_recursion_is_allowed() {
        let of = |rules| said(mutual_left_recursion, "antlr", &format!("grammar G; {rules}"));
        assert_eq!(
            of("a : b 'x' | 'y' ; b : 'z'? a ;"),
            ["1: a and b begin with each other, and ANTLR refuses such left recursion"]
        );
        assert_eq!(of("a : 'm'? a 'x' | 'y' ;").len(), 1);
        assert_eq!(of("a : (a | 'z') 'x' | 'y' ;").len(), 1);
        assert_eq!(of("a : l=a 'x' a | 'y' b ; b : a ;"), [""; 0]);
    }
}
