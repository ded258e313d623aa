//! Two scanners. Terminals do not compete in those, so each is compared on its own.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Alignment, Depth, KEPT_TEXTS, Lead, depth};
use crate::limits::{Halt, Meter};
use crate::sentence::Scanner;
use crate::sentence::token_nfa::{Ends, Product, Scanned, ScannerNfa, TokenNfa};

/// Steps in comparing two terminals.
const PAIR_STEPS: u64 = 30_000_000;

/// What sets two terminals apart.
#[derive(Debug, Default)]
struct Disagreement {
    is_equal: bool,
    /// Texts that only the first matches, and that only the second does.
    only: [Vec<String>; 2],
}

pub fn align(
    scanners: [&dyn Scanner; 2],
    nfas @ [first, second]: [&ScannerNfa; 2],
    alignment: &mut Alignment,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let by_code = nfas.iter().flat_map(|it| &it.terminals).filter(|it| it.ends == Ends::ByCode);
    alignment.made_by_code.extend(by_code.map(|it| it.name.clone()));
    let product = &mut Product::of([&first.nfa, &second.nfa], meter)?;
    let mut unmatched = nfas.map(|it| Vec::from_iter(&it.terminals));
    // Namesakes first. Of the others, only those that share a text can be equal.
    for is_namesake in [true, false] {
        for a in unmatched[0].clone() {
            let example = (!is_namesake).then(|| scanners[0].example(&a.name));
            for (at, &b) in unmatched[1].iter().enumerate() {
                let may_be_equal = match &example {
                    None => a.name == b.name,
                    Some(None) => true,
                    Some(Some(text)) => {
                        !scanners[1].match_terminal(&b.name, text, 0, meter)?.is_empty()
                    }
                };
                if may_be_equal && contrast(product, [Some(a), Some(b)], meter)?.is_equal {
                    alignment.add_text([a, b].map(|it| Some(it.name.as_str().into())), "");
                    unmatched[0].retain(|it| it.mode != a.mode);
                    unmatched[1].remove(at);
                    break;
                }
            }
        }
    }
    for side in 0..2 {
        for &own in &unmatched[side] {
            let others = &unmatched[1 - side];
            let namesake = others.iter().find(|it| it.name == own.name);
            let rival = namesake.or(others.first().filter(|_| others.len() == 1));
            let class = [0, 1].map(|it| (it == side).then(|| Arc::from(own.name.as_str())));
            let mut texts = surplus(product, side, own, rival.copied(), meter)?;
            alignment.unsettled.extend(namesake.map(|it| it.name.clone()));
            alignment.add_text(class.clone(), texts.first().map_or("", |it| it));
            // The same text may end elsewhere, where the rules for ending differ.
            texts.extend(scanners[side].example(&own.name));
            let lead = |text| Lead { text, class: class.clone(), rule: own.name.clone() };
            alignment.leads.extend(texts.into_iter().map(lead));
        }
    }
    align_ignored(product, nfas, alignment, meter)?;
    for (own, other) in [(first, second), (second, first)] {
        for word in own.reserved.iter().filter(|it| other.reserved.binary_search(it).is_err()) {
            alignment.unsettled.insert("reserved words".to_owned());
            for class in alignment.classes.keys() {
                let Some(name) = &class[0] else { continue };
                let [a, b] = scanners.map(|it| it.match_terminal(name, word, 0, meter));
                if a? != b? {
                    let (text, rule) = (word.clone(), name.to_string());
                    alignment.leads.push(Lead { text, class: class.clone(), rule });
                }
            }
        }
    }
    Ok(())
}

fn align_ignored(
    product: &mut Product<'_>,
    nfas: [&ScannerNfa; 2],
    alignment: &mut Alignment,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut unmatched = nfas.map(|it| Vec::from_iter(&it.ignored));
    for a in &nfas[0].ignored {
        for b in &nfas[1].ignored {
            if contrast(product, [Some(a), Some(b)], meter)?.is_equal {
                unmatched[0].retain(|it| it.mode != a.mode);
                unmatched[1].retain(|it| it.mode != b.mode);
            }
        }
    }
    for side in 0..2 {
        for &own in &unmatched[side] {
            alignment.unsettled.insert(own.name.clone());
            for rival in unmatched[1 - side].iter().copied().map(Some).chain([None]) {
                let lead = |text| Lead { text, class: [None, None], rule: own.name.clone() };
                let texts = surplus(product, side, own, rival, meter)?;
                alignment.leads.extend(texts.into_iter().map(lead));
            }
        }
    }
    Ok(())
}

/// Some texts that `own`, which is of `side`, matches and `rival` does not.
fn surplus(
    product: &mut Product<'_>,
    side: usize,
    own: &Scanned,
    rival: Option<&Scanned>,
    meter: &mut Meter,
) -> Result<Vec<String>, Halt> {
    let pair = [0, 1].map(|it| if it == side { Some(own) } else { rival });
    Ok(std::mem::take(&mut contrast(product, pair, meter)?.only[side]))
}

fn contrast(
    product: &mut Product<'_>,
    pair: [Option<&Scanned>; 2],
    meter: &mut Meter,
) -> Result<Disagreement, Halt> {
    let mut found = Disagreement::default();
    if let [Some(a), Some(b)] = pair {
        let rules = [product.nfas[0].modes[a.mode][0], product.nfas[1].modes[b.mode][0]];
        found.is_equal = a.ends == b.ends;
        if TokenNfa::twins(product.nfas, rules).is_some() {
            return Ok(found);
        }
    }
    product.make_room();
    let is_whole = meter.turn(PAIR_STEPS, |meter| {
        let start = product.start(pair.map(|it| Some(it?.mode)), meter)?;
        let (mut queue, mut seen) =
            (VecDeque::from([(start, String::new())]), FxHashSet::default());
        let mut is_whole = true;
        while let Some((nodes, text)) = queue.pop_front() {
            for nodes in product.settled(nodes, meter)? {
                let matches = product.effects(nodes).map(|it| it.is_some() && !text.is_empty());
                let texts = &mut found.only[usize::from(matches[1])];
                if matches[0] != matches[1]
                    && texts.len() < 2 * KEPT_TEXTS
                    && !texts.contains(&text)
                {
                    texts.push(text.clone());
                }
                if !seen.insert(nodes) {
                    continue;
                }
                match depth(product, nodes, meter)? {
                    Depth::Shallow => {
                        for (letters, next) in product.moves(nodes, meter)? {
                            queue.push_back((next, format!("{text}{}", letters[0])));
                        }
                    }
                    Depth::Twins(_) => {}
                    Depth::TooDeep => is_whole = false,
                }
            }
        }
        Ok(is_whole)
    })?;
    found.is_equal &= is_whole == Some(true) && found.only.iter().all(Vec::is_empty);
    Ok(found)
}
