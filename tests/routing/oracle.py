"""A slow, exhaustive search over whole train bodies, written from the rules. It shares no code with the router."""

import heapq
import itertools
import math

from tests.routing.scene import Scene, Train, far_end, gauges_in


def cheapest(yard, request, *, rule_6=True):
    """The cost of the cheapest walk, or None."""
    costs = [_Search(Scene(yard, request, rule_6=rule_6, gauge=gauge)).run() for gauge in gauges_in(yard)]
    return min((cost for cost in costs if cost is not None), default=None)


class _Search:
    """A state is a train with its leading end at a node, and what it had spent when its leg began."""

    def __init__(self, scene):
        self.scene, self.heap, self.serial, self.seen = scene, [], itertools.count(), set()
        timed = scene.objective == "time" and scene.acceleration
        self.memory = math.ceil((scene.speed / 3.6) ** 2 / scene.acceleration) + 1 if timed else 0
        """A limit farther back than it takes to reach full speed and stop again has no effect on what follows."""

    def run(self):
        scene = self.scene
        for train in scene.trains():
            if scene.by_body:
                self.set_off_by_body(train)
            if at_node := scene.to_node(train):
                self.push((0, 0, 0), at_node, None)
        while self.heap:
            cost, _, spent, train, came_from = heapq.heappop(self.heap)
            if came_from == "arrived":
                return cost
            distance = scene.max_distance < math.inf and spent[1] + len(train.limits)
            # Without rule 6, and by distance, what lies behind the leading end cannot matter.
            pieces = train.pieces if scene.rule_6 or scene.objective == "time" or came_from else train.pieces[-1:]
            recent = train.limits[-self.memory :] if self.memory else ()
            key = (
                train._replace(pieces=pieces, limits=recent),
                came_from,
                distance,
                scene.max_reversals < math.inf and spent[2],
            )
            if key not in self.seen:
                self.seen.add(key)
                self.expand(spent, train, came_from)
        return None

    def push(self, spent, train, came_from):
        cost, distance, reversals = spent
        if distance + len(train.limits) <= self.scene.max_distance and reversals <= self.scene.max_reversals:
            heapq.heappush(
                self.heap, (cost + self.scene.cost(train.limits), next(self.serial), spent, train, came_from)
            )

    def set_off_by_body(self, train):
        ports = [port for port, _, _ in train.pieces]
        self.finish((0, 0, 0), train, ports[:-1])
        for index in range(1, len(ports)):
            to_draw = sum(high - low for _, low, high in train.pieces[:index])
            self.reverse((0, 0, 0), train, to_draw, ports[index:], far_end(ports[index - 1]))

    def expand(self, spent, train, came_from):
        scene, leaving = self.scene, far_end(train.pieces[-1][0])
        for port in scene.onward(leaving):
            if port != came_from and (entered := scene.enter(train, port)):
                self.finish(spent, entered, [under for under, _, _ in train.pieces] if came_from else [])
                if at_node := scene.to_node(entered):
                    self.push(spent, at_node, None)
                if came_from is None or scene.seesaw:
                    self.reverse(spent, entered, scene.length, [port], leaving)

    def finish(self, spent, train, behind):
        scene = self.scene
        if not (stop := scene.stop_for(train, behind)):
            return
        (_, *further), metres = stop
        while train and metres > (left := scene.metres(train.pieces[-1][0]) - train.pieces[-1][2]):
            train, metres = scene.run(train, left), metres - left
            train = train and scene.enter(train, further.pop(0))
        if train and (stopped := scene.run(train, metres) if metres or not train.leaving or train.limits else train):
            self.push(spent, stopped, "arrived")

    def reverse(self, spent, train, metres, room, came_from, idle=0):
        """In every way of drawing on so far. `idle` counts tracks of no length in a row."""
        scene, (port, _, high) = self.scene, train.pieces[-1]
        left = scene.metres(port) - high
        if metres <= left:
            if stopped := scene.run(train, metres):
                pieces = [*((each, 0, scene.metres(each)) for each in room[:-1]), (port, 0, high + metres)]
                cost = spent[0] + scene.cost(stopped.limits) + scene.reversal_cost()
                turned = Train(scene.turned(pieces), not train.head_leads)
                if scene.may_move(turned.pieces):
                    self.push((cost, spent[1] + len(stopped.limits), spent[2] + 1), turned, came_from)
        elif (scene.rule_6 or idle < 2) and (at_node := scene.to_node(train)):
            for beyond in scene.onward(far_end(port)):
                if entered := scene.enter(at_node, beyond):
                    self.reverse(spent, entered, metres - left, [*room, beyond], came_from, 0 if left else idle + 1)
