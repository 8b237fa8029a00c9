"""Which parts of which ways become track."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise

from yardedit.formats.osm import lifecycle
from yardedit.formats.osm.extract import Extract, Way
from yardedit.formats.report import Report
from yardedit.layout.projection import is_on_earth
from yardedit.model import FileError, LonLat, YardError
from yardedit.model.longitudes import nearest, place_between

TRACK_KINDS = {
    *("rail", "light_rail", "tram", "subway", "narrow_gauge", "monorail", "funicular", "miniature", "preserved"),
    *lifecycle.STAGES,
}
_OTHER_KINDS = {
    "platform": "platforms",
    "platform_edge": "platforms",
    "traverser": "traversers, whose tracks end at the pit",
}


class Selection:
    def __init__(self, railways: Collection[str], bbox: Sequence[float] | None) -> None:
        self.railways = [railways] if isinstance(railways, str) else list(railways)
        self._area = None if bbox is None else _Area(bbox)

    def runs(self, extract: Extract, report: Report) -> list[Way]:
        """The unbroken parts of the chosen ways, in order of id. Cutting them adds places to the extract."""
        for remark in extract.remarks:
            report.add("warning", f"the data may be incomplete; the server said: {_one_line(remark)}", count=0)
        if extract.deleted:
            report.add("left out", "objects marked as deleted", count=len(extract.deleted))
        if extract.outdated:
            report.add("left out", "older versions of objects", count=extract.outdated)
        if count := sum(each.tags.get("railway") == "turntable" for each in extract.relations.values()):
            report.add("left out", "turntables mapped as multipolygons", count=count)
        if count := extract.link_by_place():
            report.add("guessed", "ways without node ids, joined where their points coincide", count=count)
        ways = self._chosen(extract, report)
        runs = [run for way in ways for run in _located(way, extract, report)]
        if not runs:
            raise FileError(
                "the file has railway ways but not their nodes; "
                "end an Overpass query with `(._;>;); out;` or with `out geom;`"
            )
        if self._area is None:
            return runs
        inside = [part for run in runs for part in self._area.parts(run, extract.places)]
        if not inside:
            raise FileError("no track lies in the bounding box; its order is west, south, east, north")
        if count := len({run.id for run in runs} - {part.id for part in inside}):
            report.add("left out", "ways outside the bounding box", count=count)
        return inside

    def _chosen(self, extract: Extract, report: Report) -> list[Way]:
        ways = [extract.ways[key] for key in sorted(extract.ways)]
        if ways and not extract.has_way_tags:
            report.add("guessed", "no way has tags, so all were taken for track", count=0)
            return ways
        chosen = []
        others: Counter[str] = Counter()
        for way in ways:
            kind = way.tags.get("railway")
            if kind in self.railways and way.tags.get("area") != "yes":
                chosen.append(way)
            elif kind not in (None, "turntable"):
                others["" if kind in self.railways else str(kind)] += 1
        if not chosen:
            raise FileError(self._why_none(others, extract.remarks))
        for kind, count in others.most_common():
            text = f"ways of railway={kind}" if kind in TRACK_KINDS else _OTHER_KINDS.get(kind, "other railway ways")
            report.add("left out", text, count=count)
        return chosen

    def _why_none(self, others: Counter[str], remarks: list[str]) -> str:
        cause = f"the file has no ways of railway={' or '.join(self.railways)}"
        if kinds := [kind for kind, _ in others.most_common() if kind in TRACK_KINDS]:
            return f"{cause}; choose among the kinds that it has: {', '.join(kinds)}"
        return f"{cause}; the server said: {_one_line(remarks[0])}" if remarks else cause


def _one_line(text: str) -> str:
    return " ".join(text.split())[:200]


def _located(way: Way, extract: Extract, report: Report) -> list[Way]:
    """A gap is never bridged: the missing nodes may have been switches, or a long way round."""
    is_known = extract.places.__contains__
    runs = [way]
    if not all(map(is_known, way.nodes)):
        report.add("warning", "ways cut short because the file lacks some of their nodes")
        runs = [Way(way.id, list(nodes), way.tags) for known, nodes in groupby(way.nodes, is_known) if known]
    return [run for run in runs if run.nodes and run.nodes.count(run.nodes[0]) < len(run.nodes)]


class _Area:
    def __init__(self, bbox: Sequence[float]) -> None:
        try:
            west, south, east, north = map(float, bbox)
        except (TypeError, ValueError):
            raise YardError("a bounding box is four numbers: west, south, east, north") from None
        if not (is_on_earth(west, south) and is_on_earth(east, north) and south < north):
            raise YardError("a bounding box is west, south, east, north in degrees, with south < north")
        # A box that would reach more than halfway round the earth has had its edges swapped.
        if west == east or 0 < west - east <= 180:
            raise YardError("a bounding box is west, south, east, north, with west < east unless it spans 180°")
        if east < west:
            east += 360
        self._low, self._high, self._middle = (west, south), (east, north), (west + east) / 2

    def parts(self, run: Way, places: dict[str, LonLat]) -> Iterator[Way]:
        """Cut at the very edge, so that a switch just inside keeps all its legs."""
        nodes: list[str] = []
        for one, other in pairwise(run.nodes):
            enters, leaves = self._span(places[one], places[other])
            if enters >= leaves:
                continue
            first, last = (_node_between(one, other, share, places) for share in (enters, leaves))
            if nodes and nodes[-1] != first:
                yield Way(run.id, nodes, run.tags)
                nodes = []
            nodes += [last] if nodes else [first, last]
        if nodes:
            yield Way(run.id, nodes, run.tags)

    def _span(self, one: LonLat, other: LonLat) -> tuple[float, float]:
        """The shares of a segment at which it enters and leaves the box."""
        enters, leaves = 0.0, 1.0
        lon = nearest(one.lon, self._middle)
        ends = (lon, one.lat), (nearest(other.lon, lon), other.lat)
        for start, stop, low, high in zip(*ends, self._low, self._high, strict=True):
            if start != stop:
                first, second = sorted(((low - start) / (stop - start), (high - start) / (stop - start)))
                enters, leaves = max(enters, first), min(leaves, second)
            elif not low <= start <= high:
                return 1.0, 0.0
        return enters, leaves


def _node_between(one: str, other: str, share: float, places: dict[str, LonLat]) -> str:
    if share in (0, 1):
        return other if share else one
    # Named the same from either direction, so that a way mapped twice is still seen to be.
    node = "_".join(sorted((one, other)))
    at = place_between(places[one], places[other], share)
    if places.get(node, at) != at:
        node += "_2"
    places[node] = at
    return node
