import configparser
import shlex
import subprocess
import sys

import pytest

from yardedit.cli import main

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has desktop entries")


@on_linux
def test_the_entry_starts_this_installation_and_has_its_icon(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert main(["--add-to-menu"]) == 0
    file = configparser.RawConfigParser()
    file.read(tmp_path / "applications" / "yardedit.desktop", encoding="utf-8")
    entry = file["Desktop Entry"]
    *command, last = shlex.split(entry["Exec"])
    assert last == "%f"
    assert subprocess.check_output([*command, "--version"], text=True).startswith("yardedit ")
    assert (tmp_path / "icons/hicolor/scalable/apps" / f"{entry['Icon']}.svg").is_file()
    assert entry["MimeType"].rstrip(";") in (tmp_path / "mime/packages/yardedit.xml").read_text(encoding="utf-8")


def test_elsewhere_it_says_that_there_is_no_such_menu(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert main(["--add-to-menu"]) == 2
    assert "only Linux" in capsys.readouterr().err
