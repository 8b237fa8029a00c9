"""What is to be solved: the goals, and the planner's options."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.solving import Solving, locomotive_numbers
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import Choice, NumberField, ShortList, button, check, column, form, holding, label, row
from yardedit.model import Point, Yard
from yardedit.model.naming import called
from yardedit.model.text import counted, in_reading_order
from yardedit.pictures.goal_marks import GoalMark, marks_for, paint_badge
from yardedit.pictures.theme import Theme
from yardedit.shunting.goals import Goal, goals_of

OBJECTIVES = {"time": "The quickest plan", "distance": "The shortest plan", "moves": "The fewest moves"}
_NO_GOALS = (
    "Say where the wagons must go, and the shunting plan is found for you.\n\n"
    "Drag them onto their tracks with the Goal tool, type their goals in the Wagons table, or import a wagon list."
)


class JobForm(QWidget):
    refused = Signal(str)

    def __init__(
        self,
        document: Document,
        planning: PlanState,
        editor: PlanEditor,
        solving: Solving,
        focus: Focus,
        appearance: Appearance,
    ) -> None:
        super().__init__()
        self._document, self._planning, self._solving, self._appearance = document, planning, solving, appearance
        self._goals: list[Goal] = []
        self.headline, self.advice = label(role="headline"), label(_NO_GOALS, "card")
        self.goals = ShortList(("Goal", "Units", "Metres"), lambda row: document.select([self._goals[row].place]))
        self.objective = Choice(OBJECTIVES, solving.objective)
        self.objective.chosen.connect(lambda objective: setattr(solving, "objective", objective))
        self.begin, self.locomotive = Choice({}), Choice({})
        self.begin.chosen.connect(editor.visit)
        self.locomotive.setPlaceholderText("choose one")
        self.locomotive.chosen.connect(lambda number: setattr(solving, "locomotive", number))
        self.limit = NumberField(solving.time_limit, "s", positive=True)
        self.limit.entered.connect(lambda seconds: setattr(solving, "time_limit", seconds))
        self.limit.refused.connect(self.refused)
        self.clearance = check("Respect clearance marks", solving.clearance, partial(setattr, solving, "clearance"))
        rows = {"Look for": self.objective, "Go on from": self.begin, "Locomotive": self.locomotive}
        self._form = form(rows | {"Search for": self.limit})
        self.replacing = label(role="muted")
        self.solve = button("Solve", self._solve, "primary")
        self._options = holding(column(self.goals, self._form, self.clearance, self.replacing, self.solve))
        giving = row(
            button("Goal Tool", lambda: focus.tool_wanted.emit("Goal")),
            button("Wagons Table", lambda: focus.panel_wanted.emit("Wagons")),
        )
        self.setLayout(column(self.headline, self.advice, self._options, giving, None))

    def _solve(self) -> None:
        self.limit.commit()
        self._solving.start()

    def follow(self) -> None:
        yard, planning = self._document.yard, self._planning
        self._goals = goals_of(yard)
        self.headline.setText(counted(len(self._goals), "goal") if self._goals else "No goals yet")
        self.advice.setVisible(not self._goals)
        self._options.setVisible(bool(self._goals))
        marks = marks_for(self._goals)
        badges = [_badge(marks[goal.place, None], self._appearance.theme) for goal in self._goals]
        self.goals.show_rows([_cells(yard, goal) for goal in self._goals], badges)
        steps, working = len(yard.plan.steps), len(planning.replayed.outcomes) if planning.replayed else 0
        points = {number: f"Step {number}" if number else "The starting positions" for number in range(working + 1)}
        self.begin.offer(points, planning.cursor)
        self._form.setRowVisible(self.begin, steps > 0)
        later = steps - planning.cursor
        self.replacing.setText(f"Accepting a plan replaces the {counted(later, 'step')} after that.")
        self.replacing.setVisible(later > 0)
        self.solve.setEnabled(planning.ready)
        self._offer_locomotives(planning.yard)

    def _offer_locomotives(self, yard: Yard) -> None:
        numbers = locomotive_numbers(yard.vehicles.values())
        if self._solving.locomotive not in numbers:
            self._solving.locomotive = None
        self.locomotive.offer(dict(zip(numbers, numbers, strict=True)), self._solving.locomotive)
        self._form.setRowVisible(self.locomotive, len(numbers) > 1)


def _cells(yard: Yard, goal: Goal) -> tuple[str, str, str]:
    room = sum(part.length for part in yard.course(goal.place))
    return in_reading_order(called(yard, goal.place)), str(len(goal.units)), f"{goal.length:.0f} of {room:.0f}"


def _badge(mark: GoalMark, theme: Theme) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_badge(painter, mark, Point(24, 24), 22, theme)
    return QIcon(pixmap)
