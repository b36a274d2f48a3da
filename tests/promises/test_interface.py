"""Programs keep working. To pin an addition: python -m tests.promises.test_interface"""

import inspect
import re
from importlib import import_module
from pathlib import Path

import typer

import weldtoe
from weldtoe.cli.app import app
from weldtoe.study.reference import tables_of

PINNED = Path(__file__).with_name("interface.txt")
TOPICS = ("curves", "loads", "fatigue", "engine", "design", "growth", "fitting")
MODULES = ("weldtoe", "weldtoe.adapters", *(f"weldtoe.reliability.{name}" for name in TOPICS))


def arguments(name, function):
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if each.kind is each.KEYWORD_ONLY else position
        default = "" if each.default is each.empty else f" = {each.default!r}"
        if each.name != "self":
            yield f"{name}({place}: {each.name}{default})"


def members(name, kind):
    internal = re.findall(r"# Internal\.\s+(?:@\w+\s+)?def (\w+)", inspect.getsource(kind))
    own = vars(kind) | getattr(kind, "__dataclass_fields__", {})
    for member in sorted(key for key in own if not key.startswith(("_", "model_"))):
        if member in internal:
            continue
        yield f"{name}.{member}"
        if inspect.isroutine(found := getattr(kind, member, None)) and callable(found):
            yield from arguments(f"{name}.{member}", found)


def interface():
    for module in map(import_module, MODULES):
        for key in module.__all__:
            name, value = f"{module.__name__}.{key}", getattr(module, key)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
                value = None if value is weldtoe.Study else vars(value).get("__init__")
            if inspect.isfunction(value):
                yield from arguments(name, value)
    yield from members("mesh.weldtoe", import_module("weldtoe.accessor.dataset").WeldtoeAccessor)
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"$ weldtoe {name} {each.opts[0]}" for each in command.params)
    for place, section in [("", weldtoe.Study), *tables_of(weldtoe.Study)]:
        yield from (f"[{place}] {key}" for key in section.model_fields)


def test_nothing_pinned_is_gone_and_nothing_new_is_unpinned():
    pinned, found = set(PINNED.read_text(encoding="utf-8").splitlines()), set(interface())
    assert sorted(pinned - found) == []
    assert sorted(found - pinned) == []


def test_the_manual_lists_every_public_name():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    for module in MODULES:
        [row] = [line for line in page.splitlines() if line.startswith(f"| `{module}` |")]
        assert sorted(row.split("`")[3::2]) == sorted(import_module(module).__all__)


if __name__ == "__main__":
    known = PINNED.read_text(encoding="utf-8").splitlines()
    PINNED.write_text("\n".join([*dict.fromkeys([*known, *interface()]), ""]), encoding="utf-8")
