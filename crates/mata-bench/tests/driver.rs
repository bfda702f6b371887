//! The lines that `mata-bench` prints. `benches/tests` runs it on whole tables.

use std::process::Command;

#[test]
fn a_program_prints_a_line_for_loading_for_its_answer_and_for_the_checks() {
    let output = Command::new(env!("CARGO_BIN_EXE_mata-bench"))
        .args("run inclusion.emp ba.mata ends_in_a.mata --min-dfa 100".split(' '))
        .current_dir("tests/fixtures")
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let [loading, answer, checks] = printed.lines().collect::<Vec<_>>()[..] else {
        panic!("{printed}");
    };
    assert!(loading.starts_with("load_ms="), "{loading}");
    assert!(answer.contains(" answer=true ops_ms="), "{answer}");
    assert_eq!(checks, "min_dfa=3");
}
