"""The Shunt menu: moves, playback and the plan as a whole. Couplings, jobs and the sheet have modules of their own."""

from functools import partial

from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.route import RouteState


class MoveCommands:
    def __init__(self, editor: PlanEditor, routing: RouteState, playback: Playback) -> None:
        self._editor, self._routing, self._playback = editor, routing, playback

    def declare(self, menu: Menu) -> None:
        editor, routing, playback = self._editor, self._routing, self._playback
        menu.add(
            "Carry Out the Move",
            editor.carry_out,
            "Return",
            "Enter",
            when=editor.can_carry_out,
            why_not=self._why_no_move,
            on_canvas=True,
        )
        for title, step, key in (("Next Route", 1, "A"), ("Previous Route", -1, "Shift+A")):
            menu.add(
                title,
                partial(routing.step_through_routes, step),
                key,
                when=lambda: len(routing.answers) > 1,
                why_not=self._why_no_other,
            )
        menu.add("Lengthen Open Ends for the Route", routing.lengthen_short_ends, when=lambda: routing.short_ends)
        menu.separate()
        playing = partial(menu.add, when=lambda: playback.available, why_not=self._why_no_playback)
        playing("Play or Pause", playback.toggle, "K")
        playing("Next Leg", partial(playback.step, 1), ".")
        playing("Previous Leg", partial(playback.step, -1), ",")
        menu.add(
            "Play the Whole Plan",
            playback.play_plan,
            "Shift+K",
            when=lambda: editor.has_plan,
            why_not="There is no plan yet: Enter adds a route to it, and Ctrl+Enter what Solve has found",
        )

    def _why_no_route(self) -> str:
        """Nothing if there is one."""
        routing = self._routing
        if routing.start is None:
            return "There is no route yet: press R, then click a vehicle and where it should go"
        if routing.finish is None:
            return "There is no route yet: click the track to go to"
        if routing.searching:
            return "The route is still being searched for"
        return "" if routing.answer and routing.answer.route.found else "There is no route: the Route panel says why"

    def _why_no_move(self) -> str:
        return self._why_no_route() or "Only a vehicle can move, and this route starts at an empty spot: V places one"

    def _why_no_other(self) -> str:
        still_looking = self._routing.worker.busy("alternatives")
        return self._why_no_route() or (
            "Other routes are still being searched for" if still_looking else "There is no other route"
        )

    def _why_no_playback(self) -> str:
        return self._why_no_route() or "The plan is still being worked out"


def declare_clearing(editor: PlanEditor, menu: Menu) -> None:
    add = partial(menu.add, when=lambda: editor.has_plan)
    add("Start Afresh from Here", editor.start_afresh)
    add("Clear the Plan", editor.clear_plan)
