//! A diff as lines to show: the user's own alternatives where both sides are written in one
//! notation, and otherwise rules. A line is known by its *place*, and made only when asked for.

use std::ops::Range;

use super::{Changes, Side};
use crate::compare::diff::{Change, Diff};
use crate::formats::{Highlight, LoadedGrammar};
use crate::grammar::RuleId;
use crate::passes::Explanation;
use crate::source::diff::{Group, Part, Piece};
use crate::source::{FileId, Place};
use crate::text::is_word_char;

/// How many added lines a removed one is held against, in search of one that is like it.
const PAIRING_WINDOW: usize = 16;
/// Symbols of one line that get their colour.
const MAX_COLOURED: usize = 500;

#[derive(Debug)]
pub struct ShownDiff {
    pub changes: Changes,
    pub sections: Vec<Section>,
    /// By place, if the diff is shown as written.
    pieces: Option<Vec<(LineFate, [Piece; 2])>>,
}

/// The lines of one name. Those that changed come first, and of them the altered ones.
#[derive(Debug, Default)]
pub struct Section {
    pub remark: Option<Remark>,
    pub changed: Range<usize>,
    pub altered: usize,
    pub same: Range<usize>,
}

/// A change that is no line of either side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    Start(String, String),
    Renamed(String, String),
    TokenOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineFate {
    Same,
    Removed,
    Added,
    /// One line gave way to another that is like it.
    Altered,
}

impl LineFate {
    pub fn sides(self) -> &'static [Side] {
        match self {
            Self::Removed => &[Side::Before],
            Self::Added => &[Side::After],
            Self::Same | Self::Altered => &[Side::Before, Side::After],
        }
    }
}

/// One line. A declaration has only a body.
#[derive(Debug)]
pub struct DiffLine {
    pub name: String,
    /// With the spaces around it.
    pub sign: String,
    pub body: String,
}

impl DiffLine {
    pub fn text(&self) -> String {
        format!("{}{}{}", self.name, self.sign, self.body)
    }
}

/// All that can be said of one line.
#[derive(Debug)]
pub struct LineStory {
    /// What the passes did, the latest first.
    pub steps: Vec<Explanation>,
    /// What each of the reader's helpers in it stands for.
    pub helpers: Vec<String>,
    /// The text that it is, or was made from.
    pub source: Option<(LoadedGrammar, Place)>,
}

impl ShownDiff {
    pub fn of(changes: Changes) -> Self {
        let diff = &changes.diff;
        let mut sections = Vec::new();
        if diff.start_changed() {
            let [old, new] = [&diff.before, &diff.after].map(|it| it.show(it.start()).into_owned());
            sections.push(Section { remark: Some(Remark::Start(old, new)), ..Section::default() });
        }
        let mut pieces = None;
        match changes.written.as_ref().zip(changes.edited()) {
            Some((written, texts)) => {
                let pieces = pieces.insert(Vec::new());
                sections.extend(written.groups.iter().map(|it| written_section(it, texts, pieces)));
            }
            None => sections.extend(rule_sections(diff)),
        }
        Self { changes, sections, pieces }
    }

    pub fn place_count(&self) -> usize {
        self.pieces.as_ref().map_or(self.changes.diff.changes.len(), Vec::len)
    }

    pub fn is_empty(&self) -> bool {
        self.sections.iter().all(|it| it.remark.is_none() && it.changed.is_empty())
    }

    pub fn fate(&self, place: usize) -> LineFate {
        if let Some(pieces) = &self.pieces {
            return pieces[place].0;
        }
        match self.changes.diff.changes[place] {
            Change::Same(..) => LineFate::Same,
            Change::Removed(_) => LineFate::Removed,
            Change::Added(_) => LineFate::Added,
            Change::Altered(..) => LineFate::Altered,
        }
    }

    fn rule(&self, place: usize, side: Side) -> RuleId {
        match (self.changes.diff.changes[place], side) {
            (Change::Removed(rule) | Change::Added(rule), _)
            | (Change::Same(rule, _) | Change::Altered(rule, _), Side::Before)
            | (Change::Same(_, rule) | Change::Altered(_, rule), Side::After) => rule,
        }
    }

    /// What is the same on both sides is known only as the second has it.
    fn piece(&self, place: usize, side: Side) -> Option<(&LoadedGrammar, &Piece)> {
        let (fate, pieces) = &self.pieces.as_ref()?[place];
        let side = if *fate == LineFate::Same { Side::After } else { side };
        Some((self.changes.edited()?[side as usize], &pieces[side as usize]))
    }

    pub fn line(&self, place: usize, side: Side) -> DiffLine {
        if let Some((loaded, piece)) = self.piece(place, side) {
            let mut name = piece.head(loaded.source());
            let sign = name.split_off(name.trim_end().rfind(' ').unwrap_or(0));
            return DiffLine { name, sign, body: piece.text(loaded.source()) };
        }
        let grammar = self.changes.grammar(side);
        let rule = grammar.rule(self.rule(place, side));
        let symbols: Vec<_> = rule.rhs.iter().map(|&symbol| grammar.show(symbol)).collect();
        let body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
        DiffLine { name: grammar.show(rule.lhs).into_owned(), sign: " -> ".to_owned(), body }
    }

