//! Languages keep their letters through new operations, transducers, queries and files.

use mata::chars::Universe;
use mata::regex::RegexOptions;
use mata::strings::{Transducer, TransducerBuilder, replace_all, transducer_to_automaton};
use mata::{
    Alphabet, Automaton, AutomatonBuilder, Budget, ErrorKind, Format, Language, LegendKind,
    NameMeaning, ReadOptions, Symbol, SymbolNames, Word, single_word,
};

use crate::{assert_same, file, regex};

const FREE: &Budget = &Budget::new();

fn word(text: &str) -> Word {
    text.chars().map(Symbol::from).collect()
}

fn bytes(pattern: &str) -> Language {
    let options = RegexOptions::new().with_universe(Universe::Bytes);
    Language::from_regex_with(pattern, &options, FREE).unwrap()
}

fn listed(language: &Language) -> Vec<String> {
    language.words().map(|word| word.to_string()).collect()
}

fn replacing(old: &str, new: &str) -> Transducer {
    replace_all(&word(old), &word(new), &Alphabet::integers(0x3_0000), FREE).unwrap()
}

/// One transition.
fn mapping(labels: [Symbol; 2]) -> Transducer {
    let mut builder = TransducerBuilder::new(2).unwrap();
    builder.add_initial(0);
    builder.add_final(1);
    builder.add_transition(0, &labels, 1).unwrap();
    builder.finish(FREE).unwrap()
}

fn one_letter(name: &str) -> Language {
    file(&format!("@NFA\n%Initial p\n%Final q\np {name} q"))
}

#[test]
fn operands_with_other_classes_are_aligned_first() {
    let (paths, slash) = (regex("/[a-z]+/[0-9]+"), regex(".*/"));
    assert_same(
        &paths.left_quotient(&slash, FREE).unwrap(),
        &regex(r"([a-z]+/)?\d+"),
    );
    assert_same(
        &paths.right_quotient(&regex("/7"), FREE).unwrap(),
        &regex("/[a-z]+"),
    );
    assert_same(
        &regex("ab").shuffle(&regex(r"\d"), FREE).unwrap(),
        &regex(r"\dab|a\db|ab\d"),
    );
    let near = regex("ab").within_edit_distance(1, FREE).unwrap();
    assert_same(&near, &regex("(?s).?b|a.?|.ab|a.b|ab."));

    let parts = [regex("a.*"), regex(".*b"), regex("..?")];
    let all = Vec::from_iter(&parts);
    assert_same(
        &Language::union_all(&all, FREE).unwrap(),
        &regex("a.*|.*b|..?"),
    );
    assert_eq!(
        listed(&Language::intersect_all(&all, FREE).unwrap()),
        ["ab"]
    );
    assert!(Language::union_all(&[], FREE).unwrap().is_empty());
    assert_same(
        &Language::intersect_all(&[], FREE).unwrap(),
        &regex("(?s).*"),
    );
}

#[test]
fn named_states_and_letters_build_what_a_file_does() {
    let mut builder = AutomatonBuilder::new();
    builder.add_initial("q7");
    builder.add_final("the end");
    builder.add_letter("unused");
    builder.add_transition("q7", Some("send 10"), "3");
    builder.add_transition("3", None, "the end");
    builder.add_transition("3", Some("ack"), "q7");
    let built = builder.finish(FREE).unwrap();
    let expected = "@NFA\n%Alphabet-enum ack \"send 10\" unused\n%Initial p\n%Final q\np \"send 10\" q\nq ack p";
    for automaton in [built.to_mata().parse::<Automaton>().unwrap(), built] {
        let mut names = Vec::from_iter(automaton.nfa().states().map(|it| automaton.state_name(it)));
        names.sort();
        assert!(automaton.has_state_names() && names == ["3", "q7", "the end"]);
        assert_same(&!Language::try_from(automaton).unwrap(), &!file(expected));
    }
    assert!(!regex("a").automaton().has_state_names());
}

#[test]
fn numbers_are_numbers_again_after_saving() {
    for numbers in [&[7][..], &[0, 9], &[7, 97], &[]] {
        let nfa = single_word(&Vec::from_iter(numbers.iter().copied().map(Symbol::new)));
        let language = Language::from(nfa.clone());
        let loaded = file(&file(&language.to_mata()).to_mata());
        assert_eq!(loaded.legend(), language.legend());
        assert_eq!(loaded.to_regex().unwrap(), language.to_regex().unwrap());
        assert_same(
            &file(&Automaton::from(nfa).to_mata()),
            &regex(&language.to_regex().unwrap()),
        );
    }
    let seven = Language::from(single_word(&[Symbol::new(7)]));
    assert_eq!(file(&seven.to_mata()).to_regex().unwrap(), r"\x07");
    assert!(seven.to_text(Format::Ba, FREE).unwrap().warnings()[0].contains("taken for digits"));
    assert_eq!(one_letter("7").legend().kind(), LegendKind::Names);
    let error = Language::from_mata("@NFA\n%Letters-numbers\np x q").unwrap_err();
    assert!(error.to_string().starts_with("line 3, column 3"), "{error}");
}

