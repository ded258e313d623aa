//! The plain notation: what people type from a textbook, and NLTK and Grammophone files.
//!
//! Text goes through `lexer`, `punctuation` and the parser to an `outline` of lines. Only then,
//! with the whole file in view, do `gluing` and `meaning` decide what each word is.

mod doubts;
mod gluing;
mod lexer;
mod lines;
mod meaning;
mod outline;
mod punctuation;
mod spelling;
mod splice;
#[cfg(test)]
mod tests;
mod writer;

use std::path::{Path, PathBuf};

pub use meaning::QUOTED_DIALECT;
pub use splice::{comments, splice};
pub use writer::{Style, write};

use super::{Diagnostic, Highlight, Likeness, Reader, Reading, Source, encoding};
use crate::sentence::Lexicon;
use outline::Outline;

pub const READER: Reader =
    Reader { name: "plain", extensions: &["cfg", "pcfg", "txt"], likeness, read };

fn likeness(text: &str) -> Likeness {
    let (mut arrows, mut others) = (0, 0);
    let lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '/', '|']));
    for line in lines.take(200) {
        let directive =
            line.split_whitespace().next().filter(|word| spelling::DIRECTIVES.contains(word));
        match (directive, lexer::head_of(line)) {
            (Some("%start" | "%token"), _) => {}
            (Some(_), _) => return Likeness::Certain,
            (None, Some(head)) if !line[head.len()..].trim_start().starts_with("::=") => {
                arrows += 1
            }
            _ => others += 1,
        }
    }
    if arrows > 0 && arrows * 2 >= others { Likeness::Likely } else { Likeness::Possible }
}

fn read(source: &Source<'_>) -> Reading {
    let mut reading = Reading::default();
    let outline = Outline::of(source.text, &mut reading);
    meaning::build(source.text, &outline, &mut reading);
    if let Some((item, loaded)) = outline.lexer.zip(reading.loaded.as_mut()) {
        reading.highlights.push((item.span, Highlight::Terminal));
        match lexicon_of(&named_file(source, item)) {
            Ok(lexicon) => loaded.lexicon = lexicon,
            Err(cause) => {
                let warning = Diagnostic::warning(
                    item.span,
                    format!("sentences are read as token names, since {cause}"),
                );
                reading.diagnostics.push(
                    warning.mend(
                        "name the grammar that this one was made from, or take this line out",
                    ),
                );
            }
        }
    }
    reading
}

fn named_file(source: &Source<'_>, name: lines::Item) -> PathBuf {
    source
        .path
        .and_then(Path::parent)
        .unwrap_or(Path::new(""))
        .join(&*spelling::content(source.text, name))
}

/// The file that the text's `%lexer` line names.
pub fn lexer_file(source: &Source<'_>) -> Option<PathBuf> {
    Outline::of(source.text, &mut Reading::default()).lexer.map(|item| named_file(source, item))
}

/// The lexer rules of another grammar file. Plain files have none, so this cannot loop.
fn lexicon_of(path: &Path) -> Result<Lexicon, String> {
    if path.exists() && !path.is_file() {
        return Err("that is not a file".to_owned());
    }
    let (text, _) =
        encoding::load(path).map_err(|error| format!("that file cannot be read: {error}"))?;
    let source = Source { text: &text, path: Some(path), start: None };
    let readers =
        super::detect::candidates(&source).into_iter().filter(|reader| reader.name != READER.name);
    let loaded = readers.filter_map(|reader| super::read(reader, &source).loaded).next();
    loaded
        .map(|loaded| loaded.lexicon)
        .ok_or_else(|| "that file has errors, or no lexer rules".to_owned())
}
