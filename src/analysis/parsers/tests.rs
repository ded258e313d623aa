//! Known grammars of each class, and every table against a naive transcription of its definition.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::analysis::Nullable;
use crate::grammar::{Alphabet, CharSet, GrammarBuilder, Id, Symbol, Terminal};
use crate::testing::{grammar, language, random_grammar};

fn classes(grammar: &Grammar) -> Vec<&'static str> {
    let findings = Parsers::of(grammar, &Budget::unlimited()).unwrap().findings(3).unwrap();
    let members = findings.iter().filter(|it| it.membership == Membership::Yes);
    members.map(|it| it.table.class.name()).collect()
}

fn word(parsers: &Parsers, column: Column) -> String {
    match parsers.columns().content(column) {
        Some(Terminal::Word(word)) => word.to_string(),
        Some(Terminal::Chars(set)) => set.to_string(),
        None => "$".to_owned(),
    }
}

/// The first conflict's input and lookahead.
fn example(text: &str, class: Class) -> String {
    let budget = Budget::unlimited();
    let mut parsers = Parsers::of(&grammar(text), &budget).unwrap();
    let finding = parsers.finding(class, 1).unwrap();
    let input = finding.examples[0].iter().flat_map(|example| &example.input);
    let columns = input.chain([&finding.conflicts.groups[0][0].column]);
    columns.map(|&column| word(&parsers, column)).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_classes_are_told_apart() {
    for (text, expected) in [
        ("S -> a S b | c", "ll1 lr0 slr1 lalr1 lr1"),
        ("S -> S a | a", "lr0 slr1 lalr1 lr1"),
        ("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "slr1 lalr1 lr1"),
        ("S -> L = R | R\nL -> * R | id\nR -> L", "lalr1 lr1"),
        ("S -> A a A b | B b B a\nA -> ε\nB -> ε", "ll1 lalr1 lr1"),
        ("S -> a A d | b B d | a B f | b A f\nA -> c\nB -> c", "lr1"),
        ("S -> a S a | b S b | ε", ""),
        ("S -> S | a", ""),
        ("S -> a | a B\nB -> B b", "ll1 lr0 slr1 lalr1 lr1"),
        ("S -> S a", "ll1 lr0 slr1 lalr1 lr1"),
    ] {
        assert_eq!(classes(&grammar(text)).join(" "), expected, "{text}");
    }
}

#[test]
fn an_example_is_one_where_both_actions_make_sense() {
    let dangling = "S -> if S | if S else S | x";
    for class in [Class::Slr1, Class::Lalr1, Class::Lr1] {
        assert_eq!(example(dangling, class), "if if x else");
    }
    assert_eq!(example("S -> if S E | x\nE -> else S | ε", Class::Ll1), "if if x else");
}

#[test]
fn character_sets_conflict_where_they_overlap() {
    let with_second = |second: CharSet| {
        let mut builder = GrammarBuilder::new(Alphabet::Characters);
        let [s, a, b] = ["S", "A", "B"].map(|name| builder.nonterminal(name));
        for (lhs, set) in [(a, CharSet::range('a', 'm')), (b, second)] {
            let terminal = builder.chars(&set).unwrap();
            builder.add(lhs, &[terminal.into()], ());
            builder.add(s, &[lhs.into()], ());
        }
        classes(&builder.finish(s).0).len()
    };
    assert_eq!(with_second(CharSet::range('n', 'z')), 5);
    assert_eq!(with_second(CharSet::range('m', 'z')), 0);
    assert_eq!(with_second(CharSet::single('c')), 0);
}

#[test]
fn a_table_cut_short_without_a_conflict_decides_nothing() {
    // Each subset of the letters read so far is a state.
    let letters = || (0..22).map(|at| format!("t{at}"));
    let rules = letters().enumerate().map(|(at, own)| {
        let others = letters().filter(|it| *it != own).map(|it| format!("{it} A{at} | "));
        format!("S -> A{at}\nA{at} -> {} end{at}\n", others.collect::<String>())
    });
    let budget = Budget::unlimited();
    let mut parsers = Parsers::of(&grammar(&rules.collect::<String>()), &budget).unwrap();
    parsers.automaton =
        Lr0Automaton::of(&parsers.grammar, &mut parsers.facts, 1, &budget).ok().map(Rc::new);
    let findings = parsers.findings(1).unwrap();
    let verdicts: Vec<_> = findings.iter().map(|it| it.membership.name()).collect();
    assert_eq!(verdicts, ["no", "undecided", "undecided", "undecided", "undecided"]);
}

/// A right side, a dot, the left side and a lookahead. `None` is the new start, or the end.
type NaiveItem = (Vec<Symbol>, usize, Option<Symbol>, Option<Symbol>);

fn naive_lr1_states(grammar: &Grammar) -> BTreeSet<BTreeSet<NaiveItem>> {
    let nullable = Nullable::of(grammar);
    let first = |symbols: &[Symbol], after: Option<Symbol>| {
        let leading = |symbols: &[Symbol]| {
            let skipped = symbols.iter().take_while(|&&it| nullable.contains(it)).count();
            symbols.iter().take(skipped + 1).copied().collect::<Vec<_>>()
        };
        let (mut seen, mut pending) = (BTreeSet::new(), leading(symbols));
        while let Some(symbol) = pending.pop() {
            if let (true, Some(id)) = (seen.insert(symbol), symbol.nonterminal()) {
                pending.extend(grammar.rules_of(id).flat_map(|rule| leading(rule.rhs)));
            }
        }
        let terminals = seen.into_iter().filter(|it| it.is_terminal()).map(Some);
        terminals.chain(symbols.iter().all(|&it| nullable.contains(it)).then_some(after))
    };
    let mut states = BTreeSet::new();
    let mut kernels = vec![vec![(vec![grammar.start().into()], 0, None, None)]];
    while let Some(mut pending) = kernels.pop() {
        let mut state = BTreeSet::<NaiveItem>::new();
        while let Some(item) = pending.pop() {
            let (rhs, dot, _, after) = &item;
            if let (true, Some(id)) =
                (state.insert(item.clone()), rhs.get(*dot).and_then(|it| it.nonterminal()))
            {
                for next in first(&rhs[dot + 1..], *after) {
                    pending.extend(
                        grammar.rules_of(id).map(|it| (it.rhs.to_vec(), 0, Some(id.into()), next)),
                    );
                }
            }
        }
        let mut moves = BTreeMap::<_, Vec<_>>::new();
        for (rhs, dot, lhs, after) in state.iter().filter(|item| item.1 < item.0.len()) {
            moves.entry(rhs[*dot]).or_default().push((rhs.clone(), dot + 1, *lhs, *after));
        }
        if states.insert(state) {
            kernels.extend(moves.into_values());
        }
    }
    states
}

/// The number of states, and of cells with a conflict.
fn naive_counts<'a>(
    states: impl ExactSizeIterator<Item = &'a BTreeSet<NaiveItem>>,
) -> (usize, usize) {
    let conflicts = |state: &BTreeSet<NaiveItem>| {
        let mut cells = BTreeMap::<_, BTreeSet<_>>::new();
        for (rhs, dot, lhs, after) in state {
            match rhs.get(*dot) {
                Some(&next) => cells.entry(Some(next)).or_default().insert(None),
                None => cells.entry(*after).or_default().insert(Some((lhs, rhs))),
            };
        }
        cells.values().filter(|actions| actions.len() > 1).count()
    };
    (states.len(), states.map(conflicts).sum())
}

#[test]
fn lr1_and_lalr1_agree_with_the_textbook_construction() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let mut parsers = Parsers::of(&random_grammar(seed), &budget).unwrap();
        let states = naive_lr1_states(&parsers.grammar);
        let mut merged = BTreeMap::<BTreeSet<_>, BTreeSet<_>>::new();
        for state in &states {
            let core = state.iter().map(|(rhs, dot, lhs, _)| (rhs, dot, lhs)).collect();
            merged.entry(core).or_default().extend(state.iter().cloned());
        }
        let findings = parsers.findings(0).unwrap();
        let counts = |class: Class| {
            (findings[class as usize].table.row_count(), findings[class as usize].conflicts.cells)
        };
        assert_eq!(counts(Class::Lr1), naive_counts(states.iter()), "seed {seed}");
        assert_eq!(counts(Class::Lalr1), naive_counts(merged.values()), "seed {seed}");
    }
}

