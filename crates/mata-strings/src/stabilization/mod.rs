//! Stabilization: word equations whose variables have regular languages (Blahoudek and others, "Word
//! Equations in Synergy with Regular Constraints", FM 2023; Chen and others, "Solving String Constraints
//! with Lengths by Stabilization", OOPSLA 2023).
//!
//! *Stabilization* narrows the languages of the variables until words can be picked from them
//! without a search. Take `x·y = z` with `z ∈ {ab}`, where `x` and `y` are in other equations too.
//! A noodle (see `noodles`) narrows `x` and `y` so that any words of theirs spell a word of `z`.
//! There are three noodles, with `x` empty, `a` or `ab`, and each starts a *case*. Since `z` is in
//! no other equation, it then just takes the word that `x·y` spells.
//!
//! So an equation is used in one direction, as a *step*. Its *source* side is narrowed, and its
//! *target* side takes the word that the source spells.
//!
//! | step | file |
//! |---|---|
//! | An order of the equations, and a target for each | `plan` |
//! | The languages, which a search narrows and restores | `variables` |
//! | The cases, depth first | `search` |
//! | The words of a case | `case` |

mod case;
mod plan;
mod search;
mod variables;

use std::sync::Arc;

use mata_core::{Budget, LimitError, Nfa};

pub use self::case::StableCase;
use self::plan::{Relation, Step};
pub use self::search::Stabilization;
pub use self::variables::WordVariable;
use self::variables::{Variable, Variables};
use crate::transducer::{Transducer, TransducerError, check_count};

/// A system of equations between concatenations of variables, each of which has a regular language.
///
/// [`stabilize`](Self::stabilize) solves it. That narrows the languages until they fit the
/// equations, which can be done in several ways. Each way is a [`StableCase`], and gives words.
///
/// A constant is a variable whose language has one word. Give each of its occurrences a variable of
/// its own.
///
/// ```
/// use mata_algos::{single_word, star};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::WordEquations;
///
/// // x "a" = y, where x is in (aa)* and y in (aaa)*.
/// let a = |count| single_word(&vec![Symbol::from('a'); count]);
/// let mut system = WordEquations::new();
/// let [x, letter, y] = [star(&a(2)), a(1), star(&a(3))].map(|it| system.variable(it));
/// system.equate(&[x, letter], &[y]);
///
/// let budget = Budget::new();
/// let case = system.stabilize(&budget)?.next().expect("there is a solution")?;
/// let words = case.words(&[x, y], |_| None, &budget)?.expect("the case is exact");
/// assert_eq!((words[0].len(), words[1].len()), (2, 3));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
///
/// # Panics
/// Its methods may panic on a variable of another system.
#[derive(Clone, Debug, Default)]
pub struct WordEquations {
    variables: Vec<Variable>,
    equations: Vec<Step>,
}

impl WordEquations {
    /// A system with no variable.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable, whose word has to be in `language`.
    pub fn variable(&mut self, language: impl Into<Arc<Nfa>>) -> WordVariable {
        self.variables.push(Variable::new(language.into(), false));
        WordVariable::at(self.variables.len() - 1)
    }

    /// Asks that both sides spell the same word. A side with no variable is the empty word.
    pub fn equate(&mut self, left: &[WordVariable], right: &[WordVariable]) {
        self.equations.push(Step {
            source: left.into(),
            target: right.into(),
            relation: Relation::Equal,
        });
    }

    /// Asks that `transducer` can turn the word of `input` into that of `output`.
    ///
    /// ```
    /// use mata_algos::{all_words, single_word};
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::{WordEquations, replace_all};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// // Find an x with no "&" that becomes "a&lt;b" when each "<" is escaped.
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let mut system = WordEquations::new();
    /// let x = system.variable(all_words(&Alphabet::from_iter('<'..='z')));
    /// let y = system.variable(single_word(&word("a&lt;b")));
    /// system.relate(x, replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?, y)?;
    ///
    /// let case = system.stabilize(&budget)?.next().expect("there is a solution")?;
    /// assert_eq!(case.words(&[x], |_| None, &budget)?, Some(vec![word("a<b")]));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// If it does not have two tapes.
    pub fn relate(
        &mut self,
        input: WordVariable,
        transducer: impl Into<Arc<Transducer>>,
        output: WordVariable,
    ) -> Result<(), TransducerError> {
        let transducer = transducer.into();
        check_count("tapes", transducer.num_tapes(), 2)?;
        self.equations.push(Step {
            source: vec![input],
            target: vec![output],
            relation: Relation::Forward(transducer),
        });
        Ok(())
    }

    /// Says that the length of `variable` matters, which makes it *measured*. Each case then splits
    /// it into [parts](StableCase::parts) whose lengths can be chosen one by one. That makes more
    /// cases. [`StableCase`] has an example.
    pub fn measure(&mut self, variable: WordVariable) {
        self.variables[variable.index()].is_measured = true;
    }

    /// Finds the cases, one at a time. Every solution is in one of them, so there is no solution if
    /// there is no case. [`Stabilization`] has an example.
    ///
    /// The budget holds for the iterator too.
    pub fn stabilize(&self, budget: &Budget) -> Result<Stabilization, LimitError> {
        let mut variables = Variables::new(&self.variables, budget)?;
        let plan = plan::plan(&self.equations, &mut variables, budget)?;
        Ok(Stabilization::new(plan, variables, budget))
    }
}
