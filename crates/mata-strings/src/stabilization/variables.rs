//! The variables of a search. What it changes goes on a trail, so that it can go back.

use std::sync::Arc;

use mata_algos::{concat_all, is_empty, trim, try_intersect_trimmed, try_reduce};
use mata_core::{Budget, LimitError, Nfa};

use crate::epsilon_free;

pub(super) const OPERATION: &str = "stabilization";
/// Reducing is quadratic, so a larger automaton is only trimmed.
const MOST_REDUCED: usize = 2_000;

/// A variable of one [`WordEquations`](crate::WordEquations), or a part into which a case has split
/// one.
///
/// ```
/// use mata_algos::empty_word;
/// use mata_strings::WordEquations;
///
/// let mut system = WordEquations::new();
/// let [x, y] = [(); 2].map(|()| system.variable(empty_word()));
/// assert_eq!((x.index(), y.index()), (0, 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordVariable(usize);

impl WordVariable {
    pub(super) fn at(index: usize) -> Self {
        Self(index)
    }

    /// Its number. The variables of a system count from 0, and the parts of a case come after them.
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) language: Arc<Nfa>,
    /// The variables that have replaced it. Its own language no longer counts then.
    pub(super) parts: Option<Arc<[WordVariable]>>,
    pub(super) is_measured: bool,
}

impl Variable {
    pub(super) fn new(language: Arc<Nfa>, is_measured: bool) -> Self {
        Self {
            language,
            parts: None,
            is_measured,
        }
    }

    fn memory_usage(&self) -> usize {
        256 + self.language.memory_usage()
    }
}

/// How many variables and changes there were at some time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark(usize, usize);

#[derive(Clone, Debug)]
pub(super) struct Variables {
    pub(super) all: Vec<Variable>,
    /// The variables that were changed, as they were before.
    trail: Vec<(WordVariable, Variable)>,
    held: usize,
}

impl Variables {
    pub(super) fn new(given: &[Variable], budget: &Budget) -> Result<Self, LimitError> {
        let mut variables = Self {
            all: Vec::with_capacity(given.len()),
            trail: Vec::new(),
            held: 0,
        };
        let mut meter = budget.meter(OPERATION);
        for variable in given {
            let language = epsilon_free(&variable.language, budget)?.into_owned();
            meter.step(100 + language.num_states(), 0, || variables.held)?;
            variables.add(small(language, budget)?.into(), variable.is_measured);
        }
        Ok(variables)
    }

    pub(super) fn add(&mut self, language: Arc<Nfa>, is_measured: bool) -> WordVariable {
        let variable = Variable::new(language, is_measured);
        self.held += variable.memory_usage();
        self.all.push(variable);
        WordVariable(self.all.len() - 1)
    }

    pub(super) fn language(&self, variable: WordVariable) -> &Arc<Nfa> {
        debug_assert!(self.all[variable.0].parts.is_none());
        &self.all[variable.0].language
    }

    pub(super) fn languages(&self, side: &[WordVariable]) -> Vec<&Nfa> {
        side.iter().map(|&it| &**self.language(it)).collect()
    }

    /// The words that a `side` can spell, were its variables all different.
    pub(super) fn joined(
        &self,
        side: &[WordVariable],
        budget: &Budget,
    ) -> Result<Arc<Nfa>, LimitError> {
        Ok(match side {
            [only] => self.language(*only).clone(),
            _ => small(concat_all(&self.languages(side), budget)?, budget)?.into(),
        })
    }

    pub(super) fn is_measured(&self, variable: WordVariable) -> bool {
        self.all[variable.0].is_measured
    }

    pub(super) fn measure(&mut self, variable: WordVariable) {
        if !self.is_measured(variable) {
            self.change(variable, |it| it.is_measured = true);
        }
    }

    pub(super) fn set(&mut self, variable: WordVariable, language: Arc<Nfa>) {
        self.change(variable, |it| it.language = language);
    }

    /// Keeps the words of `variable` that are in `language`, and says whether there are any.
    pub(super) fn narrow(
        &mut self,
        variable: WordVariable,
        language: &Nfa,
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let common = try_intersect_trimmed(self.language(variable), language, budget)?;
        let has_word = !is_empty(&common);
        self.set(variable, small(common, budget)?.into());
        Ok(has_word)
    }

    /// Puts `parts` for `variable`. If its length matters, so do theirs.
    pub(super) fn substitute(&mut self, variable: WordVariable, parts: &[WordVariable]) {
        if self.is_measured(variable) {
            parts.iter().for_each(|&it| self.measure(it));
        }
        self.change(variable, |it| it.parts = Some(parts.into()));
    }

    pub(super) fn is_substituted(&self, variable: WordVariable) -> bool {
        self.all[variable.0].parts.is_some()
    }

    /// `side` with what has been put for its variables.
    pub(super) fn expanded(
        &self,
        side: &[WordVariable],
        budget: &Budget,
    ) -> Result<Vec<WordVariable>, LimitError> {
        let (mut found, mut meter) = (Vec::new(), budget.meter(OPERATION));
        let mut pending = Vec::from_iter(side.iter().rev().copied());
        while let Some(variable) = pending.pop() {
            meter.step(1, 0, || self.held + size_of_val(&*found))?;
            match &self.all[variable.0].parts {
                Some(parts) => pending.extend(parts.iter().rev()),
                None => found.push(variable),
            }
        }
        Ok(found)
    }

    fn change(&mut self, variable: WordVariable, edit: impl FnOnce(&mut Variable)) {
        let own = &mut self.all[variable.0];
        self.trail.push((variable, own.clone()));
        edit(own);
        self.held += own.memory_usage();
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.all.len(), self.trail.len())
    }

    pub(super) fn go_back(&mut self, Mark(variables, changes): Mark) {
        for (variable, before) in self.trail.drain(changes..).rev() {
            self.held -= std::mem::replace(&mut self.all[variable.0], before).memory_usage();
        }
        let added = self.all.drain(variables..);
        self.held -= added.map(|it| it.memory_usage()).sum::<usize>();
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.held
    }
}

pub(super) fn small(mut nfa: Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    trim(&mut nfa);
    match nfa.num_states() {
        2..=MOST_REDUCED => try_reduce(&nfa, budget),
        _ => Ok(nfa),
    }
}
