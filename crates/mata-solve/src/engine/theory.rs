//! What the search asks of a theory. A *gate* is one node of a formula, such as an atom or a
//! conjunction. A *literal* is any gate but a conjunction, negated or not.

use mata_core::LimitError;

use super::statistics::Statistics;
use crate::expr::no_answer::NoAnswer;
use crate::logic::formulas::{Formula, Formulas};
use crate::logic::variables::Assignment;

/// What the search and its theories share. A theory may add formulas at any time.
pub(crate) struct Context<'c, A> {
    pub(crate) formulas: &'c mut Formulas<A>,
    pub(crate) statistics: &'c mut Statistics,
}

/// The theories of one search. Each checks a case only once those before it have accepted it.
pub(crate) type Theories<'t, 'o, A> = &'t mut [&'o mut dyn Theory<A>];

/// Only [`check`](Self::check) is needed. The other methods let a theory follow the SAT solver as it
/// assigns literals, and so find conflicts early.
pub(crate) trait Theory<A> {
    /// Decides a whole case. Every assigned literal has been asserted and propagated before.
    fn check(&mut self, context: &mut Context<'_, A>, case: &mut Case)
    -> Result<Outcome, NoAnswer>;

    /// Meets an atom for the first time, and ties it to simpler ones: each list that it returns has
    /// formulas that cannot hold together.
    fn register(&mut self, _formulas: &mut Formulas<A>, _atom: Formula) -> Vec<Vec<Formula>> {
        Vec::new()
    }

    /// Takes `literal` to be true until its level is popped.
    fn assert(&mut self, _literal: Formula) {}

    /// Some of the asserted literals that cannot hold together, if it sees any. Otherwise it may add
    /// literals that follow from them to `implied`.
    fn propagate(
        &mut self,
        _context: &mut Context<'_, A>,
        _implied: &mut Vec<Formula>,
    ) -> Result<Option<Vec<Formula>>, LimitError> {
        Ok(None)
    }

    /// The asserted literals from which it implied `literal`.
    fn explain(&mut self, _literal: Formula) -> Vec<Formula> {
        Vec::new()
    }

    /// Opens a decision level.
    fn push(&mut self) {}

    /// Forgets what was asserted in the latest `levels` decision levels.
    fn pop(&mut self, _levels: usize) {}
}

/// Literals from which all assertions follow.
pub(crate) struct Case {
    /// In ascending order.
    pub(crate) literals: Vec<Formula>,
    /// Its Boolean literals that the clauses force, so that every case has them, in ascending
    /// order.
    pub(crate) settled: Vec<Formula>,
    /// How hard a theory should try before it postpones the case. It starts at 0, and each step
    /// allows about four times the work.
    pub(crate) effort: u32,
    /// The values of the variables. One theory finds them, and those after it read them.
    pub(crate) values: Assignment,
}

/// A share of work that is `first` at effort 0, and grows fourfold with each step.
pub(crate) fn grown(first: usize, effort: u32) -> usize {
    first.saturating_mul(4_usize.saturating_pow(effort))
}

/// What a theory says of a case.
pub(crate) enum Outcome {
    /// It has a model.
    Holds,
    /// Lemmas that keep the same case from coming again with the same values.
    Lemmas(Vec<Lemma>),
    /// It needs more effort. Other cases are tried first.
    Postponed,
    /// The theory cannot decide any case with these literals. Another case may still have a model.
    Unknown(Vec<Formula>, NoAnswer),
}

impl Outcome {
    pub(crate) fn conflicts(all: Vec<Vec<Formula>>) -> Self {
        Self::Lemmas(all.into_iter().map(Lemma::Conflict).collect())
    }
}

/// A fact of a theory. It holds whatever is asserted, so it outlives its scope. It may have new atoms.
pub(crate) enum Lemma {
    /// Formulas that cannot hold together.
    Conflict(Vec<Formula>),
    /// The literals imply the formula, which becomes a part of every case that has them all.
    Implication(Vec<Formula>, Formula),
    /// Like an implication, but it may be false. It is withdrawn if it leaves no model, and the
    /// search then starts again with more effort.
    Guess(Vec<Formula>, Formula),
}
