//! A transducer while it is built: a plain list of steps for each state.
//!
//! Every construction appends to a [`Draft`]. It is then contracted, if that is wanted, and stored
//! as `steps.rs` describes. Both take linear time, but for sorting each row.

use hashbrown::HashMap;
use mata_algos::{try_remove_epsilon, try_trim};
use mata_core::{
    Budget, Delta, DeltaBuilder, ExistentialSync, LimitError, Meter, Nfa, State, Symbol,
};

use super::Transducer;
use super::steps::Step;
use crate::lists::Lists;

pub(crate) const OPERATION: &str = "transducer construction";

/// Stands for no state. It is above them all.
const NONE: State = State::new(u32::MAX);

pub(crate) struct Draft {
    pub(crate) initial: Vec<State>,
    steps: Vec<Step>,
    /// For each state: where its steps end, and whether it is final.
    rows: Vec<(usize, bool)>,
}

impl Draft {
    /// An empty draft, with room for about this many `states`.
    pub(crate) fn with_capacity(states: usize) -> Self {
        Self {
            initial: Vec::new(),
            steps: Vec::with_capacity(2 * states),
            rows: Vec::with_capacity(states),
        }
    }

    /// Adds a step from the state whose row is open.
    #[inline]
    pub(crate) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// Ends the open row, and opens that of the next state.
    #[inline]
    pub(crate) fn end_row(&mut self, is_final: bool) {
        self.rows.push((self.steps.len(), is_final));
    }

    /// The number of rows that are ended, which is the state of the open one.
    #[inline]
    pub(crate) fn num_rows(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn num_steps(&self) -> usize {
        self.steps.len()
    }

    /// The bytes in use, with as many again for the passes that follow.
    pub(crate) fn memory_usage(&self) -> usize {
        2 * (size_of_val(&*self.steps) + size_of_val(&*self.rows))
    }

    fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.rows.len() as u32).map(State::new)
    }

    fn is_final(&self, state: State) -> bool {
        self.rows[state.index()].1
    }

    fn row_bounds(&self, state: State) -> std::ops::Range<usize> {
        let previous = state.index().checked_sub(1);
        previous.map_or(0, |at| self.rows[at].0)..self.rows[state.index()].0
    }

    fn row(&self, state: State) -> &[Step] {
        &self.steps[self.row_bounds(state)]
    }

    /// Whether each state leads to a final one.
    fn live_states(&self) -> Vec<bool> {
        // Most steps lead to later states. So a few sweeps from the last state mostly settle it, and
        // only what is still open after those needs its steps reversed.
        const SWEEPS: usize = 3;
        let mut is_live = Vec::from_iter(self.rows.iter().map(|row| row.1));
        let mut open = Vec::from_iter(self.states().rev());
        for _ in 0..SWEEPS {
            let before = open.len();
            open.retain(|&state| {
                let row = self.row(state);
                is_live[state.index()] |= row.iter().any(|step| is_live[step.target.index()]);
                !is_live[state.index()] && !row.is_empty()
            });
            if open.len() == before || open.is_empty() {
                return is_live;
            }
        }
        let mut edges = Vec::new();
        for &source in &open {
            edges.extend(self.row(source).iter().map(|step| (step.target, source)));
        }
        let predecessors = Lists::new(self.num_rows(), &edges);
        let mut pending =
            Vec::from_iter(edges.iter().map(|it| it.0).filter(|it| is_live[it.index()]));
        pending.sort_unstable();
        pending.dedup();
        while let Some(state) = pending.pop() {
            for &source in predecessors.of(state) {
                if !std::mem::replace(&mut is_live[source.index()], true) {
                    pending.push(source);
                }
            }
        }
        is_live
    }

    /// The same tuples without dead states, and with fewer of those that have only one way on.
    ///
    /// A product has many such states, as between the `a` and the `b` of `a` to `b`. One whose step
    /// is silent is skipped. Those with the same step to the same place become one.
    pub(crate) fn contracted(mut self, budget: &Budget) -> Result<Self, LimitError> {
        let stand_ins = self.stand_ins(budget)?;
        let mut names = vec![NONE; self.num_rows()];
        let is_kept = |state: &State| stand_ins[state.index()] == *state;
        for (name, state) in (0..).zip(self.states().filter(is_kept)) {
            names[state.index()] = State::new(name);
        }
        let name = |state: State| names.get(stand_ins[state.index()].index()).copied();

        // Rows only move forward, so this works in place.
        let (mut num_rows, mut num_steps, mut start) = (0, 0, 0);
        for state in self.states() {
            let (end, is_final) = self.rows[state.index()];
            if is_kept(&state) {
                for index in start..end {
                    let step = self.steps[index];
                    if let Some(target) = name(step.target) {
                        self.steps[num_steps] = Step { target, ..step };
                        num_steps += 1;
                    }
                }
                self.rows[num_rows] = (num_steps, is_final);
                num_rows += 1;
            }
            start = end;
        }
        self.rows.truncate(num_rows);
        self.steps.truncate(num_steps);
        self.initial = self.initial.into_iter().filter_map(name).collect();
        Ok(self)
    }

    /// For each state the one that takes its place, which is itself if it stays. A dead one has none.
    fn stand_ins(&self, budget: &Budget) -> Result<Vec<State>, LimitError> {
        let mut meter = budget.meter(OPERATION);
        let is_live = self.live_states();
        let only_step = |state| {
            let mut steps = self
                .row(state)
                .iter()
                .filter(|it| is_live[it.target.index()]);
            let first = steps.next().filter(|_| !self.is_final(state));
            first.filter(|_| steps.next().is_none())
        };
        let (mut stand_ins, mut chain) = (vec![NONE; self.num_rows()], Vec::new());
        // The states that stay, by their only step. Most targets have one, which needs no hashing.
        let (mut first_into, mut others) = (vec![None; self.num_rows()], HashMap::new());
        for mut state in self.states().rev().filter(|state| is_live[state.index()]) {
            // A chain of single steps is settled from its end. It has one, since its states are live.
            while stand_ins[state.index()] == NONE {
                match only_step(state) {
                    Some(step) => chain.push((std::mem::replace(&mut state, step.target), step)),
                    None => stand_ins[state.index()] = state,
                }
            }
            let mut target = stand_ins[state.index()];
            while let Some((state, step)) = chain.pop() {
                let label = |step: &Step| (step.tapes, step.first, step.last);
                if step.tapes != 0 {
                    target = match *first_into[target.index()].get_or_insert((step, state)) {
                        (first, same) if label(first) == label(step) => same,
                        _ => *others.entry(Step { target, ..*step }).or_insert(state),
                    };
                }
                stand_ins[state.index()] = target;
            }
            meter.step(2, 0, || self.memory_usage())?;
        }
        Ok(stand_ins)
    }

    /// The transducer. The states keep their numbers, and the middles follow them.
    pub(crate) fn finish(
        mut self,
        num_tapes: usize,
        budget: &Budget,
    ) -> Result<Transducer, LimitError> {
        let mut rows = Rows::new(3 * self.num_rows(), 2 * self.num_steps(), budget);
        let mut bundles = Vec::with_capacity(2 * self.num_rows());
        for source in self.states() {
            let bounds = self.row_bounds(source);
            let mut start = bounds.start;
            // Silent steps go last, as their epsilon does.
            self.steps[bounds.clone()].sort_unstable_by_key(|step| step.tapes.wrapping_sub(1));
            for bundle in self.steps[bounds].chunk_by_mut(|a, b| a.tapes == b.tapes) {
                if bundle[0].tapes == 0 {
                    rows.push(bundle)?;
                    continue;
                }
                let middle = State::new((self.rows.len() + bundles.len()) as u32);
                let tapes = Symbol::new(bundle[0].tapes);
                rows.delta.push(tapes..=tapes, &[middle]);
                bundles.push(start..start + bundle.len());
                start += bundle.len();
            }
            rows.end_row()?;
        }
        for bundle in bundles {
            rows.push(&mut self.steps[bundle])?;
            rows.end_row()?;
        }
        Ok(Transducer::from_nfa(self.automaton(rows)?, num_tapes))
    }

    /// The words of a draft with one tape, as a trimmed automaton without epsilons.
    pub(crate) fn into_language(self, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut draft = self.contracted(budget)?;
        let mut rows = Rows::new(draft.num_rows(), draft.num_steps(), budget);
        for source in draft.states() {
            let bounds = draft.row_bounds(source);
            rows.push(&mut draft.steps[bounds])?;
            rows.end_row()?;
        }
        let mut nfa = draft.automaton(rows)?;
        if nfa.has_epsilon() {
            nfa = try_remove_epsilon(&nfa, budget)?;
            try_trim(&mut nfa, budget)?;
        }
        Ok(nfa)
    }

    fn automaton(self, rows: Rows<'_>) -> Result<Nfa, LimitError> {
        let finals = Vec::from_iter(self.states().filter(|&state| self.is_final(state)));
        Ok(Nfa::from_parts(
            rows.finish()?,
            self.initial.into(),
            finals.into(),
        ))
    }
}

