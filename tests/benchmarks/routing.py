"""The router's speed as a ratio to ../shared/baseline.py (networkx), and to SUMO where libsumo is installed.

Run it as `python -m tests.benchmarks.routing`.

A request has a random length of 20, 120 or 300 m, a random start and another random finish among the destination
tracks that are long enough, a random position, and fresh `occupied` wagons on 5 % of the other tracks. The router
gives whole answers through `Router.route`, and their legs are read; the baseline gives distances alone, on a graph
built beforehand. The two take turns, 50 requests at a time, so that both meet the same load on the machine. Time is
processor time, and the distances are compared.

"New" is a new router's first 500 requests, with building it; "used" is 500 more after 5,000 others. Each is the
median of three runs with different requests (one on Cologne).

Options are timed on Gremberg against plain requests, on one router that has answered 5,000 of each, again taking
turns. "Only plain ones" is a router that has answered the plain requests alone. A mover by its body is 300 to 700 m
long, lies along a random way, and goes to a track that holds it. "Any length" is a fresh one of 10 to 400 m for each
request. Alternatives are three for each of 20 requests.

SUMO routes between random edges of its own import of the map. It sees no wagons and reports other distances, so only
its time is compared. A short move is a 20 m locomotive going two or three tracks on, over less than 300 m, with no
wagons. Memory is the size of all the objects that a router on Cologne leads to, the yard included, after 1,500 requests
with random lengths.
"""

import gc
import importlib.util
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import FunctionType, ModuleType

from tests.routing.tangles import ramble
from tests.shared import SHARED
from yardedit.formats import open_file
from yardedit.model import Port, Yard, opposite
from yardedit.model.body import Path as Way
from yardedit.model.body import trimmed
from yardedit.routing import Router
from yardedit.shipped import SAMPLES

LENGTHS = (20, 120, 300)
TURN = 50
TIME = {"objective": "time", "speed": 60}
OPTIONS = {"arrive": {"arrive": "head"}, "max_reversals=1": {"max_reversals": 1}, "time at 60 km/h": TIME}
DEAR_OPTIONS = {"time with an acceleration": TIME | {"acceleration": 0.3}}


def yard_in(path):
    """Empty, and without what the baseline knows nothing of: locks, one-way track, gauges and turntables."""
    yard = open_file(path, drawing=False).yard
    nodes = [replace(node, barred=frozenset(), table_length=None) for node in yard.nodes.values()]
    return Yard([*nodes, *(replace(track, locked=False, one_way=None, gauges=()) for track in yard.tracks.values())])


