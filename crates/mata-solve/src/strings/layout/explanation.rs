//! From chains of links to a lemma.
//!
//! A conflict is found at some position `p` of a row, and the lemma is to hold for any `p`. So each cell
//! on the way is at `p` plus a sum, its *shift*. A chain passes from a whole into a part only if the
//! position lies within that part, which bounds `p` from both sides. In the end `p` is eliminated: it
//! exists if every lower bound is at most every upper bound.

use super::cells::{Cause, Cell, Fact, Link, Move};
use super::sets::{Set, characters, complement};
use super::state::Layout;
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::strings::atoms::Span;
use crate::strings::regexes::{from_char, to_char};
use crate::strings::texts::Text;
use crate::support::number::Number;

/// A lemma about a code names at most this many ranges of characters.
const MOST_RANGES: usize = 8;

/// Literals and conditions that cannot all hold. Its lemma says so.
#[derive(Default)]
pub(super) struct Explanation {
    pub(super) literals: Vec<Formula>,
    /// Formulas of arithmetic.
    pub(super) conditions: Vec<Formula>,
    /// Sums that are not negative.
    pub(super) non_negative: Vec<Sum>,
    /// The bounds on `p`.
    lower: Vec<Sum>,
    upper: Vec<Sum>,
    /// Shifts with which `p` is a multiple of a number.
    multiples: Vec<(Sum, usize)>,
}

impl Explanation {
    /// Adds that `p + shift` is at least `least`.
    pub(super) fn at_least(&mut self, shift: &Sum, least: Sum) {
        self.lower.push(least - shift.clone());
    }

    /// Adds that `p + shift` is less than `end`.
    pub(super) fn below(&mut self, shift: &Sum, end: Sum) {
        self.upper.push(end - shift.clone() - Sum::number(1));
    }

    /// Adds that `p + shift` is `position`.
    pub(super) fn at(&mut self, shift: &Sum, position: Sum) {
        self.at_least(shift, position.clone());
        self.below(shift, position + Sum::number(1));
    }
}

/// A cell and its shift.
pub(super) type ShiftedCell = (Cell, Sum);

impl Layout<'_, '_> {
    pub(super) fn size(&self, row: usize) -> Sum {
        self.atoms.positions.size(self.cells.rows[row].text).clone()
    }

    /// Adds `literals` that speak of these `rows`.
    pub(super) fn assume(&self, why: &mut Explanation, literals: &[Formula], rows: &[usize]) {
        why.literals.extend(literals);
        let guard = |&row: &usize| self.atoms.positions.guard(self.cells.rows[row].text);
        why.conditions.extend(rows.iter().map(guard));
    }

    /// Where the part of `link` starts in its whole, and whether they end together.
    pub(super) fn offset(&self, link: &Link) -> (Sum, bool) {
        let (texts, positions) = (&*self.atoms.texts, &*self.atoms.positions);
        let [part, whole] = [link.part, link.whole].map(|it| self.cells.rows[it].text);
        let (offset, span) = match (link.cause, texts.get(part)) {
            (Cause::Part(before), _) => {
                let earlier = texts.parts(whole)[..before].iter();
                (
                    earlier.map(|&it| positions.size(it).clone()).sum(),
                    Span::Fixed,
                )
            }
            (Cause::Slice, Text::Slice { start, .. }) => (start.clone(), Span::Fixed),
            (Cause::Literal(literal), _) => (positions.occurrence(literal))
                .map_or((Sum::default(), Span::Whole), |it| {
                    (it.offset.clone(), it.span)
                }),
            (Cause::Slice, _) => unreachable!("only the row of a slice has such a link"),
        };
        let is_last =
            span == Span::Whole || offset.clone() + self.size(link.part) == self.size(link.whole);
        (offset, is_last)
    }

    /// Adds why the `moves` can be made from a cell with this `shift`, and returns the shift at their end.
    pub(super) fn follow(&mut self, why: &mut Explanation, mut shift: Sum, moves: &[Move]) -> Sum {
        self.quality.longest_chain = self.quality.longest_chain.max(moves.len());
        for &(link, is_inward) in moves {
            let link = &self.cells.links[link];
            if let Cause::Literal(literal) = link.cause {
                self.assume(why, &[literal], &[link.part, link.whole]);
            }
            let (offset, is_last) = self.offset(link);
            if !is_inward {
                shift = shift + offset;
                continue;
            }
            let is_first = offset == Sum::default();
            shift = shift - offset;
            if !is_first {
                why.at_least(&shift, Sum::default());
            }
            if !is_last {
                why.below(&shift, self.size(link.part));
            }
        }
        shift
    }

