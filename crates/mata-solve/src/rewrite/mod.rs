//! What each term means to the search. A shared term is translated once.

pub(crate) mod definitions;
mod lengths;
mod logic;
mod numbers;
mod quantifiers;
mod regex;
mod text;

use crate::support::recursion::deeper;
use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::{IndexMap, IndexSet};
use mata_core::{Budget, Meter};
use mata_parse::regex::terms::TermId;

use crate::evaluate::functions;
use crate::evaluate::model::Model;
use crate::expr::op::{Op, Sort};
use crate::expr::stop::Stop;
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::circuit::{Circuit, Role};
use crate::strings::regexes::Regexes;
use crate::strings::texts::{Text, TextId, Texts};

/// What a variable without a definition means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Free {
    Unknown,
    AsInModel,
}

/// What the comparison of a length with a constant becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lengths {
    AsRegexes,
    /// Where lengths meet in arithmetic, their regexes are unrolled. So there no bound is one.
    AsNumbers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Meaning {
    Formula(Formula),
    Regex(TermId),
    Text(TextId),
    /// A place in `sums`.
    Sum(u32),
    /// A place in `choices`: an `ite` that is no formula. Operators are applied to each branch.
    Choice(u32),
}

pub(crate) struct Translator<'a> {
    pub(crate) circuit: Circuit,
    pub(crate) texts: Texts,
    pub(crate) regexes: Regexes,
    pub(crate) distinguishing_words: Vec<Vec<u32>>,
    pub(crate) lengths: Lengths,
    /// Some length is in an atom of arithmetic.
    pub(crate) computes_with_lengths: bool,
    exprs: &'a Exprs,
    model: &'a Model,
    free: Free,
    budget: &'a Budget,
    meter: Meter<'a>,
    known: Vec<Option<Meaning>>,
    sums: IndexSet<Sum, DefaultHashBuilder>,
    /// With the number of their cases, were none shared.
    choices: IndexMap<(Formula, Meaning, Meaning), u32, DefaultHashBuilder>,
    /// For a new variable, the formula that allows it just one value.
    definitions: HashMap<Var, Formula>,
    /// For such a variable, its dividend and modulus.
    remainders: HashMap<Var, (Sum, IBig)>,
    bound: HashMap<Expr, Var>,
    known_lengths: HashMap<TextId, Sum>,
    lifted: HashMap<(Op, Vec<Meaning>), Meaning>,
    words: HashMap<TextId, TermId>,
    /// Vectors to use again, for arguments and for the parts of a regex.
    spare: Vec<Vec<Meaning>>,
    parts: Vec<TermId>,
    /// The bytes of the sums.
    held: usize,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(exprs: &'a Exprs, model: &'a Model, free: Free, budget: &'a Budget) -> Self {
        let shared = std::sync::Arc::new(budget.clone());
        Self {
            circuit: Circuit::new(&shared),
            texts: Texts::default(),
            regexes: Regexes::new(&shared),
            distinguishing_words: Vec::new(),
            exprs,
            model,
            free,
            budget,
            meter: budget.meter("translation"),
            known: vec![None; exprs.len()],
            sums: IndexSet::default(),
            choices: IndexMap::default(),
            definitions: HashMap::new(),
            remainders: HashMap::new(),
            bound: HashMap::new(),
            known_lengths: HashMap::new(),
            lengths: Lengths::AsRegexes,
            computes_with_lengths: false,
            lifted: HashMap::new(),
            words: HashMap::new(),
            spare: Vec::new(),
            parts: Vec::new(),
            held: 0,
        }
    }

    /// The formulas of the `assertions`, and the definitions that they need.
    pub(crate) fn assertions(&mut self, assertions: &[Expr]) -> Result<Vec<Formula>, Stop> {
        let mut all =
            (assertions.iter().map(|&it| self.formula(it))).collect::<Result<Vec<_>, _>>()?;
        all.extend(self.definitions_for(&all)?.into_iter().map(|it| it.1));
        Ok(all)
    }

    pub(crate) fn formula(&mut self, expr: Expr) -> Result<Formula, Stop> {
        match self.meaning(expr)? {
            Meaning::Formula(formula) => Ok(formula),
            _ => Err(Stop::other_theory(expr)),
        }
    }

    #[inline]
    fn meaning(&mut self, expr: Expr) -> Result<Meaning, Stop> {
        if let Some(known) = self.known[expr.index()] {
            return Ok(known);
        }
        let meaning = match self.literal_regex(expr) {
            Some(regex) => Meaning::Regex(regex?),
            None => deeper(|| self.translate(expr))?,
        };
        self.known[expr.index()] = Some(meaning);
        Ok(meaning)
    }

    fn translate(&mut self, expr: Expr) -> Result<Meaning, Stop> {
        let (exprs, op) = (self.exprs, self.exprs.op(expr));
        match op {
            Op::Unknown => return Err(Stop::unknown_operator(exprs, expr)),
            Op::Forall | Op::Exists => return self.quantifier(expr).map(Meaning::Formula),
            _ if exprs.sort(expr) == Sort::Other => return Err(Stop::other_theory(expr)),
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

    fn variable(&mut self, variable: Expr) -> Result<Meaning, Stop> {
        if let Some(&definition) = self.model.definitions.get(&variable) {
            return self.meaning(definition);
        }
        match (self.free, self.exprs.sort(variable)) {
            (Free::AsInModel, sort) => match self.model.value(variable, sort) {
                Some(value) => self.constant(value),
                None => Ok(Meaning::Regex(TermId::NOTHING)),
            },
            (_, Sort::Bool) => Ok(Meaning::Formula(
                self.circuit.truth(Role::Variable(variable)),
            )),
            (_, Sort::String) => self.texts.add(Text::Variable(variable)).map(Meaning::Text),
            (_, Sort::Int) => {
                let own = self
                    .circuit
                    .variable(Role::Variable(variable), Kind::Integer);
                self.sum(own.into())
            }
            _ => Err(Stop::Outside(variable, "a regex that no equation defines")),
        }
    }

    fn constant(&mut self, value: Value) -> Result<Meaning, Stop> {
        match value {
            Value::Bool(holds) => Ok(Meaning::Formula(Formula::constant(holds))),
            Value::String(word) => self.texts.add(Text::Word(word)).map(Meaning::Text),
            number => self.sum(Sum::number(number.integer().cloned().unwrap_or_default())),
        }
    }

    /// The value of a term that has no variable, and is no regex.
    fn value(&self, meaning: Meaning) -> Result<Option<Value>, Stop> {
        Ok(match meaning {
            Meaning::Text(text) => self.texts.word(text)?.map(Value::String),
            _ => self.number(meaning).cloned().map(Value::int),
        })
    }

    fn choice(&mut self, condition: Formula, then: Meaning, otherwise: Meaning) -> Meaning {
        match (condition, then, otherwise) {
            (Formula::TRUE, only, _) | (Formula::FALSE, _, only) => only,
            _ if then == otherwise => then,
            (_, Meaning::Formula(then), Meaning::Formula(otherwise)) => Meaning::Formula(
                self.circuit
                    .ite(condition, then, otherwise, &mut self.regexes),
            ),
            choice => {
                let cases = self.cases(then).saturating_add(self.cases(otherwise));
                Meaning::Choice(self.choices.insert_full(choice, cases).0 as u32)
            }
        }
    }

    fn branches(&self, choice: u32) -> (Formula, Meaning, Meaning) {
        self.choices.keys()[choice as usize]
    }

    fn cases(&self, meaning: Meaning) -> u32 {
        match meaning {
            Meaning::Choice(choice) => self.choices[choice as usize],
            _ => 1,
        }
    }

    /// Takes a relation between many arguments, or an operator on many choices, two at a time.
    fn by_pairs(&mut self, op: Op, arguments: &[Meaning], expr: Expr) -> Result<Meaning, Stop> {
        let has_choice =
            !self.choices.is_empty() && arguments.iter().any(|it| matches!(it, Meaning::Choice(_)));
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
    fn lift(&mut self, op: Op, arguments: &[Meaning], expr: Expr) -> Result<Meaning, Stop> {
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
        if let Some(&known) = self.lifted.get(&key) {
            return Ok(known);
        } else if let Some(named) = self.with_fewer_cases(op, arguments, expr)? {
            return self.apply(op, &named, expr);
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
        self.lifted.insert(key, meaning);
        Ok(meaning)
    }

    /// Applies `op` to `arguments`, none of which is a choice.
    fn apply(&mut self, op: Op, arguments: &[Meaning], expr: Expr) -> Result<Meaning, Stop> {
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

    /// The search has nothing to add to what a function of constants is defined to be.
    fn of_constants(&mut self, op: Op, arguments: &[Meaning], expr: Expr) -> Result<Meaning, Stop> {
        let values = arguments
            .iter()
            .map(|&it| self.value(it))
            .collect::<Result<Option<Vec<_>>, _>>()?;
        let values = values.ok_or(Stop::Outside(
            expr,
            "a function that is decided only for constants",
        ))?;
        self.step(values.iter().map(Value::memory_usage).sum())?;
        self.constant(functions::apply(op, &Vec::from_iter(&values), expr)?)
    }

    #[inline]
    fn step(&mut self, work: usize) -> Result<(), Stop> {
        let entries = self.choices.len() + self.lifted.len();
        let bytes = || {
            self.regexes.terms.memory_usage()
                + self.texts.memory_usage()
                + self.held
                + self.circuit.formulas.memory_usage()
                + 100 * entries
        };
        Ok(self.meter.step(1 + work, 0, bytes)?)
    }
}
