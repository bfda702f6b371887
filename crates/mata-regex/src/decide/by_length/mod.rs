//! Deciding a goal by arithmetic on lengths.
//!
//! A *ruler* is a term such as `x(ab){5,9000}`, in which the length of a text tells the one large
//! count. It is `x(ab)*` within a range of lengths. So lengths fall into *bands*, and in each band
//! the goal is one term with any counts, beside a small automaton for all the others. Walking that
//! term through the automaton gives the lengths of their common texts, in time logarithmic in the
//! counts. Any further term that is no ruler is replaced by a bound, and a witness is then checked.

mod bands;
mod lengths;
mod walk;
mod witness;

use mata_core::LimitError;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

use self::bands::Bands;
use self::lengths::{MAX_BAND_START, Scale};
use self::walk::{Walk, WalkError};
use super::goal::{Goal, Outcome, WitnessLimits};
use super::tuning;
use crate::matching::matches;
use crate::unfold::derivatives::Derivatives;

pub(super) fn decide(
    terms: &mut Terms,
    goal: &Goal,
    limits: WitnessLimits<'_>,
) -> Result<Outcome, LimitError> {
    let mut work = tuning::work_for_lengths(terms.facts(goal.term).size);
    let mut candidates = goal.required.clone();
    candidates.retain(|&it| is_walkable(terms, it) && !Bands::new(terms, it).are_exact());
    if candidates.is_empty() {
        candidates.push(TermId::EVERYTHING);
    }
    for walked in candidates {
        let excluded = Vec::from_iter(goal.excluded.iter().map(|&it| terms.not(it)));
        let others = terms.and(
            goal.required
                .iter()
                .copied()
                .filter(|&it| it != walked)
                .chain(excluded),
        );
        let banded = Bands::new(terms, others);
        let last_band = banded.starts().last().copied().unwrap_or(0);
        if last_band > MAX_BAND_START {
            continue;
        }
        let mut scale = Scale { step: 1, last_band };
        loop {
            match by_bands(terms, goal, walked, &banded, scale, &mut work, limits) {
                Ok(Outcome::Undecided) | Err(WalkError::TooHard) => break,
                Ok(settled) => return Ok(settled),
                Err(WalkError::RestartWithStep(step)) => scale.step = step,
                Err(WalkError::Limit(error)) => return Err(error),
            }
        }
    }
    Ok(Outcome::Undecided)
}

/// Whether `term` has `&` and `~` only inside its assertions.
fn is_walkable(terms: &Terms, term: TermId) -> bool {
    let (mut pending, mut seen) = (vec![term], hashbrown::HashSet::new());
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            Term::And(_) | Term::Not(_) => return false,
            Term::Ahead(_) | Term::Behind(_) => {}
            _ => pending.extend(
                terms
                    .parts(term)
                    .filter(|&it| !terms.facts(it).is_plain && seen.insert(it)),
            ),
        }
    }
    true
}

fn by_bands(
    terms: &mut Terms,
    goal: &Goal,
    walked: TermId,
    banded: &Bands,
    scale: Scale,
    work: &mut usize,
    limits: WitnessLimits<'_>,
) -> Result<Outcome, WalkError> {
    let starts = banded.starts();
    let ends = starts
        .iter()
        .skip(1)
        .map(|next| next - 1)
        .chain([UNBOUNDED]);
    let bands = starts
        .iter()
        .zip(ends)
        .map(|(&min, max)| Counts::new(min, max));
    let lengths = terms.facts(walked).lengths;
    let bands = Vec::from_iter(bands.filter(|band| band.intersection(lengths).is_some()));
    let mut roots = Vec::from_iter(bands.iter().map(|&band| banded.within(terms, band)));
    roots.push(walked);
    let classes = terms.classes(&roots);
    let mut walk = Walk::new(
        Derivatives::new(terms, &roots, &classes, limits.budget),
        &classes,
        scale,
        work,
    );
    let mut outcome = Outcome::Empty;
    for (band, others) in bands.into_iter().zip(roots) {
        let Some(route) = walk.shortest(walked, others, band)? else {
            continue;
        };
        if !banded.are_exact() && route.length > tuning::LONGEST_GUESS.min(limits.max_length) {
            return Ok(Outcome::Undecided);
        } else if route.length > limits.max_length {
            return Ok(Outcome::TooLong);
        }
        let word = witness::write(&mut walk, route)?;
        if banded.are_exact() || matches(walk.derivatives.terms, goal.term, &word, limits.budget)? {
            return Ok(Outcome::Found(word));
        }
        outcome = Outcome::Undecided;
    }
    Ok(outcome)
}
