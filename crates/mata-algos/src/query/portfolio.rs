//! Several searches take turns on each goal, with equal and growing credit, until one settles it.
//! So the total is within a small factor of the best of them.
//!
//! A search that needs preparation waits until its credit covers that, so an easy query is over
//! before anything is reversed, measured or simulated.

use std::cell::OnceCell;
use std::rc::Rc;

use mata_core::{Alphabet, Budget, Limit, LimitError, Nfa, Symbol, Word};

use super::goal::{Goal, Splitter};
use super::lane::{Lane, SetLane, SharedSimulation};
use super::operand::Operand;
use super::search::{Order, Outcome, Search};
use super::{Expr, Node, Query};
use crate::Direction::{self, Backward, Forward};
use crate::{find_word, simulation, try_union_in_place};

/// How the automata that must accept are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// State by state: polynomial for a few automata, exponential in their number.
    States,
    /// As sets: one node for each word, however many automata there are.
    Sets,
    /// State by state, with the other automata's sets pruned by simulation.
    Simulated,
}

const STRATEGIES: [(Direction, Style); 6] = [
    (Forward, Style::States),
    (Backward, Style::States),
    (Backward, Style::Sets),
    (Forward, Style::Sets),
    (Forward, Style::Simulated),
    (Backward, Style::Simulated),
];

/// The first search's credit in the first round, on top of the size of the automata.
const HEAD_START: usize = 1 << 11;
/// The relation takes quadratic memory.
const MAX_SIMULATED_STATES: usize = 1 << 14;

/// What all searches share.
struct Context<'a> {
    /// By node of the query.
    operands: Vec<Option<Operand<'a>>>,
    letters: &'a Alphabet,
    wants_shortest: bool,
    budget: &'a Budget,
}

enum Slot<'a> {
    Waiting,
    Running {
        search: Box<Search<'a>>,
        is_guided: bool,
    },
    Useless,
}

/// A goal that is not settled yet.
struct Race<'a> {
    goal: &'a Goal,
    /// The states and runs of its automata: the work of one pass over them.
    size: usize,
    slots: [Slot<'a>; STRATEGIES.len()],
}

pub(super) fn solve(
    query: &Query<'_>,
    expr: Expr,
    wants_shortest: bool,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    let operands = operands(query);
    let epsilons = operands
        .iter()
        .flatten()
        .map(|it| it.original().first_epsilon());
    let first_epsilon = epsilons.min().unwrap_or(Symbol::EPSILON);
    let without_epsilons = query
        .alphabet
        .ranges_in(first_epsilon..=Symbol::EPSILON)
        .next()
        .map(|_| {
            let last = first_epsilon.previous().into_iter();
            Alphabet::from_ranges(
                last.flat_map(|last| query.alphabet.ranges_in(Symbol::MIN..=last)),
            )
        });
    let letters = without_epsilons.as_ref().unwrap_or(query.alphabet);
    let context = Context {
        operands,
        letters,
        wants_shortest,
        budget,
    };

    let mut splitter = Splitter::new(query);
    let parts = splitter.disjuncts(expr);
    let goals: Vec<_> = parts.iter().map(|_| OnceCell::new()).collect();
    let goals = goals
        .iter()
        .zip(parts)
        .map(|(cell, part)| cell.get_or_init(|| splitter.goal(part)));
    context.race(goals)
}

fn operands<'a>(query: &Query<'a>) -> Vec<Option<Operand<'a>>> {
    let operand = |node: &Node<'a>| match *node {
        Node::Automaton(nfa) => Some(Operand::new(nfa)),
        Node::And(_) => None,
    };
    query.nodes.iter().map(operand).collect()
}

