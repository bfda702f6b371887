//! Transducers to and from the automata of files.

use mata_core::Budget;
use mata_parse::Automaton;
use mata_strings::Transducer;

use crate::Error;

/// The transducer of an `@NFT-explicit` section or of AT&T text.
///
/// It reads the automaton's symbols: numbers stand for themselves, and the legend has any names.
///
/// ```
/// use mata::strings::{transducer_from_automaton, transducer_to_automaton};
/// use mata::{Automaton, Budget};
///
/// let a_to_b = "@NFT-explicit\n%Initial q0\n%Final q0\n%Levels q0:0 q1:1\n%LevelsNum 2
///     q0 97 q1
///     q1 98 q0";
/// let transducer = transducer_from_automaton(&a_to_b.parse::<Automaton>()?, &Budget::new())?;
/// assert!(transducer.accepts(&[vec!['a'.into()], vec!['b'.into()]], &Budget::new())?);
/// let text = transducer_to_automaton(&transducer, &Budget::new())?.to_mata();
/// assert!(text.starts_with("@NFT-explicit"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the section is of another kind, if its levels do not fit its transitions, and at a limit.
pub fn transducer_from_automaton(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Transducer, Error> {
    let Some(tapes) = automaton.tapes() else {
        return Err(Error::usage(
            "an automaton stands where a transducer (@NFT) is needed",
        ));
    };
    // The symbol for other letters stands for every number that no name has.
    let legend = automaton.legend();
    let spread = (legend.other_letters())
        .map(|_| automaton.renumbered(&Vec::from_iter(legend.alphabet().iter()), budget))
        .transpose()?;
    let nfa = spread.as_ref().unwrap_or(automaton.nfa());
    let read = Transducer::from_levels(nfa, tapes.levels(), tapes.num_tapes(), budget);
    read.map_err(|error| match error.state() {
        Some(state) if automaton.state_name(state) != format!("q{state}") => {
            let name = automaton.state_name(state);
            Error::usage(format!("{error} (state {state} is {name:?} in the file)"))
        }
        _ => error.into(),
    })
}

/// A transducer in the form that is written as `@NFT-explicit` and drawn as DOT.
///
/// ```
/// use mata::strings::{replace_all, transducer_to_automaton};
/// use mata::{Alphabet, Budget};
///
/// let (letters, budget) = (Alphabet::from_iter(['a', 'b']), Budget::new());
/// let a_to_b = replace_all(&['a'.into()], &['b'.into()], &letters, &budget)?;
/// let automaton = transducer_to_automaton(&a_to_b, &budget)?;
/// assert_eq!(automaton.tapes().unwrap().num_tapes(), 2);
/// assert!(automaton.to_mata().starts_with("@NFT-explicit"));
/// # Ok::<(), mata::Error>(())
/// ```
pub fn transducer_to_automaton(
    transducer: &Transducer,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let (nfa, levels) = transducer.to_levels(budget)?;
    Ok(Automaton::transducer(nfa, levels, transducer.num_tapes())?)
}
