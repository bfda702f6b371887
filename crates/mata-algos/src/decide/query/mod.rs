//! Boolean questions about automata, answered without building the automata they speak of.
//!
//! The problem is PSPACE-complete, and every search exponential at worst. No one way of searching
//! is good at everything, so several take turns. Whatever is costly to prepare waits until the work
//! done so far is about as large as that cost.
//!
//! | term | meaning | file |
//! |---|---|---|
//! | goal | One part of the outermost union of an expression. A word of any goal is an answer. | `goal`, `simplify` |
//! | leaf | An automaton of a goal. It is *required* if it must accept the word, *excluded* if it must not, and a *factor* if it is required and never negated. | `goal` |
//! | operand | An automaton with what has been computed about it: its reversal, distances and reductions. | `operand` |
//! | search | A walk over *tuples*, which say where each leaf can be after some word. | `search`, `frontier` |
//! | column | One leaf's place in the tuples. It holds a state or a set of states. | `column` |
//! | strategy | A direction, and a way to follow the required leaves: by states, by sets, with a simulation, or in the product of the factors. | `racer`, `multiplication` |
//! | racer | One strategy at work on one goal. | `racer` |
//! | race | The racers of one goal. They take turns in *rounds*, and the first answer counts. | `race`, `solve` |
//! | work | What is counted in place of time, so that results repeat: about one unit for each transition touched. | `tuning` |
//! | credit | The work that a racer may have done by now. Each round adds to it. | `race` |
//! | leader | The racer with the least *backlog*, a guess at the work ahead of it. It gets most of the credit. | `race` |

mod column;
mod context;
mod frontier;
mod goal;
mod multiplication;
mod operand;
mod race;
mod racer;
mod search;
mod simplify;
mod solve;
mod tuning;
mod tuples;

use std::ops::Not;

use mata_core::{Alphabet, Budget, LimitError, Nfa, Word};
pub(super) use search::Usage;
pub(super) use solve::solve;

/// A Boolean expression inside the [`Query`] that made it, and meaningless in any other. `!expr` is
/// its complement.
///
/// ```
/// use mata_algos::{Query, word_set};
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nfa = word_set(["", "a"].map(word));
/// let mut query = Query::new(&alphabet);
/// let expr = query.automaton(&nfa);
/// assert_eq!(query.shortest_word(!expr, &Budget::new())?, Some(word("b")));
/// assert_eq!(!!expr, expr);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(usize);

impl Expr {
    /// The lowest bit is for the negation.
    fn of(node: usize) -> Self {
        Self(2 * node)
    }

    fn node(self) -> usize {
        self.0 / 2
    }

    fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// The expression, negated if `other` is.
    fn under(self, other: Self) -> Self {
        Self(self.0 ^ other.0 & 1)
    }
}

impl Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A union is a negated intersection of negations, so negation costs nothing.
#[derive(Clone, Debug)]
enum Node<'a> {
    Automaton(&'a Nfa),
    /// Where in `Query::operands` its operands are. They are all older than it.
    And(std::ops::Range<usize>),
}

/// Boolean expressions over automata, with searches for a word that build only what they visit.
///
/// Only words over the query's alphabet count. Expressions share their parts, and the same one can
/// be used any number of times.
///
/// ```
/// use mata_algos::Query;
/// use mata_core::{Alphabet, Budget, Nfa, Symbol};
///
/// let multiples_of = |n: u32| {
///     let mut nfa = Nfa::new();
///     nfa.add_initial(0);
///     nfa.add_final(0);
///     (0..n).for_each(|state| _ = nfa.add_transition(state, 'a', (state + 1) % n));
///     nfa
/// };
/// let (two, three, four) = (multiples_of(2), multiples_of(3), multiples_of(4));
/// let alphabet = Alphabet::from_iter(['a']);
///
/// let mut query = Query::new(&alphabet);
/// let [two, three, four] = [&two, &three, &four].map(|nfa| query.automaton(nfa));
/// let wanted = query.and([two, three, !four]);
/// assert_eq!(query.shortest_word(wanted, &Budget::new())?, Some(vec![Symbol::from('a'); 6]));
///
/// // Inclusion is the emptiness of a difference.
/// let outside = query.and([four, !two]);
/// assert_eq!(query.find_word(outside, &Budget::new())?, None);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query<'a> {
    alphabet: &'a Alphabet,
    nodes: Vec<Node<'a>>,
    operands: Vec<Expr>,
}

