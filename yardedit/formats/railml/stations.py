"""railML's operational points, as the yards that a file holds."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from yardedit.formats.railml.document import Document, to_number, word
from yardedit.formats.report import APPROACH, FindYards, NamedYard
from yardedit.formats.xml_input import Xml
from yardedit.model import Port, Road, Stretch, Yard
from yardedit.model.body import Path
from yardedit.model.extents import with_approaches

_LONGEST_STATION_TRACK = 1500.0
"""A longer track is open line, and belongs to a station only where that lies on it."""
_OWNS = ("ownsTrack", "ownsPlatform", "ownsSignal")
_Station = tuple[str, list[Stretch]]


def finder(document: Document, yard: Yard, long_tracks: Iterable[Road]) -> FindYards:
    """`long_tracks` are the file's tracks that are several of ours."""
    pieces = {road.id: road.tracks for road in long_tracks}
    stations = [*_railml_2(document, yard, pieces), *_railml_3(document, yard)]
    return partial(_yards, yard.snapshot(), stations) if stations else list


def _yards(yard: Yard, stations: Sequence[_Station]) -> list[NamedYard]:
    found = []
    serials: Counter[str] = Counter()
    for name, core in stations:
        wholes = [yard.whole(Port(stretch.track, "begin")) for stretch in core]
        short = [whole for whole in wholes if whole.length <= _LONGEST_STATION_TRACK]
        stretches = with_approaches(yard, [*core, *short], APPROACH)
        # A halt on plain line is no yard.
        if len(stretches) > 1:
            serials[name] += 1
            found.append(NamedYard(name if serials[name] == 1 else f"{name} ({serials[name]})", tuple(stretches)))
    return found


def _railml_2(document: Document, yard: Yard, pieces: Mapping[str, Sequence[Port]]) -> Iterator[_Station]:
    if not (points := document.listed("operationControlPoints", "ocp")):
        return

    def course(key: str) -> list[Stretch]:
        return [yard.whole(port) for port in pieces.get(key, [Port(key, "begin")]) if port.track in yard.tracks]

    cores: dict[str, list[Stretch]] = {}
    for track in document.listed("tracks", "track"):
        if not (run := course(word(track, "id"))):
            continue
        path = Path(run)
        origin = next((to_number(word(xml, "pos")) for xml in document.below(track, "trackBegin")), None) or 0.0
        for xml in track.iterfind(".//*[@ocpRef]"):
            # A macroscopic node has the position of the track end that holds it.
            stated = (to_number(word(each, "pos")) for each in (xml, *xml.iterancestors()))
            if (position := next((value for value in stated if value is not None), None)) is not None:
                at = min(max(position - origin, 0.0), path.length)
                cores.setdefault(word(xml, "ocpRef"), []).extend(
                    path.between(max(0.0, at - 1), min(path.length, at + 1))
                )
    for point in points:
        own = [part for xml in document.below(point, "trackRef") for part in course(word(xml, "ref"))]
        name = document.tidy(point.get("name")) or word(point, "code") or word(point, "id")
        yield name, [*cores.get(word(point, "id"), ()), *own]


def _railml_3(document: Document, yard: Yard) -> Iterator[_Station]:
    if not (points := document.listed("operationalPoints", "operationalPoint")):
        return
    wholes = [*document.listed("netElements", "netElement"), *document.listed("tracks", "track")]
    by_id = {word(xml, "id"): xml for xml in wholes}

    def located(xml: Xml, seen: set[str]) -> Iterator[Stretch]:
        """By way of the elements of coarser levels, and of the tracks and markers that it owns."""
        for place in document.below(xml, "spotLocation", "associatedNetElement", "elementPart", *_OWNS):
            key = word(place, "netElementRef") or word(place, "ref")
            if track := yard.tracks.get(key):
                share = to_number(word(place, "intrinsicCoord"))
                at = to_number(word(place, "pos")) if share is None else share * track.length
                at = None if at is None else min(max(at, 0.0), track.length)
                yield Stretch(key, 0.0, track.length) if at is None else Stretch(key, at, at)
            elif marker := yard.markers.get(key):
                yield Stretch(marker.track, marker.position, marker.position + marker.length)
            elif key in by_id and key not in seen:
                seen.add(key)
                yield from located(by_id[key], seen)

    for point in points:
        names = (document.tidy(xml.get("name")) for xml in document.children(point, "name"))
        yield next(filter(None, names), word(point, "id")), list(located(point, set()))
