use crate::Folder;

const ANSWERS: &str = "true false false false true false false";

#[test]
fn eager_mode_prints_the_agreed_columns() {
    let output = Folder::new().run("--min-dfa");
    assert_eq!((output.status, &*output.stderr), (0, ""));
    let header = "family\tid\tanswer\tload_ms\tops_ms\tstates\tmin_dfa\n";
    assert!(output.stdout.starts_with(header));
    assert_eq!(output.column("answer"), ANSWERS);
    assert_eq!(output.column("min_dfa"), "0 3 2 2 3 3 2");
    assert!(
        output
            .column("ops_ms")
            .split(' ')
            .all(|ms| ms.parse::<f64>().is_ok())
    );
}

#[test]
fn every_mode_and_disguise_gives_the_same_answers() {
    let folder = Folder::new();
    for mode in ["eager", "reduce", "lazy"] {
        for options in [
            "--in-process",
            "--shuffle 3 --min-dfa",
            "--reverse --min-dfa",
        ] {
            let output = folder.run(&format!("--mode {mode} {options}"));
            assert_eq!(
                (output.status, &*output.stderr),
                (0, ""),
                "{mode} {options}"
            );
            assert_eq!(output.column("answer"), ANSWERS);
        }
    }
}

#[test]
fn instances_can_be_chosen() {
    let folder = Folder::new();
    for (options, ids) in [
        ("--family incl,inter --solved", "disjoint three holds mixed"),
        ("--every 2", "disjoint explicit holds unknown"),
        ("--id mixed,three", "three mixed"),
    ] {
        assert_eq!(folder.run(options).column("id"), ids);
    }
    let output = folder.run("--family intr");
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("no instance has the family `intr`"));
}

#[test]
fn a_wrong_result_or_a_broken_input_fails_after_all_rows() {
    for (old, new, message) in [
        (
            "true\t0\t0",
            "false\t0\t0",
            "inter disjoint: the answer is true, not false",
        ),
        (
            "false\t5\t3",
            "false\t4\t3",
            "inter three: states is 5, over 4",
        ),
        (
            "false\t5\t3",
            "false\t5\t4",
            "inter three: min_dfa is 3, not 4",
        ),
        ("ends_in_b.mata", "absent.mata", "absent.mata"),
    ] {
        let folder = Folder::new();
        folder.replace("suite.tsv", old, new);
        let output = folder.run("--min-dfa");
        assert_eq!((output.status, output.stdout.lines().count()), (1, 8));
        assert!(output.stderr.contains(message), "{}", output.stderr);
    }
}

#[test]
fn a_broken_table_is_refused_with_its_line() {
    for (old, new, message) in [
        (
            "expected",
            "answer",
            "suite.tsv:1: the header has no column `expected`",
        ),
        (
            "false\t5\t3",
            "false\t5",
            "suite.tsv:3: 7 cells for 8 columns",
        ),
        ("false\t5", "false\tfive", "suite.tsv:3: states is `five`"),
        ("false\t5", "no\t5", "three expects `no`"),
    ] {
        let folder = Folder::new();
        folder.replace("suite.tsv", old, new);
        let output = folder.run("");
        assert_eq!((output.status, &*output.stdout), (2, ""));
        assert!(output.stderr.contains(message), "{}", output.stderr);
    }
}

#[test]
fn a_limit_costs_one_row() {
    let folder = Folder::new();
    let chain: String = (1..60)
        .map(|q| format!("q{q} 97 q{0}\nq{q} 98 q{0}\n", q + 1))
        .collect();
    let blowup = folder
        .read("ends_in_a.mata")
        .replace("%Final q1", "%Final q60")
        + &chain;
    folder.write("blowup.mata", &blowup);
    folder.replace(
        "suite.tsv",
        "complement.emp\tends_in_a",
        "complement.emp\tblowup",
    );
    for (options, answers, status) in [
        ("--timeout 0.5", "timeout false", 0),
        ("--max-memory 24M --timeout 100", "failed false", 0),
        ("--max-memory 24M --timeout 100 --strict", "failed false", 1),
    ] {
        let output = folder.run(&format!("--family compl {options}"));
        assert_eq!(
            (&*output.column("answer"), output.status),
            (answers, status)
        );
        assert!(output.column("ops_ms").starts_with("- "));
    }
}

#[test]
fn times_by_operation_go_to_their_own_file() {
    let folder = Folder::new();
    folder.run("--id mixed --operations operations.tsv");
    let mut output = folder.run("--id mixed");
    output.stdout = folder.read("operations.tsv");
    assert_eq!(
        output.column("operation"),
        "concatenation inclusion trim union"
    );
}
