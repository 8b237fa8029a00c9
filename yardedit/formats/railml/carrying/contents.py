"""What a yard carries of its imported file, in words: for the inspector, and for an export that has no place for it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from yardedit.formats import xml_input
from yardedit.formats.railml import snapshot
from yardedit.formats.railml.carrying.atlas import Atlas
from yardedit.formats.railml.carrying.references import references
from yardedit.formats.railml.carrying.schema import LOCATIONS, words
from yardedit.formats.railml.carrying.tree import by_id, parent_of, value_of
from yardedit.formats.railml.carrying.v3.elements import net_elements
from yardedit.formats.railml.document import Document, local_name, word
from yardedit.formats.railml.reading import interpret
from yardedit.formats.railml.v2 import conditions
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import Yard
from yardedit.model.origins import Source

_STRUCTURE = frozenset(
    words(
        "elementCollectionOrdered elementCollectionUnordered "
        "infrastructure common track trackBegin trackEnd connection openEnd geoMapping netElement netRelation network "
        "level associatedPositioningSystem intrinsicCoordinate associatedNetElement visualization "
        "spotElementProjection linearElementProjection assetsForIL screenPositioningSystem"
    )
).union(LOCATIONS)
_MODELLED_KINDS = frozenset(
    words(
        "switch crossing bufferStop signal derailer platformEdge speedChange gaugeChange mileageChange switchIS "
        "signalIS derailerIS platform speedSection trackGauge"
    )
)
_MODELLED_VALUES = frozenset(
    words(
        "branchingSpeed joiningSpeed "
        "id ref name code pos absPos dir length orientation course trackContinueCourse continueCourse branchCourse "
        "side derailSide netRelationRef language vMax maxSpeed"
    )
)
_MODELLED_CHILDREN = frozenset(
    words("name relation associatedPositioningSystem trackBegin trackEnd trackTopology trackElements ocsElements")
).union(LOCATIONS)
_SPELLINGS = {
    "specificIM": "rule book",
    "routeReleaseGroupRear": "route release group",
    "ocp": "operational point",
    "brigde": "bridge",
    "tvdSection": "train detection section",
}


class Carried(NamedTuple):
    kind: str
    """Such as "level crossing". Empty for the item's own values."""
    label: str
    values: tuple[tuple[str, str], ...]
    position: float | None = None
    """On the yard's track."""


def _in_words(name: str) -> str:
    name = _SPELLINGS.get(name, name.rpartition("}")[2])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.removesuffix("IS").removesuffix("IL")).lower()
    return f"interlocking {spaced}" if name.endswith("IL") else spaced


def kind_of(element: Xml) -> str:
    """In the plural. Empty for what only holds a file together, and for the parts of something else."""
    name = local_name(element)
    owners = (local_name(each) for each in element.iterancestors() if "id" in each.attrib)
    if name in _STRUCTURE or conditions.is_ours(element) or next(owners, "track") not in _STRUCTURE:
        return ""
    return re.sub(r"(ch|sh|s|x)s$", r"\1es", re.sub("(?<![aeo])ys$", "ies", _in_words(name) + "s"))


def _values(element: Xml, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in element.items():
        if name.endswith("}lang"):
            continue
        if name not in _MODELLED_VALUES or (prefix and name in ("name", "ref") and not prefix.startswith("connection")):
            yield f"{prefix}{'' if prefix and name in ('name', 'ref') else _in_words(name)}".strip(), value
    for child in element:
        if local_name(child) not in _MODELLED_CHILDREN:
            yield from _values(child, f"{_in_words(local_name(child))} ")


def _label(element: Xml) -> str:
    named = [word(each, "name") or word(each, "entry") for each in (element, *element)]
    return next(filter(None, (*named, word(element, "code"), word(element, "id"))), "")


class _Contents:
    def __init__(self, source: Source) -> None:
        reading = interpret(Document(xml_input.parse(snapshot.unpacked(source)), Report()))
        self.root, self.base, sources = reading.document.root, reading.yard, reading.survey.sources
        self.elements = by_id(self.root) | sources
        self.naming = defaultdict(list)
        for element, _, target in references(self.root):
            owner = next(
                (each for each in (element, *element.iterancestors()) if kind_of(each) and word(each, "id")), None
            )
            if owner is not None and local_name(owner) not in _MODELLED_KINDS:
                self.naming[target].append(owner)
        self.along: defaultdict[str, list[tuple[float, Xml]]] = defaultdict(list)
        if source.generation == 2:
            for key in {origin.track for track in self.base.tracks.values() for origin in track.origins}:
                self.along[key] = [(value_of(each, "pos") or 0.0, each) for each in sources[key].iterfind(".//*[@pos]")]
        else:
            elements = net_elements(reading)
            for owner in dict.fromkeys(map(parent_of, reading.document.below(self.root, *LOCATIONS))):
                for spot in elements.spots(owner):
                    self.along[spot.element.id].append((spot.position, owner))
                for span in elements.spans(owner):
                    self.along[span.element.id].append((span.start, owner))


@lru_cache(maxsize=1)
def _contents(source: Source) -> _Contents:
    return _Contents(source)


def carried_by(yard: Yard, item_id: str) -> list[Carried]:
    """What the imported file says of a track, a road, a node or a marker beside what the yard holds.

    First come its own values, then what lies along it, then what names it. The first call reads the file again.
    """
    if (source := yard.properties.source) is None or yard.get(item_id) is None:
        return []
    contents, track = _contents(source), yard.tracks.get(item_id)
    keys = list(dict.fromkeys(origin.track for origin in track.origins)) if track else [item_id]
    owns = [contents.elements[key] for key in keys if key in contents.elements]
    atlas, along = Atlas([(item_id, track.origins)] if track else []), []
    for key in keys if track else ():
        for position, element in contents.along.get(key, ()):
            for place in atlas.places(key, position)[:1]:
                if local_name(element) == "track":
                    owns.append(element)
                elif kind_of(element) and local_name(element) not in _MODELLED_KINDS:
                    along.append((place.position, element))
    values = tuple(dict.fromkeys(value for element in owns for value in _values(element)))
    modelled = {getattr(yard.get(item_id), fact, "") for fact in ("usage", "signal_type", "code")}
    values = tuple(each for each in values if each[1] not in modelled)
    found = [Carried("", "", values)] if values else []
    along.sort(key=lambda each: each[0])
    naming = dict.fromkeys(owner for each in owns for owner in contents.naming.get(word(each, "id"), ()))
    others: list[tuple[float | None, Xml]] = [*along, *((None, each) for each in naming)]
    seen: set[Xml] = set()
    for at, element in others:
        if element not in seen:
            seen.add(element)
            found.append(Carried(_in_words(local_name(element)), _label(element), tuple(_values(element)), at))
    return found


def report_carried(yard: Yard, report: Report, remark: str = "") -> None:
    """For a format that has no place for any of it. It counts what the file had, edits aside."""
    if (source := yard.properties.source) is None:
        return
    kinds: Counter[str] = Counter()
    for element in xml_input.parse(snapshot.unpacked(source)).iterfind(".//*[@id]"):
        if local_name(element) in _MODELLED_KINDS:
            kinds[f"further values of imported {kind_of(element)}"] += sum(
                name != "type" for name, _ in _values(element)
            )
        elif kind := kind_of(element):
            kinds[f"imported {kind}"] += 1
    for kind, count in (+kinds).items():
        report.add("left out", f"{kind}{remark}", count=count)
