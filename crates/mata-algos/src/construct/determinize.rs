//! The subset construction (Rabin and Scott, 1959), on the reachable sets only.
//!
//! There can be 2ⁿ of them, and each takes O(m) time. A set is a fixed-size bit set if the
//! automaton is small (`InBits`), and otherwise the nonzero words of one (`InChunks`).

use std::ops::RangeInclusive;
use std::sync::Arc;

use mata_core::{Budget, LimitError, Meter, Nfa, OrdVec, State, Symbol};

use crate::analysis::shape::is_deterministic;
use crate::construct::epsilon::epsilon_free;
use crate::support::explore::{Exploration, Numbering};
use crate::support::subsets::{
    Dominance, InBits, InChunks, Segments, SetFamily, SetStore, Stepping, members, table,
};
use crate::support::unlimited::unlimited;

/// The result of [`subset_construction`].
///
/// ```
/// use mata_algos::{single_word, subset_construction, union};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let result = subset_construction(&nfa, &Budget::new())?;
/// let after_a = result.nfa.post(State::new(0)).targets('a'.into())[0];
/// assert_eq!(*result.subsets[after_a.index()], [1, 4].map(State::new));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Determinized {
    /// The deterministic automaton.
    pub nfa: Nfa,
    /// The states of the input behind each of its states, before any epsilon is followed.
    pub subsets: Vec<OrdVec<State>>,
}

/// A deterministic automaton of the same language. Its initial state is 0, and it has no sink.
///
/// ```
/// use mata_algos::{determinize, single_word, union, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let dfa = determinize(&nfa);
/// assert_eq!((nfa.num_states(), dfa.num_states()), (6, 4));
/// assert!(words(&dfa).eq(["ab", "ac"].map(word)));
/// ```
pub fn determinize(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_determinize(nfa, budget))
}

/// [`determinize`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_determinize, union};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let small = Budget::new().with_max_states(3);
/// let error = try_determinize(&nfa, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(3));
/// ```
pub fn try_determinize(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let nfa = &*epsilon_free(nfa, budget)?;
    let mut construction = SubsetConstruction::new(nfa, None);
    construction.advance(nfa, usize::MAX, &mut budget.meter("determinization"))?;
    construction.finish(nfa)
}

/// Like [`determinize`], with the set behind each state.
///
/// ```
/// use mata_algos::{single_word, subset_construction, union};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let subsets = subset_construction(&nfa, &Budget::new())?.subsets;
/// assert!(subsets.iter().map(|set| set.len()).eq([2, 2, 1, 1]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn subset_construction(nfa: &Nfa, budget: &Budget) -> Result<Determinized, LimitError> {
    let (nfa, sets) = explore(nfa, budget)?;
    let mut meter = budget.meter("determinization");
    let mut memory = nfa.memory_usage() + sets.memory_usage();
    let mut subsets = Vec::with_capacity(sets.len());
    for id in nfa.states() {
        let subset: OrdVec<_> = members(sets.get(id)).collect();
        memory += size_of_val(&subset) + size_of_val(&*subset) + 16;
        meter.step(subset.len(), sets.len(), || memory)?;
        subsets.push(subset);
    }
    Ok(Determinized { nfa, subsets })
}

/// The deterministic automaton, whose states are the numbers of the sets.
pub(crate) fn explore(nfa: &Nfa, budget: &Budget) -> Result<(Nfa, SetStore), LimitError> {
    let nfa = &*epsilon_free(nfa, budget)?;
    let mut subsets = Subsets::new(InChunks::new(nfa, None), None);
    subsets.advance(nfa, usize::MAX, &mut budget.meter("determinization"))?;
    Ok((
        subsets.finish(nfa.first_epsilon())?,
        subsets.search.numbering,
    ))
}

/// A subset construction that can pause. Every call takes the same epsilon-free automaton.
pub(crate) struct SubsetConstruction {
    search: Box<dyn Search>,
}

/// The alphabet of a complement, as ascending ranges.
type Letters = Vec<RangeInclusive<Symbol>>;

impl SubsetConstruction {
    /// Starts with the initial set. With a `dominance`, sets count as one if they differ only in
    /// states that other members dominate.
    pub(crate) fn new(nfa: &Nfa, dominance: Option<&Arc<Dominance>>) -> Self {
        Self::start(nfa, dominance, None)
    }

    /// Builds the complement instead: it completes each row over `letters`, and swaps the final states.
    pub(crate) fn of_complement(nfa: &Nfa, letters: Letters) -> Self {
        Self::start(nfa, None, Some(letters))
    }

