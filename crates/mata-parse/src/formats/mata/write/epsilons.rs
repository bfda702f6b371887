//! Names for the epsilons of an automaton.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use mata_core::{Alphabet, LimitError, Meter, Symbol};

use crate::model::automaton::Automaton;
use crate::model::legend::Meaning;
use crate::text::quoting::{in_quotes, is_bare_variable, quoted};

/// The epsilons to declare, as tokens. None is the name of a letter or a variable.
pub(super) fn epsilon_tokens(
    automaton: &Automaton,
    meter: &mut Meter<'_>,
) -> Result<BTreeMap<Symbol, String>, LimitError> {
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let runs = nfa.states().flat_map(|state| nfa.epsilon_runs(state));
    let own = automaton.extras.as_ref().map_or(&[][..], |it| &it.epsilons);
    let first_named = Symbol::new(u32::MAX - own.len().saturating_sub(1) as u32);
    let named = (!own.is_empty()).then_some(first_named..=Symbol::EPSILON);
    // Where symbols are numbers, the lowest epsilon is declared even if it is not used, so that the
    // reader knows where the epsilons start.
    let first = nfa.first_epsilon();
    let is_numeric = matches!(legend.meaning(), Meaning::Numbers(_));
    let boundary = (is_numeric && first < Symbol::EPSILON).then_some(first..=first);
    let all = Alphabet::from_ranges(runs.map(|run| run.range()).chain(named).chain(boundary));

    let variables = legend.variables().unwrap_or_default();
    let mut taken: HashSet<String> = variables.iter().cloned().collect();
    let mut tokens = BTreeMap::new();
    for symbol in all.iter() {
        let given = (symbol.index().checked_sub(first_named.index())).and_then(|it| own.get(it));
        let mut name = match (given, legend.meaning()) {
            (_, Meaning::Numbers(_)) | (None, Meaning::Names(_)) => symbol.to_string(),
            (Some(name), _) => name.clone(),
            (None, _) => "eps".into(),
        };
        let is_letter = |name: &str| legend.names().is_some_and(|it| it.symbol(name).is_some());
        while is_letter(&name) || taken.contains(&name) {
            name = format!("{name}_{}", Symbol::EPSILON.get() - symbol.get());
        }
        let is_bare = is_bare_variable(&name) && quoted(&name) == name;
        let token = if is_bare {
            name.clone()
        } else {
            in_quotes(&name)
        };
        taken.insert(name);
        tokens.insert(symbol, token);
        meter.step(16, 0, || 160 * taken.len())?;
    }
    Ok(tokens)
}
