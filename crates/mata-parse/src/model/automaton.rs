//! An automaton with the meaning of its symbols.

use std::sync::Arc;

use mata_core::{Nfa, State, Symbol};

use crate::model::chars::CharNfa;
use crate::model::legend::{AlphabetError, Legend};
use crate::model::state_names::StateNames;
use crate::text::characters::push_number;

/// An [`Nfa`] with the [`Legend`] of its symbols: what a file holds, or one section of it.
///
/// One that was read from a file also remembers the names of its states, and its unknown keys.
///
/// ```
/// use mata_core::Symbol;
/// use mata_parse::Automaton;
///
/// let text = "@NFA-explicit\n%Alphabet-auto\n%Initial idle\n%Final busy\nidle start busy\n";
/// let automaton: Automaton = text.parse()?;
/// assert_eq!(automaton.nfa().num_states(), 2);
/// assert_eq!(automaton.legend().spell(&[Symbol::new(0)]).to_string(), "start");
/// assert_eq!(automaton.to_mata(), text);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) nfa: Nfa,
    pub(crate) legend: Legend,
    pub(crate) extras: Option<Arc<Extras>>,
}

/// What a section says beyond its language.
#[derive(Debug, Default)]
pub(crate) struct Extras {
    pub(crate) states: Option<StateNames>,
    /// The names of the highest symbols, ascending.
    pub(crate) epsilons: Vec<String>,
    pub(crate) keys: Vec<(String, String)>,
    pub(crate) tapes: Option<Tapes>,
}

/// What makes an automaton a transducer: the tape that each state reads next.
///
/// ```
/// use mata_parse::Automaton;
///
/// // In AT&T text, an arc that reads `a` and writes `b`. It becomes two transitions.
/// let transducer: Automaton = "0 1 a b\n1".parse()?;
/// let tapes = transducer.tapes().unwrap();
/// assert_eq!((tapes.num_tapes(), tapes.levels()), (2, &[0, 0, 1][..]));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tapes {
    pub(crate) levels: Vec<u32>,
    pub(crate) num_tapes: usize,
}

impl Tapes {
    /// In a transducer, the symbol that stands for any symbol.
    pub const ANY: Symbol = Symbol::new(u32::MAX - 1);

    /// For each state, the tape that its transitions read.
    pub fn levels(&self) -> &[u32] {
        &self.levels
    }

    /// The number of tapes.
    pub fn num_tapes(&self) -> usize {
        self.num_tapes
    }
}

