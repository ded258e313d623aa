//! The real binary, through a pseudo-terminal.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::GRAMLAB;
use crate::terminal::Workbench;

const SAVE: &str = "\x13";
const QUIT: &str = "\x11";
const DOWN: &str = "\x1b[B";

fn open(home: &Path) -> Workbench {
    let mut workbench = Workbench::start(&[GRAMLAB.as_ref(), "g.cfg".as_ref()], home, (80, 24));
    workbench.wait_for("Grammar");
    workbench
}

fn is_restored(screen: &vt100::Screen) -> bool {
    let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste() && !has_mouse
}

#[test]
fn type_toggle_test_save_quit() {
    let home = tempfile::tempdir().unwrap();
    let mut workbench = open(home.path());
    workbench.send("S -> a S b | T\r\x1b[200~T -> eps\r\x1b[201~").wait_for("3 rules → 5");
    workbench
        .send(&format!("\x1b[Z{DOWN}{DOWN} "))
        .wait_for("[ ] unit")
        .wait_for("✗ no unit rules");
    workbench.send("\t\t\taabb\r").wait_for("=> a a b b").send("abb\r").wait_for("unexpected 'b'");
    workbench
        .send(QUIT)
        .wait_for("unsaved changes and sentences")
        .send("c")
        .send(SAVE)
        .wait_for("Saved g.cfg and g.sentences");
    workbench.send(QUIT).wait_until(is_restored);
    assert_eq!(workbench.child.wait().unwrap().exit_code(), 0);
    assert_eq!(
        fs::read_to_string(home.path().join("g.cfg")).unwrap(),
        "S -> a S b | T\nT -> eps\n"
    );
    assert_eq!(fs::read_to_string(home.path().join("g.sentences")).unwrap(), "aabb\nabb\n");
}

/// As on Windows, and then as from `tmux paste-buffer`. It is longer than one read of the terminal.
#[test]
fn a_paste_that_arrives_as_keys_keeps_its_tabs_and_is_one_step() {
    let text = String::from_iter((0..200).map(|at| format!("N{at} -> a\n\t| b\n")));
    for pastes in ["GRAMLAB_PASTE=keys", "GRAMLAB_PASTE="] {
        let home = tempfile::tempdir().unwrap();
        let command = ["env", pastes, GRAMLAB, "g.cfg"].map(AsRef::as_ref);
        let mut workbench = Workbench::start(&command, home.path(), (80, 24));
        workbench.wait_for("Grammar").send(&text.replace('\n', "\r")).wait_for("400 rules");
        workbench.send(SAVE).wait_for("Saved");
        assert_eq!(fs::read_to_string(home.path().join("g.cfg")).unwrap(), text);
        workbench.send("\x1aS -> c").wait_for("1 rule →");
    }
}

#[test]
fn a_piped_grammar_opens_and_is_left_through_the_menu() {
    let home = tempfile::tempdir().unwrap();
    let command = ["sh", "-c", "echo 'S -> piped' | \"$0\" -", GRAMLAB].map(AsRef::as_ref);
    let mut workbench = Workbench::start(&command, home.path(), (80, 24));
    workbench.wait_for("S -> piped").send("\x0cexit\r").wait_until(is_restored);
    assert_eq!(workbench.child.wait().unwrap().exit_code(), 0);
}

