"""The inspector's forms for tracks and for roads."""

from collections.abc import Sequence

from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.panels.inspector.track_facts import gauge, road_direction, track_direction, track_facts
from yardedit.gui.state.end_names import end_at, side_names
from yardedit.model import ENDS, Change, Draft, Yard, edits
from yardedit.model.body import length_of
from yardedit.model.labels import label_of
from yardedit.model.text import counted, metres
from yardedit.shunting import usable_stretch

ROLE_NAMES = {"destination": "Destination", "connecting": "Connecting"}

_KEEP_CLEAR = "Solve leaves no wagons here"


def track_form(form: ItemForm) -> None:
    single = len(form.ids) == 1
    form.title("track")
    if single:
        _name(form, form.ids[0])
    form.number("Length", "length")
    form.choice("Role", "role", ROLE_NAMES)
    form.number("Speed limit", "speed_limit", "km/h", placeholder="none")
    track_direction(form)
    sides = side_names(form.yard, form.ids[0]) if single else {end: end.capitalize() for end in ENDS}
    for end, side in sorted(sides.items(), key=lambda each: each[1] in ("Right", "Lower")):
        form.number(f"{side} clearance", f"{end}_clearance")
    form.tick("Locked: closed to all movement", lambda: form.shared("locked"), form.setter("Lock", "locked"))
    form.tick(_KEEP_CLEAR, lambda: form.shared("keep_clear"), form.setter("Keep Clear", "keep_clear"))
    form.tick("Keep the length when redrawn", lambda: form.shared("pinned"), form.setter("Pin", "pinned"))

    def facts() -> str:
        tracks = [form.yard.tracks[key] for key in form.ids if key in form.yard.tracks]
        usable = metres(sum(usable_stretch(form.yard, track.id).length for track in tracks), 1)
        if single:
            return f"Id {form.ids[0]}. Usable length {usable}, between the clearance marks."
        return f"Together {metres(sum(track.length for track in tracks), 1)}, of which {usable} usable."

    form.words(facts)
    track_facts(form)
    if single and (road := form.yard.road_of(form.ids[0])):
        form.words(lambda: f"In the road {form.yard.roads[road.id].label}", "heading")
        form.actions_row(
            {
                "Show the Road": lambda: form.select([road.id]),
                "Take Out": lambda: form.edit("Take Out of Road", lambda yard: edits.drop_from_road(yard, form.ids)),
            }
        )


def _name(form: ItemForm, key: str) -> None:
    """A piece of a line passes its name to the whole line, unless it has one of its own."""

    def own_name() -> str:
        return form.yard.tracks[key].name

    def in_line() -> bool:
        return len(edits.line_of(form.yard, key)) > 1

    ticked: bool | None = None

    def piece_only() -> bool:
        return not in_line() or (bool(own_name()) if ticked is None else ticked)

    def tick(state: bool) -> None:
        nonlocal ticked
        ticked = state
        form.refresh()

    def name() -> str:
        road = form.yard.road_of(key)
        return road.name if road and not piece_only() else own_name()

    def put(text: str) -> None:
        if piece_only():
            form.setter("Name", "name")(text)
        else:
            form.edit("Name Line", lambda yard: edits.name_line(yard, key, text))

    def scope() -> str:
        line = edits.line_of(form.yard, key)
        whole = metres(sum(form.yard.tracks[port.track].length for port in line), 0)
        return "" if piece_only() else f"Names the whole line: {counted(len(line), 'track')}, {whole}."

    form.text("Name", name, put, key)
    form.words(scope)
    box = form.tick("Name only this piece", piece_only, tick)
    form.bind(lambda: form.rows.setRowVisible(box, in_line()))


def road_form(form: ItemForm) -> None:
    tracks = [port.track for key in form.ids for port in form.yard.roads[key].tracks]
    key, single = form.ids[0], len(form.ids) == 1
    form.title("road")
    form.name()
    if single:
        form.amount(
            "Whole length",
            "m",
            lambda: length_of(form.yard.course(key)),
            lambda length: form.edit("Set Length", lambda yard: _stretched(yard, tracks, length)),
            positive=True,
        )
    form.amount(
        "Speed limit",
        "km/h",
        lambda: form.shared("speed_limit", tracks),
        form.setter("Speed limit", "speed_limit", tracks),
        placeholder="none",
    )
    road_direction(form)
    gauge(form, tracks)
    form.tick(
        "Locked: closed to all movement", lambda: form.shared("locked", tracks), form.setter("Lock", "locked", tracks)
    )
    form.tick(_KEEP_CLEAR, lambda: form.shared("keep_clear", tracks), form.setter("Keep Clear", "keep_clear", tracks))
    if not single:
        return

    def direction() -> str:
        first = form.yard.roads[key].tracks[0]
        side = side_names(form.yard, first.track)[first.end].lower()
        return (
            f"Positions and the order of wagons count from its {end_at(form.yard, side, form.yard.node_at(first).id)}."
        )

    form.words(direction)
    form.actions_row(
        {
            "Reverse": lambda: form.edit("Reverse Road", lambda yard: edits.reverse_road(yard, key)),
            "Dissolve": lambda: form.edit("Dissolve Road", lambda yard: edits.delete(yard, [key])),
        }
    )
    form.listing(
        ("Track", "Length"),
        lambda: [
            (label_of(form.yard, form.yard.tracks[each]) or "Unnamed", metres(form.yard.tracks[each].length, 1))
            for each in tracks
        ],
        lambda row: form.select([tracks[row]]),
    )


def _stretched(yard: Yard, tracks: Sequence[str], whole: float) -> Change:
    """The tracks share the new length in proportion."""
    draft, old = Draft(yard), sum(yard.tracks[key].length for key in tracks)
    for key in tracks:
        share = yard.tracks[key].length / old if old else 1 / len(tracks)
        draft.apply(edits.alter(draft, [key], length=whole * share))
    return draft.change()
