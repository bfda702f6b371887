//! Whether some literals can hold together. Arithmetic is checked first, and then the memberships.
//! Those that share no variable are decided apart.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::Budget;
use mata_regex::bare;
use num_traits::One;

use super::circuit::{Circuit, Role};
use super::holdings::beside;
use super::measures::Measures;
use super::propagate::{self, Values};
use super::regexes::{Regexes, from_char};
use super::texts::{Text, TextId, Texts};
use crate::expr::stop::Stop;
use crate::expr::value::Value;
use crate::integers::search::Search;
use crate::integers::sum::Assignment;
use crate::logic::cases::{Cases, Checked, Lemma};
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

/// Past so many bytes of values, the groups that were solved are forgotten.
const MOST_REMEMBERED: usize = 16 << 20;

pub(super) struct Theory<'t, 'a> {
    circuit: &'t mut Circuit,
    texts: &'t Texts,
    regexes: &'t mut Regexes,
    budget: std::sync::Arc<Budget>,
    arithmetic: Search<'a>,
    solved: HashMap<Vec<Formula>, Values>,
    remembered: usize,
}

impl<'t, 'a> Theory<'t, 'a> {
    pub(super) fn new(
        circuit: &'t mut Circuit,
        texts: &'t Texts,
        regexes: &'t mut Regexes,
    ) -> Self {
        let budget = circuit.formulas.budget().clone();
        Self {
            circuit,
            texts,
            regexes,
            budget,
            arithmetic: Search::new(),
            solved: HashMap::new(),
            remembered: 0,
        }
    }

    /// Values under which `formula` holds, if there are any.
    pub(super) fn search(&mut self, formula: Formula) -> Result<Option<Values>, Stop> {
        let formulas = &mut self.circuit.formulas;
        let mut roots = formulas.conjuncts(formula)?;
        if roots
            .iter()
            .all(|&it| matches!(formulas.gate(it), Gate::Bool(_)))
        {
            roots.sort_unstable();
            return self.solve(&roots);
        } else if formula == Formula::FALSE {
            return Ok(None);
        }
        let opened = self.arithmetic.open(formulas, formula)?;
        let mut cases = Cases::new(formulas, opened)?;
        while let Some(literals) = cases.next(&mut self.circuit.formulas, &[])? {
            match self.check(&literals)? {
                Checked::Solved(values) => return Ok(Some(values)),
                Checked::Refuted(lemmas) => cases.learn(&mut self.circuit.formulas, lemmas)?,
            }
        }
        Ok(None)
    }

    /// Values under which the `literals` hold, which are in order.
    fn solve(&mut self, literals: &[Formula]) -> Result<Option<Values>, Stop> {
        if literals.windows(2).any(|it| it[0] == !it[1]) {
            return Ok(None);
        }
        let (mut values, mut stop) = (self.truths(literals), None);
        for group in self.groups(literals)? {
            match self.solve_group(&group) {
                Ok(Some(own)) => values.extend(own),
                Ok(None) => return Ok(None),
                // A later group may still have no solution.
                Err(error) => stop = stop.or(Some(error)),
            }
        }
        stop.map_or(Ok(Some(values)), Err)
    }

    /// Like [`solve`](Self::solve), with the reasons for a no.
    fn check(&mut self, literals: &[Formula]) -> Result<Checked<Values>, Stop> {
        let mut values = match self
            .arithmetic
            .check(&mut self.circuit.formulas, literals)?
        {
            Checked::Solved(numbers) => values_of(self.circuit, &numbers),
            Checked::Refuted(lemmas) => return Ok(Checked::Refuted(lemmas)),
        };
        let mut conflicts = Vec::new();
        for group in self.groups(literals)? {
            if let Some(known) = self.solved.get(&group) {
                values.extend_from_slice(known);
            } else if let Some(own) = self.solve_group(&group)? {
                values.extend_from_slice(&own);
                self.remember(group, own);
            } else {
                conflicts.push(Lemma::Conflict(self.least_conflict(group)?));
            }
        }
        Ok(if conflicts.is_empty() {
            Checked::Solved(values)
        } else {
            Checked::Refuted(conflicts)
        })
    }

    fn remember(&mut self, group: Vec<Formula>, values: Values) {
        self.remembered += size_of_val(&*group)
            + values
                .iter()
                .map(|it| 64 + it.1.memory_usage())
                .sum::<usize>();
        if self.remembered > MOST_REMEMBERED {
            (self.solved, self.remembered) = (HashMap::new(), 0);
        }
        self.solved.insert(group, values);
    }

    /// Drops what a `conflict` does not need: halves at first, and single literals at last.
    fn least_conflict(&mut self, mut conflict: Vec<Formula>) -> Result<Vec<Formula>, Stop> {
        let mut stretch = conflict.len();
        while stretch > 1 {
            stretch = stretch.div_ceil(2);
            let mut at = 0;
            while at < conflict.len() {
                let rest = [
                    &conflict[..at],
                    conflict.get(at + stretch..).unwrap_or_default(),
                ]
                .concat();
                self.budget
                    .meter("the Boolean search")
                    .check(0, self.regexes.terms.memory_usage())?;
                match self.solve(&rest) {
                    Ok(None) => conflict = rest,
                    _ => at += stretch,
                }
            }
        }
        Ok(conflict)
    }

    fn truths(&self, literals: &[Formula]) -> Values {
        let truth = |&literal: &Formula| match *self.circuit.formulas.gate(literal) {
            Gate::Bool(variable) => match self.circuit.role(variable)? {
                Role::Variable(expr) => Some((expr, Value::Bool(!literal.is_negated()))),
                _ => None,
            },
            _ => None,
        };
        literals.iter().filter_map(truth).collect()
    }

