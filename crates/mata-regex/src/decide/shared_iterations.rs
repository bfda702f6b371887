//! Skipping the laps that all terms of a goal go through in step.
//!
//! Say each term starts with at least t laps of a unit, and no text of any unit starts another.
//! Then all terms cut a text at the same places, and each of the t laps is the same small question.
//! The same holds at the end of the terms.

use std::collections::VecDeque;

use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

use super::goal::{Goal, Outcome, WitnessLimits};
use crate::unfold::outer_assertions::items;

/// Decides a smaller term, or leaves it open.
type Solve<'a> = &'a mut dyn FnMut(&mut Terms, TermId) -> Result<Outcome, RegexError>;

/// A goal, of which some laps have been taken off.
struct Rest {
    required: Vec<VecDeque<TermId>>,
    excluded: Option<VecDeque<TermId>>,
    /// What was taken off the back and the front, from the outside in: a text, so many times.
    taken: [Vec<(String, u64)>; 2],
}

pub(super) fn decide(
    terms: &mut Terms,
    goal: &Goal,
    limits: WitnessLimits<'_>,
    solve: Solve<'_>,
) -> Result<Outcome, RegexError> {
    // An assertion would see across the cuts.
    if terms.facts(goal.term).has_assertion || goal.required.is_empty() || goal.excluded.len() > 1 {
        return Ok(Outcome::Undecided);
    }
    let mut rest = Rest {
        required: goal.required.iter().map(|&it| aligned(terms, it)).collect(),
        excluded: goal.excluded.first().map(|&it| aligned(terms, it)),
        taken: Default::default(),
    };
    for at_front in [true, false] {
        while let Some(is_possible) = rest.strip_iterations(terms, at_front, solve)? {
            if !is_possible {
                return Ok(Outcome::Empty);
            }
        }
    }
    let mut operands = Vec::from_iter(
        rest.required
            .iter()
            .map(|it| terms.sequence(it.iter().copied())),
    );
    if let Some(excluded) = &rest.excluded {
        let excluded = terms.sequence(excluded.iter().copied());
        operands.push(terms.not(excluded));
    }
    let smaller = terms.and(operands);
    if smaller == goal.term {
        return Ok(Outcome::Undecided);
    }
    Ok(match solve(terms, smaller)? {
        Outcome::Found(middle) => rest.around(middle, limits)?,
        other => other,
    })
}

/// The items of `term`, with each loop turned to start as early as it can and with the copies of its
/// unit that follow it counted in. So `a(ba){8}b` is `(ab){9}`.
fn aligned(terms: &mut Terms, term: TermId) -> VecDeque<TermId> {
    let (mut done, mut pending) = (VecDeque::new(), VecDeque::from(items(terms, term)));
    while let Some(item) = pending.pop_front() {
        let Term::Repeat(unit, mut counts) = terms.get(item) else {
            done.push_back(item);
            continue;
        };
        let mut unit = items(terms, unit);
        while let Some(&last) = unit.last().filter(|&last| Some(last) == done.back()) {
            done.pop_back();
            unit.rotate_right(1);
            pending.push_front(last);
        }
        while pending.iter().take(unit.len()).eq(&unit) {
            pending.drain(..unit.len());
            counts = Counts::new(counts.min.saturating_add(1), counts.max.saturating_add(1));
        }
        let unit = terms.sequence(unit.into_iter());
        done.push_back(terms.repeat(unit, counts));
    }
    done
}

