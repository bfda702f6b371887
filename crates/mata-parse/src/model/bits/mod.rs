//! Bit-vector guards, and their minterms.
//!
//! A *guard* is a Boolean formula on a transition, and a *valuation* gives each variable a value. A
//! *minterm* is a maximal set of valuations that satisfy exactly the same guards. No automaton with
//! these guards can tell the members of a minterm apart, so each minterm can be one symbol.

pub(crate) mod bdd;
mod cubes;
pub(crate) mod formula;
mod notation;
mod signatures;
mod valuations;

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use biodivine_lib_bdd::{
    Bdd, BddPartialValuation, BddValuation, BddVariable, BddVariableSet, op_function,
};
use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, LimitError, Meter, Symbol, SymbolNames};

use crate::text::error::ParseError;
use crate::text::limits::ReadLimits;
use cubes::{Cube, Leaves};
use formula::Formula;
use signatures::{Signatures, push_symbol};
pub(crate) use valuations::Valuations;

/// For each guard or coarser minterm, the symbols that it is made of.
pub(crate) type SymbolRanges = Vec<Vec<RangeInclusive<Symbol>>>;

/// The minterms of some guards. They are the symbols from 0 up, in the order of their least
/// valuations, where a valuation is read as a binary number with variable 0 as its highest bit.
#[derive(Debug)]
pub(crate) struct Minterms {
    variables: Arc<[String]>,
    guards: Vec<Formula>,
    signatures: Signatures,
    sets: Sets,
    bdd_variables: OnceLock<BddVariableSet>,
    max_bdd_nodes: usize,
}

#[derive(Debug)]
enum Sets {
    Cubes(Leaves),
    Bdds(Vec<Bdd>),
}

impl Minterms {
    pub(crate) fn new(
        variables: Arc<[String]>,
        guards: Vec<Formula>,
        limits: &ReadLimits,
        budget: &Budget,
    ) -> Result<Self, ParseError> {
        if variables.len() > limits.variables {
            return Err(ParseError::too_many("bit variables", limits.variables));
        }
        let mut meter = budget.meter("mintermization");
        let by_cubes = if variables.len() <= Cube::MAX_VARIABLES {
            cubes::partition(&guards, limits, &mut meter)?
        } else {
            None
        };
        let (signatures, sets) = match by_cubes {
            Some((signatures, leaves)) => (signatures, Sets::Cubes(leaves)),
            None => {
                let found = bdd::partition(&guards, variables.len(), limits, &mut meter)?;
                (found.0, Sets::Bdds(found.1))
            }
        };
        Ok(Self {
            variables,
            guards,
            signatures,
            sets,
            bdd_variables: OnceLock::new(),
            max_bdd_nodes: limits.bdd_nodes,
        })
    }

    /// The minterms of the guards of all `parts`, and what the minterms of each part split into.
    pub(crate) fn refinement(
        parts: &[&Self],
        limits: &ReadLimits,
        budget: &Budget,
    ) -> Result<(Self, Vec<SymbolRanges>), ParseError> {
        let mut variables = SymbolNames::new();
        let mut guards = Vec::new();
        let mut numbers: HashMap<Formula, usize> = HashMap::new();
        let mut guards_of_parts = Vec::new();
        for part in parts {
            let names = part.variables.iter();
            let renaming: Vec<_> = names.map(|name| variables.intern(name).get()).collect();
            let own = part.guards.iter().cloned().map(|mut guard| {
                formula::rename(&mut guard, &renaming);
                *numbers.entry(guard).or_insert_with_key(|guard| {
                    guards.push(guard.clone());
                    guards.len() - 1
                })
            });
            guards_of_parts.push(own.collect::<Vec<_>>());
        }
        let variables = variables.iter().map(|(_, name)| name.into()).collect();
        let finer = Self::new(variables, guards, limits, budget)?;
        let splits = (parts.iter().zip(guards_of_parts))
            .map(|(part, guards)| finer.group_by(part, &guards, budget))
            .collect::<Result<_, _>>()?;
        Ok((finer, splits))
    }

