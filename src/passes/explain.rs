//! Puts reasons into a student's words, with witnesses. Nothing is worked out until asked for.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Addition, Fate, Move, Origin, Removal, Run, Step};
use crate::analysis::{Nullable, Useful};
use crate::grammar::{Grammar, Id, NonterminalId, Rule, RuleId, Symbol};
use crate::text::{listed, shortened};

/// Steps shown of a witness before it is cut short.
const WITNESS_STEPS: usize = 8;
/// How far to look for the chain of unit rules to show.
const CHAIN_DEPTH: usize = 40;

/// What one step did, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub pass: &'static str,
    pub text: String,
}

/// Explains the changes of one run. It keeps what it works out, so ask one explainer many times.
#[derive(Debug)]
pub struct Explainer<'r> {
    run: &'r Run,
    facts: Vec<Facts>,
}

/// What is known of a step's input.
#[derive(Debug, Default)]
struct Facts {
    nullable: Option<Nullable>,
    useful: Option<Useful>,
    /// The root of the last search through unit rules, and how it reached each nonterminal.
    unit_paths: Option<(NonterminalId, FxHashMap<NonterminalId, NonterminalId>)>,
    /// The goal and the corner of each tail that the step made.
    tails: Option<FxHashMap<NonterminalId, (NonterminalId, NonterminalId)>>,
}

impl<'r> Explainer<'r> {
    pub fn new(run: &'r Run) -> Self {
        Self { run, facts: run.steps.iter().map(|_| Facts::default()).collect() }
    }

    /// How `rule`, a rule after `steps`, was made by them, the latest step first.
    pub fn added(&mut self, steps: Range<usize>, mut rule: RuleId) -> Vec<Explanation> {
        let mut story = Vec::new();
        for at in steps.rev() {
            let step = &self.run.steps[at];
            rule = match step.rewrite.origins[rule] {
                Origin::Kept(earlier) => earlier,
                Origin::Added(addition) => {
                    let text = self.facts[at].addition(step, step.after().rule(rule), addition);
                    story.push(Explanation { pass: step.pass.name, text });
                    let Some(source) = addition.source() else { break };
                    source
                }
            };
        }
        story
    }

    /// Why `rule`, a rule before `steps`, was removed by one of them.
    pub fn removed(&mut self, steps: Range<usize>, mut rule: RuleId) -> Option<Explanation> {
        for at in steps {
            let step = &self.run.steps[at];
            rule = match step.rewrite.fates[rule] {
                Fate::Kept(later) => later,
                Fate::Removed(removal) => {
                    let text = self.facts[at].removal(step, step.before.rule(rule), removal);
                    return Some(Explanation { pass: step.pass.name, text });
                }
            };
        }
        None
    }
}

fn brief(grammar: &Grammar, rule: RuleId) -> String {
    shortened(&grammar.show_rule(grammar.rule(rule)), 160).into_owned()
}

