//! Names: the one that a user typed, whether a new one may be had, and making one up.

use super::Refusal;
use super::actions::Owner;
use super::patch::Patch;
use super::sketch::{Snippet, SnippetKind};
use crate::source::{Definition, Role};
use crate::text::{nearest, printable};

impl<'s> Patch<'s> {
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
        let nearest = nearest(bare, names.iter().copied());
        let mend = nearest.map(|it| format!("; the nearest is {it}")).unwrap_or_default();
        Err(Refusal::new(format!("there is no name {shown}{mend}")))
    }

    /// Every name that is defined, used or declared.
    pub fn names(&self) -> Vec<&'s str> {
        let undefined = self.index.undefined().into_iter().map(|(name, _)| name);
        let mentioned = self.source.mentions.iter().map(|(name, _)| name.as_str());
        self.index.names().chain(undefined).chain(mentioned).collect()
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
        if !notation.has_right_case(name, is_token) {
            let (kind, case) =
                if is_token { ("token", "capitals") } else { ("rule", "small letters") };
            return Err(Refusal::new(format!("{shown} cannot name a {kind}; write it in {case}")));
        }
        if notation.is_reserved(name) {
            return Err(Refusal::new(format!("{shown} has a meaning of its own in this notation")));
        }
        let taken = self.names().into_iter().find(|it| notation.is_same_name(it, name));
        let place = taken.and_then(|it| Some(self.source.occurrences(it).first()?.place));
        match place.or_else(|| self.antlr_label(name)) {
            Some(place) => Err(self.refusal(place, format!("{shown} is taken, on {{line}}"))),
            None => Ok(()),
        }
    }

    /// A name that is free, made of `stem` and `suffix` as the file's own names are.
    pub fn fresh_name(&mut self, stem: &str, suffix: &str) -> String {
        let unmarked = stem.trim_end_matches(|c: char| c == '\'' || c.is_numeric());
        let takes_primes = unmarked.parse().is_ok_and(char::is_uppercase)
            && self.notation.name_marks.contains('\'');
        let stem = match self.notation.hiding_mark {
            Some(mark) => format!("{mark}{}", stem.trim_start_matches(mark)),
            None => stem.to_owned(),
        };
        let joined = match self.usual_joiner() {
            Some(mark) => format!("{stem}{mark}{suffix}"),
            None => format!("{stem}{}{}", suffix[..1].to_uppercase(), &suffix[1..]),
        };
        let mut candidates = (1..).map(|count| match count {
            _ if takes_primes => format!("{stem}{}", "'".repeat(count)),
            1 => joined.clone(),
            _ => format!("{joined}{count}"),
        });
        let taken = self.names();
        let is_free = |name: &String| {
            let mut others = taken.iter().copied().chain(self.new_names.iter().map(String::as_str));
            !others.any(|it| self.notation.is_same_name(it, name))
                && self.loaded.grammar.find_word(name).is_none()
        };
        let name = candidates.find(is_free).expect("the candidates have no end");
        self.new_names.push(name.clone());
        name
    }

    /// What stands between the words of most names of rules. Absent for camel case.
    fn usual_joiner(&self) -> Option<char> {
        let has_joiner = |name: &str, joiner: Option<char>| match joiner {
            Some(mark) => name.trim_start_matches('_').contains(mark),
            None => is_camel_case(name),
        };
        let rules = || self.source.definitions.iter().filter(|it| it.role == Role::Rule);
        let marks = self.notation.name_marks.chars().chain([' ']).filter(|c| "_- ".contains(*c));
        // Of equal counts the last is taken, and the notation's first mark should be.
        let joiners = marks.map(Some).chain([None]).rev();
        joiners.max_by_key(|&joiner| rules().filter(|it| has_joiner(&it.name, joiner)).count())?
    }

    /// A use of the new rule `owner`, which is made from `model`.
    pub fn use_of(&self, owner: &Owner, model: &Definition) -> Snippet {
        let place = model.place(model.name_span);
        let text = spelled_like(self.text(place), &owner.name);
        Snippet {
            tag: owner.tag.clone(),
            ..Snippet::new(SnippetKind::Name(owner.name.clone()), text, place)
        }
    }
}

fn is_camel_case(name: &str) -> bool {
    let is_hump = |pair: &[u8]| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase();
    name.as_bytes().windows(2).any(is_hump)
        || name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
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
