//! Matching on sets of positions.
//!
//! A position is a gap between two characters, counted from 0. Each term maps the positions at
//! which its matches may start to those at which they then end. Here is `a*ab` on the text `aab`:
//!
//! ```text
//! {0}   --a*-->   {0, 1, 2}   --a-->   {1, 2}   --b-->   {3}
//! ```
//!
//! The text matches, since its end, 3, is in the last set. All ways to match advance together, so
//! nothing backtracks. Nothing is unrolled either: the count of a set, as in `a{5,9}`, is
//! arithmetic on ranges of positions, and any other count is the bound of a loop.
//!
//! An assertion keeps only the positions at which it holds. One pass finds all of those: a
//! look-behind is matched forward from the start of the text, and a look-ahead backward from its
//! end.

use std::rc::Rc;

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};
use mata_parse::regex::terms::{Counts, SetId, Term, TermId, Terms, deeper};

use super::positions::Positions;

/// From this count on, a repeated item of fixed length is matched in one pass over the text, if
/// there are also more starts than this.
const MANY_ITERATIONS: u64 = 8;

/// A matcher without an allowance remembers each result that took more calls than this. Otherwise a
/// shared subterm or a nested loop would be matched exponentially often.
const MIN_CALLS_TO_MEMOIZE: usize = 64;
/// Once the remembered results take more bytes than this, they are all forgotten.
const MAX_MEMO_BYTES: usize = 64 << 20;

/// Why matching ended without an answer.
enum Interruption {
    /// The allowance of work is used up, so another method should be tried.
    OutOfWork,
    /// The caller's budget ran out.
    Limit(Box<LimitError>),
}

/// The caller's budget, and what is left of the allowance.
struct Work<'a> {
    meter: Meter<'a>,
    left: usize,
}

impl Work<'_> {
    #[inline]
    fn step(&mut self, work: usize, bytes: impl FnOnce() -> usize) -> Result<(), Interruption> {
        self.left = self.left.checked_sub(work).ok_or(Interruption::OutOfWork)?;
        (self.meter.step(work, 0, bytes)).map_err(|error| Interruption::Limit(Box::new(error)))
    }
}

/// The direction in which the text is read. Backward, positions count from the end of the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Matcher<'a> {
    terms: &'a Terms,
    text: &'a [char],
    length: u32,
    work: Work<'a>,
    held_bytes: usize,
    /// For each set, the run of its members in the text that was scanned last, so that the next
    /// call can go on from its end.
    runs: HashMap<(SetId, Direction), (u32, u32)>,
    /// Where each assertion holds.
    holds: HashMap<(TermId, Direction), Rc<Positions>>,
    /// Present only where the work is unlimited.
    known: Option<Memo>,
}

/// Remembered results: for a term and a set of starts, the set of ends.
#[derive(Default)]
struct Memo {
    ends: HashMap<(TermId, Direction), HashMap<Positions, Positions>>,
    bytes: usize,
    calls: usize,
}

type Ends = Result<Positions, Interruption>;

impl<'a> Matcher<'a> {
    /// Whether `term` matches all of `text`. Returns `None` if that takes more than `max_work`.
    pub(super) fn run(
        terms: &'a Terms,
        term: TermId,
        text: &'a [char],
        meter: Meter<'a>,
        max_work: usize,
    ) -> Result<Option<bool>, LimitError> {
        let matcher = Self::new(terms, text, meter, max_work);
        let ends = matcher.finish(term, &Positions::range(0, 0), Direction::Forward)?;
        Ok(ends.map(|it| it.contains(text.len() as u32)))
    }

    pub(super) fn new(
        terms: &'a Terms,
        text: &'a [char],
        meter: Meter<'a>,
        max_work: usize,
    ) -> Self {
        let (length, work) = (
            text.len() as u32,
            Work {
                meter,
                left: max_work,
            },
        );
        Self {
            terms,
            text,
            length,
            work,
            held_bytes: size_of_val(text),
            runs: HashMap::new(),
            holds: HashMap::new(),
            known: (max_work == usize::MAX).then(Memo::default),
        }
    }

    /// The positions that a match of `term` leads to from `starts`, or `None` if the allowance runs
    /// out.
    pub(super) fn finish(
        mut self,
        term: TermId,
        starts: &Positions,
        direction: Direction,
    ) -> Result<Option<Positions>, LimitError> {
        match self.ends(term, starts, direction) {
            Ok(ends) => Ok(Some(ends)),
            Err(Interruption::OutOfWork) => Ok(None),
            Err(Interruption::Limit(error)) => Err(*error),
        }
    }

