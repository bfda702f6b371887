//! Listing, counting and sampling words.

use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;

use mata::{Budget, Language, Letters, LimitError};

use super::{Context, Outcome};
use crate::args::{Count, Lengths, Report, Sample, Words};
use crate::failure::{Failure, Status};
use crate::messages::tell;
use crate::{output, word};

/// The words that are listed on a terminal, unless the user says how many.
pub(super) const SCREENFUL: usize = 100;

impl Lengths {
    fn range(&self) -> Result<RangeInclusive<usize>, Failure> {
        let (min, max) = (
            self.length.or(self.min_length),
            self.length.or(self.max_length),
        );
        let range = min.unwrap_or(0)..=max.unwrap_or(usize::MAX);
        match range.is_empty() {
            true => Err(Failure::error("--min-length is above --max-length")),
            false => Ok(range),
        }
    }
}

impl Context<'_> {
    pub(super) fn words(&mut self, args: &Words) -> Outcome {
        let [language] = args.report.input.exactly(&self.budget)?;
        let mut words = language
            .try_words(&self.budget)?
            .with_lengths(args.lengths.range()?);
        let cut = (args.limit.is_none() && self.output.is_terminal()).then_some(SCREENFUL);
        let limit = args.limit.or(cut).unwrap_or(usize::MAX);
        self.list(&args.report, &language, limit, |budget| {
            words.try_next(budget)
        })?;
        if cut.is_some() && words.try_next(&self.budget)?.is_some() {
            tell("note", "there are more words; -n sets how many are listed");
        }
        Ok(Status::Yes)
    }

    pub(super) fn count(&mut self, args: &Count) -> Outcome {
        let [language] = args.report.input.exactly(&self.budget)?;
        let (min, max) = args.lengths.range()?.into_inner();
        let count = if max == usize::MAX && (min == 0 || !language.is_finite()) {
            language.try_count_words(&self.budget)?
        } else {
            Some(
                language
                    .count_words_by_length(max, &self.budget)?
                    .into_iter()
                    .skip(min)
                    .sum(),
            )
        };
        let (text, object) = output::count(count);
        match args.report.json {
            true => self.output.line(object)?,
            false => self.output.line(text)?,
        }
        Ok(Status::Yes)
    }

    pub(super) fn sample(&mut self, args: &Sample) -> Outcome {
        /// How much longer than its shortest words the samples of an infinite language may be.
        const SPREAD: usize = 16;
        let [language] = args.report.input.exactly(&self.budget)?;
        let language = language.with_printable(args.printable.is_preferred);
        let (min, mut max) = args.lengths.range()?.into_inner();
        if max == usize::MAX && !language.is_finite() {
            let shortest = mata::words(language.nfa())
                .with_lengths(min..)
                .try_next(&self.budget)?;
            max = shortest
                .map_or(min, |word| word.len())
                .saturating_add(SPREAD);
            tell(
                "note",
                format_args!("the language is infinite, so --max-length is taken as {max}"),
            );
        }
        let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let mut samples = language
            .sample_words(min..=max, seed, &self.budget)?
            .peekable();
        if samples.peek().is_none() {
            tell("note", "there is no such word");
            return Ok(Status::No);
        }
        self.list(&args.report, &language, args.limit, |_| Ok(samples.next()))?;
        Ok(Status::Yes)
    }

    /// Prints words until there are `limit`, or no more, or nobody reads them.
    fn list(
        &mut self,
        args: &Report,
        language: &Language,
        limit: usize,
        mut next: impl FnMut(&Budget) -> Result<Option<Letters>, LimitError>,
    ) -> Result<(), Failure> {
        let (legend, mut meter) = (language.legend(), self.budget.meter("listing"));
        for _ in 0..limit {
            let Some(letters) = next(&self.budget)?.filter(|_| !self.output.is_closed()) else {
                break;
            };
            meter.step(16 * (1 + letters.len()), 0, || 0)?;
            self.output.line(match args.json {
                true => output::json(&word::to_json(&letters, legend)),
                false => word::bare(&letters, legend),
            })?;
        }
        Ok(())
    }
}
