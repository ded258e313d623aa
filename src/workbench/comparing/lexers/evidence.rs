//! Texts that one file accepts and the other rejects, each tested on both.

use rustc_hash::FxHashSet;

use crate::compare::Operand;
use crate::compare::tokens::{Alignment, Typist};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, IdSet, Terminal};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::{Lexicon, Tester};
use crate::workbench::comparing::Witness;
use crate::workbench::comparing::witnesses::MAX_WITNESSES;

pub struct TextEvidence<'a> {
    pub sides: [LexedFile<'a>; 2],
    pub alignment: &'a Alignment,
    pub only: [Vec<Witness>; 2],
    /// A text that would tell them apart if predicates held, with one that it rests on.
    pub doubtful: Option<(String, String)>,
    /// Whether a sentence that tells the rules apart has a token that only code makes.
    pub needs_code: bool,
    pub tried: usize,
}

pub struct LexedFile<'a> {
    pub loaded: &'a LoadedGrammar,
    tester: Tester,
    /// Of the rules that need neither a predicate nor a token that code makes.
    pub sure: Tester,
    typist: Option<Typist<'a>>,
}

impl<'a> LexedFile<'a> {
    pub fn typist(&mut self, meter: &mut Meter) -> Result<&mut Typist<'a>, Halt> {
        let typist = match self.typist.take() {
            Some(typist) => typist,
            None => Typist::new(self.sure.grammar(), &self.loaded.lexicon, meter)?,
        };
        Ok(self.typist.insert(typist))
    }

    fn accepts(&self, tester: &Tester, text: &str, budget: &Budget) -> Result<bool, Halt> {
        Ok(tester.test(&self.loaded.cutter().cut(text, budget)?, budget)?.is_accepted())
    }

    /// A predicate that the lexer takes to be true in cutting `text`.
    fn assumed(&self, text: &str, budget: &Budget) -> Result<Option<String>, Halt> {
        let Lexicon::Lexer(lexer) = &self.loaded.lexicon else { return Ok(None) };
        Ok(lexer.lex(text, budget)?.assumed.first().map(|(_, code)| code.to_string()))
    }

    /// The terminals of an accepted `text`, and a predicate of the rules in its tree.
    fn reading(&self, text: &str, budget: &Budget) -> Result<(Vec<String>, Option<String>), Halt> {
        let sentence = self.loaded.cutter().cut(text, budget)?;
        let Ok(parse) = self.tester.parse(&sentence, budget)? else {
            return Ok(Default::default());
        };
        let (tree, grammar) = (&parse.tree, &self.loaded.grammar);
        let words = tree.preorder().filter_map(|node| {
            Some(match grammar.terminal(tree.symbol(node).terminal()?) {
                Terminal::Word(word) => word.to_string(),
                Terminal::Chars(_) => tree.text(node)?.to_owned(),
            })
        });
        let used: FxHashSet<_> = tree.leftmost_rules().collect();
        let guard = self.loaded.guarded_rules().into_iter().find(|(rule, _)| used.contains(rule));
        Ok((words.collect(), guard.map(|(_, code)| code.to_owned())))
    }
}

impl<'a> TextEvidence<'a> {
    pub fn new(loaded: [&'a LoadedGrammar; 2], alignment: &'a Alignment) -> Self {
        let side = |loaded: &'a LoadedGrammar| LexedFile {
            loaded,
            tester: Tester::new(&loaded.grammar),
            sure: Tester::new(&sure_part(loaded, alignment)),
            typist: None,
        };
        let (only, doubtful) = Default::default();
        Self { sides: loaded.map(side), alignment, only, doubtful, needs_code: false, tried: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.only.iter().all(Vec::is_empty)
    }

    pub fn into_witnesses(mut self) -> [Vec<Witness>; 2] {
        for witnesses in &mut self.only {
            witnesses.sort_by_key(|it| (it.sentence.len(), !it.is_shortest, it.text.len()));
        }
        self.only
    }

    /// Whether each side accepts `text`.
    pub fn verdicts(&mut self, text: &str, meter: &mut Meter) -> Result<[bool; 2], Halt> {
        self.tried += 1;
        meter.spend(500 + 100 * text.len())?;
        let [first, second] =
            self.sides.each_ref().map(|it| it.accepts(&it.tester, text, meter.budget()));
        Ok([first?, second?])
    }

    /// Keeps `text` if just one side accepts it, whatever their code does, and says which.
    pub fn offer(
        &mut self,
        text: &str,
        definition: Option<&str>,
        meter: &mut Meter,
    ) -> Result<Option<Operand>, Halt> {
        let operand = match self.verdicts(text, meter)? {
            [true, false] => Operand::First,
            [false, true] => Operand::Second,
            _ => return Ok(None),
        };
        let (own, other, budget) =
            (&self.sides[operand], &self.sides[operand.other()], meter.budget());
        let (sentence, guard) = own.reading(text, budget)?;
        let is_sure = own.accepts(&own.sure, text, budget)?;
        let assumed = own.assumed(text, budget)?.or(other.assumed(text, budget)?);
        if !is_sure || assumed.is_some() {
            let doubt = assumed.or(guard).map(|code| (text.to_owned(), code));
            self.doubtful = self.doubtful.take().or(doubt);
            return Ok(None);
        }
        let is_due = definition.is_none_or(|name| self.is_due(operand, name));
        let (text, definition) = (text.to_owned(), definition.map(String::from));
        let known = &mut self.only[operand];
        match known.iter_mut().find(|it| it.text == text) {
            Some(twin) => twin.definition = twin.definition.take().or(definition),
            None if !is_due => {}
            None => known.push(Witness { sentence, text, is_shortest: false, definition }),
        }
        Ok(Some(operand))
    }

    /// Whether a witness for `definition` is still wanted.
    pub fn is_due(&self, operand: Operand, definition: &str) -> bool {
        let known = &self.only[operand];
        known.len() < MAX_WITNESSES
            && known.iter().all(|it| it.definition.as_deref() != Some(definition))
    }
}

pub fn is_made_by_code(loaded: &LoadedGrammar, alignment: &Alignment, terminal: &str) -> bool {
    match &loaded.lexicon {
        Lexicon::Lexer(lexer) => alignment.has_code && lexer.example(terminal).is_none(),
        _ => alignment.made_by_code.iter().any(|it| it == terminal),
    }
}

fn sure_part(loaded: &LoadedGrammar, alignment: &Alignment) -> Grammar {
    let grammar = &loaded.grammar;
    let guarded: FxHashSet<_> = loaded.guarded_rules().into_iter().map(|it| it.0).collect();
    let mut by_code = IdSet::empty(grammar.terminal_count());
    for (id, terminal) in grammar.terminals() {
        if matches!(terminal, Terminal::Word(word) if is_made_by_code(loaded, alignment, word)) {
            by_code.insert(id);
        }
    }
    grammar.filtered(|rule| {
        let mut terminals = rule.rhs.iter().filter_map(|it| it.terminal());
        !guarded.contains(&rule.id) && !terminals.any(|id| by_code.contains(id))
    })
}
