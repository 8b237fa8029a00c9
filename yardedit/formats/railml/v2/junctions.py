"""The nodes of a railML 2 file.

Each cut of a track has terminals: the ends of our tracks, and the file's `connection` elements. A *passage* leads
through the cut from one terminal to another, and a *link* from a connection to the one that it refers to. A turn
is a way from one track end to another by passages and links in turn. So a switch at the very end of a track, or
one that connects straight to another switch, needs no case of its own.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from yardedit.formats.railml.document import Document, check_distance, flag, local_name, speed, word
from yardedit.formats.railml.states import NOT_THERE
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2 import hands
from yardedit.formats.railml.v2.states import States
from yardedit.formats.railml.v2.tracks import LongTrack, code_of, name_of
from yardedit.formats.xml_input import Xml
from yardedit.model import Port, turn

Terminal = Port | Xml

_SLIPS = ("simpleSwitchCrossing", "doubleSwitchCrossing")


class Junctions:
    def __init__(self, document: Document, survey: Survey, states: States) -> None:
        self._document, self._survey, self._states = document, survey, states
        self.sequels: dict[Port, Port] = {}
        """The ends of the file's tracks that are connected to one another, and not by a switch's branch."""
        self._passages: defaultdict[Terminal, list[Terminal]] = defaultdict(list)
        self._links: defaultdict[Terminal, list[Terminal]] = defaultdict(list)
        self._anchors: dict[Xml, Port | None] = {}
        """For each connection, a port of its own cut."""
        self._clearances: list[tuple[Port, float]] = []
        self._hands: list[tuple[bool, Terminal, Terminal, Terminal]] = []
        """Whether outgoing; then the trunk and the legs that the file calls left and right."""
        self._through_legs: list[Terminal] = []

    def read(self, tracks: Sequence[LongTrack]) -> None:
        self._link(tracks)
        for track in self._survey.each(tracks, 0.35, 0.4, "Joining the tracks"):
            for index in range(len(track.cuts)):
                self._read_cut(track, index)
        for track in tracks:
            self._read_ends(track)
        ports = [terminal for terminal in self._passages if isinstance(terminal, Port)]
        for port in self._survey.each(ports, 0.4, 0.45, "Joining the tracks"):
            for other in self._reached_from(port):
                self._survey.add_turn(port, other)
        self._join_linked_cuts()
        self._mark_clearances()
        stated = []
        for hand in self._hands:
            trunk, left, right = map(self._port_behind, hand[1:])
            if trunk and left and right:
                stated.append((hand[0], (trunk, left, right)))
        self._survey.hands += (found := hands.seen_from_the_tip(self._survey, stated, ours=self._document.ours))
        self._survey.sides_from_the_tip = any(
            not outgoing and hand == read for (outgoing, hand), read in zip(stated, found, strict=True)
        )
        self._survey.through_legs += filter(None, map(self._port_behind, self._through_legs))

    def _link(self, tracks: Sequence[LongTrack]) -> None:
        """One reference of the two is enough."""
        owners = {
            connection: track
            for track in tracks
            for topology in self._document.children(track.xml, "trackTopology")
            for connection in self._document.below(topology, "connection")
        }
        by_id = defaultdict(list)
        for connection in owners:
            by_id[word(connection, "id")].append(connection)
        by_id.pop("", None)
        for connection in owners:
            named = [other for other in by_id.get(word(connection, "ref"), [])[:8] if other is not connection]
            # Where an id is used twice, the one that refers back is meant.
            mutual = [other for other in named if word(other, "ref") == word(connection, "id")]
            for other in mutual[:1] or [other for other in named[:1] if not _is_paired(other, by_id)]:
                if other not in self._links[connection]:
                    self._links[connection].append(other)
                    self._links[other].append(connection)
        for connection, track in owners.items():
            if not self._links[connection]:
                self._report_broken(connection, track)

    def _report_broken(self, connection: Xml, track: LongTrack) -> None:
        parent = connection.getparent()
        position = None if parent is None else self._document.lenient_number(parent, "pos")
        places = [track.pieces[track.piece_at(position or 0.0)]] if track.pieces else []
        self._survey.report.add("warning", "connections that lead nowhere, left open", *places)

    # Passages

    def _read_cut(self, track: LongTrack, index: int) -> None:
        document, pieces = self._document, track.pieces
        lower: list[Terminal] = (
            [Port(pieces[index - 1], "end")] if index else [*document.children(track.begin, "connection")]
        )
        upper: list[Terminal] = (
            [Port(pieces[index], "begin")] if index < len(pieces) else [*document.children(track.end, "connection")]
        )
        through, ports = (*lower[:1], *upper[:1]), [each for each in (*lower, *upper) if isinstance(each, Port)]
        anchor = ports[0] if ports else None
        self._anchors.update({each: anchor for each in (*lower, *upper) if not isinstance(each, Port)})
        runs_through = True
        for xml in track.cuts[index].junctions:
            connections = list(document.children(xml, "connection"))
            self._anchors.update(dict.fromkeys(connections, anchor))
            if anchor:
                self._survey.identify(anchor, word(xml, "id"), name_of(document, xml), code_of(document, xml))
                if metres := _clearance(document, xml):
                    self._clearances.append((anchor, metres))
            straight = [each for each in connections if word(each, "course") == "straight"]
            branches, passes = self._ways_over(xml, connections, anchor)
            runs_through &= passes
            for connection in branches:
                outgoing = self._is_outgoing(xml, connection, anchor)
                (upper if outgoing else lower).append(connection)
                if len(through) == 2 and local_name(xml) == "switch":
                    self._note_hand(xml, connection, through if outgoing else through[::-1], outgoing)
                    if word(connection, "course") or word(xml, "trackContinueCourse") or speed(connection, "maxSpeed"):
                        runs_on = word(xml, "trackContinueCourse") == "straight" or not straight
                        self._through_legs.append(through[outgoing] if runs_on else straight[0])
                if anchor:
                    self._note_speed(xml, connection, anchor)
        for one, other in product(lower, upper):
            if runs_through or (one in through) != (other in through):
                self._add_passage(one, other)
        if len(ports) == 2:
            self._survey.join(*ports)

    def _add_passage(self, one: Terminal, other: Terminal) -> None:
        self._passages[one].append(other)
        self._passages[other].append(one)

    def _ways_over(self, xml: Xml, connections: list[Xml], anchor: Port | None) -> tuple[list[Xml], bool]:
        """The connections that have a turn to the main track, and whether that runs through.

        A junction that is out of use lies for the branch that is `passable`, and for the main track if none is.
        """
        if not (state := self._states.out_of_use(xml)):
            return self._branches(xml, connections, anchor), True
        can_be_set = local_name(xml) == "switch" or word(xml, "type") in _SLIPS
        if can_be_set and any("passable" in each.attrib for each in connections):
            branches = [each for each in connections if flag(each, "passable")]
        elif state in NOT_THERE:
            self._doubt("switches and crossings that are not built, passed only on their own track", anchor)
            return [], True
        elif can_be_set and (normal := word(xml, "normalPosition")):
            branches = [each for each in connections if word(each, "course") == normal]
        else:
            self._doubt("switches and crossings that are out of use, given no turns", anchor)
            return [], False
        self._doubt("switches that are out of use, passed only as they lie", anchor)
        if not branches and local_name(xml) == "crossing":
            self._cross_over(connections)
        return branches, not branches

    def _cross_over(self, connections: list[Xml]) -> None:
        for one, other in combinations(connections, 2):
            if word(one, "orientation") != word(other, "orientation") or len(connections) == 2:
                self._add_passage(one, other)

    def _branches(self, xml: Xml, connections: list[Xml], anchor: Port | None) -> list[Xml]:
        """The connections that have a turn to the main track."""
        passable = [connection for connection in connections if flag(connection, "passable", default=True)]
        if local_name(xml) == "switch":
            if len(passable) < len(connections):
                self._doubt("switches with a branch that is not passable, given no turn to it", anchor)
            return passable
        self._cross_over(connections)
        if word(xml, "type") == "simpleSwitchCrossing" and len(passable) > 1:
            self._doubt("single slips whose turn is a guess", anchor)
            return passable[:1]
        return passable if word(xml, "type") in _SLIPS else []

    def _is_outgoing(self, xml: Xml, connection: Xml, anchor: Port | None) -> bool:
        """An outgoing branch is reached from the lower positions."""
        if (orientation := word(connection, "orientation")) in ("outgoing", "incoming"):
            return orientation == "outgoing"
        if local_name(xml) == "switch" and word(xml, "dir") in ("up", "down"):
            return word(xml, "dir") == "up"
        self._doubt("branches with no orientation, taken to run the same way as their track", anchor)
        partners = [each.getparent() for each in self._links[connection] if not isinstance(each, Port)]
        return not any(partner is not None and local_name(partner) == "trackEnd" for partner in partners)

    def _doubt(self, text: str, anchor: Port | None) -> None:
        if anchor:
            self._survey.doubt(text, anchor)

    def _note_hand(self, switch: Xml, branch: Xml, through: Sequence[Terminal], outgoing: bool) -> None:
        trunk, onward = through
        course, continuing = word(branch, "course"), word(switch, "trackContinueCourse")
        if course == "left" or (course == "straight" and continuing == "right"):
            self._hands.append((outgoing, trunk, branch, onward))
        elif course == "right" or (course == "straight" and continuing == "left"):
            self._hands.append((outgoing, trunk, onward, branch))

    def _note_speed(self, junction: Xml, branch: Xml, anchor: Port) -> None:
        if (limit := speed(branch, "maxSpeed")) is None:
            return
        is_through = word(branch, "course") == "straight" != word(junction, "trackContinueCourse")
        if is_through and local_name(junction) == "switch":
            self._survey.report.add("left out", "speed limits on the through leg of a switch", anchor.track)
        else:
            self._survey.branch_speeds.append((anchor, limit))

    def _read_ends(self, track: LongTrack) -> None:
        if not track.pieces:
            return
        for xml, port in ((track.begin, Port(track.pieces[0], "begin")), (track.end, Port(track.pieces[-1], "end"))):
            for connection in self._document.children(xml, "connection"):
                for other in self._links[connection]:
                    if not isinstance(other, Port) and _is_at_an_end(other) and (sequel := self._anchors.get(other)):
                        self.sequels[port] = sequel
            if self._document.child(xml, "macroscopicNode") is not None:
                self._survey.report.add(
                    "warning", "ends at stations whose tracks the file lacks, left open", port.track
                )
            if (ending := self._document.child(xml, "bufferStop", "openEnd")) is not None:
                name, code = name_of(self._document, ending), code_of(self._document, ending)
                self._survey.identify(port, word(ending, "id"), name, code)
                if local_name(ending) == "bufferStop":
                    self._survey.buffer_stops.append(port)

    # Turns and nodes

    def _reached_from(self, port: Port) -> Iterator[Port]:
        waiting, seen = list(self._passages[port]), set()
        while waiting:
            terminal = waiting.pop()
            if isinstance(terminal, Port):
                yield terminal
            elif terminal not in seen:
                seen.add(terminal)
                waiting += [beyond for linked in self._links[terminal] for beyond in self._passages.get(linked, ())]

    def _join_linked_cuts(self) -> None:
        """Track ends may meet with no turn between them, as the two lines of a diamond do."""
        for connection, anchor in self._anchors.items():
            if anchor and (other := self._port_behind(connection)):
                self._survey.join(anchor, other)

    def _mark_clearances(self) -> None:
        """On every leg that has another beside it, which is all but a switch's trunk."""
        survey = self._survey
        for anchor, metres in self._clearances:
            ports = survey.junction(anchor)
            for port in ports:
                if not all(turn(port, other) in survey.turns for other in ports if other != port):
                    survey.alter(port.track, **{f"{port.end}_clearance": metres})

    def _port_behind(self, terminal: Terminal) -> Port | None:
        if isinstance(terminal, Port):
            return terminal
        return next((self._anchors.get(each) for each in self._links[terminal] if not isinstance(each, Port)), None)


def _clearance(document: Document, junction: Xml) -> float:
    """Metres from a switch or crossing to its clearance marks. Before 2.5 it is in a national extension."""
    names = (name for name in junction.attrib if name.rpartition("}")[2] in ("clearancePosOffset", "clearance"))
    metres = max([0.0, *(abs(document.lenient_number(junction, name) or 0.0) for name in names)])
    check_distance(junction, f"the clearance of {local_name(junction)} {word(junction, 'id')}", metres)
    return metres


def _is_at_an_end(connection: Xml) -> bool:
    parent = connection.getparent()
    return parent is not None and local_name(parent) in ("trackBegin", "trackEnd")


def _is_paired(connection: Xml, by_id: dict[str, list[Xml]]) -> bool:
    """Whether it and another refer to each other, so that a third reference to it must be a slip."""
    named = by_id.get(word(connection, "ref"), [])[:8]
    return any(other is not connection and word(other, "ref") == word(connection, "id") for other in named)
