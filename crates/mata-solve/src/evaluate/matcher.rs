//! Matches a regex by the definition of each operator. It maps the positions at which matches may
//! start to those at which they end.

use hashbrown::HashMap;
use num_traits::{Signed, ToPrimitive};

use super::spans::Reading;
use super::{Evaluator, characters};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::support::recursion::deeper;

/// A result that took more steps is kept, so that a shared regex is not matched over and over.
const WORTH_KEEPING: usize = 64;
/// With more iterations and more starts than this, a loop over one character is matched by finding
/// runs of that character, and not one iteration at a time.
const MANY: usize = 16;

/// In ascending order.
type Positions = Vec<usize>;

pub(super) struct Matcher<'m, 'a> {
    evaluator: &'m mut Evaluator<'a>,
    /// Reversed, if it is read backward.
    text: &'m [u32],
    reading: Reading,
    known: HashMap<Expr, HashMap<Positions, Positions>>,
    held: usize,
    steps: usize,
}

impl<'m, 'a> Matcher<'m, 'a> {
    pub(super) fn new(evaluator: &'m mut Evaluator<'a>, text: &'m [u32]) -> Self {
        Self {
            evaluator,
            text,
            reading: Reading::Forward,
            known: HashMap::new(),
            held: 0,
            steps: 0,
        }
    }

    pub(super) fn matches(&mut self, regex: Expr) -> Result<bool, NoAnswer> {
        Ok(self.ends(regex, &[0])?.last() == Some(&self.text.len()))
    }

    /// The positions in `text` that a match of `regex` leads to from `starts`.
    pub(super) fn ends_in(
        evaluator: &mut Evaluator<'a>,
        text: &[u32],
        reading: Reading,
        regex: Expr,
        starts: &[usize],
    ) -> Result<Positions, NoAnswer> {
        let mut text = text.to_vec();
        if reading == Reading::Backward {
            text.reverse();
        }
        Matcher {
            reading,
            ..Matcher::new(evaluator, &text)
        }
        .ends(regex, starts)
    }

    fn ends(&mut self, regex: Expr, starts: &[usize]) -> Result<Positions, NoAnswer> {
        if starts.is_empty() {
            return Ok(Vec::new());
        }
        let (regex, earlier) = (self.evaluator.resolve(regex)?, self.steps);
        self.steps += 1;
        let ends = match self.known.get(&regex).and_then(|it| it.get(starts)) {
            Some(known) => known.clone(),
            None => deeper(|| self.compute(regex, starts))?,
        };
        if self.steps - earlier > WORTH_KEEPING {
            self.steps = earlier + 1;
            self.held += 100 + size_of_val(starts) + size_of_val(&*ends);
            self.known
                .entry(regex)
                .or_default()
                .insert(starts.into(), ends.clone());
        }
        let held = self.evaluator.held + self.held;
        self.evaluator
            .meter
            .step(starts.len() + ends.len(), 0, || held + size_of_val(&*ends))?;
        Ok(ends)
    }

    fn compute(&mut self, regex: Expr, starts: &[usize]) -> Result<Positions, NoAnswer> {
        let (exprs, text) = (self.evaluator.exprs, self.text);
        let after_one_of = |range: std::ops::RangeInclusive<u32>| {
            let fitting = starts
                .iter()
                .filter(|&&at| text.get(at).is_some_and(|it| range.contains(it)));
            Vec::from_iter(fitting.map(|at| at + 1))
        };
        Ok(match (exprs.op(regex), exprs.arguments(regex)) {
            (Op::Nothing | Op::Variable, _) => Vec::new(),
            (Op::All, _) => (starts[0]..=text.len()).collect(),
            (Op::AllChar, _) => after_one_of(0..=u32::MAX),
            (Op::Range, &[low, high]) => {
                let only = |word: &[u32]| word.first().copied().filter(|_| word.len() == 1);
                let bounds = self.with_word(low, only)?.zip(self.with_word(high, only)?);
                bounds.map_or_else(Vec::new, |(low, high)| after_one_of(low..=high))
            }
            (Op::ToRe, &[word]) => {
                let (mut ends, reading) = (Vec::new(), self.reading);
                for &start in starts {
                    let length = self.with_word(word, |word| {
                        let span = text.get(start..start + word.len())?;
                        let is_same = match reading {
                            Reading::Forward => span == word,
                            Reading::Backward => span.iter().eq(word.iter().rev()),
                        };
                        is_same.then_some(word.len())
                    })?;
                    self.evaluator.step(length.unwrap_or(0) / 16)?;
                    ends.extend(length.map(|it| start + it));
                }
                ends
            }
            (Op::Then, parts) if self.reading == Reading::Backward => (parts.iter())
                .try_rfold(starts.into(), |reached: Positions, &it| {
                    self.ends(it, &reached)
                })?,
            (Op::Then, [first, rest @ ..]) => {
                let reached = self.ends(*first, starts)?;
                rest.iter()
                    .try_fold(reached, |reached, &it| self.ends(it, &reached))?
            }
            (Op::Union, parts) => parts.iter().try_fold(Vec::new(), |all, &it| {
                self.ends(it, starts).map(|ends| merged(all, ends))
            })?,
            (op @ (Op::Inter | Op::Diff | Op::Comp), parts) => {
                starts.iter().try_fold(Vec::new(), |all, &it| {
                    self.boolean(op, parts, it).map(|ends| merged(all, ends))
                })?
            }
            (Op::Star, &[item]) => self.at_most(item, usize::MAX, starts.into())?,
            (Op::Optional, &[item]) => merged(starts.into(), self.ends(item, starts)?),
            (Op::Plus, &[item]) => {
                let once = self.ends(item, starts)?;
                self.at_most(item, usize::MAX, once)?
            }
            (Op::Loop, [item, counts @ ..]) => self.repeat(regex, *item, counts, starts)?,
            _ => return Err(NoAnswer::unknown_operator(exprs, regex)),
        })
    }