    /// The nearest fact about the class of `start` that `is_wanted`, which is also told what the fact leaves of
    /// the set `within`. Returns the chain to it, its cell, and its number among the facts of that row.
    pub(super) fn nearest_fact(
        &mut self,
        start: Cell,
        within: Set,
        is_wanted: impl Fn(&Fact, Set) -> bool,
    ) -> Option<(Vec<Move>, Cell, usize)> {
        let (regexes, meets) = (&mut *self.atoms.regexes, &mut self.memo.meets);
        self.cells.chain(start, |cell| {
            self.cells.rows[cell.row].facts.iter().position(|fact| {
                let own = fact.set(cell.at, regexes);
                is_wanted(fact, meets.of(regexes, own, within))
            })
        })
    }

    /// Adds why the `shifted` cell has none of the `excluded` characters.
    pub(super) fn exclude(
        &mut self,
        why: &mut Explanation,
        shifted: &ShiftedCell,
        mut excluded: Set,
    ) -> Result<(), NoAnswer> {
        while excluded != Set::NOTHING {
            // One fact that settles it is better than several that do so together.
            let (moves, cell, fact) = (self
                .nearest_fact(shifted.0, excluded, |_, left| left == Set::NOTHING))
            .or_else(|| self.nearest_fact(shifted.0, excluded, |_, left| left != excluded))
            .ok_or(NoAnswer::Undecided(
                "a fault in mata, which cannot explain a conflict",
            ))?;
            self.step(64 * (1 + moves.len()))?;
            let regexes = &mut *self.atoms.regexes;
            let own = self.cells.rows[cell.row].facts[fact].set(cell.at, regexes);
            let others = complement(regexes, own);
            let settled = self.memo.meets.of(regexes, excluded, others);
            excluded = self.memo.meets.of(regexes, excluded, own);
            let shift = self.follow(why, shifted.1.clone(), &moves);
            self.use_fact(why, &(cell, shift), fact, settled);
        }
        Ok(())
    }

    /// Adds why a `fact` of the row of the `shifted` cell keeps the `excluded` characters out of that cell.
    pub(super) fn use_fact(
        &mut self,
        why: &mut Explanation,
        shifted: &ShiftedCell,
        fact: usize,
        excluded: Set,
    ) {
        let (&(cell, ref shift), excluded) = (shifted, characters(self.atoms.regexes, excluded));
        match &self.cells.rows[cell.row].facts[fact] {
            Fact::Everywhere(_, literals) => self.assume(why, literals, &[cell.row]),
            Fact::Periodic {
                period,
                last,
                literals,
            } => {
                self.assume(why, literals, &[cell.row]);
                let (position, here) = match last {
                    Some(last) => (
                        last - cell.at,
                        self.size(cell.row) - Sum::number(last - cell.at + 1),
                    ),
                    None => (cell.at, Sum::number(cell.at)),
                };
                if position < period.stem {
                    return why.at(shift, here);
                }
                // Any position beyond the stem that is whole periods away has the same set.
                match (period.stem, last) {
                    (0, _) => {}
                    (stem, Some(_)) => why.below(shift, self.size(cell.row) - Sum::number(stem)),
                    (stem, None) => why.at_least(shift, Sum::number(stem)),
                }
                why.multiples.push((shift.clone() - here, period.length()));
            }
            // Any neighbouring position whose character is not excluded would do as well.
            Fact::Word(word) => {
                let is_excluded = |&it: &u32| excluded.contains(to_char(it));
                if let Some(last) = word[..cell.at].iter().rposition(is_excluded) {
                    why.at_least(shift, Sum::number(last + 1));
                }
                if let Some(further) = word[cell.at..].iter().position(is_excluded) {
                    why.below(shift, Sum::number(cell.at + further));
                }
            }
            Fact::Letter(code, value) => {
                let mut ranges = Vec::from_iter(
                    excluded
                        .ranges()
                        .map(|it| (from_char(*it.start()), from_char(*it.end()))),
                );
                if ranges.len() > MOST_RANGES {
                    // All below and all above the gap that has the value count as excluded.
                    let gap = ranges.partition_point(|it| it.1 < *value);
                    let below = gap.checked_sub(1).map(|it| (ranges[0].0, ranges[it].1));
                    let above = ranges.get(gap).map(|it| (it.0, ranges[ranges.len() - 1].1));
                    ranges = below.into_iter().chain(above).collect();
                }
                for (first, last) in ranges {
                    let is_in = self
                        .atoms
                        .formulas
                        .is_within(code.clone() - Sum::number(first), (last - first).into());
                    why.conditions.push(!is_in);
                }
            }
        }
    }

