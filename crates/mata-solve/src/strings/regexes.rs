//! SMT-LIB's characters and regexes as the terms of mata-regex.
//!
//! Its characters are U+0 to U+2FFFF with the surrogates, which a `char` cannot be. So those from
//! U+D800 on are moved up, and every `char` past the end stands for the last one.

use std::sync::Arc;

use dashu_int::UBig;
use mata_core::{Budget, LimitError};
use mata_parse::chars::{CharSet, Universe};
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};
use mata_regex::on_terms;
use num_traits::ToPrimitive;

use crate::evaluate::spans::{Reading, leftmost_shortest};
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::LAST_CHARACTER;
use crate::support::gauge::Gauge;

const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
const SHIFT: u32 = SURROGATES.end - SURROGATES.start;

pub(crate) fn to_char(character: u32) -> char {
    let shift = if character < SURROGATES.start {
        0
    } else {
        SHIFT
    };
    char::from_u32(character + shift).unwrap_or(char::MAX)
}

pub(crate) fn from_char(character: char) -> u32 {
    match u32::from(character) {
        low if low < SURROGATES.start => low,
        high => (high - SHIFT).min(LAST_CHARACTER),
    }
}

/// About what a term takes, with its place in the table.
const BYTES_PER_TERM: usize = 100;

pub(crate) struct Regexes {
    pub(crate) terms: Terms,
    gauge: Gauge,
}

