//! Composition and what follows from it: restriction, images and membership.

use mata_algos::single_word;
use mata_core::{Budget, LimitError, Nfa, Symbol};

use super::draft::Draft;
use super::join::join;
use super::operand::Operand;
use super::steps::{INPUT, OUTPUT, Tapes};
use super::{Transducer, TransducerError, all_tapes, check_count, check_letters, one_tape};
use crate::epsilon_free;

impl Transducer {
    /// Applies this transducer and then `other`: the word on its last tape is that on the first
    /// tape of `other`, and is dropped. The result is trimmed, and has at most one path for each
    /// pair of paths that agree.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let ampersands = replace_all(&word("&"), &word("&amp;"), &ascii, &budget)?;
    /// let brackets = replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?;
    /// let escape = ampersands.compose(&brackets, &budget)?;
    /// assert_eq!(escape.apply(&word("<&"), &budget)?, Some(word("&lt;&amp;")));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn compose(&self, other: &Self, budget: &Budget) -> Result<Self, TransducerError> {
        self.compose_on(self.num_tapes - 1, other, 0, budget)
    }

    /// The tuples of both transducers that agree on `tape` of this one and `other_tape` of `other`,
    /// without that word: first the remaining tapes of this one, then those of `other`.
    ///
    /// To keep the shared word, duplicate its tape with [`project`](Self::project) first. Only one
    /// pair of tapes can be shared, since with two even emptiness is undecidable.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let a_to_u = replace_all(&word("a"), &word("u"), &ascii, &budget)?;
    /// // The pairs of their outputs for one input.
    /// let outputs = a_to_o.compose_on(0, &a_to_u, 0, &budget)?;
    /// assert!(outputs.accepts(&[word("cot"), word("cut")], &budget)?);
    /// assert!(!outputs.accepts(&[word("cot"), word("hut")], &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn compose_on(
        &self,
        tape: usize,
        other: &Self,
        other_tape: usize,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let mine = one_tape(tape, self.num_tapes)?;
        let theirs = one_tape(other_tape, other.num_tapes)?;
        let num_tapes = self.num_tapes + other.num_tapes - 2;
        all_tapes(num_tapes)?;
        let without = |set: Tapes, tape: Tapes| set & (tape - 1) | set >> 1 & !(tape - 1);
        let first_tapes = |set| without(set, mine);
        let last_tapes = |set| without(set, theirs) << (self.num_tapes - 1);
        let sides = [(mine, &first_tapes as _), (theirs, &last_tapes as _)];
        Ok(self.joined(other, sides, num_tapes, budget)?)
    }

    /// Both transducers together. Each side has its shared tape, and the new names of its tapes.
    pub(super) fn joined(
        &self,
        other: &Self,
        [left, right]: [(Tapes, &dyn Fn(Tapes) -> Tapes); 2],
        num_tapes: usize,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let sides = [
            Operand::transducer(self, left.0, left.1),
            Operand::transducer(other, right.0, right.1),
        ];
        let draft = join(sides, budget)?.contracted(budget)?;
        draft.finish(num_tapes, budget)
    }

    /// The tuples that have a word of `language` on `tape`.
    ///
    /// ```
    /// use mata_algos::all_words;
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let lower = a_to_o.restrict(0, &all_words(&Alphabet::from_iter('a'..='z')), &budget)?;
    /// assert_eq!(lower.apply(&word("cat"), &budget)?, Some(word("cot")));
    /// assert_eq!(lower.apply(&word("Cat"), &budget)?, None);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn restrict(
        &self,
        tape: usize,
        language: &Nfa,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let tape = one_tape(tape, self.num_tapes)?;
        let draft = self.beside(tape, language, &|set| set, budget)?;
        Ok(draft.contracted(budget)?.finish(self.num_tapes, budget)?)
    }

    /// The outputs of a two-tape transducer for the inputs in `language`, as a trimmed automaton
    /// without epsilons. For one output of one word, [`apply`](Self::apply) is faster.
    ///
    /// ```
    /// use mata_algos::{word_set, words};
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let outputs = a_to_o.image(&word_set(["cat", "cot", "hat"].map(word)), &budget)?;
    /// assert!(words(&outputs).eq(["cot", "hot"].map(word)));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn image(&self, language: &Nfa, budget: &Budget) -> Result<Nfa, TransducerError> {
        check_count("tapes", self.num_tapes, 2)?;
        let outputs = self.beside(INPUT, language, &|set| set & OUTPUT, budget)?;
        Ok(outputs.into_language(budget)?)
    }

    /// The inputs for which a two-tape transducer has some output in `language`.
    ///
    /// ```
    /// use mata_algos::{single_word, words};
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let inputs = a_to_o.preimage(&single_word(&word("cot")), &budget)?;
    /// assert!(words(&inputs).eq(["cat", "cot"].map(word)));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn preimage(&self, language: &Nfa, budget: &Budget) -> Result<Nfa, TransducerError> {
        check_count("tapes", self.num_tapes, 2)?;
        let inputs = self.beside(OUTPUT, language, &|set| set & INPUT, budget)?;
        Ok(inputs.into_language(budget)?)
    }

    /// Whether `tuple`, which has one word for each tape, is accepted. It never is if a word
    /// contains [`ANY`](Self::ANY) or an epsilon.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// assert!(a_to_o.accepts(&[word("cat"), word("cot")], &budget)?);
    /// assert!(!a_to_o.accepts(&[word("cot"), word("cat")], &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn accepts(
        &self,
        tuple: &[impl AsRef<[Symbol]>],
        budget: &Budget,
    ) -> Result<bool, TransducerError> {
        check_count("words", tuple.len(), self.num_tapes)?;
        let mut rest = None;
        for (tape, word) in tuple.iter().map(AsRef::as_ref).enumerate() {
            if word.iter().any(|&symbol| symbol >= Self::ANY) {
                return Ok(false);
            }
            let so_far = rest.as_ref().unwrap_or(self);
            rest = Some(so_far.restrict(tape, &single_word(word), budget)?);
        }
        Ok(rest.is_some_and(|rest| !rest.is_empty()))
    }

    /// This transducer with `language` on `tape`, and with its tapes `renamed`.
    fn beside(
        &self,
        tape: Tapes,
        language: &Nfa,
        renamed: &dyn Fn(Tapes) -> Tapes,
        budget: &Budget,
    ) -> Result<Draft, TransducerError> {
        check_letters(language)?;
        let language = epsilon_free(language, budget)?;
        let sides = [
            Operand::transducer(self, tape, renamed),
            Operand::language(&language),
        ];
        Ok(join(sides, budget)?)
    }
}
