"""What the frozen programs run. The installer edits the user's PATH through it, since NSIS cuts a long one short."""

import ctypes
import os
import sys
import winreg
from pathlib import Path

_ALL_WINDOWS, _SETTING_CHANGED, _UNLESS_HUNG = 0xFFFF, 0x1A, 2


def set_in_path(folder: Path, wanted: bool) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            text, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            text, kind = "", winreg.REG_EXPAND_SZ
        others = [entry for entry in text.split(os.pathsep) if Path(entry) != folder] if text else []
        winreg.SetValueEx(key, "Path", 0, kind, os.pathsep.join([*others, str(folder)] if wanted else others))
    ctypes.windll.user32.SendMessageTimeoutW(_ALL_WINDOWS, _SETTING_CHANGED, 0, "Environment", _UNLESS_HUNG, 2000, None)


if __name__ == "__main__":
    if sys.argv[1:] in (["--add-to-path"], ["--remove-from-path"]):
        set_in_path(Path(sys.executable).parent, sys.argv[1] == "--add-to-path")
    else:
        from yardedit.cli import main

        sys.exit(main())
