//! Recognising the machines that are drawn like finite automata but are something else, such as
//! Mealy machines. DOT does not say what it shows, so they are known by how AALpy and AutomataLib
//! label them.

use super::graph::{Edge, Node, value};

/// A drawing without its initial arrows.
pub(super) struct Drawing<'g, 't> {
    pub(super) states: Vec<&'g Node<'t>>,
    pub(super) edges: Vec<&'g Edge<'t>>,
    pub(super) has_final_state: bool,
    pub(super) num_nodes: usize,
}

fn is_probability(text: &str) -> bool {
    text.contains(['.', 'e'])
        && text
            .trim()
            .parse::<f64>()
            .is_ok_and(|it| (0.0..=1.0).contains(&it))
}

impl<'t> Drawing<'_, 't> {
    /// The other kind of machine that it shows, if any, and the place in the text that gives it
    /// away.
    pub(super) fn other_machine(&self) -> Option<(&'static str, &'t str)> {
        let has_output = |state: &&&Node<'t>| {
            value(state.attributes.shape).ends_with("record")
                && value(state.attributes.label).contains('|')
        };
        if let Some(state) = self.states.iter().find(has_output) {
            return Some(("a Moore machine", state.id));
        }
        let uses_stack = |edge: &&&Edge<'t>| {
            let label = value(edge.attributes.label);
            let action = label.split_once('/').map(|it| it.1.trim_start());
            action.is_some_and(|it| {
                ["push(", "pop(", "('"]
                    .iter()
                    .any(|word| it.starts_with(word))
            })
        };
        if let Some(edge) = self.edges.iter().find(uses_stack) {
            return Some(("a pushdown automaton", edge.arrow));
        }
        // The remaining kinds have no final states. A finite automaton without any accepts nothing,
        // and is seldom saved, so only such graphs are suspected.
        let first = self.edges.first().filter(|_| !self.has_final_state)?.arrow;
        let shows_output = |state: &&Node<'t>| value(state.attributes.label).contains(" / ");
        if self.all_labels(|label| label.rsplit(':').next().is_some_and(is_probability)) {
            Some(("an automaton weighted by probabilities", first))
        } else if self.states.iter().all(shows_output) {
            Some(("a Moore machine", self.states[0].id))
        } else if self.has_outputs() && !self.is_list_of_observations() {
            Some(("a Mealy machine", first))
        } else {
            None
        }
    }

    fn all_labels(&self, test: impl Fn(&str) -> bool) -> bool {
        (self.edges.iter()).all(|edge| test(&value(edge.attributes.label)))
    }

    /// Whether each label looks like `input/output`.
    pub(super) fn has_outputs(&self) -> bool {
        let is_pair = |label: &str| label.contains('/') && label.len() > 1;
        !self.edges.is_empty() && self.all_labels(is_pair)
    }

    /// Whether this is AutomataLib's drawing of the words that it has observed. That has labels
    /// `input / output` and no cycle, whereas a Mealy machine can run for ever. Removing the nodes
    /// without incoming edges, again and again, leaves nothing exactly if there is no cycle.
    fn is_list_of_observations(&self) -> bool {
        let (mut entering, mut leaving) =
            (vec![0; self.num_nodes], vec![Vec::new(); self.num_nodes]);
        for edge in &self.edges {
            entering[edge.target] += 1;
            leaving[edge.source].push(edge.target);
        }
        let mut ready = Vec::from_iter((0..self.num_nodes).filter(|&node| entering[node] == 0));
        while let Some(node) = ready.pop() {
            for &target in &leaving[node] {
                entering[target] -= 1;
                ready.extend((entering[target] == 0).then_some(target));
            }
        }
        entering.iter().all(|&count| count == 0) && self.all_labels(|label| label.contains(" / "))
    }
}
