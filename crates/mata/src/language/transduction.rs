//! Images of languages under transducers, and UTF-8. Both work on numbers, so a language's letters
//! are turned into numbers first, and the result is turned back into letters.

use mata_algos::{all_words, try_intersect_trimmed, try_rename_symbols, try_trim};
use mata_core::{Alphabet, Budget, LimitError, Nfa, SymbolNames};
use mata_parse::chars::Universe;
use mata_parse::{Automaton, Legend, LegendKind};
use mata_strings::{Transducer, decode_utf8, encode_utf8};

use super::numbering::{LAST_LETTER, Numbering};
use super::{Language, surrogates};
use crate::Error;

impl Language {
    /// The UTF-8 encodings of its words, as a language of bytes.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let bytes = Language::from_regex("é")?.encode_utf8(&Budget::new())?;
    /// assert_eq!(bytes.to_regex()?, r"\xc3\xa9");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn encode_utf8(&self, budget: &Budget) -> Result<Self, Error> {
        let mut bytes = encode_utf8(&self.code_points(budget)?, budget)?;
        try_trim(&mut bytes, budget)?;
        self.of_code_points(&bytes, Universe::Bytes, budget)
    }

    /// The Unicode texts whose UTF-8 encodings are among its words of bytes.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let text = Language::from_regex(r"\xc3\xa9|\xff")?.decode_utf8(&Budget::new())?;
    /// assert_eq!(Vec::from_iter(text.words()), ["é".into()]);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn decode_utf8(&self, budget: &Budget) -> Result<Self, Error> {
        let text = decode_utf8(&self.code_points(budget)?, budget)?;
        self.of_code_points(&text, Universe::Unicode, budget)
    }

    /// Its automaton over the symbols that a [`Transducer`] reads for its letters.
    ///
    /// A character is its code point, and a number is itself. A name has its number in `names`, which
    /// says what the transducer's symbols are called. Without that, names are read as characters.
    ///
    /// ```
    /// use mata::{Budget, Language, accepts};
    ///
    /// let nfa = Language::from_regex("[a-z]")?.on_tape(None, &Budget::new())?;
    /// assert!(accepts(&nfa, &['q'.into()]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the letters are bit vectors, if `names` is given and the letters are not names, and at a
    /// limit. Without `names`, also for names that are not characters, and for digits that
    /// [may be numbers](mata_parse::NameMeaning).
    pub fn on_tape(&self, names: Option<&SymbolNames>, budget: &Budget) -> Result<Nfa, Error> {
        match (self.legend().names(), names) {
            _ if self.legend().other_letters().is_some() => Err(Error::usage(
                "a language with a symbol for any other letter goes on a tape only as characters; \
                 align it with a regex first",
            )),
            (_, None) if self.legend().universe().is_some() => self.code_points(budget),
            (Some(own), _) => {
                let numbering = Numbering::new(own, names, &self.options(), budget)?;
                Ok(try_rename_symbols(
                    self.nfa(),
                    own.alphabet().iter().zip(numbering.numbers),
                    budget,
                )?)
            }
            (None, None) => self.code_points(budget),
            (None, Some(_)) => Err(Error::usage(
                "the transducer's symbols have names, and those go only with a language of names",
            )),
        }
    }

    /// The outputs of a two-tape `transducer` for its words, in its own kind of letters.
    /// [`on_tape`](Self::on_tape) explains `names`.
    ///
    /// ```
    /// use mata::chars::Universe;
    /// use mata::strings::replace_all;
    /// use mata::{Budget, Language};
    ///
    /// let (unicode, budget) = (Universe::Unicode.code_points(), Budget::new());
    /// let dots = replace_all(&['-'.into()], &['.'.into()], &unicode, &budget)?;
    /// let dates = Language::from_regex(r"\d+-\d+")?.image(&dots, None, &budget)?;
    /// assert_eq!(dates.to_regex()?, r"\d+\.\d+");
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `on_tape`, and if the transducer writes what is no letter of that kind.
    pub fn image(
        &self,
        transducer: &Transducer,
        names: Option<&SymbolNames>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let outputs = transducer.image(&self.on_tape(names, budget)?, budget)?;
        let (image, left_out) = self.off_tape(outputs, names, budget)?;
        match left_out.iter().next() {
            Some(symbol) if !left_out.contains(LAST_LETTER) => Err(Error::usage(format!(
                "the transducer writes symbol {symbol}, for which the language has no letter"
            ))),
            _ => Ok(image),
        }
    }

    /// The inputs, in its own kind of letters, for which a two-tape `transducer` has some output
    /// among its words. [`on_tape`](Self::on_tape) explains `names` and the errors.
    ///
    /// ```
    /// use mata::chars::Universe;
    /// use mata::strings::replace_all;
    /// use mata::{Budget, Language};
    ///
    /// let (unicode, budget) = (Universe::Unicode.code_points(), Budget::new());
    /// let drop_spaces = replace_all(&[' '.into()], &[], &unicode, &budget)?;
    /// let inputs = Language::from_regex("rm")?.preimage(&drop_spaces, None, &budget)?;
    /// assert!(inputs.accepts(" r  m") && !inputs.accepts("ram"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn preimage(
        &self,
        transducer: &Transducer,
        names: Option<&SymbolNames>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let inputs = transducer.preimage(&self.on_tape(names, budget)?, budget)?;
        Ok(self.off_tape(inputs, names, budget)?.0)
    }

    /// The inverse of [`on_tape`](Self::on_tape): the language of `nfa` in this language's kind of
    /// letters. Also returns the symbols of `nfa` that were dropped because they have no such letter.
    fn off_tape(
        &self,
        nfa: Nfa,
        names: Option<&SymbolNames>,
        budget: &Budget,
    ) -> Result<(Self, Alphabet), Error> {
        let used = nfa.used_symbols();
        if self.legend().kind() == LegendKind::Numbers {
            let legend = Legend::from(used.union(&self.legend().alphabet()));
            return Ok((
                self.with_automaton(Automaton::new(nfa, legend)?),
                Alphabet::new(),
            ));
        }
        let is_text = self.legend().universe().is_some() && names.is_none();
        let Some(own) = self.legend().names().filter(|_| !is_text) else {
            let universe = self.legend().universe().unwrap_or_default();
            let letters = universe.code_points();
            let language = self.of_code_points(&over(&nfa, &letters, budget)?, universe, budget)?;
            return Ok((
                language,
                used.difference(&letters).difference(&surrogates()),
            ));
        };
        let numbering = Numbering::new(own, names, &self.options(), budget)?;
        let (mut all, mut meter) = (own.clone(), budget.meter("naming letters"));
        let mut renaming =
            Vec::from_iter(numbering.numbers.iter().copied().zip(own.alphabet().iter()));
        let known = Alphabet::from_iter(numbering.numbers.iter().copied());
        for symbol in numbering.meant(&nfa, &used).difference(&known).iter() {
            renaming.extend(
                numbering
                    .name(symbol)
                    .map(|name| (symbol, all.intern(&name))),
            );
            meter.step(16, 0, || 64 * all.len())?;
        }
        let letters = Alphabet::from_iter(renaming.iter().map(|pair| pair.0));
        let renamed = try_rename_symbols(&over(&nfa, &letters, budget)?, renaming, budget)?;
        let language = self.with_automaton(Automaton::new(renamed, all.into())?);
        Ok((language, used.difference(&letters)))
    }

    fn code_points(&self, budget: &Budget) -> Result<Nfa, Error> {
        Ok(self
            .automaton
            .to_code_points(&self.options(), budget)?
            .into_nfa())
    }

    fn of_code_points(
        &self,
        nfa: &Nfa,
        universe: Universe,
        budget: &Budget,
    ) -> Result<Self, Error> {
        Ok(self.with_automaton(Automaton::from_code_points(nfa, universe, budget)?))
    }
}

/// The words of `nfa` that have only these `letters`.
fn over(nfa: &Nfa, letters: &Alphabet, budget: &Budget) -> Result<Nfa, LimitError> {
    try_intersect_trimmed(nfa, &all_words(letters), budget)
}
