//! Building an automaton, and reading it.

use mata::{Budget, Limit, LimitError, Nfa, State, Symbol};

use crate::boundary::arrays::{MataList, MataSpan, check_range};
use crate::boundary::handles::{Lent, Out, Shared, given, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};
use crate::budget::limits;

/// The symbol that reads nothing.
#[expect(dead_code, reason = "it is for the header")]
pub const MATA_EPSILON: u32 = 0xFFFF_FFFF;

/// Marks a place in a list that has no state or number.
pub const MATA_NONE: u32 = 0xFFFF_FFFF;

/// A nondeterministic finite automaton. Its states are 0, 1, 2 and so on, and are below 2^31.
///
/// Copies share one automaton until one of them is edited. That is why a function that edits takes
/// a `MataNfa **`: if the automaton is shared, it points the caller's pointer to a private copy.
#[derive(Clone)]
pub struct MataNfa {
    nfa: Nfa,
    /// Whether it is known to have no useless state. Clients trim after nearly every operation.
    is_trimmed: bool,
}

impl Lent<MataNfa> {
    #[inline]
    pub(crate) fn nfa(&self, name: &str) -> Outcome<&Nfa> {
        Ok(&self.get(name)?.nfa)
    }
}

impl Shared<MataNfa> {
    #[inline]
    pub(crate) fn of(nfa: Nfa) -> Self {
        Self::new(MataNfa {
            nfa,
            is_trimmed: false,
        })
    }

    #[inline]
    pub(crate) fn of_trimmed(nfa: Nfa) -> Self {
        Self::new(MataNfa {
            nfa,
            is_trimmed: true,
        })
    }

    #[inline]
    pub(crate) fn nfa(&self, name: &str) -> Outcome<&Nfa> {
        Ok(&self.get(name)?.nfa)
    }

    pub(crate) fn is_trimmed(&self) -> bool {
        self.get("nfa").is_ok_and(|it| it.is_trimmed)
    }
}

/// Runs an exported function that edits an automaton.
#[inline]
pub(crate) fn edit(
    nfa: Option<&mut Shared<MataNfa>>,
    how: impl FnOnce(&mut Nfa) -> Outcome,
) -> MataStatus {
    call(|| {
        let own = given(nfa, "nfa")?.make_mut("*nfa")?;
        own.is_trimmed = false;
        how(&mut own.nfa)
    })
}

/// `state`, if `nfa` has it.
pub(crate) fn existing(nfa: &Nfa, state: impl Into<State>) -> Outcome<State> {
    let (state, count) = (state.into(), nfa.num_states());
    match state.index() < count {
        true => Ok(state),
        false => Err(invalid(format_args!(
            "there is no state {state} among {count} states"
        ))),
    }
}

/// `states`, if `nfa` has them all.
pub(crate) fn all_existing<'a>(nfa: &Nfa, states: &'a MataSpan) -> Outcome<&'a [State]> {
    let states = states.items::<State>("states")?;
    states
        .iter()
        .max()
        .map(|&it| existing(nfa, it))
        .transpose()?;
    Ok(states)
}

/// Adds states until there are `count`. A stray number must not take all the memory there is.
#[inline]
fn grow(nfa: &mut Nfa, count: usize) -> Outcome {
    const BYTES_PER_STATE: usize = 16;
    if count <= nfa.num_states() {
        return Ok(());
    }
    if count > State::LIMIT {
        return Err(invalid(format_args!(
            "state {} is not below 2^31",
            count - 1
        )));
    }
    match Budget::max_memory(limits(None)) {
        Some(most) if count > most / BYTES_PER_STATE => {
            Err(LimitError::new("construction", Limit::Memory(most)).into())
        }
        _ => Ok(nfa.delta_mut().try_grow(count)?),
    }
}

/// The states of an automaton. The spans last until it is edited or freed.
#[repr(C)]
pub struct MataView {
    num_states: usize,
    initial: MataSpan,
    finals: MataSpan,
    /// The symbols from this one up read nothing.
    first_epsilon: u32,
}

/// A run of neighbouring symbols that leave one state for the same targets: each symbol from
/// `first` to `last` leads to all of `targets`. The targets ascend, and last until the automaton is
/// edited or freed.
#[repr(C)]
pub struct MataRun {
    first: u32,
    last: u32,
    targets: MataSpan,
}

/// Makes an automaton with no states.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_new(out: Out<Shared<MataNfa>>) -> MataStatus {
    call(|| put(out, || Ok(Shared::of(Nfa::new()))))
}

/// A copy in constant time, which is freed like any automaton. Null gives null.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_copy(nfa: Lent<MataNfa>) -> Shared<MataNfa> {
    nfa.share()
}

/// Frees an automaton. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_free(nfa: Shared<MataNfa>) {
    drop(nfa);
}

/// Adds states until there are `num_states`, or removes the highest with their transitions.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_resize(
    nfa: Option<&mut Shared<MataNfa>>,
    num_states: usize,
) -> MataStatus {
    edit(nfa, |nfa| {
        if num_states < nfa.num_states() {
            nfa.retain_states(&Vec::from_iter(
                nfa.states().map(|it| it.index() < num_states),
            ));
        }
        grow(nfa, num_states)
    })
}

/// Replaces the initial and the final states. Mentioning a state adds it, with all below it.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_set_ends(
    nfa: Option<&mut Shared<MataNfa>>,
    initial: MataSpan,
    finals: MataSpan,
) -> MataStatus {
    // The spans may be those of this automaton's view, so they are copied before it changes.
    let copied = |span: MataSpan, name| span.items::<State>(name).map(<[State]>::to_vec);
    let ends = (copied(initial, "initial"), copied(finals, "finals"));
    edit(nfa, |nfa| {
        let (initial, finals) = (ends.0?, ends.1?);
        let highest = initial.iter().chain(&finals).max();
        grow(nfa, highest.map_or(0, |it| it.index() + 1))?;
        nfa.set_initial(initial);
        nfa.set_finals(finals);
        Ok(())
    })
}