    /// Adds why two cells have the same character.
    pub(super) fn equate(
        &mut self,
        why: &mut Explanation,
        left: &ShiftedCell,
        right: &ShiftedCell,
    ) -> Result<(), NoAnswer> {
        if self.cells.class(left.0) == self.cells.class(right.0)
            && let Some((moves, ..)) = self.cells.chain(left.0, |it| (it == right.0).then_some(()))
        {
            let difference = self.follow(why, left.1.clone(), &moves) - right.1.clone();
            why.non_negative.extend([-difference.clone(), difference]);
            return Ok(self.step(64 * moves.len())?);
        }
        let is_letter = |fact: &Fact, _| matches!(fact, Fact::Letter(..));
        let letters = [left, right].map(|it| self.nearest_fact(it.0, Set::ANY_CHAR, is_letter));
        if let [Some(first), Some(second)] = letters {
            let mut difference = Sum::default();
            for (shifted, (moves, cell, fact)) in [(left, first), (right, second)] {
                self.follow(why, shifted.1.clone(), &moves);
                if let Fact::Letter(code, _) = &self.cells.rows[cell.row].facts[fact] {
                    difference = code.clone() - difference;
                }
            }
            why.non_negative.extend([-difference.clone(), difference]);
            return Ok(());
        }
        let others = complement(self.atoms.regexes, self.sets[self.cells.class(left.0)]);
        self.exclude(why, left, others)?;
        self.exclude(why, right, others)
    }

    /// Eliminates `p`, and adds the lemma.
    pub(super) fn learn(&mut self, mut why: Explanation) -> Result<(), NoAnswer> {
        let lower = Vec::from_iter(
            least_of(why.lower.into_iter().map(|it| -it))
                .into_iter()
                .map(|it| -it),
        );
        let upper = least_of(why.upper);
        // With many bounds there are too many pairs, and remainders need `p` itself. It is then taken to be
        // its greatest lower bound, or as little above that as the remainders allow.
        let is_many = lower.len() * upper.len() > lower.len() + upper.len() + 2;
        let greatest = || {
            let bound = lower.iter().max_by_key(|it| it.value(self.values))?;
            let has_remainders = |p: &Sum| {
                let value = p.value(self.values);
                why.multiples
                    .iter()
                    .all(|it| (it.0.value(self.values) + &value).has_factor(&it.1.into()))
            };
            (0..=self.cells.len())
                .map(|it| bound.clone() + Sum::number(it))
                .find(has_remainders)
        };
        let chosen = match lower.iter().find(|it| upper.contains(it)) {
            None if is_many || !why.multiples.is_empty() => greatest(),
            pinned => pinned.cloned(),
        };
        debug_assert!(chosen.is_some() || why.multiples.is_empty());
        if let Some(p) = &chosen {
            why.non_negative
                .extend(lower.iter().map(|it| p.clone() - it.clone()));
            let multiples = why.multiples.into_iter().map(|(shift, length)| {
                self.atoms
                    .formulas
                    .test(p.clone() + shift, Test::Multiple(length.into()))
            });
            why.conditions.extend(multiples);
        }
        for low in chosen.map_or(lower, |it| vec![it]) {
            why.non_negative
                .extend(upper.iter().map(|it| it.clone() - low.clone()));
        }
        let (formulas, roles) = (&mut *self.atoms.formulas, &*self.atoms.roles);
        for sum in least_of(why.non_negative) {
            // A sum of lengths is never negative.
            let is_length =
                |it: &(_, dashu_int::IBig)| it.1 > 0.into() && roles.measured(it.0).is_some();
            if sum.constant < 0.into() || !sum.terms().iter().all(is_length) {
                why.conditions.push(formulas.at_least(sum, 0));
            }
        }
        let all = formulas.and(why.conditions);
        debug_assert!(
            formulas.holds(all, self.values),
            "the same layout would come again"
        );
        why.literals.sort_unstable();
        why.literals.dedup();
        self.lemmas.push(Lemma::Implication(why.literals, !all));
        Ok(formulas.step(64)?)
    }
}

/// Of sums that differ only in their constants, keeps the least.
fn least_of(sums: impl IntoIterator<Item = Sum>) -> Vec<Sum> {
    let mut sums = Vec::from_iter(sums);
    sums.sort_unstable_by(|left, right| {
        (left.terms(), &left.constant).cmp(&(right.terms(), &right.constant))
    });
    sums.dedup_by(|later, earlier| later.terms() == earlier.terms());
    sums
}
