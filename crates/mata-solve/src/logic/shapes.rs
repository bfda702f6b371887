//! Formulas up to a renaming that keeps the order of their free variables, which is free on automata.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use mata_core::LimitError;

use super::formulas::{Atom, Formula, Formulas, Gate};
use super::variables::Var;
use crate::support::recursion::deeper;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape(u32);

/// An input: its shape, whether it is negated, and its variables by their ranks in the whole.
type Part = (Shape, bool, Vec<Var>);

#[derive(PartialEq, Eq, Hash)]
enum Outline<A> {
    /// Whether they are under a quantifier shows in their ranks.
    Parts(Vec<Part>, usize),
    Bool,
    Atom(A),
}

pub(super) struct Shapes<A> {
    /// With the number of gates, were none shared.
    outlines: IndexMap<Outline<A>, u32, DefaultHashBuilder>,
    known: HashMap<Formula, Shape>,
}

impl<A: Atom> Shapes<A> {
    pub(super) fn new() -> Self {
        Self {
            outlines: IndexMap::default(),
            known: HashMap::new(),
        }
    }

    pub(super) fn size(&self, shape: Shape) -> u32 {
        self.outlines[shape.0 as usize]
    }

    /// The shape of the gate of `formula`.
    pub(super) fn of(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
    ) -> Result<Shape, LimitError> {
        if let Some(&known) = self.known.get(&formula.plain()) {
            return Ok(known);
        }
        let free = formulas.free(formula)?;
        let ranked = |variable: Var, bound: &[Var]| {
            let rank = free
                .binary_search(&variable)
                .unwrap_or_else(|_| free.len() + bound.partition_point(|it| *it < variable));
            Var::new(variable.kind(), rank)
        };
        let (bound, inputs) = match formulas.gate(formula) {
            Gate::And(inputs) => (Vec::new(), inputs.clone()),
            Gate::Exists(bound, body) => (bound.clone(), vec![*body]),
            Gate::Bool(_) => return Ok(self.add(formula, Outline::Bool, 1)),
            Gate::Atom(atom) => {
                return Ok(self.add(
                    formula,
                    Outline::Atom(atom.renamed(|it| ranked(it, &[]))),
                    1,
                ));
            }
        };
        let (mut parts, mut size) = (Vec::new(), 1_u32);
        for input in inputs {
            let shape = deeper(|| self.of(formulas, input))?;
            let ranks = Vec::from_iter(formulas.free(input)?.iter().map(|&it| ranked(it, &bound)));
            formulas.step(ranks.len())?;
            parts.push((shape, input.is_negated(), ranks));
            size = size.saturating_add(self.size(shape));
        }
        parts.sort_unstable();
        Ok(self.add(formula, Outline::Parts(parts, free.len()), size))
    }

    fn add(&mut self, formula: Formula, outline: Outline<A>, size: u32) -> Shape {
        let shape = Shape(self.outlines.insert_full(outline, size).0 as u32);
        self.known.insert(formula.plain(), shape);
        shape
    }
}
