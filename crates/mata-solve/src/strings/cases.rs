//! The Boolean search: a SAT solver proposes memberships, and learns which cannot hold together.

use std::cell::{OnceCell, RefCell};

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};
use mata_core::{Budget, LimitError, Meter};

use super::circuit::{Circuit, Formula, Gate};
use super::theory::{Checked, Theory, Values};
use crate::expr::stop::Stop;

const OPERATION: &str = "the Boolean search";

/// Values under which all the `formulas` hold, if there are any.
pub(super) fn search(
    circuit: &Circuit,
    formulas: Vec<Formula>,
    theory: &mut Theory<'_>,
    budget: &Budget,
) -> Result<Option<Values>, Stop> {
    if let Some(literals) = enough(circuit, formulas.clone(), |_| None) {
        return theory.solve(&literals);
    } else if formulas.contains(&Formula::FALSE) {
        return Ok(None);
    }
    let watch = Watch {
        meter: budget.meter(OPERATION).into(),
        error: OnceCell::new(),
        bytes: 0,
    };
    let mut solver = batsat::Solver::new(SolverOpts::default(), watch);
    let variables = Vec::from_iter((0..circuit.len()).map(|_| solver.new_var_default()));
    let literal = |formula: Formula| Lit::new(variables[formula.index()], !formula.is_negated());
    let add = |solver: &mut batsat::Solver<Watch<'_>>, clause: &[Formula]| {
        solver.add_clause_reuse(&mut clause.iter().copied().map(literal).collect());
    };
    formulas.iter().for_each(|&it| add(&mut solver, &[it]));
    let (mut pending, mut is_seen) = (formulas.clone(), vec![false; circuit.len()]);
    while let Some(formula) = pending.pop() {
        if let (Gate::And(inputs), false) = (
            circuit.gate(formula),
            std::mem::replace(&mut is_seen[formula.index()], true),
        ) {
            let gate = formula.negated_if(formula.is_negated());
            inputs.iter().for_each(|&it| add(&mut solver, &[!gate, it]));
            add(
                &mut solver,
                &Vec::from_iter(inputs.iter().map(|&it| !it).chain([gate])),
            );
            pending.extend(inputs);
        }
    }
    loop {
        let outcome = solver.solve_limited(&[]);
        if let Some(error) = solver.cb_mut().error.take() {
            return Err(error.into());
        } else if outcome == lbool::FALSE {
            return Ok(None);
        }
        budget.meter(OPERATION).check(0, solver.cb().bytes)?;
        let false_input = |inputs: &[Formula]| {
            inputs
                .iter()
                .copied()
                .find(|&it| solver.value_lit(literal(it)) == lbool::FALSE)
        };
        let literals = enough(circuit, formulas.clone(), false_input)
            .expect("the assignment satisfies each gate");
        match theory.check(&literals)? {
            Checked::Solved(values) => return Ok(Some(values)),
            Checked::Conflicts(all) => {
                for conflict in all {
                    solver.cb_mut().bytes += bytes_of(&conflict);
                    add(
                        &mut solver,
                        &Vec::from_iter(conflict.into_iter().map(|it| !it)),
                    );
                }
            }
        }
    }
}

/// Memberships and variables, negated or not, from which the `formulas` follow. For a negated
/// conjunction it needs one `false_input`.
fn enough(
    circuit: &Circuit,
    mut formulas: Vec<Formula>,
    false_input: impl Fn(&[Formula]) -> Option<Formula>,
) -> Option<Vec<Formula>> {
    let (mut literals, mut is_seen) = (Vec::new(), vec![[false; 2]; circuit.len()]);
    while let Some(formula) = formulas.pop() {
        match circuit.gate(formula) {
            _ if std::mem::replace(
                &mut is_seen[formula.index()][usize::from(formula.is_negated())],
                true,
            ) => {}
            Gate::And(inputs) if formula.is_negated() => formulas.push(!false_input(inputs)?),
            Gate::And(inputs) => formulas.extend(inputs),
            _ => literals.push(formula),
        }
    }
    literals.sort_unstable();
    Some(literals)
}

/// Stops the SAT solver when the budget runs out.
struct Watch<'a> {
    meter: RefCell<Meter<'a>>,
    /// The solver asks again before it really stops.
    error: OnceCell<LimitError>,
    /// Those of the learnt clauses.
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
        if let Err(error) = self.meter.borrow_mut().step(100, 0, || self.bytes) {
            self.error.get_or_init(|| error);
        }
        self.error.get().is_some()
    }
}
