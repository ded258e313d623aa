//! Opens grammars of one file or several, for the tests of the readers that have lexers.

use crate::formats::{self, Highlight, Loaded, Reader, Reading, Severity, Source};
use crate::limits::Budget;
use crate::sentence::{Cutter, Tester};
use crate::testing::rules;
use crate::text::LineIndex;

pub struct Opened {
    text: String,
    reading: Reading,
}

impl Opened {
    pub fn text(reader: &Reader, text: &str) -> Self {
        Self::files(reader, &[("grammar", text)], None)
    }

    /// Writes `files` to a new folder, and reads the first.
    pub fn files(reader: &Reader, files: &[(&str, &str)], start: Option<&str>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let (name, text) = files[0];
        let source = Source { text, path: Some(&folder.path().join(name)), start };
        Self { text: text.to_owned(), reading: formats::read(reader, &source) }
    }

    #[track_caller]
    pub fn loaded(&self) -> &Loaded {
        self.reading.loaded.as_ref().unwrap_or_else(|| panic!("{:?}", self.reading.diagnostics))
    }

    #[track_caller]
    pub fn rules(&self) -> Vec<String> {
        rules(&self.loaded().grammar)
    }

    #[track_caller]
    pub fn start(&self) -> &str {
        let grammar = &self.loaded().grammar;
        grammar.name(grammar.start())
    }

    #[track_caller]
    pub fn check(&self, accepted: &[&str], rejected: &[&str]) {
        let Loaded { grammar, lexicon, .. } = self.loaded();
        let (cutter, tester) = (Cutter::new(lexicon, &[grammar]), Tester::new(grammar));
        for (texts, expected) in [(accepted, true), (rejected, false)] {
            for text in texts {
                let sentence = cutter.cut(text, &Budget::unlimited()).unwrap();
                let verdict = tester.test(&sentence, &Budget::unlimited()).unwrap();
                assert_eq!(verdict.is_accepted(), expected, "{text:?}: {verdict:?}");
            }
        }
    }

    /// The text that the lexicon gives for a sentence of these terminals.
    pub fn spell(&self, terminals: &[&str]) -> String {
        let Loaded { grammar, lexicon, .. } = self.loaded();
        let words: Vec<_> = terminals.iter().map(|&word| word.to_owned()).collect();
        Cutter::new(lexicon, &[grammar]).spell(&words)
    }

    /// Each message of this severity, after its line.
    pub fn messages(&self, severity: Severity) -> Vec<String> {
        let lines = LineIndex::of(&self.text);
        let found = self.reading.diagnostics.iter().filter(|it| it.severity == severity);
        found.map(|it| format!("{}: {}", lines.row_of(it.span.start) + 1, it.message)).collect()
    }

    #[track_caller]
    pub fn check_error(&self, part: &str) {
        let errors = self.messages(Severity::Error);
        assert!(errors.iter().any(|error| error.contains(part)), "no {part:?} in {errors:?}");
    }

    pub fn coloured(&self, wanted: Highlight) -> Vec<&str> {
        let spans = self.reading.highlights.iter().filter(|(_, highlight)| *highlight == wanted);
        spans.map(|(span, _)| &self.text[span.range()]).collect()
    }
}

/// Reads `sample` under many random edits. Nothing may panic, and every span must be sound.
pub fn check_edits(reader: &Reader, sample: &str) {
    let mut rng = fastrand::Rng::with_seed(1);
    let chars: Vec<char> = sample.chars().chain("é“’\u{a0}\\".chars()).collect();
    for _ in 0..600 {
        let mut edited: Vec<char> = sample.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=edited.len());
            let removed = [0, 1, 1, 8, edited.len()][rng.usize(..5)];
            let added = rng.choice(&chars).copied().filter(|_| rng.bool());
            edited.splice(at..edited.len().min(at + removed), added);
        }
        let text = &String::from_iter(edited);
        (reader.likeness)(text);
        let reading = formats::read(reader, &Source { text, ..Source::default() });
        assert_eq!(reading.loaded.is_none(), reading.has_errors(), "{text}");
        let colours = reading.highlights.iter().map(|&(span, _)| span);
        assert!(colours.clone().flat_map(|span| [span.start, span.end]).is_sorted(), "{text}");
        let rules = reading.loaded.iter().flat_map(|loaded| loaded.spans.values()).copied();
        let mut spans = colours.chain(rules).chain(reading.diagnostics.iter().map(|it| it.span));
        assert!(spans.all(|span| text.get(span.range()).is_some()), "{text}");
        if let Some(Loaded { grammar, lexicon, .. }) = &reading.loaded {
            let budget = Budget::unlimited();
            let sentence = Cutter::new(lexicon, &[grammar]).cut("a 1+é \"(", &budget).unwrap();
            Tester::new(grammar).test(&sentence, &budget).unwrap();
        }
    }
}
