//! The rows of a product. The runs of the two states of a pair are merged, and wherever both read a
//! symbol, each left target is paired with each right one. A row takes time linear in those runs and
//! pairs.

use std::ops::Range;

use mata_core::{Budget, ExistentialSync, LimitError, Meter, Nfa, State, Symbol};

use crate::support::explore::{DIRECT_WORK, Draft, Drafter, Exploration, Numbering};
use crate::support::pair_table::{PairTable, SmallPairs, pair_key};
use crate::support::rows::{self, Rows};

/// What becomes of the pairs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    All,
    /// The caller gets the list of them too.
    Listed,
    /// The result is to be trimmed. The search stops early if it finds too many.
    Useful {
        at_most: usize,
    },
}

/// The rows of a product.
pub(super) struct ProductRows<'a> {
    left: &'a Nfa,
    right: &'a Nfa,
    pub(super) first_epsilon: Symbol,
    pub(super) interleaves_epsilons: bool,
    /// For each left state, the right ones that it may be paired with.
    pub(super) only: Option<&'a Rows>,
}

pub(super) type Search = Exploration<PairTable, Option<Box<ExistentialSync>>>;

impl<'a> ProductRows<'a> {
    #[inline]
    pub(super) fn new(left: &'a Nfa, right: &'a Nfa, preserves_epsilons: bool) -> Self {
        Self {
            left,
            right,
            first_epsilon: left.first_epsilon().min(right.first_epsilon()),
            interleaves_epsilons: preserves_epsilons && (left.has_epsilon() || right.has_epsilon()),
            only: None,
        }
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.only.is_none() && !self.interleaves_epsilons
    }

    #[inline(always)]
    fn may_pair(&self, p: State, q: State) -> bool {
        self.only
            .is_none_or(|only| rows::contains(only.get(p.index()), q))
    }

    #[inline(always)]
    pub(super) fn search(&self) -> Search {
        Exploration::new(PairTable::new(
            self.left.num_states(),
            self.right.num_states(),
        ))
    }

    #[inline(always)]
    pub(super) fn finish(&self, search: &mut Search) -> Result<Nfa, LimitError> {
        search.finish(self.first_epsilon)
    }

    pub(super) fn explore(
        &self,
        search: &mut Search,
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let (left, right, mut meter) = (self.left, self.right, budget.meter("product"));
        let table = &mut search.numbering;
        for p in left.initial() {
            for q in right.initial().iter().filter(|&q| self.may_pair(p, q)) {
                table.intern(p, q);
            }
            meter.step(right.initial().len(), table.len(), || table.memory_usage())?;
        }
        search.make_all_initial();
        let mut most_pairs = usize::MAX;
        if let Wanted::Useful { at_most } = wanted {
            search.hold_back_rows();
            most_pairs = at_most;
        }
        while search.num_pending() > 0 && search.numbering.len() <= most_pairs {
            search.step(self, &mut meter, |_| 0)?;
            if wanted != Wanted::Listed {
                let done = search.num_drafted();
                search.numbering.forget_before(done);
            }
        }
        Ok(())
    }

    /// Drafts the row of one pair, in every case that [`draft_plain`] leaves out, and returns the
    /// work done.
    fn draft_general(
        &self,
        (p, q): (State, State),
        sync: &mut Option<Box<ExistentialSync>>,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (left_post, right_post) = (self.left.post(p), self.right.post(q));
        let mut work = 1 + left_post.runs().len() + right_post.runs().len();
        for mut run in left_post.common_runs(right_post) {
            if self.interleaves_epsilons {
                match self.first_epsilon.previous() {
                    Some(last) if run.first <= last => run.last = run.last.min(last),
                    _ => break,
                }
            }
            let start = draft.keys.words.len();
            for &p in run.left {
                for &q in run.right.iter().filter(|&&q| self.may_pair(p, q)) {
                    draft.keys.words.push(pair_key(p, q));
                }
                // The pairs of one run are distinct, so each of them is a state.
                let memory = || 2 * draft.memory_usage();
                meter.step(run.right.len(), draft.keys.words.len() - start, memory)?;
                work += run.right.len();
            }
            if draft.keys.words.len() > start {
                draft.end_run::<1>(run.first, run.last);
            }
        }
        if self.interleaves_epsilons {
            self.draft_epsilons((p, q), sync.get_or_insert_default(), draft, meter)?;
        }
        draft.end_row();
        Ok(work)
    }

