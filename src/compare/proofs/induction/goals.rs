//! Goals, each stored once.

use crate::grammar::{Interner, Symbol, id_type};

id_type!(FormId);
id_type!(GoalId);

pub type Form = Vec<Symbol>;

/// Each sentence of `left` is a sentence of one of `rights`.
#[derive(Clone, Debug)]
pub struct Goal {
    pub left: Form,
    pub rights: Vec<Form>,
}

#[derive(Debug, Default)]
pub struct Goals {
    forms: Interner<FormId, Vec<Symbol>>,
    /// The left form, and then the right ones in order.
    goals: Interner<GoalId, Vec<FormId>>,
}

impl Goals {
    pub fn len(&self) -> usize {
        self.goals.len()
    }

    pub fn intern(&mut self, left: &[Symbol], rights: &[impl AsRef<[Symbol]>]) -> GoalId {
        let mut forms: Vec<_> = rights.iter().map(|it| self.forms.intern(it.as_ref())).collect();
        forms.sort_unstable();
        forms.dedup();
        forms.insert(0, self.forms.intern(left));
        self.goals.intern(&forms)
    }

    pub fn left(&self, id: GoalId) -> &[Symbol] {
        self.forms.get(self.goals.get(id)[0])
    }

    pub fn rights(&self, id: GoalId) -> impl ExactSizeIterator<Item = &[Symbol]> + Clone {
        self.goals.get(id)[1..].iter().map(|&form| self.forms.get(form))
    }

    pub fn get(&self, id: GoalId) -> Goal {
        Goal { left: self.left(id).to_vec(), rights: self.rights(id).map(Vec::from).collect() }
    }

    /// Whether the left form is one of the right ones.
    pub fn is_trivial(&self, id: GoalId) -> bool {
        self.goals.get(id)[1..].contains(&self.goals.get(id)[0])
    }

    /// Only finitely many goals have any one size.
    pub fn size(&self, id: GoalId) -> usize {
        let rights = self.rights(id);
        let longest = rights.clone().map(<[_]>::len).max().unwrap_or(0);
        self.left(id).len() + longest + rights.len().saturating_sub(1)
    }
}
