//! The lengths of the solutions in a graph of Nielsen's transformation.
//!
//! They need not be linear: a cycle that puts `y·x` for `x` makes `|x|` a multiple of `|y|`. So there are two
//! formulas. One has only lengths of solutions, and a layout finds their words. The other has them all.

use hashbrown::HashMap;
use mata_core::LimitError;

use super::nielsen::{Graph, ROOT, Step};
use super::sides::Item;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Kind;
use crate::strings::flows::{END, Flow, START};

/// A cycle is followed for at most this many steps.
const LONGEST_CYCLE: usize = 1_000;

/// The lengths on up to so `many` paths, whose cycles are taken any number of times. `sizes` has the length of
/// each variable that stands for a text.
pub(super) fn of_some_paths(
    graph: &Graph,
    sizes: &[Option<Sum>],
    many: usize,
    formulas: &mut Arithmetic,
) -> Result<Formula, LimitError> {
    let (before, after) = (
        graph.tree(Some(ROOT), false),
        graph.tree(graph.solved, true),
    );
    let (mut is_used, mut cases) = (vec![false; graph.steps.len()], Vec::new());
    // Each path is a shortest one through a step that no earlier path has.
    let first = after[ROOT];
    for middle in first.into_iter().chain(0..graph.steps.len()) {
        if is_used[middle] || cases.len() == many {
            continue;
        }
        let mut backward = Vec::from_iter(std::iter::successors(Some(middle), |&it| {
            after[graph.steps[it].target]
        }));
        backward.reverse();
        backward.extend(std::iter::successors(
            before[graph.steps[middle].source],
            |&it| before[graph.steps[it].source],
        ));
        let mut path = Path {
            lengths: HashMap::new(),
            conditions: Vec::new(),
            formulas,
        };
        for step in backward {
            is_used[step] = true;
            path.undo(&graph.steps[step], graph)?;
        }
        cases.push(path.formula(sizes));
    }
    Ok(formulas.or(cases))
}

/// The lengths at a node of one path, which is followed from its end.
struct Path<'f> {
    lengths: HashMap<u32, Sum>,
    conditions: Vec<Formula>,
    formulas: &'f mut Arithmetic,
}

impl Path<'_> {
    fn any_natural(&mut self) -> Sum {
        let number = Sum::from(self.formulas.fresh(Kind::Integer));
        self.conditions
            .push(self.formulas.at_least(number.clone(), 0));
        number
    }

    /// The length of `word`. A variable that no later step has may have any.
    fn length(&mut self, word: &[Item]) -> Sum {
        let length = |&item: &Item| match item {
            Item::Letter(_) => Sum::number(1),
            Item::Variable(variable) => self.lengths.get(&variable).cloned().unwrap_or_else(|| {
                let any = self.any_natural();
                self.lengths.entry(variable).or_insert(any).clone()
            }),
        };
        word.iter().map(length).sum()
    }

    /// Goes back over `step`, and round the other cycles at its source.
    fn undo(&mut self, step: &Step, graph: &Graph) -> Result<(), LimitError> {
        let length = self.length(&step.word);
        self.formulas.step(64 * (1 + length.terms().len()))?;
        self.lengths.insert(step.variable, length);
        for other in graph
            .steps_from(step.source)
            .iter()
            .filter(|&it| !std::ptr::eq(it, step))
        {
            let Some(word) = cycle(graph, other) else {
                continue;
            };
            // A product has to be linear, so the cycle is taken only where its word is as short as can be.
            let (gain, times) = (self.length(&word), self.any_natural());
            let least = match gain.constant.is_zero() {
                true => gain.terms().iter().map(|it| &it.1).sum(),
                false => gain.constant.clone(),
            };
            let length = self.length(&[Item::Variable(other.variable)]) + &times * &least;
            self.lengths.insert(other.variable, length);
            let cases = [
                !self.formulas.at_least(times, 1),
                self.formulas.test(gain - Sum::number(least), Test::Zero),
            ];
            self.conditions.push(self.formulas.or(cases));
        }
        Ok(())
    }

    fn formula(mut self, sizes: &[Option<Sum>]) -> Formula {
        for (variable, size) in (0..).zip(sizes) {
            if let Some((length, size)) = self.lengths.remove(&variable).zip(size.clone()) {
                self.conditions
                    .push(self.formulas.test(length - size, Test::Zero));
            }
        }
        self.formulas.and(self.conditions)
    }
}

/// What is taken off the variable of `first`, if such steps on that variable alone lead back to its source.
fn cycle(graph: &Graph, first: &Step) -> Option<Vec<Item>> {
    let (mut word, mut step) = (first.prefix()?.to_vec(), first);
    while step.target != first.source {
        let mut onward = graph.steps_from(step.target).iter();
        step = onward
            .find(|it| it.variable == first.variable && it.prefix().is_some())
            .filter(|_| word.len() < LONGEST_CYCLE)?;
        word.extend(step.prefix()?);
    }
    Some(word)
}

/// A formula that the lengths of every solution satisfy, unless the complete `graph` is too large. A variable
/// has the letters that its steps take off. It has no more, if it comes to an end and no other variable is put
/// into it.
pub(super) fn of_all_paths(
    graph: &Graph,
    sizes: &[Option<Sum>],
    formulas: &mut Arithmetic,
) -> Result<Option<Formula>, LimitError> {
    debug_assert!(graph.is_complete);
    let mut numbers = HashMap::new();
    let mut node = |it: usize| {
        let next = END + 1 + numbers.len();
        *numbers.entry(it).or_insert(next)
    };
    let mut edges = Vec::from_iter(
        graph
            .steps
            .iter()
            .map(|it| [node(it.source), node(it.target)]),
    );
    edges.push([START, node(ROOT)]);
    edges.extend(graph.solved.map(|it| [node(it), END]));
    let Some(flow) = Flow::new(&edges, formulas)? else {
        return Ok(None);
    };
    let mut all = vec![flow.is_path];
    for (variable, size) in (0..)
        .zip(sizes)
        .filter_map(|it| Some((it.0, it.1.clone()?)))
    {
        let (mut letters, mut ends, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (step, count) in graph
            .steps
            .iter()
            .zip(&flow.counts)
            .filter(|it| it.0.variable == variable)
        {
            let word = step.prefix().unwrap_or(&step.word);
            let own = word
                .iter()
                .filter(|it| matches!(it, Item::Letter(_)))
                .count();
            letters.push(count * &own.into());
            ends.extend(step.prefix().is_none().then(|| count.clone()));
            others.extend((own < word.len()).then(|| count.clone()));
        }
        let [letters, ends, others] = [letters, ends, others].map(|it| it.into_iter().sum::<Sum>());
        let cases = [
            !formulas.at_least(size.clone() - letters.clone(), 1),
            !formulas.at_least(ends, 1),
            formulas.at_least(others, 1),
        ];
        all.extend([formulas.at_least(size - letters, 0), formulas.or(cases)]);
    }
    Ok(Some(formulas.and(all)))
}
