//! Literals about strings, in groups that share no variable.

use hashbrown::HashMap;

use super::texts::{TextId, Texts};
use crate::expr::Expr;
use crate::expr::value::Value;
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;
use crate::support::union_find::leader;

/// The words of some variables.
pub(crate) type Values = Vec<(Expr, Value)>;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Group {
    pub(super) literals: Vec<Formula>,
    /// Its texts whose lengths the script computes with, with those lengths.
    pub(super) measured: Vec<(TextId, Var)>,
}

/// Groups `literals` by their texts. A `measured` variable that is in none of them is a group by itself.
pub(super) fn groups(
    literals: &[(Formula, [TextId; 2])],
    measured: &[(TextId, Var)],
    texts: &Texts,
) -> Vec<Group> {
    let all = literals
        .iter()
        .map(|it| it.1)
        .chain(measured.iter().map(|it| [it.0; 2]));
    // Union-find over the places in that list. A text belongs to the last place that has it.
    let mut leaders = Vec::from_iter(0..(literals.len() + measured.len()) as u32);
    let (mut owners, mut pending) = (HashMap::<TextId, usize>::new(), Vec::new());
    for (at, own) in all.enumerate() {
        pending.extend(own);
        while let Some(text) = pending.pop() {
            if texts.length(text).is_some() {
                continue;
            }
            match owners.insert(text, at) {
                Some(other) => {
                    let other = leader(&mut leaders, other);
                    leaders[other] = at as u32;
                }
                None => pending.extend(texts.parts(text)),
            }
        }
    }
    let mut groups = vec![Group::default(); leaders.len()];
    for (at, &(literal, _)) in literals.iter().enumerate() {
        groups[leader(&mut leaders, at)].literals.push(literal);
    }
    for (at, &own) in (literals.len()..).zip(measured) {
        groups[leader(&mut leaders, at)].measured.push(own);
    }
    groups.retain(|it| *it != Group::default());
    groups
}
