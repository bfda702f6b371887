//! What the symbols of an automaton stand for.

mod error;
pub(crate) mod labeller;
mod letter_set;
pub(crate) mod letters;
pub(crate) mod names;
pub(crate) mod spelling;

use std::sync::Arc;

use mata_core::{Alphabet, Nfa, Symbol, SymbolNames, Word};

pub use error::AlphabetError;
pub use letter_set::LetterSet;
pub use letters::{BitVector, Letter, Letters};
pub use names::NameMeaning;

use self::spelling::Spelling;
use crate::model::bits::Minterms;
use crate::model::chars::{CharClasses, CharSet, Universe};

/// The meaning of an automaton's symbols. Clones share it.
///
/// A symbol stands for a set of *letters*, which are what the user's words are made of: for one
/// number or name, for a class of characters, or for a set of bit vectors. These sets are disjoint
/// and together make up the alphabet of a complement.
///
/// ```
/// use mata_parse::Automaton;
///
/// let automaton: Automaton = "@NFA-bits\n%Initial p\n%Final q\np a1 & !a2 q".parse()?;
/// let legend = automaton.legend();
/// // The guard, and the minterm that no transition uses.
/// let symbols: Vec<_> = legend.alphabet().iter().collect();
/// assert_eq!(legend.spell(&symbols).to_string(), "00 10 over a1 a2");
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Legend(Arc<Shared>);

#[derive(Debug, PartialEq, Eq)]
struct Shared {
    meaning: Meaning,
    /// Set if its names are the characters of a chosen alphabet, so that its words are texts.
    universe_of_names: Option<Universe>,
    spelling: Spelling,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Numbers(Alphabet),
    Names(SymbolNames),
    Characters(CharClasses),
    BitVectors(Minterms),
}

/// The kinds of letters.
///
/// ```
/// use mata_parse::{Automaton, LegendKind};
///
/// let kind = |text: &str| text.parse::<Automaton>().unwrap().legend().kind();
/// assert_eq!(kind("@NFA-explicit\np send q"), LegendKind::Names);
/// assert_eq!(kind("@NFA-intervals\np [a-z] q"), LegendKind::Characters);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LegendKind {
    /// Each symbol stands for its own number, as in a bare [`Nfa`].
    Numbers,
    /// Each symbol has a name, as in `@NFA-explicit`.
    Names,
    /// Each symbol is a class of characters, as in a regex or `@NFA-intervals`.
    Characters,
    /// Each symbol is a minterm, a set of bit vectors, as in `@NFA-bits`.
    BitVectors,
}

impl Legend {
    #[inline(always)]
    pub(crate) fn new(meaning: Meaning) -> Self {
        let spelling = Spelling::default();
        Self(Arc::new(Shared {
            meaning,
            universe_of_names: None,
            spelling,
        }))
    }

    /// A symbol for each of the `characters`, in their order.
    pub(crate) fn of_characters(characters: &CharSet, universe: Universe) -> Self {
        Self(Arc::new(Shared {
            meaning: Meaning::Names(characters.iter().map(String::from).collect()),
            universe_of_names: Some(universe),
            spelling: Spelling::default(),
        }))
    }

    /// The numbers of an automaton that nobody has given a meaning.
    pub(crate) fn bare(alphabet: Alphabet) -> Self {
        Self::from(alphabet).spelled(Spelling::bare())
    }

    /// Whether its letters are numbers that, written as names, are taken for digits.
    pub(crate) fn looks_like_digits(&self) -> bool {
        let Meaning::Numbers(alphabet) = self.meaning() else {
            return false;
        };
        (alphabet.ranges().last()).is_some_and(|range| range.end().get() <= 9)
    }

    /// Gives a new legend its spelling.
    pub(crate) fn spelled(mut self, spelling: Spelling) -> Self {
        if let Some(shared) = Arc::get_mut(&mut self.0) {
            shared.spelling = spelling;
        }
        self
    }

