//! All the solutions of a formula, as one automaton.
//!
//! It reads all variables at once, a digit of each at a time. Apart from trailing zeros, each
//! solution is one word: `0 ≤ x < 3` has three. So counting or listing solutions is counting or
//! listing words. If the only variable is a string, its values are words already.

mod one_string;
mod spelling;

use std::fmt;

use hashbrown::HashSet;
use mata_algos::{Count, Words};
use mata_core::{Budget, LimitError, Nfa};
use mata_tracks::{Track, TrackDfa, TrackNames};

use self::one_string::OneString;
use self::spelling::{Spelled, Spelling};
use super::analysis::MonaProgram;
use super::response::Reason;
use crate::expr::error::ScriptError;
use crate::expr::value::Value;
use crate::integers::linear::Arithmetic;
use crate::logic::automata::Automata;
use crate::logic::formulas::{Atom, Formula, Formulas};
use crate::logic::variables::{Direction, Var};
use crate::rewrite::rewriter::to_arithmetic;

/// All the values of its free variables under which a formula holds. They are kept as one
/// automaton, so there may be infinitely many, and they can be counted without being listed.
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
    /// For a string it has no variables, and only says whether there is a solution.
    spelled: Spelled,
    string: Option<OneString>,
    notes: Vec<String>,
}

