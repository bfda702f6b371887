//! The paths through a graph, as a formula on how often each edge is taken: its Parikh image (after Seidl
//! and others, "Counting in Trees for Free", ICALP 2004).
//!
//! A path enters each node as often as it leaves it. Counts that do so may still have a cycle apart from the
//! path. So each node also has a rank, and one that is entered at all is entered from a lower rank.

use mata_core::{Budget, LimitError};

use super::atoms::candidate_length;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Kind};

/// The node at which every path starts. No edge enters it.
pub(super) const START: usize = 0;
/// The node at which every path ends. No edge leaves it.
pub(super) const END: usize = 1;
/// A graph with more edges is not looked at.
pub(super) const MOST_EDGES: usize = 4_000;
/// The most legs that a flow may have, since each is an integer variable.
const MOST_LEGS: usize = 120;

/// Some edges in a row.
#[derive(Clone)]
struct Leg {
    ends: [usize; 2],
    edges: Vec<usize>,
    count: Sum,
}

pub(super) struct Flow {
    legs: Vec<Leg>,
    /// How often each edge is taken.
    pub(super) counts: Vec<Sum>,
    /// That those are the counts of a path.
    pub(super) is_path: Formula,
}

impl Flow {
    /// The flow of the `edges`, each with its source and target. Returns `None` if there are too many.
    pub(super) fn new(
        edges: &[[usize; 2]],
        formulas: &mut Arithmetic,
    ) -> Result<Option<Self>, LimitError> {
        if edges.len() > MOST_EDGES {
            return Ok(None);
        }
        let mut legs = legs(edges, formulas)?;
        if legs.len() > MOST_LEGS {
            return Ok(None);
        }
        let (mut counts, mut all) = (vec![Sum::default(); edges.len()], Vec::new());
        for leg in &mut legs {
            leg.count = formulas.fresh(Kind::Integer).into();
            all.push(formulas.at_least(leg.count.clone(), 0));
            for &edge in &leg.edges {
                counts[edge] = std::mem::take(&mut counts[edge]) + leg.count.clone();
            }
        }
        let mut nodes = Vec::from_iter(legs.iter().flat_map(|it| it.ends).chain([START, END]));
        nodes.sort_unstable();
        nodes.dedup();
        let ranks = Vec::from_iter(
            nodes
                .iter()
                .map(|_| Sum::from(formulas.fresh(Kind::Integer))),
        );
        let rank = |node| ranks[nodes.partition_point(|&it| it < node)].clone();
        for &node in &nodes {
            let at = |end: usize| legs.iter().filter(move |it| it.ends[end] == node);
            let [left, entered] = [0, 1].map(|end| at(end).map(|it| it.count.clone()).sum::<Sum>());
            let surplus = Sum::number(i8::from(node == START) - i8::from(node == END));
            all.push(formulas.test(left - entered.clone() - surplus, Test::Zero));
            if node > END {
                let mut cases = vec![!formulas.at_least(entered, 1)];
                for leg in at(1).filter(|it| it.ends[0] != node) {
                    let both = [leg.count.clone(), rank(node) - rank(leg.ends[0])]
                        .map(|it| formulas.at_least(it, 1));
                    cases.push(formulas.and(both));
                }
                all.push(formulas.or(cases));
            }
        }
        let is_path = formulas.and(all);
        Ok(Some(Self {
            legs,
            counts,
            is_path,
        }))
    }

    /// The edges of a path with the `candidate` counts, by Hierholzer's algorithm.
    pub(super) fn path(
        &self,
        candidate: &Assignment,
        budget: &Budget,
    ) -> Result<Vec<usize>, LimitError> {
        let mut due = Vec::from_iter(
            self.legs
                .iter()
                .map(|it| candidate_length(&it.count, candidate)),
        );
        let (mut walked, mut backward) = (Vec::<&Leg>::new(), Vec::new());
        let mut meter = budget.meter("making a word");
        loop {
            let node = walked.last().map_or(START, |it| it.ends[1]);
            // Where the walk gets stuck, its last leg is the last of what is left of the path.
            if let Some(next) =
                (0..due.len()).find(|&it| due[it] > 0 && self.legs[it].ends[0] == node)
            {
                due[next] -= 1;
                walked.push(&self.legs[next]);
            } else if let Some(last) = walked.pop() {
                backward.extend(last.edges.iter().rev());
            } else {
                backward.reverse();
                return Ok(backward);
            }
            meter.step(due.len(), 0, || {
                size_of_val(&*walked) + size_of_val(&*backward)
            })?;
        }
    }
}

/// Joins the legs into a node with those out of it, wherever that makes fewer. So dead ends go too.
fn legs(edges: &[[usize; 2]], formulas: &mut Arithmetic) -> Result<Vec<Leg>, LimitError> {
    let leg = |ends, edges| Leg {
        ends,
        edges,
        count: Sum::default(),
    };
    let mut legs = Vec::from_iter(
        edges
            .iter()
            .enumerate()
            .map(|(at, &ends)| leg(ends, vec![at])),
    );
    for node in (END + 1..=edges.iter().flatten().copied().max().unwrap_or(END)).rev() {
        formulas.step(legs.len())?;
        let [out, into] =
            [0, 1].map(|end| Vec::from_iter(legs.iter().filter(|it| it.ends[end] == node)));
        if into.len() * out.len() >= into.len() + out.len()
            || out.iter().any(|it| it.ends[1] == node)
        {
            continue;
        }
        let pairs = into
            .iter()
            .flat_map(|first| out.iter().map(move |second| (first, second)));
        let joined = pairs.map(|(first, second)| {
            leg(
                [first.ends[0], second.ends[1]],
                [&first.edges[..], &second.edges].concat(),
            )
        });
        let joined = Vec::from_iter(joined);
        legs.retain(|it| !it.ends.contains(&node));
        legs.extend(joined);
    }
    Ok(legs)
}
