//! An alternative that its name has already. The rules hold it once, but a parser sees two.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::source::{Definition, Diagnostic, Expr, ExprKind, Place, Role, Source, TextEdit};
use crate::text::Span;

/// Of alternatives with the same symbols and other operators, this many are looked at.
const MAX_ALIKE: usize = 20;

pub fn warnings(loaded: &LoadedGrammar, _: &Budget) -> Vec<Diagnostic> {
    let (source, mut warnings) = (loaded.source(), Vec::new());
    let rules = || source.definitions.iter().filter(|it| it.role == Role::Rule);
    let hash = |definition: &Definition, body| symbols_hash(source, &definition.name, body);
    let mut seen = FxHashSet::with_capacity_and_hasher(loaded.grammar.rule_count(), FxBuildHasher);
    if rules().all(|rule| rule.alternatives().all(|(_, body)| seen.insert(hash(rule, body)))) {
        return warnings;
    }
    let mut earlier = FxHashMap::<u64, Vec<(&Definition, Place)>>::default();
    let key = |definition, place| source.key(place, Some(definition), &|name| name);
    for definition in rules() {
        let mut previous = None;
        for (span, body) in definition.alternatives() {
            let place = definition.place(span);
            let alike = earlier.entry(hash(definition, body)).or_default();
            let is_same =
                |&&(other, first): &&(_, Place)| key(other, first) == key(definition, place);
            let first =
                alike.iter().filter(|(other, _)| other.name == definition.name).find(is_same);
            if let Some(&(_, first)) = first {
                let (name, line) = (&definition.name, source.line_in_words(first));
                let message = format!("{name} has this alternative already, on {line}");
                let mut warning = Diagnostic::warning(body.span, message).mend("take one out");
                if let Some(edit) =
                    removal(definition, previous, span).filter(|_| source.defining_sign.is_some())
                {
                    warning = warning.fix("take this one out", [edit]);
                }
                warnings.push(source.files[definition.file].report(warning));
            } else if alike.len() < MAX_ALIKE {
                alike.push((definition, place));
            }
            previous = Some(span);
        }
    }
    warnings
}

/// The same for any two alternatives with one key, and much quicker to make.
fn symbols_hash(source: &Source, name: &str, body: &Expr) -> u64 {
    let mut hasher = FxHasher::default();
    name.hash(&mut hasher);
    body.visit(&mut |expr| match &expr.kind {
        ExprKind::Name(name) => source.tokens.get(name).unwrap_or(name).hash(&mut hasher),
        ExprKind::Word(word) if !word.is_empty() => word.hash(&mut hasher),
        ExprKind::Chars(set) => set.hash(&mut hasher),
        _ => {}
    });
    hasher.finish()
}

/// Takes out the alternative at `span` with the bar before it, unless it has code of its own.
fn removal(definition: &Definition, previous: Option<Span>, span: Span) -> Option<TextEdit> {
    if definition.attachments_in(span).any(|attachment| attachment.kind.is_code()) {
        return None;
    }
    let mut alternatives = definition.alternatives().map(|(span, _)| span);
    let removed = match (previous, alternatives.nth(1)) {
        (Some(previous), _) => Span { start: previous.end, ..span },
        (None, Some(next)) => Span { end: next.start, ..span },
        (None, None) => definition.span,
    };
    Some(TextEdit::replace(removed, ""))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::said;

    #[test]
    fn a_repeat_is_found_whatever_its_layout_and_action() {
        let bison =
            "%token RED BLUE\n%%\nc : RED { a(); } | BLUE\n  | RED { b(); }\n  | RED %prec BLUE ;";
        assert_eq!(
            said(warnings, "bison", bison),
            ["4: c has this alternative already, on line 3"]
        );
        assert_eq!(said(warnings, "plain", "S -> aSb | ε | a S b\nS -> ε | c\nS -> c").len(), 3);
        assert_eq!(said(warnings, "ebnf", "s ::= 'a'* | 'a'+ | 'b'"), [""; 0]);
    }
}
