//! Cutting an automaton at its separators, in linear time.

use std::fmt;

use mata_core::{Alphabet, Budget, LimitError, Nfa, State, Transition};

use super::Noodles;
use super::cuts::{Part, Parted, restricted};
use crate::unlimited;

/// An automaton cut into *segments* at the transitions under chosen symbols, its *separators*. The
/// segment at depth `d` has the states that are reached through `d` separators.
///
/// Use it to get noodles from a product that you have built yourself.
///
/// ```
/// use mata_algos::{concat_with_epsilon, is_equivalent, single_word};
/// use mata_core::{Alphabet, Symbol};
/// use mata_strings::Segmentation;
///
/// let (a, b) = (single_word(&['a'.into()]), single_word(&['b'.into()]));
/// let joined = concat_with_epsilon(&a, &b, Symbol::EPSILON);
/// let segmentation = Segmentation::new(&joined, &Alphabet::from_iter([Symbol::EPSILON]))?;
/// assert_eq!(segmentation.num_segments(), 2);
/// assert!(is_equivalent(&segmentation.segment(1).unwrap(), &b));
/// # Ok::<(), mata_strings::SegmentError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Segmentation {
    nfa: Nfa,
    depths: Vec<Option<u32>>,
    /// The states at each depth, ascending.
    members: Vec<Vec<State>>,
}

impl Segmentation {
    /// Cuts `nfa` at the transitions under `separators`, which may be letters or epsilons.
    ///
    /// # Errors
    /// If some state is reached through different numbers of separators.
    pub fn new(nfa: &Nfa, separators: &Alphabet) -> Result<Self, SegmentError> {
        let mut depths = vec![None; nfa.num_states()];
        let mut members = Vec::new();
        let mut pending = Vec::from_iter(nfa.initial().iter().map(|state| (state, 0_u32)));
        while let Some((state, depth)) = pending.pop() {
            match depths[state.index()].replace(depth) {
                Some(known) if known == depth => continue,
                Some(known) => {
                    let depths = [known.min(depth), known.max(depth)];
                    return Err(SegmentError { state, depths });
                }
                None => members.resize(members.len().max(depth as usize + 1), Vec::new()),
            }
            members[depth as usize].push(state);
            for run in nfa.post(state).runs() {
                let separating = separators.ranges_in(run.range()).next();
                let stays = (separating != Some(run.range())).then_some(depth);
                for depth in stays.into_iter().chain(separating.map(|_| depth + 1)) {
                    pending.extend(run.targets.iter().map(|&target| (target, depth)));
                }
            }
        }
        members.iter_mut().for_each(|states| states.sort_unstable());
        let nfa = nfa.clone();
        Ok(Self {
            nfa,
            depths,
            members,
        })
    }

    /// The number of segments: none if there is no initial state.
    pub fn num_segments(&self) -> usize {
        self.members.len()
    }

    /// The depth of `state`, if it is reachable.
    pub fn depth_of(&self, state: State) -> Option<usize> {
        Some((*self.depths.get(state.index())?)? as usize)
    }

    /// The transitions from the segment at `depth` to the next, ascending.
    pub fn separators(&self, depth: usize) -> impl Iterator<Item = Transition> {
        self.members_at(depth).flat_map(move |source| {
            let runs = self.nfa.post(source).runs();
            let leaving = runs.filter(move |run| self.depth_of(run.targets[0]) != Some(depth));
            leaving.flat_map(move |run| {
                run.symbols().flat_map(move |symbol| {
                    run.targets.iter().map(move |&target| Transition {
                        source,
                        symbol,
                        target,
                    })
                })
            })
        })
    }

    /// The segment at `depth`, with its states renumbered in order. It starts where separators
    /// enter it, or at the initial states, and ends where they leave it, or at the final states.
    pub fn segment(&self, depth: usize) -> Option<Nfa> {
        let (nfa, states) = (&self.nfa, self.members.get(depth)?);
        let name_of = |state| states.binary_search(&state).ok().map(State::from_index);
        let before = self.members_at(depth.wrapping_sub(1));
        let entered = before.flat_map(|state| nfa.post(state).successors());
        let is_end = |&state: &State| {
            let mut successors = nfa.post(state).successors();
            nfa.is_final(state) || successors.any(|next| self.depth_of(next) != Some(depth))
        };
        let initial = nfa
            .initial()
            .iter()
            .take(if depth == 0 { usize::MAX } else { 0 });
        let finals = states.iter().copied().filter(is_end);
        Some(unlimited(|_| {
            restricted(nfa, states, name_of, initial.chain(entered), finals)
        }))
    }

    /// The noodles: for each choice of separators that an accepting run can take, the languages
    /// between them. Separators that differ only in their symbol count as one.
    ///
    /// ```
    /// use mata_algos::{shortest_word, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::Segmentation;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let nfa = word_set(["a,b", "cc,d"].map(word));
    /// let segmentation = Segmentation::new(&nfa, &Alphabet::from_iter([',']))?;
    /// let mut firsts = Vec::new();
    /// for noodle in segmentation.noodles(&Budget::new())? {
    ///     firsts.extend(shortest_word(noodle?.pieces()[0].nfa()));
    /// }
    /// firsts.sort();
    /// assert_eq!(firsts, ["a", "cc"].map(word));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn noodles(&self, budget: &Budget) -> Result<Noodles, LimitError> {
        let parts = self.depths.iter().map(|depth| Part {
            left: depth.unwrap_or(0),
            right: 0,
        });
        let parted = Parted::trimmed(self.nfa.clone(), parts.collect());
        Noodles::of_segments(parted, budget)
    }

    fn members_at(&self, depth: usize) -> impl Iterator<Item = State> {
        self.members.get(depth).into_iter().flatten().copied()
    }
}

/// An automaton cannot be cut into segments, because one of its states is reached through different
/// numbers of separators.
///
/// ```
/// use mata_core::{Alphabet, Nfa, State};
/// use mata_strings::Segmentation;
///
/// // A separator on a loop can be passed any number of times.
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_transition(0, ',', 0);
/// let error = Segmentation::new(&nfa, &Alphabet::from_iter([','])).unwrap_err();
/// assert_eq!(error.state(), State::new(0));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SegmentError {
    state: State,
    depths: [u32; 2],
}

impl SegmentError {
    /// A state that is reached through different numbers of separators.
    pub fn state(&self) -> State {
        self.state
    }
}

impl fmt::Display for SegmentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (state, [fewer, more]) = (self.state, self.depths);
        write!(
            f,
            "state {state} lies in no one segment: it is reached through {fewer} separators and \
             through {more}"
        )
    }
}

impl std::error::Error for SegmentError {}
