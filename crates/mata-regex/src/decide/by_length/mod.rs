//! Deciding a goal by arithmetic on lengths.
//!
//! Take the goal `(a|bc){1000}&~(.{1000,1999})`.
//!
//! 1. One required term, here the first, is chosen to be *walked*. It may have any counts.
//! 2. The other terms should be small or *length-determined*: the length of a text tells their one
//!    large count. `.{1000,1999}` is just `.*` at the lengths 1000 to 1999, and matches nothing at
//!    others. So the lengths fall into [`bands`], here 0 to 999, 1000 to 1999, and 2000 on. Within
//!    a band the other terms are one small term, which has a small automaton.
//! 3. The [`walk`] computes which lengths the texts have that both the walked term and that
//!    automaton accept. Its time is logarithmic in the counts.
//! 4. If one of those lengths lies in the band, a [`witness`] of that length is written. Here the
//!    last band has the length 2000, for 1000 times `bc`.
//!
//! Any other term that is neither small nor length-determined is approximated, so that the goal can
//! only gain texts. Emptiness is then still a proof, but a witness has to be checked.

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
    // A term that the bands represent exactly need not be walked.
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

/// Whether `term` has `&` and `~` only inside its assertions. A walk cannot follow them elsewhere.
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

/// Looks for a text of `walked` and the `banded` terms in each band, from the shortest lengths up.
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