/// Adds a transition for each symbol from `first` to `last`. Mentioning a state adds it, with all
/// below it.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_add(
    nfa: Option<&mut Shared<MataNfa>>,
    source: u32,
    first: u32,
    last: u32,
    target: u32,
) -> MataStatus {
    edit(nfa, |nfa| {
        check_range(first.into(), last.into())?;
        grow(nfa, source.max(target) as usize + 1)?;
        let (delta, source, target) = (nfa.delta_mut(), source.into(), target.into());
        match first == last {
            true => drop(delta.add(source, first.into(), target)),
            false => delta.add_range(source, first.into()..=last.into(), target),
        }
        Ok(())
    })
}

/// Removes a transition, which must be there.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_remove(
    nfa: Option<&mut Shared<MataNfa>>,
    source: u32,
    symbol: u32,
    target: u32,
) -> MataStatus {
    edit(nfa, |nfa| {
        match nfa
            .delta_mut()
            .remove(source.into(), symbol.into(), target.into())
        {
            true => Ok(()),
            false => Err(invalid(format_args!(
                "there is no transition ({source}, {symbol}, {target})"
            ))),
        }
    })
}

/// Removes the transitions that leave `state`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_clear_post(nfa: Option<&mut Shared<MataNfa>>, state: u32) -> MataStatus {
    edit(nfa, |nfa| {
        existing(nfa, state).map(|it| nfa.delta_mut().clear_post(it))
    })
}

/// Makes every symbol from `symbol` up an epsilon. At first only `MATA_EPSILON` is one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_set_first_epsilon(
    nfa: Option<&mut Shared<MataNfa>>,
    symbol: u32,
) -> MataStatus {
    edit(nfa, |nfa| {
        nfa.set_first_epsilon(symbol.into());
        Ok(())
    })
}

/// Removes the states that lie on no accepting path. The others keep their order. The optional
/// `renaming` gets the new number of each old state, or `MATA_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_trim(
    nfa: Option<&mut Shared<MataNfa>>,
    renaming: Out<MataList>,
) -> MataStatus {
    call(|| {
        let nfa = given(nfa, "nfa")?;
        if renaming.is_none() && nfa.is_trimmed() {
            return Ok(());
        }
        let own = nfa.make_mut("*nfa")?;
        match renaming {
            Some(out) => drop(out.write(or_none(mata::trim_with_renaming(&mut own.nfa)))),
            None => mata::trim(&mut own.nfa),
        }
        own.is_trimmed = true;
        Ok(())
    })
}

pub(crate) fn or_none<T: Into<u32>>(items: impl IntoIterator<Item = Option<T>>) -> MataList {
    items
        .into_iter()
        .map(|it| it.map_or(MATA_NONE, T::into))
        .collect()
}

/// The number of states, and which are initial and final.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_view(nfa: Lent<MataNfa>, out: Out<MataView>) -> MataStatus {
    let view = |nfa: &Nfa| MataView {
        num_states: nfa.num_states(),
        initial: MataSpan::new(nfa.initial().as_slice()),
        finals: MataSpan::new(nfa.finals().as_slice()),
        first_epsilon: nfa.first_epsilon().get(),
    };
    call(|| put(out, || nfa.nfa("nfa").map(view)))
}

/// The number of runs that leave `state`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_num_runs(nfa: Lent<MataNfa>, state: u32, out: Out<usize>) -> MataStatus {
    call(|| {
        let nfa = nfa.nfa("nfa")?;
        put(out, || Ok(nfa.post(existing(nfa, state)?).runs().len()))
    })
}

/// One of the runs that leave `state`. Their symbols ascend with `index`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_run(
    nfa: Lent<MataNfa>,
    state: u32,
    index: usize,
    out: Out<MataRun>,
) -> MataStatus {
    call(|| {
        let nfa = nfa.nfa("nfa")?;
        let run = nfa.post(existing(nfa, state)?).runs().nth(index);
        let run = run.ok_or_else(|| invalid(format_args!("state {state} has no run {index}")))?;
        let (first, last, targets) = (run.first.get(), run.last.get(), MataSpan::new(run.targets));
        put(out, || {
            Ok(MataRun {
                first,
                last,
                targets,
            })
        })
    })
}

/// The targets of `state` under `symbol`. They ascend, and last until the automaton is edited or freed.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_targets(
    nfa: Lent<MataNfa>,
    state: u32,
    symbol: u32,
    out: Out<MataSpan>,
) -> MataStatus {
    call(|| {
        let nfa = nfa.nfa("nfa")?;
        let targets = nfa.post(existing(nfa, state)?).targets(Symbol::new(symbol));
        put(out, || Ok(MataSpan::new(targets)))
    })
}

/// The number of transitions. It takes linear time.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_num_transitions(nfa: Lent<MataNfa>, out: Out<u64>) -> MataStatus {
    call(|| put(out, || Ok(nfa.nfa("nfa")?.delta().num_transitions())))
}

/// The alphabet of the symbols that some transition reads, epsilons aside.
#[unsafe(no_mangle)]
pub extern "C" fn mata_nfa_used_symbols(nfa: Lent<MataNfa>, out: Out<MataList>) -> MataStatus {
    call(|| put(out, || Ok((&nfa.nfa("nfa")?.used_symbols()).into())))
}
