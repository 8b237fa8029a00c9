"""A slow, exhaustive search over whole train bodies, written from the rules. It shares no code with the router.

It needs lengths in whole metres, so that equal states are equal, and a request that spells out its mover.
"""

import functools
import heapq
import itertools
import math

from yardedit.model import Port, opposite

DEFAULTS = {
    "head": "end",
    "exit": None,
    "entry": None,
    "stop": "entry",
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
    "reversal_time": 60,
    "clearance": False,
    "seesaw": False,
}


def far_end(port):
    return Port(port.track, opposite(port.end))


class Scene:
    """The yard as the request sees it."""

    def __init__(self, yard, request):
        self.yard = yard
        self.vehicle = None
        vars(self).update(DEFAULTS | request)
        if self.vehicle:
            mover = yard.vehicles[self.vehicle]
            self.start, self.length, self.position, self.head = mover.track, mover.length, mover.position, mover.head
        elif "position" not in request:
            spare = yard.tracks[self.start].length - self.length
            self.position = {"begin": 0, "end": spare, None: spare / 2}[self.exit]
        self.obstacles = [tuple(item) for item in self.occupied]
        self.locked = set(self.locked)
        if not self.empty:
            self.obstacles += [each.stretches[0] for each in yard.vehicles.values() if each.id != self.vehicle]
            self.locked |= set(yard.locked)
        self.zones = [(leg, *zone) for leg in self.ports() for zone in self.zone(leg, self.mark(leg), ())]
        self.fouled = {leg for leg, port, depth in self.zones if self.nearest_obstacle(port) < depth}

    def ports(self):
        return [Port(track, end) for track in self.yard.tracks for end in ("begin", "end")]

    def metres(self, port):
        return self.yard.tracks[port.track].length

    def node(self, port):
        return self.yard.node_at(port).id

    def mark(self, port):
        return self.yard.tracks[port.track].clearance(port.end) if self.clearance else 0

    def zone(self, port, depth, passed):
        """(port, metres in from it) for all the track between a node and its mark."""
        if depth > 0 and port not in passed:
            yield port, depth
            for beyond in self.yard.onward(far_end(port)):
                yield from self.zone(beyond, depth - self.metres(port), (*passed, port))

    def foul_depth(self, port):
        return max((depth for _, other, depth in self.zones if other == port), default=0)

    def nearest_obstacle(self, port):
        on_track = [(low, high) for track, low, high in self.obstacles if track == port.track]
        gaps = [low if port.end == "begin" else self.metres(port) - high for low, high in on_track]
        return min(gaps, default=math.inf)

    def closed(self, port):
        return port.track in self.locked or any(self.node(leg) == self.node(port) for leg in self.fouled)

    def free(self, port):
        """How far the mover may run in from this port."""
        far, free = far_end(port), min(self.metres(port), self.nearest_obstacle(port))
        if any(leg != far and self.node(leg) == self.node(far) for leg in self.fouled):
            free = min(free, max(0, self.metres(port) - self.mark(far)))
        return free

    def passable(self, port):
        return (
            not self.closed(port)
            and not self.closed(far_end(port))
            and self.nearest_obstacle(port) == math.inf
            and (self.reuse_tracks or port.track not in (self.start, self.finish))
        )

    def run_in(self, port):
        """The metres to run into the finish by this port, or None if the mover cannot stop there."""
        if port.track != self.finish or self.entry not in (None, port.end) or self.closed(port):
            return None
        least = self.length + self.foul_depth(port)
        most = min(self.free(port), self.metres(port) - self.foul_depth(far_end(port)))
        metres = {"entry": least, "far": most}.get(self.stop, self.stop)
        return metres if least <= metres <= most else None

    def seconds(self, track, metres):
        return metres * 3.6 / min(self.speed, self.yard.tracks[track].speed_limit or math.inf)

    def cost(self, track, metres):
        return self.seconds(track, metres) if self.objective == "time" else metres

    def reversal_cost(self):
        if self.objective == "time":
            return self.reversal_time + self.reversal_penalty * 3.6 / self.speed
        return self.reversal_penalty

    def cost_of(self, route):
        running = sum(self.cost(part.track, part.length) for leg in route.legs for part in leg)
        return running + route.reversals * self.reversal_cost()


