//! The shuffle: a product in which one side moves while the other waits, in O(n₁ · m₂ + n₂ · m₁) time.

use mata_core::{Budget, EdgeList, LimitError, Nfa, State};

use crate::support::pair_table::PairTable;

/// The words that interleave a word of `left` with one of `right`. The result is not trimmed.
///
/// ```
/// use mata_algos::{count_words, shuffle, single_word};
/// use mata_core::Budget;
///
/// let (ab, c) = (single_word(&['a'.into(), 'b'.into()]), single_word(&['c'.into()]));
/// // abc, acb and cab
/// assert_eq!(count_words(&shuffle(&ab, &c, &Budget::new())?), Some(3_u64.into()));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[doc(alias = "interleave")]
pub fn shuffle(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("shuffle");
    let mut table = PairTable::new(left.num_states(), right.num_states());
    let (mut edges, mut initial, mut finals) = (EdgeList::new(), Vec::new(), Vec::new());
    for p in left.initial() {
        initial.extend(right.initial().iter().map(|q| table.intern(p, q)));
        meter.step(right.initial().len(), initial.len(), || {
            table.memory_usage()
        })?;
    }
    let mut visited = 0;
    while let Some(&(p, q)) = table.pairs().get(visited) {
        let source = State::from_index(visited);
        visited += 1;
        finals.extend((left.is_final(p) && right.is_final(q)).then_some(source));
        for (post, is_left) in [(left.post(p), true), (right.post(q), false)] {
            for run in post.runs() {
                for &next in run.targets {
                    let (p, q) = if is_left { (next, q) } else { (p, next) };
                    edges.push(source, run.range(), table.intern(p, q));
                }
                meter.step(run.targets.len(), table.pairs().len(), || {
                    table.memory_usage() + edges.memory_usage()
                })?;
            }
        }
    }
    let nfa = Nfa::from_parts(edges.finish(budget)?, initial.into(), finals.into());
    Ok(nfa.with_first_epsilon(left.first_epsilon().min(right.first_epsilon())))
}
