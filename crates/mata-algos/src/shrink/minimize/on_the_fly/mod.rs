//! Minimizing while determinizing.
//!
//! If some sets of states have the same language, so has every set that includes one of them and is
//! inside their union (Nicol and Frohme, "Deconstructing Subset Construction: Reducing While
//! Determinizing", 2025). If {1} and {2, 3} have one language, then {1, 2} has it too. Such a set
//! is *covered*, and needs no exploring. The paper merges sets once they have proved equal. Here
//! sets are taken to be equal until a suffix tells them apart, which covers far more of them:
//!
//! 1. Explore the sets that their class does not cover, smallest first.
//! 2. Split each class whose explored sets enter different classes under some symbol.
//! 3. Go back to 1 with the sets that the new classes no longer cover, if there are any.
//!
//! In the end the classes are the states of a deterministic automaton. By induction on a word, a set
//! accepts it if its class does, since each successor includes an explored set of the next class;
//! and only then, since each successor is inside their union.
//!
//! It never explores more sets than the subset construction, but each costs a search among the
//! others, and each class a pass over the automaton.

mod classes;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use mata_core::{DeltaBuilder, LimitError, Meter, Nfa, State, StateSet, Symbol};

use super::view::View;
use crate::support::rows;
use crate::support::subsets::{
    BATCH_SIZE, DEAD, LazyDfa, SetId, SubsetIndex, add_to_row, member_outside, size,
};
use classes::{ClassId, ClassTree};

#[derive(Clone, Copy)]
enum Status {
    Waiting,
    /// With an explored set of its class that it included, if there was one.
    Explored(Option<SetId>),
    /// By this explored set, whose class it is taken to be in.
    Covered(SetId),
}

/// What is known of a set.
#[derive(Clone, Copy)]
struct SetInfo {
    status: Status,
    /// Its class if it is explored. Otherwise that may have been split since.
    class: ClassId,
}

/// The explored sets of a class.
#[derive(Default)]
struct Members {
    sets: Vec<SetId>,
    /// The first so many of them are in `union`, and in `minimal` if they include no other.
    num_entered: usize,
    minimal: SubsetIndex,
    /// A bit set, with the states that are below its members.
    union: Vec<u64>,
}

impl Members {
    fn memory_usage(&self) -> usize {
        self.minimal.memory_usage() + size_of_val(&*self.union)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Exploring,
    /// The classes from `next` on are still to check. If there were not `before` when this sweep
    /// began, another follows.
    Splitting {
        next: usize,
        before: usize,
    },
    Uncovering {
        next: usize,
    },
    Done,
}

pub(super) struct OnTheFly {
    view: View,
    dfa: LazyDfa<Arc<Nfa>>,
    start: SetId,
    seen: Vec<SetInfo>,
    /// The waiting sets, each with its size.
    queue: BinaryHeap<Reverse<(u32, SetId)>>,
    /// Explored sets whose successors are put off until there is a batch of them.
    unexpanded: Vec<SetId>,
    tree: ClassTree,
    classes: Vec<Members>,
    /// The classes from this one on were made after the last exploring.
    first_new_class: usize,
    phase: Phase,
    /// The set in question as a bit set, with the states that are below its members.
    closure: Vec<u64>,
    leaf_size: usize,
    /// The work that the meter has not heard of, and what it has in this turn.
    work: usize,
    spent: usize,
    /// What all `classes` hold.
    class_bytes: usize,
}

impl OnTheFly {
    pub(super) fn new(view: &View, leaf_size: usize) -> Self {
        let (dfa, start) = LazyDfa::with_store(Arc::clone(&view.nfa), view.store());
        let tree = ClassTree::new(&view.nfa);
        let mut search = Self {
            view: view.clone(),
            dfa,
            start,
            seen: Vec::new(),
            queue: BinaryHeap::new(),
            unexpanded: Vec::new(),
            classes: Vec::from_iter((0..tree.len()).map(|_| Members::default())),
            first_new_class: tree.len(),
            tree,
            phase: Phase::Exploring,
            closure: vec![0; view.nfa.num_states().div_ceil(64)],
            leaf_size,
            work: 0,
            spent: 0,
            class_bytes: 0,
        };
        search.queue_new_sets();
        search
    }

