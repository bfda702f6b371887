//! Mintermization without BDDs, for guards with short disjunctive normal forms over at most 64
//! variables, which nearly all real ones have.
//!
//! Each guard becomes a list of cubes, and one decision tree splits all the cubes at once. A leaf
//! is a cube on which every guard is constant. That takes O(c · v) for c cubes over v variables
//! when they overlap little. It gives up when they do not, and BDDs take over.

use mata_core::Meter;

use super::formula::{Formula, Op};
use super::signatures::Signatures;
use crate::text::error::ParseError;
use crate::text::limits::ReadLimits;

/// A conjunction of literals. Variable 0 is the highest bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cube {
    pub(super) fixed: u64,
    /// Zero outside `fixed`.
    pub(super) values: u64,
}

impl Cube {
    pub(super) const MAX_VARIABLES: usize = 64;

    pub(super) fn bit(variable: usize) -> u64 {
        1 << (63 - variable)
    }

    fn of(fixed: u64, value: bool) -> Self {
        let values = if value { fixed } else { 0 };
        Self { fixed, values }
    }

    fn and(self, other: Self) -> Option<Self> {
        let clash = (self.values ^ other.values) & self.fixed & other.fixed;
        (clash == 0).then_some(Self {
            fixed: self.fixed | other.fixed,
            values: self.values | other.values,
        })
    }
}

/// The leaves of the tree, each with its minterm.
pub(super) type Leaves = Vec<(u32, Cube)>;