    /// The texts whose lengths the `literals` mention.
    fn measured(&mut self, literals: &[Formula]) -> Result<Vec<(TextId, Var)>, Stop> {
        let formulas = &mut self.circuit.formulas;
        if literals
            .iter()
            .all(|&it| matches!(formulas.gate(it), Gate::Bool(_)))
        {
            return Ok(Vec::new());
        }
        let free = formulas.free_in_any(literals)?;
        let text = |variable| Some((self.circuit.measured(variable)?, variable));
        Ok(free.into_iter().filter_map(text).collect())
    }

    /// The memberships among `literals`, in groups that share no variable. If lengths are mentioned,
    /// all other literals are in one group with their texts.
    fn groups(&mut self, literals: &[Formula]) -> Result<Vec<Vec<Formula>>, Stop> {
        let measured = self.measured(literals)?;
        let (mut first_other, free) = (
            None,
            if measured.is_empty() {
                Vec::new()
            } else {
                self.parameters(literals)?
            },
        );
        let mut owners = HashMap::<TextId, usize>::new();
        let mut leaders = Vec::from_iter(0..literals.len());
        let leader = |leaders: &mut [usize], mut at: usize| {
            while leaders[at] != at {
                leaders[at] = leaders[leaders[at]];
                at = leaders[at];
            }
            at
        };
        let (mut members, mut pending) = (Vec::new(), Vec::new());
        for (at, &literal) in literals.iter().enumerate() {
            let text = self.circuit.as_member(literal).map(|it| it.0);
            let is_arithmetic =
                !measured.is_empty() && (text.is_none() || free.contains(&literal.plain()));
            if is_arithmetic && first_other.replace(at).is_none() {
                pending.extend(measured.iter().map(|it| it.0));
            } else if is_arithmetic {
                pending.push(measured[0].0);
            }
            members.extend((is_arithmetic || text.is_some()).then_some((at, literal)));
            pending.extend(text);
            while let Some(text) = pending.pop() {
                match owners.insert(text, at) {
                    Some(other) => {
                        let other = leader(&mut leaders, other);
                        leaders[other] = at;
                    }
                    None => pending.extend(
                        self.texts
                            .parts(text)
                            .iter()
                            .filter(|&&it| self.texts.length(it).is_none()),
                    ),
                }
            }
        }
        members
            .iter_mut()
            .for_each(|(at, _)| *at = leader(&mut leaders, *at));
        members.sort_unstable();
        let groups = members.chunk_by(|left, right| left.0 == right.0);
        Ok(groups
            .map(|group| group.iter().map(|it| it.1).collect())
            .collect())
    }

    /// The Boolean variables that are free in the quantifiers among `literals`.
    fn parameters(&mut self, literals: &[Formula]) -> Result<Vec<Formula>, Stop> {
        let formulas = &mut self.circuit.formulas;
        let quantified = Vec::from_iter(
            literals
                .iter()
                .copied()
                .filter(|&it| !formulas.is_literal(it)),
        );
        let free = formulas
            .free_in_any(&quantified)?
            .into_iter()
            .filter(|it| it.kind() == Kind::Bool);
        Ok(free.map(|it| formulas.add(Gate::Bool(it))).collect())
    }

    fn solve_group(&mut self, group: &[Formula]) -> Result<Option<Values>, Stop> {
        let mut memberships = Vec::from_iter(
            group
                .iter()
                .filter_map(|&it| self.circuit.membership(it, self.regexes)),
        );
        memberships.sort_unstable();
        let by_text = memberships.chunk_by(|left, right| left.0 == right.0);
        let demands = Vec::from_iter(by_text.map(|same| {
            (
                same[0].0,
                self.regexes.terms.and(same.iter().map(|it| it.1)),
            )
        }));
        let measured = self.measured(group)?;
        let held = self.regexes.terms.memory_usage() + self.texts.memory_usage();
        let budget = &beside(&self.budget, held);
        if let ([(text, regex)], []) = (&demands[..], &measured[..])
            && let Text::Variable(variable) = *self.texts.get(*text)
        {
            let word = bare::find_word(&mut self.regexes.terms, *regex, budget)?;
            return Ok(word.map(|word| {
                vec![(
                    variable,
                    Value::String(word.chars().map(from_char).collect()),
                )]
            }));
        }
        // A regex that is empty by itself may be far too large to unroll.
        for &(_, regex) in &demands {
            if matches!(
                bare::find_word(&mut self.regexes.terms, regex, budget),
                Ok(None)
            ) {
                return Ok(None);
            }
        }
        let mut measures = Measures {
            formulas: &mut self.circuit.formulas,
            search: &mut self.arithmetic,
            literals: group,
            measured: &measured,
            numbers: Assignment::new(),
        };
        let found = propagate::solve(
            &demands,
            &mut measures,
            self.texts,
            self.regexes,
            &self.budget,
        )?;
        let numbers = measures.numbers;
        Ok(found.map(|words| [words, values_of(self.circuit, &numbers)].concat()))
    }
}

/// The constants of the script among these `numbers`.
fn values_of(circuit: &Circuit, numbers: &Assignment) -> Values {
    let value =
        |(&variable, number): (&Var, &IBig)| match (circuit.role(variable)?, variable.kind()) {
            (Role::Variable(expr), Kind::Bool) => Some((expr, Value::Bool(number.is_one()))),
            (Role::Variable(expr), _) => Some((expr, Value::int(number.clone()))),
            _ => None,
        };
    numbers.iter().filter_map(value).collect()
}
