//! A deterministic automaton as a dense array, in time linear in its states times its ranges of symbols.
//!
//! Symbols that every state treats alike share a column. The ends of all runs cut the symbols into
//! *segments*, and each state in turn splits the classes of segments by its targets.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use mata_core::{Alphabet, Budget, LimitError, Meter, Nfa, Run, State, Symbol};

use crate::analysis::shape::is_deterministic;
use crate::construct::determinize::try_determinize;

/// A complete deterministic automaton, with a row for each state and a column for each class of
/// symbols. [`to_table`] makes one.
///
/// The last row is the [dead](Self::dead) state. Column 0 is for the symbols that no state reads.
///
/// ```
/// use mata_algos::{single_word, to_table};
/// use mata_core::{Budget, Symbol};
///
/// let table = to_table(&single_word(&['o', 'k'].map(Symbol::from)), &Budget::new())?;
/// let end = "ok".chars().fold(table.initial(), |state, it| table.next(state, it.into()));
/// assert!(table.finals()[end.index()]);
/// assert_eq!(table.transitions(), [3, 3, 1, 3, 2, 3, 3, 3, 3, 3, 3, 3]);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    transitions: Vec<u32>,
    finals: Vec<bool>,
    initial: State,
    /// The symbols of each column. That of column 0 is left empty.
    classes: Vec<Alphabet>,
    /// The first and last symbol of each range of a class, with its column. They ascend.
    ranges: Vec<(Symbol, Symbol, usize)>,
}

impl Table {
    /// The targets, row after row: that of `state` in `column` is at
    /// `state * classes().len() + column`.
    pub fn transitions(&self) -> &[u32] {
        &self.transitions
    }

    /// For each state, whether it is final.
    pub fn finals(&self) -> &[bool] {
        &self.finals
    }

    /// The initial state, which is the dead one if the automaton had none.
    pub fn initial(&self) -> State {
        self.initial
    }

    /// The last state, to which every missing transition leads. It accepts nothing.
    pub fn dead(&self) -> State {
        State::from_index(self.finals.len() - 1)
    }

    /// The symbols of each column. The first is listed as empty, and stands for all the others.
    pub fn classes(&self) -> &[Alphabet] {
        &self.classes
    }

    /// The column of `symbol`.
    pub fn class_of(&self, symbol: Symbol) -> usize {
        let at = self.ranges.partition_point(|range| range.1 < symbol);
        let range = self.ranges.get(at).filter(|range| range.0 <= symbol);
        range.map_or(0, |range| range.2)
    }

    /// The state that `symbol` leads to.
    ///
    /// # Panics
    /// If it has no such `state`.
    pub fn next(&self, state: State, symbol: Symbol) -> State {
        State::new(self.transitions[state.index() * self.classes.len() + self.class_of(symbol)])
    }

    /// Replaces the symbols of each class. This is for crate `mata`, whose tables read characters,
    /// and is not a part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_symbols(mut self, replace: impl Fn(&Alphabet) -> Alphabet) -> Self {
        self.classes = self.classes.iter().map(replace).collect();
        self.ranges = sorted_ranges(&self.classes);
        self
    }
}

