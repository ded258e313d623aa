//! A proof of one tree for each sentence, for grammars such as the palindromes', that no parser
//! reading from one end can give.

use crate::grammar::{Grammar, IdSet, IdVec, NonterminalId, Symbol, SymbolKind, TerminalId};
use crate::limits::{Halt, Meter};

/// Rules, past which the proof is not tried.
const MAX_RULES: usize = 300;

/// What is certain about the sentences of a form: nothing outside these sets occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Outline {
    /// First and last terminals.
    ends: [IdSet<TerminalId>; 2],
    /// Bit `n` is for length `n`. The top two are for all longer even and odd lengths.
    lengths: u16,
}

const LONG: u32 = u16::BITS - 2;

impl Outline {
    fn of(form: &[Symbol], known: &IdVec<NonterminalId, Self>, terminal_count: usize) -> Self {
        let empty = || IdSet::empty(terminal_count);
        let mut whole = Self { ends: [empty(), empty()], lengths: 1 };
        for symbol in form {
            let mut part = Self { ends: [empty(), empty()], lengths: 0b10 };
            match symbol.kind() {
                SymbolKind::Terminal(id) => part.ends.iter_mut().for_each(|it| _ = it.insert(id)),
                SymbolKind::Nonterminal(id) => part.clone_from(&known[id]),
            }
            if whole.lengths & 1 == 1 {
                part.ends[0].iter().for_each(|id| _ = whole.ends[0].insert(id));
            }
            if part.lengths & 1 == 0 {
                whole.ends[1] = empty();
            }
            part.ends[1].iter().for_each(|id| _ = whole.ends[1].insert(id));
            let bits = |lengths: u16| (0..u16::BITS).filter(move |at| lengths >> at & 1 == 1);
            let sums = bits(whole.lengths).flat_map(|a| bits(part.lengths).map(move |b| a + b));
            whole.lengths = sums.fold(0, |all, sum| all | 1 << sum.min(LONG + sum % 2));
        }
        whole
    }

    fn is_apart_from(&self, other: &Self) -> bool {
        let shared = self.lengths & other.lengths;
        let differ = |end: usize| self.ends[end].iter().all(|id| !other.ends[end].contains(id));
        shared == 0 || (shared & 1 == 0 && (differ(0) || differ(1)))
    }

    fn has_one_length(&self) -> bool {
        self.lengths.is_power_of_two() && self.lengths < 1 << LONG
    }
}

/// Whether no two rules of a nonterminal share a sentence, going by their outlines, and each rule has
/// at most one symbol whose length varies. Two trees of one sentence would have a highest node at
/// which they choose different rules or divide the sentence differently, and neither can be.
pub fn has_plain_choices(grammar: &Grammar, meter: &mut Meter) -> Result<bool, Halt> {
    if grammar.rule_count() > MAX_RULES {
        return Ok(false);
    }
    let count = grammar.terminal_count();
    let nothing = Outline { lengths: 0, ..Outline::of(&[], &IdVec::default(), count) };
    let mut known = IdVec::filled(nothing, grammar.nonterminal_count());
    loop {
        let before = known.clone();
        for rule in grammar.rules() {
            meter.spend(known.len() + 50 * rule.rhs.len())?;
            let (new, own) = (Outline::of(rule.rhs, &known, count), &mut known[rule.lhs]);
            own.lengths |= new.lengths;
            (0..2).for_each(|end| new.ends[end].iter().for_each(|id| _ = own.ends[end].insert(id)));
        }
        if known == before {
            break;
        }
    }
    let outline = |form: &[Symbol]| Outline::of(form, &known, count);
    Ok(grammar.nonterminals().all(|lhs| {
        let varying =
            |rhs: &[Symbol]| rhs.chunks(1).filter(|it| !outline(it).has_one_length()).count();
        let choices: Vec<_> = grammar.rules_of(lhs).map(|rule| outline(rule.rhs)).collect();
        grammar.rules_of(lhs).all(|rule| varying(rule.rhs) <= 1)
            && (0..choices.len())
                .all(|at| choices[..at].iter().all(|it| it.is_apart_from(&choices[at])))
    }))
}
