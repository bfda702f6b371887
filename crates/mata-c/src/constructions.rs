//! New automata from old ones.

use mata::{
    Budget, Direction, LimitError, Nfa, ProductOptions, RandomOptions, Reduction, State, Symbol,
};

use crate::boundary::arrays::{MataList, MataLists, MataSpan};
use crate::boundary::handles::{Lent, Out, Shared, offer, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};
use crate::budget::{MataBudget, limits};
use crate::nfa::{MataNfa, all_existing, edit, or_none};

#[inline]
fn unary(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    build: impl FnOnce(&Nfa, &Budget) -> Outcome<Nfa>,
) -> MataStatus {
    call(|| {
        put(out, || {
            build(nfa.nfa("nfa")?, limits(budget)).map(Shared::of)
        })
    })
}

#[inline]
fn binary(
    [left, right]: [Lent<MataNfa>; 2],
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    build: impl FnOnce(&Nfa, &Nfa, &Budget) -> Result<Nfa, LimitError>,
) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(Shared::of(build(
                left.nfa("left")?,
                right.nfa("right")?,
                limits(budget),
            )?))
        })
    })
}

#[inline]
fn in_place(
    nfa: Option<&mut Shared<MataNfa>>,
    other: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    join: impl FnOnce(&mut Nfa, &Nfa, &Budget) -> Result<(), LimitError>,
) -> MataStatus {
    // The two may be one automaton. With a second owner, it is a copy that gets edited.
    let other = other.share();
    edit(nfa, |nfa| {
        Ok(join(nfa, other.nfa("other")?, limits(budget))?)
    })
}

/// The automaton of one word: a chain in which state `i` has read `i` symbols.
#[unsafe(no_mangle)]
pub extern "C" fn mata_single_word(word: MataSpan, out: Out<Shared<MataNfa>>) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(Shared::of(mata::single_word(word.items("word")?)))
        })
    })
}

/// The automaton of every word over `alphabet`, with one state.
#[unsafe(no_mangle)]
pub extern "C" fn mata_all_words(alphabet: MataSpan, out: Out<Shared<MataNfa>>) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(Shared::of(mata::all_words(&alphabet.alphabet()?)))
        })
    })
}

/// A random automaton in the model of Tabakov and Vardi. Each symbol has
/// `transition_density * num_states` transitions, and `final_density` is the share of the states
/// that are final.
#[unsafe(no_mangle)]
pub extern "C" fn mata_random_nfa(
    num_states: usize,
    num_symbols: u32,
    transition_density: f64,
    final_density: f64,
    seed: u64,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    call(|| {
        if !(0.0..=num_states as f64).contains(&transition_density) {
            return Err(invalid(
                "`transition_density` must be from 0 to the number of states",
            ));
        }
        if !(0.0..=1.0).contains(&final_density) {
            return Err(invalid("`final_density` must be from 0 to 1"));
        }
        let options = RandomOptions::new(num_states, num_symbols)
            .with_transition_density(transition_density)
            .with_final_density(final_density)
            .with_seed(seed);
        put(out, || {
            Ok(Shared::of(mata::random_nfa(&options, limits(budget))?))
        })
    })
}

/// The words of either automaton. The states of `right` follow those of `left`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_union(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    binary([left, right], budget, out, mata::try_union)
}

/// Like `mata_union`, into `*nfa`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_union_in_place(
    nfa: Option<&mut Shared<MataNfa>>,
    other: Lent<MataNfa>,
    budget: Option<&MataBudget>,
) -> MataStatus {
    in_place(nfa, other, budget, mata::try_union_in_place)
}

/// The words of `left` followed by those of `right`, whose states follow those of `left`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_concat(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    binary([left, right], budget, out, mata::try_concat)
}

/// Like `mata_concat`, into `*nfa`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_concat_in_place(
    nfa: Option<&mut Shared<MataNfa>>,
    other: Lent<MataNfa>,
    budget: Option<&MataBudget>,
) -> MataStatus {
    in_place(nfa, other, budget, mata::try_concat_in_place)
}

