//! The list of everything that can be done, and the words under which users look for it.

use super::{Runner, sections};
use crate::tui::actions::{choosing, exporting, opening, refactoring};
use crate::tui::app::App;
use crate::tui::dialog::{Picker, PickerItem, Synonyms};
use crate::tui::key::may_not_arrive;
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::workbench::analysis::Topic;

#[rustfmt::skip]
pub const SYNONYMS: Synonyms = &[
    ("epsilon, eps, lambda, λ, empty string, empty word", &["Type ε", "switch empty o"]),
    ("nullable, first, follow, erasable, generating, productive", &["page: Symbols"]),
    ("conflict, shift, reduce, deterministic, ll, lr", &["page: LL and LR"]),
    ("ll1, predictive, parse table, parsing table", &["page: LL(1)", "page: LALR(1)"]),
    ("lr0, items", &["page: LR(0)"]),
    ("slr1", &["page: SLR(1)"]),
    ("lalr1, states", &["page: LALR(1)"]),
    ("lr1, clr, canonical", &["page: LR(1)"]),
    ("cky, cyk", &["page: CYK"]),
    ("lemma", &["page: Pumping"]),
    ("cnf, chomsky", &["Preset: Chomsky", "Preset: Sipser", "Preset: Hopcroft"]),
    ("normal form, normalize, normalise", &["Preset: Chomsky", "Preset: Greibach"]),
    ("gnf", &["Preset: Greibach"]),
    ("clean, minimize, minimise", &["Preset: Simplify"]),
    ("unreachable, unused, dead", &["switch inaccessible", "switch useless"]),
    ("chain", &["switch unit"]),
    ("left recursion, recursive", &["the left recursion of", "switch left-recursion"]),
    ("factoring", &["switch left-factor"]),
    ("homework, assignment, hand in, submit", &["Export as latex", "Show the working", "Open an exercise"]),
    ("latex, tex, pdf, overleaf, print", &["Export as latex"]),
    ("steps, explain, solution", &["Show the working"]),
    ("practice, quiz, exam, drill, learn", &["Practise the passes", "Open an exercise"]),
    ("stuck", &["Give a hint"]),
    ("export, convert, translate", &["Export the result"]),
    ("yacc", &["Export as bison"]),
    ("g4", &["Export as antlr"]),
    ("jff", &["Export as jflap"]),
    ("svg, picture, image, syntax diagram", &["railroad diagram", "Export as html", "Graphviz"]),
    ("parse tree, syntax tree, ast", &["derivations and trees"]),
    ("ambiguous, ambiguity, unambiguous", &["an ambiguous sentence"]),
    ("equivalent, equivalence, equal, same language, grade, answer key", &["a second file", "Pin the text"]),
    ("git, commit, revision", &["Compare with HEAD"]),
    ("resize, layout, wider, taller", &["Move the borders between", "size themselves"]),
    ("test, parse, string, input, accept, membership", &["Sentences: Edit", "generated sentences"]),
    ("random, sample, enumerate, fuzz", &["generated sentences"]),
    ("problem, lint", &["the next error"]),
    ("search", &["Find in the grammar"]),
    ("references, usages", &["List the uses"]),
    ("fullscreen, maximize, maximise", &["Zoom the pane"]),
    ("help, keys, shortcuts, manual", &["Show the help"]),
    ("exit, close", &["Quit"]),
];

/// A command whose key the screen names comes first, if that key may be the reason for asking.
pub fn show(app: &mut App) -> Done {
    let is_in_name = |c: char| c.is_alphanumeric() || "+\\]/".contains(c);
    let mut named: Vec<_> = app.memory.screen.split(|c| !is_in_name(c)).collect();
    named.retain(|word| may_not_arrive(word));
    let (mut items, mut leading) = (Vec::new(), vec![None; named.len()]);
    for command in sections().into_iter().flat_map(|(_, commands)| commands) {
        let (keys, title) = (command.label.keys, command.label.title);
        let label = match command.runner {
            Runner::Pane(id, _) if app.panes.get(id).is_empty() => continue,
            Runner::App(_) => title.to_owned(),
            Runner::Pane(id, _) => format!("{}: {title}", id.title()),
        };
        if let Some(at) = named.iter().position(|word| keys.contains(word)) {
            leading[at] = Some(items.len());
        }
        let key = keys.first().unwrap_or(&"");
        items.push(PickerItem::new(&label, key, move |app| command.run(app)));
    }
    // Whoever types "sipser" wants that method alone, not one more pass after the others.
    items.extend(choosing::preset_items("Preset: "));
    items.extend(choosing::pass_items(app));
    items.extend(Topic::ALL.into_iter().enumerate().map(page_item));
    items.extend(exporting::format_items("Export as "));
    items.extend(opening::example_items("Example: "));
    let leading = leading.into_iter().flatten().collect();
    refactoring::show_in_palette(
        app,
        Picker::of("Commands", items).knowing(SYNONYMS).led_by(leading),
    )
}

fn page_item((page, topic): (usize, Topic)) -> PickerItem<App> {
    let label = format!("Analysis page: {}", topic.title());
    let note = match topic {
        Topic::Symbols => "nullable, FIRST, FOLLOW",
        Topic::Classes => "conflicts",
        _ => "",
    };
    PickerItem::new(&label, note, move |app: &mut App| {
        app.focus_on(PaneId::Analysis);
        app.panes.get_mut(PaneId::Analysis).picked(page);
        Ok(())
    })
}
