//! GBNF that gramlab reads and llama.cpp refuses.

use indexmap::IndexMap;

use crate::analysis::{LeftRecursion, Nullable};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::source::{Definition, Diagnostic, ExprKind, Source, TextEdit};
use crate::text::{Span, listed};

/// What may follow a backslash.
const ESCAPES: &str = "xuUtrn\\\"[]";

pub fn warnings(loaded: &LoadedGrammar, _: &Budget) -> Vec<Diagnostic> {
    if loaded.reading.reader.name != "gbnf" {
        return Vec::new();
    }
    let source = loaded.source();
    let mut warnings = underscores(source);
    for definition in &source.definitions {
        warnings.extend(leading_bars(definition, source));
        warnings.extend(escapes(definition, &source.opened().text));
    }
    warnings.extend(left_recursion(loaded));
    warnings.extend(empty_repeats(loaded));
    if source.definitions.iter().all(|definition| definition.name != "root") {
        let start = loaded.grammar.name(loaded.grammar.start());
        let edit = TextEdit::insert(0, format!("root ::= {start}\n"));
        let warning = refused(source.definitions[0].name_span, "a grammar without a rule for root");
        warnings.push(warning.mend("add one").fix(format!("add root ::= {start}"), [edit]));
    }
    warnings
}

fn refused(span: Span, what: &str) -> Diagnostic {
    Diagnostic::warning(span, format!("llama.cpp refuses {what}"))
}

fn underscores(source: &Source) -> Vec<Diagnostic> {
    let mut places: IndexMap<&str, Vec<Span>> = IndexMap::new();
    for definition in &source.definitions {
        places.entry(&definition.name).or_default().push(definition.name_span);
        definition.body.visit_names(&mut |name, span| places.entry(name).or_default().push(span));
    }
    let faulty = places.iter().filter(|(name, _)| name.contains('_'));
    let warn = |(name, spans): (&&str, &Vec<Span>)| {
        let warning = refused(spans[0], &format!("the _ in {name}")).mend("write - in its place");
        let new = name.replace('_', "-");
        match places.contains_key(new.as_str()) {
            true => warning,
            false => warning.fix(
                format!("rename it {new}"),
                spans.iter().map(|&it| TextEdit::replace(it, &new)),
            ),
        }
    };
    faulty.map(warn).collect()
}

/// Outside brackets a line end ends the rule, unless a bar comes before it.
fn leading_bars(definition: &Definition, source: &Source) -> Vec<Diagnostic> {
    let text = &source.opened().text;
    let extents: Vec<_> = definition.alternatives().map(|(span, _)| span).collect();
    let mut warnings = Vec::new();
    for pair in extents.windows(2).filter(|pair| !pair[0].range().is_empty()) {
        let (start, gap) =
            (pair[0].end as usize, &text[pair[0].end as usize..pair[1].start as usize]);
        let mut lines = gap.split_inclusive('\n').skip(1);
        let Some(line) = lines.find(|line| line.trim_start().starts_with('|')) else { continue };
        let at =
            start + (line.as_ptr() as usize - gap.as_ptr() as usize) + line.find('|').unwrap_or(0);
        let bar = Span::new(at, at + 1);
        let edits = [TextEdit::insert(pair[0].end, " |"), TextEdit::replace(bar, " ")];
        let warning = refused(bar, "a line that begins with |");
        let warning = warning.mend("end the line before with it, or put the alternatives in ( )");
        warnings.push(warning.fix("move it up", edits));
    }
    warnings
}

fn escapes(definition: &Definition, text: &str) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    definition.body.visit(&mut |expr| {
        let literal = Some(&text[expr.span.range()]).filter(|_| expr.is_leaf()).unwrap_or_default();
        let mut chars = literal.char_indices();
        while let Some((at, _)) = chars.find(|&(_, c)| c == '\\') {
            let Some((_, escaped)) = chars.next().filter(|&(_, c)| !ESCAPES.contains(c)) else {
                continue;
            };
            let start = expr.span.start as usize + at;
            let span = Span::new(start, start + 1 + escaped.len_utf8());
            let meant = match escaped {
                'f' => '\x0c',
                'v' => '\x0b',
                itself => itself,
            };
            let code = format!("\\x{:02X}", meant as u32);
            let warning = refused(span, &format!("the escape \\{escaped}"));
            warnings.push(warning.mend(format!("write {code}")).fix_as(&code));
        }
    });
    warnings
}

fn left_recursion(loaded: &LoadedGrammar) -> Vec<Diagnostic> {
    let (grammar, recursion) = (&loaded.grammar, LeftRecursion::of(&loaded.grammar));
    // The helpers for repeats recurse on the left here, but not there.
    let warn = |group: &Vec<_>| {
        let written: Vec<_> = group.iter().copied().filter(|&id| grammar.owner(id) == id).collect();
        let rule =
            grammar.rules_of(*written.first()?).find(|&rule| recursion.is_recursive(rule))?;
        let names = listed(written.iter().map(|&id| grammar.name(id)), 5);
        let warning = refused(loaded.span_of(rule.id), &format!("the left recursion of {names}"));
        Some(warning.mend("write it as a repeat: list ::= item (\",\" item)*"))
    };
    recursion.groups.iter().filter_map(warn).collect()
}

/// It makes `x*` into `r ::= x r |`, which is left-recursive if `x` can be empty.
fn empty_repeats(loaded: &LoadedGrammar) -> Vec<Diagnostic> {
    let (grammar, nullable) = (&loaded.grammar, Nullable::of(&loaded.grammar));
    let is_nullable =
        |name: &str| grammar.find_nonterminal(name).is_some_and(|id| nullable.contains(id));
    let mut warnings = Vec::new();
    for definition in &loaded.source().definitions {
        definition.body.visit(&mut |expr| match &expr.kind {
            ExprKind::Repeat { item, max: None, .. } if item.is_nullable(&is_nullable) => {
                let warning = refused(expr.span, "a repeat of something that can be empty");
                warnings.push(warning.mend("repeat only what takes a character at least"));
            }
            _ => {}
        });
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::said;

    #[test]
    fn each_thing_that_llama_cpp_refuses_is_named() {
        let cases = [
            ("root ::= a_b a_b\na_b ::= \"x\"", "1: llama.cpp refuses the _ in a_b"),
            ("root ::= \"on\" # or\n  | \"off\"", "2: llama.cpp refuses a line that begins with |"),
            ("root ::= [a\\-z] \"\\\\-\"", "1: llama.cpp refuses the escape \\-"),
            (
                "root ::= a\na ::= \"x\"? root \"y\" | \"z\"",
                "1: llama.cpp refuses the left recursion of root and a",
            ),
            (
                "root ::= ws*\nws ::= \" \"?",
                "1: llama.cpp refuses a repeat of something that can be empty",
            ),
            ("top ::= \"x\"", "1: llama.cpp refuses a grammar without a rule for root"),
        ];
        for (text, expected) in cases {
            assert_eq!(said(warnings, "gbnf", text), [expected]);
        }
        let sound =
            "root ::= item (\",\" item)* |\n  (\"a\"\n  | [\\]\\n]+)\nitem ::= \"(\" root \")\"";
        assert_eq!(said(warnings, "gbnf", sound), [""; 0]);
    }
}
