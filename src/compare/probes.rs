//! The tester's answers on sentences of letters, charged to a meter.

use super::Operand;
use super::letters::words;
use crate::grammar::TerminalId;
use crate::limits::{Halt, Meter};
use crate::sentence::{Parse, Sentence, Tester};

/// Charges `meter` for a test of `length` terminals, and tells a passed limit from a stop.
pub fn charged<T>(
    result: Result<T, Halt>,
    length: usize,
    meter: &mut Meter,
) -> Result<Option<T>, Halt> {
    meter.charge(100 + 30 * length + length * length / 2);
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Stopped) => Err(Halt::Stopped),
        Err(Halt::Limit(_)) => Ok(None),
    }
}

/// The tester's verdict, unless the sentence passes one of its limits.
pub fn accepts(
    tester: &Tester,
    sentence: &[TerminalId],
    meter: &mut Meter,
) -> Result<Option<bool>, Halt> {
    charged(tester.accepts(sentence, meter.budget()), sentence.len(), meter)
}

/// The trees of `sentence`, unless it has none or they pass a limit.
pub fn parse(
    tester: &Tester,
    sentence: &[TerminalId],
    meter: &mut Meter,
) -> Result<Option<Parse>, Halt> {
    let sentence_of_words = Sentence::of_words(&words(tester.grammar(), sentence));
    let parsed = tester.parse(&sentence_of_words, meter.budget());
    Ok(charged(parsed, 3 * sentence.len(), meter)?.and_then(Result::ok))
}

/// The grammar that accepts `sentence`, if the other rejects it.
pub fn only_producer(
    testers: &[Tester; 2],
    sentence: &[TerminalId],
    meter: &mut Meter,
) -> Result<Option<Operand>, Halt> {
    Ok(match (accepts(&testers[0], sentence, meter)?, accepts(&testers[1], sentence, meter)?) {
        (Some(true), Some(false)) => Some(Operand::First),
        (Some(false), Some(true)) => Some(Operand::Second),
        _ => None,
    })
}
