"""The commands route, batch and matrix."""

import argparse
import csv
import io
import json
import subprocess
import sys

import pytest

from tests.routing.layouts import EXAMPLE_1, altered, demo
from tests.shared import shared
from tests.yards import yard_of
from yardedit import save
from yardedit.cli import main, matrix
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.model import Move, Plan, Vehicle
from yardedit.routing.request_reading import KEYS
from yardedit.shipped import SAMPLES

DEMO = str(SAMPLES / "demo.railml")
FLAGS = [word for key, value in EXAMPLE_1.items() for word in (f"--{key}", str(value))]
LINE = json.dumps(EXAMPLE_1)


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*words, given=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
        return main([str(word) for word in words]), *capsys.readouterr()

    return run


@pytest.fixture
def batch(run):
    def batch(given, *words):
        status, out, _ = run("batch", *words or [DEMO], given=given)
        assert status == 0
        return [json.loads(line) for line in out.splitlines()]

    return batch


def test_a_route_for_people(run):
    assert run("route", DEMO, *FLAGS) == (
        0,
        "314 m, 1 reversal, 1 min 45 s\n"
        "1. Pull 160 m onto e9 until clear of switch v13; reverse\n   over e5, e19, e7, e21, e9\n"
        "2. Set back 154 m into e4\n   over e18, e4\n",
        "",
    )


def test_the_walk_the_vectors_and_alternatives(run):
    words = ["route", DEMO, *FLAGS, "--walk", "--vectors", "--alternatives", 1]
    lines = run(*words)[1].splitlines()
    assert {"   1 out [e5,v12]", "  16 in  [e4,v11]", "v13    40  [40,e19]"} <= set(lines)
    assert sum(line.startswith("Alternative") for line in lines) == 1
    answer = json.loads(run(*words, "--json")[1])
    assert (answer["walk"][0], answer["vectors"]["D"]["v11"]) == (["out", "e5", "v12"], 194)
    assert [other["distance"] for other in answer["alternatives"]] == [1413]


def test_no_route_is_status_1_and_bad_input_2(run):
    status, out, _ = run("route", DEMO, *FLAGS, "--locked", "e4")
    assert (status, out) == (1, "No route: e4 is locked\n")
    status, out, err = run("route", DEMO, *FLAGS, "--locked", "nowhere", "--json")
    assert (status, err) == (2, "yardedit: locked: there is no track 'nowhere'\n")
    assert json.loads(out) == {"error": "locked: there is no track 'nowhere'"}


