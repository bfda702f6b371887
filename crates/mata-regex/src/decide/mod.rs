//! The search for a text that a term matches, with as little unrolling as will do.
//!
//! The term is a union of *goals*, each some terms that must match and some that must not. Every
//! step below is sound by itself, and passes on the goals that it cannot settle.
//!
//! | step | settles | file |
//! |---|---|---|
//! | Where any text will do, the shortest of a required term is tried | most easy goals, and single words | `guesses` |
//! | One term visibly covers another | equal or alike patterns | `covering` |
//! | Counts are cut down, for a term above the goal and one below it | early conflicts, short witnesses | `bounds` |
//! | The lengths of one term, by repeated squaring | conflicts and witnesses of length | `by_length` |
//! | Laps that all terms take in step are skipped | long stretches that are alike | `laps` |
//! | The shortest and longest texts of the required terms are tried | long witnesses | `guesses` |
//! | Counts are cut less and less, and at last not at all | the rest | `search` |

mod bounds;
mod by_length;
mod covering;
mod goal;
mod guesses;
mod laps;
mod search;
mod tuning;

use mata_core::Budget;
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{TermId, Terms};

use self::bounds::{Side, bound};
use self::goal::{Goal, Outcome, Room};
use self::search::{Want, search};
use crate::matching::matches;
use crate::unfold::ends;
use crate::unfold::limits::{has_shared_row, is_too_large};

pub(crate) struct Question<'a> {
    terms: &'a mut Terms,
    want: Want,
    max_size: usize,
    budget: &'a Budget,
    /// The questions that it is a part of.
    depth: usize,
}

#[derive(Clone, Copy)]
enum Step {
    Bounds(u64),
    Lengths,
    Laps,
    Guesses,
}

/// What is tried before a term of this `size` is unrolled. The cheapest steps come first, and those
/// whose witnesses are shortest.
fn steps(size: u64) -> impl Iterator<Item = Step> {
    let [first, second, third, fourth, fifth] = tuning::CUTS.map(Step::Bounds);
    let all = [
        first,
        Step::Lengths,
        second,
        third,
        Step::Laps,
        Step::Guesses,
        fourth,
        fifth,
    ];
    all.into_iter().filter(move |step| match *step {
        Step::Bounds(cut) => size > cut * tuning::GOAL_PER_CUT,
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

    /// The outcome is never open.
    fn settle(&mut self, root: TermId) -> Result<Outcome, RegexError> {
        let root = ends::resolved(self.terms, root);
        let mut goals = Goal::all_of(self.terms, root);
        if let ([goal], Want::Any) = (&goals[..], self.want)
            && let settled @ (Outcome::Found(_) | Outcome::Empty) =
                guesses::try_shortest(self.terms, goal, self.budget)?
        {
            return Ok(settled);
        }
        goals.retain(|goal| !covering::refutes(self.terms, goal));
        let size = self.terms.facts(root).size;
        let is_counted = size > tuning::SMALL_GOAL
            && bound(self.terms, root, tuning::CUTS[0], Side::Upper) != root;
        for step in steps(size).filter(|_| is_counted) {
            let (mut found, mut is_unwritten) = (Vec::new(), false);
            for goal in std::mem::take(&mut goals) {
                match self.take(step, &goal)? {
                    Outcome::Open => goals.push(goal),
                    Outcome::Found(word) => found.push(word),
                    Outcome::Unwritten => is_unwritten = true,
                    Outcome::Empty => {}
                }
            }
            if let Some(word) = found.into_iter().min_by_key(|it| it.chars().count()) {
                return self.shortened(word, root).map(Outcome::Found);
            } else if is_unwritten {
                return Ok(Outcome::Unwritten);
            }
        }
        let rest = self.terms.or(goals.iter().map(|goal| goal.term));
        Ok(
            search(self.terms, rest, self.want, self.max_size, self.budget)?
                .map_or(Outcome::Empty, Outcome::Found),
        )
    }

    fn take(&mut self, step: Step, goal: &Goal) -> Result<Outcome, RegexError> {
        let cut = if let Step::Bounds(cut) = step {
            cut
        } else {
            tuning::CUTS[0]
        };
        let room = Room {
            longest: tuning::longest_witness(self.max_size),
            budget: self.budget,
        };
        let upper = bound(self.terms, goal.term, cut, Side::Upper);
        match step {
            _ if upper == goal.term => Ok(Outcome::Open),
            Step::Lengths | Step::Laps if has_shared_row(self.terms, goal.term) => {
                Ok(Outcome::Open)
            }
            Step::Lengths => Ok(by_length::decide(self.terms, goal, room)?),
            Step::Laps if self.depth == tuning::DEEPEST_PART => Ok(Outcome::Open),
            Step::Laps => {
                let Self {
                    want,
                    max_size,
                    budget,
                    depth,
                    ..
                } = *self;
                laps::decide(self.terms, goal, room, &mut |terms, part| {
                    let budget = &briefly(budget, terms.facts(part).size);
                    or_open(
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
            Step::Guesses => Ok(guesses::try_extremes(self.terms, goal, room)?),
            Step::Bounds(_) => {
                match self.search_briefly(upper)? {
                    Outcome::Found(word)
                        if !matches(self.terms, goal.term, &word, self.budget)? => {}
                    Outcome::Open => {}
                    settled => return Ok(settled),
                }
                let lower = bound(self.terms, goal.term, cut, Side::Lower);
                Ok(match self.search_briefly(lower)? {
                    Outcome::Empty => Outcome::Open,
                    other => other,
                })
            }
        }
    }

    fn search_briefly(&mut self, term: TermId) -> Result<Outcome, RegexError> {
        let budget = briefly(self.budget, self.terms.facts(term).size);
        let found = search(self.terms, term, self.want, self.max_size, &budget);
        or_open(found.map(|it| it.map_or(Outcome::Empty, Outcome::Found)))
    }

    /// `word`, or a shorter text of `root` if one is easy to find.
    fn shortened(&mut self, word: String, root: TermId) -> Result<String, RegexError> {
        let length = word.chars().count() as u64;
        if self.want == Want::Any || length <= self.terms.facts(root).lengths.min {
            return Ok(word);
        }
        let short = bounds::up_to_length(self.terms, root, length);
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

/// `budget` for a search in a term of this `size` that may be given up.
fn briefly(budget: &Budget, size: u64) -> Budget {
    let bytes = budget
        .max_memory()
        .map_or(tuning::BRIEF_BYTES, |max| max.min(tuning::BRIEF_BYTES));
    budget
        .capped(tuning::brief_states(size))
        .with_max_memory(bytes)
}

/// Leaves a goal open where only its size is the trouble.
fn or_open(outcome: Result<Outcome, RegexError>) -> Result<Outcome, RegexError> {
    match outcome {
        Err(error) if is_too_large(&error) => Ok(Outcome::Open),
        other => other,
    }
}

#[cfg(test)]
mod tests;
