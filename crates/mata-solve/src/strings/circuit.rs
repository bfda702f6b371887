//! Formulas whose Boolean variables may stand for atoms about strings.

use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap};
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
    Equal(TextId, TextId),
    /// The first has the second as a part.
    Contains(TextId, TextId),
    Length(TextId),
    /// `str.indexof` of these two, from a constant position on.
    Index(TextId, TextId, u64),
    /// `str.to_code`.
    Code(TextId),
    /// `str.to_int`.
    Number(TextId),
}

impl Role {
    pub(crate) fn is_number_of_text(self) -> bool {
        matches!(
            self,
            Self::Length(_) | Self::Index(..) | Self::Code(_) | Self::Number(_)
        )
    }

    /// The two texts of an atom about strings. A membership has one text twice.
    pub(crate) fn texts(self) -> Option<[TextId; 2]> {
        match self {
            Self::Member(text, _) => Some([text; 2]),
            Self::Equal(left, right) | Self::Contains(left, right) => Some([left, right]),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Roles {
    /// In the order in which the variables were made.
    all: IndexMap<Role, Var, DefaultHashBuilder>,
    has_numbers_of_texts: bool,
    /// For a variable that is not in the script, the formula that says which values it may have.
    pub(crate) definitions: HashMap<Var, Formula>,
}

impl Roles {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn has_numbers_of_texts(&self) -> bool {
        self.has_numbers_of_texts
    }

    pub(crate) fn variable(&self, role: Role) -> Option<Var> {
        self.all.get(&role).copied()
    }

    /// The variable of `role`, which is made if there is none.
    pub(super) fn add(&mut self, role: Role, formulas: &mut Arithmetic) -> Var {
        let kind = match role {
            Role::Variable(_, kind) => kind,
            Role::Member(..) | Role::Equal(..) | Role::Contains(..) => Kind::Bool,
            Role::Length(_) | Role::Index(..) | Role::Code(_) | Role::Number(_) => Kind::Integer,
        };
        self.has_numbers_of_texts |= role.is_number_of_text();
        *self.all.entry(role).or_insert_with(|| formulas.fresh(kind))
    }

    pub(crate) fn of(&self, variable: Var) -> Option<Role> {
        let at = self
            .all
            .binary_search_by_key(&variable.number(), |_, it| it.number());
        Some(*self.all.get_index(at.ok()?)?.0)
    }

    /// The text whose length `variable` is, if it is one.
    pub(crate) fn measured(&self, variable: Var) -> Option<TextId> {
        match self.has_numbers_of_texts.then(|| self.of(variable))?? {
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
        match self.of_literal(formulas, formula)? {
            Role::Member(text, regex) => Some((text, regex)),
            _ => None,
        }
    }

    pub(super) fn of_literal(&self, formulas: &Arithmetic, literal: Formula) -> Option<Role> {
        match formulas.gate(literal) {
            Gate::Bool(variable) => self.of(*variable),
            _ => None,
        }
    }

    /// The [texts](Role::texts) of `literal`, if it is about strings.
    pub(super) fn texts_of(&self, formulas: &Arithmetic, literal: Formula) -> Option<[TextId; 2]> {
        self.of_literal(formulas, literal)?.texts()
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
    /// Whether the memberships of one text are joined into one.
    joins: bool,
}

impl Circuit {
    pub(crate) fn new(joins: bool, budget: &Arc<Budget>) -> Self {
        Self {
            formulas: Arithmetic::new(budget),
            roles: Roles::default(),
            joins,
        }
    }

    pub(crate) fn variable(&mut self, role: Role) -> Var {
        self.roles.add(role, &mut self.formulas)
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
        if !self.joins {
            return self.formulas.and(inputs);
        }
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
            .filter(|&first| self.joins && inputs.iter().all(|it| text(it) == Some(first)))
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
