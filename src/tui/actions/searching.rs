//! Finding text, a line or a problem.

use super::navigating;
use crate::text::grouped;
use crate::tui::app::App;
use crate::tui::dialog::Prompt;
use crate::tui::editing::TextPlace;
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::grammar::TextId;
use crate::tui::problems;
use crate::tui::query::Query;

fn searched_pane(app: &App) -> PaneId {
    let focused = app.tiling.focused();
    if app.panes.get(focused).is_searchable() { focused } else { PaneId::Grammar }
}

pub fn ask_to_find(app: &mut App) -> Done {
    let title = format!("Find in the {}", searched_pane(app).title().to_lowercase());
    let selection = app.panes.grammar.shown().selected_text().filter(|text| !text.contains('\n'));
    let initial = selection.unwrap_or_else(|| app.memory.search.clone());
    app.show(Prompt::text(&title, &initial, |app: &mut App, wanted| {
        app.memory.search = wanted.to_owned();
        if wanted.is_empty() {
            return Ok(());
        }
        find_again(app, true)?;
        app.tell("F3 finds the next, and Shift+F3 the previous.")
    }))
}

pub fn find_again(app: &mut App, forwards: bool) -> Done {
    let wanted = app.memory.search.clone();
    if wanted.is_empty() {
        return ask_to_find(app);
    }
    let id = searched_pane(app);
    let (pane, context) = app.pane(id);
    if !pane.find(Query { wanted: &wanted, forwards }, context) {
        return Err(format!("There is no \"{wanted}\" here."));
    }
    app.focus_on(id);
    Ok(())
}

pub fn ask_for_line(app: &mut App) -> Done {
    app.show(Prompt::text("Go to line, or to a name", "", |app: &mut App, typed| {
        if typed.trim().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return navigating::pick_rule(app, typed.trim());
        }
        let count = app.panes.grammar.shown().lines().len();
        let Some(place) = typed_place(typed).filter(|place| place.row < count) else {
            return Err(format!("Type a line from 1 to {}, or line:column.", grouped(count)));
        };
        app.focus_on(PaneId::Grammar);
        app.panes.grammar.jump(app.panes.grammar.shown_id(), place);
        Ok(())
    }))
}

/// "12" or "12:5", counted from 1.
fn typed_place(typed: &str) -> Option<TextPlace> {
    let index = |digits: &str| {
        let number: usize = digits.trim().replace(',', "").parse().ok()?;
        number.checked_sub(1)
    };
    let (line, column) = typed.split_once(':').unwrap_or((typed, "1"));
    Some(TextPlace::new(index(line)?, index(column)?))
}

/// Those of an imported file that is shown come first. From its only one, the way leads out.
pub fn next_problem(app: &mut App) -> Done {
    let (shown, cursor) = (app.panes.grammar.shown_id(), app.panes.grammar.shown().cursor());
    let import = app.report().import.as_deref().filter(|_| shown != TextId::Own);
    let next =
        import.and_then(|it| Some(problems::place_of(it, problems::next_after(it, cursor)?.span)));
    if let Some(place) = next.filter(|&place| place != cursor) {
        app.focus_on(PaneId::Grammar);
        app.panes.grammar.jump(shown, place);
        return Ok(());
    }
    let reading = app.report().reading.clone().ok_or("The text is still being read.")?;
    if app.report().is_blank() {
        return Err(problems::IS_BLANK.into());
    }
    let cursor = app.panes.grammar.buffer.cursor();
    let next =
        problems::next_after(&reading, cursor).ok_or("There are no errors, warnings or notes.")?;
    app.go_to(problems::place_of(&reading, next.span));
    if problems::is_about_whole_file(next) {
        app.tell(next.message.clone())?;
    }
    Ok(())
}
