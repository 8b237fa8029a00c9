"""How reading and saving railML grow with the yard: `python -m tests.benchmarks.files`.

Times are processor time, the best of three runs, in memory. A run on the small yard does the job ten times, so that
it is as exposed to a busy machine as one on the large yard. The yards are made up, with 1,000 and 10,000 tracks: a
line with a passing loop every kilometre, with signals, speed limits and clearance marks. The goal is at most 15 times
the time for 10 times the yard. "Foreign" files lack our extension and our name, so their drawing is fitted to our
proportions; "one long track" is railML 2 with every switch on a single track and no drawing, which is not laid out
here. Beside each reading stand its ratio to a bare lxml parse of the same bytes, and the longest time between two
calls of `progress`, which is how long Cancel may take.
"""

import time
from functools import partial
from itertools import pairwise

from lxml import etree

from tests.formats.railml.v2.files import document, incoming, link, outgoing, switch, track
from yardedit.formats import Report
from yardedit.formats.railml.reading import read
from yardedit.formats.railml.v2.writing import write as write_2
from yardedit.formats.railml.v3.writing import write as write_3
from yardedit.model import Marker, Node, Point, Port, Track, Yard, turn

SMALL, LARGE = 1_000, 10_000


def line_with_loops(tracks):
    loops = tracks // 3
    elements = [Node("east0", Point(0, 0))]
    for n in range(1, loops + 1):
        x, main, loop = 400 * n, f"main{n}", f"loop{n}"
        fork = {turn(Port(f"line{n}", "end"), Port(key, "begin")) for key in (main, loop)}
        merge = {turn(Port(f"line{n + 1}", "begin"), Port(key, "end")) for key in (main, loop) if n < loops}
        bends = (Point(x - 180, 20), Point(x - 20, 20))
        elements += [
            Node(f"west{n}", Point(x - 200, 0), frozenset(fork), f"{n}a"),
            Node(f"east{n}", Point(x, 0), frozenset(merge), f"{n}b"),
            Track(f"line{n}", f"east{n - 1}", f"west{n}", 500, speed_limit=80),
            Track(main, f"west{n}", f"east{n}", 500, name=f"Main {n}", begin_clearance=40),
            Track(loop, f"west{n}", f"east{n}", 510, name=f"Loop {n}", bends=bends, begin_clearance=40),
            Marker(f"signal{n}", main, 450, direction="end"),
        ]
    return Yard(elements)


def one_long_track(tracks):
    switches, loops = [], []
    for n in range(tracks // 3):
        switches += [
            switch(f"w{n}", 1000 * n + 400, outgoing(f"a{n}")),
            switch(f"e{n}", 1000 * n + 900, incoming(f"b{n}")),
        ]
        loops.append(track(f"loop{n}", 510, begin=link(f"A{n}"), end=link(f"B{n}")))
    return document(track("line", 1000 * len(loops), *switches), *loops).encode()


def foreign(write, yard):
    return write(yard, Report(), plain=True).replace(b">yardedit<", b">another program<")


def seconds(job, repeats=1):
    start = time.process_time()
    for _ in range(repeats):
        job()
    return (time.process_time() - start) / repeats


def best_times(job, small, large):
    runs = [(seconds(partial(job, small), LARGE // SMALL), seconds(partial(job, large))) for _ in range(3)]
    return tuple(map(min, zip(*runs, strict=True)))


def longest_silence(data):
    calls = [time.process_time()]
    read(data, lay_out=False, progress=lambda *_: calls.append(time.process_time()))
    return max(later - earlier for earlier, later in pairwise([*calls, time.process_time()]))


def growth(what, small, large):
    return f"{what:34}{small * 1000:6.0f} ms {large * 1000:6.0f} ms {large / small:5.1f} times"


def main():
    yards = [line_with_loops(tracks) for tracks in (SMALL, LARGE)]
    print(f"{'tracks':34}{SMALL:9,} {LARGE:9,}  (goal: at most 15 times)")
    for name, write in (("railML 3.1", write_3), ("railML 2.4", write_2)):
        print(growth(f"saving {name}", *best_times(partial(write, report=Report()), *yards)))
    files = {
        "the native file": [write_3(yard, Report()) for yard in yards],
        "foreign railML 3.1": [foreign(write_3, yard) for yard in yards],
        "foreign railML 2.4": [foreign(write_2, yard) for yard in yards],
        "one long track": [one_long_track(tracks) for tracks in (SMALL, LARGE)],
    }
    for name, pair in files.items():
        small, large = best_times(partial(read, lay_out=False, progress=lambda *_: None), *pair)
        bare, silence = best_times(etree.fromstring, *pair)[1], longest_silence(pair[1])
        print(growth(f"reading {name}", small, large), f"{large / bare:5.1f} times lxml; Cancel in {silence:.2f} s")


if __name__ == "__main__":
    main()
