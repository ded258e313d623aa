//! Decides what each written item means, and makes the definitions.

use rustc_hash::FxHashSet;

use super::doubts::{self, Doubts, Word};
use super::gluing::{Known, KnownNames};
use super::groups::ExprBuilder;
use super::habits::Page;
use super::lines::{Alternative, Item, ItemKind, WrittenRule};
use super::reach::reachable;
use super::spelling::{self, content, is_capital, with_plain_primes};
use super::statements::Statements;
use super::style::{Nonterminals, Style};
use super::writer::could_have_written;
use crate::formats::{Highlight, Parsed, ReaderInput};
use crate::grammar::{Alphabet, NonterminalId};
use crate::letters::is_empty_word;
use crate::lowering::StartRule;
use crate::source::{
    Basis, Definition, Diagnostic, Expr, ExprKind, Gluing, Guess, Place, Question, TextEdit,
};
use crate::text::Span;

/// Fills in the definitions, guesses, colours and dialect of `parsed`.
pub fn build(input: &ReaderInput<'_>, statements: &mut Statements, parsed: &mut Parsed) {
    let ReaderInput { text, choices, .. } = *input;
    let (known, heads) = known_names(text, statements, parsed);
    let rules = &statements.rules;
    let named = statements.start.map(|item| content(text, item));
    let first = rules.first().filter(|_| named.is_none()).map(|rule| content(text, rule.head));
    let starts = [named.as_deref(), first.as_deref(), choices.start.as_deref()];
    let starts = starts.into_iter().filter_map(|name| known.nonterminal(name?));
    let reached = reachable(text, (rules, &heads), &known, starts);
    let is_used = |at: usize| reached.contains(heads[at]);

    // A rule that the start symbol never leads to has no say in how the others are read.
    let used: Vec<_> = (0..rules.len()).filter(|&at| is_used(at)).collect();
    if statements.has_marks {
        let is_literal = could_have_written(text, statements);
        let page = Page { text, known: &known, is_ebnf: statements.is_ebnf, is_literal };
        parsed.diagnostics.extend(page.settle(&mut statements.rules, &used));
        parsed.diagnostics.extend(doubts::about_stand_ins(text, &statements.rules, &known));
    }
    let rules = &statements.rules;
    let style_of = |rules: &[&WrittenRule]| Style::of(input, statements, rules, &known);
    let used: Vec<_> = used.into_iter().map(|at| &rules[at]).collect();
    let whole_file = (used.len() < rules.len()).then(|| style_of(&Vec::from_iter(rules)));
    let style = whole_file.filter(|_| used.is_empty()).unwrap_or_else(|| style_of(&used));
    if (style.gluing, style.basis, style.nonterminals)
        == (Gluing::Spaced, Basis::Guessed, Nonterminals::Capitals)
    {
        parsed.diagnostics.extend(doubts::about_letter_runs(text, &used, &known));
    }
    parsed.diagnostics.extend(doubts::about_derivations(text, rules));

    let (alphabet, basis) = Basis::settle(statements.alphabet, choices.alphabet, Alphabet::default);
    let gluings = Gluing::ALL.map(Gluing::name);
    parsed.source.guesses.extend([
        Guess::among(Question::Gluing, style.gluing.name(), style.basis, gluings),
        Guess::of_alphabet(alphabet, basis),
    ]);
    (parsed.dialect, parsed.conventions.alphabet) = (style.dialect(alphabet), alphabet);

    let quoted_heads = rules.iter().filter(|rule| rule.head.kind == ItemKind::Quoted);
    let mut meaning = Meaning {
        text,
        known: &known,
        quoted_heads: quoted_heads.map(|rule| content(text, rule.head).into_owned()).collect(),
        style,
        has_marks: statements.has_marks,
        doubts: Doubts::new(&known),
        parsed,
    };
    meaning.parsed.source.definitions.reserve(rules.len());
    // Each is freed in its turn, so that the definitions can use its memory.
    for (at, rule) in std::mem::take(&mut statements.rules).into_iter().enumerate() {
        meaning.style = if is_used(at) { style } else { whole_file.unwrap_or(style) };
        meaning.define(&rule, statements);
    }
    for &item in &statements.declared_nonterminals {
        let declared = Definition::ruleless(&content(text, item), item.span);
        meaning.parsed.source.definitions.push(declared);
    }
    meaning.name_start(statements.start);
    meaning.parsed.diagnostics.append(&mut meaning.doubts.warnings);
}

