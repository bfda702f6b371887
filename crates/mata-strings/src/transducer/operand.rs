//! One side of a [join](super::join), with the steps of each state sorted into shared and own.
//!
//! A join comes to one state many times, and to many not at all. So a state is sorted when it is
//! first met.

use std::ops::Range;

use mata_core::{Nfa, State, StatePost, Symbol};

use super::Transducer;
use super::steps::{SILENCE, Step, Tapes};

pub(super) struct Operand<'a> {
    source: Source<'a>,
    /// For each state, one more than its place in `rows`, or 0 if it has not been met.
    places: Vec<u32>,
    rows: Vec<Row>,
    own_steps: Vec<Step>,
    shared_bundles: Vec<(Tapes, StatePost<'a>)>,
    /// Empty until it is needed.
    is_behind: Vec<bool>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Transducer {
        transducer: &'a Transducer,
        /// The set of the one tape that it shares.
        shared: Tapes,
        /// Where a set of its tapes is in the result.
        renamed: &'a dyn Fn(Tapes) -> Tapes,
    },
    /// A transducer of one tape, which needs no middles. It has no epsilons.
    Language(&'a Nfa),
}

/// What a side can do in one of its states.
#[derive(Clone)]
pub(super) struct Row {
    /// For [`Operand::own_step`].
    pub(super) own: Range<u32>,
    /// For [`Operand::shared_bundle`].
    pub(super) shared: Range<u32>,
    pub(super) is_final: bool,
    /// Whether it can only go on by reading the shared tape, and no other.
    pub(super) is_halfway: bool,
}

impl Row {
    /// Whether the side can get on without an own step.
    #[inline]
    pub(super) fn can_wait(&self) -> bool {
        self.is_final || !self.shared.is_empty()
    }
}

impl<'a> Operand<'a> {
    pub(super) fn transducer(
        transducer: &'a Transducer,
        shared: Tapes,
        renamed: &'a dyn Fn(Tapes) -> Tapes,
    ) -> Self {
        let source = Source::Transducer {
            transducer,
            shared,
            renamed,
        };
        Self::new(source, transducer.num_states())
    }

    /// The side that only allows the words of `language`, which has no epsilons.
    pub(super) fn language(language: &'a Nfa) -> Self {
        debug_assert!(!language.has_epsilon());
        Self::new(Source::Language(language), 0)
    }

    fn new(source: Source<'a>, num_places: usize) -> Self {
        const USUAL_ROWS: usize = 64;
        Self {
            source,
            places: vec![0; num_places],
            rows: Vec::with_capacity(num_places.min(USUAL_ROWS)),
            own_steps: Vec::with_capacity(num_places.min(USUAL_ROWS)),
            shared_bundles: Vec::with_capacity(num_places.min(USUAL_ROWS)),
            is_behind: Vec::new(),
        }
    }

    pub(super) fn nfa(&self) -> &'a Nfa {
        match self.source {
            Source::Transducer { transducer, .. } => transducer.nfa(),
            Source::Language(language) => language,
        }
    }

    pub(super) fn is_language(&self) -> bool {
        matches!(self.source, Source::Language(_))
    }

    #[inline]
    pub(super) fn row(&mut self, state: State) -> Row {
        match self.places.get(state.index()) {
            Some(0) => self.sort(state),
            Some(&place) => self.rows[place as usize - 1].clone(),
            // A language has one bundle for each state, and that has the state's number.
            None => Row {
                own: 0..0,
                shared: state.get()..state.get() + 1,
                is_final: self.nfa().is_final(state),
                is_halfway: false,
            },
        }
    }

    /// A step that does not read the shared tape. Its tapes are those of the result.
    #[inline]
    pub(super) fn own_step(&self, index: u32) -> Step {
        self.own_steps[index as usize]
    }

    /// A bundle of steps that read the shared tape. Its tapes are those of the result.
    #[inline]
    pub(super) fn shared_bundle(&self, index: u32) -> (Tapes, StatePost<'a>) {
        match self.source {
            Source::Transducer { .. } => self.shared_bundles[index as usize],
            Source::Language(language) => (0, language.post(State::new(index))),
        }
    }

    #[inline(never)]
    fn sort(&mut self, state: State) -> Row {
        let Source::Transducer {
            transducer,
            shared,
            renamed,
        } = self.source
        else {
            unreachable!("a language has no places");
        };
        let starts = (
            self.own_steps.len() as u32,
            self.shared_bundles.len() as u32,
        );
        transducer.for_each_bundle(state, |tapes, post| {
            let in_result = renamed(tapes);
            if tapes & shared != 0 {
                return self.shared_bundles.push((in_result, post));
            }
            for run in post.runs() {
                let step = |&target| Step::new(in_result, run.range(), target);
                self.own_steps.extend(run.targets.iter().map(step));
            }
        });
        let silent = transducer.nfa().post(state).targets(Symbol::EPSILON);
        (self.own_steps).extend(silent.iter().map(|&target| Step::new(0, SILENCE, target)));

        let (own, is_final) = (
            starts.0..self.own_steps.len() as u32,
            transducer.nfa().is_final(state),
        );
        let mut bundles = self.shared_bundles[starts.1 as usize..].iter();
        let row = Row {
            is_halfway: own.is_empty() && !is_final && bundles.all(|bundle| bundle.0 == 0),
            own,
            shared: starts.1..self.shared_bundles.len() as u32,
            is_final,
        };
        self.rows.push(row.clone());
        self.places[state.index()] = self.rows.len() as u32;
        row
    }

    /// Whether its own tapes have read less than the shared one at `state`.
    #[inline]
    pub(super) fn is_behind(&mut self, state: State) -> bool {
        let Source::Transducer {
            transducer, shared, ..
        } = self.source
        else {
            return false;
        };
        if self.is_behind.is_empty() {
            self.is_behind = states_behind(transducer, shared);
        }
        self.is_behind[state.index()]
    }

    pub(super) fn memory_usage(&self) -> usize {
        let lists = size_of_val(&*self.own_steps) + size_of_val(&*self.shared_bundles);
        size_of_val(&*self.places) + size_of_val(&*self.rows) + lists
    }
}

/// For each state, whether the other tapes are behind the `shared` one on a shortest way there.
/// The count starts again where a rule is likely to be over: after a copy, and at a final state.
fn states_behind(transducer: &Transducer, shared: Tapes) -> Vec<bool> {
    let (nfa, num_own) = (transducer.nfa(), transducer.num_tapes() as i64 - 1);
    let (mut is_behind, mut is_seen) =
        (vec![false; nfa.num_states()], vec![false; nfa.num_states()]);
    let mut queue = Vec::from_iter(nfa.initial().iter().map(|state| (state, 0)));
    let mut visited = 0;
    while let Some(&(state, lead)) = queue.get(visited) {
        visited += 1;
        let lead = if nfa.is_final(state) { 0 } else { lead };
        is_behind[state.index()] = lead < 0;
        transducer.for_each_step(state, |step| {
            if !std::mem::replace(&mut is_seen[step.target.index()], true) {
                let own = i64::from((step.tapes & !shared).count_ones());
                let lead = match step.tapes & shared {
                    0 => lead + own,
                    _ if own == num_own => 0,
                    _ => lead + own - num_own,
                };
                queue.push((step.target, lead));
            }
        });
    }
    is_behind
}