def baseline_for(yard):
    spec = importlib.util.spec_from_file_location("baseline", SHARED / "baseline.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    turns = [pair for node in yard.nodes.values() for pair in sorted(node.turns)]
    return module.Baseline(
        {
            "tracks": {track.id: [track.begin, track.end, track.length] for track in yard.tracks.values()},
            "turns": [[[port.track, int(port.end == "end")] for port in pair] for pair in turns],
        }
    )


def requests_on(yard, count, chance, lengths=LENGTHS):
    tracks = [track for _, track in sorted(yard.tracks.items())]
    places = [track for track in tracks if track.role == "destination"]
    for _ in range(count):
        length = chance.choice(lengths)
        start, finish = chance.sample([track for track in places if track.length >= length], 2)
        yield {
            "start": start.id,
            "finish": finish.id,
            "length": length,
            "position": chance.uniform(0, start.length - length),
            "occupied": wagons_on(tracks, chance, {start.id}),
        }


def wagons_on(tracks, chance, spared):
    return [
        [track.id, *sorted(chance.uniform(0, track.length) for _ in "ab")]
        for track in chance.sample(tracks, round(len(tracks) * 0.05))
        if track.id not in spared
    ]


def bodies_on(yard, count, chance):
    tracks = [track for _, track in sorted(yard.tracks.items())]
    while count:
        length, way = chance.uniform(300, 700), Way([yard.whole(port) for port in ramble(chance, yard, 30)])
        if way.length >= length:
            count, tail = count - 1, chance.uniform(0, way.length - length)
            body = [list(part) for part in trimmed(way.between(tail, tail + length))]
            finish = chance.choice([one for one in tracks if one.role == "destination" and one.length >= length])
            yield {"body": body, "finish": finish.id, "occupied": wagons_on(tracks, chance, {part[0] for part in body})}


def timed(job, *arguments):
    began = time.process_time()
    result = job(*arguments)
    return time.process_time() - began, result


def answer_all(router, requests):
    distances = []
    for request in requests:
        route = router.route(**request)
        distances.append(route.distance if route.legs else None)
    return distances


def distances_by(baseline, requests):
    return [baseline.route(**request) for request in requests]


def race(router, baseline, requests, ours=0.0):
    """(times as fast, our seconds a request, answers that differ)"""
    theirs, different = 0.0, 0
    for first in range(0, len(requests), TURN):
        seconds, found = timed(answer_all, router, requests[first : first + TURN])
        their_seconds, expected = timed(distances_by, baseline, requests[first : first + TURN])
        ours, theirs = ours + seconds, theirs + their_seconds
        different += sum(abs((one or 0) - (other or 0)) > 1e-5 for one, other in zip(found, expected, strict=True))
    return theirs / ours, ours / len(requests), different


def against_baseline(name, yard, runs):
    baseline, results = baseline_for(yard), {"new": [], "used": []}
    for seed in range(runs):
        chance = random.Random(seed)
        first, later = (list(requests_on(yard, 500, chance)) for _ in "ab")
        gc.collect()
        building, router = timed(Router, yard)
        results["new"].append(race(router, baseline, first, building))
        answer_all(router, requests_on(yard, 5000, chance))
        results["used"].append(race(router, baseline, later))
    for age, races in results.items():
        ratios, seconds, different = zip(*races, strict=True)
        print(
            f"{name}, {len(yard.tracks)} tracks, {age}: {statistics.median(ratios):.1f} times the baseline "
            f"({min(ratios):.1f} to {max(ratios):.1f}; {statistics.median(seconds) * 1e6:.0f} µs a request; "
            f"{sum(different)} of {500 * runs} distances differ)"
        )
    return router, baseline


def against_plain(router, requests, plain):
    ours = theirs = 0.0
    for first in range(0, len(requests), TURN):
        ours += timed(answer_all, router, requests[first : first + TURN])[0]
        theirs += timed(answer_all, router, plain[first : first + TURN])[0]
    return ours / theirs


def compare_options(yard):
    chance = random.Random(0)

    def some(kind, count):
        if kind == "any length":
            return list(requests_on(yard, count, chance, [chance.uniform(10, 400) for _ in range(count)]))
        options = (OPTIONS | DEAR_OPTIONS).get(kind, {})
        return [each | options for each in (bodies_on if kind == "body" else requests_on)(yard, count, chance)]

    for kind in (*OPTIONS, "body", "any length", *DEAR_OPTIONS):
        router, count = Router(yard), 100 if kind in DEAR_OPTIONS else 1000
        answer_all(router, some("plain", 5000))
        first = against_plain(router, some(kind, count // 2), some("plain", count // 2))
        answer_all(router, some(kind, 5 * count - count // 2))
        used = against_plain(router, some(kind, count), some("plain", count))
        seconds = [timed(partial(router.alternatives, 3, **request))[0] for request in some(kind, 20)]
        print(
            f"Gremberg, {kind}: {used:.1f} times a plain request ({first:.1f} after only plain ones); "
            f"alternatives take {statistics.mean(seconds):.2f} s, and at most {max(seconds):.2f} s"
        )


def sumo_network(folder):
    """As ../shared/real/README.md describes: the second pass lets trains reverse on every edge."""
    import sumo
    import sumolib

    netconvert = [Path(sumo.SUMO_HOME, "bin", "netconvert"), "--no-warnings", "--xml-validation", "never"]
    plain, turning, joins = folder / "plain.net.xml", folder / "turning.net.xml", folder / "joins.con.xml"
    options = "--keep-edges.by-vclass rail --railway.topology.all-bidi --railway.topology.repair"
    options += " --railway.signals.discard --geometry.remove --no-internal-links"
    osm = SHARED / "real/gremberg.osm"
    subprocess.run([*netconvert, "--osm-files", osm, *options.split(), "-o", plain], check=True, capture_output=True)
    edges = [edge for edge in sumolib.net.readNet(str(plain)).getEdges() if edge.getBidi()]
    lines = (
        f'<connection from="{edge.getID()}" to="{edge.getBidi().getID()}" fromLane="0" toLane="0"/>' for edge in edges
    )
    joins.write_text(f"<connections>{''.join(lines)}</connections>")
    again = ["-s", plain, "-x", joins, "--no-internal-links", "-o", turning]
    subprocess.run([*netconvert, *again], check=True, capture_output=True)
    return turning, {edge.getID(): edge.getLength() for edge in edges}


def against_sumo(yard, router, baseline):
    if not (importlib.util.find_spec("libsumo") and importlib.util.find_spec("sumo")):
        print("SUMO is not installed (pip install eclipse-sumo libsumo)")
        return
    import libsumo

    with tempfile.TemporaryDirectory() as folder:
        network, edges = sumo_network(Path(folder))
        types = Path(folder, "types.add.xml")
        rows = (f'<vType id="{length}" vClass="rail" length="{length}"/>' for length in LENGTHS)
        types.write_text(f"<additional>{''.join(rows)}</additional>")
        options = "--railway.max-train-length 1000 --no-warnings --no-step-log --xml-validation never"
        libsumo.start(["sumo", "-n", str(network), "-a", str(types), *options.split()])
        chance = random.Random(0)

        def trips(count):
            lengths = chance.choices(LENGTHS, k=count)
            return [(*chance.sample([edge for edge in edges if edges[edge] >= each], 2), str(each)) for each in lengths]

        def sumo_routes(some):
            find, mode = libsumo.simulation.findRoute, libsumo.constants.ROUTING_MODE_AGGREGATED
            return sum(bool(find(*trip, routingMode=mode).edges) for trip in some)

        sumo_routes(trips(500))
        ours = theirs = plain = found = 0
        for _ in range(20):
            requests = list(requests_on(yard, TURN, chance))
            seconds, routes = timed(sumo_routes, trips(TURN))
            theirs, found = theirs + seconds, found + routes
            ours += timed(answer_all, router, requests)[0]
            plain += timed(distances_by, baseline, requests)[0]
        libsumo.close()
    print(
        f"Gremberg, used: {theirs / ours:.1f} times SUMO, which runs at {plain / theirs:.1f} times the baseline "
        f"and found {found} routes in {20 * TURN}"
    )


def short_moves(yard, count):
    chance, places = random.Random(0), sorted(yard.tracks)
    while count:
        ports = [Port(chance.choice(places), chance.choice(("begin", "end")))]
        while len(ports) < 4 and (onward := yard.onward(ports[-1])):
            entry = chance.choice(onward)
            ports.append(Port(entry.track, opposite(entry.end)))
        if len(ports) < 3:
            continue
        start, *between, finish = (yard.tracks[port.track] for port in ports)
        fit = all(track.role == "destination" and track.length >= 20 for track in (start, finish))
        if fit and start is not finish and sum(track.length for track in between) < 300:
            count -= 1
            yield {"start": start.id, "finish": finish.id, "length": 20, "exit": ports[0].end}


def compare_short_moves(yards):
    """The router has answered one request before, so that building it is not counted."""
    moves = {name: list(short_moves(yard, 201)) for name, yard in yards.items()}
    seconds = {(name, age): [] for name in yards for age in ("new", "known")}
    for _ in range(5):
        for name, yard in yards.items():
            router = Router(yard)
            answer_all(router, moves[name][:1])
            gc.collect()
            for age in ("new", "known"):
                seconds[name, age].append(timed(answer_all, router, moves[name][1:])[0])
    for age in ("new", "known"):
        ratios = (
            f"{min(seconds['Cologne', age]) / min(seconds[name, age]):.1f} times that on {name}" for name in yards
        )
        print(f"A short move to a {age} finish on Cologne costs {', '.join(list(ratios)[:-1])}")


def measure_memory(yard):
    chance = random.Random(0)
    lengths = [chance.uniform(5, 700) for _ in range(1500)]
    router = Router(yard)
    for request in requests_on(yard, 1500, chance, lengths):
        router.route(**request, reversal_penalty=chance.choice((0, 50, 300)))
    print(f"A router on Cologne holds {bytes_held_by(router) / 2**20:.0f} MB after 1,500 requests")


def bytes_held_by(root):
    seen, todo, total = set(), [root], 0
    while todo:
        item = todo.pop()
        if id(item) not in seen and not isinstance(item, type | ModuleType | FunctionType):
            seen.add(id(item))
            total += -(-sys.getsizeof(item) // 16) * 16
            todo += gc.get_referents(item)
    return total


def main():
    if not SHARED.exists():
        sys.exit("../shared is not here")
    yards = {
        "the demonstration yard": yard_in(SAMPLES / "demo.railml"),
        "Erfurt": yard_in(SHARED / "real/erfurt.osm"),
        "Gremberg": yard_in(SHARED / "real/gremberg.osm"),
        "Cologne": yard_in(SHARED / "real/cologne.osm.pbf"),
    }
    for name, yard in yards.items():
        used = against_baseline(name, yard, runs=1 if name == "Cologne" else 3)
        if name == "Gremberg":
            against_sumo(yard, *used)
    compare_options(yards["Gremberg"])
    compare_short_moves(yards)
    measure_memory(yards["Cologne"])


if __name__ == "__main__":
    main()
