"""Installs into a fresh Wine prefix, uses the installed program, and uninstalls it."""

import json
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from prefix import LEFTOVER, OLDER_SETUP, ROOT, SETUP, VERSION, Prefix, fresh_prefix

SCREENSHOT = ROOT / "dist" / "window-under-wine.png"
LISTED = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\yardedit"
SHORT_PATH = r"C:\Tools"
# Longer than the 1,024 characters that NSIS can hold.
LONG_PATH = ";".join(rf"C:\Tools\a program of the user\number {number}" for number in range(30))
MAP = """<osm version="0.6">
<node id="1" lat="50" lon="7"/><node id="2" lat="50" lon="7.002"/><node id="3" lat="50" lon="7.004"/>
<node id="4" lat="50.0002" lon="7.004"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="railway" v="rail"/></way>
<way id="2"><nd ref="2"/><nd ref="4"/><tag k="railway" v="rail"/><tag k="railway:track_ref" v="Łódź"/></way>
</osm>"""
_Answer = TypeVar("_Answer")


def expect(what: str, found: object, wanted: object = True) -> None:
    if found != wanted:
        raise SystemExit(f"FAILED: {what}: {found!r}, not {wanted!r}")
    print("ok:", what, flush=True)


def eventually(what: str, question: Callable[[], _Answer]) -> _Answer:
    deadline = time.monotonic() + 90
    while not (answer := question()) and time.monotonic() < deadline:
        time.sleep(0.5)
    expect(what, bool(answer))
    return answer


