//! The product construction (Rabin and Scott, 1959) on reachable pairs, in O(m₁ · m₂) time.

use std::borrow::Cow;
use std::ops::Range;

use mata_core::{Budget, ExistentialSync, LimitError, Meter, Nfa, State, Symbol};

use crate::construct::epsilon::epsilon_free;
use crate::construct::trim::trim_knowing;
use crate::construct::useful_pairs::useful_pairs;
use crate::support::explore::{DIRECT_WORK, Draft, Drafter, Exploration, Numbering};
use crate::support::graph::Reach;
use crate::support::pair_table::{PairTable, SmallPairs, pair_key};
use crate::support::rows::{self, Rows};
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

/// What becomes of the pairs.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    /// The caller gets the list of them too.
    Listed,
    /// The result is to be trimmed. The search stops early if it finds too many.
    Useful {
        at_most: usize,
    },
}

/// The rows of a product.
struct ProductRows<'a> {
    left: &'a Nfa,
    right: &'a Nfa,
    first_epsilon: Symbol,
    interleaves_epsilons: bool,
    /// For each left state, the right ones that it may be paired with.
    only: Option<&'a Rows>,
}

type Search = Exploration<PairTable, Option<Box<ExistentialSync>>>;

impl<'a> ProductRows<'a> {
    #[inline]
    fn new(left: &'a Nfa, right: &'a Nfa, preserves_epsilons: bool) -> Self {
        Self {
            left,
            right,
            first_epsilon: left.first_epsilon().min(right.first_epsilon()),
            interleaves_epsilons: preserves_epsilons && (left.has_epsilon() || right.has_epsilon()),
            only: None,
        }
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.only.is_none() && !self.interleaves_epsilons
    }

    #[inline(always)]
    fn may_pair(&self, p: State, q: State) -> bool {
        self.only
            .is_none_or(|only| rows::contains(only.get(p.index()), q))
    }

    #[inline(always)]
    fn search(&self) -> Search {
        Exploration::new(PairTable::new(
            self.left.num_states(),
            self.right.num_states(),
        ))
    }

    #[inline(always)]
    fn finish(&self, search: &mut Search) -> Result<Nfa, LimitError> {
        search.finish(self.first_epsilon)
    }

    fn explore(
        &self,
        search: &mut Search,
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let (left, right, mut meter) = (self.left, self.right, budget.meter("product"));
        let table = &mut search.numbering;
        for p in left.initial() {
            for q in right.initial().iter().filter(|&q| self.may_pair(p, q)) {
                table.intern(p, q);
            }
            meter.step(right.initial().len(), table.len(), || table.memory_usage())?;
        }
        search.make_all_initial();
        let mut most_pairs = usize::MAX;
        if let Wanted::Useful { at_most } = wanted {
            search.hold_back_rows();
            most_pairs = at_most;
        }
        while search.num_pending() > 0 && search.numbering.len() <= most_pairs {
            search.step(self, &mut meter, |_| 0)?;
            if wanted != Wanted::Listed {
                let done = search.num_drafted();
                search.numbering.forget_before(done);
            }
        }
        Ok(())
    }

    /// Drafts the row of one pair, in every case that [`draft_plain`] leaves out, and returns the
    /// work done.
    fn draft_general(
        &self,
        (p, q): (State, State),
        sync: &mut Option<Box<ExistentialSync>>,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (left_post, right_post) = (self.left.post(p), self.right.post(q));
        let mut work = 1 + left_post.runs().len() + right_post.runs().len();
        for mut run in left_post.common_runs(right_post) {
            if self.interleaves_epsilons {
                match self.first_epsilon.previous() {
                    Some(last) if run.first <= last => run.last = run.last.min(last),
                    _ => break,
                }
            }
            let start = draft.keys.words.len();
            for &p in run.left {
                for &q in run.right.iter().filter(|&&q| self.may_pair(p, q)) {
                    draft.keys.words.push(pair_key(p, q));
                }
                // The pairs of one run are distinct, so each of them is a state.
                let memory = || 2 * draft.memory_usage();
                meter.step(run.right.len(), draft.keys.words.len() - start, memory)?;
                work += run.right.len();
            }
            if draft.keys.words.len() > start {
                draft.end_run::<1>(run.first, run.last);
            }
        }
        if self.interleaves_epsilons {
            self.draft_epsilons((p, q), sync.get_or_insert_default(), draft, meter)?;
        }
        draft.end_row();
        Ok(work)
    }

