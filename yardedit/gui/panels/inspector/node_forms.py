"""The inspector's form for a node: its kind, its turns, and what is stated of a switch or a turntable."""

from functools import partial

from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.layout import junctions
from yardedit.model import KIND_NAMES, Change, Draft, Port, Turn, Yard, edits
from yardedit.model.labels import label_of
from yardedit.model.switches import hand_of, trunk_of
from yardedit.model.text import natural_key, number

_BRANCHING = ("switch", "three_way", "single_slip", "double_slip")


def node_form(form: ItemForm) -> None:
    if len(form.ids) > 1:
        form.title("node")
        if all(form.yard.kind(key) in _BRANCHING for key in form.ids):
            _branch_speed(form)
        return
    key = form.ids[0]

    def title() -> str:
        return f"{KIND_NAMES[form.yard.kind(key)].capitalize()} {label_of(form.yard, form.yard.nodes[key])}".rstrip()

    form.words(title, "title")
    form.name()
    _kind(form, key)
    if form.yard.kind(key) == "turntable":
        _turntable(form, key)
    else:
        _turns(form, key)
    kind, turns = form.yard.kind(key), sorted(form.yard.nodes[key].turns)
    heading = "Legs, speed and code" if kind in _BRANCHING else "Direction and code" if turns else "Code"
    with form.folded(heading, lambda: _stated(form.yard, key)) as more:
        if kind in ("switch", "three_way"):
            _hand(more, key)
        if kind in _BRANCHING:
            _branch_speed(more)
        more.code()
        for pair in turns:
            _passing(more, key, pair)


def _kind(form: ItemForm, key: str) -> None:
    def variants() -> list[junctions.Variant]:
        return junctions.variants(form.yard, key, form.yard.kind(key)) if form.yard.kind(key) != "other" else []

    form.options(
        "Kind",
        lambda: {kind: KIND_NAMES[kind].capitalize() for kind in junctions.kinds_possible(form.yard, key)},
        lambda: form.yard.kind(key),
        lambda kind: form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, kind)),
    )
    form.options(
        "Layout",
        lambda: {index: variant.label for index, variant in enumerate(variants())},
        lambda: next((i for i, variant in enumerate(variants()) if variant.turns == form.yard.nodes[key].turns), None),
        lambda index: form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, yard.kind(key), index)),
    )


def _turns(form: ItemForm, key: str) -> None:
    def toggle(pair: Turn, _: bool) -> None:
        form.edit("Change Turn", lambda yard: junctions.toggle_turn(yard, key, pair))

    if turns := junctions.possible_turns(form.yard, key):
        form.words(lambda: "Trains may pass between", "heading")
    for pair in turns:
        present = partial(lambda each: each in form.yard.nodes[key].turns, pair)
        form.tick(junctions.turn_label(form.yard, pair), present, partial(toggle, pair))


def _turntable(form: ItemForm, key: str) -> None:
    names = {leg: junctions.port_label(form.yard, leg) for leg in form.yard.ports(key)}
    legs = sorted(names, key=lambda leg: natural_key(names[leg]))

    def choices(leg: Port) -> dict[Port | None, str]:
        return {None: "None", **{other: names[other] for other in legs if other != leg}}

    def partner(leg: Port) -> Port | None:
        return next((pair[pair[0] == leg] for pair in form.yard.nodes[key].turns if leg in pair), None)

    def put(leg: Port, other: Port | None) -> None:
        form.edit("Set Opposite Leg", lambda yard: edits.set_opposite(yard, key, leg, other))

    form.number("Length", "table_length", positive=True)
    form.words(lambda: "What fits on the table goes from any leg to any other. A longer train only runs across.")
    if len(legs) > 1:
        form.words(lambda: "Opposite legs", "heading")
        for leg in legs:
            form.options(names[leg], partial(choices, leg), partial(partner, leg), partial(put, leg))


def _hand(form: ItemForm, key: str) -> None:
    def legs() -> dict[Port | None, str]:
        trunk, drawn = trunk_of(form.yard.nodes[key].turns), hand_of(form.yard, key, as_drawn=True)
        unstated = f"As drawn ({junctions.port_label(form.yard, drawn.through)})" if drawn else "Not stated"
        branches = form.yard.onward(trunk) if trunk else []
        return {None: unstated, **{leg: junctions.port_label(form.yard, leg) for leg in branches}}

    form.options("Through leg", legs, lambda: form.shared("through"), form.setter("Through Leg", "through"))
    if hand_of(form.yard, key):
        form.choice("Branches to", "side", {None: "As drawn", "left": "The left", "right": "The right"})


def _branch_speed(form: ItemForm) -> None:
    def change(speed: float | None, yard: Yard) -> Change:
        draft = Draft(yard)
        for key in form.ids:
            # Unless it is stated which leg runs through, the limit would hold on both.
            through = {"through": hand.through} if speed and (hand := hand_of(yard, key)) else {}
            draft.apply(edits.alter(draft, [key], branch_speed=speed, **through))
        return draft.change()

    form.amount(
        "Branch speed",
        "km/h",
        lambda: form.shared("branch_speed"),
        lambda speed: form.edit("Set Branch Speed", partial(change, speed)),
        placeholder="none",
    )


def _passing(form: ItemForm, key: str, pair: Turn) -> None:
    ways = [pair, (pair[1], pair[0])]
    words = {way: "Only " + " → ".join(junctions.port_label(form.yard, port) for port in way) for way in ways}

    def put(way: Turn | None) -> None:
        form.edit("Set Direction", lambda yard: edits.set_one_way_turn(yard, key, *(way or pair), way is not None))

    form.options(
        junctions.turn_label(form.yard, pair),
        lambda: {None: "Both ways", **words},
        lambda: next((way for way in ways if way[::-1] in form.yard.nodes[key].barred), None),
        put,
    )


def _stated(yard: Yard, key: str) -> list[str]:
    node = yard.nodes[key]
    return [
        f"through to {junctions.port_label(yard, node.through)}" if node.through else "",
        f"branches {node.side}" if node.side else "",
        f"{number(node.branch_speed)} km/h on the branch" if node.branch_speed else "",
        node.code,
        *(f"only from {' to '.join(junctions.port_label(yard, p) for p in way[::-1])}" for way in sorted(node.barred)),
    ]