#[test]
fn code_points_become_few_classes() {
    let words = regex(r"\pL+[0-9é]");
    let back =
        Language::from_code_points(&words.on_tape(None, FREE).unwrap(), Universe::Unicode, FREE);
    assert_same(back.as_ref().unwrap(), &words);
    assert_eq!(back.unwrap().legend().alphabet().len(), 4);
    for (number, universe) in [(0xd800, Universe::Unicode), (0x100, Universe::Bytes)] {
        let error =
            Language::from_code_points(&single_word(&[Symbol::new(number)]), universe, FREE);
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Alphabet);
    }
}

#[test]
fn utf8_goes_between_text_and_bytes() {
    let encoded = regex("[é€]x").encode_utf8(FREE).unwrap();
    assert_eq!(
        encoded.legend().classes().unwrap().universe(),
        Universe::Bytes
    );
    assert_same(&encoded, &bytes(r"(\xc3\xa9|\xe2\x82\xac)x"));
    assert_same(
        &bytes("(?s)..").decode_utf8(FREE).unwrap(),
        &regex(r"[\x00-\x7f]{2}|[\x80-\x{7ff}]"),
    );
}

#[test]
fn a_transducer_answers_in_characters() {
    let euro = replacing("EUR", "€");
    assert_same(
        &regex(r"\d+EUR").image(&euro, None, FREE).unwrap(),
        &regex(r"\d+€"),
    );
    assert_eq!(
        listed(&regex("5€").preimage(&euro, None, FREE).unwrap()),
        ["5€", "5EUR"]
    );
    let error = bytes("EUR").image(&euro, None, FREE).unwrap_err();
    assert!(error.to_string().contains("writes symbol 8364"));

    let anything = mapping(['a'.into(), Transducer::ANY]);
    assert_same(
        &regex("a").image(&anything, None, FREE).unwrap(),
        &regex("(?s)."),
    );
    assert_eq!(
        listed(&bytes("a").image(&anything, None, FREE).unwrap()).len(),
        256
    );
    let bits = file("@NFA-bits\n%Initial p\n%Final q\np a1 q");
    assert_eq!(
        bits.image(&euro, None, FREE).unwrap_err().kind(),
        ErrorKind::Alphabet
    );
}

#[test]
fn a_transducer_answers_in_names_and_numbers() {
    let image = |language: &Language, labels, names| {
        let image = language.image(&mapping(labels), names, FREE)?;
        assert_eq!(image.legend().kind(), language.legend().kind());
        Ok::<_, mata::Error>(listed(&image))
    };
    let (a_to_b, one_to_zero) = (['a', 'b'].map(Symbol::from), [1, 0].map(Symbol::new));
    assert_eq!(image(&one_letter("a"), a_to_b, None).unwrap(), ["b"]);
    assert_eq!(image(&one_letter("97"), a_to_b, None).unwrap(), ["98"]);
    assert_eq!(
        image(&one_letter("a"), ['a'.into(), Transducer::ANY], None).unwrap(),
        ["a"]
    );
    assert_eq!(
        image(&single_word(&word("a")).into(), a_to_b, None).unwrap(),
        ["98"]
    );
    assert_eq!(
        listed(
            &one_letter("b")
                .preimage(&mapping(a_to_b), None, FREE)
                .unwrap()
        ),
        ["a"]
    );

    let names = SymbolNames::from_iter(["ack", "send"]);
    assert_eq!(
        image(&one_letter("send"), one_to_zero, Some(&names)).unwrap(),
        ["ack"]
    );
    assert_eq!(
        image(
            &one_letter("other"),
            [Transducer::ANY, Symbol::MIN],
            Some(&names)
        )
        .unwrap(),
        ["ack"]
    );
    assert!(image(&one_letter("send"), [1, 5].map(Symbol::new), Some(&names)).is_err());
    for unclear in ["send", "1"] {
        let error = image(&one_letter(unclear), one_to_zero, None).unwrap_err();
        assert!(error.to_string().contains("pass the names"));
    }
    let numbers = ReadOptions::new().with_name_meaning(NameMeaning::CodePoints);
    assert_eq!(
        image(&one_letter("1").with_options(&numbers), one_to_zero, None).unwrap(),
        ["0"]
    );
}

#[test]
fn a_query_answers_in_the_common_letters() {
    let both = [&one_letter("send"), &one_letter("ack")];
    let found = Language::query(&both, FREE, |query, both| {
        query.subset_counterexample(both[1], both[0], FREE)
    });
    assert_eq!(found.unwrap().unwrap().to_string(), "ack");
}

#[test]
fn a_picture_of_a_transducer_shows_inputs_and_outputs() {
    let escape = replace_all(&word("<"), &word("&lt;"), &Alphabet::integers(128), FREE).unwrap();
    let picture = transducer_to_automaton(&escape, FREE).unwrap().to_dot();
    assert!(
        picture.contains("[^<]/same") && picture.contains("ε/;") && !picture.contains("tape 0")
    );
    assert!(picture.contains(r"letters: [\\x00-\\x7f]"), "{picture}");
}
