//! Feeds a sentence to a chart.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::automaton::StateId;
use super::chart::{Arrival, Chart, Place, Replayed, too_large};
use super::lookahead::Ahead;
use crate::grammar::{IdVec, NonterminalId, Symbol, Terminal, TerminalId, ids};
use crate::limits::{Halt, Meter};
use crate::sentence::cut::Cut;
use crate::sentence::limits::MAX_CHART_BYTES;
use crate::sentence::{Rejection, Scanner, Sentence, Tokens, WordId};
use crate::text::Span;

/// What a call to a scanner costs, in steps.
const MATCH_STEPS: usize = 40;
/// What a nonterminal in a table of spans costs, so that the limit on steps bounds its memory.
const KEPT_STEPS: usize = 40;

/// How an accepted text was read. A verdict does not need it.
#[derive(Debug, Default)]
pub struct Trail {
    /// Each with the place that it leads to.
    pub arrivals: Vec<(Place, Arrival)>,
    /// The places where the whole text is a sentence.
    pub finals: Vec<Place>,
}

/// Reads `length` tokens one after another, for as long as a sentence may go on with them.
#[inline]
fn read_row(
    chart: &mut Chart,
    length: usize,
    token_at: impl Fn(&mut Chart, usize) -> (StateId, Ahead),
    meter: &mut Meter,
) -> Result<bool, Halt> {
    chart.automaton.announce(length);
    let mut state = if length == 0 { StateId::EMPTY } else { token_at(chart, 0).0 };
    for at in 1..=length {
        let (next, ahead) =
            if at < length { token_at(chart, at) } else { (StateId::EMPTY, Ahead::END) };
        if !chart.extend(&Arrival::of(at as Place - 1, state), ahead, meter)? {
            return Ok(false);
        }
        state = next;
    }
    Ok(chart.accepts())
}

/// Adds the place that `arrivals` lead to, with nothing known of what comes next.
fn read_blindly(chart: &mut Chart, arrivals: &[Arrival], meter: &mut Meter) -> Result<bool, Halt> {
    let goes_on = chart.extend(arrivals, Ahead::UNKNOWN, meter)?;
    chart.check_limits(meter)?;
    Ok(goes_on)
}

pub fn read_terminals(
    chart: &mut Chart,
    terminals: &[TerminalId],
    meter: &mut Meter,
) -> Result<bool, Halt> {
    chart.begin();
    let token_at = |chart: &mut Chart, at: usize| chart.automaton.token_of(terminals[at]);
    read_row(chart, terminals.len(), token_at, meter)
}

/// The lengths, rising, of the beginnings of `text` whose characters are a sentence, ε aside.
pub fn read_beginnings(
    chart: &mut Chart,
    text: &str,
    meter: &mut Meter,
) -> Result<Vec<usize>, Halt> {
    chart.begin();
    let mut lengths = Vec::new();
    for ((at, c), origin) in text.char_indices().zip(0..) {
        let end = at + c.len_utf8();
        let (state, _) = chart.automaton.token_of_word(&text[at..end]);
        if !read_blindly(chart, &Arrival::of(origin, state), meter)? {
            break;
        }
        lengths.extend(chart.accepts().then_some(end));
    }
    Ok(lengths)
}

/// Says why `sentence` is rejected, if it is. Otherwise it fills in `trail`.
pub fn read(
    chart: &mut Chart,
    sentence: &Sentence,
    trail: Option<&mut Trail>,
    meter: &mut Meter,
) -> Result<Option<Rejection>, Halt> {
    chart.begin();
    let text = &sentence.text;
    let tokens = match &sentence.cut {
        Cut::Tokens(tokens) => tokens,
        Cut::Scanned(scanner) => {
            let unwanted = &mut Trail::default();
            return read_scanned(chart, text, &**scanner, trail.unwrap_or(unwanted), meter);
        }
    };
    let states = states_of_words(chart, tokens);
    let token_at = |_: &mut Chart, at: usize| states[tokens.list[at].0];
    if !read_row(chart, tokens.list.len(), token_at, meter)? || tokens.stuck_at.is_some() {
        return reject_tokens(chart, text, tokens, &states, meter).map(Some);
    }
    if let Some(trail) = trail {
        let arrival = |(&(word, span), from): (&(WordId, Span), Place)| {
            (from + 1, Arrival { from, token: states[word].0, span })
        };
        trail.arrivals.extend(tokens.list.iter().zip(0..).map(arrival));
        trail.finals.push(chart.last_place());
    }
    Ok(None)
}

/// The state of having read each distinct word. It is empty for an unknown word.
type WordStates = IdVec<WordId, (StateId, Ahead)>;

fn states_of_words(chart: &mut Chart, tokens: &Tokens) -> WordStates {
    let words = ids(tokens.words.len()).map(|word| tokens.words.get(word));
    words.map(|word| chart.automaton.token_of_word(word)).collect()
}

