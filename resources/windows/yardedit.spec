# For PyInstaller: yardedit.exe with a console and yardedit-window.exe without, in one folder.
import re
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata
from PyInstaller.utils.win32 import versioninfo

sys.path.append(SPECPATH)
import licences

release = version("yardedit")
analysis = Analysis(
    ["launcher.py"],
    # Commands and formats are imported by name, and so are the parts of osmium that its C++ calls.
    hiddenimports=[
        *collect_submodules("yardedit", lambda name: not name.startswith("yardedit.resources")),
        *collect_submodules("osmium", lambda name: "replication" not in name),
    ],
    datas=[*collect_data_files("yardedit", excludes=["resources/windows", "resources/linux"]), *copy_metadata("yardedit")],
    excludes=["tkinter", "pytest", "_pytest", "hypothesis", "setuptools", "simpy", "pygments", "PySide6.QtNetwork"],
)
# Windows has its own C runtime, nothing is drawn with OpenGL, and the window speaks English.
unneeded = re.compile(r"api-ms-win|ucrtbase|opengl32sw|[\\/]translations[\\/]|qtuiotouch|Qt6Network|direct2d")
analysis.binaries = [entry for entry in analysis.binaries if not unneeded.search(entry[0])]
analysis.datas = [entry for entry in analysis.datas if not unneeded.search(entry[0])]

numbers = (*map(int, release.split(".")), 0)
# "Open with" and the task manager show the description.
words = {"FileDescription": "yardedit", "ProductName": "yardedit", "FileVersion": release, "ProductVersion": release}
details = versioninfo.VSVersionInfo(
    versioninfo.FixedFileInfo(filevers=numbers, prodvers=numbers),
    [
        versioninfo.StringFileInfo([versioninfo.StringTable("040904B0", [versioninfo.StringStruct(*each) for each in words.items()])]),
        versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x409, 1200])]),
    ],
)
modules = PYZ(analysis.pure)
icon = str(Path(DISTPATH, "yardedit.ico"))
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, version=details)
    for name, console in (("yardedit", True), ("yardedit-window", False))
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="yardedit")

bundled = (*analysis.pure, *analysis.scripts, *analysis.binaries, *analysis.datas)
licences.gather((source for _, source, _ in bundled if source), Path(DISTPATH, "yardedit", "licences"))
