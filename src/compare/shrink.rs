//! Makes a telling sentence shorter, by changing its tree for as long as it stays telling.

use std::ops::Range;

use super::probes::parse;
use crate::grammar::{IdVec, NonterminalId, Symbol, TerminalId};
use crate::limits::{Halt, Meter};
use crate::sentence::generate::Walker;
use crate::sentence::{Parse, Tester};

/// Steps in shrinking a sentence, and again in looking for a shorter one by length.
pub const POLISHING_STEPS: u64 = 10_000_000;
/// Places of a nonterminal that a subtree is tried in, the nearest to the start symbol first.
const PLACES_TRIED: usize = 8;

/// Replaces `sentence` by ever shorter ones that `is_telling` accepts. `walker` and `tester` are of
/// a grammar that produces it, and each replacement too.
pub fn shrink(
    sentence: &mut Vec<TerminalId>,
    walker: &Walker,
    tester: &Tester,
    meter: &mut Meter,
    mut is_telling: impl FnMut(&[TerminalId], &mut Meter) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    'shorter: while let Some(parsed) = parse(tester, sentence, meter)? {
        let symbols: Vec<Symbol> = sentence.iter().map(|&id| id.into()).collect();
        let subtrees = subtrees(&parsed);
        let mut best: Option<Vec<TerminalId>> = None;
        for (at, (id, span)) in subtrees.iter().enumerate() {
            let instead =
                |piece: &[Symbol]| [&symbols[..span.start], piece, &symbols[span.end..]].concat();
            let mut forms = vec![instead(&[(*id).into()])];
            for place in walker.places(*id).iter().take(PLACES_TRIED) {
                forms.push(walker.in_context(*id, &symbols[span.clone()], &[*place], meter)?);
            }
            forms.push(walker.in_context(*id, &symbols[span.clone()], &[], meter)?);
            let within = subtrees[at + 1..].iter().take_while(|(_, inner)| inner.start < span.end);
            for (_, inner) in within.filter(|(other, _)| other == id) {
                meter.spend(symbols.len())?;
                forms.push(instead(&symbols[inner.clone()]));
            }
            for form in forms {
                meter.spend(form.len())?;
                let to_beat = best.as_ref().unwrap_or(sentence).len() as u64;
                if walker.shortest.length_of(&form).is_some_and(|length| length < to_beat)
                    && let Some(shorter) = walker.shortest_filling(&form, meter)?
                    && is_telling(&shorter, meter)?
                {
                    best = Some(shorter);
                }
            }
            if let Some(shorter) = best {
                *sentence = shorter;
                continue 'shorter;
            }
        }
        break;
    }
    Ok(())
}

/// Each nonterminal of the tree with the terminals under it, if it has any, in preorder.
fn subtrees(parsed: &Parse) -> Vec<(NonterminalId, Range<usize>)> {
    let tree = &parsed.tree;
    let order: Vec<_> = tree.preorder().collect();
    let mut widths = IdVec::filled(0, tree.len());
    for &node in order.iter().rev() {
        let own = usize::from(tree.symbol(node).is_terminal());
        widths[node] = own + tree.children(node).map(|child| widths[child]).sum::<usize>();
    }
    let (mut subtrees, mut start) = (Vec::new(), 0);
    for node in order.into_iter().filter(|&node| widths[node] > 0) {
        match tree.symbol(node).nonterminal() {
            Some(id) => subtrees.push((id, start..start + widths[node])),
            None => start += 1,
        }
    }
    subtrees
}
