//! A grammar with its ties to the text that it was read from.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Reading;
use crate::grammar::{Grammar, IdVec, NonterminalId, RuleId};
use crate::lowering::{Conventions, Lowered, lower};
use crate::passes::Run;
use crate::sentence::{Cutter, Lexicon};
use crate::source::{Basis, Choices, Definition, Diagnostic, Place, Question, Source};
use crate::text::Span;

type LazyCutter = LazyLock<Cutter, Box<dyn FnOnce() -> Cutter + Send>>;

#[derive(Clone, Debug)]
pub struct LoadedGrammar {
    pub reading: Arc<Reading>,
    pub grammar: Grammar,
    pub lexicon: Lexicon,
    places: Arc<IdVec<RuleId, Place>>,
    helpers: Arc<FxHashMap<NonterminalId, Place>>,
    cutter: Arc<LazyCutter>,
    lineage: Lineage,
}

/// How a grammar's rules came of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lineage {
    AsRead,
    /// As an answer to an exercise is read.
    Lenient,
    Rewritten,
}

/// Whether the two come of one reading, not whether their rules are alike.
impl PartialEq for LoadedGrammar {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.places, &other.places)
    }
}

impl LoadedGrammar {
    pub(super) fn new(reading: Arc<Reading>, lowered: Lowered) -> Self {
        let Lowered { grammar, lexicon, places, helpers } = lowered;
        let as_read = (lexicon.clone(), grammar.clone());
        let cutter = LazyCutter::new(Box::new(move || Cutter::new(&as_read.0, &[&as_read.1])));
        let (places, helpers) = (Arc::new(places), Arc::new(helpers));
        Self {
            reading,
            grammar,
            lexicon,
            places,
            helpers,
            cutter: Arc::new(cutter),
            lineage: Lineage::AsRead,
        }
    }

    pub fn source(&self) -> &Source {
        &self.reading.source
    }

    /// Cuts text by the grammar as it was read, whatever passes have made of it since.
    pub fn cutter(&self) -> &Cutter {
        &self.cutter
    }

    /// The alternative that `rule` came from.
    pub fn place_of(&self, rule: RuleId) -> Place {
        self.places.get(rule).copied().unwrap_or_default()
    }

    /// Where `rule` shows in the opened file. For a rule from another file, that is the import.
    pub fn span_of(&self, rule: RuleId) -> Span {
        self.source().in_opened(self.place_of(rule))
    }

    /// The text that `helper` stands for, and its place, if an operator made it.
    pub fn helper_text(&self, helper: NonterminalId) -> Option<(String, Place)> {
        let place = *self.helpers.get(&helper)?;
        Some((self.source().shown(place, self.source().definition_at(place)), place))
    }

    /// The rules that apply only if a predicate without a value holds, each with that predicate.
    pub fn guarded_rules(&self) -> Vec<(RuleId, &str)> {
        let mut guarded = Vec::new();
        for predicate in self.source().predicates.iter().filter(|it| it.value.is_none()) {
            for &place in &predicate.places {
                let around = || self.places.iter().filter(|(_, it)| it.contains(place));
                let innermost = around().map(|(_, it)| it).min_by_key(|it| it.span.range().len());
                let rules = around().filter(|&(_, it)| Some(it) == innermost);
                guarded.extend(rules.map(|(rule, _)| (rule, &*predicate.text)));
            }
        }
        guarded
    }

    /// Whether these are the rules of the text, and not what was made of them.
    pub fn is_as_read(&self) -> bool {
        self.lineage == Lineage::AsRead
    }

    pub fn lineage(&self) -> Lineage {
        self.lineage
    }

    /// Whether the user named the start symbol, in place of the text's own.
    pub fn has_chosen_start(&self) -> bool {
        self.source().guess(Question::Start).is_some_and(|guess| guess.basis == Basis::Chosen)
    }

    pub fn has_lexer(&self) -> bool {
        !matches!(self.lexicon, Lexicon::Spelled)
    }

    /// The result of `run` on this grammar, each rule still tied to the text that it was made from.
    pub fn rewritten(&self, run: &Run) -> Self {
        let place = |rule| run.source_of(run.steps.len(), rule).map(|source| self.place_of(source));
        let places = run.output().rules().map(|rule| place(rule.id).unwrap_or_default());
        let places = Arc::new(places.collect());
        let lineage = if run.steps.is_empty() { self.lineage } else { Lineage::Rewritten };
        Self { grammar: run.output().clone(), places, lineage, ..self.clone() }
    }

    /// The same grammar, with more said of its text.
    pub fn with_diagnostics(&self, mut more: Vec<Diagnostic>) -> Self {
        let mut loaded = self.clone();
        if !more.is_empty() {
            let diagnostics = &mut Arc::make_mut(&mut loaded.reading).diagnostics;
            diagnostics.append(&mut more);
            diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
        }
        loaded
    }

    /// The grammar of `definitions` in place of the source's own, in a notation that has no tokens.
    pub fn with_definitions(&self, definitions: Vec<Definition>) -> Option<Self> {
        let mut source = Source { definitions, ..self.source().clone() };
        let conventions = Conventions { alphabet: self.grammar.alphabet(), ..Default::default() };
        let start = Some(self.grammar.name(self.grammar.start()).to_owned());
        let (choices, mut diagnostics) = (Choices { start, ..Choices::default() }, Vec::new());
        let lowered = lower(&mut source, conventions, &choices, &mut diagnostics)?;
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        let loaded = is_sound.then(|| Self::new(Arc::clone(&self.reading), lowered))?;
        Some(Self { lineage: Lineage::Lenient, ..loaded })
    }

    /// This grammar of an edited text, tied to a `reading` of the text before the edits.
    pub fn tied_to(&self, reading: Arc<Reading>, unedited: &dyn Fn(Place) -> Place) -> Self {
        let places = Arc::new(self.places.values().iter().copied().map(unedited).collect());
        let helpers = Arc::new(self.helpers.iter().map(|(&id, &it)| (id, unedited(it))).collect());
        Self { reading, places, helpers, lineage: Lineage::Lenient, ..self.clone() }
    }

    /// A grammar made some other way, none of whose rules is in this text.
    pub fn with_grammar(self, grammar: Grammar) -> Self {
        let (places, helpers) = Default::default();
        Self { grammar, places, helpers, lineage: Lineage::Rewritten, ..self }
    }

    /// The file whose lexer rules cut this grammar's sentences, as a file at `beside` should name it.
    pub fn lexer_file(&self, beside: Option<&Path>) -> Option<PathBuf> {
        let file = self.source().of_lexer().opened().path.as_ref().filter(|_| self.has_lexer())?;
        let file = std::path::absolute(file).ok()?;
        let folder =
            beside.and_then(|path| Some(std::path::absolute(path).ok()?.parent()?.to_owned()));
        let relative = folder.and_then(|folder| Some(file.strip_prefix(folder).ok()?.to_owned()));
        Some(relative.unwrap_or(file))
    }
}
