"""A DOT text, and Graphviz's `dot` command to render it."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from mata._errors import GraphvizError
from mata._mata import write_atomically

GRAPHVIZ_MISSING = (
    "Pictures need Graphviz, whose `dot` command is not on the PATH. Get it with "
    "`apt install graphviz`, `brew install graphviz` or `conda install graphviz`, "
    "or from https://graphviz.org/download/."
)
INLINE_SECONDS = 10


@dataclass(frozen=True, repr=False)
class Picture:
    """What `plot` draws. Jupyter shows it inline, and `source` is its DOT text.

    >>> picture = plot(Language.from_regex("ab*"))
    >>> picture.save("ab.dot")
    >>> picture.source.splitlines()[0]
    'digraph automaton {'
    """

    source: str

    def render(self, format: str = "svg", *, timeout: float | None = None) -> bytes:
        """The picture in one of Graphviz's formats, such as "svg", "png" or "pdf"."""
        dot = shutil.which("dot")
        if dot is None:
            raise GraphvizError(GRAPHVIZ_MISSING)
        command, source = [dot, f"-T{format}"], self.source.encode()
        try:
            done = subprocess.run(
                command, input=source, capture_output=True, timeout=timeout, check=False
            )
        except subprocess.TimeoutExpired:
            raise GraphvizError(f"Graphviz took more than {timeout} s") from None
        if done.returncode != 0:
            raise GraphvizError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()}")
        return done.stdout

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it in the format of the path's suffix. ".dot" and ".gv" need no Graphviz."""
        format = Path(path).suffix.removeprefix(".").lower()
        if not format:
            raise ValueError(f"{os.fspath(path)} has no suffix, such as .svg, to tell the format")
        is_source = format in ("dot", "gv")
        write_atomically(path, self.source.encode() if is_source else self.render(format))

    def __repr__(self) -> str:
        return f"<Picture: {len(self.source.splitlines())} lines of DOT>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return bundle(self, repr(self))


def bundle(picture: Picture, text: str) -> dict[str, str]:
    """What Jupyter shows: the picture, or else `text` with the reason why there is none."""
    try:
        svg = picture.render(timeout=INLINE_SECONDS).decode()
    except GraphvizError as error:
        return {"text/plain": f"{text}\n{error}"}
    return {"image/svg+xml": svg, "text/plain": text}
