"""The same rails under other ids and positions, as after a split, a merge or a reversal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from yardedit.model import TOLERANCE, Body, Draft, EditError, Stretch, Yard
from yardedit.model.body import Path, backwards, length_of, towards


@dataclass(frozen=True)
class Recut:
    heirs: Mapping[str, Body]
    """Where each old track lies afterwards, from its old begin to its old end."""

    def run(self, stretches: Sequence[Stretch]) -> Body:
        """A run of old stretches, in the new terms and the same direction."""
        found: list[Stretch] = []
        for stretch in stretches:
            for piece in self._pieces(stretch):
                if found and found[-1].track == piece.track and abs(found[-1].stop - piece.start) <= TOLERANCE:
                    found[-1] = found[-1]._replace(stop=piece.stop)
                else:
                    found.append(piece)
        return tuple(found)

    def _pieces(self, stretch: Stretch) -> list[Stretch]:
        if stretch.track not in self.heirs:
            return [stretch]
        pieces = Path(self.heirs[stretch.track]).between(*sorted(stretch[1:]))
        pieces = [Stretch(track, _tidy(start), _tidy(stop)) for track, start, stop in pieces]
        return pieces if towards(stretch) == "end" else backwards(pieces)

    def carry_vehicles(self, draft: Draft) -> None:
        for vehicle in {each.id: each for key in self.heirs for each in draft.vehicles_on(key)}.values():
            draft.put(vehicle.laid_on(self.run(vehicle.body)))


def _tidy(position: float) -> float:
    """Without the noise of adding and subtracting, so that there and back gives the very same number."""
    rounded = round(position, 6)
    return rounded if abs(rounded - position) < 1e-10 else position


def longest_sound_part(yard: Yard, run: Sequence[Stretch]) -> Body:
    """What is left of a run that has lost tracks or turns; nothing if all its tracks are gone."""
    parts: list[list[Stretch]] = [[]]
    for stretch in run:
        if stretch.track not in yard.tracks:
            parts.append([])
        elif parts[-1] and not _leads_on(yard, parts[-1][-1], stretch):
            parts.append([stretch])
        else:
            parts[-1].append(stretch)
    return tuple(max(parts, key=length_of))


def _leads_on(yard: Yard, before: Stretch, behind: Stretch) -> bool:
    try:
        yard.entries((before, behind))
    except EditError:
        return False
    return True
