//! The tokens of a grammar, and the terminal that stands for each literal.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::assembly::{Assembly, Placed};
use super::commands::token_for_parser;
use super::tree::{ElementKind, Literal, Rule, is_token_name};
use crate::lowering::Slips;
use crate::source::{Diagnostic, FileId, SourceFile, TextEdit};
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Vocabulary<'a> {
    /// The literals that are the whole of a lexer rule, with its name.
    named: FxHashMap<&'a Literal, &'a str>,
    /// The other literals of the parser rules, which are tokens of their own.
    pub implicit: IndexMap<&'a Literal, String, FxBuildHasher>,
    /// Every terminal that the parser can be given: what `.` matches.
    pub terminals: IndexSet<String, FxBuildHasher>,
    /// The tokens in the order in which ANTLR numbers them, from 1.
    numbered: IndexSet<String, FxBuildHasher>,
    /// The tokens that parser rules use and only code can make, each with its first use.
    pub outside: Vec<(&'a str, Span)>,
}

/// Where parser rules use each token by its name.
type Uses<'a> = IndexMap<&'a str, Vec<(Span, &'a Arc<SourceFile>)>, FxBuildHasher>;
type LexerRules<'a> = FxHashMap<&'a str, &'a Placed<Rule>>;

impl<'a> Vocabulary<'a> {
    pub fn of(assembly: &'a Assembly, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut vocabulary = Self::default();
        let token_rules = assembly.lexer_rules.iter().map(|it| &it.0).filter(|it| !it.is_fragment);
        for rule in token_rules.clone() {
            if let Some(literal) = rule.sole_literal() {
                vocabulary.named.entry(literal).or_insert(&rule.name.text);
            }
        }
        let defined: LexerRules<'_> =
            assembly.lexer_rules.iter().map(|placed| (&*placed.0.name.text, placed)).collect();
        let uses = vocabulary.gather_uses(assembly);
        let mut taken: FxHashSet<String> =
            defined.keys().chain(uses.keys()).map(|&name| name.to_owned()).collect();
        taken.extend(assembly.declared_tokens.iter().cloned());
        for (literal, terminal) in &mut vocabulary.implicit {
            *terminal = literal.text();
            // `'ID'` is not `ID`.
            while !taken.insert(terminal.clone()) {
                *terminal = format!("'{terminal}'");
            }
        }
        let own = token_rules.clone().filter(|rule| rule.has_number()).map(|rule| &rule.name.text);
        let in_order = assembly.lexer_tokens.iter().chain(vocabulary.implicit.values()).chain(own);
        vocabulary.numbered = in_order.chain(&assembly.declared_tokens).cloned().collect();
        for rule in token_rules {
            for alternative in &rule.alternatives {
                let token = token_for_parser(&rule.name.text, &alternative.commands);
                let terminal = token.map(|token| vocabulary.by_name_or_number(token).to_owned());
                vocabulary.terminals.extend(terminal);
            }
        }
        vocabulary.add_unmade(assembly, &uses, &defined, diagnostics);
        vocabulary.terminals.extend(assembly.declared_tokens.iter().cloned());
        vocabulary.terminals.extend(vocabulary.implicit.values().cloned());
        vocabulary
    }

    /// Also finds the implicit literals.
    fn gather_uses(&mut self, assembly: &'a Assembly) -> Uses<'a> {
        let mut uses = Uses::default();
        for (rule, file) in &assembly.parser_rules {
            rule.walk(&mut |element| match &element.kind {
                ElementKind::Name(name) if is_token_name(name) && name != "EOF" => {
                    uses.entry(name).or_default().push((element.span, file));
                }
                ElementKind::Literal(literal) if !self.named.contains_key(literal) => {
                    self.implicit.entry(literal).or_default();
                }
                _ => {}
            });
        }
        uses
    }

    /// Adds the tokens that are used and that no lexer rule makes, and warns of them.
    fn add_unmade(
        &mut self,
        assembly: &Assembly,
        uses: &Uses<'a>,
        defined: &LexerRules<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let declared: FxHashSet<&str> = assembly.declared_tokens.iter().map(|it| &**it).collect();
        let rules = assembly.lexer_rules.iter().filter(|(rule, _)| !rule.is_fragment);
        let mut slips = Slips::among(rules.map(|(rule, _)| &*rule.name.text));
        for (&name, places) in uses {
            if !self.terminals.insert(name.to_owned()) || defined.is_empty() {
                continue;
            }
            let (span, file) = places[0];
            let warning =
                |fault| Diagnostic::warning(span, format!("{name} {fault}, so no text matches it"));
            let warning = match defined.get(name) {
                // Skipped or hidden, which is how many grammars document their comments.
                Some((rule, _)) if !rule.is_fragment => continue,
                _ if declared.contains(name) => {
                    self.outside.push((name, file.in_opened(span)));
                    continue;
                }
                Some((rule, home)) => {
                    let warning = warning("is a fragment").mend("remove `fragment` from its rule");
                    let word = Span { end: rule.name.span.start, ..rule.span };
                    match home.id {
                        FileId::OPENED => {
                            warning.fix("remove fragment", [TextEdit::replace(word, "")])
                        }
                        _ => warning,
                    }
                }
                None => match slips.meant_by(name) {
                    Some(meant) => {
                        let own = places.iter().filter(|(_, file)| file.id == FileId::OPENED);
                        let edits = own.map(|&(span, _)| TextEdit::replace(span, meant));
                        warning("has no lexer rule")
                            .mend(format!("give it one, or write {meant} if that was meant"))
                            .fix(format!("write {meant}"), edits)
                    }
                    None => warning("has no lexer rule").mend("give it one"),
                },
            };
            diagnostics.push(file.report(warning));
        }
    }

    /// The terminal that `type(token)` gives.
    pub fn by_name_or_number<'s>(&'s self, token: &'s str) -> &'s str {
        let index = token.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        index.and_then(|index| self.numbered.get_index(index)).map_or(token, String::as_str)
    }

    /// The terminal for a literal of a parser rule.
    pub fn terminal(&self, literal: &Literal) -> &str {
        self.named.get(literal).copied().unwrap_or_else(|| &self.implicit[literal])
    }
}
