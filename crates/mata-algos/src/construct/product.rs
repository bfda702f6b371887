//! The product construction (Rabin and Scott, 1959) on reachable pairs, in O(m₁ · m₂) time.

use mata_core::{Budget, DeltaBuilder, ExistentialSync, LimitError, Nfa, State, StateSet, Symbol};

use crate::construct::epsilon::epsilon_free;
use crate::construct::trim::trim_knowing;
use crate::construct::useful_pairs::useful_pairs;
use crate::support::graph::Reach;
use crate::support::pair_table::PairTable;
use crate::support::rows::{self, Rows};
use crate::support::sorting::sort_distinct;
use crate::support::unlimited::unlimited;

/// What a product does with epsilon transitions.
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
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// The automaton. A state is final if both of its pair are.
    pub nfa: Nfa,
    /// The left and right state of each of its states.
    pub pairs: Vec<(State, State)>,
}

/// The words of both automata. Epsilons are preserved, and the result is not trimmed.
pub fn intersect(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_intersect(left, right, budget))
}

/// [`intersect`] within a budget.
pub fn try_intersect(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    Ok(build(left, right, ProductEpsilons::Preserve, Wanted::ALL, budget)?.nfa)
}

/// The same automaton as [`intersect`] and then [`trim`](crate::trim), in less time. Where most of a
/// large product is useless, that part takes two bits a pair, and is never built.
pub fn intersect_trimmed(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_intersect_trimmed(left, right, budget))
}

/// [`intersect_trimmed`] within a budget. The useless pairs count as states.
pub fn try_intersect_trimmed(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let (n, m) = (left.num_states(), right.num_states());
    let many = (n.saturating_mul(m) / BITS_PER_PAIR).max(PAIRS_PER_STATE * (n + m));
    trimmed_product(left, right, many.max(FEW_PAIRS), budget)
}

/// A product of up to so many pairs stays in the processor's caches, and is best trimmed afterwards.
const FEW_PAIRS: usize = 1 << 14;
/// So is one that is not much larger than its operands, which would have to be reversed,
const PAIRS_PER_STATE: usize = 4;
/// and one that takes less memory than a table of bits would.
const BITS_PER_PAIR: usize = 256;

/// Starts again on only the useful pairs if there turn out to be over `many`.
fn trimmed_product(
    left: &Nfa,
    right: &Nfa,
    many: usize,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut nfa = if left.has_epsilon() || right.has_epsilon() {
        try_intersect(left, right, budget)?
    } else {
        let at_first = Wanted {
            at_most: many,
            ..Wanted::ALL
        };
        match explore::<false>(left, right, at_first, budget) {
            Ok(product) => product.nfa,
            Err(Stop::Limit(error)) => return Err(error),
            Err(Stop::TooMany) => {
                let useful = useful_pairs(left, right, budget)?;
                let wanted = Wanted {
                    only: useful.as_ref(),
                    ..Wanted::ALL
                };
                build(left, right, ProductEpsilons::Preserve, wanted, budget)?.nfa
            }
        }
    };
    trim_knowing(&mut nfa, Reach::All, budget)?;
    Ok(nfa)
}

/// Like [`intersect`], with options and with the pair behind each state.
pub fn product(
    left: &Nfa,
    right: &Nfa,
    options: &ProductOptions,
    budget: &Budget,
) -> Result<Product, LimitError> {
    let wanted = Wanted {
        are_listed: true,
        ..Wanted::ALL
    };
    build(left, right, options.epsilons, wanted, budget)
}

/// The pairs that a product builds.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    /// For each left state, the right ones that it may be paired with.
    only: Option<&'a Rows>,
    at_most: usize,
    /// Whether the result lists them.
    are_listed: bool,
}

impl Wanted<'_> {
    const ALL: Self = Self {
        only: None,
        at_most: usize::MAX,
        are_listed: false,
    };

    /// Appends to `targets` the number of `p` with each of `rights` that it may be paired with.
    #[inline(always)]
    fn intern(&self, p: State, rights: &[State], table: &mut PairTable, targets: &mut Vec<State>) {
        let Some(only) = self.only else {
            return table.intern_all(p, rights, targets);
        };
        let partners = rights
            .iter()
            .filter(|&&q| rows::contains(only.get(p.index()), q));
        targets.extend(partners.map(|&q| table.intern(p, q)));
    }
}

