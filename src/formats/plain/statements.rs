//! Parses the tokens, and sorts the lines into rules and directives.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::lexer::{self, Tokens};
use super::lines::{Item, ItemKind, Line, Token, WrittenRule};
use super::punctuation;
use super::spelling::{DIRECTIVES, content, is_name, is_sentence};
use super::strays::Strays;
use crate::formats::{Highlight, Parsed};
use crate::grammar::Alphabet;
use crate::source::{DeclarationKind, Diagnostic, FileId, Gluing};
use crate::text::{Span, listed};

lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/plain/parser.rs"
);

/// A file's rules and settings, before its words are given a meaning.
#[derive(Debug, Default)]
pub struct Statements {
    pub rules: Vec<WrittenRule>,
    pub start: Option<Item>,
    pub declared_terminals: Vec<Item>,
    pub declared_nonterminals: Vec<Item>,
    pub gluing: Option<Gluing>,
    pub alphabet: Option<Alphabet>,
    /// The file whose lexer rules cut sentences.
    pub lexer: Option<Item>,
    /// The `.` or `;` that ends every rule.
    pub end_mark: Option<char>,
    pub is_grammophone: bool,
    /// Whether there is an `%ebnf` line.
    pub is_ebnf: bool,
    /// Whether any bare word is more than a name. Most large files have none.
    pub has_marks: bool,
}

impl Statements {
    pub fn of(text: &str, parsed: &mut Parsed) -> Self {
        let has_colons = punctuation::has_colon_rules(text);
        let (mut tokens, has_marks) = lexer::lex(text, has_colons, parsed);
        let end_mark = punctuation::remove(text, &mut tokens, parsed);
        let mut statements = Self {
            end_mark,
            has_marks,
            is_grammophone: has_colons || end_mark == Some('.'),
            ..Self::default()
        };
        let mut recovered = Vec::new();
        let stream =
            tokens.iter().map(|&(span, token)| Ok((span.start as usize, token, span.end as usize)));
        let lines = parser::LinesParser::new().parse(&mut recovered, stream);
        let mut strays = Strays::default();
        let has_rules = tokens.iter().any(|&(_, token)| token == Token::Arrow);
        for fault in recovered.iter().map(|recovery| &recovery.error).chain(lines.as_ref().err()) {
            match *fault {
                ParseError::UnrecognizedToken { token: (start, token, end), .. } => {
                    let (above, line) = line_at(&tokens, start);
                    strays.add_line(text, line, (Span::new(start, end), token), above, has_rules);
                }
                _ => parsed.diagnostics.push(Diagnostic::error(
                    Span::new(text.len(), text.len()),
                    "the last rule is not finished",
                )),
            }
        }
        drop(tokens);
        let lines = lines.unwrap_or_default();
        statements.rules.reserve(lines.len());
        for line in lines {
            statements.add(text, line, &mut strays, parsed);
        }
        parsed.diagnostics.extend(strays.into_errors());
        statements.drop_weights(text, parsed);
        statements
    }

    fn add(&mut self, text: &str, line: Line, strays: &mut Strays, parsed: &mut Parsed) {
        match line {
            Line::Rule { head, mut extra, alternatives } => {
                if !extra.is_empty() {
                    extra.insert(0, head);
                }
                let head = if extra.is_empty() { &[head] } else { &extra[..] };
                match self.head_fault(text, head) {
                    Some(fault) => parsed.diagnostics.push(fault),
                    None if head.len() == 1 => {}
                    None => {
                        let line = head[0].span.to(alternatives[alternatives.len() - 1].span());
                        strays.add_long_head(text, head, line);
                        // Prose with an arrow in it would only draw warnings about its words.
                        if is_sentence(&text[line.range()]) {
                            return;
                        }
                    }
                }
                self.rules.push(WrittenRule { head: head[0], alternatives });
            }
            Line::Continuation(mut more) => match self.rules.last_mut() {
                Some(rule) => rule.alternatives.append(&mut more),
                None if parsed.has_errors() || !strays.is_empty() => {}
                None => {
                    let error = Diagnostic::error(more[0].opener, "this | continues no rule");
                    parsed.diagnostics.push(error.mend("begin with a rule, as in S -> a | b"));
                }
            },
            Line::Directive { name, arguments } => {
                parsed.highlights.push((name, Highlight::Directive));
                let whole = arguments.last().map_or(name, |last| name.to(last.span));
                let kind = declared(text, name, &arguments);
                parsed.source.declare(kind, FileId::OPENED, whole);
                match self.directive(text, name, arguments) {
                    Err(error) if &text[name.range()] == "%" => strays.add_remark(error),
                    other => parsed.diagnostics.extend(other.err()),
                }
            }
        }
    }

