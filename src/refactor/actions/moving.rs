//! Moving the snippets of a Bison alternative into another, with the actions that refer to them.

use std::ops::Range;

use super::Owner;
use super::code::{Code, Reference, Referent, actions};
use crate::formats::code::Host;
use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Link, LinkTarget, Sketch, Snippet, SnippetId};
use crate::text::is_blank;

/// Macros that depend on how many symbols their rule has.
const STACK_MACROS: [&str; 2] = ["YYERROR", "YYBACKUP"];

/// What stands for a sketch's value and location once it is part of another alternative.
pub struct Spliced {
    pub snippets: Vec<Snippet>,
    pub value: Option<SnippetId>,
    pub location: Option<SnippetId>,
}

impl<'s> Patch<'s> {
    /// Refuses to change what lies on the stack beneath an action that looks there.
    pub fn check_stack(&self, names: impl IntoIterator<Item = &'s str>) -> Result<(), Refusal> {
        if !self.is_bison() {
            return Ok(());
        }
        let deep = self.values.deep.get_or_init(|| {
            let is_deep = |text: &str| {
                let references = Code::of(text, Host::Bison).references;
                references.iter().any(|it| matches!(it.referent, Referent::Number(..=0)))
            };
            let deep = actions(self.source).filter(|&(_, place)| is_deep(self.text(place)));
            deep.map(|(definition, place)| (&*definition.name, place)).collect()
        });
        let reached = self.index.reach(names, |_| !deep.is_empty());
        self.refuse_at(
            deep.iter().find(|(name, _)| reached.contains(name)).map(|&(_, place)| place),
            "the action on {line} reads the stack beneath its rule, which may change",
        )
    }

    /// Refuses to part the last action of `sketch` from the rule that it was written for, if it
    /// depends on all of that rule's symbols.
    pub fn check_detaching(&self, sketch: &Sketch) -> Result<(), Refusal> {
        let Some(action) = sketch.last_action() else { return Ok(()) };
        let is_own_location =
            |it: &Link| it.target == LinkTarget::Result && it.reference.is_location;
        let location = action.links.iter().any(is_own_location).then_some("@$");
        let identifiers = Code::of(&action.text, Host::Bison).identifiers;
        let mut words = identifiers.into_iter().map(|range| &action.text[range]);
        let Some(what) = location.or(words.find(|it| STACK_MACROS.contains(it))) else {
            return Ok(());
        };
        let message =
            format!("the action on {{line}} has {what}, which would be about other symbols");
        Err(self.refusal(action.place, message))
    }

    /// The snippets of a sketch of `owner`, with its last action as one in the middle of a rule.
    pub fn splice(&self, sketch: &Sketch, owner: &Owner) -> Result<Spliced, Refusal> {
        self.check_detaching(sketch)?;
        let location = Some(&sketch.snippets).filter(|it| it.len() == 1).map(|it| it[0].id);
        let (mut snippets, mut value) = (sketch.snippets.clone(), sketch.value);
        let Some(mut action) = sketch.last_action().cloned() else {
            return Ok(Spliced { snippets, value, location });
        };
        let freeing =
            self.declaration("%destructor", "").or_else(|| self.declaration("%define", "variant"));
        let has_values = action.links.iter().any(|it| !it.reference.is_location);
        if let Some(place) = freeing.filter(|_| has_values) {
            let other = self.source.line_in_words(place);
            let message = format!(
                "in the middle of a rule, the action on {{line}} would have its values freed otherwise, by {other}"
            );
            return Err(self.refusal(action.place, message));
        }
        if action.has_result() {
            if let Some(first) = value.replace(action.id) {
                pass_on(&mut action, first, None);
            }
            action.tag.clone_from(&owner.tag);
        }
        // Blanks that lined it up with the other actions have no more use.
        action.gap.take_if(|gap| gap.chars().all(is_blank));
        snippets.push(action);
        Ok(Spliced { snippets, value, location })
    }
}

impl Sketch {
    /// Makes what referred to the snippet `old` refer to what `spliced` has for it.
    pub fn redirect(&mut self, old: &Snippet, spliced: &Spliced) {
        if self.value == Some(old.id) {
            self.value = spliced.value;
        }
        let holder = spliced.snippets.iter().find(|it| Some(it.id) == spliced.value);
        for link in self.links_mut().filter(|it| it.target == LinkTarget::Snippet(old.id)) {
            let new = if link.reference.is_location { spliced.location } else { spliced.value };
            link.target = new.map_or(LinkTarget::Lost, LinkTarget::Snippet);
            if holder.is_some_and(|it| it.tag != old.tag) {
                link.reference.tag = link.reference.tag.take().or(old.tag.clone());
            }
        }
    }
}

/// Makes `action` yield the value of the snippet `from` of `stack`, as one of the type of `owner`.
pub fn pass_on_as(owner: &Owner, action: &mut Snippet, from: SnippetId, stack: &[Snippet]) {
    let is_other_type = stack.iter().any(|it| it.id == from && it.tag != owner.tag);
    pass_on(action, from, owner.tag.clone().filter(|_| is_other_type));
}

/// Begins `action` with `$$ = $n;`, which Bison does unasked only for `$1`.
fn pass_on(action: &mut Snippet, from: SnippetId, tag: Option<String>) {
    const STATEMENT: &str = " $$ = $1;";
    let at = action.text.find('{').map_or(0, |brace| brace + 1);
    action.text.insert_str(at, STATEMENT);
    for Link { reference: Reference { range, .. }, .. } in &mut action.links {
        *range = range.start + STATEMENT.len()..range.end + STATEMENT.len();
    }
    // Its referent is worked out when it is numbered.
    let link = |within: Range<usize>, tag, target| {
        let range = at + within.start..at + within.end;
        let reference = Reference { range, is_location: false, tag, referent: Referent::Result };
        Link { reference, target }
    };
    let links = [link(1..3, None, LinkTarget::Result), link(6..8, tag, LinkTarget::Snippet(from))];
    action.links.splice(..0, links);
}