    /// The positions that a match of `term` leads to from `starts`.
    #[inline]
    fn ends(&mut self, term: TermId, starts: &Positions, direction: Direction) -> Ends {
        let Some(known) = &mut self.known else {
            return self.compute(term, starts, direction);
        };
        known.calls += 1;
        if let Some(ends) = known
            .ends
            .get(&(term, direction))
            .and_then(|it| it.get(starts))
        {
            return Ok(ends.clone());
        }
        let (earlier, ends) = (known.calls, self.compute(term, starts, direction)?);
        if let Some(known) = self
            .known
            .as_mut()
            .filter(|it| it.calls > earlier + MIN_CALLS_TO_MEMOIZE)
        {
            if known.bytes > MAX_MEMO_BYTES {
                *known = Memo::default();
            }
            known.calls = earlier;
            known.bytes += 200 + size_of_val(starts.ranges()) + size_of_val(ends.ranges());
            known
                .ends
                .entry((term, direction))
                .or_default()
                .insert(starts.clone(), ends.clone());
        }
        Ok(ends)
    }

    fn compute(&mut self, term: TermId, starts: &Positions, direction: Direction) -> Ends {
        let shortest = self.terms.facts(term).lengths.min;
        if starts
            .extent()
            .is_none_or(|(first, _)| shortest > u64::from(self.length - first))
        {
            return Ok(Positions::default());
        }
        let ranges = starts.ranges();
        self.work.step(4 + ranges.len(), || {
            self.held_bytes + 3 * size_of_val(ranges)
        })?;
        let terms = self.terms;
        deeper(|| match terms.get(term) {
            Term::Empty => Ok(starts.clone()),
            Term::Set(set) => self.repeated_set(set, Counts::exactly(1), starts, direction),
            Term::Then(..) => self.sequence(term, starts, direction),
            Term::Repeat(item, counts) => match terms.get(item) {
                Term::Set(set) => self.repeated_set(set, counts, starts, direction),
                _ => {
                    let required = self.exactly(item, counts.min, starts, direction)?;
                    self.at_most(
                        item,
                        counts.remaining_after(counts.min).max,
                        required,
                        direction,
                    )
                }
            },
            Term::Or(list) => (terms.list(list).iter())
                .try_fold(Positions::default(), |all, &it| {
                    Ok(all.union(self.ends(it, starts, direction)?))
                }),
            Term::And(_) | Term::Not(_) => (starts.iter())
                .try_fold(Positions::default(), |all, start| {
                    Ok(all.union(self.boolean(term, start, direction)?))
                }),
            Term::Ahead(side) => self
                .assertion(term, side, Direction::Backward, direction)
                .map(|it| starts.intersection(&it)),
            Term::Behind(side) => self
                .assertion(term, side, Direction::Forward, direction)
                .map(|it| starts.intersection(&it)),
        })
    }

    /// Matches the items of a sequence in a loop, since recursion would be as deep as a word is
    /// long.
    fn sequence(&mut self, mut term: TermId, starts: &Positions, direction: Direction) -> Ends {
        let (mut reached, mut postponed) = (None::<Positions>, Vec::new());
        while let Term::Then(first, second) = self.terms.get(term)
            && reached.as_ref().is_none_or(|it| !it.is_empty())
        {
            match direction {
                Direction::Forward => {
                    reached =
                        Some(self.ends(first, reached.as_ref().unwrap_or(starts), direction)?)
                }
                Direction::Backward => postponed.push(first),
            }
            term = second;
        }
        let reached = self.ends(term, reached.as_ref().unwrap_or(starts), direction)?;
        postponed.into_iter().try_rfold(reached, |reached, item| {
            self.ends(item, &reached, direction)
        })
    }

    /// The ends of an intersection or a complement. Its operands must agree on both ends of a span,
    /// and a set of ends forgets which start each came from. So each start is taken by itself.
    fn boolean(&mut self, term: TermId, start: u32, direction: Direction) -> Ends {
        let (terms, only) = (self.terms, Positions::range(start, start));
        let ends =
            terms
                .parts(term)
                .try_fold(Positions::range(start, self.length), |all, part| {
                    Ok::<_, Interruption>(if all.is_empty() {
                        all
                    } else {
                        all.intersection(&self.ends(part, &only, direction)?)
                    })
                })?;
        Ok(match terms.get(term) {
            Term::Not(_) => ends.complement(start, self.length),
            _ => ends,
        })
    }

    /// The positions at which the assertion `term` holds, counted in `direction`. They are the ends
    /// of its `side`, when that is matched from one end of the text in the direction `scan`.
    fn assertion(
        &mut self,
        term: TermId,
        side: TermId,
        scan: Direction,
        direction: Direction,
    ) -> Result<Rc<Positions>, Interruption> {
        if let Some(known) = self.holds.get(&(term, direction)) {
            return Ok(known.clone());
        }
        let found = self.ends(side, &Positions::range(0, 0), scan)?;
        let found = Rc::new(if scan == direction {
            found
        } else {
            found.mirrored(self.length)
        });
        self.held_bytes += size_of_val(found.ranges());
        self.holds.insert((term, direction), found.clone());
        Ok(found)
    }

