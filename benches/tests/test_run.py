import sys

import pytest

from harness import run_command

ANSWERS = "true false false false true false false"


def test_a_suite_prints_the_agreed_columns(folder):
    done = folder.run("suite suite.tsv --min-dfa")
    assert (done.returncode, done.stderr) == (0, "")
    assert " ".join(done.columns) == "family id answer load_ms ops_ms states min_dfa"
    assert done.columns["answer"] == ANSWERS
    assert done.columns["min_dfa"] == "0 3 2 2 3 3 2"
    assert all(float(ms) >= 0 for ms in done.columns["ops_ms"].split())


@pytest.mark.parametrize("mode", ["eager", "reduce", "lazy"])
@pytest.mark.parametrize("disguise", ["--shuffle 3", "--reverse"])
def test_every_mode_and_disguise_gives_the_same_answers(folder, mode, disguise):
    done = folder.run(f"suite suite.tsv --mode {mode} {disguise} --min-dfa")
    assert (done.returncode, done.stderr, done.columns["answer"]) == (0, "", ANSWERS)


def test_instances_can_be_chosen(folder):
    for options, ids in [
        ("--family incl,inter --solved", "disjoint three holds mixed"),
        ("--every 2", "disjoint explicit holds unknown"),
        ("--id mixed,three", "three mixed"),
    ]:
        assert folder.run(f"suite suite.tsv {options}").columns["id"] == ids
    done = folder.run("suite suite.tsv --family intr")
    assert (done.returncode, done.stderr) == (2, "error: no instance has the family intr\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("true\t0\t0", "false\t0\t0", "inter disjoint: the answer is true, not false"),
        ("false\t5\t3", "false\t4\t3", "inter three: states is 5, over 4"),
        ("false\t5\t3", "false\t5\t4", "inter three: min_dfa is 4 in the table, and we find 3"),
        ("ends_in_b.mata", "absent.mata", "absent.mata"),
    ],
)
def test_a_wrong_result_or_a_broken_input_fails_after_all_rows(folder, old, new, message):
    folder.replace("suite.tsv", old, new)
    done = folder.run("suite suite.tsv --min-dfa")
    assert (done.returncode, len(done.stdout.splitlines())) == (1, 8)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("expected", "answer", "suite.tsv:1: the header lacks expected"),
        ("false\t5\t3", "false\t5", "suite.tsv:3: 7 cells for 8 columns"),
        ("false\t5", "false\tfive", "suite.tsv:3: states is `five`"),
        ("false\t5", "no\t5", "three expects `no`"),
    ],
)
def test_a_broken_table_is_refused_with_its_line(folder, old, new, message):
    folder.replace("suite.tsv", old, new)
    done = folder.run("suite suite.tsv")
    assert (done.returncode, done.columns["id"]) == (2, "")
    assert message in done.stderr


def write_blowup(folder):
    """An automaton whose DFA has 2 ** 60 states."""
    chain = "".join(f"q{q} 97 q{q + 1}\nq{q} 98 q{q + 1}\n" for q in range(1, 60))
    ends_in_a = folder.read("ends_in_a.mata")
    folder.write("blowup.mata", ends_in_a.replace("%Final q1", "%Final q60") + chain)


@pytest.mark.parametrize(("strict", "status"), [("", 0), ("--strict", 1)])
def test_a_time_out_costs_one_row(folder, strict, status):
    write_blowup(folder)
    folder.replace("suite.tsv", "complement.emp\tends_in_a", "complement.emp\tblowup")
    done = folder.run(f"suite suite.tsv --family compl --timeout 1 {strict}")
    assert (done.columns["answer"], done.returncode) == ("timeout false", status)


def test_running_out_of_memory_is_no_error(folder, driver):
    write_blowup(folder)
    job = ["unary", "determinize", folder.path / "blowup.mata", "--max-memory", 8]
    assert run_command([driver.executable, *job], b"", [100] * 4)[1] == "failed"


def test_unary_operations_are_held_to_the_table(folder):
    done = folder.run("unary unary.tsv --solved")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.columns["operation"] == "determinize minimize reduce determinize reduce"
    assert done.columns["states"] == "3 3 3 2 2"

    folder.replace("unary.tsv", "5\t3\t3\t3", "5\t2\t4\t4")
    done = folder.run("unary unary.tsv")
    assert (done.returncode, done.stderr.count("ba.mata"), done.stderr.count("\n")) == (1, 3, 3)


