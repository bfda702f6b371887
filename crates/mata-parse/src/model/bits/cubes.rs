//! Mintermization without BDDs, for guards with short disjunctive normal forms over at most 64
//! variables, which nearly all real ones have.
//!
//! A *cube* is a conjunction of literals, such as `a & !b`. Each guard becomes a list of cubes, and
//! one decision tree over the variables splits all the cubes at once. At a leaf of the tree every
//! guard is either true or false, and the leaves at which the same guards are true form a minterm.
//!
//! Take the guards `a` and `a & b`. The tree tests `a`, and under `a` it tests `b`. Its leaves are
//! `!a`, where no guard holds, `a & !b`, where the first does, and `a & b`, where both do.
//!
//! That takes O(c · v) for c cubes over v variables when they overlap little. Otherwise the tree
//! can grow exponentially, so the work is capped, and past the cap BDDs take over.

use mata_core::Meter;

use super::formula::{Formula, Op};
use super::signatures::Signatures;
use crate::text::error::ParseError;
use crate::text::limits::ReadLimits;

/// A conjunction of literals. Variable 0 is the highest bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cube {
    /// A bit for each variable that the cube has a literal for.
    pub(super) fixed: u64,
    /// The values that those literals demand. The other bits are zero.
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

    /// The conjunction, unless the cubes contradict each other.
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
    let mut live_cubes = Vec::new();
    let mut expander = Expander::default();
    for (guard, formula) in (0..).zip(guards) {
        let Some(cubes) = expander.expand(formula) else {
            return Ok(None);
        };
        live_cubes.extend(cubes.iter().map(|&cube| (cube, guard)));
        meter.step(formula.len(), 0, || size_of_val(&*live_cubes))?;
    }
    let mut tree = Tree {
        work_left: (1 << 16) + 256 * live_cubes.len(),
        live_cubes,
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
        Err(SplitFailure::TooMuchWork) => Ok(None),
        Err(SplitFailure::Error(error)) => Err(error),
    }
}

/// Turns a formula into a list of cubes. The formula is in postfix form, so it is evaluated on a
/// stack. Each entry is a list of cubes, and all lists lie end to end in `cubes`. So a disjunction
/// only has to forget where the top list starts.
#[derive(Default)]
struct Expander {
    cubes: Vec<Cube>,
    /// Where each list of the stack starts in `cubes`.
    starts: Vec<usize>,
    /// How many more cubes may be handled before the formula counts as too large.
    work_left: usize,
}

impl Expander {
    fn expand(&mut self, formula: &[Op]) -> Option<&[Cube]> {
        self.cubes.clear();
        self.starts.clear();
        self.work_left = 256 + 16 * formula.len();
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

    /// Replaces the top two lists by the conjunctions of each cube of one with each of the other.
    fn and(&mut self) -> Option<()> {
        let (middle, end) = (self.starts.pop()?, self.cubes.len());
        let start = *self.starts.last()?;
        let pairs = (middle - start).checked_mul(end - middle)?;
        self.work_left = self.work_left.checked_sub(pairs)?;
        for left in start..middle {
            for right in middle..end {
                self.cubes.extend(self.cubes[left].and(self.cubes[right]));
            }
        }
        self.cubes.drain(start..end);
        Some(())
    }

    /// Negates the top list by De Morgan's law, as the conjunction of the negations of its cubes.
    /// Each of those is written as disjoint cubes: `!(a & b)` is `!a | a & !b`.
    fn not(&mut self) -> Option<()> {
        let negated = self.cubes.split_off(*self.starts.last()?);
        self.work_left = self.work_left.checked_sub(negated.len())?;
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

/// Why the tree was not finished.
enum SplitFailure {
    /// The tree grows too fast, so BDDs should take over.
    TooMuchWork,
    Error(ParseError),
}

/// The decision tree while it is walked depth first. Only the path to the current node is stored.
struct Tree<'a, 'b> {
    /// For each node on the path, the cubes that can still hold there, each with its guard. A cube
    /// loses a literal when the path tests its variable, so a cube without literals holds.
    live_cubes: Vec<(Cube, u32)>,
    /// The guards that the path has made true, as flags and as a stack.
    holds: Vec<bool>,
    holding: Vec<u32>,
    signature: Vec<u32>,
    signatures: Signatures,
    leaves: Leaves,
    /// The work that may still be done. Finding a minterm earns more.
    work_left: usize,
    max_minterms: usize,
    meter: &'a mut Meter<'b>,
}

impl Tree<'_, '_> {
    /// Builds the subtree of the node that `path` leads to, whose cubes are those of `live_cubes`
    /// from `start` on. Each level of the recursion tests one variable, so there are at most 65.
    fn split(&mut self, path: Cube, start: usize) -> Result<(), SplitFailure> {
        let (end, num_holding) = (self.live_cubes.len(), self.holding.len());
        self.spend(1 + end - start)?;
        let mut untested = 0;
        for &(cube, guard) in &self.live_cubes[start..] {
            untested |= cube.fixed;
            if cube.fixed == 0 && !std::mem::replace(&mut self.holds[guard as usize], true) {
                self.holding.push(guard);
            }
        }
        if untested == 0 {
            self.add_leaf(path)?;
        } else {
            let bit = 1 << untested.ilog2();
            for values in [0, bit] {
                for at in start..end {
                    let (mut cube, guard) = self.live_cubes[at];
                    if (cube.values ^ values) & cube.fixed & bit == 0 && !self.holds[guard as usize]
                    {
                        cube.fixed &= !bit;
                        self.live_cubes.push((cube, guard));
                    }
                }
                let branch = Cube {
                    fixed: path.fixed | bit,
                    values: path.values | values,
                };
                self.split(branch, end)?;
                self.live_cubes.truncate(end);
            }
        }
        for guard in self.holding.drain(num_holding..) {
            self.holds[guard as usize] = false;
        }
        Ok(())
    }

    fn add_leaf(&mut self, path: Cube) -> Result<(), SplitFailure> {
        self.signature.clone_from(&self.holding);
        self.signature.sort_unstable();
        let known = self.signatures.len();
        let minterm = self.signatures.intern(&self.signature);
        if self.signatures.len() > self.max_minterms {
            let error = ParseError::too_many("minterms", self.max_minterms);
            return Err(SplitFailure::Error(error));
        }
        if self.signatures.len() > known {
            self.work_left += 256 + 16 * self.signature.len();
        }
        self.leaves.push((minterm, path));
        self.spend(16 + self.signature.len())
    }

    fn spend(&mut self, work: usize) -> Result<(), SplitFailure> {
        self.work_left = self
            .work_left
            .checked_sub(work)
            .ok_or(SplitFailure::TooMuchWork)?;
        let memory = || {
            size_of_val(&*self.live_cubes)
                + size_of_val(&*self.leaves)
                + self.signatures.memory_usage()
        };
        (self.meter.step(work, 0, memory)).map_err(|error| SplitFailure::Error(error.into()))
    }
}
