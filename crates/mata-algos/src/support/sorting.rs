//! Sorting the few targets of a run, which constructions do all the time. Up to 32 states are
//! sorted by counting the lower ones of each, which is quadratic but has no branches. More go to
//! the standard sort.

use mata_core::State;

/// Sorts `states`, which are distinct.
#[inline]
pub(crate) fn sort_distinct(states: &mut [State]) {
    match states {
        [] | [_] => {}
        [p, q] => (*p, *q) = ((*p).min(*q), (*p).max(*q)),
        _ => match states.len() {
            ..=4 => by_rank::<4>(states),
            5..=8 => by_rank::<8>(states),
            9..=16 => by_rank::<16>(states),
            17..=32 => by_rank::<32>(states),
            _ => states.sort_unstable(),
        },
    }
}

/// A state's place is the number of lower ones. Counting those takes a few vector instructions, and
/// no branch that could be mispredicted.
#[inline]
fn by_rank<const LANES: usize>(states: &mut [State]) {
    // Signed, since every processor compares vectors of those.
    let keys: [i32; LANES] =
        std::array::from_fn(|at| states.get(at).map_or(0, |it| it.get() as i32));
    let mut ranks = [0_u32; LANES];
    for state in &*states {
        ranks = std::array::from_fn(|at| ranks[at] + u32::from(keys[at] > state.get() as i32));
    }
    for (key, rank) in keys.into_iter().zip(ranks).take(states.len()) {
        states[rank as usize] = State::new(key as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_is_sorted() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in (0..40).cycle().take(400) {
            let step = rng.u32(1..1 << 25);
            let sorted = Vec::from_iter((0..len).map(|at| State::new(at * step)));
            let mut states = sorted.clone();
            rng.shuffle(&mut states);
            sort_distinct(&mut states);
            assert_eq!(states, sorted);
        }
    }
}
