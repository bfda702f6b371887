//! From the arcs of a transducer, which have two labels, to transitions that have one.

use hashbrown::{HashMap, HashSet};

use super::labels::UNKNOWN;
use crate::formats::section::builder::Builder;
use crate::model::legend::names::OTHER_LETTERS;
use crate::text::error::ParseError;

/// An arc of a transducer. An epsilon has no label.
pub(super) struct Pair<'t> {
    pub(super) source: u32,
    pub(super) input: Option<u32>,
    pub(super) output: Option<u32>,
    pub(super) target: u32,
    /// The input as the file has it.
    pub(super) place: &'t str,
}

impl Pair<'_> {
    /// Whether it turns a letter that the transducer does not name into a different such letter.
    fn changes_unknown(&self) -> bool {
        self.place == UNKNOWN && self.input == self.output
    }

    /// Equal for the arcs that read and write the same.
    fn action(&self) -> (Option<u32>, Option<u32>, bool) {
        (self.input, self.output, self.changes_unknown())
    }
}

/// A transducer reads its input on the way to a state of level 1, and its output from there. A
/// transition that stays at level 0 copies its letter.
pub(super) fn add_pairs(
    pairs: &[Pair<'_>],
    builder: &mut Builder<'_, '_, '_>,
) -> Result<(), ParseError> {
    if pairs.iter().any(Pair::changes_unknown) {
        check_changes(pairs, builder)?;
    }
    let mut middles = HashMap::new();
    for pair in pairs {
        let (output, target) = (pair.output, pair.target);
        let middle = match middles.get(&(output, target)) {
            _ if pair.input == output && !pair.changes_unknown() => target,
            Some(&middle) => middle,
            None => {
                let middle = builder.fresh_state();
                let title = builder.section.title;
                builder.section.keys.levels.push((middle, 1, title));
                builder.edge(middle, output, target)?;
                *middles.entry((output, target)).or_insert(middle)
            }
        };
        match pair.input {
            None if pair.source == middle => builder.mention(middle)?,
            input => builder.edge(pair.source, input, middle)?,
        }
    }
    Ok(())
}

/// Refuses the arcs that we cannot read exactly.
///
/// An arc with `@_UNKNOWN_SYMBOL_@` on both sides turns an unnamed letter into a different one. Our
/// transducers cannot demand that two letters differ, so we read it as an arc that may also keep
/// the letter. That adds no pair of words if the transducer could keep the letter anyway: an arc
/// that copies it leaves the same state, and the target of that arc can follow each path from the
/// target of the change. This holds for whatever foma makes of `?:?`.
fn check_changes(pairs: &[Pair<'_>], builder: &mut Builder<'_, '_, '_>) -> Result<(), ParseError> {
    let (mut leaving, mut targets) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
    for pair in pairs {
        leaving.entry(pair.source).or_default().push(pair);
        targets
            .entry((pair.source, pair.action()))
            .or_insert(pair.target);
    }
    let copies = pairs.iter().filter(|it| it.place == OTHER_LETTERS);
    let copies: HashSet<_> = copies.map(|it| (it.source, it.target)).collect();
    let finals: HashSet<_> = builder.section.keys.finals.listed.iter().copied().collect();
    let (intake, mut seen) = (&mut *builder.intake, HashSet::new());
    for change in pairs.iter().filter(|it| it.changes_unknown()) {
        if copies.contains(&(change.source, change.target)) {
            continue;
        }
        // Each item is a state, and the state that has to follow it, if there is one.
        let copy = (change.input, change.output, false);
        let mut pending = vec![(change.target, targets.get(&(change.source, copy)))];
        while let Some((state, follower)) = pending.pop() {
            let Some(&follower) =
                follower.filter(|&it| finals.contains(it) || !finals.contains(&state))
            else {
                let message = "this arc turns any other letter into a different one, which is read \
                               only where the letter may also stay as it is";
                return Err(intake.source.error(change.place, message));
            };
            if state != follower && seen.insert((state, follower)) {
                let arcs = leaving.get(&state).map_or(&[][..], Vec::as_slice);
                pending.extend(
                    arcs.iter()
                        .map(|it| (it.target, targets.get(&(follower, it.action())))),
                );
                let memory = || intake.held + 16 * (seen.len() + pending.len());
                intake.meter.step(1 + arcs.len(), 0, memory)?;
            }
        }
    }
    Ok(())
}
