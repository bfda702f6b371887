//! The form with levels in which every transition reads exactly one tape.
//!
//! A path in that form goes through the tapes in *rounds*, and reads an epsilon on each tape that
//! sits a round out. A state of the transducer gets the level of the first tape that it can read.
//! A path that arrives at another level reads epsilons until it is at that one.
//!
//! A step that copies has to remember its letter from one tape to the next. So it becomes a *block*
//! of states, one for each letter.

use hashbrown::HashMap;
use mata_algos::try_trim;
use mata_core::{Budget, LimitError, Meter, Nfa, State, Symbol};

use super::Transducer;
use super::draft::Rows;
use super::steps::{LETTERS, SILENCE, Step, Tapes};
use crate::epsilon_free;

impl Transducer {
    /// Like [`to_levels`](Self::to_levels), but each transition leads to the next level, or from the
    /// last to level 0. That takes states for each letter that is copied.
    ///
    /// If the transducer is [length-preserving](Self::is_length_preserving), the automaton has no
    /// epsilons, and its words are the tuples with their letters interleaved. Otherwise, an epsilon
    /// stands for a tape that reads nothing when its turn comes.
    ///
    /// ```
    /// use mata_algos::{single_word, words};
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let ([a, b], budget) = (['a', 'b'].map(Symbol::from), Budget::new());
    /// let copy = Transducer::identity(&single_word(&[a, b]), 2, &budget)?;
    /// let (nfa, levels) = copy.to_levels_without_jumps(&budget)?;
    /// assert!(words(&nfa).eq([[a, a, b, b]]));
    /// assert_eq!(levels, [0, 1, 0, 1, 0]);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    #[doc(alias = "unwind_jumps")]
    pub fn to_levels_without_jumps(&self, budget: &Budget) -> Result<(Nfa, Vec<u32>), LimitError> {
        match self.interleaved(budget)? {
            Some(interleaved) => interleaved.to_levels(budget),
            None => self.to_rounds(budget),
        }
    }

    /// A trimmed form without jumps, in which every round reads some letter.
    pub(super) fn to_rounds(&self, budget: &Budget) -> Result<(Nfa, Vec<u32>), LimitError> {
        let read = |step, readings: &mut Vec<_>| readings.push(Reading::new(0, step));
        self.to_rounds_by(self.num_tapes, read, budget)
    }

    /// Like [`to_rounds`](Self::to_rounds), where `read` says what each step stands for.
    pub(super) fn to_rounds_by(
        &self,
        num_tapes: usize,
        read: impl Fn(Step, &mut Vec<Reading>),
        budget: &Budget,
    ) -> Result<(Nfa, Vec<u32>), LimitError> {
        let mut nfa = epsilon_free(&self.nfa, budget)?.into_owned();
        try_trim(&mut nfa, budget)?;
        let reading = self.with_nfa(nfa);
        // Joining steps into the any-symbol label allocates, and few transducers have that label.
        let has_any = reading.nfa.delta().symbol_bound() >= *LETTERS.end();
        let readings_of = |state, readings: &mut Vec<_>| {
            readings.clear();
            match has_any {
                true => (reading.joined_steps(state)).for_each(|step| read(step, readings)),
                false => reading.for_each_step(state, |step| read(step, readings)),
            }
        };
        let rounds = Rounds {
            nfa: &reading.nfa,
            readings_of,
            num_tapes: num_tapes as u32,
            own: vec![None; reading.nfa.num_states()],
            names: HashMap::new(),
            nodes: Vec::new(),
            num_states: 0,
            scratch: Vec::new(),
        };
        rounds.build(budget)
    }
}

/// A step whose tapes are counted from `level`, which is the first of them.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    level: u32,
    step: Step,
}

