import shutil

import pytest

import mata
from mata._picture import GRAPHVIZ_MISSING


@pytest.fixture
def graphviz():
    if shutil.which("dot") is None:
        pytest.skip(GRAPHVIZ_MISSING)


@pytest.fixture
def little_memory():
    before = mata.default_max_memory()
    mata.set_default_max_memory(4 << 20)
    yield
    mata.set_default_max_memory(before)
