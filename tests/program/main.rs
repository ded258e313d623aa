//! Tests of the real binary. They are one program, which is quicker to build and to run than nine.

mod cases;
mod commands;
mod compare;
mod diagram;
mod formats;
mod git;
mod grade;
mod limits;
#[cfg(unix)]
mod terminal;
mod workbench;

use assert_cmd::Command;
use serde_json::Value;

const GRAMLAB: &str = env!("CARGO_BIN_EXE_gramlab");

/// How a command ended, and what it printed.
struct Output {
    status: i32,
    out: String,
    err: String,
}

impl Output {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

fn gramlab(arguments: &[&str], input: impl Into<Vec<u8>>) -> Output {
    Output::of(Command::new(GRAMLAB).args(arguments).write_stdin(input))
}
