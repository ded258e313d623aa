//! Asking for the set that a step needs.

use crate::course::working::{Math, Member, SetKind, WorkedSet};
use crate::grammar::{Grammar, NonterminalId};
use crate::text::{counted, listed, printable, shortened};

/// Members named in one message.
const MOST_TOLD: usize = 40;

#[derive(Clone, Debug)]
pub struct SetQuestion {
    set: WorkedSet,
    members: Vec<Member>,
    grammar: Grammar,
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;(){}<>[]-→=∅".contains(c)
}

impl SetQuestion {
    /// Absent if the set was too large to finish.
    pub fn of(set: WorkedSet, grammar: &Grammar) -> Option<Self> {
        Some(Self { members: set.members()?, set, grammar: grammar.clone() })
    }

    pub fn title(&self) -> &'static str {
        self.set.kind.title()
    }

    pub fn wording(&self) -> &'static str {
        match self.set.kind {
            SetKind::Nullable => "Which nonterminals are nullable?",
            SetKind::UnitPairs => "Which are the unit pairs?",
            SetKind::Generating => "Which nonterminals derive a sentence?",
            SetKind::Reachable => "Which nonterminals are reachable?",
        }
    }

    pub fn how_to_answer(&self) -> &'static str {
        match self.set.kind {
            SetKind::UnitPairs => "Type pairs as (A,B) (A,C), then Enter. (A,A) may be left out.",
            _ => "Type their names, as A B, then Enter. For none, just press Enter.",
        }
    }

    /// The whole set.
    pub fn solution(&self) -> String {
        let members = Math::list(self.members.iter().map(|it| it.formula()), MOST_TOLD);
        format!("{}: {{{}}}", self.title(), members.text(&self.grammar))
    }

    /// An error says how many are missing, and which of those typed do not belong.
    pub fn check(&self, typed: &str) -> Result<(), String> {
        let named = self.parse(typed)?;
        let missing = self.members.iter().filter(|it| !named.contains(it)).count();
        let extra: Vec<_> = self.extra(&named).map(|member| self.show(member)).collect();
        let mut faults = Vec::new();
        if !extra.is_empty() {
            faults.push(format!("Not in the set: {}.", listed(extra, MOST_TOLD)));
        }
        if missing > 0 {
            let noun = if self.set.kind == SetKind::UnitPairs { "pair" } else { "nonterminal" };
            faults.push(format!("Still missing: {}.", counted(missing, noun)));
        }
        if faults.is_empty() { Ok(()) } else { Err(faults.join(" ")) }
    }

    /// The definition, then the rule that brings in the earliest missing member, then that member.
    pub fn hints(&self, typed: &str) -> Vec<String> {
        let named = self.parse(typed).unwrap_or_default();
        let mut hints = vec![self.set.kind.definition().to_owned()];
        let mut found = self.set.rounds.iter().flatten();
        if let Some(&(member, by)) = found.find(|(member, _)| !named.contains(member)) {
            let rule = by.map(|rule| Math::rule(self.grammar.rule(rule)).text(&self.grammar));
            hints.extend(rule.map(|rule| format!("Look at `{rule}`.")));
            hints.push(format!("Add {}.", self.show(member)));
        } else if let Some(member) = self.extra(&named).next() {
            hints.push(format!("Take {} out.", self.show(member)));
        } else {
            hints.push("Nothing is missing. Press Enter.".to_owned());
        }
        hints
    }

    fn extra(&self, named: &[Member]) -> impl Iterator<Item = Member> {
        named.iter().copied().filter(|member| !self.members.contains(member))
    }

    fn show(&self, member: Member) -> String {
        member.formula().text(&self.grammar)
    }

    fn parse(&self, typed: &str) -> Result<Vec<Member>, String> {
        let ids = self.names_in(typed)?;
        let members: indexmap::IndexSet<_> = match self.set.kind {
            SetKind::UnitPairs if ids.len() % 2 == 1 => {
                return Err("Each pair has two names, as in (A,B).".to_owned());
            }
            SetKind::UnitPairs => {
                let pairs = ids.chunks(2).filter(|pair| pair[0] != pair[1]);
                pairs.map(|pair| Member::Pair(pair[0], pair[1])).collect()
            }
            _ => ids.into_iter().map(Member::Nonterminal).collect(),
        };
        Ok(members.into_iter().collect())
    }

    /// The longest name that fits is taken, so `AB` is two names unless the grammar has it as one.
    fn names_in(&self, typed: &str) -> Result<Vec<NonterminalId>, String> {
        let (grammar, mut ids, mut at) = (&self.grammar, Vec::new(), 0);
        let mentioned = grammar.mentioned();
        while let Some(next) = typed[at..].chars().next() {
            let fitting = mentioned.iter().filter(|&id| typed[at..].starts_with(grammar.name(id)));
            let longest = fitting.max_by_key(|&id| grammar.name(id).len());
            if let Some(id) = longest.filter(|&id| !grammar.name(id).is_empty()) {
                ids.push(id);
                at += grammar.name(id).len();
            } else if is_separator(next) {
                at += next.len_utf8();
            } else if typed.trim().eq_ignore_ascii_case("none") {
                return Ok(Vec::new());
            } else {
                let begun = typed[..at].rsplit(is_separator).next().unwrap_or_default();
                let rest = typed[at..].split(is_separator).next().unwrap_or_default();
                let word = format!("{begun}{rest}");
                let word = printable(&shortened(&word, 40)).into_owned();
                return Err(format!("{word} is no nonterminal of this grammar."));
            }
        }
        Ok(ids)
    }
}
