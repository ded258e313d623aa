//! Copies of unsaved work, so that it outlives a crash or a kill.
//!
//! Each workbench keeps one `NAME.json` while it has unsaved work, and holds a lock on `NAME.lock`.
//! The system drops the lock however the process ends, which is how an orphan is known.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::{Document, Edit, write_atomically};
use crate::platform;

const VERSION: u32 = 1;
/// The most typing that `kill -9` can cost.
const WRITE_EVERY: Duration = Duration::from_millis(200);
/// Under a millisecond of work, yet few enough turns that a busy machine hardly delays the copy.
const BYTES_PER_TURN: usize = 256 << 10;

/// What is unsaved, apart from the grammar's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unsaved {
    pub name: String,
    /// Absent for a grammar that was never saved.
    pub file: Option<KnownFile>,
    /// Absent if they are just as in their file.
    pub sentences: Option<Arc<Vec<String>>>,
    pub sentence_file: Option<KnownFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub imports: Vec<UnsavedImport>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnsavedImport {
    pub file: KnownFile,
    pub text: Arc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KnownFile {
    /// Absolute.
    pub path: PathBuf,
    /// As [`Document::seen`], to tell whether the file has changed since.
    pub seen: Option<u64>,
}

impl KnownFile {
    /// Absent for a path that JSON cannot hold, whose text is then recovered without it.
    pub fn of(document: &Document) -> Option<Self> {
        let path =
            std::path::absolute(&document.path).ok().filter(|path| path.to_str().is_some())?;
        Some(Self { path, seen: document.seen })
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct Stored<Text> {
    version: u32,
    unsaved: Unsaved,
    text: Text,
}

/// Where gramlab keeps what outlives a run.
pub fn state_folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("gramlab"))
}

/// Makes a folder that only its owner can read, unless it is there.
pub(super) fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut folder = fs::DirBuilder::new();
    platform::keep_private(&mut folder);
    folder.recursive(true).create(path)
}

pub(super) fn json_files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let files = fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    Ok(files.filter(|file| file.extension().is_some_and(|kind| kind == "json")).collect())
}

/// Work left by a workbench that is no longer running.
#[derive(Clone, Debug)]
pub struct Orphan {
    file: PathBuf,
    pub unsaved: Unsaved,
    pub text: String,
}

impl Orphan {
    /// The newest first. Files that cannot be read, as of a later version, are left alone.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let mut files = json_files_in(folder).unwrap_or_default();
        files.sort_unstable_by(|a, b| b.cmp(a));
        let is_live = |file: &Path| {
            File::open(file.with_extension("lock"))
                .is_ok_and(|lock| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)))
        };
        let load = |file: PathBuf| {
            let stored: Stored<String> = serde_json::from_slice(&fs::read(&file).ok()?).ok()?;
            (stored.version == VERSION).then_some(Self {
                file,
                unsaved: stored.unsaved,
                text: stored.text,
            })
        };
        files.into_iter().filter(|file| !is_live(file)).filter_map(load).collect()
    }

    pub fn discard(&self) {
        remove(&self.file);
    }
}

fn remove(file: &Path) {
    _ = fs::remove_file(file);
    _ = fs::remove_file(file.with_extension("lock"));
}

struct Update {
    edits: Vec<Edit>,
    unsaved: Option<Unsaved>,
    /// To be discarded once its work is in this workbench's own copy.
    adopted: Option<Orphan>,
}

/// Keeps the copy up to date on a thread of its own. Dropping it writes what is still waiting.
#[derive(Debug)]
pub struct Keeper(Option<(Sender<Update>, JoinHandle<()>)>);

impl Keeper {
    /// `complain` is called once, if a copy cannot be written.
    pub fn start(
        folder: PathBuf,
        complain: impl FnOnce(io::Error) + Send + 'static,
    ) -> io::Result<Self> {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let copy = RecoveryFile::at(folder.join(format!("{now:020}-{}.json", std::process::id())));
        let (updates, inbox) = channel();
        let thread = std::thread::Builder::new()
            .name("recovery".into())
            .spawn(move || keep(&inbox, copy, complain))?;
        Ok(Self(Some((updates, thread))))
    }

