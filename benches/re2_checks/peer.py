"""What the checks share: google-re2 in byte mode, and the command under test."""

import argparse
import subprocess
from pathlib import Path
from typing import Any

import re2  # type: ignore[import-untyped, import-not-found, unused-ignore]


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path, help="the folder with patterns.re2 and l7.pcre")
    parser.add_argument("--mata", default="target/release/mata", help="the command to check")
    return parser


def compiled(pattern: str) -> Any:
    """RE2's reading of the pattern as Latin-1, or None if it refuses it."""
    options = re2.Options()
    options.encoding = re2.Options.Encoding.LATIN1
    options.log_errors = False
    try:
        return re2.compile(pattern.encode("latin-1"), options)
    except re2.error:
        return None


def lines(path: Path) -> list[str]:
    return path.read_text("latin-1").removesuffix("\n").split("\n")


def run(*command: str, stdin: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, input=stdin, capture_output=True, check=False)
