"""Which berths a search takes into account. A large yard has hundreds, and a job needs a dozen."""

from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import product
from statistics import median
from typing import NamedTuple

from yardedit.routing.search.network import Network
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.job import Job
from yardedit.shunting.planner.tariff import Tariff
from yardedit.shunting.planner.ways import FOULING, UNTOUCHED, Way, Ways, bits

_SURVEYED = 200
"""The nearest berths, among which spare ones are looked for."""
_HUBS = 4
"""Berths of the job from which the ways to those are measured."""
_UNREACHED = 1e9
_SPARE = 6
"""Berths that each wider choice adds of a kind."""


def is_needed(job: Job, berth: Berth) -> bool:
    own = (car == job.engine or job.cars[car].goal or berth.reserved for car, _ in berth.row)
    return bool(berth.goal) or any(own)


def choices(
    job: Job, network: Network, berths: Sequence[Berth], tariff: Tariff
) -> tuple[list[list[Berth]], list[Berth]]:
    """Ever wider choices in which main lines take no wagons, and one for the last resort.

    The first has the best empty sidings. The next adds leads, and tracks whose vehicles are in the way or spare room.
    """
    needed = [berth for berth in berths if is_needed(job, berth)]
    others = _nearest(network, needed, [each for each in berths if not is_needed(job, each) and _is_usable(job, each)])
    approaches, needs = _measure(job, network, needed, others, tariff)
    wagons = [job.cars[car].length for berth in needed for car, _ in berth.row]
    useful = max(*wagons, sum(wagons) / 4)
    blocking = [berth for index, berth in enumerate(others) if berth.row and needs & bits(index)][: 2 * _SPARE]
    spare = [berth for berth in approaches if berth.holds and berth.capacity >= min(wagons) and berth not in blocking]
    spare.sort(key=lambda berth: approaches[berth].cost * max(1.0, useful / berth.capacity))
    sidings = [berth for berth in spare if not berth.main]
    first: list[Berth] = []
    for berth in sidings:
        if len(first) < _SPARE and not berth.row and not needs & bits(others.index(berth)):
            first.append(berth)
            needs |= approaches[berth].needs
    rest = [berth for berth in sidings if berth not in first]
    # A run-round needs a loop, however many stubs are nearer.
    loops = [berth for berth in rest if all(berth.open) and not berth.row and berth.capacity >= useful][:2]
    second = [*first, *blocking, *dict.fromkeys(loops + rest[: _SPARE - len(loops)])]
    mains = [berth for berth in spare if berth.main][:_SPARE]
    last = [*second, *mains, *[berth for berth in rest if berth not in second][:_SPARE]]
    without_mains = [
        [replace(berth, holds=False) if berth.main and not berth.goal else berth for berth in (*needed, *more)]
        for more in ([first] if first == second else [first, second])
    ]
    wider = last != second or any(berth.main and not berth.goal for berth in (*needed, *second))
    return without_mains, [*needed, *last] if wider else []


def adds_room(narrow: Sequence[Berth], wide: Sequence[Berth]) -> bool:
    """Whether the wider choice has more than short leads, which slow a search down and seldom help."""
    typical = median(berth.capacity for berth in narrow)
    return any(berth.row or berth.capacity > typical / 4 for berth in wide[len(narrow) :])


def _is_usable(job: Job, berth: Berth) -> bool:
    """Not locked, and with nothing on it that stays where it is."""
    tracks, own = [part.track for part in berth.course], {vehicle.id for vehicle in berth.vehicles}
    own.add(job.vehicle_with(job.engine).id)
    foreign = (vehicle.id not in own for track in tracks for vehicle in job.yard.vehicles_on(track))
    return (
        bool(berth.holds or berth.row) and not any(foreign) and not any(job.yard.tracks[key].locked for key in tracks)
    )


def _nearest(network: Network, needed: Sequence[Berth], others: Sequence[Berth]) -> list[Berth]:
    """Along the tracks, whatever the turns."""
    berth_at = {port & ~1: berth for berth in others for port in berth.ports}
    heap = sorted((0.0, port ^ end) for berth in needed for port in berth.ports for end in (0, 1))
    found, seen = dict[Berth, None](), set[str]()
    while heap and len(found) < _SURVEYED:
        metres, port = heappop(heap)
        if (node := network.node[port]) not in seen:
            seen.add(node)
            for leg in network.ports_at[node]:
                heappush(heap, (metres + network.metres[leg], leg ^ 1))
                if berth := berth_at.get(leg & ~1):
                    found[berth] = None
    return list(found)


class _Approach(NamedTuple):
    cost: float
    needs: int


def _measure(
    job: Job, network: Network, needed: Sequence[Berth], others: Sequence[Berth], tariff: Tariff
) -> tuple[dict[Berth, _Approach], int]:
    """How wagons get into each of the others, and the bits that the job's own ways need, the others' first."""
    berths = [*others, *needed]
    ways, length = Ways(job, network, berths, tariff), job.cars[job.engine].length
    wanted = frozenset(berth.port(side) for berth in berths for side in (0, 1))
    standing = sum(bits(index, UNTOUCHED | FOULING) for index, berth in enumerate(berths) if berth.row)
    hubs = sorted(needed, key=lambda berth: -len(berth.row) - len(job.goals.get(berth.goal, ())))[:_HUBS]
    home = next(berth for berth in needed if job.engine in dict(berth.row))

    def ways_between(hub: Berth, berth: Berth) -> list[Way]:
        tables = [ways.table(hub.port(side), length, 0, wanted) for side in (0, 1) if hub.open[side]]
        entries = [(berth.port(side), odd) for side in (0, 1) for odd in (0, 1)]
        return [table[entry] for table in tables for entry in entries if entry in table]

    needs = 0
    for hub, berth in product([*hubs, home], needed):
        for way in (found := ways_between(hub, berth)):
            needs |= way.needs if way == min(found) and berth is not hub else way.needs & standing
    if len(home.row) == 1 and len(hubs) > 1:
        hubs = [hub for hub in hubs if hub is not home]
    approaches = {}
    for berth in others:
        # Wagons that are drawn in, and not pushed, have to be run round.
        detour = 4 * tariff.reversal + 2 * berth.length * tariff.metre
        each = [
            [(way.cost + detour * (1 - way.reversals % 2), way.needs) for way in ways_between(hub, berth)]
            for hub in hubs
        ]
        if best := [min(found) for found in each if found]:
            cost = tariff.stop + sum(cost for cost, _ in best) + _UNREACHED * (len(hubs) - len(best))
            approaches[berth] = _Approach(cost, min(best)[1])
    return approaches, needs