impl Facts {
    fn addition(&mut self, step: &Step, rule: Rule<'_>, addition: Addition) -> String {
        let (before, after) = (&step.before, step.after());
        let lhs = after.show(rule.lhs);
        match addition {
            Addition::FreshStart => format!(
                "{lhs} is the new start symbol. It is on no right side, and derives what {} does.",
                before.show(before.start())
            ),
            Addition::EmptyStart => {
                let witness = self.nullable_witness(before, before.start());
                format!("ε is in the language, so the new start symbol keeps it. {witness}.")
            }
            Addition::LeftOut { from } => {
                let omitted = omitted(before.rule(from).rhs, rule.rhs);
                let mut text = format!(
                    "This is {} without {}.",
                    brief(before, from),
                    listed(omitted.iter().map(|&id| before.show(id)), 6)
                );
                for &id in omitted.iter().take(3) {
                    text += &format!(" {}.", self.nullable_witness(before, id));
                }
                text
            }
            Addition::Inherited { from } => {
                let chain = self.unit_chain(before, rule.lhs, before.rule(from).lhs);
                format!(
                    "{chain} by unit rules, so {lhs} gets the right side of {}.",
                    brief(before, from)
                )
            }
            Addition::Piece { from } => {
                format!("This is a two-symbol piece of {}.", brief(before, from))
            }
            Addition::Wrapped { from } if rule.lhs == before.rule(from).lhs => format!(
                "This is {} with helpers in place of the terminals that the form does not allow.",
                brief(before, from)
            ),
            Addition::Wrapped { from } => format!(
                "{lhs} stands for {} where the form allows only a nonterminal, as in {}.",
                after.show_symbols(rule.rhs),
                brief(before, from)
            ),
            Addition::Factored { from } => factored(step, rule, from),
            Addition::Inlined { from } => format!(
                "This is {} with {} written out in place, being used nowhere else.",
                brief(before, from),
                those_gone(step, before.rule(from))
            ),
            Addition::Renamed { from } => {
                format!(
                    "This is {} after merging: {}.",
                    brief(before, from),
                    merges(step, before.rule(from))
                )
            }
            Addition::Substituted { from } => format!(
                "This is {} with what {} derives written out in its place.",
                brief(before, from),
                before.show(before.rule(from).rhs[0])
            ),
            Addition::Head { from } => {
                let source = source_of_turned(step, rule, from, 0);
                match self.tail_at_end(step, rule) {
                    Some(tail) => format!("{lhs} can begin by {source}, and then {tail}."),
                    None => format!("{lhs} can be {source}, with nothing after it."),
                }
            }
            Addition::Tail { from } => {
                let (source, meaning) =
                    (source_of_turned(step, rule, from, 1), self.tail(step, rule.lhs));
                let again = if self.tail_at_end(step, rule).is_some() {
                    "More may follow"
                } else {
                    "Nothing more follows"
                };
                format!(
                    "{}. By {source}, this can come next. {again}.",
                    meaning.unwrap_or_default()
                )
            }
            Addition::TailEnd => {
                format!(
                    "{}. That may be nothing, which ends the repetition.",
                    self.tail(step, rule.lhs).unwrap_or_default()
                )
            }
        }
    }

    fn removal(&mut self, step: &Step, rule: Rule<'_>, removal: Removal) -> String {
        let grammar = &step.before;
        let lhs = grammar.show(rule.lhs);
        match removal {
            Removal::Empty => {
                format!(
                    "This is an empty rule: {lhs} => ε. Each rule that uses {lhs} gets a copy without it instead."
                )
            }
            Removal::Unit if rule.unit_target() == Some(rule.lhs) => {
                format!("This unit rule leads from {lhs} back to {lhs}, so it adds nothing.")
            }
            Removal::Unit => {
                let target = grammar.show_symbols(rule.rhs);
                format!(
                    "This is a unit rule. {lhs} gets the non-unit rules that {target} leads to instead."
                )
            }
            Removal::Useless(id) => {
                format!("{} is useless: {}.", grammar.show(id), self.useless_witness(grammar, id))
            }
            Removal::Inaccessible => {
                let start = grammar.show(grammar.start());
                format!("{lhs} is inaccessible: nothing derived from {start} contains {lhs}.")
            }
            Removal::Split => {
                format!("It has {} symbols, so it is split into rules of two.", rule.rhs.len())
            }
            Removal::Wrapped => "It has a terminal where the form allows only a nonterminal, so a helper takes the terminal's place.".to_owned(),
            Removal::Factored => format!(
                "Another rule of {lhs} begins with {} too. What they share is now written once, and a helper chooses the rest.",
                grammar.show(rule.rhs[0])
            ),
            Removal::UsedOnce => {
                format!("{lhs} is used only once, so its right sides are written out in that place.")
            }
            Removal::Inlined => {
                format!("It comes back with {} written out in place, being used nowhere else.", those_gone(step, rule))
            }
            Removal::Merged(name) => {
                format!("{lhs} has the same rules as {0}, once nonterminals that are alike have one name. So {0} takes its place.", grammar.show(name))
            }
            Removal::Renamed => format!("It comes back after merging: {}.", merges(step, rule)),
            Removal::Substituted => format!(
                "It begins with the nonterminal {}, whose right sides are written out in its place.",
                grammar.show(rule.rhs[0])
            ),
            Removal::Turned if rule.unit_target() == Some(rule.lhs) => {
                format!("This rule leads from {lhs} back to {lhs}, so it adds nothing.")
            }
            Removal::Turned if rule.rhs[0] == rule.lhs.into() => format!(
                "It is left-recursive: {lhs} begins with {lhs}. The rest of it moves to a helper that repeats on the right."
            ),
            Removal::Turned => format!(
                "It begins with the nonterminal {0}. Now {lhs} begins as {0} does, and the rest of this rule moves to a helper for what follows {0}.",
                grammar.show(rule.rhs[0])
            ),
            Removal::Continued => format!(
                "{lhs} was left-recursive, so more could follow this. It comes back with a helper for that at its end."
            ),
            Removal::Unneeded => format!(
                "{lhs} only ever came first in a rule. Those rules now begin as {lhs} did, so nothing uses it."
            ),
        }
    }

