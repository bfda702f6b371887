//! From a list of words to a language, and from a language to a dense table.

use mata_algos::{self as algos, Table};
use mata_core::{Alphabet, Budget, LimitError, Symbol};
use mata_parse::chars::{CharClasses, CharNfa, CharSet, Universe};

use super::{Language, surrogates};
use crate::Error;

/// The memory for one letter of a word: its symbol, and its state in the prefix tree.
const BYTES_PER_LETTER: usize = 36;

impl Language {
    /// The language of these `words`, by its minimal deterministic automaton. They may repeat, and
    /// come in any order. Bytes are written as Latin-1.
    ///
    /// ```
    /// use mata::{Budget, Language, chars::Universe};
    ///
    /// let words = ["tap", "taps", "top", "tops"];
    /// let language = Language::from_words(words, Universe::Unicode, &Budget::new())?;
    /// assert_eq!((language.nfa().num_states(), language.to_regex()?), (5, "t[ao]ps?".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a character is not in the `universe`, and at a limit.
    pub fn from_words(
        words: impl IntoIterator<Item = impl AsRef<str>>,
        universe: Universe,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut meter = budget.meter("reading words");
        let (mut letters, mut ends) = (Vec::new(), vec![0]);
        let mut is_used = vec![false; 128];
        for word in words {
            for character in word.as_ref().chars() {
                if character > universe.last() {
                    let number = ends.len();
                    return Err(Error::usage(format!(
                        "word {number} has {character:?}, which is no byte"
                    )));
                }
                is_used.resize(is_used.len().max(character as usize + 1), false);
                is_used[character as usize] = true;
                letters.push(Symbol::from(character));
            }
            ends.push(letters.len());
            let memory = || BYTES_PER_LETTER * letters.len() + 24 * ends.len();
            meter.step(1 + word.as_ref().len(), 0, memory)?;
        }
        let used_codes = (0..).zip(&is_used).filter(|&(_, &is_used)| is_used);
        let used = Vec::from_iter(used_codes.filter_map(|(code, _)| char::from_u32(code)));
        let classes = CharClasses::new(
            universe,
            &Vec::from_iter(used.iter().copied().map(CharSet::from)),
        );
        let mut symbols = vec![Symbol::MIN; is_used.len()];
        for character in used {
            symbols[character as usize] = classes.symbol(character).expect("it is in the universe");
        }
        letters.iter_mut().for_each(|it| *it = symbols[it.index()]);
        let tree = algos::word_set(ends.windows(2).map(|it| &letters[it[0]..it[1]]));
        drop((letters, ends));
        let minimal = algos::try_minimize(&tree, budget)?;
        Self::of_characters(CharNfa::new(minimal, classes), None, budget)
    }

    /// Its automaton as a dense [`Table`], as [`to_table`](crate::to_table) makes it.
    ///
    /// If its words are texts, the table reads code points or bytes. Otherwise it reads the symbols
    /// of [`nfa`](Self::nfa). [`minimize`](Self::minimize) first, for the smallest table.
    ///
    /// ```
    /// let table = mata::Language::from_regex(r"\d+px")?.to_table(&mata::Budget::new())?;
    /// let end = "12px".chars().fold(table.initial(), |state, it| table.next(state, it.into()));
    /// assert!(table.finals()[end.index()]);
    /// assert_eq!(table.classes()[table.class_of('7'.into())].len(), 10);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn to_table(&self, budget: &Budget) -> Result<Table, LimitError> {
        let (table, legend) = (algos::to_table(self.nfa(), budget)?, self.legend());
        if legend.universe().is_none() {
            return Ok(table);
        }
        let surrogates = surrogates();
        Ok(table.with_symbols(|symbols| {
            let characters = match legend.classes() {
                Some(classes) => classes.chars(symbols.ranges()),
                None => (legend.spell(&Vec::from_iter(symbols.iter())).to_string())
                    .chars()
                    .collect(),
            };
            let ranges = characters
                .ranges()
                .map(|it| (*it.start()).into()..=(*it.end()).into());
            Alphabet::from_ranges(ranges).difference(&surrogates)
        }))
    }
}
