//! The graph of Nielsen's transformation.
//!
//! Each step puts a word for a variable, and every solution is a path to the system with no equation. If no
//! variable occurs more than twice, no step makes a system longer, and the graph is finite. Otherwise it may
//! not be. The shortest systems come first, so a part of the graph is still a good search for solutions.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use mata_core::{Budget, LimitError};

use super::normal::normal;
use super::sides::{Equation, Item, MOST_ITEMS};

/// The node of the given system.
pub(super) const ROOT: usize = 0;

/// The step that puts `word` for `variable`.
pub(super) struct Step {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) variable: u32,
    pub(super) word: Vec<Item>,
}

impl Step {
    /// What it takes off the front of its variable, if that stays.
    pub(super) fn prefix(&self) -> Option<&[Item]> {
        self.word.strip_suffix(&[Item::Variable(self.variable)])
    }
}

pub(super) struct Graph {
    /// Those on a path to `solved`, by ascending sources.
    pub(super) steps: Vec<Step>,
    pub(super) nodes: usize,
    /// The node with no equation, if it was reached.
    pub(super) solved: Option<usize>,
    /// Whether every step was taken.
    pub(super) is_complete: bool,
}

impl Graph {
    /// Explores from a normal `system`, until it has written about `work` items.
    pub(super) fn new(
        system: Vec<Equation>,
        variables: usize,
        work: usize,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut systems = IndexSet::<_, DefaultHashBuilder>::from_iter([system]);
        let (mut open, mut steps) = (BinaryHeap::from([Reverse((0, ROOT))]), Vec::new());
        let (mut written, mut meter) = (0, budget.meter("Nielsen's transformation"));
        while written < work
            && let Some(&Reverse((..MOST_ITEMS, source))) = open.peek()
        {
            open.pop();
            for (variable, word) in cases(&systems[source]) {
                let put =
                    |it: &Equation| it.each_ref().map(|side| substituted(side, variable, &word));
                let next = Vec::from_iter(systems[source].iter().map(put));
                let cost = 16 + 8 * next.len() + size(&next);
                written += cost;
                meter.step(8 * cost, 0, || written * size_of::<Item>())?;
                let Some(next) = normal(next, variables) else {
                    continue;
                };
                let (target, is_new) = systems.insert_full(next);
                open.extend(is_new.then(|| Reverse((size(&systems[target]), target))));
                steps.push(Step {
                    source,
                    target,
                    variable,
                    word,
                });
            }
        }
        let mut graph = Self {
            steps,
            nodes: systems.len(),
            solved: systems.get_index_of(&Vec::new()),
            is_complete: open.is_empty(),
        };
        let (onward, solved) = (graph.tree(graph.solved, true), graph.solved);
        graph
            .steps
            .retain(|it| onward[it.target].is_some() || Some(it.target) == solved);
        graph.steps.sort_by_key(|it| it.source);
        Ok(graph)
    }

    pub(super) fn steps_from(&self, node: usize) -> &[Step] {
        let rest = &self.steps[self.steps.partition_point(|it| it.source < node)..];
        &rest[..rest.partition_point(|it| it.source == node)]
    }

    /// For each node, the last step of a shortest path from `root`. Or the first of one to it, if `is_backward`.
    pub(super) fn tree(&self, root: Option<usize>, is_backward: bool) -> Vec<Option<usize>> {
        let ends = |it: &Step| {
            if is_backward {
                (it.target, it.source)
            } else {
                (it.source, it.target)
            }
        };
        let mut leaving = vec![Vec::new(); self.nodes];
        (self.steps.iter().enumerate()).for_each(|(at, it)| leaving[ends(it).0].push(at));
        let (mut tree, mut queue) = (vec![None; self.nodes], VecDeque::from_iter(root));
        while let Some(node) = queue.pop_front() {
            for &step in &leaving[node] {
                let next = ends(&self.steps[step]).1;
                if tree[next].is_none() && Some(next) != root {
                    tree[next] = Some(step);
                    queue.push_back(next);
                }
            }
        }
        tree
    }
}

fn size(system: &[Equation]) -> usize {
    system.iter().flatten().map(Vec::len).sum()
}

fn substituted(side: &[Item], variable: u32, word: &[Item]) -> Vec<Item> {
    let parts = Vec::from_iter(side.split(|&it| it == Item::Variable(variable)));
    parts.join(word)
}

/// Substitutions that together cover every solution of `system`.
fn cases(system: &[Equation]) -> Vec<(u32, Vec<Item>)> {
    // An equation that says what a variable is leaves no choice.
    for (side, other) in system
        .iter()
        .flat_map(|[left, right]| [(left, right), (right, left)])
    {
        match side[..] {
            [Item::Variable(first), ..] if other.is_empty() => return vec![(first, Vec::new())],
            [only @ Item::Variable(variable)] if !other.contains(&only) => {
                return vec![(variable, other.clone())];
            }
            _ => {}
        }
    }
    // Otherwise a variable at the start is empty, or begins with what the other side begins with.
    let mut all = Vec::new();
    for [left, right] in system.iter().take(1) {
        for (first, other) in [(left[0], right[0]), (right[0], left[0])] {
            if let Item::Variable(variable) = first {
                all.extend([(variable, Vec::new()), (variable, vec![other, first])]);
            }
        }
    }
    all
}
