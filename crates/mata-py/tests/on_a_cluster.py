"""mata.distributed on two worker processes. test_examples.py runs this, held to the loopback."""

import itertools
import os
import random
import runpy
import signal
import warnings
from functools import partial

import pytest
from dask.sizeof import sizeof
from distributed import Client

import mata
from mata import Language, Pattern, distributed
from support import PACKAGE, ROOT, regex

PIECES = ["a", "b", "c", "[ab]", "[bc]", "a*", "b?", "(a|bc)", "^"]
RULES = ["".join(random.Random(seed).choices(PIECES, k=3)) for seed in range(60)]


@pytest.fixture(scope="module")
def client():
    local_cluster = runpy.run_path(str(PACKAGE / "examples" / "dask_audit.py"))["local_cluster"]
    with local_cluster(2) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        ([*RULES, "(", "# note", "a{,3}"], {"overlaps": True, "dialect": "pcre"}),
        ([*RULES[:20], ".*", regex("x"), "y"], {"search": True, "lines": range(2, 30)}),
        (dict(enumerate(RULES)), {"longest_match": True}),
        (ROOT / "fixtures/example/rules.txt", {"bytes": True, "overlaps": True}),
        (RULES, {"baseline": mata.audit(RULES[:30])}),
        ([], {}),
    ],
)
def test_an_audit_is_that_of_one_machine(client, rules, options):
    results = []
    for audit in (mata.audit, partial(distributed.audit, client)):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", mata.ParseWarning)
            report = audit(rules, **options)
        own = [str(it.message) for it in said if it.category is mata.ParseWarning]
        results.append((report, report.comments, own))
    assert results[0] == results[1]


def test_a_list_is_compiled_once_on_each_worker(client, tmp_path):
    def count_compilations():
        original = distributed._mata.compile_audit

        def counted(*arguments, **keywords):
            with open(tmp_path / "log", "a") as log:
                print(os.getpid(), file=log)
            return original(*arguments, **keywords)

        distributed._mata.compile_audit = counted

    client.run(count_compilations)
    seen = []
    distributed.audit(client, RULES, progress=seen.append)
    workers = (tmp_path / "log").read_text().split()
    assert 1 <= len(workers) == len(set(workers))
    assert (seen[-1].done, seen[-1].total) == (16, 16)
    assert not any(client.run(lambda: distributed._compiled).values())


def test_all_pairs(client):
    languages, pairs = list(map(regex, RULES)), list(itertools.combinations(range(60), 2))
    found = distributed.all_pairs(client, RULES)
    assert list(found) == [(i, j) for i, j in pairs if languages[i] & languages[j]]
    assert all(word in languages[i] and word in languages[j] for (i, j), word in found.items())
    within = distributed.all_pairs(client, map(Pattern, RULES), lambda a, b: a <= b or None)
    assert list(within) == [(i, j) for i, j in pairs if languages[i] <= languages[j]]
    hard = [regex("[ab]*a[ab]{40}")] * 2
    [limit] = distributed.all_pairs(
        client, hard, partial(Language.intersect, max_states=9)
    ).values()
    assert isinstance(limit, mata.StateLimitError)


def test_a_batch_keeps_its_order(client, tmp_path):
    paths = [tmp_path / f"{n}.smt2" for n in range(40)]
    for n, path in enumerate(paths):
        path.write_text(f"(declare-const x Int) (assert (= (* 2 x) {n}))", encoding="utf-16")
    paths[3].write_text("(assert x)")
    paths[5].unlink()
    results = distributed.solve(client, [*paths, ROOT / "fixtures/example/parity.mona"], timeout=60)
    assert isinstance(results[3], mata.ParseError) and isinstance(results[5], FileNotFoundError)
    assert [it.model for it in results[0:40:2]] == [{"x": n} for n in range(20)]
    assert results[7].answer == "unsat" and isinstance(results[40], mata.Analysis)
    assert distributed.solve(client, []) == []


def test_bad_input_is_raised_on_the_client(client):
    with pytest.raises(mata.RegexError, match=r"items\[1\]: this parenthesis"):
        distributed.all_pairs(client, ["a", "("])
    with pytest.raises(ValueError, match="dialect is one of"):
        distributed.audit(client, ["a"], dialect="java")
    with pytest.raises(FileNotFoundError):
        distributed.audit(client, "missing.txt")
    with pytest.raises(TypeError, match="list of paths"):
        distributed.solve(client, "one.smt2")


def test_dask_sees_the_true_size():
    large = regex("x{100000}")
    assert sizeof(large) >= large.to_nfa().memory_usage > 1_000_000


def test_the_loss_of_a_worker(client, tmp_path):
    def dies_once(left, right):
        if right.num_states == 30 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return right.num_states - left.num_states

    found = distributed.all_pairs(client, ["x" * n for n in range(40)], dies_once)
    assert (tmp_path / "died").exists()
    assert found == {(i, j): j - i for i, j in itertools.combinations(range(40), 2)}

    client.wait_for_workers(2)
    doomed = list(client.run(os.getpid).values())[:1]

    def kill_one(_):
        while doomed:
            os.kill(doomed.pop(), signal.SIGKILL)

    report = distributed.audit(client, RULES * 5, overlaps=True, progress=kill_one)
    assert not doomed and report == mata.audit(RULES * 5, overlaps=True)
