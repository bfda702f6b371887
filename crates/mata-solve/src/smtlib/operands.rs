//! The parts of the terms that are being read, and whether a function takes them as its arguments.

use std::fmt::Display;
use std::ops::RangeInclusive;

use mata_core::Meter;

use super::sugar;
use super::tokens::{Token, Tokens};
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};

/// Functions of other theories that may have only arguments of our sorts. Any other is recognized
/// by an argument of a foreign sort.
const OF_OTHER_THEORIES: &str = "/ ** ^ rem to_real to_int is_int str.rev str.to_lower str.to_upper \
    str.update str.indexof_re str.last_indexof seq.unit seq.nth set.singleton";

#[derive(Clone, Copy)]
pub(super) enum Head {
    Builtin(Op),
    /// `re.loop` or `re.^`, with the number of its indices. They are the first of its values.
    Loop(usize),
    /// `(_ divisible n)`, with its index.
    Divisible(Expr),
    /// A comparison of a weighted count of its true arguments with a bound, and the number of its
    /// indices. They are the first of its values: the bound, and then the weights if it has any.
    Count(Op, usize),
    /// `**` or `^`.
    Power,
    /// `seq.unit`.
    Unit,
    Macro(Expr),
    /// It is an error, unless it turns out to be of another theory.
    Undeclared {
        is_indexed: bool,
    },
}

impl Head {
    /// The function that has this `name` unless the script has one of its own.
    #[inline]
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"**" | b"^" => Some(Self::Power),
            b"seq.unit" => Some(Self::Unit),
            _ => Op::named(name).map(Self::Builtin),
        }
    }
}

/// A stack of finished terms. A function takes its arguments from the top.
pub(super) struct Operands<'a, 't> {
    pub(super) exprs: &'a mut Exprs,
    pub(super) values: Vec<Expr>,
    /// Where each value starts in the input.
    offsets: Vec<usize>,
    /// Room to put a string constant together.
    pub(super) characters: Vec<u32>,
    /// The terms such as `(_ Char 120)`, in order, with their characters as strings. They are of
    /// another theory until `seq.unit` takes them.
    pub(super) units: Vec<(Expr, Expr)>,
    /// It only gives the text of names, and never moves.
    tokens: Tokens<'t>,
    meter: Meter<'a>,
}

impl<'a, 't> Operands<'a, 't> {
    pub(super) fn new(tokens: Tokens<'t>, exprs: &'a mut Exprs, meter: Meter<'a>) -> Self {
        Self {
            exprs,
            values: Vec::new(),
            offsets: Vec::new(),
            characters: Vec::new(),
            units: Vec::new(),
            tokens,
            meter,
        }
    }

    pub(super) fn reserve(&mut self, parts: usize) {
        self.values.reserve(parts);
        self.offsets.reserve(parts);
        self.characters.reserve(parts);
    }

    pub(super) fn push(&mut self, value: Expr, offset: usize) {
        self.values.push(value);
        self.offsets.push(offset);
    }

    pub(super) fn drop_values(&mut self, first: usize) {
        self.values.truncate(first);
        self.offsets.truncate(first);
    }

    pub(super) fn variable(&mut self, name: Token, sort: Sort) -> Expr {
        let name = String::from_utf8_lossy(self.tokens.text(name));
        self.exprs.variable(name.into(), sort)
    }

