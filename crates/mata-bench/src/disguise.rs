//! Changes to an instance that keep its answer, to catch a search that depends on luck.

use clap::Args;
use fastrand::Rng;
use mata::emp::{Inputs, Program};
use mata::{Budget, EdgeList, LimitError, Nfa, State};

#[derive(Debug, Args)]
#[command(next_help_heading = "Changes to the instances, made off the clock")]
pub(crate) struct Disguise {
    /// Reverse every automaton
    #[arg(long)]
    reverse: bool,
    /// Renumber the states, and reorder the operands of intersections and unions, at random
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
}

impl Disguise {
    /// `text` is that of `program`.
    pub(crate) fn apply(
        &self,
        text: &str,
        program: &mut Program,
        inputs: &mut Inputs,
    ) -> Result<(), mata::Error> {
        if self.reverse {
            for nfa in inputs.nfas_mut() {
                *nfa = mata::reverse(nfa);
            }
        }
        if let Some(mut rng) = self.shuffle.map(Rng::with_seed) {
            for nfa in inputs.nfas_mut() {
                *nfa = shuffled(nfa, &mut rng)?;
            }
            *program = with_operands_shuffled(text, &mut rng).parse()?;
            // The operands of `interall` and `unionall` are the inputs, if none has a name.
            if !text.contains("load_automaton") {
                rng.shuffle(inputs.nfas_mut());
            }
        }
        Ok(())
    }
}

fn with_operands_shuffled(program: &str, rng: &mut Rng) -> String {
    let mut shuffle = |line: &str| {
        let (name, rest) = line.split_once('(')?;
        let mut words: Vec<_> = rest.split_once(')')?.0.split_whitespace().collect();
        let ["inter" | "union", operands @ ..] = &mut words[..] else {
            return None;
        };
        rng.shuffle(operands);
        Some(format!("{name}({})", words.join(" ")))
    };
    let lines = program
        .lines()
        .map(|line| shuffle(line).unwrap_or_else(|| line.into()));
    Vec::from_iter(lines).join("\n")
}

fn shuffled(nfa: &Nfa, rng: &mut Rng) -> Result<Nfa, LimitError> {
    let mut renaming: Vec<_> = nfa.states().collect();
    rng.shuffle(&mut renaming);
    let renamed = |state: State| renaming[state.index()];
    let mut edges = EdgeList::new();
    for source in nfa.states() {
        for run in nfa.post(source).runs() {
            for &target in run.targets {
                edges.push(renamed(source), run.range(), renamed(target));
            }
        }
    }
    let mut delta = edges.finish(&Budget::new())?;
    delta.grow(nfa.num_states());
    let initial = nfa.initial().iter().map(renamed).collect();
    let finals = nfa.finals().iter().map(renamed).collect();
    Ok(Nfa::from_parts(delta, initial, finals).with_first_epsilon(nfa.first_epsilon()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_operands_of_intersections_and_unions_move() {
        let text = "x = (concat a b c d e)\ny = (inter a b c d e)";
        let shuffled = with_operands_shuffled(text, &mut Rng::with_seed(1));
        let (first, second) = shuffled.split_once("\ny = (inter ").unwrap();
        let mut operands: Vec<_> = second.trim_end_matches(')').split(' ').collect();
        assert_eq!(first, "x = (concat a b c d e)");
        assert!(!operands.is_sorted());
        operands.sort_unstable();
        assert_eq!(operands, ["a", "b", "c", "d", "e"]);
    }

    #[test]
    fn shuffling_changes_the_numbers_and_keeps_the_language() {
        let mut nfa = Nfa::new();
        nfa.add_initial(0);
        nfa.add_final(9);
        for state in 0..9 {
            nfa.add_transition(state, state % 3, state + 1);
        }
        let other = shuffled(&nfa, &mut Rng::with_seed(1)).unwrap();
        assert_ne!(other, nfa);
        assert!(mata::is_equivalent(&other, &nfa));
    }
}
