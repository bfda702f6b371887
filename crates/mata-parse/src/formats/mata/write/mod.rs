//! An automaton as a section of a .mata file, in a form that libmata reads with the same language.

mod epsilons;
mod guards;
mod heading;

use std::borrow::Cow;
use std::collections::BTreeMap;

use mata_core::{LimitError, Run, State, Symbol};

use self::epsilons::epsilon_tokens;
use self::guards::Guards;
use self::heading::heading;
use crate::formats::output::Output;
use crate::model::automaton::Automaton;
use crate::model::edges::letters_by_target;
use crate::model::legend::Meaning;
use crate::text::characters::push_number;
use crate::text::quoting::token;

pub(crate) fn write(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), LimitError> {
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let has_guards = matches!(
        legend.meaning(),
        Meaning::Characters(_) | Meaning::BitVectors(_)
    );
    if !has_guards {
        out.expect_each_symbol(nfa)?;
    }
    let epsilons = epsilon_tokens(automaton, &mut out.meter)?;
    heading(automaton, &epsilons, out)?;
    let mut guards = Guards::new(legend);
    let mut lines = Lines {
        automaton,
        epsilons,
        source: String::new(),
        target: String::new(),
        number: String::new(),
    };
    for source in nfa.states() {
        set_state(&mut lines.source, automaton, source);
        if has_guards {
            for (target, symbols) in letters_by_target(nfa, source) {
                let guard = guards.guard(&symbols, &mut out.meter)?;
                set_state(&mut lines.target, automaton, target);
                out.push([&lines.source, " ", guard, " ", &lines.target, "\n"])?;
            }
        } else {
            (nfa.letter_runs(source)).try_for_each(|run| lines.each_symbol(run, out))?;
        }
        (nfa.epsilon_runs(source)).try_for_each(|run| lines.each_symbol(run, out))?;
    }
    Ok(())
}

/// The lines of one source state. The strings hold its tokens.
struct Lines<'a> {
    automaton: &'a Automaton,
    epsilons: BTreeMap<Symbol, String>,
    source: String,
    target: String,
    number: String,
}

impl Lines<'_> {
    fn each_symbol(&mut self, run: Run<'_>, out: &mut Output<'_>) -> Result<(), LimitError> {
        let legend = self.automaton.legend();
        for symbol in run.symbols() {
            let name = legend.names().and_then(|names| names.name(symbol));
            let symbol = match (self.epsilons.get(&symbol), name) {
                (Some(epsilon), _) => epsilon.into(),
                (None, Some(name)) => legend.spelling().symbol(name),
                (None, None) => {
                    self.number.clear();
                    push_number(&mut self.number, symbol.get());
                    (legend.spelling().get(&self.number).unwrap_or(&self.number)).into()
                }
            };
            for &target in run.targets {
                set_state(&mut self.target, self.automaton, target);
                out.push([&self.source, " ", &symbol, " ", &self.target, "\n"])?;
            }
        }
        Ok(())
    }
}

fn set_state(buffer: &mut String, automaton: &Automaton, state: State) {
    buffer.clear();
    automaton.push_state_name(buffer, state);
    if let Cow::Owned(in_quotes) = token(buffer) {
        *buffer = in_quotes;
    }
}
