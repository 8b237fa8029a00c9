"""Shunting plans: moves and couplings, what comes of them, and where a train is at a given time.

A yard's vehicles are its plan's starting positions. Whatever looks at vehicles here takes them as they stand, so
pass `after_plan(yard)` or `Replay.yard_after(n)` to go on from a later point.
"""

from yardedit.model.fouling import Foul, fouls_on, usable_stretch
from yardedit.shunting.closing_up import find_route
from yardedit.shunting.coupling import Cut, CutPlace, couple, cut_places, cuts, parts_of, touching, uncouple
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.hauling import locomotives_for, send_for
from yardedit.shunting.jobs import fetch, run_round, turn
from yardedit.shunting.paths import split_body
from yardedit.shunting.plan_edits import append_steps, clear_plan, delete_step, insert_steps, make_start, replace_step
from yardedit.shunting.planner import Solution, solve
from yardedit.shunting.recounting import keeping_cuts
from yardedit.shunting.replaying import Failure, Replay, after_plan, replay
from yardedit.shunting.requests import approach, move_from_request, request_from_move
from yardedit.shunting.rerouting import Rerouting, reroutings
from yardedit.shunting.sheet import Setting, Sheet, SheetRow, sheet_of
from yardedit.shunting.shunter import Outcome
from yardedit.shunting.switch_list import cut_preview, is_unpowered
from yardedit.shunting.timeline import Moment, Timeline

__all__ = [
    "Cut",
    "CutPlace",
    "Failure",
    "Foul",
    "Moment",
    "Outcome",
    "Replay",
    "Rerouting",
    "Setting",
    "Sheet",
    "SheetRow",
    "ShuntingError",
    "Solution",
    "Timeline",
    "after_plan",
    "append_steps",
    "approach",
    "clear_plan",
    "couple",
    "cut_places",
    "cut_preview",
    "cuts",
    "delete_step",
    "fetch",
    "find_route",
    "fouls_on",
    "insert_steps",
    "is_unpowered",
    "keeping_cuts",
    "locomotives_for",
    "make_start",
    "move_from_request",
    "parts_of",
    "replace_step",
    "replay",
    "request_from_move",
    "reroutings",
    "run_round",
    "send_for",
    "sheet_of",
    "solve",
    "split_body",
    "touching",
    "turn",
    "uncouple",
    "usable_stretch",
]