    /// For each minterm of `coarser`, the minterms of `self` that it splits into. Guard `i` of
    /// `coarser` is our guard `guards[i]`. So leaving the other guards out of one of our signatures
    /// gives the signature of the coarser minterm, and no sets need to be compared.
    fn group_by(
        &self,
        coarser: &Self,
        guards: &[usize],
        budget: &Budget,
    ) -> Result<SymbolRanges, ParseError> {
        let mut meter = budget.meter("alphabet alignment");
        let mut theirs = vec![Vec::new(); self.guards.len()];
        for (their_guard, &guard) in (0_u32..).zip(guards) {
            theirs[guard].push(their_guard);
        }
        let mut groups = vec![Vec::new(); coarser.len()];
        let mut signature = Vec::new();
        for minterm in 0..self.len() {
            let ours = self.signatures.get(minterm);
            signature.clear();
            signature.extend(ours.iter().flat_map(|&guard| &theirs[guard as usize]));
            signature.sort_unstable();
            let group = coarser.signatures.find(&signature);
            let group = group.expect("a finer minterm lies in a coarser one");
            push_symbol(&mut groups[group as usize], Symbol::new(minterm as u32));
            meter.step(1 + ours.len(), 0, || 0)?;
        }
        Ok(groups)
    }

    pub(crate) fn len(&self) -> usize {
        self.signatures.len()
    }

    pub(crate) fn variables(&self) -> &Arc<[String]> {
        &self.variables
    }

    pub(crate) fn symbols_by_guard(&self) -> SymbolRanges {
        self.signatures.by_guard(self.guards.len())
    }

    /// The minterm of a valuation of all the variables.
    pub(crate) fn symbol(&self, bits: Vec<bool>) -> Option<Symbol> {
        let minterm = match &self.sets {
            Sets::Cubes(leaves) => {
                let ones = (0..bits.len()).filter(|&variable| bits[variable]);
                let values: u64 = ones.map(Cube::bit).sum();
                let has_it = |(_, cube): &&(u32, Cube)| values & cube.fixed == cube.values;
                leaves.iter().find(has_it)?.0
            }
            Sets::Bdds(sets) => {
                let valuation = BddValuation::new(bits);
                sets.iter().position(|set| set.eval_in(&valuation))? as u32
            }
        };
        Some(Symbol::new(minterm))
    }

    pub(crate) fn valuations(&self, minterm: Symbol) -> Valuations {
        Valuations::new(match &self.sets {
            Sets::Cubes(leaves) => self.union_of_leaves(leaves, [minterm..=minterm]),
            Sets::Bdds(sets) => sets[minterm.index()].clone(),
        })
    }

    /// The union of some minterms, unless its BDD is past the limit.
    fn union(&self, minterms: &Alphabet, meter: &mut Meter<'_>) -> Result<Option<Bdd>, LimitError> {
        let sets = match &self.sets {
            Sets::Cubes(leaves) => {
                meter.step(256 * minterms.len() as usize, 0, || 0)?;
                return Ok(Some(self.union_of_leaves(leaves, minterms.ranges())));
            }
            Sets::Bdds(sets) => sets,
        };
        let mut union = self.bdd_variables().mk_false();
        for set in minterms.iter().map(|minterm| &sets[minterm.index()]) {
            meter.step(union.size().saturating_mul(set.size()), 0, || 0)?;
            match bdd::apply(&union, set, op_function::or, self.max_bdd_nodes) {
                Some(larger) => union = larger,
                None => return Ok(None),
            }
        }
        Ok(Some(union))
    }

    /// The BDD is no larger than the tree that the leaves come from.
    fn union_of_leaves(
        &self,
        leaves: &Leaves,
        minterms: impl IntoIterator<Item = RangeInclusive<Symbol>>,
    ) -> Bdd {
        let chosen = minterms.into_iter().flat_map(|range| {
            let start = leaves.partition_point(|leaf| leaf.0 < range.start().get());
            (leaves[start..].iter()).take_while(move |leaf| leaf.0 <= range.end().get())
        });
        let clauses = chosen.map(|&(_, cube)| clause(cube, self.variables.len()));
        self.bdd_variables().mk_dnf(&clauses.collect::<Vec<_>>())
    }

    fn bdd_variables(&self) -> &BddVariableSet {
        let count = self.variables.len() as u16;
        (self.bdd_variables).get_or_init(|| BddVariableSet::new_anonymous(count))
    }
}

fn clause(cube: Cube, num_variables: usize) -> BddPartialValuation {
    let fixed = (0..num_variables).filter(|&variable| cube.fixed & Cube::bit(variable) != 0);
    BddPartialValuation::from_values_iter(fixed.map(|variable| {
        let value = cube.values & Cube::bit(variable) != 0;
        (BddVariable::from_index(variable), value)
    }))
}

impl PartialEq for Minterms {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.guards == other.guards
    }
}

impl Eq for Minterms {}
