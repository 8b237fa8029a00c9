"""The inspector's forms for vehicles."""

from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.state.end_names import end_names, run_sides, side_names
from yardedit.model import Vehicle, Yard, edits
from yardedit.model.labels import label_of
from yardedit.model.naming import called, place_called
from yardedit.model.text import counted, metres
from yardedit.pictures.vehicles import VEHICLE_KIND_NAMES


def vehicle_form(form: ItemForm) -> None:
    first = form.yard.vehicles[form.ids[0]]
    key = first.id
    form.title("vehicle")
    form.name()
    form.choice("Kind", "kind", {kind: name.capitalize() for kind, name in VEHICLE_KIND_NAMES.items()})
    form.number("Length", "length")
    if first.kind == "wagons":
        form.number("Wagons", "count", "", whole=True)
    if len(form.ids) > 1:
        return
    if not first.trail:
        form.choice("Head to", "head", end_names(form.yard, first.track))
        form.number("Position", "position")
    form.words(lambda: _whereabouts(form.yard, form.yard.vehicles[key]))
    actions = {"Show in Wagons": lambda: form.panel_wanted.emit("Wagons")}
    if first.trail:
        actions["Turn Head"] = lambda: form.edit("Turn Vehicle", lambda yard: edits.flip_vehicle(yard, key))
    form.actions_row(actions)

    def units() -> list[tuple[str, ...]]:
        yard = form.yard
        goals = {goal: called(yard, goal) for goal in {unit.goal for unit in yard.vehicles[key].units}}
        return [(unit.number, metres(unit.length), goals.get(unit.goal, "")) for unit in yard.vehicles[key].units]

    if len(first.units) > 1 or first.roster:
        form.listing(("From the head", "Length", "Goal"), units)


def _whereabouts(yard: Yard, vehicle: Vehicle) -> str:
    sides, track = side_names(yard, vehicle.track), yard.tracks[vehicle.track]
    if not vehicle.trail:
        place = called(yard, track.id)
        if (road := yard.road_of(track.id)) and label_of(yard, track):
            place += f", a piece of {road.label}"
        return f"On {place}; the position counts from its {sides['begin'].lower()} end."
    places = [place_called(yard, part.track) for part in vehicle.body]
    stands = f"On {places[0]}" if len(set(places)) == 1 else f"From {places[0]} to {places[-1]}"
    if junctions := [key for key in yard.nodes_under(vehicle.body) if len(yard.ports(key)) > 2]:
        only_switches = all(yard.kind(key) in ("switch", "three_way") for key in junctions)
        noun = ("switch", "switches") if only_switches else ("switch or crossing", "switches and crossings")
        stands += f", across {counted(len(junctions), *noun)}"
    ahead = round(abs(vehicle.body[-1].stop - (track.length if vehicle.head == "end" else 0.0)), 1)
    node = yard.nodes[track.node(vehicle.head)]
    near = f"{f'{metres(ahead)} before' if ahead else 'at'} {called(yard, node.id, noun=True)}"
    return f"{stands}. Its head is its {run_sides(yard, vehicle.body)['end'].lower()} end, {near}."


def moved_by_plan_form(form: ItemForm) -> None:
    form.words(lambda: "Moved by the plan", "title")
    form.words(lambda: "Vehicles are changed where the plan starts. Its steps are then routed again.")
    form.actions_row({"Show the Plan's Start": form.plan_start_wanted.emit})