    /// "E' stands for the rest of E after a leading E", if `id` is a tail.
    fn tail(&mut self, step: &Step, id: NonterminalId) -> Option<String> {
        let tails = self.tails.get_or_insert_with(|| {
            let goals = step.rewrite.moves.iter().flat_map(|made| match made {
                Move::Turn { goals, .. } => goals.as_slice(),
                Move::Substitute { .. } => &[],
            });
            let tails = goals.flat_map(|goal| {
                goal.tails.iter().map(|&(corner, tail)| (tail, (goal.id, corner)))
            });
            tails.collect()
        });
        let &(goal, corner) = tails.get(&id)?;
        let [tail, goal, corner] = [id, goal, corner].map(|id| step.after().show(id));
        Some(format!("{tail} stands for the rest of {goal} after a leading {corner}"))
    }

    fn tail_at_end(&mut self, step: &Step, rule: Rule<'_>) -> Option<String> {
        self.tail(step, rule.rhs.last()?.nonterminal()?)
    }

    /// "A is nullable: A => B B => B => ε".
    fn nullable_witness(&mut self, grammar: &Grammar, id: NonterminalId) -> String {
        let nullable = self.nullable.get_or_insert_with(|| Nullable::of(grammar));
        let mut text = format!("{0} is nullable: {0}", grammar.show(id));
        let mut form = vec![Symbol::from(id)];
        for _ in 0..WITNESS_STEPS {
            let Some(rule) = form.first().and_then(|first| nullable.witness(first.nonterminal()?))
            else {
                return text;
            };
            form.splice(..1, grammar.rule(rule).rhs.iter().copied());
            if form.len() > 2 * WITNESS_STEPS {
                break;
            }
            text += &format!(" => {}", grammar.show_symbols(&form));
        }
        if form.is_empty() { text } else { text + " => … => ε" }
    }

    fn useless_witness(&mut self, grammar: &Grammar, id: NonterminalId) -> String {
        let useful = self.useful.get_or_insert_with(|| Useful::of(grammar));
        let mut blockers: Vec<_> =
            grammar.rules_of(id).take(1000).filter_map(|rule| useful.first_useless(rule)).collect();
        blockers.sort_unstable();
        blockers.dedup();
        match blockers[..] {
            [] => "it has no rules, so it derives no sentence".to_owned(),
            _ if grammar.rules_of(id).len() > 1000 => {
                "each of its rules has a symbol that derives no sentence".to_owned()
            }
            [only] if only == id => format!(
                "each of its rules brings {} back, so it never ends in a sentence",
                grammar.show(id)
            ),
            [only] => {
                format!("each of its rules needs {}, which derives no sentence", grammar.show(only))
            }
            _ => {
                let names = listed(blockers.iter().map(|&id| grammar.show(id)), 4);
                format!("each of its rules needs one of {names}, which derive no sentence")
            }
        }
    }

    /// "E => T => F".
    fn unit_chain(&mut self, grammar: &Grammar, from: NonterminalId, to: NonterminalId) -> String {
        self.unit_paths.take_if(|(root, _)| *root != from);
        let (_, parents) =
            self.unit_paths.get_or_insert_with(|| (from, unit_parents(grammar, from)));
        let mut chain: Vec<_> = std::iter::successors(Some(to), |id| parents.get(id).copied())
            .map(|id| grammar.show(id))
            .collect();
        if chain.len() == 1 {
            chain.extend(["…".into(), grammar.show(from)]);
        }
        chain.reverse();
        chain.join(" => ")
    }
}