/// The names that have rules or are declared, and the left side of each rule.
fn known_names<'t>(
    text: &'t str,
    statements: &Statements,
    parsed: &mut Parsed,
) -> (KnownNames<'t>, Vec<NonterminalId>) {
    let mut known = KnownNames::default();
    let heads = statements.rules.iter().map(|rule| &rule.head);
    let mut ids = Vec::with_capacity(statements.rules.len());
    let mut above = None;
    for &item in heads.chain(&statements.declared_nonterminals) {
        // A large file has long runs of lines with one left side.
        let written = &text[item.span.range()];
        let id = match above {
            Some((name, id)) if name == written => id,
            _ => known.add_nonterminal(content(text, item)),
        };
        above = Some((written, id));
        ids.push(id);
        parsed.highlights.push((item.span, Highlight::Definition));
    }
    ids.truncate(statements.rules.len());
    for &item in &statements.declared_terminals {
        let name = content(text, item);
        parsed.highlights.push((item.span, Highlight::Terminal));
        if item.kind == ItemKind::Bare && known.nonterminal(&name).is_some() {
            let message = format!("{name} is a nonterminal, so it cannot be a token");
            let mend = "take it off this line, or quote it where it is a terminal";
            parsed.diagnostics.push(Diagnostic::error(item.span, message).mend(mend));
        }
        known.add_terminal(name);
    }
    (known, ids)
}

struct Meaning<'a, 't> {
    text: &'t str,
    known: &'a KnownNames<'t>,
    quoted_heads: FxHashSet<String>,
    /// Of the rule at hand.
    style: Style,
    has_marks: bool,
    doubts: Doubts<'a, 't>,
    parsed: &'a mut Parsed,
}

impl Meaning<'_, '_> {
    fn define(&mut self, rule: &WrittenRule, statements: &Statements) {
        self.check_head(rule.head);
        for pair in rule.alternatives.windows(2).filter(|_| !statements.is_grammophone) {
            self.parsed.diagnostics.extend(doubts::about_blank(self.text, &pair[0], &pair[1]));
        }
        let name = content(self.text, rule.head);
        let alternatives = rule.alternatives.iter().map(|it| self.alternative(it));
        let mut definition = Definition::new(name, rule.head.span, alternatives);
        let rest = &self.text[definition.span.end as usize..];
        if let Some(before_mark) = statements.end_mark.and_then(|mark| rest.find(mark)) {
            definition.span.end += before_mark as u32 + 1;
        }
        self.parsed.source.definitions.push(definition);
    }

    /// In a glued file, `aA -> b` has two symbols on its left.
    fn check_head(&mut self, head: Item) {
        let word = &self.text[head.span.range()];
        let is_short = |piece: &str| is_capital(piece) && self.known.contains(piece);
        let letters = || word.matches(|_| true);
        let seems_two = word.len() <= 3 * char::MAX_LEN_UTF8
            && (2..=3).contains(&letters().count())
            && letters().any(is_short)
            && letters().all(|letter| is_short(letter) || ["a", "b", "c"].contains(&letter));
        if seems_two
            && head.kind == ItemKind::Bare
            && self.style.nonterminals == Nonterminals::Capitals
        {
            let warning =
                Diagnostic::warning(head.span, format!("{word} is read as one nonterminal"));
            let mend = format!(
                "a rule with several symbols on its left is not context-free; if it is one name, write <{word}>"
            );
            self.parsed.diagnostics.push(warning.mend(mend).fix_as(&format!("<{word}>")));
        }
    }

    fn alternative(&mut self, alternative: &Alternative) -> (Span, Expr) {
        self.parsed.highlights.push((alternative.opener, Highlight::Operator));
        let items = &alternative.items;
        let mut builder = ExprBuilder::with_capacity(items.len());
        let text = self.text;
        let sign = |at: usize| {
            let item = items.get(at).filter(|item| item.kind == ItemKind::Operator)?;
            text[item.span.range()].chars().next()
        };
        for (at, &item) in items.iter().enumerate() {
            let is_alone = (at == 0 || sign(at - 1).is_some_and(|c| !")]}*+?".contains(c)))
                && (at + 1 == items.len() || sign(at + 1).is_some_and(|c| !"([{*+?".contains(c)));
            match sign(at) {
                Some(operator) => {
                    self.parsed.highlights.push((item.span, Highlight::Operator));
                    builder.apply(operator, item.span, sign(at + 1));
                }
                None => self.item(item, is_alone, &mut builder.symbols),
            }
        }
        let symbols = builder.symbols;
        if self.has_marks {
            self.parsed.diagnostics.extend(doubts::about_alternative(text, items, self.known));
        }
        let span = alternative.span();
        // A blank alternative has no text, and its rule points to the bar before it.
        let extent = if items.is_empty() { Span { start: span.end, ..span } } else { span };
        (extent, Expr::sequence(symbols, span))
    }