/// The [`Table`] of `nfa`. A deterministic automaton keeps the numbers of its states, and any other is
/// determinized first. If it is trimmed, the dead state is the only one that accepts nothing.
///
/// ```
/// use mata_algos::{all_words, to_table};
/// use mata_core::{Alphabet, Budget};
///
/// let table = to_table(&all_words(&Alphabet::from_iter(['a', 'z'])), &Budget::new())?;
/// assert_eq!(['a', 'b', 'z'].map(|it| table.class_of(it.into())), [1, 0, 1]);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn to_table(nfa: &Nfa, budget: &Budget) -> Result<Table, LimitError> {
    let dfa = match is_deterministic(nfa) {
        true => Cow::Borrowed(nfa),
        false => Cow::Owned(try_determinize(nfa, budget)?),
    };
    let mut meter = budget.meter("making a table");
    let segments = Segments::new(&dfa, &mut meter)?;
    let columns = columns(&dfa, &segments, &mut meter)?;
    let width = columns.iter().max().map_or(1, |last| last + 1);
    let (height, dead) = (dfa.num_states() + 1, State::from_index(dfa.num_states()));
    let memory = height
        .saturating_mul(width)
        .saturating_mul(size_of::<u32>());
    meter.check(height, memory)?;
    let mut transitions = vec![dead.get(); height * width];
    for (state, row) in dfa.states().zip(transitions.chunks_mut(width)) {
        for run in dfa.post(state).runs() {
            let covered = &columns[segments.of(&run)];
            (covered.iter()).for_each(|&column| row[column] = run.targets[0].get());
            meter.step(covered.len(), height, || memory)?;
        }
    }
    let mut members = vec![Vec::new(); width];
    for (ends, &column) in segments.0.windows(2).zip(&columns).filter(|it| *it.1 > 0) {
        members[column].push(Symbol::new(ends[0])..=Symbol::new(ends[1] - 1));
    }
    let classes = Vec::from_iter(members.into_iter().map(Alphabet::from_ranges));
    let finals = dfa.states().map(|state| dfa.is_final(state));
    Ok(Table {
        transitions,
        finals: finals.chain([false]).collect(),
        initial: dfa.initial().iter().next().unwrap_or(dead),
        ranges: sorted_ranges(&classes),
        classes,
    })
}

/// Ascending symbols. A segment goes from one of them to just before the next.
struct Segments(Vec<u32>);

impl Segments {
    fn new(dfa: &Nfa, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let mut ends = HashSet::new();
        for run in dfa.states().flat_map(|state| dfa.post(state).runs()) {
            // The highest symbol is an epsilon, so this cannot overflow.
            ends.extend([run.first.get(), run.last.get() + 1]);
            meter.step(2, 0, || ends.allocation_size())?;
        }
        let mut ends = Vec::from_iter(ends);
        ends.sort_unstable();
        Ok(Self(ends))
    }

    /// The segments that make up `run`.
    fn of(&self, run: &Run<'_>) -> Range<usize> {
        let before = |symbol| self.0.partition_point(|&end| end < symbol);
        before(run.first.get())..before(run.last.get() + 1)
    }
}

/// The column of each segment. They are numbered in the order of their least symbols.
fn columns(
    dfa: &Nfa,
    segments: &Segments,
    meter: &mut Meter<'_>,
) -> Result<Vec<usize>, LimitError> {
    // A segment that a state reads moves to a new class, one for each old class and target. So
    // class 0 keeps the segments that no state reads.
    let mut classes = vec![0_u64; segments.0.len().saturating_sub(1)];
    let (mut splits, mut last_class) = (HashMap::new(), 0);
    for state in dfa.states() {
        splits.clear();
        for run in dfa.post(state).runs() {
            let covered = &mut classes[segments.of(&run)];
            meter.step(covered.len(), 0, || splits.allocation_size())?;
            for class in covered {
                *class = *splits.entry((*class, run.targets[0])).or_insert_with(|| {
                    last_class += 1;
                    last_class
                });
            }
        }
    }
    let mut numbers = HashMap::<_, _>::from([(0, 0)]);
    let number = |class| {
        let next = numbers.len();
        *numbers.entry(class).or_insert(next)
    };
    Ok(classes.into_iter().map(number).collect())
}

fn sorted_ranges(classes: &[Alphabet]) -> Vec<(Symbol, Symbol, usize)> {
    let mut ranges = Vec::new();
    for (column, class) in classes.iter().enumerate() {
        ranges.extend(class.ranges().map(|it| (*it.start(), *it.end(), column)));
    }
    ranges.sort_unstable();
    ranges
}
