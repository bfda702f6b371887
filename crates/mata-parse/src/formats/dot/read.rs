//! From a graph to a section.

use hashbrown::HashSet;

use super::graph::{Edge, Graph, Node, is_invisible, value};
use super::labels::names;
use super::letters::Letters;
use super::machines::Drawing;
use super::strings::text_of;
use super::tokens::Tokens;
use super::{guards, ranges, writers};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::model::chars::Universe;
use crate::model::options::DotLabels;
use crate::text::error::ParseError;
use crate::text::quoting::unquoted;

pub(crate) fn read(intake: &mut Intake<'_, '_>, stated: DotLabels) -> Result<(), ParseError> {
    let mut tokens = Tokens::new(intake.source)?;
    while intake.is_empty() || !tokens.ahead.is_empty() {
        let mut graph = Graph::read(&mut tokens, intake)?;
        let is_marker = markers(&graph);
        let transitions = graph.edges.iter().filter(|edge| !is_marker[edge.source]);
        let labels = Vec::from_iter(transitions.filter_map(|edge| edge.attributes.label));
        // One long label can stand on many edges, and is looked at for each.
        (labels.iter()).try_for_each(|label| intake.meter.step(label.len(), 0, || 0))?;
        let letters = writers::letters(&graph, &labels, stated, intake)?;
        if letters == Letters::Digits {
            outputs_as_shapes(&mut graph, intake)?;
        }
        if !letters.are_ours() {
            check_foreign(&graph, letters, &is_marker, intake)?;
        }
        let mut builder = Builder::new(intake, letters.kind(), graph.title);
        declare_alphabet(&graph, letters, &mut builder)?;
        let states = add_states(&graph, letters, &is_marker, &mut builder)?;
        for edge in &graph.edges {
            add_edge(edge, letters, &states, &mut builder)?;
        }
        if letters == Letters::Ranges {
            ranges::join_surrogates(&graph, &states, &mut builder)?;
        }
        builder.finish()?;
    }
    Ok(())
}

/// Walnut draws a state of a word automaton as `state/output`. As in its .txt files, the output 1
/// makes a state final.
fn outputs_as_shapes(graph: &mut Graph<'_>, intake: &Intake<'_, '_>) -> Result<(), ParseError> {
    for node in &mut graph.nodes {
        match value(node.attributes.label).split_once('/') {
            None => continue,
            Some((_, "0")) => {}
            Some((_, "1")) => node.attributes.shape = Some("doublecircle"),
            Some(_) => {
                let message = "this is a Moore machine, not a finite automaton";
                return Err(intake.source.error(node.id, message));
            }
        }
        node.attributes.label = None;
    }
    Ok(())
}

fn is_final(node: &Node<'_>) -> bool {
    let rings = value(node.attributes.peripheries).parse::<u32>();
    value(node.attributes.shape).starts_with("double") || rings.is_ok_and(|rings| rings > 1)
}

/// For each node, whether it is no state but the tail of the arrows to initial states.
fn markers(graph: &Graph<'_>) -> Vec<bool> {
    let is_named_so = |node: &Node<'_>| text_of(node.id).starts_with("__start");
    let looks_so = |node: &Node<'_>| {
        let attributes = &node.attributes;
        matches!(
            &*value(attributes.shape),
            "none" | "point" | "plaintext" | "plain"
        ) || is_invisible(attributes.style)
            || attributes.label == Some("\"\"")
            || matches!(&*text_of(node.id), "" | "start" | "init" | "initial")
    };
    let mut is_marker = Vec::from_iter(graph.nodes.iter().map(|it| looks_so(it) && !is_final(it)));
    for edge in &graph.edges {
        is_marker[edge.target] = false;
        is_marker[edge.source] &= value(edge.attributes.label).trim().is_empty();
    }
    (graph.nodes.iter().zip(is_marker))
        .map(|(node, is_marker)| is_marker || is_named_so(node))
        .collect()
}

