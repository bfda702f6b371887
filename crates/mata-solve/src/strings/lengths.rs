//! The lengths that a case of stabilization allows.
//!
//! A case splits each measured variable into parts, and gives each part a language. So it allows
//! the lengths that are sums of lengths of those languages. If it allows the candidate lengths, its
//! words are a model. Otherwise the formulas of all cases, joined by "or", are a lemma.

use std::borrow::Cow;

use hashbrown::HashMap;
use mata_algos::single_word;
use mata_core::Budget;
use mata_strings::{Lengths, Progression, StableCase, WordVariable, try_lengths};

use super::atoms::candidate_length;
use super::groups::Values;
use super::passages::Passages;
use super::regexes::from_char;
use super::system::System;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::Value;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Kind};
use crate::support::recursion::deeper;

pub(super) struct MeasuredCase {
    case: StableCase,
    /// The lengths that it allows.
    pub(super) allowed: Formula,
    /// The length of each measured variable.
    lengths: HashMap<WordVariable, Sum>,
    passages: Vec<Passages>,
}

impl MeasuredCase {
    pub(super) fn new(
        case: StableCase,
        system: &System,
        formulas: &mut Arithmetic,
    ) -> Result<Self, NoAnswer> {
        let mut own = Self {
            case,
            allowed: Formula::TRUE,
            lengths: HashMap::new(),
            passages: Vec::new(),
        };
        // A part that is all of a measured variable needs no integer variable of its own.
        let mut given = HashMap::new();
        for measure in system
            .measures
            .iter()
            .filter(|it| it.unless == Formula::FALSE)
        {
            let mut part = measure.variable;
            while let Some(&[only]) = own.case.parts(part) {
                part = only;
            }
            given.entry(part).or_insert(&measure.length);
        }
        let mut all = Vec::new();
        for measure in &system.measures {
            let length = own.length(measure.variable, &given, &mut all, formulas)?;
            let is_right = formulas.test(length - measure.length.clone(), Test::Zero);
            all.push(formulas.or([measure.unless, is_right]));
        }
        for passages in Passages::all(&system.counted, &own.case, formulas)? {
            all.push(passages.is_passage());
            for (part, counted) in passages.lengths() {
                let length = own.length(part, &given, &mut all, formulas)?;
                all.push(formulas.test(length - counted, Test::Zero));
            }
            own.passages.push(passages);
        }
        own.allowed = formulas.and(all);
        Ok(own)
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.case.memory_usage()
            + self
                .passages
                .iter()
                .map(Passages::memory_usage)
                .sum::<usize>()
    }

    /// Whether lengths that it allows are likely to have words.
    pub(super) fn is_promising(&self) -> bool {
        self.case.is_exact() || !self.passages.is_empty()
    }

    /// The length of `variable` as a sum over its parts. What their languages allow is added to `all`.
    fn length(
        &mut self,
        variable: WordVariable,
        given: &HashMap<WordVariable, &Sum>,
        all: &mut Vec<Formula>,
        formulas: &mut Arithmetic,
    ) -> Result<Sum, NoAnswer> {
        if let Some(known) = self.lengths.get(&variable) {
            return Ok(known.clone());
        }
        let length = if let Some(parts) = self.case.parts(variable).map(<[_]>::to_vec) {
            let each = parts
                .into_iter()
                .map(|it| deeper(|| self.length(it, given, all, formulas)));
            each.sum::<Result<Sum, _>>()?
        } else {
            let possible = try_lengths(self.case.language(variable), formulas.budget())?;
            let length = match (possible.progressions(), given.get(&variable)) {
                ([only], _) if only.last() == Some(only.first()) => Sum::number(only.first()),
                (_, Some(&given)) => given.clone(),
                _ => formulas.fresh(Kind::Integer).into(),
            };
            all.push(is_among(formulas, &length, &possible));
            length
        };
        formulas.step(64 + length.terms().len())?;
        Ok(self.lengths.entry(variable).or_insert(length).clone())
    }

    /// The words of the script's variables, if the case has a solution with the `candidate` lengths.
    pub(super) fn words(
        &self,
        system: &System,
        candidate: &Assignment,
        budget: &Budget,
    ) -> Result<Option<Values>, NoAnswer> {
        let length = |it| {
            self.lengths
                .get(&it)
                .map(|it| candidate_length(it, candidate))
        };
        self.lengths
            .keys()
            .filter_map(|&it| length(it))
            .try_for_each(NoAnswer::check_length)?;
        let variables = Vec::from_iter(system.named.iter().map(|it| it.1));
        let mut case = Cow::Borrowed(&self.case);
        for passages in &self.passages {
            for (part, word) in passages.words(candidate, budget)? {
                if !case.to_mut().narrow(part, &single_word(&word), budget)? {
                    return Ok(None);
                }
            }
        }
        let Some(words) = case.words(&variables, length, budget)? else {
            return Ok(None);
        };
        let classes = system.classes.alphabet();
        let examples = classes
            .iter()
            .map(|it| system.classes.class(it).example().map_or(0, from_char));
        let examples = Vec::from_iter(examples);
        let values = words
            .iter()
            .map(|word| Value::String(word.iter().map(|it| examples[it.index()]).collect()));
        Ok(Some(
            system.named.iter().map(|it| it.0).zip(values).collect(),
        ))
    }
}

/// That `length` is one of the `possible` ones.
pub(super) fn is_among(formulas: &mut Arithmetic, length: &Sum, possible: &Lengths) -> Formula {
    let cases = Vec::from_iter(
        possible
            .progressions()
            .iter()
            .map(|it| is_in(formulas, length, it)),
    );
    formulas.or(cases)
}

fn is_in(formulas: &mut Arithmetic, length: &Sum, progression: &Progression) -> Formula {
    let excess = length.clone() - Sum::number(progression.first());
    let is_within = match progression.last() {
        Some(last) if last == progression.first() => return formulas.test(excess, Test::Zero),
        Some(last) => formulas.is_within(excess.clone(), (last - progression.first()).into()),
        None => formulas.test(excess.clone(), Test::NonNegative),
    };
    let is_on_a_step = formulas.test(excess, Test::Multiple(progression.step().into()));
    formulas.and([is_within, is_on_a_step])
}