def on_linux(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


class Trial:
    def __init__(self, prefix: Prefix) -> None:
        self.wine = prefix
        user = prefix.drive / "users" / "root"
        self.program = user / "AppData" / "Local" / "Programs" / "yardedit"
        self.home = user / "AppData" / "Local" / "yardedit"
        self.shortcut = user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/yardedit.lnk"
        self.documents = prefix.drive / "Güter Łódź & more"
        self.documents.mkdir()
        self.users_files = [self.program / "samples" / "mine.railml", self.documents / "Süd yard.railml"]

    def yardedit(self, *words: str | Path, status: int = 0) -> str:
        texts = (self.wine.on_windows(word) if isinstance(word, Path) else word for word in words)
        return self.wine.run(self.program / "yardedit.exe", *texts, status=status, cwd=self.documents)

    def registry(self, key: str, name: str = "") -> str | None:
        output, _ = self.wine.start("reg", "query", key, *(["/v", name] if name else ["/ve"])).communicate()
        return output.partition("_SZ")[2].strip() if "_SZ" in output else None

    def set_path(self, path: str) -> None:
        self.wine.run("reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", path, "/f")

    def install(self) -> None:
        expect(f"its {SETUP.stat().st_size / 1e6:.1f} MB are at most 100", SETUP.stat().st_size <= 100e6)
        expect("it asks for no administrator", b'level="asInvoker"' in SETUP.read_bytes())
        self.set_path(LONG_PATH)
        self.wine.run(OLDER_SETUP, "/S")
        expect("an older version is installed", (self.program / LEFTOVER).exists())
        for file in self.users_files:
            shutil.copy(self.program / "samples" / "demo.railml", file)
        self.wine.run(SETUP, "/S")
        expect("the new one replaces it", (self.registry(LISTED, "DisplayVersion")), VERSION)
        expect("none of the older files is left", (self.program / LEFTOVER).exists(), False)

    def look_around(self) -> None:
        folder = self.wine.on_windows(self.program)
        expect("the Start menu has it", "yardedit-window.exe".encode("utf-16-le") in self.shortcut.read_bytes())
        expect("it has our icon", "group_icon" in on_linux("wrestool", "-l", self.program / "yardedit-window.exe"))
        expect(
            "Open with offers it", self.registry(r"HKCU\Software\Classes\.railml\OpenWithProgids", "yardedit.yard"), ""
        )
        expect("the PATH gains it once", self.registry(r"HKCU\Environment", "Path"), f"{LONG_PATH};{folder}")
        self.set_path(f"{SHORT_PATH};{folder}")  # Wine passes over a long one.
        expect("the command is found", self.wine.run("cmd", "/c", "yardedit --version").strip(), f"yardedit {VERSION}")
        licences = {
            each.name for each in (self.program / "licences").iterdir() if each.is_dir() and any(each.iterdir())
        }
        needed = {"Qt", "python", "lxml", "networkx", "openpyxl", "osmium", "pyproj", "pyinstaller"}
        expect("the licences are there", needed - licences, set())

    def use_commands(self) -> None:
        yard = self.users_files[1]
        example = ("--start", "e5", "--finish", "e4", "--length", "120", "--exit", "end", "--entry", "end")
        answer = json.loads(self.yardedit("route", yard, *example, "--json"))
        expect("the paper's Example 1 is routed", (answer["distance"], answer["reversals"]), (314, 1))

        (self.documents / "cartè.osm").write_text(MAP, encoding="utf-8")
        self.yardedit("convert", "cartè.osm", "cartè.railml")
        kinds = sorted(
            node["kind"] for node in json.loads(self.yardedit("info", "cartè.railml", "--json"))["nodes"].values()
        )
        expect("a map is imported", kinds, ["open_end"] * 3 + ["switch"])
        in_old_console = self.wine.in_console("chcp 437 && yardedit info cartè.railml", self.documents)
        expect(
            "a name outside the console's code page is written", "437" in in_old_console and "Łódź" in in_old_console
        )
        on_linux("osmium", "cat", self.documents / "cartè.osm", "-o", self.documents / "cartè.osm.pbf")
        expect("so is a PBF", len(json.loads(self.yardedit("info", "cartè.osm.pbf", "--json"))["tracks"]), 3)
        shutil.copy(next(ROOT.glob("tests/**/epsg2180-warsaw-2.4.xml")), self.documents / "warsaw.xml")
        self.yardedit("convert", "warsaw.xml", "warsaw.geojson")
        shapes = [each["geometry"] for each in json.loads((self.documents / "warsaw.geojson").read_bytes())["features"]]
        line = next(shape["coordinates"] for shape in shapes if shape["type"] == "LineString")
        expect("PROJ finds its data", round(line[0][0], 2), 20.93)

        self.yardedit("solve", self.program / "samples" / "inglenook.railml", "solved.railml", "--objective", "moves")
        plan = json.loads(self.yardedit("plan", "solved.railml", "--json", "--sheet", "Rangierplan ä.pdf"))
        expect("an Inglenook is solved", not plan["broken"] and 0 < len(plan["moves"]) <= 18)
        expect("its sheet is a PDF", "Headshunt" in on_linux("pdftotext", self.documents / "Rangierplan ä.pdf", "-"))
        self.yardedit("wagons", "solved.railml", "wagons.xlsx")
        expect("a workbook is written", (self.documents / "wagons.xlsx").read_bytes()[:2], b"PK")
        expect("bad input is one line", self.yardedit("info", "missing ü.railml", status=2).count("\n"), 1)

    def use_window(self) -> None:
        yard = self.users_files[1]
        command = self.registry(r"HKCU\Software\Classes\yardedit.yard\shell\open\command") or ""
        expect("Open with has a command", command, f'"{self.wine.on_windows(self.program)}\\yardedit-window.exe" "%1"')
        # Without streams, as Explorer starts it.
        nowhere = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        program = self.wine.start(self.program / "yardedit-window.exe", self.wine.on_windows(yard), **nowhere)
        window = eventually(
            "the window opens the file", lambda: on_linux("xdotool", "search", "--onlyvisible", "--name", "d yard")
        )
        maps = "".join(file.read_text() for file in Path("/proc").glob("[0-9]*/maps"))
        expect("it runs on Qt's Windows platform", "qwindows.dll" in maps)
        self.wine.run(SETUP, "/S", status=2)
        expect("the installer leaves a running program alone", (self.program / "yardedit.exe").exists())

        time.sleep(3)
        mouse = f"mousemove --window {window}"
        on_linux("xdotool", *f"windowfocus --sync {window} {mouse} 200 150 click 1 sleep 1 key d sleep 1".split())
        on_linux(
            "xdotool", *f"{mouse} 200 150 mousedown 1 sleep 0.3 {mouse} 400 150 sleep 0.3 mouseup 1 sleep 1".split()
        )
        before = yard.read_bytes()
        on_linux("xdotool", "key", "ctrl+s")
        eventually("a track that is drawn is saved", lambda: yard.read_bytes() != before)
        expect("the file has it", len(json.loads(self.yardedit("info", yard, "--json"))["tracks"]), 25)
        subprocess.run(f"xwd -silent -id {window} | xwdtopnm -quiet | pnmtopng > {SCREENSHOT}", shell=True, check=True)
        on_linux("xdotool", "key", "ctrl+q")
        expect("it closes", program.wait(60), 0)
        expect("nothing went wrong in it", "".join(log.read_text() for log in self.home.glob("*.log")), "")

    def uninstall(self) -> None:
        self.wine.run(self.program / "uninstall-yardedit.exe", "/S")
        eventually("it is uninstalled", lambda: self.registry(LISTED, "DisplayVersion") is None)
        left = [file for file in self.program.rglob("*") if file.is_file()]
        expect("only the user's file is left in its folder", left, self.users_files[:1])
        expect("yards and preferences stay", self.users_files[1].exists() and (self.home / "preferences.ini").exists())
        expect("the Start menu entry is gone", self.shortcut.exists(), False)
        expect("the PATH is as it was", self.registry(r"HKCU\Environment", "Path"), SHORT_PATH)


def main() -> None:
    with fresh_prefix("trial") as prefix:
        trial = Trial(prefix)
        trial.install()
        trial.look_around()
        trial.use_commands()
        trial.use_window()
        trial.uninstall()
    print(f"Built {SETUP.relative_to(ROOT)}. Look at {SCREENSHOT.relative_to(ROOT)}.")


if __name__ == "__main__":
    main()
