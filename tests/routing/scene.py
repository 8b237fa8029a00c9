"""The yard as a request sees it, and a train that is driven over it metre by metre. No code is shared with the router.

It needs lengths in whole metres, so that equal states are equal, and names that are ids.
"""

import functools
import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from yardedit.model import Port, Stretch, opposite

DEFAULTS = {
    "vehicle": None,
    "body": None,
    "head": "end",
    "lead": None,
    "exit": None,
    "entry": None,
    "stop": "entry",
    "overhang": False,
    "arrive": None,
    "occupied": (),
    "locked": (),
    "empty": False,
    "max_distance": math.inf,
    "max_reversals": math.inf,
    "reversal_penalty": 0,
    "reuse_tracks": False,
    "objective": "distance",
    "speed": 25,
    "acceleration": None,
    "reversal_time": 60,
    "clearance": False,
    "seesaw": False,
}


def far_end(port):
    return Port(port.track, opposite(port.end))


def gauges_in(yard):
    """Those that a route may keep to. One that is only ever laid along with another counts as that other."""
    stated = {gauge for track in yard.tracks.values() for gauge in track.gauges}
    laid = {gauge: {track.id for track in yard.tracks.values() if gauge in track.gauges} for gauge in sorted(stated)}
    return [gauge for gauge in laid if not any(laid[gauge] < other for other in laid.values())] or [None]


class Train(NamedTuple):
    pieces: tuple
    """(port, from, to) in metres in from the port, from the trailing end to the leading end."""
    head_leads: bool
    limits: tuple = ()
    """In km/h, for each metre of the leg so far."""
    leaving: bool = False
    """Its leading end is still on the track, or the finish, that it set off on."""


