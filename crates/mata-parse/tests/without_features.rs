//! An input that needs a feature gets an error that names it. Run with `--no-default-features`.

#[cfg(not(feature = "jflap"))]
mod jflap {
    use mata_core::Budget;
    use mata_parse::{Automaton, Format, ReadOptions, Reader};

    #[test]
    fn a_file_is_refused_however_its_format_is_known() {
        let reader = || Reader::new(&ReadOptions::new(), &Budget::new());
        for result in [
            reader().add_file("../../fixtures/formats/door.jff"),
            reader().add_text("<structure><type>fa</type></structure>"),
            reader().add_bytes("empty.jff", b""),
            reader().with_format(Format::Jflap).add_text("a,p->q"),
        ] {
            assert!(result.unwrap_err().message().contains("feature `jflap`"));
        }
    }

    #[test]
    fn writing_is_refused() {
        let automaton: Automaton = "a,p->q".parse().unwrap();
        let written = automaton.to_text(Format::Jflap, &Budget::new());
        assert!(written.unwrap_err().to_string().contains("feature `jflap`"));
    }

    #[test]
    fn dot_keeps_the_entities_of_xml() {
        let text = r#"digraph { __start0 -> p; p -> p [label="&lt;&amp;&apos;&quot;&gt;"] }"#;
        let automaton: Automaton = text.parse().unwrap();
        assert_eq!(
            automaton.legend().names().unwrap().name(0.into()),
            Some("<&'\">")
        );
    }
}

#[cfg(not(feature = "json"))]
mod json {
    use mata_core::Budget;
    use mata_parse::regex::{RegexOptions, Rule, RuleFormat, read_rules, read_rules_as};
    use mata_parse::{Encoding, Text, decode};

    fn text(list: &str) -> Text<'_> {
        decode(list.as_bytes(), Encoding::Detect).unwrap()
    }

    fn asks_for_the_feature(rule: &Rule) -> bool {
        let compiled = rule.compile(&RegexOptions::new(), &Budget::new());
        compiled.is_err_and(|error| error.message().contains("feature `json`"))
    }

    #[test]
    fn no_line_of_a_json_list_is_taken_for_a_pattern() {
        for list in [
            r#"["a", "b"]"#,
            "# why\n[\n  \"a\",\n  \"b\"\n]",
            "\"a\"\n\"b\"\nc",
            r#"[{"pattern": "a"}]"#,
            "{\n  \"number\": \"[0-9]+\"\n}",
            "[ ]",
        ] {
            let rules = read_rules(&text(list));
            assert!(
                !rules.is_empty() && rules.iter().all(asks_for_the_feature),
                "{list}"
            );
        }
        let stated = read_rules_as(&text("a"), RuleFormat::Json);
        assert!(asks_for_the_feature(&stated[0]));
    }

    #[test]
    fn other_lists_are_read() {
        let rules = read_rules(&text("[^\"]*\n[a-z]+\n\nhref=\"a\"\n/a/i"));
        assert!(rules.len() == 4 && !rules.iter().any(asks_for_the_feature));
        let stated = read_rules_as(&text("\"a\""), RuleFormat::Plain);
        assert!(!asks_for_the_feature(&stated[0]));
    }
}

#[cfg(not(feature = "unicode-names"))]
mod unicode_names {
    use mata_core::Budget;
    use mata_parse::regex::{Dialect, RegexErrorKind, RegexOptions, compile};

    #[test]
    fn the_name_of_a_character_is_refused() {
        let python = RegexOptions::new().with_dialect(Dialect::Python);
        for pattern in [r"a\N{DIGIT ONE}", r"[\N{DIGIT ONE}]"] {
            let error = compile(pattern, &python, &Budget::new()).unwrap_err();
            assert_eq!(
                (error.kind(), error.span()),
                (RegexErrorKind::Unsupported, 1..14)
            );
            assert!(error.message().contains("feature `unicode-names`"));
        }
    }
}
