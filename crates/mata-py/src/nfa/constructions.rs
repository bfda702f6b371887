//! Operations that make an `Nfa`.

use mata::{ProductEpsilons, ProductOptions, State};
use pyo3::prelude::*;

use super::{NfaArg, PyNfa};
use crate::alphabet::AlphabetArg;
use crate::convert::{self, Size, SymbolArg, choice, collect};
use crate::limits::{Keywords, minimize_options, run_linear};
use crate::memory::check_memory;
use crate::operand::{Operand, operations, passes, variadic};
use crate::results::{List, States};

pub(super) fn renaming(states: Vec<Option<State>>) -> List<Option<u32>> {
    states
        .into_iter()
        .map(|state| state.map(State::get))
        .collect()
}

operations! {
    impl PyNfa {
        /// The words of either automaton. The states of `other` follow those of this one.
        fn union(other: &Self) -> Self = mata::try_union;

        /// The words of this automaton followed by those of `other`, with no new epsilon.
        fn concat(other: &Self) -> Self = mata::try_concat;

        /// The words of both automata. Epsilons are preserved, and the result is not trimmed.
        fn intersect(other: &Self) -> Self = mata::try_intersect;

        /// The same automaton as `intersect` and then `trim` give, in less time and memory.
        fn intersect_trimmed(other: &Self) -> Self = mata::try_intersect_trimmed;

        /// The words of this automaton that are not words of `other`. The result is not trimmed.
        fn difference(other: &Self) -> Self = mata::try_difference;

        /// The words of exactly one of the automata. The result is not trimmed.
        fn symmetric_difference(other: &Self) -> Self = mata::try_symmetric_difference;

        /// The words over `alphabet` that are not accepted, as a complete deterministic automaton.
        fn complement(alphabet: AlphabetArg) -> Self = mata::try_complement;

        /// A deterministic automaton of the same language, with no sink.
        fn determinize() -> Self = mata::try_determinize;

        /// The same automaton as `minimize` gives, by Brzozowski's method.
        fn minimize_brzozowski() -> Self = mata::minimize_brzozowski;

        /// An automaton with the same states and language, and no epsilon transition.
        fn remove_epsilon() -> Self = mata::try_remove_epsilon;

        /// The automaton of the reversed words, on the same states.
        fn reverse() -> Self = mata::try_reverse;

        /// What is left of the accepted words when a word of `prefixes` is taken from their start.
        fn left_quotient(prefixes: &Self) -> Self = mata::left_quotient;

        /// What is left of the accepted words when a word of `suffixes` is taken from their end.
        fn right_quotient(suffixes: &Self) -> Self = mata::right_quotient;

        /// The words that interleave an accepted word with one of `other`. The result is not trimmed.
        fn shuffle(other: &Self) -> Self = mata::shuffle;

        /// The words that are at most `distance` edits away from an accepted word. An edit deletes
        /// a letter, inserts one of `alphabet`, or replaces a letter by one of `alphabet`.
        fn within_edit_distance(distance: Size, alphabet: AlphabetArg) -> Self = mata::within_edit_distance;

        /// The UTF-8 encodings of the accepted words of code points. A word with a symbol that is
        /// not a character is left out.
        fn encode_utf8() -> Self = mata::strings::encode_utf8;

        /// The words of code points whose UTF-8 encodings are accepted.
        fn decode_utf8() -> Self = mata::strings::decode_utf8;
    }
}

passes! {
    impl PyNfa {
        /// Any number of accepted words in a row, none included.
        fn star() -> Self = mata::star;

        /// One or more accepted words in a row.
        fn plus() -> Self = mata::plus;

        /// The accepted words and the empty word.
        fn optional() -> Self = mata::optional;

        /// The prefixes of the accepted words.
        fn prefix_closure() -> Self = mata::prefix_closure;

        /// The suffixes of the accepted words.
        fn suffix_closure() -> Self = mata::suffix_closure;

        /// The automaton with `letter` in place of every symbol but the epsilons.
        fn one_letter_abstraction(letter: SymbolArg) -> Self =
            move |nfa| mata::one_letter_abstraction(nfa, letter.0);

        /// The accepted words with every letter outside `kept` erased: those become epsilons.
        fn project(kept: AlphabetArg) -> Self = move |nfa| mata::project(nfa, &kept.0);
    }
}

#[pymethods]
impl PyNfa {
    /// The words of any of the `automata`, whose states follow each other. It takes linear time.
    #[staticmethod]
    #[pyo3(signature = (automata, **limits))]
    fn union_all(automata: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let list = collect(automata, |nfa| nfa.extract::<NfaArg>())?;
        variadic(automata.py(), list, limits, mata::union_all).map(Self::from)
    }

    /// The concatenation of the `automata`. An empty list gives the automaton of the empty word.
    #[staticmethod]
    #[pyo3(signature = (automata, **limits))]
    fn concat_all(automata: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let list = collect(automata, |nfa| nfa.extract::<NfaArg>())?;
        variadic(automata.py(), list, limits, mata::concat_all).map(Self::from)
    }

