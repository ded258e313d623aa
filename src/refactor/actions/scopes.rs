//! ANTLR's actions refer to labels and symbols by name, so text can move only with its names.

use super::code::{Code, word};
use crate::formats::code::Host;
use crate::refactor::Refusal;
use crate::refactor::patch::{Patch, end_of_head, extent_around};
use crate::source::{AttachmentKind, Definition, Place};
use crate::text::{Span, is_word_char};

/// Words of the generated code that are about the rule at hand.
const OWN_WORDS: [&str; 4] = ["_localctx", "localctx", "_ctx", "return"];

impl<'s> Patch<'s> {
    /// The names that the code in `span` refers to, each with the place of that code.
    fn referred(&self, definition: &Definition, span: Span) -> Vec<(&'s str, Place)> {
        let mut names = Vec::new();
        for action in definition.attachments_in(span).filter(|it| it.kind.is_code()) {
            let place = definition.place(action.span);
            let (text, code) = (self.text(place), Code::of(self.text(place), Host::Antlr));
            // `$rule::x` finds its rule on the stack, from anywhere below it.
            let local =
                code.references.into_iter().filter(|it| !text[it.range.end..].starts_with("::"));
            names.extend(local.map(|it| (&text[it.range.start + 1..it.range.end], place)));
            let words = code.identifiers.into_iter().map(|it| &text[it]);
            names.extend(words.filter(|it| OWN_WORDS.contains(it)).map(|it| (it, place)));
        }
        names
    }

    fn labels(&self, definition: &Definition, span: Span) -> Vec<(&'s str, Place)> {
        let labels = definition.attachments_in(span).filter(|it| it.kind == AttachmentKind::Label);
        let places = labels.map(|it| definition.place(it.span));
        places.map(|it| (word(self.text(it)), it)).filter(|(name, _)| !name.is_empty()).collect()
    }

    /// The labels and the symbols in `span`.
    fn bound(&self, definition: &'s Definition, span: Span) -> Vec<&'s str> {
        let mut names: Vec<_> =
            self.labels(definition, span).into_iter().map(|(name, _)| name).collect();
        definition
            .body
            .visit_names(&mut |name, at| names.extend(span.contains(at).then_some(name)));
        names
    }

    /// What the code that can see `span`, and is not in it, refers to.
    fn referred_around(&self, definition: &Definition, span: Span) -> Vec<(&'s str, Place)> {
        let head = Span { end: end_of_head(definition), ..definition.span };
        let seeing = [extent_around(definition, span), head].into_iter();
        let names = seeing.flat_map(|it| self.referred(definition, it));
        names.filter(|(_, place)| !span.contains(place.span)).collect()
    }

    fn refuse_name(&self, found: Option<(&str, Place)>) -> Result<(), Refusal> {
        let Some((name, place)) = found else { return Ok(()) };
        let sign = if OWN_WORDS.contains(&name) { "" } else { "$" };
        Err(self.refusal(
            place,
            format!("the action on {{line}} has {sign}{name}, which would no longer mean the same"),
        ))
    }

    /// Refuses to take `span` out of its rule if a reference would cross the cut.
    pub fn check_cut(&self, definition: &'s Definition, span: Span) -> Result<(), Refusal> {
        if !self.is_antlr() {
            return Ok(());
        }
        let inside = self.bound(definition, span);
        let is_bound = |name| inside.contains(&name) && name != definition.name;
        let outwards = self.referred(definition, span).into_iter().filter(|&(it, _)| !is_bound(it));
        let around = self.referred_around(definition, span);
        let inwards = around.into_iter().filter(|(it, _)| inside.contains(it));
        self.refuse_name(outwards.chain(inwards).next())
    }

    /// Refuses to put the alternatives of `rule` in the place of its use at `span` in `user`, if
    /// the names of the two would meet.
    pub fn check_graft(
        &self,
        rule: &'s Definition,
        user: &'s Definition,
        span: Span,
    ) -> Result<(), Refusal> {
        if !self.is_antlr() {
            return Ok(());
        }
        self.check_cut(user, span)?;
        let grafted = self.bound(rule, rule.span);
        let around = self.bound(user, extent_around(user, span));
        for (extent, _) in rule.alternatives() {
            self.check_cut(rule, extent)?;
        }
        let own = self.referred(rule, rule.span).into_iter().filter(|(it, _)| around.contains(it));
        let others =
            self.referred_around(user, span).into_iter().filter(|(it, _)| grafted.contains(it));
        self.refuse_name(own.chain(others).next())?;
        let taken = self.labels(user, user.span);
        let mut labels = self.labels(rule, rule.span).into_iter();
        match labels.find(|(name, _)| taken.iter().any(|(other, _)| other == name)) {
            Some((name, place)) => Err(self.refusal(
                place,
                format!("the label {name} on {{line}} is one of {}'s too", user.name),
            )),
            None => Ok(()),
        }
    }

    /// Refuses to move a label to a symbol of another type, if code wants more of it than its text.
    pub fn check_relabel(&self, definition: &Definition, label: Span) -> Result<(), Refusal> {
        let name = word(self.text(definition.place(label)));
        let wants_more = |&(referred, place): &(&str, Place)| {
            let (text, code) = (self.text(place), Code::of(self.text(place), Host::Antlr));
            let mut own = code.references.iter().filter(|it| it.name() == Some(name));
            referred == name
                && own.any(|it| text[it.range.end..].strip_prefix('.').map(word) != Some("text"))
        };
        self.refuse_name(self.referred_around(definition, label).into_iter().find(wants_more))
    }

    /// A label or an argument called `name`, which no rule may then be.
    pub fn antlr_label(&self, name: &str) -> Option<Place> {
        let has_name = |kind: &AttachmentKind, text: &str| {
            let label = text.trim_matches(|c| !is_word_char(c));
            match kind {
                AttachmentKind::Label if text.starts_with('#') => label.eq_ignore_ascii_case(name),
                AttachmentKind::Label => label == name,
                _ if text.ends_with(']') => {
                    Code::of(text, Host::Antlr).identifiers.into_iter().any(|it| &text[it] == name)
                }
                _ => false,
            }
        };
        self.source.definitions.iter().filter(|_| self.is_antlr()).find_map(|rule| {
            let mut attachments = rule.attachments.iter();
            let found = attachments.find(|it| has_name(&it.kind, self.text(rule.place(it.span))));
            found.map(|it| rule.place(it.span))
        })
    }

    /// The text of a definition, with the `catch` and `finally` that follow it.
    pub fn whole(&self, definition: &Definition) -> Span {
        if !self.is_antlr() {
            return definition.span;
        }
        let is_later =
            |it: &Place| it.file == definition.file && it.span.start >= definition.span.end;
        let rules = || self.source.definitions.iter().map(|it| it.place(it.span)).filter(is_later);
        let is_handler = |&it: &Place| {
            ["catch", "finally"].contains(&word(self.text(it)))
                && rules().all(|rule| it.span.start < rule.span.start)
        };
        let later = self.source.declarations.iter().map(|it| it.place).filter(is_later);
        later.take_while(is_handler).fold(definition.span, |whole, it| whole.to(it.span))
    }
}
