//! Atoms that are outside the fragment. Each becomes a Boolean variable, so the rest of a problem can
//! still show that there is no model, or give one that does not need the atom.

use hashbrown::HashMap;

use crate::engine::theory::{Case, Context, Outcome, Theory};
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::{Arithmetic, Linear};
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::Kind;

/// A theory that gives up on every case that has one of them.
#[derive(Default)]
pub(crate) struct Unsupported(HashMap<Formula, NoAnswer>);

impl Unsupported {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn add(&mut self, formulas: &mut Arithmetic, reason: NoAnswer) -> Formula {
        let variable = formulas.fresh(Kind::Bool);
        let atom = formulas.add(Gate::Bool(variable));
        self.0.insert(atom, reason);
        atom
    }
}

impl Theory<Linear> for Unsupported {
    fn check(&mut self, _: &mut Context<'_, Linear>, case: &mut Case) -> Result<Outcome, NoAnswer> {
        let give_up =
            |&it: &Formula| Some(Outcome::Unknown(vec![it], self.0.get(&it.plain())?.clone()));
        Ok(case
            .literals
            .iter()
            .find_map(give_up)
            .unwrap_or(Outcome::Holds))
    }
}
