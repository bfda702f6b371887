//! Checking a witness by plain membership in the inputs, with no construction or search.
//!
//! Each value is asked where in the word its matches can end, given where they can start. That
//! serves concatenations too.

use std::collections::HashMap;

use mata_core::{Nfa, StateSet, Symbol};

use super::{Action, Fold, Inputs, Program};
use crate::Error;

/// Positions in the word, ascending.
type Positions = Vec<usize>;

/// One value, partly evaluated. The stack of these stands in for recursion.
struct Frame {
    value: usize,
    starts: Positions,
    /// The parts that are done, and the ends that they give so far.
    done: usize,
    ends: Positions,
}

impl Program {
    /// Whether `word` refutes the query with this number, counted from 0. It only runs the word
    /// through the inputs, so it is independent of how the witness was found.
    ///
    /// ```
    /// use mata::emp::{Inputs, Program};
    /// use mata::{Budget, ReadOptions};
    ///
    /// let automata = vec!["@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?];
    /// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
    /// let program: Program = "load_automaton A\nis_empty A".parse()?;
    /// let a = inputs.legend().symbols(&"a".into()).unwrap();
    /// assert!(program.check_witness(0, &inputs, &a)?);
    /// assert!(!program.check_witness(0, &inputs, &[])?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such query, or the program loads more or fewer automata than `inputs` has.
    pub fn check_witness(
        &self,
        query: usize,
        inputs: &Inputs,
        word: &[Symbol],
    ) -> Result<bool, Error> {
        self.check_inputs(inputs)?;
        let missing = || Error::usage(format!("the program has no query number {query}"));
        let operands = self.operands_of(self.queries().nth(query).ok_or_else(missing)?);
        let accepts = |&value: &usize| self.ends(value, inputs, word).last() == Some(&word.len());
        Ok(word
            .iter()
            .all(|&symbol| inputs.alphabet().contains(symbol))
            && accepts(&operands[0])
            && !operands.get(1).is_some_and(accepts))
    }

    /// The lengths of the prefixes of `word` that `value` accepts.
    fn ends(&self, value: usize, inputs: &Inputs, word: &[Symbol]) -> Positions {
        let frame = |value, starts| Frame {
            value,
            starts,
            done: 0,
            ends: Vec::new(),
        };
        let mut known: HashMap<(usize, usize), Positions> = HashMap::new();
        let mut stack = vec![frame(value, vec![0])];
        let mut result = Vec::new();
        while let Some(mut top) = stack.pop() {
            let single = (top.starts.len() == 1).then(|| (top.value, top.starts[0]));
            if let Some(ends) = single.and_then(|key| known.get(&key)) {
                result = ends.clone();
                continue;
            }
            match self.advance(&mut top, result, inputs, word) {
                Some((part, starts)) => {
                    top.done += 1;
                    stack.extend([top, frame(part, starts)]);
                    result = Vec::new();
                }
                None => {
                    known.extend(single.map(|key| (key, top.ends.clone())));
                    result = top.ends;
                }
            }
        }
        result
    }

    /// Takes in the ends of the last part of `frame`, and returns the next part, if there is one.
    fn advance(
        &self,
        frame: &mut Frame,
        found: Positions,
        inputs: &Inputs,
        word: &[Symbol],
    ) -> Option<(usize, Positions)> {
        let step = &self.steps[frame.value];
        let next = self.operands_of(step).get(frame.done).copied();
        let needs_one_start = matches!(
            step.action,
            Action::Complement
                | Action::Fold(Fold::Intersection)
                | Action::FoldAll(Fold::Intersection)
        );
        if frame.starts.len() != 1 && (needs_one_start || frame.starts.is_empty()) {
            merge(Fold::Union, &mut frame.ends, found);
            return Some((frame.value, vec![*frame.starts.get(frame.done)?]));
        }
        let run = |nfa| run(nfa, &frame.starts, word);
        match step.action {
            Action::Input(input) => frame.ends = run(&inputs.nfas()[input]),
            Action::FoldAll(fold) => {
                frame.ends = run(&inputs.nfas()[0]);
                (inputs.nfas()[1..].iter()).for_each(|nfa| merge(fold, &mut frame.ends, run(nfa)));
            }
            _ if frame.done == 0 => {}
            Action::Fold(fold) => {
                let fold = if frame.done == 1 { Fold::Union } else { fold };
                merge(fold, &mut frame.ends, found);
            }
            _ => {
                let all = frame.starts[0]..=word.len();
                frame.ends = all
                    .filter(|end| found.binary_search(end).is_err())
                    .collect();
            }
        }
        let continues = step.action == Action::Fold(Fold::Concatenation) && frame.done > 0;
        Some((
            next?,
            if continues {
                &frame.ends
            } else {
                &frame.starts
            }
            .clone(),
        ))
    }
}

fn merge(fold: Fold, ends: &mut Positions, found: Positions) {
    match fold {
        Fold::Concatenation => *ends = found,
        Fold::Intersection => ends.retain(|end| found.binary_search(end).is_ok()),
        Fold::Union => {
            ends.extend(found);
            ends.sort();
            ends.dedup();
        }
    }
}

/// Where `nfa` can be in a final state, having begun at one of `starts`.
fn run(nfa: &Nfa, mut starts: &[usize], word: &[Symbol]) -> Positions {
    let (mut states, mut next) = (StateSet::new(), StateSet::new());
    let mut ends = Vec::new();
    for at in starts.first().copied().unwrap_or(0)..=word.len() {
        if starts.first() == Some(&at) {
            states.extend(nfa.initial());
            starts = &starts[1..];
        }
        if states.is_empty() && starts.is_empty() {
            break;
        }
        let mut visited = 0;
        while let Some(&state) = states.as_slice().get(visited) {
            visited += 1;
            states.extend(nfa.epsilon_runs(state).flat_map(|run| run.targets).copied());
            if let Some(&symbol) = word.get(at) {
                next.extend(nfa.post(state).targets(symbol).iter().copied());
            }
        }
        ends.extend(states.iter().any(|state| nfa.is_final(state)).then_some(at));
        std::mem::swap(&mut states, &mut next);
        next.clear();
    }
    ends
}
