//! All the solutions of a formula, as one automaton.
//!
//! It reads all variables at once, a digit of each at a time. So the solutions of `0 ≤ x < 3` are three
//! words, and counting or listing solutions is counting or listing words.

mod spelling;

use std::fmt;

use hashbrown::HashSet;
use mata_algos::{Count, Words};
use mata_core::{Budget, LimitError, Nfa};
use mata_tracks::{Track, TrackDfa, TrackNames};

use self::spelling::{Spelled, Spelling};
use super::analysis::MonaProgram;
use super::response::Reason;
use crate::expr::error::ScriptError;
use crate::expr::value::Value;
use crate::logic::automata::Automata;
use crate::logic::formulas::{Atom, Formula, Formulas};
use crate::logic::variables::{Direction, Var};
use crate::rewrite::rewriter::to_arithmetic;

/// The values of its free variables under which a formula holds. There may be infinitely many.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::Solutions;
///
/// let script = "(declare-const n Int) (assert (<= 0 n 1000000)) (assert (= (mod n 7) 3))";
/// let budget = Budget::new();
/// let solutions = Solutions::of_smtlib(script, &budget)?;
/// assert_eq!(solutions.count(&budget)?.unwrap().to_string(), "142857");
/// assert_eq!(solutions.list(&budget)?.try_next(&budget)?.unwrap()[0].to_string(), "3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solutions(Found);

#[derive(Clone, Debug)]
struct Found {
    spelled: Spelled,
    notes: Vec<String>,
}

impl Solutions {
    /// Those of what [`solve`](crate::solve) decides, where each constant is an `Int` or a `Bool`.
    pub fn of_smtlib(script: &str, budget: &Budget) -> Result<Self, SolutionsError> {
        let stack = super::last_problem(script, budget)?.map_err(SolutionsError::Unknown)?;
        let (exprs, constants) = (&stack.exprs, Vec::from_iter(stack.named_constants()));
        let (mut formulas, formula, variables) =
            to_arithmetic(exprs, &stack.assertions, &constants, budget)
                .map_err(|it| SolutionsError::Unknown(Reason::of(it, exprs)))?;
        let names = constants.iter().map(|&it| exprs.name(it).to_string());
        Self::of(
            &mut formulas,
            formula,
            Vec::from_iter(names.zip(variables)),
            None,
        )
    }

    /// The examples of a MONA program. In M2L-Str a last variable, `$`, is the positions of the string.
    pub fn of_mona(program: &str, budget: &Budget) -> Result<Self, SolutionsError> {
        MonaProgram::new(program).solutions(budget)
    }

    /// The solutions for `variables`, with any values for the other free ones.
    fn of<A: Atom>(
        formulas: &mut Formulas<A>,
        formula: Formula,
        variables: Vec<(String, Var)>,
        length: Option<Var>,
    ) -> Result<Self, SolutionsError> {
        let shown = HashSet::<Var>::from_iter(variables.iter().map(|it| it.1));
        let mut hidden = formulas.free(formula)?.to_vec();
        hidden.retain(|it| !shown.contains(it));
        let formula = formulas.exists(&hidden, formula)?;
        let (automaton, _) = Automata::default().build(formulas, formula, &[Direction::Forward])?;
        Ok(Self(Found {
            spelled: Spelled::new(&automaton, variables, length, formulas.budget())?,
            notes: Vec::new(),
        }))
    }

