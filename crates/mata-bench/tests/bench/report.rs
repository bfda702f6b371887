use crate::Folder;

fn results(folder: &Folder, name: &str, rows: &str) {
    let table = format!("family id answer load_ms ops_ms states min_dfa\n{rows}\n");
    folder.write(name, &table.replace(' ', "\t"));
}

#[test]
fn speedups_are_over_the_instances_that_both_finish() {
    let folder = Folder::new();
    let ours = "f<g a true 1 1 - -\nf<g b true 1 4 - -\nf<g c true 1 9 - -\nh d true 1 3 - -";
    let peer = "f<g a true 9 2 - -\nf<g b true 9 32 - -\nf<g c timeout - - - -\nh d false 5 2 - -";
    results(&folder, "mata-eager.tsv", ours);
    results(&folder, "libmata-eager.tsv", peer);

    let output = folder.bench("report mata-eager.tsv libmata-eager.tsv");
    for line in [
        r"| f\<g | 2 | 34.0 | 5.00 | 6.80× | 4.00× |",
        r"| f\<g | 2 | 18.0 | 2.00 | 9.00× | 9.00× |",
        r"| f\<g | libmata | 1 of 3 | 17.0 | 17.0 | 15.0 |",
        "mata is slower on 1 of the 3 that take libmata over 1 ms.",
        "| h d | 2.00 | 3.00 |",
        "**The answers differ** on `h` `d`.",
    ] {
        assert!(output.stdout.contains(line), "{line}\n{}", output.stdout);
    }
    assert_eq!(folder.bench("report .").stdout, output.stdout);
    let plot = folder.read("cactus-families.svg");
    assert!(plot.contains(">f&lt;g<"));
    assert_eq!(plot.matches("<polyline").count(), 6);
}

#[test]
fn several_runs_give_the_median_and_the_range() {
    let folder = Folder::new();
    for (run, (peer, last)) in (1..).zip([(20, "true 1 5"), (80, "timeout 1 -"), (30, "true 1 5")])
    {
        let ours = "f a true 1 1 - -\nf b true 1 1 - -\nf c true 1 1 - -";
        let peer = format!("f a true 1 {peer} - -\nf b true 1 10 - -\nf c {last} - -");
        results(&folder, &format!("run-{run}/mata-eager.tsv"), ours);
        results(&folder, &format!("run-{run}/libmata-eager.tsv"), &peer);
    }
    let report = folder.bench("report .").stdout;
    for line in [
        "| f | 2 | 40.0 | 2.00 | 20.0× (15.0–45.0) | 17.3× |",
        "| f | libmata | 1 of 3 | 20.0 | 20.0 | 10.0 |",
    ] {
        assert!(report.contains(line), "{line}\n{report}");
    }
}

#[test]
fn a_solver_is_compared_with_each_of_its_peers() {
    let folder = Folder::new();
    for (solver, first, second) in [("mata", "2", "4"), ("z3", "1", "-"), ("cvc5", "8", "16")] {
        let table = format!("family id ms\nf a {first}\nf b {second}\n");
        folder.write(
            &format!("{solver}-arithmetic.tsv"),
            &table.replace(' ', "\t"),
        );
    }
    let report = folder.bench("report .").stdout;
    for line in [
        "| family | z3 leaves | mata leaves | z3, ms |",
        "| f | 1 of 2 | 0 of 2 | 1.00 | 2.00 | 0.500× | 0.500× |",
        "| f | 0 of 2 | 0 of 2 | 24.0 | 6.00 | 4.00× | 4.00× |",
    ] {
        assert!(report.contains(line), "{line}\n{report}");
    }
    assert_eq!(
        folder
            .read("cactus-problems.svg")
            .matches("<polyline")
            .count(),
        6
    );
}

#[test]
fn a_time_that_was_rounded_to_zero_does_not_stretch_the_plot() {
    let folder = Folder::new();
    for (name, first) in [("mata", "2"), ("published", "0")] {
        let table = format!("family id ms\nf a {first}\nf b 50\n");
        folder.write(&format!("{name}-minimize.tsv"), &table.replace(' ', "\t"));
    }
    folder.bench("report .");
    let plot = folder.read("cactus-problems.svg");
    assert!(plot.contains(">1 ms<") && !plot.contains("µs"), "{plot}");
    assert!(!plot.contains("inf") && !plot.contains("NaN"), "{plot}");
}

#[test]
fn a_folder_without_results_is_an_error() {
    let output = Folder::new().bench("report .");
    assert_eq!(
        (output.status, &*output.stderr),
        (2, "error: .: no results to compare\n")
    );
}

#[test]
fn each_family_of_word_equations_has_its_own_panel() {
    let folder = Folder::new();
    for solver in ["mata", "z3", "cvc5"] {
        folder.write(
            &format!("{solver}-equations.tsv"),
            "family\tid\tms\nkepler\ta\t2\npcp\tb\t-\n",
        );
    }
    assert!(
        folder
            .bench("report .")
            .stdout
            .contains("| pcp | 1 of 1 | 1 of 1 |")
    );
    let plot = folder.read("cactus-equations.svg");
    assert!(
        [">kepler", ">pcp", ">all"]
            .iter()
            .all(|it| plot.contains(it)),
        "{plot}"
    );
}
