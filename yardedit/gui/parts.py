"""Makes the parts of a window, from the lowest layer up. Each is given what it uses, and never the other parts."""

from functools import partial

from PySide6.QtWidgets import QMainWindow

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.canvas.playback_overlay import PlaybackOverlay
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.canvas.welcome import paint_welcome
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.commands.views import ViewCommands
from yardedit.gui.commands.yard_choice import YardChoice
from yardedit.gui.panels.docks import Docks
from yardedit.gui.panels.find_field import FindField
from yardedit.gui.panels.import_report import ReportPanel
from yardedit.gui.panels.inspector.panel import Inspector
from yardedit.gui.panels.plan import PlanPanel
from yardedit.gui.panels.playback_bar import PlaybackBar
from yardedit.gui.panels.problems import ProblemsPanel
from yardedit.gui.panels.route import RoutePanel
from yardedit.gui.panels.search_marks import MarksPanel
from yardedit.gui.panels.solve.job_form import JobForm
from yardedit.gui.panels.solve.panel import SolvePanel
from yardedit.gui.panels.solve.result import ResultView
from yardedit.gui.panels.status import StatusLine
from yardedit.gui.panels.tracks import TracksPanel
from yardedit.gui.panels.view_choice import ViewChoice
from yardedit.gui.panels.wagons.panel import WagonsPanel
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.region import local_decimal_mark
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.solving import Solving
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.tools.calibrate import CalibrateTool
from yardedit.gui.tools.clicks import JunctionTool, MarkerTool, NoteTool
from yardedit.gui.tools.crop import CropTool
from yardedit.gui.tools.cut import CutTool
from yardedit.gui.tools.draw import DrawTool
from yardedit.gui.tools.formations import CrossoverTool, LadderTool, LoopTool, ParallelTool
from yardedit.gui.tools.goal import GoalTool
from yardedit.gui.tools.route import RouteTool
from yardedit.gui.tools.select import SelectTool
from yardedit.gui.tools.toolbox import Toolbox
from yardedit.gui.tools.turntable import TurntableTool
from yardedit.gui.tools.vehicle import VehicleTool
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import scrolling
from yardedit.model.text import use_decimal_mark


class Parts(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        use_decimal_mark(local_decimal_mark())
        self._make_state()
        self._make_canvas()
        self._make_tools()
        self._make_panels()

    def _make_state(self) -> None:
        self.preferences, self.messages, self.focus = Preferences(), Messages(self), Focus(self)
        self.appearance = Appearance(self, self.preferences.text("scheme", "system"))
        self.document, self.tasks = Document(self), Tasks(self)
        self.planning = PlanState(self.document)
        self.routing = RouteState(self.document, self.planning, self.preferences)
        self.plan_editor = PlanEditor(self.document, self.planning, self.routing, self.focus)
        self.solving = Solving(self.document, self.planning)
        self.files = Files(self, self.document, self.preferences, self.tasks)

    def _make_canvas(self) -> None:
        self.canvas = Canvas(self)
        self.navigator = Navigator(self.canvas, self.document)
        self.scene_builder = SceneBuilder(self.canvas, self.document, self.planning, self.routing, self.appearance)
        self.playback = Playback(self.planning, self.routing)
        PlaybackOverlay(self.canvas, self.scene_builder, self.playback)
        self.canvas.overlays.append(partial(paint_welcome, self.tasks))

    def _make_tools(self) -> None:
        basics = self.document, self.canvas, self.messages
        using = [
            SelectTool(*basics, self.planning, self.focus),
            RouteTool(*basics, self.planning, self.routing, self.focus),
            VehicleTool(*basics, self.planning),
            GoalTool(*basics),
            CutTool(*basics, self.plan_editor, self.focus),
        ]
        building = [
            DrawTool(*basics),
            LadderTool(*basics, self.preferences),
            ParallelTool(*basics, self.preferences),
            LoopTool(*basics, self.preferences),
            CrossoverTool(*basics, self.preferences),
            JunctionTool(*basics),
            TurntableTool(*basics),
        ]
        self.crop_tool = CropTool(*basics)
        annotating = [
            MarkerTool(*basics),
            NoteTool(*basics, self.focus),
            CalibrateTool(*basics, self.navigator, self.focus),
            self.crop_tool,
        ]
        self.toolbox = Toolbox([using, building, annotating], self.canvas, self.focus, self.appearance)

    def _make_panels(self) -> None:
        document, planning, navigator, appearance = self.document, self.planning, self.navigator, self.appearance
        self.find_field = FindField(self.canvas, navigator, self.messages)
        self.yard_choice = YardChoice(self.files, document, self.tasks, self.canvas, appearance)
        self.views = ViewCommands(document, self.canvas, navigator, self.tasks, self.messages)
        self.view_choice = ViewChoice(document)
        self.playback_bar = PlaybackBar(self.playback, self.preferences, appearance)
        self.status = StatusLine(self.messages, self.tasks, self.focus, appearance)
        self.route_panel = RoutePanel(document, self.routing, self.plan_editor, appearance)
        self.inspector = Inspector(document, planning, self.routing, self.focus)
        self.plan_panel = PlanPanel(planning, self.plan_editor, self.playback, appearance)
        self.problems = ProblemsPanel(document, planning, navigator)
        self.tracks = TracksPanel(document, planning, navigator)
        self.report = ReportPanel(document, navigator, self.messages)
        self.marks = MarksPanel(document, self.routing, navigator)
        self.wagons = WagonsPanel(document, planning, self.canvas, navigator, self.messages)
        job = JobForm(document, planning, self.plan_editor, self.solving, self.focus, appearance)
        result = ResultView(document, self.solving, appearance)
        self.solve_panel = SolvePanel(job, result, planning, self.solving, appearance)
        side = {
            "Route": scrolling(self.route_panel),
            "Inspector": scrolling(self.inspector),
            "Plan": self.plan_panel,
            "Solver": self.solve_panel,
        }
        lists = {
            "Problems": self.problems,
            "Tracks": self.tracks,
            "Import Report": self.report,
            "Marks D and M": self.marks,
            "Wagons": self.wagons,
        }
        self.docks = Docks(self, self.canvas, appearance, side=side, lists=lists)
