//! An automaton as a picture, in Graphviz's DOT language.

use std::collections::BTreeMap;
use std::fmt::Write;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, LimitError, Meter, State, Symbol};

use super::writing::{letters_by_target, unlimited};
use crate::model::automaton::{Automaton, Tapes};
use crate::model::legend::Meaning;
use crate::model::legend::labeller::Labeller;
use crate::text::characters::{is_visible, push_code_point};

/// A label is broken at the first good place after so many characters.
const LINE_WIDTH: usize = 32;
/// A label is cut off after so many characters; Graphviz refuses much longer strings.
const LABEL_LENGTH: usize = 1000;

const HEADING: &str = "digraph automaton {
  rankdir=LR;
  node [shape=circle, fontname=Helvetica];
  edge [fontname=Helvetica];
";

impl Automaton {
    /// A picture in Graphviz's DOT language, with one edge for each pair of states.
    pub fn to_dot(&self) -> String {
        unlimited(self.try_to_dot(&Budget::new()))
    }

    /// [`to_dot`](Self::to_dot) under a budget.
    pub fn try_to_dot(&self, budget: &Budget) -> Result<String, LimitError> {
        let (nfa, mut meter) = (self.nfa(), budget.meter("writing"));
        let mut out = String::from(HEADING);
        // Writing to a string cannot fail.
        for state in nfa.states() {
            let mut label = escaped(&self.state_name(state));
            if let Some(level) = self.tapes().map(|it| it.levels()[state.index()]) {
                let _ = write!(label, r"\ntape {level}");
            }
            let shape = if nfa.is_final(state) {
                ", shape=doublecircle"
            } else {
                ""
            };
            let _ = writeln!(out, "  {state} [label=\"{label}\"{shape}];");
            if nfa.initial().contains(state) {
                let _ = writeln!(
                    out,
                    "  start{state} [shape=point, style=invis, label=\"\"];"
                );
                let _ = writeln!(out, "  start{state} -> {state};");
            }
            meter.step(8, 0, || out.len())?;
        }
        let labeller = Labeller::new(self.legend());
        let (mut labels, mut has_numbers) = (HashMap::new(), false);
        for source in nfa.states() {
            let mut edges: BTreeMap<State, Vec<String>> = BTreeMap::new();
            for (target, symbols) in letters_by_target(nfa, source) {
                if !labels.contains_key(&symbols) {
                    let mut label = letters_label(self, &labeller, &symbols, &mut meter)?;
                    if let Some(numbers) = as_numbers(self, &symbols, &label, &mut meter)? {
                        (label, has_numbers) = (numbers, true);
                    }
                    labels.insert(symbols.clone(), escaped(&label));
                }
                edges.insert(target, vec![labels[&symbols].clone()]);
            }
            for run in nfa.epsilon_runs(source) {
                for &target in run.targets {
                    let label = epsilon_label(run.first, run.last);
                    edges.entry(target).or_default().push(label);
                }
            }
            for (target, parts) in edges {
                let label = parts.join(", ");
                let _ = writeln!(out, "  {source} -> {target} [label=\"{label}\"];");
                meter.step(8 + label.len(), 0, || out.len())?;
            }
        }
        if has_numbers {
            let bits = escaped(&labeller.variables.join(" "));
            let caption = format!(r"bits of the numbers, highest first:\n{bits}");
            let _ = writeln!(out, "  graph [fontname=Helvetica, label=\"{caption}\"];");
        }
        Ok(out + "}\n")
    }
}

/// A long `formula` as ranges of numbers, if that is much shorter. It is when the bits spell out
/// characters.
fn as_numbers(
    automaton: &Automaton,
    symbols: &Alphabet,
    formula: &str,
    meter: &mut Meter<'_>,
) -> Result<Option<String>, LimitError> {
    let ranges = match automaton.legend().meaning() {
        Meaning::BitVectors(minterms) if formula.len() > LINE_WIDTH => {
            minterms.number_ranges(symbols, meter)?
        }
        _ => None,
    };
    let span = |&(first, last): &(u64, u64)| match last - first {
        0 => format!("{first:#x}"),
        _ => format!("{first:#x}\u{2013}{last:#x}"),
    };
    let label = ranges.map(|ranges| Vec::from_iter(ranges.iter().map(span)).join(", "));
    Ok(label.filter(|label| 2 * label.len() < formula.len()))
}

fn letters_label(
    automaton: &Automaton,
    labeller: &Labeller<'_>,
    symbols: &Alphabet,
    meter: &mut Meter<'_>,
) -> Result<String, LimitError> {
    if automaton.tapes().is_none() || !symbols.contains(Tapes::ANY) {
        return labeller.label(symbols, meter);
    }
    let below = symbols.ranges_in(Symbol::MIN..=Symbol::new(Tapes::ANY.get() - 1));
    let below = labeller.label(&Alphabet::from_ranges(below), meter)?;
    Ok(if below.is_empty() {
        "any".into()
    } else {
        below + ", any"
    })
}

/// The highest epsilon is ε, and the others count down from it: ε1, ε2.
fn epsilon_label(first: Symbol, last: Symbol) -> String {
    let name = |symbol: Symbol| match Symbol::EPSILON.get() - symbol.get() {
        0 => "ε".to_owned(),
        depth => format!("ε{depth}"),
    };
    if first == last {
        return name(last);
    }
    format!("{}\u{2013}{}", name(last), name(first))
}

/// The inside of a DOT string that shows `text`, in lines.
fn escaped(text: &str) -> String {
    let (mut out, mut width) = (String::new(), 0);
    let mut characters = text.chars();
    for character in characters.by_ref().take(LABEL_LENGTH) {
        let is_break = character == ' ' && width >= LINE_WIDTH;
        if is_break || width >= 2 * LINE_WIDTH {
            out.push_str(r"\n");
            width = 0;
        }
        width += 1;
        match character {
            _ if is_break => {}
            '"' | '\\' => out.extend(['\\', character]),
            // Graphviz reads entities such as `&lt;` even in plain strings.
            '&' => out.push_str("&amp;"),
            _ if character == ' ' || is_visible(character) => out.push(character),
            _ => {
                out.push('\\');
                push_code_point(&mut out, character);
            }
        }
    }
    out.extend(characters.next().map(|_| '…'));
    out
}
