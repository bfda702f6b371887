//! The DOT text of `mata.plot` and of `mata.libmata`.

use mata::{LibmataLayout, StyledPicture};
use pyo3::prelude::*;

use crate::nfa::NfaArg;
use crate::operand::Operand;

type Style = Vec<(String, String)>;
type Node = (u32, Style);

/// A picture with these `nodes`, and with those of the numbered `clusters` in boxes. A node is a
/// state and its style, and an edge is a source, a target and its style.
#[pyfunction]
pub(crate) fn styled_dot(
    caption: Option<&str>,
    clusters: Vec<(usize, Vec<Node>)>,
    nodes: &Bound<PyAny>,
    initial: Vec<u32>,
    edges: &Bound<PyAny>,
) -> PyResult<String> {
    let mut picture = StyledPicture::new(caption);
    for (number, nodes) in clusters {
        picture.cluster(number, &nodes);
    }
    for node in nodes.try_iter()? {
        let (state, style): Node = node?.extract()?;
        picture.node(state, &style);
    }
    for state in initial {
        picture.initial_arrow(state);
    }
    for edge in edges.try_iter()? {
        let (source, target, style): (u32, u32, Style) = edge?.extract()?;
        picture.edge(source, target, &style);
    }
    Ok(picture.finish())
}

/// What libmata's `to_dot_str` gives. A negative `max_label_length` is no limit.
#[pyfunction]
pub(crate) fn libmata_dot(
    py: Python,
    nfa: NfaArg,
    as_ascii: bool,
    as_ranges: bool,
    max_label_length: isize,
) -> PyResult<String> {
    let layout = LibmataLayout {
        as_ascii,
        as_ranges,
        max_label_length: max_label_length.try_into().ok(),
        ..LibmataLayout::default()
    };
    nfa.unary(py, None, move |nfa, budget| layout.draw(nfa, budget))
}
