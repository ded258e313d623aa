//! Lists as loops. Each rewriting is an identity, whatever the symbols stand for:
//!
//! | written | drawn |
//! | --- | --- |
//! | `x (s x)*` | `x`, and back by way of `s` |
//! | `A -> x \| A s x`, or `A -> x \| x s A` | the same, by Arden's rule |
//! | `A -> ε \| A x`, or `A -> ε \| x A` | `x*` |
//!
//! The separator `s` is nothing, one symbol, or a choice of single symbols.

use super::track::{Stop, StopKind, Track};

/// `items` in a row, with each `x (s x)*` among them as one loop.
pub fn in_sequence(items: Vec<Track>) -> Track {
    let mut done: Vec<Track> = Vec::new();
    for item in items {
        let Some((length, back)) = starred(&item).and_then(|body| repeated_end(&done, body)) else {
            done.extend_from_slice(item.items());
            continue;
        };
        let forth = Track::sequence(done.split_off(done.len() - length));
        done.push(forth.looped(back));
    }
    Track::sequence(done)
}

/// The `x` of `x*`.
fn starred(track: &Track) -> Option<&[Track]> {
    match track.branches() {
        [bare, Track::Loop { forth, back }] if *bare == Track::BARE && **back == Track::BARE => {
            Some(forth.items()).filter(|_| is_all_rails(forth))
        }
        _ => None,
    }
}

/// If `body` is a separator and then the last items of `before`: how many, and the separator.
fn repeated_end(before: &[Track], body: &[Track]) -> Option<(usize, Track)> {
    let (back, element) = match body {
        [_, ..] if before.ends_with(body) => (Track::BARE, body),
        [first, rest @ ..] if !rest.is_empty() && before.ends_with(rest) => (first.clone(), rest),
        _ => return None,
    };
    is_separator(&back).then_some((element.len(), back))
}

/// A remark or a cut may hide what would spoil an identity.
fn is_all_rails(track: &Track) -> bool {
    !track.any(&|stop| !stop.kind.is_symbol())
}

fn is_separator(track: &Track) -> bool {
    track.branches().iter().all(|branch| match branch {
        Track::Stop(stop) => stop.kind.is_symbol(),
        other => *other == Track::BARE,
    })
}

/// The track of `name` as a loop, if it is a list that recurses at one end only.
pub fn of_recursion(name: &str, track: &Track) -> Option<Track> {
    let is_own = |stop: &Stop| stop.kind == StopKind::Nonterminal && stop.label == name;
    let is_own_stop = |item: &Track| matches!(item, Track::Stop(stop) if is_own(stop));
    let (recursive, others): (Vec<_>, Vec<_>) =
        track.branches().iter().partition(|branch| branch.any(&is_own));
    let [element] = others[..] else { return None };
    if recursive.is_empty() || !is_all_rails(track) {
        return None;
    }
    let is_left = recursive[0].items().first().is_some_and(is_own_stop);
    let mut steps = Vec::new();
    for branch in recursive {
        let items = branch.items();
        let (end, rest) = if is_left { items.split_first()? } else { items.split_last()? };
        if !is_own_stop(end) || rest.is_empty() || rest.iter().any(|item| item.any(&is_own)) {
            return None;
        }
        steps.push(rest);
    }
    let joined = |items: &[Track]| Track::sequence(items.iter().cloned());
    if *element == Track::BARE {
        return Some(Track::choice(steps.into_iter().map(joined)).looped(Track::BARE).optional());
    }
    let separator = |step: &[Track]| match is_left {
        true => step.strip_suffix(element.items()).map(joined),
        false => step.strip_prefix(element.items()).map(joined),
    };
    let back = Track::choice(steps.into_iter().map(separator).collect::<Option<Vec<_>>>()?);
    is_separator(&back).then(|| element.clone().looped(back))
}
