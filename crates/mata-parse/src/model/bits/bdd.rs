//! Mintermization of any guards, with BDDs.
//!
//! Each guard in turn splits the minterms found so far (D'Antoni and Veanes, "Minimization of
//! Symbolic Automata", POPL 2014): O(g · m) BDD operations for g guards and m minterms.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use mata_core::Meter;

use super::formula::{Formula, Op};
use super::signatures::Signatures;
use crate::text::error::ParseError;
use crate::text::limits::ReadLimits;

/// How many BDDs of the largest size may be alive at once.
const TOTAL_NODES_FACTOR: usize = 64;
const BYTES_PER_NODE: usize = 12;

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// Applies `operator`, unless that would visit more than `max_nodes` pairs of nodes.
pub(super) fn apply(left: &Bdd, right: &Bdd, operator: Operator, max_nodes: usize) -> Option<Bdd> {
    // The limited apply bounds only its result, so the work is counted by a dry run.
    if left.size().saturating_mul(right.size()) > max_nodes {
        Bdd::check_binary_op(max_nodes, left, right, operator)?;
    }
    Some(Bdd::binary_op(left, right, operator))
}

/// The set of each guard by itself.
pub(crate) fn of_each(
    guards: &[Formula],
    num_variables: usize,
    limits: &ReadLimits,
    meter: &mut Meter<'_>,
) -> Result<Vec<Bdd>, ParseError> {
    let mut context = Context::new(num_variables, limits, meter);
    guards.iter().map(|it| context.evaluate(it)).collect()
}

/// The minterms in the order of their least valuations.
pub(super) fn partition(
    guards: &[Formula],
    num_variables: usize,
    limits: &ReadLimits,
    meter: &mut Meter<'_>,
) -> Result<(Signatures, Vec<Bdd>), ParseError> {
    let mut context = Context::new(num_variables, limits, meter);
    let all = context.keep(context.variables.mk_true())?;
    let mut minterms = vec![(all, Vec::new())];
    for (guard, formula) in (0..).zip(guards) {
        let set = context.evaluate(formula)?;
        for at in 0..minterms.len() {
            let inside = context.apply(&minterms[at].0, &set, op_function::and)?;
            if inside.is_false() {
                context.release(inside);
                continue;
            }
            let outside = context.apply(&minterms[at].0, &set, op_function::and_not)?;
            if outside.is_false() {
                context.release(outside);
            } else if minterms.len() < limits.minterms {
                context.other_bytes += 96 + 8 * minterms[at].1.len();
                minterms.push((outside, minterms[at].1.clone()));
            } else {
                return Err(ParseError::too_many("minterms", limits.minterms));
            }
            context.release(std::mem::replace(&mut minterms[at].0, inside));
            context.other_bytes += 8;
            minterms[at].1.push(guard);
        }
        context.release(set);
    }
    minterms.sort_by_cached_key(|(set, _)| least_valuation(set));
    let mut signatures = Signatures::default();
    for (_, signature) in &minterms {
        signatures.intern(signature);
    }
    let sets = minterms.into_iter().map(|(set, _)| set).collect();
    Ok((signatures, sets))
}

/// A key that sorts nonempty sets by their least valuations. It lists the variables that are true
/// in that valuation, which is found by taking the low edge wherever it does not lead to false.
fn least_valuation(set: &Bdd) -> Vec<std::cmp::Reverse<BddVariable>> {
    let (mut ones, mut node) = (Vec::new(), set.root_pointer());
    while !node.is_terminal() {
        if set.low_link_of(node).is_zero() {
            ones.push(std::cmp::Reverse(set.var_of(node)));
            node = set.high_link_of(node);
        } else {
            node = set.low_link_of(node);
        }
    }
    ones
}

struct Context<'a, 'b> {
    variables: BddVariableSet,
    limits: &'a ReadLimits,
    meter: &'a mut Meter<'b>,
    live_nodes: usize,
    other_bytes: usize,
}

impl<'a, 'b> Context<'a, 'b> {
    fn new(num_variables: usize, limits: &'a ReadLimits, meter: &'a mut Meter<'b>) -> Self {
        Self {
            variables: BddVariableSet::new_anonymous(num_variables as u16),
            limits,
            meter,
            live_nodes: 0,
            other_bytes: 0,
        }
    }

    fn evaluate(&mut self, formula: &[Op]) -> Result<Bdd, ParseError> {
        const POSTFIX: &str = "a formula has its operands";
        let mut stack = Vec::new();
        let mut ops = formula.iter();
        while let Some(&op) = ops.next() {
            let result = match op {
                Op::Constant(true) => self.keep(self.variables.mk_true())?,
                Op::Constant(false) => self.keep(self.variables.mk_false())?,
                Op::Literal(variable, value) => {
                    let mut literals = vec![(variable, value)];
                    while let [Op::Literal(variable, value), Op::And, rest @ ..] = ops.as_slice() {
                        literals.push((*variable, *value));
                        ops = rest.iter();
                    }
                    self.keep(self.cube(&literals))?
                }
                Op::Not => {
                    let operand: Bdd = stack.pop().expect(POSTFIX);
                    let negation = operand.not();
                    self.release(operand);
                    self.keep(negation)?
                }
                Op::And | Op::Or => {
                    let (right, left) = stack.pop().zip(stack.pop()).expect(POSTFIX);
                    let operator = match op {
                        Op::And => op_function::and,
                        _ => op_function::or,
                    };
                    let result = self.apply(&left, &right, operator)?;
                    self.release(left);
                    self.release(right);
                    result
                }
            };
            stack.push(result);
        }
        Ok(stack.pop().expect(POSTFIX))
    }

    fn cube(&self, literals: &[(u32, bool)]) -> Bdd {
        let mut clause = BddPartialValuation::empty();
        for &(variable, value) in literals {
            let variable = BddVariable::from_index(variable as usize);
            if clause.get_value(variable) == Some(!value) {
                return self.variables.mk_false();
            }
            clause.set_value(variable, value);
        }
        self.variables.mk_conjunctive_clause(&clause)
    }

    fn apply(&mut self, left: &Bdd, right: &Bdd, operator: Operator) -> Result<Bdd, ParseError> {
        let max_nodes = self.limits.bdd_nodes;
        self.step(left.size().saturating_mul(right.size()))?;
        let result = apply(left, right, operator, max_nodes);
        self.keep(result.ok_or_else(|| ParseError::too_many("nodes in one BDD", max_nodes))?)
    }

    /// Accounts for a new BDD, and rids it of the spare room that an apply leaves.
    fn keep(&mut self, set: Bdd) -> Result<Bdd, ParseError> {
        self.live_nodes += set.size();
        let max_total = self.limits.bdd_nodes.saturating_mul(TOTAL_NODES_FACTOR);
        if self.live_nodes > max_total {
            return Err(ParseError::too_many("BDD nodes in all", max_total));
        }
        self.step(set.size())?;
        Ok(set.clone())
    }

    fn release(&mut self, set: Bdd) {
        self.live_nodes -= set.size();
    }

    fn step(&mut self, nodes: usize) -> Result<(), ParseError> {
        let memory = || BYTES_PER_NODE * self.live_nodes + self.other_bytes;
        Ok(self.meter.step(nodes.saturating_add(64), 0, memory)?)
    }
}
