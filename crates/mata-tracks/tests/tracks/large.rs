//! Many tracks, and the sizes at which other methods take over.

use mata_core::{Budget, Limit};
use mata_tracks::{Padding, Track, TrackDfa};

/// The words in which each letter has an even number of 1s on `tracks`.
pub(crate) fn even(tracks: &[Track]) -> TrackDfa {
    let read = |sum: &Option<bool>, track, bit: bool| {
        sum.map(|it| it ^ bit)
            .filter(|&it| !it || Some(&track) != tracks.last())
    };
    TrackDfa::explore(tracks, Some(false), read, Option::is_some, &Budget::new()).unwrap()
}

/// The words with a 1 on track 0 that track 1 marks, `distance` letters before their end.
fn marked(distance: usize) -> TrackDfa {
    let read = |&(since, first): &(usize, bool), track: Track, bit| match (track.get(), since) {
        (0, _) => (since, bit),
        (_, 0) if bit && !first => (usize::MAX, false),
        (_, 0) => (usize::from(bit), false),
        _ => (
            if since < distance && !bit {
                since + 1
            } else {
                usize::MAX
            },
            false,
        ),
    };
    TrackDfa::explore(
        &[0, 1].map(Track::new),
        (0, false),
        read,
        |it| it.0 == distance,
        &Budget::new(),
    )
    .unwrap()
}

#[test]
fn the_size_is_linear_in_a_thousand_tracks() {
    let (tracks, budget) = (
        Vec::from_iter((0..1000).map(Track::new)),
        Budget::new().with_max_states(10_000),
    );
    let both = even(&tracks[..700])
        .product(&even(&tracks[300..]), |left, right| left && right, &budget)
        .unwrap();
    let outer = both
        .project(&tracks[300..700], Padding::None, &budget)
        .unwrap();
    let expected = even(&[&tracks[..300], &tracks[700..]].concat());
    assert_eq!(
        (outer.num_states(), outer.num_nodes(), outer.tracks()),
        (2, 1199, expected.tracks())
    );
    assert!(
        outer
            .product(&expected, |left, right| left == right, &budget)
            .unwrap()
            .is_universal()
    );
}

#[test]
fn a_long_chain_is_minimized() {
    let dfa = marked(3000);
    assert_eq!(
        (dfa.num_states(), dfa.shortest_word().map(|it| it.len())),
        (3002, Some(3000))
    );
}

#[test]
fn a_projection_that_blows_up_on_the_way_is_raced() {
    // Track 2 picks one of two languages, which together are all the long words.
    let ([x, y, z], budget) = (
        [0, 1, 2].map(Track::new),
        Budget::new().with_max_states(1 << 20),
    );
    let read = |&(since, first): &(usize, [bool; 2]), track: Track, bit| match since {
        _ if track == x => (since, [bit, false]),
        _ if track == y => (since, [first[0], bit]),
        0 if !first[1] => (0, [false; 2]),
        0 => (
            if first[0] { 1 } else { 100 } + usize::from(first[0] != bit) * 1000,
            [false; 2],
        ),
        _ => ((since + 1).min(1000), [false; 2]),
    };
    let dfa = TrackDfa::explore(
        &[x, y, z],
        (0, [false; 2]),
        read,
        |it| [40, 139].contains(&it.0),
        &budget,
    )
    .unwrap();
    let long = dfa.project(&[y, z], Padding::None, &budget).unwrap();
    assert_eq!((long.num_states(), long.tracks()), (41, &[][..]));
    assert_eq!(long.shortest_word().map(|it| it.len()), Some(40));
}

#[test]
fn each_construction_keeps_to_its_budget() {
    let (dfa, budget) = (marked(40), Budget::new().with_max_states(30));
    let errors = [
        dfa.product(&dfa, |left, right| left && right, &budget)
            .err(),
        dfa.project(&[Track::new(1)], Padding::None, &budget).err(),
        dfa.rename(|it| Track::new(1 - it.get()), &budget).err(),
        dfa.to_nfa(dfa.tracks(), &budget).err(),
        TrackDfa::explore(dfa.tracks(), 0, |it, _, _| it + 1, |_| true, &budget).err(),
    ];
    assert_eq!(
        errors.map(|it| it.map(|it| it.limit())),
        [Some(Limit::States(30)); 5]
    );
    let roomy = Budget::new().with_max_memory(8 << 20);
    assert!(matches!(
        dfa.project(&[Track::new(1)], Padding::None, &roomy)
            .unwrap_err()
            .limit(),
        Limit::Memory(_)
    ));
}
