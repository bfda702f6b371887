//! What each term means to the search. A shared term is translated once.

use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::{IndexMap, IndexSet};
use mata_core::{Budget, Meter};
use mata_parse::regex::terms::TermId;

use super::unsupported::Unsupported;
use crate::evaluate::functions;
use crate::evaluate::model::Model;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::{Op, Sort};
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::atoms::Positions;
use crate::strings::circuit::{Circuit, Role};
use crate::strings::regexes::Regexes;
use crate::strings::texts::{Text, TextId, Texts};
use crate::support::recursion::deeper;

/// What a variable without a definition means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Free {
    Unknown,
    AsInModel,
}

/// How much of a problem is left to arithmetic. Rewriting starts again if a later mode is needed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    /// Nothing about strings. The comparison of a length or position with a constant is a membership. All
    /// that is said of one variable is then one regex, whose counts are not unrolled.
    #[default]
    Regexes,
    /// The lengths. Once any is in arithmetic, the regexes of bounds would be unrolled.
    Lengths,
    /// The lengths, positions and codes. Strings can be compared with each other.
    Positions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Formula(Formula),
    Regex(TermId),
    Text(TextId),
    /// An index into `sums`.
    Sum(u32),
    /// An index into `choices`: an `ite` that is not a formula. Operators are applied to each
    /// branch.
    Choice(u32),
}

/// What is kept from one assertion to the next.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) mode: Mode,
    /// The mode that the terms so far need.
    pub(super) needed: Mode,
    /// Whether there is no later mode to start again in.
    pub(super) is_last_mode: bool,
    /// The meaning of each term, and the terms that have one in the order in which they got it.
    pub(super) known: Vec<Option<Meaning>>,
    pub(super) translated: Vec<Expr>,
    pub(super) sums: IndexSet<Sum, DefaultHashBuilder>,
    /// Each choice, with the number of cases that it would have if none were shared.
    choices: IndexMap<(Formula, Meaning, Meaning), u32, DefaultHashBuilder>,
    /// For the variable of a `mod` or a `div`, its dividend and divisor.
    pub(super) remainders: HashMap<Var, (Sum, IBig)>,
    pub(super) quotients: HashMap<Var, (Sum, IBig)>,
    pub(super) bound: HashMap<(Expr, Kind), Var>,
    pub(super) known_lengths: HashMap<TextId, Sum>,
    pub(super) lifted: HashMap<(Op, Vec<Meaning>), Meaning>,
    /// The variable of a function of strings, by its arguments.
    pub(super) variables: HashMap<(Op, Vec<Meaning>), Var>,
    pub(super) words: HashMap<TextId, TermId>,
    /// How many words are looked for in texts whose automata would have to be built.
    pub(super) searched_words: usize,
    /// The bytes of the sums.
    pub(super) held: usize,
}

impl Memory {
    pub(super) fn new(mode: Mode) -> Self {
        Self {
            mode,
            ..Self::default()
        }
    }

    pub(super) fn meaning(&self, expr: Expr) -> Option<Meaning> {
        *self.known.get(expr.index())?
    }

    #[inline]
    pub(super) fn remember(&mut self, expr: Expr, meaning: Meaning) {
        self.known[expr.index()] = Some(meaning);
        self.translated.push(expr);
    }

    /// Forgets all but the first `mark` meanings.
    pub(super) fn forget_since(&mut self, mark: usize) {
        for expr in self.translated.drain(mark..) {
            self.known[expr.index()] = None;
        }
    }
}

