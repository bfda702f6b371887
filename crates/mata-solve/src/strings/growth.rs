//! What arithmetic knows of the length of a replacement, before any character is looked at.
//!
//! Each of `count` matches takes some characters out, and puts the replacement in. So
//! `(str.replace_all x "ab" "c")` has `|x| - count` characters, where `0 ≤ 2·count ≤ |x|`.

use mata_parse::regex::terms::{Counts, UNBOUNDED};

use super::regexes::Regexes;
use super::texts::{Replace, Sought, TextId};
use crate::integers::linear::Arithmetic;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Kind;

struct Matches<'m> {
    count: Sum,
    facts: Vec<Formula>,
    formulas: &'m mut Arithmetic,
}

/// What holds if `replace` has this `length`, where `size` gives the lengths of its arguments.
pub(super) fn facts(
    replace: &Replace,
    length: Sum,
    size: impl Fn(TextId) -> Sum,
    regexes: &Regexes,
    formulas: &mut Arithmetic,
) -> Vec<Formula> {
    let count = Sum::from(formulas.fresh(Kind::Integer));
    let mut matches = Matches {
        count: count.clone(),
        facts: Vec::new(),
        formulas,
    };
    let (subject, new) = (size(replace.subject()), size(replace.replacement()));
    let added = matches.times(&new);
    let removed = subject.clone() + added.clone() - length;
    let (shortest, longest) = match replace.pattern() {
        Sought::Regex(regex) => {
            let Counts { min, max } = regexes.terms.facts(regex).lengths;
            (
                Sum::number(min.max(replace.is_all.into())),
                (max < UNBOUNDED).then(|| Sum::number(max)),
            )
        }
        Sought::Text(text) => (size(text), Some(size(text))),
    };
    matches.at_most(Sum::default(), count.clone());
    let least = matches.times(&shortest);
    matches.at_most(least.clone(), removed.clone());
    matches.at_most(removed.clone(), subject);
    if let Some(longest) = &longest {
        let most = if *longest == shortest {
            least
        } else {
            matches.times(longest)
        };
        matches.at_most(removed.clone(), most);
    }
    if !replace.is_all {
        matches.at_most(count, Sum::number(1));
    }
    // Products of variables are only bounded, but they are in the order of their factors.
    if replace.is_all && !(new.terms().is_empty() && shortest.terms().is_empty()) {
        matches.implies([new.clone(), shortest], [added.clone(), removed.clone()]);
        if let Some(longest) = longest {
            matches.implies([longest, new], [removed, added]);
        }
    }
    matches.facts
}

impl Matches<'_> {
    /// `count` times `length`. That is not linear unless the length is constant, so it gets a variable.
    fn times(&mut self, length: &Sum) -> Sum {
        if length.terms().is_empty() {
            return &self.count * &length.constant;
        }
        let product = Sum::from(self.formulas.fresh(Kind::Integer));
        self.at_most(Sum::default(), product.clone());
        let count = self.count.clone();
        for (factor, other) in [(&count, length), (length, &count)] {
            for small in [0, 1, 2] {
                let (multiple, small) = (other * &small.into(), Sum::number(small));
                self.implies(
                    [factor.clone(), small.clone()],
                    [product.clone(), multiple.clone()],
                );
                self.implies([small, factor.clone()], [multiple, product.clone()]);
            }
        }
        product
    }

    fn at_most(&mut self, low: Sum, high: Sum) {
        self.facts.push(self.formulas.at_least(high - low, 0));
    }

    /// Adds that the `conclusion` ascends if the `premise` does.
    fn implies(&mut self, premise: [Sum; 2], conclusion: [Sum; 2]) {
        let [premise, conclusion] =
            [premise, conclusion].map(|[low, high]| self.formulas.at_least(high - low, 0));
        self.facts.push(self.formulas.or([!premise, conclusion]));
    }
}