    /// Goes on until it is done or has done about `credit` work, and returns the work done.
    pub(super) fn advance(
        &mut self,
        credit: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        while !self.is_done() && self.spent <= credit {
            self.phase = self.step(meter)?;
            self.charge(meter)?;
        }
        Ok(std::mem::take(&mut self.spent))
    }

    fn charge(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let work = 1 + std::mem::take(&mut self.work) + self.dfa.take_work();
        self.spent = self.spent.saturating_add(work);
        meter.step(work, self.num_sets(), || self.memory_usage())
    }

    /// Deals with one set or one class, and returns what comes next.
    fn step(&mut self, meter: &mut Meter<'_>) -> Result<Phase, LimitError> {
        let num_classes = self.classes.len();
        let sweep = Phase::Splitting {
            next: 0,
            before: num_classes,
        };
        Ok(match self.phase {
            Phase::Exploring => match self.queue.pop() {
                Some(Reverse((_, set))) => {
                    self.visit(set, meter)?;
                    if self.unexpanded.len() == BATCH_SIZE || self.queue.is_empty() {
                        self.dfa.expand_all(&mut self.unexpanded, meter)?;
                        self.queue_new_sets();
                    }
                    Phase::Exploring
                }
                None => {
                    self.first_new_class = num_classes;
                    sweep
                }
            },
            Phase::Splitting { next, before } if next < num_classes => {
                self.split_if_unstable(next, meter)?;
                let next = next + 1;
                Phase::Splitting { next, before }
            }
            Phase::Splitting { before, .. } if before < num_classes => sweep,
            Phase::Splitting { .. } => Phase::Uncovering { next: 0 },
            Phase::Uncovering { next } if next < self.seen.len() => {
                self.uncover_if_outside(SetId::from_index(next), meter)?;
                Phase::Uncovering { next: next + 1 }
            }
            Phase::Uncovering { .. } if !self.queue.is_empty() => Phase::Exploring,
            Phase::Uncovering { .. } | Phase::Done => Phase::Done,
        })
    }

    fn queue_new_sets(&mut self) {
        while self.seen.len() < self.dfa.sets().len() {
            self.seen.push(SetInfo {
                status: Status::Waiting,
                class: ClassTree::ROOT,
            });
            self.queue_up(SetId::from_index(self.seen.len() - 1));
        }
    }

    fn queue_up(&mut self, set: SetId) {
        let chunks = self.dfa.sets().get(set);
        self.seen[set.index()].status = Status::Waiting;
        self.queue.push(Reverse((size(chunks), set)));
        self.work += 16 + chunks.len() / 2;
    }

    /// Covers or explores a waiting set.
    fn visit(&mut self, set: SetId, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let class = self.classify(set) as usize;
        self.enter_members(class, meter)?;
        self.close(set);
        let (members, sets) = (&mut self.classes[class], self.dfa.sets());
        self.class_bytes -= members.memory_usage();
        let included = members.minimal.find(&self.closure, sets, &mut self.work);
        self.class_bytes += members.memory_usage();
        self.seen[set.index()].status = match included {
            Some(cover) if member_outside(sets.get(set), &members.union).is_none() => {
                Status::Covered(cover)
            }
            _ => {
                members.sets.push(set);
                self.unexpanded.push(set);
                Status::Explored(included)
            }
        };
        Ok(())
    }

    /// Sets `closure` to that of `set`.
    fn close(&mut self, set: SetId) {
        let chunks = self.dfa.sets().get(set);
        match &self.view.dominance {
            Some(dominance) => self.work += dominance.below_any(chunks, &mut self.closure),
            None => self.closure.fill(0),
        }
        add_to_row(chunks, &mut self.closure);
        self.work += chunks.len() + self.closure.len() / 16;
    }

    /// Brings the union and the minimal sets of a class up to date.
    fn enter_members(&mut self, class: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        while let Some(&set) = (self.classes[class].sets).get(self.classes[class].num_entered) {
            let is_minimal = match self.seen[set.index()].status {
                Status::Explored(Some(included)) => self.class_of(included) as usize != class,
                _ => true,
            };
            self.close(set);
            let members = &mut self.classes[class];
            self.class_bytes -= members.memory_usage();
            members.num_entered += 1;
            members.union.resize(self.closure.len(), 0);
            rows::unite(&mut members.union, &self.closure);
            if is_minimal {
                (members.minimal).insert(set, self.dfa.sets(), self.leaf_size, &mut self.work);
            }
            self.class_bytes += members.memory_usage();
            self.charge(meter)?;
        }
        Ok(())
    }

