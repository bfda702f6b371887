//! Writing the section line and the keys.
//!
//! The keys are chosen so that libmata reads the same language. It has three habits that the
//! description of the format does not mention:
//!
//! - It keeps the quotes of a name in a transition, but not in a key. So a name that needs quotes
//!   cannot be listed in a key.
//! - It drops a first `q`, `n` or `a` from a name that is not listed.
//! - It skips a key in lower case. So `%alphabet` declares an alphabet to us, without changing how
//!   libmata reads the names.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use mata_core::{LimitError, State, Symbol, SymbolNames};

use super::guards::variable_tokens;
use crate::formats::mata::markers::merged_names;
use crate::formats::output::{Output, sorted};
use crate::formats::section::close::DEFAULT_EPSILON;
use crate::model::automaton::{Automaton, Tapes};
use crate::model::chars::Universe;
use crate::model::legend::Meaning;
use crate::model::legend::names::is_number;
use crate::model::legend::spelling::Naming;
use crate::model::state_names::StateNames;
use crate::text::error::abridged;
use crate::text::quoting::{in_quotes, token};

/// A key is repeated when its line is this long, to stay far below the reader's limit.
const KEY_LINE_LENGTH: usize = 100_000;

pub(super) fn heading(
    automaton: &Automaton,
    epsilons: &BTreeMap<Symbol, String>,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let states = States::of(automaton);
    let has_automatic_names = alphabet_keys(automaton, &states, out)?;
    epsilon_key(automaton, epsilons, out)?;
    states.keys(has_automatic_names, out)?;
    if let Some(tapes) = automaton.tapes() {
        let pairs = (automaton.nfa().states().zip(tapes.levels())).map(|(state, level)| {
            token(&format!("{}:{level}", automaton.state_name(state))).into()
        });
        key("%Levels", pairs, out)?;
        key("%LevelsNum", [tapes.num_tapes().to_string()], out)?;
    }
    for (key, values) in automaton.keys() {
        let gap = if values.is_empty() { "" } else { " " };
        out.push(["%", key, gap, values, "\n"])?;
    }
    Ok(())
}

/// Returns whether libmata will take any name, listed or not.
fn alphabet_keys(
    automaton: &Automaton,
    states: &States<'_>,
    out: &mut Output<'_>,
) -> Result<bool, LimitError> {
    let legend = automaton.legend();
    // Of these two, libmata heeds only the list of the second.
    let list_key = |is_automatic| {
        if is_automatic {
            "%Alphabet"
        } else {
            "%Alphabet-enum"
        }
    };
    match legend.meaning() {
        Meaning::Characters(classes) => out.push([match classes.universe() {
            Universe::Bytes => "@NFA-intervals\n%Alphabet-bytes\n",
            _ => "@NFA-intervals\n%Alphabet-utf\n",
        }])?,
        Meaning::BitVectors(minterms) => {
            out.push(["@NFA-bits\n"])?;
            let tokens = variable_tokens(legend);
            let naming = match legend.spelling().naming {
                Naming::Marked
                    if !tokens.is_empty() && tokens.iter().all(|it| it.starts_with('a')) =>
                {
                    Naming::Marked
                }
                _ if !states.quoted.is_empty() || tokens.iter().any(|it| it.starts_with('"')) => {
                    Naming::Automatic
                }
                _ if tokens.iter().any(|it| it.starts_with('q')) => Naming::Listed,
                naming => naming.max(Naming::Listed),
            };
            let is_automatic = naming == Naming::Automatic;
            states.warn_of_variables(minterms.variables(), is_automatic, out);
            if naming == Naming::Marked {
                out.push(["%Alphabet-marked\n"])?;
                key("%alphabet", tokens, out)?;
            } else if tokens.is_empty() && is_automatic {
                out.push(["%Alphabet-auto\n"])?;
            } else {
                key(list_key(is_automatic), tokens, out)?;
            }
            return Ok(is_automatic);
        }
        Meaning::Numbers(_) | Meaning::Names(_) => {
            let is_transducer = automaton.tapes().is_some();
            out.push([if is_transducer { "@NFT" } else { "@NFA" }, "-explicit\n"])?;
            let are_meant_as_numbers = legend.names().is_none() && !legend.spelling().is_bare;
            if !is_transducer && (are_meant_as_numbers || legend.looks_like_digits()) {
                out.push(["%Letters-numbers\n"])?;
            }
            // The names of a transducer would come back as numbers if all looked so.
            let are_numerals =
                |names: &SymbolNames| !names.is_empty() && names.iter().all(|it| is_number(it.1));
            if is_transducer && legend.names().is_some_and(are_numerals) {
                out.push(["%Letters-names\n"])?;
            }
            let (used, mut alphabet) = (automaton.nfa().used_symbols(), legend.alphabet());
            if is_transducer && used.contains(Tapes::ANY) {
                alphabet = alphabet.union(&[Tapes::ANY].into_iter().collect());
            }
            if used == alphabet {
                out.push(["%Alphabet-auto\n"])?;
                return Ok(true);
            }
            let name = |symbol: Symbol| {
                let number = symbol.to_string();
                let name = legend.names().and_then(|names| names.name(symbol));
                let name = name.or(legend.spelling().get(&number));
                match name {
                    Some(name) if legend.names().is_some() => token(name).into(),
                    _ => name.unwrap_or(&number).into(),
                }
            };
            let is_automatic = !states.quoted.is_empty();
            key(list_key(is_automatic), alphabet.iter().map(name), out)?;
            return Ok(is_automatic);
        }
    }
    Ok(true)
}

