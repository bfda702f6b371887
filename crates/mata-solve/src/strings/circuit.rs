//! Formulas whose Boolean variables may stand for memberships.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use mata_core::Budget;
use mata_parse::regex::terms::{Term, TermId};

use super::regexes::Regexes;
use super::texts::TextId;
use crate::expr::Expr;
use crate::integers::linear::Arithmetic;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

/// What a variable of the formulas stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Variable(Expr),
    Member(TextId, TermId),
    Length(TextId),
}

pub(crate) struct Circuit {
    pub(crate) formulas: Arithmetic,
    /// In the order in which the variables were made.
    roles: IndexMap<Role, Var, DefaultHashBuilder>,
}

impl Circuit {
    pub(crate) fn new(budget: &std::sync::Arc<Budget>) -> Self {
        Self {
            formulas: Arithmetic::new(budget),
            roles: IndexMap::default(),
        }
    }

    pub(crate) fn variable(&mut self, role: Role, kind: Kind) -> Var {
        *self
            .roles
            .entry(role)
            .or_insert_with(|| self.formulas.fresh(kind))
    }

    pub(crate) fn roles(&self) -> impl ExactSizeIterator<Item = (Role, Var)> {
        self.roles.iter().map(|(role, variable)| (*role, *variable))
    }

    pub(crate) fn role(&self, variable: Var) -> Option<Role> {
        let at = self
            .roles
            .binary_search_by_key(&variable.number(), |_, it| it.number());
        Some(*self.roles.get_index(at.ok()?)?.0)
    }

    /// The text whose length `variable` is, if it is one.
    pub(crate) fn measured(&self, variable: Var) -> Option<TextId> {
        match self.role(variable)? {
            Role::Length(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn truth(&mut self, role: Role) -> Formula {
        let variable = self.variable(role, Kind::Bool);
        self.formulas.add(Gate::Bool(variable))
    }

    pub(crate) fn member(&mut self, text: TextId, regex: TermId, regexes: &Regexes) -> Formula {
        match (regex, regexes.terms.get(regex)) {
            (TermId::NOTHING | TermId::EVERYTHING, _) => {
                Formula::constant(regex == TermId::EVERYTHING)
            }
            (_, Term::Not(other)) => !self.truth(Role::Member(text, other)),
            _ => self.truth(Role::Member(text, regex)),
        }
    }

    /// The membership that is the gate of `formula`, if it is one.
    pub(crate) fn as_member(&self, formula: Formula) -> Option<(TextId, TermId)> {
        let &Gate::Bool(variable) = self.formulas.gate(formula) else {
            return None;
        };
        match self.role(variable)? {
            Role::Member(text, regex) => Some((text, regex)),
            _ => None,
        }
    }

    /// The regex that `formula` asks a text to match, if that is all it does.
    pub(crate) fn membership(
        &self,
        formula: Formula,
        regexes: &mut Regexes,
    ) -> Option<(TextId, TermId)> {
        let (text, regex) = self.as_member(formula)?;
        Some((
            text,
            if formula.is_negated() {
                regexes.not(regex)
            } else {
                regex
            },
        ))
    }

    /// The memberships of one text become one, so a formula over one variable needs no SAT solver.
    pub(crate) fn and(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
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
        self.formulas.and(inputs)
    }

    pub(crate) fn or(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
        let text = |&input: &Formula| Some(self.as_member(input)?.0);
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

    pub(crate) fn ite(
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