    /// `unsaved` is absent when everything is saved, or the user has let it go.
    pub fn update(&self, edits: Vec<Edit>, unsaved: Option<Unsaved>, adopted: Option<Orphan>) {
        if let Some((updates, _)) = &self.0 {
            _ = updates.send(Update { edits, unsaved, adopted });
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((updates, thread)) = self.0.take() {
            drop(updates);
            _ = thread.join();
        }
    }
}

fn keep(inbox: &Receiver<Update>, mut copy: RecoveryFile, complain: impl FnOnce(io::Error)) {
    platform::lower_thread_priority();
    let (mut text, mut complain, mut adopted) = (String::new(), Some(complain), Vec::new());
    while let Ok(mut update) = inbox.recv() {
        let due = Instant::now() + WRITE_EVERY;
        let unsaved = loop {
            update.edits.into_iter().for_each(|edit| edit.apply(&mut text));
            adopted.extend(update.adopted);
            match inbox.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(next) => update = next,
                Err(_) => break update.unsaved,
            }
        };
        match copy.write(unsaved, &text) {
            Ok(()) => adopted.drain(..).for_each(|orphan: Orphan| orphan.discard()),
            Err(error) if let Some(complain) = complain.take() => complain(error),
            Err(_) => {}
        }
    }
}

struct RecoveryFile {
    file: PathBuf,
    lock: Option<File>,
    /// Kept between copies: growing megabytes anew for each holds a core that keys are waiting for.
    json: Vec<u8>,
}

impl RecoveryFile {
    fn at(file: PathBuf) -> Self {
        Self { file, lock: None, json: Vec::new() }
    }

    fn write(&mut self, unsaved: Option<Unsaved>, text: &str) -> io::Result<()> {
        let Some(unsaved) = unsaved else {
            if let Some(_held) = self.lock.take() {
                remove(&self.file);
            }
            return Ok(());
        };
        if self.lock.is_none() {
            create_private_folder(self.file.parent().unwrap_or(&self.file))?;
            let lock = File::create(self.file.with_extension("lock"))?;
            // Where locks are not supported, a copy that is offered too soon beats having none.
            _ = lock.try_lock();
            self.lock = Some(lock);
        }
        self.json.clear();
        let mut writer = BufWriter::with_capacity(BYTES_PER_TURN, Yielding(&mut self.json));
        serde_json::to_writer(&mut writer, &Stored { version: VERSION, unsaved, text })?;
        writer.into_inner().map_err(io::IntoInnerError::into_error)?;
        write_atomically(&self.file, &self.json)
    }
}

/// Lets other threads run before each write. While the worker holds one of two cores, a key would
/// otherwise wait behind a large copy until the scheduler's next tick.
struct Yielding<'b>(&'b mut Vec<u8>);

impl Write for Yielding<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        std::thread::yield_now();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keeper_with_work(folder: &Path) -> Keeper {
        let keeper = Keeper::start(folder.to_owned(), |error| panic!("{error}")).unwrap();
        keeper.update(vec![Edit::Reset("S -> a".into())], Some(Unsaved::default()), None);
        keeper
    }

    #[test]
    fn a_panic_leaves_the_latest_text_and_saving_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let crash = || {
            let _keeper = keeper_with_work(folder.path());
            panic!("on purpose");
        };
        assert!(std::panic::catch_unwind(crash).is_err());
        let orphans = Orphan::all_in(folder.path());
        assert_eq!(orphans.iter().map(|orphan| &orphan.text).collect::<Vec<_>>(), ["S -> a"]);
        keeper_with_work(folder.path()).update(Vec::new(), None, orphans.into_iter().next());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn a_running_workbench_leaves_no_orphan() {
        let folder = tempfile::tempdir().unwrap();
        let mut copy = RecoveryFile::at(folder.path().join("1.json"));
        copy.write(Some(Unsaved::default()), "S -> a").unwrap();
        assert!(Orphan::all_in(folder.path()).is_empty());
    }

    #[test]
    fn a_shorter_copy_holds_nothing_of_the_one_before() {
        let folder = tempfile::tempdir().unwrap();
        let mut copy = RecoveryFile::at(folder.path().join("1.json"));
        copy.write(Some(Unsaved::default()), "S -> a b c").unwrap();
        copy.write(Some(Unsaved::default()), "S -> a").unwrap();
        drop(copy);
        assert_eq!(Orphan::all_in(folder.path())[0].text, "S -> a");
    }

    #[test]
    fn version_one_opens() {
        let folder = tempfile::tempdir().unwrap();
        let stored = r#"{"version":1,"unsaved":{"name":"g.cfg","file":{"path":"/g.cfg","seen":7},"sentences":["a"],"sentence_file":null},"text":"S -> a"}"#;
        fs::write(folder.path().join("1.json"), stored).unwrap();
        let orphan = Orphan::all_in(folder.path()).remove(0);
        let Unsaved { file, sentences, .. } = orphan.unsaved;
        assert_eq!(
            (&*orphan.text, &*sentences.unwrap()[0], file.unwrap().seen),
            ("S -> a", "a", Some(7))
        );
    }
}
