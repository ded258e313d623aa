//! ABNF's names ignore case, and those of its core rules need no definition.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::lexer::Lexer;
use crate::source::{Definition, Diagnostic, ExprKind, Gap, TextEdit};
use crate::text::Span;

/// RFC 5234's core rules. None uses another, so that redefining one changes only that one.
const CORE: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "%x0D.0A"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", "%x30-39 / %x41-46 / %x61-66"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*([%x0D.0A] (%x20 / %x09))"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "%x20 / %x09"),
];

pub fn core_names() -> impl Iterator<Item = &'static str> {
    CORE.iter().map(|&(name, _)| name)
}

/// The core rule of this name, placed at `span`.
fn core_rule(name: &str, span: Span) -> Option<Definition> {
    let (name, body) = CORE.iter().find(|(core, _)| core.eq_ignore_ascii_case(name))?;
    let mut body = Lexer::run(&format!("{name} = {body}")).rules.definitions.pop()?.body;
    body.edit(&mut |expr| expr.span = span);
    Some(Definition::supplied(name, body.kind, span))
}

/// Gives each name one spelling, and adds the rules that the text leaves unsaid.
pub fn settle(lexer: &mut Lexer<'_>) {
    let mut names = CaselessNames::default();
    names.define(lexer);
    names.resolve(lexer);
}

/// The one spelling of each name, by its lower case, and the rules that the text left unsaid.
#[derive(Default)]
struct CaselessNames {
    known: FxHashMap<String, String>,
    supplied: Vec<Definition>,
}

impl CaselessNames {
    fn define(&mut self, lexer: &mut Lexer<'_>) {
        let rules = &mut lexer.rules;
        let mut is_founded: FxHashMap<String, bool> = FxHashMap::default();
        for definition in &mut rules.definitions {
            let span = definition.name_span;
            let spelling = self.known.entry(definition.name.to_ascii_lowercase());
            let name = spelling.or_insert_with(|| definition.name.clone());
            definition.name.clone_from(name);
            let sign = lexer.signs[&span];
            let founds = &rules.cursor.text[sign.range()] == "=";
            let founded = is_founded.entry(name.clone()).or_default();
            if founds && std::mem::replace(founded, true) {
                let message = format!("{name} is defined again, and both definitions are kept");
                let mend = "add alternatives with =/, or rename one: ABNF's names ignore case";
                let warning = Diagnostic::warning(span, message).mend(mend);
                rules.cursor.report(warning.fix("write =/", [TextEdit::replace(sign, "=/")]));
            }
            // As in `DIGIT = <defined in RFC 5234>`.
            if matches!(&definition.body.kind, ExprKind::Name(words) if rules.prose.contains(words))
                && let Some(core) = core_rule(name, definition.body.span)
            {
                definition.body = core.body;
            }
        }
        for Definition { name, name_span, .. } in &rules.definitions {
            if is_founded.insert(name.clone(), true) == Some(true) {
                continue;
            }
            match core_rule(name, *name_span) {
                Some(core) => self.supplied.push(core.rewritten(name, core.body.clone())),
                None => {
                    let message =
                        format!("this adds to {name}, whose first definition is not here");
                    let warning = Diagnostic::warning(*name_span, message).mend("add it, with =");
                    let edit = TextEdit::replace(lexer.signs[name_span], "=");
                    rules.cursor.report(warning.fix("make this the first", [edit]));
                }
            }
        }
    }

    fn resolve(mut self, lexer: &mut Lexer<'_>) {
        let rules = &mut lexer.rules;
        for definition in &mut rules.definitions {
            definition.body.edit(&mut |expr| {
                let ExprKind::Name(name) = &mut expr.kind else { return };
                // Angle brackets may also go round a rule's name.
                let bare = name.trim_matches(['<', '>']);
                let spelling = match self.known.entry(bare.to_ascii_lowercase()) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let supplied = core_rule(bare, expr.span).or_else(|| {
                            rules.prose.contains(name).then(|| {
                                rules.cursor.report(prose_warning(expr.span));
                                Definition::ruleless(bare, expr.span)
                            })
                        });
                        let spelling = supplied.as_ref().map_or(bare, |rule| &rule.name).to_owned();
                        self.supplied.extend(supplied);
                        new.insert(spelling)
                    }
                };
                name.clone_from(spelling);
            });
        }
        rules.definitions.append(&mut self.supplied);
    }
}

fn prose_warning(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "this is prose, which matches nothing, so the tester may accept less")
        .mend("write out the rule that it describes")
        .gap(Gap::InRule)
}
