//! Rules that were cut out of a `.g4` file, without its header.

use super::tree::{Element, ElementKind, Rule, is_token_name};
use crate::formats::bison::has_ended_rule;
use crate::formats::ebnf_family::sample;

/// What the start of a text shows. Bison and some EBNFs also write `name : … ;`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excerpt {
    /// Rules with a slip in them, or with nothing that marks their notation.
    Doubtful,
    /// Rules that Bison would take too.
    Bare,
    /// Rules with groups, repeats or sets.
    WithOperators,
    /// Rules with `fragment` or a lexer command, which only ANTLR has.
    Unmistakable,
}

impl Excerpt {
    pub fn of(text: &str) -> Option<Self> {
        let sample = sample(text);
        if !has_ended_rule(sample) {
            return None;
        }
        let cut = if sample.len() < text.len() { sample.rfind(";\n") } else { None };
        let text = cut.map_or(sample, |end| &sample[..=end]);
        let (unit, cursor) = super::parse_unit(text);
        if unit.rules.iter().any(is_only_antlr) {
            return Some(Self::Unmistakable);
        }
        let any = |wanted: &dyn Fn(&Rule, &Element) -> bool| {
            let mut found = false;
            unit.rules.iter().for_each(|rule| rule.walk(&mut |it| found |= wanted(rule, it)));
            found
        };
        let has_quotes = text.contains('\'');
        // In a textbook's `e : e + t ;` the sign is a terminal.
        let has_loose_sign = any(&|_, it| match &it.kind {
            ElementKind::Repeat { item, .. } => text[item.span.end as usize..].starts_with(' '),
            _ => false,
        });
        let is_sound = cursor.error_count() == 0
            && unit.rules.iter().any(|rule| !rule.is_lexical())
            && !any(&|rule, it| match &it.kind {
                ElementKind::Name(name) => rule.is_lexical() && !is_token_name(name),
                ElementKind::Set(_) => !rule.is_lexical(),
                _ => false,
            });
        if !is_sound || (has_loose_sign && !has_quotes) {
            return has_quotes.then_some(Self::Doubtful);
        }
        let has_operators = any(&|_, it| match it.kind {
            ElementKind::Set(_) | ElementKind::Not(_) | ElementKind::Repeat { .. } => true,
            ElementKind::Choice(_) => has_quotes,
            _ => false,
        });
        Some(match (has_operators, has_quotes) {
            (true, _) => Self::WithOperators,
            (false, true) => Self::Bare,
            (false, false) => Self::Doubtful,
        })
    }
}

fn is_only_antlr(rule: &Rule) -> bool {
    let mut commands = rule.alternatives.iter().flat_map(|alternative| &alternative.commands);
    let is_known = |name: &str| {
        matches!(name, "skip" | "more" | "type" | "channel" | "mode" | "pushMode" | "popMode")
    };
    rule.is_lexical() && (rule.is_fragment || commands.any(|command| is_known(&command.name.text)))
}
