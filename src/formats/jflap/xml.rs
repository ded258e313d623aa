//! Parses the XML, colours it, and places its errors.

use roxmltree::Document;

use crate::formats::Highlight;
use crate::formats::lexing::Cursor;
use crate::limits::MAX_NESTING;
use crate::source::Diagnostic;
use crate::text::{LineIndex, Span, printable};

/// The document that begins at `offset`. Its ranges count from there.
pub fn parse<'t>(cursor: &mut Cursor<'t>, offset: usize) -> Result<Document<'t>, Diagnostic> {
    colour_tags(cursor)?;
    let xml = &cursor.text[offset..];
    Document::parse(xml).map_err(|error| {
        let (lines, place) = (LineIndex::of(xml), error.pos());
        let line = lines.span_of((place.row as usize).clamp(1, lines.count()) - 1).range();
        let column = xml[line.clone()].char_indices().nth((place.col as usize).saturating_sub(1));
        let at = offset + column.map_or(line.end, |(column, _)| line.start + column);
        let cause = error.to_string().replace(&format!(" at {place}"), "");
        let message = format!("this is not well-formed XML: {}", printable(&cause));
        let mend = "mend it here, or save the grammar again from JFLAP";
        Diagnostic::error(Span::new(at, at), message).mend(mend)
    })
}

/// Fails where the elements nest past the limit, as the XML parser recurses over them.
fn colour_tags(cursor: &mut Cursor<'_>) -> Result<(), Diagnostic> {
    let mut depth = 0u32;
    loop {
        cursor.eat_while(|c| c != '<');
        let start = cursor.at;
        if cursor.rest().is_empty() {
            return Ok(());
        }
        if cursor.block_comment("<!--", "-->") || cursor.block_comment("<?", "?>") {
            continue;
        }
        if cursor.eat("<![CDATA[") {
            cursor.at += cursor.rest().find("]]>").unwrap_or(cursor.rest().len());
            continue;
        }
        cursor.bump();
        let mut quote = None;
        let tag = cursor.eat_while(|c| {
            if quote.take_if(|open| *open == c).is_none() && matches!(c, '"' | '\'') {
                quote.get_or_insert(c);
            }
            c != '<' && (c != '>' || quote.is_some())
        });
        cursor.eat(">");
        cursor.mark(start, Highlight::Directive);
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + u32::from(!tag.ends_with('/'))
        };
        if depth > MAX_NESTING {
            let message = format!("elements are nested past the limit of {MAX_NESTING} levels");
            let error = Diagnostic::error(cursor.span_from(start), message);
            return Err(error.mend("save the grammar again from JFLAP"));
        }
    }
}
