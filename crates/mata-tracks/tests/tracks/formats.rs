use mata_core::{Budget, Limit};
use mata_parse::Automaton;
use mata_tracks::{Padding, Track, TrackDfa, TrackNames};

use crate::large::even;
use crate::table::{LETTERS, WIDTH, each_random};

fn named(all: &[&str]) -> TrackNames {
    let mut names = TrackNames::new();
    all.iter().for_each(|it| _ = names.track(it));
    names
}

#[test]
fn what_is_written_reads_back_whatever_the_names() {
    each_random(200, |table, dfa, rng| {
        let mut all = ["x", "q1", "true", "a \"b\"", "$", "&lt;\\", "t3", "é\n", ""];
        rng.shuffle(&mut all);
        let (mut names, budget) = (named(&all[..WIDTH as usize]), Budget::new());
        for text in [dfa.to_mata(&names, &budget), dfa.to_dot(&names, &budget)].map(Result::unwrap)
        {
            table.check(
                &TrackDfa::from_mata(&text, &mut names, &budget).expect(&text),
                rng,
            );
            let explicit: Automaton = text.parse().unwrap();
            assert_eq!(
                explicit.legend().variables().unwrap(),
                &all[..WIDTH as usize]
            );
            table.check(
                &TrackDfa::from_mata(&explicit.to_mata(), &mut names, &budget).unwrap(),
                rng,
            );
        }
    });
}

#[test]
fn a_nondeterministic_file_is_determinized() {
    each_random(200, |table, _, rng| {
        let finals = (0..table.next.len()).filter(|&it| table.accepting[it]);
        let mut text = format!(
            "@NFA-bits\n%Epsilon e\n%Initial s\n%Final {}\ns e q0\n",
            String::from_iter(finals.map(|it| format!("q{it} ")))
        );
        for (source, row) in table.next.iter().enumerate() {
            for (letter, target) in row.iter().enumerate() {
                let literals = [2, 0, 1]
                    .map(|it| format!("{}x{it}", if letter >> it & 1 == 1 { "" } else { "!" }));
                text += &format!("q{source} {} q{target}\n", literals.join(" & "));
            }
        }
        let read = TrackDfa::from_mata(&text, &mut named(&["x0", "x1", "x2"]), &Budget::new());
        table
            .projected(LETTERS / 2, Padding::None)
            .check(&read.unwrap(), rng);
    });
}

#[test]
fn two_hundred_independent_variables_need_no_minterms() {
    let lines = (0..200).map(|it| format!("q{it} x{it} q{}\n", it + 1));
    let text = format!(
        "@NFA-bits\n%Initial q0\n%Final q200\n{}",
        String::from_iter(lines)
    );
    let dfa = TrackDfa::from_mata(&text, &mut TrackNames::new(), &Budget::new()).unwrap();
    assert_eq!(
        dfa.shortest_word(),
        Some(Vec::from_iter((0..200).map(|it| vec![Track::new(it)])))
    );
}

#[test]
fn a_track_without_a_name_gets_one_of_its_own() {
    let (dfa, names, budget) = (even(&[0, 1].map(Track::new)), named(&["t1"]), Budget::new());
    insta::assert_snapshot!(
        dfa.to_mata(&names, &budget).unwrap() + &dfa.to_dot(&names, &budget).unwrap()
    );
}

#[test]
fn what_cannot_be_converted_is_an_error() {
    let error = |text| {
        TrackDfa::from_mata(text, &mut TrackNames::new(), &Budget::new())
            .unwrap_err()
            .message()
            .to_owned()
    };
    assert!(error("@NFA-explicit\n%Initial p\np a p").starts_with("only @NFA-bits has tracks"));
    assert_eq!(
        error("@NFA-bits\n%Initial p\n@NFA-bits\n%Initial p"),
        "expected one automaton, not 2"
    );
    let parity = even(&Vec::from_iter((0..60).map(Track::new)));
    let written = parity.to_mata(&TrackNames::new(), &Budget::new().with_max_memory(1 << 20));
    assert!(matches!(written.unwrap_err().limit(), Limit::Memory(_)));
}
