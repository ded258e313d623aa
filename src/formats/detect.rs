//! Finds a text's format from its content. The extension only breaks ties, as real ones lie.

use super::{Likeness, READERS, Reader, Source, plain};

/// The readers worth trying, best first. Never empty, as any text could be the plain notation.
///
/// A text with a slip in it must get the errors of its own format, and not be read as another
/// that happens to take it. So there are several only where nothing tells them apart.
pub fn candidates(source: &Source<'_>) -> Vec<&'static Reader> {
    let extension = source.path.and_then(|path| path.extension()?.to_str()).unwrap_or_default();
    let scored = READERS.map(|reader| ((reader.likeness)(source.text), reader));
    let best = scored.iter().map(|&(likeness, _)| likeness).fold(Likeness::Possible, Ord::max);
    let mut tied: Vec<_> = scored
        .into_iter()
        .filter(|&(likeness, _)| likeness == best)
        .map(|(_, reader)| reader)
        .collect();
    let is_named = |reader: &&&Reader| {
        reader.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension))
    };
    if let Some(&named) = tied.iter().find(is_named) {
        return vec![named];
    }
    if best == Likeness::Possible || tied[0].name == plain::READER.name {
        tied = vec![&plain::READER];
    }
    tied
}
