"""What each format has no place for. An export reports it by kind and count."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from yardedit.formats.report import Report
from yardedit.model import ENDS, Port, Yard

Held = Callable[[str, str], bool]
"""Whether the imported file that is given back holds this fact of this item in a way of its own."""


def _nothing(item_id: str, fact: str) -> bool:
    return False


def of_plain_railml(yard: Yard, aliased: Iterable[str], report: Report) -> None:
    """In either generation."""
    _furniture(yard, report)
    lost = {
        "vehicles": list(yard.vehicles),
        "flyover levels": _having(yard.tracks, "layer"),
        "ids that XML does not allow": list(aliased),
    }
    _report(lost, report)
    _stand_ins("turntables", _having(yard.nodes, "table_length"), report)


def of_railml3(yard: Yard, unwritten: Collection[str], report: Report, held: Held = _nothing) -> None:
    """`unwritten` are the nodes that no element stands for."""
    known = ("", "mainTrack", "secondaryTrack", "sidingTrack", "connectingTrack")
    lost = {
        ("roads of one track", "tracks"): [road.id for road in yard.roads.values() if len(road.tracks) == 1],
        ("sides of markers", "side"): [key for key, marker in yard.markers.items() if marker.kind == "platform"],
        ("exact types of signals", "signal_type"): _having(yard.markers, "signal_type"),
        ("station tracks' and other such types", "usage"): [k for k, t in yard.tracks.items() if t.usage not in known],
    }
    _report_unless(held, lost | _of_unwritten(yard, unwritten), report)
    if one_way := [key for key in _having(yard.tracks, "one_way") if not held(key, "one_way")]:
        report.add("guessed", "one-way tracks, written as one-way turns at their ends", *one_way, count=len(one_way))


def of_railml2(
    yard: Yard, unwritten: Collection[str], lines: Collection[Sequence[Port]], report: Report, held: Held = _nothing
) -> None:
    """`lines` are the runs of tracks that went out as one track each."""
    whole = {frozenset(port.track for port in line) for line in lines if len(line) > 1}
    inner = {yard.node_at(port).id for line in lines for port in line[1:]}
    lost = {
        ("roads", "tracks"): [key for key, road in yard.roads.items() if frozenset(dict(road.tracks)) not in whole],
        ("joints inside roads", "turns"): [key for key in sorted(inner) if yard.kind(key) == "joint"],
        ("one-way rules of turns", "barred"): _having(yard.nodes, "barred"),
        ("sides of markers", "side"): [key for key, marker in yard.markers.items() if marker.kind == "signal"],
    }
    _report_unless(held, lost | _of_unwritten(yard, unwritten), report)
    _stand_ins("one-way tracks", _having(yard.tracks, "one_way"), report)
    for fact in ("begin_clearance", "end_clearance"):
        _stand_ins("clearance marks", [key for key in _having(yard.tracks, fact) if not held(key, fact)], report)


def of_graphml(yard: Yard, report: Report) -> None:
    _furniture(yard, report)
    lost = {
        "signals, derailers and platforms": list(yard.markers),
        "names and units of vehicles": list(yard.vehicles),
        "types of tracks": _having(yard.tracks, "usage"),
        "bends of drawn tracks": _having(yard.tracks, "bends"),
        "courses on earth": _having(yard.tracks, "geo"),
        "flyover levels": _having(yard.tracks, "layer"),
        "clearance marks": [key for key, track in yard.tracks.items() for end in ENDS if track.clearance(end)],
    }
    _report(lost, report)


def of_geojson(yard: Yard, report: Report) -> None:
    _furniture(yard, report)
    _report({"lengths, goals and remarks of units": _having(yard.vehicles, "roster")}, report)


def _of_unwritten(yard: Yard, unwritten: Collection[str]) -> dict[tuple[str, str], list[str]]:
    nodes = {key: yard.nodes[key] for key in unwritten}
    return {
        ("names of joints and unusual junctions", "name"): [
            key for key in _having(nodes, "name") if not nodes[key].table_length
        ],
        ("codes of joints and unusual junctions", "code"): _having(nodes, "code"),
        ("branch speeds of unusual junctions", "branch_speed"): _having(nodes, "branch_speed"),
    }


def _stand_ins(what: str, places: list[str], report: Report) -> None:
    if places:
        text = f"{what}, which railML lacks, written with a type of our own that other programs pass over"
        report.add("warning", text, *places, count=len(places))


def _report_unless(held: Held, lost: Mapping[tuple[str, str], list[str]], report: Report) -> None:
    for (text, fact), places in lost.items():
        _report({text: [key for key in places if not held(key, fact)]}, report)


def _furniture(yard: Yard, report: Report) -> None:
    _report({"notes": list(yard.notes), "background pictures": list(yard.backdrops)}, report)
    if yard.plan.steps:
        report.add("left out", "steps of the plan", count=len(yard.plan.steps))
    _report({"marks that keep a track clear": _having(yard.tracks, "keep_clear")}, report)
    own = yard.properties
    if own.views:
        report.add("left out", "the view that is not shown", count=0)
    if own.coupling_time or any(value is not None for value in (own.speed, own.acceleration, own.reversal_time)):
        report.add("left out", "the yard's own speed and times", count=0)


def _having(items: Mapping[str, object], fact: str) -> list[str]:
    return [key for key, item in items.items() if getattr(item, fact)]


def _report(lost: Mapping[str, list[str]], report: Report) -> None:
    for text, places in lost.items():
        if places:
            report.add("left out", text, *places, count=len(places))