    /// The words that all the `automata` accept, trimmed. An empty list gives every word.
    #[staticmethod]
    #[pyo3(signature = (automata, **limits))]
    fn intersect_all(automata: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let list = collect(automata, |nfa| nfa.extract::<NfaArg>())?;
        variadic(automata.py(), list, limits, mata::intersect_all).map(Self::from)
    }

    /// The minimal deterministic automaton, with no sink. Equal languages give equal automata.
    ///
    /// On a hard input several methods race, on up to `threads` threads: by default one for each
    /// core. `method` runs one alone: "subsets", "simulation", "on-the-fly" or
    /// "on-the-fly-simulation"; "backward", or one of the last three after "backward-".
    #[pyo3(signature = (*, method = "race", threads = None, **limits))]
    fn minimize(
        &self,
        py: Python,
        method: &str,
        threads: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let options = minimize_options(method, threads)?;
        self.unary(py, limits, move |nfa, budget| {
            mata::minimize_with(nfa, &options, budget)
        })
        .map(Self::from)
    }

    /// The words over `alphabet` that are not accepted, by a small trimmed automaton.
    ///
    /// The result is the minimal deterministic automaton, unless it is smaller to minimize the
    /// reversed language and reverse that automaton. `method` and `threads` are those of
    /// `minimize`.
    #[pyo3(signature = (alphabet, *, method = "race", threads = None, **limits))]
    fn small_complement(
        &self,
        py: Python,
        alphabet: AlphabetArg,
        method: &str,
        threads: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let options = minimize_options(method, threads)?;
        self.unary(py, limits, move |nfa, budget| {
            mata::small_complement(nfa, &alphabet.0, &options, budget)
        })
        .map(Self::from)
    }

    /// Like `concat`, but joined by transitions under `epsilon`, which becomes an epsilon of the
    /// result with every symbol above it.
    #[pyo3(signature = (other, epsilon, *, timeout = None))]
    fn concat_with_epsilon(
        &self,
        py: Python,
        other: NfaArg,
        epsilon: SymbolArg,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        let links = self
            .0
            .finals()
            .len()
            .saturating_mul(other.0.initial().len());
        let copies = self.0.memory_usage() + other.0.memory_usage();
        let bytes = links.saturating_mul(8).saturating_add(copies);
        check_memory("concatenation", bytes)?;
        let this = self.share();
        run_linear(py, timeout, bytes, move || {
            mata::concat_with_epsilon(&this.0, &other.0, epsilon.0).into()
        })
    }

    /// Like `intersect`, with the pair of states behind each state of the result.
    ///
    /// `epsilons` is "preserve" (one side moves while the other waits), "remove" (from the
    /// operands first) or "synchronize" (both sides take the same one together).
    #[pyo3(signature = (other, *, epsilons = "preserve", **limits))]
    fn product(
        &self,
        py: Python,
        other: &Self,
        epsilons: &str,
        limits: Option<Keywords>,
    ) -> PyResult<(Self, List<(u32, u32)>)> {
        let choices = [
            ("preserve", ProductEpsilons::Preserve),
            ("remove", ProductEpsilons::Remove),
            ("synchronize", ProductEpsilons::Synchronize),
        ];
        let options = ProductOptions::new().with_epsilons(choice("epsilons", epsilons, &choices)?);
        let product = self.binary(py, other, limits, move |left, right, budget| {
            mata::product(left, right, &options, budget)
        })?;
        let pairs = product
            .pairs
            .iter()
            .map(|(left, right)| (left.get(), right.get()));
        Ok((product.nfa.into(), pairs.collect()))
    }

    /// Like `determinize`, with the set of states behind each state of the result.
    #[pyo3(signature = (**limits))]
    fn subset_construction(
        &self,
        py: Python,
        limits: Option<Keywords>,
    ) -> PyResult<(Self, List<States>)> {
        self.unary(py, limits, |nfa, budget| {
            mata::subset_construction(nfa, budget).map(|result| {
                let subsets = result.subsets.iter().map(|set| States::from(&set[..]));
                (result.nfa.into(), subsets.collect())
            })
        })
    }

    /// From `min` to `max` accepted words in a row. If `max` is None, there is no upper bound.
    #[pyo3(signature = (min, max, **limits))]
    fn repeat(
        &self,
        py: Python,
        min: Size,
        max: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let times = convert::bounds(min, max);
        self.unary(py, limits, move |nfa, budget| {
            mata::try_repeat(nfa, times, budget)
        })
        .map(Self::from)
    }

    /// The automaton with its symbols renamed, by a dict or by (old, new) pairs.
    ///
    /// A symbol that is not listed stays, and one that is listed several times gets each new name.
    #[pyo3(signature = (renaming, **limits))]
    fn rename_symbols(&self, renaming: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let pairs = collect(&convert::items(renaming)?, |pair| {
            let [old, new] = pair.extract::<[SymbolArg; 2]>()?;
            Ok((old.0, new.0))
        })?;
        let renamed = self.unary(renaming.py(), limits, move |nfa, budget| {
            mata::try_rename_symbols(nfa, pairs.iter().copied(), budget)
        });
        renamed.map(Self::from)
    }
}