    /// The term of `head` and the values from `first` on, which it takes.
    pub(super) fn apply(&mut self, head: Head, name: Token, first: usize) -> Result<Expr, Fault> {
        let term = match head {
            Head::Builtin(op) => self.builtin(op, name, first)?,
            // z3 is lax about what follows the indices.
            Head::Loop(indices) => {
                (self.repetition(name, first, indices)).map_err(|it| it.malformed_if(false))?
            }
            Head::Divisible(divisor) => {
                self.check_count(name, first, 1..=1)?;
                self.push(divisor, name.start);
                let sides = [
                    self.builtin(Op::Modulo, name, first)?,
                    self.exprs.number(0.into()),
                ];
                self.exprs.apply(Op::Equal, Sort::Bool, &sides)
            }
            Head::Count(comparison, indices) => self.count(comparison, name, first, indices)?,
            Head::Power => self.power(name, first)?,
            Head::Unit => self.unit(name, first)?,
            Head::Macro(function) => {
                let count = self.exprs.arguments(function).len() - 1;
                // A result of another sort may be a function or an array, which takes the rest.
                let takes_more = self.exprs.sort(function) == Sort::Other;
                (self.check_count(name, first, count..=count))
                    .map_err(|it| it.malformed_if(!takes_more))?;
                for (at, &parameter) in (first..).zip(&self.exprs.arguments(function)[..count]) {
                    self.check_argument(at, self.exprs.sort(parameter), name)?;
                }
                let expanded = self
                    .exprs
                    .expand(function, &self.values[first..], &mut self.meter);
                expanded.map_err(|it| Fault::limit(name.start, it))?
            }
            Head::Undeclared { is_indexed } => {
                let is_listed = OF_OTHER_THEORIES
                    .split(' ')
                    .any(|it| it.as_bytes() == self.tokens.text(name));
                let is_told = self.values[first..]
                    .iter()
                    .any(|&it| self.exprs.sort(it) == Sort::Other);
                if !(is_indexed || is_listed || is_told) {
                    return Err(self.tokens.unknown("function", name));
                }
                self.of_other_theory(name, first)
            }
        };
        self.drop_values(first);
        Ok(term)
    }

    fn of_other_theory(&mut self, name: Token, first: usize) -> Expr {
        let function = self.variable(name, Sort::Other);
        self.values.insert(first, function);
        self.exprs
            .apply(Op::Unknown, Sort::Other, &self.values[first..])
    }

    fn count(
        &mut self,
        comparison: Op,
        name: Token,
        first: usize,
        indices: usize,
    ) -> Result<Expr, Fault> {
        let (start, weights) = (first + indices, indices - 1);
        let wanted = if weights == 0 {
            1..=usize::MAX
        } else {
            weights..=weights
        };
        self.check_count(name, start, wanted)?;
        for at in start..self.values.len() {
            self.check_argument(at, Sort::Bool, name)?;
        }
        let (bound, weights) = (self.values[first], &self.values[first + 1..start]);
        let sum = sugar::weighted_sum(self.exprs, &self.values[start..], weights);
        Ok(self.exprs.apply(comparison, Sort::Bool, &[sum, bound]))
    }

    /// Solvers differ on a negative exponent, so that is left to another theory, as a variable is.
    fn power(&mut self, name: Token, first: usize) -> Result<Expr, Fault> {
        self.check_count(name, first, 2..=2)?;
        for at in [first, first + 1] {
            // z3 counts a truth value as 0 or 1.
            let is_coerced = self.exprs.sort(self.values[at]) == Sort::Bool;
            (self.check_argument(at, Sort::Int, name))
                .map_err(|it| it.malformed_if(!is_coerced))?;
        }
        let (base, exponent) = (self.values[first], self.values[first + 1]);
        let exponent = sugar::small_constant(self.exprs, exponent);
        Ok(match exponent.and_then(|it| u64::try_from(it).ok()) {
            Some(exponent) if self.exprs.sort(base) == Sort::Int => {
                sugar::power(self.exprs, base, exponent)
            }
            _ => self.of_other_theory(name, first),
        })
    }

    fn unit(&mut self, name: Token, first: usize) -> Result<Expr, Fault> {
        self.check_count(name, first, 1..=1)?;
        let found = (self.units).binary_search_by_key(&self.values[first], |it| it.0);
        Ok(match found {
            Ok(at) => self.units[at].1,
            Err(_) => self.of_other_theory(name, first),
        })
    }

    fn repetition(&mut self, name: Token, first: usize, indices: usize) -> Result<Expr, Fault> {
        self.check_count(name, first + indices, 1..=1)?;
        self.values[first..].rotate_right(1);
        self.offsets[first..].rotate_right(1);
        self.builtin(Op::Loop, name, first)
    }

