//! Every command, in one table that feeds the keys, the key bar, the help and the palette.

use super::app::{App, Done};
use super::layout::Pane;
use crate::workbench::report::View;

/// Where a command's keys work. The palette runs it from anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Everywhere,
    In(Pane),
    Analysis,
}

impl Scope {
    pub fn title(self) -> &'static str {
        match self {
            Self::Everywhere => "Everywhere",
            Self::In(Pane::Grammar) => "Grammar",
            Self::In(Pane::Diff) => "Diff",
            Self::In(Pane::Sentences) => "Sentences",
            Self::In(Pane::Derivation) => "Derivation",
            Self::In(Pane::Passes) => "Passes",
            Self::Analysis => "Analysis",
        }
    }

    pub fn of_focus(app: &App) -> Self {
        if app.focus == Pane::Diff && app.analysis.is_some() {
            Self::Analysis
        } else {
            Self::In(app.focus)
        }
    }
}

#[derive(Debug)]
pub struct Command {
    /// The first is the one shown.
    pub keys: &'static [&'static str],
    /// Its word in the key bar. Without one it is not there.
    pub hint: &'static str,
    pub title: &'static str,
    pub run: fn(&mut App) -> Done,
}

const fn command(
    keys: &'static [&'static str],
    hint: &'static str,
    title: &'static str,
    run: fn(&mut App) -> Done,
) -> Command {
    Command { keys, hint, title, run }
}

