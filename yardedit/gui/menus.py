"""Puts the commands into the menus, and hands each the parts that it uses."""

from collections.abc import Callable
from functools import partial

from yardedit.gui.commands.backdrop import BackdropCommands
from yardedit.gui.commands.clipboard import ClipboardCommands
from yardedit.gui.commands.context_menu import ContextMenu
from yardedit.gui.commands.coupling import CouplingCommands
from yardedit.gui.commands.cropping import CropCommands
from yardedit.gui.commands.edit_menu import ArrangingCommands, declare_cancel, declare_selecting, declare_undo
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.file_menu import DataExportCommands, FileCommands, declare_closing
from yardedit.gui.commands.help_menu import declare_help
from yardedit.gui.commands.jobs import JobCommands
from yardedit.gui.commands.menu_bar import Menu, MenuBar
from yardedit.gui.commands.numbering import NumberingCommands
from yardedit.gui.commands.picture_export import PictureCommands
from yardedit.gui.commands.roads import RoadCommands
from yardedit.gui.commands.sheet_export import SheetCommands
from yardedit.gui.commands.shunt_menu import MoveCommands, declare_clearing
from yardedit.gui.commands.solving import declare_solving
from yardedit.gui.commands.table_export import TableExportCommands
from yardedit.gui.commands.tools_menu import declare_tools
from yardedit.gui.commands.view_menu import declare_colours, declare_labels, declare_panels, declare_zooming
from yardedit.gui.commands.wagon_lists import WagonListCommands
from yardedit.gui.commands.yard_menu import HeadCommand, TrackCommands, WholeYardCommands
from yardedit.gui.parts import Parts


def make_menus(window: Parts, new_window: Callable[[], object]) -> MenuBar:
    document, canvas, messages, editor = window.document, window.canvas, window.messages, window.plan_editor
    planning, routing = window.planning, window.routing
    exporter = Exporter(window, document, window.files)
    file = FileCommands(window.files, window.preferences, new_window)
    pictures = PictureCommands(canvas, document, planning, window.playback, exporter, window.preferences, messages)
    couplings = CouplingCommands(editor, planning, canvas, messages, window.focus)
    jobs = JobCommands(window, editor, planning, routing, window.tasks)
    sheet = SheetCommands(window, editor, planning, exporter, window.preferences, canvas)
    wagons = WagonListCommands(window.wagons, document, planning, window.files, exporter, window.focus, messages)
    menus: dict[str, list[Callable[[Menu], None]]] = {
        "&File": [
            file.declare,
            window.yard_choice.declare,
            wagons.declare_import,
            file.declare_saving,
            pictures.declare,
            DataExportCommands(window, document, exporter).declare,
            TableExportCommands(window, planning, routing, window.tasks, exporter).declare,
            wagons.declare_export,
            pictures.declare_printing,
            partial(declare_closing, window),
        ],
        "&Edit": [
            partial(declare_undo, document),
            ClipboardCommands(document, planning, canvas, messages, wagons).declare,
            pictures.declare_copying,
            partial(declare_selecting, document, wagons.table, window.focus),
            partial(declare_cancel, window.toolbox, window.playback, document, routing),
            ArrangingCommands(document).declare,
        ],
        "&Tools": [partial(declare_tools, window.toolbox)],
        "&Yard": [
            TrackCommands(document, canvas, messages).declare,
            RoadCommands(document, window.focus, messages).declare,
            HeadCommand(document, planning, routing, window.toolbox).declare,
            NumberingCommands(window, document, messages).declare,
            WholeYardCommands(document, messages).declare,
            window.views.declare_drawing,
            CropCommands(document, window.crop_tool, window.navigator, window.focus, messages).declare,
            BackdropCommands(document, canvas, window.files, window.focus).declare,
        ],
        "&Shunt": [
            partial(declare_solving, document, window.solving, window.focus),
            MoveCommands(editor, routing, window.playback).declare,
            couplings.declare,
            jobs.declare,
            sheet.declare,
            partial(declare_clearing, editor),
        ],
        "&View": [
            partial(declare_zooming, canvas, window.navigator),
            window.views.declare,
            partial(declare_panels, window.docks),
            partial(declare_labels, window.scene_builder, window.preferences),
            partial(declare_colours, window.appearance, window.preferences),
        ],
        "&Help": [partial(declare_help, window)],
    }
    bar = MenuBar(window.menuBar(), canvas)
    for title, declarations in menus.items():
        bar.add(title, declarations)
    ContextMenu(canvas, document, bar.actions, [jobs.offer, couplings.offer])
    window.plan_panel.sheet_wanted.connect(sheet.export)
    window.plan_panel.switch_list_wanted.connect(partial(sheet.export, ".pdf", compact=True))
    window.plan_panel.print_wanted.connect(sheet.print)
    return bar
