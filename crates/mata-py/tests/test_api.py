"""The public API is released, so a change to it has to be deliberate."""

import dataclasses
import doctest
import importlib
import inspect
import os
from collections import defaultdict

import pytest

import mata
from support import FIXTURES, python

LIBMATA = ("alphabets", "nfa.nfa", "nfa.strings", "parser", "plotting", "utils")
MODULES = ["mata", "mata.distributed", *(f"mata.libmata.{name}" for name in LIBMATA)]
PROTOCOLS = "add and bool contains getitem invert iter len or sub xor"


def unlisted_fields(item):
    """The fields of a dataclass that its signature does not show."""
    fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
    return [field.name for field in fields if not field.init]


def public_items():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            item = getattr(module, name)
            yield f"{module.__name__}.{name}", item
            if inspect.isclass(item) and item.__module__.startswith("mata"):
                for member in sorted({*vars(item), *unlisted_fields(item)}):
                    if not member.startswith("_") or member.strip("_") in PROTOCOLS.split():
                        yield f"{module.__name__}.{name}.{member}", getattr(item, member, None)


def describe(name, item):
    if inspect.isclass(item):
        name += f": {', '.join(base.__name__ for base in item.__bases__)}"
        if issubclass(item, BaseException) or item is int:
            return name
    if not callable(item) or name.endswith("__"):
        return name
    try:
        parameters = inspect.signature(item).parameters.values()
    except ValueError:
        return name
    bare = [it.replace(annotation=it.empty) for it in parameters if it.name != "self"]
    # How a dataclass shows its default factories depends on the version of Python.
    return f"{name} {inspect.Signature(bare)}".replace("<factory>", "...")


def extends(line, earlier):
    """Whether the signature in `line` is the `earlier` one with more that is optional."""
    old, new = (it.partition(" (")[2].removesuffix(")").split(", ") for it in (earlier, line))
    old = [parameter for parameter in old if parameter]
    new = [name if (name := it.partition("=")[0]) in old else it for it in new]
    added = [parameter for parameter in new if parameter not in old]
    keywords = new[new.index("*") :] if "*" in new else []
    if "*" in added and any(it in old and not it.startswith("**") for it in keywords):
        return False
    return [parameter for parameter in new if parameter in old] == old and all(
        parameter.startswith("**")
        or (parameter in keywords and (parameter == "*" or "=" in parameter))
        for parameter in added
    )


def test_a_signature_extends_only_by_optional_keywords():
    assert extends("f (a, *, b=1, **limits)", "f (a, **limits)")
    assert extends("f (a=None, **limits)", "f (a)")
    assert extends("f (*, b=1)", "f ()")
    assert not extends("f (a)", "f (a=None)")
    assert not extends("f (a, b=1, **limits)", "f (a, **limits)")
    assert not extends("f (a, *, b, **limits)", "f (a, **limits)")
    assert not extends("f (a, *, b=1)", "f (a, b=1)")
    assert not extends("f (a, *, b=2)", "f (a, *, b=1)")


def test_the_api_is_the_released_one():
    """After a deliberate addition, run this test with UPDATE_API=1. No line is ever dropped."""
    snapshot = FIXTURES / "api.txt"
    recorded = defaultdict(list)
    for line in snapshot.read_text().splitlines():
        recorded[line.split()[0].rstrip(":")].append(line)
    lines = []
    for name, item in public_items():
        line = describe(name, item)
        earlier = [it for it in recorded.pop(name, []) if it != line]
        assert [it for it in earlier if not extends(line, it)] == []
        lines += [*earlier, line]
    assert not recorded
    if os.environ.get("UPDATE_API"):
        snapshot.write_text("".join(f"{line}\n" for line in lines))
    assert lines == snapshot.read_text().splitlines()


def test_everything_has_a_docstring():
    documented = (callable, inspect.isgetsetdescriptor)
    items = [(n, it) for n, it in public_items() if any(test(it) for test in documented)]
    assert [name for name, item in items if not item.__doc__ and not name.endswith("__")] == []


def test_each_class_and_function_has_an_example():
    items = {name: item for name in mata.__all__ if callable(item := getattr(mata, name))}
    lacking = [name for name, item in items.items() if ">>>" not in item.__doc__]
    assert [name for name in lacking if not name.endswith(("Error", "Warning"))] == []


EXAMPLES = {
    name: item.__doc__
    for name, item in [("mata", mata), *public_items()]
    if ">>>" in (item.__doc__ or "")
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_of_a_docstring(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {public: getattr(mata, public) for public in mata.__all__}
    examples = doctest.DocTestParser().get_doctest(EXAMPLES[name], scope, name, None, None)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0


def test_the_stubs_match(tmp_path):
    allowed = FIXTURES / "stubtest-allowlist.txt"
    assert "Success" in python("-m", "mypy.stubtest", "mata", "--allowlist", allowed, cwd=tmp_path)


def test_witnesses_have_real_types(tmp_path):
    assert "Success" in python("-m", "mypy", "--strict", FIXTURES / "typed_use.py", cwd=tmp_path)