/// Like `mata_concat`, but the two are joined by transitions under the symbol `epsilon`. In the
/// result, that symbol and all above it read nothing.
#[unsafe(no_mangle)]
pub extern "C" fn mata_concat_with_epsilon(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    epsilon: u32,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    binary([left, right], budget, out, |left, right, budget| {
        let bridges = left.finals().len().saturating_mul(right.initial().len());
        let states = left.num_states() + right.num_states();
        (budget.meter("concatenation"))
            .check(states, bridges.saturating_mul(size_of::<State>()))?;
        Ok(mata::concat_with_epsilon(left, right, epsilon.into()))
    })
}

/// The words of both automata, trimmed. It is faster than `mata_product` and `mata_nfa_trim`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_intersect(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    let both = || {
        Ok(mata::try_intersect_trimmed(
            left.nfa("left")?,
            right.nfa("right")?,
            limits(budget),
        )?)
    };
    call(|| put(out, || both().map(Shared::of_trimmed)))
}

/// The intersection, with a state for each reachable pair of states. One side takes an epsilon
/// while the other waits. The optional `pairs` gets two numbers for each state: its left and its
/// right state.
#[unsafe(no_mangle)]
pub extern "C" fn mata_product(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    pairs: Out<MataList>,
) -> MataStatus {
    binary([left, right], budget, out, |left, right, budget| {
        let Some(pairs) = pairs else {
            return mata::try_intersect(left, right, budget);
        };
        let product = mata::product(left, right, &ProductOptions::new(), budget)?;
        pairs.write(product.pairs.iter().flat_map(|&(p, q)| [p, q]).collect());
        Ok(product.nfa)
    })
}

/// The words of `left` that `right` lacks.
#[unsafe(no_mangle)]
pub extern "C" fn mata_difference(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    binary([left, right], budget, out, mata::try_difference)
}

/// The words over `alphabet` that `nfa` lacks.
#[unsafe(no_mangle)]
pub extern "C" fn mata_complement(
    nfa: Lent<MataNfa>,
    alphabet: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        Ok(mata::try_complement(nfa, &alphabet.alphabet()?, budget)?)
    })
}

/// From `min` to `max` words of `nfa` in a row. A `max` of `SIZE_MAX` is no bound.
#[unsafe(no_mangle)]
pub extern "C" fn mata_repeat(
    nfa: Lent<MataNfa>,
    min: usize,
    max: usize,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| match max {
        usize::MAX => Ok(mata::try_repeat(nfa, min.., budget)?),
        _ if min > max => Err(invalid(format_args!(
            "`min` is {min}, and `max` only {max}"
        ))),
        _ => Ok(mata::try_repeat(nfa, min..=max, budget)?),
    })
}

/// The words backwards, on the same states.
#[unsafe(no_mangle)]
pub extern "C" fn mata_reverse(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        Ok(mata::try_reverse(nfa, budget)?)
    })
}

/// The same states and words, without epsilons.
#[unsafe(no_mangle)]
pub extern "C" fn mata_remove_epsilon(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        Ok(mata::try_remove_epsilon(nfa, budget)?)
    })
}

/// Replaces symbols, all at once. `renaming` holds pairs of an old symbol and a new one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_rename_symbols(
    nfa: Lent<MataNfa>,
    renaming: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        let pairs = renaming.pairs::<Symbol>("renaming")?.iter();
        Ok(mata::try_rename_symbols(
            nfa,
            pairs.map(|&it| it.into()),
            budget,
        )?)
    })
}

/// Renames each state `q` to `names[q]`. States that get the same number are merged.
#[unsafe(no_mangle)]
pub extern "C" fn mata_rename_states(
    nfa: Lent<MataNfa>,
    names: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        let (names, count) = (all_existing(nfa, &names)?, nfa.num_states());
        if names.len() != count {
            return Err(invalid(format_args!(
                "there are {} names for {count} states",
                names.len()
            )));
        }
        Ok(mata::merge_states(
            nfa,
            |state| names[state.index()],
            budget,
        )?)
    })
}

/// The code points whose UTF-8 bytes `nfa` accepts.
#[unsafe(no_mangle)]
pub extern "C" fn mata_decode_utf8(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        Ok(mata::strings::decode_utf8(nfa, budget)?)
    })
}

