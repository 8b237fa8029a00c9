"""Yards and wagon lists for the planner."""

from random import Random

import yardedit
from tests.shared import shared
from tests.shunting.planner.checker import check
from tests.yards import yard_of
from yardedit.formats.wagon_lists import Row, place_rows, read_wagon_list
from yardedit.model import edits
from yardedit.shunting import solve

BOWL = [f"w1143894{serial}" for serial in (23, 24, 26, 28, 33, 34, 36)]
"""Seven tracks of Gremberg's bowl."""


def _with_buffer_stops(yard):
    yard.apply(edits.alter(yard, [key for key, node in yard.nodes.items() if not node.turns], buffer_stop=True))
    return yard


def ladder(headshunt, *sidings):
    """The headshunt `s0`, and the stubs `s1`, `s2`, … off leads of 25 m. All begin at their open end."""
    tracks, turns, trunk = {"s0": ("n1", "b0", headshunt)}, [], "s0<"
    for serial, length in enumerate(sidings, 1):
        node = f"n{min(serial, len(sidings) - 1)}"
        tracks[f"s{serial}"] = node, f"b{serial}", length
        turns.append(f"{trunk} s{serial}<")
        if serial < len(sidings) - 1:
            tracks[f"c{serial}"] = node, f"n{serial + 1}", 25
            turns.append(f"{trunk} c{serial}<")
            trunk = f"c{serial}>"
    return _with_buffer_stops(yard_of(tracks, ", ".join(turns)))


def inglenook(*rows):
    """Each row is a siding's wagons from its open end, as their places in the train or dots, such as `321..`."""
    tracks = {f"s{serial}": ("n", f"b{serial}", length) for serial, length in enumerate((44, 52, 32, 32))}
    wagons = [
        Row(
            f"s{siding}",
            f"W{siding}{at}",
            10,
            goal="" if place == "." else "s1",
            order=None if place == "." else int(place),
        )
        for siding, row in enumerate(rows, 1)
        for at, place in enumerate(row)
    ]
    return placed(_with_buffer_stops(yard_of(tracks, "s0< s1<, s0< s2<, s0< s3<")), engine("s0", "s0"), *wagons)


def loops(count, length=200, headshunt=150):
    """`t1`, `t2`, …, open at both ends, between the headshunts `west` and `east`."""
    tracks = {"west": ("W", "A", headshunt), "east": ("B", "E", headshunt)}
    tracks |= {f"t{serial}": ("A", "B", length) for serial in range(1, count + 1)}
    return yard_of(tracks, ", ".join(f"west> t{serial}<, t{serial}> east<" for serial in range(1, count + 1)))


def engine(track, goal="", number="loco", **more):
    return Row(track, number, 12, "locomotive", goal=goal, **more)


def placed(yard, *rows):
    yard.apply(place_rows(yard, rows))
    return yard


def mixed(seed, count, sources, goals, blocks, lengths=(10,)):
    """Wagons dealt out on the sources at random. With as many blocks as a train has wagons, each has its own place."""
    random = Random(seed)
    places = [(goals[at % len(goals)], at // len(goals) % blocks + 1) for at in range(count)]
    random.shuffle(places)
    return [
        Row(
            sources[at * len(sources) // count],
            f"W{at}",
            random.choice(lengths),
            goal=goal,
            order=order if goal else None,
        )
        for at, (goal, order) in enumerate(places)
    ]


def case(name):
    folder = shared("cases/jobs")
    yard = yardedit.load(folder / ("inglenook.railml" if name.startswith("inglenook") else f"{name}.railml"))
    return placed(yard, *read_wagon_list(folder / f"{name}.csv"))


def solved(yard, effort=200, objective="moves", **options):
    """The solution, once the checker has passed it, and the tracks that wagons were left on."""
    solution = solve(yard, objective=objective, effort=effort, **options)
    assert solution.found, solution.reason
    yard = yard.snapshot()
    yard.apply(solution.change(yard))
    return solution, check(
        yard, **{key: options[key] for key in ("locomotive", "clearance", "barred") if key in options}
    )