def cheapest(yard, request, *, rule_6=True):
    """The cost of the cheapest walk, or None. A body is its nodes, each with its metres behind the leading end."""
    scene = Scene(yard, request)
    length = scene.length

    def run(body, port, metres):
        """The body after running in from the port, or None if it meets itself. A node at its very tail is clear."""
        body = tuple((node, behind + metres) for node, behind in body if behind + metres <= length)
        if metres < scene.metres(port) or not rule_6 or not length:
            return body
        node = scene.node(far_end(port))
        return None if any(other == node and behind < length for other, behind in body) else ((node, 0), *body)

    @functools.cache
    def rooms(body, port, needed, idle=0):
        """(cost, body) for each way of running on for `needed` metres. `idle` counts tracks of no length in a row."""
        found, metres = set(), scene.metres(port)
        if scene.closed(port) or idle > 2 * len(yard.tracks):
            return found
        if scene.free(port) >= needed:
            if (stopped := run(body, port, needed)) is not None:
                found.add((scene.cost(port.track, needed), stopped))
        elif scene.passable(port) and (passed := run(body, port, metres)) is not None:
            for beyond in yard.onward(far_end(port)):
                for cost, stopped in rooms(passed, beyond, needed - metres, 0 if metres else idle + 1):
                    found.add((cost + scene.cost(port.track, metres), stopped))
        return found

    heap, serial, seen = [], itertools.count(), set()

    def push(cost, distance, reversals, state):
        if distance <= scene.max_distance and reversals <= scene.max_reversals:
            heapq.heappush(heap, (cost, next(serial), distance, reversals, state))

    for end in ("begin", "end"):
        port = Port(scene.start, end)
        low, high = scene.position, scene.position + length
        on_track = [(start, stop) for track, start, stop in scene.obstacles if track == scene.start]
        blocked = any(stop <= low if end == "begin" else start >= high for start, stop in on_track)
        if scene.exit in (None, end) and not blocked and scene.start not in scene.locked:
            metres = low if end == "begin" else scene.metres(port) - high
            push(
                scene.cost(scene.start, metres),
                metres,
                0,
                (port, None, scene.head == end, ((scene.node(port), 0),) if rule_6 and length else ()),
            )

    while heap:
        cost, _, distance, reversals, state = heapq.heappop(heap)
        if state == "arrived":
            return cost
        key = (state, scene.max_distance < math.inf and distance, scene.max_reversals < math.inf and reversals)
        if key in seen:
            continue
        seen.add(key)
        leaving, came_from, head_leads, body = state
        for port in yard.onward(leaving):
            if port == came_from:
                continue
            metres, run_in = scene.metres(port), scene.run_in(port)
            arrives_right = scene.arrive in (None, "head" if head_leads else "tail")
            if run_in is not None and arrives_right and run(body, port, run_in) is not None:
                push(cost + scene.cost(port.track, run_in), distance + run_in, reversals, "arrived")
            if scene.passable(port) and (passed := run(body, port, metres)) is not None:
                state = far_end(port), None, head_leads, passed
                push(cost + scene.cost(port.track, metres), distance + metres, reversals, state)
            if came_from is None or scene.seesaw:
                for room_cost, stopped in rooms(body, port, length):
                    # Over a track of no length, nodes from before the reversal's own are still listed at the tail.
                    covered = stopped[: stopped.index((scene.node(port), length)) + 1] if stopped else ()
                    back = tuple((node, length - behind) for node, behind in reversed(covered) if behind)
                    state = port, leaving, not head_leads, back
                    push(cost + room_cost + scene.reversal_cost(), distance + length, reversals + 1, state)
    return None
