use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::shell::transcript;

#[test]
fn scripts_get_answers_and_a_status() {
    let printed = transcript(
        r#"
        echo '(assert false) (check-sat)' > no.smt2; mata solve no.smt2
        echo '(assert (= 1 "a")) (check-sat)' > wrong.smt2; mata solve wrong.smt2
        mata solve no.smt2 missing.smt2 sanitizer.smt2
        mata solve --json wrong.smt2 - < no.smt2
        mata solve --max-states 5 sanitizer.smt2 --json
        mata solve --timeout 0 no.smt2
        mata solve --timeout 0 no.smt2 wrong.smt2 > /dev/null 2>&1
        iconv -t UTF-16 no.smt2 | mata solve
        iconv -t UTF-32BE no.smt2 | mata solve
        printf '%s' '(declare-const |"| String) (declare-const n Int) (assert (= |"| "\ud800")) (assert (= n 99999999999999999999)) (check-sat)' | mata solve --json
        mata solve - -
        mata solve .
        mata solve
        "#,
    );
    insta::assert_snapshot!(printed);
}

#[test]
fn statistics_follow_each_script() {
    let printed = transcript(
        r#"
        echo '(declare-const n Int) (check-sat) (assert (< n n)) (check-sat)' > two.smt2
        mata solve --stats two.smt2 | sed 's/[0-9]*[.][0-9]*/T/'
        mata solve --stats --json two.smt2 | tail -1 | grep -o '"counts":{"checks":[0-9]*'
        echo 'true;' | mata solve --stats
        "#,
    );
    insta::assert_snapshot!(printed);
}

#[test]
fn mona_programs_get_a_verdict_and_least_examples() {
    let printed = transcript(
        r#"
        echo 'var0 a; var1 x; var2 S; a & x > 1 & S = {0, x};' > some.mona; mata solve some.mona
        mata solve --json some.mona
        echo '(true);' > all.MONA; mata solve all.MONA some.mona --json
        mata solve --language mona < all.MONA
        printf '\357\273\277\r\n # caf\351\r\nfalse;' | mata solve
        iconv -t UTF-16 some.mona | mata solve --count
        printf '\n\nws2s; true;' | mata solve
        echo 'x < 1;' | mata solve --json
        mata solve --max-states 3 some.mona
        mata solve --max-states 3 some.mona --json
        "#,
    );
    insta::assert_snapshot!(printed);
}

#[test]
fn solutions_are_counted_listed_and_written() {
    let printed = transcript(
        r#"
        echo '(declare-const n Int) (assert (= (mod n 3) 1))' > all.smt2; mata solve --count all.smt2
        (cat all.smt2; echo '(assert (< 0 n 9))') > few.smt2; mata solve --count --json few.smt2 all.smt2
        mata solve --list few.smt2
        mata solve --list all.smt2 | head -2
        mata solve --list -n 2 --json all.smt2
        echo 'var2 S; S sub {1};' | mata solve --list
        mata solve --automaton few.smt2 | mata words - -n 3
        mata solve --dot few.smt2
        mata solve --count sanitizer.smt2
        mata solve --list -n 2 --json sanitizer.smt2
        mata solve --automaton ports.smt2 | mata equiv - -e '0?8[0-9]80'
        echo '(declare-const x String) (declare-const n Int)' | mata solve --count
        mata solve --count --max-states 3 few.smt2
        mata solve --count --list few.smt2 2>&1 | head -1
        "#,
    );
    insta::assert_snapshot!(printed);
}

#[test]
fn a_client_gets_each_response_before_it_sends_more() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mata"));
    let mut solver = command
        .arg("solve")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut requests, mut responses) = (
        solver.stdin.take().unwrap(),
        BufReader::new(solver.stdout.take().unwrap()).lines(),
    );
    for (request, expected) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-fun x () String)", "success"),
        ("(assert (= (str.++ x \"b\") \"ab\"))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (x))", "((x \"a\"))"),
        ("(exit)", "success"),
    ] {
        requests.write_all(request.as_bytes()).unwrap();
        assert_eq!(responses.next().unwrap().unwrap(), expected);
    }
    assert!(solver.wait().unwrap().success());
}
