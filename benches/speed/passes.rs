//! The passes, against pyformlang and the crate `cfg`.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use cfg::classify::CfgClassifyExt;
use cfg::{Cfg, Symbol};
use gramlab::Grammar;
use serde_json::{Value, json};

use crate::needs::Need::{File, Python};
use crate::needs::{COMMANDTALK, POSTGRESQL, PYTHON, can_run};
use crate::{GRAMLAB, SIMPLIFY, in_turns, output_of, peer, report, seconds, simplify_process};

/// In each turn.
const RUNS: usize = 5;

fn as_json(grammar: &Grammar) -> Value {
    serde_json::from_str(&grammar.write("json").unwrap()).unwrap()
}

fn rules(grammar: &Value) -> &[Value] {
    grammar["rules"].as_array().unwrap()
}

pub fn run(scratch: &Path) {
    for (name, file) in [("PostgreSQL", POSTGRESQL), ("CommandTalk", COMMANDTALK)] {
        let open = || Grammar::open(file.path()).unwrap();
        if can_run(&format!("{name}, against pyformlang"), &[File(file), Python("pyformlang")]) {
            against_pyformlang(name, &file.path(), &open(), scratch);
        }
        if can_run(&format!("{name}, against `cfg`"), &[File(file)]) {
            against_cfg(name, &file.path(), &open());
        }
    }
}

fn against_pyformlang(name: &str, file: &Path, grammar: &Grammar, scratch: &Path) {
    let (source, stored) = (as_json(grammar), scratch.join("grammar.json"));
    std::fs::write(&stored, source.to_string()).unwrap();
    let pyformlang = || peer(&[&PYTHON, &"benches/peers/pyformlang_passes.py", &stored]);
    // pyformlang makes no new start symbol, and drops ε.
    let ours = as_json(&grammar.run(&SIMPLIFY).unwrap());
    let comparable = |result: &Value| -> BTreeSet<String> {
        let not_empty = rules(result).iter().filter(|rule| rule["rhs"] != json!([]));
        not_empty
            .map(|rule| {
                format!(
                    "{} {}",
                    if rule["lhs"] == ours["start"] { &source["start"] } else { &rule["lhs"] },
                    rule["rhs"]
                )
            })
            .collect()
    };
    assert!(comparable(&ours) == comparable(&pyformlang()), "pyformlang's rules for {name} differ");
    let [in_process, process, theirs] = in_turns(5, || {
        let in_process = seconds(RUNS, || (), |()| grammar.run(&SIMPLIFY));
        [in_process, simplify_process(file, scratch), pyformlang()["seconds"].as_f64().unwrap()]
    });
    report(&format!("four passes with reasons, {name}"), in_process, "pyformlang", theirs, 100.0);
    report(&format!("`simplify` process, {name}"), process, "pyformlang", theirs, 30.0);
}

/// The grammar for `cfg`, and its symbols by their JSON.
fn to_cfg(source: &Value) -> (Cfg, HashMap<Value, Symbol>) {
    let (mut grammar, mut symbols) = (Cfg::new(), HashMap::new());
    let mut symbol = |grammar: &mut Cfg, stored: Value| {
        *symbols.entry(stored).or_insert_with(|| grammar.next_sym(None))
    };
    let start = symbol(&mut grammar, json!({"n": source["start"]}));
    for rule in rules(source) {
        let lhs = symbol(&mut grammar, json!({"n": rule["lhs"]}));
        let rhs: Vec<_> = rule["rhs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|stored| symbol(&mut grammar, stored.clone()))
            .collect();
        grammar.rule(lhs).rhs(rhs);
    }
    // To `cfg` a symbol without rules is a terminal, so each of those gets a rule that derives nothing.
    let defined: BTreeSet<_> = grammar.rules().map(|rule| rule.lhs).collect();
    for (_, &undefined) in symbols
        .iter()
        .filter(|(stored, symbol)| stored.get("n").is_some() && !defined.contains(symbol))
    {
        grammar.rule(undefined).rhs([undefined]);
    }
    grammar.set_roots([start]);
    (grammar, symbols)
}

fn from_cfg(grammar: &Cfg, symbols: &HashMap<Value, Symbol>) -> Grammar {
    let terminals: HashMap<_, _> = symbols
        .iter()
        .filter(|(stored, _)| stored.get("t").is_some())
        .map(|(stored, symbol)| (symbol, stored))
        .collect();
    let name = |symbol: &Symbol| format!("N{}", symbol.usize());
    let stored = |symbol: &Symbol| {
        terminals.get(symbol).map_or_else(|| json!({"n": name(symbol)}), |&stored| stored.clone())
    };
    let rules = grammar.rules().map(|rule| json!({"lhs": name(&rule.lhs), "rhs": Value::from_iter(rule.rhs.iter().map(stored))}));
    Grammar::parse(
        &json!({"start": name(&grammar.roots()[0]), "rules": Value::from_iter(rules)}).to_string(),
    )
    .unwrap()
}

fn against_cfg(name: &str, file: &Path, grammar: &Grammar) {
    let (theirs, symbols) = to_cfg(&as_json(grammar));
    let split = |mut grammar: Cfg| (grammar.binarize_and_eliminate_nulling_rules(), grammar);
    // The two name their helpers differently, so it is verdicts that are compared: on a sentence
    // through each rule, and on the same with its last word cut off.
    let testers = [
        grammar.run(&["binarize", "empty"]).unwrap().tester(),
        from_cfg(&split(theirs.clone()).1, &symbols).tester(),
    ];
    let sentences = output_of(&[&GRAMLAB, &"generate", &file, &"--cover"]);
    for sentence in sentences
        .lines()
        .flat_map(|line| line.rsplit_once(' ').map(|(start, _)| [line, start]))
        .flatten()
        .take(2000)
    {
        assert_eq!(
            testers[0].accepts(sentence).unwrap(),
            testers[1].accepts(sentence).unwrap(),
            "{sentence}"
        );
    }
    let ours = |passes: [&str; 2]| seconds(RUNS, || (), |()| grammar.run(&passes));
    let times =
        in_turns(15, || [ours(["binarize", "empty"]), seconds(RUNS, || theirs.clone(), split)]);
    report(&format!("binarize and empty, {name}"), times[0], "`cfg`", times[1], 2.0);

    let clean = |mut grammar: Cfg| (grammar.make_proper(), grammar);
    // `cfg` finds what is reachable before it drops anything.
    assert_eq!(
        clean(theirs.clone()).1.rules().count(),
        grammar.run(&["inaccessible", "useless"]).unwrap().rule_count()
    );
    let times = in_turns(15, || {
        [ours(["useless", "inaccessible"]), seconds(RUNS, || theirs.clone(), clean)]
    });
    report(&format!("useless and inaccessible, {name}"), times[0], "`cfg`", times[1], 3.0);
}