    fn head_fault(&self, text: &str, head: &[Item]) -> Option<Diagnostic> {
        let span = head[0].span.to(head[head.len() - 1].span);
        let has_features = self.has_marks
            && text[span.range()].split_once('[').is_some_and(|(name, features)| {
                is_name(name) && features.contains(['=', '+', '?'])
            });
        let (message, mend) = match head {
            _ if has_features && head[0].kind == ItemKind::Bare => (
                "this is a rule of a feature grammar, which gramlab cannot read",
                "take out the features in square brackets",
            ),
            [only] if matches!(only.kind, ItemKind::Bare | ItemKind::Bracketed) => return None,
            // Grammophone quotes any symbol that is not a plain name.
            [only]
                if only.kind == ItemKind::Quoted
                    && self.is_grammophone
                    && only.span.range().len() > 2 =>
            {
                return None;
            }
            [_] => (
                "a terminal cannot have rules",
                "take the quotes off, or put the name in <angle brackets>",
            ),
            _ => return None,
        };
        Some(Diagnostic::error(span, message).mend(mend))
    }

    fn directive(
        &mut self,
        text: &str,
        span: Span,
        mut arguments: Vec<Item>,
    ) -> Result<(), Diagnostic> {
        let name = &*text[span.range()].replace(' ', "");
        let misuse = |usage: &str| {
            Err(Diagnostic::error(span, format!("{name} is not used like this"))
                .mend(format!("write {name}{usage}")))
        };
        match (name, &arguments[..]) {
            ("%start", [start])
                if self
                    .start
                    .is_some_and(|known| content(text, known) != content(text, *start)) =>
            {
                return Err(Diagnostic::error(span, "there is a start symbol already")
                    .mend("keep one %start line"));
            }
            ("%start", &[start]) => self.start = Some(start),
            ("%start", _) => return misuse(" NAME"),
            ("%token" | "%nonterminal", []) => return misuse(" NAME NAME …"),
            ("%token", _) => self.declared_terminals.append(&mut arguments),
            ("%nonterminal", _) => self.declared_nonterminals.append(&mut arguments),
            ("%spaced", []) => self.gluing = Some(Gluing::Spaced),
            ("%compact", []) => self.gluing = Some(Gluing::Letters),
            ("%characters", []) => self.alphabet = Some(Alphabet::Characters),
            ("%ebnf", []) => self.is_ebnf = true,
            ("%spaced" | "%compact" | "%ebnf" | "%characters", _) => {
                return misuse(" alone on its line");
            }
            ("%form", []) => return misuse(" FORM FORM …"),
            ("%task" | "%form", _) => {}
            ("%lexer", &[file]) => self.lexer = Some(file),
            ("%lexer", _) => return misuse(" \"FILE\""),
            _ => {
                let error = Diagnostic::error(
                    span,
                    format!("{name} is not a directive of the plain notation"),
                );
                return Err(error.mend(format!(
                    "those are {}; a comment begins with #",
                    listed(DIRECTIVES, DIRECTIVES.len())
                )));
            }
        }
        Ok(())
    }

    /// NLTK's `[0.4]` is a weight only where every alternative ends in one.
    fn drop_weights(&mut self, text: &str, parsed: &mut Parsed) {
        let weight = |item: &Item| {
            let number = text[item.span.range()].strip_prefix('[')?.strip_suffix(']')?;
            (item.kind == ItemKind::Bare && number.parse::<f64>().is_ok())
                .then_some((item.span, number.contains('.')))
        };
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let weights: Option<Vec<_>> =
            alternatives.map(|alternative| weight(alternative.items.last()?)).collect();
        let Some(weights) = weights.filter(|all| all.iter().any(|&(_, is_fraction)| is_fraction))
        else {
            return;
        };
        parsed
            .diagnostics
            .push(Diagnostic::note(weights[0].0, "the weights in square brackets are ignored"));
        parsed.highlights.extend(weights.iter().map(|&(span, _)| (span, Highlight::Comment)));
        self.rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
            .for_each(|alternative| _ = alternative.items.pop());
    }
}

/// What the source keeps of a directive.
fn declared(text: &str, name: Span, arguments: &[Item]) -> DeclarationKind {
    let written = arguments.iter().map(|item| &text[item.span.range()]);
    match &text[name.range()] {
        "%task" => DeclarationKind::Task(written.collect()),
        "%form" => {
            let forms = written.flat_map(|word| word.split(',')).filter(|form| !form.is_empty());
            DeclarationKind::Forms(forms.map(String::from).collect())
        }
        _ => DeclarationKind::Other,
    }
}

type Placed = (Span, Token);

/// The tokens of the line that holds `offset`, after the last one of the line above.
fn line_at(tokens: &Tokens, offset: usize) -> (Option<Placed>, &[Placed]) {
    let is_end = |&(_, token): &(Span, Token)| token == Token::Newline;
    let at =
        tokens.partition_point(|(span, _)| (span.start as usize) < offset).min(tokens.len() - 1);
    let first = tokens[..at].iter().rposition(is_end).map_or(0, |before| before + 1);
    let length = tokens[at..].iter().take_while(|token| !is_end(token)).count();
    (first.checked_sub(2).map(|above| tokens[above]), &tokens[first..at + length])
}
