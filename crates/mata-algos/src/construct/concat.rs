//! Concatenation without epsilons: each final state on the left gets a copy of the transitions that
//! leave the initial states on the right. It takes linear time, plus the size of those copies.

use mata_core::{
    Budget, DeltaBuilder, ExistentialSync, Limit, LimitError, Meter, Nfa, State, Symbol,
};

use crate::construct::union::{append, with_room_for};
use crate::support::unlimited::{unlimited, within_ids};

/// The words of `left` followed by those of `right`, with no new epsilon. The states of `right`
/// follow those of `left`.
///
/// ```
/// use mata_algos::{concat, single_word, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// assert!(words(&concat(&left, &right)).eq(["ac", "bc"].map(word)));
/// ```
pub fn concat(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_concat(left, right, budget))
}

/// [`concat()`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_concat, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// let small = Budget::new().with_max_states(4);
/// let error = try_concat(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(4));
/// ```
pub fn try_concat(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("concatenation");
    let entry = entry_row(left, right, &mut meter)?;
    let mut result = with_room_for(left, right);
    join(&mut result, right, &entry, &mut meter)?;
    Ok(result)
}

/// Like [`concat()`], into `left`, which is not copied.
///
/// ```
/// use mata_algos::{concat_in_place, single_word, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (mut left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// concat_in_place(&mut left, &right);
/// assert!(words(&left).eq(["ac", "bc"].map(word)));
/// ```
pub fn concat_in_place(left: &mut Nfa, right: &Nfa) {
    unlimited(|budget| {
        let mut meter = budget.meter("concatenation");
        let entry = entry_row(left, right, &mut meter)?;
        join(left, right, &entry, &mut meter)
    });
}

/// [`concat_in_place`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_concat_in_place, word_set, words};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (mut left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// let small = Budget::new().with_max_states(4);
/// let error = try_concat_in_place(&mut left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(4));
/// // The operand is as it was.
/// assert!(words(&left).eq(["a", "b"].map(word)));
/// ```
pub fn try_concat_in_place(left: &mut Nfa, right: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    const QUICK_BYTES: usize = 1 << 22;
    let entry = entry_row(left, right, &mut budget.meter("concatenation"))?;
    if added_bytes(left, &entry) > QUICK_BYTES {
        // Long enough to be interrupted, which must not leave `left` half done.
        *left = try_concat(left, right, budget)?;
        return Ok(());
    }
    join(
        left,
        right,
        &entry,
        &mut Budget::new().meter("concatenation"),
    )
}

/// Like [`concat()`], but joined by transitions under `epsilon`, which becomes an epsilon of the
/// result with every symbol above it. String solvers mark the boundary this way.
///
/// ```
/// use mata_algos::{accepting_run, concat_with_epsilon, single_word};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (single_word(&word("a")), single_word(&word("b")));
/// let boundary = Symbol::new(1000);
/// let joined = concat_with_epsilon(&left, &right, boundary);
/// let path = accepting_run(&joined, &word("ab")).unwrap();
/// assert_eq!(path.symbols(), ['a'.into(), boundary, 'b'.into()]);
/// ```
pub fn concat_with_epsilon(left: &Nfa, right: &Nfa, epsilon: Symbol) -> Nfa {
    let mut result = with_room_for(left, right);
    let shift = within_ids(append(&mut result, right));
    let mut entries: Vec<_> = right.initial().iter().map(shift).collect();
    entries.sort_unstable();
    let mut bridge = DeltaBuilder::new();
    bridge.push(epsilon..=epsilon, &entries);
    bridge.end_row();
    for state in left.finals() {
        result
            .delta_mut()
            .add_post(state, bridge.post(State::new(0)));
    }
    result.set_finals(right.finals().iter().map(shift));
    result.set_first_epsilon(result.first_epsilon().min(epsilon));
    result
}

/// The transitions that leave the initial states of `right`, as one row with the state numbers of
/// the result. Fails if the result would not fit the budget.
fn entry_row(left: &Nfa, right: &Nfa, meter: &mut Meter<'_>) -> Result<DeltaBuilder, LimitError> {
    let states = left.num_states() + right.num_states();
    let copied = left.memory_usage() + right.memory_usage();
    meter.check(states, copied)?;
    let shift = |target: &State| State::from_index(target.index() + left.num_states());
    let mut entry = DeltaBuilder::new();
    if let &[only] = right.initial().as_slice() {
        for run in right.post(only).runs() {
            match run.targets {
                [target] => entry.push(run.range(), &[shift(target)]),
                several => entry.push(run.range(), &Vec::from_iter(several.iter().map(shift))),
            }
        }
    } else {
        let mut sync = ExistentialSync::new();
        for run in right
            .initial()
            .iter()
            .flat_map(|state| right.post(state).runs())
        {
            run.targets
                .iter()
                .for_each(|target| sync.push(run.range(), shift(target)));
        }
        while let Some(run) = sync.next_run() {
            entry.push(run.range(), run.targets);
            meter.step(run.targets.len(), states, || entry.memory_usage())?;
        }
    }
    entry.end_row();
    let bytes = added_bytes(left, &entry).saturating_add(copied);
    meter.check(states, bytes)?;
    // Offsets into the stored targets have 31 bits, and editing a row copies it.
    if bytes / size_of::<State>() > State::LIMIT / 2 {
        return Err(LimitError::new("concatenation", Limit::Ids));
    }
    Ok(entry)
}

fn added_bytes(left: &Nfa, entry: &DeltaBuilder) -> usize {
    left.finals().len().saturating_mul(entry.memory_usage())
}

fn join(
    left: &mut Nfa,
    right: &Nfa,
    entry: &DeltaBuilder,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    let shift = append(left, right)?;
    for index in 0..left.finals().len() {
        let state = left.finals().as_slice()[index];
        left.delta_mut().add_post(state, entry.post(State::new(0)));
        meter.step(entry.memory_usage() / 4, 0, || left.memory_usage())?;
    }
    if !right.initial().iter().any(|state| right.is_final(state)) {
        left.set_finals([]);
    }
    for state in right.finals() {
        left.add_final(shift(state));
    }
    Ok(())
}
