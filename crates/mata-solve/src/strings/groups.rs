//! Memberships in groups that share no variable.

use hashbrown::HashMap;

use super::texts::{TextId, Texts};
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Group {
    pub(super) memberships: Vec<Formula>,
    /// Its variables whose lengths arithmetic mentions, with those lengths.
    pub(super) measured: Vec<(TextId, Var)>,
}

/// Groups `memberships` by their texts. A `measured` variable that is in none of them is a group by itself.
pub(super) fn groups(
    memberships: &[(Formula, TextId)],
    measured: &[(TextId, Var)],
    texts: &Texts,
) -> Vec<Group> {
    let all = memberships
        .iter()
        .map(|it| it.1)
        .chain(measured.iter().map(|it| it.0));
    // Union-find over the places in that list. A text belongs to the last place that has it.
    let mut leaders = Vec::from_iter(0..memberships.len() + measured.len());
    let (mut owners, mut pending) = (HashMap::<TextId, usize>::new(), Vec::new());
    for (at, text) in all.enumerate() {
        pending.push(text);
        while let Some(text) = pending.pop() {
            match owners.insert(text, at) {
                Some(other) => {
                    let other = leader(&mut leaders, other);
                    leaders[other] = at;
                }
                None => pending.extend(
                    texts
                        .parts(text)
                        .iter()
                        .filter(|&&it| texts.length(it).is_none()),
                ),
            }
        }
    }
    let mut groups = vec![Group::default(); leaders.len()];
    for (at, &(membership, _)) in memberships.iter().enumerate() {
        groups[leader(&mut leaders, at)]
            .memberships
            .push(membership);
    }
    for (at, &own) in (memberships.len()..).zip(measured) {
        groups[leader(&mut leaders, at)].measured.push(own);
    }
    groups.retain(|it| *it != Group::default());
    groups
}

fn leader(leaders: &mut [usize], mut at: usize) -> usize {
    while leaders[at] != at {
        leaders[at] = leaders[leaders[at]];
        at = leaders[at];
    }
    at
}
