"""Words for the steps of a plan that were not done. They are told of the trains as the steps before would make them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from yardedit.model import Couple, Draft, Move, Step, Uncouple, Vehicle, Yard
from yardedit.shunting.coupling import parts_of, possible_trains, uncouple
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.wording import called, coupling_words, finish_label, uncoupling_words

_MOST_GUESSES = 16


def describe_unreached(yard: Yard, steps: Iterable[Step]) -> Iterator[str]:
    """`yard` is as it stands before the first of them."""
    trains = _Trains(yard)
    for step in steps:
        if isinstance(step, Move):
            yield f"Move {trains.called(step.vehicle)} to {finish_label(yard, step)}"
        elif isinstance(step, Couple):
            yield trains.couple(step)
        else:
            yield trains.uncouple(step)


class _Trains:
    """Without a route, it is open which ends are coupled. So each id has guesses, and what they agree on is said."""

    def __init__(self, yard: Yard) -> None:
        self._guesses = {key: [vehicle] for key, vehicle in yard.vehicles.items()}
        self._names = {part.id: part.label for vehicle in yard.vehicles.values() for part in parts_of(vehicle)}
        self._coupled = {key for key, vehicle in yard.vehicles.items() if vehicle.parts}
        self._bare = Draft(yard)
        for key in yard.vehicles:
            self._bare.remove(key)

    def _agreed(self, key: str, say: Callable[[Vehicle], str]) -> str:
        return _only(map(say, self._guesses.get(key, ())))

    def _name(self, key: str) -> str:
        rake, _, serial = key.rpartition("_")
        if key not in self._names and rake and serial.isdecimal() and self._name(rake) != rake:
            return f"part of {self._name(rake).removeprefix('part of ')}"
        return self._names.get(key, key)

    def called(self, key: str) -> str:
        return self._agreed(key, called) or f"{'the train of ' if key in self._coupled else ''}{self._name(key)}"

    def couple(self, step: Couple) -> str:
        plain = f"Couple {self.called(step.vehicle)} to {self.called(step.other)}"
        ones, others = self._guesses.pop(step.vehicle, []), self._guesses.pop(step.other, [])
        self._coupled.add(step.vehicle)
        pairs = [(one, other) for one in ones for other in others]
        self._guess(step.vehicle, (train for pair in pairs for train in possible_trains(*pair)))
        return _only(coupling_words(*pair) for pair in pairs) or plain

    def uncouple(self, step: Uncouple) -> str:
        plain = f"Uncouple {self.called(step.vehicle)} after unit {step.after}"
        words, pieces = [], dict[str, list[Vehicle]]()
        for train in self._guesses.pop(step.vehicle, ()):
            self._bare.put(train)
            with suppress(ShuntingError):
                for piece in uncouple(self._bare, train.id, step.after).added:
                    assert isinstance(piece, Vehicle)
                    pieces.setdefault(piece.id, []).append(piece)
                words.append(uncoupling_words(train, step.after))
            self._bare.remove(train.id)
        for key, guesses in pieces.items():
            self._guess(key, guesses)
        return _only(words) or plain

    def _guess(self, key: str, trains: Iterable[Vehicle]) -> None:
        unlike = list({parts_of(train): train for train in trains}.values())
        self._guesses[key] = unlike if len(unlike) <= _MOST_GUESSES else []


def _only(texts: Iterable[str]) -> str:
    unlike = set(texts)
    return unlike.pop() if len(unlike) == 1 else ""
