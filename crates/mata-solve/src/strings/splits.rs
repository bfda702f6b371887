//! The ways to cut the matches of a regex in two.
//!
//! `u·v ∈ a*b` holds exactly when `u ∈ a*` and `v ∈ a*b`, or `u ∈ a*b` and `v` is empty. Every
//! regex has a finite list of such pairs. With it, a membership of a concatenation becomes
//! memberships of its parts.

use hashbrown::HashMap;
use mata_core::Budget;
use mata_parse::regex::terms::{Counts, Term, TermId, UNBOUNDED};
use mata_regex::on_terms;

use super::regexes::Regexes;
use crate::expr::no_answer::NoAnswer;
use crate::support::recursion::deeper;

/// No regex is cut in more ways than this.
const MOST_SPLITS: usize = 10_000;

/// A regex for what comes before the cut, and one for what comes after.
type Split = [TermId; 2];

/// The splits of the regexes that have been asked about.
#[derive(Default)]
pub(crate) struct Splits(HashMap<TermId, Vec<Split>>);

impl Splits {
    pub(crate) fn of(
        &mut self,
        regex: TermId,
        regexes: &mut Regexes,
        budget: &Budget,
    ) -> Result<Vec<Split>, NoAnswer> {
        if !self.0.contains_key(&regex) {
            let all = deeper(|| self.cut(regex, regexes, budget))?;
            self.0.insert(regex, merged(all, regexes)?);
        }
        Ok(self.0[&regex].clone())
    }

    fn cut(
        &mut self,
        regex: TermId,
        regexes: &mut Regexes,
        budget: &Budget,
    ) -> Result<Vec<Split>, NoAnswer> {
        let (parts, mut all) = (Vec::from_iter(regexes.terms.parts(regex)), Vec::new());
        match regexes.terms.get(regex) {
            Term::Empty | Term::Set(_) => {
                all = vec![[TermId::EMPTY, regex], [regex, TermId::EMPTY]]
            }
            Term::Repeat(item, Counts::STAR) if regexes.characters(item).is_some() => {
                all.push([regex; 2])
            }
            Term::Then(first, second) => {
                all = within(
                    &self.of(first, regexes, budget)?,
                    [TermId::EMPTY, second],
                    regexes,
                )?;
                all.extend(within(
                    &self.of(second, regexes, budget)?,
                    [first, TermId::EMPTY],
                    regexes,
                )?);
            }
            Term::Repeat(item, Counts { min, max }) => {
                let own = self.of(item, regexes, budget)?;
                all.push([TermId::EMPTY, regex]);
                // The cut is in the item after this many others. With no upper bound the last ones are alike.
                let last = if max == UNBOUNDED { min.max(1) } else { max };
                for before in 0..last {
                    let counts = match max {
                        UNBOUNDED if before + 1 == last => [Counts::new(before, max), Counts::STAR],
                        UNBOUNDED => [Counts::exactly(before), Counts::new(min - before - 1, max)],
                        _ => [
                            Counts::exactly(before),
                            Counts::new(min.saturating_sub(before + 1), max - before - 1),
                        ],
                    };
                    let around = counts.map(|it| regexes.terms.repeat(item, it));
                    all.extend(within(&own, around, regexes)?);
                    check_count(all.len().max(before as usize))?;
                }
            }
            Term::Or(_) => {
                for part in parts {
                    all.extend(self.of(part, regexes, budget)?);
                }
            }
            Term::And(_) => {
                all.push([TermId::EVERYTHING; 2]);
                for part in parts {
                    all = common(&all, &self.of(part, regexes, budget)?, regexes, budget)?;
                }
            }
            // Each split of the other regex has to fail, on one side or the other.
            Term::Not(other) => {
                all.push([TermId::EVERYTHING; 2]);
                for [front, back] in self.of(other, regexes, budget)? {
                    let failures = [
                        [regexes.not(front), TermId::EVERYTHING],
                        [front, regexes.not(back)],
                    ];
                    all = common(&all, &failures, regexes, budget)?;
                }
            }
            Term::Ahead(_) | Term::Behind(_) => {
                return Err(NoAnswer::Undecided(
                    "a fault in mata, which cannot cut an assertion",
                ));
            }
        }
        Ok(all)
    }
}

fn check_count(splits: usize) -> Result<(), NoAnswer> {
    match splits {
        ..=MOST_SPLITS => Ok(()),
        _ => Err(NoAnswer::TooLarge(
            format!("a regex under a quantifier can be cut in over {MOST_SPLITS} ways").into(),
        )),
    }
}

/// The `splits`, with a regex before them and one after.
fn within(
    splits: &[Split],
    [before, after]: Split,
    regexes: &mut Regexes,
) -> Result<Vec<Split>, NoAnswer> {
    regexes.make_room(2 * splits.len())?;
    let terms = &mut regexes.terms;
    Ok(splits
        .iter()
        .map(|&[front, back]| [terms.then(before, front), terms.then(back, after)])
        .collect())
}

/// The splits of an intersection, without those that no word has.
fn common(
    left: &[Split],
    right: &[Split],
    regexes: &mut Regexes,
    budget: &Budget,
) -> Result<Vec<Split>, NoAnswer> {
    let mut all = Vec::new();
    for (left, right) in left
        .iter()
        .flat_map(|left| right.iter().map(move |it| (left, it)))
    {
        regexes.make_room(2)?;
        let terms = &mut regexes.terms;
        let both = [0, 1].map(|side| terms.and([left[side], right[side]]));
        if on_terms::find_word(terms, both[0], budget)?.is_some()
            && on_terms::find_word(terms, both[1], budget)?.is_some()
        {
            all.push(both);
        }
        check_count(all.len())?;
    }
    merged(all, regexes)
}

/// Joins the splits that have the same back.
fn merged(mut splits: Vec<Split>, regexes: &mut Regexes) -> Result<Vec<Split>, NoAnswer> {
    splits.retain(|it| !it.contains(&TermId::NOTHING));
    splits.sort_unstable_by_key(|it| (it[1], it[0]));
    regexes.make_room(splits.len())?;
    let alike = splits.chunk_by(|left, right| left[1] == right[1]);
    let all = Vec::from_iter(alike.map(|same| {
        [
            regexes.terms.union_as_written(same.iter().map(|it| it[0])),
            same[0][1],
        ]
    }));
    check_count(all.len()).map(|()| all)
}
