//! The product construction (Rabin and Scott, 1959) on reachable pairs, in O(m₁ · m₂) time.

use std::borrow::Cow;

use mata_core::{Budget, LimitError, Nfa, State};

use crate::construct::epsilon::epsilon_free;
use crate::construct::product_rows::{ProductRows, Wanted};
use crate::construct::trim::trim_knowing;
use crate::construct::useful_pairs::useful_pairs;
use crate::support::graph::Reach;
use crate::support::unlimited::unlimited;

/// What a product does with epsilon transitions.
///
/// ```
/// use mata_algos::{ProductEpsilons, ProductOptions, accepts, is_empty, product, single_word};
/// use mata_core::{Budget, Symbol};
///
/// let plain = single_word(&['a'.into()]);
/// let with_epsilon = single_word(&[Symbol::EPSILON, 'a'.into()]);
/// let by = |epsilons| {
///     let options = ProductOptions::new().with_epsilons(epsilons);
///     product(&plain, &with_epsilon, &options, &Budget::new()).unwrap().nfa
/// };
/// assert!(accepts(&by(ProductEpsilons::Preserve), &['a'.into()]));
/// // Only one side has an epsilon, so they cannot take it together.
/// assert!(is_empty(&by(ProductEpsilons::Synchronize)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProductEpsilons {
    /// One side takes its epsilon while the other waits. The product keeps the symbol.
    #[default]
    Preserve,
    /// They are removed from the operands first, so the product has none.
    Remove,
    /// Both sides take the same epsilon together, as if it were a letter. The product then accepts
    /// only the words in which both place their epsilons alike.
    Synchronize,
}

/// The options of [`product`].
///
/// ```
/// use mata_algos::{ProductEpsilons, ProductOptions, accepts, product, single_word};
/// use mata_core::{Budget, Symbol};
///
/// let plain = single_word(&['a'.into()]);
/// let with_epsilon = single_word(&[Symbol::EPSILON, 'a'.into()]);
/// let options = ProductOptions::new().with_epsilons(ProductEpsilons::Remove);
/// let both = product(&plain, &with_epsilon, &options, &Budget::new())?.nfa;
/// assert!(!both.has_epsilon() && accepts(&both, &['a'.into()]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ProductOptions {
    epsilons: ProductEpsilons,
}

impl ProductOptions {
    /// The options that [`intersect`] uses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what happens to epsilon transitions.
    #[must_use]
    pub fn with_epsilons(mut self, epsilons: ProductEpsilons) -> Self {
        self.epsilons = epsilons;
        self
    }
}

/// The result of [`product`].
///
/// ```
/// use mata_algos::{ProductOptions, product, single_word, word_set};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), single_word(&word("b")));
/// let result = product(&left, &right, &ProductOptions::new(), &Budget::new())?;
/// let end = result.nfa.finals().as_slice()[0];
/// assert_eq!(result.pairs[end.index()], (State::new(2), State::new(1)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// The automaton. A state is final if both of its pair are.
    pub nfa: Nfa,
    /// The left and right state of each of its states.
    pub pairs: Vec<(State, State)>,
}

/// The words of both automata. Epsilons are preserved, and the result is not trimmed.
///
/// ```
/// use mata_algos::{intersect, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["ab", "cd"].map(word)), word_set(["ab", "ce"].map(word)));
/// assert!(words(&intersect(&left, &right)).eq(["ab"].map(word)));
/// ```
pub fn intersect(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_intersect(left, right, budget))
}

/// [`intersect`] within a budget.
///
/// ```
/// use mata_algos::{try_intersect, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["ab", "cd"].map(word)), word_set(["ab", "ce"].map(word)));
/// let small = Budget::new().with_max_states(3);
/// let error = try_intersect(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(3));
/// ```
pub fn try_intersect(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let product = ProductRows::new(left, right, true);
    let mut search = product.search();
    product.explore(&mut search, Wanted::All, budget)?;
    product.finish(&mut search)
}

/// The same automaton as [`intersect`] and then [`trim`](crate::trim), in less time. Where most of a
/// large product is useless, that part takes two bits a pair, and is never built.
///
/// ```
/// use mata_algos::{intersect, intersect_trimmed, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["ab", "cd"].map(word)), word_set(["ab", "ce"].map(word)));
/// // Both can read c, but that leads to no common word.
/// assert_eq!(intersect(&left, &right).num_states(), 4);
/// assert_eq!(intersect_trimmed(&left, &right).num_states(), 3);
/// ```
pub fn intersect_trimmed(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_intersect_trimmed(left, right, budget))
}

