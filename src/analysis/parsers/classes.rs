//! Which classes a grammar is in.

use super::{ConflictExample, Conflicts, Parsers, Table, canonical};
use crate::limits::{Stopped, limit_apart};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl Class {
    pub const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    pub fn title(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    /// Its name in flags and in JSON.
    pub fn name(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    /// Whether every grammar of this class is in `other` too.
    fn implies(self, other: Self) -> bool {
        self < other && (self != Self::Ll1 || other == Self::Lr1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    No,
    Undecided,
}

impl Membership {
    pub fn name(self) -> &'static str {
        ["yes", "no", "undecided"][self as usize]
    }
}

#[derive(Debug)]
pub struct ClassVerdict {
    pub membership: Membership,
    /// Why, where the table alone does not tell.
    pub inferred: Option<String>,
    pub table: Table,
    pub conflicts: Conflicts,
    /// For the first conflict of each group, unless finding it passed a limit.
    pub examples: Vec<Option<ConflictExample>>,
}

impl Parsers<'_> {
    /// What the table of `class` shows, with at most `wanted` groups of conflicts.
    pub fn finding(&mut self, class: Class, wanted: usize) -> Result<ClassVerdict, Stopped> {
        let table = limit_apart(self.table(class))?;
        self.read_table(class, table, wanted)
    }

    fn read_table(
        &mut self,
        class: Class,
        table: Result<Table, String>,
        wanted: usize,
    ) -> Result<ClassVerdict, Stopped> {
        let mut table =
            table.unwrap_or_else(|limit| Table { class, rows: Vec::new(), cut_short: Some(limit) });
        self.bound_actions(&mut table);
        let conflicts = self.conflicts(&table, wanted)?;
        let membership = match (conflicts.cells, &table.cut_short) {
            (1.., _) => Membership::No,
            (0, None) => Membership::Yes,
            (0, Some(_)) => Membership::Undecided,
        };
        let examples = self.examples(&table, conflicts.groups.iter().map(|group| &group[0]))?;
        Ok(ClassVerdict { membership, inferred: None, table, conflicts, examples })
    }

    /// A finding for each of [`Class::ALL`].
    pub fn findings(&mut self, wanted: usize) -> Result<Vec<ClassVerdict>, Stopped> {
        let mut findings = Vec::new();
        for &class in &Class::ALL[..4] {
            findings.push(self.finding(class, wanted)?);
        }
        // Merging LR(1) states makes no new shift/reduce conflict.
        let refuted = findings[Class::Lalr1 as usize].conflicts.shift_reduce > 0;
        let settled = refuted || findings.iter().any(|it| it.membership == Membership::Yes);
        let steps = canonical::MAX_STEPS / if settled { 4 } else { 1 };
        let table = limit_apart(self.canonical_table(steps))?;
        let mut canonical = self.read_table(Class::Lr1, table, wanted)?;
        if refuted && canonical.membership == Membership::Undecided {
            canonical.membership = Membership::No;
            canonical.inferred =
                Some("the LALR(1) table has a shift/reduce conflict, which LR(1) keeps".to_owned());
        }
        findings.push(canonical);
        let known: Vec<_> = findings.iter().map(|it| (it.table.class, it.membership)).collect();
        for finding in findings.iter_mut().filter(|it| it.membership == Membership::Undecided) {
            let class = finding.table.class;
            let deciding = known.iter().find_map(|&(other, membership)| match membership {
                Membership::Yes if other.implies(class) => Some((other, membership, "is")),
                Membership::No if class.implies(other) => Some((other, membership, "is not")),
                _ => None,
            });
            if let Some((other, membership, verb)) = deciding {
                finding.membership = membership;
                finding.inferred = Some(format!("the grammar {verb} {}", other.title()));
            }
        }
        Ok(findings)
    }
}
