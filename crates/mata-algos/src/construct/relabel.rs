//! Changing the symbols on transitions. Each run is cut into the pieces that get different labels,
//! and each row is sorted again. States keep their numbers, and the time is linear in the pieces.

use mata_core::{Alphabet, Budget, DeltaBuilder, ExistentialSync, LimitError, Nfa, Run, Symbol};

use crate::support::unlimited::unlimited;

/// The automaton with `letter` in place of every symbol but the epsilons. It accepts one word for
/// each length that `nfa` accepts.
///
/// ```
/// use mata_algos::{one_letter_abstraction, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["ab", "cd", "efg"].map(word));
/// assert!(words(&one_letter_abstraction(&nfa, 'x'.into())).eq(["xx", "xxx"].map(word)));
/// ```
pub fn one_letter_abstraction(nfa: &Nfa, letter: Symbol) -> Nfa {
    unlimited(|budget| {
        relabel(nfa, budget, |run, emit| {
            if run.first < nfa.first_epsilon() {
                emit(letter, letter);
            }
            emit(run.first.max(nfa.first_epsilon()), run.last);
        })
    })
}

/// The automaton of the accepted words with every letter outside `kept` erased. Those letters
/// become [`Symbol::EPSILON`]; [`remove_epsilon`](crate::remove_epsilon) gets rid of them.
///
/// ```
/// use mata_algos::{accepts, project, single_word};
/// use mata_core::Alphabet;
///
/// let aba = single_word(&['a', 'b', 'a'].map(Into::into));
/// assert!(accepts(&project(&aba, &Alphabet::from_iter(['a'])), &['a'.into(); 2]));
/// ```
#[doc(alias = "erase")]
pub fn project(nfa: &Nfa, kept: &Alphabet) -> Nfa {
    let kept = kept.union(&Alphabet::from_ranges([
        nfa.first_epsilon()..=Symbol::EPSILON
    ]));
    unlimited(|budget| {
        relabel(nfa, budget, |run, emit| {
            if kept.ranges_in(run.range()).next() != Some(run.range()) {
                emit(Symbol::EPSILON, Symbol::EPSILON);
            }
            for range in kept.ranges_in(run.range()) {
                emit(*range.start(), *range.end());
            }
        })
    })
}

/// The automaton with each (old, new) pair of `renaming` applied, all at once.
///
/// A symbol that is not listed stays, and one that is listed several times gets each of its new
/// names. Either side may be an epsilon.
///
/// ```
/// use mata_algos::{accepts, rename_symbols, single_word};
///
/// let [a, b, c] = ['a', 'b', 'c'].map(Into::into);
/// let swapped = rename_symbols(&single_word(&[a, b, c]), [(a, b), (b, a)]);
/// assert!(accepts(&swapped, &[b, a, c]));
/// ```
pub fn rename_symbols(nfa: &Nfa, renaming: impl IntoIterator<Item = (Symbol, Symbol)>) -> Nfa {
    unlimited(|budget| try_rename_symbols(nfa, renaming, budget))
}

/// [`rename_symbols`] within a budget. A renaming can scatter each run into single symbols.
///
/// ```
/// use mata_algos::{single_word, try_rename_symbols, words};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// let renaming = [('a', 'x'), ('a', 'y')].map(|(old, new)| (old.into(), new.into()));
/// assert!(words(&try_rename_symbols(&nfa, renaming, &Budget::new())?).eq(["xb", "yb"].map(word)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_rename_symbols(
    nfa: &Nfa,
    renaming: impl IntoIterator<Item = (Symbol, Symbol)>,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut pairs = Vec::from_iter(renaming);
    pairs.sort_unstable();
    relabel(nfa, budget, |run, emit| {
        let start = pairs.partition_point(|&(old, _)| old < run.first);
        let mut unlisted = Some(run.first);
        for &(old, new) in pairs[start..].iter().take_while(|pair| pair.0 <= run.last) {
            if let Some((first, last)) = unlisted.zip(old.previous()) {
                emit(first, last);
            }
            emit(new, new);
            unlisted = old.next();
        }
        if let Some(first) = unlisted {
            emit(first, run.last);
        }
    })
}

/// Gives each run the ranges that `labels` emits for it, as their first and last symbols. Empty
/// ones are dropped.
fn relabel(
    nfa: &Nfa,
    budget: &Budget,
    labels: impl Fn(Run<'_>, &mut dyn FnMut(Symbol, Symbol)),
) -> Result<Nfa, LimitError> {
    const EDGE_BYTES: usize = 2 * size_of::<Symbol>() + size_of::<mata_core::State>();
    let mut meter = budget.meter("renaming of symbols");
    let mut builder = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
    let mut sync = ExistentialSync::new();
    let mut ranges = Vec::new();
    for state in nfa.states() {
        sync.clear();
        for run in nfa.post(state).runs() {
            ranges.clear();
            labels(run, &mut |first, last| ranges.push(first..=last));
            let edges = ranges.len() * run.targets.len();
            meter.step(edges, state.index(), || {
                builder.memory_usage() + sync.memory_usage() + edges * EDGE_BYTES
            })?;
            for range in &ranges {
                for &target in run.targets {
                    sync.push(range.clone(), target);
                }
            }
        }
        while let Some(run) = sync.next_run() {
            builder.push(run.range(), run.targets);
            meter.step(run.targets.len(), state.index(), || builder.memory_usage())?;
        }
        builder.end_row();
    }
    let relabelled = Nfa::from_parts(
        builder.finish()?,
        nfa.initial().clone(),
        nfa.finals().clone(),
    );
    Ok(relabelled.with_first_epsilon(nfa.first_epsilon()))
}