    /// One side takes an epsilon while the other waits.
    #[inline(never)]
    fn draft_epsilons(
        &self,
        (p, q): (State, State),
        sync: &mut ExistentialSync,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        // A move is named by its target and, in the lowest bit, its side. A loop on either side
        // leads to the same pair, so it gets one name.
        sync.clear();
        for (side, post) in [(0, self.left.post(p)), (1, self.right.post(q))] {
            for run in post.runs_in(self.first_epsilon..=Symbol::EPSILON) {
                for &target in run.targets {
                    let (target, side) = if side == 1 && target == q {
                        (p, 0)
                    } else {
                        (target, side)
                    };
                    sync.push(run.range(), State::new(target.get() << 1 | side));
                }
            }
        }
        while let Some(run) = sync.next_run() {
            draft.keys.words.extend(run.targets.iter().map(|name| {
                let target = State::new(name.get() >> 1);
                if name.get() & 1 == 0 {
                    pair_key(target, q)
                } else {
                    pair_key(p, target)
                }
            }));
            draft.end_run::<1>(run.first, run.last);
            meter.step(run.targets.len(), 0, || draft.memory_usage())?;
        }
        Ok(())
    }
}

impl Drafter<PairTable> for ProductRows<'_> {
    type Scratch = Option<Box<ExistentialSync>>;

    fn draft(
        &self,
        sources: &Vec<(State, State)>,
        places: Range<usize>,
        sync: &mut Self::Scratch,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (left, right, pairs) = (self.left, self.right, &sources[places]);
        (draft.is_final).extend(
            pairs
                .iter()
                .map(|&(p, q)| left.is_final(p) & right.is_final(q)),
        );
        let (mut rest, mut total) = (pairs, 0);
        while let [pair, later @ ..] = rest {
            let (mut count, mut work) = if self.is_plain() {
                draft_plain(left, right, DeferredNumbering(rest), draft)
            } else {
                (0, 0)
            };
            if count == 0 {
                (count, work) = (1, self.draft_general(*pair, sync, draft, meter)?);
            }
            meter.step(work, 0, || draft.memory_usage())?;
            (rest, total) = (&later[count - 1..], total + work);
        }
        Ok(total)
    }

    #[inline(always)]
    fn draft_directly(
        &self,
        table: &mut PairTable,
        first: usize,
        draft: &mut Draft,
    ) -> (usize, usize) {
        let Some(small) = table.as_small().filter(|_| self.is_plain()) else {
            return (0, 0);
        };
        let (count, work) = draft_plain(
            self.left,
            self.right,
            ImmediateNumbering(small, first),
            draft,
        );
        for &(p, q) in &table.pairs()[first..first + count] {
            draft
                .is_final
                .push(self.left.is_final(p) && self.right.is_final(q));
        }
        (count, work)
    }
}

/// Where [`draft_plain`] gets its pairs from, and what it does with their successors.
trait PairSource {
    fn next(&mut self) -> Option<(State, State)>;
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft);
}

/// A slice of pairs. Their successors are written as keys, and numbered later.
struct DeferredNumbering<'a>(&'a [(State, State)]);

impl PairSource for DeferredNumbering<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<(State, State)> {
        self.0.split_off_first().copied()
    }

    #[inline(always)]
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft) {
        draft.keys.words.push(pair_key(p, q));
    }
}

/// The pairs of a table, from some number on. Their successors are added to the table at once.
struct ImmediateNumbering<'a>(SmallPairs<'a>, usize);

impl PairSource for ImmediateNumbering<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<(State, State)> {
        self.1 += 1;
        self.0.pairs.get(self.1 - 1).copied()
    }

    #[inline(always)]
    fn push_target(&mut self, p: State, q: State, draft: &mut Draft) {
        draft.targets.push(self.0.intern(p, q));
    }
}

/// The fast path of the product. Drafts the rows of the first few `pairs`, and returns their number
/// and the work done. It handles no epsilons and checks no limits, so it stops after about
/// `DIRECT_WORK`, if need be before the first row.
#[inline(never)]
fn draft_plain(
    left: &Nfa,
    right: &Nfa,
    mut pairs: impl PairSource,
    draft: &mut Draft,
) -> (usize, usize) {
    let (first_row, first_target, mut scanned) =
        (draft.row_ends.len(), draft.num_targets::<1>(), 0);
    'rows: while let Some((p, q)) = pairs.next() {
        let (left_post, right_post) = (left.post(p), right.post(q));
        scanned += 1 + left_post.runs().len() + right_post.runs().len();
        if scanned > DIRECT_WORK {
            break;
        }
        for run in left_post.common_runs(right_post) {
            if let (&[p], &[q]) = (run.left, run.right) {
                pairs.push_target(p, q, draft);
            } else if draft.num_targets::<1>() - first_target
                + run.left.len().saturating_mul(run.right.len())
                <= DIRECT_WORK
            {
                for &p in run.left {
                    for &q in run.right {
                        pairs.push_target(p, q, draft);
                    }
                }
            } else {
                // Any pairs that the row has numbered get the same numbers when it is done again.
                draft.discard_open_row::<1>();
                break 'rows;
            }
            draft.end_run::<1>(run.first, run.last);
        }
        draft.end_row();
    }
    (
        draft.row_ends.len() - first_row,
        scanned + draft.num_targets::<1>() - first_target,
    )
}