impl<'a> Context<'a> {
    fn race(
        &'a self,
        mut goals: impl Iterator<Item = &'a Goal>,
    ) -> Result<Option<Word>, LimitError> {
        let mut meter = self.budget.meter("search");
        let (mut best, mut unsettled) = (None::<Word>, Vec::new());
        // The nodes and bytes of the searches that are not running.
        let mut idle = (0, 0);
        for round in 0.. {
            let mut races = std::mem::take(&mut unsettled).into_iter();
            while let Some(mut race) = races
                .next()
                .or_else(|| goals.next().map(|it| self.enter(it)))
            {
                let bound = best.as_ref().map_or(usize::MAX, Vec::len);
                let mut outcome = if round == 0 {
                    self.shortcut(race.goal)?
                } else {
                    Outcome::OutOfCredit
                };
                let credit = ((HEAD_START + 2 * race.size) as f64 * 1.5_f64.powi(round)) as usize;
                let racers = if round == 0 { 1 } else { STRATEGIES.len() };
                for strategy in 0..racers {
                    if !matches!(outcome, Outcome::OutOfCredit) {
                        break;
                    }
                    let own = usage(&race.slots[strategy..=strategy]);
                    idle = (idle.0 - own.0, idle.1 - own.1);
                    if let Some(search) = self.prepare(&mut race, strategy, credit, round > 0)? {
                        let shared = if round == 0 { 0 } else { self.memory_usage() };
                        outcome =
                            search.resume(credit, bound, (idle.0, idle.1 + shared), &mut meter)?;
                    }
                    let own = usage(&race.slots[strategy..=strategy]);
                    idle = (idle.0 + own.0, idle.1 + own.1);
                    if let (Outcome::Found(word), Backward) = (&mut outcome, STRATEGIES[strategy].0)
                    {
                        word.reverse();
                    }
                }
                match outcome {
                    Outcome::OutOfCredit => {
                        unsettled.push(race);
                        continue;
                    }
                    Outcome::Found(word) if !self.wants_shortest || word.is_empty() => {
                        return Ok(Some(word));
                    }
                    Outcome::Found(word) if word.len() < bound => best = Some(word),
                    _ => {}
                }
                let own = usage(&race.slots);
                idle = (idle.0 - own.0, idle.1 - own.1);
                meter.step(race.size, idle.0, || idle.1)?;
            }
            if unsettled.is_empty() {
                break;
            }
        }
        Ok(best)
    }

    fn enter(&self, goal: &'a Goal) -> Race<'a> {
        let automata = goal
            .leaves
            .iter()
            .map(|leaf| self.operand(leaf.node).original());
        let size = automata
            .map(|nfa| nfa.num_states() + nfa.delta().num_runs())
            .sum();
        Race {
            goal,
            size,
            slots: std::array::from_fn(|_| Slot::Waiting),
        }
    }

    /// Settles what needs no search over tuples: one automaton alone, and the empty word.
    fn shortcut(&self, goal: &Goal) -> Result<Outcome, LimitError> {
        if goal.is_one_automaton() && !self.wants_shortest {
            match find_word(self.operand(goal.leaves[0].node).original()) {
                None => return Ok(Outcome::Empty),
                Some(word) if word.iter().all(|&symbol| self.letters.contains(symbol)) => {
                    return Ok(Outcome::Found(word));
                }
                Some(_) => {}
            }
        }
        let mut wires = Vec::with_capacity(goal.num_wires());
        for leaf in &goal.leaves {
            let nfa = self.operand(leaf.node).facing(Forward, self.budget)?;
            let accepts = nfa.initial().iter().any(|state| nfa.is_final(state));
            wires.push([u32::from(!accepts), u32::from(accepts)]);
        }
        Ok(if goal.cost(&mut wires) == 0 {
            Outcome::Found(Word::new())
        } else {
            Outcome::OutOfCredit
        })
    }

    /// The search of a strategy, if it is of use and `credit` has paid for it.
    fn prepare<'r>(
        &'a self,
        race: &'r mut Race<'a>,
        strategy: usize,
        credit: usize,
        wants_guide: bool,
    ) -> Result<Option<&'r mut Search<'a>>, LimitError> {
        let (direction, style) = STRATEGIES[strategy];
        let (goal, slot) = (race.goal, &mut race.slots[strategy]);
        if let Slot::Waiting = slot {
            let states = || {
                goal.leaves
                    .iter()
                    .map(|it| self.operand(it.node).original().num_states())
                    .sum::<usize>()
            };
            let is_useless = match style {
                Style::States => false,
                Style::Sets => !goal.leaves.iter().any(|leaf| leaf.is_positive),
                Style::Simulated => {
                    !goal.leaves.iter().any(|leaf| leaf.is_negative)
                        || states() > MAX_SIMULATED_STATES
                }
            };
            let price = match style {
                _ if strategy == 0 => 0,
                Style::Simulated => 16 * HEAD_START + race.size.saturating_mul(16 + states() / 8),
                _ => 4 * race.size,
            };
            if is_useless {
                *slot = Slot::Useless;
            } else if credit >= price {
                *slot = match self.start(goal, direction, style) {
                    Ok(mut search) => {
                        search.work = price;
                        Slot::Running {
                            search: Box::new(search),
                            is_guided: false,
                        }
                    }
                    // The other searches may still do within the budget.
                    Err(error) if strategy > 0 && is_too_large(&error) => Slot::Useless,
                    Err(error) => return Err(error),
                };
            }
        }
        let Slot::Running { search, is_guided } = slot else {
            return Ok(None);
        };
        if wants_guide && !std::mem::replace(is_guided, true) {
            search.guide(|lane| self.operand(lane.leaf.node).lengths(direction, lane.nfa));
        }
        Ok(Some(search))
    }

