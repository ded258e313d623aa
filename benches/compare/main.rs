//! Measures `gramlab compare`: see `docs/compare.md`.
//!
//! `cargo bench --bench compare -- [pairs] [mutants] [edits] [repairs] [marking]` runs the parts named,
//! or all.
//! Mutants and edits read the grammars in `$GRAMLAB_CORPUS/plain`, which `docs/speed.md` lists.

mod changes;
mod marking;
mod repairs;
mod rules;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use changes::{Change, EDITS, MUTATIONS};
use rules::Rules;

/// Changed copies of each grammar, for each kind of change.
const MUTANTS: usize = 20;
const EDITED: usize = 6;

fn main() -> Result<()> {
    let parts: Vec<String> = env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|it| it == part);
    let scratch = tempfile::tempdir()?;
    if wants("pairs") {
        pairs("pairs.json", scratch.path())?;
        pairs("textbook-pairs.json", scratch.path())?;
        pairs("counting-pairs.json", scratch.path())?;
    }
    if wants("repairs") {
        repairs::run(scratch.path())?;
    }
    if wants("marking") {
        marking::run(scratch.path())?;
    }
    if wants("mutants") {
        changed(&MUTATIONS, MUTANTS, "different", scratch.path())?;
    }
    if wants("edits") {
        changed(&EDITS, EDITED, "equal", scratch.path())?;
    }
    Ok(())
}

fn gramlab(arguments: &[&str]) -> Result<Value> {
    let output = Command::new(env!("CARGO_BIN_EXE_gramlab")).args(arguments).output()?;
    serde_json::from_slice(&output.stdout)
        .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

fn first_seed() -> Result<u64> {
    Ok(env::var("GRAMLAB_SEED").map_or(Ok(0), |seed| seed.parse())?)
}

fn read_pairs(file: &str) -> Result<Vec<Value>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(file);
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

/// Verdicts, and the seconds that each whole run took.
#[derive(Default)]
struct Tally(Vec<(String, f64)>);

impl Tally {
    fn compare(&mut self, texts: [&str; 2], seconds: &str, scratch: &Path) -> Result<Value> {
        let paths =
            ["first.cfg", "second.cfg"].map(|name| scratch.join(name).display().to_string());
        paths.iter().zip(texts).try_for_each(|(path, text)| fs::write(path, text))?;
        let start = Instant::now();
        let report = gramlab(&["compare", &paths[0], &paths[1], "--json", "--time", seconds])?;
        let verdict = report["verdict"].as_str().context("no verdict")?;
        self.0.push((verdict.to_owned(), start.elapsed().as_secs_f64()));
        Ok(report)
    }

    fn print(&mut self, title: &str) {
        self.0.sort_by(|a, b| a.1.total_cmp(&b.1));
        let count = |verdict| self.0.iter().filter(|it| it.0 == verdict).count();
        let decided: Vec<_> = self.0.iter().filter(|it| it.0 != "undecided").collect();
        let millis = |at: usize| decided.get(at).map_or(0.0, |it| it.1 * 1000.0);
        println!(
            "{title:48} {:3} different {:3} equal {:2} undecided; median {:4.0} ms, slowest {:4.0} ms",
            count("different"),
            count("equal"),
            count("undecided"),
            millis(decided.len() / 2),
            millis(decided.len().saturating_sub(1)),
        );
    }
}

fn pairs(file: &str, scratch: &Path) -> Result<()> {
    let mut batches = BTreeMap::<u64, Tally>::new();
    for pair in read_pairs(file)? {
        let text = |key: &str| pair[key].as_str().unwrap_or_default();
        let tally = batches.entry(pair["batch"].as_u64().unwrap_or(1)).or_default();
        let report = tally.compare([text("first"), text("second")], "2", scratch)?;
        if report["verdict"] == "undecided" {
            println!("  undecided: {}", text("name"));
        } else {
            ensure!(report["verdict"] == pair["verdict"], "wrong on {}: {report}", text("name"));
        }
    }
    batches.iter_mut().for_each(|(batch, tally)| tally.print(&format!("{file}, batch {batch}")));
    Ok(())
}

/// Compares each real grammar with `count` copies for each of `changes`, and lists the surprises.
fn changed(changes: &[Change], count: usize, expected: &str, scratch: &Path) -> Result<()> {
    let corpus = env::var_os("GRAMLAB_CORPUS").map_or("../shared/corpus".into(), PathBuf::from);
    let Ok(entries) = fs::read_dir(corpus.join("plain")) else {
        println!("skipped: $GRAMLAB_CORPUS/plain is missing. See \"Inputs\" in docs/speed.md.");
        return Ok(());
    };
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut total = Tally::default();
    for path in paths {
        let rules =
            Rules::of(&gramlab(&["convert", &path.display().to_string(), "--to", "json"])?)?;
        let name = path.file_stem().unwrap_or_default().display();
        for (kind, change) in changes {
            let mut tally = Tally::default();
            let mut rng = Rng::with_seed(first_seed()?);
            let copies = std::iter::repeat_with(|| {
                let mut copy = rules.clone();
                change(&mut copy, &mut rng).map(|what| (copy, what))
            });
            for (copy, what) in copies.take(10_000).flatten().take(count) {
                let report = tally.compare([&rules.text(), &copy.text()], "3", scratch)?;
                ensure!(expected != "equal" || report["verdict"] != "different", "wrong on {what}");
                if report["verdict"] != expected {
                    println!("  {}: {what}", report["verdict"]);
                }
            }
            tally.print(&format!("{name}, {kind}"));
            total.0.append(&mut tally.0);
        }
    }
    total.print("all");
    Ok(())
}
