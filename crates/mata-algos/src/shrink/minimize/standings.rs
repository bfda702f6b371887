//! Who is in a race, whose turn it is, and what each holds.

use mata_core::{Budget, Limit};

use super::options::MinimizeMethod;
use super::racer::{Minimal, RaceInput, Racer};
use super::tuning;

/// The plain backward methods are left out: backward on the fly explores no more sets than they do.
const RACERS: [MinimizeMethod; 6] = [
    MinimizeMethod::Subsets,
    MinimizeMethod::BackwardOnTheFly,
    MinimizeMethod::OnTheFly,
    MinimizeMethod::OnTheFlySimulation,
    MinimizeMethod::Simulation,
    MinimizeMethod::BackwardOnTheFlySimulation,
];

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub(super) states: usize,
    pub(super) memory: usize,
}

/// What the racer of a lane is doing.
enum Status {
    /// It joins when the race has done this much work.
    Waiting(usize),
    Paused(Racer),
    Running,
    /// Running its first turn, which computes its simulation.
    Simulating,
    /// Running a turn on all threads.
    RunningAlone,
    Out,
}

/// One method in the race, with its record so far.
struct Lane {
    method: MinimizeMethod,
    status: Status,
    usage: Usage,
    work: usize,
    /// A guess at the work that it has ahead, for each unit that it has done.
    work_ahead: f64,
}

impl Lane {
    fn is_racing(&self) -> bool {
        !matches!(self.status, Status::Waiting(_) | Status::Out)
    }

    /// Frees what it holds. If it is running, its next check of the limits stops it.
    fn retire(&mut self) {
        (self.status, self.usage) = (Status::Out, Usage::default());
    }
}

pub(super) struct Standings {
    lanes: [Lane; RACERS.len()],
    outcome: Option<Result<Minimal, Limit>>,
    /// The limit that put the last racer out.
    last_limit: Limit,
    /// Whether the plain subset construction was put out while it was within the limits itself.
    is_subsets_undecided: bool,
}

impl Standings {
    /// The most racers that run at once. It is below their number, since a forward racer with a
    /// simulation replaces the one without.
    pub(super) const MOST_AT_ONCE: usize = 4;

