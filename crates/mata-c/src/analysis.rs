//! The shape of one automaton, and its states and paths.

use mata::{Direction, Nfa};

use crate::boundary::arrays::{MataList, MataLists, MataSpan};
use crate::boundary::handles::{Lent, Out, offer, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};
use crate::budget::{MataBudget, limits};
use crate::nfa::{MataNfa, all_existing, or_none};

pub(crate) fn about<T>(
    nfa: Lent<MataNfa>,
    out: Out<T>,
    find: impl FnOnce(&Nfa) -> Outcome<T>,
) -> MataStatus {
    call(|| put(out, || find(nfa.nfa("nfa")?)))
}

/// Whether some transition is an epsilon.
#[unsafe(no_mangle)]
pub extern "C" fn mata_has_epsilon(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(nfa.has_epsilon()))
}

/// Whether there is at most one initial state, no epsilon, and no choice of targets.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_deterministic(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(mata::is_deterministic(nfa)))
}

/// Whether there is an initial state, and each reachable state reads all of `alphabet`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_complete(
    nfa: Lent<MataNfa>,
    alphabet: MataSpan,
    out: Out<bool>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        Ok(mata::is_complete(nfa, &alphabet.alphabet()?))
    })
}

/// Whether no state lies on a cycle.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_acyclic(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(mata::is_acyclic(nfa)))
}

/// Whether no state lies on two different simple cycles.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_flat(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(mata::is_flat(nfa)))
}

/// For each state the length of the shortest word that leads to it, or `MATA_NONE` if none does.
#[unsafe(no_mangle)]
pub extern "C" fn mata_distances_from_initial(
    nfa: Lent<MataNfa>,
    out: Out<MataList>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        Ok(or_none(mata::distances_from_initial(nfa)))
    })
}

/// For each state the length of the shortest word that it accepts, or `MATA_NONE` if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn mata_distances_to_final(nfa: Lent<MataNfa>, out: Out<MataList>) -> MataStatus {
    about(nfa, out, |nfa| Ok(or_none(mata::distances_to_final(nfa))))
}

/// The states of each strongly connected component. No transition leads to an earlier one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_components(nfa: Lent<MataNfa>, out: Out<MataLists>) -> MataStatus {
    about(nfa, out, |nfa| {
        let components = mata::strongly_connected_components(nfa);
        Ok(components
            .iter()
            .map(|it| it.iter().copied().collect())
            .collect())
    })
}

/// For each state, the states that simulate it: those that can match its every step, and so accept
/// all of its words. With `backward`, the same in the reversed automaton.
#[unsafe(no_mangle)]
pub extern "C" fn mata_simulation(
    nfa: Lent<MataNfa>,
    backward: bool,
    budget: Option<&MataBudget>,
    out: Out<MataLists>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        let direction = if backward {
            Direction::Backward
        } else {
            Direction::Forward
        };
        let relation = mata::simulation(nfa, direction, limits(budget))?;
        let (mut meter, mut bytes) = (limits(budget).meter("simulation"), 0);
        let simulators = |state| {
            let states = Vec::from_iter(relation.simulators(state));
            bytes += size_of_val(&*states);
            meter.step(states.len(), 0, || bytes)?;
            Ok(MataList::from_iter(states))
        };
        nfa.states().map(simulators).collect()
    })
}

/// The states that `word` leads to from `states`, with any epsilons before, within and after it.
#[unsafe(no_mangle)]
pub extern "C" fn mata_states_after(
    nfa: Lent<MataNfa>,
    states: MataSpan,
    word: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<MataList>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        let states = all_existing(nfa, &states)?.iter().copied();
        Ok(
            mata::try_states_after(nfa, states, word.items("word")?, limits(budget))?
                .iter()
                .collect(),
        )
    })
}

/// The states of an accepting path for `word`, which must have one. The optional `symbols` gets the
/// symbol of each step, epsilons included.
#[unsafe(no_mangle)]
pub extern "C" fn mata_accepting_run(
    nfa: Lent<MataNfa>,
    word: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<MataList>,
    symbols: Out<MataList>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        let path = mata::try_accepting_run(nfa, word.items("word")?, limits(budget))?;
        let path = path.ok_or_else(|| invalid("the word is not accepted"))?;
        offer(symbols, || path.symbols().iter().copied().collect());
        Ok(path.states().iter().copied().collect())
    })
}
