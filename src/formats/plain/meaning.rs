//! Decides what each written item means, and builds the grammar.

use rustc_hash::FxHashSet;

use super::doubts::{self, Doubts};
use super::gluing::{self, Gluing, KnownNames};
use super::lines::{Alternative, Item, ItemKind};
use super::outline::Outline;
use super::spelling::{self, content, is_capital, is_empty_word, is_name, with_plain_primes};
use crate::formats::{Diagnostic, Highlight, Loaded, Reading};
use crate::grammar::{Alphabet, GrammarBuilder, Id, NonterminalId, Symbol};
use crate::sentence::Lexicon;
use crate::text::{Span, quoted};

/// How the dialect of a file that quotes its terminals ends.
pub const QUOTED_DIALECT: &str = "quoted terminals";

/// Sets the grammar, colours and dialect of `reading`.
pub fn build(text: &str, outline: &Outline, reading: &mut Reading) {
    let mut builder = GrammarBuilder::new(outline.alphabet);
    let mut known = KnownNames::default();
    let mut names = Vec::new();
    let defined = outline.rules.iter().map(|rule| &rule.head).chain(&outline.declared_nonterminals);
    let heads: Vec<NonterminalId> = defined
        .map(|&item| {
            let name = content(text, item);
            let id = builder.nonterminal(&name);
            if id.index() == names.len() {
                names.push(name.to_string());
                known.insert(name);
            }
            reading.highlights.push((item.span, Highlight::Definition));
            id
        })
        .collect();
    for &item in &outline.declared_terminals {
        let name = content(text, item);
        reading.highlights.push((item.span, Highlight::Terminal));
        if item.kind == ItemKind::Bare && builder.find_nonterminal(&name).is_some() {
            let error = Diagnostic::error(
                item.span,
                format!("{name} is a nonterminal, so it cannot be a token"),
            );
            reading
                .diagnostics
                .push(error.mend("take it off this line, or quote it where it is a terminal"));
        }
        known.insert(name);
    }
    let quotes_words = quotes_its_words(text, outline, &known);
    let gluing =
        outline.gluing.unwrap_or_else(|| gluing::guess(text, outline, &known, quotes_words));
    let undefined = match (gluing, outline.is_grammophone) {
        (Gluing::Spaced, true) => Undefined::Terminals,
        (Gluing::Spaced, _) if quotes_words => Undefined::Nonterminals,
        _ => Undefined::CapitalsAreNonterminals,
    };
    reading.dialect = dialect(gluing, undefined, outline.alphabet);
    let quoted_heads = outline.rules.iter().filter(|rule| rule.head.kind == ItemKind::Quoted);
    let mut meaning = Meaning {
        text,
        builder,
        known: &known,
        defined: names.len(),
        quoted_heads: quoted_heads.map(|rule| content(text, rule.head).into_owned()).collect(),
        gluing,
        undefined,

        doubts: Doubts::new(&known, &names, gluing),
        reading,
        rhs: Vec::new(),
    };
    for (rule, &lhs) in outline.rules.iter().zip(&heads) {
        meaning.check_head(rule.head);
        let neighbours = rule.alternatives.windows(2).filter(|_| !outline.is_grammophone);
        meaning
            .reading
            .diagnostics
            .extend(neighbours.filter_map(|pair| doubts::about_blank(text, &pair[0], &pair[1])));
        rule.alternatives.iter().for_each(|alternative| meaning.add(lhs, alternative));
    }
    if let Some(start) = meaning.start(outline, heads.first().copied()) {
        let (grammar, spans) = meaning.builder.finish(start);
        reading.loaded = Some(Loaded { grammar, spans, lexicon: Lexicon::Spelled });
    }
}

/// What a bare name without rules is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Undefined {
    CapitalsAreNonterminals,
    /// As in NLTK.
    Nonterminals,
    /// As in Grammophone.
    Terminals,
}

fn dialect(gluing: Gluing, undefined: Undefined, alphabet: Alphabet) -> String {
    let style = match (gluing, undefined) {
        _ if alphabet == Alphabet::Characters => "character by character",
        (Gluing::Letters, _) => "glued symbols",
        (Gluing::Punctuation, _) => "glued punctuation",
        (_, Undefined::Terminals) => "Grammophone style",
        (_, Undefined::Nonterminals) => QUOTED_DIALECT,
        (_, Undefined::CapitalsAreNonterminals) => "spaced symbols",
    };
    format!("plain, {style}")
}

/// Whether the file quotes a word that would be a terminal without quotes, as NLTK files do.
/// Words that a warning asks to have quoted say nothing about the file's style.
fn quotes_its_words(text: &str, outline: &Outline, known: &KnownNames<'_>) -> bool {
    let items = || {
        outline
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .flat_map(|alternative| &alternative.items)
    };
    let words = |kind| {
        items()
            .filter(move |item| item.kind == kind)
            .map(|&item| content(text, item))
            .filter(|word| is_name(word))
    };
    let quoted = words(ItemKind::Quoted)
        .filter(|word| !is_capital(word) && !is_empty_word(word) && word != "e")
        .take(64)
        .count();
    // Bare words in lower case with no rules are terminals that were not quoted.
    let is_unquoted = |word: &str| {
        word.starts_with(char::is_lowercase) && !known.contains(word) && !is_empty_word(word)
    };
    quoted == 64
        || quoted > 0
            && words(ItemKind::Bare)
                .filter(|word| is_unquoted(word))
                .collect::<FxHashSet<_>>()
                .len()
                <= quoted
}

