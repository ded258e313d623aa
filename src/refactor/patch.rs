//! The edits that a refactoring has made so far, with the grammar that it reads.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::actions::Values;
use super::notation::Notation;
use super::sketch::Sketch;
use super::{FileEdits, Refusal};
use crate::formats::LoadedGrammar;
use crate::formats::code::Host;
use crate::formats::operators::Operators;
use crate::limits::Budget;
use crate::source::{Definition, FileId, Index, Names, Place, Role, Source, TextEdit};
use crate::text::Span;

/// Bytes that a patch may write, with its drafts, beyond the size of the opened file.
const MAX_NEW_TEXT: usize = 4 << 20;

/// What takes a walk through the whole file, and is asked for rule after rule.
#[derive(Default)]
pub struct Cached<'s> {
    pub empty: OnceCell<&'s str>,
    pub operators: OnceCell<Option<&'static Operators>>,
    pub nullable: OnceCell<Names<'s>>,
}

pub struct Patch<'s> {
    pub loaded: &'s LoadedGrammar,
    pub source: &'s Source,
    pub notation: &'static Notation,
    pub index: Index<'s>,
    written: FxHashMap<&'s str, Vec<&'s Definition>>,
    pub values: Values<'s>,
    pub cached: Cached<'s>,
    pub budget: Budget,
    new_bytes: Cell<usize>,

    pub edits: BTreeMap<FileId, Vec<TextEdit>>,
    pub remarks: Vec<String>,
    /// The old name and the new, if that is all that changes.
    pub renamed: Option<[String; 2]>,
    /// The names that are to come off their declarations.
    pub unlisted: Vec<Place>,
    /// What goes with its actions and its comments, as no sentence uses it.
    pub dead: Vec<Place>,
    /// The rules that are to have no left recursion.
    pub freed: Vec<&'s str>,
    pub new_names: Vec<String>,
}

impl<'s> Patch<'s> {
    pub fn new(loaded: &'s LoadedGrammar) -> Result<Self, Refusal> {
        let Some(notation) = Notation::of(&loaded.reading) else {
            let format = loaded.reading.reader.name;
            return Err(Refusal::new(format!(
                "a {format} file is not edited in place; convert it to the plain notation first"
            )));
        };
        if !loaded.is_as_read() {
            return Err(Refusal::new("the text is read leniently; mend its warnings first"));
        }
        let source = loaded.source();
        let mut written = FxHashMap::<_, Vec<_>>::default();
        for definition in source.definitions.iter().filter(|it| it.role != Role::Supplied) {
            written.entry(definition.name.as_str()).or_default().push(definition);
        }
        Ok(Self {
            loaded,
            source,
            notation,
            index: Index::of(&source.definitions),
            written,
            values: Values::default(),
            cached: Cached::default(),
            budget: Budget::unlimited(),
            new_bytes: Cell::new(0),
            edits: BTreeMap::new(),
            remarks: Vec::new(),
            renamed: None,
            unlisted: Vec::new(),
            dead: Vec::new(),
            freed: Vec::new(),
            new_names: Vec::new(),
        })
    }

    pub fn check_time(&self) -> Result<(), Refusal> {
        let late = |_| Refusal::new("in the time allowed, the edit could not be worked out");
        self.budget.check().map_err(late)
    }

    /// Takes note of new text, and refuses too much of it, or too late.
    pub fn spend(&self, bytes: usize) -> Result<(), Refusal> {
        self.new_bytes.update(|so_far| so_far + bytes);
        if self.new_bytes.get() > MAX_NEW_TEXT + self.source.opened().text.len() {
            let limit = MAX_NEW_TEXT >> 20;
            return Err(Refusal::new(format!(
                "the edit would pass the limit of {limit} MiB of new text; do it in smaller steps"
            )));
        }
        self.check_time()
    }

    pub fn spend_on(&self, sketch: &Sketch) -> Result<(), Refusal> {
        self.spend(sketch.snippets.iter().chain(&sketch.ending).map(|it| it.text.len() + 1).sum())
    }

