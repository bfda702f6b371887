//! A Boolean term with large counts, as a small one for each band of lengths.

use hashbrown::HashMap;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED, deeper};

use crate::decide::bounds::{Side, bound};
use crate::decide::tuning::{MOST_ALTERNATIVES, SMALL_REPETITION};
use crate::unfold::ends::items;

/// A part of the term. Its own parts come before it.
enum Piece {
    /// A term that stands in for the real one at these lengths. At others that has no text.
    Small(TermId, Counts),
    Gate(fn(&mut Terms, Vec<TermId>) -> TermId, Vec<usize>),
}

pub(super) struct Rulers {
    pieces: Vec<Piece>,
    root: usize,
    is_exact: bool,
    known: HashMap<(TermId, Side), usize>,
}

impl Rulers {
    pub(super) fn new(terms: &mut Terms, term: TermId) -> Self {
        let mut rulers = Self {
            pieces: Vec::new(),
            root: 0,
            is_exact: true,
            known: HashMap::new(),
        };
        rulers.root = rulers.add(terms, term, Side::Upper);
        rulers
    }

    /// Whether [`Self::within`] is the term itself, and not just above it.
    pub(super) fn are_exact(&self) -> bool {
        self.is_exact
    }

    /// The lengths at which bands start, ascending from 0.
    pub(super) fn cuts(&self) -> Vec<u64> {
        let mut cuts = vec![0];
        for piece in &self.pieces {
            if let Piece::Small(_, lengths) = piece {
                cuts.push(lengths.min);
                cuts.extend((lengths.max != UNBOUNDED).then(|| lengths.max + 1));
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }

    /// A small term that has the texts of the real one whose lengths are in `band`.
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

    fn add(&mut self, terms: &mut Terms, term: TermId, side: Side) -> usize {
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
                    let exact = loosened(terms, sequence);
                    self.is_exact &= exact.is_some();
                    let small =
                        exact.unwrap_or_else(|| bound(terms, sequence, SMALL_REPETITION, side));
                    self.pieces
                        .push(Piece::Small(small, terms.facts(sequence).lengths));
                }
                Piece::Gate(
                    |terms, parts| terms.or(parts),
                    (start..self.pieces.len()).collect(),
                )
            }
        };
        self.pieces.push(piece);
        self.known.insert((term, side), self.pieces.len() - 1);
        self.pieces.len() - 1
    }
}

fn is_small(terms: &mut Terms, term: TermId) -> bool {
    bound(terms, term, SMALL_REPETITION, Side::Upper) == term
}

/// The ruler `term` with a star for its large count, if it is a ruler.
fn loosened(terms: &mut Terms, term: TermId) -> Option<TermId> {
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

/// Rulers whose union is `term`, as `x{9000}` and `-x{9000}` are for `-?x{9000}`; or else just `term`.
fn alternatives(terms: &mut Terms, term: TermId) -> Vec<TermId> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    for _ in 0..2 * MOST_ALTERNATIVES {
        let Some(next) = pending.pop() else {
            return found;
        };
        let mut items = items(terms, next);
        let Some((at, options)) =
            (0..items.len()).find_map(|at| Some((at, options(terms, items[at])?)))
        else {
            if loosened(terms, next).is_none() {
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
