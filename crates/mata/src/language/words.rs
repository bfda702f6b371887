//! Listing, counting and sampling words, where one symbol may stand for many letters.

use std::collections::HashMap;
use std::ops::{RangeBounds, RangeInclusive};

use mata_algos::{self as algos, Count, Samples, Weights, Words};
use mata_core::{Budget, Limit, LimitError, Symbol, Word};
use mata_parse::{Legend, LegendKind, Letter, LetterSet, Letters};

use super::{Language, unlimited};

impl Language {
    /// Its words, lazily, shorter ones first. Words of characters or names that have the same
    /// length are in ascending order.
    ///
    /// ```
    /// let language = mata::Language::from_regex("[a-c]x?")?;
    /// let words: Vec<_> = language.words().take(4).map(|word| word.to_string()).collect();
    /// assert_eq!(words, ["a", "b", "c", "ax"]);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn words(&self) -> LetterWords {
        unlimited(|budget| self.try_words(budget))
    }

    /// [`words`](Self::words), set up within a budget. [`LetterWords::try_next`] takes one too.
    pub fn try_words(&self, budget: &Budget) -> Result<LetterWords, LimitError> {
        let (words, sets) = if self.legend().kind() == LegendKind::Characters {
            let spread = self.automaton.to_code_points(&self.options(), budget);
            let too_large = LimitError::new("enumeration", Limit::Ids);
            let spread = spread.map_err(|it| it.limit_error().cloned().unwrap_or(too_large))?;
            (algos::words(spread.nfa()), None)
        } else {
            (algos::words(self.nfa()), Some(Sets::of(self.legend())))
        };
        let odometer = Vec::new();
        Ok(LetterWords {
            words,
            sets,
            odometer,
        })
    }

    /// The exact number of its words, unless that is infinite.
    ///
    /// ```
    /// let count = mata::Language::from_regex("[a-z]{0,8}")?.count_words();
    /// assert_eq!(count.unwrap().to_string(), "217180147159");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn count_words(&self) -> Option<Count> {
        unlimited(|budget| self.try_count_words(budget))
    }

    /// [`count_words`](Self::count_words) within a budget.
    pub fn try_count_words(&self, budget: &Budget) -> Result<Option<Count>, LimitError> {
        algos::count_weighted_words(self.nfa(), &self.weights(budget)?, budget)
    }

    /// The number of its words of each length, from 0 up to `max_length`. Zeros at the end are left
    /// out.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let counts = Language::from_regex("[01]+")?.count_words_by_length(3, &Budget::new())?;
    /// assert!(counts.iter().map(|count| count.to_string()).eq(["0", "2", "4", "8"]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn count_words_by_length(
        &self,
        max_length: usize,
        budget: &Budget,
    ) -> Result<Vec<Count>, LimitError> {
        algos::count_words_by_length(self.nfa(), max_length, &self.weights(budget)?, budget)
    }

    /// An endless stream of random words whose length is in `lengths`. Each such word is equally
    /// likely, and the same `seed` gives the same words. The stream is empty if there is no such
    /// word.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let language = Language::from_regex("[A-Z][a-z]+")?;
    /// for word in language.sample_words(5..=5, 42, &Budget::new())?.take(3) {
    ///     assert!(word.len() == 5 && language.accepts(&word));
    /// }
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn sample_words(
        &self,
        lengths: RangeInclusive<usize>,
        seed: u64,
        budget: &Budget,
    ) -> Result<LetterSamples, LimitError> {
        let part = self.part_to_sample(&lengths, budget)?;
        let weights = part.weights(budget)?;
        Ok(LetterSamples {
            samples: algos::sample_words(part.nfa(), lengths, &weights, seed, budget)?,
            sets: Sets::of(part.legend()),
            // The seed is changed so that the letters do not depend on the choice of the symbols.
            random: fastrand::Rng::with_seed(!seed),
        })
    }

    /// The number of letters that each symbol stands for.
    fn weights(&self, budget: &Budget) -> Result<Weights, LimitError> {
        let legend = self.legend();
        if let LegendKind::Names | LegendKind::Numbers = legend.kind() {
            return Ok(Weights::new());
        }
        let (alphabet, mut meter) = (legend.alphabet(), budget.meter("counting"));
        let sets = alphabet
            .iter()
            .filter_map(|it| Some((it, legend.letters(it)?)));
        let weights = sets.map(|(symbol, letters)| {
            meter.step(256, 0, || 0)?;
            Ok((symbol, Count::from_le_bytes(&letters.len_le_bytes())))
        });
        weights.collect()
    }
}

