//! Finding text, and going to a line.

use crate::text::grouped;
use crate::tui::app::{App, Done};
use crate::tui::dialog::Prompt;
use crate::tui::editing::Place;
use crate::tui::layout::Pane;
use crate::tui::list::round_from;

/// The byte offsets of `wanted` in `text`. Without capitals, it matches them too.
fn occurrences<'a>(text: &'a str, wanted: &'a str) -> impl DoubleEndedIterator<Item = usize> + 'a {
    let ignores_case = !wanted.contains(char::is_uppercase);
    let windows = text.as_bytes().windows(wanted.len().max(1)).enumerate();
    windows
        .filter(move |(_, window)| {
            if ignores_case {
                window.eq_ignore_ascii_case(wanted.as_bytes())
            } else {
                *window == wanted.as_bytes()
            }
        })
        .map(|(at, _)| at)
}

impl App {
    pub fn ask_to_find(&mut self) -> Done {
        let title = match (self.focus, &self.analysis) {
            (Pane::Diff, Some(_)) => "Find in the analysis",
            (Pane::Diff, None) => "Find in the diff",
            _ => "Find in the grammar",
        };
        let buffer = &self.grammar.buffer;
        let selection = buffer
            .selection()
            .filter(|(from, to)| from.row == to.row)
            .map(|(from, to)| buffer.between(from, to));
        self.show(Prompt::text(
            title,
            &selection.unwrap_or_else(|| self.last_search.clone()),
            |app, wanted| {
                wanted.clone_into(&mut app.last_search);
                if wanted.is_empty() {
                    Ok(())
                } else {
                    app.find_again(true)
                        .and_then(|()| app.tell("F3 finds the next, and Shift+F3 the previous."))
                }
            },
        ))
    }

    pub fn find_again(&mut self, forwards: bool) -> Done {
        let wanted = self.last_search.clone();
        if wanted.is_empty() {
            return self.ask_to_find();
        }
        let matches = |text: &str| occurrences(text, &wanted).next().is_some();
        let is_found = match (self.focus, &mut self.analysis) {
            (Pane::Diff, Some(pane)) => {
                self.report.page.as_ref().is_some_and(|page| pane.find(page, forwards, matches))
            }
            (Pane::Diff, None) => self.diff.find(forwards, matches),
            _ => self.find_in_grammar(&wanted, forwards),
        };
        if is_found { Ok(()) } else { Err(format!("There is no \"{wanted}\" here.")) }
    }

    fn find_in_grammar(&mut self, wanted: &str, forwards: bool) -> bool {
        let buffer = &self.grammar.buffer;
        let (from, to) = buffer.selection().unwrap_or((buffer.cursor(), buffer.cursor()));
        let here = if forwards { to } else { from };
        let offset = buffer.between(Place::new(here.row, 0), here).len();
        let nearest = |row: usize, is_allowed: &dyn Fn(usize) -> bool| {
            let line = &buffer.lines()[row];
            let mut found = occurrences(line, wanted).filter(|&at| is_allowed(at));
            if forwards { found.next() } else { found.next_back() }
                .map(|at| Place::new(row, 0).after(&line[..at]))
        };
        let elsewhere = || {
            round_from(here.row, buffer.lines().len(), forwards)
                .find_map(|row| nearest(row, &|_| true))
        };
        let Some(start) = nearest(here.row, &|at| (at >= offset) == forwards).or_else(elsewhere)
        else {
            return false;
        };
        self.focus_on(Pane::Grammar);
        self.grammar.reveal(start, start.after(wanted));
        true
    }

    pub fn ask_for_line(&mut self) -> Done {
        self.show(Prompt::text("Go to line", "", |app, typed| {
            let count = app.grammar.buffer.lines().len();
            let (line, column) = typed.split_once(':').unwrap_or((typed, "1"));
            let number =
                |digits: &str| digits.trim().replace(',', "").parse::<usize>().ok()?.checked_sub(1);
            let place = number(line)
                .filter(|&row| row < count)
                .zip(number(column))
                .map(|(row, column)| Place::new(row, column));
            let place = place.ok_or_else(|| {
                format!("Type a line from 1 to {}, or line:column.", grouped(count))
            })?;
            app.focus_on(Pane::Grammar);
            app.grammar.reveal(place, place);
            Ok(())
        }))
    }
}
