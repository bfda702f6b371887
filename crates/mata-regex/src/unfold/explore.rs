//! Building an automaton whose states are made of derivatives.

use std::hash::Hash;

use hashbrown::HashMap;
use mata_core::{Budget, EdgeList, LimitError, Nfa, State, Symbol};

use super::derivatives::Derivatives;

/// The trimmed automaton of the nodes that can be reached from `start`, by a breadth-first search.
/// For each node, `expand` lists its transitions and returns whether it is final.
pub(super) fn explore<'a, Node: Copy + Eq + Hash>(
    derivatives: &mut Derivatives<'a>,
    start: Node,
    budget: &Budget,
    mut expand: impl FnMut(
        &mut Derivatives<'a>,
        Node,
        &mut Vec<(Symbol, Node)>,
    ) -> Result<bool, LimitError>,
) -> Result<Nfa, LimitError> {
    let mut nodes = vec![start];
    let mut states = HashMap::<_, _>::from([(start, State::new(0))]);
    let (mut edges, mut finals, mut moves) = (EdgeList::new(), Vec::new(), Vec::new());
    let mut expanded = 0;
    while let Some(&node) = nodes.get(expanded) {
        let source = State::from_index(expanded);
        expanded += 1;
        finals.extend(expand(derivatives, node, &mut moves)?.then_some(source));
        for (symbol, next) in moves.drain(..) {
            let target = *states.entry(next).or_insert_with(|| {
                nodes.push(next);
                State::from_index(nodes.len() - 1)
            });
            edges.push(source, symbol..=symbol, target);
        }
        let bytes = edges.memory_usage() + 2 * states.allocation_size();
        derivatives.charge(1, nodes.len(), bytes)?;
    }
    let initial = vec![State::new(0)].into();
    let mut nfa = Nfa::from_parts(edges.finish(budget)?, initial, finals.into());
    mata_algos::trim(&mut nfa);
    Ok(nfa)
}