/// Runs a table that has no conflict.
fn run(parsers: &Parsers, table: &Table, words: &[String]) -> bool {
    let mut input = words.iter().map(String::as_str).chain(["$"]).peekable();
    let action = |row: usize, wanted: &dyn Fn(Label) -> bool| {
        parsers.cells(table, row).into_iter().find(|it| wanted(it.0)).map(|it| it.1[0])
    };
    let on = |row, next: &str| {
        action(row, &|it| matches!(it, Label::Column(c) if word(parsers, c) == next))
    };
    let (mut states, mut symbols) = (vec![0], vec![Symbol::from(parsers.grammar.start())]);
    while let Some(&next) = input.peek() {
        let row = match (table.class, symbols.pop()) {
            (Class::Ll1, None) => return next == "$",
            (Class::Ll1, Some(top)) if top.is_terminal() => match input.next() {
                Some(next) if parsers.grammar.show(top) == next => continue,
                _ => return false,
            },
            (Class::Ll1, Some(top)) => (0..table.row_count()).find(
                |&row| matches!(*table.subject(row), RowSubject::Nonterminal(id) if top == id.into()),
            ),
            _ => states.last().copied(),
        };
        match row.and_then(|row| on(row, next)) {
            Some(Action::Expand(rule)) => {
                symbols.extend(parsers.grammar.rule(rule).rhs.iter().rev())
            }
            Some(Action::Shift(target)) => {
                states.push(target.index());
                input.next();
            }
            Some(Action::Reduce(rule)) => {
                let rule = parsers.grammar.rule(rule);
                states.truncate(states.len() - rule.rhs.len());
                let goto =
                    action(states[states.len() - 1], &|it| it == Label::Nonterminal(rule.lhs));
                let Some(Action::Goto(target)) = goto else { panic!("no goto") };
                states.push(target.index());
            }
            other => return other == Some(Action::Accept),
        }
    }
    false
}

#[test]
fn tables_parse_their_language_and_examples_reach_their_states() {
    let (budget, strings) =
        (Budget::unlimited(), language(&grammar("S -> a S | b S | c S | ε"), 3));
    for seed in 0..300 {
        let mut parsers = Parsers::of(&random_grammar(seed), &budget).unwrap();
        let sentences = language(&parsers.grammar, 3);
        for ClassVerdict { membership, table, conflicts, examples, .. } in
            parsers.findings(4).unwrap()
        {
            for words in strings.iter().filter(|_| membership == Membership::Yes) {
                assert_eq!(run(&parsers, &table, words), sentences.contains(words), "seed {seed}");
            }
            for (group, example) in conflicts.groups.iter().zip(examples) {
                let symbols = example.unwrap().symbols;
                let step = |row: usize, label| {
                    table.rows[row].moves.iter().find(|it| it.0 == label).unwrap().1.index()
                };
                if table.class != Class::Ll1 {
                    assert_eq!(symbols.into_iter().fold(0, step), group[0].row, "seed {seed}");
                }
            }
        }
    }
}
