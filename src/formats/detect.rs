//! Finds a text's format from its content. The extension only breaks ties, as real ones lie.

use super::{Likeness, READERS, Reader, Source};

/// The readers worth trying, best first. Never empty, as any text could be the plain notation.
pub fn candidates(source: &Source<'_>) -> Vec<&'static Reader> {
    let extension = source.path.and_then(|path| path.extension()?.to_str()).unwrap_or_default();
    let scored = READERS.map(|reader| {
        let named = reader.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension));
        ((reader.likeness)(source.text), named, reader)
    });
    let best = scored.iter().map(|&(likeness, ..)| likeness).max().unwrap_or(Likeness::No);
    let mut tied: Vec<_> = scored.into_iter().filter(|&(likeness, ..)| likeness == best).collect();
    tied.sort_by_key(|&(_, named, _)| !named);
    tied.into_iter().map(|(.., reader)| reader).collect()
}