    /// The bytes of each symbol in `body`, which is that of this line, in order.
    pub fn symbols(&self, place: usize, side: Side, body: &str) -> Vec<(Range<usize>, Highlight)> {
        let (mut symbols, mut end) = (Vec::new(), 0);
        // The body has each of them, but not the comments, actions and layout between.
        let mut seek = |text: &str, kind| {
            if let Some(skipped) = body[end..].find(text) {
                symbols.push((end + skipped..end + skipped + text.len(), kind));
                end += skipped + text.len();
            }
        };
        match self.piece(place, side) {
            Some((loaded, piece)) if piece.place.file == FileId::OPENED => {
                let (reading, whole) = (&loaded.reading, piece.place.span);
                let first = reading.highlights.partition_point(|it| it.0.start < whole.start);
                let within =
                    reading.highlights[first..].iter().take_while(|it| it.0.end <= whole.end);
                for &(span, kind) in
                    within.filter(|it| it.1 != Highlight::Comment).take(MAX_COLOURED)
                {
                    seek(&reading.file().text[span.range()], kind);
                }
            }
            Some(_) => {}
            None => {
                let grammar = self.changes.grammar(side);
                for &symbol in grammar.rule(self.rule(place, side)).rhs.iter().take(MAX_COLOURED) {
                    seek(&grammar.show(symbol), Highlight::of(symbol));
                }
            }
        }
        symbols
    }

    /// The part of an altered line's body in which it differs from the other side's.
    pub fn differing(&self, place: usize, side: Side) -> Range<usize> {
        if self.pieces.is_some() {
            let [old, new] = [Side::Before, Side::After].map(|side| self.line(place, side).body);
            let (start, end) = common_ends(&old, &new);
            return start..[old, new][side as usize].len() - end;
        }
        let [old, new] = [Side::Before, Side::After].map(|side| self.rule(place, side));
        let (left, right) = self.changes.diff.differing(old, new);
        let (rule, symbols) = if side == Side::Before { (old, left) } else { (new, right) };
        let grammar = self.changes.grammar(side);
        let offset = |count: usize| -> usize {
            grammar.rule(rule).rhs[..count].iter().map(|&it| grammar.show(it).len() + 1).sum()
        };
        if symbols.is_empty() { 0..0 } else { offset(symbols.start)..offset(symbols.end) - 1 }
    }

    pub fn story(&self, place: usize, side: Side) -> LineStory {
        if let Some((loaded, piece)) = self.piece(place, side) {
            let source = Some((loaded.clone(), piece.place));
            return LineStory { steps: Vec::new(), helpers: Vec::new(), source };
        }
        let rule = self.rule(place, side);
        let reason = self.changes.reasons()(side, rule);
        let source = reason.source.map(|it| (it.loaded.clone(), it.loaded.place_of(it.rule)));
        LineStory { steps: reason.steps, helpers: self.changes.helpers_in(side, rule), source }
    }
}

fn rule_sections(diff: &Diff) -> impl Iterator<Item = Section> {
    diff.groups.iter().map(|group| Section {
        remark: diff.renamed(group).map(|(old, new)| {
            Remark::Renamed(diff.before.show(old).into_owned(), diff.after.show(new).into_owned())
        }),
        changed: group.changed.clone(),
        altered: group.altered,
        same: group.same.clone(),
    })
}

/// Adds the group's lines to `pieces`.
fn written_section(
    group: &Group,
    texts: [&LoadedGrammar; 2],
    pieces: &mut Vec<(LineFate, [Piece; 2])>,
) -> Section {
    let alone = |fate, piece: &Piece| (fate, [piece.clone(), piece.clone()]);
    let first = pieces.len();
    let (mut removed, mut added) = (Vec::new(), Vec::from_iter(group.added.iter().rev()));
    for old in &group.removed {
        match take_alike(old, &mut added, texts) {
            Some(new) => pieces.push((LineFate::Altered, [old.clone(), new.clone()])),
            None => removed.push(old),
        }
    }
    let altered = pieces.len() - first;
    pieces.extend(removed.into_iter().map(|piece| alone(LineFate::Removed, piece)));
    pieces.extend(added.into_iter().rev().map(|piece| alone(LineFate::Added, piece)));
    let changed = first..pieces.len();
    pieces.extend(group.same.iter().map(|piece| alone(LineFate::Same, piece)));
    let remark = match &group.renamed_from {
        Some(old) => Some(Remark::Renamed(old.clone(), group.name.clone())),
        None => (group.part == Part::TokenOrder).then_some(Remark::TokenOrder),
    };
    Section { remark, same: changed.end..pieces.len(), changed, altered }
}

/// Takes from `added`, which is in reverse, the piece most like `old`. Two are alike if a third of
/// the shorter is in common.
fn take_alike<'a>(
    old: &Piece,
    added: &mut Vec<&'a Piece>,
    [before, after]: [&LoadedGrammar; 2],
) -> Option<&'a Piece> {
    added.last()?;
    let old = old.text(before.source());
    let likeness = |at: usize| {
        let new = added[at].text(after.source());
        let (start, end) = common_ends(&old, &new);
        let shared = old[..start].trim().len() + old[old.len() - end..].trim().len();
        (shared > 0 && 3 * shared >= old.len().min(new.len())).then_some((shared, at))
    };
    let (_, at) = (0..added.len()).rev().take(PAIRING_WINDOW).filter_map(likeness).max()?;
    Some(added.remove(at))
}

/// The bytes in the common beginning and in the common end, neither of which splits a word.
pub(super) fn common_ends(old: &str, new: &str) -> (usize, usize) {
    let (old, new) = (words(old), words(new));
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).map(|(word, _)| word.len()).sum();
    (old[..start].iter().map(|word| word.len()).sum(), end)
}

/// Runs of word characters, and each other character alone.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = text.find(|c| !is_word_char(c)).unwrap_or(text.len());
        let (word, rest) = text.split_at(run.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}
