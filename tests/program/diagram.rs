//! `gramlab diagram`: its names, its outputs and its refusals.

use std::fs;

use assert_cmd::Command;

use crate::GRAMLAB;

#[test]
fn diagrams_go_where_they_are_asked_and_never_over_the_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("P.g4", "parser grammar P; options { tokenVocab = L; } list : item+ ; item : ID ;"),
        ("L.g4", "lexer grammar L; ID : [a-z]+ ;"),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let run = |arguments: &str, status: i32| {
        let mut command = Command::new(GRAMLAB);
        command.current_dir(&folder).args(["diagram", "P.g4"]).args(arguments.split(' '));
        let output = command.assert().code(status).get_output().clone();
        String::from_utf8(if status == 0 { output.stdout } else { output.stderr }).unwrap()
    };
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();

    assert_eq!(run("item item", 0), "item:\n●─( ID )─●\n");
    assert!(run("ID", 0).contains("( [a-z] )"));
    assert!(run("list --passes unit", 0).contains("┤ item_plus ├"));
    assert_eq!(run("-o out.svg", 0) + &read("out.svg"), run("--to svg", 0));
    assert_eq!(run("-o out.HTML", 0) + &read("out.HTML"), run("--to html -o -", 0));
    assert!(read("out.svg").starts_with("<svg") && read("out.HTML").contains("#rule-ID"));

    assert!(run("lits -o none.svg", 2).contains("no rule for lits; the nearest name is list"));
    assert!(
        run("list --start item --passes inaccessible", 2).contains("no rules after the passes")
    );
    assert!(run("-o none.png", 2).contains("--to FORMAT"));
    for (name, text) in files {
        assert!(run(&format!("--to svg -o ./{name}"), 2).contains("is not overwritten"));
        assert_eq!(read(name), text);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}