    /// The ends of `set{counts}`. A *run* is a stretch of the text that has only members of the
    /// set. Neighbouring starts in one run have one range of ends: for `a{2,3}` on `aaaaab`, the
    /// starts 0 to 1 lead to the ends 2 to 4.
    fn repeated_set(
        &mut self,
        set: SetId,
        counts: Counts,
        starts: &Positions,
        direction: Direction,
    ) -> Ends {
        let (members, text, length) = (self.terms.chars(set), self.text, self.length);
        let is_member = |at: u32| {
            members.contains(
                text[if direction == Direction::Forward {
                    at
                } else {
                    length - 1 - at
                } as usize],
            )
        };
        let reach = |start: u32| {
            u64::from(start)
                .saturating_add(counts.max)
                .min(length.into()) as u32
        };
        let (run, mut ends) = (
            self.runs.entry((set, direction)).or_default(),
            Positions::default(),
        );
        for &(mut start, last_start) in starts.ranges() {
            while start <= last_start {
                if !(run.0..=run.1).contains(&start) {
                    *run = (start, start);
                }
                let (known, limit) = (run.1, reach(last_start));
                while run.1 < limit && is_member(run.1) {
                    run.1 += 1;
                }
                let last = last_start.min(run.1);
                if counts.min <= u64::from(run.1 - start) {
                    ends.push(start + counts.min as u32, reach(last).min(run.1));
                }
                start = last + 1;
                self.work.step(1 + (run.1 - known) as usize, || {
                    self.held_bytes + size_of_val(ends.ranges())
                })?;
            }
        }
        Ok(ends)
    }

    /// The ends of `item{iterations}`. The loop stops early once the positions no longer change.
    fn exactly(
        &mut self,
        item: TermId,
        iterations: u64,
        starts: &Positions,
        direction: Direction,
    ) -> Ends {
        let has_many_starts = starts.iter().nth(MANY_ITERATIONS as usize).is_some();
        if let (Some(width), true) = (
            self.terms.facts(item).lengths.only(),
            iterations >= MANY_ITERATIONS && has_many_starts,
        ) {
            // The casts are exact, since `compute` has checked that all iterations fit in the text.
            return self.in_streaks(item, width as u32, iterations as u32, starts, direction);
        }
        let mut reached = starts.clone();
        for _ in 0..iterations {
            let next = self.ends(item, &reached, direction)?;
            if next == reached {
                break;
            }
            reached = next;
        }
        Ok(reached)
    }

    /// The ends of `item{iterations}`, for an item of fixed `width`. The item is matched once, from
    /// all positions. A *streak* is a row of such matches, each of which starts where the last
    /// ended. A position is an end if a streak of `iterations` matches leads to it from one of the
    /// `starts`.
    fn in_streaks(
        &mut self,
        item: TermId,
        width: u32,
        iterations: u32,
        starts: &Positions,
        direction: Direction,
    ) -> Ends {
        let (first, last) = starts.extent().unwrap_or_default();
        let last = last.saturating_add(width * iterations).min(self.length);
        let item_ends = self.ends(item, &Positions::range(first, last), direction)?;
        // The ends in one streak are equal modulo the width. For each remainder, this has where the
        // latest streak ends, and how many matches it has.
        let mut streaks = vec![(0, 0_u32); width as usize];
        let is_reached = |&end: &u32| {
            let streak = &mut streaks[(end % width) as usize];
            *streak = (
                end,
                if streak.0 + width == end {
                    streak.1 + 1
                } else {
                    1
                },
            );
            streak.1 >= iterations && starts.contains(end - width * iterations)
        };
        self.work
            .step((last - first) as usize, || self.held_bytes)?;
        Ok(item_ends.iter().filter(is_reached).collect())
    }

    /// The ends of `item{0,iterations}`, by a breadth-first search from the positions in `fresh`. A
    /// position is expanded only when it is first reached, since the most iterations are left then.
    fn at_most(
        &mut self,
        item: TermId,
        iterations: u64,
        mut fresh: Positions,
        direction: Direction,
    ) -> Ends {
        let Some((base, _)) = fresh.extent().filter(|_| iterations > 0) else {
            return Ok(fresh);
        };
        if iterations == 1 {
            return Ok(self.ends(item, &fresh, direction)?.union(fresh));
        }
        let mut is_seen = Vec::new();
        for iteration in 0..=iterations {
            let Some((_, last)) = fresh.extent() else {
                break;
            };
            is_seen.resize(is_seen.len().max((last - base) as usize + 1), false);
            let mut work = 0;
            let is_new = |&at: &u32| {
                work += 1;
                !std::mem::replace(&mut is_seen[(at - base) as usize], true)
            };
            fresh = fresh.iter().filter(is_new).collect();
            self.work.step(work, || self.held_bytes + is_seen.len())?;
            if iteration < iterations {
                fresh = self.ends(item, &fresh, direction)?;
            }
        }
        self.work.step(is_seen.len(), || self.held_bytes)?;
        Ok((base..)
            .zip(is_seen)
            .filter_map(|(at, is_seen)| is_seen.then_some(at))
            .collect())
    }
}
