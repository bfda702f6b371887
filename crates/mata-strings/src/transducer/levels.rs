//! To and from automata whose states have levels, the form of `@NFT-explicit` files.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, EdgeList, LimitError, Nfa, State, Symbol};

use super::explore::explore;
use super::steps::{LETTERS, Step, Tapes, lowest};
use super::{Cause, Transducer, TransducerError, all_tapes, check_count};

impl Transducer {
    /// The transducer of an automaton whose states have levels, as in `@NFT-explicit` files.
    ///
    /// The *level* of a state is the tape that it reads next, so a transition from level `i` reads
    /// tape `i`. It leads to a higher level, or to level 0 after the last tape. One that skips
    /// levels is a *jump*, and reads the same letter on every tape that it passes. So from level 0
    /// to level 0, a transition reads its letter on all tapes. An epsilon reads nothing on those
    /// tapes, and [`ANY`](Self::ANY) reads an unrelated letter on each.
    ///
    /// # Errors
    /// If `levels` does not give each state a level below `num_tapes`, if an initial or final state
    /// is not at level 0, or if a transition leads to a level that is neither higher nor 0. An
    /// epsilon may also stay at its level.
    ///
    /// ```
    /// use mata_core::{Budget, Nfa, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_initial(0);
    /// nfa.add_final(2);
    /// nfa.add_transition(0, 'a', 1);
    /// nfa.add_transition(1, 'b', 2);
    /// let a_to_b = Transducer::from_levels(&nfa, &[0, 1, 0], 2, &Budget::new())?;
    /// assert_eq!(a_to_b.find_tuple().unwrap(), [[Symbol::from('a')], [Symbol::from('b')]]);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn from_levels(
        nfa: &Nfa,
        levels: &[u32],
        num_tapes: usize,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let all = all_tapes(num_tapes)?;
        check_levels(nfa, levels, num_tapes)?;
        let below = |state: State| (1 << levels[state.index()]) - 1;
        let between = |source, target| match below(target) {
            0 => all & !below(source),
            up_to => up_to & !below(source),
        };
        // A form without jumps has a state for each letter that it copies. Reading on through such a
        // state gives one step for both tapes, and the steps of neighbouring letters become a range.
        let whole_step = |mut tapes: Tapes, letters: &RangeInclusive<Symbol>, mut state: State| {
            while levels[state.index()] != 0 {
                let mut runs = nfa.post(state).runs();
                let (Some(run), None) = (runs.next(), runs.next()) else {
                    break;
                };
                let &[next] = run.targets else { break };
                if run.first == run.last
                    && run.range() == *letters
                    && run.first < nfa.first_epsilon()
                {
                    tapes |= between(state, next);
                } else if run.first < nfa.first_epsilon() || below(next) == below(state) {
                    break;
                }
                state = next;
            }
            (tapes, state)
        };
        // A node is a state, and the tapes on which any letter is still to be read before it.
        let initial = nfa.initial().iter().map(|state| (state, 0));
        let transducer = explore(initial, budget, |(state, owed), out| {
            if owed != 0 {
                out.step(lowest(owed), LETTERS, (state, owed - lowest(owed)))?;
                return Ok(false);
            }
            for run in nfa.letter_runs(state) {
                let letters = run.first..=run.last.min(*LETTERS.end());
                for &target in run.targets {
                    let tapes = between(state, target);
                    if !letters.is_empty() {
                        let (tapes, target) = whole_step(tapes, &letters, target);
                        out.step(tapes, letters.clone(), (target, 0))?;
                    }
                    if run.last == Self::ANY {
                        out.step(lowest(tapes), LETTERS, (target, tapes - lowest(tapes)))?;
                    }
                }
            }
            for &target in nfa.epsilon_runs(state).flat_map(|run| run.targets) {
                out.step(0, LETTERS, (target, 0))?;
            }
            Ok(nfa.is_final(state))
        })?;
        Ok(transducer.finish(num_tapes, budget)?)
    }

    /// An automaton, and the level of each of its states, from which
    /// [`from_levels`](Self::from_levels) makes a transducer of the same tuples.
    ///
    /// Copying between neighbouring tapes is one jump for a whole range of letters. Between other
    /// tapes it takes states for each letter. Because of the jumps, the words of the automaton are
    /// not the tuples with their letters interleaved, and two transducers cannot be compared by
    /// them.
    ///
    /// ```
    /// use mata_algos::{single_word, words};
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let budget = Budget::new();
    /// let copy = Transducer::identity(&single_word(&word("ab")), 2, &budget)?;
    /// let (nfa, levels) = copy.to_levels(&budget)?;
    /// // Each letter is one jump over both tapes.
    /// assert!(words(&nfa).eq([word("ab")]));
    /// assert_eq!(levels, [0, 0, 0]);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn to_levels(&self, budget: &Budget) -> Result<(Nfa, Vec<u32>), LimitError> {
        const BYTES_PER_STATE: usize = 56;
        let mut meter = budget.meter("conversion to levels");
        let mut out = Leveled {
            transducer: self,
            edges: EdgeList::new(),
            levels: Vec::new(),
            names: vec![None; self.nfa.num_states()],
            order: Vec::new(),
        };
        let initial = self.nfa.initial().iter().map(|q| out.name_of(q, Some(0)));
        let (initial, mut finals, mut visited) = (initial.collect(), Vec::new(), 0);
        while let Some(&(state, source)) = out.order.get(visited) {
            visited += 1;
            finals.extend(self.nfa.is_final(state).then_some(source));
            for step in self.joined_steps(state) {
                let (first, last) = (step.first.get(), step.last.get());
                if blocks(step.tapes).count() <= 1 {
                    out.add_step(source, &step, step.letters());
                } else {
                    let states = out.levels.len() + 2 * (last - first) as usize;
                    meter.step(0, states, || 0)?;
                    for letter in (first..=last).map(Symbol::new) {
                        out.add_step(source, &step, letter..=letter);
                        meter.step(1, out.levels.len(), || BYTES_PER_STATE * out.levels.len())?;
                    }
                }
                meter.step(1, out.levels.len(), || out.edges.memory_usage())?;
            }
        }
        let nfa = Nfa::from_parts(out.edges.finish(budget)?, initial, finals.into());
        Ok((nfa, out.levels))
    }

    /// The steps from `state`, with those joined that together read any letter on one tape. Any
    /// other step on that tape cuts them apart.
    pub(super) fn joined_steps(&self, state: State) -> impl Iterator<Item = Step> {
        let mut covered: HashMap<_, Vec<_>> = HashMap::new();
        let steps = self.steps(state);
        if (steps.as_slice().iter()).any(|step| step.last == *LETTERS.end()) {
            for step in steps.clone().filter(|step| step.tapes.is_power_of_two()) {
                let ranges = covered.entry((step.tapes, step.target)).or_default();
                ranges.push(step.letters());
            }
        }
        let is_any = |ranges| Alphabet::from_ranges(ranges).ranges().eq([LETTERS]);
        let joined = covered
            .into_iter()
            .filter_map(|(key, ranges)| is_any(ranges).then_some((key, true)));
        let mut is_due: HashMap<_, _> = joined.collect();
        steps.filter_map(move |step| {
            let Some(is_due) = is_due.get_mut(&(step.tapes, step.target)) else {
                return Some(step);
            };
            std::mem::take(is_due).then(|| Step::new(step.tapes, LETTERS, step.target))
        })
    }
}

