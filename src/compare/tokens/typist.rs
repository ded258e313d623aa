//! Texts of one grammar that hold a given piece of text.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::generate::{Walker, example, shortest_holding};
use crate::sentence::{Lexer, Lexicon, Scanner};
use crate::text::Span;

/// Rules that a terminal is tried in.
const MAX_USES: usize = 12;
/// Terminals in a sentence that is put together token by token, lexing it all each time.
const MAX_CAREFUL: usize = 300;
/// Tokens that one piece of text may be cut into and still be looked for in a sentence.
const MAX_RUN: usize = 4;
const SEPARATORS: [&str; 4] = [" ", "", "\n", "\t"];

/// A piece of a sentence: terminals in a row, with their text if that is not left to the typist.
#[derive(Clone, Debug)]
pub struct TokenRun {
    pub terminals: Vec<String>,
    pub text: Option<String>,
}

impl TokenRun {
    pub fn of(terminal: String) -> Self {
        Self { terminals: vec![terminal], text: None }
    }
}

#[derive(Debug)]
pub struct Typist<'a> {
    lexicon: &'a Lexicon,
    pub walker: Walker,
    /// The texts known for each terminal. In another mode the first may not serve.
    texts: FxHashMap<String, Vec<String>>,
}

impl<'a> Typist<'a> {
    pub fn new(grammar: &Grammar, lexicon: &'a Lexicon, meter: &mut Meter) -> Result<Self, Halt> {
        Ok(Self { lexicon, walker: Walker::of(grammar, meter)?, texts: FxHashMap::default() })
    }

    pub fn learn(&mut self, terminal: &str, texts: &[String]) {
        self.texts_of(terminal).extend_from_slice(texts);
    }

    fn texts_of(&mut self, terminal: &str) -> &mut Vec<String> {
        self.texts.entry(terminal.to_owned()).or_insert_with(|| {
            let text = match self.lexicon {
                Lexicon::Lexer(lexer) => lexer.example(terminal),
                Lexicon::Scanner(scanner) if is_line_end(&**scanner, terminal) => Some("\n".into()),
                Lexicon::Scanner(scanner) => scanner.example(terminal),
                Lexicon::Spelled => None,
            };
            vec![text.unwrap_or_else(|| terminal.to_owned())]
        })
    }

    pub fn pieces(&self, sentence: &[TerminalId]) -> Vec<TokenRun> {
        sentence.iter().map(|&id| TokenRun::of(example(self.walker.grammar.terminal(id)))).collect()
    }

    /// Short sentences in which `text` stands for `terminals`. With none, it stands between two.
    pub fn holding(
        &self,
        terminals: &[String],
        text: &str,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<TokenRun>>, Halt> {
        let (walker, grammar) = (&self.walker, &self.walker.grammar);
        let ids: Option<Vec<_>> = terminals.iter().map(|it| grammar.find_word(it)).collect();
        let Some(ids) = ids.filter(|ids| ids.len() <= MAX_RUN) else { return Ok(Vec::new()) };
        let mut sentences = Vec::new();
        if ids.len() > 1 {
            sentences.extend(shortest_holding(grammar, &ids, meter)?);
        } else {
            meter.spend(grammar.rule_count())?;
            let has_it = |rhs: &[Symbol]| match ids[..] {
                [id] => rhs.contains(&id.into()),
                _ => rhs.iter().any(|it| it.is_terminal()),
            };
            let mut rules: Vec<_> = walker.live_rules().filter(|it| has_it(it.rhs)).collect();
            rules.sort_by_key(|it| {
                Some(walker.around(it.lhs)?.saturating_add(walker.shortest.length_of(it.rhs)?))
            });
            for rule in rules.into_iter().take(MAX_USES) {
                let form = walker.in_context(rule.lhs, rule.rhs, &[], meter)?;
                sentences.extend(walker.shortest_filling(&form, meter)?);
            }
        }
        let mut all = Vec::new();
        for sentence in sentences {
            let places = (0..=sentence.len()).filter(|&at| sentence[at..].starts_with(&ids));
            for at in places.take(MAX_USES) {
                let mut pieces = self.pieces(&sentence);
                let piece = TokenRun { terminals: terminals.to_vec(), text: Some(text.to_owned()) };
                pieces.splice(at..at + ids.len(), [piece]);
                all.push(pieces);
            }
        }
        Ok(all)
    }

    /// Ways to type `pieces`, the easiest to read first. Only a test shows whether one is right.
    pub fn typed(&mut self, pieces: &[TokenRun], meter: &mut Meter) -> Result<Vec<String>, Halt> {
        let choices: Vec<Vec<String>> = pieces
            .iter()
            .map(|piece| match &piece.text {
                Some(text) => vec![text.clone()],
                None => self.texts_of(&piece.terminals[0]).clone(),
            })
            .collect();
        meter.spend(100 * pieces.len())?;
        let firsts: Vec<&str> = choices.iter().map(|texts| &*texts[0]).collect();
        let mut texts = vec![firsts.join(" "), firsts.concat()];
        match self.lexicon {
            Lexicon::Lexer(lexer) if pieces.len() <= MAX_CAREFUL => {
                texts[0] = typed_carefully(&**lexer, pieces, &choices, meter)?;
            }
            Lexicon::Scanner(scanner) if scanner.match_ignored(" ", 0, meter)?.is_empty() => {
                _ = texts.remove(0)
            }
            Lexicon::Spelled => _ = texts.remove(0),
            _ => {}
        }
        texts.dedup();
        Ok(texts)
    }
}

/// Adds each piece by the first of its `choices` and separators that lexes as it should.
fn typed_carefully(
    lexer: &dyn Lexer,
    pieces: &[TokenRun],
    choices: &[Vec<String>],
    meter: &mut Meter,
) -> Result<String, Halt> {
    let (mut text, mut wanted) = (String::new(), Vec::new());
    'pieces: for (piece, own) in pieces.iter().zip(choices) {
        wanted.extend(piece.terminals.iter().map(String::as_str));
        let gaps = if text.is_empty() { &[""][..] } else { &SEPARATORS };
        for (choice, gap) in own.iter().flat_map(|it| gaps.iter().map(move |gap| (it, gap))) {
            let longer = format!("{text}{gap}{choice}");
            meter.spend(20 + longer.len())?;
            let lexed = lexer.lex(&longer, meter.budget())?;
            // A gap must not become part of a token.
            let in_gap = |at: u32| (text.len()..text.len() + gap.len()).contains(&(at as usize));
            let takes_gap = |span: Span| in_gap(span.start) || in_gap(span.end.saturating_sub(1));
            if lexed.stuck_at.is_none()
                && lexed.names().eq(wanted.iter().copied())
                && !lexed.spans().any(takes_gap)
            {
                text = longer;
                continue 'pieces;
            }
        }
        text += &own[0];
    }
    Ok(text)
}

/// Such a terminal often matches a comment too, but code that follows indentation needs the line end.
fn is_line_end(scanner: &dyn Scanner, terminal: &str) -> bool {
    let budget = Budget::unlimited();
    let ends = |text| scanner.match_terminal(terminal, text, 0, &mut Meter::unlimited(&budget));
    ends("\n") == Ok(vec![1]) && ends("a") == Ok(Vec::new())
}
