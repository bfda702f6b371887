//! Finding a text that a term matches, with as little unrolling as possible.
//!
//! Every question comes down to this: x is a subset of y if `x&~y` matches no text. To *unroll* a
//! term is to write `a{1000}` out as a thousand states, which always gives the answer but can be
//! too large. So cheaper steps come first.
//!
//! The term is split into a union of *goals*. A goal has *required* terms, which must match, and
//! *excluded* terms, which must not. Each step below either decides a goal exactly or passes it on.
//!
//! | step | good for | module |
//! |---|---|---|
//! | If any text will do, try the shortest text of a required term | most easy goals, and single words | [`guesses`] |
//! | See whether an excluded term covers a required one, part by part | equal or similar patterns | [`covering`] |
//! | Make the counts small, for a goal with more texts and one with fewer | early conflicts, short witnesses | [`approximation`] |
//! | Compute which lengths are possible | conflicts and witnesses that depend on length | [`by_length`] |
//! | Strip the loop iterations that all terms start or end with | long stretches that are alike | [`shared_iterations`] |
//! | Try the shortest and the longest texts of the required terms | long witnesses | [`guesses`] |
//! | Unroll, and search the automata | the rest | [`mod@search`] |
//!
//! Approximation is tried several times, with larger and larger counts. [`steps`] has the exact
//! order.

mod approximation;
mod by_length;
mod covering;
mod goal;
mod guesses;
mod search;
mod shared_iterations;
mod tuning;

use mata_core::Budget;
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{TermId, Terms};

use self::approximation::{Approximation, approximate};
use self::goal::{Goal, Outcome, WitnessLimits};
use self::search::{Want, search};
use crate::matching::matches;
use crate::unfold::limits::{has_shared_sequence, is_too_large};
use crate::unfold::outer_assertions;

/// One search for a text, with its limits.
pub(crate) struct Question<'a> {
    terms: &'a mut Terms,
    want: Want,
    max_size: usize,
    budget: &'a Budget,
    /// How many questions this one is nested in. Stripping iterations asks questions of its own.
    depth: usize,
}

#[derive(Clone, Copy)]
enum Step {
    /// Approximate, with each repetition cut down to this size.
    Approximations(u64),
    Lengths,
    SharedIterations,
    Guesses,
}

/// The steps to try before a term of this `size` is unrolled. The cheapest come first, and those
/// whose witnesses are shortest. An approximation is left out unless it is much smaller than the
/// term.
fn steps(size: u64) -> impl Iterator<Item = Step> {
    let [first, second, third, fourth, fifth] = tuning::CUTOFFS.map(Step::Approximations);
    let all = [
        first,
        Step::Lengths,
        second,
        third,
        Step::SharedIterations,
        Step::Guesses,
        fourth,
        fifth,
    ];
    all.into_iter().filter(move |step| match *step {
        Step::Approximations(cutoff) => size > cutoff * tuning::GOAL_PER_CUTOFF,
        _ => true,
    })
}

impl<'a> Question<'a> {
    pub(crate) fn new(terms: &'a mut Terms, max_size: usize, budget: &'a Budget) -> Self {
        Self {
            terms,
            want: Want::Short,
            max_size,
            budget,
            depth: 0,
        }
    }

    pub(crate) fn is_empty(&mut self, root: TermId) -> Result<bool, RegexError> {
        self.want = Want::Any;
        Ok(matches!(self.settle(root)?, Outcome::Empty))
    }

    pub(crate) fn find_any_word(&mut self, root: TermId) -> Result<Option<String>, RegexError> {
        self.want = Want::Any;
        self.find_word(root)
    }

    pub(crate) fn find_word(&mut self, root: TermId) -> Result<Option<String>, RegexError> {
        match self.settle(root)? {
            Outcome::Found(word) => Ok(Some(word)),
            Outcome::Empty => Ok(None),
            _ => {
                let message = format!(
                    "there is a witness, but it is too long for the size limit of {}",
                    self.max_size
                );
                Err(RegexError::too_large(message))
            }
        }
    }

    /// Decides whether `root` matches some text. The outcome is never `Undecided`.
    fn settle(&mut self, root: TermId) -> Result<Outcome, RegexError> {
        let root = outer_assertions::resolved(self.terms, root);
        let mut goals = Goal::all_of(self.terms, root);
        if let ([goal], Want::Any) = (&goals[..], self.want)
            && let settled @ (Outcome::Found(_) | Outcome::Empty) =
                guesses::try_shortest(self.terms, goal, self.budget)?
        {
            return Ok(settled);
        }
        goals.retain(|goal| !covering::refutes(self.terms, goal));
        let size = self.terms.facts(root).size;
        // The steps pay only if the term is large and has a count that can be cut down.
        let is_counted = size > tuning::SMALL_GOAL
            && approximate(self.terms, root, tuning::CUTOFFS[0], Approximation::Over) != root;
        for step in steps(size).filter(|_| is_counted) {
            let (mut found, mut is_too_long) = (Vec::new(), false);
            for goal in std::mem::take(&mut goals) {
                match self.try_step(step, &goal)? {
                    Outcome::Undecided => goals.push(goal),
                    Outcome::Found(word) => found.push(word),
                    Outcome::TooLong => is_too_long = true,
                    Outcome::Empty => {}
                }
            }
            if let Some(word) = found.into_iter().min_by_key(|it| it.chars().count()) {
                return self.shortened(word, root).map(Outcome::Found);
            } else if is_too_long {
                return Ok(Outcome::TooLong);
            }
        }
        let rest = self.terms.or(goals.iter().map(|goal| goal.term));
        Ok(
            search(self.terms, rest, self.want, self.max_size, self.budget)?
                .map_or(Outcome::Empty, Outcome::Found),
        )
    }

