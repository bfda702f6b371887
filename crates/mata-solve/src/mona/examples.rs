//! A least example and a least counterexample of a program.

use mata_core::{Budget, LimitError};
use mata_tracks::{Track, TrackDfa};

use super::atoms::Relation;
use super::declarations::Program;
use crate::expr::value::Value;
use crate::logic::automata::Automata;
use crate::logic::formulas::Formulas;
use crate::logic::variables::{Direction, Kind, Var, has_one};

/// Values for the free variables of a MONA program: an example or a counterexample of an
/// [`Analysis`](crate::Analysis).
///
/// ```
/// use mata_core::Budget;
///
/// let analysis = mata_solve::solve_mona("var1 p; var2 S; p = 1 & S = {p, p + 2};", &Budget::new())?;
/// let example = analysis.example().unwrap();
/// let values = example.values().map(|(name, value)| format!("{name} = {value}"));
/// assert!(values.eq(["p = 1", "S = {1,3}"]));
/// assert_eq!(example.length(), 4);
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    length: usize,
    values: Vec<(String, Value)>,
}

impl Example {
    /// The length of the string that spells the values. Every position in them is less than it.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The name and value of each free variable, in the order of their declarations.
    pub fn values(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.values
            .iter()
            .map(|(name, value)| (name.as_str(), value))
    }

    /// The value of a free variable.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.values().find(|it| it.0 == name).map(|it| it.1)
    }
}

/// The example, and then the counterexample.
pub(crate) fn find(
    program: &Program,
    formulas: &mut Formulas<Relation>,
) -> Result<[Option<Example>; 2], LimitError> {
    let (mut automata, budget) = (Automata::default(), &formulas.budget().clone());
    let satisfied = formulas.and([program.defined, program.holds]);
    let (examples, direction) = automata.build(
        formulas,
        satisfied,
        &[Direction::Forward, Direction::Backward],
    )?;
    let (defined, _) = automata.build(formulas, program.defined, &[direction])?;
    let others = defined.product(&examples, |is_defined, holds| is_defined && !holds, budget)?;
    Ok([
        least(program, &examples, direction, budget)?,
        least(program, &others, direction, budget)?,
    ])
}

fn least(
    program: &Program,
    automaton: &TrackDfa,
    direction: Direction,
    budget: &Budget,
) -> Result<Option<Example>, LimitError> {
    let Some(mut word) = automaton.shortest_word() else {
        return Ok(None);
    };
    let mut length = word.len();
    if length == 1 {
        // Booleans take up a letter here, but no position.
        let placed = Vec::from_iter(
            automaton
                .tracks()
                .iter()
                .copied()
                .filter(|&it| Var::of(it).kind() != Kind::Bool),
        );
        let unplaced = automaton.product(
            &has_one(&placed, budget)?,
            |accepts, has_one| accepts && !has_one,
            budget,
        )?;
        (word, length) = unplaced.shortest_word().map_or((word, 1), |it| (it, 0));
    }
    if direction == Direction::Backward {
        word.reverse();
    }
    let values = program
        .variables
        .iter()
        .map(|(name, variable)| (name.clone(), value(*variable, &word, direction)));
    Ok(Some(Example {
        length: length - usize::from(program.length.is_some()),
        values: values.collect(),
    }))
}

/// The value on the track of `variable`, in a `word` that starts at position 0.
fn value(variable: Var, word: &[Vec<Track>], direction: Direction) -> Value {
    let mut ones = (0..word.len()).filter(|&at| word[at].binary_search(&variable.track()).is_ok());
    match (variable.kind(), direction) {
        (Kind::Bool, _) => Value::Bool(ones.next() == Some(0)),
        (Kind::Set, _) => Value::Set(ones.collect()),
        (_, Direction::Forward) => Value::int(ones.next().unwrap_or_default()),
        (_, Direction::Backward) => Value::int(ones.next_back().unwrap_or_default()),
    }
}
