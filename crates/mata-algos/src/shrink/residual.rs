//! The canonical residual automaton (Denis, Lemay and Terlutte, "Residual Finite State Automata",
//! 2002).
//!
//! In the subset construction of a reversed deterministic automaton, one set includes another
//! exactly if its language does. A set is *prime* if it is not a union of smaller ones, and the
//! primes are the states of the result. Finding them is quadratic in the size of the minimal
//! deterministic automaton, which can be exponential in n.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, StateSet};

use crate::construct::determinize::{SubsetConstruction, explore};
use crate::construct::epsilon::epsilon_free;
use crate::construct::reverse::try_reverse;
use crate::shrink::minimize::with_rival;
use crate::support::subsets::{is_subset, members, signature, size};

pub(crate) fn canonical_residual(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let reversed = try_reverse(&*epsilon_free(nfa, budget)?, budget)?;
    let backward = with_rival(&reversed, budget, |nfa, rival| {
        rival.against(
            SubsetConstruction::new(nfa, None),
            nfa,
            &mut budget.meter("determinization"),
        )
    })?;
    let (dfa, sets) = explore(&try_reverse(&backward, budget)?, budget)?;
    let mut meter = budget.meter("residual reduction");
    let held = dfa.memory_usage() + sets.memory_usage();
    let signatures: Vec<_> = dfa
        .states()
        .map(|set| signature::<1>(sets.get(set))[0])
        .collect();
    let is_within = |small: State, large: State| {
        signatures[small.index()] & !signatures[large.index()] == 0
            && is_subset(sets.get(small), sets.get(large))
    };

    // Small sets first, so that the primes inside a set are known when its turn comes.
    let mut by_size: Vec<_> = dfa.states().collect();
    by_size.sort_by_cached_key(|&set| size(sets.get(set)));
    let (mut primes, mut covered) = (Vec::new(), StateSet::new());
    for set in by_size {
        covered.clear();
        for &prime in primes.iter().filter(|&&prime| is_within(prime, set)) {
            covered.extend(members(sets.get(prime)));
        }
        if members(sets.get(set)).any(|state| !covered.contains(state)) {
            primes.push(set);
        }
        meter.step(1 + primes.len() + covered.len(), primes.len(), || held)?;
    }

    // A set is replaced by the largest primes inside it.
    let largest_primes = |set: State| {
        let mut largest: Vec<State> = Vec::new();
        for (name, &prime) in primes.iter().enumerate().rev() {
            if is_within(prime, set) && !largest.iter().any(|q| is_within(prime, primes[q.index()]))
            {
                largest.push(State::from_index(name));
            }
        }
        largest.reverse();
        largest
    };
    let (mut rows, mut finals) = (DeltaBuilder::new(), Vec::new());
    for &prime in &primes {
        finals.extend(
            dfa.is_final(prime)
                .then(|| State::from_index(rows.num_rows())),
        );
        for run in dfa.post(prime).runs() {
            rows.push(run.range(), &largest_primes(run.targets[0]));
            meter.step(primes.len(), primes.len(), || held + rows.memory_usage())?;
        }
        rows.end_row();
    }
    let initial = dfa.initial().iter().flat_map(largest_primes).collect();
    Ok(Nfa::from_parts(rows.finish()?, initial, finals.into())
        .with_first_epsilon(nfa.first_epsilon()))
}