    fn start(
        &'a self,
        goal: &'a Goal,
        direction: Direction,
        style: Style,
    ) -> Result<Search<'a>, LimitError> {
        let mut lanes = Vec::with_capacity(goal.leaves.len());
        for (wire, &leaf) in goal.leaves.iter().enumerate() {
            let nfa = self.operand(leaf.node).facing(direction, self.budget)?;
            lanes.push(Lane {
                leaf,
                wire,
                nfa,
                lengths: None,
                simulation: None,
            });
        }
        if style == Style::Simulated {
            let mut all = Nfa::new();
            lanes
                .iter()
                .try_for_each(|lane| try_union_in_place(&mut all, lane.nfa, self.budget))?;
            let (relation, mut offset) = (Rc::new(simulation(&all, Forward, self.budget)?), 0);
            for lane in &mut lanes {
                lane.simulation = Some(SharedSimulation {
                    relation: Rc::clone(&relation),
                    offset,
                });
                offset += lane.nfa.num_states();
            }
        }
        let needs_sets = |lane: &mut Lane<'_>| {
            style == Style::Sets || !lane.leaf.is_required || lane.leaf.is_negative
        };
        let sets = lanes
            .extract_if(.., needs_sets)
            .map(|lane| SetLane::new(lane, self.letters))
            .collect();
        let order = match style {
            _ if self.wants_shortest => Order::Breadth,
            Style::Sets => Order::Nearest,
            _ => Order::SmallSets,
        };
        Ok(Search::new(goal, order, self.letters, lanes, sets))
    }

    fn operand(&self, node: usize) -> &Operand<'a> {
        self.operands[node]
            .as_ref()
            .expect("a leaf is an automaton")
    }

    fn memory_usage(&self) -> usize {
        self.operands
            .iter()
            .flatten()
            .map(Operand::memory_usage)
            .sum()
    }
}

fn is_too_large(error: &LimitError) -> bool {
    matches!(error.limit(), Limit::States(_) | Limit::Memory(_))
}

/// The nodes and bytes that some searches hold.
fn usage(slots: &[Slot<'_>]) -> (usize, usize) {
    slots
        .iter()
        .fold((0, 0), |(nodes, bytes), slot| match slot {
            Slot::Running { search, .. } => {
                (nodes + search.num_nodes(), bytes + search.memory_usage())
            }
            _ => (nodes, bytes),
        })
}

#[cfg(test)]
mod tests;
