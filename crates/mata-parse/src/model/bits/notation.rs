//! A set of minterms as a formula.
//!
//! The *Shannon expansion* of its BDD writes each node as `!x & low | x & high`. That reads well,
//! but repeats shared nodes, and so can be exponentially long. In that case the set is written in
//! terms of the guards that the minterms came from, which takes polynomial length.

use biodivine_lib_bdd::{Bdd, BddPointer};
use mata_core::{Alphabet, LimitError, Meter};

use super::Minterms;
use super::formula::{self, Op};

/// An expansion of up to so many nodes is always good enough.
const SHORT: usize = 1000;
/// Bytes for each step of a formula while it is printed.
const BYTES_PER_OP: usize = 32;

impl Minterms {
    /// A formula for the nonempty set `minterms`, in which variable `v` is written `names[v]`.
    pub(crate) fn formula(
        &self,
        minterms: &Alphabet,
        names: &[String],
        meter: &mut Meter<'_>,
    ) -> Result<String, LimitError> {
        let union = self.union(minterms, meter)?;
        let length = union.as_ref().map_or(usize::MAX, expansion_length);
        let by_guards = if length > SHORT {
            self.in_guards(minterms, length, meter)?
        } else {
            None
        };
        let ops = match (by_guards, union) {
            (Some(ops), _) => ops,
            (None, union) => expansion(&union.expect("only a BDD can be shorter"), meter)?,
        };
        let mut text = String::new();
        formula::print(&mut text, &ops, names);
        Ok(text)
    }

    /// The set as ranges of valuations read as binary numbers, if that takes only a few.
    pub(crate) fn number_ranges(
        &self,
        minterms: &Alphabet,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<(u64, u64)>>, LimitError> {
        let width = self.variables.len();
        if width >= 64 {
            return Ok(None);
        }
        Ok(self
            .union(minterms, meter)?
            .and_then(|set| few_ranges(&set, width)))
    }

    /// The set as one of the guards or else in terms of them all, if that has under `max` steps.
    fn in_guards(
        &self,
        minterms: &Alphabet,
        max: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Op>>, LimitError> {
        meter.step(self.signatures.memory_usage(), 0, || 0)?;
        let is_the_set = |ranges: &Vec<_>| minterms.ranges().eq(ranges.iter().cloned());
        if let Some(guard) = self.symbols_by_guard().iter().position(is_the_set) {
            return Ok(Some(self.guards[guard].to_vec()));
        }
        let one_minterm: usize = self.guards.iter().map(|guard| guard.len() + 2).sum();
        if one_minterm.saturating_mul(minterms.len() as usize) > max {
            return Ok(None);
        }
        let mut ops = Vec::new();
        for (earlier, minterm) in minterms.iter().enumerate() {
            let signature = self.signatures.get(minterm.index());
            for (guard, formula) in (0..).zip(&self.guards) {
                ops.extend_from_slice(formula);
                ops.extend(signature.binary_search(&guard).err().map(|_| Op::Not));
                ops.extend((guard > 0).then_some(Op::And));
            }
            ops.extend((earlier > 0).then_some(Op::Or));
            meter.step(one_minterm, 0, || BYTES_PER_OP * ops.len())?;
        }
        Ok(Some(ops))
    }
}

fn few_ranges(set: &Bdd, width: usize) -> Option<Vec<(u64, u64)>> {
    const FEW: usize = 24;
    let mut ranges: Vec<(u64, u64)> = Vec::new();
    let mut blocks = vec![(set.root_pointer(), 0, 0_u64)];
    while let Some((node, variable, first)) = blocks.pop() {
        let size = 1 << (width - variable);
        match (node.as_bool(), ranges.last_mut()) {
            (Some(false), _) => {}
            (Some(true), Some((_, last))) if *last + 1 == first => *last += size,
            (Some(true), _) => ranges.push((first, first + (size - 1))),
            (None, _) => {
                let (low, high) = if set.var_of(node).to_index() == variable {
                    (set.low_link_of(node), set.high_link_of(node))
                } else {
                    (node, node)
                };
                blocks.extend([
                    (high, variable + 1, first + size / 2),
                    (low, variable + 1, first),
                ]);
            }
        }
        if ranges.len() > FEW {
            return None;
        }
    }
    Some(ranges)
}

/// The number of inner nodes of the BDD if it were unfolded into a tree. One pass will do, since
/// children are stored before their parents.
fn expansion_length(set: &Bdd) -> usize {
    let mut lengths = vec![0_usize; set.size()];
    for node in set.pointers().skip(2) {
        let children = [set.low_link_of(node), set.high_link_of(node)];
        let below = children.map(|child| lengths[child.to_index()]);
        lengths[node.to_index()] = below.into_iter().fold(1, usize::saturating_add);
    }
    lengths[set.root_pointer().to_index()]
}

fn expansion(set: &Bdd, meter: &mut Meter<'_>) -> Result<Vec<Op>, LimitError> {
    enum Step {
        Node(BddPointer),
        Emit(Op),
    }
    use Step::{Emit, Node};
    let mut ops = Vec::new();
    let mut steps = vec![Node(set.root_pointer())];
    while let Some(step) = steps.pop() {
        meter.step(1, 0, || BYTES_PER_OP * ops.len())?;
        let node = match step {
            Node(node) if !node.is_terminal() => node,
            Node(leaf) => {
                ops.push(Op::Constant(leaf.is_one()));
                continue;
            }
            Emit(op) => {
                ops.push(op);
                continue;
            }
        };
        let (low, high) = (set.low_link_of(node), set.high_link_of(node));
        let literal = |value| Emit(Op::Literal(set.var_of(node).to_index() as u32, value));
        let (and, or) = (|| Emit(Op::And), || Emit(Op::Or));
        // The steps of a node go on the stack last first.
        match (low.as_bool(), high.as_bool()) {
            (Some(_), Some(value)) => steps.push(literal(value)),
            (Some(false), None) => steps.extend([and(), Node(high), literal(true)]),
            (None, Some(false)) => steps.extend([and(), Node(low), literal(false)]),
            (Some(true), None) => steps.extend([or(), Node(high), literal(false)]),
            (None, Some(true)) => steps.extend([or(), Node(low), literal(true)]),
            (None, None) => {
                steps.extend([or(), and(), Node(high), literal(true)]);
                steps.extend([and(), Node(low), literal(false)]);
            }
        }
    }
    Ok(ops)
}
