//! The order of the equations.
//!
//! A side whose variables occur nowhere else can take whatever word the other side spells. So its
//! equation only asks that the other side stays within its languages, and can be set aside after that.
//! This may free a side of another equation. A system that is used up in this way is *chain-free*, and
//! is always decided. What is left of any other is its *cycle*, such as `x·y = y·x`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use mata_algos::{concat_all, is_empty, try_intersect_trimmed};
use mata_core::{Budget, Limit, LimitError, Nfa};

use super::variables::{OPERATION, Variables, WordVariable, small};
use crate::transducer::Transducer;

/// A target is not narrowed to the image of its source if that has more states. It would only save cases.
const LARGEST_IMAGE: usize = 2_000;
/// Images are passed on through at most this many steps in a row, or a long chain would be quadratic.
const DEEPEST_IMAGE: usize = 64;

/// How the word of a target comes from that of its source.
#[derive(Clone, Debug)]
pub(super) enum Relation {
    Equal,
    Forward(Arc<Transducer>),
    /// The source is the output.
    Backward(Arc<Transducer>),
}

impl Relation {
    pub(super) fn is_equal(&self) -> bool {
        matches!(self, Self::Equal)
    }

    pub(super) fn turned(&self) -> Self {
        match self.clone() {
            Self::Equal => Self::Equal,
            Self::Forward(transducer) => Self::Backward(transducer),
            Self::Backward(transducer) => Self::Forward(transducer),
        }
    }

    /// The words of the target for those of the `source`.
    pub(super) fn image(&self, source: Arc<Nfa>, budget: &Budget) -> Result<Arc<Nfa>, LimitError> {
        let image = match self {
            Self::Equal => return Ok(source),
            Self::Forward(transducer) => transducer.image(&source, budget),
            Self::Backward(transducer) => transducer.preimage(&source, budget),
        };
        // There are two tapes, so only a limit can stop it, or a symbol that is kept for another use.
        let out_of_symbols = || LimitError::new(OPERATION, Limit::Ids);
        let image = image.map_err(|it| it.limit_error().cloned().unwrap_or_else(out_of_symbols))?;
        Ok(small(image, budget)?.into())
    }
}

/// An equation with a direction: the source is narrowed until the target can follow it.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) source: Vec<WordVariable>,
    pub(super) target: Vec<WordVariable>,
    pub(super) relation: Relation,
}

impl Step {
    pub(super) fn turned(&self) -> Self {
        Self {
            source: self.target.clone(),
            target: self.source.clone(),
            relation: self.relation.turned(),
        }
    }

    /// This step with what has been put for its variables, and without the ends that both sides share.
    pub(super) fn expanded(
        &self,
        variables: &Variables,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut source = variables.expanded(&self.source, budget)?;
        let mut target = variables.expanded(&self.target, budget)?;
        if self.relation.is_equal() {
            let common = source
                .iter()
                .zip(&target)
                .take_while(|it| it.0 == it.1)
                .count();
            source.drain(..common);
            target.drain(..common);
            while source.last().is_some_and(|it| target.last() == Some(it)) {
                source.pop();
                target.pop();
            }
        }
        Ok(Self {
            source,
            target,
            relation: self.relation.clone(),
        })
    }

