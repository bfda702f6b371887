//! What batsat calls while it assigns literals. It passes them on to the theories, and passes their
//! conflicts and implied literals back.
//!
//! batsat cannot take new clauses in the middle of a search. So it accepts every full assignment
//! here, and the case is checked after it has returned.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use batsat::{Callbacks, Lit, TheoryArg, lbool};
use mata_core::LimitError;

use super::encoding::Encoding;
use super::statistics::Phase;
use super::theory::{Context, Theories};
use crate::logic::formulas::{Atom, Formula};
use crate::support::gauge::Gauge;

/// How far the theories have followed the SAT solver's assignment.
#[derive(Default)]
pub(super) struct Trail {
    /// The number of literals that the theories have been told of.
    told: usize,
    /// Where each decision level starts.
    levels: Vec<usize>,
    /// For each variable, the theory that last implied it.
    implied_by: Vec<u8>,
}

pub(super) struct Bridge<'b, 'c, 'o, A> {
    pub(super) context: &'b mut Context<'c, A>,
    pub(super) theories: Theories<'b, 'o, A>,
    pub(super) encoding: &'b Encoding,
    pub(super) trail: &'b mut Trail,
    pub(super) signals: &'b Signals,
    pub(super) gauge: &'b mut Gauge,
    pub(super) error: Option<LimitError>,
    /// Room for a conflict or an explanation.
    pub(super) clause: Vec<Lit>,
}

impl<A: Atom> Bridge<'_, '_, '_, A> {
    fn follow(&mut self, solver: &mut TheoryArg<'_>) -> Result<(), LimitError> {
        let new = &solver.model()[self.trail.told..];
        self.trail.told += new.len();
        self.gauge.step(64 + new.len(), || {
            self.signals.bytes.load(Relaxed)
                + self.encoding.memory_usage()
                + self.context.formulas.memory_usage()
        })?;
        for &literal in new.iter().filter(|&&it| self.encoding.is_atom(it)) {
            let literal = self.encoding.formula(literal);
            self.theories.iter_mut().for_each(|it| it.assert(literal));
        }
        self.trail.implied_by.resize(self.encoding.len(), 0);
        let mut implied = Vec::new();
        for (at, theory) in self.theories.iter_mut().enumerate() {
            let mut conflict = theory.propagate(self.context, &mut implied)?;
            for formula in implied.drain(..) {
                let literal = self.encoding.literal(formula);
                match solver.value(literal.var()) ^ !literal.sign() {
                    _ if conflict.is_some() => break,
                    value if value == lbool::UNDEF => {
                        self.trail.implied_by[literal.var().idx() as usize] = at as u8;
                        solver.propagate(literal);
                    }
                    value if value == lbool::TRUE => {}
                    _ => conflict = Some([theory.explain(formula), vec![!formula]].concat()),
                }
            }
            if let Some(conflict) = conflict {
                // batsat mishandles a conflict of one literal that no decision led to. With `true`
                // among them there are two.
                let all = conflict.into_iter().chain([Formula::TRUE]);
                self.clause.clear();
                self.clause.extend(all.map(|it| !self.encoding.literal(it)));
                debug_assert!(self.clause.len() > 1);
                solver.raise_conflict(&self.clause, false);
                break;
            }
        }
        Ok(())
    }
}

impl<A: Atom> batsat::Theory for Bridge<'_, '_, '_, A> {
    fn partial_check(&mut self, solver: &mut TheoryArg<'_>) {
        if self.error.is_none() {
            self.error = self.follow(solver).err();
            self.signals.stops.store(self.error.is_some(), Relaxed);
            self.context.statistics.enter(Phase::Search);
        }
    }

    fn final_check(&mut self, _: &mut TheoryArg<'_>) {}

    fn explain_propagation(&mut self, literal: Lit) -> &[Lit] {
        let theory = self.trail.implied_by[literal.var().idx() as usize];
        let reasons = self.theories[usize::from(theory)].explain(self.encoding.formula(literal));
        self.clause.clear();
        self.clause
            .extend(reasons.into_iter().map(|it| self.encoding.literal(it)));
        &self.clause
    }

    fn create_level(&mut self) {
        self.trail.levels.push(self.trail.told);
        self.theories.iter_mut().for_each(|it| it.push());
    }

    fn pop_levels(&mut self, levels: usize) {
        let left = self.n_levels() - levels;
        self.trail.told = self.trail.levels[left];
        self.trail.levels.truncate(left);
        self.theories.iter_mut().for_each(|it| it.pop(levels));
    }

    fn n_levels(&self) -> usize {
        self.trail.levels.len()
    }
}

/// What passes between the SAT solver's callbacks and the bridge, which cannot borrow each other.
#[derive(Default)]
pub(super) struct Signals {
    /// The budget has run out.
    stops: AtomicBool,
    /// The bytes that the clauses take.
    bytes: AtomicUsize,
}

impl Signals {
    pub(super) fn hold(&self, clause: &[Lit]) {
        self.bytes.fetch_add(bytes_of(clause), Relaxed);
    }
}

fn bytes_of(clause: &[Lit]) -> usize {
    32 + size_of_val(clause)
}

pub(super) struct Watch(pub(super) Arc<Signals>);

impl Callbacks for Watch {
    fn on_new_clause(&mut self, clause: &[Lit], _: batsat::ClauseKind) {
        self.0.hold(clause);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        let bytes = self.0.bytes.load(Relaxed);
        self.0
            .bytes
            .store(bytes.saturating_sub(bytes_of(clause)), Relaxed);
    }

    fn stop(&self) -> bool {
        self.0.stops.load(Relaxed)
    }
}