/// Checks that another tool's graph shows a finite automaton.
fn check_foreign<'t>(
    graph: &Graph<'t>,
    letters: Letters,
    is_marker: &[bool],
    intake: &mut Intake<'_, 't>,
) -> Result<(), ParseError> {
    let states = graph
        .nodes
        .iter()
        .zip(is_marker)
        .filter(|it| !it.1)
        .map(|it| it.0);
    let drawing = Drawing {
        has_final_state: states.clone().any(is_final),
        states: states.collect(),
        edges: graph
            .edges
            .iter()
            .filter(|edge| !is_marker[edge.source] && !is_marker[edge.target])
            .collect(),
        num_nodes: graph.nodes.len(),
    };
    // The writers of the other labels draw nothing but finite automata.
    let may_be_machine = matches!(letters, Letters::OneEach | Letters::Lists);
    if let Some((what, place)) = drawing.other_machine().filter(|_| may_be_machine) {
        return Err(intake
            .source
            .error(place, format!("this is {what}, not a finite automaton")));
    }
    // Lucene draws the empty language without any state.
    let is_empty = letters == Letters::Ranges && graph.nodes.is_empty();
    if !is_empty && !graph.edges.iter().any(|edge| is_marker[edge.source]) {
        let message = "no state is initial; mark one with an arrow such as `__start0 -> s0`";
        return Err(intake.source.error(graph.title, message));
    }
    if may_be_machine && drawing.has_outputs() {
        let message = "the labels look like those of a Mealy machine; each is read as one letter";
        intake.warn(drawing.edges[0].arrow, message);
    }
    if may_be_machine && !drawing.has_final_state {
        intake.warn(
            graph.title,
            "no state is a `doublecircle`, so no word is accepted",
        );
    }
    Ok(())
}

fn declare_alphabet<'t>(
    graph: &Graph<'t>,
    letters: Letters,
    builder: &mut Builder<'_, '_, 't>,
) -> Result<(), ParseError> {
    builder.section.keys.bytes = letters == Letters::Characters(Universe::Bytes);
    let (place, declared) = match (letters, graph.alphabet) {
        (Letters::Names | Letters::BitVectors, Some(place)) => {
            (place, names(&text_of(place), place, builder)?)
        }
        (Letters::Columns(rows), _) => (graph.title, (0..rows).map(guards::track_name).collect()),
        _ => return Ok(()),
    };
    for name in declared {
        if letters == Letters::Names {
            builder.letter(&name, place)?;
        } else {
            let variable = builder.intake.labels.variables.intern(&name).get();
            builder
                .section
                .keys
                .alphabet
                .get_or_insert_default()
                .push((variable, place));
        }
    }
    builder.section.check_counts(place, builder.intake.labels)
}

/// Returns the state of each node but the markers.
fn add_states<'t>(
    graph: &Graph<'t>,
    letters: Letters,
    is_marker: &[bool],
    builder: &mut Builder<'_, '_, 't>,
) -> Result<Vec<Option<u32>>, ParseError> {
    let shown = |node: &Node<'t>| match (node.attributes.tooltip, node.attributes.label) {
        (Some(tooltip), _) if letters.are_ours() => unquoted(&text_of(tooltip)).into_owned(),
        (_, Some(label)) if !matches!(label, r#""\N""# | r#""""#) => text_of(label).into_owned(),
        _ => text_of(node.id).into_owned(),
    };
    let nodes = || graph.nodes.iter().zip(is_marker);
    let mut seen = HashSet::new();
    let are_distinct = nodes().all(|(node, &is_marker)| is_marker || seen.insert(shown(node)));
    let states = nodes().map(|(node, &is_marker)| {
        if is_marker {
            return Ok(None);
        }
        let name = if are_distinct {
            shown(node)
        } else {
            text_of(node.id).into()
        };
        let state = builder.state(&name)?;
        if is_final(node) {
            builder.accept_in(state);
        }
        Ok(Some(state))
    });
    states.collect()
}

fn add_edge<'t>(
    edge: &Edge<'t>,
    letters: Letters,
    states: &[Option<u32>],
    builder: &mut Builder<'_, '_, 't>,
) -> Result<(), ParseError> {
    let (source, attributes) = (builder.section.source, &edge.attributes);
    let fault = |message: &str| Err(source.error(edge.arrow, message));
    if !matches!(&*value(attributes.direction), "" | "forward") {
        return fault(
            "`dir` turns this arrow or doubles it; write each transition as an edge of its own",
        );
    }
    let Some(to) = states[edge.target] else {
        return fault("this edge leads to a node that marks initial states");
    };
    let Some(from) = states[edge.source] else {
        builder.start_in(to);
        return Ok(());
    };
    let tooltip = attributes.tooltip.filter(|_| letters.are_ours());
    let Some(place) = tooltip
        .or(attributes.label)
        .filter(|it| !text_of(it).is_empty() || letters == Letters::Columns(0))
    else {
        return match is_invisible(attributes.style) {
            true => Ok(()),
            false => fault("this edge has no label; that of an epsilon transition is `ε`"),
        };
    };
    if place.starts_with('<') {
        return fault("this label is HTML, which is not read as a letter");
    }
    builder.intake.meter.step(place.len(), 0, || 0)?;
    let labels = letters.labels(&text_of(place), place, builder)?;
    labels
        .into_iter()
        .try_for_each(|label| builder.edge(from, label, to))
}
