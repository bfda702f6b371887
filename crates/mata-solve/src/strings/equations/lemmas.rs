//! The lemmas of one turn.

use super::counting::counts;
use super::lengths::{of_all_paths, of_some_paths};
use super::nielsen::Graph;
use super::normal::normal;
use super::sides::{Equation, Item, Sides};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::logic::formulas::Formula;
use crate::strings::atoms::Atoms;
use crate::strings::texts::{Text, TextId};
use crate::support::union_find::leader;

/// This many equations are also tried alone, where the others might make the graph infinite.
const MOST_ALONE: usize = 8;
/// Replacements alone are a reason to count letters only among so few texts, and in the later turn.
const FEW_TEXTS: usize = 16;

/// How far one turn goes.
pub(in crate::strings) struct Turn {
    pub(in crate::strings) work: usize,
    pub(in crate::strings) paths: usize,
    /// Whether it gives the lemmas on counts, and on all lengths. They slow arithmetic down.
    pub(in crate::strings) counts_letters: bool,
    pub(in crate::strings) bounds_lengths: bool,
}

pub(in crate::strings) enum Transformed {
    /// There is no solution.
    Conflict(Lemma),
    /// There may be none of these.
    Lemmas(Vec<Lemma>),
}

/// What follows from `literals`, whose `texts` ascend and include their own parts.
pub(in crate::strings) fn transform(
    literals: &[Formula],
    texts: &[TextId],
    turn: &Turn,
    atoms: &mut Atoms<'_>,
) -> Result<Transformed, NoAnswer> {
    let is_equation = |&it: &Formula| !it.is_negated() && atoms.positions.occurrence(it).is_some();
    let equations = Vec::from_iter(literals.iter().copied().filter(is_equation));
    let mut tried = 0;
    for alone in equations.chunks(1).filter(|_| equations.len() > 1) {
        if tried < MOST_ALONE
            && let Some(sides) = Sides::new(alone, atoms)?
        {
            tried += 1;
            if graphs(&sides, turn.work / 2, atoms)?.is_none() {
                return Ok(Transformed::Conflict(implied(alone, Formula::FALSE, atoms)));
            }
        }
    }
    let (mut lemmas, sides) = (Vec::new(), Sides::new(&equations, atoms)?);
    if let Some(sides) = &sides {
        let Some(graphs) = graphs(sides, turn.work, atoms)? else {
            return Ok(Transformed::Conflict(implied(
                &equations,
                Formula::FALSE,
                atoms,
            )));
        };
        let sizes = Vec::from_iter(
            sides
                .texts
                .iter()
                .map(|it| it.map(|it| atoms.positions.size(it).clone())),
        );
        let are_free = sides
            .texts
            .iter()
            .flatten()
            .all(|&it| matches!(atoms.texts.get(it), Text::Variable(_)));
        for graph in graphs.iter().filter(|it| it.solved.is_some()) {
            if turn.bounds_lengths
                && graph.is_complete
                && let Some(all) = of_all_paths(graph, &sizes, atoms.formulas)?
            {
                lemmas.push(implied(&equations, all, atoms));
            }
            if are_free {
                let some = of_some_paths(graph, &sizes, turn.paths, atoms.formulas)?;
                lemmas.push(Lemma::Guess(equations.clone(), some));
            }
        }
    }
    let has_replacement = texts
        .iter()
        .any(|&it| matches!(atoms.texts.get(it), Text::Replace(_)));
    let is_due = match sides {
        Some(_) => turn.counts_letters,
        None => turn.bounds_lengths && has_replacement && texts.len() <= FEW_TEXTS,
    };
    if is_due {
        let counts = counts(literals, texts, atoms)?;
        lemmas.extend(
            (counts != Formula::TRUE)
                .then(|| Lemma::Implication(literals.into(), atoms.guarded(texts, counts))),
        );
    }
    Ok(Transformed::Lemmas(lemmas))
}

fn implied(literals: &[Formula], conclusion: Formula, atoms: &mut Atoms<'_>) -> Lemma {
    let texts = literals
        .iter()
        .filter_map(|&it| atoms.roles.texts_of(atoms.formulas, it));
    let texts = Vec::from_iter(texts.flatten());
    Lemma::Implication(literals.into(), atoms.guarded(&texts, conclusion))
}

/// A graph for each set of equations that share no variable with the others. Returns `None` if one of
/// them has no solution.
fn graphs(sides: &Sides, work: usize, atoms: &Atoms<'_>) -> Result<Option<Vec<Graph>>, NoAnswer> {
    let variables = sides.texts.len();
    let Some(system) = normal(sides.equations.clone(), variables) else {
        return Ok(None);
    };
    let (systems, mut graphs) = (independent(system, variables), Vec::new());
    let share = work / systems.len().max(1);
    for system in systems {
        let graph = Graph::new(system, variables, share, atoms.formulas.budget())?;
        if graph.is_complete && graph.solved.is_none() {
            return Ok(None);
        }
        graphs.push(graph);
    }
    Ok(Some(graphs))
}

fn independent(system: Vec<Equation>, variables: usize) -> Vec<Vec<Equation>> {
    // Union-find over the variables, and then the equations.
    let mut leaders = Vec::from_iter(0..(variables + system.len()) as u32);
    for (own, equation) in (variables..).zip(&system) {
        for item in equation.iter().flatten() {
            if let Item::Variable(variable) = *item {
                let other = leader(&mut leaders, variable as usize);
                leaders[other] = own as u32;
            }
        }
    }
    let mut systems = vec![Vec::new(); system.len()];
    for (own, equation) in (variables..).zip(system) {
        systems[leader(&mut leaders, own) - variables].push(equation);
    }
    systems.retain(|it| !it.is_empty());
    systems
}
