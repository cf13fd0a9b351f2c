import tomllib

import openpyxl
import pytest

import data_samples
from flows.cli import main
from schemas.mapping import ColumnMapping
from schemas.results import RESULT_TABLES
from tests.support import REDUNDANT, fhwa_line, write_csv, write_inventory


def template(out, path):
    assert main(["template", str(path), "--out", str(out.folder)]) == 0
    return openpyxl.load_workbook(path)


def cells(sheet):
    header, *rows = sheet.iter_rows()
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows]


def assert_same_results(one, other):
    for name in RESULT_TABLES.keys() - {"findings", "changes"}:
        assert sorted(map(str, one.unstamped(name))) == sorted(map(str, other.unstamped(name)))


def test_an_untouched_template_changes_no_result(out, tmp_path, demo):
    workbook = template(demo, tmp_path / "details.xlsx")
    assert_same_results(out.publish(data_samples.INVENTORIES[0], "--details", tmp_path / "details.xlsx"), demo)
    assert len(out.rows("findings")) == len(demo.rows("findings"))
    ranks = [row["ref: rank"].value for row in cells(workbook["two_girder"])]
    assert ranks == sorted(ranks)
    numbers = {row["structure_number"].value for name in workbook.sheetnames[:-1] for row in cells(workbook[name])}
    assert numbers == set(demo.by_number("priorities"))


def test_filling_in_a_row_gives_the_bridge_its_class(out, tmp_path):
    inventory = write_inventory(tmp_path / "state.txt", [fhwa_line("000123", _007="=1+1"), fhwa_line("12E45")])
    workbook = template(out.publish(inventory), tmp_path / "details.xlsx")
    row, other = cells(workbook["two_girder"])
    assert [(cell.value, cell.number_format) for cell in (row["structure_number"], other["structure_number"])] == [
        ("000123", "@"),
        ("12E45", "@"),
    ]
    assert (row["ref: bridge"].data_type, row["ref: girder_depth_in"].value, row["girder_depth_in"].value) == (
        "s",
        80,
        None,
    )
    assert '"none,midspan_panel,full"' in [
        rule.formula1 for rule in workbook["two_girder"].data_validations.dataValidation
    ]
    for name, value in REDUNDANT.items():
        row[name].value = value
    workbook.save(tmp_path / "details.xlsx")
    out.publish(inventory, "--details", tmp_path / "details.xlsx")
    assert {number: row["redundancy_class"] for number, row in out.by_number("priorities").items()} == {
        "000123": "redundant",
        "12E45": "unverified",
    }


def test_bad_cells_notes_and_bridges_out_of_scope_are_carried_over(out, tmp_path):
    inventory = write_inventory(tmp_path / "state.txt", [fhwa_line("A"), fhwa_line("B"), fhwa_line("C")])
    rows = [
        {"structure_number": "A", "remarks": "sheet 4"} | REDUNDANT | {"lateral_loss_pct": "heavy"},
        {"structure_number": "B", "girders": 3},
        {"structure_number": "C", "lateral_loss_pct": "0.5%", "Roadway width (m)": 50},
    ]
    before = out.publish(inventory, "--details", write_csv(tmp_path / "d.csv", rows)).unstamped("priorities")
    carried = {row["structure_number"].value: row for row in cells(template(out, tmp_path / "next.xlsx")["two_girder"])}
    assert (carried["A"]["notes"].value, carried["A"]["lateral_loss_pct"].value) == ("sheet 4", "heavy")
    assert carried["C"]["roadway_width_ft"].value == "50 m"
    assert out.publish(inventory, "--details", tmp_path / "next.xlsx").unstamped("priorities") == before


def test_a_template_never_overwrites_and_needs_a_run(out, tmp_path, demo, capsys):
    (tmp_path / "mine.xlsx").write_text("my work")
    assert main(["template", str(tmp_path / "mine.xlsx"), "--out", str(demo.folder)]) == 1
    assert (tmp_path / "mine.xlsx").read_text() == "my work"
    assert main(["template", str(tmp_path / "new.xlsx"), "--out", str(out.folder)]) == 1
    assert "Use 'bridgerate run' first" in capsys.readouterr().err


def test_check_groups_findings_and_writes_nothing(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [fhwa_line(f"B{n}", _041="Q" if n < 5 else "A") for n in range(9)]
    (tmp_path / "policy.toml").write_text("[priority]\nbusy_adt = 500")
    assert main(["check", str(write_inventory(tmp_path / "state.txt", lines)), "policy.toml"]) == 0
    printed = capsys.readouterr().out
    for words in (
        "a valid policy",
        "9 rows read",
        "5 errors: unknown code",
        "state.txt, line 2, OPEN_CLOSED_POSTED_041: 'Q' is not",
        "and 2 more",
    ):
        assert words in printed
    assert sorted(path.name for path in tmp_path.iterdir()) == ["policy.toml", "state.txt"]


@pytest.mark.parametrize("number_header", ["STRUCT_NUM", "Structure Number"])
def test_check_prints_a_mapping_to_start_from(tmp_path, capsys, number_header):
    own = {number_header: 1, "MATERIAL": 3, "DESIGN": 3, "MAXSPAN": 90, "LANES": 2, "PAINT": "green"}
    assert main(["check", str(write_csv(tmp_path / "own.csv", [own]))]) == 1
    printed = capsys.readouterr().out
    assert tomllib.loads(printed) == {"columns": {}}
    guesses = [line[2:] for line in printed.splitlines() if "# item" in line and '""' not in line]
    mapping = ColumnMapping(**tomllib.loads("\n".join(["[columns]", *guesses])))
    assert [mapping.columns[name].column for name in ("structure_number", "material_code", "span_ft")] == [
        number_header,
        "MATERIAL",
        "MAXSPAN",
    ]