def test_the_empty_language_may_be_listed_with_one_state(folder):
    folder.replace("ba.mata", "%Final q2 q4", "%Final")
    folder.replace("unary.tsv", "5\t3\t3\t3", "0\t0\t-\t1")
    done = folder.run("unary unary.tsv --file ba --solved")
    assert (done.returncode, done.columns["states"]) == (0, "0 0")


@pytest.mark.parametrize(("size", "status"), [(2, 1), (3, 0), (4, 0), (5, 1)])
def test_a_published_size_may_count_a_sink(folder, size, status):
    folder.write("hard.tsv", f"file\tpublished_states\nba.mata\t{size}\n")
    done = folder.run("hard hard.tsv --method race,backward")
    assert (done.returncode, done.columns["states"]) == (status, "3 3")


@pytest.mark.parametrize("per_process", [1, 2, 9])
def test_problems_go_on_after_a_wrong_answer_and_a_broken_file(folder, per_process):
    folder.write("yes.smt2", "(declare-const x Int) (assert (> x 1)) (check-sat)")
    folder.write("two.mona", "var1 x; x = 1;")
    rows = ["yes.smt2 sat -", "absent.smt2 ? -", "yes.smt2 unsat -", "two.mona sat 7"]
    table = "\n".join(["file expected example_length", *rows])
    folder.write("problems.tsv", table.replace(" ", "\t"))
    done = folder.run(f"solve problems.tsv --per-process {per_process}")
    assert (done.returncode, done.columns["answer"]) == (1, "sat - sat sat")
    assert "yes.smt2: expected is unsat in the table, and we find sat" in done.stderr
    assert "two.mona: example_length is 7 in the table, and we find 2" in done.stderr


def test_patterns_are_read_as_latin_1_and_may_be_refused(folder, driver):
    patterns = (folder.path / "patterns.re2").read_bytes().decode("latin-1").splitlines()
    rows = [driver.regex(pattern, 100) for pattern in patterns]
    assert [row["status"] for row in rows] == ["ok", "refused", "ok"]
    assert rows[-1]["states"] == "6"


def test_the_time_of_each_operation_is_kept(folder, driver):
    import tables
    from drivers import Settings

    mixed = tables.read_suite(folder.path / "suite.tsv")[5]
    operations = driver.program(mixed, Settings(folder.path)).operations
    assert [it["operation"] for it in operations] == ["concatenation", "inclusion", "trim", "union"]


@pytest.mark.skipif(sys.platform != "linux", reason="memory is read from /proc")
def test_memory_is_measured(folder, driver):
    instance = {"id": "-", "program": "intersection.emp", "inputs": "ends_in_a.mata ba.mata"}
    rows = [
        driver.program_memory(instance, folder.path),
        driver.determinization_memory(folder.path / "ba.mata"),
    ]
    assert [(row["states"], row["peak_kib"].isdigit()) for row in rows] == [
        ("5", True),
        ("3", True),
    ]


def test_a_comparison_writes_its_report(folder):
    done = folder.script("compare.py", ". out --parts lazy,growth --runs 1 --every 1000")
    assert done.returncode == 0, done.stderr
    report = folder.read("out/report.md")
    assert "| all | 0 of 3 |" in report
    assert "| operation | targets | 100 | 1000 | 10000 |" in report
    assert report.count(" MiB |\n") == 12


def test_an_example_that_the_table_denies_is_wrong(folder):
    folder.write("two.mona", "var1 x; x = 1;")
    folder.write("problems.tsv", "file\texpected\texample_length\ntwo.mona\tsat\t-\n")
    done = folder.run("solve problems.tsv")
    assert done.returncode == 1
    assert "two.mona: example_length is - in the table, and we find 2" in done.stderr


def test_the_trimmed_size_is_checked_even_if_the_operation_times_out(folder):
    write_blowup(folder)
    folder.write("unary.tsv", "file\ttrimmed_states\tdfa_states\nblowup.mata\t7\t1\n")
    done = folder.run("unary unary.tsv --solved --timeout 0.2")
    assert (done.returncode, done.columns["status"]) == (1, "timeout")
    assert "trimmed_states is 7 in the table, and we find 61" in done.stderr


def test_memory_is_measured_on_the_largest_products(folder):
    import tables
    from comparison import is_product, largest

    suite = tables.read_suite(folder.path / "suite.tsv")
    products = [it for it in suite if is_product(folder.path / it["program"])]
    assert [it["id"] for it in largest(products, "states", 5)] == ["three", "disjoint"]
