use std::fs;

use crate::shell::{examples, run_in};

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = examples();
    for command in [
        "words -e 'a[a-z]*'",
        "determinize -e '[xy]*x[xy]{13}'",
        "sample -e a -n 99999999999",
    ] {
        let line =
            format!("(mata {command}; echo $? > status) | head -c 1 > /dev/null; cat status");
        assert_eq!(run_in(folder.path(), &line).0, "0\n", "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let (output, status) = run_in(examples().path(), "mata convert -e a > /dev/full");
    assert!(
        status == 2 && output.contains("cannot write"),
        "[{status}] {output}"
    );
}

#[test]
fn the_output_may_be_the_input_and_survives_a_failure() {
    let folder = examples();
    let read = || fs::read_to_string(folder.path().join("fours.mata")).unwrap();
    let (before, files) = (read(), fs::read_dir(&folder).unwrap().count());
    let failed = run_in(
        folder.path(),
        "mata minimize fours.mata -o fours.mata --max-states 1",
    );
    assert_eq!((failed.1, read()), (3, before));

    let expected = run_in(folder.path(), "mata minimize fours.mata").0;
    assert_eq!(
        run_in(folder.path(), "mata minimize fours.mata -o fours.mata"),
        (String::new(), 0)
    );
    assert_eq!(
        (read(), fs::read_dir(&folder).unwrap().count()),
        (expected, files)
    );
}

#[test]
fn names_cannot_command_the_terminal() {
    let folder = examples();
    fs::write(
        folder.path().join("odd.mata"),
        "@NFA\n%Initial p\n%Final q\np \"\x1b[2J\u{9b}\" q\n",
    )
    .unwrap();
    for line in [
        "mata empty odd.mata",
        "mata words odd.mata",
        "mata empty --json odd.mata",
        "mata empty '\x1b[2J'",
    ] {
        let (output, _) = run_in(folder.path(), line);
        assert!(
            output.contains("[2J") && !output.contains(['\x1b', '\u{9b}']),
            "{line}: {output:?}"
        );
    }
}
