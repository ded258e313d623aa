//! The commands that work everywhere. With each pane's own, they feed the keys, the key bar, the
//! help and the palette.

mod palette;

#[cfg(test)]
pub use self::palette::SYNONYMS;
use super::actions::{
    baseline, choosing, drawing, editing, effects, exporting, guessing, learning, moving,
    navigating, opening, practising, predicates, recovering, refactoring, replacing, resizing,
    results, reviewing, saving, searching,
};
use super::app::App;
use super::dialog::Help;
use super::key::PALETTE_KEY;
use super::message::Done;
use super::pane::CommandLabel;
use super::panes::PaneId;
use crate::source::Question;

#[derive(Clone, Copy)]
pub struct ScreenCommand {
    pub label: CommandLabel,
    runner: Runner,
}

#[derive(Clone, Copy)]
enum Runner {
    App(fn(&mut App) -> Done),
    /// With the command's place among the pane's own.
    Pane(PaneId, usize),
}

const fn command(
    keys: &'static [&'static str],
    hint: &'static str,
    title: &'static str,
    run: fn(&mut App) -> Done,
) -> ScreenCommand {
    ScreenCommand { label: CommandLabel { keys, hint, title }, runner: Runner::App(run) }
}

#[rustfmt::skip]
pub const EVERYWHERE: &[ScreenCommand] = &[
    command(&["Tab"], "next pane", "Go to the next pane", |app| moving::move_focus(app, true)),
    command(&["Shift+Tab"], "", "Go to the previous pane", |app| moving::move_focus(app, false)),
    command(&["F1"], "help", "Show the help", show_help),
    command(&[PALETTE_KEY, "Ctrl+P"], "menu", "Search all commands", palette::show),
    command(&["Ctrl+Q"], "quit", "Quit", saving::quit),
    command(&["Esc"], "", "Back out, towards the grammar", moving::back_out),
    command(&["Ctrl+S"], "save", "Save the grammar and its sentences", saving::save),
    command(&["Alt+V"], "result", "Show the result as a grammar, or the diff", moving::toggle_result),
    command(&["F2"], "zoom", "Zoom the pane, or show all panes again", moving::toggle_zoom),
    command(&["Alt+Y"], "", "Move the borders between panes with the arrow keys", resizing::begin),
    command(&[], "", "Let the panes size themselves again", resizing::make_automatic),
    command(&[], "", "Review the file with the passes set aside, or run them", reviewing::toggle),
    command(&["Alt+S"], "", "Save as…", saving::save_as),
    command(&["Ctrl+O"], "open", "Open a file…", opening::ask_to_open),
    command(&["Ctrl+N"], "", "Start a new grammar", opening::start_new),
    command(&[], "", "Load an example…", opening::pick_example),
    command(&["Ctrl+E"], "export", "Export the result, or a report of the steps…", exporting::pick_export),
    command(&["F5"], "apply", "Apply the result to the editor", results::apply_result),
    command(&["F4"], "pin", "Pin the text as the baseline to compare edits with", baseline::pin),
    command(&["Alt+P"], "", "Pin the result as the baseline, to check your own answer against", baseline::pin_result),
    command(&["Alt+O"], "", "Compare with a second file, as the baseline…", baseline::ask_for_file),
    command(&[], "", "Compare with HEAD, the last commit in git", baseline::compare_with_head),
    command(&["Alt+U"], "", "Unpin the baseline", baseline::unpin),
    command(&["F7"], "", "Put the counterexamples in the tester", baseline::test_counterexample),
    command(&["F9"], "generate", "Fill the tester with generated sentences", results::generate_sentences),
    command(&["Alt+A"], "", "Look for an ambiguous sentence", results::find_ambiguity),
    command(&["F6"], "analysis", "Show the analysis (FIRST, FOLLOW, LL, LR, CYK, pumping), or the diff", |app| moving::toggle_pane(app, PaneId::Analysis)),
    command(&["Alt+W"], "", "Show the working of the selected step or of all, or the diff", |app| moving::toggle_pane(app, PaneId::Working)),
    command(&["Ctrl+D"], "", "Draw the rule under the cursor as a railroad diagram, or show the diff", drawing::toggle_diagram),
    command(&["Ctrl+R"], "", "Read the whole explanation in the Why pane", moving::read_why),
    command(&["Ctrl+T"], "", "Switch between derivations and trees", moving::toggle_trees),
    command(&["Ctrl+F"], "", "Find in the grammar, or in the diff or page that has the focus…", searching::ask_to_find),
    command(&["F3"], "", "Find the next match", |app| searching::find_again(app, true)),
    command(&["Shift+F3"], "", "Find the previous match", |app| searching::find_again(app, false)),
    command(&["Ctrl+\\"], "", "Find and replace…", replacing::ask_to_replace),
    command(&["Ctrl+G"], "", "Go to a line, or a name…", searching::ask_for_line),
    command(&["Alt+J"], "", "Go to a rule or a token by name…", |app| navigating::pick_rule(app, "")),
    command(&["Ctrl+]", "F12"], "", "Go to the definition, or from there to a use", navigating::go_to_definition),
    command(&["Ctrl+B", "Alt+Z"], "", "Go back to where you were before the last jump", navigating::go_back),
    command(&["Shift+F12"], "", "List the uses of the symbol…", navigating::list_uses),
    command(&["Ctrl+Space", "Alt+/"], "", "Complete the name", navigating::complete),
    command(&["F10", "Alt+K"], "", "Refactor here: rename, inline, extract, left-factor and more…", refactoring::pick),
    command(&["F8"], "", "Go to the next error, warning or note", searching::next_problem),
    command(&["Ctrl+Z"], "", "Undo", editing::undo),
    command(&["Ctrl+Y", "Ctrl+Shift+Z"], "", "Redo", editing::redo),
    command(&["Ctrl+C"], "", "Copy the selected text, rule or sentence", editing::copy),
    command(&["Ctrl+V"], "", "Paste what was last copied here", effects::paste_copied),
    command(&["Alt+G"], "", "See or overrule the guesses: format, cutting, start, words or characters…", guessing::pick_question),
    command(&["Alt+R"], "", "Choose the start symbol…", |app| guessing::pick_answer(app, Question::Start)),
    command(&[], "", "Read the text as another format…", |app| guessing::pick_answer(app, Question::Format)),
    command(&[], "", "Set an ANTLR predicate true or false…", predicates::pick),
    command(&[], "", "Choose a preset of passes…", choosing::pick_preset),
    command(&[], "", "Load sentences from a file…", opening::ask_for_sentences),
    command(&[], "", "Export the selected sentence's trees for Graphviz…", exporting::ask_to_export_trees),
    command(&[], "", "Reload the file from disk", opening::reload),
    command(&[], "", "Recover unsaved work…", recovering::pick_orphan),
];