pub(super) fn check_levels(nfa: &Nfa, levels: &[u32], tapes: usize) -> Result<(), Cause> {
    check_count("levels", levels.len(), nfa.num_states())?;
    for (state, &level) in nfa.states().zip(levels) {
        if level as usize >= tapes {
            return Err(Cause::LevelTooHigh {
                state,
                level,
                tapes,
            });
        }
        if level != 0 && (nfa.is_final(state) || nfa.initial().contains(state)) {
            return Err(Cause::EndsInside { state, level });
        }
        for run in nfa.post(state).runs() {
            let least = level + u32::from(run.first < nfa.first_epsilon());
            let goes_back = |target: &&State| (1..least).contains(&levels[target.index()]);
            if let Some(&target) = run.targets.iter().find(goes_back) {
                let levels = [level, levels[target.index()]];
                return Err(Cause::GoesBack {
                    state,
                    target,
                    levels,
                });
            }
        }
    }
    Ok(())
}

/// Each stretch of neighbouring tapes in the set, as its first tape and the one after its last.
fn blocks(mut tapes: Tapes) -> impl Iterator<Item = (u32, u32)> {
    std::iter::from_fn(move || {
        let start = (tapes != 0).then(|| tapes.trailing_zeros())?;
        let end = start + (tapes >> start).trailing_ones();
        tapes = tapes >> end << end;
        Some((start, end))
    })
}

/// The automaton with levels, while it is written.
struct Leveled<'a> {
    transducer: &'a Transducer,
    edges: EdgeList,
    levels: Vec<u32>,
    /// What each state of the transducer has become, and those pairs in the order they were met.
    names: Vec<Option<State>>,
    order: Vec<(State, State)>,
}

impl Leveled<'_> {
    /// A state that is first met at level `arrival` stays there, unless it reads an earlier tape.
    fn name_of(&mut self, state: State, arrival: Option<u32>) -> State {
        if let Some(name) = self.names[state.index()] {
            return name;
        }
        let reading = self.transducer.steps(state).filter(|step| step.tapes != 0);
        let ends = self.transducer.nfa.is_final(state).then_some(0);
        let bounds = reading.map(|step| step.tapes.trailing_zeros());
        let name = self.add_state(bounds.chain(ends).chain(arrival).min().unwrap_or(0));
        self.names[state.index()] = Some(name);
        self.order.push((state, name));
        name
    }

    fn add_state(&mut self, level: u32) -> State {
        self.levels.push(level);
        State::from_index(self.levels.len() - 1)
    }

    fn add_step(&mut self, mut source: State, step: &Step, mut letters: RangeInclusive<Symbol>) {
        if letters == LETTERS && step.tapes.is_power_of_two() {
            letters = Transducer::ANY..=Transducer::ANY;
        }
        let num_tapes = self.transducer.num_tapes as u32;
        let arrival = blocks(step.tapes).last().map(|(_, end)| end % num_tapes);
        let target = self.name_of(step.target, arrival);
        for (start, end) in blocks(step.tapes) {
            if self.levels[source.index()] < start {
                let ready = self.add_state(start);
                self.skip(source, ready);
                source = ready;
            }
            if step.tapes >> end == 0 && end % num_tapes == self.levels[target.index()] {
                return self.edges.push(source, letters, target);
            }
            let after = self.add_state(end % num_tapes);
            self.edges.push(source, letters.clone(), after);
            source = after;
        }
        self.skip(source, target);
    }

    /// Joins two states by epsilons, through level 0 if the way leads back.
    fn skip(&mut self, mut source: State, target: State) {
        let epsilon = || Symbol::EPSILON..=Symbol::EPSILON;
        if (1..=self.levels[source.index()]).contains(&self.levels[target.index()]) {
            let restart = self.add_state(0);
            self.edges.push(source, epsilon(), restart);
            source = restart;
        }
        self.edges.push(source, epsilon(), target);
    }
}
