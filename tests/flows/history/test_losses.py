"""What a rerun leaves out, `run --again`, and the commands that we print."""

import json
import re
import shlex
import shutil
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from flows.cli import main
from flows.common.findings import LOSS_CAUSES
from tests.support.builders import APPENDIX_C, REDUNDANT, ROOT, Output, fhwa_line, write_csv, write_inventory

pytestmark = pytest.mark.slow

OHIO = {"_001": "39", "_016": "40000000", "_017": "083000000"}
MAPPING = """state = "TX"
[columns]
structure_number = "ID"
material_code = "M"
design_code = "D"
span_ft = { column = "L", unit = "ft" }
"""
WHOLE = ["pa.txt", "oh.txt", "--details", "girders.csv", "--details", "stringers.csv"]
WHOLE += ["--policy", "policy.toml", "--year", "2020"]


@pytest.fixture
def office(tmp_path, monkeypatch):
    """The working folder, with inputs of each kind."""
    (folder := tmp_path / "office").mkdir()
    monkeypatch.chdir(folder)
    write_inventory(Path("pa.txt"), [fhwa_line("A"), fhwa_line("B"), fhwa_line("CONCRETE", _043A="1")])
    write_inventory(Path("oh.txt"), [fhwa_line("C", **OHIO)])
    write_csv(Path("girders.csv"), [REDUNDANT | {"structure_number": number} for number in "AB"])
    write_csv(Path("stringers.csv"), [APPENDIX_C | {"structure_number": "A"}])
    Path("policy.toml").write_text("[priority]\nfair_condition = 6\n")
    return Output(folder / "my results")


def lost(out):
    return [(row["cause"], row["source"]) for row in out.rows("findings") if row["cause"] in LOSS_CAUSES]


def printed_commands(text):
    return [shlex.split(found.replace("\\", "/")) for found in re.findall(r"'bridgerate ([^']+)'", text)]


def run_as_printed(words):
    return main([*words, *["--direct"] * (words[0] == "run")])


@pytest.mark.parametrize(
    ("forgotten", "cause", "source", "words"),
    [
        (slice(1, 2), "bridges left the list", "oh.txt", "1 ranked bridge of OH left the list"),
        (slice(2, 4), "details left the list", "girders.csv", "The details of 2 bridges left the list"),
        (slice(4, 6), "details left the list", "stringers.csv", "The details of 1 bridge left the list"),
        (slice(6, 8), "setting left out", "policy.toml", "priority.fair_condition"),
        (slice(8, 10), "setting left out", "oh.txt", "--year 2020"),
    ],
)
def test_what_is_forgotten_is_said_first_and_the_hint_brings_it_back(office, capsys, forgotten, cause, source, words):
    before = office.publish(*WHOLE).unstamped("priorities")
    capsys.readouterr()
    office.publish(*WHOLE[: forgotten.start], *WHOLE[forgotten.stop :])
    first, hint = capsys.readouterr().out.strip().splitlines()[:2]
    assert (words in first, source in first, lost(office)) == (True, True, [(cause, source)])
    assert run_as_printed(*printed_commands(hint)) == 0
    assert (office.unstamped("priorities"), lost(office)) == (before, [])


def test_a_file_that_is_given_but_has_lost_rows_or_its_state(office, capsys):
    office.publish("pa.txt", "--details", "girders.csv")
    write_csv(Path("girders.csv"), [REDUNDANT | {"structure_number": "A", "panels": ""}])
    assert lost(office.publish("pa.txt", "--details", "girders.csv")) == [("details left the list", "girders.csv")]
    assert main(["template", "--out", str(office.folder)]) == 0
    assert "Not in this workbook: The details of 1 bridge left the list: girders.csv" in capsys.readouterr().out
    shutil.copy("oh.txt", "pa.txt")
    assert lost(office.publish("pa.txt", "--details", "girders.csv")) == [("bridges left the list", "pa.txt")]


def test_one_of_a_states_files_an_older_year_and_a_thinner_copy(office):
    write_inventory(Path("PA22.txt"), [fhwa_line(number) for number in "ABXY"])
    write_inventory(Path("county.txt"), [fhwa_line("Z")])
    office.publish("PA22.txt", "county.txt", "--details", "girders.csv")
    write_inventory(Path("PA19.txt"), [fhwa_line(number) for number in "ABX"])
    write_csv(Path("copy.csv"), [{"structure_number": number, "panels": 5} for number in "AB"])
    assert sorted(lost(office.publish("PA19.txt", "--details", "copy.csv"))) == [
        ("bridges left the list", "county.txt"),
        ("details left the list", "girders.csv"),
        ("inventory is older than the last", "PA"),
    ]


def test_renamed_files_and_a_mended_number_lose_nothing(office):
    write_csv(Path("girders.csv"), [REDUNDANT | {"structure_number": number} for number in ("A", "BB")])
    office.publish("--details", "girders.csv")
    write_csv(Path("girders.csv"), [REDUNDANT | {"structure_number": number} for number in "AB"])
    assert lost(office.publish("pa.txt", "--details", "girders.csv")) == []
    assert lost(office.publish(shutil.move("pa.txt", "x.txt"), "--details", shutil.move("girders.csv", "y.csv"))) == []