    fn item(&mut self, item: Item, is_alone: bool, symbols: &mut Vec<Expr>) {
        let word = || content(self.text, item).into_owned();
        let kind = match item.kind {
            ItemKind::Bare | ItemKind::Operator => return self.bare(item.span, is_alone, symbols),
            ItemKind::Bracketed => match (word(), self.known.get(&content(self.text, item))) {
                (name, Some(Known::Terminal)) => ExprKind::Word(name),
                (name, None) if let Some(doubt) = doubts::about_empty_name(&name, item.span) => {
                    self.parsed.highlights.push((item.span, Highlight::Operator));
                    return self.parsed.diagnostics.push(doubt);
                }
                (name, _) => ExprKind::Name(name),
            },
            ItemKind::Quoted => match word() {
                name if self.quoted_heads.contains(&name) => ExprKind::Name(name),
                word => ExprKind::Word(word),
            },
            ItemKind::Class => self.class(item.span),
        };
        symbols.push(self.symbol(kind, item.span));
    }

    fn symbol(&mut self, kind: ExprKind, span: Span) -> Expr {
        let is_name = matches!(kind, ExprKind::Name(_));
        let colour = if is_name { Highlight::Nonterminal } else { Highlight::Terminal };
        self.parsed.highlights.push((span, colour));
        Expr::new(kind, span)
    }

    fn bare(&mut self, span: Span, is_alone: bool, symbols: &mut Vec<Expr>) {
        let word = &self.text[span.range()];
        let name = with_plain_primes(word);
        match self.known.get(&name) {
            Some(Known::Nonterminal(_)) => {
                symbols.push(self.symbol(ExprKind::Name(name.into()), span))
            }
            Some(Known::Terminal) => symbols.push(self.symbol(ExprKind::Word(name.into()), span)),
            None if is_alone && is_empty_word(word) => {
                self.parsed.highlights.push((span, Highlight::Operator));
            }
            None => self.unknown(span, is_alone, symbols),
        }
    }

    /// A bare word that is no known name, and may be several symbols.
    fn unknown(&mut self, span: Span, is_alone: bool, symbols: &mut Vec<Expr>) {
        let (text, gluing) = (&self.text[span.range()], self.style.gluing);
        let is_whole = is_alone && doubts::is_like_empty(text);
        let (mut at, mut has_terminal) = (span.start as usize, false);
        for piece in self.known.cut(text, if is_whole { Gluing::Spaced } else { gluing }) {
            let (name, span) = (with_plain_primes(piece), Span::new(at, at + piece.len()));
            at += piece.len();
            let is_nonterminal = match self.known.get(&name) {
                Some(known) => known != Known::Terminal,
                None => !is_whole && self.style.is_nonterminal(&name),
            };
            has_terminal |= !is_nonterminal;
            let kind = if is_nonterminal { ExprKind::Name } else { ExprKind::Word };
            symbols.push(self.symbol(kind(name.into()), span));
        }
        if has_terminal {
            self.doubts.judge(Word { text, span, is_alone, gluing });
        }
    }

    fn class(&mut self, span: Span) -> ExprKind {
        let set = spelling::class(&self.text[span.range()]);
        if set.is_none() {
            let message = "this set has no characters, or a range runs backwards";
            let mend = "write it as %[a-z_], or as %[^\\n] for all but some";
            self.parsed.diagnostics.push(Diagnostic::error(span, message).mend(mend));
        }
        ExprKind::Chars(set.unwrap_or_default())
    }

    fn name_start(&mut self, start: Option<Item>) {
        let Some(item) = start else {
            if self.known.nonterminal_count() == 0 && !self.parsed.has_errors() {
                let error = Diagnostic::error(Span::default(), "there are no rules yet");
                self.parsed.diagnostics.push(error.mend("write one, such as S -> a S b | ε"));
            }
            return;
        };
        let name = content(self.text, item).into_owned();
        self.parsed.highlights.push((item.span, Highlight::Nonterminal));
        if self.known.nonterminal(&name).is_none() {
            let message = format!("the start symbol {name} has no rules, so the language is empty");
            let mut warning = Diagnostic::warning(item.span, message);
            if let Some(first) = self.parsed.source.definitions.first() {
                let first = &self.text[first.name_span.range()];
                warning =
                    warning.fix(format!("start at {first}"), [TextEdit::replace(item.span, first)]);
            }
            self.parsed.diagnostics.push(warning.mend("give it a rule, or name another"));
            self.parsed.source.definitions.push(Definition::ruleless(&name, item.span));
        }
        self.parsed.source.mentions.push((name.clone(), Place::opened(item.span)));
        self.parsed.conventions.start = StartRule::Named(name, item.span);
    }
}