fn factored(step: &Step, rule: Rule<'_>, from: RuleId) -> String {
    let (before, after) = (&step.before, step.after());
    let show = |symbols| shortened(&after.show_symbols(symbols), 80).into_owned();
    let (whole, source) = (before.rule(from).rhs, brief(before, from));
    let is_new = |symbol: &Symbol| {
        symbol.nonterminal().is_some_and(|id| id.index() >= before.nonterminal_count())
    };
    match rule.rhs.split_last() {
        Some((helper, shared)) if is_new(helper) => format!(
            "Several rules, such as {source}, have {} here. It is written once, and {} chooses what follows.",
            show(shared),
            after.show(*helper)
        ),
        _ => format!(
            "This is what is left of {source} after {}, which it shares with another rule.",
            show(&whole[..whole.len() - rule.rhs.len()])
        ),
    }
}

/// What became of the first rule of `id`, which is what became of `id` if it went.
fn fate_of(step: &Step, id: NonterminalId) -> Option<Fate> {
    step.before.rules_of(id).next().map(|rule| step.rewrite.fates[rule.id])
}

/// The nonterminals of `rule` that `inline` wrote out.
fn those_gone(step: &Step, rule: Rule<'_>) -> String {
    let gone = rule
        .nonterminals()
        .filter(|&id| fate_of(step, id) == Some(Fate::Removed(Removal::UsedOnce)));
    listed(gone.map(|id| step.before.show(id)), 4)
}

/// "B is now A", for the nonterminals of `rule`.
fn merges(step: &Step, rule: Rule<'_>) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    let merged = rule.nonterminals().filter(|&id| seen.insert(id)).filter_map(|id| {
        let Fate::Removed(Removal::Merged(name)) = fate_of(step, id)? else { return None };
        Some(format!("{} is now {}", step.before.show(id), step.before.show(name)))
    });
    listed(merged, 4)
}

/// The rule `from`, and whether its first symbol was written out before `rule` was made of all
/// but its first `skipped` symbols.
fn source_of_turned(step: &Step, rule: Rule<'_>, from: RuleId, skipped: usize) -> String {
    let (old, source) = (step.before.rule(from), brief(&step.before, from));
    let rest = rule.rhs.strip_prefix(&old.rhs[skipped..]);
    let is_tail = |symbol: &Symbol| {
        symbol.nonterminal().is_some_and(|id| id.index() >= step.before.nonterminal_count())
    };
    if step.rewrite.fates[from] != Fate::Removed(Removal::Substituted)
        && rest.is_some_and(|rest| rest.iter().all(is_tail))
    {
        return source;
    }
    format!("{source} with {} written out", step.before.show(old.rhs[0]))
}

/// The distinct nonterminals of `whole` that its subsequence `part` lacks.
fn omitted(whole: &[Symbol], part: &[Symbol]) -> Vec<NonterminalId> {
    let mut rest = part.iter().peekable();
    let mut seen = rustc_hash::FxHashSet::default();
    let missing = whole.iter().filter(|symbol| rest.next_if_eq(symbol).is_none());
    missing.filter_map(|symbol| symbol.nonterminal()).filter(|&id| seen.insert(id)).collect()
}

/// For each nonterminal near `root` by unit rules, the one before it on a shortest chain.
fn unit_parents(grammar: &Grammar, root: NonterminalId) -> FxHashMap<NonterminalId, NonterminalId> {
    let mut parents = FxHashMap::default();
    let mut queue = VecDeque::from([(root, 0)]);
    while let Some((lhs, depth)) = queue.pop_front().filter(|&(_, depth)| depth < CHAIN_DEPTH) {
        for target in
            grammar.rules_of(lhs).filter_map(Rule::unit_target).filter(|&target| target != root)
        {
            parents.entry(target).or_insert_with(|| {
                queue.push_back((target, depth + 1));
                lhs
            });
        }
    }
    parents
}