pub(super) struct Translator<'a> {
    pub(super) circuit: &'a mut Circuit,
    pub(super) texts: &'a mut Texts,
    pub(super) regexes: &'a mut Regexes,
    pub(super) positions: &'a mut Positions,
    pub(super) unsupported: &'a mut Unsupported,
    pub(super) memory: &'a mut Memory,
    pub(super) distinguishing_words: Vec<Vec<u32>>,
    /// An atom outside the fragment becomes a variable, where otherwise it is an error.
    pub(super) tolerates_unsupported: bool,
    /// The variables of the quantifiers that are being translated, ascending.
    pub(super) quantified: Vec<Expr>,
    pub(super) exprs: &'a Exprs,
    pub(super) model: &'a Model,
    pub(super) free: Free,
    pub(super) budget: &'a Budget,
    pub(super) meter: Meter<'a>,
    /// Vectors to use again, for arguments and for the parts of a regex.
    pub(super) spare: Vec<Vec<Meaning>>,
    pub(super) parts: Vec<TermId>,
}

impl Translator<'_> {
    /// The formulas of the `assertions`, and the definitions that they need.
    pub(super) fn assertions(&mut self, assertions: &[Expr]) -> Result<Vec<Formula>, NoAnswer> {
        let mut all =
            (assertions.iter().map(|&it| self.asserted(it))).collect::<Result<Vec<_>, _>>()?;
        all.extend(self.definitions_for(&all)?.into_iter().map(|it| it.1));
        Ok(all)
    }

    pub(super) fn formula(&mut self, expr: Expr) -> Result<Formula, NoAnswer> {
        match self.meaning(expr)? {
            Meaning::Formula(formula) => Ok(formula),
            _ => Err(NoAnswer::other_theory(expr)),
        }
    }

    #[inline]
    pub(super) fn meaning(&mut self, expr: Expr) -> Result<Meaning, NoAnswer> {
        if let Some(known) = self.memory.known[expr.index()] {
            return Ok(known);
        }
        let meaning = match self.literal_regex(expr) {
            Some(regex) => Meaning::Regex(regex?),
            None => match deeper(|| self.translate(expr)) {
                Err(cause @ NoAnswer::Outside(..))
                    if self.tolerates_unsupported && self.exprs.sort(expr) == Sort::Bool =>
                {
                    Meaning::Formula(self.unsupported.add(&mut self.circuit.formulas, cause))
                }
                meaning => meaning?,
            },
        };
        self.memory.remember(expr, meaning);
        Ok(meaning)
    }

    fn translate(&mut self, expr: Expr) -> Result<Meaning, NoAnswer> {
        let (exprs, op) = (self.exprs, self.exprs.op(expr));
        match op {
            Op::Unknown => return Err(NoAnswer::unknown_operator(exprs, expr)),
            Op::Forall | Op::Exists => {
                // An atom inside may depend on the bound variables, so one variable cannot stand for it.
                let tolerates = std::mem::take(&mut self.tolerates_unsupported);
                let outer = self.quantified.clone();
                let formula = self.quantifier(expr);
                self.quantified = outer;
                self.tolerates_unsupported = tolerates;
                return formula.map(Meaning::Formula);
            }
            _ if exprs.sort(expr) == Sort::Other => return Err(NoAnswer::other_theory(expr)),
            Op::Variable => return self.variable(expr),
            Op::Text => return self.constant(Value::String(exprs.characters(expr).into())),
            Op::Number => return self.constant(Value::int(exprs.integer(expr).clone())),
            _ => {}
        }
        let mut arguments = self.spare.pop().unwrap_or_default();
        arguments.clear();
        for &argument in exprs.arguments(expr) {
            arguments.push(self.meaning(argument)?);
        }
        let meaning = match (op, &arguments[..]) {
            (Op::Ite, &[Meaning::Formula(condition), then, otherwise]) => {
                Ok(self.choice(condition, then, otherwise))
            }
            _ => self.by_pairs(op, &arguments, expr),
        };
        self.spare.push(arguments);
        meaning
    }

    fn variable(&mut self, variable: Expr) -> Result<Meaning, NoAnswer> {
        if let Some(&definition) = self.model.definitions.get(&variable) {
            return self.meaning(definition);
        }
        match (self.free, self.exprs.sort(variable)) {
            (Free::AsInModel, sort) => match self.model.value(variable, sort) {
                Some(value) => self.constant(value),
                None => Ok(Meaning::Regex(TermId::NOTHING)),
            },
            (_, Sort::Bool) => Ok(Meaning::Formula(
                self.circuit.truth(Role::Variable(variable, Kind::Bool)),
            )),
            (_, Sort::String) => self.texts.add(Text::Variable(variable)).map(Meaning::Text),
            (_, Sort::Int) => {
                let own = self
                    .circuit
                    .variable(Role::Variable(variable, Kind::Integer));
                self.sum(own.into())
            }
            _ => Err(NoAnswer::Outside(
                variable,
                "a regex that no equation defines",
            )),
        }
    }

    pub(super) fn constant(&mut self, value: Value) -> Result<Meaning, NoAnswer> {
        match value {
            Value::Bool(holds) => Ok(Meaning::Formula(Formula::constant(holds))),
            Value::String(word) => self.texts.add(Text::Word(word)).map(Meaning::Text),
            number => self.sum(Sum::number(number.integer().cloned().unwrap_or_default())),
        }
    }

    /// The value of a term that has no variable, and is no regex.
    pub(super) fn value(&self, meaning: Meaning) -> Result<Option<Value>, NoAnswer> {
        Ok(match meaning {
            Meaning::Text(text) => self.texts.word(text)?.map(Value::String),
            _ => self.number(meaning).cloned().map(Value::int),
        })
    }

    pub(super) fn choice(
        &mut self,
        condition: Formula,
        then: Meaning,
        otherwise: Meaning,
    ) -> Meaning {
        match (condition, then, otherwise) {
            (Formula::TRUE, only, _) | (Formula::FALSE, _, only) => only,
            _ if then == otherwise => then,
            (_, Meaning::Formula(then), Meaning::Formula(otherwise)) => {
                Meaning::Formula(self.circuit.ite(condition, then, otherwise, self.regexes))
            }
            choice => {
                let cases = self.cases(then).saturating_add(self.cases(otherwise));
                Meaning::Choice(self.memory.choices.insert_full(choice, cases).0 as u32)
            }
        }
    }

    pub(super) fn branches(&self, choice: u32) -> (Formula, Meaning, Meaning) {
        self.memory.choices.keys()[choice as usize]
    }

    pub(super) fn cases(&self, meaning: Meaning) -> u32 {
        match meaning {
            Meaning::Choice(choice) => self.memory.choices[choice as usize],
            _ => 1,
        }
    }

    /// Takes a relation between many arguments, or an operator on many choices, two at a time.
    fn by_pairs(&mut self, op: Op, arguments: &[Meaning], expr: Expr) -> Result<Meaning, NoAnswer> {
        let has_choice = !self.memory.choices.is_empty()
            && arguments.iter().any(|it| matches!(it, Meaning::Choice(_)));
        let mut all = Vec::new();
        match op {
            Op::Distinct => {
                for (at, &right) in arguments.iter().enumerate() {
                    for &left in &arguments[..at] {
                        let equal = self.lift(Op::Equal, &[left, right], expr)?;
                        all.push(self.apply(Op::Not, &[equal], expr)?);
                    }
                }
            }
            _ if arguments.len() <= 2 || op.signature().most <= 3 => {
                return self.lift(op, arguments, expr);
            }
            Op::Equal => {
                // A constant can be compared with each of the others.
                let is_constant = |it: &&Meaning| matches!(it, Meaning::Text(text) if self.texts.length(*text).is_some());
                let pivot = *arguments.iter().find(is_constant).unwrap_or(&arguments[0]);
                all = arguments
                    .iter()
                    .map(|&it| self.lift(op, &[pivot, it], expr))
                    .collect::<Result<_, _>>()?;
            }
            Op::AtMost | Op::Less | Op::AtLeast | Op::Greater | Op::TextLess | Op::TextAtMost => {
                all = arguments
                    .windows(2)
                    .map(|pair| self.lift(op, pair, expr))
                    .collect::<Result<_, _>>()?;
            }
            // Lifting would multiply the cases, and hide from the simplex that this is one sum.
            Op::Add | Op::Subtract
                if arguments.iter().filter(|&&it| self.cases(it) > 1).count() > 1 =>
            {
                let named = arguments.iter().map(|&it| self.named(it, expr));
                let named = named.collect::<Result<Vec<_>, _>>()?;
                return self.apply(op, &named, expr);
            }
            _ if has_choice => {
                return arguments[1..]
                    .iter()
                    .try_fold(arguments[0], |all, &it| self.lift(op, &[all, it], expr));
            }
            _ => return self.apply(op, arguments, expr),
        }
        self.apply(Op::And, &all, expr)
    }

    /// Applies `op` under the choices among its `arguments`.
    pub(super) fn lift(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Meaning, NoAnswer> {
        let choice = arguments.iter().find_map(|it| match it {
            Meaning::Choice(choice) => Some((*it, self.branches(*choice))),
            _ => None,
        });
        let (choice, (condition, then, otherwise)) = match choice {
            _ if op == Op::Equal && arguments[0] == arguments[1] => {
                return Ok(Meaning::Formula(Formula::TRUE));
            }
            Some(choice) => choice,
            None => return self.apply(op, arguments, expr),
        };
        let key = (op, arguments.to_vec());
        if let Some(&known) = self.memory.lifted.get(&key) {
            return Ok(known);
        } else if let Some(named) = self.with_fewer_cases(op, arguments, expr)? {
            return self.apply(op, &named, expr);
        } else if let Some(named) = self.with_fewer_texts(op, arguments, expr)? {
            return self.lift(op, &named, expr);
        }
        let mut under = |branch| {
            let arguments = Vec::from_iter(
                arguments
                    .iter()
                    .map(|&it| if it == choice { branch } else { it }),
            );
            deeper(|| self.lift(op, &arguments, expr))
        };
        let (then, otherwise) = (under(then)?, under(otherwise)?);
        let meaning = self.choice(condition, then, otherwise);
        self.step(10)?;
        self.memory.lifted.insert(key, meaning);
        Ok(meaning)
    }

    /// Applies `op` to `arguments`, none of which is a choice.
    pub(super) fn apply(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Meaning, NoAnswer> {
        self.step(arguments.len())?;
        let meaning = match arguments.first() {
            _ if op.signature().result == Sort::RegLan => {
                self.regex(op, arguments, expr)?.map(Meaning::Regex)
            }
            None | Some(Meaning::Formula(_)) => self.logic(op, arguments).map(Meaning::Formula),
            Some(Meaning::Regex(_)) => self.same_language(arguments)?.map(Meaning::Formula),
            Some(Meaning::Text(_)) => self.of_texts(op, arguments, expr)?,
            Some(_) => self.of_sums(op, arguments, expr)?,
        };
        meaning.map_or_else(|| self.of_constants(op, arguments, expr), Ok)
    }

    /// Applies `op` to constants by evaluating it, so the search never sees it.
    fn of_constants(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Meaning, NoAnswer> {
        let values = arguments
            .iter()
            .map(|&it| self.value(it))
            .collect::<Result<Option<Vec<_>>, _>>()?;
        let values = values.ok_or(NoAnswer::Outside(
            expr,
            "a function that is decided only for constants",
        ))?;
        self.step(values.iter().map(Value::memory_usage).sum())?;
        self.constant(functions::apply(op, &Vec::from_iter(&values), expr)?)
    }

    #[inline]
    pub(super) fn step(&mut self, work: usize) -> Result<(), NoAnswer> {
        let entries = self.memory.choices.len() + self.memory.lifted.len();
        let bytes = || {
            self.regexes.terms.memory_usage()
                + self.texts.memory_usage()
                + self.memory.held
                + self.positions.memory_usage()
                + self.circuit.formulas.memory_usage()
                + 100 * entries
        };
        Ok(self.meter.step(1 + work, 0, bytes)?)
    }
}