fn epsilon_key(
    automaton: &Automaton,
    epsilons: &BTreeMap<Symbol, String>,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let legend = automaton.legend();
    let is_explicit = matches!(legend.meaning(), Meaning::Numbers(_) | Meaning::Names(_));
    if automaton.nfa().has_epsilon() && !matches!(legend.meaning(), Meaning::Numbers(_)) {
        out.warn("libmata takes the epsilon transitions of this file for ones that read a letter");
    }
    if is_explicit && epsilons.values().eq([DEFAULT_EPSILON]) {
        return Ok(());
    }
    let is_letter = (legend.names()).is_some_and(|names| names.symbol(DEFAULT_EPSILON).is_some());
    if is_letter && epsilons.is_empty() {
        out.push(["%Epsilon\n"])?;
    }
    key("%Epsilon", epsilons.values().cloned(), out)
}

struct States<'a> {
    automaton: &'a Automaton,
    names: Option<&'a StateNames>,
    has_transition: Vec<bool>,
    /// Those that stand in quotes in a transition.
    quoted: Vec<State>,
}

impl<'a> States<'a> {
    fn of(automaton: &'a Automaton) -> Self {
        let nfa = automaton.nfa();
        let names = automaton.extras.as_ref().and_then(|it| it.states.as_ref());
        let has_row = |state| !nfa.post(state).is_empty();
        let mut has_transition: Vec<_> = nfa.states().map(has_row).collect();
        for target in nfa.states().flat_map(|state| nfa.post(state).successors()) {
            has_transition[target.index()] = true;
        }
        let mut quoted = Vec::new();
        if names.is_some_and(|names| names.num_others() > 0) {
            quoted.extend(nfa.states().filter(|&state| {
                has_transition[state.index()]
                    && token(&automaton.state_name(state)).starts_with('"')
            }));
        }
        Self {
            automaton,
            names,
            has_transition,
            quoted,
        }
    }

    fn all_names(&self) -> impl Iterator<Item = String> {
        (self.automaton.nfa().states()).map(|state| self.automaton.state_name(state))
    }

