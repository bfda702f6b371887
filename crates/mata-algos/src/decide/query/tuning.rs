//! The numbers that decide when a query does what. None of them changes an answer.
//!
//! Amounts of work are estimates, in the unit of `Meter::step`: about one transition touched. They
//! need to be right only within a small factor, because credit grows geometrically. A `pass` is the
//! work of reading the automata of a goal once: their states and runs.

/// The leader's credit in the first round, on top of one pass. It lets the plainest search settle
/// an easy query before anything is set up.
pub(super) const FIRST_CREDIT: usize = 1 << 11;

/// The leader's credit grows by one part in so many each round. Small steps let the lead change
/// hands early, and geometric ones keep the rounds few.
pub(super) const CREDIT_GROWTH_DIVISOR: usize = 4;

/// The leader gets so many times the credit of the others together. That bounds both the waste when
/// the leader is right and the delay when it is wrong.
pub(super) const LEADER_ADVANTAGE: usize = 3;

/// What a racer gets when the leader gets `credit`, and `under_way` racers have started.
pub(super) fn follower_credit(credit: usize, under_way: usize) -> usize {
    // One that is still saving up for its setup counts as the second.
    credit / (LEADER_ADVANTAGE * under_way.max(2))
}

/// A search is taken to have this share of its past work still ahead, besides its queue. Otherwise
/// an endless search with a short queue would lead for ever.
pub(super) const SEARCH_BACKLOG_DIVISOR: usize = 4;

/// The same for a product, which has no queue. It is favoured, since its work goes further.
pub(super) const PRODUCT_BACKLOG_DIVISOR: usize = 8;

/// The passes that it takes to reverse the automata and to measure their distances.
pub(super) const SETUP_PASSES: usize = 2;

/// A search that starts without a setup measures distances after so many passes of its own, when
/// that adds only a fraction to what it has spent.
const UNGUIDED_PASSES: usize = 4;

/// The credit from which such a search is guided by distances.
pub(super) fn unguided_credit(pass: usize) -> usize {
    FIRST_CREDIT + UNGUIDED_PASSES * pass
}

/// The work of setting up the tables of a reduction, for each automaton however small.
const REDUCTION_OVERHEAD: usize = FIRST_CREDIT / 2;
/// The passes of a reduction by bisimulation, forward and then backward.
const BISIMULATION_PASSES: usize = 3;
/// Without a product a reduction seldom changes the outcome, so it waits so many times longer. In a
/// product the gains of the factors multiply.
const PATIENCE_WITHOUT_PRODUCT: usize = 10;

/// The credit at which so many `automata` are reduced by bisimulation.
pub(super) fn bisimulation_credit(pass: usize, automata: usize, has_product: bool) -> usize {
    let work = BISIMULATION_PASSES * pass + REDUCTION_OVERHEAD * automata;
    match has_product {
        true => work,
        false => PATIENCE_WITHOUT_PRODUCT * work,
    }
}

/// The relation takes quadratic memory: 32 MiB for so many states.
pub(super) const MAX_SIMULATED_STATES: usize = 1 << 14;

/// A reduction by simulation waits for the credit of so many simulations: it runs two, and may gain
/// nothing.
pub(super) const SIMULATIONS_BEFORE_REDUCING: usize = 4;

/// Starting over loses all the work so far, so a reduction must leave at most this share of the
/// tuples of states.
pub(super) const MAX_SHARE_TO_RESTART: f64 = 0.5;

/// The bytes of a product that one unit of work builds and trims: a run, and a part of a row.
pub(super) const PRODUCT_BYTES_PER_WORK: usize = 16;
/// The size up to which a product is tried first. A failure at this size wastes little.
pub(super) const FIRST_PRODUCT_BYTES: usize = 1 << 18;
/// A product that outgrows its room starts again with so many times as much, so that all failed
/// tries together cost a third of the last.
pub(super) const PRODUCT_GROWTH: usize = 4;
/// A larger product is left to the searches, which need less memory for the same work.
pub(super) const MAX_PRODUCT_BYTES: usize = 1 << 26;
/// A product takes at most one part in so many of the memory limit: its factors, its reversal and
/// the searches need the rest.
pub(super) const PRODUCT_MEMORY_DIVISOR: usize = 4;

/// The work of hashing a tuple and looking it up, besides one unit for each column.
pub(super) const LOOKUP_WORK: usize = 2;
/// The work of storing and queueing a new tuple, besides one unit for each wire of the goal.
pub(super) const NEW_TUPLE_WORK: usize = 4;
/// So many members of an antichain make one unit of work, since a signature rules out most.
pub(super) const SIGNATURES_PER_WORK: usize = 4;

/// Room for so many tuples is made at once, which spares an easy query all growing. It is what a
/// hash table of 64 slots holds.
pub(super) const LIKELY_TUPLES: usize = 56;
/// Fewer than that wait in its queue at one time.
pub(super) const LIKELY_PENDING: usize = 32;
/// Most queries have no more expressions than this.
pub(super) const LIKELY_EXPRESSIONS: usize = 8;

/// A round of simplification can bring up what the next one needs. Few goals need a second.
pub(super) const SIMPLIFICATION_ROUNDS: usize = 3;
/// The rows of a truth table, times the inputs of the gates: under a millisecond.
pub(super) const MAX_TRUTH_TABLE_WORK: usize = 1 << 16;
