//! An automaton over classes of characters.

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, DeltaBuilder, LimitError, Nfa};

use super::CharClasses;

/// An automaton that reads characters: its symbol `i` stands for every member of class `i`.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexOptions, compile};
///
/// let (nfa, classes) = compile("[a-z]", &RegexOptions::new(), &Budget::new())?.into_parts();
/// // One transition reads all 26 letters, since they are one class.
/// assert_eq!(nfa.delta().num_transitions(), 1);
/// let symbol = nfa.used_symbols().iter().next().unwrap();
/// assert_eq!(classes.class(symbol).len(), 26);
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CharNfa {
    nfa: Nfa,
    classes: CharClasses,
}

impl CharNfa {
    /// Gives the symbols of `nfa` a meaning. A symbol that has no class, and is not an epsilon,
    /// stands for no character.
    pub fn new(nfa: Nfa, classes: CharClasses) -> Self {
        Self { nfa, classes }
    }

    /// The automaton.
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// What its symbols stand for.
    pub fn classes(&self) -> &CharClasses {
        &self.classes
    }

    /// The automaton and its classes.
    pub fn into_parts(self) -> (Nfa, CharClasses) {
        (self.nfa, self.classes)
    }
}

impl CharClasses {
    /// Renames the symbols of `nfa`, which are these classes, to those of `finer`, a
    /// [`refinement`](Self::refinement) of them. States and epsilons stay as they are.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::chars::CharClasses;
    /// use mata_parse::regex::{RegexOptions, compile};
    ///
    /// let (options, budget) = (RegexOptions::new(), Budget::new());
    /// let (letter, x) = (compile("[a-z]", &options, &budget)?, compile("x", &options, &budget)?);
    /// let common = CharClasses::refinement([letter.classes(), x.classes()]);
    /// let nfa = letter.classes().translate(letter.nfa(), &common, &budget)?;
    /// // The letters are split into `x` and the other 25.
    /// assert_eq!(nfa.delta().num_transitions(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn translate(&self, nfa: &Nfa, finer: &Self, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut meter = budget.meter("alphabet alignment");
        let mut builder = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
        let mut translations: HashMap<_, Alphabet> = HashMap::new();
        let mut pieces = Vec::new();
        let mut cached_bytes = 0;
        for state in nfa.states() {
            pieces.clear();
            for run in nfa.letter_runs(state) {
                let mut work = 0;
                let symbols = translations.entry(run.range()).or_insert_with(|| {
                    let chars = self.chars([run.range()]);
                    work = chars.ranges().len() + run.num_symbols() as usize;
                    let symbols = finer.symbols(&chars);
                    cached_bytes += 64 + 8 * symbols.ranges().len();
                    symbols
                });
                pieces.extend(symbols.ranges().map(|range| (range, run.targets)));
                meter.step(work, 0, || cached_bytes + builder.memory_usage())?;
            }
            pieces.sort_unstable_by_key(|(symbols, _)| *symbols.start());
            pieces.extend((nfa.epsilon_runs(state)).map(|run| (run.range(), run.targets)));
            for (symbols, targets) in pieces.drain(..) {
                builder.push(symbols, targets);
                meter.step(targets.len(), 0, || cached_bytes + builder.memory_usage())?;
            }
            builder.end_row();
        }
        let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
        let translated = Nfa::from_parts(builder.finish()?, initial, finals);
        Ok(translated.with_first_epsilon(nfa.first_epsilon()))
    }
}
