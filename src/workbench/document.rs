//! A file that is being edited: where it is, how it is encoded, and what was last seen of it.

use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use super::atomic::{Staged, stage, write_atomically};
use crate::encoding::{self, Encoding, LoadError, Unencodable};

#[derive(Clone, Debug)]
pub struct Document {
    pub path: PathBuf,
    pub encoding: Encoding,
    /// A hash of the bytes last read or written. Times alone would miss a quick change.
    pub seen: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("it has changed on disk")]
    Changed,
    #[error(transparent)]
    Unencodable(#[from] Unencodable),
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

impl Document {
    /// A file that is not expected to exist yet.
    pub fn new(path: PathBuf, encoding: Encoding) -> Self {
        Self { path, encoding, seen: None }
    }

    pub fn open(path: &Path) -> Result<(Self, String), LoadError> {
        let bytes = encoding::load_bytes(path)?;
        let (text, encoding) = encoding::decode(&bytes)?;
        Ok((Self { path: path.to_owned(), encoding, seen: Some(fingerprint(&bytes)) }, text))
    }

    /// As [`open`](Self::open), but a missing file is a new, empty one.
    pub fn open_or_new(path: &Path) -> Result<(Self, String), LoadError> {
        match Self::open(path) {
            Err(LoadError::Io(error)) if error.kind() == io::ErrorKind::NotFound => {
                Ok((Self::new(path.to_owned(), Encoding::default()), String::new()))
            }
            opened => opened,
        }
    }

    pub fn is_new(&self) -> bool {
        self.seen.is_none()
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy().into_owned()
    }

    /// Whether the file now holds something that saving would destroy.
    pub fn has_changed_on_disk(&self) -> bool {
        self.path.is_file()
            && encoding::load_bytes(&self.path)
                .map(|bytes| fingerprint(&bytes))
                .ok()
                .is_none_or(|now| Some(now) != self.seen)
    }

    pub fn save(&mut self, text: &str) -> Result<(), SaveError> {
        if self.has_changed_on_disk() { Err(SaveError::Changed) } else { self.overwrite(text) }
    }

    pub fn overwrite(&mut self, text: &str) -> Result<(), SaveError> {
        let bytes = self.encoding.encode(text)?;
        write_atomically(&self.path, &bytes)?;
        self.seen = Some(fingerprint(&bytes));
        Ok(())
    }

    /// Does all of [`save`](Self::save) but the last step, so that several files change together.
    pub fn stage(&self, text: &str) -> Result<StagedSave, SaveError> {
        if self.has_changed_on_disk() {
            return Err(SaveError::Changed);
        }
        let bytes = self.encoding.encode(text)?;
        let saved = Self { seen: Some(fingerprint(&bytes)), ..self.clone() };
        Ok(StagedSave { staged: stage(&self.path, &bytes)?, saved })
    }
}

pub struct StagedSave {
    staged: Staged,
    saved: Document,
}

impl StagedSave {
    pub fn put_in_place(self) -> io::Result<Document> {
        self.staged.put_in_place().map(|()| self.saved)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_change_on_disk_is_never_overwritten_unasked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("g.cfg");
        fs::write(&path, "a\r\n").unwrap();
        let (mut document, _) = Document::open(&path).unwrap();
        fs::write(&path, "b\r\n").unwrap();
        assert!(matches!(document.save("c\n"), Err(SaveError::Changed)));
        assert_eq!(fs::read(&path).unwrap(), b"b\r\n");
        document.overwrite("c\n").unwrap();
        document.save("d\n").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"d\r\n");
    }
}
