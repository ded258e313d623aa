//! The workbench through a pseudo-terminal: how soon it answers a key, and the memory it holds.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::needs::Need::{File, Linux};
use crate::needs::{COMMANDTALK, POSTGRESQL, can_run};
use crate::terminal::Workbench;
use crate::{GRAMLAB, median, report, simplify_process};

const KEYS: usize = 1000;
const BACKSPACE: &str = "\x7f";

/// Opens `grammar`, and types `opening` on a new first line.
fn open(grammar: &Path, opening: &str) -> (Workbench, tempfile::TempDir) {
    let home = tempfile::tempdir().unwrap();
    let mut workbench =
        Workbench::start(&[GRAMLAB.as_ref(), grammar.as_ref()], home.path(), (160, 50));
    workbench.wait_for("✓ same language").send(&format!("\r\x1b[A{opening}")).wait_for(opening);
    settle(&mut workbench);
    (workbench, home)
}

fn settle(workbench: &mut Workbench) {
    std::thread::sleep(Duration::from_millis(1500));
    workbench.wait_until(|screen| {
        screen.contents().contains("✓ same language") && !screen.contents().contains("working")
    });
}

/// A figure in kilobytes from `/proc`, as megabytes.
pub fn megabytes(process: u32, field: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let value = status.lines().find_map(|line| {
        line.strip_prefix(field)?.trim_matches([':', '\t', ' ', 'k', 'B']).parse::<f64>().ok()
    });
    value.unwrap_or(f64::NAN) / 1024.0
}

/// Types and erases a letter of a terminal, 10 to 60 ms apart. Gives the 99th percentile of the time
/// until the cursor has moved on screen, and the memory held before, halfway, after and at most.
fn typing(grammar: &Path, start: &str) -> (f64, [f64; 4]) {
    let (mut workbench, _home) = open(grammar, &format!("{start} -> 'typed'"));
    let (row, column) = workbench.parser.screen().cursor_position();
    workbench.send("\x1b[D").wait_until(|screen| screen.cursor_position() == (row, column - 1));
    let process = workbench.child.process_id().unwrap();
    let (mut rng, mut times, mut memory) = (fastrand::Rng::with_seed(1), Vec::new(), Vec::new());
    for key in 0..KEYS {
        if key % (KEYS / 2) == 0 {
            settle(&mut workbench);
            memory.push(megabytes(process, "VmRSS"));
        }
        let (bytes, column) = if key % 2 == 0 { ("x", column) } else { (BACKSPACE, column - 1) };
        let began = Instant::now();
        workbench.send(bytes).wait_until(|screen| screen.cursor_position() == (row, column));
        times.push(began.elapsed().as_secs_f64());
        std::thread::sleep(Duration::from_millis(rng.u64(10..60)));
        workbench.catch_up();
    }
    settle(&mut workbench);
    times.sort_by(f64::total_cmp);
    (
        times[KEYS * 99 / 100],
        [memory[0], memory[1], megabytes(process, "VmRSS"), megabytes(process, "VmHWM")],
    )
}

/// The median time from a key that adds or removes a rule until the diff's totals have changed.
fn fresh_diff(grammar: &Path) -> f64 {
    let (mut workbench, _home) = open(grammar, "# stmt -> 'typed'");
    let totals = |screen: &vt100::Screen| {
        screen.rows(0, 160).nth(1).unwrap().split("Diff").nth(1).unwrap().to_owned()
    };
    workbench.send("\x1b[H");
    let once = |round: usize| {
        std::thread::sleep(Duration::from_millis(400));
        workbench.catch_up();
        let (before, began) = (totals(workbench.parser.screen()), Instant::now());
        workbench
            .send(if round.is_multiple_of(2) { "\x1b[3~" } else { "#\x1b[H" })
            .wait_until(|screen| totals(screen) != before);
        began.elapsed().as_secs_f64()
    };
    median((0..21).map(once).collect())
}

pub fn run(scratch: &Path) {
    if can_run("key to fresh diff", &[File(POSTGRESQL), Linux]) {
        let process = simplify_process(&POSTGRESQL.path(), scratch);
        report(
            "key to fresh diff, PostgreSQL",
            fresh_diff(&POSTGRESQL.path()),
            "`simplify` process",
            process,
            0.5,
        );
    }
    if !can_run("key to frame", &[File(COMMANDTALK), Linux]) {
        return;
    }
    let small = scratch.join("small.cfg");
    fs::write(&small, "S -> 'a' S | T\nT -> 'b'\n").unwrap();
    let ((large, [before, halfway, after, peak]), (small, _)) =
        (typing(&COMMANDTALK.path(), "SIGMA"), typing(&small, "S"));
    report("key to frame, 99th percentile, CommandTalk", large, "three rules", small, 0.5);
    println!(
        "\nCommandTalk holds {before:.0} MB, {halfway:.0} MB after 500 edits and {after:.0} MB after 1,000; {peak:.0} MB at most."
    );
}