impl<'a> Query<'a> {
    /// A query about the words over `alphabet`.
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            nodes: Vec::with_capacity(tuning::LIKELY_EXPRESSIONS),
            operands: Vec::with_capacity(tuning::LIKELY_EXPRESSIONS),
        }
    }

    /// The words of `nfa`.
    pub fn automaton(&mut self, nfa: &'a Nfa) -> Expr {
        self.add(Node::Automaton(nfa))
    }

    /// The words of all `operands`; of none, every word.
    ///
    /// ```
    /// use mata_algos::{Query, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (word_set(["a", "ab"].map(word)), word_set(["ab", "bbb"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// let both = query.and([left, right]);
    /// assert_eq!(query.find_word(both, &Budget::new())?, Some(word("ab")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    ///
    /// # Panics
    /// May panic, as the other methods may, on an expression of another query.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let start = self.operands.len();
        self.operands.extend(operands);
        let is_known = |operand: &Expr| operand.node() < self.nodes.len();
        assert!(
            self.operands[start..].iter().all(is_known),
            "an expression of another query"
        );
        self.add(Node::And(start..self.operands.len()))
    }

    /// The words of any of the `operands`.
    ///
    /// ```
    /// use mata_algos::{Query, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (word_set(["a", "ab"].map(word)), word_set(["ab", "bbb"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// let either = query.or([left, right]);
    /// assert_eq!(query.shortest_word(either, &Budget::new())?, Some(word("a")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn or(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        !self.and(operands.into_iter().map(Not::not))
    }

    /// The words of exactly one of the two.
    ///
    /// ```
    /// use mata_algos::{Query, single_word, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (single_word(&word("a")), word_set(["a", "ab"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// let just_one = query.xor(left, right);
    /// assert_eq!(query.find_word(just_one, &Budget::new())?, Some(word("ab")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn xor(&mut self, left: Expr, right: Expr) -> Expr {
        let halves = [self.and([left, !right]), self.and([right, !left])];
        self.or(halves)
    }

    /// Some word of `expr`, or `None` if it is empty.
    ///
    /// ```
    /// use mata_algos::{Query, single_word, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (single_word(&word("a")), word_set(["a", "ab"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// let only_left = query.and([left, !right]);
    /// assert_eq!(query.find_word(only_left, &Budget::new())?, None);
    /// assert_eq!(query.find_word(left, &Budget::new())?, Some(word("a")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn find_word(&self, expr: Expr, budget: &Budget) -> Result<Option<Word>, LimitError> {
        solve(self, expr, false, None, budget)
    }

    /// A shortest word of `expr`, or `None` if it is empty. This can be much slower than
    /// [`find_word`](Self::find_word).
    ///
    /// ```
    /// use mata_algos::{Query, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let nfa = word_set(["aaa", "bb"].map(word));
    /// let mut query = Query::new(&alphabet);
    /// let expr = query.automaton(&nfa);
    /// assert_eq!(query.shortest_word(expr, &Budget::new())?, Some(word("bb")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn shortest_word(&self, expr: Expr, budget: &Budget) -> Result<Option<Word>, LimitError> {
        solve(self, expr, true, None, budget)
    }

    /// A word of `smaller` that is not a word of `larger`, if there is one.
    ///
    /// ```
    /// use mata_algos::{Query, single_word, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (single_word(&word("a")), word_set(["a", "ab"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// assert_eq!(query.subset_counterexample(right, left, &Budget::new())?, Some(word("ab")));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn subset_counterexample(
        &mut self,
        smaller: Expr,
        larger: Expr,
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        let difference = self.and([smaller, !larger]);
        self.find_word(difference, budget)
    }

    /// A word of exactly one of the two, if there is one.
    ///
    /// ```
    /// use mata_algos::{Query, single_word, word_set};
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let alphabet = Alphabet::from_iter(['a', 'b']);
    /// let (left, right) = (single_word(&word("a")), word_set(["a", "ab"].map(word)));
    /// let mut query = Query::new(&alphabet);
    /// let [left, right] = [&left, &right].map(|nfa| query.automaton(nfa));
    /// // The left language is within the right one, so it equals their intersection.
    /// let both = query.and([left, right]);
    /// assert_eq!(query.equivalence_counterexample(both, left, &Budget::new())?, None);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn equivalence_counterexample(
        &mut self,
        left: Expr,
        right: Expr,
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        let difference = self.xor(left, right);
        self.find_word(difference, budget)
    }

    fn add(&mut self, node: Node<'a>) -> Expr {
        self.nodes.push(node);
        Expr::of(self.nodes.len() - 1)
    }
}
