//! A file that is being edited: where it is, how it is encoded, and what was last seen of it.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::encoding::{self, Encoding, LoadError, Unencodable};
use crate::platform;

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

/// Replaces the file whole or not at all, through any symbolic links, keeping its permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A device or a pipe cannot be replaced, and a folder gives its own error.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    stage(path, bytes)?.put_in_place()
}

/// A file's next content, on the disk beside it. Dropping this leaves no trace.
pub struct Staged {
    temporary: tempfile::NamedTempFile,
    target: PathBuf,
}

impl Staged {
    pub fn put_in_place(self) -> io::Result<()> {
        self.temporary.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

/// Does all of [`write_atomically`] but the last step, which hardly ever fails.
pub fn stage(path: &Path, bytes: &[u8]) -> io::Result<Staged> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // Renaming over a file needs no right to write to it, so ask for that right first.
        Some(_) => drop(fs::OpenOptions::new().append(true).open(path)?),
        None => {}
    }
    let target = link_target(path)?;
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand so that a new file gets the usual permissions, and errors name no temporary file.
    let create = |path: &Path| fs::OpenOptions::new().write(true).create_new(true).open(path);
    let mut temporary = tempfile::Builder::new().prefix(".gramlab-").make_in(folder, create)?;
    if let Some(metadata) = existing {
        platform::copy_owner(&metadata, temporary.as_file());
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    Ok(Staged { temporary, target })
}

/// Where the links at `path` end, even if nothing is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&target) {
            Ok(next) => target = target.parent().unwrap_or(Path::new("")).join(next),
            Err(_) => return Ok(target),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

#[cfg(test)]
mod tests {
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

    #[cfg(unix)]
    #[test]
    fn saving_keeps_links_and_permissions_and_respects_read_only() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
        fs::set_permissions(&real, fs::Permissions::from_mode(0o440)).unwrap();
        assert_eq!(
            write_atomically(&link, b"newer").unwrap_err().to_string(),
            "the file is read-only"
        );
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
