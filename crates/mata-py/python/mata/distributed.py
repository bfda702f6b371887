"""Audits, all pairs of a list, and batches of solver files, on a Dask cluster.

Each function takes a `distributed.Client`, and gives what one machine would. The work goes out in
chunks, and a list is compiled once on each worker. The client reads the files, so the workers need
none. If a worker is lost, the others do its chunks again.
"""

import os
import re
import threading
import uuid
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from mata import _mata
from mata._errors import LimitError, MataError, ParseWarning, RegexError
from mata._export import require
from mata._mata import Language, Pattern, Rule
from mata._progress import Asked, reporter
from mata._types import Analysis, AuditReport, FileContents, Verdict

__all__ = ["all_pairs", "audit", "solve"]

# With several chunks for each thread, a slow or lost one holds the others up only briefly.
_CHUNKS_PER_THREAD = 8
# An error in a file is its result. Any other stops the batch.
_FILE_ERRORS = (MataError, OSError)

_Path = str | os.PathLike[str]
_Result = TypeVar("_Result")

# On a worker: what it has compiled for each running job.
_compiled: dict[str, Any] = {}
_compiling = threading.Lock()


@dataclass(frozen=True)
class _Job:
    """A list as it travels. Dask does not look inside, and sends it to each worker once."""

    key: str
    compile: Callable[[], Any]

    def compiled(self) -> Any:
        with _compiling:
            if self.key not in _compiled:
                _compiled[self.key] = self.compile()
            return _compiled[self.key]


def _itself(job: _Job) -> _Job:
    return job


def _forget(key: str) -> None:
    _compiled.pop(key, None)


def _num_chunks(client: Any) -> int:
    # A cluster that grows on demand has no workers yet.
    return _CHUNKS_PER_THREAD * max(sum(client.nthreads().values()), 1)


def _gather(client: Any, futures: list[Any], activity: str, progress: Asked) -> list[Any]:
    try:
        if show := reporter(progress):
            finished = require("distributed").as_completed(futures, loop=client.loop)
            for done, _ in enumerate(finished, 1):
                show(activity, done, len(futures), None)
        return list(client.gather(futures))
    except BaseException:
        client.cancel(futures)
        raise


def _in_chunks(
    client: Any,
    compile: Callable[[], Any],
    task: Callable[[_Job, int, int], Any],
    finish: Callable[[Any, list[Any]], _Result],
    activity: str,
    progress: Asked,
) -> _Result:
    """Runs `task(job, first, step)` for each chunk, and then `finish(job's future, results)` here.

    Hard items tend to stand together, so a chunk takes every `step`th one from its `first`.
    """
    key, step = f"mata-{uuid.uuid4().hex}", _num_chunks(client)
    # Unlike scattered data, the result of a task is made again when its worker is lost.
    job = client.submit(_itself, _Job(key, compile), key=key)
    try:
        futures = [client.submit(task, job, first, step, pure=False) for first in range(step)]
        return finish(job, _gather(client, futures, activity, progress))
    finally:
        client.run(_forget, key, on_error="ignore")


def _on_worker(limits: Mapping[str, Any]) -> dict[str, Any]:
    """`limits`, by default with one thread and a share of what the worker may use."""
    worker = require("distributed").get_worker()
    memory = (worker.memory_manager.memory_limit or 0) // (2 * worker.state.nthreads)
    return {"threads": 1, "max_memory": memory or None, **limits}


def _contents(path: _Path) -> FileContents:
    return FileContents(os.fspath(path), Path(path).read_bytes())


def audit(
    client: Any,
    rules: _Path | Iterable[Any],
    *,
    overlaps: bool = False,
    baseline: _Path | AuditReport | None = None,
    progress: Asked = None,
    **options: Any,
) -> AuditReport:
    """`mata.audit`, with the same arguments and the same report.

    `rules` is a path or the texts of the rules, since `Rule` objects cannot be sent to workers.
    `timeout` starts on each worker when it gets the list.
    """
    if isinstance(rules, str | os.PathLike):
        given: object = _contents(rules)
    elif isinstance(rules, Mapping):
        given = dict(rules)
    else:
        given = listed = list(rules)
        if any(isinstance(it, Rule) for it in listed):
            raise TypeError("Rules cannot be sent to workers; give the path of their list")
    if options.get("lines") is not None:
        options["lines"] = list(options["lines"])
    is_path = isinstance(baseline, str | os.PathLike)
    options["baseline"] = _contents(baseline) if is_path else baseline  # type: ignore[arg-type]

    def finish(job: Any, chunks: list[Any]) -> AuditReport:
        found, overlapping, is_complete = zip(*chunks, strict=True)
        examined = [rule for chunk in found for rule in chunk]
        # Dask would search a plain list for futures, item by item. It leaves a partial alone.
        concluded = client.submit(_conclude, job, partial(list, examined), pure=False)
        report, messages = concluded.result()
        for message in messages:
            warnings.warn(message, ParseWarning, stacklevel=4)
        pairs = sorted((it for chunk in overlapping for it in chunk), key=lambda it: it.lines)
        complete = report.complete and all(is_complete)
        whole: AuditReport = replace(report, overlaps=pairs, complete=complete)
        return whole

    compile, task = partial(_compile_rules, given, options), partial(_examine, overlaps=overlaps)
    return _in_chunks(client, compile, task, finish, "auditing", progress)


