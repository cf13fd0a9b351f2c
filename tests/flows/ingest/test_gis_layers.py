"""Tables from a GIS: a shapefile's short names, and the mapping that `check` offers for an agency's own."""

import csv
import json
import re
import tomllib
from collections import Counter
from datetime import date

import pytest

import data_samples
from flows.cli import main
from tests.support.builders import real_file, write_csv
from tests.support.inventory_forms import read_fhwa

SAMPLE = read_fhwa(data_samples.INVENTORIES[0])
NUMBERINGS = {
    "ArcGIS": lambda name, nth: name[:9] + "1" if nth == 1 else f"{name[:8]}_{nth - 1}",
    "GDAL": lambda name, nth: f"{name[:8]}_{nth}",
    "lower case, trimmed": lambda name, nth: f"{name[:8].rstrip('_')}_{nth}".lower(),
    "none": lambda name, nth: name,
}


def write_short(path, rows, numbering, without=(), order=1):
    names, seen, header = [name for name in rows[0] if not name.endswith(without)], Counter(), []
    for cut in (name[:10] for name in names):
        header.append(NUMBERINGS[numbering](cut, seen[cut]) if seen[cut] else cut)
        seen[cut] += 1
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(cells[::order] for cells in [header, *([row[n] for n in names] for row in rows)])
    return path


@pytest.mark.parametrize(
    ("numbering", "without", "order"),
    [*((name, (), 1) for name in NUMBERINGS), ("ArcGIS", ("035",), 1), ("GDAL", ("035",), 1), ("ArcGIS", (), -1)],
)
def test_short_names_give_the_same_inventory(out, tmp_path, demo, numbering, without, order):
    out.publish(write_short(tmp_path / "layer.csv", SAMPLE, numbering, without, order), "--year", 2025)
    ignored = (
        "source",
        "family",
        "identification",
        "scope_reason",
        "girder_lines",
        "girder_lines_decide",
    )  # the demo has details and elements
    assert out.unstamped("inventory", *ignored) == demo.unstamped("inventory", *ignored)


@pytest.mark.slow
def test_a_real_state_with_short_names(out, tmp_path):
    expected = out.publish(real_file("RI22.txt")).unstamped("priorities")
    short = write_short(tmp_path / "RI22.csv", read_fhwa(real_file("RI22.txt")), "GDAL")
    assert out.publish(short).unstamped("priorities") == expected


def test_a_short_name_is_not_taken_for_an_item_that_the_layer_lacks(out, tmp_path, capsys):
    assert out.run(write_short(tmp_path / "layer.csv", SAMPLE, "GDAL", ("043A",))) == 1
    assert "prints a mapping to start from" in capsys.readouterr().err


def starter(path, capsys):
    """The guesses that `check` prints, with their # removed."""
    assert main(["check", str(path)]) == 1
    lines = re.findall(r'^# (\w+ = \{ column = "[^"].*)', capsys.readouterr().out, re.MULTILINE)
    return "[columns]\n" + "\n".join(lines)


def guessed(path, capsys):
    return {name: given["column"] for name, given in tomllib.loads(starter(path, capsys))["columns"].items()}


def test_short_names_that_values_cannot_tell_apart_get_a_mapping(tmp_path, capsys):
    # Items 35, 43A and 43B, or 43A, 43B and 49?
    row = {"STRUCTURE_": "B1", "LAT_016": 40300000, "ADT_029": 5, "STRUCTUR_1": 1, "STRUCTUR_2": 1, "STRUCTUR_3": 19}
    found = guessed(write_csv(tmp_path / "layer.csv", [row | {"MAX_SPAN_L": 9.1}]), capsys)
    assert found == {"structure_number": "STRUCTURE_", "latitude": "LAT_016", "adt": "ADT_029", "span_ft": "MAX_SPAN_L"}


def test_the_starter_mapping_reads_a_layer_as_it_stands(out, tmp_path, capsys):
    layer = {"OBJECTID": 1, "STATUS": "In Service", "JURIS": "Oregon", "BRIDGE_ID": "07412A", "KIND": "3 Steel"}
    layer |= {"TYPE": "03 Girder-Floorbeam", "MAX_SPAN_M": 30.48, "SUPER_COND": "4 Poor", "OP": "P Posted for load"}
    layer["INSP_DATE"] = 18_300 * 86_400_000  # 18,262 days reach 2020, so this is 8 February
    feature = {"properties": layer, "geometry": {"type": "Point", "coordinates": [-122.5, 45.25]}}
    (tmp_path / "layer.json").write_text(json.dumps({"features": [feature]}))
    mapping = starter(tmp_path / "layer.json", capsys)
    assert "STATUS" not in mapping
    (tmp_path / "own.toml").write_text(mapping)
    (row,) = out.publish(tmp_path / "layer.json", "--mapping", tmp_path / "own.toml").rows("inventory")
    expected = {"state": "OR", "structure_number": "07412A", "family": "two_girder", "span_ft": pytest.approx(100)}
    expected |= {"superstructure_condition": 4, "posting_code": "P", "inspection_date": date(2020, 2, 1)}
    assert {name: row[name] for name in (*expected, "latitude")} == expected | {"latitude": 45.25}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"STATUS": "OK"}, {}),
        ({"STATUS": "P"}, {"posting_code": "STATUS"}),
        ({"STATE": "Good", "OWNED_BY": "State"}, {}),
        ({"ST": "VT"}, {"state": "ST"}),
        ({"YEAR": 1931}, {"year_built": "YEAR"}),
        ({"YEAR_BUILT": "Old", "LANES": 4100}, {}),
        ({"MATERIAL": "STL"}, {"material_code": "MATERIAL"}),
        ({"A": "3 - Steel", "B": "7 - Good", "C": "8 - Timber"}, {"material_code": "A", "deck_code": "C"}),
    ],
)
def test_a_guess_must_fit_the_values(tmp_path, capsys, row, expected):
    rows = [{"BRIDGE_ID": f"B{n}", "Q1": "x", "Q2": "y"} | row for n in range(3)]
    assert guessed(write_csv(tmp_path / "own.csv", rows), capsys) == {"structure_number": "BRIDGE_ID"} | expected


@pytest.mark.slow
def test_the_starter_mapping_for_penndot_has_the_shipped_ones_columns(capsys):
    shipped = tomllib.loads(data_samples.INVENTORIES[0].with_name("penndot.toml").read_text())["columns"]
    expected = {name: given if isinstance(given, str) else given["column"] for name, given in shipped.items()}
    extra = {"state": "FIPS_STATE", "record_type": "ON_UNDER"}
    assert guessed(real_file("penndot_allegheny.csv"), capsys) == expected | extra