    /// Steps of a low rank make few cases, and come first.
    fn rank(&self, is_measured: &[bool]) -> u8 {
        let has_length = self.target.iter().any(|it| is_measured[it.index()]);
        match (&self.relation, self.source.len(), self.target.len()) {
            (Relation::Equal, 1, _) if !has_length => 0,
            (Relation::Equal, _, 1) => 1,
            (Relation::Forward(_), ..) if !has_length => 1,
            _ if !has_length => 2,
            (Relation::Equal, ..) => 3,
            (Relation::Forward(_), ..) => 4,
            (Relation::Backward(_), ..) => 5,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// No variable of a target is in a later step, or in the cycle.
    pub(super) steps: Vec<Step>,
    /// The other equations, each in both directions.
    pub(super) cycle: Vec<Step>,
}

/// Returns `None` if it turns out that there is no solution.
pub(super) fn plan(
    equations: &[Step],
    variables: &mut Variables,
    budget: &Budget,
) -> Result<Option<Plan>, LimitError> {
    if variables.all.iter().any(|it| is_empty(&it.language)) {
        return Ok(None);
    }
    let mut others = Vec::new();
    for equation in equations {
        let step = equation.expanded(variables, budget)?;
        if let (&[kept], &[gone], Relation::Equal) = (&*step.source, &*step.target, &step.relation)
        {
            if !variables.narrow(kept, &variables.language(gone).clone(), budget)? {
                return Ok(None);
            }
            variables.substitute(gone, &[kept]);
        } else {
            others.push(step);
        }
    }
    // Equation i in its two directions is at 2i and 2i + 1.
    let mut directed = Vec::new();
    for equation in others {
        let step = equation.expanded(variables, budget)?;
        if !step.source.is_empty() || !step.target.is_empty() {
            directed.extend([step.turned(), step]);
        }
    }
    let plan = ordered(directed, variables);
    Ok(narrow_targets(&plan.steps, variables, budget)?.then_some(plan))
}

fn ordered(directed: Vec<Step>, variables: &Variables) -> Plan {
    let mut is_measured = Vec::from_iter(variables.all.iter().map(|it| it.is_measured));
    // For each variable, the steps that have it in their targets, and how many of those are left.
    let mut users = vec![Vec::new(); is_measured.len()];
    for (at, step) in directed.iter().enumerate() {
        step.target.iter().for_each(|it| users[it.index()].push(at));
    }
    let mut uses = Vec::from_iter(users.iter().map(Vec::len));
    let shared = |step: &Step| step.target.iter().filter(|it| uses[it.index()] > 1).count();
    let mut shared = Vec::from_iter(directed.iter().map(shared));
    let free = (0..directed.len()).filter(|&at| shared[at] == 0);
    let mut ready = BinaryHeap::from_iter(free.map(|at| (Reverse(0), at)));
    let (mut is_left, mut steps) = (vec![true; directed.len() / 2], Vec::new());
    while let Some((Reverse(rank), at)) = ready.pop() {
        let step = &directed[at];
        if !is_left[at / 2] {
            continue;
        } else if step.rank(&is_measured) > rank {
            ready.push((Reverse(step.rank(&is_measured)), at));
            continue;
        }
        is_left[at / 2] = false;
        let has_length = step.target.iter().any(|it| is_measured[it.index()]);
        for variable in step.source.iter().map(|it| it.index()) {
            is_measured[variable] |= has_length;
            uses[variable] -= 1;
            let others = users[variable].iter().filter(|&&it| is_left[it / 2]);
            for &last in others.take(usize::from(uses[variable] == 1)) {
                shared[last] -= 1;
                ready.extend((shared[last] == 0).then_some((Reverse(0), last)));
            }
        }
        steps.push(step.clone());
    }
    let cycle = directed
        .into_iter()
        .enumerate()
        .filter(|it| is_left[it.0 / 2]);
    Plan {
        steps,
        cycle: cycle.map(|it| it.1).collect(),
    }
}

/// Cuts each target of one variable to what its source can make, from the last step to the first.
/// Says whether all still have words.
fn narrow_targets(
    steps: &[Step],
    variables: &mut Variables,
    budget: &Budget,
) -> Result<bool, LimitError> {
    let mut depths = vec![0; variables.all.len()];
    for step in steps.iter().rev() {
        let &[target] = &step.target[..] else {
            continue;
        };
        let deepest = step.source.iter().map(|it| depths[it.index()]).max();
        depths[target.index()] = 1 + deepest.unwrap_or(0);
        if depths[target.index()] > DEEPEST_IMAGE {
            continue;
        }
        budget.meter(OPERATION).check(0, variables.memory_usage())?;
        let language = variables.language(target);
        let narrowed = budget.try_within(LARGEST_IMAGE + 16 * language.num_states(), |budget| {
            let source = concat_all(&variables.languages(&step.source), budget)?;
            try_intersect_trimmed(
                &*step.relation.image(source.into(), budget)?,
                language,
                budget,
            )
        })?;
        match narrowed {
            Some(narrowed) if is_empty(&narrowed) => return Ok(false),
            Some(narrowed) if narrowed.num_states() <= LARGEST_IMAGE => {
                variables.set(target, small(narrowed, budget)?.into());
            }
            _ => {}
        }
    }
    Ok(true)
}
