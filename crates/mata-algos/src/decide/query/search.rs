//! One resumable search for a word of a goal: a product and subset construction on the fly, with
//! antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A node is a tuple with a column for each automaton, in three groups:
//!
//! 1. Single states, for the automata that must accept and whose choices are followed one by one.
//! 2. Sets that must be equal for one tuple to subsume another.
//! 3. The sets of automata that occur only negated, where a smaller set subsumes a larger one.
//!
//! A column of states has n values and one of sets 2ⁿ, and the search can visit every combination.

use std::ops::{AddAssign, RangeInclusive, SubAssign};

use mata_core::{Alphabet, LimitError, Meter, State, Symbol, UniversalSync, Word};

use super::column::{Column, Outlook, SetColumn};
use super::frontier::{Arrival, Assessment, Frontier, Order};
use super::goal::{Costs, Goal, NEVER};
use super::operand::Lengths;
use super::tuning;
use crate::support::graph::Trail;
use crate::support::subsets::{is_subset, members};

/// Keeps the same states of different columns on different bits of a signature.
const SIGNATURE_ROTATION: u32 = 11;

pub(super) enum Outcome {
    Found(Word),
    Empty,
    OutOfCredit,
}

/// What searches hold, for the budget.
#[derive(Clone, Copy, Default)]
pub(in crate::decide) struct Usage {
    pub(in crate::decide) nodes: usize,
    pub(in crate::decide) bytes: usize,
}

impl AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        (self.nodes, self.bytes) = (self.nodes + other.nodes, self.bytes + other.bytes);
    }
}

impl SubAssign for Usage {
    fn sub_assign(&mut self, other: Self) {
        (self.nodes, self.bytes) = (self.nodes - other.nodes, self.bytes - other.bytes);
    }
}

pub(super) struct Search<'a> {
    goal: &'a Goal,
    /// The symbols that can be read.
    letters: &'a Alphabet,
    states: Vec<Column<'a>>,
    sets: Vec<SetColumn<'a>>,
    /// How many of `sets` must match exactly.
    num_exact: usize,
    /// Whether `letters` has all symbols that one of `states` reads, so that none needs a check.
    reads_only_letters: bool,
    frontier: Frontier,
    is_started: bool,
    /// A node that is left half expanded, for lack of credit.
    stalled: Option<u32>,
    /// The tuple being built.
    tuple: Vec<State>,
    wires: Vec<Costs>,
    choices: Vec<usize>,
    work: usize,
}

/// One call of [`Search::resume`].
struct Turn<'m, 'b> {
    credit: usize,
    others: Usage,
    meter: &'m mut Meter<'b>,
    /// The work that `meter` has been told of.
    metered: usize,
}

/// Why a search stops in the middle of a node.
enum Interruption {
    Found(Trail),
    OutOfCredit,
    Limit(Box<LimitError>),
}

impl From<LimitError> for Interruption {
    fn from(error: LimitError) -> Self {
        Self::Limit(Box::new(error))
    }
}

impl<'a> Search<'a> {
    pub(super) fn new(
        goal: &'a Goal,
        order: Order,
        letters: &'a Alphabet,
        states: Vec<Column<'a>>,
        mut sets: Vec<SetColumn<'a>>,
    ) -> Self {
        sets.sort_by_key(|set| !set.column.leaf.is_positive);
        let num_exact = sets
            .iter()
            .filter(|set| set.column.leaf.is_positive)
            .count();
        let width = states.len() + sets.len();
        let mut wires = Vec::with_capacity(goal.num_wires());
        // A leaf without a column is a factor of another, and holds whenever that does.
        wires.resize(goal.leaves.len(), [0, 0]);
        let covers =
            |bound| letters.ranges_in(Symbol::MIN..=bound).next() == Some(Symbol::MIN..=bound);
        Self {
            goal,
            letters,
            num_exact,
            reads_only_letters: states
                .iter()
                .any(|column| covers(column.nfa.delta().symbol_bound())),
            frontier: Frontier::new(order, width, states.len() + num_exact),
            is_started: false,
            stalled: None,
            tuple: vec![State::default(); width],
            wires,
            choices: Vec::new(),
            work: 0,
            states,
            sets,
        }
    }

