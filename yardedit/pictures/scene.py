"""Everything that a picture shows."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from yardedit.model import Vehicle, Yard
from yardedit.model.elements import tracks_under
from yardedit.pictures.goal_marks import GoalMarks, marks_for
from yardedit.pictures.label_choice import USUAL, Labelled
from yardedit.pictures.theme import LIGHT, Theme
from yardedit.routing import Route
from yardedit.shunting.goals import goals_of


@dataclass(frozen=True, eq=False)
class Scene:
    yard: Yard
    theme: Theme = LIGHT
    standing: Mapping[str, Vehicle] | None = None
    """The vehicles to show in place of the yard's own, as at some point of a plan."""
    route: Route | None = None
    done: bool = False
    """Whether the vehicles are shown as the route leaves them."""
    spot: Vehicle | None = None
    """A mover that is no vehicle of the yard."""
    reach: Mapping[str, float] | None = None
    """Metres to each track that the mover can reach."""
    node_notes: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """Words for nodes, and more that are shown where there is room. They replace the route's marks."""
    culprits: frozenset[str] = frozenset()
    """Tracks and vehicles to point at."""
    grid: bool = False
    pale_tracks: bool = False
    """The tracks step back, so that a route stands out among many."""
    corner_notes: bool = True
    """Whether the north arrow and the credit are in the picture. A page has them in its margins."""
    labelled: frozenset[Labelled] = USUAL

    @property
    def vehicles(self) -> Mapping[str, Vehicle]:
        return self.yard.vehicles if self.standing is None else self.standing

    @cached_property
    def goal_marks(self) -> GoalMarks:
        return marks_for(goals_of(self.yard))

    def has_goals(self, vehicle: Vehicle) -> bool:
        return bool(self.goal_marks) and any(unit.goal for unit in vehicle.units)

    def vehicles_on(self, tracks: Collection[str]) -> list[Vehicle]:
        """Those that cover any of these tracks, by id."""
        if self.standing is None and len(tracks) < 4 * len(self.yard.vehicles):
            riders = {each.id: each for key in tracks for each in self.yard.vehicles_on(key)}
            return [riders[key] for key in sorted(riders)]
        found = (each for each in self.vehicles.values() if any(key in tracks for key in tracks_under(each)))
        return sorted(found, key=lambda each: each.id)
