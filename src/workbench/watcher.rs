//! Tells when a file may have changed on disk, without polling.

use std::path::Path;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

/// Watches for as long as it lives.
#[derive(Debug)]
pub struct Watcher {
    _folder: RecommendedWatcher,
}

impl Watcher {
    /// Absent where the system cannot watch. Saving still checks the file first.
    pub fn start(path: &Path, changed: impl Fn() + Send + 'static) -> Option<Self> {
        let file = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
        let name = file.file_name()?.to_owned();
        let on_event = move |event: notify::Result<Event>| {
            let is_ours =
                |event: &Event| event.paths.iter().any(|path| path.file_name() == Some(&name));
            if event
                .is_ok_and(|event| !matches!(event.kind, EventKind::Access(_)) && is_ours(&event))
            {
                changed();
            }
        };
        // Editors save by renaming a new file over the old one, so it is the folder that is watched.
        let mut folder = notify::recommended_watcher(on_event).ok()?;
        folder.watch(file.parent()?, RecursiveMode::NonRecursive).ok()?;
        Some(Self { _folder: folder })
    }
}
