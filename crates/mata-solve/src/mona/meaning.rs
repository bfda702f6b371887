//! What formulas and terms mean, in atoms.
//!
//! MONA has a third truth value, for where a variable breaks its `where`. Every connective passes it
//! on, and a quantifier passes over it unless there is nothing else. So a formula here is two: where
//! it is defined, and where it then holds.

use mata_core::LimitError;

use super::atoms::{Link, Relation};
use crate::logic::formulas::{Atom, Formula, Formulas};
use crate::logic::variables::{Kind, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Truth {
    pub(super) defined: Formula,
    pub(super) holds: Formula,
}

impl Truth {
    pub(super) fn of(holds: Formula) -> Self {
        Self {
            defined: Formula::TRUE,
            holds,
        }
    }

    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self {
            holds: self.holds.negated_if(condition),
            ..self
        }
    }
}

/// A first-order term: `base`, or else 0, plus `offset`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) base: Option<Var>,
    pub(super) offset: u64,
    /// Variables of its own, to which `definition` leaves one value each.
    pub(super) helpers: Vec<Var>,
    pub(super) definition: Truth,
}

impl Position {
    pub(super) fn constant(offset: u64) -> Self {
        Self {
            base: None,
            offset,
            helpers: Vec::new(),
            definition: Truth::of(Formula::TRUE),
        }
    }

    pub(super) fn variable(variable: Var, defined: Formula) -> Self {
        Self {
            base: Some(variable),
            definition: Truth {
                defined,
                holds: Formula::TRUE,
            },
            ..Self::constant(0)
        }
    }
}

/// A second-order term, as the formula that [`Logic::member`] belongs to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Set(pub(super) Truth);

pub(super) struct Logic<'f> {
    pub(super) formulas: &'f mut Formulas<Relation>,
    pub(super) member: Var,
}

