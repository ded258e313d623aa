//! Time and memory at ten times the grammar or the sentence. Each job is a process of its own.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use gramlab::Grammar;
use serde_json::{Value, json};

use crate::needs::Need::{File, Linux};
use crate::needs::{C11, POSTGRESQL, can_run};
use crate::recognising::c_program;
use crate::screen::megabytes;
use crate::{GRAMLAB, in_turns};

/// The seconds and peak megabytes of a command.
fn cost(arguments: &[&str], folder: &Path) -> [f64; 2] {
    let began = Instant::now();
    let mut child = Command::new(GRAMLAB)
        .args(arguments)
        .current_dir(folder)
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = 0.0;
    // The peak can be read only while the process lives.
    while child.try_wait().unwrap().is_none() {
        peak = megabytes(child.id(), "VmHWM").max(peak);
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    assert!(child.wait().unwrap().success());
    [began.elapsed().as_secs_f64(), peak]
}

/// The union of `count` copies of PostgreSQL's grammar, renamed apart.
fn copies(count: usize) -> String {
    let source: Value =
        serde_json::from_str(&Grammar::open(POSTGRESQL.path()).unwrap().write("json").unwrap())
            .unwrap();
    let mut rules = Vec::new();
    for copy in 0..count {
        let renamed = |name: &Value| format!("{}_{copy}", name.as_str().unwrap());
        let symbol = |stored: &Value| {
            stored.get("n").map_or_else(|| stored.clone(), |name| json!({"n": renamed(name)}))
        };
        rules.push(json!({"lhs": "top", "rhs": [{"n": renamed(&source["start"])}]}));
        let rule = |rule: &Value| json!({"lhs": renamed(&rule["lhs"]), "rhs": Value::from_iter(rule["rhs"].as_array().unwrap().iter().map(symbol))});
        rules.extend(source["rules"].as_array().unwrap().iter().map(rule));
    }
    Grammar::parse(&json!({"start": "top", "rules": rules}).to_string())
        .unwrap()
        .write("plain")
        .unwrap()
}

pub fn run(scratch: &Path) {
    if !can_run("ten times the input", &[Linux]) {
        return;
    }
    let chain = |length: usize| {
        (0..length).map(|n| format!("A{n} -> A{}\n", n + 1)).collect::<String>()
            + &format!("A{length} -> a")
    };
    // R may end before any `a`, so lookahead spares the tester none of its recursion.
    let both = "S -> L x | R a y\nL -> L a | a\nR -> a R | a";
    fs::write(scratch.join("both.cfg"), both).unwrap();
    println!(
        "\n| work | once | ten times | time grows | memory grows |\n| --- | --- | --- | --- | --- |"
    );
    let row = |work: &str, arguments: &[&str], input: &dyn Fn(usize) -> String| {
        let folders = [1, 10].map(|scale| {
            let folder = scratch.join(scale.to_string());
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("input"), input(scale)).unwrap();
            folder
        });
        let [time, memory, more_time, more_memory] = in_turns(9, || {
            let [once, tenfold] = folders.each_ref().map(|folder| cost(arguments, folder));
            [once[0], once[1], tenfold[0], tenfold[1]]
        });
        let (once, tenfold) = (
            format!("{:.0} ms, {memory:.0} MB", time * 1e3),
            format!("{:.0} ms, {more_memory:.0} MB", more_time * 1e3),
        );
        println!(
            "| {work} | {once} | {tenfold} | {:.1}x | {:.1}x |",
            more_time / time,
            more_memory / memory
        );
    };
    if can_run("ten times PostgreSQL", &[File(POSTGRESQL)]) {
        row("`simplify`, PostgreSQL", &["simplify", "input"], &copies);
    }
    row("`simplify`, a chain of 20,000 unit rules", &["simplify", "input"], &|scale| {
        chain(20_000 * scale)
    });
    if can_run("ten times the C", &[File(C11)]) {
        let c11 = C11.path().display().to_string();
        row("`test`, 100,000 tokens of C", &["test", &c11, "--input", "input"], &|scale| {
            c_program(100_000 * scale)
        });
    }
    row(
        "`test`, 40,000 tokens of right recursion",
        &["test", "../both.cfg", "--input", "input"],
        &|scale| "a ".repeat(40_000 * scale) + "y",
    );
    row(
        "`test --tree`, 20,000 tokens of left beside right recursion",
        &["test", "../both.cfg", "--input", "input", "--tree"],
        &|scale| "a ".repeat(20_000 * scale) + "x",
    );
}
