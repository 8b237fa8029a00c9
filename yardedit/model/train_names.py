"""What a coupled train is called until someone names it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from yardedit.model.elements import Part


def name_after(parts: Sequence[Part]) -> str:
    labels = list(_labels(parts))
    if len(labels) <= 3:
        return " + ".join(labels)
    return f"{labels[0]} + {len(labels) - 2} more + {labels[-1]}"


def _labels(parts: Sequence[Part]) -> Iterator[str]:
    """Rakes that go by their wagons' numbers read as one, however they came together."""
    for numbered, run in groupby(parts, lambda part: bool(part.roster) and part.kind == "wagons" and not part.name):
        if numbered:
            numbers = [unit.number for part in run for unit in part.units]
            yield " … ".join(dict.fromkeys((numbers[0], numbers[-1])))
        else:
            yield from (part.label for part in run)