    /// One side takes an epsilon while the other waits.
    #[inline(never)]
    fn draft_epsilons(
        &self,
        (p, q): (State, State),
        sync: &mut ExistentialSync,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        // A move is named by its target and, in the lowest bit, its side. A loop on either side
        // leads to the same pair, so it gets one name.
        sync.clear();
        for (side, post) in [(0, self.left.post(p)), (1, self.right.post(q))] {
            for run in post.runs_in(self.first_epsilon..=Symbol::EPSILON) {
                for &target in run.targets {
                    let (target, side) = if side == 1 && target == q {
                        (p, 0)
                    } else {
                        (target, side)
                    };
                    sync.push(run.range(), State::new(target.get() << 1 | side));
                }
            }
        }
        while let Some(run) = sync.next_run() {
            draft.keys.words.extend(run.targets.iter().map(|name| {
                let target = State::new(name.get() >> 1);
                if name.get() & 1 == 0 {
                    pair_key(target, q)
                } else {
                    pair_key(p, target)
                }
            }));
            draft.end_run::<1>(run.first, run.last);
            meter.step(run.targets.len(), 0, || draft.memory_usage())?;
        }
        Ok(())
    }
}

impl Drafter<PairTable> for ProductRows<'_> {
    type Scratch = Option<Box<ExistentialSync>>;

    fn draft(
        &self,
        sources: &Vec<(State, State)>,
        places: Range<usize>,
        sync: &mut Self::Scratch,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (left, right, pairs) = (self.left, self.right, &sources[places]);
        (draft.is_final).extend(
            pairs
                .iter()
                .map(|&(p, q)| left.is_final(p) & right.is_final(q)),
        );
        let (mut rest, mut total) = (pairs, 0);
        while let [pair, later @ ..] = rest {
            let (mut count, mut work) = if self.is_plain() {
                draft_plain(left, right, DeferredNumbering(rest), draft)
            } else {
                (0, 0)
            };
            if count == 0 {
                (count, work) = (1, self.draft_general(*pair, sync, draft, meter)?);
            }
            meter.step(work, 0, || draft.memory_usage())?;
            (rest, total) = (&later[count - 1..], total + work);
        }
        Ok(total)
    }

    #[inline(always)]
    fn draft_directly(
        &self,
        table: &mut PairTable,
        first: usize,
        draft: &mut Draft,
    ) -> (usize, usize) {
        let Some(small) = table.as_small().filter(|_| self.is_plain()) else {
            return (0, 0);
        };
        let (count, work) = draft_plain(
            self.left,
            self.right,
            ImmediateNumbering(small, first),
            draft,
        );
        for &(p, q) in &table.pairs()[first..first + count] {
            draft
                .is_final
                .push(self.left.is_final(p) && self.right.is_final(q));
        }
        (count, work)
    }
}

/// Where [`draft_plain`] gets its pairs from, and what it does with their successors.
trait PairSource {
    fn next(&mut self) -> Option<(State, State)>;
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft);
}

/// A slice of pairs. Their successors are written as keys, and numbered later.
struct DeferredNumbering<'a>(&'a [(State, State)]);

impl PairSource for DeferredNumbering<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<(State, State)> {
        self.0.split_off_first().copied()
    }

    #[inline(always)]
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft) {
        draft.keys.words.push(pair_key(p, q));
    }
}

/// The pairs of a table, from some number on. Their successors are added to the table at once.
struct ImmediateNumbering<'a>(SmallPairs<'a>, usize);

impl PairSource for ImmediateNumbering<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<(State, State)> {
        self.1 += 1;
        self.0.pairs.get(self.1 - 1).copied()
    }

    #[inline(always)]
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft) {
        draft.targets.push(self.0.intern(p, q));
    }
}

/// The fast path of the product. Drafts the rows of the first few `pairs`, and returns their number
/// and the work done. It handles no epsilons and checks no limits, so it stops after about
/// `DIRECT_WORK`, if need be before the first row.
#[inline(never)]
fn draft_plain(
    left: &Nfa,
    right: &Nfa,
    mut pairs: impl PairSource,
    draft: &mut Draft,
) -> (usize, usize) {
    let (first_row, first_target, mut scanned) =
        (draft.row_ends.len(), draft.num_targets::<1>(), 0);
    'rows: while let Some((p, q)) = pairs.next() {
        let (left_post, right_post) = (left.post(p), right.post(q));
        scanned += 1 + left_post.runs().len() + right_post.runs().len();
        if scanned > DIRECT_WORK {
            break;
        }
        for run in left_post.common_runs(right_post) {
            if let (&[p], &[q]) = (run.left, run.right) {
                pairs.push_target(p, q, draft);
            } else if draft.num_targets::<1>() - first_target
                + run.left.len().saturating_mul(run.right.len())
                <= DIRECT_WORK
            {
                for &p in run.left {
                    for &q in run.right {
                        pairs.push_target(p, q, draft);
                    }
                }
            } else {
                // Any pairs that the row has numbered get the same numbers when it is done again.
                draft.discard_open_row::<1>();
                break 'rows;
            }
            draft.end_run::<1>(run.first, run.last);
        }
        draft.end_row();
    }
    (
        draft.row_ends.len() - first_row,
        scanned + draft.num_targets::<1>() - first_target,
    )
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
