//! Offering the work that an earlier workbench left unsaved.

use crate::text::counted;
use crate::tui::app::{App, Done};
use crate::tui::dialog::{Choice, Picker, Question, action};
use crate::tui::panes::SentencesPane;
use crate::workbench::Document;
use crate::workbench::recovery::{KnownFile, Orphan, Unsaved};

impl App {
    /// What the recovery copy should hold. Nothing once the user has chosen to quit.
    pub fn unsaved(&self) -> Option<Unsaved> {
        let has_let_go = self.is_quitting && self.signal.is_none();
        (self.has_unsaved_work() && !has_let_go).then(|| Unsaved {
            name: self.subject.name.clone(),
            file: self.files.grammar.as_ref().and_then(KnownFile::of),
            sentences: (self.sentences.is_modified() || self.files.sentences.is_none())
                .then(|| self.sentences.list().clone()),
            sentence_file: self.files.sentences.as_ref().and_then(KnownFile::of),
        })
    }

    /// Whether `orphan` is work on the file that is open.
    fn is_open(&self, orphan: &Orphan) -> bool {
        let canonical =
            |file: &KnownFile| file.path.canonicalize().unwrap_or_else(|_| file.path.clone());
        let open = self.files.grammar.as_ref().and_then(KnownFile::of);
        open.is_some()
            && open.as_ref().map(canonical) == orphan.unsaved.file.as_ref().map(canonical)
    }

    fn orphans(&self) -> Vec<Orphan> {
        self.files.recovery_folder.as_deref().map(Orphan::all_in).unwrap_or_default()
    }

    /// Asks about work on the open file or, if none is open, about the latest work.
    pub(super) fn offer_orphan(&mut self) -> Done {
        let orphans = self.orphans();
        match (
            orphans.iter().find(|orphan| self.files.grammar.is_none() || self.is_open(orphan)),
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
            app.files.unwanted.push(unwanted.clone());
            app.tell(
                "It will be deleted when you quit. Until then Ctrl+P, \"recover\", brings it back.",
            )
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
        let Unsaved { name, file, sentences, sentence_file } = &orphan.unsaved;
        let is_ready = self.is_open(orphan) && !self.has_unsaved_work();
        if !is_ready && file.as_ref().is_none_or(|file| self.open_file(&file.path, true).is_err()) {
            self.open_text(
                name.clone(),
                file.as_ref().map(|file| Document::new(file.path.clone(), Default::default())),
                "",
            );
            self.sentences = SentencesPane::default();
        }
        // If a file has changed since, saving must still ask before overwriting it.
        if let Some((document, file)) = self
            .files
            .grammar
            .as_mut()
            .zip(file.as_ref())
            .filter(|_| self.grammar.buffer.text() != orphan.text)
        {
            document.seen = file.seen;
        }
        self.grammar.buffer.replace_all(&orphan.text);
        if let Some(sentences) = sentences {
            let is_open = sentence_file
                .as_ref()
                .is_some_and(|file| self.open_sentences(&file.path, true).is_ok());
            match self.files.sentences.as_mut().zip(sentence_file.as_ref()).filter(|_| is_open) {
                Some((document, file)) => document.seen = file.seen,
                None => self.files.sentences = None,
            }
            self.sentences.change(|list| list.clone_from(sentences));
        }
        match self.has_unsaved_work() {
            true => self.files.adopted = Some(orphan.clone()),
            false => orphan.discard(),
        }
        self.tell(format!("Recovered {name}. Ctrl+S saves it."))
    }
}
