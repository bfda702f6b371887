//! Replacing a term that has large counts by one small term for each band of lengths.
//!
//! A sequence is *length-determined* if it has one large repetition, and its other items and the
//! repeated one have fixed lengths. `x(ab){5,9000}` is, and so it equals `x(ab)*` at the lengths 11
//! to 18001, and matches nothing at others.
//!
//! A *band* is a range of lengths in which each such sequence of a term is either on or off. Within
//! a band, each can be replaced by its small form or by nothing, and the Boolean operators stay.

use hashbrown::HashMap;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED, deeper};

use crate::decide::approximation::{Approximation, approximate};
use crate::decide::tuning::{MAX_ALTERNATIVES, SMALL_REPETITION};
use crate::unfold::outer_assertions::items;

/// A node of the term's Boolean structure.
enum Piece {
    /// A small term that stands in for the real one at these lengths. At other lengths the real one
    /// has no text.
    Small(TermId, Counts),
    /// A Boolean operator over earlier pieces.
    Gate(fn(&mut Terms, Vec<TermId>) -> TermId, Vec<usize>),
}

/// A term, prepared so that its small form for any band can be made.
pub(super) struct Bands {
    pieces: Vec<Piece>,
    root: usize,
    is_exact: bool,
    known: HashMap<(TermId, Approximation), usize>,
}

impl Bands {
    pub(super) fn new(terms: &mut Terms, term: TermId) -> Self {
        let mut banded = Self {
            pieces: Vec::new(),
            root: 0,
            is_exact: true,
            known: HashMap::new(),
        };
        banded.root = banded.add(terms, term, Approximation::Over);
        banded
    }

    /// Whether [`Self::within`] is exact. If not, it is an over-approximation.
    pub(super) fn are_exact(&self) -> bool {
        self.is_exact
    }

    /// The lengths at which bands start, ascending from 0.
    pub(super) fn starts(&self) -> Vec<u64> {
        let mut starts = vec![0];
        for piece in &self.pieces {
            if let Piece::Small(_, lengths) = piece {
                starts.push(lengths.min);
                starts.extend((lengths.max != UNBOUNDED).then(|| lengths.max + 1));
            }
        }
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    /// A small term that agrees with the real one on the texts whose lengths are in `band`.
    pub(super) fn within(&self, terms: &mut Terms, band: Counts) -> TermId {
        let mut values: Vec<TermId> = Vec::with_capacity(self.pieces.len());
        for piece in &self.pieces {
            values.push(match piece {
                &Piece::Small(term, lengths) if lengths.contains(band) => term,
                Piece::Small(..) => TermId::NOTHING,
                Piece::Gate(gate, parts) => {
                    gate(terms, parts.iter().map(|&at| values[at]).collect())
                }
            });
        }
        values[self.root]
    }

    /// Adds the pieces of `term`, and returns the index of its own. What cannot be exact is
    /// approximated toward `side`.
    fn add(&mut self, terms: &mut Terms, term: TermId, side: Approximation) -> usize {
        if let Some(&known) = self.known.get(&(term, side)) {
            return known;
        }
        let (operator, parts) = (terms.get(term), Vec::from_iter(terms.parts(term)));
        let mut added = |terms: &mut Terms, side| {
            deeper(|| parts.iter().map(|&it| self.add(terms, it, side)).collect())
        };
        let piece = match operator {
            _ if is_small(terms, term) => Piece::Small(term, Counts::STAR),
            Term::Or(_) => Piece::Gate(|terms, parts| terms.or(parts), added(terms, side)),
            Term::And(_) => Piece::Gate(|terms, parts| terms.and(parts), added(terms, side)),
            Term::Not(_) => Piece::Gate(
                |terms, parts| terms.not(parts[0]),
                added(terms, side.flipped()),
            ),
            _ => {
                let start = self.pieces.len();
                for sequence in alternatives(terms, term) {
                    let exact = with_star_for_count(terms, sequence);
                    self.is_exact &= exact.is_some();
                    let small = exact
                        .unwrap_or_else(|| approximate(terms, sequence, SMALL_REPETITION, side));
                    self.pieces
                        .push(Piece::Small(small, terms.facts(sequence).lengths));
                }
                Piece::Gate(
                    |terms, parts| terms.or(parts),
                    (start..self.pieces.len()).collect(),
                )
            }
        };
        debug_assert!(match &piece {
            Piece::Small(..) => true,
            Piece::Gate(_, parts) => parts.iter().all(|&at| at < self.pieces.len()),
        });
        self.pieces.push(piece);
        self.known.insert((term, side), self.pieces.len() - 1);
        self.pieces.len() - 1
    }
}

/// Whether `term` has no repetition that is too large to unroll.
fn is_small(terms: &mut Terms, term: TermId) -> bool {
    approximate(terms, term, SMALL_REPETITION, Approximation::Over) == term
}

/// `term` with a star in place of its large count, or `None` if it is not length-determined.
fn with_star_for_count(terms: &mut Terms, term: TermId) -> Option<TermId> {
    let (mut items, mut stars) = (items(terms, term), 0);
    for item in &mut items {
        let is_repeated = !is_small(terms, *item);
        let unit = match terms.get(*item) {
            Term::Repeat(unit, _) if is_repeated => unit,
            _ => *item,
        };
        terms
            .facts(unit)
            .lengths
            .only()
            .filter(|_| is_small(terms, unit))?;
        if is_repeated {
            (*item, stars) = (terms.repeat(unit, Counts::STAR), stars + 1);
        }
    }
    (stars <= 1).then(|| terms.sequence(items.into_iter()))
}

/// Length-determined terms whose union is `term`, as `x{9000}` and `-x{9000}` are for `-?x{9000}`.
/// If no such split is found, the result is `term` alone.
fn alternatives(terms: &mut Terms, term: TermId) -> Vec<TermId> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    for _ in 0..2 * MAX_ALTERNATIVES {
        let Some(next) = pending.pop() else {
            return found;
        };
        let mut items = items(terms, next);
        let Some((at, options)) =
            (0..items.len()).find_map(|at| Some((at, options(terms, items[at])?)))
        else {
            if with_star_for_count(terms, next).is_none() {
                break;
            }
            found.push(next);
            continue;
        };
        for option in options {
            items[at] = option;
            pending.push(terms.sequence(items.iter().copied()));
        }
    }
    vec![term]
}

/// The terms that `item` is the union of, if its length varies by a choice or a small count.
fn options(terms: &mut Terms, item: TermId) -> Option<Vec<TermId>> {
    match terms.get(item) {
        _ if terms.facts(item).lengths.only().is_some() => None,
        Term::Or(list) => Some(terms.list(list).to_vec()),
        Term::Repeat(unit, counts) if counts.min < counts.max && counts.max < SMALL_REPETITION => {
            Some(
                (counts.min..=counts.max)
                    .map(|it| terms.repeat(unit, Counts::exactly(it)))
                    .collect(),
            )
        }
        _ => None,
    }
}
