use mata::strings::transducer_from_automaton;
use mata::{Automaton, Budget, ErrorKind, Format, Language, Symbol};

#[test]
fn a_language_loses_its_epsilons_where_a_format_has_none() {
    let text = "@NFA\n%Epsilon e\n%Initial p\n%Final r\np e q\nq a r";
    let language = Language::from_mata(text).unwrap();
    let written = language.to_text(Format::Ba, &Budget::new()).unwrap();
    assert_eq!(written.text(), "p\na,p->r\na,q->r\nr\n");
}

#[test]
fn a_regex_comes_back_from_every_format() {
    for pattern in ["(ab|c)*[0-9]", r"\t+", "", r"[^\s\S]", r"\x00|[,>-]", "é?"] {
        let language = Language::from_regex(pattern).unwrap();
        for &format in Format::ALL
            .iter()
            .filter(|it| it.can_be_written() && it.read_as().is_some())
        {
            let text = language
                .to_text(format, &Budget::new())
                .unwrap()
                .into_text();
            let again = Language::try_from(text.parse::<Automaton>().unwrap()).unwrap();
            assert!(
                language.is_equivalent(&again).unwrap(),
                "{pattern} as {text}"
            );
        }
    }
}

#[test]
fn any_other_letter_of_foma_meets_characters() {
    for pattern in ["a[^ab]*", "(?s).0.", r"[^\n]|\n\n", "[^😀]x"] {
        let language = Language::from_regex(pattern).unwrap();
        let text = language
            .to_text(Format::Foma, &Budget::new())
            .unwrap()
            .into_text();
        assert!(text.lines().count() < 12, "{text}");
        let again = Language::try_from(text.parse::<Automaton>().unwrap()).unwrap();
        assert!(language.is_equivalent(&again).unwrap(), "{text}");
        assert!((!&language).is_equivalent(&!&again).unwrap(), "{text}");
        for word in ["az", "ab", "é0€", "😀x", "\n"] {
            assert_eq!(again.accepts(word), language.accepts(word), "{text}");
        }
    }
}

#[test]
fn a_rule_of_foma_copies_the_numbers_that_no_name_has() {
    let copy = "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0";
    let rule: Automaton = format!("0\t0\ta\tb\n{copy}").parse().unwrap();
    let budget = Budget::new();
    let transducer = transducer_from_automaton(&rule, &budget).unwrap();
    let [a, b] = ["a", "b"].map(|it| rule.legend().names().unwrap().symbol(it).unwrap());
    let [x, y] = [70, 71].map(Symbol::new);
    let relates = |input, output| {
        transducer
            .accepts(&[vec![input], vec![output]], &budget)
            .unwrap()
    };
    assert!(relates(a, b) && relates(x, x));
    assert!(!relates(a, a) && !relates(b, b) && !relates(x, y));

    let everything = Language::try_from(copy.parse::<Automaton>().unwrap()).unwrap();
    let error = everything.image(&transducer, None, &budget).unwrap_err();
    assert!(error.to_string().contains("only as characters"));
}

#[test]
fn from_mata_reads_no_other_format() {
    assert_eq!(
        Language::from_mata("a,p->q").unwrap_err().kind(),
        ErrorKind::Syntax
    );
}

#[test]
fn a_regex_that_could_not_be_read_again_is_not_written() {
    // Its loops nest as deep as it counts.
    let steps = (0..10_050).map(|it| format!("q{it} a q{0}\nq{0} b q{it}\n", it + 1));
    let text = format!("@NFA\n%Initial q0\n%Final q0\n{}", String::from_iter(steps));
    let error = Language::from_mata(&text).unwrap().to_regex().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
