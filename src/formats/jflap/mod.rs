//! JFLAP's grammars, in XML.
//!
//! In version 7 every symbol is one character, and the capitals are the nonterminals. Version 8
//! lists its symbols, which may be longer, and names the start symbol.

mod symbols;
#[cfg(test)]
mod tests;
mod xml;

use roxmltree::Node;

use self::symbols::ListedSymbols;
use super::lexing::Cursor;
use super::{Highlight, Likeness, Parsed, Reader, ReaderInput};
use crate::lowering::StartRule;
use crate::source::{Definition, Diagnostic, Expr, ExprKind, TextEdit};
use crate::text::{Span, is_space, printable, shortened};

pub const READER: Reader = Reader { name: "jflap", extensions: &["jff", "jflap"], likeness, parse };

/// What JFLAP and the tools that write its files put for an empty right side.
pub const EMPTY_MARKS: [&str; 3] = ["λ", "ε", "ϵ"];

fn likeness(text: &str) -> Likeness {
    let text = text.trim_start_matches(is_space);
    let is_xml = ["<?xml", "<!--", "<structure"].iter().any(|open| text.starts_with(open));
    let opening = &text[..text.floor_char_boundary(4096)];
    let has_parts = ["<type>", "<production>", "<structure type=", "<structure mode="]
        .iter()
        .any(|part| opening.contains(part));
    match is_xml {
        true if has_parts => Likeness::Certain,
        true if text.starts_with("<?xml") => Likeness::Likely,
        _ => Likeness::No,
    }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    // XML allows nothing before its declaration, but a blank line there does no harm.
    let offset = input.text.len() - input.text.trim_start_matches(is_space).len();
    let mut file =
        Jff { cursor: Cursor::new(input.text), offset, symbols: ListedSymbols::default() };
    let grammar = file.grammar().map_err(|error| file.cursor.report(error));
    let dialect = format!("JFLAP {}, words", if file.symbols.is_empty() { 7 } else { 8 });
    let mut parsed = Parsed::of(file.cursor, dialect);
    (parsed.source.definitions, parsed.conventions.start) = grammar.unwrap_or_default();
    parsed
}

struct Jff<'t> {
    cursor: Cursor<'t>,
    /// Where the XML begins in the text.
    offset: usize,
    symbols: ListedSymbols,
}

fn child<'a, 'i>(node: Node<'a, 'i>, names: &[&str]) -> Option<Node<'a, 'i>> {
    node.children().find(|child| child.is_element() && names.contains(&child.tag_name().name()))
}

