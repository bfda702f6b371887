//! Regular languages in the user's own letters.

mod comparison;
mod constructions;
mod named_states;
mod numbering;
mod operators;
mod output;
mod printable;
mod questions;
mod rules;
mod tables;
mod transduction;
mod witness;
mod words;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol};
use mata_parse::chars::{CharNfa, CharSet, Universe};
use mata_parse::regex::RegexOptions;
use mata_parse::{Automaton, Format, Legend, ReadOptions, Reader, align};
use mata_regex::Pattern;

pub use comparison::Comparison;
pub use output::to_text;
pub(crate) use rules::rule_automaton;
pub use words::{LetterSamples, LetterWords};

use crate::Error;

/// A regular language: an automaton with the meaning of its symbols. Clones share the automaton.
///
/// Words are made of *letters*: characters, names or bit vectors. The automaton reads *symbols*,
/// which are integers, and its [`Legend`] says which letters each symbol stands for.
///
/// Languages from different regexes and files can be combined and compared, because they are
/// [aligned](align) first, which gives them one legend. Bit vectors cannot be aligned with other
/// letters, so the binary operators give a `Result`:
///
/// | operator | language | with a budget |
/// |---|---|---|
/// | `&a & &b` | the words of both | [`try_intersect`](Self::try_intersect) |
/// | `&a \| &b` | the words of either | [`try_union`](Self::try_union) |
/// | `&a - &b` | the words of `a` alone | [`try_difference`](Self::try_difference) |
/// | `&a ^ &b` | the words of exactly one | [`try_symmetric_difference`](Self::try_symmetric_difference) |
/// | `&a + &b` | a word of `a`, then one of `b` | [`try_concat`](Self::try_concat) |
/// | `!&a` | the other words over the alphabet of `a` | [`try_complement`](Self::try_complement) |
///
/// A question, such as whether one language is a subset of another, builds no automaton. Its
/// *witness*, the word that shows the answer, comes as [`Letters`](crate::Letters).
///
/// ```
/// use mata::Language;
///
/// let name = Language::from_regex("[a-z][a-z0-9]*")?;
/// let hex = Language::from_regex("[0-9a-f]+")?;
/// assert_eq!(hex.subset_counterexample(&name)?.unwrap().to_string(), "0");
///
/// let both = (&name & &hex)?;
/// assert!(both.accepts("beef") && !both.accepts("0xff"));
/// assert_eq!(both.to_regex()?, "[a-f][0-9a-f]*");
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    automaton: Arc<Automaton>,
    options: Option<Arc<ReadOptions>>,
    prefers_printable: bool,
}

