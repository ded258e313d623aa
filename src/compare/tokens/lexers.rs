//! Two lexers that take the longest match. They cut every text alike if, for every text that
//! either matches whole, both do the same with it.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alignment, Depth, KEPT_TEXTS, Lead, depth};
use crate::limits::{Halt, Meter};
use crate::sentence::token_nfa::{
    Disposal, Effect, EffectId, ModeChange, ModeId, Nodes, Product, TokenNfa,
};

/// Nodes that the rules for runs of blanks may have.
const MAX_BLANK_NODES: usize = 50;

type Modes = [Option<ModeId>; 2];

/// What a match means to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Upshot<'a> {
    /// The lexer falls back on a shorter match.
    NoMatch,
    /// A token that no sentence has.
    Unusable,
    Dropped,
    More,
    EndOfText,
    Token(&'a Arc<str>),
}

pub fn align(
    nfas: [&TokenNfa; 2],
    used: &[Vec<&str>; 2],
    alignment: &mut Alignment,
    meter: &mut Meter,
) -> Result<(), Halt> {
    alignment.has_code = nfas.iter().any(|nfa| nfa.has_code());
    if nfas[0].is_same(nfas[1]) {
        for terminal in nfas[0].effects.values().iter().filter_map(Effect::terminal) {
            alignment.add_text([0, 1].map(|_| Some(Arc::clone(terminal))), "");
        }
        return Ok(());
    }
    let mut walk = Walk {
        product: Product::of(nfas, meter)?,
        used: used.each_ref().map(|words| words.iter().copied().collect()),
        alignment,
        modes: VecDeque::new(),
        entered: FxHashSet::default(),
        told: FxHashMap::default(),
    };
    walk.enter([Some(ModeId::default()); 2], "");
    while let Some((modes, begun)) = walk.modes.pop_front() {
        walk.mode(modes, begun, meter)?;
    }
    Ok(())
}

struct Walk<'a, 'w> {
    product: Product<'a>,
    used: [FxHashSet<&'w str>; 2],
    alignment: &'w mut Alignment,
    /// Those still to do, each with the text that its first token has begun with.
    modes: VecDeque<(Modes, String)>,
    entered: FxHashSet<Modes>,
    /// How many leads each way to differ has given.
    told: FxHashMap<[Option<EffectId>; 2], usize>,
}

impl<'a> Walk<'a, '_> {
    fn enter(&mut self, modes: Modes, begun: &str) {
        if self.entered.insert(modes) {
            self.modes.push_back((modes, begun.to_owned()));
        }
    }

    fn mode(&mut self, modes: Modes, begun: String, meter: &mut Meter) -> Result<(), Halt> {
        let start = self.product.start(modes, meter)?;
        let (blanks, begun_length) = (self.blanks(start, meter)?, begun.len());
        // With each text, whether falling back from it leads to a rejection on both sides.
        let (mut queue, mut seen) = (VecDeque::from([(start, begun, true)]), FxHashSet::default());
        while let Some((nodes, text, was_failing)) = queue.pop_front() {
            let is_start = text.len() == begun_length;
            for nodes in self.product.settled(nodes, meter)? {
                let effects = self.product.effects(nodes);
                let is_failing = self.observe(nodes, effects, &text, was_failing);
                if !is_start && !seen.insert((nodes, is_failing)) {
                    continue;
                }
                if let Some(last) = self.product.at_end(nodes, meter)? {
                    for last in self.product.settled(last, meter)? {
                        let own = self.product.effects(last);
                        let effects = [0, 1].map(|side| own[side].or(effects[side]));
                        self.observe(nodes, effects, &text, was_failing);
                    }
                }
                match depth(&self.product, nodes, meter)? {
                    Depth::Shallow => {
                        for (letters, next) in self.product.moves(nodes, meter)? {
                            let letter = letters.iter().find(|c| !is_start || !blanks.contains(c));
                            queue.extend(letter.map(|c| (next, format!("{text}{c}"), is_failing)));
                        }
                    }
                    Depth::Twins(ends) => {
                        ends.iter().for_each(|it| _ = self.observe(nodes, it.map(Some), "", false));
                    }
                    Depth::TooDeep => _ = self.alignment.unsettled.insert(self.rule_at(nodes)),
                }
            }
        }
        Ok(())
    }

    /// Letters whose every run both sides skip, whether in one match or in many.
    fn blanks(&mut self, start: Nodes, meter: &mut Meter) -> Result<FxHashSet<char>, Halt> {
        // For each way to begin, its letters, and those that its matches can go on with.
        let mut runs: Vec<(Vec<char>, Vec<char>)> = Vec::new();
        for start in self.product.settled(start, meter)? {
            for (letters, first) in self.product.moves(start, meter)? {
                let later = self.skipped_from(first, meter)?;
                // No letter is past this one, so a way that does more than skip never passes.
                runs.push((letters, later.unwrap_or_else(|| vec![char::MAX])));
            }
        }
        let mut blanks: FxHashSet<char> = runs.iter().flat_map(|run| run.0.clone()).collect();
        blanks.remove(&char::MAX);
        while let Some(at) = runs.iter().position(|run| !run.1.iter().all(|c| blanks.contains(c))) {
            runs.swap_remove(at).0.iter().for_each(|letter| _ = blanks.remove(letter));
        }
        Ok(blanks)
    }