impl Automaton {
    /// Gives the symbols of `nfa` the meaning that `legend` has for them.
    ///
    /// ```
    /// use mata_core::{Nfa, SymbolNames};
    /// use mata_parse::Automaton;
    ///
    /// let names = SymbolNames::from_iter(["open", "close"]);
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, names.symbol("close").unwrap(), 1);
    /// let automaton = Automaton::new(nfa, names.into())?;
    /// assert!(automaton.to_mata().ends_with("q0 close q1\n"));
    /// # Ok::<(), mata_parse::AlphabetError>(())
    /// ```
    ///
    /// # Errors
    /// If it has none for some symbol, or has one for an epsilon.
    pub fn new(nfa: Nfa, legend: Legend) -> Result<Self, AlphabetError> {
        legend.check(&nfa)?;
        let extras = None;
        Ok(Self {
            nfa,
            legend,
            extras,
        })
    }

    /// A transducer, whose state `q` reads the tape `levels[q]`. Its symbols are numbers.
    ///
    /// ```
    /// let mut nfa = mata_core::Nfa::new();
    /// nfa.add_transition(0, 'a', 1); // State 0 reads the input,
    /// nfa.add_transition(1, 'b', 0); // and state 1 the output.
    /// let transducer = mata_parse::Automaton::transducer(nfa, vec![0, 1], 2)?;
    /// assert!(transducer.to_mata().contains("%Levels q0:0 q1:1"));
    /// # Ok::<(), mata_parse::AlphabetError>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one level below `num_tapes` for each state, or no tape.
    pub fn transducer(nfa: Nfa, levels: Vec<u32>, num_tapes: usize) -> Result<Self, AlphabetError> {
        let highest = levels.iter().copied().max().unwrap_or(0);
        if levels.len() != nfa.num_states() || highest as usize >= num_tapes {
            let message = format!("each state of a transducer needs a level below {num_tapes}");
            return Err(AlphabetError::mismatch(message));
        }
        let extras = Some(Arc::new(Extras {
            tapes: Some(Tapes { levels, num_tapes }),
            ..Extras::default()
        }));
        Ok(Self {
            extras,
            ..nfa.into()
        })
    }

    /// Another automaton over the same symbols. With as many states, it keeps their names.
    ///
    /// ```
    /// let door: mata_parse::Automaton = "@NFA\n%Initial shut\nshut open ajar".parse()?;
    /// let mut nfa = door.nfa().clone();
    /// nfa.add_final(1);
    /// assert!(door.with_nfa(nfa)?.to_mata().contains("%Final ajar"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_nfa(&self, nfa: Nfa) -> Result<Self, AlphabetError> {
        let has_same_states = nfa.num_states() == self.nfa.num_states();
        Ok(Self {
            extras: self.extras.clone().filter(|_| has_same_states),
            ..Self::new(nfa, self.legend.clone())?
        })
    }

    /// Shared with mata, and not a part of the API. A transducer with the same states and levels,
    /// whose `nfa` reads the symbols of `names`.
    #[doc(hidden)]
    pub fn with_names(&self, nfa: Nfa, names: mata_core::SymbolNames) -> Self {
        debug_assert_eq!(nfa.num_states(), self.nfa.num_states());
        Self {
            nfa,
            legend: names.into(),
            extras: self.extras.clone(),
        }
    }

    /// Shared with mata, and not a part of the API. Gives each state the name at its place.
    #[doc(hidden)]
    #[must_use]
    pub fn with_state_names(self, names: mata_core::SymbolNames) -> Self {
        debug_assert_eq!(names.len(), self.nfa.num_states());
        let extras = Some(Arc::new(Extras {
            states: Some(StateNames::listed(names)),
            ..Extras::default()
        }));
        Self { extras, ..self }
    }

    /// The states and transitions.
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// The states and transitions, without their meaning.
    pub fn into_nfa(self) -> Nfa {
        self.nfa
    }

    /// What the symbols stand for.
    pub fn legend(&self) -> &Legend {
        &self.legend
    }

    /// The tapes, if this is a transducer.
    pub fn tapes(&self) -> Option<&Tapes> {
        self.extras.as_ref()?.tapes.as_ref()
    }

    /// Whether its states have names, as those of a file or an
    /// [`AutomatonBuilder`](crate::AutomatonBuilder) do.
    pub fn has_state_names(&self) -> bool {
        (self.extras.as_ref()).is_some_and(|it| it.states.is_some() || it.tapes.is_none())
    }

    /// The name that `state` had in its file, or else `q` and its number.
    ///
    /// ```
    /// let door: mata_parse::Automaton = "@NFA\nshut open ajar".parse()?;
    /// let names = door.nfa().states().map(|state| door.state_name(state));
    /// assert!(names.eq(["shut", "ajar"]));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn state_name(&self, state: State) -> String {
        let mut name = String::new();
        self.push_state_name(&mut name, state);
        name
    }

    pub(crate) fn push_state_name(&self, out: &mut String, state: State) {
        let names = self.extras.as_ref().and_then(|it| it.states.as_ref());
        if !names.is_some_and(|names| names.push_name(out, state)) {
            out.push('q');
            push_number(out, state.get());
        }
    }

    /// The unknown keys of its section, without their `%`, each with the rest of its line.
    ///
    /// ```
    /// let door: mata_parse::Automaton = "@NFA\n%Author Ada\nshut open ajar".parse()?;
    /// assert!(door.keys().eq([("Author", "Ada")]));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn keys(&self) -> impl Iterator<Item = (&str, &str)> {
        let keys = self.extras.iter().flat_map(|extras| &extras.keys);
        keys.map(|(key, values)| (key.as_str(), values.as_str()))
    }
}

impl From<Nfa> for Automaton {
    /// Each symbol stands for its number, and the alphabet is the symbols in use.
    fn from(nfa: Nfa) -> Self {
        let (legend, extras) = (Legend::bare(nfa.used_symbols()), None);
        Self {
            nfa,
            legend,
            extras,
        }
    }
}

impl TryFrom<CharNfa> for Automaton {
    type Error = AlphabetError;

    fn try_from(automaton: CharNfa) -> Result<Self, AlphabetError> {
        let (nfa, classes) = automaton.into_parts();
        Self::new(nfa, classes.into())
    }
}