/// [`intersect_trimmed`] within a budget. The useless pairs count as states.
///
/// ```
/// use mata_algos::{try_intersect_trimmed, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["ab", "cd"].map(word)), word_set(["ab", "ce"].map(word)));
/// let small = Budget::new().with_max_states(3);
/// let error = try_intersect_trimmed(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(3));
/// ```
pub fn try_intersect_trimmed(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let (n, m) = (left.num_states(), right.num_states());
    let many = (n.saturating_mul(m) / BITS_PER_PAIR).max(PAIRS_PER_STATE * (n + m));
    trimmed_product(left, right, many.max(FEW_PAIRS), budget)
}

/// A product is built whole and trimmed afterwards if it has at most this many pairs, which stay in
/// the processor's caches.
const FEW_PAIRS: usize = 1 << 14;
/// The same holds with at most this many pairs for each state of the operands, since finding the
/// useful pairs first has to reverse the operands.
const PAIRS_PER_STATE: usize = 4;
/// And it holds if the product takes less memory than a table with a bit for every possible pair,
/// where a pair that is built takes about this many bits.
const BITS_PER_PAIR: usize = 256;

/// The trimmed product. If it turns out to have more than `many` pairs, this finds the useful pairs
/// first, and starts again with only those.
fn trimmed_product(
    left: &Nfa,
    right: &Nfa,
    many: usize,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut product = ProductRows::new(left, right, true);
    if left.finals().is_empty() || right.finals().is_empty() {
        return Ok(Nfa::new().with_first_epsilon(product.first_epsilon));
    }
    let at_most = if product.interleaves_epsilons {
        usize::MAX
    } else {
        many
    };
    let useful;
    let mut search = product.search();
    product.explore(&mut search, Wanted::Useful { at_most }, budget)?;
    if search.num_pending() > 0 {
        drop(search);
        useful = useful_pairs(left, right, budget)?;
        product.only = useful.as_ref();
        search = product.search();
        product.explore(&mut search, Wanted::All, budget)?;
    }
    if search.trim() {
        return product.finish(&mut search);
    }
    let mut nfa = product.finish(&mut search)?;
    drop(search);
    trim_knowing(&mut nfa, Reach::All, budget)?;
    Ok(nfa)
}

/// Like [`intersect`], with options and with the pair behind each state.
///
/// ```
/// use mata_algos::{ProductOptions, product, single_word, star};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (single_word(&word("aa")), star(&single_word(&word("a"))));
/// let pairs = product(&left, &right, &ProductOptions::new(), &Budget::new())?.pairs;
/// assert!(pairs.iter().map(|(p, q)| (p.get(), q.get())).eq([(0, 0), (1, 0), (2, 0)]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn product(
    left: &Nfa,
    right: &Nfa,
    options: &ProductOptions,
    budget: &Budget,
) -> Result<Product, LimitError> {
    let (left, right) = match options.epsilons {
        ProductEpsilons::Remove => (epsilon_free(left, budget)?, epsilon_free(right, budget)?),
        _ => (Cow::Borrowed(left), Cow::Borrowed(right)),
    };
    let product = ProductRows::new(&left, &right, options.epsilons == ProductEpsilons::Preserve);
    let mut search = product.search();
    product.explore(&mut search, Wanted::Listed, budget)?;
    let nfa = product.finish(&mut search)?;
    let pairs = search.numbering.into_pairs();
    Ok(Product { nfa, pairs })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::trim::trim;
    use crate::support::testing::{for_both_twins, random_language};

    #[test]
    fn a_product_of_the_useful_pairs_is_the_trimmed_one() {
        for_both_twins(500, |rng| {
            let (most, symbols) = ([6, 30, 90][rng.usize(..3)], rng.u32(1..4));
            let [left, right] = [(); 2].map(|()| {
                let (states, one_in) = (rng.u32(1..most), rng.u32(1..12));
                let mut nfa = random_language(rng, states, symbols, one_in);
                // Dead ends make most pairs useless.
                for state in (0..states).filter(|_| rng.u32(..4) == 0) {
                    nfa.delta_mut().clear_post(State::new(state));
                }
                nfa
            });
            let mut expected = intersect(&left, &right);
            trim(&mut expected);
            let found = trimmed_product(&left, &right, rng.usize(..4), &Budget::new());
            assert_eq!(found.unwrap(), expected);
        });
    }
}
