//! A conjunction from which variables are eliminated one by one. The *bucket* of a variable is the
//! conjuncts that mention it (Dechter, "Bucket Elimination", 1999).

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use mata_core::LimitError;

use super::formulas::{Atom, Consequence, Effort, Formula, Formulas, Gate};
use super::variables::Var;

/// The conjuncts and their buckets. A conjunct is known by its index, its *place*, which does not
/// change when others are removed.
#[derive(Default)]
pub(crate) struct Buckets {
    conjuncts: Vec<Formula>,
    /// The place of each conjunct that has not been removed.
    present: HashMap<Formula, usize>,
    /// For each variable to be eliminated, where it has occurred.
    places: HashMap<Var, Vec<usize>>,
    /// Those whose buckets changed since algebra was tried on them.
    changed: BTreeSet<Var>,
    /// Those on which it has failed only without growing.
    postponed: BTreeSet<Var>,
    /// The places of conjuncts that cannot hold together.
    pub(crate) contradiction: Option<[usize; 2]>,
}

/// One elimination by algebra. Its conjuncts have been removed, and the consequences are to be added.
pub(crate) struct Step {
    pub(crate) variable: Var,
    pub(crate) conjuncts: Vec<Formula>,
    pub(crate) consequences: Vec<Consequence>,
}

impl Buckets {
    pub(crate) fn new(variables: &[Var]) -> Self {
        Self {
            places: variables.iter().map(|&it| (it, Vec::new())).collect(),
            ..Self::default()
        }
    }

    /// The number of places.
    pub(crate) fn len(&self) -> usize {
        self.conjuncts.len()
    }

    pub(crate) fn get(&self, place: usize) -> Formula {
        self.conjuncts[place]
    }

    pub(crate) fn add<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
    ) -> Result<(), LimitError> {
        for conjunct in formulas.conjuncts(formula)? {
            let place = self.len();
            if self.present.try_insert(conjunct, place).is_err() {
                continue;
            }
            self.conjuncts.push(conjunct);
            let opposite = (conjunct == Formula::FALSE)
                .then_some(place)
                .or(self.present.get(&!conjunct).copied());
            self.contradiction = self.contradiction.or(opposite.map(|it| [it, place]));
            for variable in formulas.free(conjunct)?.iter() {
                if let Some(places) = self.places.get_mut(variable) {
                    places.push(place);
                    self.changed.insert(*variable);
                }
            }
        }
        Ok(())
    }

    /// The places of the conjuncts that are left.
    pub(crate) fn left(&self) -> Vec<usize> {
        let mut places = Vec::from_iter(self.present.values().copied());
        places.sort_unstable();
        places
    }

    /// It is empty for a variable that is not to be eliminated.
    pub(crate) fn bucket(&mut self, variable: Var) -> &[usize] {
        self.places.get_mut(&variable).map_or(&[], |places| {
            places.retain(|it| self.present.get(&self.conjuncts[*it]) == Some(it));
            places
        })
    }

    pub(crate) fn remove<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        places: &[usize],
    ) -> Result<(), LimitError> {
        for &place in places {
            self.present.remove(&self.conjuncts[place]);
            let free = formulas.free(self.conjuncts[place])?;
            self.changed
                .extend(free.iter().filter(|it| self.places.contains_key(*it)));
        }
        Ok(())
    }

    /// The places that are left, in groups that share no variable.
    pub(crate) fn components<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
    ) -> Result<Vec<Vec<usize>>, LimitError> {
        let (mut groups, mut is_placed, mut seen) =
            (Vec::new(), vec![false; self.len()], HashSet::new());
        for first in self.left() {
            let (mut group, mut pending) = (Vec::new(), vec![first]);
            while let Some(place) = pending.pop() {
                if !std::mem::replace(&mut is_placed[place], true) {
                    group.push(place);
                    for &variable in formulas
                        .free(self.get(place))?
                        .iter()
                        .filter(|it| seen.insert(**it))
                    {
                        pending.extend(self.bucket(variable));
                    }
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        Ok(groups)
    }

    fn next_to_try(&mut self) -> Option<(Var, Effort)> {
        if self.contradiction.is_some() {
            return None;
        } else if let Some(variable) = self.changed.pop_last() {
            self.postponed.insert(variable);
            return Some((variable, Effort::Shrinking));
        }
        self.postponed.pop_last().map(|it| (it, Effort::Growing))
    }

    /// Eliminates a variable without automata, if one can be.
    pub(crate) fn algebra<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
    ) -> Result<Option<Step>, LimitError> {
        while let Some((variable, effort)) = self.next_to_try() {
            let places = self.bucket(variable).to_vec();
            let conjuncts = Vec::from_iter(places.iter().map(|&it| self.get(it)));
            formulas.step(places.len())?;
            let literal = conjuncts
                .iter()
                .position(|&it| matches!(formulas.gate(it), Gate::Bool(_)));
            let consequences = match literal {
                _ if places.is_empty() => None,
                Some(at) => {
                    let truth = [(variable, Formula::constant(!conjuncts[at].is_negated()))];
                    let each = (conjuncts.iter().enumerate())
                        .map(|(own, &it)| Ok((formulas.replace(it, &[], &truth)?, vec![at, own])));
                    Some(each.collect::<Result<_, LimitError>>()?)
                }
                None => A::eliminate(formulas, variable, &conjuncts, effort)?,
            };
            if let Some(mut consequences) = consequences {
                self.remove(formulas, &places)?;
                (consequences.iter_mut().flat_map(|it| &mut it.1)).for_each(|at| *at = places[*at]);
                return Ok(Some(Step {
                    variable,
                    conjuncts,
                    consequences,
                }));
            }
        }
        Ok(None)
    }
}
