import shutil

import pytest

from mata._picture import GRAPHVIZ_MISSING


@pytest.fixture
def graphviz():
    if shutil.which("dot") is None:
        pytest.skip(GRAPHVIZ_MISSING)
