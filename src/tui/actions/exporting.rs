//! Writing the result, the steps or a sentence's trees to a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::paths;
use crate::source::Severity;
use crate::tui::app::App;
use crate::tui::dialog::{Picker, PickerItem, Prompt, Question, callback, nothing};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::workbench::conversion::{Conversion, Converted};
use crate::workbench::report::PassWork;
use crate::workbench::writeup::{Target, dot_tree};
use crate::workbench::{Side, destination, write_atomically};

/// While the working is on the screen, the ways to write that come first.
pub fn pick_export(app: &mut App) -> Done {
    let mut leading = Vec::new();
    if app.tiling.shown().contains(&PaneId::Working) {
        let targets = Target::all().enumerate();
        leading.extend(targets.filter(|(_, it)| it.is_of_working()).map(|(at, _)| at));
    }
    app.show(Picker::of("Export as", format_items("")).led_by(leading))
}

pub fn format_items(prefix: &str) -> Vec<PickerItem<App>> {
    let item = |target: Target| {
        let note = match target {
            Target::Grammar(writer) if writer.holds_tokens => "the result, with any token rules",
            Target::Grammar(_) => "the result",
            _ => "each step, with its reasons",
        };
        PickerItem::new(&format!("{prefix}{}", target.name()), note, move |app| {
            let ending = format!("-result.{}", target.extension());
            ask_where(app, "Export to", &ending, move |app, path| export(app, target, path))
        })
    };
    let pages = [(Side::Before, "diagrams of your text"), (Side::After, "diagrams of the result")];
    let pages = pages.map(|(side, note)| {
        PickerItem::new(&format!("{prefix}html"), note, move |app| {
            ask_where(app, "Export to", ".html", move |app, path| export_diagrams(app, side, path))
        })
    });
    Target::all().map(item).chain(pages).collect()
}

/// Asks for a path, and for leave to overwrite what is there.
fn ask_where(
    app: &mut App,
    title: &str,
    ending: &str,
    write: impl Fn(&mut App, PathBuf) -> Done + Clone + 'static,
) -> Done {
    let accept = move |app: &mut App, path: PathBuf| {
        let own = app.subject.path.as_ref().and_then(|own| own.canonicalize().ok());
        if own.is_some() && own == path.canonicalize().ok() {
            let trouble =
                "That is the open grammar. Name another file; F5 applies the result to the editor.";
            return Err(trouble.into());
        }
        if !path.exists() {
            return write(app, path);
        }
        let text = format!("{} already exists.", path.display());
        let write = write.clone();
        let overwrite = callback(move |app| write(app, path.clone()));
        let answers = vec![("Cancel", nothing()), ("Overwrite it", overwrite)];
        app.show(Question::of("Overwrite?", text, answers))
    };
    app.show(Prompt::path(title, &paths::suggested(&app.subject, ending), accept))
}

fn export(app: &mut App, target: Target, path: PathBuf) -> Done {
    if target.is_of_working() {
        app.close_review();
    }
    app.with_result(move |app, PassWork { loaded, run, .. }| {
        destination::check(&loaded, target, &path).map_err(|cause| format!("{cause}."))?;
        app.errands.start(move |budget| {
            let (destination, with_tokens) = (Some(path.as_path()), true);
            let conversion = Conversion { loaded: &loaded, run: &run, destination, with_tokens };
            let converted = target.write(&conversion, budget).map_err(|cause| {
                format!("Cannot write this grammar as {}: {cause}", target.name())
            });
            Box::new(move |app| write_converted(app, &path, &converted?))
        })
    })
}

/// Warnings are too long for the message line, so they get a box.
fn write_converted(app: &mut App, path: &Path, converted: &Converted) -> Done {
    write_file(app, path, &converted.text)?;
    let mut clauses = vec![format!("Wrote {}", path.display())];
    clauses.extend(converted.loss());
    if converted.remarks.iter().all(|&(severity, _)| severity == Severity::Note) {
        return app.tell(clauses.join("; ") + ".");
    }
    clauses.extend(converted.remarks.iter().map(|(_, remark)| remark.clone()));
    let text = clauses.join("; ") + ".";
    app.show(Question::of("Exported with warnings", text, vec![("OK", nothing())]))
}

fn write_file(app: &mut App, path: &Path, text: &str) -> Done {
    write_atomically(path, text.as_bytes())
        .map_err(|cause| format!("Cannot write {}: {cause}", path.display()))?;
    app.tell(format!("Wrote {}.", path.display()))
}

fn export_diagrams(app: &mut App, side: Side, path: PathBuf) -> Done {
    let write = move |app: &mut App, PassWork { loaded, run, .. }| {
        destination::check_for_diagrams(&loaded, &path).map_err(|cause| format!("{cause}."))?;
        app.errands.start(move |_| {
            let loaded = if side == Side::After { loaded.rewritten(&run) } else { loaded };
            let page = crate::diagram::whole_page(&loaded);
            Box::new(move |app| write_file(app, &path, &page))
        })
    };
    if side == Side::Before {
        return app.with_pass_work(write);
    }
    app.close_review();
    app.with_result(write)
}

pub fn ask_to_export_trees(app: &mut App) -> Done {
    let detail = app.report().detail.clone().ok_or("Select a sentence first.")?;
    let mut text = String::new();
    for (side, name) in app.context().side_names().into_iter().enumerate() {
        if let Ok(Ok(parse)) = &detail.answers[side] {
            let title = format!("{name}: {}", detail.sentence);
            text += &dot_tree(&parse.tree, detail.tester.grammar(side), &title);
        }
    }
    if text.is_empty() {
        return Err("The selected sentence has no tree: neither grammar accepts it.".into());
    }
    let text = Arc::new(text);
    ask_where(app, "Export the trees to", ".dot", move |app, path| write_file(app, &path, &text))
}
