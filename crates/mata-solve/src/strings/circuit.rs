//! Formulas whose Boolean variables may stand for memberships.

use std::sync::Arc;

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
    /// A constant of the script. After `pop` its term may be another's, so the kind counts too.
    Variable(Expr, Kind),
    Member(TextId, TermId),
    Length(TextId),
}

#[derive(Default)]
pub(crate) struct Roles {
    /// In the order in which the variables were made.
    all: IndexMap<Role, Var, DefaultHashBuilder>,
    has_lengths: bool,
}

impl Roles {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn has_lengths(&self) -> bool {
        self.has_lengths
    }

    pub(crate) fn variable(&self, role: Role) -> Option<Var> {
        self.all.get(&role).copied()
    }

    fn of(&self, variable: Var) -> Option<Role> {
        let at = self
            .all
            .binary_search_by_key(&variable.number(), |_, it| it.number());
        Some(*self.all.get_index(at.ok()?)?.0)
    }

    /// The text whose length `variable` is, if it is one.
    pub(crate) fn measured(&self, variable: Var) -> Option<TextId> {
        match self.has_lengths.then(|| self.of(variable))?? {
            Role::Length(text) => Some(text),
            _ => None,
        }
    }

    /// The membership that is the gate of `formula`, if it is one.
    pub(crate) fn as_member(
        &self,
        formulas: &Arithmetic,
        formula: Formula,
    ) -> Option<(TextId, TermId)> {
        let &Gate::Bool(variable) = formulas.gate(formula) else {
            return None;
        };
        match self.of(variable)? {
            Role::Member(text, regex) => Some((text, regex)),
            _ => None,
        }
    }

    /// The regex that `formula` asks a text to match, if that is all it does.
    pub(crate) fn membership(
        &self,
        formulas: &Arithmetic,
        formula: Formula,
        regexes: &mut Regexes,
    ) -> Option<(TextId, TermId)> {
        let (text, regex) = self.as_member(formulas, formula)?;
        Some((
            text,
            if formula.is_negated() {
                regexes.not(regex)
            } else {
                regex
            },
        ))
    }
}

pub(crate) struct Circuit {
    pub(crate) formulas: Arithmetic,
    pub(crate) roles: Roles,
}

impl Circuit {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self {
            formulas: Arithmetic::new(budget),
            roles: Roles::default(),
        }
    }

    pub(crate) fn variable(&mut self, role: Role) -> Var {
        let kind = match role {
            Role::Variable(_, kind) => kind,
            Role::Member(..) => Kind::Bool,
            Role::Length(_) => Kind::Integer,
        };
        self.roles.has_lengths |= matches!(role, Role::Length(_));
        *self
            .roles
            .all
            .entry(role)
            .or_insert_with(|| self.formulas.fresh(kind))
    }

    pub(crate) fn truth(&mut self, role: Role) -> Formula {
        let variable = self.variable(role);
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

    /// The memberships of one text become one, so a formula over one variable needs no SAT solver.
    pub(crate) fn and(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
        let mut memberships = Vec::new();
        inputs.retain(|&it| {
            self.roles
                .membership(&self.formulas, it, regexes)
                .map(|own| memberships.push((own, it)))
                .is_none()
        });
        memberships.sort_unstable();
        for same in memberships.chunk_by(|left, right| left.0.0 == right.0.0) {
            inputs.push(match same {
                [(_, only)] => *only,
                _ => {
                    let all = regexes
                        .terms
                        .intersection_as_written(same.iter().map(|it| it.0.1));
                    self.member(same[0].0.0, all, regexes)
                }
            });
        }
        self.formulas.and(inputs)
    }

    pub(crate) fn or(&mut self, mut inputs: Vec<Formula>, regexes: &mut Regexes) -> Formula {
        let text = |&input: &Formula| Some(self.roles.as_member(&self.formulas, input)?.0);
        // A union of plain regexes is one automaton, which its form with complements is not.
        if let Some(first) = inputs
            .first()
            .and_then(text)
            .filter(|&first| inputs.iter().all(|it| text(it) == Some(first)))
        {
            let all = Vec::from_iter(
                inputs
                    .iter()
                    .filter_map(|&it| Some(self.roles.membership(&self.formulas, it, regexes)?.1)),
            );
            let any = regexes.terms.union_as_written(all);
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
