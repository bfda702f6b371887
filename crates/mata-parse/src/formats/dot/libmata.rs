//! DOT in the layout of libmata, for the Python and C++ layers that stand in for that library.
//!
//! Programs rewrite this text line by line, so the order of the lines and their spelling matter.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use mata_core::{Alphabet, Budget, LimitError, Nfa, State, Symbol};

use super::strings::{needs_backslash, with_fewest_escapes};
use crate::formats::output::Output;

/// The options of libmata's `print_to_dot`.
#[derive(Debug, Default)]
pub struct LibmataLayout<'a> {
    /// Shows a symbol as its ASCII character, or as `<200>` if it has no visible one.
    pub as_ascii: bool,
    /// Shows three or more neighbouring symbols as a range, such as `[a-c]`.
    pub as_ranges: bool,
    /// A longer label is cut, and is whole in a tooltip. With 0 there are no labels.
    pub max_label_length: Option<usize>,
    /// The names to show in place of symbols.
    pub names: BTreeMap<Symbol, Cow<'a, str>>,
    /// For a transducer, the level to show beside each state.
    pub levels: &'a [u32],
}

impl LibmataLayout<'_> {
    /// The DOT text of `nfa`.
    pub fn draw(&self, nfa: &Nfa, budget: &Budget) -> Result<String, LimitError> {
        let mut out = Output::new(budget);
        out.push(["digraph finiteAutomaton {\nnode [shape=circle];\n"])?;
        // Graphviz draws a state once any line mentions it.
        let mut is_mentioned = vec![false; nfa.num_states()];
        for state in nfa.finals() {
            is_mentioned[state.index()] = true;
            out.push([&format!("{state} [shape=doublecircle];\n")])?;
        }
        for source in nfa.states() {
            for (target, symbols) in edges_from(nfa, source) {
                is_mentioned[source.index()] = true;
                is_mentioned[target.index()] = true;
                let attributes = self.attributes(&symbols, &mut out)?;
                out.push([&format!("{source} -> {target}"), &attributes, ";\n"])?;
            }
        }
        for state in nfa.states() {
            if let Some(level) = self.levels.get(state.index()) {
                out.push([&format!("{state} [label=\"{state}:{level}\"];\n")])?;
            }
            if !is_mentioned[state.index()] {
                out.push([&format!("{state} [shape=circle];\n")])?;
            }
        }
        out.push(["node [shape=none, label=\"\"];\n"])?;
        for state in nfa.initial() {
            out.push([&format!("i{state} -> {state};\n")])?;
        }
        out.push(["}\n"])?;
        Ok(out.text)
    }

    fn attributes(&self, symbols: &Alphabet, out: &mut Output<'_>) -> Result<String, LimitError> {
        if self.max_label_length == Some(0) {
            return Ok(String::new());
        }
        let label = self.label(symbols, out)?;
        let whole = with_fewest_escapes(&label);
        Ok(match self.max_label_length.and_then(|it| cut(&label, it)) {
            None => format!(" [label=\"{whole}\"]"),
            Some(start) => {
                let start = with_fewest_escapes(start);
                let tooltip = whole.replace('<', "&lt;").replace('>', "&gt;");
                format!(" [label=\"{start}...\", tooltip=\"{tooltip}\"]")
            }
        })
    }

    fn label(&self, symbols: &Alphabet, out: &mut Output<'_>) -> Result<String, LimitError> {
        let mut label = String::new();
        for range in symbols.ranges() {
            let (first, last) = range.into_inner();
            if self.as_ranges && last.get() - first.get() > 1 {
                label.extend(["[", &self.name(first), "-", &self.name(last), "],"]);
                continue;
            }
            for symbol in first.get()..=last.get() {
                label.extend([&*self.name(Symbol::new(symbol)), ","]);
                out.meter.step(4, 0, || out.text.len() + label.len())?;
            }
        }
        label.pop();
        Ok(label)
    }

    fn name(&self, symbol: Symbol) -> Cow<'_, str> {
        let number = symbol.get();
        match (self.names.get(&symbol), char::from_u32(number)) {
            _ if symbol == Symbol::EPSILON => "<eps>".into(),
            (Some(name), _) => Cow::Borrowed(name),
            _ if !self.as_ascii => number.to_string().into(),
            (_, Some(character @ '!'..='~')) => character.to_string().into(),
            _ => format!("<{number}>").into(),
        }
    }
}

/// The targets of `source` with their symbols, epsilons included. As in libmata, they descend by
/// their lowest symbol and then by the target.
fn edges_from(nfa: &Nfa, source: State) -> Vec<(State, Alphabet)> {
    let mut ranges = BTreeMap::<State, Vec<_>>::new();
    for run in nfa.post(source).runs() {
        for &target in run.targets {
            ranges.entry(target).or_default().push(run.range());
        }
    }
    let edges = (ranges.into_iter()).map(|(target, all)| (target, Alphabet::from_ranges(all)));
    let mut edges = Vec::from_iter(edges);
    edges.sort_by_key(|(target, symbols)| Reverse((symbols.iter().next(), *target)));
    edges
}

/// The start of `label` that fits in `length`, or `None` if all of it does. As in libmata, the
/// backslash of an escape counts too.
fn cut(label: &str, length: usize) -> Option<&str> {
    let mut written = 0;
    let end = label.find(|character| {
        written += 1 + usize::from(needs_backslash(character));
        written > length
    })?;
    Some(&label[..end])
}