impl Solutions {
    /// The solutions of the assertions that [`solve`](crate::solve) would decide. The script has to
    /// be of one of two kinds:
    ///
    /// - Every constant is an `Int` or a `Bool`.
    /// - Equations define all constants but one `String`, and every condition on that one is
    ///   regular.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_solve::Solutions;
    ///
    /// // The ways to pay 30 with coins of 3 and 5.
    /// let script = "
    ///     (declare-const threes Int) (declare-const fives Int)
    ///     (assert (and (>= threes 0) (>= fives 0) (= (+ (* 3 threes) (* 5 fives)) 30)))";
    /// let solutions = Solutions::of_smtlib(script, &Budget::new())?;
    /// assert!(solutions.variables().eq(["threes", "fives"]));
    /// assert_eq!(solutions.count(&Budget::new())?.unwrap().to_string(), "3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_smtlib(script: &str, budget: &Budget) -> Result<Self, SolutionsError> {
        let stack = super::last_problem(script, budget)?.map_err(SolutionsError::Unknown)?;
        let (exprs, constants) = (&stack.exprs, Vec::from_iter(stack.named_constants()));
        let unknown = |cause| SolutionsError::Unknown(Reason::of(cause, exprs));
        if let Some(string) = OneString::of(&stack, budget).map_err(unknown)? {
            let has_word = Formula::constant(!mata_algos::is_empty(&string.language));
            let mut solutions = Self::of(
                &mut Arithmetic::new(&budget.clone().into()),
                has_word,
                Vec::new(),
                None,
            )?;
            solutions.0.string = Some(string);
            return Ok(solutions);
        }
        let (mut formulas, formula, variables) =
            to_arithmetic(exprs, &stack.assertions, &constants, budget).map_err(unknown)?;
        let names = constants.iter().map(|&it| exprs.name(it).to_string());
        Self::of(
            &mut formulas,
            formula,
            Vec::from_iter(names.zip(variables)),
            None,
        )
    }

    /// The solutions of a MONA program. In M2L-Str there is one more variable, `$`, which is the
    /// set of the string's positions.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_solve::Solutions;
    ///
    /// let budget = Budget::new();
    /// let subsets = Solutions::of_mona("var2 S; S sub {0, 1, 2};", &budget)?;
    /// assert_eq!(subsets.count(&budget)?.unwrap().to_string(), "8");
    /// assert!(Solutions::of_mona("var1 x; x > 2;", &budget)?.count(&budget)?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
            string: None,
            notes: Vec::new(),
        }))
    }

    /// For a MONA program, the messages that [`Analysis::notes`](crate::Analysis::notes) describes.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes.iter().map(String::as_str)
    }

    /// The names of the free variables, in the order of their declarations.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        let string = self.0.string.iter().map(|it| it.name.as_str());
        let others = self.0.spelled.variables.iter().map(|it| it.0.as_str());
        Vec::from_iter(string.chain(others)).into_iter()
    }

    /// If the variable is a string, the minimal automaton of its values. The symbols are code points.
    ///
    /// ```
    /// use mata_core::{Budget, Symbol};
    /// use mata_solve::Solutions;
    ///
    /// let script = r#"(declare-const x String) (assert (= (str.replace_all x "a" "b") "bb"))"#;
    /// let solutions = Solutions::of_smtlib(script, &Budget::new())?;
    /// assert_eq!(solutions.count(&Budget::new())?.unwrap().to_string(), "4");
    /// assert!(mata_algos::accepts(solutions.language().unwrap(), &['a', 'b'].map(Symbol::from)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn language(&self) -> Option<&Nfa> {
        self.0.string.as_ref().map(|it| &it.language)
    }

    /// Shared with mata-py, and not a part of the API. The number of states of the
    /// [`language`](Self::language) if there is one, and else of the
    /// [`automaton`](Self::automaton).
    #[doc(hidden)]
    pub fn num_states(&self) -> usize {
        self.language()
            .map_or(self.automaton().num_states(), Nfa::num_states)
    }

    /// The [`language`](Self::language) if there is one, and else the
    /// [`automaton`](Self::automaton), as the text of a `.mata` file. Strings that have a surrogate
    /// are left out, since no file can hold one.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_solve::Solutions;
    ///
    /// let budget = Budget::new();
    /// let script = "(declare-const n Int) (assert (and (>= n 0) (= (mod n 2) 0)))";
    /// let even = Solutions::of_smtlib(script, &budget)?;
    /// // The lowest digit is 0, and any may follow.
    /// assert!(even.to_mata(&budget)?.ends_with("q0 !n q1\nq1 \\true q1\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_mata(&self, budget: &Budget) -> Result<String, LimitError> {
        match &self.0.string {
            Some(string) => string.automaton.try_to_mata(budget),
            None => self.automaton().to_mata(self.track_names(), budget),
        }
    }

    /// Like [`to_mata`](Self::to_mata), in Graphviz's DOT language.
    pub fn to_dot(&self, budget: &Budget) -> Result<String, LimitError> {
        match &self.0.string {
            Some(string) => string.automaton.try_to_dot(budget),
            None => self.automaton().to_dot(self.track_names(), budget),
        }
    }

    /// The minimal automaton of the solutions. Each variable is written on a *track*, which is one
    /// bit of every letter. Letters of zeros may follow any word. A string has no track, but a
    /// [`language`](Self::language).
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

    /// The number of solutions, or `None` if there are infinitely many. It does not list them.
    pub fn count(&self, budget: &Budget) -> Result<Option<Count>, LimitError> {
        match self.language() {
            Some(language) => mata_algos::try_count_words(language, budget),
            None => mata_algos::try_count_words(&self.unpadded(budget)?, budget),
        }
    }

    /// Lists each solution once, those with the shortest words first. [`Listing`] has an example.
    pub fn list(&self, budget: &Budget) -> Result<Listing, LimitError> {
        let words = match self.language() {
            Some(language) => mata_algos::words(language),
            // With the highest digits first, the values of one number ascend.
            None => mata_algos::words(&mata_algos::try_reverse(&self.unpadded(budget)?, budget)?),
        };
        Ok(Listing {
            words,
            is_string: self.0.string.is_some(),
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
    /// All of its solutions, as [`Solutions::of_mona`] gives them.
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

/// Yields solutions one at a time. It comes from [`Solutions::list`].
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::Solutions;
///
/// let budget = Budget::new();
/// let solutions = Solutions::of_mona("var1 x; 2 < x & x < 6;", &budget)?;
/// let (mut listing, mut found) = (solutions.list(&budget)?, Vec::new());
/// while let Some(values) = listing.try_next(&budget)? {
///     found.push(values[0].to_string());
/// }
/// assert_eq!(found, ["3", "4", "5"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Listing {
    words: Words,
    is_string: bool,
    spellings: Vec<Spelling>,
    num_tracks: usize,
}

impl Listing {
    /// The next solution, as a value for each of the [`variables`](Solutions::variables), or `None`
    /// after the last.
    pub fn try_next(&mut self, budget: &Budget) -> Result<Option<Vec<Value>>, LimitError> {
        Ok(self.words.try_next(budget)?.map(|word| {
            if self.is_string {
                return vec![Value::String(word.iter().map(|it| it.get()).collect())];
            }
            let mut ones = vec![Vec::new(); self.num_tracks];
            for (at, _) in word.iter().rev().enumerate().filter(|it| it.1.get() == 1) {
                ones[at % self.num_tracks].push(at / self.num_tracks);
            }
            self.spellings.iter().map(|it| it.value(&ones)).collect()
        }))
    }
}

/// Why there is no automaton of the solutions.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Solutions, SolutionsError};
///
/// let script = "(declare-const n Int) (assert (= (* n n) 9))";
/// let Err(SolutionsError::Unknown(reason)) = Solutions::of_smtlib(script, &Budget::new()) else {
///     panic!("the arithmetic is not linear");
/// };
/// assert_eq!(reason.term(), Some("(* n n)"));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SolutionsError {
    /// The text cannot be read.
    Script(ScriptError),
    /// The formula is outside the fragment, or a limit was reached.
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
