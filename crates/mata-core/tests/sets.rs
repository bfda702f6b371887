//! Holds the set types to `BTreeSet`.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::*;

fn numbers(rng: &mut Rng) -> Vec<u32> {
    (0..rng.usize(..10)).map(|_| rng.u32(..12)).collect()
}

#[test]
fn ord_vec_matches_btree_set() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..2000 {
        let (left, right, value) = (numbers(rng), numbers(rng), rng.u32(..12));
        let (mut a, b) = (OrdVec::from(left.clone()), OrdVec::from(right.clone()));
        let (mut x, y) = (BTreeSet::from_iter(left), BTreeSet::from_iter(right));
        assert!(a.union(&b).iter().eq(x.union(&y)));
        assert!(a.intersection(&b).iter().eq(x.intersection(&y)));
        assert!(a.difference(&b).iter().eq(x.difference(&y)));
        assert_eq!(a.is_subset(&b), x.is_subset(&y));
        assert_eq!(a.is_disjoint(&b), x.is_disjoint(&y));
        assert_eq!(a.contains(&value), x.contains(&value));
        assert_eq!(a.insert(value), x.insert(value));
        assert_eq!(a.remove(&3), x.remove(&3));
        assert_eq!(a.pop(), x.pop_last());
        a.push(12);
        assert!(a.iter().eq(x.iter().chain(&[12])));
    }
}

#[test]
fn state_set_matches_btree_set() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..300 {
        let start: Vec<_> = numbers(rng).into_iter().map(State::new).collect();
        let (mut set, mut model) = (StateSet::from(start.clone()), BTreeSet::from_iter(start));
        for _ in 0..40 {
            let state = State::new(rng.u32(..16));
            assert_eq!(set.contains(state), model.contains(&state));
            match rng.u32(..20) {
                0 => (set.clear(), model.clear()).0,
                1 => {
                    let more = Vec::from_iter(numbers(rng).into_iter().map(State::new));
                    let mut in_order = set.clone();
                    more.iter().for_each(|&it| _ = in_order.insert(it));
                    set.extend(more.iter().copied());
                    model.extend(more);
                    assert_eq!(set.as_slice(), in_order.as_slice());
                }
                2..10 => assert_eq!(set.insert(state), model.insert(state)),
                _ => assert_eq!(set.remove(state), model.remove(&state)),
            }
            assert_eq!(
                (set.len(), BTreeSet::from_iter(&set)),
                (model.len(), model.clone())
            );
        }
    }
}

#[test]
fn alphabet_matches_btree_set() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..500 {
        let (left, right) = (numbers(rng), numbers(rng));
        let both = Alphabet::from_iter(left.clone()).union(&Alphabet::from_iter(right.clone()));
        let rest = both.difference(&Alphabet::from_iter(right.clone()));
        assert_eq!(
            rest,
            left.iter()
                .copied()
                .filter(|it| !right.contains(it))
                .collect()
        );
        let model = BTreeSet::from_iter(left.into_iter().chain(right));
        assert!(both.iter().map(Symbol::get).eq(model.iter().copied()));
        assert_eq!(both.len(), model.len() as u64);
        assert!((0..13).all(|a| both.contains(Symbol::new(a)) == model.contains(&a)));
    }
    assert!(Alphabet::integers(0).is_empty());
}
