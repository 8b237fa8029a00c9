"""Lists what programs may rely on: names, arguments, flags and JSON keys.

At a release, freeze it with `python -m tests.released.surface > tests/released/frozen/surface-COMMIT.json`.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

import yardedit
from yardedit import cli
from yardedit.shipped import SAMPLES

PACKAGES = (
    "yardedit",
    "yardedit.formats",
    "yardedit.formats.osm",
    "yardedit.layout.checks",
    "yardedit.layout.schematic",
    "yardedit.model",
    "yardedit.model.edits",
    "yardedit.routing",
    "yardedit.shunting",
    "yardedit.shunting.jobs",
)
DEMO, PLANNED = str(SAMPLES / "demo.railml"), str(Path(__file__).parent / "frozen" / "version-1.railml")
EXAMPLE = ["--start=e5", "--finish=e4", "--length=120"]
_KEYED_BY_ID = {"tracks", "nodes", "vehicles", "roads", "D", "M"}
_MADE_BY_THE_LIBRARY = {"Route"}
"""Classes whose constructors take private types, so that no program can call them."""


def parameters_of(function):
    """Each as [name, kind, default]. A default that is no plain value is only noted as being there."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return json.dumps(value) if value is None or isinstance(value, str | float | int | tuple) else "optional"

    return [
        [each.name, each.kind.name, default(each.default)] for each in inspect.signature(function).parameters.values()
    ]


def _class_facts(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    own = [base for base in kind.__mro__ if base.__module__.startswith("yardedit")]
    names = sorted({*fields, *(name for base in own for name in vars(base) if not name.startswith("_"))})
    facts = {"members": names, "bases": [base.__name__ for base in kind.__mro__[1:-1] if base.__name__[0] != "_"]}
    facts["methods"] = {
        name: parameters_of(method) for name in names if inspect.isfunction(method := getattr(kind, name, None))
    }
    if issubclass(kind, tuple):
        facts["unpacks to"] = list(kind._fields)
    if kind.__name__ not in _MADE_BY_THE_LIBRARY and (inspect.isfunction(kind.__init__) or issubclass(kind, tuple)):
        facts["parameters"] = parameters_of(kind)
    return facts


def names():
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value = getattr(package, name)
            if inspect.isclass(value):
                facts = _class_facts(value)
            else:
                facts = {"parameters": parameters_of(value)} if inspect.isfunction(value) else {}
            found[f"{package.__name__}.{name}"] = facts
    return found


def attributes():
    """Those that are set when an object is made, and so do not show on its class."""
    yard = yardedit.load(PLANNED)
    router = yardedit.Router(yardedit.load(DEMO))
    timeline = yardedit.shunting.Timeline.of_replay(yardedit.shunting.replay(yard))
    made = yard, router.route(start="e5", finish="e4", length=120), timeline, yardedit.shunting.ShuntingError("")
    return {type(each).__name__: [name for name in dir(each) if not name.startswith("_")] for each in made}


def flags():
    found = {}
    for command in (*cli.COMMANDS, "window"):
        parser = argparse.ArgumentParser()
        import_module(f"yardedit.cli.{command}").add_arguments(parser)
        found[command] = {
            flag: {"takes": str(action.nargs), "choices": sorted(action.choices or ())}
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
    return found


def _paths(value, path=""):
    if isinstance(value, dict):
        by_id = path.rpartition(".")[2] in _KEYED_BY_ID
        for key, inner in value.items():
            yield from _paths(inner, f"{path}.{'*' if by_id else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(inner, path)
    if path:
        yield path


def _keys_of(*words, given=""):
    out, stdin = io.StringIO(), io.TextIOWrapper(io.BytesIO(given.encode()))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()), mock.patch("sys.stdin", stdin):
        cli.main(words)
    return sorted(set(_paths(json.loads(out.getvalue()))))


def json_keys():
    with tempfile.TemporaryDirectory() as folder:
        out, faulty = str(Path(folder, "out.railml")), str(Path(folder, "faulty.railml"))
        yard = yardedit.load(DEMO)
        yard.apply(yardedit.model.edits.alter(yard, ["e1", "e10"], name="twin"))
        yard.apply(yardedit.shunting.append_steps(yard, [yardedit.model.Move("nobody", "e1")]))
        yardedit.save(yard, faulty)
        return {
            "info": _keys_of("info", PLANNED, "--json"),
            "route": _keys_of("route", DEMO, *EXAMPLE, "--json", "--walk", "--vectors", "--alternatives=2"),
            "no route": _keys_of("route", DEMO, *EXAMPLE, "--max-distance=1", "--json"),
            "batch error": _keys_of("batch", DEMO, given="{}"),
            "check": _keys_of("check", faulty, "--json"),
            "move": _keys_of("move", str(SAMPLES / "run-round.railml"), out, "--vehicle=loco", "--finish=e3", "--json"),
            "plan": _keys_of("plan", str(SAMPLES / "making-up-a-train.railml"), "--json"),
            "broken plan": _keys_of("plan", faulty, "--json"),
        }


def surface():
    return {"names": names(), "attributes": attributes(), "flags": flags(), "json": json_keys()}


if __name__ == "__main__":
    parts = (
        f' "{part}": {{\n' + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
        for part, table in surface().items()
    )
    sys.stdout.write("{\n" + "\n },\n".join(parts) + "\n }\n}\n")
