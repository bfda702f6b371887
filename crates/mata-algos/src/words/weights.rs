//! How many characters each symbol stands for.
//!
//! The weights are kept as running totals, so that of a range of symbols takes two binary searches.

use std::collections::BTreeMap;

use mata_core::{Alphabet, Run, Symbol};
use num_bigint::BigUint;

use super::big_number::Count;

/// How many characters each symbol stands for, where symbols are classes of characters or of bit
/// vectors. A symbol that is not listed weighs 1, and a word weighs the product of its symbols.
///
/// Collect it from (symbol, weight) pairs. The last pair of a symbol holds.
///
/// ```
/// use mata_algos::{Weights, count_weighted_words, single_word};
/// use mata_core::{Budget, Symbol};
///
/// // Symbol 0 stands for any digit, and symbol 1 for the point alone.
/// let (digit, point) = (Symbol::new(0), Symbol::new(1));
/// let weights = Weights::from_iter([(digit, 10_u32)]);
/// let nfa = single_word(&[digit, point, digit]);
/// assert_eq!(count_weighted_words(&nfa, &weights, &Budget::new())?, Some(100_u32.into()));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    /// Ascending, each with the total weight of the listed symbols up to and including it.
    listed: Vec<(Symbol, BigUint)>,
}

impl Weights {
    /// Every symbol weighs 1.
    pub const fn new() -> Self {
        Self { listed: Vec::new() }
    }

    /// The total weight of the symbols of `run`.
    pub(super) fn of_run(&self, run: Run<'_>) -> Count {
        let start = self.listed.partition_point(|entry| entry.0 < run.first);
        let end = self.listed.partition_point(|entry| entry.0 <= run.last);
        let unlisted = run.num_symbols() - (end - start) as u64;
        Count(self.total_of_first(end) - self.total_of_first(start) + unlisted)
    }

    /// The symbol of `run` at which its weight, added up from its first symbol, exceeds `offset`.
    pub(super) fn locate(&self, run: Run<'_>, offset: &Count) -> Symbol {
        let (mut low, mut high) = (run.first.get(), run.last.get());
        while low < high {
            let last = Symbol::new(low.midpoint(high));
            if self.of_run(Run { last, ..run }) > *offset {
                high = last.get();
            } else {
                low = last.get() + 1;
            }
        }
        Symbol::new(low)
    }

    /// The symbols that stand for at least one character, if some do not.
    pub(super) fn support(&self) -> Option<Alphabet> {
        let mut ranges = Vec::new();
        let mut from = Some(Symbol::MIN);
        for (index, (symbol, total)) in self.listed.iter().enumerate() {
            if total == self.total_of_first(index) {
                ranges.extend(from.zip(symbol.previous()).map(|(a, b)| a..=b));
                from = symbol.next();
            }
        }
        ranges.extend(from.map(|from| from..=Symbol::EPSILON));
        (from != Some(Symbol::MIN)).then(|| Alphabet::from_ranges(ranges))
    }

    fn total_of_first(&self, count: usize) -> &BigUint {
        static ZERO: BigUint = BigUint::ZERO;
        self.listed[..count].last().map_or(&ZERO, |entry| &entry.1)
    }
}

impl<S: Into<Symbol>, C: Into<Count>> FromIterator<(S, C)> for Weights {
    fn from_iter<I: IntoIterator<Item = (S, C)>>(pairs: I) -> Self {
        let mut weights = BTreeMap::new();
        weights.extend(pairs.into_iter().map(|(s, c)| (s.into(), c.into())));
        let mut total = BigUint::ZERO;
        let totals = weights.into_iter().map(|(symbol, Count(weight))| {
            total += weight;
            (symbol, total.clone())
        });
        Self {
            listed: totals.collect(),
        }
    }
}
