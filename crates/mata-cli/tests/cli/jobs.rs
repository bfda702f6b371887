//! Teaching, globs, lexers, baselines, lists of words and batches of scripts.

use std::fs;

use insta::assert_snapshot;

use crate::shell::{run_in, transcript};

#[test]
fn alphabets_and_printable_words() {
    assert_snapshot!(transcript(
        r"
        mata universal --alphabet ab -e '(a|b)*'
        mata universal --alphabet a-c -e '[a-c]*|x'
        mata universal --alphabet 012 --json even.mata
        mata universal --alphabet 0 even.mata
        mata universal --alphabet 01 less.mata
        mata complement --alphabet ab -e '.*aa.*' | mata complement - --to regex
        mata words --alphabet 'a ' -e '.{2}'
        mata accepts --alphabet 'a b' -e 'a.b' 'a b'
        mata subset -e '.+' -e '[ -~]'
        mata subset --printable -e '.+' -e '[ -~]'
        mata universal --printable -e '.*'
        mata sample --printable -e '.{200}\t' | tr -d ' -~' | wc -c | tr -d ' '
        mata determinize --subset-names --alphabet ab -e '.*ab'
        "
    ));
}

#[test]
fn many_against_one() {
    assert_snapshot!(transcript(
        r"
        mata compare even.mata even.mata -e '[01]*0'
        mata compare even.mata fours.mata missing.jff less.mata -e '(' -e '[01]*1' even.mata
        mata compare --json --alphabet 01 even.mata fours.mata missing.jff
        mata compare --max-states 50 -e 'x+' -e 'x{500}' -e 'xx*'
        mata compare even.mata
        mata equiv even.mata even.mata fours.mata
        mata compare - - < even.mata
        "
    ));
}

#[test]
fn globs_and_lexers() {
    assert_snapshot!(transcript(
        r#"
        mata overlap --dialect glob -e 's3:Get*' -e 's3:*Object'
        mata subset --dialect path-glob -e 'src/*.{c,h}' -e '**/*.?'
        mata convert --dialect path-glob -e '*.{c' --to regex
        printf '["/api/*/", "/api/v1/"]' | mata audit --dialect path-glob - 2>/dev/null
        printf '/a/\n' | mata audit --dialect glob --rule-format slashes -
        mata audit --lexer --dialect python tokens.json
        mata audit --longest-match --dialect python --json tokens.json
        mata audit --dialect python tokens.json
        printf '(?<=a)b\n[bc]\n' | mata audit --lexer --dialect js --overlaps -
        mata audit --lexer --search tokens.json 2>&1 | head -n 1
        "#
    ));
}

#[test]
fn baselines() {
    assert_snapshot!(transcript(
        r"
        mata audit --search --json rules.txt > known.json 2>/dev/null
        (echo /^HEAD/; cat rules.txt) | mata audit --search --baseline known.json -
        (echo /^HEAD/; cat rules.txt; echo /^HEAD/) | mata audit --search --baseline known.json -
        printf 'x{500}\n' > hard.txt; mata audit --max-states 100 --json hard.txt > known.json
        mata audit --max-states 100 --json --baseline known.json hard.txt
        mata audit --baseline missing.json hard.txt
        mata audit --baseline hard.txt hard.txt
        "
    ));
}

#[test]
fn words_and_tables() {
    assert_snapshot!(transcript(
        r"
        printf 'tap\r\ntop\r\n\r\ntaps\r\ntops\r\n' | mata from-words --to regex
        printf 'caf\351 \n' | mata from-words --bytes | mata words -
        printf 'ok\ncaf\351\n' | mata from-words
        mata from-words < /dev/null | mata empty -
        mata minimize -e '\d+px' --to table
        mata convert even.mata --to table
        mata convert -e '[ab]*a[ab]{30}' --to table --max-states 1000
        "
    ));
}

#[test]
fn many_scripts_are_answered_as_on_one_thread() {
    let folder = tempfile::tempdir().unwrap();
    for n in 0..60 {
        // Every seventh is slower, so that later ones overtake it.
        let width = if n % 7 == 0 { 300 } else { 2 };
        let script = match n % 5 {
            0 => "(assert x)(check-sat)".into(),
            _ => format!(
                r#"(declare-const x String)(assert (= (str.len x) {n}))(echo "{n}")(check-sat)
                (assert (str.in_re x ((_ re.loop 0 {width}) (str.to_re "ab"))))(check-sat)"#
            ),
        };
        fs::write(folder.path().join(format!("{n:02}.smt2")), script).unwrap();
    }
    for flags in ["", "--json", "--count"] {
        let line = |threads| {
            format!(
                "mata solve {flags} --threads {threads} 0*.smt2 missing.smt2 [1-5]*.smt2 2>errors; echo $?; cat errors"
            )
        };
        let [one, many] = [1, 4].map(|threads| run_in(folder.path(), &line(threads)));
        assert!(one.0.lines().count() > 60);
        assert_eq!(one, many);
    }
}
