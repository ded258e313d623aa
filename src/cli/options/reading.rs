//! `--from` and `--start`, and opening a grammar by them.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rustc_hash::FxHashSet;

use crate::cli::{Reported, diagnostics, say, say_note};
use crate::encoding::{self, Charset};
use crate::formats::{self, LoadedGrammar, PLAIN_ALIASES, READERS, ReadRequest, Reader, Reading};
use crate::limits::Budget;
use crate::lint;
use crate::revision::PastFile;
use crate::source::{Choices, Diagnostic, Severity, Source};
use crate::workbench::Document;

/// Diagnostics of each severity that commands other than `check` print.
const DIAGNOSTICS_SHOWN: usize = 10;

/// The bytes of a file, of `REV:PATH`, or of standard input for `-`.
pub fn load_bytes(path: &Path) -> Result<Vec<u8>> {
    static INPUT_IS_TAKEN: AtomicBool = AtomicBool::new(false);
    let bytes = match PastFile::named(path) {
        Some(past) => past.map(|past| past.bytes),
        None if path != "-" => encoding::load_bytes(path),
        None if INPUT_IS_TAKEN.swap(true, Ordering::Relaxed) => {
            bail!("standard input can be read only once; give a file in place of one -")
        }
        None => encoding::read_bytes(io::stdin().lock(), 0),
    };
    bytes.with_context(|| cannot_read(path))
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", name_of(path))
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

#[derive(Debug, Default, clap::Args)]
pub struct ReadOptions {
    /// Read the grammar as this format, whatever it looks like
    #[arg(long, value_name = "FORMAT", value_parser = reader_parser())]
    pub from: Option<&'static Reader>,
    /// Use this start symbol
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
    /// Take an ANTLR predicate as true or false, as in IsStrictMode=false; may be repeated
    #[arg(long = "predicate", value_name = "CODE=BOOL", value_parser = predicate)]
    predicates: Vec<(String, bool)>,
    /// Read files that are not Unicode in this code page, such as windows-1251, gbk or shift_jis
    #[arg(long, value_name = "NAME", value_parser = code_page)]
    encoding: Option<Charset>,
}

fn predicate(setting: &str) -> Result<(String, bool), &'static str> {
    let parts = setting.rsplit_once('=');
    let parts = parts.and_then(|(code, value)| Some((code.into(), value.trim().parse().ok()?)));
    parts.ok_or("give a predicate's code and then =true or =false, as in IsStrictMode=false")
}

/// The name takes effect as it is parsed, which is before any file is read.
fn code_page(name: &str) -> Result<Charset, &'static str> {
    let name = name.replace("cp932", "shift_jis").replace("cp936", "gbk");
    let name = name.replace("cp949", "euc-kr").replace("cp950", "big5").replace("latin-", "latin");
    let charset = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
    let charset =
        charset.ok_or("give a name such as windows-1253, gbk, big5, shift_jis or euc-kr")?;
    encoding::name_code_page(charset);
    Ok(charset)
}

fn reader_parser() -> impl TypedValueParser<Value = &'static Reader> {
    PossibleValuesParser::new(READERS.map(|reader| reader.name).into_iter().chain(PLAIN_ALIASES))
        .try_map(|name| formats::reader_named(&name).ok_or("there is no such format"))
}

impl ReadOptions {
    pub fn choices(&self) -> Choices {
        let format = self.from.map(|reader| reader.name.to_owned());
        Choices {
            format,
            start: self.start.clone(),
            predicates: self.predicates.clone(),
            ..Choices::default()
        }
    }

    /// What to read for `argument`: a file, `REV:PATH` or `-`.
    pub fn request(&self, argument: &Path) -> Result<ReadRequest> {
        Ok(self.request_with_bytes(argument)?.0)
    }

    /// As [`request`](Self::request), where git has been asked already.
    pub fn request_past(&self, argument: &Path, past: PastFile) -> Result<ReadRequest> {
        Ok(self.request_from(argument, Some(past))?.0)
    }

    fn request_with_bytes(&self, argument: &Path) -> Result<(ReadRequest, Vec<u8>)> {
        let past = PastFile::named(argument).transpose().with_context(|| cannot_read(argument))?;
        self.request_from(argument, past)
    }

    fn request_from(
        &self,
        argument: &Path,
        past: Option<PastFile>,
    ) -> Result<(ReadRequest, Vec<u8>)> {
        let (path, revision, bytes) = match past {
            Some(PastFile { revision, path, bytes }) => (Some(path), Some(revision), bytes),
            None => ((argument != "-").then(|| argument.to_owned()), None, load_bytes(argument)?),
        };
        let (text, encoding) = encoding::decode(&bytes).with_context(|| cannot_read(argument))?;
        let (name, choices) = (name_of(argument), self.choices());
        Ok((ReadRequest { name, path, revision, text, encoding, choices, lately: None }, bytes))
    }

