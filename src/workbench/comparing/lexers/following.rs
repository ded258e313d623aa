//! Turns the places where the token rules or the rules differ into texts to offer as evidence.

use rustc_hash::FxHashMap;

use super::EXTRA_TIME;
use super::evidence::{TextEvidence, is_made_by_code};
use crate::compare::tokens::{Alignment, Lead, TokenRun};
use crate::compare::{Counterexample, Operand, Surplus, both_directions};
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::Lexicon;
use crate::workbench::comparing::witnesses::through_changed_rules;

impl TextEvidence<'_> {
    /// Offers the ways to type `pieces`, until one is a witness for `operand`, and returns that.
    fn offer_typed(
        &mut self,
        operand: Operand,
        pieces: &[TokenRun],
        definition: Option<&str>,
        meter: &mut Meter,
    ) -> Result<Option<String>, Halt> {
        for text in self.sides[operand].typist(meter)?.typed(pieces, meter)? {
            if self.offer(&text, definition, meter)? == Some(operand) {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    /// Puts each text that the token rules differ on into sentences of either side.
    pub fn follow_leads(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        for (class, texts) in self.alignment.classes.iter().filter(|it| !it.1.is_empty()) {
            for (side, terminal) in self.sides.iter_mut().zip(class) {
                if let Some(terminal) = terminal {
                    side.typist(meter)?.learn(terminal, texts);
                }
            }
        }
        // Those that one side has a token for are the quickest to try.
        for is_token in [true, false] {
            for lead in &self.alignment.leads {
                for operand in Operand::BOTH {
                    if lead.class[operand].is_some() == is_token && self.is_due(operand, &lead.rule)
                    {
                        self.follow(lead, operand, meter)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn follow(&mut self, lead: &Lead, operand: Operand, meter: &mut Meter) -> Result<(), Halt> {
        let side = &mut self.sides[operand];
        let terminals = match (&lead.class[operand], &side.loaded.lexicon) {
            (Some(terminal), _) => vec![terminal.to_string()],
            (None, Lexicon::Lexer(lexer)) => {
                let lexed = lexer.lex(&lead.text, meter.budget())?;
                if lexed.stuck_at.is_some() && lead.class != [None, None] {
                    return Ok(());
                }
                lexed.names().map(String::from).collect()
            }
            (None, _) if lead.class == [None, None] => Vec::new(),
            (None, _) => return Ok(()),
        };
        for pieces in side.typist(meter)?.holding(&terminals, &lead.text, meter)? {
            if self.offer_typed(operand, &pieces, Some(&lead.rule), meter)?.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Types the sentences that only one of the grammars over classes has.
    pub fn follow_rules(
        &mut self,
        grammars: [&Grammar; 2],
        known: &Counterexample,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        self.offer_counterexample(known.produced_by, &known.sentence, known.is_shortest, meter)?;
        for operand in Operand::BOTH {
            let sure = self.sides[operand].sure.grammar();
            let sure = self.alignment.relabelled(sure, operand as usize);
            let mut pair = grammars;
            pair[operand] = &sure;
            let mut sentences = Vec::new();
            through_changed_rules(pair, meter, &mut |side, name, sentence| {
                sentences.extend((side == operand).then(|| (name.to_owned(), sentence)));
            })?;
            for (name, sentence) in sentences {
                if self.is_due(operand, &name) {
                    let pieces = pieces_of(self.alignment, operand, &sentence);
                    self.offer_typed(operand, &pieces, Some(&name), meter)?;
                }
            }
        }
        let surpluses = both_directions(grammars, known, &meter.budget().at_most(EXTRA_TIME));
        // What was found in time is worth its test.
        let budget = Budget::unlimited();
        let meter = &mut Meter::unlimited(&budget);
        for (operand, surplus) in Operand::BOTH.into_iter().zip(surpluses) {
            if let Surplus::Found { sentence, is_shortest } = surplus {
                self.offer_counterexample(operand, &sentence, is_shortest, meter)?;
            }
        }
        Ok(())
    }

    fn offer_counterexample(
        &mut self,
        operand: Operand,
        sentence: &[String],
        is_shortest: bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (alignment, loaded) = (self.alignment, self.sides[operand].loaded);
        let pieces = pieces_of(alignment, operand, sentence);
        self.needs_code |=
            pieces.iter().any(|it| is_made_by_code(loaded, alignment, &it.terminals[0]));
        let Some(text) = self.offer_typed(operand, &pieces, None, meter)? else { return Ok(()) };
        if let Some(witness) = self.only[operand].iter_mut().find(|it| it.text == text) {
            let is_as_long = witness.sentence.len() == sentence.len();
            witness.is_shortest |= is_shortest && is_as_long && alignment.unsettled.is_empty();
        }
        Ok(())
    }
}

/// A sentence over classes in the terminals of `operand`. Where a class is not the whole of one
/// terminal on both sides, it comes with a text of its own.
fn pieces_of(alignment: &Alignment, operand: Operand, sentence: &[String]) -> Vec<TokenRun> {
    let classes = &alignment.classes;
    let by_name: FxHashMap<_, _> = classes.iter().map(|it| (Alignment::name(it.0), it)).collect();
    let piece = |word: &String| match by_name.get(word) {
        Some((class, texts)) if let Some(terminal) = &class[operand] => {
            let siblings = classes.keys().filter(|it| it[operand] == class[operand]);
            let is_split = class[0] != class[1] || siblings.count() > 1;
            let text = texts.first().filter(|_| is_split).cloned();
            TokenRun { terminals: vec![terminal.to_string()], text }
        }
        _ => TokenRun::of(word.clone()),
    };
    sentence.iter().map(piece).collect()
}
