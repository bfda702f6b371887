//! `mata info`.

use mata::chars::Universe;
use mata::{Automaton, LegendKind};
use serde_json::{Value, json};

use super::{Context, Outcome};
use crate::args::Report;
use crate::failure::Status;
use crate::output;

impl Context<'_> {
    pub(super) fn info(&mut self, args: &Report) -> Outcome {
        for (at, automaton) in args.input.automata(&self.budget)?.iter().enumerate() {
            let facts = facts(automaton);
            if args.json {
                self.output.line(output::json(&facts))?;
                continue;
            }
            if at > 0 {
                self.output.line("")?;
            }
            for (key, value) in facts.as_object().into_iter().flatten() {
                let value = value
                    .as_str()
                    .map_or_else(|| value.to_string(), String::from);
                self.output.line(format_args!("{key}: {value}"))?;
            }
        }
        Ok(Status::Yes)
    }
}

fn facts(automaton: &Automaton) -> Value {
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let letters = match legend.kind() {
        _ if legend.universe() == Some(Universe::Bytes) => "bytes",
        _ if legend.universe().is_some() => "characters",
        LegendKind::BitVectors => "bit vectors",
        LegendKind::Numbers => "numbers",
        _ => "names",
    };
    let mut facts = json!({
        "states": nfa.num_states(),
        "transitions": nfa.delta().num_transitions(),
        "initial": nfa.initial().len(),
        "final": nfa.finals().len(),
        "symbols": legend.alphabet().len(),
        "letters": letters,
        "epsilon": nfa.has_epsilon(),
        "empty": mata::is_empty(nfa),
    });
    match automaton.tapes() {
        Some(tapes) => facts["tapes"] = tapes.num_tapes().into(),
        None => {
            facts["finite"] = mata::is_finite(nfa).into();
            facts["deterministic"] = mata::is_deterministic(nfa).into();
        }
    }
    facts
}