    /// Reads a grammar and prints its diagnostics. Any error among them ends the command.
    pub fn open(&self, path: &Path) -> Result<LoadedGrammar> {
        self.told(self.request(path)?.read(), DIAGNOSTICS_SHOWN, &|_| true)
    }

    /// As [`open`](Self::open) without the notes, and with the file's bytes.
    pub fn open_with_bytes(&self, path: &Path) -> Result<(LoadedGrammar, Vec<u8>)> {
        let (request, bytes) = self.request_with_bytes(path)?;
        Ok((self.told(request.read(), DIAGNOSTICS_SHOWN, &is_no_note)?, bytes))
    }

    /// As [`open`](Self::open) with the lints, and printing every diagnostic.
    pub fn open_linted(&self, path: &Path) -> Result<LoadedGrammar> {
        let (reading, loaded) = self.request(path)?.read();
        let loaded = loaded.map(|loaded| lint::linted(&loaded, &Budget::unlimited()));
        let reading = loaded.as_ref().map_or(reading, |loaded| Arc::clone(&loaded.reading));
        self.told((reading, loaded), usize::MAX, &|_| true)
    }

    /// As [`open`](Self::open) for a second grammar, which keeps its own start symbol if it does
    /// not have the one chosen.
    pub fn open_other(&self, path: &Path) -> Result<LoadedGrammar> {
        self.told_second(self.request(path)?, &|_| true)
    }

    /// Two grammars to set side by side. Their notes are left to the verdict, and a warning that
    /// both draw is printed once.
    pub fn open_pair(&self, first: &Path, second: &Path) -> Result<[LoadedGrammar; 2]> {
        let first = self.told(self.request(first)?.read(), DIAGNOSTICS_SHOWN, &is_no_note)?;
        let said: FxHashSet<_> = first.reading.diagnostics.iter().map(|it| &it.message).collect();
        let is_new = |found: &Diagnostic| is_no_note(found) && !said.contains(&found.message);
        let second = self.told_second(self.request(second)?, &is_new)?;
        Ok([first, second])
    }

    /// As [`open_other`](Self::open_other), with the file for the workbench to follow.
    pub fn open_baseline(&self, path: &Path) -> Result<(LoadedGrammar, Option<Document>)> {
        if !path.exists() {
            return Ok((self.open_other(path)?, None));
        }
        let (document, text) = Document::open(path).with_context(|| cannot_read(path))?;
        let request = ReadRequest {
            name: name_of(path),
            path: Some(path.to_owned()),
            text,
            encoding: document.encoding,
            choices: self.choices(),
            ..ReadRequest::default()
        };
        Ok((self.told_second(request, &|_| true)?, Some(document)))
    }

    fn told_second(&self, request: ReadRequest, is_wanted: Filter<'_>) -> Result<LoadedGrammar> {
        let (reading, loaded) = request.read_as_second();
        if let (Some(chosen), Some(loaded)) = (&self.start, &loaded)
            && !loaded.has_chosen_start()
        {
            let own = loaded.grammar.name(loaded.grammar.start());
            say_note(loaded, &format!("it has no {chosen}, so its start symbol stays {own}"));
        }
        self.told((reading, loaded), DIAGNOSTICS_SHOWN, is_wanted)
    }

    /// Prints up to `limit` of the errors, and of each kind of the others that `is_wanted` accepts.
    fn told(
        &self,
        (reading, loaded): (Arc<Reading>, Option<LoadedGrammar>),
        limit: usize,
        is_wanted: Filter<'_>,
    ) -> Result<LoadedGrammar> {
        let shown = reading.diagnostics.iter().filter(|found| found.is_error() || is_wanted(found));
        diagnostics::print_all(&reading, shown, limit);
        let is_about_text = |found: &Diagnostic| found.span != Default::default();
        if self.from.is_none() && reading.of_severity(Severity::Error).any(is_about_text) {
            let (name, format) = (&reading.name, reading.reader.name);
            say(&format!("{name}: it was read as {format}; --from FORMAT reads it as another"));
        }
        keep_until_exit(Arc::clone(&reading.source));
        Ok(loaded.ok_or(Reported)?)
    }
}

/// Freeing a large file's source takes a tenth as long as reading it, so the last is never freed.
fn keep_until_exit(source: Arc<Source>) {
    static LAST: Mutex<Option<Arc<Source>>> = Mutex::new(None);
    if let Ok(mut last) = LAST.lock() {
        *last = Some(source);
    }
}

type Filter<'a> = &'a dyn Fn(&Diagnostic) -> bool;

fn is_no_note(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity != Severity::Note
}
