//! Small queries are over before most strategies start, so each is checked here by itself.

#[path = "../../../../tests/common/mod.rs"]
mod common;

use common::{Shape, shortest_word_where};
use fastrand::Rng;
use mata_core::Budget;

use super::*;
use crate::decide::membership::accepts;
use crate::decide::query::goal::Splitter;
use crate::decide::query::{Expr, Node, Query};

const REDUCTIONS: [ReducedBy; 3] = [
    ReducedBy::Nothing,
    ReducedBy::Bisimulation,
    ReducedBy::Simulation,
];

/// Whether `expr` holds, given which automata accept. They are the first nodes.
fn holds(query: &Query<'_>, expr: Expr, is_in: &[bool]) -> bool {
    expr.is_negated()
        != match &query.nodes[expr.node()] {
            Node::Automaton(_) => is_in[expr.node()],
            Node::And(range) => query.operands[range.clone()]
                .iter()
                .all(|&it| holds(query, it, is_in)),
        }
}

#[test]
fn every_strategy_agrees_with_the_oracle() {
    let budget = &Budget::new();
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::random(rng);
        let automata: Vec<_> = (0..rng.usize(1..4)).map(|_| shape.nfa(rng)).collect();
        let mut query = Query::new(&shape.alphabet);
        let mut parts: Vec<_> = automata.iter().map(|nfa| query.automaton(nfa)).collect();
        for _ in 0..rng.usize(1..4) {
            let pick = |_| Expr(rng.usize(..2 * parts.len()));
            let operands: Vec<_> = (0..2 + seed % 2).map(pick).collect();
            parts.push(query.and(operands));
        }
        let expr = Expr(2 * parts.len() - 1 - usize::from(seed % 5 > 0));
        let all = Vec::from_iter(&automata);
        let expected =
            shortest_word_where(&all, &shape.alphabet, |is_in| holds(&query, expr, is_in));
        for (direction, style) in STRATEGIES {
            for wants_shortest in [false, true] {
                let Some(goal) = Splitter::new(&query).goal(expr) else {
                    assert_eq!(expected, None);
                    continue;
                };
                let context = Context::new(&query, &shape.alphabet, wants_shortest, budget);
                let reduction = REDUCTIONS[rng.usize(..3)];
                for (leaf, reduction) in goal
                    .leaves
                    .iter()
                    .flat_map(|leaf| REDUCTIONS.map(|reduction| (leaf, reduction)))
                {
                    context
                        .operand(leaf.node, ReducedBy::Nothing)
                        .reduce_to(reduction, budget)
                        .unwrap();
                }
                let guide_at = Some(rng.usize(1..60));
                let mut racer = Racer {
                    goal: &goal,
                    reduction,
                    direction,
                    style,
                    credit: 0,
                    setup_work: 0,
                    guide_at,
                    multiplication: None,
                    search: None,
                };
                // Credit comes in drops, so that the search is interrupted everywhere.
                let outcome = loop {
                    racer.credit += 1;
                    let meter = &mut budget.meter("test");
                    match racer
                        .run(&context, usize::MAX, Usage::default(), meter)
                        .unwrap()
                    {
                        Some(Outcome::OutOfCredit) => {}
                        outcome => break outcome,
                    }
                };
                match outcome {
                    Some(Outcome::Found(word)) => {
                        let is_in = Vec::from_iter(automata.iter().map(|nfa| accepts(nfa, &word)));
                        assert!(holds(&query, expr, &is_in), "seed {seed}");
                        let shortest = expected.as_ref().unwrap();
                        assert!(
                            !wants_shortest || word.len() == shortest.len(),
                            "seed {seed}"
                        );
                    }
                    Some(_) => assert_eq!(expected, None, "seed {seed}"),
                    None => assert_eq!(goal.count(Leaf::is_factor), 0),
                }
            }
        }
    }
}
