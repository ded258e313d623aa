//! What the rows need besides gramlab. A row that lacks something says so, and is skipped.

use std::path::PathBuf;
use std::process::Command;

pub const PYTHON: &str = "target/peers/bin/python";

/// A public file or folder, which the user supplies.
#[derive(Clone, Copy)]
pub struct Input {
    variable: &'static str,
    /// Its place in the folder that the variable names, or nothing if the variable names it.
    within: &'static str,
    source: &'static str,
}

const fn in_corpus(within: &'static str, source: &'static str) -> Input {
    Input { variable: "GRAMLAB_CORPUS", within, source }
}

const fn in_java(within: &'static str, source: &'static str) -> Input {
    Input { variable: "GRAMLAB_JAVA", within, source }
}

const LARGE_GRAMMARS: &str =
    "in packages/grammars/large_grammars.zip of https://github.com/nltk/nltk_data";
const JAVA_GRAMMAR: &str = "in java/java of https://github.com/antlr/grammars-v4";

pub const POSTGRESQL: Input = in_corpus(
    "plain/postgresql.cfg",
    "`gramlab convert --to plain` of src/backend/parser/gram.y in PostgreSQL 17",
);
pub const C11: Input = in_corpus(
    "plain/c11.cfg",
    "`gramlab convert --to plain` of c11.y in https://github.com/DiUS/cser",
);
pub const COMMANDTALK: Input = in_corpus("nltk/commandtalk.cfg", LARGE_GRAMMARS);
pub const COMMANDTALK_SENTENCES: Input =
    in_corpus("nltk/commandtalk_sentences.txt", LARGE_GRAMMARS);
pub const GRAM_Y: Input = Input {
    variable: "GRAMLAB_GRAM_Y",
    within: "",
    source: "src/backend/parser/gram.y of PostgreSQL 17, https://github.com/postgres/postgres",
};
pub const JAVA_LEXER: Input = in_java("grammar/JavaLexer.g4", JAVA_GRAMMAR);
pub const JAVA_PARSER: Input = in_java("grammar/JavaParser.g4", JAVA_GRAMMAR);
pub const JAVA_PARSER_BASE: Input = in_java("grammar/Java/JavaParserBase.java", JAVA_GRAMMAR);
pub const JAVA_SOURCES: Input =
    in_java("sources", "https://github.com/antlr/antlr4 at the tag 4.13.2");

impl Input {
    pub fn find(self) -> Option<PathBuf> {
        let usual = || (self.variable == C11.variable).then(|| "../shared/corpus".into());
        let mut path = PathBuf::from(std::env::var_os(self.variable).or_else(usual)?);
        path.extend(Some(self.within).filter(|within| !within.is_empty()));
        std::path::absolute(path).ok().filter(|path| path.exists())
    }

    pub fn path(self) -> PathBuf {
        self.find().expect("a row asks for its inputs with `can_run` first")
    }
}

#[derive(Clone, Copy)]
pub enum Need {
    File(Input),
    /// A package, by the name that imports it.
    Python(&'static str),
    Marpa,
    Bison,
    Jdk,
    Linux,
}

impl Need {
    /// What is missing and how to get it, if it is missing.
    fn lack(self) -> Option<String> {
        let peer = |name: &str, probe: &[&str]| {
            let output = Command::new(probe[0]).args(&probe[1..]).output();
            let is_there = output.is_ok_and(|output| output.status.success());
            (!is_there).then(|| format!("{name}, which tests/peers/install installs"))
        };
        match self {
            Self::File(input @ Input { variable, within, source }) => {
                let separator = if within.is_empty() { "" } else { "/" };
                let lack = format!("${variable}{separator}{within}, which is {source}");
                input.find().is_none().then_some(lack)
            }
            Self::Python(package) => peer(
                &format!("{package} in target/peers"),
                &[PYTHON, "-c", &format!("import {package}")],
            ),
            Self::Marpa => peer("Perl's Marpa::R2", &["perl", "-MMarpa::R2", "-e1"]),
            Self::Bison => peer("bison", &["bison", "--version"]),
            Self::Jdk => peer("javac", &["javac", "--version"]),
            Self::Linux => (!cfg!(target_os = "linux"))
                .then(|| "Linux, whose /proc tells a process's memory".to_owned()),
        }
    }
}

/// Whether all that `rows` need is there. If not, it says what is missing.
pub fn can_run(rows: &str, needs: &[Need]) -> bool {
    let lacks: Vec<_> = needs.iter().filter_map(|need| need.lack()).collect();
    if !lacks.is_empty() {
        eprintln!("skipped: {rows}. See \"Inputs\" in docs/speed.md.");
        lacks.iter().for_each(|lack| eprintln!("  missing: {lack}"));
    }
    lacks.is_empty()
}
