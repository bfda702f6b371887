//! Guessing a witness: writing a text of a required term, and testing it against the whole goal.
//!
//! Witnesses often lie at an extreme. To show that `a{1,9000}` is no subset of `a{1,8999}`, the
//! longest text of the first will do. Writing and matching it needs no automaton.

use mata_core::{Budget, LimitError};
use mata_parse::regex::terms::{Term, TermId, Terms, UNBOUNDED, deeper};

use super::goal::{Goal, Outcome, WitnessLimits};
use super::tuning;
use crate::matching::matches;

/// Which repetitions get their greatest count. The others get their least.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Maximize {
    None,
    /// Those of a single set, such as `\d{1,50}`. Any other is taken at least once.
    CharacterCounts,
    All,
}

/// Tries the shortest texts of a few required terms, if those are short. If a term has just that
/// one text and it fails, the goal is empty.
pub(super) fn try_shortest(
    terms: &Terms,
    goal: &Goal,
    budget: &Budget,
) -> Result<Outcome, LimitError> {
    let lengths = terms.facts(goal.term).lengths;
    let mut required = goal.required.clone();
    required.sort_by_key(|&it| terms.facts(it).lengths.max);
    required.retain(|&it| terms.facts(it).lengths.min >= lengths.min);
    required.extend(goal.required.is_empty().then_some(TermId::EMPTY));
    for &term in required.iter().take(tuning::FIRST_GUESSES) {
        let mut writer = GuessWriter::new(terms, Maximize::None, 0, tuning::LONGEST_FIRST_GUESS);
        let facts = terms.facts(term);
        // The writer ignores assertions and complements, so only without them is its text sure to
        // match.
        let surely_matches = facts.is_plain && !facts.has_assertion;
        if writer.write(term).is_none() {
            continue;
        }
        // The term that the text came from need not be matched again. Of the others, the required
        // ones go first, and among them the small ones, which are quicker to fail.
        let others = goal
            .required
            .iter()
            .filter(|&&it| it != term || !surely_matches)
            .map(|&it| (it, true));
        let mut others = Vec::from_iter(others.chain(goal.excluded.iter().map(|&it| (it, false))));
        others.sort_by_key(|&(it, is_required)| (!is_required, terms.facts(it).size));
        let fits = |all, &(other, wanted): &_| {
            Ok(all && matches(terms, other, &writer.text, budget)? == wanted)
        };
        if others.iter().try_fold(true, fits)? {
            return Ok(Outcome::Found(writer.text));
        } else if surely_matches && !writer.had_choice && !goal.required.is_empty() {
            return Ok(Outcome::Empty);
        }
    }
    Ok(Outcome::Undecided)
}

/// Tries the shortest text of each required term, then those texts in a row, and then longer ones.
/// The row is for searches: a text with a match of each pattern somewhere in it.
pub(super) fn try_extremes(
    terms: &Terms,
    goal: &Goal,
    WitnessLimits { max_length, budget }: WitnessLimits<'_>,
) -> Result<Outcome, LimitError> {
    let counts = terms
        .subterms(&[goal.term])
        .filter_map(|term| match terms.get(term) {
            Term::Repeat(_, counts) => Some(if counts.max == UNBOUNDED {
                counts.min
            } else {
                counts.max
            }),
            _ => None,
        });
    let past_all_counts = counts.max().unwrap_or(0).saturating_add(1);
    let each = |maximize| goal.required.chunks(1).map(move |only| (only, maximize));
    let in_a_row = (goal.required.len() > 1).then_some((&goal.required[..], Maximize::None));
    // Matching holds the text again, as characters and with sets of positions: 16 bytes for each
    // one.
    let room = budget
        .max_memory()
        .map_or(u64::MAX, |bytes| bytes as u64 / 16);
    for (parts, maximize) in each(Maximize::None)
        .chain(in_a_row)
        .chain(each(Maximize::CharacterCounts))
        .chain(each(Maximize::All))
    {
        let mut writer = GuessWriter::new(
            terms,
            maximize,
            past_all_counts,
            room.min(max_length).min(tuning::LONGEST_GUESS),
        );
        let is_written = parts
            .iter()
            .try_for_each(|&part| writer.write(part))
            .is_some();
        if is_written && matches(terms, goal.term, &writer.text, budget)? {
            return Ok(Outcome::Found(writer.text));
        }
    }
    Ok(Outcome::Undecided)
}

/// Writes one text of a term.
struct GuessWriter<'a> {
    terms: &'a Terms,
    maximize: Maximize,
    /// A count above all that the goal has. It stands in for the greatest count of `x*`.
    past_all_counts: u64,
    text: String,
    /// How many more bytes and subterms may be written.
    room: u64,
    /// Whether the term may have another text than the one written.
    had_choice: bool,
}

impl<'a> GuessWriter<'a> {
    fn new(terms: &'a Terms, maximize: Maximize, past_all_counts: u64, room: u64) -> Self {
        Self {
            terms,
            maximize,
            past_all_counts,
            text: String::new(),
            room,
            had_choice: false,
        }
    }

    /// Appends a text of `term`, and returns `None` if there is no room for it. Assertions and
    /// complements are ignored, since the text is checked afterward.
    fn write(&mut self, mut term: TermId) -> Option<()> {
        let terms = self.terms;
        // A loop, since recursion would take a frame of the stack for each letter of a long word.
        while let Term::Then(first, rest) = terms.get(term) {
            self.room = self.room.checked_sub(1)?;
            deeper(|| self.write(first))?;
            term = rest;
        }
        self.room = self.room.checked_sub(1)?;
        self.had_choice |= match terms.get(term) {
            Term::Set(set) => terms.chars(set).len() > 1,
            Term::Repeat(_, counts) => counts.only().is_none(),
            other => other != Term::Empty,
        };
        deeper(|| match terms.get(term) {
            Term::Set(set) => terms.chars(set).example().map(|it| self.text.push(it)),
            Term::Or(_) if self.maximize == Maximize::None => self.write(
                terms
                    .parts(term)
                    .min_by_key(|&it| terms.facts(it).lengths.min)?,
            ),
            Term::Or(_) | Term::And(_) => self.write(
                terms
                    .parts(term)
                    .max_by_key(|&it| terms.facts(it).lengths)?,
            ),
            Term::Repeat(item, counts) => {
                let count = match (self.maximize, terms.get(item)) {
                    (Maximize::All, _) | (Maximize::CharacterCounts, Term::Set(_)) => {
                        counts.max.min(self.past_all_counts)
                    }
                    (Maximize::CharacterCounts, _) => counts.min.max(1),
                    (Maximize::None, _) => counts.min,
                };
                self.write_times(item, count)
            }
            _ => Some(()),
        })
    }

    fn write_times(&mut self, item: TermId, count: u64) -> Option<()> {
        let start = self.text.len();
        if count > 0 {
            self.write(item)?;
            let once = self.text.split_off(start);
            self.room = self
                .room
                .checked_sub((count - 1).checked_mul(once.len() as u64)?)?;
            self.text.push_str(&once.repeat(count as usize));
        }
        Some(())
    }
}