/// The letters of the symbols met so far.
#[derive(Debug)]
struct Sets {
    legend: Legend,
    known: HashMap<Symbol, LetterSet>,
}

impl Sets {
    fn of(legend: &Legend) -> Self {
        let (legend, known) = (legend.clone(), HashMap::new());
        Self { legend, known }
    }

    fn get(&mut self, symbol: Symbol) -> &LetterSet {
        let letters = || self.legend.letters(symbol).expect("a word has no epsilon");
        self.known.entry(symbol).or_insert_with(letters)
    }
}

/// The iterator of [`Language::words`].
///
/// ```
/// let language = mata::Language::from_regex("a*b")?;
/// let mut words = language.words().with_lengths(3..);
/// assert_eq!(words.next(), Some("aab".into()));
/// assert_eq!(words.try_next(&mata::Budget::new())?, Some("aaab".into()));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Debug)]
pub struct LetterWords {
    words: Words,
    /// Absent if the symbols are code points.
    sets: Option<Sets>,
    /// The symbols of the last word, each with the index of the letter taken for it. The indices count
    /// up like the wheels of an odometer, until every choice of letters has been given.
    odometer: Vec<(Symbol, u64)>,
}

impl LetterWords {
    /// Keeps to the words whose length is in `lengths`. Call it before the first word.
    #[must_use]
    pub fn with_lengths(mut self, lengths: impl RangeBounds<usize>) -> Self {
        self.words = self.words.with_lengths(lengths);
        self
    }

    /// The next word, found within a budget.
    pub fn try_next(&mut self, budget: &Budget) -> Result<Option<Letters>, LimitError> {
        let Some(sets) = &mut self.sets else {
            return Ok(self.words.try_next(budget)?.map(characters));
        };
        let has_next = |&(symbol, index): &(Symbol, u64)| sets.get(symbol).get(index + 1).is_some();
        if let Some(wheel) = self.odometer.iter().rposition(has_next) {
            self.odometer[wheel].1 += 1;
            (self.odometer[wheel + 1..].iter_mut()).for_each(|later| later.1 = 0);
        } else if let Some(word) = self.words.try_next(budget)? {
            self.odometer = word.into_iter().map(|symbol| (symbol, 0)).collect();
        } else {
            return Ok(None);
        }
        let letters = self.odometer.iter();
        Ok((letters.map(|&(symbol, index)| sets.get(symbol).get(index))).collect())
    }
}

fn characters(code_points: Word) -> Letters {
    let characters = code_points.iter().filter_map(|it| char::from_u32(it.get()));
    characters.map(Letter::Char).collect()
}

impl Iterator for LetterWords {
    type Item = Letters;

    fn next(&mut self) -> Option<Letters> {
        unlimited(|budget| self.try_next(budget))
    }
}

/// The iterator of [`Language::sample_words`].
///
/// ```
/// use mata::{Budget, Language};
///
/// let language = Language::from_regex("[a-z]{8}")?;
/// let draw = |seed| language.sample_words(0..=8, seed, &Budget::new());
/// assert!(draw(7)?.take(5).eq(draw(7)?.take(5)));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Debug)]
pub struct LetterSamples {
    samples: Samples,
    sets: Sets,
    random: fastrand::Rng,
}

impl Iterator for LetterSamples {
    type Item = Letters;

    fn next(&mut self) -> Option<Letters> {
        let symbols = self.samples.next()?.into_iter();
        let letters = symbols.map(|symbol| self.sets.get(symbol).sample(|| self.random.u32(..)));
        Some(letters.collect())
    }
}