    /// The letters that may follow, if both sides skip `first` and do nothing else after it.
    fn skipped_from(&mut self, first: Nodes, meter: &mut Meter) -> Result<Option<Vec<char>>, Halt> {
        let (mut all, mut letters, mut done) = (vec![first], Vec::new(), 0);
        while let Some(&nodes) = all.get(done) {
            let effects = self.product.effects(nodes);
            let skips = |side: usize| match self.effect(side, effects[side]) {
                None => done > 0,
                Some(it) => {
                    self.upshot(side, Some(it)) == Upshot::Dropped && it.mode_changes.is_empty()
                }
            };
            if !(skips(0) && skips(1))
                || done > MAX_BLANK_NODES
                || self.product.settled(nodes, meter)? != [nodes]
                || self.product.at_end(nodes, meter)?.is_some()
            {
                return Ok(None);
            }
            for (mut more, next) in self.product.moves(nodes, meter)? {
                letters.append(&mut more);
                if !all.contains(&next) {
                    all.push(next);
                }
            }
            done += 1;
        }
        Ok(Some(letters))
    }

    fn effect(&self, side: usize, id: Option<EffectId>) -> Option<&'a Effect> {
        id.map(|id| &self.product.nfas[side].effects[id])
    }

    fn upshot(&self, side: usize, effect: Option<&'a Effect>) -> Upshot<'a> {
        let Some(effect) = effect else { return Upshot::NoMatch };
        match (&effect.disposal, effect.terminal()) {
            (Disposal::More, _) => Upshot::More,
            (Disposal::Token(name), _) if &**name == "EOF" => Upshot::EndOfText,
            (_, None) => Upshot::Dropped,
            (_, Some(name)) if self.alignment.has_code || self.used[side].contains(&**name) => {
                Upshot::Token(name)
            }
            // After `more` it may yet be hidden.
            (_, Some(name)) if self.hides_early(side) => Upshot::Token(name),
            (_, Some(_)) => Upshot::Unusable,
        }
    }

    fn hides_early(&self, side: usize) -> bool {
        let mut effects = self.product.nfas[side].effects.values().iter();
        effects.any(|it| it.disposal == Disposal::More && it.is_hidden == Some(true))
    }

    /// Records what the two do with `text`. Returns whether stopping there fails on both sides.
    fn observe(
        &mut self,
        nodes: Nodes,
        ids: [Option<EffectId>; 2],
        text: &str,
        was_failing: bool,
    ) -> bool {
        use Upshot::{More, NoMatch, Token, Unusable};
        let effects = [0, 1].map(|side| self.effect(side, ids[side]));
        let upshots = [0, 1].map(|side| self.upshot(side, effects[side]));
        let is_alike = match (upshots, effects) {
            ([NoMatch, NoMatch], _) => return was_failing,
            ([Unusable, Unusable], _) => return true,
            ([Unusable, NoMatch] | [NoMatch, Unusable], _) if was_failing => return true,
            ([Token(_), Token(_)] | [More, More], [Some(first), Some(second)]) => {
                first.is_hidden == second.is_hidden && self.change_modes([first, second], text)
            }
            ([a, b], [Some(first), Some(second)]) => {
                a == b && self.change_modes([first, second], text)
            }
            _ => false,
        };
        let class = upshots.map(|upshot| match upshot {
            Token(name) => Some(Arc::clone(name)),
            _ => None,
        });
        if class != [None, None] {
            self.alignment.add_text(class.clone(), text);
        }
        if !is_alike {
            self.differ(nodes, ids, Lead { text: text.to_owned(), class, rule: String::new() });
        }
        false
    }

    fn differ(&mut self, nodes: Nodes, ids: [Option<EffectId>; 2], lead: Lead) {
        let told = self.told.entry(ids).or_default();
        *told += 1;
        if *told > KEPT_TEXTS {
            return;
        }
        // Each side goes its own way, so that its later tokens get texts too.
        for (side, id) in ids.into_iter().enumerate() {
            let Some(effect) = self.effect(side, id) else { continue };
            if let Some(&(ModeChange::Set(to) | ModeChange::Push(to))) = effect.mode_changes.last()
            {
                let begun = if effect.disposal == Disposal::More { &lead.text } else { "" };
                self.enter([0, 1].map(|it| (it == side).then_some(to)), begun);
            }
        }
        let token = lead.class.iter().flatten().next_back();
        let rule = token.map_or_else(|| self.rule_at(nodes), |name| name.to_string());
        self.alignment.unsettled.insert(rule.clone());
        self.alignment.leads.push(Lead { rule, ..lead });
    }

    /// Whether the two change modes in step. The modes that they enter together are then compared.
    fn change_modes(&mut self, [first, second]: [&Effect; 2], text: &str) -> bool {
        let begun = if first.disposal == Disposal::More { text } else { "" };
        first.mode_changes.len() == second.mode_changes.len()
            && first.mode_changes.iter().zip(&second.mode_changes).all(|changes| match changes {
                (&ModeChange::Set(a), &ModeChange::Set(b))
                | (&ModeChange::Push(a), &ModeChange::Push(b)) => {
                    self.enter([Some(a), Some(b)], begun);
                    true
                }
                (a, b) => a == b,
            })
    }

    /// The name of a rule that matches at `nodes`, or else of one that still may.
    fn rule_at(&self, nodes: Nodes) -> String {
        let all = [self.product.matching(nodes), self.product.rules(nodes)];
        let all =
            all.iter().flat_map(|rules| [1, 0].map(|side| (side, rules[side].first().copied())));
        let mut names = all.filter_map(|(side, rule)| self.product.nfas[side].names.get(&rule?));
        names.next().cloned().unwrap_or_default()
    }
}