    fn builtin(&mut self, op: Op, name: Token, first: usize) -> Result<Expr, Fault> {
        let signature = op.signature();
        self.check_count_of(op, name, first)?;
        let (mut wanted, mut is_of_other) = (Sort::Other, false);
        for (place, at) in (first..self.values.len()).enumerate() {
            let own = self.exprs.sort(self.values[at]);
            wanted = match signature.parameters.get(place) {
                Some(Sort::Other) => own,
                Some(&sort) => sort,
                None => wanted,
            };
            self.check_argument(at, wanted, name).map_err(|fault| {
                // z3 counts a truth value as 0 or 1 among numbers, and cvc5 reads `(and x)` as `x`.
                let is_generic = signature.parameters.ends_with(&[Sort::Other]);
                let is_coerced = (own, wanted) == (Sort::Bool, Sort::Int)
                    || (own, wanted) == (Sort::Int, Sort::Bool) && is_generic;
                let is_alone = op.is_associative() && self.values.len() == first + 1;
                fault.malformed_if(!is_coerced && !is_alone)
            })?;
            is_of_other |= own == Sort::Other;
        }
        if op == Op::Concat
            && let Some(joined) = self.joined(first)
        {
            return Ok(joined);
        }
        // Real numbers have the same operators as integers, and sequences as strings.
        let sort = match signature.result {
            Sort::Int | Sort::String | Sort::Other if is_of_other => Sort::Other,
            Sort::Other => wanted,
            sort => sort,
        };
        Ok(match self.values[first..] {
            [only] if op.is_associative() => only,
            ref arguments => self.exprs.apply(op, sort, arguments),
        })
    }

    /// One constant for the values from `first` on, if all are single characters or empty. Some
    /// tools write every word so.
    fn joined(&mut self, first: usize) -> Option<Expr> {
        self.characters.clear();
        for &part in &self.values[first..] {
            let characters = (self.exprs.op(part) == Op::Text).then(|| self.exprs.characters(part));
            self.characters
                .extend(characters.filter(|it| it.len() <= 1)?);
        }
        Some(self.exprs.text(&self.characters))
    }

    #[inline]
    pub(super) fn check_count_of(&self, op: Op, name: Token, first: usize) -> Result<(), Fault> {
        let signature = op.signature();
        // Solvers differ on `(distinct x)`, and on arguments of a constant such as `re.all`.
        let is_sure = !matches!(signature.most, 0 | usize::MAX) || self.values.len() == first;
        (self.check_count(name, first, signature.least..=signature.most))
            .map_err(|it| it.malformed_if(is_sure))
    }

    #[inline]
    fn check_count(
        &self,
        name: Token,
        first: usize,
        wanted: RangeInclusive<usize>,
    ) -> Result<(), Fault> {
        let given = self.values.len() - first;
        let wanted = match (*wanted.start(), *wanted.end()) {
            _ if wanted.contains(&given) => return Ok(()),
            (1, 1) => "1 argument".into(),
            (least, usize::MAX) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} or {most} arguments"),
        };
        Err(Fault::new(
            name.start,
            format!("{} takes {wanted}, not {given}", self.tokens.shown(name)),
        )
        .malformed_if(true))
    }

    #[inline]
    fn check_argument(&self, at: usize, wanted: Sort, name: Token) -> Result<(), Fault> {
        if self.exprs.sort(self.values[at]).fits(wanted) {
            return Ok(());
        }
        let what = format!("this argument of {}", self.tokens.shown(name));
        self.check_sort(self.values[at], wanted, self.offsets[at], what)
    }

    pub(super) fn check_sort(
        &self,
        term: Expr,
        wanted: Sort,
        offset: usize,
        what: impl Display,
    ) -> Result<(), Fault> {
        match self.exprs.sort(term) {
            own if own.fits(wanted) => Ok(()),
            own => Err(Fault::new(
                offset,
                format!("{what} has the sort {own:?}, not {wanted:?}"),
            )
            .malformed_if(true)),
        }
    }
}
