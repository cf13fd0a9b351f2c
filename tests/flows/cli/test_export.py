import re
import zipfile

import pytest

from flows.cli import main
from flows.reports.shell_model.keywords import shell_model
from tests.references.calculix import needs_calculix, shell_results, whole_bridge
from tests.references.whole_bridge import bridge, slab
from tests.support.builders import APPENDIX_C, ROOT, Output, write_csv

# All are in Abaqus's keyword reference, as recalled, and in CalculiX's.
SHARED_KEYWORDS = {"HEADING", "NODE", "NSET", "ELEMENT", "SHELL SECTION", "SPRING", "EQUATION", "BOUNDARY", "MATERIAL"}
SHARED_KEYWORDS |= {"ELASTIC", "STEP", "STATIC", "CLOAD", "NODE PRINT", "NODE FILE", "EL FILE", "END STEP"}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, strong = tmp_path_factory.mktemp("export"), bridge("A", 18.7, 18.7, 10)
    spans = [
        strong | {"structure_number": "A1", "span_id": "strong"},
        bridge("A", 21, 3, 2) | {"structure_number": "A1", "span_id": "weak"},
        strong | {"structure_number": "FRAMES", "transverse_bracing": "diaphragm"},
        strong | {"structure_number": "GUESS", "girder_spacing_ft": None},
    ]
    two_girder = write_csv(folder / "two_girder.csv", [row | {"state": "PA"} for row in spans])
    stringers = write_csv(folder / "stringers.csv", [APPENDIX_C | {"structure_number": "TIMBER", "state": "PA"}])
    return Output(folder / "results").publish("--details", two_girder, "--details", stringers)


def export(results, path, *arguments):
    return main(["export", *arguments, "--model", str(path), "--out", str(results.folder)])


def test_the_default_is_the_worst_span_and_panel(results, tmp_path):
    assert export(results, tmp_path / "a.inp", "a1") == 0
    opening = (tmp_path / "a.inp").read_text("ascii").partition("*HEADING")[0]
    weak = next(row for row in results.rows("redundancy") if row["span_id"] == "weak")
    assert f"span weak, with a fracture in panel {weak['system_fracture_panel']} of 5" in opening
    assert "Inputs that are estimates:" in opening and "Units: kip, inch" in opening


@needs_calculix
def test_the_file_runs_as_it_is_and_gives_the_published_fracture(results, tmp_path):
    assert export(results, tmp_path / "a.inp", "A1", "--span", "strong", "--panel", "2", "--state", "PA") == 0
    model = (tmp_path / "a.inp").read_text("ascii")
    published = next(row for row in results.rows("fractures") if (row["span_id"], row["panel"]) == ("strong", 2))
    shells = shell_results(model)
    assert shells["elastic_deflection_in"] == pytest.approx(3.05, rel=0.02)  # the reference table
    for name, value in shells.items():
        assert published[name] == pytest.approx(value, rel=0.05)
        assert f"{name} = {published[name]:.2f}" in model


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["A1", "--panel", "0"], "Give --panel from 1 to 5"),
        (["A1", "--panel", "6"], "Give --panel from 1 to 5"),
        (["A1", "--span", "3"], "has no span 3. It has strong, weak"),
        (["FRAMES"], "is not analyzed as a whole bridge.*diaphragms"),
        (["GUESS"], "is not analyzed as a whole bridge.*girder_spacing_ft"),
        (["TIMBER"], "has no two-girder span"),
        (["NOWHERE"], "No bridge has the number"),
    ],
)
def test_what_cannot_be_exported_says_why(results, tmp_path, capsys, arguments, words):
    assert export(results, tmp_path / "a.inp", *arguments) == 1
    assert re.search(words, capsys.readouterr().err)
    assert not (tmp_path / "a.inp").exists()


def test_a_run_from_before_the_analysis_asks_for_another(tmp_path, capsys):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    assert export(Output(tmp_path / "results"), tmp_path / "a.inp", "DANIELS-100-5") == 1
    assert "a version with no whole-bridge analysis. Run again." in capsys.readouterr().err


def test_a_file_that_cannot_be_written_or_run_is_refused(results, tmp_path, capsys):
    assert export(results, tmp_path / "absent" / "a.inp", "A1") == 1
    assert "cannot be written" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        export(results, tmp_path / "details.xlsx", "A1")


@pytest.mark.parametrize("gap", ["\n", "\r", "\x0c", "\x85", "\u2028", " " * 200, "x" * 500])
def test_text_stays_in_its_comment(gap):
    whole = whole_bridge(bridge("A", 5, 5, 4))
    plain, named = (shell_model(whole, 3, notes).splitlines() for notes in ([], [f"Río{gap}*INCLUDE, INPUT=other"]))
    assert [line for line in named if not line.startswith("**")] == [line for line in plain if line[:2] != "**"]
    assert all(line.isascii() and len(line) <= 132 for line in named)


def test_only_shared_keywords_are_used():
    model = shell_model(whole_bridge(bridge("A", 5, 5, 4, **slab(8, 31))), 3, u_frame_kip_in=10.0)
    assert set(re.findall(r"^\*(\w[^,\n]*)", model, re.MULTILINE)) == SHARED_KEYWORDS
    assert set(re.findall(r"TYPE=(\w+)", model)) == {"S4", "SPRINGA", "SPRING1"}
