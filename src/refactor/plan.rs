//! The edits that a refactoring has made so far, with the grammar that it reads.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::{Code, Host};
use super::notation::Notation;
use super::values::Values;
use super::{FileEdits, Refusal};
use crate::formats::LoadedGrammar;
use crate::source::{AttachmentKind, Definition, FileId, Index, Place, Role, Source, TextEdit};
use crate::text::{Span, is_word_char, printable};

pub struct Plan<'s> {
    pub loaded: &'s LoadedGrammar,
    pub source: &'s Source,
    pub notation: &'static Notation,
    pub index: Index<'s>,
    written: FxHashMap<&'s str, Vec<&'s Definition>>,
    /// The old name and the new, if that is all that changes.
    pub renamed: Option<[String; 2]>,
    pub remarks: Vec<String>,
    pub edits: BTreeMap<FileId, Vec<TextEdit>>,
    /// The names that are to come off their declarations.
    pub unlisted: Vec<Place>,
    /// What goes with its actions and its comments, as no sentence uses it.
    pub dead: Vec<Place>,
    /// The rules that are to have no left recursion.
    pub freed: Vec<&'s str>,
    pub new_names: Vec<String>,
    pub values: Values<'s>,
}

impl<'s> Plan<'s> {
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
        let (renamed, remarks, edits, unlisted, dead, freed, new_names, values) =
            Default::default();
        let index = Index::of(&source.definitions);
        Ok(Self {
            loaded,
            source,
            notation,
            index,
            written,
            renamed,
            remarks,
            edits,
            unlisted,
            dead,
            freed,
            new_names,
            values,
        })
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

    /// `message` has `{line}` where the line is to be named.
    pub fn refusal(&self, place: Place, message: impl AsRef<str>) -> Refusal {
        let message = message.as_ref().replacen("{line}", &self.source.line_in_words(place), 1);
        Refusal { message, place: Some(place) }
    }

    /// The name as the source has it, for one that the user typed.
    pub fn resolve(&self, typed: &str) -> Result<&'s str, Refusal> {
        let names = self.names();
        let bare = unbracketed(typed);
        let same = |wanted| names.iter().find(|name| self.notation.is_same_name(name, wanted));
        if let Some(name) = same(typed).or_else(|| same(bare)) {
            return Ok(name);
        }
        let shown = printable(typed);
        if self.loaded.grammar.find_word(typed).is_some() {
            return Err(Refusal::new(format!("{shown} is a terminal, and not a name")));
        }
        let nearest = names.iter().min_by_key(|name| strsim::levenshtein(name, bare));
        let mend = nearest.map(|it| format!("; the nearest is {it}")).unwrap_or_default();
        Err(Refusal::new(format!("there is no name {shown}{mend}")))
    }

    /// Every name that is defined, used or declared.
    pub fn names(&self) -> Vec<&'s str> {
        let undefined = self.index.undefined().into_iter().map(|(name, _)| name);
        let mentioned = self.source.mentions.iter().map(|(name, _)| name.as_str());
        self.index.names().chain(undefined).chain(mentioned).collect()
    }

    /// Those that somebody wrote.
    pub fn definitions_of(&self, name: &str) -> Vec<&'s Definition> {
        self.written.get(name).cloned().unwrap_or_default()
    }

    pub fn is_token(&self, name: &str) -> bool {
        self.source.tokens.contains_key(name)
            || self.definitions_of(name).iter().any(|it| it.role.is_lexical())
    }

    /// Refuses a name that the notation does not allow for a token or a rule, or that is taken.
    pub fn check_new_name(
        &self,
        name: &str,
        is_token: bool,
        is_bracketed: bool,
    ) -> Result<(), Refusal> {
        let (notation, shown) = (self.notation, printable(name));
        let fits_brackets = !name.trim().is_empty() && !name.contains(['<', '>', '\n']);
        if !(notation.is_bare_name(name) || is_bracketed && fits_brackets) {
            let marks = notation.name_marks;
            return Err(Refusal::new(format!(
                "'{shown}' is no name here; begin with a letter, and use only letters, digits and `{marks}`"
            )));
        }
        let is_capital = name.trim_start_matches('_').starts_with(char::is_uppercase);
        let is_mixed = name.contains(char::is_uppercase) && name.contains(char::is_lowercase);
        if notation.tells_tokens_by_case
            && (is_capital != is_token || is_mixed && notation.has_modules)
        {
            let (kind, case) =
                if is_token { ("token", "capitals") } else { ("rule", "small letters") };
            return Err(Refusal::new(format!("{shown} cannot name a {kind}; write it in {case}")));
        }
        if notation.reserved.contains(&name) || notation.start == Some(name) {
            return Err(Refusal::new(format!("{shown} has a meaning of its own in this notation")));
        }
        let taken = self.names().into_iter().find(|it| notation.is_same_name(it, name));
        let place = taken.and_then(|it| Some(self.source.occurrences(it).first()?.place));
        match place.or_else(|| self.antlr_label(name)) {
            Some(place) => Err(self.refusal(place, format!("{shown} is taken, on {{line}}"))),
            None => Ok(()),
        }
    }

    /// ANTLR allows no label or argument to have the name of a rule.
    fn antlr_label(&self, name: &str) -> Option<Place> {
        let host = self.notation.host.filter(|&host| host == Host::Antlr)?;
        let mut attachments = (self.source.definitions.iter())
            .flat_map(|rule| rule.attachments.iter().map(|it| (&it.kind, rule.place(it.span))));
        let found = attachments.find(|&(kind, place)| {
            let text = self.text(place);
            let label = text.trim_matches(|c| !is_word_char(c));
            match kind {
                AttachmentKind::Label if text.starts_with('#') => label.eq_ignore_ascii_case(name),
                AttachmentKind::Label => label == name,
                _ => {
                    text.ends_with(']')
                        && Code::of(text, host).identifiers.into_iter().any(|it| &text[it] == name)
                }
            }
        });
        found.map(|(_, place)| place)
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

/// `<name>` as `name`.
pub fn unbracketed(name: &str) -> &str {
    name.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(name)
}

/// `name`, in the brackets or quotes that `model` has.
pub fn spelled_like(model: &str, name: &str) -> String {
    match model.chars().next() {
        Some('<') => format!("<{name}>"),
        Some(quote @ ('"' | '\'')) => format!("{quote}{name}{quote}"),
        _ => name.to_owned(),
    }
}

/// The part `range` of the text at `place`.
pub fn within(place: Place, range: std::ops::Range<usize>) -> Place {
    let start = place.span.start as usize;
    Place { span: Span::new(start + range.start, start + range.end), ..place }
}
