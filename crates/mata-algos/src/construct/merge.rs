//! The quotient by a map of states. It renames both ends of each transition and sorts the result,
//! in O(m log m) time.

use mata_core::{Budget, EdgeList, Limit, LimitError, Nfa, State};

/// The automaton in which each state `q` has become `class_of(q)`, with all of its transitions.
///
/// A class is initial or final if one of its states is. So the result accepts every word of `nfa`,
/// and maybe more: it is an abstraction.
///
/// ```
/// use mata_algos::{accepts, merge_states, single_word};
/// use mata_core::{Budget, State, Symbol};
///
/// let [a, b] = ['a', 'b'].map(Symbol::from);
/// let by_parity = |state: State| State::new(state.get() % 2);
/// let looped = merge_states(&single_word(&[a, b]), by_parity, &Budget::new())?;
/// assert!(accepts(&looped, &[a, b, a, b]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[doc(alias = "quotient")]
pub fn merge_states(
    nfa: &Nfa,
    class_of: impl FnMut(State) -> State,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    const OPERATION: &str = "merging states";
    const BYTES_PER_STATE: usize = 16;
    let classes = Vec::from_iter(nfa.states().map(class_of));
    let num_classes = classes.iter().max().map_or(0, |last| last.index() + 1);
    if num_classes > State::LIMIT {
        return Err(LimitError::new(OPERATION, Limit::Ids));
    }
    let mut meter = budget.meter(OPERATION);
    meter.check(num_classes, num_classes.saturating_mul(BYTES_PER_STATE))?;

    let class = |state: State| classes[state.index()];
    let mut edges = EdgeList::with_capacity(nfa.delta().num_runs());
    for source in nfa.states() {
        for run in nfa.post(source).runs() {
            for &target in run.targets {
                edges.push(class(source), run.range(), class(target));
            }
            meter.step(run.targets.len(), num_classes, || edges.memory_usage())?;
        }
    }
    let mut delta = edges.finish(budget)?;
    delta.grow(num_classes);
    let [initial, finals] = [nfa.initial(), nfa.finals()].map(|it| it.iter().map(class).collect());
    Ok(Nfa::from_parts(delta, initial, finals).with_first_epsilon(nfa.first_epsilon()))
}
