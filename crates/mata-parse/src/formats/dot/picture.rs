//! An automaton as a picture, with one edge for each pair of states.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use mata_core::{Alphabet, LimitError, Meter, Nfa, State, Symbol};

use super::strings::{LINE_WIDTH, in_lines, whole, without_cues};
use crate::formats::output::{Output, letters_by_target, sorted};
use crate::model::automaton::{Automaton, Tapes};
use crate::model::chars::Universe;
use crate::model::legend::Meaning;
use crate::model::legend::labeller::{DASH, Labeller};
use crate::text::characters::is_visible;
use crate::text::quoting::quoted;

const HEADING: &str = "digraph automaton {
  rankdir=LR;
  node [shape=circle, fontname=Helvetica];
  edge [fontname=Helvetica];
";

/// Opens the graph, and says how its labels read.
pub(crate) fn heading(letters: &str, alphabet: Option<&str>) -> String {
    let alphabet = alphabet.map(|text| format!("  alphabet={};\n", whole(text)));
    format!(
        "{HEADING}  letters=\"{letters}\";\n{}",
        alphabet.unwrap_or_default()
    )
}

/// The line of an edge that stands for `label`.
pub(crate) fn edge(source: usize, target: usize, label: &str, shown: &str) -> String {
    let tooltip = match label == shown && label.chars().count() <= LINE_WIDTH {
        true => String::new(),
        false => format!(", tooltip={}", whole(label)),
    };
    format!(
        "  {source} -> {target} [label=\"{}\"{tooltip}];\n",
        in_lines(shown)
    )
}

/// The node of a state whose `label` is made from its `name`.
pub(super) fn node(
    nfa: &Nfa,
    state: State,
    name: &str,
    label: &str,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let shape = if nfa.is_final(state) {
        ", shape=doublecircle"
    } else {
        ""
    };
    let is_clear = name.chars().all(|it| it == ' ' || is_visible(it));
    let tooltip = match is_clear && (1..=LINE_WIDTH).contains(&name.len()) {
        true => String::new(),
        false => format!(", tooltip={}", whole(&quoted(name))),
    };
    let [label, tooltip] = [label, &tooltip].map(without_cues);
    out.push([
        "  ",
        &state.to_string(),
        " [label=\"",
        &label,
        "\"",
        shape,
        &tooltip,
        "];\n",
    ])
}

pub(super) fn initial_arrows(nfa: &Nfa, out: &mut Output<'_>) -> Result<(), LimitError> {
    for (count, state) in sorted(nfa.initial()).into_iter().enumerate() {
        let start = format!("  __start{count}");
        out.push([&start, " [shape=point, style=invis, label=\"\"];\n"])?;
        out.push([&start, " -> ", &state.to_string(), ";\n"])?;
    }
    Ok(())
}

pub(crate) fn draw(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), LimitError> {
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let labeller = Labeller::new(legend);
    let (letters, alphabet) = match legend.meaning() {
        _ if automaton.tapes().is_some() => ("tapes", None),
        Meaning::Characters(it) if it.universe() == Universe::Bytes => ("bytes", None),
        Meaning::Characters(_) => ("characters", None),
        Meaning::BitVectors(_) => ("bit vectors", Some(labeller.variables.join(", "))),
        _ if nfa.used_symbols() == legend.alphabet() => ("names", None),
        _ => (
            "names",
            Some(labeller.label(&legend.alphabet(), &mut out.meter)?),
        ),
    };
    out.push([&heading(letters, alphabet.as_deref())])?;
    for state in nfa.states() {
        let name = automaton.state_name(state);
        let mut label = in_lines(&name);
        label.extend(
            automaton
                .tapes()
                .map(|it| format!(r"\ntape {}", it.levels()[state.index()])),
        );
        node(nfa, state, &name, &label, out)?;
    }
    initial_arrows(nfa, out)?;
    // For each set of symbols, its label and what is shown instead.
    let (mut labels, mut has_numbers) = (HashMap::new(), false);
    for source in nfa.states() {
        let mut edges: BTreeMap<State, [Vec<String>; 2]> = BTreeMap::new();
        for (target, symbols) in letters_by_target(nfa, source) {
            if !labels.contains_key(&symbols) {
                let label = letters_label(automaton, &labeller, &symbols, &mut out.meter)?;
                let numbers = as_numbers(automaton, &symbols, &label, &mut out.meter)?;
                has_numbers |= numbers.is_some();
                labels.insert(symbols.clone(), [label.clone(), numbers.unwrap_or(label)]);
            }
            edges.insert(target, labels[&symbols].clone().map(|label| vec![label]));
        }
        for run in nfa.epsilon_runs(source) {
            for &target in run.targets {
                let parts = edges.entry(target).or_default();
                (parts.iter_mut()).for_each(|parts| parts.push(epsilon_label(run.first, run.last)));
            }
        }
        for (target, parts) in edges {
            let [label, shown] = parts.map(|parts| parts.join(", "));
            out.push([&edge(source.index(), target.index(), &label, &shown)])?;
        }
    }
    if has_numbers {
        let caption =
            r#"  graph [fontname=Helvetica, label="bits of the numbers, highest first:\n"#;
        out.push([caption, &in_lines(&labeller.variables.join(" ")), "\"];\n"])?;
    }
    out.push(["}\n"])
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
        _ => format!("{first:#x}{DASH}{last:#x}"),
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
    format!("{}{DASH}{}", name(last), name(first))
}
