//! The deterministic form of a [`TokenNfa`], worked out as far as texts need it.
//!
//! A node is a list of threads in order of priority. When a thread of a token rule reaches its
//! end, that rule's later threads are dropped if they have passed a non-greedy operator. That is
//! all that makes `.*?` stop in ANTLR: between rules, the longest match still wins.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{EffectId, Guard, GuardId, ModeId, State, StateId, TokenNfa};
use crate::grammar::{Id, IdVec, id_type};
use crate::limits::Halt;

/// Steps in working out one node. Only rules that call each other in very many ways need more.
pub const MAX_THREADS: usize = 500_000;
/// Past this many bytes, the nodes are forgotten and worked out afresh.
const KEPT_BYTES: usize = 32 << 20;

id_type!(NodeId);
id_type!(
    /// A stack of states to return to. 0 is the empty one.
    StackId
);

/// A node took more than [`MAX_THREADS`] steps.
#[derive(Clone, Copy, Debug)]
pub struct TooManyThreads;

impl From<TooManyThreads> for Halt {
    fn from(_: TooManyThreads) -> Self {
        Self::past(MAX_THREADS, "ways for the lexer rules to go on at one place")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Thread {
    state: StateId,
    stack: StackId,
    /// The first state of its token rule.
    rule: StateId,
    is_lazy: bool,
    /// The first predicate that it took to be true.
    assumed: Option<GuardId>,
}

#[derive(Debug)]
struct Node {
    /// What the text so far matches, by the first rule that matches it.
    effect: Option<EffectId>,
    /// A predicate that this match rests on.
    assumed: Option<GuardId>,
    /// For each ASCII character, the next node, [`UNKNOWN`] or [`STUCK`].
    next: [NodeId; 128],
}

const UNKNOWN: NodeId = NodeId(u32::MAX);
/// No rule goes on.
const STUCK: NodeId = NodeId(u32::MAX - 1);

/// How far [`Dfa::glide`] came.
pub struct Glide {
    pub node: NodeId,
    pub length: usize,
    /// The last node on the way that has an effect, and the length up to it.
    pub last_match: Option<(NodeId, usize)>,
    /// Whether it is known that no rule goes on with the next character.
    pub is_stuck: bool,
}

#[derive(Debug, Default)]
pub struct Dfa {
    threads: IndexSet<Box<[Thread]>, FxBuildHasher>,
    nodes: IdVec<NodeId, Node>,
    beyond_ascii: FxHashMap<(NodeId, char), NodeId>,
    starts: IdVec<ModeId, Option<NodeId>>,
    /// Each stack but the empty one, as its top and the rest.
    stacks: IndexSet<(StateId, StackId), FxBuildHasher>,
    bytes: usize,
    /// Threads followed so far, which is a measure of time.
    pub work: usize,
    /// Whether a thread waits at a guard for an [`answer`](Self::answer). Otherwise all hold.
    asks: bool,
}

impl Dfa {
    pub fn asking() -> Self {
        Self { asks: true, ..Self::default() }
    }

    #[inline]
    pub fn start(&mut self, nfa: &TokenNfa, mode: ModeId) -> Result<NodeId, TooManyThreads> {
        match self.starts.get(mode) {
            Some(&Some(known)) if !self.is_full() => Ok(known),
            _ => self.start_slowly(nfa, mode),
        }
    }

    fn start_slowly(&mut self, nfa: &TokenNfa, mode: ModeId) -> Result<NodeId, TooManyThreads> {
        if self.is_full() {
            *self = Self { work: self.work, asks: self.asks, ..Self::default() };
        }
        while self.starts.len() <= mode.index() {
            self.starts.push(None);
        }
        let node = self.start_rules(nfa, &nfa.modes[mode])?;
        self.starts[mode] = Some(node);
        Ok(node)
    }

    /// The node in which just the rules that begin at `rules` are tried.
    pub fn start_rules(
        &mut self,
        nfa: &TokenNfa,
        rules: &[StateId],
    ) -> Result<NodeId, TooManyThreads> {
        let begin = |&rule| Thread {
            state: rule,
            stack: StackId::default(),
            rule,
            is_lazy: false,
            assumed: None,
        };
        self.follow(nfa, rules.iter().map(begin).collect(), false)
    }

    /// The node after `c`, if the text can go on with it. Earlier nodes may be forgotten.
    #[inline]
    pub fn step(
        &mut self,
        nfa: &TokenNfa,
        node: NodeId,
        c: char,
    ) -> Result<Option<NodeId>, TooManyThreads> {
        let next = match self.nodes[node].next.get(c as usize) {
            Some(&next) if next != UNKNOWN => next,
            _ => self.step_slowly(nfa, node, c)?,
        };
        Ok(Some(next).filter(|&next| next != STUCK))
    }

    /// Takes the steps from `node` along `text` that are on ASCII characters and known already.
    #[inline]
    pub fn glide(&self, mut node: NodeId, text: &[u8]) -> Glide {
        let (mut length, mut last_match) = (0, None);
        let after = |node: &Node, at: usize| {
            text.get(at)
                .and_then(|&byte| node.next.get(usize::from(byte)))
                .map_or(UNKNOWN, |it| *it)
        };
        let mut next = after(&self.nodes[node], 0);
        while let Some(reached) = self.nodes.get(next) {
            node = next;
            // In a name or a comment the node stays, so that no look-up waits for the one before.
            while next == node {
                length += 1;
                next = after(reached, length);
            }
            if reached.effect.is_some() {
                last_match = Some((node, length));
            }
        }
        Glide { node, length, last_match, is_stuck: next == STUCK }
    }

    fn step_slowly(
        &mut self,
        nfa: &TokenNfa,
        mut node: NodeId,
        c: char,
    ) -> Result<NodeId, TooManyThreads> {
        if let Some(&known) = self.beyond_ascii.get(&(node, c)) {
            return Ok(known);
        }
        if self.bytes > 2 * KEPT_BYTES {
            node = self.forget_all_but(nfa, node);
        }
        let moved = self.moved(node, |state| nfa.states[state].after(c));
        let next = self.follow(nfa, moved, false)?;
        let next = if self.threads[next.index()].is_empty() { STUCK } else { next };
        match self.nodes[node].next.get_mut(c as usize) {
            Some(entry) => *entry = next,
            None => {
                self.beyond_ascii.insert((node, c), next);
                self.bytes += 24;
            }
        }
        Ok(next)
    }

    /// The node of the rules that ask for `EOF`, if the text ends here.
    pub fn at_end(&mut self, nfa: &TokenNfa, node: NodeId) -> Result<NodeId, TooManyThreads> {
        let moved = self.moved(node, |state| match nfa.states[state] {
            State::EndOfText { next } => Some(next),
            _ => None,
        });
        self.follow(nfa, moved, true)
    }

    /// What becomes of `node` once it is known whether `guard` holds.
    pub fn answer(
        &mut self,
        nfa: &TokenNfa,
        node: NodeId,
        guard: &Guard,
        holds: bool,
    ) -> Result<Option<NodeId>, TooManyThreads> {
        let moved = self.moved(node, |state| match nfa.states[state] {
            State::Guarded { guard: id, next } if nfa.guards[id.index()] == *guard => {
                holds.then_some(next)
            }
            _ => Some(state),
        });
        let next = self.follow(nfa, moved, false)?;
        Ok(Some(next).filter(|next| !self.threads[next.index()].is_empty()))
    }

    /// A predicate that the match of `node` rests on.
    #[inline]
    pub fn assumed(&self, node: NodeId) -> Option<GuardId> {
        self.nodes[node].assumed
    }

    /// The first states of the rules that have matched, the winner first.
    pub fn matching(&self, nfa: &TokenNfa, node: NodeId) -> Vec<StateId> {
        let threads = self.threads[node.index()].iter();
        let finished = threads.filter(|it| matches!(nfa.states[it.state], State::End(_)));
        let mut rules: Vec<_> = finished.map(|thread| thread.rule).collect();
        rules.dedup();
        rules
    }

    /// The first states of the rules that `node` has threads of, in order of priority.
    pub fn rules(&self, node: NodeId) -> Vec<StateId> {
        let mut rules: Vec<_> = self.threads[node.index()].iter().map(|it| it.rule).collect();
        rules.dedup();
        rules
    }

    /// The most calls that a thread of `node` has made again before they returned.
    pub fn nesting(&self, node: NodeId) -> usize {
        let (mut most, mut calls) = (0, Vec::new());
        for thread in &self.threads[node.index()] {
            let top = |stack: StackId| Some(self.stacks[stack.index().checked_sub(1)?]);
            calls.clear();
            calls.extend(std::iter::successors(top(thread.stack), |it| top(it.1)).map(|it| it.0));
            let depth = calls.len();
            calls.sort_unstable();
            calls.dedup();
            most = most.max(depth - calls.len());
        }
        most
    }

    #[inline]
    pub fn effect(&self, node: NodeId) -> Option<EffectId> {
        self.nodes[node].effect
    }

    /// The states in which `node` waits for a character.
    pub fn states(&self, node: NodeId) -> impl Iterator<Item = StateId> {
        self.threads[node.index()].iter().map(|thread| thread.state)
    }

    /// Until this holds, no node is forgotten.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.bytes + 24 * self.stacks.len() > KEPT_BYTES
    }

    fn forget_all_but(&mut self, nfa: &TokenNfa, node: NodeId) -> NodeId {
        let threads = self.threads[node.index()].clone();
        let stacks = std::mem::take(&mut self.stacks);
        *self = Self { stacks, work: self.work, asks: self.asks, ..Self::default() };
        self.node(nfa, threads)
    }

    fn moved(&mut self, node: NodeId, next: impl Fn(StateId) -> Option<StateId>) -> Vec<Thread> {
        let threads = &self.threads[node.index()];
        self.work += threads.len();
        threads.iter().filter_map(|it| Some(Thread { state: next(it.state)?, ..*it })).collect()
    }

    /// The node of the places where `pending` can be without reading more.
    fn follow(
        &mut self,
        nfa: &TokenNfa,
        mut pending: Vec<Thread>,
        is_at_end: bool,
    ) -> Result<NodeId, TooManyThreads> {
        pending.reverse();
        let mut seen = FxHashSet::default();
        let (mut waiting, mut finished_rule) = (Vec::new(), None);
        while let Some(mut thread) = pending.pop() {
            let state = &nfa.states[thread.state];
            thread.is_lazy |= matches!(state, State::Fork { is_greedy: false, .. });
            if (thread.is_lazy && finished_rule == Some(thread.rule)) || !seen.insert(thread) {
                continue;
            }
            if seen.len() + pending.len() > MAX_THREADS || self.stacks.len() > 20 * MAX_THREADS {
                return Err(TooManyThreads);
            }
            match *state {
                State::Fork { ref branches, .. } => {
                    pending.extend(branches.iter().rev().map(|&state| Thread { state, ..thread }));
                }
                State::Call { rule, next } => {
                    let stack = StackId::new(self.stacks.insert_full((next, thread.stack)).0 + 1);
                    pending.push(Thread { state: rule, stack, ..thread });
                }
                State::End(_) if thread.stack != StackId::default() => {
                    let (state, stack) = self.stacks[thread.stack.index() - 1];
                    pending.push(Thread { state, stack, ..thread });
                }
                State::End(_) => {
                    finished_rule = Some(thread.rule);
                    waiting.push(thread);
                }
                State::Guarded { guard, next } if !self.asks => {
                    let is_predicate = matches!(nfa.guards[guard.index()], Guard::Predicate(_));
                    let assumed = thread.assumed.or(is_predicate.then_some(guard));
                    pending.push(Thread { state: next, assumed, ..thread });
                }
                State::EndOfText { next } if is_at_end => {
                    pending.push(Thread { state: next, ..thread });
                }
                _ => waiting.push(thread),
            }
        }
        self.work += seen.len();
        Ok(self.node(nfa, waiting.into()))
    }

    fn node(&mut self, nfa: &TokenNfa, threads: Box<[Thread]>) -> NodeId {
        let size = size_of_val(&*threads) + size_of::<Node>();
        let (index, is_new) = self.threads.insert_full(threads);
        if is_new {
            self.bytes += size;
            let winner = self.threads[index].iter().find_map(|it| match nfa.states[it.state] {
                State::End(effect) => Some((effect, it.assumed)),
                _ => None,
            });
            let (effect, assumed) = winner.unzip();
            self.nodes.push(Node { effect, assumed: assumed.flatten(), next: [UNKNOWN; 128] });
        }
        NodeId::new(index)
    }
}
