//! Random keys, clicks, pastes and sizes. `GRAMLAB_MONKEY_SEEDS=1000` runs it for longer.

use fastrand::Rng;

use super::*;
use crate::tui::commands;
use crate::tui::dialog::Dialog;
use crate::tui::layout::Slot;

const MOVES: [&str; 22] = [
    "Up",
    "Down",
    "Down",
    "Left",
    "Right",
    "Home",
    "End",
    "PageUp",
    "PageDown",
    "Enter",
    "Enter",
    "Backspace",
    "Delete",
    "Shift+Left",
    "Shift+Down",
    "Ctrl+End",
    "Ctrl+Right",
    "Ctrl+W",
    "Ctrl+K",
    "Alt+Enter",
    "Tab",
    "Space",
];
const JUMPS: [&str; 8] =
    ["F12", "Ctrl+B", "Alt+J", "Shift+F12", "F10", "Ctrl+Space", "Ctrl+\\", "Ctrl+Z"];
const VIEWS: [&str; 8] = ["Alt+V", "Alt+Y", "Alt+A", "F4", "Shift+Tab", "r", "Esc", "o"];
const AMBIGUOUS: &str = "%left '*'\n%%\ne : e '+' e | e '*' e | 'a' | 'a' ;\nspare : e ;\n";
const TEXTS: [&str; 16] = [
    "a",
    "S",
    " -> ",
    " | ",
    "ε",
    "'",
    "\n",
    "\t",
    "漢字",
    "e\u{301}",
    "\x1b[2J",
    "\rA -> a A | S\r",
    "%start ",
    "<",
    "👩‍🔬",
    "# ",
];

#[test]
fn nothing_panics_and_the_worker_sees_the_text_on_screen() {
    let commands = commands::sections().into_iter().flat_map(|(_, commands)| commands);
    let keys: Vec<_> = commands.filter_map(|command| command.label.keys.first().copied()).collect();
    for seed in 0..std::env::var("GRAMLAB_MONKEY_SEEDS").map_or(7, |count| count.parse().unwrap()) {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        // Every other one has an import to visit, and presses the keys that lead there more often.
        // Those open on the review, as does a file with conflicts and ambiguous sentences.
        let (_files, [parser, _]) = navigating::split_grammar();
        let is_split = seed % 2 == 1;
        let mut launch =
            Launch { file: is_split.then_some(parser), are_passes_named: false, ..launch() };
        launch.unfiled = piped(AMBIGUOUS).filter(|_| seed % 4 == 2);
        let mut user = User::start(launch, Some(&folder.path().join("recovery")));
        for _ in 0..400 {
            let area = user.terminal.backend().buffer().area;
            let (column, row) = (rng.u16(..=area.width), rng.u16(..=area.height));
            match rng.u8(..20) {
                0 => _ = user.resize(rng.u16(..170), rng.u16(..50)),
                1 => _ = user.resize(rng.u16(..12), rng.u16(..8)),
                2..=3 => {
                    _ = user.send(TerminalEvent::Paste(TEXTS[rng.usize(..TEXTS.len())].into()))
                }
                4 => {
                    let seams = user.ui.app.tiling.areas.seams.clone();
                    let Some(seam) = rng.choice(seams) else { continue };
                    let [_, second] = seam.halves();
                    user.point(MouseEventKind::Down(MouseButton::Left), second.x, second.y);
                    user.point(MouseEventKind::Drag(MouseButton::Left), column, row);
                }
                5..=6 => {
                    use MouseEventKind::{Down, Drag, ScrollDown, ScrollUp, Up};
                    let kinds = [
                        Down(MouseButton::Left),
                        Down(MouseButton::Left),
                        Drag(MouseButton::Left),
                        Up(MouseButton::Left),
                        ScrollUp,
                        ScrollDown,
                    ];
                    user.point(kinds[rng.usize(..kinds.len())], column, row);
                }
                7..=9 => {
                    _ = user.send(TerminalEvent::Key(
                        KeyCode::Char(
                            rng.choice("abS -|>sdo1".chars().collect::<Vec<_>>()).unwrap(),
                        )
                        .into(),
                    ))
                }
                roll => {
                    let name = if roll < 15 {
                        MOVES[rng.usize(..MOVES.len())]
                    } else if roll == 15 {
                        VIEWS[rng.usize(..VIEWS.len())]
                    } else if is_split && rng.bool() {
                        JUMPS[rng.usize(..JUMPS.len())]
                    } else {
                        keys[rng.usize(..keys.len())]
                    };
                    // Whatever it saves goes into its own folder.
                    if name == "Enter" && matches!(user.ui.app.dialog, Some(Dialog::Prompt(_))) {
                        let path = folder.path().join(rng.u8(..3).to_string());
                        let is_path = matches!(&user.ui.app.dialog, Some(Dialog::Prompt(it)) if it.is_for_path());
                        let word = ["e", "NUM", "other", "3:12"][rng.usize(..4)].to_owned();
                        user.send(TerminalEvent::Key(key_event("Ctrl+A"))).send(
                            TerminalEvent::Paste(if is_path {
                                path.display().to_string()
                            } else {
                                word
                            }),
                        );
                    }
                    user.send(TerminalEvent::Key(key_event(name)));
                }
            }
            user.ui.app.quitting = None;
            user.ui.app.sync();
            // Reports arrive whenever they do, as they would under quick fingers.
            while let Ok(event) = user.inbox.recv_timeout(Duration::from_micros(rng.u64(..1000))) {
                user.ui.handle(event);
            }
            user.ui.handle(Event::Wake);
            user.draw();
            let areas = Slot::ALL.map(|slot| user.area(slot));
            for (at, area) in areas.iter().enumerate().filter(|(_, area)| !area.is_empty()) {
                let mut others = areas[..at].iter().chain([&user.ui.app.tiling.areas.message]);
                assert!(!others.any(|it| !it.is_empty() && it.intersects(*area)), "seed {seed}");
            }
            assert_eq!(user.ui.app.report().fault, None, "seed {seed}");
        }
        user.ui.app.errands.cancel();
        user.ui.app.baseline = None;
        user.settle();
        assert_eq!(
            user.ui.app.report().reading.as_ref().unwrap().file().text,
            user.text(),
            "seed {seed}"
        );
    }
}
