"""How fast OpenStreetMap files open: `python -m tests.benchmarks.osm`.

Times are processor time, the best of several runs that alternate with their peer, with the libraries loaded.
The shorter job of a pair is timed ten in a row, as a brief run slips between disturbances more easily than a long one.

- Gremberg is opened to a whole yard, clearance marks included, beside `lxml.etree.parse` of the same file.
  Both free the XML tree within their time. The goal is at most 10 times.
- Growth is Gremberg ten times side by side, against once. The goal is at most 15 times.
- Cologne is read once in a process of its own, whose peak memory is that of Python, the libraries and the yard.
"""

import re
import subprocess
import sys
import time

from lxml import etree

from tests.shared import SHARED
from yardedit.formats import open_file, osm


def best_times(short, long, runs):
    def timed(job, repeats):
        start = time.process_time()
        for _ in range(repeats):
            job()
        return (time.process_time() - start) / repeats

    return map(min, zip(*((timed(short, 10), timed(long, 1)) for _ in range(runs)), strict=True))


def side_by_side(data, copies):
    """The map several times over, each copy further east and with ids of its own."""
    body = data[data.index(b"<node") : data.rindex(b"</osm>")]

    def copy(index):
        moved = re.sub(rb' lon="([^"]+)"', lambda found: b' lon="%.7f"' % (float(found[1]) + index / 10), body)
        return re.sub(rb' (id|ref)="([0-9]+)"', rb' \1="\g<2>%02d"' % index, moved)

    return b"<osm>" + b"".join(map(copy, range(copies))) + b"</osm>"


def cologne():
    data = (SHARED / "real/cologne.osm.pbf").read_bytes()
    start = time.process_time()
    yard = osm.read_pbf(data).yard
    print(f"Cologne: {len(yard.tracks)} tracks in {time.process_time() - start:.2f} s, loading the libraries included")
    if sys.platform != "win32":
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        print(f"Cologne: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB at the peak")


def main():
    # First, because a new process starts with its parent's peak memory.
    subprocess.run([sys.executable, "-m", "tests.benchmarks.osm", "cologne"], check=True)
    path = SHARED / "real/gremberg.osm"
    data = path.read_bytes()
    bare, ours = best_times(lambda: etree.parse(path), lambda: open_file(path), runs=20)
    print(f"Gremberg: {ours * 1000:.0f} ms, bare lxml {bare * 1000:.1f} ms: {ours / bare:.1f} times (goal: at most 10)")
    once, tenfold = side_by_side(data, 1), side_by_side(data, 10)
    small, large = best_times(lambda: osm.read_xml(once), lambda: osm.read_xml(tenfold), runs=3)
    print(f"Ten times the yard: {large / small:.1f} times the time (goal: at most 15)")


if __name__ == "__main__":
    if not (SHARED / "real").is_dir():
        sys.exit("This benchmark needs ../shared/real.")
    cologne() if sys.argv[1:] == ["cologne"] else main()
