"""Runs what users are shown: the manual's examples, the notebooks and the Dask audit."""

import re
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

import mata
from mata._picture import GRAPHVIZ_MISSING
from support import PACKAGE, ROOT, python

BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", PACKAGE / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_blocks_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    text, scope = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))
        try:
            exec(compile(padding + block[1], page, "exec"), scope)  # noqa: S102 - our own manual
        except mata.GraphvizError as error:
            if shutil.which("dot"):
                raise
            pytest.skip(str(error))


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("notebooks/*.ipynb")), ids=lambda p: p.stem)
def test_notebooks(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    if not shutil.which("dot"):
        pytest.skip(f"It ran, without its pictures. {GRAPHVIZ_MISSING}")
    assert sum("image/svg+xml" in data for data in shown) >= 2


def test_the_dask_audit(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE / "tests" / "loopback_only"))
    examples = PACKAGE / "examples"
    *findings, unreadable = python(examples / "dask_audit.py", examples / "rules.txt").splitlines()
    assert findings == [
        "rules.txt:3: is covered by line 2",
        "rules.txt:5: duplicates line 4",
        "rules.txt:7: matches nothing",
    ]
    assert unreadable.startswith("rules.txt:8: is unreadable at column 7")


def test_on_a_cluster(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE / "tests" / "loopback_only"))
    assert "passed" in python("-m", "pytest", "-q", "tests/on_a_cluster.py", cwd=PACKAGE)