    fn token(&self, state: State) -> String {
        let name = self.automaton.state_name(state);
        // Without quotes, our reader would suspect a list such as `p,q` that lacks its spaces.
        if name.contains([',', ';']) && !self.has_transition[state.index()] {
            return in_quotes(&name);
        }
        token(&name).into()
    }

    fn keys(&self, has_automatic_names: bool, out: &mut Output<'_>) -> Result<(), LimitError> {
        let (nfa, token) = (self.automaton.nfa(), |state| self.token(state));
        let is_mentioned = |state: State| {
            self.has_transition[state.index()]
                || nfa.is_final(state)
                || nfa.initial().contains(state)
        };
        let needs_list = self.names.is_some_and(|names| match has_automatic_names {
            true => names.num_others() > 0 && merged_names(self.all_names()).is_some(),
            false => !names.are_marked(),
        });
        // A transducer's states are all in its levels.
        if needs_list || self.automaton.tapes().is_none() && !nfa.states().all(is_mentioned) {
            key("%States-enum", nfa.states().map(token), out)?;
        }
        key(
            "%Initial",
            sorted(nfa.initial()).into_iter().map(token),
            out,
        )?;
        let others = || nfa.states().filter(|&state| !nfa.is_final(state));
        // libmata misreads quotes in a key. `%Final !p & !q` avoids them, by naming only the
        // states that are not final.
        let by_negation = !self.quoted.is_empty()
            && nfa
                .finals()
                .iter()
                .all(|state| self.has_transition[state.index()])
            && self.quoted.iter().all(|&state| nfa.is_final(state))
            && others().map(|it| token(it).len() + 4).sum::<usize>() < KEY_LINE_LENGTH;
        if by_negation {
            let negated = Vec::from_iter(others().map(|state| format!("! {}", token(state))));
            let formula = if negated.is_empty() {
                r"\true".into()
            } else {
                negated.join(" & ")
            };
            key("%Final", [formula], out)?;
        } else {
            key("%Final", sorted(nfa.finals()).into_iter().map(token), out)?;
        }
        let is_misread = |&&state: &&State| {
            !has_automatic_names
                || nfa.initial().contains(state)
                || nfa.is_final(state) && !by_negation
        };
        if let Some(&state) = self.quoted.iter().find(is_misread) {
            let name = abridged(&token(state));
            out.warn(format!(
                "libmata misreads this file, since the state {name} needs quotes"
            ));
        }
        Ok(())
    }

    fn warn_of_variables(&self, variables: &[String], is_automatic: bool, out: &mut Output<'_>) {
        let merged = is_automatic.then(|| merged_names(variables.iter().cloned()));
        if let Some([one, other]) = merged.flatten().map(|names| names.map(|it| abridged(&it))) {
            out.warn(format!(
                "libmata takes the variables `{one}` and `{other}` for one"
            ));
        }
        // A variable loses a first `n` too, which matters only beside a file in which it did not.
        let markers: &[_] = match self.automaton.legend().spelling().naming {
            Naming::Automatic => &['q'],
            _ => &['q', 'n'],
        };
        let marked = variables
            .iter()
            .find(|it| is_automatic && token(it).starts_with(markers))
            .cloned();
        let variables: HashSet<_> = variables.iter().collect();
        if let Some(name) =
            marked.or_else(|| self.all_names().find(|name| variables.contains(name)))
        {
            let name = abridged(&name);
            out.warn(format!(
                "libmata may take the variable `{name}` for a state"
            ));
        }
    }
}

/// Writes nothing for no tokens.
fn key(
    key: &str,
    tokens: impl IntoIterator<Item = String>,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let mut line_start = None;
    for token in tokens {
        if line_start.is_none_or(|start| out.text.len() - start > KEY_LINE_LENGTH) {
            out.text.extend(line_start.map(|_| '\n'));
            line_start = Some(out.text.len());
            out.text.push_str(key);
        }
        out.push([" ", &token])?;
    }
    out.text.extend(line_start.map(|_| '\n'));
    Ok(())
}