class Scene:
    def __init__(self, yard, request, *, rule_6=True, gauge=None):
        self.yard, self.rule_6, self.gauge = yard, rule_6, gauge
        own = {key: getattr(yard.properties, key) for key in ("speed", "acceleration", "reversal_time")}
        vars(self).update(DEFAULTS | {key: value for key, value in own.items() if value is not None} | request)
        for name in ("onward", "metres", "node", "closed", "free", "passable", "may_turn", "limit"):
            setattr(self, name, functools.cache(getattr(self, name)))
        forwards = self.ports_of(self.finish)
        self.ways = {"begin": forwards, "end": [far_end(port) for port in reversed(forwards)]}
        self.finish_ports = {*self.ways["begin"], *self.ways["end"]}
        self.joinable = any(len(yard.ports(self.node(port))) > 2 for port in forwards[1:])
        self._place_mover("position" in request)
        others = [] if self.empty else [each for each in yard.vehicles.values() if each.id != self.vehicle]
        self.obstacles = [*map(tuple, self.occupied), *(part for each in others for part in each.stretches)]
        self.crossed = {node for each in others for node in yard.nodes_under(each.body)}
        self.locked = {port.track for name in self.locked for port in self.ports_of(name)}
        self.locked |= set() if self.empty else set(yard.locked)
        legs = [Port(track, end) for track in yard.tracks for end in ("begin", "end")]
        self.zones = [(leg, *zone) for leg in legs for zone in self.zone(leg, self.mark(leg), ())]
        fouling = [(leg, port) for leg, port, depth in self.zones if self.nearest_obstacle(port) < depth]
        self.fouled = {leg for leg, _ in fouling}
        self.sought = self.fouled - {leg for leg, port in fouling if not self.overhang or port not in self.finish_ports}

    def ports_of(self, name):
        return list(self.yard.roads[name].tracks) if name in self.yard.roads else [Port(name, "begin")]

    def _place_mover(self, has_position):
        """`pieces` is its body from tail to head."""
        mover = self.yard.vehicles[self.vehicle] if self.vehicle else None
        if body := (mover.body if mover else self.body):
            self.pieces = tuple(map(self.piece, self.yard.entries([Stretch(*part) for part in body]), body))
            self.length = sum(high - low for _, low, high in self.pieces)
            self.start, self.head = body[-1][0], far_end(self.pieces[-1][0]).end
            self.by_body = not mover or len(body) > 1
        else:
            ports = self.ports_of(self.start)
            spare = sum(map(self.metres, ports)) - self.length
            low = int(self.position if has_position else {"begin": 0, "end": spare, None: spare / 2}[self.exit])
            at = accumulate(map(self.metres, ports), initial=0)
            spans = [
                (p, max(low - x, 0), min(low + self.length - x, self.metres(p)))
                for p, x in zip(ports, at, strict=False)
            ]
            covering = [index for index, (_, start, stop) in enumerate(spans) if stop > start] or [0]
            self.pieces = tuple(spans[covering[0] : covering[-1] + 1])
            self.pieces = self.pieces if self.head == "end" else self.turned(self.pieces)
            self.by_body = self.start in self.yard.roads
        self.by_body |= self.finish in self.yard.roads and self.pieces[0][0] in self.finish_ports

    def piece(self, port, stretch):
        return port, *(int(at if port.end == "begin" else self.metres(port) - at) for at in stretch[1:])

    def stretch(self, piece):
        port, *span = piece
        return port.track, *(at if port.end == "begin" else self.metres(port) - at for at in span)

    def turned(self, pieces):
        return tuple((far_end(p), self.metres(p) - high, self.metres(p) - low) for p, low, high in reversed(pieces))

    # The layout, and what stands on it

    def onward(self, port):
        node = self.yard.node_at(port)
        return [leg for leg in self.yard.ports(node.id) if leg != port] if node.table_length else self.yard.onward(port)

    def may_run(self, port):
        track = self.yard.tracks[port.track]
        return track.one_way != port.end and (not track.gauges or self.gauge in track.gauges)

    def may_turn(self, before, port):
        """From the track that was entered by `before`."""
        node, leaving = self.yard.node_at(port), far_end(before)
        turns = port in self.yard.onward(leaving) or self.length <= node.table_length
        return turns and (leaving, port) not in node.barred and self.may_run(port)

    def may_move(self, pieces):
        ports = [port for port, _, _ in pieces]
        return self.may_run(ports[0]) and all(map(self.may_turn, ports, ports[1:]))

    def limit(self, *ports):
        """For a train on these tracks."""
        limits = [self.yard.tracks[port.track].speed_limit for port in ports]
        for before, port in pairwise(ports):
            node = self.yard.node_at(port)
            if node.through not in (far_end(before), port) and port in self.yard.onward(far_end(before)):
                limits.append(node.branch_speed)
        return min(filter(None, limits), default=math.inf)

    def metres(self, port):
        return int(self.yard.tracks[port.track].length)

    def node(self, port):
        return self.yard.node_at(port).id

    def mark(self, port):
        return self.yard.tracks[port.track].clearance(port.end) if self.clearance else 0

    def zone(self, port, depth, passed):
        """(port, metres in from it) for all the track between a node and its mark."""
        if depth > 0 and port not in passed:
            yield port, depth
            for beyond in self.onward(far_end(port)):
                yield from self.zone(beyond, depth - self.metres(port), (*passed, port))

    def foul_depth(self, port):
        return max((depth for _, other, depth in self.zones if other == port), default=0)

    def nearest_obstacle(self, port, beyond=0):
        nearest = (min(self.piece(port, part)[1:]) for part in self.obstacles if part[0] == port.track)
        return min((at for at in nearest if at >= beyond), default=math.inf)

    def foulers(self, port):
        return [leg for leg in self.fouled if self.node(leg) == self.node(port)]

    def closed(self, port):
        fouled = any(leg != port or leg not in self.sought for leg in self.foulers(port))
        return fouled or port.track in self.locked or self.node(port) in self.crossed

    def free(self, port, beyond=0):
        """How far in from this port the leading end may run, which is `beyond` metres in already."""
        far, free = far_end(port), min(self.metres(port), self.nearest_obstacle(port, beyond))
        if any(leg != far and not (leg in self.sought and far in self.onward(leg)) for leg in self.foulers(far)):
            free = min(free, max(beyond, self.metres(port) - self.mark(far)))
        return free

    def passable(self, port, beyond=0):
        """Whether nothing keeps the leading end from the far node."""
        return self.nearest_obstacle(port, beyond) == math.inf

    def barred(self, port):
        """Rule 5, for leaving the track that was entered by this port."""
        last_of_finish = not self.joinable and port in (self.ways["begin"][-1], self.ways["end"][-1])
        return not self.reuse_tracks and (last_of_finish or (not self.by_body and port.track == self.start))

    # Driving. What cannot be done gives None.

    def trains(self):
        """The mover as it may set off."""
        for head_leads in (True, False):
            allowed = self.lead in (None, "head" if head_leads else "tail")
            allowed &= self.exit in (None, self.head if head_leads else opposite(self.head))
            pieces = self.pieces if head_leads else self.turned(self.pieces)
            if allowed and self.may_move(pieces) and not any(port.track in self.locked for port, _, _ in pieces):
                yield Train(pieces, head_leads, (), True)

    def trimmed(self, pieces):
        """A node at its very tail is clear."""
        spare = sum(high - low for _, low, high in pieces) - self.length
        while len(pieces) > 1 and pieces[0][2] - pieces[0][1] <= spare:
            spare, pieces = spare - pieces[0][2] + pieces[0][1], pieces[1:]
        return ((pieces[0][0], pieces[0][1] + spare, pieces[0][2]), *pieces[1:])

    def run(self, train, metres):
        """On along the track under the leading end."""
        pieces, limits = train.pieces, list(train.limits)
        port, low, high = pieces[-1]
        if high + metres > self.free(port, high):
            return None
        for _ in range(metres):
            limits.append(self.limit(*[under for under, _, _ in pieces]))
            _, low, high = pieces[-1]
            pieces = self.trimmed((*pieces[:-1], (port, low, high + 1)))
        reaches = pieces[-1][2] == self.metres(port)
        if self.rule_6 and reaches and any(self.node(under) == self.node(far_end(port)) for under, _, _ in pieces[1:]):
            return None
        return train._replace(pieces=pieces, limits=tuple(limits))

    def to_node(self, train):
        port, _, high = train.pieces[-1]
        may_leave = self.passable(port, high) and (train.leaving or not self.barred(port))
        return self.run(train, self.metres(port) - high) if may_leave else None

    def enter(self, train, port):
        if self.closed(port) or not self.may_turn(train.pieces[-1][0], port):
            return None
        leaving = train.leaving and any((train.pieces[-1][0], port) in pairwise(way) for way in self.ways.values())
        return train._replace(pieces=self.trimmed((*train.pieces, (port, 0, 0))), leaving=leaving)

    def stop_for(self, train, behind):
        """The way that it can finish on, as ports from its leading one, and the metres left to run; or None.

        `behind` are the ports of the tracks that it has come over.
        """
        port, _, high = train.pieces[-1]
        end = next((end for end, way in self.ways.items() if port in way), None)
        if (
            end is None
            or self.entry not in (None, end)
            or self.arrive not in (None, "head" if train.head_leads else "tail")
        ):
            return None
        way = self.ways[end]
        at, index = list(accumulate(map(self.metres, way), initial=0)), way.index(port)
        since = next(k for k in range(index + 1) if k == index or way[k:index] == list(behind[k - index :]))
        here, last, beyond = at[index] + high, index, high
        while last + 1 < len(way) and self.passable(way[last], beyond) and not self.closed(way[last + 1]):
            if self.free(way[last], beyond) < self.metres(way[last]) or not self.may_turn(way[last], way[last + 1]):
                break
            last, beyond = last + 1, 0
        free = at[last] + self.free(way[last], beyond)
        clear = at[-1] - self.foul_depth(far_end(way[-1]))
        inside = max(here, at[since] + self.foul_depth(way[since]) + self.length)
        if self.overhang:
            up_to_something = at[last] + self.nearest_obstacle(way[last], beyond) == free
            places = [p for p in range(here, free + 1) if p <= clear or p == here or up_to_something]
        else:
            places = list(range(inside, min(free, clear) + 1))
        if places:
            stop = {"entry": min(inside, places[-1]), "far": places[-1]}.get(self.stop, self.stop)
            return (way[index:], int(stop) - here) if stop in places else None
        return None

    # Costs

    def seconds(self, limits):
        """Of a leg. Each metre is run as fast as its limit, and the speeds at its two ends, allow."""
        tops = [min(limit, self.speed) / 3.6 for limit in limits]
        if not (rate := self.acceleration):
            return sum(1 / top for top in tops)
        speeds = [0, *map(min, tops, tops[1:]), 0]
        for order, before in ((range(1, len(speeds)), -1), (range(len(speeds) - 2, -1, -1), 1)):
            for k in order:
                speeds[k] = min(speeds[k], math.sqrt(speeds[k + before] ** 2 + 2 * rate))
        total = 0
        for top, first, last in zip(tops, speeds, speeds[1:], strict=False):
            peak = min(top, math.sqrt(rate + (first**2 + last**2) / 2))
            total += (2 * peak - first - last) / rate + (1 - (2 * peak**2 - first**2 - last**2) / (2 * rate)) / peak
        return total

    def cost(self, limits):
        return self.seconds(limits) if self.objective == "time" else len(limits)

    def reversal_cost(self):
        if self.objective == "time":
            return self.reversal_time + self.reversal_penalty * 3.6 / self.speed
        return self.reversal_penalty


def cost_of(request, route):
    """From the figures of a route, which the checker vouches for."""
    request = DEFAULTS | request
    penalties = route.reversals * request["reversal_penalty"]
    return (
        route.seconds + penalties * 3.6 / request["speed"]
        if request["objective"] == "time"
        else route.distance + penalties
    )
