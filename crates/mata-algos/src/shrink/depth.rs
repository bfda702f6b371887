//! Equivalence of states up to a depth (Bouajjani, Habermehl and Vojnar, "Abstract Regular Model
//! Checking", 2004), by rounds of Moore's refinement.
//!
//! The subset construction starts from every state, and goes as deep as asked. Round `i` then tells
//! apart the sets that differ in a word of `i` symbols. For a deterministic automaton that takes
//! O(depth · m) time. For any other the sets can be exponentially many in the depth.

use hashbrown::HashMap;
use mata_core::{Budget, LimitError, Nfa, State, Symbol};

use crate::construct::epsilon::epsilon_free;
use crate::construct::reverse::try_reverse;
use crate::shrink::simulation::Direction;
use crate::support::subsets::{LazyDfa, SetId};

/// The class of each state, where states share a class if they accept the same words of up to
/// `depth` symbols. Backward, they share one if the same such words lead to them.
///
/// Classes are numbered from 0 in the order of their first states, ready for
/// [`merge_states`](crate::merge_states).
///
/// ```
/// use mata_algos::{Direction, accepts, classes_up_to_depth, merge_states, single_word};
/// use mata_core::{Budget, Symbol};
///
/// // Only the last two states accept a word of at most one letter, so the others are merged.
/// let (a, budget) = (Symbol::from('a'), Budget::new());
/// let four = single_word(&[a; 4]);
/// let classes = classes_up_to_depth(&four, 1, Direction::Forward, &budget)?;
/// let two_or_more = merge_states(&four, |state| classes[state.index()], &budget)?;
/// assert!(accepts(&two_or_more, &[a; 9]) && !accepts(&two_or_more, &[a]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn classes_up_to_depth(
    nfa: &Nfa,
    depth: usize,
    direction: Direction,
    budget: &Budget,
) -> Result<Vec<State>, LimitError> {
    if direction == Direction::Backward {
        let reversed = try_reverse(nfa, budget)?;
        return classes_up_to_depth(&reversed, depth, Direction::Forward, budget);
    }
    let mut meter = budget.meter("equivalence up to a depth");
    let (mut dfa, _) = LazyDfa::new(epsilon_free(nfa, budget)?);
    let singletons = Vec::from_iter(nfa.states().map(|state| dfa.intern(&[state])));
    let set = |index: usize| SetId::new(index as u32);

    // Sets are numbered breadth first, so those within `i` symbols are the first `within[i]`.
    let (mut within, mut expanded) = (vec![dfa.sets().len()], 0);
    while within.len() <= depth && expanded < dfa.sets().len() {
        let layer = expanded..dfa.sets().len();
        expanded = layer.end;
        for index in layer {
            dfa.expand(set(index), &mut meter)?;
            meter.step(1 + dfa.take_work(), dfa.sets().len(), || dfa.memory_usage())?;
        }
        within.push(dfa.sets().len());
    }

    let is_accepting = |index| usize::from(dfa.sets().is_accepting(set(index)));
    let mut classes = Vec::from_iter((0..dfa.sets().len()).map(is_accepting));
    let mut num_classes = 0;
    for symbols_left in (0..depth).rev() {
        // The sets that lie deeper have no bearing on the later rounds.
        let num_sets = within[symbols_left.min(within.len() - 1)];
        let mut numbers = HashMap::new();
        let mut refined = Vec::with_capacity(num_sets);
        for index in 0..num_sets {
            // The symbols at which the class of the target changes, each with that class.
            let moves = dfa.moves_in(set(index), Symbol::MIN, Symbol::EPSILON);
            let mut row = Vec::from_iter(moves.map(|it| (it.first, classes[it.target.index()])));
            meter.step(4 * row.len(), num_sets, || 3 * dfa.memory_usage())?;
            row.dedup_by_key(|&mut (_, class)| class);
            let next = numbers.len();
            refined.push(*numbers.entry((is_accepting(index), row)).or_insert(next));
        }
        let is_stable = refined.len() == classes.len() && numbers.len() == num_classes;
        (classes, num_classes) = (refined, numbers.len());
        if is_stable {
            break;
        }
    }

    let mut names = HashMap::new();
    let named = singletons.iter().map(|singleton| {
        let next = State::from_index(names.len());
        *names.entry(classes[singleton.index()]).or_insert(next)
    });
    Ok(named.collect())
}