#[rustfmt::skip]
pub const COMMANDS: &[(Scope, &[Command])] = &[
    (Scope::Everywhere, &[
        command(&["Tab"], "next pane", "Go to the next pane", |app| app.move_focus(1)),
        command(&["Shift+Tab"], "", "Go to the previous pane", |app| app.move_focus(Pane::ALL.len() - 1)),
        command(&["F1"], "help", "Show the help", App::show_help),
        command(&["Ctrl+P"], "commands", "Search all commands", App::show_palette),
        command(&["Ctrl+Q"], "quit", "Quit", App::quit),
        command(&["Esc"], "", "Back out, towards the grammar", App::back_out),
        command(&["Ctrl+S"], "save", "Save the grammar and its sentences", App::save),
        command(&["F2"], "zoom", "Zoom the pane, or show all panes again", |app| { app.is_zoomed ^= true; Ok(()) }),
        command(&["Alt+S"], "", "Save as…", App::save_as),
        command(&["Ctrl+O"], "open", "Open a file…", App::ask_to_open),
        command(&["Ctrl+N"], "", "Start a new grammar", App::start_new),
        command(&["Ctrl+L"], "examples", "Load an example…", App::pick_example),
        command(&["Ctrl+E"], "export", "Export the result, or a report of the steps…", App::pick_export),
        command(&["F5"], "apply", "Apply the result to the editor", App::apply_result),
        command(&["F4"], "pin", "Pin the text as the baseline to compare edits with", App::pin),
        command(&["Alt+P"], "", "Pin the result as the baseline, to check your own answer against", App::pin_result),
        command(&["Alt+O"], "", "Compare with a second file, as the baseline…", App::ask_for_baseline),
        command(&["Alt+U"], "", "Unpin the baseline", App::unpin),
        command(&["F7"], "", "Put the counterexample in the tester", App::take_counterexample),
        command(&["F9"], "generate", "Fill the tester with generated sentences", App::generate_sentences),
        command(&["Alt+A"], "", "Look for an ambiguous sentence", App::find_ambiguity),
        command(&["F6"], "analysis", "Show the analysis (FIRST, FOLLOW, LL, LR, CYK, pumping), or the diff", App::toggle_analysis),
        command(&["Ctrl+R"], "", "Read the whole explanation in the Why pane", App::show_explanation),
        command(&["Ctrl+T"], "", "Switch between derivations and trees", |app| { app.derivation.toggle_trees(); Ok(()) }),
        command(&["Ctrl+F"], "", "Find in the grammar, or in the diff or analysis if that has the focus…", App::ask_to_find),
        command(&["F3"], "", "Find the next match", |app| app.find_again(true)),
        command(&["Shift+F3"], "", "Find the previous match", |app| app.find_again(false)),
        command(&["Ctrl+G"], "", "Go to a line…", App::ask_for_line),
        command(&["F8"], "", "Go to the next error, warning or note", App::next_problem),
        command(&["Ctrl+Z"], "", "Undo", App::undo),
        command(&["Ctrl+Y", "Ctrl+Shift+Z"], "", "Redo", App::redo),
        command(&["Ctrl+C"], "", "Copy the selected text, rule or sentence", App::copy),
        command(&["Ctrl+V"], "", "Paste what was last copied here", App::paste_copied),
        command(&["Alt+R"], "", "Choose the start symbol…", App::pick_start),
        command(&[], "", "Read the text as another format…", App::pick_format),
        command(&[], "", "Choose a preset of passes…", App::pick_preset),
        command(&[], "", "Load sentences from a file…", App::ask_for_sentences),
        command(&[], "", "Export the selected sentence's trees for Graphviz…", App::ask_to_export_trees),
        command(&[], "", "Reload the file from disk", App::reload),
        command(&[], "", "Recover unsaved work…", App::pick_orphan),
    ]),
    (Scope::In(Pane::Grammar), &[
        command(&["Alt+E"], "", "Type ε", |app| { app.grammar.buffer.insert("ε"); Ok(()) }),
        command(&["Ctrl+A"], "", "Select all", |app| { app.grammar.buffer.select_all(); Ok(()) }),
        command(&["Ctrl+X"], "", "Cut the selection, or the line", App::cut),
    ]),
    (Scope::In(Pane::Passes), &[
        command(&["Space", "Enter"], "toggle", "Switch the selected pass on or off", App::enter_pass_row),
        command(&["Shift+Up", "Alt+Up", "Ctrl+Up", "K"], "move", "Run the selected pass earlier", |app| app.passes.reorder(-1)),
        command(&["Shift+Down", "Alt+Down", "Ctrl+Down", "J"], "", "Run the selected pass later", |app| app.passes.reorder(1)),
    ]),
    (Scope::In(Pane::Diff), &[
        command(&["Enter"], "source", "Go to the rule's source line, or open a fold", App::enter_diff_row),
        command(&["n"], "next", "Go to the next change", |app| app.diff.go_to_change(true)),
        command(&["p"], "previous", "Go to the previous change", |app| app.diff.go_to_change(false)),
        command(&["f"], "fold", "Fold or unfold the unchanged rules", |app| { app.diff.toggle_folding(); Ok(()) }),
        command(&["s"], "split", "Show the diff side by side, or unified", |app| { app.diff.toggle_sides(); Ok(()) }),
        command(&["/"], "find", "Find a rule…", App::ask_to_find),
    ]),
    (Scope::Analysis, &[
        command(&["n", "Space"], "next page", "Show the next page of the analysis", |app| app.turn_analysis_page(true)),
        command(&["p"], "previous", "Show the previous page of the analysis", |app| app.turn_analysis_page(false)),
        command(&["Enter"], "pages", "Choose a page of the analysis…", App::pick_analysis_page),
        command(&["b"], "before/after", "Analyse the grammar before the passes, or after", App::switch_analysis_side),
    ]),
    (Scope::In(Pane::Sentences), &[
        command(&["Enter"], "edit", "Edit the selected sentence; typing starts a new one", |app| { app.sentences.begin_editing(); Ok(()) }),
        command(&["Delete", "Backspace"], "delete", "Delete the selected sentence", |app| app.sentences.delete()),
        command(&[], "", "Delete all sentences", |app| { app.sentences.change(Vec::clear); Ok(()) }),
    ]),
    (Scope::In(Pane::Derivation), &[
        command(&["Enter"], "source", "Go to the rule at which the sentence was rejected", App::go_to_rejection),
        command(&["t"], "tree/steps", "Show trees, or derivations", |app| { app.derivation.toggle_trees(); Ok(()) }),
        command(&["o"], "other tree", "Show an ambiguous sentence's other tree", App::show_other_tree),
    ]),
];

pub fn in_scope(scope: Scope) -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter().filter(move |&&(listed, _)| listed == scope).flat_map(|&(_, commands)| commands)
}

pub fn for_key(app: &App, key: &str) -> Option<&'static Command> {
    in_scope(Scope::of_focus(app))
        .chain(in_scope(Scope::Everywhere))
        .find(|command| command.keys.contains(&key))
}

impl App {
    /// Runs a command from the palette, first giving the focus to the pane that it acts on.
    pub fn run_in(&mut self, scope: Scope, command: &Command) -> Done {
        match scope {
            Scope::Everywhere => {}
            Scope::In(pane) => {
                self.analysis.take_if(|_| pane == Pane::Diff);
                self.focus_on(pane);
            }
            Scope::Analysis => {
                self.analysis.get_or_insert_default();
                self.focus_on(Pane::Diff);
            }
        }
        (command.run)(self)
    }

    /// What the two columns of the tester are called.
    pub fn side_names(&self) -> [&'static str; 2] {
        if self.passes.view(self.baseline.is_some()) == View::Edits {
            ["baseline", "yours"]
        } else {
            ["before", "after"]
        }
    }
}