fn text_of(node: Node<'_, '_>) -> String {
    node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

fn shown(text: &str) -> String {
    printable(&shortened(text, 40)).into_owned()
}

impl Jff<'_> {
    fn span_of(&self, node: Node<'_, '_>) -> Span {
        Span::new(self.offset + node.range().start, self.offset + node.range().end)
    }

    /// The span of the text that an element begins with.
    fn inside(&self, element: Option<Node<'_, '_>>) -> Option<Span> {
        element?.first_child().filter(Node::is_text).map(|text| self.span_of(text))
    }

    fn grammar(&mut self) -> Result<(Vec<Definition>, StartRule), Diagnostic> {
        let document = xml::parse(&mut self.cursor, self.offset)?;
        let root = document.root_element();
        self.check_kind(root)?;
        let part = |kind: &str| root.children().find(|child| child.attribute("type") == Some(kind));
        for (kind, is_nonterminal) in [("terminal_alph", false), ("variable_alph", true)] {
            for symbol in part(kind).iter().flat_map(Node::children).filter(Node::is_element) {
                self.symbols.add(text_of(symbol), is_nonterminal);
            }
        }
        let productions = root.descendants().filter(|node| node.has_tag_name("production"));
        let mut definitions: Vec<_> = productions.filter_map(|it| self.definition(it)).collect();
        let mut start = StartRule::First;
        if let Some(element) = part("start_var")
            && let name = text_of(element).trim()
            && !name.is_empty()
        {
            // Version 8 may name a start symbol that has no rules.
            definitions.push(Definition::ruleless(name, self.span_of(element)));
            start = StartRule::Named(name.to_owned(), self.span_of(element));
        }
        Ok((definitions, start))
    }

    fn check_kind(&self, root: Node<'_, '_>) -> Result<(), Diagnostic> {
        let attribute = root.attribute("type").map(String::from);
        let kind = attribute.or_else(|| child(root, &["type"]).map(text_of));
        let (message, mend) = match kind.as_deref().map(str::trim) {
            Some("grammar") => return Ok(()),
            Some(kind) => (
                format!("this JFLAP file holds a `{}`, and not a grammar", shown(kind)),
                "convert it to a grammar in JFLAP, and save that",
            ),
            None => (
                "this XML is not a JFLAP file".to_owned(),
                "JFLAP's begin <structure><type>grammar</type>",
            ),
        };
        let start = self.span_of(root).start;
        Err(Diagnostic::error(Span { start, end: start + 1 }, message).mend(mend))
    }

    fn definition(&mut self, production: Node<'_, '_>) -> Option<Definition> {
        let sides = [["left", "lhs"], ["right", "rhs"]].map(|names| child(production, &names));
        let [lhs, rhs] = sides.map(|side| side.map(text_of).unwrap_or_default());
        let [name_span, span] = sides.map(|side| self.span_of(side.unwrap_or(production)));
        let [name_text, written] = sides.map(|side| self.inside(side));
        self.cursor.highlights.extend(name_text.map(|it| (it, Highlight::Definition)));
        self.cursor.highlights.extend(written.map(|it| (it, Highlight::Terminal)));
        // JFLAP's table always has a blank last row.
        if lhs.trim().is_empty() && rhs.trim().is_empty() {
            return None;
        }
        let rule = format!("{} -> {}", shown(&lhs), shown(&rhs));
        let left = self.symbols.of_side(&lhs, name_span);
        let [Expr { kind: ExprKind::Name(name), .. }] = &left[..] else {
            let error =
                Diagnostic::error(name_span, format!("the rule {rule} is not context-free"))
                    .mend("a rule's left side must be one nonterminal, such as a capital letter");
            self.cursor.report(error);
            return None;
        };
        let written = written.unwrap_or_default();
        if rhs.contains('|') && !self.symbols.has("|") {
            let message = format!("in {rule}, `|` is a terminal, as it is to JFLAP");
            let warning = Diagnostic::warning(span, message)
                .mend("give each alternative a row of its own")
                .fix("split the row", [self.splitting(self.span_of(production), written)]);
            self.cursor.report(warning);
        }
        if rhs.contains(' ') && self.symbols.is_empty() {
            let message =
                format!("the spaces in {rule} are left out, though JFLAP takes them as terminals");
            let edit =
                TextEdit::replace(written, self.cursor.text[written.range()].replace(' ', ""));
            let warning = Diagnostic::warning(span, message).mend("remove them");
            self.cursor.report(warning.fix("remove them", [edit]));
        }
        let is_empty = EMPTY_MARKS.contains(&rhs.trim()) && !self.symbols.has(rhs.trim());
        let items = if is_empty { Vec::new() } else { self.symbols.of_side(&rhs, span) };
        Some(Definition::new(name, name_span, [(span, Expr::sequence(items, span))]))
    }

    /// The edit that ends `production` at each bar of its `right` side, and begins another like it.
    fn splitting(&self, production: Span, right: Span) -> TextEdit {
        let text = |start: u32, end: u32| self.cursor.text.get(start as usize..end as usize);
        let opening = text(production.start, right.start).unwrap_or_default();
        let closing = text(right.end, production.end).unwrap_or_default();
        let rows = self.cursor.text[right.range()].replace('|', &format!("{closing}\n{opening}"));
        TextEdit::replace(right, rows)
    }
}
