//! What is written in any format is recognised, and reads back the same.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::Budget;
use mata_parse::{Automaton, Format};

use crate::names::{random_name, token};
use crate::{read, samples, triples, words, written_formats};

fn text_in(automaton: &Automaton, format: Format) -> String {
    automaton
        .to_text(format, &Budget::new())
        .unwrap()
        .into_text()
}

fn both_ways() -> impl Iterator<Item = Format> {
    written_formats().filter(|it| it.read_as().is_some())
}

fn state_names(automaton: &Automaton) -> BTreeSet<String> {
    automaton
        .nfa()
        .states()
        .map(|it| automaton.state_name(it))
        .collect()
}

fn random_automaton(
    rng: &mut Rng,
    section: &str,
    guards: &[String],
    has_epsilons: bool,
) -> Automaton {
    let states = [(); 4].map(|()| token(&random_name(rng)));
    let mut text = format!("@{section}\n%Epsilon silent\n");
    for key in ["%Initial", "%Initial", "%Initial", "%Final", "%Final"] {
        if rng.u8(..3) > 0 {
            text += &format!("{key} {}\n", states[rng.usize(..4)]);
        }
    }
    for _ in 0..rng.usize(..7) {
        let guard = match has_epsilons && rng.u8(..5) == 0 {
            true => "silent",
            false => &guards[rng.usize(..guards.len())],
        };
        text += &format!(
            "{} {guard} {}\n",
            states[rng.usize(..4)],
            states[rng.usize(..4)]
        );
    }
    read(&text)
}

#[test]
fn any_names_survive_every_format() {
    let mut rng = Rng::with_seed(13);
    for format in both_ways() {
        for _ in 0..400 {
            let symbols = [(); 3].map(|()| token(&random_name(&mut rng)));
            let first = random_automaton(&mut rng, "NFA", &symbols, format.has_epsilons());
            let text = text_in(&first, format);
            let second = read(&text);
            assert_eq!(words(&second), words(&first), "{text}");
            // AT&T text numbers its states, and BA has none without a transition.
            let is_att = matches!(format, Format::Att | Format::Foma | Format::Hfst);
            if !is_att {
                assert!(triples(&second).is_superset(&triples(&first)), "{text}");
            }
            if !is_att && format != Format::Ba {
                assert!(
                    state_names(&second).is_superset(&state_names(&first)),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn classes_and_formulae_are_written_as_their_letters() {
    let classes = [
        "[a-c]",
        "[\\min-\\u{2}]",
        "[ ,\\-]",
        "[ε-ζ]",
        "[ε]",
        "[<&\"]",
        "[\\t]",
        "[0]",
    ];
    let formulae = ["a1", "a1 & !x", "\\true", "\"ε\" | x", "!a1 & \"y, z\""];
    let mut rng = Rng::with_seed(14);
    for format in both_ways() {
        for round in 0..60 {
            let (section, guards) =
                [("NFA-intervals", &classes[..]), ("NFA-bits", &formulae)][round % 2];
            let guards = [(); 2].map(|()| guards[rng.usize(..guards.len())].to_owned());
            let first = random_automaton(&mut rng, section, &guards, format.has_epsilons());
            if first.legend().variables().is_some_and(|it| it.len() > 2)
                && first.nfa().delta().num_runs() > 3
            {
                continue;
            }
            let text = text_in(&first, format);
            let mut found = words(&read(&text));
            if round % 2 == 0 && matches!(format, Format::Explicit | Format::Att) {
                let character =
                    |name: &String| char::from_u32(name.parse().unwrap()).unwrap().into();
                found = found
                    .iter()
                    .map(|word| word.iter().map(character).collect())
                    .collect();
            }
            assert_eq!(found, words(&first), "{text}");
        }
    }
}

#[test]
fn a_picture_reads_back_whatever_its_labels_leave_out() {
    let many = String::from_iter((0..900).map(|it| format!("p n{}x q\np {it:04} p\n", 2 * it)));
    let long = "x ".repeat(900);
    for text in [
        format!("@NFA\n{many}q 7 p\nq 8 p\nq 9 p\nq 010 p\nq a q\nq a r"),
        format!("@NFA\n%Alphabet-enum a b c d unused\n\"{long}\" a q\nq b q\nq c q\nq d q"),
        "@NFA-bits\np !a7 & !a6 & a5 & a4 & (!a3 | !a2 & !a1 | a2 & a1 & a0) q".into(),
        "@NFA-intervals\n%Alphabet-bytes\np [^\\n] q\nq [\\min-\\max] p".into(),
    ] {
        let (first, second) = (read(&text), read(&read(&text).to_dot()));
        assert_eq!(triples(&second), triples(&first));
        assert_eq!(second.legend().alphabet(), first.legend().alphabet());
    }
    let letters = Automaton::try_from(
        mata_parse::regex::compile(r"\pL", &Default::default(), &Budget::new()).unwrap(),
    );
    let letters = letters.unwrap();
    assert_eq!(read(&letters.to_dot()).legend(), letters.legend());
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn the_sample_in_each_format() {
    let door = read(&samples()[0].1);
    let texts = written_formats().map(|format| format!("--- {format}\n{}", text_in(&door, format)));
    insta::assert_snapshot!(String::from_iter(texts));
}

#[test]
fn a_transducer_comes_back_from_att_text() {
    for text in [
        "0\t1\ta\tb\n0\n1\t0\tc\t<eps>\n1\t1\t<eps>\td\n",
        "3\t3\t1\t0\n3\t5\t2\t2\n5\n",
    ] {
        assert_eq!(text_in(&read(&read(text).to_mata()), Format::Att), text);
    }
    // The state between the tapes has two ways on, so it stays.
    let branching = read("@NFT\n%Initial q0\n%Final q0\n%Levels q1:1\nq0 1 q1\nq1 2 q0\nq1 3 q0");
    assert_eq!(
        text_in(&branching, Format::Att),
        "0\t1\t1\t0\n0\n1\t0\t0\t2\n1\t0\t0\t3\n"
    );
}

#[test]
fn a_format_says_what_it_cannot_hold() {
    for (text, format, cause) in [
        ("@NFT\np 1 p", Format::Ba, "transducer"),
        ("@NFT\n%LevelsNum 3\np 1 p", Format::Att, "two tapes"),
        ("@NFT\np 4294967294 p", Format::Att, "any letter"),
        ("@NFT\n%Levels p:1\np 1 p", Format::Att, "level 1"),
        ("@NFA\np 4294967295 q", Format::Timbuk, "epsilon"),
        ("@NFA\np a q", Format::Vtf, "only read"),
        ("@NFA\np a q", Format::Walnut, "only read"),
        ("@NFT\np 2000000 p", Format::Foma, "code point"),
    ] {
        let error = read(text).to_text(format, &Budget::new()).unwrap_err();
        assert!(
            error.to_string().contains(cause) && error.limit_error().is_none(),
            "{error}"
        );
    }
    let wide = format!(
        "@NFA-bits\np {} q",
        Vec::from_iter((0..70).map(|it| format!("a{it}"))).join(" | ")
    );
    let error = read(&wide).to_text(Format::Ba, &Budget::new()).unwrap_err();
    assert!(error.limit_error().is_some());
}