def _compile_rules(rules: Any, options: dict[str, Any]) -> Any:
    return _mata.compile_audit(rules, **_on_worker(options))


def _examine(job: _Job, first: int, step: int, overlaps: bool) -> Any:
    return job.compiled().examine(first, step, overlaps)


def _conclude(job: _Job, examined: Callable[[], list[Any]]) -> Any:
    return job.compiled().conclude(examined())


def all_pairs(
    client: Any,
    items: Iterable[str | bytes | re.Pattern[Any] | Language[Any] | Pattern[Any]],
    function: Callable[[Any, Any], Any] | None = None,
    *,
    progress: Asked = None,
    **options: Any,
) -> dict[tuple[int, int], Any]:
    """`function(items[i], items[j])` for each `i < j`, by `(i, j)`, where that is not None.

    The default `function` gives a word that both have. A regex among the `items` becomes a
    `Language`, by `Language.from_regex` with the `options`. A pair that reaches a limit has its
    `LimitError` for a result. The limits among the `options` hold for the default function too.
    """
    items = list(items)
    is_pattern = {isinstance(it, Pattern) for it in items}
    if function is None and len(is_pattern) > 1:
        raise TypeError("a Pattern can be paired only with other Patterns")

    def finish(job: Any, chunks: list[Any]) -> dict[tuple[int, int], Any]:
        return dict(sorted((it for chunk in chunks for it in chunk), key=lambda it: it[0]))

    compile = partial(_compile_items, items, function, options)
    return _in_chunks(client, compile, _pair_up, finish, "pairs", progress)


def _compile_items(items: list[Any], function: Any, options: dict[str, Any]) -> Any:
    options = _on_worker(options)
    compiled = []
    for place, item in enumerate(items):
        try:
            is_compiled = isinstance(item, Language | Pattern)
            compiled.append(item if is_compiled else Language.from_regex(item, **options))
        except RegexError as error:
            raise RegexError(f"items[{place}]: {error}", None, error.line, error.column) from None
    names = ("timeout", "max_states", "max_memory", "threads")
    limits = {name: options[name] for name in names if name in options}
    return compiled, function or (lambda *pair: type(pair[0]).common_word(pair, **limits))


def _pair_up(job: _Job, first: int, step: int) -> list[tuple[tuple[int, int], Any]]:
    (items, function), found = job.compiled(), []
    for later in range(first, len(items), step):
        for earlier in range(later):
            try:
                result = function(items[earlier], items[later])
            except LimitError as error:
                result = error.with_traceback(None)
            if result is not None:
                found.append(((earlier, later), result))
    return found


def solve(
    client: Any, paths: Iterable[_Path], *, progress: Asked = None, **limits: Any
) -> list[Verdict | Analysis | Exception]:
    """`mata.solve` on each file, or `mata.solve_mona` if its name ends in .mona, in their order.

    The `limits` hold for each file. One that cannot be read or has an error has that exception for
    its result. Only a MONA program that includes others has to be at its path on the workers too.
    """
    if isinstance(paths, str | os.PathLike):
        raise TypeError("solve takes a list of paths, not one path")
    files: list[FileContents | Exception] = []
    for path in paths:
        try:
            files.append(_contents(path))
        except OSError as error:
            files.append(error)
    step = min(_num_chunks(client), len(files))
    tasks = (partial(_solve_files, files[first::step], limits) for first in range(step))
    futures = [client.submit(task, key=f"mata-solve-{uuid.uuid4().hex}") for task in tasks]
    results: list[Any] = [None] * len(files)
    for first, chunk in enumerate(_gather(client, futures, "solving", progress)):
        results[first::step] = chunk
    return results


def _solve_files(files: list[FileContents | Exception], limits: dict[str, Any]) -> list[Any]:
    limits = _on_worker(limits)
    return [it if isinstance(it, Exception) else _solve_file(it, limits) for it in files]


def _solve_file(file: FileContents, limits: dict[str, Any]) -> Verdict | Analysis | Exception:
    try:
        text = _mata.decode(file.name, file.contents)
        if not file.name.lower().endswith(".mona"):
            return _mata.solve(text, **limits)
        includes = re.search(r'\binclude\s*"', text)
        return _mata.solve_mona(Path(file.name) if includes else text, **limits)
    except _FILE_ERRORS as error:
        return error.with_traceback(None)
