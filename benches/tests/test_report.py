import pytest

from report import write_report
from tables import TableError

EAGER = "family id answer load_ms ops_ms"


def report(folder, tables):
    for name, lines in tables.items():
        folder.write(f"{name}.tsv", "\n".join(lines).replace(" ", "\t"))
    write_report(folder.path)
    text = folder.read("report.md")
    return text.replace("\N{MULTIPLICATION SIGN}", "x").replace("\N{EN DASH}", "-")


def test_speedups_are_over_the_instances_that_both_finish(folder):
    ours = [EAGER, "f<g a true 1 1", "f<g b true 1 4", "f<g c true 1 9", "h d true 1 3"]
    peer = [EAGER, "f<g a true 9 2", "f<g b true 9 32", "f<g c timeout - -", "h d false 5 2"]
    lines = report(folder, {"mata-eager": ours, "libmata-eager": peer}).splitlines()
    assert r"| f\<g | 2 | 34.0 | 5.00 | 6.80x | 4.00x |" in lines
    assert r"| f\<g | 2 | 18.0 | 2.00 | 9.00x | 9.00x |" in lines
    assert r"| f\<g | libmata | 1 of 3 | 17.0 | 17.0 | 15.0 |" in lines
    assert "mata is slower on 1 of the 3 that take libmata over 1 ms." in lines
    assert "| h d | 2.00 | 3.00 |" in lines
    assert "**The answers differ** on `h` `d`." in lines
    plot = folder.read("cactus-families.svg")
    assert ">f&lt;g<" in plot
    assert plot.count("<polyline") == 6


def test_several_runs_give_the_median_and_the_range(folder):
    tables = {}
    for run, (first, last) in enumerate(
        [(20, "true 1 5"), (80, "timeout 1 -"), (30, "true 1 5")], 1
    ):
        tables[f"run-{run}/mata-eager"] = [EAGER, *(f"f {id} true 1 1" for id in "abc")]
        peer = [EAGER, f"f a true 1 {first}", "f b true 1 10", f"f c {last}"]
        tables[f"run-{run}/libmata-eager"] = peer
    text = report(folder, tables)
    assert "| f | 2 | 40.0 | 2.00 | 20.0x (15.0-45.0) | 17.3x |" in text
    assert "| f | libmata | 1 of 3 | 20.0 | 20.0 | 10.0 |" in text


def test_a_solver_is_compared_with_each_of_its_peers(folder):
    times = {"mata": (2, 4), "z3": (1, "-"), "cvc5": (8, 16)}
    tables = {
        f"{it}-arithmetic": ["family id ms", f"f a {a}", f"f b {b}"] for it, (a, b) in times.items()
    }
    text = report(folder, tables)
    assert "| family | z3 leaves | mata leaves | z3, ms |" in text
    assert "| f | 1 of 2 | 0 of 2 | 1.00 | 2.00 | 0.500x | 0.500x |" in text
    assert "| f | 0 of 2 | 0 of 2 | 24.0 | 6.00 | 4.00x | 4.00x |" in text
    assert folder.read("cactus-problems.svg").count("<polyline") == 6


def test_a_time_that_was_rounded_to_zero_does_not_stretch_the_plot(folder):
    times = {"mata": 2, "published": 0}
    report(
        folder,
        {f"{it}-minimize": ["family id ms", f"f a {ms}", "f b 50"] for it, ms in times.items()},
    )
    plot = folder.read("cactus-problems.svg")
    assert ">1 ms<" in plot
    assert not any(text in plot for text in ("\N{MICRO SIGN}s", "inf", "nan"))


def test_each_family_of_word_equations_has_its_own_panel(folder):
    lines = ["family id ms", "kepler a 2", "pcp b 3", "pcp c -"]
    text = report(folder, {f"{solver}-equations": lines for solver in ("mata", "z3", "cvc5")})
    assert "| pcp | 1 of 2 | 1 of 2 |" in text
    assert all(f">{it}<" in folder.read("cactus-equations.svg") for it in ("kepler", "pcp", "all"))


def test_a_folder_without_results_is_an_error(folder):
    with pytest.raises(TableError, match="no results to compare"):
        write_report(folder.path)