def test_a_forgotten_mapping(office, capsys):
    Path("map.toml").write_text(MAPPING)
    write_csv(Path("own.csv"), [{"ID": "T1", "M": 3, "D": 3, "L": 100}])
    before = office.publish("own.csv", "pa.txt", "--mapping", "map.toml").unstamped("priorities")
    assert office.publish("--again").unstamped("priorities") == before
    assert office.run("own.csv") == 1
    assert "The last run had a --mapping" in capsys.readouterr().err
    assert ("setting left out", "map.toml") in lost(office.publish("pa.txt"))


def test_nothing_to_rate_replaces_no_list(office, capsys):
    before = office.publish("pa.txt").snapshot()
    assert main(["template", "--out", str(office.folder)]) == 0
    write_inventory(Path("pa.txt"), [fhwa_line(number, _043A="1") for number in "AB"])
    write_csv(Path("three.csv"), [{"structure_number": "A", "girders": 3, "panels": 5}])
    for arguments in (["--details", "details.xlsx"], ["--details", "three.csv"], ["pa.txt"]):
        assert (office.run(*arguments), office.snapshot()) == (1, before)
        assert "nothing to rate" in capsys.readouterr().err
    assert Output(Path("new")).run("--details", "details.xlsx") == 1
    assert not Path("new").exists()
    assert office.publish("pa.txt", "--accept-row-loss").rows("priorities") == []


def test_again_from_another_folder_with_an_added_file(office, tmp_path, monkeypatch):
    whole = Output(tmp_path / "whole").publish(*WHOLE)
    office.publish(*WHOLE[:4], *WHOLE[6:])
    monkeypatch.chdir(tmp_path)
    office.publish("--again", "office/pa.txt", "--details", "office/stringers.csv").publish("--again")
    assert office.unstamped("priorities") == whole.unstamped("priorities")
    assert (len(office.manifest["inputs"]), office.manifest["year"], lost(office)) == (4, 2020, [])
    Path("office/policy.toml").write_text("[priority]\nbusy_adt = 500\n")
    assert office.publish("--again").manifest["policy"]["priority"]["busy_adt"] == 500


def test_again_in_a_copied_project_reads_the_copies(office, tmp_path):
    office.publish("pa.txt")
    copy = shutil.copytree(tmp_path / "office", tmp_path / "copy")
    write_inventory(copy / "pa.txt", [fhwa_line(number) for number in "ABN"])
    assert sorted(Output(copy / "my results").publish("--again").by_number("priorities")) == ["A", "B", "N"]


def test_again_names_a_file_that_has_gone_and_takes_it_from_its_new_place(office, tmp_path, capsys):
    assert office.run("--again") == 1
    assert "no run in" in capsys.readouterr().err
    before = office.publish(*WHOLE).snapshot()
    moved = shutil.move("girders.csv", tmp_path)
    assert (office.run("--again"), office.snapshot()) == (1, before)
    assert "girders.csv: it has gone" in capsys.readouterr().err
    assert office.publish("--again", "--details", moved).rows("changes") == []


def test_again_still_holds_a_state_that_goes_from_its_file(office):
    write_inventory(Path("both.txt"), [fhwa_line("A"), *(fhwa_line(f"N{n}", **OHIO) for n in range(20))])
    office.publish("both.txt")
    write_inventory(Path("both.txt"), [fhwa_line("A")])
    assert (office.run("--again"), list(office.manifest["held"])) == (1, ["OH"])


def test_again_stores_no_token_and_asks_for_it(office, capsys):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=Path.cwd())) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            plain, secret = (f"http://127.0.0.1:{server.server_port}/{n}" for n in ("oh.txt", "pa.txt?token=s3cret"))
            office.publish(plain, secret)
            assert office.run("--again") == 1
            assert "pa.txt: its password or query was not stored" in capsys.readouterr().err
            assert sorted(office.publish("--again", secret).manifest["states"]) == ["OH", "PA"]
        finally:
            server.shutdown()
    assert [path for path, content in office.snapshot().items() if b"s3cret" in content] == []


def test_again_on_a_stored_folder_that_has_no_request(tmp_path, monkeypatch):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as archive:
        archive.extractall(tmp_path / "old")
    monkeypatch.chdir(tmp_path)
    out = Output(tmp_path / "old" / "results")
    policy, digests = out.manifest["policy"]["priority"], [file["sha256"] for file in out.manifest["inputs"]]
    for _ in range(2):
        assert [file["sha256"] for file in out.publish("--again").manifest["inputs"]] == digests
        assert (policy.items() <= out.manifest["policy"]["priority"].items(), lost(out)) == (True, [])


@pytest.mark.parametrize("out", [[], ["--out", "my results"]])
def test_every_printed_command_works_as_printed(office, capsys, out):
    Path("details.xlsx").write_text("my work")
    assert main(["run", "pa.txt", "--direct", *out]) == 0
    commands = printed_commands(capsys.readouterr().out)
    assert [(words[0], run_as_printed(words)) for words in commands] == [("explain", 0), ("template", 0), ("run", 0)]
    assert Path("details.xlsx").read_text() == "my work"
    capsys.readouterr()

    folder = Path(out[1] if out else "results")
    assert main(["diff", "1", "9", *out]) == 1
    (folder / "warehouse.duckdb").write_text("damaged" * 9999)
    assert main(["rebuild", *out]) == 1
    (folder / "warehouse.duckdb").unlink()
    (folder / "current" / "run.json").write_text(json.dumps({}))
    assert main(["template", *out]) == 1
    commands = printed_commands(capsys.readouterr().err)
    assert [(words[0], run_as_printed(words)) for words in commands[::-1]] == [*[("rebuild", 0)] * 2, ("runs", 0)]