/// The UTF-8 bytes of the code points that `nfa` accepts.
#[unsafe(no_mangle)]
pub extern "C" fn mata_encode_utf8(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        Ok(mata::strings::encode_utf8(nfa, budget)?)
    })
}

/// A deterministic automaton of the same words, in which transitions may be missing. The optional
/// `subsets` gets, for each of its states, the states of `nfa` that it stands for.
#[unsafe(no_mangle)]
pub extern "C" fn mata_determinize(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    subsets: Out<MataLists>,
) -> MataStatus {
    unary(nfa, budget, out, |nfa, budget| {
        let Some(subsets) = subsets else {
            return Ok(mata::try_determinize(nfa, budget)?);
        };
        let dfa = mata::subset_construction(nfa, budget)?;
        subsets.write(dfa.subsets.into_iter().map(MataList::from_iter).collect());
        Ok(dfa.nfa)
    })
}

/// The minimal deterministic automaton. It has no sink: a transition that leads to no accepted word
/// is missing.
#[unsafe(no_mangle)]
pub extern "C" fn mata_minimize(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(Shared::of_trimmed(mata::try_minimize(
                nfa.nfa("nfa")?,
                limits(budget),
            )?))
        })
    })
}

/// A flag of `mata_reduce`: work on the reversed automaton.
pub const MATA_REDUCE_BACKWARD: u32 = 1;
/// A flag of `mata_reduce`: build the canonical residual automaton. Its states are all new, so no
/// old state is renamed to one.
pub const MATA_REDUCE_RESIDUAL: u32 = 2;

/// A trimmed automaton of the same words. With no flags it is made smaller by forward simulation.
/// The optional `renaming` gets what became of each old state, or `MATA_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_reduce(
    nfa: Lent<MataNfa>,
    flags: u32,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    renaming: Out<MataList>,
) -> MataStatus {
    let reduced = || {
        let (nfa, budget) = (nfa.nfa("nfa")?, limits(budget));
        let direction = if flags & MATA_REDUCE_BACKWARD == 0 {
            Direction::Forward
        } else {
            Direction::Backward
        };
        let method = match flags & !MATA_REDUCE_BACKWARD {
            _ if flags == 0 && renaming.is_none() => return Ok(mata::try_reduce(nfa, budget)?),
            0 => Reduction::Simulation(direction),
            MATA_REDUCE_RESIDUAL => Reduction::Residual(direction),
            _ => return Err(invalid(format_args!("{flags} has an unknown flag"))),
        };
        let reduced = mata::reduce_with(nfa, method, budget)?;
        offer(renaming, || or_none(reduced.renaming));
        Ok(reduced.nfa)
    };
    call(|| put(out, || reduced().map(Shared::of_trimmed)))
}

/// Gives every state a transition under each symbol of `alphabet`. If any was missing, they lead to
/// a new state that accepts nothing.
#[unsafe(no_mangle)]
pub extern "C" fn mata_complete(
    nfa: Option<&mut Shared<MataNfa>>,
    alphabet: MataSpan,
    budget: Option<&MataBudget>,
) -> MataStatus {
    edit(nfa, |nfa| {
        const BYTES_PER_RUN: usize = 24;
        let (alphabet, states) = (alphabet.alphabet()?, nfa.num_states() + 1);
        let bytes = states.saturating_mul(BYTES_PER_RUN * alphabet.ranges().len());
        limits(budget).meter("completion").check(states, bytes)?;
        mata::complete(nfa, &alphabet);
        Ok(())
    })
}

/// Adds a state that nothing enters, and makes it the only initial one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_unify_initial(nfa: Option<&mut Shared<MataNfa>>) -> MataStatus {
    edit(nfa, |nfa| {
        mata::unify_initial(nfa);
        Ok(())
    })
}

/// Adds a state that nothing leaves, and makes it the only final one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_unify_finals(nfa: Option<&mut Shared<MataNfa>>) -> MataStatus {
    edit(nfa, |nfa| {
        mata::unify_finals(nfa);
        Ok(())
    })
}