    /// The class that a set is in, or if it is covered, is taken to be in.
    #[inline]
    fn class_of(&self, set: SetId) -> ClassId {
        match self.seen[set.index()] {
            SetInfo {
                status: Status::Covered(cover),
                ..
            } => self.seen[cover.index()].class,
            SetInfo { class, .. } => class,
        }
    }

    /// The class that a set is in. If that is not the one of its cover, it waits again.
    fn classify(&mut self, set: SetId) -> ClassId {
        let (chunks, seen) = (self.dfa.sets().get(set), &mut self.seen[set.index()]);
        let class = self.tree.classify(chunks, seen.class, &mut self.work);
        seen.class = class;
        if self.class_of(set) != class {
            self.queue_up(set);
        }
        class
    }

    fn split_if_unstable(&mut self, class: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let Some((symbol, targets)) = self.disagreement(class, meter)? else {
            return Ok(());
        };
        let nfa = &self.view.nfa;
        (self.tree).split_before(class as ClassId, symbol, targets, nfa, &mut self.work);
        self.classes.resize_with(self.tree.len(), Members::default);
        let members = std::mem::take(&mut self.classes[class]);
        self.class_bytes -= members.memory_usage();
        for set in members.sets {
            let part = self.classify(set);
            self.classes[part as usize].sets.push(set);
            self.charge(meter)?;
        }
        Ok(())
    }

    /// A symbol under which the explored sets of a class enter two classes.
    fn disagreement(
        &mut self,
        class: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(Symbol, [ClassId; 2])>, LimitError> {
        for place in 1..self.classes[class].sets.len() {
            let pair = [0, place].map(|place| self.classes[class].sets[place]);
            let mut cursors = pair.map(|set| self.dfa.first_move(set));
            let mut next = Some(Symbol::MIN);
            while let Some(symbol) = next {
                let [one, other] = cursors.each_mut().map(|it| self.dfa.advance(it, symbol));
                if self.class_of(one.target) != self.class_of(other.target) {
                    let targets = [one, other].map(|step| self.classify(step.target));
                    if targets[0] != targets[1] {
                        return Ok(Some((symbol, targets)));
                    }
                }
                next = one.last.min(other.last).next();
                self.work += 2;
            }
            self.charge(meter)?;
        }
        Ok(None)
    }

    fn uncover_if_outside(&mut self, set: SetId, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let class = self.class_of(set) as usize;
        let is_covered = matches!(self.seen[set.index()].status, Status::Covered(_));
        if is_covered && class >= self.first_new_class {
            self.enter_members(class, meter)?;
            let chunks = self.dfa.sets().get(set);
            self.work += chunks.len() / 2;
            if member_outside(chunks, &self.classes[class].union).is_some() {
                self.queue_up(set);
            }
        }
        Ok(())
    }

    pub(super) fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    pub(super) fn num_sets(&self) -> usize {
        self.seen.len()
    }

    pub(super) fn num_pending(&self) -> usize {
        self.queue.len()
    }

    /// The automaton of the classes, once it is done. It is not trimmed.
    pub(super) fn finish(&self) -> Result<Nfa, LimitError> {
        let name = |set| State::new(self.class_of(set));
        let (mut rows, mut finals) = (DeltaBuilder::new(), Vec::new());
        for members in &self.classes {
            if let Some(&set) = members.sets.first() {
                finals.extend(self.dfa.sets().is_accepting(set).then(|| name(set)));
                let moves = self.dfa.moves_in(set, Symbol::MIN, Symbol::EPSILON);
                for step in moves.filter(|step| step.target != DEAD) {
                    rows.push(step.first..=step.last, &[name(step.target)]);
                }
            }
            rows.end_row();
        }
        let initial = StateSet::from(vec![name(self.start)]);
        Ok(Nfa::from_parts(rows.finish()?, initial, finals.into())
            .with_first_epsilon(self.view.nfa.first_epsilon()))
    }

    pub(super) fn memory_usage(&self) -> usize {
        const BYTES_PER_SET: usize = size_of::<SetInfo>() + size_of::<SetId>();
        self.dfa.memory_usage()
            + self.tree.memory_usage()
            + self.seen.len() * BYTES_PER_SET
            + self.queue.len() * size_of::<(u32, SetId)>()
            + size_of_val(&*self.classes)
            + self.class_bytes
    }
}