impl Reading {
    /// The step that reads tape `offset + i` for each tape `i` of `step`.
    pub(super) fn new(offset: u32, mut step: Step) -> Self {
        debug_assert!(step.tapes != 0);
        let first = step.tapes.trailing_zeros();
        step.tapes >>= first;
        Self {
            level: offset + first,
            step,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// A state that reads the tape of this level, or passes on to a later one.
    Ready(State, u32),
    /// A state that is on the way round to its own level.
    Waiting(State, u32),
    /// The block at this level in the middle of a step. The step has the tapes that are left.
    Copying(Step, u32),
}

impl Node {
    fn level(self) -> u32 {
        let (Self::Ready(_, level) | Self::Waiting(_, level) | Self::Copying(_, level)) = self;
        level
    }

    fn num_states(self) -> usize {
        match self {
            Self::Copying(step, _) => (step.last.get() - step.first.get()) as usize + 1,
            _ => 1,
        }
    }
}

struct Rounds<'a, F> {
    nfa: &'a Nfa,
    readings_of: F,
    num_tapes: u32,
    /// For each state that was met: its own level, and its name there.
    own: Vec<Option<(u32, State)>>,
    /// The first state of each other node.
    names: HashMap<Node, State>,
    nodes: Vec<Node>,
    num_states: usize,
    scratch: Vec<Reading>,
}

impl<F: Fn(State, &mut Vec<Reading>)> Rounds<'_, F> {
    fn build(mut self, budget: &Budget) -> Result<(Nfa, Vec<u32>), LimitError> {
        let meter = budget.meter("conversion to levels");
        let initial = self.nfa.initial().iter().map(|q| self.arrival(q, 0));
        let (initial, mut finals, mut levels) = (initial.collect(), Vec::new(), Vec::new());
        let mut rows = Rows::new(self.nfa.num_states(), self.nfa.delta().num_runs(), budget);
        let (mut visited, mut readings, mut row) = (0, Vec::new(), Vec::new());
        while let Some(&node) = self.nodes.get(visited) {
            visited += 1;
            let (level, next) = (node.level(), (node.level() + 1) % self.num_tapes);
            row.clear();
            match node {
                Node::Waiting(state, _) => row.push(epsilon_to(self.arrival(state, next))),
                Node::Ready(state, _) => {
                    if level == 0 && self.nfa.is_final(state) {
                        finals.push(State::from_index(levels.len()));
                    }
                    (self.readings_of)(state, &mut readings);
                    if readings.iter().any(|it| it.level > level) {
                        row.push(epsilon_to(self.name_of(Node::Ready(state, next))));
                    }
                    for it in readings.iter().filter(|it| it.level == level) {
                        let (target, is_block) = self.after(it.step, next);
                        if is_block {
                            self.check(&meter)?;
                            row.extend(letter_by_letter(it.step, target, true));
                        } else {
                            row.push(whole_range(it.step, target));
                        }
                    }
                }
                Node::Copying(step, _) => {
                    let (target, is_block) = self.after(step, next);
                    self.check(&meter)?;
                    for edge in letter_by_letter(step, target, is_block) {
                        let is_read = step.tapes & 1 != 0;
                        rows.push(&mut [if is_read {
                            edge
                        } else {
                            epsilon_to(edge.target)
                        }])?;
                        rows.end_row()?;
                        levels.push(level);
                    }
                    continue;
                }
            }
            rows.push(&mut row)?;
            rows.end_row()?;
            levels.push(level);
        }
        Ok((
            Nfa::from_parts(rows.finish()?, initial, finals.into()),
            levels,
        ))
    }

    /// A block can have billions of states, so it is checked before any of them is built.
    fn check(&self, meter: &Meter<'_>) -> Result<(), LimitError> {
        const BYTES_PER_STATE: usize = 64;
        meter.check(
            self.num_states,
            BYTES_PER_STATE.saturating_mul(self.num_states),
        )
    }

    /// Where `step` is at level `next`, one tape further on, and whether that is a block.
    fn after(&mut self, step: Step, next: u32) -> (State, bool) {
        match step.tapes >> 1 {
            0 => (self.arrival(step.target, next), false),
            tapes => (
                self.name_of(Node::Copying(Step { tapes, ..step }, next)),
                true,
            ),
        }
    }

    /// What `state` is for a path that comes to it at `level`.
    fn arrival(&mut self, state: State, level: u32) -> State {
        let (own, name) = self.own[state.index()].unwrap_or_else(|| {
            (self.readings_of)(state, &mut self.scratch);
            let first = self.scratch.iter().map(|it| it.level).min();
            let own = first.filter(|_| !self.nfa.is_final(state)).unwrap_or(0);
            (own, self.add(Node::Ready(state, own)))
        });
        self.own[state.index()] = Some((own, name));
        if level == own {
            name
        } else {
            self.name_of(Node::Waiting(state, level))
        }
    }

    fn name_of(&mut self, node: Node) -> State {
        self.names.get(&node).copied().unwrap_or_else(|| {
            let name = self.add(node);
            self.names.insert(node, name);
            name
        })
    }

    fn add(&mut self, node: Node) -> State {
        // Past the limit the name does not matter: the meter ends the construction.
        let name = State::from_index(self.num_states.min(State::LIMIT));
        self.num_states = self.num_states.saturating_add(node.num_states());
        self.nodes.push(node);
        name
    }
}

/// The rows of an automaton take steps, and do not look at their tapes.
const UNUSED: Tapes = 1;

fn epsilon_to(target: State) -> Step {
    Step::new(0, SILENCE, target)
}

fn whole_range(step: Step, target: State) -> Step {
    let (first, last) = match step.letters() == LETTERS {
        true => (Transducer::ANY, Transducer::ANY),
        false => (step.first, step.last),
    };
    Step {
        tapes: UNUSED,
        first,
        last,
        target,
    }
}

/// An edge for each letter of `step`: to its own state of a block, or else all to `target`.
fn letter_by_letter(step: Step, target: State, is_block: bool) -> impl Iterator<Item = Step> {
    (0..=step.last.get() - step.first.get()).map(move |offset| {
        let letter = Symbol::new(step.first.get() + offset);
        let target = State::new(target.get() + offset * u32::from(is_block));
        Step::new(UNUSED, letter..=letter, target)
    })
}