impl Rest {
    /// Takes off as many laps as all terms have, and says whether some text goes through them.
    fn strip_iterations(
        &mut self,
        terms: &mut Terms,
        at_front: bool,
        solve: Solve<'_>,
    ) -> Result<Option<bool>, RegexError> {
        let loops = self.required.iter().chain(&self.excluded).map(|items| {
            let item = *if at_front {
                items.front()
            } else {
                items.back()
            }?;
            Some(match terms.get(item) {
                Term::Repeat(unit, counts) => (unit, counts),
                _ => (item, Counts::exactly(1)),
            })
        });
        let loops = loops.collect::<Option<Vec<_>>>().unwrap_or_default();
        let Some((strides, iterations)) = strides(terms, &loops) else {
            return Ok(None);
        };
        let units = loops
            .iter()
            .zip(&strides)
            .map(|(it, &stride)| terms.repeat(it.0, Counts::exactly(stride)));
        let units = Vec::from_iter(units);
        if !split_at_same_positions(terms, &units, at_front, solve)? {
            return Ok(None);
        }
        let (required, excluded) = units.split_at(self.required.len());
        let iteration = terms.and(required.iter().copied());
        let mut found = Outcome::Empty;
        if let [excluded] = *excluded {
            let outside = terms.not(excluded);
            let outside = terms.and([iteration, outside]);
            found = solve(terms, outside)?;
        }
        match found {
            // One such lap rules out the excluded term, whatever else the text has.
            Outcome::Found(_) => self.excluded = None,
            Outcome::Empty => found = solve(terms, iteration)?,
            _ => {}
        }
        match found {
            Outcome::Found(text) => self.taken[usize::from(at_front)].push((text, iterations)),
            Outcome::Empty => return Ok(Some(false)),
            _ => return Ok(None),
        }
        for ((items, (unit, counts)), stride) in self
            .required
            .iter_mut()
            .chain(&mut self.excluded)
            .zip(loops)
            .zip(strides)
        {
            let left = Some(terms.repeat(unit, counts.remaining_after(iterations * stride)))
                .filter(|&it| it != TermId::EMPTY);
            if at_front {
                items.pop_front();
                left.into_iter().for_each(|it| items.push_front(it));
            } else {
                items.pop_back();
                items.extend(left);
            }
        }
        Ok(Some(true))
    }

    /// The whole text, given that of the rest.
    fn around(self, middle: String, limits: WitnessLimits<'_>) -> Result<Outcome, RegexError> {
        let [back, front] = self.taken;
        let pieces = Vec::from_iter(
            front
                .into_iter()
                .chain([(middle, 1)])
                .chain(back.into_iter().rev()),
        );
        let lengths = pieces
            .iter()
            .map(|(text, times)| times.saturating_mul(text.chars().count() as u64));
        if lengths.fold(0, u64::saturating_add) > limits.max_length {
            return Ok(Outcome::TooLong);
        }
        let bytes = pieces
            .iter()
            .map(|(text, times)| text.len() * *times as usize);
        limits
            .budget
            .meter("writing a witness")
            .check(0, 2 * bytes.sum::<usize>())?;
        Ok(Outcome::Found(
            pieces
                .iter()
                .map(|(text, times)| text.repeat(*times as usize))
                .collect(),
        ))
    }
}

/// How many units of each loop make one lap, and how many laps all must have. Units of fixed
/// lengths are taken so often that they are equally long.
fn strides(terms: &Terms, loops: &[(TermId, Counts)]) -> Option<(Vec<u64>, u64)> {
    let widths: Option<Vec<u64>> = loops
        .iter()
        .map(|it| terms.facts(it.0).lengths.only())
        .collect();
    let mut strides = vec![1; loops.len()];
    if let Some(widths) = widths.filter(|widths| !widths.contains(&0)) {
        let common = widths
            .iter()
            .try_fold(1_u64, |all, &it| (all / gcd(all, it)).checked_mul(it))?;
        strides = widths.iter().map(|width| common / width).collect();
    }
    let iterations = loops
        .iter()
        .zip(&strides)
        .map(|(it, stride)| it.1.min / stride)
        .min()?;
    (iterations > 0).then_some((strides, iterations))
}

fn gcd(left: u64, right: u64) -> u64 {
    if right == 0 {
        left
    } else {
        gcd(right, left % right)
    }
}

/// Whether no text of the `units` is the start of another, or else the end.
fn split_at_same_positions(
    terms: &mut Terms,
    units: &[TermId],
    at_front: bool,
    solve: Solve<'_>,
) -> Result<bool, RegexError> {
    let any = terms.or(units.iter().copied());
    let more = terms.repeat(TermId::ANY_CHAR, Counts::new(1, UNBOUNDED));
    let longer = if at_front {
        terms.then(any, more)
    } else {
        terms.then(more, any)
    };
    let both = terms.and([any, longer]);
    Ok(terms.facts(any).lengths.min > 0 && matches!(solve(terms, both)?, Outcome::Empty))
}
