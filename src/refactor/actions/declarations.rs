//! What a Bison file declares of its symbols: their types and their precedence.

use rustc_hash::FxHashMap;

use super::{Owner, code};
use crate::refactor::patch::Patch;
use crate::refactor::sketch::Snippet;
use crate::source::{DeclarationKind, Place};

impl<'s> Patch<'s> {
    /// The type of each symbol, by its spelling.
    pub(super) fn tags(&self) -> &FxHashMap<&'s str, &'s str> {
        self.values.tags.get_or_init(|| {
            let mut tags = FxHashMap::default();
            let declarations = self.source.declarations.iter();
            for declaration in declarations.filter(|it| it.kind != DeclarationKind::Code) {
                let mut tag = None;
                for (_, word) in declared_words(self.text(declaration.place)) {
                    match code::tag(word) {
                        Some(inside) => tag = Some(inside),
                        None => tags.extend(tag.map(|tag| (word, tag))),
                    }
                }
            }
            tags
        })
    }

    /// The first declaration that begins with `directive` and has `word` in it.
    pub fn declaration(&self, directive: &str, word: &str) -> Option<Place> {
        let mut places = self.source.declarations.iter().map(|it| it.place);
        places.find(|&it| self.text(it).starts_with(directive) && self.text(it).contains(word))
    }

    /// Gives a new rule the type that it needs, on a line after the one that has that type.
    pub fn declare_type(&mut self, owner: &Owner) {
        let Some(tag) = &owner.tag else { return };
        let written = format!("<{tag}>");
        let model = self.declaration("%type", &written).or_else(|| self.declaration("%", &written));
        let Some(Place { file, span }) = model else { return };
        let is_among_rules =
            self.source.definitions.first().is_some_and(|it| it.span.start < span.start);
        let end = if is_among_rules { ";" } else { "" };
        let line = format!("%type {written} {}{end}", owner.name);
        match self.end_of_line(Place { file, span }) {
            Some(at) => self.insert(file, at, format!("\n{line}")),
            None => self.insert(file, span.start, format!("{line}\n")),
        }
    }

    /// The spelling of the token that gives an alternative its precedence, if `%prec` does not.
    pub(super) fn last_terminal<'d>(&self, snippets: &'d [Snippet]) -> Option<&'d str> {
        let is_terminal = |snippet: &&Snippet| {
            snippet.is_symbol()
                && snippet.name().is_none_or(|it| self.source.tokens.contains_key(it))
        };
        Some(declared_words(&snippets.iter().rfind(is_terminal)?.text).first()?.1)
    }

    /// Whether the token that is spelled so has a level of precedence.
    pub(super) fn has_level(&self, spelling: &str) -> bool {
        let named = self.source.tokens.get(spelling);
        let terminal = named.map_or(spelling.trim_matches(['"', '\'']), String::as_str);
        self.source.declarations.iter().any(|declaration| match &declaration.kind {
            DeclarationKind::Precedence(_, terminals) => terminals.iter().any(|it| it == terminal),
            _ => false,
        })
    }
}

/// The tags, literals and names of a declaration, each with its offset.
pub fn declared_words(text: &str) -> Vec<(usize, &str)> {
    let ends_name = |c: char| c.is_whitespace() || "<\"'[/".contains(c);
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let until = |end: &str| rest.find(end).map_or(rest.len(), |it| it + end.len());
        let (length, is_word) = match c {
            '/' if rest.starts_with("/*") => (until("*/"), false),
            '/' if rest.starts_with("//") => (until("\n"), false),
            '<' => (code::tag(rest).map_or(1, |tag| tag.len() + 2), true),
            '"' | '\'' => (code::string_length(rest, c).unwrap_or(1), true),
            _ if ends_name(c) => (c.len_utf8(), false),
            _ => (rest.find(ends_name).unwrap_or(rest.len()), true),
        };
        if is_word {
            words.push((at, &rest[..length]));
        }
        at += length;
    }
    words
}