    pub fn is_bison(&self) -> bool {
        self.notation.host == Some(Host::Bison)
    }

    pub fn is_antlr(&self) -> bool {
        self.notation.host == Some(Host::Antlr)
    }

    pub fn start(&self) -> &'s str {
        self.loaded.grammar.name(self.loaded.grammar.start())
    }

    pub fn comments_in(&self, place: Place) -> impl Iterator<Item = Place> + 's {
        let comments = &self.source.comments;
        let first = comments
            .partition_point(|it| (it.file, it.span.start) < (place.file, place.span.start));
        comments[first..].iter().copied().take_while(move |&it| place.contains(it))
    }

    pub fn text(&self, place: Place) -> &'s str {
        self.source.text_at(place)
    }

    pub fn replace(&mut self, place: Place, text: impl Into<String>) {
        self.edits.entry(place.file).or_default().push(TextEdit::replace(place.span, text));
    }

    pub fn insert(&mut self, file: FileId, at: u32, text: impl Into<String>) {
        self.replace(Place { file, span: Span { start: at, end: at } }, text);
    }

    /// Those that somebody wrote.
    pub fn definitions_of(&self, name: &str) -> &[&'s Definition] {
        self.written.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn is_token(&self, name: &str) -> bool {
        self.source.tokens.contains_key(name)
            || self.definitions_of(name).iter().any(|it| it.role.is_lexical())
    }

    /// The edits of each file, each cut down to the bytes that it changes.
    pub fn files(&self) -> Result<Vec<FileEdits>, Refusal> {
        let mut files = Vec::new();
        for (&id, edits) in &self.edits {
            let file = Arc::clone(&self.source.files[id]);
            let mut edits = edits.clone();
            edits.sort_by_key(|edit| edit.span);
            // Two removals may both take the blank line between them.
            edits.dedup_by(|later, earlier| {
                let removes = later.text.is_empty() || later.span.range().is_empty();
                let merges = later.span.start < earlier.span.end && removes;
                if merges {
                    earlier.span = earlier.span.covering(later.span);
                    earlier.text += &later.text;
                }
                merges
            });
            if let Some(pair) = edits.windows(2).find(|pair| pair[0].span.end > pair[1].span.start)
            {
                let place = Place { file: id, span: pair[1].span };
                return Err(self.refusal(place, "the text on {line} would be edited twice over"));
            }
            edits.retain(|edit| edit.text != file.text[edit.span.range()]);
            edits.iter_mut().for_each(|edit| trim(edit, &file.text));
            files.extend((!edits.is_empty()).then_some(FileEdits { file, edits }));
        }
        Ok(files)
    }
}

fn trim(edit: &mut TextEdit, text: &str) {
    fn shared(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
        one.zip(other).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    }
    let old = &text[edit.span.range()];
    let before = shared(old.chars(), edit.text.chars());
    let after = shared(old[before..].chars().rev(), edit.text[before..].chars().rev());
    edit.span = Span { start: edit.span.start + before as u32, end: edit.span.end - after as u32 };
    edit.text = edit.text[before..edit.text.len() - after].to_owned();
}

/// The part `range` of the text at `place`.
pub fn within(place: Place, range: std::ops::Range<usize>) -> Place {
    let start = place.span.start as usize;
    Place { span: Span::new(start + range.start, start + range.end), ..place }
}

/// Where the first alternative of `definition` begins.
pub fn end_of_head(definition: &Definition) -> u32 {
    definition.alternatives().next().map_or(definition.span.end, |(extent, _)| extent.start)
}

/// The text of each alternative.
pub fn extents(definition: &Definition) -> Vec<Span> {
    definition.alternatives().map(|(extent, _)| extent).collect()
}

/// The text of the alternative that holds `span`, or else `span` itself.
pub fn extent_around(definition: &Definition, span: Span) -> Span {
    let mut extents = definition.alternatives().map(|(extent, _)| extent);
    extents.find(|extent| extent.contains(span)).unwrap_or(span)
}
