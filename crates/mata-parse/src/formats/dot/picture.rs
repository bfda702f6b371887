//! An automaton as a picture, with one edge for each pair of states.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use mata_core::{Alphabet, LimitError, Meter, Nfa, State, Symbol};

use super::strings::{LINE_WIDTH, in_lines, whole, without_cues};
use crate::formats::output::{Output, sorted};
use crate::model::automaton::Automaton;
use crate::model::chars::Universe;
use crate::model::edges::letters_by_target;
use crate::model::legend::Meaning;
use crate::model::legend::labeller::{DASH, Labeller};
use crate::model::sketch::Sketch;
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
    if let Some(sketch) = Sketch::new(automaton, None, out.budget)? {
        return draw_transducer(automaton, &sketch, out);
    }
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let labeller = Labeller::new(legend);
    let (letters, alphabet) = match legend.meaning() {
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
        node(nfa, state, &name, &in_lines(&name), out)?;
    }
    initial_arrows(nfa, out)?;
    // For each set of symbols, its label and what is shown instead.
    let (mut labels, mut has_numbers) = (HashMap::new(), false);
    for source in nfa.states() {
        let mut edges: BTreeMap<State, [Vec<String>; 2]> = BTreeMap::new();
        for (target, symbols) in letters_by_target(nfa, source) {
            if !labels.contains_key(&symbols) {
                let label = labeller.label(&symbols, &mut out.meter)?;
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

fn draw_transducer(
    automaton: &Automaton,
    sketch: &Sketch,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    out.push([&heading("tapes", None)])?;
    for &state in &sketch.states {
        let name = automaton.state_name(state);
        node(automaton.nfa(), state, &name, &in_lines(&name), out)?;
    }
    initial_arrows(automaton.nfa(), out)?;
    for (source, _, target, labels) in &sketch.arrows {
        let label = labels.join(", ");
        out.push([&edge(source.index(), target.index(), &label, &label)])?;
    }
    if let Some(caption) = &sketch.caption {
        out.push([
            "  graph [fontname=Helvetica, label=\"",
            &in_lines(caption),
            "\"];\n",
        ])?;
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