    fn try_step(&mut self, step: Step, goal: &Goal) -> Result<Outcome, RegexError> {
        let cutoff = if let Step::Approximations(cutoff) = step {
            cutoff
        } else {
            tuning::CUTOFFS[0]
        };
        let limits = WitnessLimits {
            max_length: tuning::longest_witness(self.max_size),
            budget: self.budget,
        };
        let over = approximate(self.terms, goal.term, cutoff, Approximation::Over);
        match step {
            // This goal has no count above the cutoff.
            _ if over == goal.term => Ok(Outcome::Undecided),
            Step::Lengths | Step::SharedIterations
                if has_shared_sequence(self.terms, goal.term) =>
            {
                Ok(Outcome::Undecided)
            }
            Step::Lengths => Ok(by_length::decide(self.terms, goal, limits)?),
            Step::SharedIterations if self.depth == tuning::MAX_SUBQUESTION_DEPTH => {
                Ok(Outcome::Undecided)
            }
            Step::SharedIterations => {
                let Self {
                    want,
                    max_size,
                    budget,
                    depth,
                    ..
                } = *self;
                shared_iterations::decide(self.terms, goal, limits, &mut |terms, part| {
                    let budget = &trial_budget(budget, terms.facts(part).size);
                    undecided_if_too_large(
                        Question {
                            terms,
                            want,
                            max_size,
                            budget,
                            depth: depth + 1,
                        }
                        .settle(part),
                    )
                })
            }
            Step::Guesses => Ok(guesses::try_extremes(self.terms, goal, limits)?),
            Step::Approximations(_) => {
                // If the over-approximation is empty, so is the goal. A text of it has to be
                // checked.
                match self.trial_search(over)? {
                    Outcome::Found(word)
                        if !matches(self.terms, goal.term, &word, self.budget)? => {}
                    Outcome::Undecided => {}
                    settled => return Ok(settled),
                }
                // A text of the under-approximation is a witness, but its emptiness proves nothing.
                let under = approximate(self.terms, goal.term, cutoff, Approximation::Under);
                Ok(match self.trial_search(under)? {
                    Outcome::Empty => Outcome::Undecided,
                    other => other,
                })
            }
        }
    }

    /// Searches `term` under a trial budget, and leaves it undecided if that is too small.
    fn trial_search(&mut self, term: TermId) -> Result<Outcome, RegexError> {
        let budget = trial_budget(self.budget, self.terms.facts(term).size);
        let found = search(self.terms, term, self.want, self.max_size, &budget);
        undecided_if_too_large(found.map(|it| it.map_or(Outcome::Empty, Outcome::Found)))
    }

    /// `word`, or a shorter text of `root` if one is easy to find.
    fn shortened(&mut self, word: String, root: TermId) -> Result<String, RegexError> {
        let length = word.chars().count() as u64;
        if self.want == Want::Any || length <= self.terms.facts(root).lengths.min {
            return Ok(word);
        }
        let short = approximation::up_to_length(self.terms, root, length);
        if self.terms.facts(short).size > tuning::SHORTENING_STATES as u64 {
            return Ok(word);
        }
        let budget = self.budget.capped(tuning::SHORTENING_STATES);
        match search(self.terms, short, Want::Short, self.max_size, &budget) {
            Ok(Some(shorter)) if (shorter.chars().count() as u64) < length => Ok(shorter),
            Err(error) if !is_too_large(&error) => Err(error),
            _ => Ok(word),
        }
    }
}

/// The budget for a *trial*: a search in a term of this `size` that is given up if it grows large.
fn trial_budget(budget: &Budget, size: u64) -> Budget {
    let bytes = budget
        .max_memory()
        .map_or(tuning::TRIAL_BYTES, |max| max.min(tuning::TRIAL_BYTES));
    budget
        .capped(tuning::trial_states(size))
        .with_max_memory(bytes)
}

/// Turns an error about size into `Undecided`, so that the next step is tried.
fn undecided_if_too_large(outcome: Result<Outcome, RegexError>) -> Result<Outcome, RegexError> {
    match outcome {
        Err(error) if is_too_large(&error) => Ok(Outcome::Undecided),
        other => other,
    }
}

#[cfg(test)]
mod tests;