/// Why `chart` did not accept `tokens`.
fn reject_tokens(
    chart: &mut Chart,
    text: &str,
    tokens: &Tokens,
    states: &WordStates,
    meter: &mut Meter,
) -> Result<Rejection, Halt> {
    // Lookahead has left out of the last places just what a rejection must list. The last that a
    // sentence passes through is one of the last two.
    let mut place = chart.last_place();
    while let Some(origin) = place.checked_sub(1) {
        chart.retract(place);
        let state = states[tokens.list[origin as usize].0].0;
        if read_blindly(chart, &Arrival::of(origin, state), meter)? {
            break;
        }
        chart.retract(place);
        place = origin;
    }
    let (read, rest) = tokens.list.split_at(place as usize);
    let (before, could_end) = (read.last().map(|it| it.1), chart.accepts());
    let end = Span::new(text.len(), text.len());
    let span = rest.first().map(|it| it.1).or(tokens.stuck_at).unwrap_or(end);
    // A lexer's token that no rule uses is unexpected, but it is no unknown word.
    let unknown = rest.iter().find(|&&(word, span)| {
        states[word].0 == StateId::EMPTY && text.get(span.range()) == Some(tokens.words.get(word))
    });
    let assumed = tokens.assumed.iter().rfind(|(earlier, _)| earlier.start <= span.start);
    let name = |&(word, _): &(WordId, Span)| tokens.words.get(word).to_owned();
    Ok(Rejection {
        read_as: rest.first().map(name),
        unknown: unknown.map(name),
        unlexed: rest.is_empty() && tokens.stuck_at.is_some(),
        assumed: assumed.and_then(|(at, code)| Some((text.get(at.range())?.into(), code.clone()))),
        within: chart.innermost(place),
        ..Rejection::new(text, before, span, chart.expected(place), could_end)
    })
}

/// Gives `visit` each span of `tokens` that some nonterminals derive, with those nonterminals.
pub fn read_spans(
    chart: &mut Chart,
    tokens: &Tokens,
    meter: &mut Meter,
    mut visit: impl FnMut(Range<usize>, Vec<NonterminalId>),
) -> Result<(), Halt> {
    chart.begin_everywhere();
    let states = states_of_words(chart, tokens);
    for (&(word, _), from) in tokens.list.iter().zip(0..) {
        let token = Arrival::of(from, states[word].0);
        read_blindly(chart, &token, meter)?;
        let mut found = Vec::new();
        chart.replay(&token, Ahead::UNKNOWN, meter, &mut |step| {
            if let Replayed::State(origin, closed) = step {
                found.push((origin, closed.done));
            }
        })?;
        for (origin, done) in found {
            let slots = chart.automaton.symbols.get(done);
            meter.spend(slots.len() * KEPT_STEPS)?;
            let symbols = slots.iter().map(|&slot| chart.automaton.items.symbol(slot));
            visit(
                origin as usize..from as usize + 1,
                symbols.filter_map(Symbol::nonterminal).collect(),
            );
        }
    }
    Ok(())
}

/// A place is an offset where some terminal ends. Ignored text belongs to the terminal after it,
/// and a terminal leads from one place to another only once, so that text adds no trees.
fn read_scanned(
    chart: &mut Chart,
    text: &str,
    scanner: &dyn Scanner,
    trail: &mut Trail,
    meter: &mut Meter,
) -> Result<Option<Rejection>, Halt> {
    let grammar = chart.automaton.items.grammar.clone();
    let mut ahead: BTreeMap<usize, Vec<Arrival>> = BTreeMap::new();
    let (mut offset, mut furthest) = (0, (0, 0, false));
    loop {
        let place = chart.last_place();
        let starts = past_ignored(scanner, text, offset, meter)?;
        let reach = starts[starts.len() - 1];
        furthest = furthest.max((reach, place, chart.accepts()));
        if reach == text.len() && chart.accepts() {
            trail.finals.push(place);
        }
        for terminal in chart.expected(place) {
            let mut matches = BTreeMap::new();
            for &start in &starts {
                let ends = match grammar.terminal(terminal) {
                    Terminal::Word(name) => scanner.match_terminal(name, text, start, meter)?,
                    Terminal::Chars(set) => {
                        let next = text[start..].chars().next().filter(|&c| set.contains(c));
                        Vec::from_iter(next.map(|c| start + c.len_utf8()))
                    }
                };
                meter.spend(MATCH_STEPS * (1 + ends.len()))?;
                matches.extend(ends.iter().filter(|&&end| end > start).map(|&end| (end, start)));
            }
            for (end, start) in matches {
                let (token, span) = (chart.automaton.token([terminal]), Span::new(start, end));
                ahead.entry(end).or_default().push(Arrival { from: place, token, span });
            }
        }
        let Some((next, arrivals)) = ahead.pop_first() else { break };
        read_blindly(chart, &arrivals, meter)?;
        trail.arrivals.extend(arrivals.iter().map(|&arrival| (place + 1, arrival)));
        if size_of_val(&trail.arrivals[..]) > MAX_CHART_BYTES {
            return Err(too_large());
        }
        offset = next;
    }
    if !trail.finals.is_empty() {
        return Ok(None);
    }
    let (start, place, could_end) = furthest;
    let rest = &text[start..];
    let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
    let end = start + word.max(rest.chars().next().map_or(0, char::len_utf8));
    let before = trail.arrivals.iter().find(|it| it.0 == place).map(|it| it.1.span);
    let rejection =
        Rejection::new(text, before, Span::new(start, end), chart.expected(place), could_end);
    Ok(Some(Rejection { within: chart.innermost(place), ..rejection }))
}

/// `offset`, and each later offset that ignored text leads to, in order.
fn past_ignored(
    scanner: &dyn Scanner,
    text: &str,
    offset: usize,
    meter: &mut Meter,
) -> Result<Vec<usize>, Halt> {
    let mut starts = Vec::new();
    let mut pending = BTreeSet::from([offset]);
    while let Some(at) = pending.pop_first() {
        starts.push(at);
        let ends = scanner.match_ignored(text, at, meter)?;
        meter.spend(MATCH_STEPS * (1 + ends.len()))?;
        pending.extend(ends.into_iter().filter(|&end| end > at));
    }
    Ok(starts)
}
