//! The nodes that a search has found, and which of them is expanded next.
//!
//! The queue is a binary heap, so a node takes logarithmic time, plus a scan of one antichain.

use std::collections::BinaryHeap;

use mata_core::{State, Word};

use super::tuning;
use super::tuples::Tuples;
use crate::support::antichain::Antichain;
use crate::support::graph::Trail;

/// Which node is expanded next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Small negated sets, which subsume the most; among equals the nearest to acceptance.
    SmallSets,
    /// The nearest to acceptance.
    Nearest,
    /// The shortest word, so that the first word found is a shortest one.
    Breadth,
}

/// What a search makes of a tuple that is not a dead end.
pub(super) struct Assessment {
    pub(super) cost: u32,
    /// The size and the signature of its negated sets.
    pub(super) size: u32,
    pub(super) signature: u64,
}

/// The last letter of the word that leads to a node, and that word's length.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) trail: Trail,
    pub(super) depth: u32,
}

pub(super) struct Frontier {
    order: Order,
    /// The first so many values of two tuples must be equal for one to subsume the other.
    num_exact: usize,
    tuples: Tuples,
    /// A node that is subsumed has the depth `u32::MAX`.
    arrivals: Vec<Arrival>,
    /// Numbers the exact parts, each of which has an antichain.
    groups: Tuples,
    antichains: Vec<Antichain<1>>,
    /// Nodes under their priority.
    pending: BinaryHeap<u128>,
}

impl Frontier {
    pub(super) fn new(order: Order, width: usize, num_exact: usize) -> Self {
        Self {
            order,
            num_exact,
            tuples: Tuples::new(width),
            arrivals: Vec::with_capacity(tuning::LIKELY_TUPLES),
            groups: Tuples::new(num_exact),
            antichains: Vec::new(),
            pending: BinaryHeap::with_capacity(tuning::LIKELY_PENDING),
        }
    }

    #[inline]
    pub(super) fn tuple(&self, id: u32) -> &[State] {
        self.tuples.get(id)
    }

    #[inline]
    pub(super) fn depth(&self, id: u32) -> u32 {
        self.arrivals[id as usize].depth
    }

    pub(super) fn word(&self, trail: Trail) -> Word {
        trail.word(|node| self.arrivals[node].trail)
    }

    /// The node of `tuple`, if it is new.
    #[inline]
    pub(super) fn discover(&mut self, tuple: &[State], arrival: Arrival) -> Option<u32> {
        let (id, is_new) = self.tuples.intern(tuple);
        is_new.then(|| {
            self.arrivals.push(arrival);
            id
        })
    }

    /// Queues the new node `id` unless an earlier one subsumes it, and returns the work done.
    /// `is_below` compares the parts of two tuples that need not be equal.
    #[inline]
    pub(super) fn offer(
        &mut self,
        id: u32,
        assessment: &Assessment,
        is_below: impl Fn(&[State], &[State]) -> bool,
    ) -> usize {
        let (exact, rest) = self.tuples.get(id).split_at(self.num_exact);
        let mut work = 0;
        if !rest.is_empty() {
            let group = match exact {
                [only] => only.index(),
                _ => self.groups.intern(exact).0 as usize,
            };
            if group >= self.antichains.len() {
                self.antichains.resize_with(group + 1, Antichain::default);
            }
            let rest_of = |other| &self.tuples.get(other)[self.num_exact..];
            let evict_if_above = |other: u32| {
                let is_above = is_below(rest, rest_of(other));
                // Breadth first, the older node may have the shorter word.
                if is_above && self.order != Order::Breadth {
                    self.arrivals[other as usize].depth = u32::MAX;
                }
                is_above
            };
            let antichain = &mut self.antichains[group];
            work = antichain.len() / tuning::SIGNATURES_PER_WORK;
            let is_subsumer = |other| is_below(rest_of(other), rest);
            if !antichain.insert(id, [assessment.signature], is_subsumer, evict_if_above) {
                return work;
            }
        }
        self.enqueue(id, assessment);
        work
    }

    /// Among equals the newest node comes first, which makes an unguided search depth first.
    #[inline]
    pub(super) fn enqueue(&mut self, id: u32, assessment: &Assessment) {
        let (major, minor) = match self.order {
            Order::SmallSets => (assessment.size, assessment.cost),
            Order::Nearest => (assessment.cost, assessment.size),
            Order::Breadth => (0, id),
        };
        self.pending
            .push(u128::from(!major) << 64 | u128::from(!minor) << 32 | u128::from(id));
    }

    /// Takes the next node out of the queue.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<u32> {
        self.pending.pop().map(|entry| entry as u32)
    }

    /// Takes every node out of the queue.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = u32> + use<> {
        std::mem::take(&mut self.pending)
            .into_iter()
            .map(|entry| entry as u32)
    }

    pub(super) fn num_pending(&self) -> usize {
        self.pending.len()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.arrivals.len()
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.tuples.memory_usage()
            + self.groups.memory_usage()
            + size_of_val(&*self.arrivals)
            + self.antichains.len()
                * (size_of::<Antichain<1>>() + 2 * Antichain::<1>::BYTES_PER_NODE)
            + self.pending.len() * (size_of::<u128>() + Antichain::<1>::BYTES_PER_NODE / 2)
    }
}