    /// Guides the search from now on by the lengths that `lengths_of` gives for each column.
    pub(super) fn guide(&mut self, lengths_of: impl Fn(&Column<'a>) -> Lengths<'a>) {
        for column in &mut self.states {
            column.lengths = lengths_of(column);
        }
        // How near a negated automaton is to accepting says nothing about a witness.
        for set in &mut self.sets[..self.num_exact] {
            set.set_lengths(lengths_of(&set.column));
        }
        for id in self.frontier.drain() {
            self.tuple.copy_from_slice(self.frontier.tuple(id));
            if let Some(assessment) = self.assess() {
                self.frontier.enqueue(id, &assessment);
            }
        }
    }

    /// Goes on until its work reaches `credit`, looking only for words shorter than `bound`.
    /// `others` is what the other searches hold.
    pub(super) fn resume(
        &mut self,
        credit: usize,
        bound: usize,
        others: Usage,
        meter: &mut Meter<'_>,
    ) -> Result<Outcome, LimitError> {
        let metered = self.work;
        match self.explore(
            bound,
            &mut Turn {
                credit,
                others,
                meter,
                metered,
            },
        ) {
            Ok(()) => Ok(Outcome::Empty),
            Err(Interruption::Found(trail)) => Ok(Outcome::Found(self.frontier.word(trail))),
            Err(Interruption::OutOfCredit) => Ok(Outcome::OutOfCredit),
            Err(Interruption::Limit(error)) => Err(*error),
        }
    }

    fn explore(&mut self, bound: usize, turn: &mut Turn<'_, '_>) -> Result<(), Interruption> {
        if !self.is_started {
            for (set, value) in self
                .sets
                .iter_mut()
                .zip(&mut self.tuple[self.states.len()..])
            {
                *value = set.summary(set.start).simplest;
            }
            let initial: Vec<_> = self
                .states
                .iter()
                .map(|it| it.nfa.initial().as_slice())
                .collect();
            self.add_all(
                &initial,
                Arrival {
                    trail: Trail::START,
                    depth: 0,
                },
                turn,
            )?;
            self.is_started = true;
        }
        let (mut sync, mut cursors) = (UniversalSync::new(), vec![0; self.sets.len()]);
        let max_depth = u32::try_from(bound).unwrap_or(u32::MAX).saturating_sub(1);
        while self.work < turn.credit {
            let Some(id) = self.stalled.or_else(|| self.frontier.pop()) else {
                return Ok(());
            };
            if self.frontier.depth(id) < max_depth {
                // If this stops halfway, what it has added is skipped the next time.
                self.stalled = Some(id);
                self.expand(id, &mut sync, &mut cursors, turn)?;
                self.report(turn)?;
            }
            self.stalled = None;
        }
        Err(Interruption::OutOfCredit)
    }

    #[inline]
    fn expand(
        &mut self,
        id: u32,
        sync: &mut UniversalSync<'a>,
        cursors: &mut [usize],
        turn: &mut Turn<'_, '_>,
    ) -> Result<(), Interruption> {
        let (states, sets) = self.frontier.tuple(id).split_at(self.states.len());
        self.work += 1 + states.len() + sets.len();
        for ((column, &set), cursor) in self.sets.iter_mut().zip(sets).zip(&mut *cursors) {
            column.dfa.expand(set, turn.meter)?;
            *cursor = column.dfa.first_move(set);
            self.work += column.take_work();
        }
        let depth = self.frontier.depth(id) + 1;
        let from = |symbol| Arrival {
            trail: Trail::new(id, symbol),
            depth,
        };
        match (&self.states[..], states) {
            ([], _) => self.follow(Symbol::MIN..=Symbol::EPSILON, &[], cursors, from, turn),
            ([column], &[state]) => (column.nfa.post(state).runs())
                .try_for_each(|run| self.follow(run.range(), &[run.targets], cursors, from, turn)),
            _ => {
                sync.clear();
                for (column, &state) in self.states.iter().zip(states) {
                    sync.push_post(column.nfa.post(state));
                }
                while let Some((symbols, targets)) = sync.next_run() {
                    self.follow(symbols, targets, cursors, from, turn)?;
                }
                Ok(())
            }
        }
    }

    /// Adds a node's successors under `symbols`, where its states go to `targets`. `cursors` is how
    /// far each of its sets' moves have been passed.
    #[inline(always)]
    fn follow(
        &mut self,
        symbols: RangeInclusive<Symbol>,
        targets: &[&[State]],
        cursors: &mut [usize],
        from: impl Fn(Symbol) -> Arrival,
        turn: &mut Turn<'_, '_>,
    ) -> Result<(), Interruption> {
        let (mut symbol, last) = symbols.into_inner();
        loop {
            let mut alike_until = last;
            if !self.reads_only_letters {
                let Some(letters) = self.letters.ranges_in(symbol..=last).next() else {
                    return Ok(());
                };
                (symbol, alike_until) = letters.into_inner();
            }
            let values = &mut self.tuple[targets.len()..];
            for ((column, cursor), value) in self.sets.iter_mut().zip(&mut *cursors).zip(values) {
                let step = column.dfa.advance(cursor, symbol);
                alike_until = alike_until.min(step.last);
                *value = column.summary(step.target).simplest;
            }
            self.add_all(targets, from(symbol), turn)?;
            match alike_until.next() {
                Some(next) if next <= last => symbol = next,
                _ => return Ok(()),
            }
        }
    }

    /// Adds the tuple with every choice of one state from each of `options`.
    #[inline(always)]
    fn add_all(
        &mut self,
        options: &[&[State]],
        arrival: Arrival,
        turn: &mut Turn<'_, '_>,
    ) -> Result<(), Interruption> {
        let mut count = 1_usize;
        for (value, states) in self.tuple.iter_mut().zip(options) {
            let Some(&first) = states.first() else {
                return Ok(());
            };
            (*value, count) = (first, count.saturating_mul(states.len()));
        }
        if count == 1 {
            return self.add(arrival, turn);
        }
        if count.saturating_mul(self.tuple.len()) > turn.credit {
            return Err(Interruption::OutOfCredit);
        }
        self.choices.clear();
        self.choices.resize(options.len(), 0);
        for _ in 0..count {
            self.add(arrival, turn)?;
            for ((value, choice), states) in
                self.tuple.iter_mut().zip(&mut self.choices).zip(options)
            {
                *choice = if *choice + 1 < states.len() {
                    *choice + 1
                } else {
                    0
                };
                *value = states[*choice];
                if *choice > 0 {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds `self.tuple`, and stops if it satisfies the goal.
    #[inline]
    fn add(&mut self, arrival: Arrival, turn: &mut Turn<'_, '_>) -> Result<(), Interruption> {
        self.work += tuning::LOOKUP_WORK + self.tuple.len();
        let Some(id) = self.frontier.discover(&self.tuple, arrival) else {
            return Ok(());
        };
        self.work += tuning::NEW_TUPLE_WORK + self.goal.num_wires();
        let Some(assessment) = self.assess() else {
            return self.report(turn);
        };
        if assessment.cost == 0 {
            return Err(Interruption::Found(arrival.trail));
        }
        let negated = &self.sets[self.num_exact..];
        self.work += self.frontier.offer(id, &assessment, |smaller, larger| {
            negated
                .iter()
                .zip(smaller)
                .zip(larger)
                .all(|((column, &small), &large)| {
                    small == large
                        || is_subset(column.dfa.sets().get(small), column.dfa.sets().get(large))
                })
        });
        self.report(turn)
    }

    #[inline(always)]
    fn report(&self, turn: &mut Turn<'_, '_>) -> Result<(), Interruption> {
        let work = self.work - std::mem::replace(&mut turn.metered, self.work);
        let Usage { nodes, bytes } = turn.others;
        Ok(turn.meter.step(work, nodes + self.frontier.len(), || {
            bytes + self.usage().bytes
        })?)
    }

    #[inline(always)]
    fn assess(&mut self) -> Option<Assessment> {
        let (states, set_ids) = self.tuple.split_at(self.states.len());
        let (mut at_least, mut at_most) = (0, u32::MAX);
        let mut record = |column: &Column<'_>, outlook: Outlook| {
            self.wires[column.wire] = outlook.costs;
            if column.leaf.is_required {
                (at_least, at_most) =
                    (at_least.max(outlook.costs[0]), at_most.min(outlook.longest));
            }
        };
        for (column, &state) in self.states.iter().zip(states) {
            record(column, column.outlook(state));
        }
        let (mut size, mut signature, mut is_simulated) = (0_u32, 0_u64, false);
        for (sets, &set) in self.sets.iter_mut().zip(set_ids) {
            let summary = sets.summary(set);
            let column = &sets.column;
            record(column, summary.outlook);
            if !column.leaf.is_positive {
                size = size.saturating_add(summary.size);
                signature = signature.rotate_left(SIGNATURE_ROTATION) | summary.signature;
            }
            // The tuple is a dead end if a state that must accept is simulated by one that must
            // not.
            if let Some(shared) = column
                .simulation
                .as_ref()
                .filter(|_| column.leaf.is_excluded)
            {
                let required = self.states.iter().zip(states);
                let mut required =
                    required.filter_map(|(it, &q)| Some(it.simulation.as_ref()?.global(q)));
                is_simulated |= required.any(|state| {
                    let mut rivals = members(sets.dfa.sets().get(set));
                    rivals.any(|rival| shared.relation.simulates(shared.global(rival), state))
                });
            }
        }
        let cost = self.goal.cost(&mut self.wires);
        let is_alive = cost != NEVER && at_least <= at_most && !is_simulated;
        is_alive.then_some(Assessment {
            cost,
            size,
            signature,
        })
    }

    /// A guess at the work ahead, unless a node has more successors than the credit allows: what
    /// the waiting nodes will cost, and a part of what it has spent without an end.
    pub(super) fn backlog(&self) -> Option<usize> {
        let waiting = self.frontier.num_pending();
        let per_node = self.work / (self.frontier.len() - waiting).max(1);
        let guess = waiting
            .saturating_mul(per_node)
            .saturating_add(self.work / tuning::SEARCH_BACKLOG_DIVISOR);
        (self.is_started && self.stalled.is_none()).then_some(guess)
    }

    pub(super) fn usage(&self) -> Usage {
        let shared = self
            .sets
            .first()
            .and_then(|set| set.column.simulation.as_ref());
        let bytes = self.sets.iter().map(SetColumn::memory_usage).sum::<usize>()
            + shared.map_or(0, |shared| shared.relation.memory_usage())
            + self.frontier.memory_usage();
        Usage {
            nodes: self.frontier.len(),
            bytes,
        }
    }
}
