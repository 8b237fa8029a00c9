"""A program written against a release keeps working. The frozen lists may never change."""

import json
from pathlib import Path

import pytest

from tests.released import surface

RELEASES = sorted((Path(__file__).parent / "frozen").glob("surface-*.json"))
POSITIONAL, GATHERING = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"), ("VAR_POSITIONAL", "VAR_KEYWORD")


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def broken_calls(old, new):
    """The parameters by which a call that worked with the old ones could fail, or mean something else."""
    now = {name: (index, kind, default) for index, (name, kind, default) in enumerate(new)}
    for index, (name, kind, default) in enumerate(old):
        if kind in GATHERING:
            kept = any(other == kind for _, other, _ in new)
        else:
            place, new_kind, new_default = now.get(name, (None, None, None))
            kept = new_kind in (kind, "POSITIONAL_OR_KEYWORD") and default in ("required", new_default)
            kept = kept and (kind not in POSITIONAL or place == index)
        if not kept:
            yield name
    known = {name for name, _, _ in old}
    yield from (
        name for name, kind, default in new if name not in known and kind not in GATHERING and default == "required"
    )


def test_the_comparison_sees_each_kind_of_break():
    def changes(new):
        return list(broken_calls(surface.parameters_of(lambda a, b=1, *, c=2: 0), surface.parameters_of(new)))

    assert changes(lambda a=0, b=1, d=3, *, c=2: 0) == []
    assert changes(lambda a, d=3, b=1, *, c=2: 0) == ["b"]
    assert changes(lambda a, b=5, *, c=2: 0) == ["b"]
    assert changes(lambda a, b=1, *, d: 0) == ["c", "d"]


def test_every_name_is_there_and_takes_the_same_arguments(released):
    names = surface.names()
    assert released["names"].keys() - names.keys() == set()
    for name, old in released["names"].items():
        new = names[name]
        for key in ("members", "bases"):
            assert set(old.get(key, ())) <= set(new.get(key, ())), name
        assert old.get("unpacks to") == new.get("unpacks to"), name
        if "parameters" in old:
            assert list(broken_calls(old["parameters"], new["parameters"])) == [], name
        for method, parameters in old.get("methods", {}).items():
            assert list(broken_calls(parameters, new["methods"][method])) == [], f"{name}.{method}"


@pytest.mark.parametrize(("part", "listed"), [("attributes", surface.attributes), ("json", surface.json_keys)])
def test_every_attribute_and_json_key_is_there(released, part, listed):
    now = listed()
    assert {key: set(old) - set(now[key]) for key, old in released[part].items() if set(old) - set(now[key])} == {}


def test_every_command_takes_its_flags(released):
    commands = surface.flags()
    for command, flags in released["flags"].items():
        for flag, old in flags.items():
            new = commands[command][flag]
            assert new["takes"] == old["takes"], f"{command} {flag}"
            assert not new["choices"] or set(old["choices"]) <= set(new["choices"]), f"{command} {flag}"


def test_the_first_release_is_frozen():
    assert "surface-be6a73f" in [path.stem for path in RELEASES]
