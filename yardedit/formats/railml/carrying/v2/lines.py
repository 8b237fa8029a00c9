"""Which of the yard's tracks go out as one: those of one track of the file, as far as edits have left them alike."""

from collections import defaultdict

from yardedit.formats.railml.carrying.atlas import flips
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.output import Ids, in_order
from yardedit.formats.railml.v2.lines import Line, can_pass
from yardedit.model import Port, Track, Yard, origins, turn
from yardedit.model.elements import far_end
from yardedit.model.origins import Origins


class Lines:
    def __init__(self, comparison: Comparison, ids: Ids) -> None:
        self._comparison, self._yard, self._ids = comparison, comparison.yard, ids
        self._passed: set[str] = set()
        self._part_names = {old.name for pieces in comparison.sources.values() if pieces[1:] for old in pieces}
        self.all: list[Line] = []
        self.homes: dict[str, str] = {}
        """For a line, the file's track that it is most of. The chief line of each has its id."""
        at_home = defaultdict(list)
        for track in in_order(self._yard.tracks.values()):
            if home := self._home(track):
                at_home[home[0]].append(home[1:])
            else:
                self.all.append(Line(track.id, self._name([Port(track.id, "begin")], ""), (Port(track.id, "begin"),)))
        for source, members in at_home.items():
            self._add(source, [port for _, port in sorted(members)])

    def _home(self, track: Track) -> tuple[str, float, Port] | None:
        """Also where on that it lies, and the end by which the file's direction enters it."""
        along = zip(track.origins, flips(track.origins), strict=True)
        known = [each for each in along if each[0].track in self._comparison.sources]
        if not known:
            return None
        olds = self._comparison.base.tracks
        own = olds[track.id].origins[0].track if track.id in olds else None
        origin, flipped = max(known, key=lambda each: (each[0].track == own, abs(each[0].stop - each[0].start)))
        return origin.track, min(origin.start, origin.stop), Port(track.id, "end" if flipped else "begin")

    def _add(self, source: str, ports: list[Port]) -> None:
        runs = [ports[:1]]
        for port in ports[1:]:
            if self._runs_on(far_end(runs[-1][-1]), port):
                self._passed.add(self._yard.node_at(port).id)
                runs[-1].append(port)
            else:
                runs.append([port])

        def weight(run: list[Port]) -> tuple[bool, float]:
            return source in dict(run), sum(self._yard.tracks[port.track].length for port in run)

        chief = max(runs, key=weight)
        for run in runs:
            # An id such as "a.2" would clash with those that the chief line's pieces get when it is read.
            key = source if run is chief else run[0].track
            if run is not chief and not self._comparison.sources.keys().isdisjoint((key, key.rpartition(".")[0])):
                key = self._ids.fresh(f"{source}_part")
            is_reversed = all(port.end == "end" for port in run)
            course = tuple(map(far_end, reversed(run))) if is_reversed else tuple(run)
            self.all.append(Line(key, self._name(run, source), course))
            self.homes[key] = source

    def _runs_on(self, leaving: Port, entering: Port) -> bool:
        comparison, yard = self._comparison, self._yard
        node, pair = yard.node_at(leaving), [yard.tracks[port.track] for port in (leaving, entering)]
        if node is not yard.node_at(entering) or any(map(self._has_own_name, pair)):
            return False
        for fact in ("role", "usage", "code", "locked", "gauges"):
            is_edited = any(comparison.is_edited(track, fact) for track in pair)
            if is_edited and getattr(pair[0], fact) != getattr(pair[1], fact):
                return False
        was_cut = leaving in comparison.ancestors and entering in comparison.ancestors
        if was_cut and comparison.is_kept(node):
            return True
        if (yard.kind(node.id) == "joint" and not was_cut) or node.id in self._passed:
            return False
        if yard.kind(node.id) == "joint" and self._parts_rules(leaving, entering):
            return False
        return turn(leaving, entering) in node.turns and can_pass(yard, leaving, entering)

    def _parts_rules(self, leaving: Port, entering: Port) -> bool:
        """A joint inside a track is not read again, and the rules on either side would run together."""
        behind, ahead = (self._yard.tracks[port.track] for port in (leaving, entering))
        ways = behind.one_way and behind.one_way == leaving.end, ahead.one_way and ahead.one_way != entering.end
        return ways[0] != ways[1] or bool(behind.clearance(leaving.end) or ahead.clearance(entering.end))

    def _has_own_name(self, track: Track) -> bool:
        return bool(track.name) and track.name not in self._part_names

    def old_name(self, source: str) -> str:
        pieces = self._comparison.sources[source]
        road = self._comparison.base.road_of(pieces[0].id)
        return road.name if road and pieces[1:] else pieces[0].name

    def _name(self, run: list[Port], source: str) -> str:
        first = self._yard.tracks[run[0].track]
        if self._has_own_name(first) or (first.name and not source):
            return first.name
        if (road := self._yard.road_of(first.id)) and dict(run).keys() <= dict(road.tracks).keys():
            return road.name
        return self.old_name(source) if source and self._comparison.sources[source][1:] else ""


def origins_of(yard: Yard, line: Line) -> Origins:
    found: Origins = ()
    run = 0.0
    for key, entry in line.ports:
        track = yard.tracks[key]
        along = track.origins if entry == "begin" else origins.turned_round(track.origins, track.length)
        found, run = origins.joined(found, run, along), run + track.length
    return found