/// The minterms in the order of their least valuations, or `None` if this method does not suit.
pub(super) fn partition(
    guards: &[Formula],
    limits: &ReadLimits,
    meter: &mut Meter<'_>,
) -> Result<Option<(Signatures, Leaves)>, ParseError> {
    let mut items = Vec::new();
    let mut expander = Expander::default();
    for (guard, formula) in (0..).zip(guards) {
        let Some(cubes) = expander.expand(formula) else {
            return Ok(None);
        };
        items.extend(cubes.iter().map(|&cube| (cube, guard)));
        meter.step(formula.len(), 0, || size_of_val(&*items))?;
    }
    let mut tree = Tree {
        credit: (1 << 16) + 256 * items.len(),
        items,
        holds: vec![false; guards.len()],
        holding: Vec::new(),
        signature: Vec::new(),
        signatures: Signatures::default(),
        leaves: Vec::new(),
        max_minterms: limits.minterms,
        meter,
    };
    match tree.split(Cube::default(), 0) {
        Ok(()) => {
            tree.leaves.sort_by_key(|&(minterm, _)| minterm);
            Ok(Some((tree.signatures, tree.leaves)))
        }
        Err(Stop::Unsuited) => Ok(None),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// Evaluates a formula on a stack of disjunctions, which lie end to end in one array.
#[derive(Default)]
struct Expander {
    cubes: Vec<Cube>,
    starts: Vec<usize>,
    /// The cubes that may still be touched.
    credit: usize,
}

impl Expander {
    fn expand(&mut self, formula: &[Op]) -> Option<&[Cube]> {
        self.cubes.clear();
        self.starts.clear();
        self.credit = 256 + 16 * formula.len();
        let mut ops = formula.iter();
        while let Some(&op) = ops.next() {
            match op {
                Op::Constant(value) => {
                    self.starts.push(self.cubes.len());
                    self.cubes.extend(value.then(Cube::default));
                }
                Op::Literal(variable, value) => {
                    let mut cube = Some(Cube::of(Cube::bit(variable as usize), value));
                    while let [Op::Literal(variable, value), Op::And, rest @ ..] = ops.as_slice() {
                        let literal = Cube::of(Cube::bit(*variable as usize), *value);
                        cube = cube.and_then(|cube| cube.and(literal));
                        ops = rest.iter();
                    }
                    self.starts.push(self.cubes.len());
                    self.cubes.extend(cube);
                }
                Op::Or => drop(self.starts.pop()),
                Op::And => self.and()?,
                Op::Not => self.not()?,
            }
        }
        Some(&self.cubes)
    }

    fn and(&mut self) -> Option<()> {
        let (middle, end) = (self.starts.pop()?, self.cubes.len());
        let start = *self.starts.last()?;
        let pairs = (middle - start).checked_mul(end - middle)?;
        self.credit = self.credit.checked_sub(pairs)?;
        for left in start..middle {
            for right in middle..end {
                self.cubes.extend(self.cubes[left].and(self.cubes[right]));
            }
        }
        self.cubes.drain(start..end);
        Some(())
    }

    /// Multiplies out the negations of the cubes, each written as disjoint cubes.
    fn not(&mut self) -> Option<()> {
        let negated = self.cubes.split_off(*self.starts.last()?);
        self.credit = self.credit.checked_sub(negated.len())?;
        self.cubes.push(Cube::default());
        for cube in negated {
            self.starts.push(self.cubes.len());
            let mut fixed = 0;
            while fixed != cube.fixed {
                let bit = 1 << (cube.fixed ^ fixed).ilog2();
                fixed |= bit;
                let values = (cube.values & fixed) ^ bit;
                self.cubes.push(Cube { fixed, values });
            }
            self.and()?;
        }
        Some(())
    }
}

enum Stop {
    Unsuited,
    Error(ParseError),
}

struct Tree<'a, 'b> {
    /// For each node on the path, what remains of the cubes that it meets, with their guards.
    items: Vec<(Cube, u32)>,
    /// The guards that the path has made true, as flags and as a stack.
    holds: Vec<bool>,
    holding: Vec<u32>,
    signature: Vec<u32>,
    signatures: Signatures,
    leaves: Leaves,
    /// The work that may still be done. Finding a minterm earns more.
    credit: usize,
    max_minterms: usize,
    meter: &'a mut Meter<'b>,
}

impl Tree<'_, '_> {
    /// Splits `path`, whose items are those from `start` on. Recurs once for each variable.
    fn split(&mut self, path: Cube, start: usize) -> Result<(), Stop> {
        let (end, held) = (self.items.len(), self.holding.len());
        self.spend(1 + end - start)?;
        let mut open = 0;
        for &(cube, guard) in &self.items[start..] {
            open |= cube.fixed;
            if cube.fixed == 0 && !std::mem::replace(&mut self.holds[guard as usize], true) {
                self.holding.push(guard);
            }
        }
        if open == 0 {
            self.add_leaf(path)?;
        } else {
            let bit = 1 << open.ilog2();
            for values in [0, bit] {
                for at in start..end {
                    let (mut cube, guard) = self.items[at];
                    if (cube.values ^ values) & cube.fixed & bit == 0 && !self.holds[guard as usize]
                    {
                        cube.fixed &= !bit;
                        self.items.push((cube, guard));
                    }
                }
                let branch = Cube {
                    fixed: path.fixed | bit,
                    values: path.values | values,
                };
                self.split(branch, end)?;
                self.items.truncate(end);
            }
        }
        for guard in self.holding.drain(held..) {
            self.holds[guard as usize] = false;
        }
        Ok(())
    }

    fn add_leaf(&mut self, path: Cube) -> Result<(), Stop> {
        self.signature.clone_from(&self.holding);
        self.signature.sort_unstable();
        let known = self.signatures.len();
        let minterm = self.signatures.intern(&self.signature);
        if self.signatures.len() > self.max_minterms {
            let error = ParseError::too_many("minterms", self.max_minterms);
            return Err(Stop::Error(error));
        }
        if self.signatures.len() > known {
            self.credit += 256 + 16 * self.signature.len();
        }
        self.leaves.push((minterm, path));
        self.spend(16 + self.signature.len())
    }

    fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.credit = self.credit.checked_sub(work).ok_or(Stop::Unsuited)?;
        let memory = || {
            size_of_val(&*self.items) + size_of_val(&*self.leaves) + self.signatures.memory_usage()
        };
        (self.meter.step(work, 0, memory)).map_err(|error| Stop::Error(error.into()))
    }
}
