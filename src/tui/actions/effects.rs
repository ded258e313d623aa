//! Doing what a pane or a dialog asked for.

use super::{
    baseline, editing, guessing, moving, navigating, refactoring, resizing, reviewing, searching,
};
use crate::encoding::with_newlines;
use crate::tui::app::App;
use crate::tui::dialog::{Dialog, Picker, PickerItem, Reaction};
use crate::tui::message::Done;
use crate::tui::pane::Effect;
use crate::tui::panes::PaneId;

pub fn perform(app: &mut App, asker: PaneId, effect: Effect) -> Done {
    match effect {
        Effect::Nothing => Ok(()),
        Effect::Tell(news) => app.tell(news),
        Effect::GoTo(place) => {
            app.go_to(place);
            Ok(())
        }
        Effect::Visit(site) => navigating::visit(app, &site),
        Effect::ApplyPreview => refactoring::apply_preview(app),
        Effect::Refactor(wanted) => refactoring::propose(app, wanted),
        Effect::Cut(text) => {
            editing::put_on_clipboard(app, text);
            app.tell("Cut. Ctrl+V pastes it.")
        }
        Effect::Pick { title, items } => {
            let items = items.iter().enumerate().map(|(at, (label, note))| {
                PickerItem::new(label, note, move |app: &mut App| {
                    app.panes.get_mut(asker).picked(at);
                    Ok(())
                })
            });
            app.show(Picker::of(title, items))
        }
        Effect::FocusEditor => {
            app.focus_on(PaneId::Grammar);
            Ok(())
        }
        Effect::ShowDiff => moving::take_output(app, PaneId::Diff),
        Effect::ShowResult => moving::toggle_result(app),
        Effect::ShowReview => reviewing::open(app),
        Effect::ShowPasses => {
            app.focus_on(PaneId::Passes);
            Ok(())
        }
        Effect::MoveBorders => resizing::begin(app),
        Effect::Press(key) => {
            let place = asker.command_labels().iter().position(|it| it.keys.contains(&key));
            let (panes, context) = app.panes_for(asker);
            let effect = place.map_or(Ok(Effect::Nothing), |it| panes.run(asker, it, context))?;
            perform(app, asker, effect)
        }
        Effect::TurnStep { forwards } => {
            let (panes, context) = app.panes_for(PaneId::Passes);
            panes.passes.list.turn_step(forwards, context);
            Ok(())
        }
        Effect::AskToFind => searching::ask_to_find(app),
        Effect::Overrule(question) => guessing::pick_answer(app, question),
        Effect::ReadWhy => moving::read_why(app),
        Effect::TestCounterexample => baseline::test_counterexample(app),
    }
}

/// `dialog` has been taken out of `app`, and goes back if it is to stay open.
pub fn react(app: &mut App, mut dialog: Dialog<App>, reaction: Reaction<App>) -> Done {
    match reaction {
        Reaction::Stay => app.show(dialog),
        Reaction::Close => Ok(()),
        Reaction::Run(callback) => callback(app).or_else(|trouble| {
            dialog.take_trouble(trouble)?;
            app.show(dialog)
        }),
    }
}

pub fn paste(app: &mut App, text: &str) -> Done {
    // A zero would make the saved file binary, and so impossible to open again.
    let text = with_newlines(text).replace('\0', "");
    (app.message, app.tiling.is_resizing) = (None, false);
    if let Some(dialog) = &mut app.dialog {
        dialog.paste(text.lines().next().unwrap_or_default());
        return Ok(());
    }
    let focused = app.tiling.focused();
    let effect = app.panes.get_mut(focused).paste(&text)?;
    perform(app, focused, effect)
}

pub fn paste_copied(app: &mut App) -> Done {
    let text = app.memory.clipboard.clone();
    if text.is_empty() {
        let trouble =
            "Nothing was copied here. For the system's clipboard, use the terminal's paste.";
        return Err(trouble.into());
    }
    paste(app, &text)
}
