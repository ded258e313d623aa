//! `analyze --conflicts` on PostgreSQL's own grammar file, against Bison. Both are whole processes.

use std::path::Path;

use crate::needs::Need::{Bison, File};
use crate::needs::{GRAM_Y, can_run};
use crate::{GRAMLAB, in_turns, output_of, peer, report, seconds};

pub fn run(_: &Path) {
    if !can_run("PostgreSQL's conflicts", &[File(GRAM_Y), Bison]) {
        return;
    }
    let file = GRAM_Y.path();
    // The file says `%expect 0`, so Bison fails if it finds a conflict.
    let counts = &peer(&[&GRAMLAB, &"analyze", &file, &"--conflicts", &"--json"])["bison"];
    assert!(counts["shift_reduce"] == 0 && counts["reduce_reduce"] == 0, "Bison's counts differ");
    let [ours, theirs] = in_turns(7, || {
        [
            seconds(3, || (), |()| output_of(&[&GRAMLAB, &"analyze", &file, &"--conflicts"])),
            seconds(1, || (), |()| output_of(&[&"bison", &"-fsyntax-only", &file])),
        ]
    });
    report("PostgreSQL's conflicts, from gram.y", ours, "Bison", theirs, 8.0);
}
