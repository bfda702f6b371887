//! The product construction (Rabin and Scott, 1959) on reachable pairs, in O(m₁ · m₂) time.

use mata_core::{Budget, DeltaBuilder, ExistentialSync, LimitError, Nfa, State, StateSet, Symbol};

use crate::construct::epsilon::epsilon_free;
use crate::support::pair_table::PairTable;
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
    Ok(build(left, right, &ProductOptions::new(), false, budget)?.nfa)
}

/// Like [`intersect`], with options and with the pair behind each state.
pub fn product(
    left: &Nfa,
    right: &Nfa,
    options: &ProductOptions,
    budget: &Budget,
) -> Result<Product, LimitError> {
    build(left, right, options, true, budget)
}

/// The pairs of the result are of no use unless it `keeps_pairs`.
fn build(
    left: &Nfa,
    right: &Nfa,
    options: &ProductOptions,
    keeps_pairs: bool,
    budget: &Budget,
) -> Result<Product, LimitError> {
    match options.epsilons {
        ProductEpsilons::Preserve if left.has_epsilon() || right.has_epsilon() => {
            explore::<true>(left, right, keeps_pairs, budget)
        }
        ProductEpsilons::Remove => explore::<false>(
            &*epsilon_free(left, budget)?,
            &*epsilon_free(right, budget)?,
            keeps_pairs,
            budget,
        ),
        _ => explore::<false>(left, right, keeps_pairs, budget),
    }
}

fn explore<const INTERLEAVE_EPSILONS: bool>(
    left: &Nfa,
    right: &Nfa,
    keeps_pairs: bool,
    budget: &Budget,
) -> Result<Product, LimitError> {
    let mut meter = budget.meter("product");
    let first_epsilon = left.first_epsilon().min(right.first_epsilon());
    let mut table = PairTable::new(left.num_states(), right.num_states());
    for p in left.initial() {
        for q in right.initial() {
            table.intern(p, q);
        }
        meter.step(right.initial().len(), table.num_seen(), || {
            table.memory_usage()
        })?;
    }
    let initial: StateSet = (0..table.num_seen()).map(State::from_index).collect();

    let smaller = |size: fn(&Nfa) -> usize| size(left).min(size(right));
    let mut rows = DeltaBuilder::with_capacity(
        smaller(Nfa::num_states),
        smaller(|nfa| nfa.delta().num_runs()),
    );
    let (mut finals, mut targets, mut sync) = (Vec::new(), Vec::new(), ExistentialSync::new());
    while let Some((p, q)) = table.visit(rows.num_rows(), keeps_pairs) {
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
            if let (&[p], &[q]) = (run.left, run.right) {
                rows.push(run.range(), &[table.intern(p, q)]);
                continue;
            }
            targets.clear();
            for &p in run.left {
                for &q in run.right {
                    targets.push(table.intern(p, q));
                }
                let memory = || table.memory_usage() + rows.memory_usage() + 8 * targets.len();
                meter.step(run.right.len(), table.num_seen(), memory)?;
            }
            if !targets.is_sorted() {
                targets.sort_unstable();
            }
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
