//! `REV:PATH`, and the two ways to use gramlab from git that `docs/git.md` shows.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::GRAMLAB;

const PAGE: &str = include_str!("../../docs/git.md");

struct Repository(tempfile::TempDir);

impl Repository {
    /// With one commit of `files`. Absent on a machine without git.
    fn of(files: &[(&str, &str)]) -> Option<Self> {
        Command::new("git").arg("--version").output().ok()?;
        let repository = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| repository.write(name, text));
        assert_eq!(repository.shell("git init -q . && git add . && git commit -qm first").0, 0);
        Some(repository)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// The exit status, and all that was printed.
    fn shell(&self, script: &str) -> (i32, String) {
        let folders = std::env::var_os("PATH").unwrap();
        let own = Path::new(GRAMLAB).parent().map(Path::to_owned);
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {script}")]).current_dir(self.0.path());
        shell.env(
            "PATH",
            std::env::join_paths(own.into_iter().chain(std::env::split_paths(&folders))).unwrap(),
        );
        shell.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        for role in ["AUTHOR", "COMMITTER"] {
            shell
                .env(format!("GIT_{role}_NAME"), "test")
                .env(format!("GIT_{role}_EMAIL"), "test@example.com");
        }
        let done = shell.output().unwrap();
        (done.status.code().unwrap(), String::from_utf8(done.stdout).unwrap())
    }
}

/// The code block of the page that holds `mark`.
fn documented(mark: &str) -> &'static str {
    let mut blocks = PAGE.split("```").skip(1).step_by(2);
    blocks.find(|block| block.contains(mark)).unwrap().trim_start_matches("sh\n")
}

#[test]
fn imports_and_the_lexer_come_from_the_same_revision() {
    let files = [
        ("src/P.g4", "parser grammar P; options { tokenVocab = L; } s : N EOF ;"),
        ("L.g4", "lexer grammar L; import D; N : DIGIT ;"),
        ("D.g4", "lexer grammar D; fragment DIGIT : [0-9] ;"),
    ];
    let Some(repository) = Repository::of(&files) else { return };
    repository.write("D.g4", "lexer grammar D; fragment DIGIT : [0-1] ;");
    assert_eq!(repository.shell("gramlab test HEAD:src/P.g4 7").0, 0);
    assert_eq!(repository.shell("gramlab test src/P.g4 7").0, 1);
    for old in ["HEAD:src/P.g4", "HEAD:./P.g4", "HEAD:P.g4", ":src/P.g4"] {
        let (status, out) = repository.shell(&format!("cd src && gramlab diff {old} P.g4"));
        assert!(
            status == 1 && out.starts_with("- fragment DIGIT : [0-9]\n+ fragment"),
            "{old}: {out}"
        );
    }
}

#[test]
fn a_revision_is_only_ever_a_name() {
    let Some(repository) = Repository::of(&[("g.cfg", "S -> a"), ("HEAD:x.cfg", "S -> b")]) else {
        return;
    };
    let (status, out) = repository.shell("gramlab check -- --output=made:g.cfg");
    assert!(status == 2 && out.contains("git has no file g.cfg at --output=made"), "{out}");
    assert_eq!(repository.shell("git status --porcelain").1, "");
    assert_eq!(repository.shell("gramlab test HEAD:x.cfg b").0, 0);
}

#[test]
fn the_documented_difftool_line_and_hook_work() {
    let before = "%token N\n%%\nlist : N | list ',' N ;\n";
    let Some(repository) = Repository::of(&[("src/parser.y", before)]) else { return };
    repository.write(".git/hooks/pre-commit", documented("#!/bin/sh"));
    repository.write("src/parser.y", &before.replace("list ',' N", "list N"));
    let (_, out) = repository.shell(documented("difftool"));
    assert!(out.contains("- list : list ',' N\n+ list : list N\n"), "{out}");
    let (status, out) =
        repository.shell("chmod +x .git/hooks/pre-commit && git commit -qam second");
    assert!(status == 1 && out.starts_with("different"), "{out}");
    repository.write("src/parser.y", &before.replace("N | list ',' N", "list ',' N | N"));
    assert_eq!(repository.shell("git commit -qam second").0, 0);
}

#[test]
fn the_example_of_the_page_and_the_readme_is_real() {
    let calculator = include_str!("../../grammars/calc.y");
    let Some(repository) = Repository::of(&[("calc.y", calculator)]) else { return };
    repository.write("calc.y", &calculator.replace("%left '-'", "%nonassoc '-'"));
    let command = "gramlab compare HEAD:calc.y calc.y";
    let shown = format!("$ {command}\n{}```", repository.shell(command).1);
    assert!(PAGE.contains(&shown) && include_str!("../../README.md").contains(&shown), "{shown}");
}
