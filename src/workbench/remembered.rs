//! The user's answers in place of guesses, kept for each grammar file from one run to the next.
//!
//! Each grammar has a small file of its own, named by a hash of its path. A change is made under
//! a lock and replaces that file whole, so two workbenches lose nothing of each other's.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::recovery::{create_private_folder, json_files_in};
use super::write_atomically;
use crate::source::Choices;

const VERSION: u32 = 1;
/// Past this many grammars, those that were opened longest ago are forgotten.
const MAX_GRAMMARS: usize = 500;

#[derive(Debug, Serialize, Deserialize)]
struct Stored {
    version: u32,
    path: String,
    choices: Choices,
}

#[derive(Debug)]
pub struct Remembered {
    folder: PathBuf,
}

impl Remembered {
    pub fn under(state_folder: &Path) -> Self {
        Self { folder: state_folder.join("choices") }
    }

    /// The one name of `grammar`, however it was reached, and the file for its choices.
    fn entry(&self, grammar: &Path) -> (String, PathBuf) {
        let whole = grammar.canonicalize().or_else(|_| std::path::absolute(grammar));
        let whole = whole.unwrap_or_else(|_| grammar.to_owned());
        // FNV-1a, as the standard hasher may change with the compiler.
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let hash = whole.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, mix);
        (whole.to_string_lossy().into_owned(), self.folder.join(format!("{hash:016x}.json")))
    }

    /// What cannot be read counts as no choice.
    pub fn recall(&self, grammar: &Path) -> Choices {
        let (path, file) = self.entry(grammar);
        let stored = fs::read(&file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let is_ours = |stored: &Stored| stored.version == VERSION && stored.path == path;
        let Some(Stored { choices, .. }) = stored.filter(is_ours) else {
            return Choices::default();
        };
        let opened = File::options().append(true).open(&file);
        _ = opened.and_then(|file| file.set_modified(SystemTime::now()));
        choices
    }

    pub fn change(&self, grammar: &Path, change: impl FnOnce(&mut Choices)) -> io::Result<()> {
        create_private_folder(&self.folder)?;
        let lock = File::create(self.folder.join("lock"))?;
        // Where locks are not supported, the later of two changes at one instant wins.
        _ = lock.lock();
        let (path, file) = self.entry(grammar);
        if version_of(&file).is_some_and(|version| version > u64::from(VERSION)) {
            return Err(io::Error::other("a later gramlab keeps the choices for this file"));
        }
        let mut choices = self.recall(grammar);
        change(&mut choices);
        if choices == Choices::default() {
            return if file.exists() { fs::remove_file(file) } else { Ok(()) };
        }
        write_atomically(&file, &serde_json::to_vec(&Stored { version: VERSION, path, choices })?)?;
        self.forget_oldest()
    }

    fn forget_oldest(&self) -> io::Result<()> {
        let mut files = json_files_in(&self.folder)?;
        if files.len() > MAX_GRAMMARS {
            files.sort_by_cached_key(|file| fs::metadata(file).and_then(|it| it.modified()).ok());
            files[..files.len() - MAX_GRAMMARS].iter().try_for_each(fs::remove_file)?;
        }
        Ok(())
    }
}

fn version_of(file: &Path) -> Option<u64> {
    serde_json::from_slice::<serde_json::Value>(&fs::read(file).ok()?).ok()?["version"].as_u64()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_workbenches_add_up_and_a_later_version_is_left_alone() {
        let state = tempfile::tempdir().unwrap();
        let [one, two] = [(); 2].map(|()| Remembered::under(state.path()));
        let grammar = state.path().join("g.cfg");
        one.change(&grammar, |it| it.start = Some("B".into())).unwrap();
        two.change(&grammar, |it| it.format = Some("plain".into())).unwrap();
        let Choices { start, format, .. } = one.recall(&grammar);
        assert_eq!((start.unwrap(), format.unwrap()), ("B".into(), "plain".into()));

        let (_, file) = one.entry(&grammar);
        fs::write(&file, r#"{"version":2}"#).unwrap();
        assert_eq!(one.recall(&grammar), Choices::default());
        assert!(one.change(&grammar, |_| {}).is_err() && file.exists());
    }

    #[test]
    fn the_oldest_are_forgotten() {
        let state = tempfile::tempdir().unwrap();
        let remembered = Remembered::under(state.path());
        create_private_folder(&remembered.folder).unwrap();
        for number in 0..MAX_GRAMMARS {
            let file = File::create(remembered.folder.join(format!("{number}.json"))).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
        remembered.change("g.cfg".as_ref(), |it| it.start = Some("B".into())).unwrap();
        assert_eq!(fs::read_dir(&remembered.folder).unwrap().count(), MAX_GRAMMARS + 1);
        assert!(remembered.recall("g.cfg".as_ref()).start.is_some());
    }
}
