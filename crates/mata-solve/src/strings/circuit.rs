//! Boolean formulas over memberships, of conjunctions and negations alone.

use std::ops::Not;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use mata_parse::regex::terms::{Term, TermId};

use super::regexes::Regexes;
use super::texts::TextId;
use crate::expr::Expr;

/// A gate or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Formula(u32);

impl Formula {
    pub(super) const TRUE: Self = Self(0);
    pub(super) const FALSE: Self = Self(1);

    pub(super) fn constant(holds: bool) -> Self {
        Self::TRUE.negated_if(!holds)
    }

    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// The place of its gate, which is after those of its inputs.
    pub(super) fn index(self) -> usize {
        self.0 as usize / 2
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    And(Vec<Formula>),
    Variable(Expr),
    Member(TextId, TermId),
}

pub(super) struct Circuit {
    gates: IndexSet<Gate, DefaultHashBuilder>,
}

impl Circuit {
    pub(super) fn new() -> Self {
        const USUAL_GATES: usize = 14;
        let mut gates =
            IndexSet::with_capacity_and_hasher(USUAL_GATES, DefaultHashBuilder::default());
        gates.insert(Gate::And(Vec::new()));
        Self { gates }
    }

    pub(super) fn len(&self) -> usize {
        self.gates.len()
    }

    pub(super) fn gate(&self, formula: Formula) -> &Gate {
        &self.gates[formula.index()]
    }

    pub(super) fn add(&mut self, gate: Gate) -> Formula {
        Formula(2 * self.gates.insert_full(gate).0 as u32)
    }

    pub(super) fn member(&mut self, text: TextId, regex: TermId, regexes: &Regexes) -> Formula {
        match (regex, regexes.terms.get(regex)) {
            (TermId::NOTHING | TermId::EVERYTHING, _) => {
                Formula::constant(regex == TermId::EVERYTHING)
            }
            (_, Term::Not(other)) => !self.add(Gate::Member(text, other)),
            _ => self.add(Gate::Member(text, regex)),
        }
    }

    /// The regex that `formula` asks a text to match, if that is all it does.
    pub(super) fn membership(
        &self,
        formula: Formula,
        regexes: &mut Regexes,
    ) -> Option<(TextId, TermId)> {
        match *self.gate(formula) {
            Gate::Member(text, regex) if formula.is_negated() => Some((text, regexes.not(regex))),
            Gate::Member(text, regex) => Some((text, regex)),
            _ => None,
        }
    }

    /// The memberships of one text become one, so a formula over one variable needs no SAT solver.
    pub(super) fn and(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
        let mut memberships = Vec::new();
        inputs.retain(|&it| {
            self.membership(it, regexes)
                .map(|own| memberships.push((own, it)))
                .is_none()
        });
        memberships.sort_unstable();
        for same in memberships.chunk_by(|left, right| left.0.0 == right.0.0) {
            inputs.push(match same {
                [(_, only)] => *only,
                _ => {
                    let all = regexes.terms.written(false, same.iter().map(|it| it.0.1));
                    self.member(same[0].0.0, all, regexes)
                }
            });
        }
        inputs.retain(|&it| it != Formula::TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [only] | [only @ Formula::FALSE, ..] => only,
            _ if inputs.windows(2).any(|it| it[0] == !it[1]) => Formula::FALSE,
            _ => self.add(Gate::And(inputs)),
        }
    }

    pub(super) fn or(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
        let text = |&input: &Formula| match self.gate(input) {
            Gate::Member(text, _) => Some(*text),
            _ => None,
        };
        // A union of plain regexes is one automaton, which its form with complements is not.
        if let Some(first) = inputs
            .first()
            .and_then(text)
            .filter(|&first| inputs.iter().all(|it| text(it) == Some(first)))
        {
            let all = Vec::from_iter(
                inputs
                    .iter()
                    .filter_map(|&it| Some(self.membership(it, regexes)?.1)),
            );
            let any = regexes.terms.written(true, all);
            return self.member(first, any, regexes);
        }
        inputs.iter_mut().for_each(|it| *it = !*it);
        !self.and(inputs, regexes)
    }

    pub(super) fn ite(
        &mut self,
        condition: Formula,
        then: Formula,
        otherwise: Formula,
        regexes: &mut Regexes,
    ) -> Formula {
        if then == otherwise {
            return then;
        }
        let cases = vec![
            self.and(vec![condition, then], regexes),
            self.and(vec![!condition, otherwise], regexes),
        ];
        self.or(cases, regexes)
    }
}
