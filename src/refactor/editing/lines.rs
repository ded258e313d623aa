//! Edits that mind the lines of a text: its blanks, its empty lines and its comments.

use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::source::{FileId, Place};
use crate::text::{Span, is_blank};

impl<'s> Patch<'s> {
    pub fn comment_at(&self, file: FileId, offset: usize) -> Option<Span> {
        let comments = &self.source.comments;
        let found =
            comments.binary_search_by_key(&(file, offset as u32), |it| (it.file, it.span.start));
        found.ok().map(|at| comments[at].span)
    }

    /// `text` past its blanks, and past the spare semicolons that Bison allows.
    fn after_statement(&self, text: &'s str) -> &'s str {
        text.trim_start_matches(|c| is_blank(c) || c == ';' && self.is_bison())
    }

    /// Where the last line of `place` ends, if only comments come before that.
    pub fn end_of_line(&self, place: Place) -> Option<u32> {
        let text = &self.source.files[place.file].text;
        let mut at = place.span.end as usize;
        loop {
            at = text.len() - self.after_statement(&text[at..]).len();
            match self.comment_at(place.file, at) {
                Some(comment) => at += text[comment.range()].trim_end_matches('\n').len().max(1),
                None => {
                    return (at == text.len() || text[at..].starts_with('\n')).then_some(at as u32);
                }
            }
        }
    }

    /// The blanks that begin the first line of `place`, and what else comes before it there.
    pub fn line_before(&self, place: Place) -> (&'s str, &'s str) {
        let before = &self.source.files[place.file].text[..place.span.start as usize];
        let line = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        line.split_at(line.len() - line.trim_start().len())
    }

    /// Takes out `place`, and its lines too if it has them to itself.
    pub fn remove_statement(&mut self, place: Place) {
        let text = &self.source.files[place.file].text;
        let (indent, lead) = self.line_before(place);
        // A rule's number or bullet goes with it.
        let is_number = |it: &str| {
            it.starts_with(['[', '(']) && it.ends_with([']', ')'])
                || it.chars().all(|c| c.is_numeric() || ".)-*•".contains(c))
        };
        let is_first = is_number(lead.trim_end());
        let start = place.span.start as usize - if is_first { lead.len() } else { 0 };
        let rest = self.after_statement(&text[place.span.end as usize..]);
        let mut span = Span::new(start, text.len() - rest.len());
        if is_first && (rest.is_empty() || rest.starts_with('\n')) {
            let before = &text[..start - indent.len()];
            let mut after = rest.strip_prefix('\n').unwrap_or(rest);
            if before.is_empty() || before.ends_with("\n\n") {
                after = after.trim_start_matches('\n');
            }
            let is_last = after.is_empty() && before.ends_with("\n\n");
            span = Span::new(before.len() - usize::from(is_last), text.len() - after.len());
        } else if rest.is_empty() || rest.starts_with('\n') {
            span.start = text[..start].trim_end_matches(is_blank).len() as u32;
        }
        self.replace(Place { span, ..place }, "");
    }

    /// Takes out `place`, with the blanks on one side of it.
    pub fn remove_word(&mut self, place: Place) {
        let text = &self.source.files[place.file].text;
        let before = text[..place.span.start as usize].trim_end_matches(is_blank);
        let after = text[place.span.end as usize..].trim_start_matches(is_blank);
        let span = match self.line_before(place) {
            (_, "") if after.starts_with('\n') => return self.remove_statement(place),
            (_, "") => Span { end: (text.len() - after.len()) as u32, ..place.span },
            _ => Span { start: before.len() as u32, ..place.span },
        };
        self.replace(Place { span, ..place }, "");
    }

    /// Puts each comment that the edits would lose on a line above the rule that had it.
    pub fn rescue_comments(&mut self) -> Result<(), Refusal> {
        let is_lost = |comment: Place| {
            let text = self.text(comment).trim_end();
            !self.dead.iter().any(|dead| dead.contains(comment))
                && !self.edits.values().flatten().any(|edit| edit.text.contains(text))
        };
        let mut lost = Vec::new();
        for (&file, edits) in &self.edits {
            for replaced in edits.iter().map(|edit| Place { file, span: edit.span }) {
                for comment in self.comments_in(replaced) {
                    self.check_time()?;
                    lost.extend(is_lost(comment).then_some((comment, replaced)));
                }
            }
        }
        for (comment, replaced) in lost {
            self.check_time()?;
            let home = self.source.definition_at(comment).map_or(replaced, |it| it.place(it.span));
            let (indent, lead) = self.line_before(home);
            let line_start = home.span.start - (indent.len() + lead.len()) as u32;
            let line = format!("{indent}{}\n", self.text(comment).trim_end());
            self.insert(comment.file, line_start.min(replaced.span.start), line);
        }
        Ok(())
    }
}