struct Meaning<'a, 't> {
    text: &'t str,
    builder: GrammarBuilder<Span>,
    known: &'a KnownNames<'t>,
    /// Nonterminals below this id have rules or are declared.
    defined: usize,
    quoted_heads: FxHashSet<String>,
    gluing: Gluing,
    undefined: Undefined,
    doubts: Doubts<'a, 't>,
    reading: &'a mut Reading,
    rhs: Vec<Symbol>,
}

impl Meaning<'_, '_> {
    /// In a glued file, `aA -> b` has two symbols on its left.
    fn check_head(&mut self, head: Item) {
        let word = &self.text[head.span.range()];
        let is_short = |piece: &str| is_capital(piece) && self.known.contains(piece);
        let letters: Vec<_> =
            word.char_indices().take(4).map(|(at, c)| &word[at..at + c.len_utf8()]).collect();
        let seems_two = (2..=3).contains(&letters.len())
            && letters.iter().any(|letter| is_short(letter))
            && letters.iter().all(|letter| is_short(letter) || ["a", "b", "c"].contains(letter));
        if seems_two
            && head.kind == ItemKind::Bare
            && self.undefined == Undefined::CapitalsAreNonterminals
        {
            let warning =
                Diagnostic::warning(head.span, format!("{word} is read as one nonterminal"));
            let mend = format!(
                "a rule with several symbols on its left is not context-free; if it is one name, write <{word}>"
            );
            self.reading.diagnostics.push(warning.mend(mend));
        }
    }

    fn add(&mut self, lhs: NonterminalId, alternative: &Alternative) {
        self.rhs.clear();
        self.reading.highlights.push((alternative.opener, Highlight::Operator));
        let is_alone = alternative.items.len() == 1;
        for &item in &alternative.items {
            match item.kind {
                ItemKind::Bare => self.bare(item.span, is_alone),
                ItemKind::Bracketed => self.nonterminal(&content(self.text, item), item.span),
                ItemKind::Quoted => match content(self.text, item) {
                    name if self.quoted_heads.contains(&*name) => {
                        self.nonterminal(&name, item.span)
                    }
                    word => self.terminal(&word, item.span),
                },
                ItemKind::Class => self.class(item.span),
            }
        }
        self.reading.diagnostics.extend(self.doubts.about_layout(self.text, &alternative.items));
        self.builder.add(lhs, &self.rhs, alternative.span());
    }

    fn defined(&self, name: &str) -> Option<NonterminalId> {
        self.builder.find_nonterminal(name).filter(|id| id.index() < self.defined)
    }

    fn bare(&mut self, span: Span, is_alone: bool) {
        let word = &self.text[span.range()];
        let name = with_plain_primes(word);
        if let Some(id) = self.defined(&name) {
            self.rhs.push(id.into());
            return self.reading.highlights.push((span, Highlight::Nonterminal));
        }
        if self.known.contains(&name) {
            return self.terminal(&name, span);
        }
        if is_alone && is_empty_word(word) {
            return self.reading.highlights.push((span, Highlight::Operator));
        }
        let mut at = span.start as usize;
        let mut has_terminal = false;
        for piece in self.known.cut(word, self.gluing) {
            let (name, span) = (with_plain_primes(piece), Span::new(at, at + piece.len()));
            at += piece.len();
            let is_nonterminal = match self.undefined {
                _ if self.known.contains(&name) => self.defined(&name).is_some(),
                Undefined::CapitalsAreNonterminals => is_capital(&name),
                Undefined::Nonterminals => is_name(&name) && !is_empty_word(&name),
                Undefined::Terminals => false,
            };
            has_terminal |= !is_nonterminal;
            if is_nonterminal { self.nonterminal(&name, span) } else { self.terminal(&name, span) }
        }
        if has_terminal {
            self.reading.diagnostics.extend(self.doubts.about(word, span, is_alone));
        }
    }

    fn nonterminal(&mut self, name: &str, span: Span) {
        if self.builder.find_nonterminal(name).is_none() {
            let warning =
                Diagnostic::warning(span, format!("{name} has no rules, so it derives nothing"));
            self.reading.diagnostics.push(
                warning.mend(format!("give it a rule, or write {} for a terminal", quoted(name))),
            );
        }
        self.rhs.push(self.builder.nonterminal(name).into());
        self.reading.highlights.push((span, Highlight::Nonterminal));
    }

    fn terminal(&mut self, word: &str, span: Span) {
        self.builder.spell(word, &mut self.rhs);
        self.reading.highlights.push((span, Highlight::Terminal));
    }

    fn class(&mut self, span: Span) {
        self.reading.highlights.push((span, Highlight::Terminal));
        match spelling::class(&self.text[span.range()]).and_then(|set| self.builder.chars(&set)) {
            Some(terminal) => self.rhs.push(terminal.into()),
            None => {
                let error = Diagnostic::error(
                    span,
                    "this set has no characters, or a range runs backwards",
                );
                self.reading
                    .diagnostics
                    .push(error.mend("write it as %[a-z_], or as %[^\\n] for all but some"));
            }
        }
    }

    fn start(&mut self, outline: &Outline, first: Option<NonterminalId>) -> Option<NonterminalId> {
        let Some(item) = outline.start else {
            if first.is_none() && !self.reading.has_errors() {
                let error = Diagnostic::error(Span::default(), "there are no rules yet");
                self.reading.diagnostics.push(error.mend("write one, such as S -> a S b | ε"));
            }
            return first;
        };
        let name = content(self.text, item);
        self.reading.highlights.push((item.span, Highlight::Nonterminal));
        if self.defined(&name).is_none() {
            let warning = Diagnostic::warning(
                item.span,
                format!("the start symbol {name} has no rules, so the language is empty"),
            );
            self.reading.diagnostics.push(warning.mend("give it a rule, or name another"));
        }
        Some(self.builder.nonterminal(&name))
    }
}
