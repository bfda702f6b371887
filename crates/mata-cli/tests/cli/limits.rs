use crate::shell::{examples, run_in};

const HARD: &str = "-e '[xy]*x[xy]{60}'";

#[test]
fn a_limit_ends_with_status_3_and_names_itself() {
    let folder = examples();
    let cases = [
        (
            format!("mata determinize {HARD} --max-states 100"),
            "100 states",
        ),
        (
            format!("mata --max-memory 1M minimize {HARD}"),
            "memory limit of 1 MiB",
        ),
        (
            format!("mata complement {HARD} --timeout 0.05"),
            "time limit",
        ),
        (
            "mata count -e '[xy]*x[xy]{60}|[xy]{60}x[xy]*' --length 199 --max-states 999".into(),
            "999 states",
        ),
        (
            "mata words -e '.*' --timeout 0.05 > /dev/null".into(),
            "time limit",
        ),
        (
            "mata empty -e '((x{1000}){1000}){1000}'".into(),
            "size limit",
        ),
        (
            "mata empty -e 'x{9}' --max-regex-size 8".into(),
            "size limit of 8",
        ),
        (
            "mata empty -e '((x))' --max-regex-nesting 1".into(),
            "limit of 1",
        ),
        ("mata empty less.mata --max-variables 1".into(), "variables"),
        (
            "mata run compare.emp even.mata fours.mata --max-states 1".into(),
            "1 states",
        ),
        ("yes | mata info - --max-memory 2M".into(), "memory limit"),
        // The pipe stays open and empty.
        (
            "mkfifo pipe; mata info - --timeout 0.05 <> pipe".into(),
            "time limit",
        ),
    ];
    for (line, cause) in cases {
        let (output, status) = run_in(folder.path(), &line);
        assert!(
            status == 3 && output.contains(cause),
            "{line}: [{status}] {output}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_memory_limit_follows_the_address_space() {
    let (output, status) = run_in(
        examples().path(),
        &format!("ulimit -v 90000; mata determinize {HARD}"),
    );
    assert!(
        status == 3 && output.contains("memory limit of 29 MiB"),
        "[{status}] {output}"
    );
}