impl Language {
    /// The words that `pattern` matches from start to end. It has the syntax of RE2.
    ///
    /// ```
    /// let number = mata::Language::from_regex(r"-?\d+")?;
    /// assert!(number.accepts("-12") && !number.accepts("12 apples"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_regex(pattern: &str) -> Result<Self, Error> {
        Self::from_regex_with(pattern, &RegexOptions::new(), &Budget::new())
    }

    /// [`from_regex`](Self::from_regex) with options, such as a dialect or searching, and a budget.
    /// [`regex::warnings`](crate::regex::warnings) lists the parts of a pattern that other regex
    /// engines read differently.
    ///
    /// ```
    /// use mata::regex::{Matching, RegexOptions};
    /// use mata::{Budget, Language};
    ///
    /// let anywhere = RegexOptions::new().with_matching(Matching::Search);
    /// let has_number = Language::from_regex_with(r"\d+", &anywhere, &Budget::new())?;
    /// assert!(has_number.accepts("12 apples") && !has_number.accepts("no apples"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_regex_with(
        pattern: &str,
        options: &RegexOptions,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let automaton = mata_regex::compile(pattern, options, budget)?;
        Self::of_characters(automaton, options.alphabet(), budget)
    }

    /// The language of a [`Pattern`], with its repetitions written out.
    ///
    /// ```
    /// use mata::{Budget, Language, Pattern};
    ///
    /// let pin = Language::from_pattern(&Pattern::new(r"\d{4}")?, &Budget::new())?;
    /// assert_eq!(pin.nfa().num_states(), 5);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_pattern(pattern: &Pattern, budget: &Budget) -> Result<Self, Error> {
        Self::of_characters(pattern.to_automaton(budget)?, pattern.alphabet(), budget)
    }

    fn of_characters(
        automaton: CharNfa,
        alphabet: Option<&CharSet>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let language = Self::of(automaton.try_into()?);
        match alphabet {
            Some(alphabet) => language.with_alphabet(alphabet.iter(), budget),
            None => Ok(language),
        }
    }

    /// The caller makes sure that `automaton` is not a transducer.
    fn of(automaton: Automaton) -> Self {
        Self {
            automaton: Arc::new(automaton),
            options: None,
            prefers_printable: false,
        }
    }

    /// The language of a file of one automaton, in any [`Format`]. For options, warnings or several
    /// automata, use a [`Reader`] and convert its automata with `try_into`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("door.ba");
    /// std::fs::write(&path, "shut\nopen,shut->ajar\nclose,ajar->shut\nshut\n")?;
    /// let door = mata::Language::from_file(&path)?;
    /// assert!(door.accepts(door.legend().parse_letters("open close")?));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Automaton::from_file(path)?.try_into()
    }

    /// The language of one automaton in the .mata format.
    ///
    /// ```
    /// let language = mata::Language::from_mata(
    ///     "@NFA-explicit
    ///      %Initial p
    ///      %Final q
    ///      p a p
    ///      p b q",
    /// )?;
    /// assert_eq!(language.to_regex()?, "a*b");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_mata(text: &str) -> Result<Self, Error> {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new()).with_format(Format::Mata);
        reader.add_text(text)?;
        reader.finish_one()?.try_into()
    }

    /// The language of `nfa`, whose symbols are the code points of characters of `universe`.
    ///
    /// ```
    /// use mata::chars::Universe;
    /// use mata::{Budget, Language, single_word};
    ///
    /// let nfa = single_word(&['h'.into(), 'i'.into()]);
    /// let others = !Language::from_code_points(&nfa, Universe::Unicode, &Budget::new())?;
    /// assert!(others.accepts("hello") && !others.accepts("hi"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a symbol is no such character, and at a limit.
    pub fn from_code_points(nfa: &Nfa, universe: Universe, budget: &Budget) -> Result<Self, Error> {
        Automaton::from_code_points(nfa, universe, budget)?.try_into()
    }

    /// Sets the limits and the [`NameMeaning`](mata_parse::NameMeaning) by which this language, and
    /// those made from it, are aligned. Among several operands the first with options counts.
    ///
    /// ```
    /// use mata::{Language, NameMeaning, ReadOptions};
    ///
    /// let nine = Language::from_mata("@NFA-explicit\n%Initial p\n%Final q\np 9 q")?;
    /// assert!(nine.accepts("9"));
    /// let code_points = ReadOptions::new().with_name_meaning(NameMeaning::CodePoints);
    /// assert!(nine.with_options(&code_points).accepts("\t"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn with_options(mut self, options: &ReadOptions) -> Self {
        self.options = Some(Arc::new(options.clone()));
        self
    }

    /// The same language, restricted to the alphabet of these `characters`. Complement and
    /// universality are then relative to that alphabet, and words are texts even if the letters were
    /// names. It fails where [`Automaton::with_alphabet`] does.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let language = Language::from_regex("a*b*")?.with_alphabet("ab".chars(), &Budget::new())?;
    /// assert_eq!(language.universal_counterexample(), Some("ba".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn with_alphabet(
        &self,
        characters: impl IntoIterator<Item = char>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let automaton = (self.automaton).with_alphabet(characters, &self.options(), budget)?;
        Ok(self.with_automaton(automaton))
    }

    /// The automaton with its legend. One that comes straight from a file also has the names of its
    /// states.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The states and transitions.
    pub fn nfa(&self) -> &Nfa {
        self.automaton.nfa()
    }

    /// What the symbols of [`nfa`](Self::nfa) stand for.
    pub fn legend(&self) -> &Legend {
        self.automaton.legend()
    }

    /// The language of another automaton over the same symbols. With this, any algorithm on an
    /// [`Nfa`] works on languages.
    ///
    /// ```
    /// use mata::{Language, prefix_closure};
    ///
    /// let word = Language::from_regex("mata")?;
    /// assert!(word.with_nfa(prefix_closure(word.nfa()))?.accepts("ma"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `nfa` has a symbol that is not in the legend.
    pub fn with_nfa(&self, nfa: Nfa) -> Result<Self, Error> {
        Ok(self.with_automaton(Automaton::new(nfa, self.legend().clone())?))
    }

    /// The result of an algorithm, which invents no symbols.
    fn derived(&self, nfa: Nfa) -> Self {
        self.with_nfa(nfa)
            .expect("a result has the symbols of its operands")
    }

    /// The result of an algorithm, without its useless states.
    fn trimmed(&self, mut nfa: Nfa, budget: &Budget) -> Result<Self, LimitError> {
        mata_algos::try_trim(&mut nfa, budget)?;
        Ok(self.derived(nfa))
    }

    fn with_automaton(&self, automaton: Automaton) -> Self {
        Self {
            automaton: Arc::new(automaton),
            options: self.options.clone(),
            prefers_printable: self.prefers_printable,
        }
    }

    fn options(&self) -> ReadOptions {
        self.options.as_deref().cloned().unwrap_or_default()
    }

    /// The same languages over one legend, as [`align`] describes. The operations do this by
    /// themselves; do it first to take complements over the common alphabet, or to pay for it once.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let only_a = Language::from_mata("@NFA-explicit\n%Initial p\n%Final p\np a p")?;
    /// let only_b = Language::from_mata("@NFA-explicit\n%Initial p\n%Final p\np b p")?;
    /// assert!(only_a.is_universal());
    /// let both = Language::align(&[&only_a, &only_b], &Budget::new())?;
    /// assert_eq!(both[0].universal_counterexample().unwrap().to_string(), "b");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn align(languages: &[&Self], budget: &Budget) -> Result<Vec<Self>, Error> {
        let options = languages.iter().find_map(|it| it.options.as_ref());
        let prefers_printable = languages.iter().any(|it| it.prefers_printable);
        let automata: Vec<_> = languages.iter().map(|it| it.automaton()).collect();
        let chosen = options.map(|it| ReadOptions::clone(it)).unwrap_or_default();
        let aligned = align(&automata, &chosen, budget)?
            .into_iter()
            .zip(languages);
        let aligned = aligned.map(|(automaton, language)| Self {
            automaton: match automaton {
                Cow::Borrowed(_) => language.automaton.clone(),
                Cow::Owned(automaton) => Arc::new(automaton),
            },
            options: options.cloned(),
            prefers_printable,
        });
        Ok(aligned.collect())
    }
}

impl TryFrom<Automaton> for Language {
    type Error = Error;

    /// Fails for a transducer.
    fn try_from(automaton: Automaton) -> Result<Self, Error> {
        align(&[&automaton], &ReadOptions::new(), &Budget::new())?;
        Ok(Self::of(automaton))
    }
}

impl From<Nfa> for Language {
    /// Each symbol stands for its number, which against characters is a code point.
    fn from(nfa: Nfa) -> Self {
        let legend = nfa.used_symbols().into();
        Self::of(Automaton::new(nfa, legend).expect("the legend has the symbols in use"))
    }
}

/// The code points that are no characters. A range of characters may span them.
fn surrogates() -> Alphabet {
    Alphabet::from_ranges([Symbol::new(0xd800)..=Symbol::new(0xdfff)])
}

/// Runs a budgeted form without limits. It can fail only by outgrowing 32-bit ids.
#[track_caller]
fn unlimited<T>(operation: impl FnOnce(&Budget) -> Result<T, LimitError>) -> T {
    operation(&Budget::new()).unwrap_or_else(|error| panic!("{error}"))
}