/// Why a product is not finished.
enum Stop {
    Limit(LimitError),
    TooMany,
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

fn build(
    left: &Nfa,
    right: &Nfa,
    epsilons: ProductEpsilons,
    wanted: Wanted<'_>,
    budget: &Budget,
) -> Result<Product, LimitError> {
    let product = match epsilons {
        ProductEpsilons::Preserve if left.has_epsilon() || right.has_epsilon() => {
            explore::<true>(left, right, wanted, budget)
        }
        ProductEpsilons::Remove => explore::<false>(
            &*epsilon_free(left, budget)?,
            &*epsilon_free(right, budget)?,
            wanted,
            budget,
        ),
        _ => explore::<false>(left, right, wanted, budget),
    };
    product.map_err(|stop| match stop {
        Stop::Limit(error) => error,
        Stop::TooMany => unreachable!("it has no bound"),
    })
}

fn explore<const INTERLEAVE_EPSILONS: bool>(
    left: &Nfa,
    right: &Nfa,
    wanted: Wanted<'_>,
    budget: &Budget,
) -> Result<Product, Stop> {
    let mut meter = budget.meter("product");
    let first_epsilon = left.first_epsilon().min(right.first_epsilon());
    let mut table = PairTable::new(left.num_states(), right.num_states());
    let mut targets = Vec::with_capacity(64);
    for p in left.initial() {
        wanted.intern(p, right.initial().as_slice(), &mut table, &mut targets);
        meter.step(right.initial().len(), table.num_seen(), || {
            table.memory_usage()
        })?;
    }
    let initial = StateSet::from(targets.clone());

    let smaller = |size: fn(&Nfa) -> usize| size(left).min(size(right));
    let mut rows = DeltaBuilder::with_capacity(
        smaller(Nfa::num_states),
        smaller(|nfa| nfa.delta().num_runs()),
    );
    let (mut finals, mut sync) = (Vec::new(), ExistentialSync::new());
    while let Some((p, q)) = table.visit(rows.num_rows(), wanted.are_listed) {
        if table.num_seen() > wanted.at_most {
            return Err(Stop::TooMany);
        }
        if left.is_final(p) && right.is_final(q) {
            finals.push(State::from_index(rows.num_rows()));
        }
        let (left_post, right_post) = (left.post(p), right.post(q));
        for mut run in left_post.common_runs(right_post) {
            if INTERLEAVE_EPSILONS {
                match first_epsilon.previous() {
                    Some(last) if run.first <= last => run.last = run.last.min(last),
                    _ => break,
                }
            }
            if let (&[p], &[q], None) = (run.left, run.right, wanted.only) {
                rows.push(run.range(), &[table.intern(p, q)]);
                continue;
            }
            targets.clear();
            for &p in run.left {
                wanted.intern(p, run.right, &mut table, &mut targets);
                let memory = || table.memory_usage() + rows.memory_usage() + 8 * targets.len();
                meter.step(run.right.len(), table.num_seen(), memory)?;
            }
            sort_distinct(&mut targets);
            rows.push(run.range(), &targets);
        }
        if INTERLEAVE_EPSILONS {
            sync.clear();
            for run in left_post.runs_in(first_epsilon..=Symbol::EPSILON) {
                run.targets
                    .iter()
                    .for_each(|&p| sync.push(run.range(), table.intern(p, q)));
            }
            for run in right_post.runs_in(first_epsilon..=Symbol::EPSILON) {
                run.targets
                    .iter()
                    .for_each(|&q| sync.push(run.range(), table.intern(p, q)));
            }
            while let Some(run) = sync.next_run() {
                rows.push(run.range(), run.targets);
                meter.step(run.targets.len(), 0, || {
                    table.memory_usage() + rows.memory_usage()
                })?;
            }
        }
        rows.end_row();
        let work = 1 + left_post.runs().len() + right_post.runs().len();
        meter.step(work, table.num_seen(), || {
            table.memory_usage() + rows.memory_usage()
        })?;
    }
    let pairs = table.into_pairs();
    let nfa = Nfa::from_parts(rows.finish()?, initial, finals.into());
    Ok(Product {
        nfa: nfa.with_first_epsilon(first_epsilon),
        pairs,
    })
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
