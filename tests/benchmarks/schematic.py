"""How the automatic schematic grows with the yard: `python -m tests.benchmarks.schematic`.

Times are processor time, the best of three runs that alternate between the small yard and the large one.

- A double line through 300 stations, against one through 30. It is one connected part, laid out once from its
  topology and once from that drawing. The goal is at most 15 times the time for 10 times the tracks.
- Cologne against Gremberg, both from their maps. They differ in kind as well as in size, so this has no goal.
"""

import time

import yardedit
from tests.layout.schematic.made_up import railway
from tests.shared import SHARED
from yardedit.layout.schematic import schematic


def seconds(yard, use_drawing):
    start = time.process_time()
    schematic(yard, use_drawing=use_drawing)
    return time.process_time() - start


def compare(what, small, large, use_drawing):
    runs = [(seconds(small, use_drawing), seconds(large, use_drawing)) for _ in range(3)]
    short, long = map(min, zip(*runs, strict=True))
    print(
        f"{what}: {long / short:.1f} times the time for {len(large.tracks) / len(small.tracks):.1f} times the tracks"
        f" ({short:.2f} s for {len(small.tracks)}, {long:.2f} s for {len(large.tracks)})"
    )


def main():
    small, large = railway(30), railway(300)
    compare("From topology", small, large, False)
    for yard in (small, large):
        yard.apply(schematic(yard))
    compare("From a drawing", small, large, True)
    if (SHARED / "real").exists():
        gremberg, cologne = (yardedit.load(SHARED / "real" / name) for name in ("gremberg.osm", "cologne.osm.pbf"))
        compare("Cologne to Gremberg", gremberg, cologne, True)
    else:
        print("Cologne to Gremberg: skipped, as ../shared/real is not here")


if __name__ == "__main__":
    main()
