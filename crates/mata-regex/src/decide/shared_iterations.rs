//! Stripping the loop iterations that all terms of a goal start or end with.
//!
//! In `[ab]{1000}x&[bc]{1000}y`, both terms start with 1000 iterations that read one character
//! each. So the goal falls into two small questions: `[ab]&[bc]` for one iteration, which has the
//! text `b`, and `x&y` for the rest, which has none. Had the rest a text too, the witness would be
//! 1000 times `b` and then that text.
//!
//! The body of a loop is called its *unit*. Stripping is exact only if all terms split a text into
//! iterations at the same positions. They do if no text of any unit is a proper prefix of another,
//! which is itself a small question. The same goes for the ends of the terms, with suffixes.

use std::collections::VecDeque;

use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

use super::goal::{Goal, Outcome, WitnessLimits};
use crate::unfold::outer_assertions::items;

/// Decides a smaller term, or leaves it undecided.
type Solve<'a> = &'a mut dyn FnMut(&mut Terms, TermId) -> Result<Outcome, RegexError>;

/// What is left of a goal after some iterations were stripped. Each term is a list of its items.
struct Rest {
    required: Vec<VecDeque<TermId>>,
    excluded: Option<VecDeque<TermId>>,
    /// The pieces of the witness for what was stripped off the back and off the front, from the
    /// outside in. Each is a text, and how often it is repeated.
    taken: [Vec<(String, u64)>; 2],
}

pub(super) fn decide(
    terms: &mut Terms,
    goal: &Goal,
    limits: WitnessLimits<'_>,
    solve: Solve<'_>,
) -> Result<Outcome, RegexError> {
    // An assertion could see from one iteration into the next.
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

/// The items of `term`, with each loop rotated to start as early as it can, and with the copies of
/// its unit that follow it counted in. So `a(ba){8}b` becomes `(ab){9}`, and loops that were
/// written differently line up.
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
    /// Strips from one end as many iterations as all terms must have there. Returns `Some(true)` if
    /// it did, `Some(false)` if the required terms cannot agree on an iteration, so that the goal
    /// is empty, and `None` if nothing can be stripped.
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
            // The excluded term cannot read this iteration, so it is ruled out whatever else the
            // text has.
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

    /// The whole witness, given the text `middle` of what was left.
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

/// For each loop its *stride*, the number of its units that make one shared iteration, and then how
/// many shared iterations all loops must have. Units of fixed lengths are grouped to be equally
/// long: `(aa){30}` and `(aaa){20}` have the strides 3 and 2, and share 10 iterations.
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

/// Whether no text of the `units` is empty or a proper prefix of another. At the back, it asks
/// about suffixes.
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
