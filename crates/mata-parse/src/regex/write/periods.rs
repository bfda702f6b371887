//! Counts for the stretches of a sequence that repeat: `abcabcabc` is `(abc){3}`.

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};

use super::term::{Repeat, Term, TermId, Terms};

/// How many later occurrences of an item are tried as the start of a second copy.
const MAX_TRIES: usize = 64;
/// The text that a count adds: `(){3}`.
const COUNT_LENGTH: usize = 5;

impl Terms {
    /// `whole`, with counts wherever they are shorter.
    pub(super) fn with_periods(
        &mut self,
        whole: TermId,
        meter: &mut Meter<'_>,
    ) -> Result<TermId, LimitError> {
        // The parts of a term have lower ids than it.
        let mut shorter = vec![None; whole + 1];
        shorter[whole] = Some(whole);
        for id in (0..=whole).rev() {
            if shorter[id].is_some() {
                (self.parts(id).iter()).for_each(|&part| shorter[part] = Some(part));
            }
        }
        for id in 0..=whole {
            if shorter[id].is_none() {
                continue;
            }
            let parts = Vec::from_iter(self.parts(id).iter().filter_map(|&part| shorter[part]));
            shorter[id] = Some(match *self.get(id) {
                Term::Set(_) => id,
                Term::Sequence(_) => self.counted(&parts, meter)?,
                Term::Choice(_) => self.intern(Term::Choice(parts.into())),
                Term::Repeat(repeat) => self.repeat(Repeat {
                    item: parts[0],
                    ..repeat
                }),
            });
        }
        Ok(shorter[whole].unwrap_or(whole))
    }

    /// The sequence of `items`, with a count for each stretch that repeats. A *period* is the
    /// length of one copy. The recursion is on one copy, so on at most half of `items`.
    fn counted(&mut self, items: &[TermId], meter: &mut Meter<'_>) -> Result<TermId, LimitError> {
        let (mut next_equal, mut later) = (vec![None; items.len()], HashMap::new());
        for (at, item) in items.iter().enumerate().rev() {
            next_equal[at] = later.insert(item, at);
        }
        let (mut parts, mut at) = (Vec::new(), 0);
        while at < items.len() {
            let starts = std::iter::successors(next_equal[at], |&start| next_equal[start]);
            let periods = starts.take(MAX_TRIES).map(|start| start - at);
            let (period, copies) = self.best_period(&items[at..], periods).unwrap_or((1, 1));
            parts.push(match copies {
                1 => items[at],
                _ => {
                    let (item, count) =
                        (self.counted(&items[at..at + period], meter)?, copies as u32);
                    self.repeat(Repeat {
                        item,
                        min: count,
                        max: Some(count),
                    })
                }
            });
            at += period * copies;
            meter.step(self.take_work(), 0, || self.memory_usage())?;
        }
        Ok(self.sequence(&parts))
    }

    /// The period at the start of `items` that saves the most text, and its number of copies.
    fn best_period(
        &mut self,
        items: &[TermId],
        periods: impl Iterator<Item = usize>,
    ) -> Option<(usize, usize)> {
        let (mut best, mut saved) = (None, COUNT_LENGTH);
        for period in periods {
            // A multiple of a period that was found would only cover the same stretch again.
            if best.is_some_and(|(known, copies)| period % known == 0 && period < known * copies) {
                continue;
            }
            let repeated = items
                .iter()
                .zip(&items[period..])
                .take_while(|(a, b)| a == b)
                .count();
            self.add_work(1 + repeated);
            let dropped = items[..repeated / period * period]
                .iter()
                .map(|&item| self.length(item));
            let dropped = dropped.fold(0, usize::saturating_add);
            if dropped > saved {
                (best, saved) = (Some((period, 1 + repeated / period)), dropped);
            }
        }
        best
    }
}
