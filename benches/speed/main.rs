//! gramlab beside its peers, in one run, with their answers compared.
//!
//! `cargo bench --bench speed [-- PART..]` runs the parts named, or all. `docs/speed.md` has the
//! inputs, the method and the figures.

mod conflicts;
mod growth;
mod java;
mod needs;
mod passes;
mod recognising;
mod refactoring;
mod screen;
#[path = "../../tests/program/terminal.rs"]
mod terminal;

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use serde_json::Value;

const GRAMLAB: &str = env!("CARGO_BIN_EXE_gramlab");
const SIMPLIFY: [&str; 4] = ["empty", "unit", "useless", "inaccessible"];
type Part = (&'static str, fn(&Path));
const PARTS: [Part; 7] = [
    ("passes", passes::run),
    ("recognising", recognising::run),
    ("java", java::run),
    ("conflicts", conflicts::run),
    ("refactoring", refactoring::run),
    ("screen", screen::run),
    ("growth", growth::run),
];

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median time of `work`, each time on something new from `prepare`. Neither preparing nor
/// dropping the result is timed.
fn seconds<Input, Output>(
    runs: usize,
    mut prepare: impl FnMut() -> Input,
    mut work: impl FnMut(Input) -> Output,
) -> f64 {
    let once = |_| {
        let (input, began) = (prepare(), Instant::now());
        let _output = std::hint::black_box(work(input));
        began.elapsed().as_secs_f64()
    };
    median((0..runs).map(once).collect())
}

fn output_of(command: &[&dyn AsRef<OsStr>]) -> String {
    let output = Command::new(command[0]).args(&command[1..]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A peer's answer.
fn peer(command: &[&dyn AsRef<OsStr>]) -> Value {
    serde_json::from_str(&output_of(command)).unwrap()
}

/// The median of each time that `turn` gives. A turn times gramlab and its peer one after the
/// other, so that a slow spell of the machine falls on both.
fn in_turns<const N: usize>(turns: usize, mut turn: impl FnMut() -> [f64; N]) -> [f64; N] {
    let times: Vec<_> = (0..turns).map(|_| turn()).collect();
    std::array::from_fn(|at| median(times.iter().map(|turn| turn[at]).collect()))
}

/// The time of the whole `gramlab simplify` process, writing to a file.
fn simplify_process(grammar: &Path, scratch: &Path) -> f64 {
    let command = || {
        let mut command = Command::new(GRAMLAB);
        let out = std::fs::File::create(scratch.join("simplified")).unwrap();
        command.arg("simplify").arg(grammar).stdout(out).stderr(std::process::Stdio::null());
        command
    };
    seconds(11, command, |mut command| assert!(command.status().unwrap().success()))
}

/// Prints one row. `target` is how many times faster than the peer gramlab should be.
fn report(work: &str, ours: f64, peer: &str, theirs: f64, target: f64) {
    let (ratio, verdict) = (theirs / ours, if theirs / ours >= target { "met" } else { "MISSED" });
    println!(
        "| {work} | {:.2} ms | {peer} | {:.2} ms | {ratio:.2}x | {target}x, {verdict} |",
        ours * 1e3,
        theirs * 1e3
    );
}

fn main() -> ExitCode {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    if let Some(unknown) = chosen.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("no part is called {unknown}; the parts are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    let scratch = tempfile::tempdir().unwrap();
    println!(
        "| work | gramlab | peer | its time | ratio | target |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (name, run) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            run(scratch.path());
        }
    }
    ExitCode::SUCCESS
}