    /// What a MONA program asks for and was passed over, such as an `export`.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes.iter().map(String::as_str)
    }

    /// The free variables, as they were declared.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.spelled.variables.iter().map(|it| it.0.as_str())
    }

    /// The minimal automaton. Letters of zeros may follow any word.
    ///
    /// | variable | its track has a 1 |
    /// |---|---|
    /// | a Boolean | in the first letter, if it is true |
    /// | a position, or a set | at each position |
    /// | an integer `x` | for each binary digit of its magnitude, lowest first. If it can be negative, `x<0` is a Boolean |
    pub fn automaton(&self) -> &TrackDfa {
        &self.0.spelled.automaton
    }

    /// The names of the automaton's tracks.
    pub fn track_names(&self) -> &TrackNames {
        &self.0.spelled.names
    }

    /// How many there are, or `None` if infinitely many. It lists none of them.
    pub fn count(&self, budget: &Budget) -> Result<Option<Count>, LimitError> {
        mata_algos::try_count_words(&self.unpadded(budget)?, budget)
    }

    /// Each one once, those with the shortest words first.
    pub fn list(&self, budget: &Budget) -> Result<Listing, LimitError> {
        // With the highest digits first, the values of one number ascend.
        let reversed = mata_algos::try_reverse(&self.unpadded(budget)?, budget)?;
        Ok(Listing {
            words: mata_algos::words(&reversed),
            spellings: self.0.spelled.variables.iter().map(|it| it.1).collect(),
            num_tracks: self.0.spelled.names.iter().len(),
        })
    }

    /// One word for each solution, with one symbol for each bit.
    fn unpadded(&self, budget: &Budget) -> Result<Nfa, LimitError> {
        let count = self.0.spelled.names.iter().len() as u32;
        let tracks = Vec::from_iter((0..count.max(1)).map(Track::new));
        let read = |seen: &bool, track: Track, bit| *seen && track.get() > 0 || bit && count > 0;
        let ends_in_one = TrackDfa::explore(&tracks, true, read, |it| *it, budget)?;
        spelling::both(self.automaton(), &ends_in_one, budget)?.to_nfa(&tracks, budget)
    }
}

impl MonaProgram<'_> {
    /// All of its examples, as [`Solutions::of_mona`] gives them.
    pub fn solutions(&self, budget: &Budget) -> Result<Solutions, SolutionsError> {
        let mut formulas = Formulas::new(&budget.clone().into());
        let mut read = self.read(&mut formulas)?;
        let formula = formulas.and([read.defined, read.holds]);
        let mut name = String::from("$");
        while read.variables.iter().any(|it| it.0 == name) {
            name.push('\'');
        }
        read.variables.extend(read.length.map(|it| (name, it)));
        let mut solutions = Solutions::of(&mut formulas, formula, read.variables, read.length)?;
        solutions.0.notes = read.notes;
        Ok(solutions)
    }
}

/// The solutions that have not been listed yet.
#[derive(Clone, Debug)]
pub struct Listing {
    words: Words,
    spellings: Vec<Spelling>,
    num_tracks: usize,
}

impl Listing {
    /// The next one, as a value for each of the [`variables`](Solutions::variables).
    pub fn try_next(&mut self, budget: &Budget) -> Result<Option<Vec<Value>>, LimitError> {
        Ok(self.words.try_next(budget)?.map(|word| {
            let mut ones = vec![Vec::new(); self.num_tracks];
            for (at, _) in word.iter().rev().enumerate().filter(|it| it.1.get() == 1) {
                ones[at % self.num_tracks].push(at / self.num_tracks);
            }
            self.spellings.iter().map(|it| it.value(&ones)).collect()
        }))
    }
}

/// Why there is no automaton of the solutions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SolutionsError {
    /// The text cannot be read.
    Script(ScriptError),
    /// It is outside the fragment, or a limit was reached.
    Unknown(Reason),
}

impl From<ScriptError> for SolutionsError {
    fn from(error: ScriptError) -> Self {
        Self::Script(error)
    }
}

impl From<LimitError> for SolutionsError {
    fn from(error: LimitError) -> Self {
        Self::Unknown(error.into())
    }
}

impl fmt::Display for SolutionsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Script(error) => error.fmt(f),
            Self::Unknown(reason) if reason.is_limit() => reason.fmt(f),
            Self::Unknown(reason) => write!(f, "there is no automaton for {reason}"),
        }
    }
}

impl std::error::Error for SolutionsError {}
