"""The Inglenook as a puzzle of three stacks, solved backwards from its goal. It knows no yard and no planner."""

from functools import cache
from itertools import product

SIDINGS, HEADSHUNT = (5, 3, 3), 3


def random_start(random, wagons):
    """Each siding's wagons from its open end, as their places in the train or dots."""
    sizes = random.choice(
        [each for each in product(*(range(most + 1) for most in SIDINGS)) if sum(each) == len(wagons)]
    )
    order = iter(random.sample(wagons, len(wagons)))
    return tuple("".join(next(order) for _ in range(size)) for size in sizes)


@cache
def fewest_moves(wagons):
    """For every start with an empty headshunt: the visits to sidings, and the locomotive's move back."""
    train, spare = wagons.strip("."), wagons.count(".")
    level = [("", train, "." * upper, "." * (spare - upper)) for upper in range(4) if 0 <= spare - upper <= 3]
    visits = dict.fromkeys(level, 0)
    for state in level:
        for siding, most in enumerate(SIDINGS, 1):
            both = state[0] + state[siding]
            for held in range(max(0, len(both) - most), min(HEADSHUNT, len(both)) + 1):
                following = (both[:held], *state[1:siding], both[held:], *state[siding + 1 :])
                if following not in visits:
                    visits[following] = visits[state] + 1
                    level.append(following)
    return {state[1:]: count and count + 1 for state, count in visits.items() if not state[0]}