@pytest.mark.parametrize(
    "words", ["--length nan", "--length -1", "--length x", "--occupied e7", "--stop here", "--alternatives -1"]
)
def test_a_bad_flag_gets_one_line(run, words):
    status, out, err = run("route", DEMO, *FLAGS, *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words.split()[0].lstrip("-") in err


def parsed(*words):
    parser = argparse.ArgumentParser()
    add_request_flags(parser)
    return parser.parse_args(words)


def test_every_key_has_a_flag_and_only_given_flags_make_the_request():
    assert vars(parsed()).keys() == KEYS - {"finish_span", "former_tracks"}
    words = ["--max-reversals", "0", "--stop", "30", "--no-clearance", "--locked", "a", "b", "--locked", '["c"]']
    assert request_from(parsed(*words)) == {"max_reversals": 0, "stop": 30, "clearance": False, "locked": list("abc")}


@pytest.mark.parametrize(
    "words", [["a:b:0:20"], ["a:b,0,20"], ["a:b", "0", "20"], ['[["a:b", 0, 20]]'], ['["a:b",0,20]']]
)
def test_ways_to_write_an_obstacle(words):
    assert request_from(parsed("--occupied", *words)) == {"occupied": [["a:b", 0, 20]]}


def test_vehicles_stand_where_the_plan_leaves_them(run, batch, tmp_path):
    path = tmp_path / "planned.railml"
    save(demo(Vehicle("loco", "e1", 0, 20), Plan((Move("loco", "e6"),))), path)
    assert json.loads(run("route", path, "--vehicle", "loco", "--finish", "e1", "--json")[1])["distance"] == 93
    assert batch(b'{"vehicle": "loco", "finish": "e1"}', path)[0]["distance"] == 93


@pytest.mark.parametrize("bare", [False, True], ids=["sample", "bare railML"])
def test_batch_answers_all_of_the_papers_cases(batch, tmp_path, bare):
    cases = [json.loads(line) for line in shared("cases/paper.jsonl").read_text().splitlines()]
    save(demo(), tmp_path / "bare.railml", plain=True)
    lines = "\n".join(json.dumps(case["request"] | ({} if bare else {"empty": True})) for case in cases)
    answers = batch(lines.encode(), tmp_path / "bare.railml" if bare else DEMO)
    assert len(answers) == len(cases) == 220
    for case, answer in zip(cases, answers, strict=True):
        assert (answer["found"], answer.get("distance")) == (case["distance"] is not None, case["distance"]), case
        assert answer.get("reversals") == case.get("reversals", answer.get("reversals")), case


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("lead", [0, 1])
def test_batch_reads_lines_however_they_were_saved(batch, tmp_path, encoding, newline, lead):
    save(altered(demo(), "e4", name="Süd"), tmp_path / "yard.railml")
    line = json.dumps(EXAMPLE_1 | {"finish": "Süd"}, ensure_ascii=False)
    text = newline * lead + newline.join([line, "", "  ", line])
    assert [answer.get("distance") for answer in batch(text.encode(encoding), tmp_path / "yard.railml")] == [314, 314]


@pytest.mark.parametrize(
    "bad",
    ["{", "[1]", "null", '"e5"', '{"length": NaN}', '{"cancelled": null}', "[" * 100_000, "9" * 5000, "\xff\x00"],
    ids=lambda bad: repr(bad[:20]),
)
def test_a_bad_line_gets_an_error_and_the_rest_goes_on(batch, bad):
    answers = batch("\n".join([LINE, bad, LINE]).encode("latin-1"))
    assert [next(iter(answer)) for answer in answers] == ["found", "error", "found"]


def test_batch_with_no_input(batch):
    assert batch(b"") == []


def test_batch_answers_each_line_before_it_gets_the_next():
    command = [sys.executable, "-m", "yardedit", "batch", DEMO]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for _ in range(2):
            print(LINE, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["distance"] == 314
    assert process.returncode == 0


def test_the_matrix_of_the_sample_ignores_its_vehicles(run):
    status, out, err = run("matrix", DEMO, "--length", 120)
    header, *rows = csv.reader(out.splitlines())
    cells = {(row[0], name): cell for row in rows for name, cell in zip(header[1:], row[1:], strict=True)}
    assert (status, err, len(cells)) == (0, "", 15 * 15)
    assert [cells["e1:end", name] for name in ("e1:end", "e2:end", "e10:begin")] == ["", "398", "1208"]
    assert cells["e8:begin", "e11:begin"] == ""


def test_the_matrix_keeps_names_as_text_and_shows_progress_on_a_long_run(run, tmp_path, monkeypatch):
    monkeypatch.setattr(matrix, "_QUIET_SECONDS", 0)
    save(yard_of({"=a": ("1", "2", 50), "b": ("2", "3", 50)}, "=a> b<"), tmp_path / "yard.railml")
    _, out, err = run("matrix", tmp_path / "yard.railml", "--length", 10.5)
    assert out == "from/to,'=a:end,b:begin\n'=a:end,,10.5\nb:begin,10.5,\n"
    assert err.endswith("matrix: 100 %\n")


def test_a_base_saved_by_matrix_serves_batch_on_that_layout_only(run, batch, tmp_path):
    base = tmp_path / "base.json"
    run("matrix", DEMO, "--length", 120, "--save-base", base)
    assert batch(LINE.encode(), DEMO, "--base", base)[0]["distance"] == 314
    status, _, err = run("batch", SAMPLES / "through-station.railml", "--base", base)
    assert (status, "another layout" in err) == (2, True)


def test_a_body_is_given_as_words_or_as_json():
    parser = argparse.ArgumentParser()
    add_request_flags(parser)
    body = [["e5", 200, 259], ["e19", 0, 20]]
    for words in (["e5:200:259", "e19:0:20"], [json.dumps(body)]):
        assert request_from(parser.parse_args(["--body", *words])) == {"body": body}
