//! Turns each `.lalrpop` file under `src` into a parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A new grammar file must be noticed too, and unchanged ones are skipped by their hash.
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(fuzzing)");
    lalrpop::Configuration::new().use_cargo_dir_conventions().process()
}
