//! Walking a term through a small automaton, to find the lengths of the texts that both accept.
//!
//! The *reach* of a term from a state says where the term's texts lead, and with which lengths. In
//! the automaton of `(..)*`, with the states even and odd:
//!
//! ```text
//! a|bc       from even:  odd with length 1, even with length 2
//! (a|bc){2}  from even:  odd with length 3, even with lengths 2 and 4
//! ```
//!
//! The reach of a sequence follows from those of its two parts, by adding lengths. `x{2n}` is
//! `x{n}` twice, and every reach is remembered. So a count costs its logarithm, as in repeated
//! squaring.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;
use mata_core::{LimitError, Symbol};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::{Counts, SetId, Term, TermId, UNBOUNDED, deeper};

use super::lengths::{Lengths, Scale};
use crate::decide::tuning::MAX_WALKED_STATES;
use crate::unfold::derivatives::{DerivativeState, Derivatives};

/// About what remembering one reach costs, both as work and in bytes.
const COST_OF_RESULT: usize = 64;

/// Why a walk ends without an answer.
pub(super) enum WalkError {
    /// It takes too much work or too many states, or the term has `&` or `~`.
    TooHard,
    /// The lengths have this period, so the walk should start over with it as the step.
    RestartWithStep(u64),
    /// The caller's budget ran out.
    Limit(LimitError),
}

impl From<LimitError> for WalkError {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// A term with counts, as in `term{min,max}`. Halving a count this way makes no new term.
pub(super) type Power = (TermId, Counts);
const ONCE: Counts = Counts::exactly(1);

/// How a power is made of smaller ones.
pub(super) enum Shape {
    Empty,
    Chars(SetId),
    Assertion(TermId),
    Then(Power, Power),
    Or(Vec<Power>),
}

/// The states that a power leads to, each with the lengths of the texts that lead there.
pub(super) type Reach = BTreeMap<DerivativeState, Lengths>;

/// A claim that some text of `power` with this `length` leads from one state to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Route {
    pub(super) power: Power,
    pub(super) from: DerivativeState,
    pub(super) to: DerivativeState,
    pub(super) length: u64,
}

