//! Sketches as text, in the manner of the rules around them.
//!
//! The writers print a formula from nothing. Here each snippet keeps the text that its author gave
//! it, and only what stands between them is new.

mod brackets;
mod observing;

pub use self::brackets::Brackets;
use super::Refusal;
use super::actions::Owner;
use super::patch::Patch;
use super::sketch::Sketch;
use crate::formats::operators::Operators;
use crate::text::is_blank;

/// A bracket of several alternatives that is longer than this gets a line for each.
const LONG_GROUP: usize = 60;

#[derive(Clone, Debug)]
pub struct HouseStyle {
    /// From a name to its first alternative, from one to the next, and from the last to the end.
    head: String,
    bar: String,
    end: String,
    /// The width of the name that those were aligned for.
    width: usize,
    /// Between two symbols, and inside a bracket.
    gap: &'static str,
    padding: &'static str,
    empty: String,
    /// Absent where the notation has none, or the file uses none.
    operators: Option<&'static Operators>,
    may_break_groups: bool,
}

impl Patch<'_> {
    /// The texts of `sketches`, as alternatives of `owner`.
    pub fn printed(
        &self,
        style: &HouseStyle,
        sketches: &[Sketch],
        owner: &Owner,
    ) -> Result<Vec<String>, Refusal> {
        sketches.iter().try_for_each(|sketch| self.spend_on(sketch))?;
        let print = |sketch| match self.is_bison() {
            true => Ok(style.text(&self.numbered(sketch, owner)?)),
            false => Ok(style.text(sketch)),
        };
        sketches.iter().map(print).collect()
    }
}

impl HouseStyle {
    /// An alternative. In Bison it must have been numbered.
    pub fn text(&self, sketch: &Sketch) -> String {
        let mut out = if sketch.snippets.is_empty() { self.empty.clone() } else { String::new() };
        for (at, snippet) in sketch.snippets.iter().chain(&sketch.ending).enumerate() {
            let usual = if at < sketch.snippets.len() { self.gap } else { " " };
            if !out.is_empty() {
                out += snippet.gap.as_deref().unwrap_or(usual);
            }
            out += &snippet.text;
        }
        out
    }

    pub fn joined(&self, alternatives: &[String]) -> String {
        join(alternatives, &self.bar)
    }

    /// A whole rule, whose name begins in `column`.
    pub fn definition(&self, name: &str, column: usize, alternatives: &[String]) -> String {
        let width = column + name.chars().count();
        let head = repadded(&self.head, self.width, width);
        let bar = realigned(&self.bar, (&self.head, self.width), (&head, width));
        let end = realigned(&self.end, (&self.head, self.width), (&head, width));
        let text = format!("{name}{head}{}", join(alternatives, &bar));
        format!("{}{end}", text.trim_end_matches(is_blank))
    }

    /// The alternatives as they stand within brackets.
    pub fn choices(&self, sketches: &[Sketch]) -> String {
        let texts: Vec<_> = sketches.iter().map(|it| self.text(it)).collect();
        let (flat, sign) = (format!(" {} ", self.bar.trim()), self.bar.trim());
        let is_long =
            texts.iter().map(String::len).sum::<usize>() > LONG_GROUP && self.may_break_groups;
        match self.bar.split_once(sign).filter(|(before, _)| is_long && before.contains('\n')) {
            Some((before, after)) => join(&texts, &format!("{before}    {sign}{after}")),
            None => join(&texts, &flat),
        }
    }
}

/// `head`, for a name of another width. A sign that was padded to its column stays there.
fn repadded(head: &str, old_width: usize, new_width: usize) -> String {
    let rest = head.trim_start_matches(' ');
    match head.len() - rest.len() {
        spaces @ 2.. => " ".repeat((spaces + old_width).saturating_sub(new_width).max(1)) + rest,
        _ => head.to_owned(),
    }
}

/// `bar`, for another head and name. One that stood under the defining sign does so again.
fn realigned(bar: &str, old: (&str, usize), new: (&str, usize)) -> String {
    let sign_column =
        |(head, width): (&str, usize)| width + head.len() - head.trim_start_matches(' ').len();
    let Some((before, line)) = bar.split_once('\n').filter(|_| !old.0.contains(['\n', '\t']))
    else {
        return bar.to_owned();
    };
    let rest = line.trim_start_matches(' ');
    let (column, start) = (line.len() - rest.len(), sign_column(old));
    match (start..=old.1 + old.0.chars().count()).contains(&column) {
        true => format!("{before}\n{}{rest}", " ".repeat(column - start + sign_column(new))),
        false => bar.to_owned(),
    }
}

/// An empty alternative leaves no blanks behind it.
fn join(alternatives: &[String], bar: &str) -> String {
    let mut out = alternatives.first().cloned().unwrap_or_default();
    for (earlier, text) in alternatives.iter().zip(alternatives.iter().skip(1)) {
        if earlier.is_empty() {
            out.truncate(out.trim_end_matches(' ').len());
        }
        out.extend([bar, text]);
    }
    out
}
