"""The scripts run on small tables of our own, with the driver that `cargo test` has built."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

BENCHES = Path(__file__).resolve().parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCHES.parent / "target"))
DRIVER = (TARGET / "debug" / "mata-bench").resolve()
sys.path.insert(0, str(BENCHES))


class Folder:
    """A copy of the fixtures, in which the scripts run."""

    def __init__(self, path):
        self.path = path
        shutil.copytree(BENCHES.parent / "crates/mata-bench/tests/fixtures", path)

    def read(self, name):
        return (self.path / name).read_text(encoding="utf-8")

    def write(self, name, text):
        (self.path / name).parent.mkdir(exist_ok=True)
        (self.path / name).write_text(text, encoding="utf-8")

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new, 1))

    def script(self, name, arguments):
        command = [sys.executable, BENCHES / name, *arguments.split(), "--mata-bench", DRIVER]
        return subprocess.run(command, cwd=self.path, capture_output=True, text=True, check=False)

    def run(self, arguments):
        """The output of run.py, with each column's cells joined by spaces in `columns`."""
        done = self.script("run.py", f"{arguments} --root .")
        rows = [line.split("\t") for line in done.stdout.splitlines()]
        done.columns = {name: " ".join(cells) for name, *cells in zip(*rows, strict=True)}
        return done


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "fixtures")


@pytest.fixture
def driver():
    from mata_driver import Driver

    return Driver(DRIVER)