    pub(crate) fn spelling(&self) -> &Spelling {
        &self.0.spelling
    }

    pub(crate) fn meaning(&self) -> &Meaning {
        &self.0.meaning
    }

    /// The kind of its letters.
    pub fn kind(&self) -> LegendKind {
        match self.meaning() {
            Meaning::Numbers(_) => LegendKind::Numbers,
            Meaning::Names(_) => LegendKind::Names,
            Meaning::Characters(_) => LegendKind::Characters,
            Meaning::BitVectors(_) => LegendKind::BitVectors,
        }
    }

    /// The symbols that have a meaning: what a complement is relative to.
    pub fn alphabet(&self) -> Alphabet {
        match self.meaning() {
            Meaning::Numbers(alphabet) => alphabet.clone(),
            Meaning::Names(names) => names.alphabet(),
            Meaning::Characters(classes) => classes.alphabet(),
            Meaning::BitVectors(minterms) => Alphabet::integers(minterms.len() as u32),
        }
    }

    /// The names, if the letters are names.
    pub fn names(&self) -> Option<&SymbolNames> {
        match self.meaning() {
            Meaning::Names(names) => Some(names),
            _ => None,
        }
    }

    /// Among names, the symbol that stands for every letter without a name of its own.
    ///
    /// It is called `@_IDENTITY_SYMBOL_@`, as in foma's files. Beside another automaton it also
    /// reads the letters that only that one has. Counting and listing take it for one letter.
    ///
    /// ```
    /// use mata_parse::Automaton;
    ///
    /// let text = "0\t1\ta\ta\n1\t2\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n2";
    /// let legend = text.parse::<Automaton>()?.legend().clone();
    /// let word = legend.symbols(&"az".into()).unwrap();
    /// assert_eq!(legend.other_letters(), Some(word[1]));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn other_letters(&self) -> Option<Symbol> {
        self.names()?.symbol(names::OTHER_LETTERS)
    }

    /// The classes, if the letters are characters.
    pub fn classes(&self) -> Option<&CharClasses> {
        match self.meaning() {
            Meaning::Characters(classes) => Some(classes),
            _ => None,
        }
    }

    /// What its words are made of, if they are texts. They are if its letters are characters, and
    /// if they are the names of a [chosen alphabet](crate::Automaton::with_alphabet).
    ///
    /// ```
    /// use mata_parse::{Automaton, chars::Universe};
    ///
    /// let automaton: Automaton = "@NFA-intervals\n%Initial p\n%Final q\np [a-z] q".parse()?;
    /// assert_eq!(automaton.legend().universe(), Some(Universe::Unicode));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn universe(&self) -> Option<Universe> {
        (self.classes().map(CharClasses::universe)).or(self.0.universe_of_names)
    }

    /// The symbol that has `character` for its name.
    pub(crate) fn symbol_named(&self, character: char) -> Option<Symbol> {
        self.names()?.symbol(character.encode_utf8(&mut [0; 4]))
    }

    /// The variables, most significant first, if the letters are bit vectors.
    pub fn variables(&self) -> Option<&[String]> {
        match self.meaning() {
            Meaning::BitVectors(minterms) => Some(minterms.variables()),
            _ => None,
        }
    }

    /// A word in the user's own letters, with a readable example for each symbol. Symbols that
    /// have no meaning, such as epsilons, are left out.
    ///
    /// ```
    /// use mata_core::Symbol;
    ///
    /// let automaton: mata_parse::Automaton = "@NFA-intervals\np [0-9] q\nq [x-z] q".parse()?;
    /// // The classes are numbered by their least members: the rest, the digits, and x to z.
    /// let word = [1, 2, 2].map(Symbol::new);
    /// assert_eq!(automaton.legend().spell(&word).to_string(), "0xx");
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn spell(&self, word: &[Symbol]) -> Letters {
        let mut examples = hashbrown::HashMap::new();
        let letters = word.iter().filter_map(|&symbol| {
            let example = || Some(self.letters(symbol)?.example());
            examples.entry(symbol).or_insert_with(example).clone()
        });
        letters.collect()
    }

    /// The symbols that stand for the letters of a word, if all are in the alphabet.
    ///
    /// Characters meet names as [`NameMeaning::Detect`] says. A bit vector may have more variables
    /// than the legend, in any order.
    ///
    /// ```
    /// let automaton: mata_parse::Automaton = "@NFA\np a q\nq b p".parse()?;
    /// let legend = automaton.legend();
    /// let word = legend.symbols(&"ba".into()).unwrap();
    /// assert_eq!((word[0].get(), word[1].get()), (1, 0));
    /// assert_eq!(legend.symbols(&"bc".into()), None);
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn symbols(&self, word: &Letters) -> Option<Word> {
        let mut known = hashbrown::HashMap::new();
        let symbols = word.as_slice().iter();
        let symbols = symbols.map(|it| *known.entry(it).or_insert_with(|| self.symbol(it)));
        symbols.collect()
    }

    fn symbol(&self, letter: &Letter) -> Option<Symbol> {
        let within = |alphabet: &Alphabet, symbol| alphabet.contains(symbol).then_some(symbol);
        let other = || self.other_letters();
        match (self.meaning(), letter) {
            (Meaning::Numbers(alphabet), &Letter::Char(it)) => within(alphabet, it.into()),
            (Meaning::Numbers(alphabet), Letter::Name(name)) => {
                within(alphabet, names::code_point(name)?.into())
            }
            (Meaning::Names(names), Letter::Name(name)) => names.symbol(name).or_else(other),
            (Meaning::Names(names), &Letter::Char(it)) => {
                names::symbol_of_character(names, it).or_else(other)
            }
            (Meaning::Characters(classes), &Letter::Char(it)) => classes.symbol(it),
            (Meaning::Characters(classes), Letter::Name(name)) => {
                classes.symbol(names::character(name)?)
            }
            (Meaning::BitVectors(minterms), Letter::Bits(vector)) => {
                let bits = minterms.variables().iter().map(|name| vector.get(name));
                minterms.symbol(bits.collect::<Option<_>>()?)
            }
            _ => None,
        }
    }

    /// Checks that each letter of `nfa` has a meaning here, and that none of its epsilons has.
    pub(crate) fn check(&self, nfa: &Nfa) -> Result<(), AlphabetError> {
        let alphabet = self.alphabet();
        let mut epsilons = alphabet.ranges_in(nfa.first_epsilon()..=Symbol::EPSILON);
        if let Some(range) = epsilons.next() {
            let message = format!("symbol {} is an epsilon, and a letter too", range.start());
            return Err(AlphabetError::mismatch(message));
        }
        let covers = |range: std::ops::RangeInclusive<Symbol>| {
            alphabet.ranges_in(range.clone()).next() == Some(range)
        };
        if covers(Symbol::MIN..=nfa.delta().symbol_bound()) {
            return Ok(());
        }
        let mut runs = nfa.states().flat_map(|state| nfa.letter_runs(state));
        let stray = runs.find(|run| !covers(run.range()));
        match stray.and_then(|run| run.symbols().find(|&it| !alphabet.contains(it))) {
            Some(symbol) => Err(AlphabetError::mismatch(format!(
                "symbol {symbol} is not in the alphabet"
            ))),
            None => Ok(()),
        }
    }
}

impl From<Alphabet> for Legend {
    /// Each of these symbols stands for its number.
    fn from(alphabet: Alphabet) -> Self {
        Self::new(Meaning::Numbers(alphabet))
    }
}

impl From<SymbolNames> for Legend {
    fn from(names: SymbolNames) -> Self {
        Self::new(Meaning::Names(names))
    }
}

impl From<CharClasses> for Legend {
    fn from(classes: CharClasses) -> Self {
        Self::new(Meaning::Characters(classes))
    }
}
