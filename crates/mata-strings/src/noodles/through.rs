//! Noodles of an equation that goes through a transducer.
//!
//! The transducer runs beside both sides, and that product is cut where either side goes on to its
//! next variable. It takes O(m₁ · m₂ · m₃) time.

use mata_core::{Budget, LimitError, Nfa, State, Symbol};

use super::cuts::{Cuts, Part};
use super::search::Noodles;
use super::side::Side;
use crate::transducer::{LETTERS, Transducer, TransducerError, check_count, check_letters};

impl Transducer {
    /// The ways in which the boundaries can fall when this two-tape transducer has the input
    /// `x₁…xₙ` and the output `y₁…yₘ`. `left` and `right` give the languages of those variables.
    ///
    /// As in [`noodlify`](crate::noodlify), a noodle has `n + m - 1` pieces, each within one variable
    /// on either side. Each has a [`transducer`](crate::Piece::transducer). Any pairs of theirs make
    /// a solution, and every solution comes from some noodle.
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
        let sides = [Side::new(left, budget)?, Side::new(right, budget)?];
        Ok(Noodles::of_transducer(cuts(self, &sides, budget)?, budget))
    }
}

/// A state of the transducer, and one of each side.
type Node = (State, [State; 2]);

fn cuts(
    transducer: &Transducer,
    sides: &[Side<'_>; 2],
    budget: &Budget,
) -> Result<Cuts, LimitError> {
    let [left, right] = [&*sides[0].nfa, &*sides[1].nfa];
    let initial = transducer.nfa().initial().iter().flat_map(|state| {
        let pairs = move |p| right.initial().iter().map(move |q| (state, [p, q]));
        left.initial().iter().flat_map(pairs)
    });
    let mut nodes = Vec::<Option<Node>>::new();
    let product = Transducer::explore(2, initial, budget, |node: Node, out| {
        let (state, [p, q]) = node;
        nodes.resize(nodes.len().max(out.source().index() + 1), None);
        nodes[out.source().index()] = Some(node);
        out.charge(1, 2 * size_of_val(&node))?;
        for step in transducer.steps(state) {
            for (letters, next_p) in moves(left, p, step.tapes & 1 != 0, step.letters) {
                for (letters, next_q) in moves(right, q, step.tapes & 2 != 0, letters) {
                    out.step(step.tapes, letters, (step.target, [next_p, next_q]))?;
                }
                out.charge(1, 0)?;
            }
        }
        for &p in left.post(p).targets(Symbol::EPSILON) {
            out.step(0, LETTERS, (state, [p, q]))?;
        }
        for &q in right.post(q).targets(Symbol::EPSILON) {
            out.step(0, LETTERS, (state, [p, q]))?;
        }
        Ok(transducer.nfa().is_final(state) && left.is_final(p) && right.is_final(q))
    })?;

    let nfa = product.into_nfa();
    let mut parts = vec![Part::default(); nfa.num_states()];
    for (source, node) in nfa.states().zip(&nodes) {
        let Some((_, [p, q])) = node else { continue };
        let middles = nfa.letter_runs(source).flat_map(|run| run.targets);
        for state in middles.chain([&source]) {
            parts[state.index()] = Part {
                left: sides[0].variable_of[p.index()],
                right: sides[1].variable_of[q.index()],
            };
        }
    }
    // When one side goes on to its next variable, only the states of the others tell cuts apart.
    let name_of_cut = |source: State, target: State| {
        let [(state, [p, q]), (_, [next_p, _])] =
            [source, target].map(|it| nodes[it.index()].expect("a cut lies between steps"));
        (
            state.get(),
            if p == next_p {
                2 * p.get()
            } else {
                2 * q.get() + 1
            },
        )
    };
    Cuts::new(nfa, parts, name_of_cut, budget)
}

type Letters = std::ops::RangeInclusive<Symbol>;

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
