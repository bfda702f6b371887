//! Automata over a few chosen characters.

use mata_core::{Budget, Symbol};

use crate::model::align::{characters_of, map_to};
use crate::model::automaton::Automaton;
use crate::model::chars::CharSet;
use crate::model::legend::{AlphabetError, Legend};
use crate::model::options::ReadOptions;

/// About what the name of a letter takes.
const BYTES_PER_LETTER: usize = 100;

impl Automaton {
    /// The same automaton over just these `characters`, which a complement is then relative to.
    /// Each is a symbol of its own, with itself for a name.
    ///
    /// A class of characters keeps those of its members that are among them. Names and numbers are
    /// read as `options` say.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::{Automaton, ReadOptions};
    ///
    /// let any: Automaton = "@NFA-intervals\n%Initial p\n%Final q\np [^a] q".parse()?;
    /// let few = any.with_alphabet("abc".chars(), &ReadOptions::new(), &Budget::new())?;
    /// assert_eq!((few.legend().alphabet().len(), few.nfa().used_symbols().len()), (3, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a transition has a name or a number that is none of them, for bit vectors, for a
    /// transducer, and at a limit.
    pub fn with_alphabet(
        &self,
        characters: impl IntoIterator<Item = char>,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Self, AlphabetError> {
        if self.tapes().is_some() || self.legend.variables().is_some() {
            return Err(AlphabetError::mismatch(
                "a transducer, or an automaton over bit vectors, takes no alphabet of characters",
            ));
        }
        let characters = CharSet::from_iter(characters);
        let memory = BYTES_PER_LETTER * characters.len();
        budget.meter("alphabet alignment").check(0, memory)?;
        let universe = self.legend.universe().unwrap_or_default();
        if let Some(wide) = characters.iter().find(|&it| it > universe.last()) {
            let message = format!("the alphabet has {wide:?}, which is no byte");
            return Err(AlphabetError::mismatch(message));
        }
        let legend = Legend::of_characters(&characters, universe);
        if let Some(classes) = self.legend.classes() {
            let mut table = vec![Vec::new(); classes.num_classes()];
            for (symbol, character) in (0..).map(Symbol::new).zip(characters.iter()) {
                let class = classes.symbol(character).expect("it is in the universe");
                table[class.index()].push(symbol..=symbol);
            }
            return Ok(self.with_images(table, legend, budget)?);
        }
        let (own, used) = (
            characters_of(&self.legend, options)?,
            self.nfa.used_symbols(),
        );
        for (symbol, character) in self.legend.alphabet().iter().zip(&own) {
            if let Some(stray) =
                character.filter(|&it| used.contains(symbol) && !characters.contains(it))
            {
                let message = format!("a transition reads {stray:?}, which is not in the alphabet");
                return Err(AlphabetError::mismatch(message));
            }
        }
        let images = own.into_iter().map(|it| legend.symbol_named(it?));
        let map = map_to(&self.legend, images, &legend.alphabet());
        Ok(Self {
            nfa: map.apply(&self.nfa, true, budget)?,
            legend,
            extras: self.extras.clone(),
        })
    }
}