impl Logic<'_> {
    pub(super) fn atom(&mut self, link: Link, x: Var, y: Var) -> Formula {
        Relation(link, [x, y]).add_to(self.formulas)
    }

    pub(super) fn join(&mut self, left: Truth, right: Truth, holds: Formula) -> Truth {
        Truth {
            defined: self.formulas.and([left.defined, right.defined]),
            holds,
        }
    }

    pub(super) fn and(&mut self, left: Truth, right: Truth) -> Truth {
        let holds = self.formulas.and([left.holds, right.holds]);
        self.join(left, right, holds)
    }

    pub(super) fn or(&mut self, left: Truth, right: Truth) -> Truth {
        self.and(left.negated_if(true), right.negated_if(true))
            .negated_if(true)
    }

    pub(super) fn iff(&mut self, left: Truth, right: Truth) -> Truth {
        let holds = self.formulas.iff(left.holds, right.holds);
        self.join(left, right, holds)
    }

    /// The formula that it is defined and holds.
    pub(super) fn required(&mut self, truth: Truth) -> Formula {
        self.formulas.and([truth.defined, truth.holds])
    }

    pub(super) fn exists(&mut self, variables: &[Var], body: Truth) -> Result<Truth, LimitError> {
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for conjunct in self.formulas.conjuncts(body.defined)? {
            match self.formulas.free_among(conjunct, variables)?.is_empty() {
                true => outside.push(conjunct),
                false => inside.push(conjunct),
            }
        }
        let range = self.formulas.and(inside);
        // With one name for the variable, the quantifiers of a program mostly share this.
        outside.push(match *variables {
            [only] if only.kind() == Kind::Position && only != self.member => {
                let renamed = self.formulas.rename(range, variables, &[self.member])?;
                self.formulas.exists(&[self.member], renamed)?
            }
            _ => self.formulas.exists(variables, range)?,
        });
        let witness = self.formulas.and([range, body.holds]);
        Ok(Truth {
            defined: self.formulas.and(outside),
            holds: self.formulas.exists(variables, witness)?,
        })
    }

    /// A variable that has the value of `term`, which becomes that variable.
    pub(super) fn name(&mut self, term: &mut Position) -> Var {
        if let (Some(variable), 0) = (term.base, term.offset) {
            return variable;
        }
        let new = self.formulas.fresh(Kind::Position);
        let link = term
            .base
            .map_or(Link::At(term.offset), |_| Link::Before(term.offset));
        let definition = Truth::of(self.atom(link, term.base.unwrap_or(new), new));
        self.redefine(term, new, definition);
        new
    }

    fn redefine(&mut self, term: &mut Position, new: Var, definition: Truth) {
        term.helpers.push(new);
        (term.base, term.offset, term.definition) =
            (Some(new), 0, self.and(term.definition, definition));
    }

    /// `truth`, which speaks of the variables of `terms`, without their helpers.
    pub(super) fn about(
        &mut self,
        terms: &[&Position],
        mut truth: Truth,
    ) -> Result<Truth, LimitError> {
        for term in terms {
            truth = self.and(truth, term.definition);
            truth.holds = self.formulas.exists(&term.helpers, truth.holds)?;
        }
        Ok(truth)
    }

    pub(super) fn equal(&mut self, left: &Position, right: &Position) -> Result<Truth, LimitError> {
        let (low, high) = if left.offset <= right.offset {
            (left, right)
        } else {
            (right, left)
        };
        let gap = high.offset - low.offset;
        let holds = match (low.base, high.base) {
            (Some(low), Some(high)) => self.atom(Link::Before(gap), high, low),
            (Some(low), None) => self.atom(Link::At(gap), low, low),
            (None, Some(high)) if gap == 0 => self.atom(Link::At(0), high, high),
            _ => Formula::constant(gap == 0),
        };
        self.about(&[left, right], Truth::of(holds))
    }

    pub(super) fn less(
        &mut self,
        mut left: Position,
        mut right: Position,
    ) -> Result<Truth, LimitError> {
        let common = left.offset.min(right.offset);
        (left.offset, right.offset) = (left.offset - common, right.offset - common);
        let holds = match (left.base, right.base, right.offset) {
            (_, None, 0) => Formula::FALSE,
            (None, _, 1..) => Formula::TRUE,
            _ => {
                let (x, y) = (self.name(&mut left), self.name(&mut right));
                self.atom(Link::Less, x, y)
            }
        };
        self.about(&[&left, &right], Truth::of(holds))
    }

    pub(super) fn contains(
        &mut self,
        set: Set,
        mut element: Position,
    ) -> Result<Truth, LimitError> {
        let variable = self.name(&mut element);
        let holds = self
            .formulas
            .rename(set.0.holds, &[self.member], &[variable])?;
        self.about(&[&element], Truth { holds, ..set.0 })
    }

    pub(super) fn is_empty(&mut self, set: Set) -> Result<Truth, LimitError> {
        Ok(Truth {
            holds: !self.formulas.exists(&[self.member], set.0.holds)?,
            ..set.0
        })
    }

    pub(super) fn same(&mut self, left: Set, right: Set) -> Result<Truth, LimitError> {
        let differing = self.iff(left.0, right.0).negated_if(true);
        self.is_empty(Set(differing))
    }

    pub(super) fn set_of(&mut self, variable: Var, defined: Formula) -> Set {
        Set(Truth {
            defined,
            holds: self.atom(Link::In, self.member, variable),
        })
    }

    fn member(&self) -> Position {
        Position::variable(self.member, Formula::TRUE)
    }

    pub(super) fn singleton(&mut self, element: &Position) -> Result<Set, LimitError> {
        self.equal(&self.member(), element).map(Set)
    }

    pub(super) fn interval(&mut self, first: Position, last: Position) -> Result<Set, LimitError> {
        let (below, above) = (
            self.less(self.member(), first)?,
            self.less(last, self.member())?,
        );
        Ok(Set(self.or(below, above).negated_if(true)))
    }

    /// `term + amount`. A difference stops at 0.
    pub(super) fn moved(
        &mut self,
        mut term: Position,
        amount: i64,
    ) -> Result<Position, LimitError> {
        if let Some(offset) = term.offset.checked_add_signed(amount) {
            return Ok(Position { offset, ..term });
        }
        let (fall, new) = (
            amount.unsigned_abs() - term.offset,
            self.formulas.fresh(Kind::Position),
        );
        term.offset = 0;
        if let Some(old) = term.base {
            let is_low = self.less(
                Position::variable(old, Formula::TRUE),
                Position::constant(fall),
            )?;
            let stopped = [is_low.holds, self.atom(Link::At(0), new, new)];
            let cases = [
                self.formulas.and(stopped),
                self.atom(Link::Before(fall), new, old),
            ];
            let definition = Truth::of(self.formulas.or(cases));
            self.redefine(&mut term, new, definition);
        }
        Ok(term)
    }

    pub(super) fn moved_set(&mut self, set: Set, amount: i64) -> Result<Set, LimitError> {
        let old = self.formulas.fresh(Kind::Position);
        let element = Position::variable(old, Formula::TRUE);
        let (was_member, moved) = (
            self.contains(set, element.clone())?,
            self.moved(element, amount)?,
        );
        let lands = self.singleton(&moved)?;
        let both = self.and(was_member, lands.0);
        Ok(Set(Truth {
            holds: self.formulas.exists(&[old], both.holds)?,
            ..both
        }))
    }

    /// `term + amount % modulus`, in steps of one. A step from past the modulus leads to 0.
    pub(super) fn moved_around(
        &mut self,
        mut term: Position,
        amount: i64,
        mut modulus: Position,
    ) -> Result<Position, LimitError> {
        let (size, [from, to]) = (
            self.name(&mut modulus),
            [(); 2].map(|()| self.formulas.fresh(Kind::Position)),
        );
        let [from_is_0, to_is_0] = [from, to].map(|it| self.atom(Link::At(0), it, it));
        let mut cases = Vec::new();
        if amount > 0 {
            let (is_next, fits) = (
                self.atom(Link::Before(1), from, to),
                self.atom(Link::Less, to, size),
            );
            cases.push(self.formulas.and([is_next, fits]));
            let (is_at_end, to_is_1) = (
                self.atom(Link::Before(0), from, size),
                self.atom(Link::At(1), to, to),
            );
            cases.push(self.formulas.and([is_at_end, to_is_1, fits]));
        } else {
            let (is_next, is_past) = (
                self.atom(Link::Before(1), to, from),
                self.atom(Link::Less, size, from),
            );
            cases.push(self.formulas.and([is_next, !is_past]));
            let is_last = self.atom(Link::Before(1), to, size);
            cases.push(self.formulas.and([from_is_0, is_last]));
        }
        let usual = self.formulas.or(cases);
        let stuck = [!self.formulas.exists(&[to], usual)?, to_is_0];
        let cases = [usual, self.formulas.and(stuck)];
        let mut leap = self.formulas.or(cases);
        term.helpers.append(&mut modulus.helpers);
        term.definition = self.and(term.definition, modulus.definition);
        // The leaps double, one for each bit of the amount.
        for bit in 0..u64::BITS - amount.unsigned_abs().leading_zeros() {
            let new = self.formulas.fresh(Kind::Position);
            if amount.unsigned_abs() >> bit & 1 == 1 {
                let old = self.name(&mut term);
                let definition = self.formulas.rename(leap, &[from, to], &[old, new])?;
                self.redefine(&mut term, new, Truth::of(definition));
            }
            let half_way = self.formulas.fresh(Kind::Position);
            let halves = [
                self.formulas.rename(leap, &[to], &[half_way])?,
                self.formulas.rename(leap, &[from], &[half_way])?,
            ];
            let both = self.formulas.and(halves);
            leap = self.formulas.exists(&[half_way], both)?;
        }
        Ok(term)
    }

    /// The least or the greatest element, and 0 for the empty set.
    pub(super) fn extreme(&mut self, set: Set, is_least: bool) -> Result<Position, LimitError> {
        let (mut term, new) = (Position::constant(0), self.formulas.fresh(Kind::Position));
        let [x, y] = if is_least {
            [self.member, new]
        } else {
            [new, self.member]
        };
        let beyond = Truth::of(self.atom(Link::Less, x, y));
        let beyond = Set(self.and(set.0, beyond));
        let (is_member, is_last) = (
            self.contains(set, Position::variable(new, Formula::TRUE))?,
            self.is_empty(beyond)?,
        );
        let (is_empty, is_zero) = (
            self.is_empty(set)?,
            Truth::of(self.atom(Link::At(0), new, new)),
        );
        let (usual, of_empty) = (self.and(is_member, is_last), self.and(is_empty, is_zero));
        let definition = self.or(usual, of_empty);
        self.redefine(&mut term, new, definition);
        Ok(term)
    }
}