    pub(super) fn new(input: &RaceInput, under_way: Result<Racer, Limit>) -> Self {
        let simulation_start = input.tuning.simulation_start(&input.given.nfa);
        let mut lanes = RACERS.map(|method| {
            let patience = match method.is_backward() {
                true => tuning::BACKWARD_SIMULATION_PATIENCE,
                false => 1,
            };
            let status = match simulation_start {
                _ if !method.uses_simulation() => Status::Paused(Racer::new(method)),
                Some(work) => Status::Waiting(work.saturating_mul(patience)),
                None => Status::Out,
            };
            Lane {
                method,
                status,
                usage: Usage::default(),
                work: 0,
                work_ahead: tuning::MOST_WORK_AHEAD,
            }
        });
        let last_limit = *under_way.as_ref().err().unwrap_or(&Limit::Ids);
        lanes[0].status = under_way.map_or(Status::Out, Status::Paused);
        Self {
            lanes,
            outcome: None,
            last_limit,
            is_subsets_undecided: false,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.outcome.is_some()
    }

    pub(super) fn is_out(&self, lane: usize) -> bool {
        matches!(self.lanes[lane].status, Status::Out)
    }

    /// Ends the race, unless it is over.
    pub(super) fn end(&mut self, outcome: Result<Minimal, Limit>) {
        self.outcome.get_or_insert(outcome);
    }

    /// Frees the racers. Returns the outcome, and whether the plain subset construction might
    /// still succeed alone.
    pub(super) fn finish(&mut self) -> (Result<Minimal, Limit>, bool) {
        self.lanes.iter_mut().for_each(Lane::retire);
        let outcome = self.outcome.take().expect("the race is over");
        (outcome, self.is_subsets_undecided)
    }

    fn racing(&self) -> impl Iterator<Item = &Lane> {
        self.lanes.iter().filter(|lane| lane.is_racing())
    }

    fn leader(&self) -> Option<&Lane> {
        (self.racing()).min_by(|one, other| one.work_ahead.total_cmp(&other.work_ahead))
    }

    /// The leader with its states, and the memory of all.
    pub(super) fn progress(&self) -> Option<(MinimizeMethod, Usage)> {
        let (leader, memory) = (self.leader()?, self.total(|usage| usage.memory));
        let states = leader.usage.states;
        Some((leader.method, Usage { states, memory }))
    }

    fn total(&self, part: fn(&Usage) -> usize) -> usize {
        let parts = self.lanes.iter().map(|lane| part(&lane.usage));
        parts.fold(0, usize::saturating_add)
    }

    /// The work of all racers so far.
    pub(super) fn work(&self) -> usize {
        (self.lanes.iter().map(|lane| lane.work)).fold(0, usize::saturating_add)
    }

    /// The racer to run now, if there is one, and its lane. If none is left, the race ends.
    pub(super) fn next_turn(&mut self, input: &RaceInput) -> Option<(usize, Racer)> {
        let is_any =
            |status: fn(&Status) -> bool| self.lanes.iter().any(|lane| status(&lane.status));
        if is_any(|status| matches!(status, Status::RunningAlone)) {
            return None;
        }
        // One simulation at a time, so that none is computed twice.
        let may_join = !is_any(|status| matches!(status, Status::Simulating));
        let mut work = self.work();
        let is_empty = self.leader().is_none();
        if is_empty {
            work = input.tuning.last_resort(work);
        }
        let is_due = |lane: &Lane| matches!(lane.status, Status::Waiting(start) if start <= work);
        if let Some(at) = self.lanes.iter().position(is_due).filter(|_| may_join) {
            let lane = &mut self.lanes[at];
            lane.status = Status::Simulating;
            return Some((at, Racer::new(lane.method)));
        }
        if is_empty {
            self.end(Err(self.last_limit));
        }
        let paused = self.lanes.iter_mut().enumerate();
        let paused = paused.filter(|(_, lane)| matches!(lane.status, Status::Paused(_)));
        let (at, lane) =
            paused.min_by_key(|(_, lane)| (lane.work as f64 * lane.work_ahead) as u64)?;
        let Status::Paused(racer) = std::mem::replace(&mut lane.status, Status::Running) else {
            unreachable!("the lane was paused");
        };
        // This racer is about to win, and others would only take memory and cache from it.
        if racer.is_finishing(input) {
            lane.work_ahead = 0.0;
        }
        if racer.takes_all_threads(input) {
            lane.status = Status::RunningAlone;
        }
        Some((at, racer))
    }

    /// Takes back a racer that has done more `work`.
    pub(super) fn end_turn(&mut self, at: usize, racer: Racer, work: usize, input: &RaceInput) {
        if matches!(self.lanes[at].status, Status::Simulating) {
            self.settle_simulation(at, input);
        }
        if self.is_out(at) {
            return;
        }
        let lane = &mut self.lanes[at];
        lane.work = lane.work.saturating_add(work);
        let (states, pending) = (racer.num_sets(), racer.num_pending());
        lane.work_ahead = tuning::work_ahead(lane.method, states - pending, pending);
        let memory = racer.memory_usage();
        (lane.usage, lane.status) = (Usage { states, memory }, Status::Paused(racer));
    }

    /// A racer that has its simulation leaves if that is of no use. Otherwise, going forward, it
    /// replaces the racer without one, which would meet at least as many sets.
    fn settle_simulation(&mut self, at: usize, input: &RaceInput) {
        let method = self.lanes[at].method;
        let plain = method.without_simulation();
        let views = input.made_view(method).zip(input.made_view(plain));
        if views.is_some_and(|(simulated, plain)| simulated.is(plain)) {
            self.lanes[at].retire();
        } else if !method.is_backward() {
            let is_replaced = |lane: &&mut Lane| {
                lane.method == plain && matches!(lane.status, Status::Paused(_) | Status::Running)
            };
            if let Some(lane) = self.lanes.iter_mut().find(is_replaced) {
                self.is_subsets_undecided |= plain == MinimizeMethod::Subsets;
                lane.retire();
            }
        }
    }

    /// Notes what a running racer holds.
    pub(super) fn record(&mut self, lane: usize, usage: Usage) {
        if !self.is_out(lane) {
            self.lanes[lane].usage = usage;
        }
    }

    /// Puts out the largest racers until the rest are within the limits.
    pub(super) fn enforce(&mut self, budget: &Budget) {
        if let Some(max) = budget.max_states() {
            self.keep_within(max, |usage| usage.states, Limit::States(max));
        }
        if let Some(max) = budget.max_memory() {
            self.keep_within(max, |usage| usage.memory, Limit::Memory(max));
        }
    }

    fn keep_within(&mut self, max: usize, part: fn(&Usage) -> usize, limit: Limit) {
        while self.total(part) > max {
            let sizes = self.lanes.iter().map(|lane| part(&lane.usage));
            let (size, largest) = sizes.zip(0..).max().expect("there are lanes");
            let is_subsets = self.lanes[largest].method == MinimizeMethod::Subsets;
            self.is_subsets_undecided |= is_subsets && size <= max;
            self.drop_out(largest, limit);
        }
    }

    /// Puts out a racer that hit a limit, unless it is out already.
    pub(super) fn drop_out(&mut self, lane: usize, limit: Limit) {
        if !self.is_out(lane) {
            self.lanes[lane].retire();
            self.last_limit = limit;
        }
    }
}
