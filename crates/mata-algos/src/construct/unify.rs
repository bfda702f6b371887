//! One initial or one final state, without new epsilons, in linear time. The new state gets a copy
//! of the transitions that leave the initial states, or of those that enter the final ones.

use mata_core::{DeltaBuilder, ExistentialSync, Nfa, State};

use crate::support::unlimited::within_ids;

/// Adds a state that nothing enters, makes it the only initial one, and returns it.
/// The language stays, and the other states keep their numbers.
///
/// ```
/// # use mata_core::Nfa;
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_initial(1);
/// let start = mata_algos::unify_initial(&mut nfa);
/// assert_eq!(nfa.initial().as_slice(), [start]);
/// ```
pub fn unify_initial(nfa: &mut Nfa) -> State {
    let mut sync = ExistentialSync::new();
    for state in nfa.initial() {
        sync.push_post(nfa.post(state));
    }
    let mut row = DeltaBuilder::new();
    while let Some(run) = sync.next_run() {
        row.push(run.range(), run.targets);
    }
    row.end_row();

    let start = nfa.add_state();
    nfa.delta_mut().add_post(start, row.post(State::new(0)));
    if nfa.initial().iter().any(|state| nfa.is_final(state)) {
        nfa.add_final(start);
    }
    nfa.set_initial([start]);
    start
}

/// Adds a state that nothing leaves, makes it the only final one, and returns it.
/// The language stays, and the other states keep their numbers. If an initial state was final,
/// the new state is initial too.
///
/// ```
/// use mata_algos::{unify_finals, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let mut nfa = word_set(["a", "bc"].map(word));
/// let end = unify_finals(&mut nfa);
/// assert_eq!(nfa.finals().as_slice(), [end]);
/// assert!(words(&nfa).eq(["a", "bc"].map(word)));
/// ```
pub fn unify_finals(nfa: &mut Nfa) -> State {
    let end = nfa.add_state();
    let mut builder = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
    for state in nfa.states() {
        for run in nfa.post(state).runs() {
            if run.targets.iter().any(|&target| nfa.is_final(target)) {
                builder.push(run.range(), &[run.targets, &[end]].concat());
            } else {
                builder.push(run.range(), run.targets);
            }
        }
        builder.end_row();
    }
    *nfa.delta_mut() = within_ids(builder.finish());
    if nfa.initial().iter().any(|state| nfa.is_final(state)) {
        nfa.add_initial(end);
    }
    nfa.set_finals([end]);
    end
}
