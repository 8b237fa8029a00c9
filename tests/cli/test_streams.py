import errno
import io
import os
import subprocess
import sys

import pytest

from tests.shared import ROOT
from yardedit.cli import main

DEMO = str(ROOT / "samples" / "demo.railml")
ROUTE = ["--start", "e5", "--finish", "e4", "--length", "20", "--empty"]


class Failing(io.StringIO):
    def __init__(self, code):
        super().__init__()
        self.code = code

    def write(self, _):
        raise OSError(self.code, os.strerror(self.code))


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["--version"],
        ["info", DEMO],
        ["route", DEMO, *ROUTE],
        ["batch", DEMO],
        ["matrix", DEMO, "--length", "20"],
        ["check", DEMO],
        ["plan", DEMO],
        ["wagons", DEMO],
    ],
    ids=lambda words: words[0],
)
@pytest.mark.parametrize(
    ("code", "cause"), [(errno.ENOSPC, "no space left"), (errno.EINVAL, "the pipe was closed"), (None, "it is closed")]
)
def test_output_that_cannot_be_written_is_one_line_and_status_2(words, code, cause, capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"{}\n")))
        patch.setattr(sys, "stdout", code and Failing(code))
        assert main(words) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"yardedit: cannot write to standard output: {cause}")


def test_a_real_closed_pipe_leaves_nothing_for_python_to_complain_of():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "yardedit", "route", DEMO, *ROUTE]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True, timeout=60, check=False)
    os.close(writing)
    assert done.returncode == 2
    assert done.stderr == "yardedit: cannot write to standard output: the pipe was closed by its reader\n"


def test_a_failing_standard_error_keeps_the_status(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Failing(errno.ENOSPC))
    assert main(["info", "no such file"]) == 2