/// These work everywhere too, but are in the key bar only where a pane offers them.
#[rustfmt::skip]
pub const LEARNING: &[ScreenCommand] = &[
    command(&["Alt+L"], "", "Open an exercise…", learning::pick_exercise),
    command(&["Alt+T"], "", "Practise the passes on this grammar: try each step by hand…", practising::pick_passes),
    command(&["Alt+H"], "hint", "Give a hint, and then a stronger one", learning::hint),
    command(&["Alt+D"], "do it", "Do this step of the practice for me", practising::do_for_me),
    command(&["Alt+N"], "next", "Go on to the next step, or the next exercise", learning::go_on),
    command(&["Alt+M"], "one more", "Open another drill like this", learning::another_like_this),
    command(&["Alt+Q"], "leave", "Leave the exercise or the practice", learning::leave),
];

impl ScreenCommand {
    /// A pane's command first gives that pane the focus, as the palette runs it from anywhere.
    pub fn run(self, app: &mut App) -> Done {
        match self.runner {
            Runner::App(run) => run(app),
            Runner::Pane(id, place) => {
                if app.panes.get(id).is_empty() {
                    return Ok(());
                }
                app.focus_on(id);
                let (panes, context) = app.panes_for(id);
                let effect = panes.run(id, place, context)?;
                effects::perform(app, id, effect)
            }
        }
    }
}

pub fn of_pane(id: PaneId) -> impl Iterator<Item = ScreenCommand> {
    let labels = id.command_labels().into_iter().enumerate();
    labels.map(move |(place, label)| ScreenCommand { label, runner: Runner::Pane(id, place) })
}

/// Every command, under the name of where its keys work.
pub fn sections() -> Vec<(&'static str, Vec<ScreenCommand>)> {
    let mut sections = vec![("Everywhere", EVERYWHERE.to_vec()), ("Learning", LEARNING.to_vec())];
    sections.extend(PaneId::ALL.iter().map(|&id| (id.title(), of_pane(id).collect())));
    sections.retain(|(_, commands)| !commands.is_empty());
    sections
}

pub fn for_key(app: &App, key: &str) -> Option<ScreenCommand> {
    let mut commands =
        of_pane(app.tiling.focused()).chain(EVERYWHERE.iter().chain(LEARNING).copied());
    commands.find(|command| command.label.keys.contains(&key))
}

fn show_help(app: &mut App) -> Done {
    let row = |command: &ScreenCommand| {
        let key = command.label.keys.first().unwrap_or(&"Ctrl+L, then");
        (*key, command.label.title)
    };
    let sections = sections().into_iter();
    let keys = sections.map(|(title, commands)| (title, commands.iter().map(row).collect()));
    app.show(Help::of_keys(keys))
}