impl Regexes {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self {
            terms: Terms::new(Universe::Unicode),
            gauge: Gauge::new(budget, "translation"),
        }
    }

    pub(crate) fn set_budget(&mut self, budget: &Arc<Budget>) {
        self.gauge.budget = budget.clone();
    }

    /// Asks the budget for this many more terms, before they are made.
    #[inline]
    pub(crate) fn make_room(&mut self, terms: usize) -> Result<(), LimitError> {
        let bytes = || self.terms.memory_usage() + BYTES_PER_TERM * terms;
        self.gauge.step(terms, bytes)
    }

    #[inline]
    pub(crate) fn range(&mut self, low: u32, high: u32) -> TermId {
        match high {
            _ if low > high => TermId::NOTHING,
            LAST_CHARACTER => self
                .terms
                .set(CharSet::from_ranges([to_char(low)..=char::MAX])),
            _ if low == high => self.terms.char(to_char(low)),
            _ => self
                .terms
                .set(CharSet::from_ranges([to_char(low)..=to_char(high)])),
        }
    }

    /// The characters of a term that is one set.
    pub(super) fn characters(&self, set: TermId) -> Option<&CharSet> {
        match self.terms.get(set) {
            Term::Set(set) => Some(self.terms.chars(set)),
            _ => None,
        }
    }

    /// The one character that `regex` matches, if it is a set of one.
    pub(super) fn only_character(&self, regex: TermId) -> Option<u32> {
        let mut ranges = self.characters(regex)?.ranges();
        let range = ranges.next().filter(|_| ranges.len() == 0)?;
        Some(from_char(*range.start())).filter(|&it| it == from_char(*range.end()))
    }

    /// The words that have a match of `regex` in them.
    pub(crate) fn anywhere(&mut self, regex: TermId) -> TermId {
        self.terms
            .sequence([TermId::EVERYTHING, regex, TermId::EVERYTHING].into_iter())
    }

    pub(crate) fn matches(
        &self,
        regex: TermId,
        word: &[u32],
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let word = String::from_iter(word.iter().copied().map(to_char));
        on_terms::matches(&self.terms, regex, &word, budget)
    }

    /// The matches of `pattern` that a replacement takes out of `word`.
    pub(crate) fn replaced_spans(
        &self,
        pattern: TermId,
        word: &[u32],
        is_all: bool,
        budget: &Budget,
    ) -> Result<Vec<(usize, usize)>, NoAnswer> {
        let characters = Vec::from_iter(word.iter().copied().map(to_char));
        let mut meter = budget.meter("translation");
        leftmost_shortest(word.len(), is_all, |window, starts, reading| {
            meter.step(1 + window.len(), 0, || size_of_val(&*characters))?;
            let (text, is_backward) = (&characters[window], reading == Reading::Backward);
            Ok(on_terms::ends(
                &self.terms,
                pattern,
                text,
                starts,
                is_backward,
                budget,
            )?)
        })
    }

    pub(crate) fn word(&mut self, word: &[u32]) -> Result<TermId, LimitError> {
        self.make_room(word.len())?;
        Ok(self.word_then(word, TermId::EMPTY))
    }

    fn word_then(&mut self, word: &[u32], rest: TermId) -> TermId {
        word.iter().rfold(rest, |rest, &it| {
            let first = self.range(it, it);
            self.terms.then(first, rest)
        })
    }

    /// The `items` in a row. Equal neighbours are counted, so that doubling stays small.
    pub(crate) fn sequence(&mut self, items: &[TermId]) -> TermId {
        items
            .chunk_by(PartialEq::eq)
            .rfold(TermId::EMPTY, |rest, same| {
                let first = match same {
                    [only] => *only,
                    _ => self
                        .terms
                        .repeat(same[0], Counts::exactly(same.len() as u64)),
                };
                self.terms.then(first, rest)
            })
    }

    /// `item{least,most}`, where the counts have any size.
    pub(crate) fn repeat(&mut self, item: TermId, least: &UBig, most: Option<&UBig>) -> TermId {
        let small = |count: &UBig| count.to_u64().filter(|&it| it != UNBOUNDED);
        match (small(least), most.map_or(Some(UNBOUNDED), small)) {
            _ if most.is_some_and(|most| most < least) => TermId::NOTHING,
            (Some(least), Some(most)) => self.terms.repeat(item, Counts::new(least, most)),
            _ => {
                let required = self.by_digits(item, least, Counts::exactly);
                let further = match most {
                    Some(most) => {
                        self.by_digits(item, &(most - least), |count| Counts::new(0, count))
                    }
                    None => self.terms.repeat(item, Counts::STAR),
                };
                self.terms.then(required, further)
            }
        }
    }

    /// A repetition for each 32-bit digit of `count`.
    fn by_digits(&mut self, mut item: TermId, count: &UBig, counts: fn(u64) -> Counts) -> TermId {
        let bytes = count.to_le_bytes();
        bytes.chunks(4).fold(TermId::EMPTY, |lower, digit| {
            let digit = digit.iter().rfold(0, |high, &it| high << 8 | u64::from(it));
            let own = self.terms.repeat(item, counts(digit));
            item = self.terms.repeat(item, counts(1 << 32));
            self.terms.then(own, lower)
        })
    }

    /// The complement, which for a bound on the length is the opposite bound.
    pub(crate) fn not(&mut self, regex: TermId) -> TermId {
        match self.terms.get(regex) {
            Term::Empty => self
                .terms
                .repeat(TermId::ANY_CHAR, Counts::new(1, UNBOUNDED)),
            Term::Repeat(TermId::ANY_CHAR, Counts { min: 0, max }) if max < UNBOUNDED - 1 => self
                .terms
                .repeat(TermId::ANY_CHAR, Counts::new(max + 1, UNBOUNDED)),
            Term::Repeat(
                TermId::ANY_CHAR,
                Counts {
                    min: min @ 1..,
                    max: UNBOUNDED,
                },
            ) => self.terms.repeat(TermId::ANY_CHAR, Counts::new(0, min - 1)),
            _ => self.terms.not(regex),
        }
    }

    /// The complement of one character as a plain regex, which inside another saves derivatives.
    #[inline]
    pub(crate) fn plainer(&mut self, regex: TermId) -> TermId {
        self.terms.other_chars(regex).map_or(regex, |others| {
            let longer = self
                .terms
                .repeat(TermId::ANY_CHAR, Counts::new(2, UNBOUNDED));
            self.terms.or([TermId::EMPTY, others, longer])
        })
    }

    pub(crate) fn prefixes(&mut self, word: &[u32]) -> TermId {
        word.iter().rfold(TermId::EMPTY, |rest, &it| {
            let longer = self.word_then(&[it], rest);
            self.terms.repeat(longer, Counts::OPTIONAL)
        })
    }

    pub(crate) fn suffixes(&mut self, word: &[u32]) -> TermId {
        word.iter().fold(TermId::EMPTY, |before, &it| {
            let last = self.range(it, it);
            let longer = self.terms.then(before, last);
            self.terms.repeat(longer, Counts::OPTIONAL)
        })
    }

    /// The parts of `word`: those across its middle, and those of each half. That is n log n.
    pub(crate) fn factors(&mut self, word: &[u32]) -> TermId {
        if word.len() < 2 {
            return self.prefixes(word);
        }
        let (left, right) = word.split_at(word.len() / 2);
        let (before, after) = (self.suffixes(left), self.prefixes(right));
        let all = [
            self.terms.then(before, after),
            self.factors(left),
            self.factors(right),
        ];
        self.terms.union_as_written(all)
    }

    /// The words that come before `word` in the order of `str.<`, and perhaps that itself.
    pub(crate) fn before(&mut self, word: &[u32], or_equal: bool) -> TermId {
        let at_end = if or_equal {
            TermId::EMPTY
        } else {
            TermId::NOTHING
        };
        word.iter().rfold(at_end, |rest, &it| {
            let lower = it
                .checked_sub(1)
                .map_or(TermId::NOTHING, |below| self.range(0, below));
            let all = [
                TermId::EMPTY,
                self.terms.then(lower, TermId::EVERYTHING),
                self.word_then(&[it], rest),
            ];
            self.terms.union_as_written(all)
        })
    }
}