#[test]
fn unsaved_text_outlives_each_signal() {
    for signal in ["-TERM", "-HUP", "-KILL"] {
        let home = tempfile::tempdir().unwrap();
        let mut workbench = open(home.path());
        workbench.send("\x1b[200~S -> precious\x1b[201~").wait_for("1 rule → 1");
        let has_copy = || {
            let copies =
                [home.path().join("state"), home.path().join("Library/Application Support")];
            let files = copies
                .iter()
                .flat_map(|folder| fs::read_dir(folder.join("gramlab/recovery")))
                .flatten()
                .flatten();
            files.map(|entry| entry.path()).any(|path| path.extension() == Some("json".as_ref()))
        };
        // The other two must save what is still waiting to be copied.
        for _ in (0..6000).take_while(|_| signal == "-KILL" && !has_copy()) {
            std::thread::sleep(Duration::from_millis(10));
        }
        let kill = format!("kill {signal} {}", workbench.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        workbench
            .wait_until(|screen| signal == "-KILL" || is_restored(screen))
            .child
            .wait()
            .unwrap();
        open(home.path())
            .wait_for("Unsaved work was kept")
            .send("r")
            .wait_for("Recovered")
            .send(SAVE)
            .wait_for("Saved");
        assert_eq!(
            fs::read_to_string(home.path().join("g.cfg")).unwrap(),
            "S -> precious",
            "{signal}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_that_closes_without_a_signal_ends_the_workbench() {
    let home = tempfile::tempdir().unwrap();
    let pair = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    let mut command = portable_pty::CommandBuilder::new("timeout");
    command.args(["--foreground", "--signal=KILL", "120", GRAMLAB]);
    command.env("XDG_STATE_HOME", home.path());
    command.set_controlling_tty(false);
    let mut child = pair.slave.spawn_command(command).unwrap();
    let (mut reader, mut drawn) = (pair.master.try_clone_reader().unwrap(), Vec::new());
    while !String::from_utf8_lossy(&drawn).contains("same") {
        let mut chunk = [0; 1 << 14];
        let length = std::io::Read::read(&mut reader, &mut chunk).unwrap();
        assert!(length > 0, "it ended before it drew its checklist");
        drawn.extend(&chunk[..length]);
    }
    drop((reader, pair));
    // As after SIGHUP, unless it was still drawing.
    assert!(matches!(child.wait().unwrap().exit_code(), 129 | 2));
}

#[test]
fn a_change_on_disk_appears_without_a_key() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("g.cfg"), "S -> old").unwrap();
    let mut workbench = open(home.path());
    fs::write(home.path().join("g.cfg"), "S -> new").unwrap();
    workbench.wait_for("S -> new").wait_for("Reloaded");
}

#[test]
fn the_file_given_with_against_is_followed_on_disk() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("g.cfg"), "S -> a").unwrap();
    fs::write(home.path().join("key.cfg"), "S -> a").unwrap();
    let command = [GRAMLAB, "g.cfg", "--against", "key.cfg"].map(AsRef::as_ref);
    let mut workbench = Workbench::start(&command, home.path(), (80, 24));
    workbench.wait_for("same as baseline");
    // Replaced whole, so that it is never seen empty.
    fs::write(home.path().join("next"), "S -> b").unwrap();
    fs::rename(home.path().join("next"), home.path().join("key.cfg")).unwrap();
    workbench.wait_for("unlike baseline");
}

/// A limit on file size fails a write halfway, as a full disk does.
#[test]
fn a_write_that_fails_halfway_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let original = format!("S -> a\n{}", "# filler\n".repeat(1000));
    fs::write(home.path().join("g.cfg"), &original).unwrap();
    let command = ["sh", "-c", "ulimit -f 1; exec \"$0\" g.cfg", GRAMLAB].map(AsRef::as_ref);
    let mut workbench = Workbench::start(&command, home.path(), (80, 24));
    workbench
        .wait_for("Grammar")
        .send("X")
        .wait_for("No recovery copy")
        .send(SAVE)
        .wait_for("Cannot save g.cfg")
        .wait_for("XS -> a");
    assert_eq!(fs::read_to_string(home.path().join("g.cfg")).unwrap(), original);
}

#[test]
fn a_file_of_70_000_lines_is_edited_at_its_end() {
    let home = tempfile::tempdir().unwrap();
    let original = format!("S -> a\n{}", "# filler\n".repeat(70_000));
    fs::write(home.path().join("g.cfg"), &original).unwrap();
    open(home.path())
        .send("\x1b[1;5FS -> b")
        .wait_for("70002 S -> b")
        .wait_for("2 rules")
        .send(SAVE)
        .wait_for("Saved");
    assert!(fs::read_to_string(home.path().join("g.cfg")).unwrap() == original + "S -> b");
}

#[test]
fn an_exercise_from_a_wrong_try_through_hints_to_a_right_answer() {
    const HINT: &str = "\x1bh";
    let home = tempfile::tempdir().unwrap();
    let key = "%task Some a, then as many b.\nKey -> a Key b | ε\n";
    fs::write(home.path().join("key.cfg"), key).unwrap();
    let command = [GRAMLAB, "mine.cfg", "--exercise", "key.cfg"].map(AsRef::as_ref);
    let mut workbench = Workbench::start(&command, home.path(), (80, 24));
    workbench.wait_for("Some a, then as many b.").wait_for("Write your rules");
    workbench.send("S -> aSb | b").wait_for("It misses: ε").wait_for("It should not have: b");
    workbench.send(HINT).wait_for("Look at the rules of S");
    workbench.send(HINT).wait_for("Look at `S -> b`");
    assert!(!workbench.parser.screen().contents().contains("Key"));
    workbench.send("\x7fab | \x1be").wait_for("the right language, proved").wait_for("Right!");
    workbench.send(SAVE).wait_for("Saved mine.cfg").send(QUIT).wait_until(is_restored);
    assert_eq!(workbench.child.wait().unwrap().exit_code(), 0);
    let read = |name| fs::read_to_string(home.path().join(name)).unwrap();
    assert_eq!([read("mine.cfg"), read("key.cfg")], ["S -> aSb | ab | ε", key]);
}