    fn with_word<T>(&mut self, word: Expr, read: impl FnOnce(&[u32]) -> T) -> Result<T, NoAnswer> {
        match self.evaluator.exprs.op(word) {
            Op::Text => Ok(read(self.evaluator.exprs.characters(word))),
            _ => characters(&*self.evaluator.value(word)?, word).map(read),
        }
    }

    /// The ends of a Boolean operator. All its parts have to match the same span, so it takes one
    /// start at a time.
    fn boolean(&mut self, op: Op, parts: &[Expr], start: usize) -> Result<Positions, NoAnswer> {
        // A complement has almost all positions, so it only takes some away from the other parts.
        let (mut required, mut excluded) = (Vec::new(), Vec::new());
        for (at, &part) in parts.iter().enumerate() {
            let (exprs, part) = (self.evaluator.exprs, self.evaluator.resolve(part)?);
            match (op, exprs.op(part)) {
                (Op::Comp, _) => excluded.push(part),
                (Op::Diff, _) if at > 0 => excluded.push(part),
                (_, Op::Comp) => excluded.extend(exprs.arguments(part)),
                _ => required.push(part),
            }
        }
        let mut ends = match required.pop() {
            Some(part) => self.ends(part, &[start])?,
            None => (start..=self.text.len()).collect(),
        };
        for (parts, is_required) in [(required, true), (excluded, false)] {
            for part in parts {
                let own = self.ends(part, &[start])?;
                ends.retain(|end| own.binary_search(end).is_ok() == is_required);
            }
        }
        Ok(ends)
    }

    fn repeat(
        &mut self,
        regex: Expr,
        item: Expr,
        counts: &[Expr],
        starts: &[usize],
    ) -> Result<Positions, NoAnswer> {
        let counts = counts
            .iter()
            .map(|&it| self.evaluator.value(it))
            .collect::<Result<Vec<_>, _>>()?;
        let counts = counts
            .iter()
            .map(|it| it.integer().filter(|it| !it.is_negative()))
            .collect::<Option<Vec<_>>>();
        let counts = counts.ok_or(NoAnswer::Outside(regex, "a negative count"))?;
        if !counts.is_sorted() {
            return Ok(Vec::new());
        }
        let count = |at: usize| {
            counts
                .get(at)
                .and_then(|it| it.to_usize())
                .unwrap_or(usize::MAX)
        };
        let has_empty = count(0) > 1 && self.ends(item, &[self.text.len()])? == [self.text.len()];
        let least = if has_empty { 0 } else { count(0) };
        let reached = self.exactly(item, least, starts)?;
        self.at_most(item, count(1) - least, reached)
    }

    fn exactly(
        &mut self,
        item: Expr,
        iterations: usize,
        starts: &[usize],
    ) -> Result<Positions, NoAnswer> {
        if iterations.min(starts.len()) > MANY && self.is_one_character(item) {
            let ends = self.ends(item, &Vec::from_iter(starts[0]..self.text.len()))?;
            let in_a_row = ends
                .windows(iterations)
                .filter(|it| it[iterations - 1] - it[0] == iterations - 1);
            return Ok(in_a_row
                .filter(|it| starts.binary_search(&(it[0] - 1)).is_ok())
                .map(|it| it[iterations - 1])
                .collect());
        }
        let mut reached = starts.to_vec();
        for _ in 0..iterations {
            reached = self.ends(item, &reached)?;
            if reached.is_empty() {
                break;
            }
        }
        Ok(reached)
    }

    fn is_one_character(&self, item: Expr) -> bool {
        let exprs = self.evaluator.exprs;
        let is_one = |&part: &Expr| match (exprs.op(part), exprs.arguments(part)) {
            (Op::ToRe, &[word]) => exprs.op(word) == Op::Text && exprs.characters(word).len() == 1,
            (op, _) => matches!(op, Op::AllChar | Op::Range),
        };
        match exprs.op(item) {
            Op::Union => exprs.arguments(item).iter().all(is_one),
            Op::Inter | Op::Diff => is_one(&exprs.arguments(item)[0]),
            _ => is_one(&item),
        }
    }

    /// The positions that at most `iterations` matches of `item` lead to from `fresh`. The search
    /// goes on from each position only once, in the first iteration that reaches it.
    fn at_most(
        &mut self,
        item: Expr,
        iterations: usize,
        mut fresh: Positions,
    ) -> Result<Positions, NoAnswer> {
        let Some(&base) = fresh.first().filter(|_| iterations > 0) else {
            return Ok(fresh);
        };
        let mut is_seen = Vec::new();
        for iteration in 0..=iterations {
            let Some(&last) = fresh.last() else {
                break;
            };
            is_seen.resize(is_seen.len().max(last - base + 1), false);
            fresh.retain(|at| !std::mem::replace(&mut is_seen[at - base], true));
            if iteration < iterations {
                fresh = self.ends(item, &fresh)?;
            }
        }
        Ok((base..)
            .zip(is_seen)
            .filter_map(|(at, is_seen)| is_seen.then_some(at))
            .collect())
    }
}

fn merged(mut all: Positions, more: Positions) -> Positions {
    let is_in_order = all.last() < more.first() || more.is_empty();
    if all.is_empty() {
        return more;
    }
    all.extend(more);
    if !is_in_order {
        all.sort();
        all.dedup();
    }
    all
}
