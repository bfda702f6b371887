//! Noodles of an equation that goes through a transducer.
//!
//! The transducer runs beside both sides, and that product is cut where either side goes on to its
//! next variable. It takes O(m₁ · m₂ · m₃) time.
//!
//! Between two of its letters, a side could cross a boundary at any moment, and each moment would give
//! noodles of the same solutions. So it crosses either *early*, just after its last letter, or *late*,
//! just before its next. It takes the way that cuts at fewer states of the transducer. For `a→b` the
//! input is late and the output early, which puts both cuts between one pair and the next. For the
//! inverse of that, it is the other way round.

use mata_core::{Budget, LimitError, Nfa, State};

use super::cuts::{Part, Parted};
use super::search::Noodles;
use super::shrink;
use super::side::{LEFT_BOUNDARY, RIGHT_BOUNDARY, Sides};
use crate::epsilon_free;
use crate::transducer::{
    INPUT, Letters, OUTPUT, Tapes, Transducer, TransducerError, check_count, check_letters, explore,
};

impl Transducer {
    /// The ways in which the boundaries can fall when this two-tape transducer has the input
    /// `x₁…xₙ` and the output `y₁…yₘ`. `left` and `right` give the languages of those variables.
    ///
    /// As in [`noodlify`](crate::noodlify), a noodle has `n + m - 1` pieces, each within one
    /// variable on either side. Each piece has a [`transducer`](crate::Piece::transducer) of its
    /// own. Any choice of an input and its output from each piece makes a solution, and every
    /// solution comes from some noodle.
    ///
    /// ```
    /// use mata_algos::{all_words, shortest_word, single_word};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let double = mata_strings::replace_all(&word("a"), &word("aa"), &ascii, &budget)?;
    ///
    /// // double(x "-" y) = "aab-aa"
    /// let (any, dash) = (all_words(&ascii), single_word(&word("-")));
    /// for noodle in double.noodlify(&[&any, &dash, &any], &[&single_word(&word("aab-aa"))], &budget)? {
    ///     assert_eq!(shortest_word(&noodle?.left_language(0, &budget)?), Some(word("ab")));
    /// }
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    #[doc(alias = "noodlify_for_transducer")]
    pub fn noodlify(
        &self,
        left: &[&Nfa],
        right: &[&Nfa],
        budget: &Budget,
    ) -> Result<Noodles, TransducerError> {
        check_count("tapes", self.num_tapes(), 2)?;
        (left.iter().chain(right)).try_for_each(|language| check_letters(language))?;
        let reading = Self::from_nfa(epsilon_free(self.nfa(), budget)?.into_owned(), 2);
        let sides = Sides::new(left, right, RIGHT_BOUNDARY, budget)?;
        let parted = shrink::where_it_pays(product(&reading, &sides, budget)?, budget)?;
        Ok(Noodles::of_equation(parted, true, budget)?)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    left: State,
    right: State,
    /// The sides that are at a boundary, and have not let the moment to cross it pass.
    may_cross: Tapes,
    /// The sides that have just crossed one late, so that the next step has to read their tapes.
    must_read: Tapes,
}

/// The sides that cross their boundaries late.
fn late_sides(transducer: &Transducer) -> Tapes {
    // For each state, the tapes that are read just before it, and just after it.
    let mut around = vec![(0, 0); transducer.num_states()];
    for it in transducer.transitions() {
        let tapes: Tapes = it.tapes().map(|tape| 1 << tape).sum();
        around[it.target().index()].0 |= tapes;
        around[it.source().index()].1 |= tapes;
    }
    let early_cuts = |tape| {
        around
            .iter()
            .filter(|(before, _)| before & tape != 0)
            .count()
    };
    let late_cuts = |tape| around.iter().filter(|(_, after)| after & tape != 0).count();
    // A tie goes the way that suits `a→b`.
    let mut late = 0;
    if late_cuts(INPUT) <= early_cuts(INPUT) {
        late |= INPUT;
    }
    if late_cuts(OUTPUT) < early_cuts(OUTPUT) {
        late |= OUTPUT;
    }
    late
}

/// The product of the two sides and a transducer without silent steps.
fn product(
    transducer: &Transducer,
    sides: &Sides<'_>,
    budget: &Budget,
) -> Result<Parted, LimitError> {
    let (left, right) = (&*sides.left.nfa, &*sides.right.nfa);
    let late = late_sides(transducer);
    let node = |state, p, q, allowed: Tapes, must_read| {
        let is_at_end =
            |side: &Nfa, state, boundary| !side.post(state).targets(boundary).is_empty();
        let mut may_cross = 0;
        if allowed & INPUT != 0 && is_at_end(left, p, LEFT_BOUNDARY) {
            may_cross |= INPUT;
        }
        if allowed & OUTPUT != 0 && is_at_end(right, q, RIGHT_BOUNDARY) {
            may_cross |= OUTPUT;
        }
        Node {
            state,
            left: p,
            right: q,
            may_cross,
            must_read,
        }
    };
    let initial = transducer.initial().iter().flat_map(|state| {
        let pairs = move |p| {
            right
                .initial()
                .iter()
                .map(move |q| node(state, p, q, INPUT | OUTPUT, 0))
        };
        left.initial().iter().flat_map(pairs)
    });
    let mut parts = Vec::new();
    let draft = explore(initial, budget, |here, out| {
        let (state, p, q) = (here.state, here.left, here.right);
        parts.push(sides.part(p, q));
        out.charge(1, 3 * size_of::<Part>())?;
        transducer.try_for_each_step(state, |step| {
            let (reads, writes) = (step.tapes & INPUT != 0, step.tapes & OUTPUT != 0);
            if here.must_read & !step.tapes != 0 {
                return Ok(());
            }
            for (letters, p) in moves(left, p, reads, step.letters()) {
                for (letters, q) in moves(right, q, writes, letters) {
                    out.step(
                        step.tapes,
                        letters,
                        node(step.target, p, q, late | step.tapes, 0),
                    )?;
                }
                out.charge(1, 0)?;
            }
            Ok(())
        })?;
        // Where both sides cross at one moment, the right one goes first.
        if here.may_cross & INPUT != 0 {
            for &p in left.post(p).targets(LEFT_BOUNDARY) {
                out.epsilon(
                    LEFT_BOUNDARY,
                    node(state, p, q, INPUT, here.must_read | late & INPUT),
                )?;
            }
        }
        if here.may_cross & OUTPUT != 0 {
            for &q in right.post(q).targets(RIGHT_BOUNDARY) {
                out.epsilon(
                    RIGHT_BOUNDARY,
                    node(state, p, q, here.may_cross, late & OUTPUT),
                )?;
            }
        }
        Ok(transducer.nfa().is_final(state) && left.is_final(p) && right.is_final(q))
    })?;

    // The middle of a step lies in the part of its source.
    let mut nfa = draft.finish(2, budget)?.into_nfa();
    nfa.set_first_epsilon(RIGHT_BOUNDARY);
    let num_nodes = parts.len();
    parts.resize(num_nodes.max(nfa.num_states()), Part::default());
    for source in nfa.states().take(num_nodes) {
        for middle in nfa.letter_runs(source).flat_map(|run| run.targets) {
            parts[middle.index()] = parts[source.index()];
        }
    }
    Ok(Parted::trimmed(nfa, parts))
}

/// Where a side goes from `state` in a step with these `letters`, which it `reads` or sits out.
fn moves(
    side: &Nfa,
    state: State,
    reads: bool,
    letters: Letters,
) -> impl Iterator<Item = (Letters, State)> {
    let waiting = (!reads).then(|| (letters.clone(), state));
    let runs = reads.then(|| side.post(state).runs_in(letters));
    let runs = runs.into_iter().flatten();
    let reading = runs.flat_map(|run| run.targets.iter().map(move |&next| (run.range(), next)));
    reading.chain(waiting)
}