/// The reaches computed so far. The small automaton is made of `derivatives`, on demand.
pub(super) struct Walk<'a> {
    pub(super) derivatives: Derivatives<'a>,
    pub(super) classes: &'a CharClasses,
    pub(super) scale: Scale,
    known: HashMap<(Power, DerivativeState), Rc<Reach>>,
    states: hashbrown::HashSet<DerivativeState>,
    work_left: &'a mut usize,
    pub(super) bytes: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        derivatives: Derivatives<'a>,
        classes: &'a CharClasses,
        scale: Scale,
        work_left: &'a mut usize,
    ) -> Self {
        Self {
            derivatives,
            classes,
            scale,
            known: HashMap::new(),
            states: hashbrown::HashSet::new(),
            work_left,
            bytes: 0,
        }
    }

    /// The route of a shortest text of both `walked` and `others` whose length is in `band`.
    pub(super) fn shortest(
        &mut self,
        walked: TermId,
        others: TermId,
        band: Counts,
    ) -> Result<Option<Route>, WalkError> {
        let (power, from, step) = (
            (walked, ONCE),
            self.derivatives.start(others),
            self.scale.step,
        );
        let reach = self.reach(power, from)?;
        let ends = reach
            .iter()
            .filter(|&(&to, _)| self.derivatives.is_final(to));
        let best = ends
            .filter_map(|(&to, lengths)| Some((lengths.least_in(band, step)?, to)))
            .min();
        Ok(best.map(|(length, to)| Route {
            power,
            from,
            to,
            length,
        }))
    }

    pub(super) fn reach(
        &mut self,
        power: Power,
        from: DerivativeState,
    ) -> Result<Rc<Reach>, WalkError> {
        if let Some(known) = self.known.get(&(power, from)) {
            return Ok(known.clone());
        }
        self.states.insert(from);
        self.spend(COST_OF_RESULT)?;
        let mut reach = deeper(|| self.reach_anew(power, from))?;
        for lengths in reach.values_mut() {
            lengths.normalize(self.scale);
            self.bytes += 2 * COST_OF_RESULT + size_of::<Counts>() * lengths.num_ranges();
            if let Some(period) = lengths.period(self.scale.step) {
                return Err(WalkError::RestartWithStep(period));
            }
        }
        self.bytes += 8 * COST_OF_RESULT;
        let reach = Rc::new(reach);
        self.known.insert((power, from), reach.clone());
        Ok(reach)
    }

    fn reach_anew(&mut self, power: Power, from: DerivativeState) -> Result<Reach, WalkError> {
        let mut reach = Reach::new();
        match self.shape(power, from)? {
            Shape::Empty => reach.extend([(from, Lengths::only(0))]),
            Shape::Assertion(term) => reach.extend(
                self.derivatives
                    .assume(from, term)
                    .map(|to| (to, Lengths::only(0))),
            ),
            Shape::Chars(set) => {
                for symbol in self.symbols(set) {
                    self.spend(COST_OF_RESULT / 8)?;
                    let targets = self.derivatives.successors(from, symbol)?;
                    reach.extend(targets.into_iter().map(|to| (to, Lengths::only(1))));
                }
            }
            Shape::Or(options) => {
                for option in options {
                    for (&to, lengths) in &*self.reach(option, from)? {
                        reach.entry(to).or_default().add(lengths);
                    }
                }
            }
            Shape::Then(first, second) => {
                for (&middle, before) in &*self.reach(first, from)? {
                    for (&to, after) in &*self.reach(second, middle)? {
                        self.spend(8 * before.num_ranges() * after.num_ranges())?;
                        reach.entry(to).or_default().add_sums(before, after);
                    }
                }
            }
        }
        Ok(reach)
    }

    pub(super) fn symbols(&self, set: SetId) -> Vec<Symbol> {
        self.classes
            .symbols(self.derivatives.terms.chars(set))
            .iter()
            .collect()
    }

    /// Splits a power into smaller ones, by halving its counts or else by the operator of its term.
    pub(super) fn shape(
        &mut self,
        (term, Counts { min, max }): Power,
        from: DerivativeState,
    ) -> Result<Shape, WalkError> {
        let times = |min, max| (term, Counts::new(min, max));
        Ok(match (min, max) {
            (0, 0) => Shape::Empty,
            (0, 1) => Shape::Or(vec![times(0, 0), times(1, 1)]),
            (1, 1) => match self.derivatives.terms.get(term) {
                Term::Empty => Shape::Empty,
                Term::Set(set) => Shape::Chars(set),
                Term::Then(first, second) => Shape::Then((first, ONCE), (second, ONCE)),
                Term::Repeat(item, counts) => Shape::Or(vec![(item, counts)]),
                Term::Or(_) => Shape::Or(
                    self.derivatives
                        .terms
                        .parts(term)
                        .map(|it| (it, ONCE))
                        .collect(),
                ),
                Term::Ahead(_) | Term::Behind(_) => Shape::Assertion(term),
                Term::And(_) | Term::Not(_) => return Err(WalkError::TooHard),
            },
            // A star equals `{0,n}` once doubling n reaches nothing new.
            (0, UNBOUNDED) => {
                let mut iterations = 1_u64;
                while self.reach(times(0, iterations), from)?
                    != self.reach(times(0, 2 * iterations), from)?
                {
                    iterations = Some(2 * iterations)
                        .filter(|&it| it < 1 << 62)
                        .ok_or(WalkError::TooHard)?;
                }
                Shape::Or(vec![times(0, iterations)])
            }
            (0, _) => Shape::Then(times(0, max / 2), times(0, max - max / 2)),
            _ if min == max => {
                Shape::Then(times(min / 2, min / 2), times(min - min / 2, min - min / 2))
            }
            _ => Shape::Then(
                times(min, min),
                (term, Counts::new(min, max).remaining_after(min)),
            ),
        })
    }

    fn spend(&mut self, work: usize) -> Result<(), WalkError> {
        self.derivatives.charge(work, 0, self.bytes)?;
        let left = self
            .work_left
            .checked_sub(std::mem::take(&mut self.derivatives.work));
        *self.work_left = left
            .filter(|_| self.states.len() <= MAX_WALKED_STATES)
            .ok_or(WalkError::TooHard)?;
        Ok(())
    }
}