/// The rows of an automaton, made of steps whose letters may overlap and come in any order.
pub(super) struct Rows<'a> {
    delta: DeltaBuilder,
    sync: ExistentialSync,
    meter: Meter<'a>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(states: usize, runs: usize, budget: &'a Budget) -> Self {
        Self {
            delta: DeltaBuilder::with_capacity(states, runs),
            sync: ExistentialSync::new(),
            meter: budget.meter(OPERATION),
        }
    }

    /// Adds the letters and targets of `steps` to the open row.
    #[inline(always)]
    pub(super) fn push(&mut self, steps: &mut [Step]) -> Result<(), LimitError> {
        if let [only] = steps {
            self.delta.push(only.letters(), &[only.target]);
            return Ok(());
        }
        steps.sort_unstable_by_key(|step| (step.first, step.target));
        if steps.is_sorted_by(|a, b| a.last < b.first) {
            (steps.iter()).for_each(|step| self.delta.push(step.letters(), &[step.target]));
            return Ok(());
        }
        self.sync.clear();
        (steps.iter()).for_each(|step| self.sync.push(step.letters(), step.target));
        while let Some(run) = self.sync.next_run() {
            self.delta.push(run.range(), run.targets);
            (self.meter).step(run.targets.len(), 0, || self.delta.memory_usage())?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self) -> Result<(), LimitError> {
        self.delta.end_row();
        (self.meter).step(2, self.delta.num_rows(), || self.delta.memory_usage())
    }

    pub(super) fn finish(self) -> Result<Delta, LimitError> {
        self.delta.finish()
    }
}
