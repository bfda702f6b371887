//! Following epsilons, and single symbols, with a set of states. The set is its own work list, so a
//! step takes linear time.

use mata_core::{Nfa, State, StateSet, Symbol};

/// Adds the states that epsilons reach from `states`.
#[inline]
pub(crate) fn close(nfa: &Nfa, states: &mut StateSet) {
    if nfa.delta().symbol_bound() < nfa.first_epsilon() {
        return;
    }
    let mut next = 0;
    while let Some(&state) = states.as_slice().get(next) {
        states.extend(epsilon_successors(nfa, state));
        next += 1;
    }
}

#[inline]
pub(crate) fn epsilon_successors(nfa: &Nfa, state: State) -> impl Iterator<Item = State> {
    nfa.epsilon_runs(state)
        .flat_map(|run| run.targets.iter().copied())
}

/// Sets `to` to the states that reading `symbol`, and then epsilons, reaches from `from`.
#[inline]
pub(crate) fn step(nfa: &Nfa, from: &StateSet, symbol: Symbol, to: &mut StateSet) {
    to.clear();
    if symbol < nfa.first_epsilon() {
        for state in from {
            to.extend(nfa.post(state).targets(symbol).iter().copied());
        }
        close(nfa, to);
    }
}
