import itertools
import pickle
import random
import re
import sys
from xml.etree import ElementTree

import pytest

import mata
from mata import ANY, EPSILON, Language, Nfa, SymbolNames, Transducer
from support import NAMES, python, regex

LOOP = Nfa([(0, range(5), 1), (1, 7, 0), (1, EPSILON, 2)], [0], [2])


def labels(picture):
    texts = ElementTree.fromstring(picture.render()).iter("{http://www.w3.org/2000/svg}text")
    return {text.text for text in texts}


def test_labels(graphviz):
    assert labels(mata.plot(LOOP)) == {"0", "1", "2", "0-4", "7", "ε"}
    assert "a, b, 2, 3, 4" in labels(mata.plot(LOOP, names=SymbolNames("ab")))
    assert "[a-z]" in labels(mata.plot(regex("[a-z]+")))


@pytest.mark.parametrize(
    ("transitions", "names", "expected"),
    [
        ([(ANY, 1)], None, {"any/1"}),
        ([("a", "b"), ("c", "b"), ("/", EPSILON)], None, {"[ac]/b", "[/]/ε"}),
        ([(range(97, 123),) * 2, (" ", "é")], None, {"[a-z]/same", "[ ]/é"}),
        ([(range(ANY),) * 2], None, {"any/same"}),
        ([(range(9), EPSILON)], None, {"[0\N{EN DASH}8]/ε"}),
        ([(0, 1), (1, 2)], SymbolNames(["send", "<b>"]), {"send/<b>", "<b>/2"}),
        ([(0, 1)], {0: "a/b", 1: "any"}, {'"a/b"/"any"'}),
    ],
)
def test_a_transducer_shows_inputs_and_outputs(graphviz, transitions, names, expected):
    transducer = Transducer([(0, it, 0) for it in transitions], [0], [0]).reduce()
    assert labels(mata.plot(transducer, names=names, clusters=True)) == {"0", *expected}


@pytest.mark.parametrize("seed", range(100))
def test_the_picture_of_a_transducer_has_its_tuples(seed):
    rng = random.Random(seed)
    tapes = rng.randint(1, 3)

    def some_labels():
        choices = rng.choice([("a", "b", "ab", EPSILON), (range(97, 99), EPSILON)])
        return rng.choices(choices, k=tapes)

    steps = [(rng.randrange(3), some_labels(), rng.randrange(3)) for _ in range(5)]
    transducer = Transducer(steps, [0], [rng.randrange(3)], num_tapes=tapes)
    if seed % 2:
        transducer = transducer.reduce()

    def readings(cells, last=""):
        if not cells:
            return [[]]
        own = {"ε": [""], "same": [last]}.get(cells[0], cells[0].strip("[]"))
        return [[it, *rest] for it in own for rest in readings(cells[1:], it or last)]

    dot = transducer.to_dot()
    drawn = [
        (int(source), reading, int(target))
        for source, target, text in re.findall(r'(\d+) -> (\d+) \[label="(.*?)"', dot)
        for way in re.split(r", |,\\n", text)
        for reading in readings(way.split("/"))
    ]
    initial = map(int, re.findall(r"__start\d+ -> (\d+)", dot))
    finals = map(int, re.findall(r"(\d+) \[.*doublecircle", dot))
    copy = Transducer(drawn, initial, finals, num_tapes=tapes)
    for words in itertools.product(["", "a", "b", "ab", "bb"], repeat=tapes):
        assert copy.accepts(words) == transducer.accepts(words)


def test_state_names_are_kept(graphviz):
    protocol = Language.from_mata(NAMES)
    assert labels(mata.plot(protocol)) == {"idle", "busy", "send", "ack"}
    for language in (protocol, pickle.loads(pickle.dumps(protocol))):
        rows = language.to_pandas().to_numpy().tolist()
        assert sorted(rows) == [["busy", "ack", "idle"], ["idle", "send", "busy"]]
    assert dict(protocol.to_networkx().nodes(data="name")) == {0: "idle", 1: "busy"}
    assert Language.from_mata("@NFA\nq0 a q1").state_names == ["q0", "q1"]
    for language in (regex("a"), pickle.loads(pickle.dumps(regex("a"))), protocol.minimize()):
        assert language.state_names is None
        assert language.to_pandas()["source"][0] == 0


@pytest.mark.parametrize("name", ['"]; evil [x="', "<b>&amp;</b>", "\\N\\", "<script>"])
def test_names_stay_text(graphviz, name):
    assert name in labels(mata.plot(LOOP, names={7: name}))


def test_styles_and_clusters():
    source = mata.plot(
        LOOP,
        node_styles=[(lambda _: True, {"color": "blue"}), (LOOP.is_final, {"color": "red"})],
        edge_styles=[(lambda edge: 7 in edge.symbols, {"style": "dashed"})],
        clusters=True,
    ).source
    lines = [line.strip() for line in source.splitlines()]
    assert [line[0] for line in lines if '"color"="red"' in line] == ["2"]
    assert [line[:6] for line in lines if "dashed" in line] == ["1 -> 0"]
    assert source.count("subgraph cluster") == 2


def test_a_huge_range_has_a_short_label():
    assert len(mata.plot(Nfa.all_words(range(ANY)), names={0: "a"}).source) < 1000


def test_saving(graphviz, tmp_path):
    picture = mata.plot(LOOP)
    picture.save(tmp_path / "a.png")
    picture.save(tmp_path / "a.dot")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "a.dot").read_text(encoding="utf-8") == picture.source
    with pytest.raises(mata.GraphvizError, match="nonsense"):
        picture.save(tmp_path / "a.nonsense")


def test_inline_display(graphviz):
    for shown in (LOOP, Language(LOOP), Transducer.identity(LOOP), mata.plot(LOOP)):
        assert "<svg" in shown._repr_mimebundle_(include=None, exclude=None)["image/svg+xml"]
    assert "Too large" in regex("a{500}")._repr_mimebundle_()["text/plain"]


def test_missing_graphviz_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(mata.GraphvizError, match="apt install graphviz"):
        mata.plot(LOOP).render()
    assert "apt install graphviz" in LOOP._repr_mimebundle_()["text/plain"]


def test_exports():
    assert LOOP.to_pandas().to_numpy().tolist() == list(map(list, LOOP.transitions()))
    assert regex("[a-z]").to_pandas().to_dict("list")["symbol"] == ["[a-z]"]
    graph = LOOP.to_networkx()
    assert sorted((p, a, q) for p, q, a in graph.edges(data="symbol")) == list(LOOP.transitions())
    assert graph.nodes[2] == {"initial": False, "final": True}
    assert regex("[a-z]").to_networkx().number_of_edges() == 1


def test_exports_keep_epsilons():
    steps = [("p", "b", "q"), ("p", None, "q"), ("q", None, "r")]
    language = Language.from_transitions(steps, "p", "r")
    table = language.to_pandas()
    assert table.fillna("none").to_numpy().tolist() == [[p, a or "none", q] for p, a, q in steps]
    edges = language.to_networkx().edges(data="symbol")
    assert list(edges) == [(0, 1, "b"), (0, 1, None), (1, 2, None)]


def test_the_extras_are_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        LOOP.to_pandas()
    script = "import sys, mata.libmata.plotting, mata.libmata.nfa.nfa; print(*sys.modules)"
    extras = {"pandas", "networkx", "graphviz", "IPython", "dask", "typing_extensions"}
    assert not extras & set(python("-c", script).split())
