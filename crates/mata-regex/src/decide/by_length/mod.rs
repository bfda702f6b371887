//! Deciding a goal by arithmetic on lengths.
//!
//! A *ruler* is a term such as `x(ab){5,9000}`, in which the length of a text tells the one large
//! count. It is `x(ab)*` within a range of lengths. So lengths fall into *bands*, and in each band
//! the goal is one term with any counts, beside a small automaton for all the others. Walking that
//! term through the automaton gives the lengths of their common texts, in time logarithmic in the
//! counts. Any further term that is no ruler is replaced by a bound, and a witness is then checked.

mod lengths;
mod rulers;
mod spelling;
mod walk;

use mata_core::LimitError;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

use self::lengths::{HIGHEST_CUT, Scale};
use self::rulers::Rulers;
use self::walk::{Stop, Walk};
use super::goal::{Goal, Outcome, Room};
use super::tuning;
use crate::matching::matches;
use crate::unfold::derivatives::Derivatives;

pub(super) fn decide(
    terms: &mut Terms,
    goal: &Goal,
    room: Room<'_>,
) -> Result<Outcome, LimitError> {
    let mut work = tuning::work_for_lengths(terms.facts(goal.term).size);
    let mut candidates = goal.required.clone();
    candidates.retain(|&it| is_walkable(terms, it) && !Rulers::new(terms, it).are_exact());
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
        let rulers = Rulers::new(terms, others);
        let top = rulers.cuts().last().copied().unwrap_or(0);
        if top > HIGHEST_CUT {
            continue;
        }
        let mut scale = Scale { step: 1, top };
        loop {
            match by_bands(terms, goal, walked, &rulers, scale, &mut work, room) {
                Ok(Outcome::Open) | Err(Stop::TooHard) => break,
                Ok(settled) => return Ok(settled),
                Err(Stop::Period(step)) => scale.step = step,
                Err(Stop::Limit(error)) => return Err(error),
            }
        }
    }
    Ok(Outcome::Open)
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
    rulers: &Rulers,
    scale: Scale,
    work: &mut usize,
    room: Room<'_>,
) -> Result<Outcome, Stop> {
    let cuts = rulers.cuts();
    let ends = cuts.iter().skip(1).map(|next| next - 1).chain([UNBOUNDED]);
    let bands = cuts
        .iter()
        .zip(ends)
        .map(|(&min, max)| Counts::new(min, max));
    let lengths = terms.facts(walked).lengths;
    let bands = Vec::from_iter(bands.filter(|band| band.meet(lengths).is_some()));
    let mut roots = Vec::from_iter(bands.iter().map(|&band| rulers.within(terms, band)));
    roots.push(walked);
    let classes = terms.classes(&roots);
    let mut walk = Walk::new(
        Derivatives::new(terms, &roots, &classes, room.budget),
        &classes,
        scale,
        work,
    );
    let mut outcome = Outcome::Empty;
    for (band, others) in bands.into_iter().zip(roots) {
        let Some(route) = walk.shortest(walked, others, band)? else {
            continue;
        };
        if !rulers.are_exact() && route.length > tuning::LONGEST_GUESS.min(room.longest) {
            return Ok(Outcome::Open);
        } else if route.length > room.longest {
            return Ok(Outcome::Unwritten);
        }
        let word = spelling::spell(&mut walk, route)?;
        if rulers.are_exact() || matches(walk.derivatives.terms, goal.term, &word, room.budget)? {
            return Ok(Outcome::Found(word));
        }
        outcome = Outcome::Open;
    }
    Ok(outcome)
}
