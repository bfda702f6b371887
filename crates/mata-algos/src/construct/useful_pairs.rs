//! The pairs that a trimmed product keeps, found without storing a transition: a search forward
//! over a table with one bit for each pair, and one backward through the pairs that it reached.
//! O(m₁ · m₂) time and O(n₁ · n₂) bits.

use mata_core::{Budget, LimitError, Meter, Nfa, State};

use crate::construct::reverse::try_reverse;
use crate::support::rows::{self, Rows};

const PAIRS_PER_REPORT: usize = 32;

/// For each left state, the right ones with which it lies on an accepting run. `None` if so many
/// do that it does not pay to find out. Epsilons count as letters.
pub(super) fn useful_pairs(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<Option<Rows>, LimitError> {
    let mut meter = budget.meter("product");
    let (count, width) = (left.num_states(), right.num_states().div_ceil(64));
    meter.check(0, count.saturating_mul(2 * 8 * width))?;
    let mut reached = Rows::empty(count, width);
    reached.invert();
    let forward_work = visit([left, right], &mut reached, usize::MAX, &mut meter)?;
    reached.invert();

    let reversed = [&try_reverse(left, budget)?, &try_reverse(right, budget)?];
    let (mut dead, credit) = (reached.clone(), forward_work / 2);
    if visit(reversed, &mut dead, credit, &mut meter)? > credit {
        return Ok(None);
    }
    reached.remove_all(&dead);
    Ok(Some(reached))
}

/// Searches breadth first through the pairs that are `unvisited`, and removes those it reaches.
/// Returns the work done, and stops once that is more than `credit`.
fn visit(
    [left, right]: [&Nfa; 2],
    unvisited: &mut Rows,
    credit: usize,
    meter: &mut Meter<'_>,
) -> Result<usize, LimitError> {
    let tables = 2 * unvisited.memory_usage();
    let (mut level, mut next_level) = (Vec::<(State, State)>::new(), Vec::new());
    let (mut total_work, mut num_visited) = (0_usize, 0);
    let right_initial = rows::of(right.initial(), right.num_states());
    for p in left.initial() {
        let row = unvisited.get_mut(p.index());
        for (index, (word, initial)) in row.iter_mut().zip(&right_initial).enumerate() {
            level.extend(rows::members_of_word(index, *word & initial).map(|q| (p, q)));
            *word &= !initial;
        }
        meter.step(row.len(), level.len(), || tables + size_of_val(&*level))?;
    }
    while !level.is_empty() {
        num_visited += level.len();
        for pairs in level.chunks(PAIRS_PER_REPORT) {
            let work = step([left, right], pairs, unvisited, &mut next_level);
            let memory = || tables + size_of_val(&*level) + size_of_val(&*next_level);
            meter.step(work, num_visited, memory)?;
            total_work = total_work.saturating_add(work);
            if total_work > credit {
                return Ok(total_work);
            }
        }
        level.clear();
        std::mem::swap(&mut level, &mut next_level);
    }
    Ok(total_work)
}

/// Moves the successors of `pairs` from `unvisited` to `found`, and returns the work done.
#[inline(never)]
fn step(
    [left, right]: [&Nfa; 2],
    pairs: &[(State, State)],
    unvisited: &mut Rows,
    found: &mut Vec<(State, State)>,
) -> usize {
    let (words, width) = unvisited.words_mut();
    let mut work = 0;
    let mut reach = |p: State, q: State| {
        let word = &mut words[p.index() * width + q.index() / 64];
        if *word >> (q.index() % 64) & 1 == 1 {
            *word ^= 1 << (q.index() % 64);
            found.push((p, q));
        }
    };
    for &(p, q) in pairs {
        let (left_post, right_post) = (left.post(p), right.post(q));
        work += 1 + left_post.runs().len() + right_post.runs().len();
        for run in left_post.common_runs(right_post) {
            if let (&[p], &[q]) = (run.left, run.right) {
                reach(p, q);
                continue;
            }
            for &p in run.left {
                run.right.iter().for_each(|&q| reach(p, q));
            }
            work += run.left.len() * run.right.len();
        }
    }
    work
}
