//! The Boolean search: a SAT solver proposes literals, and learns which cannot hold together.
//!
//! A *literal* here is any gate but a conjunction, negated or not.

use std::cell::{OnceCell, RefCell};

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};
use hashbrown::{HashMap, HashSet};
use mata_core::LimitError;

use super::formulas::{Atom, Formula, Formulas, Gate};
use super::variables::Kind;

const OPERATION: &str = "the Boolean search";

/// What a theory says of some literals.
pub(crate) enum Checked<V> {
    Solved(V),
    /// These rule out that the same are proposed again.
    Refuted(Vec<Lemma>),
}

impl<V> Checked<V> {
    pub(crate) fn conflict(literals: Vec<Formula>) -> Self {
        Self::Refuted(vec![Lemma::Conflict(literals)])
    }
}

pub(crate) enum Lemma {
    /// Formulas that cannot hold together.
    Conflict(Vec<Formula>),
    /// A literal, and an equivalent formula to use in its place.
    Split(Formula, Formula),
}

pub(crate) struct Cases<'a> {
    root: Formula,
    /// What a literal is replaced by.
    splits: HashMap<Formula, Formula>,
    /// The Boolean variables that are free in a quantifier, which are proposed along with it.
    parameters: HashMap<Formula, Vec<Formula>>,
    /// For each gate that has been encoded.
    variables: HashMap<Formula, batsat::Var>,
    solver: batsat::Solver<Watch<'a>>,
}

impl<'a> Cases<'a> {
    pub(crate) fn new<A: Atom>(
        formulas: &mut Formulas<A>,
        root: Formula,
    ) -> Result<Self, LimitError> {
        let watch = Watch {
            meter: crate::support::gauge::Gauge::new(formulas.budget(), OPERATION).into(),
            life: Default::default(),
            error: OnceCell::new(),
            bytes: 0,
        };
        let solver = batsat::Solver::new(SolverOpts::default(), watch);
        let mut cases = Self {
            root,
            splits: HashMap::new(),
            parameters: HashMap::new(),
            variables: HashMap::new(),
            solver,
        };
        cases.forbid(formulas, &[!root])?;
        Ok(cases)
    }

    /// Literals from which the root follows, in order, unless the lemmas and `assumptions` leave none.
    pub(crate) fn next<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        assumptions: &[Formula],
    ) -> Result<Option<Vec<Formula>>, LimitError> {
        self.encode(formulas, assumptions)?;
        let assumptions = Vec::from_iter(assumptions.iter().map(|&it| self.literal(it)));
        let outcome = self.solver.solve_limited(&assumptions);
        if let Some(error) = self.solver.cb_mut().error.take() {
            return Err(error);
        } else if outcome == lbool::FALSE {
            return Ok(None);
        }
        formulas
            .budget()
            .meter(OPERATION)
            .check(0, self.solver.cb().bytes + formulas.memory_usage())?;
        let holds = |formula| self.solver.value_lit(self.literal(formula)) == lbool::TRUE;
        let (mut literals, mut pending, mut seen) = (Vec::new(), vec![self.root], HashSet::new());
        while let Some(formula) = pending.pop() {
            match (formulas.gate(formula), self.splits.get(&formula)) {
                _ if !seen.insert(formula) => {}
                (Gate::And(inputs), _) if formula.is_negated() => {
                    // What is needed anyway, and then what no theory has to check, comes first.
                    let reasons = inputs.iter().map(|&it| !it).filter(|&it| holds(it));
                    pending.extend(reasons.min_by_key(|it| {
                        (
                            !seen.contains(it),
                            !matches!(formulas.gate(*it), Gate::Bool(_)),
                        )
                    }));
                }
                (Gate::And(inputs), _) => pending.extend(inputs),
                (_, Some(&split)) => pending.push(split),
                _ => {
                    let parameters = self.parameters.get(&formula.plain()).into_iter().flatten();
                    pending.extend(parameters.map(|&it| it.negated_if(!holds(it))));
                    literals.push(formula);
                }
            }
        }
        literals.sort_unstable();
        Ok(Some(literals))
    }

    pub(crate) fn learn<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        lemmas: Vec<Lemma>,
    ) -> Result<(), LimitError> {
        lemmas.into_iter().try_for_each(|lemma| match lemma {
            Lemma::Conflict(conflict) => self.forbid(formulas, &conflict),
            Lemma::Split(literal, split) => {
                self.splits.insert(literal, split);
                self.forbid(formulas, &[literal, !split])?;
                self.forbid(formulas, &[!literal, split])
            }
        })
    }

    fn forbid<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        conflict: &[Formula],
    ) -> Result<(), LimitError> {
        self.encode(formulas, conflict)
            .map(|()| self.add_clause(conflict.iter().map(|&it| !it)))
    }

    /// Gives a variable to each new gate below `roots`, and ties conjunctions to their inputs.
    fn encode<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        roots: &[Formula],
    ) -> Result<(), LimitError> {
        let (mut pending, mut new) = (roots.to_vec(), Vec::new());
        while let Some(gate) = pending.pop().map(Formula::plain) {
            if self.variables.contains_key(&gate) {
                continue;
            }
            self.variables.insert(gate, self.solver.new_var_default());
            new.push(gate);
            match formulas.gate(gate) {
                Gate::And(inputs) => pending.extend(inputs),
                Gate::Exists(..) => {
                    let free = formulas.free(gate)?;
                    let own = free
                        .iter()
                        .filter(|it| it.kind() == Kind::Bool)
                        .map(|&it| formulas.add(Gate::Bool(it)));
                    pending.extend(&*self.parameters.entry(gate).or_insert(own.collect()));
                }
                Gate::Bool(_) | Gate::Atom(_) => {}
            }
        }
        for &gate in &new {
            if let Gate::And(inputs) = formulas.gate(gate) {
                inputs
                    .iter()
                    .for_each(|&it| self.add_clause([!gate, it].into_iter()));
                self.add_clause(inputs.iter().map(|&it| !it).chain([gate]));
            }
        }
        formulas.step(new.len())
    }

    fn add_clause(&mut self, clause: impl Iterator<Item = Formula>) {
        let mut clause = Vec::from_iter(clause.map(|it| self.literal(it)));
        self.solver.cb_mut().bytes += bytes_of(&clause);
        self.solver.add_clause_reuse(&mut clause);
    }

    fn literal(&self, formula: Formula) -> Lit {
        Lit::new(self.variables[&formula.plain()], !formula.is_negated())
    }
}

/// Stops the SAT solver when the budget runs out.
struct Watch<'a> {
    meter: RefCell<crate::support::gauge::Gauge>,
    life: std::marker::PhantomData<&'a ()>,
    /// The solver asks again before it really stops.
    error: OnceCell<LimitError>,
    /// Those of the clauses.
    bytes: usize,
}

fn bytes_of<T>(clause: &[T]) -> usize {
    32 + size_of_val(clause)
}

impl Callbacks for Watch<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: batsat::ClauseKind) {
        self.bytes += bytes_of(clause);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(bytes_of(clause));
    }

    fn stop(&self) -> bool {
        if let Err(error) = self.meter.borrow_mut().step(100, || self.bytes) {
            self.error.get_or_init(|| error);
        }
        self.error.get().is_some()
    }
}
