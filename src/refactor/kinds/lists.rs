//! A rule that recurs at one end, and the repeat that means the same.

use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::refactor::printing::Brackets;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::{Definition, Place};

/// `A -> A α | β`, or the same with `α A`.
pub struct List {
    /// Each `α`, and each `β`.
    pub repeated: Vec<Sketch>,
    pub bases: Vec<Sketch>,
    leans_left: bool,
}

impl List {
    /// With the recursion at that end. `A -> A` adds nothing, and is left out.
    pub fn of(name: &str, sketches: &[Sketch], leans_left: bool) -> Self {
        let (mut repeated, mut bases) = (Vec::new(), Vec::new());
        for mut sketch in sketches.iter().cloned() {
            let at = if leans_left { 0 } else { sketch.snippets.len().saturating_sub(1) };
            if sketch.snippets.get(at).and_then(Snippet::name) == Some(name) {
                sketch.snippets.remove(at);
                repeated.extend((!sketch.is_empty()).then_some(sketch));
            } else {
                bases.push(sketch);
            }
        }
        Self { repeated, bases, leans_left }
    }

    /// The list that `sketches` are, if the name recurs at just one end.
    pub fn find(name: &str, sketches: &[Sketch]) -> Option<Self> {
        let sketches: Vec<_> = sketches.iter().flat_map(|it| unfolded(name, it)).collect();
        let is_list = |list: &Self| {
            let recurs = |it: &Sketch| it.begins_with(name) || it.ends_with(name);
            let recurs_again =
                if list.leans_left { Sketch::ends_with } else { Sketch::begins_with };
            !list.repeated.is_empty()
                && !list.bases.is_empty()
                && !list.repeated.iter().any(|it| recurs_again(it, name))
                && !list.bases.iter().any(recurs)
        };
        [true, false]
            .map(|leans_left| Self::of(name, &sketches, leans_left))
            .into_iter()
            .find(is_list)
    }

    /// The one alternative that means the same. Something must be repeated.
    pub fn with_operator(&self, brackets: Brackets<'_>, place: Place) -> Sketch {
        let keys = |sketches: &[Sketch]| Vec::from_iter(sketches.iter().map(Sketch::key));
        if keys(&self.repeated) == keys(&self.bases) {
            return Sketch::of(brackets.repeat(&self.repeated, 1, place), place);
        }
        if let Some(turned) = self.turned_left() {
            return turned.with_operator(brackets, place);
        }
        let base = brackets.any_of(&self.bases, place);
        let more = brackets.repeat(&self.repeated, 0, place);
        let parts = if self.leans_left { [base, more] } else { [more, base] };
        Sketch::of(parts.concat(), place)
    }

    /// `(x ',')* x` is more often written `x (',' x)*`.
    fn turned_left(&self) -> Option<Self> {
        let ([item], [base]) = (&self.repeated[..], &self.bases[..]) else { return None };
        let can_turn = !self.leans_left
            && !base.is_empty()
            && item.key().starts_with(&base.key())
            && item.snippets.iter().all(Snippet::is_symbol);
        can_turn.then(|| {
            let mut turned = item.clone();
            turned.snippets.rotate_left(base.snippets.len());
            Self { repeated: vec![turned], bases: self.bases.clone(), leans_left: true }
        })
    }
}

/// `x (',' A)?` as `x ',' A | x`, where the option is what recurs.
fn unfolded(name: &str, sketch: &Sketch) -> Vec<Sketch> {
    let last = sketch.snippets.len().saturating_sub(1);
    for at in [last, 0] {
        let recurs =
            |it: &Sketch| at == last && it.ends_with(name) || at == 0 && it.begins_with(name);
        if let Some(Snippet { kind, label: None, .. }) = sketch.snippets.get(at)
            && let SnippetKind::Repeat { body, min: 0, max: Some(1) } = kind
            && body.iter().all(recurs)
        {
            let with = |snippets: &[Snippet]| {
                let mut new = sketch.clone();
                new.snippets.splice(at..=at, snippets.iter().cloned());
                new
            };
            return body.iter().map(|it| with(&it.snippets)).chain([with(&[])]).collect();
        }
    }
    vec![sketch.clone()]
}

/// Refuses a rule whose nested nodes have a use: for labels, for results, or for its own actions.
pub fn check_flattening<'s>(patch: &Patch<'s>, rule: &[&'s Definition]) -> Result<(), Refusal> {
    rule.iter().try_for_each(|definition| patch.check_bare(definition))?;
    for &definition in rule {
        for sketch in patch.sketches(definition) {
            patch.check_no_ending(std::slice::from_ref(&sketch))?;
            let mut own = sketch.snippets.iter().filter(|it| it.name() == Some(&definition.name));
            if let Some(labelled) = own.find(|it| it.label.is_some()) {
                return Err(patch.label_lost(labelled.place));
            }
            patch.check_cut(definition, sketch.place.span)?;
        }
    }
    Ok(())
}
