"""Several years of data in one run."""

import json

import openpyxl
import pytest

from tests.support.builders import FHWA_HEADER, fhwa_line, real_file, write_csv, write_inventory


def exported(year, number, condition, state="Ohio"):
    return {
        "Year": year,
        "1 - State Name": state,
        "8 - Structure Number": number,
        "43A - Main Span Material": "Steel",
        "43B - Main Span Design": "Girder and Floorbeam System",
        "59 - Superstructure Condition Rating": condition,
        "90 - Inspection Date": "0620",
    }


def conditions(out):
    return {
        row["structure_number"]: (row["superstructure_condition"], row["data_year"]) for row in out.rows("inventory")
    }


def edition(condition, count=8):
    return [fhwa_line(f"B{n}", _059=str(condition)) for n in range(count)]


@pytest.mark.parametrize("order", [1, -1])
def test_each_states_newest_year_counts(out, tmp_path, order):
    rows = [
        exported(1998, "kept", 7),
        exported(1998, "removed", 1),
        exported(2021, "kept", 2),
        exported(2021, "new", 9),
        exported(2019, "late", 6, "Iowa"),
        exported(2020, "late", 5, "Iowa"),
    ]
    out.publish(write_csv(tmp_path / "export_2026.csv", rows[::order]))
    assert conditions(out) == {"kept": (2, 2021), "new": (9, 2021), "late": (5, 2020)}
    assert out.by_number("priorities")["kept"]["priority_class"] == "P1"  # condition 2 always is
    assert out.counts == [6, 3, 3, 0]
    (ohio,) = (found["message"] for found in out.rows("findings") if found["state"] == "OH")
    assert "Used 2021 for OH, and skipped 2 rows" in ohio and ohio.endswith("left out: 1.")


def test_a_row_with_no_usable_year_is_rejected_only_among_several(out, tmp_path):
    rows = [exported(2021, "a", 5), exported(2201, "b", 5), exported("", "c", 5)]
    assert out.publish(write_csv(tmp_path / "one.csv", rows)).counts == [3, 3, 0, 0]
    assert out.publish(write_csv(tmp_path / "two.csv", [*rows, exported(2020, "a", 6)])).counts == [4, 1, 1, 2]


def test_a_mistyped_year_does_not_empty_the_list(out, tmp_path, capsys):
    rows = [*(exported(2012, f"B{n}", 5) for n in range(20)), exported(2021, "slip", 5)]
    assert out.run(write_csv(tmp_path / "export.csv", rows)) == 1
    assert "export.csv, line 22, Year: OH has 1 rows for 2021 and 20 for 2012" in capsys.readouterr().err


def with_year_column(path, name, years_and_lines):
    path.write_text("\n".join([",".join([name, *FHWA_HEADER]), *(f"{year},{line}" for year, line in years_and_lines)]))
    return path


@pytest.mark.parametrize("name", ["YEAR", "data_year", "NBI Year"])
def test_fhwa_files_stacked_with_a_year_column(out, tmp_path, name):
    rows = [*((2010, line) for line in edition(8, 3)), *((2020, line) for line in edition(3, 2))]
    assert conditions(out.publish(with_year_column(tmp_path / "a.csv", name, rows))) == {
        "B0": (3, 2020),
        "B1": (3, 2020),
    }


def test_a_year_column_that_means_something_else_drops_nothing(out, tmp_path):
    out.publish(with_year_column(tmp_path / "PA22.csv", "Year", zip((1931, 1985, 2010), edition(5, 3), strict=True)))
    assert conditions(out) == dict.fromkeys(("B0", "B1", "B2"), (5, 2022))
    assert out.rows("findings") == []


def test_a_mapping_names_its_year_column(out, tmp_path, capsys):
    rows = [
        {"No": n, "Mat": 3, "Type": 3, "Sup": sup, "FY": fy} for fy, sup in ((2015, 8), (2023, 4)) for n in range(6)
    ]
    mapping = 'state = "OH"\n[columns]\nstructure_number = "No"\nmaterial_code = "Mat"\ndesign_code = "Type"\n'
    (tmp_path / "own.toml").write_text(mapping := mapping + 'superstructure_condition = "Sup"\n')
    arguments = (write_csv(tmp_path / "own.csv", rows), "--mapping", tmp_path / "own.toml")
    assert out.run(*arguments) == 1
    assert "data_year in a mapping" in capsys.readouterr().err
    (tmp_path / "own.toml").write_text(mapping + 'data_year = "FY"')
    assert set(conditions(out.publish(*arguments)).values()) == {(4, 2023)}


def test_years_that_cannot_be_told_apart_are_refused(out, tmp_path, capsys):
    assert out.run(write_inventory(tmp_path / "PA22.txt", [*edition(8), *edition(2)])) == 1
    said = capsys.readouterr().err
    assert "PA22.txt: it looks like several years of data. 8 of the bridges of PA (100%)" in said
    assert "B0, from PA22.txt, line 2 to PA22.txt, line 10, differ in superstructure_condition" in said

    files = write_inventory(tmp_path / "old.txt", edition(8)), write_inventory(tmp_path / "PA22.txt", edition(2))
    assert out.run(*files) == 1
    assert "several years" in capsys.readouterr().err
    assert not out.folder.exists()

    (tmp_path / "first.toml").write_text("[quality]\nmax_conflicting_share = 1")
    assert set(conditions(out.publish(*files, "--policy", tmp_path / "first.toml")).values()) == {(8, None)}


def test_snbi_submittals_joined_are_refused(out, tmp_path, capsys):
    bridges = [{"BL01": 39, "BID01": f"B{n}", "BC02": rating} for rating in "74" for n in range(5)]
    (tmp_path / "all.json").write_text(json.dumps(bridges))
    assert out.run(tmp_path / "all.json") == 1
    assert "several years" in capsys.readouterr().err


@pytest.mark.slow
def test_two_real_years_joined_are_refused(out, tmp_path, capsys):
    (tmp_path / "alaska.txt").write_bytes(real_file("AK19.txt").read_bytes() + real_file("AK22.txt").read_bytes())
    assert out.run(tmp_path / "alaska.txt") == 1
    assert "several years" in capsys.readouterr().err


def test_copies_and_a_few_corrections_are_no_other_year(out, tmp_path):
    assert out.publish(write_inventory(tmp_path / "twice.txt", edition(6) * 2)).counts == [16, 8, 8, 0]
    out.publish(
        write_inventory(tmp_path / "fixes.txt", edition(3, 5)), write_inventory(tmp_path / "a.txt", edition(6, 60))
    )
    assert (conditions(out)["B4"], conditions(out)["B5"]) == ((3, None), (6, None))


def test_the_newer_record_holds_where_two_years_overlap_a_little(out, tmp_path):
    out.publish(
        write_inventory(tmp_path / "PA19.txt", edition(8)), write_inventory(tmp_path / "PA22.txt", edition(2, 1))
    )
    assert (conditions(out)["B0"], conditions(out)["B1"]) == ((2, 2022), (8, 2019))


def test_a_sheet_for_each_year(out, tmp_path):
    workbook = openpyxl.Workbook()
    for name, lines in (("2018", edition(8, 6)), ("2023", edition(4, 5))):
        sheet = workbook.create_sheet(name)
        for row in (FHWA_HEADER, *(line.split(",") for line in lines)):
            sheet.append(row)
    workbook.save(tmp_path / "bridges.xlsx")
    assert conditions(out.publish(tmp_path / "bridges.xlsx")) == {f"B{n}": (4, 2023) for n in range(5)}