    fn start(nfa: &Nfa, dominance: Option<&Arc<Dominance>>, letters: Option<Letters>) -> Self {
        #[inline(always)]
        fn boxed<F: SetFamily + 'static>(
            start: (F, F::Sets),
            letters: Option<Letters>,
        ) -> Box<dyn Search> {
            Box::new(Subsets::new(start, letters))
        }
        // Bit sets need a table of successors. A deterministic automaton has no use for that, since
        // its sets have one member. But for a tiny one the table still costs less to set up than a
        // store does.
        const TINY_DFA: usize = 8;
        let may_be_small = nfa.num_states() <= TINY_DFA
            || nfa.num_states() <= table::MAX_STATES && !is_deterministic(nfa);
        let segments = may_be_small.then(|| Segments::new(nfa)).flatten();
        let (below, over) = (dominance.map(|it| &**it), letters.as_deref());
        let search = match segments.map(|it| (table::words_per_set(nfa, it.len()), it)) {
            Some((Some(1), segments)) => {
                boxed(InBits::<1>::new(nfa, segments, below, over), letters)
            }
            Some((Some(2), segments)) => {
                boxed(InBits::<2>::new(nfa, segments, below, over), letters)
            }
            Some((Some(4), segments)) => {
                boxed(InBits::<4>::new(nfa, segments, below, over), letters)
            }
            Some((Some(_), segments)) => {
                boxed(InBits::<8>::new(nfa, segments, below, over), letters)
            }
            _ => boxed(InChunks::new(nfa, dominance), letters),
        };
        Self { search }
    }

    /// Goes on until it is done or has done about `credit` work, and returns the work done.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        nfa: &Nfa,
        credit: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        self.search.advance(nfa, credit, meter)
    }

    pub(crate) fn num_sets(&self) -> usize {
        self.search.counts().sets
    }

    /// The sets whose successors are still to come.
    pub(crate) fn num_pending(&self) -> usize {
        self.search.counts().pending
    }

    /// The machine words that the sets take.
    pub(crate) fn num_words(&self) -> usize {
        self.search.counts().words
    }

    /// The result, once no set is pending.
    #[inline]
    pub(crate) fn finish(mut self, nfa: &Nfa) -> Result<Nfa, LimitError> {
        self.search.finish(nfa.first_epsilon())
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.search.memory_usage()
    }
}

struct Counts {
    sets: usize,
    pending: usize,
    words: usize,
}

/// An exploration of sets, however those are stored.
trait Search: Send {
    fn advance(
        &mut self,
        nfa: &Nfa,
        credit: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError>;
    fn counts(&self) -> Counts;
    fn finish(&mut self, first_epsilon: Symbol) -> Result<Nfa, LimitError>;
    fn memory_usage(&self) -> usize;
}

struct Subsets<F: SetFamily> {
    family: F,
    search: Exploration<F::Sets, F::Scratch>,
    /// The alphabet, if it builds a complement.
    letters: Option<Letters>,
}

impl<F: SetFamily> Subsets<F> {
    #[inline(always)]
    fn new((family, sets): (F, F::Sets), letters: Option<Letters>) -> Self {
        let search = Exploration::new(sets);
        Self {
            family,
            search,
            letters,
        }
    }
}

fn stepping_memory<F: SetFamily>(family: &F, search: &Exploration<F::Sets, F::Scratch>) -> usize {
    search.scratches().map(|it| family.memory_usage(it)).sum()
}

impl<F: SetFamily> Search for Subsets<F> {
    fn advance(
        &mut self,
        nfa: &Nfa,
        credit: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (family, search, mut spent) = (&self.family, &mut self.search, 0_usize);
        let stepping = Stepping {
            family,
            nfa,
            letters: self.letters.as_deref(),
        };
        while search.num_pending() > 0 && spent <= credit {
            let work = search.step(&stepping, meter, |search| stepping_memory(family, search))?;
            spent = spent.saturating_add(work);
        }
        Ok(spent)
    }

    fn counts(&self) -> Counts {
        Counts {
            sets: self.search.numbering.len(),
            pending: self.search.num_pending(),
            words: F::num_words(&self.search.numbering),
        }
    }

    fn finish(&mut self, first_epsilon: Symbol) -> Result<Nfa, LimitError> {
        self.search.finish(first_epsilon)
    }

    fn memory_usage(&self) -> usize {
        self.search.memory_usage() + stepping_memory(&self.family, &self.search)
    }
}
