//! Fuzzes what `FUZZ` names: `refactorings`, `detection`, or a format's reader.
#![no_main]

use std::sync::{LazyLock, Mutex};
use std::{env, fs, panic};

use gramlab::fuzzing::{readers, refactorings};

static TARGET: LazyLock<String> = LazyLock::new(|| env::var("FUZZ").expect("FUZZ is not set"));
static INPUT: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Keeps the shortest input that panics at each place, so that a run can go on past a finding.
fn keep_finding(panic: &panic::PanicHookInfo<'_>) {
    let place = panic.location().unwrap();
    let file = place.file().rsplit("src/").next().unwrap().replace('/', "-");
    let path = format!("artifacts/{}-panic-{file}-{}", *TARGET, place.line());
    let input = INPUT.lock().unwrap();
    if fs::read(&path).ok().is_none_or(|kept| input.len() < kept.len()) {
        eprintln!("{path}: {panic}");
        fs::write(path, &*input).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: panic::set_hook(Box::new(keep_finding)), |bytes: &[u8]| {
    bytes.clone_into(&mut INPUT.lock().unwrap());
    let text = String::from_utf8_lossy(bytes);
    _ = panic::catch_unwind(|| match TARGET.as_str() {
        "refactorings" => refactorings::exercise(&text, bytes.len() as u64 % 16),
        "detection" => readers::exercise(&text, None),
        format => readers::exercise(&text, Some(format)),
    });
});
