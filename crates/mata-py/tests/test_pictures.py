import sys
from xml.etree import ElementTree

import pytest

import mata
from mata import ANY, EPSILON, Language, Nfa, SymbolNames, Transducer
from support import python, regex

LOOP = Nfa([(0, range(5), 1), (1, 7, 0), (1, EPSILON, 2)], [0], [2])


def labels(picture):
    texts = ElementTree.fromstring(picture.render()).iter("{http://www.w3.org/2000/svg}text")
    return {text.text for text in texts}


def test_labels(graphviz):
    assert labels(mata.plot(LOOP)) == {"0", "1", "2", "0-4", "7", "ε"}
    assert "a, b, 2, 3, 4" in labels(mata.plot(LOOP, names=SymbolNames("ab")))
    assert "[a-z]" in labels(mata.plot(regex("[a-z]+")))
    assert {"any", "tape 1"} <= labels(mata.plot(Transducer([(0, (ANY, 1), 0)], [0], [0])))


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


def test_the_extras_are_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        LOOP.to_pandas()
    script = "import sys, mata.libmata.plotting, mata.libmata.nfa.nfa; print(*sys.modules)"
    extras = {"pandas", "networkx", "graphviz", "IPython", "dask", "typing_extensions"}
    assert not extras & set(python("-c", script).split())
