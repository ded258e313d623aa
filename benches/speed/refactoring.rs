//! A rename in PostgreSQL's grammar, with its proof, beside `compare` on the two texts.

use std::fs;
use std::path::Path;

use crate::needs::Need::File;
use crate::needs::{GRAM_Y, POSTGRESQL, can_run};
use crate::{GRAMLAB, in_turns, output_of, report, seconds};

pub fn run(scratch: &Path) {
    let (old, new) = (scratch.join("gram.y"), scratch.join("renamed.y"));
    // The corpus has only the rules of gram.y.
    let (text, title) = match GRAM_Y.find() {
        Some(path) => (fs::read_to_string(path).unwrap(), "rename with proof, gram.y"),
        None if !can_run("the rename", &[File(POSTGRESQL)]) => return,
        None => (
            output_of(&[&GRAMLAB, &"convert", &POSTGRESQL.path(), &"--to", &"bison"]),
            "rename with proof, gram.y's rules",
        ),
    };
    fs::write(&old, text).unwrap();
    let rename = || {
        output_of(&[
            &GRAMLAB,
            &"refactor",
            &old,
            &"rename",
            &"a_expr",
            &"any_expr",
            &"--require-proof",
        ])
    };
    fs::write(&new, rename()).unwrap();
    let compare = || output_of(&[&GRAMLAB, &"compare", &old, &new, &"--require-proof"]);
    let [ours, theirs] =
        in_turns(5, || [seconds(1, || (), |()| rename()), seconds(1, || (), |()| compare())]);
    report(title, ours, "`gramlab compare`", theirs, 0.33);
}
