//! Whether some memberships can hold together. Those that share no variable are decided apart.

use hashbrown::HashMap;
use mata_core::Budget;
use mata_regex::bare;

use super::circuit::{Circuit, Formula, Gate};
use super::propagate;
use super::regexes::{Regexes, from_char};
use super::texts::{Text, TextId, Texts};
use crate::expr::Expr;
use crate::expr::stop::Stop;
use crate::expr::value::Value;

/// Past so many bytes of values, the groups that were solved are forgotten.
const MOST_REMEMBERED: usize = 16 << 20;

pub(super) type Values = Vec<(Expr, Value)>;

pub(super) enum Checked {
    Solved(Values),
    /// Sets of literals that cannot hold together.
    Conflicts(Vec<Vec<Formula>>),
}

pub(super) struct Theory<'a> {
    circuit: &'a Circuit,
    texts: &'a Texts,
    regexes: &'a mut Regexes,
    budget: &'a Budget,
    solved: HashMap<Vec<Formula>, Values>,
    remembered: usize,
}

impl<'a> Theory<'a> {
    pub(super) fn new(
        circuit: &'a Circuit,
        texts: &'a Texts,
        regexes: &'a mut Regexes,
        budget: &'a Budget,
    ) -> Self {
        Self {
            circuit,
            texts,
            regexes,
            budget,
            solved: HashMap::new(),
            remembered: 0,
        }
    }

    /// Values under which the `literals` hold, which are in order.
    pub(super) fn solve(&mut self, literals: &[Formula]) -> Result<Option<Values>, Stop> {
        if literals.windows(2).any(|it| it[0] == !it[1]) {
            return Ok(None);
        }
        let (mut values, mut stop) = (self.truths(literals), None);
        for group in self.groups(literals) {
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
    pub(super) fn check(&mut self, literals: &[Formula]) -> Result<Checked, Stop> {
        let (mut values, mut conflicts) = (self.truths(literals), Vec::new());
        for group in self.groups(literals) {
            if let Some(known) = self.solved.get(&group) {
                values.extend_from_slice(known);
            } else if let Some(own) = self.solve_group(&group)? {
                values.extend_from_slice(&own);
                self.remember(group, own);
            } else {
                conflicts.push(self.least_conflict(group)?);
            }
        }
        Ok(if conflicts.is_empty() {
            Checked::Solved(values)
        } else {
            Checked::Conflicts(conflicts)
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
        let truth = |&literal: &Formula| match self.circuit.gate(literal) {
            Gate::Variable(variable) => Some((*variable, Value::Bool(!literal.is_negated()))),
            _ => None,
        };
        literals.iter().filter_map(truth).collect()
    }

    /// The memberships among `literals`, in groups that share no variable.
    fn groups(&self, literals: &[Formula]) -> Vec<Vec<Formula>> {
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
            if let Gate::Member(text, _) = self.circuit.gate(literal) {
                members.push((at, literal));
                pending.push(*text);
            }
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
        groups
            .map(|group| group.iter().map(|it| it.1).collect())
            .collect()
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
        if let [(text, regex)] = demands[..]
            && let Text::Variable(variable) = *self.texts.get(text)
        {
            let word = bare::find_word(&mut self.regexes.terms, regex, self.budget)?;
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
                bare::find_word(&mut self.regexes.terms, regex, self.budget),
                Ok(None)
            ) {
                return Ok(None);
            }
        }
        propagate::solve(&demands, self.texts, self.regexes, self.budget)
    }
}
