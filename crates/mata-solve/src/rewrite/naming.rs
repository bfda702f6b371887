//! New variables for terms about strings, and their definitions.

use hashbrown::HashSet;

use super::translator::{Meaning, Mode, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::atoms::Atoms;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};

/// A function of strings is applied in each case of its arguments, unless that makes more cases than this.
const MOST_CASES: u32 = 16;
/// The same while strings are only in memberships, where a new variable would cost more.
const MOST_REGULAR_CASES: u32 = 1 << 12;

impl Translator<'_> {
    pub(super) fn atoms(&mut self) -> Atoms<'_> {
        Atoms {
            formulas: &mut self.circuit.formulas,
            roles: &mut self.circuit.roles,
            texts: self.texts,
            regexes: self.regexes,
            positions: self.positions,
            is_original: true,
        }
    }

    /// Fails unless the mode has positions. Rewriting then starts again in one that does.
    pub(super) fn need_positions(&mut self, expr: Expr) -> Result<(), NoAnswer> {
        self.memory.needed = Mode::Positions;
        match self.memory.mode {
            Mode::Positions => Ok(()),
            _ => Err(NoAnswer::Outside(expr, "a constraint on strings")),
        }
    }

    /// Like [`need_positions`](Self::need_positions), for a term that gets a new variable. It also fails if the
    /// term has a quantified variable, since it would then need a new variable for each value of that.
    pub(super) fn need_variable(&mut self, expr: Expr) -> Result<(), NoAnswer> {
        match self.exprs.has_free_among(expr, &self.quantified) {
            true => Err(NoAnswer::Outside(
                expr,
                "a string or position that depends on a quantifier",
            )),
            false => self.need_positions(expr),
        }
    }

    pub(super) fn at_least(&mut self, sum: Sum, least: i64) -> Result<Formula, NoAnswer> {
        self.test(sum - Sum::number(least), Test::NonNegative)
    }

    /// Gives `variable` a definition, in which one formula of each of the `clauses` holds.
    pub(super) fn define(&mut self, variable: Var, clauses: &[&[Formula]]) {
        let formulas = &mut self.circuit.formulas;
        let all = Vec::from_iter(clauses.iter().map(|&it| formulas.or(it)));
        self.circuit
            .roles
            .definitions
            .insert(variable, formulas.and(all));
    }

    /// The variable of `op` on these arguments, and whether it is new.
    pub(super) fn variable_of(
        &mut self,
        op: Op,
        texts: &[TextId],
        sums: &[&Sum],
    ) -> Result<(Var, bool), NoAnswer> {
        let mut key = Vec::from_iter(texts.iter().map(|&it| Meaning::Text(it)));
        for &sum in sums {
            key.push(self.sum(sum.clone())?);
        }
        let variable = self.variable_by(op, key);
        Ok((
            variable,
            !self.circuit.roles.definitions.contains_key(&variable),
        ))
    }

    fn variable_by(&mut self, op: Op, arguments: Vec<Meaning>) -> Var {
        *(self.memory.variables.entry((op, arguments)))
            .or_insert_with(|| self.circuit.formulas.fresh(Kind::Integer))
    }

    pub(super) fn slice(
        &mut self,
        whole: TextId,
        start: Sum,
        length: Sum,
        is_within: bool,
    ) -> Result<TextId, NoAnswer> {
        self.computes_with(&start);
        self.computes_with(&length);
        self.atoms().slice(whole, start, length, is_within)
    }

    /// `(ite condition then otherwise)` as one sum.
    pub(super) fn either(
        &mut self,
        condition: Formula,
        then: Sum,
        otherwise: Sum,
        expr: Expr,
    ) -> Result<Sum, NoAnswer> {
        let [then, otherwise] = [self.sum(then)?, self.sum(otherwise)?];
        let choice = self.choice(condition, then, otherwise);
        let named = self.named(choice, expr)?;
        Ok(self.as_sum(named).cloned().unwrap_or_default())
    }

    /// The `arguments` of a function of strings with variables for their choices, if those have too many cases.
    pub(super) fn with_fewer_texts(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Vec<Meaning>>, NoAnswer> {
        let cases = arguments
            .iter()
            .map(|&it| self.cases(it))
            .fold(1, u32::saturating_mul);
        let choices = arguments.iter().filter(|&&it| self.cases(it) > 1).count();
        let most = if self.memory.mode == Mode::Positions {
            MOST_CASES
        } else {
            MOST_REGULAR_CASES
        };
        let grows = matches!(
            op,
            Op::Concat | Op::At | Op::Substring | Op::IndexOf | Op::Replace
        );
        if cases <= most
            || !grows
            || choices < 2 && self.memory.mode != Mode::Positions
            || self.exprs.has_free_among(expr, &self.quantified)
        {
            return Ok(None);
        }
        self.need_positions(expr)?;
        let named = arguments.iter().map(|&it| match it {
            Meaning::Choice(choice) if !self.is_integer(it) => {
                self.named_text(choice, expr).map(Meaning::Text)
            }
            Meaning::Choice(_) => self.named(it, expr),
            _ => Ok(it),
        });
        named.collect::<Result<_, _>>().map(Some)
    }

    /// A variable for a `choice` of texts. The definition of its length says which it is.
    fn named_text(&mut self, choice: u32, expr: Expr) -> Result<TextId, NoAnswer> {
        let name = self.variable_by(Op::Ite, vec![Meaning::Choice(choice)]);
        let text = self.texts.add(Text::Fresh(name))?;
        let is_new = self.circuit.roles.variable(Role::Length(text)).is_none();
        let size = self.length(text)?;
        let equal = self.lift(
            Op::Equal,
            &[Meaning::Text(text), Meaning::Choice(choice)],
            expr,
        )?;
        if let (Meaning::Formula(is_it), true) = (equal, is_new) {
            let (length, is_natural) = (size.terms()[0].0, self.circuit.formulas.at_least(size, 0));
            self.define(length, &[&[is_it], &[is_natural]]);
        }
        Ok(text)
    }

    /// The integer variables inside the texts of an atom or a length. Their definitions are needed along with
    /// that `variable`. Texts that have been `seen` are skipped.
    pub(super) fn numbers_within(&self, variable: Var, seen: &mut HashSet<TextId>) -> Vec<Var> {
        let roles = &self.circuit.roles;
        let mut pending = match (self.memory.mode == Mode::Positions)
            .then(|| roles.of(variable))
            .flatten()
        {
            Some(Role::Length(text)) => vec![text],
            role => Vec::from_iter(role.and_then(Role::texts).into_iter().flatten()),
        };
        let mut found = Vec::new();
        while let Some(text) = pending.pop() {
            if self.texts.length(text).is_some() || !seen.insert(text) {
                continue;
            }
            pending.extend(self.texts.parts(text));
            match self.texts.get(text) {
                Text::Slice { start, length, .. } => {
                    found.extend(start.terms().iter().chain(length.terms()).map(|it| it.0))
                }
                Text::Letter(code) => found.extend(code.terms().iter().map(|it| it.0)),
                _ => found.extend(roles.variable(Role::Length(text))),
            }
        }
        found
    }
}
