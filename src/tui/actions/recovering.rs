//! Offering the work that an earlier workbench left unsaved.

use crate::text::counted;
use crate::tui::app::{App, Done};
use crate::tui::dialog::{Choice, Picker, Question, action};
use crate::tui::panes::SentencesPane;
use crate::workbench::Document;
use crate::workbench::recovery::{Orphan, Unsaved};

impl App {
    /// What the recovery copy should hold. Nothing once the user has chosen to quit.
    pub fn unsaved(&self) -> Option<Unsaved> {
        let has_let_go = self.is_quitting && self.signal.is_none();
        (self.has_unsaved_work() && !has_let_go).then(|| Unsaved {
            name: self.subject.name.clone(),
            path: self.absolute_path(),
            seen: self.files.grammar.as_ref().and_then(|document| document.seen),
            sentences: self.sentences.list().clone(),
        })
    }

    /// Absent too for a path that JSON cannot hold, whose text is then recovered without it.
    fn absolute_path(&self) -> Option<std::path::PathBuf> {
        std::path::absolute(self.subject.path.as_ref()?).ok().filter(|path| path.to_str().is_some())
    }

    fn orphans(&self) -> Vec<Orphan> {
        self.files.recovery_folder.as_deref().map(Orphan::all_in).unwrap_or_default()
    }

    /// Asks about work on the open file or, if none is open, about the latest work.
    pub(super) fn offer_orphan(&mut self) -> Done {
        let (orphans, path) = (self.orphans(), self.absolute_path());
        let canonical = |path: &Option<std::path::PathBuf>| {
            path.clone().map(|path| path.canonicalize().unwrap_or(path))
        };
        match (
            orphans.iter().find(|orphan| {
                path.is_none() || canonical(&orphan.unsaved.path) == canonical(&path)
            }),
            orphans.first(),
        ) {
            (Some(orphan), _) => self.ask_about(orphan),
            (None, Some(other)) => self.tell(format!(
                "Unsaved work on {} was kept. Ctrl+P, then \"recover\", opens it.",
                other.unsaved.name
            )),
            (None, None) => Ok(()),
        }
    }

    fn ask_about(&mut self, orphan: &Orphan) -> Done {
        let (wanted, unwanted) = (orphan.clone(), orphan.clone());
        let recover = action(move |app| app.recover(&wanted));
        let discard = action(move |app| {
            unwanted.discard();
            app.tell("Discarded.")
        });
        let answers = vec![
            ("Recover it", action(move |app| app.after_saving(recover.clone()))),
            ("Discard it", discard),
            ("Keep it for later", action(|_| Ok(()))),
        ];
        let text = format!(
            "gramlab ended with unsaved work on {} ({}).",
            orphan.unsaved.name,
            counted(orphan.text.lines().count(), "line")
        );
        self.show(Question::of("Unsaved work was kept", text, answers))
    }

    pub fn pick_orphan(&mut self) -> Done {
        let choice = |orphan: Orphan| {
            let (name, first_line) = (
                orphan.unsaved.name.clone(),
                orphan.text.lines().next().unwrap_or_default().chars().take(40).collect::<String>(),
            );
            Choice::new(&name, &first_line, move |app| app.ask_about(&orphan))
        };
        match self.orphans() {
            orphans if orphans.is_empty() => Err("There is no unsaved work to recover.".into()),
            orphans => self.show(Picker::of("Recover", orphans.into_iter().map(choice))),
        }
    }

    fn recover(&mut self, orphan: &Orphan) -> Done {
        let Unsaved { name, path, seen, sentences } = &orphan.unsaved;
        let is_open = path.is_some() && *path == self.absolute_path() && !self.has_unsaved_work();
        if !is_open && path.as_ref().is_none_or(|path| self.open_file(path, true).is_err()) {
            self.open_text(
                name.clone(),
                path.clone().map(|path| Document::new(path, Default::default())),
                "",
            );
            self.sentences = SentencesPane::default();
        }
        // If the file has changed since, saving must still ask before overwriting it.
        if let Some(document) =
            self.files.grammar.as_mut().filter(|_| self.grammar.buffer.text() != orphan.text)
        {
            document.seen = *seen;
        }
        self.grammar.buffer.replace_all(&orphan.text);
        self.sentences.change(|list| list.clone_from(sentences));
        match self.has_unsaved_work() {
            true => self.files.adopted = Some(orphan.clone()),
            false => orphan.discard(),
        }
        self.tell(format!("Recovered {name}. Ctrl+S saves it."))
    }
}
