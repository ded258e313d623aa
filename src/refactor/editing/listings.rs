//! Declarations that only list names, as `%type` does. A name comes off them when its rule goes.

use crate::refactor::Refusal;
use crate::refactor::actions::declared_words;
use crate::refactor::patch::{Patch, within};
use crate::source::Place;

const DIRECTIVES: [&str; 5] = ["%type", "%nterm", "%destructor", "%printer", "%nonterminal"];

impl Patch<'_> {
    /// The declaration that has `place`, if it only gives symbols a type or some code.
    pub fn listing(&self, place: Place) -> Option<Place> {
        let lines = &self.source.files[place.file].lines;
        let line = Place { span: lines.span_of(lines.row_of(place.span.start)), ..place };
        let mut declarations = self.source.declarations.iter().map(|it| it.place);
        let declaration = declarations.find(|it| it.contains(place)).unwrap_or(line);
        let text = self.text(declaration).trim_start();
        DIRECTIVES.iter().any(|it| text.starts_with(it)).then_some(declaration)
    }

    /// Takes the `unlisted` names off their declarations, and takes out any that is left empty.
    pub fn unlist(&mut self) -> Result<(), Refusal> {
        let mut unlisted = std::mem::take(&mut self.unlisted);
        unlisted.sort_unstable();
        let is_unlisted = |word: &Place| unlisted.binary_search(word).is_ok();
        let mut listings = Vec::new();
        for &place in &unlisted {
            self.check_time()?;
            listings.extend(self.listing(place));
        }
        listings.sort_unstable();
        listings.dedup();
        for listing in listings {
            let words = self.listed_words(listing);
            // In `%type`, a tag goes with the last of its names.
            let has_tags = self.is_bison() && !self.text(listing).contains('{');
            let is_tag = |word: &Place| has_tags && self.text(*word).starts_with('<');
            let mut gone = Vec::<Place>::new();
            for run in words.chunk_by(|_, next| !is_tag(next)) {
                let is_whole = run.iter().all(|it| is_tag(it) || is_unlisted(it));
                gone.extend(run.iter().filter(|it| is_whole || is_unlisted(it)));
            }
            if gone.len() == words.len() {
                self.remove_statement(listing);
            } else {
                gone.into_iter().for_each(|word| self.remove_word(word));
            }
        }
        Ok(())
    }

    /// The names and tags that follow a listing's directive, and its code if it has any.
    fn listed_words(&self, listing: Place) -> Vec<Place> {
        let text = self.text(listing);
        let after_directive = || {
            let start = text.find('%')?;
            Some(start + text[start..].find([' ', '\t', '\n', '<'])?)
        };
        let start = text.rfind('}').map(|at| at + 1).or_else(after_directive).unwrap_or(0);
        let words = declared_words(&text[start..]).into_iter();
        words.map(|(at, word)| within(listing, start + at..start + at + word.len())).collect()
    }
}
