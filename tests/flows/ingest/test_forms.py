import gzip
import json
import random
import zipfile
from collections import Counter

import openpyxl
import pytest

import data_samples
from flows.ingest.sources import sources_of
from flows.ingest.stage import ingest
from flows.request import RunRequest
from schemas import Policy
from tests.support import inventory_forms
from tests.support.builders import DANIELS, REDUNDANT, fhwa_line, real_file, write_csv, write_inventory
from tests.support.inventory_forms import FORMS, by_item, read_fhwa, snbi_bridge

SAMPLE = read_fhwa(data_samples.INVENTORIES[0])
DETAILS = [argument for path in data_samples.DETAILS for argument in ("--details", path)]
PENNDOT = data_samples.INVENTORIES[0].with_name("penndot.toml")


def read(path, **limits):
    """Only the reader, which is quick."""
    (file,) = ingest(sources_of(RunRequest((path,)), Policy(limits=limits)), lambda _: None).files
    return file


@pytest.mark.parametrize("write", FORMS)
@pytest.mark.slow
def test_every_form_gives_the_same_results(out, tmp_path, demo, write):
    write(tmp_path / "export", SAMPLE)  # no extension: forms are recognized by content
    out.publish(tmp_path / "export", data_samples.INVENTORIES[1], "--year", 2025, *DETAILS)
    for table in ("priorities", "redundancy", "deck_bracing", "girder_bracing"):
        # The SNBI counts trucks, so it has no share where there is no traffic. It alone can rule out a hinge.
        ours, expected = (
            run.unstamped(table, "truck_pct", "pin_and_hanger", "inventory_inputs") for run in (out, demo)
        )
        assert ours == [pytest.approx(row) for row in expected]
    dates = [[row["fracture_inspection_date"] for row in run.rows("inventory")] for run in (out, demo)]
    assert dates[0] == dates[1]


@pytest.mark.slow
def test_a_real_state_as_fixed_width_gives_the_same_ranks(out, tmp_path):
    ranked = [
        (row["structure_number"], row["reasons"]) for row in out.publish(real_file("ME22.txt")).rows("priorities")
    ]
    inventory_forms.fixed_width(tmp_path / "ME22.fix", read_fhwa(real_file("ME22.txt")))
    assert [
        (row["structure_number"], row["reasons"]) for row in out.publish(tmp_path / "ME22.fix").rows("priorities")
    ] == ranked


@pytest.mark.slow
def test_real_infobridge_exports(out):
    out.publish(real_file("infobridge_NE.csv"))
    assert out.counts == [15_336, 15_336, 0, 0]
    assert Counter(row["identification"] for row in out.rows("priorities")) == {"likely": 235, "possible": 62}
    messages = " ".join(found["message"] for found in out.rows("findings"))
    assert "Without item 107 (deck_code), timber-deck stringer bridges cannot be found" in messages
    assert {row["inspection_date"] for row in out.rows("inventory")} == {None}

    out.publish(real_file("infobridge_poor_raw.txt"), "--accept-row-loss")
    assert out.counts == [20_008, 20_008, 0, 0]
    assert {(row["redundancy_class"], row["required_area_in2"]) for row in out.rows("priorities")} == {
        ("unverified", None)
    }
    assert {found["cause"] for found in out.rows("findings")} == {"item is absent", "bridges left the list"}


@pytest.mark.slow
def test_the_penndot_mapping(out, capsys):
    assert out.run(real_file("penndot_allegheny.csv")) == 1
    assert "mapping" in capsys.readouterr().err
    first = out.publish(real_file("penndot_allegheny.csv"), "--mapping", PENNDOT).rows("inventory")[0]
    assert out.counts == [1581, 1581, 0, 0]
    assert [first[name] for name in ("state", "structure_number", "length_ft", "latitude", "skew_deg")] == [
        "PA",
        "2618",
        55,
        40.4857,
        None,
    ]


def test_a_mapping_gives_names_units_and_codes(out, tmp_path):
    write_csv(tmp_path / "own.csv", [{"ID": "7", "Mat": "steel", "Kind": "3", "Longest": "30.48", "Traffic": "-1"}])
    (tmp_path / "own.toml").write_text(
        'state = "Ohio"\n[columns]\nstructure_number = "id"\ndesign_code = "Kind"\nlanes = "Lanes"\n'
        'material_code = { column = "Mat", codes = { STEEL = "3" } }\nspan_ft = { column = "Longest", unit = "m" }\n'
        'adt = { column = "Traffic", codes = { "-1" = "" } }'
    )
    (row,) = out.publish(tmp_path / "own.csv", "--mapping", tmp_path / "own.toml").rows("inventory")
    assert (row["state"], row["family"], row["span_ft"], row["adt"]) == ("OH", "two_girder", pytest.approx(100), None)
    assert [found["column"] for found in out.rows("findings") if found["cause"] == "mapped column is absent"] == [
        "Lanes"
    ]


def test_absent_mapped_columns_are_reported_in_the_mappings_order(out, tmp_path):
    given = {"structure_number": "7", "material_code": "3", "design_code": "3", "year_built": "1960"}
    given |= {"facility": "Road", "crossing": "Creek", "district": "1"}
    absent = ["lanes", "adt", "owner_code", "deck_code", "main_spans", "location"]
    write_csv(tmp_path / "own.csv", [given])
    columns = "".join(f'{name} = "{name}"\n' for name in (*given, *absent))
    (tmp_path / "own.toml").write_text(f'state = "Ohio"\n[columns]\n{columns}')
    found = out.publish(tmp_path / "own.csv", "--mapping", tmp_path / "own.toml").rows("findings")
    assert [row["column"] for row in found if row["cause"] == "mapped column is absent"] == absent


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[columns]\nspan_ft = "S"', "columns.span_ft: this field needs a unit"),
        ('[columns]\nspan_ft = { column = "S", unit = "ksi" }', "needs a unit"),
        ('[columns]\nspam_ft = "S"', "Did you mean span_ft?"),
        (
            '[columns]\nadt = { colum = "S" }',
            "line 2, columns.adt.colum: there is no such setting. Did you mean column?",
        ),
        ('state = "Atlantis"\n[columns]', "line 1, state: 'Atlantis' is not a state"),
    ],
)
def test_mapping_errors(out, tmp_path, capsys, text, words):
    (tmp_path / "own.toml").write_text(text)
    assert out.run(data_samples.INVENTORIES[0], "--mapping", tmp_path / "own.toml") == 1
    assert words in capsys.readouterr().err


def test_snbi_beam_lines_decide_the_scope(out, tmp_path):
    def bridge(number, *span_sets):
        sets = [
            {"BSP01": name, "BSP02": 1, "BSP03": lines, "BSP04": steel, "BSP06": design}
            for name, lines, steel, design in span_sets
        ]
        return snbi_bridge(by_item(SAMPLE[0])) | {"BID01": number, "SpanSets": sets}

    bridges = [
        bridge("two", ("M01", 2, "S02", "G02")),
        bridge("three", ("M01", 3, "S02", "G09")),
        bridge("unknown", ("M01", None, "S04", "G10")),
        bridge("second set", ("M01", 5, "C03", "G02"), ("M02", 2.0, "S02", "G09")),
        bridge("unknown set", ("M01", 5, "S02", "G02"), ("M02", None, "S02", "GB-T")),
        bridge("approach", ("M01", 2, "S04", "T02"), ("A01", 2, "S02", "G02")),
        "not a bridge",
    ]
    (tmp_path / "snbi.json").write_text(json.dumps({"Bridges": bridges}))
    inventory = out.publish(tmp_path / "snbi.json").by_number("inventory")
    assert [row["identification"] for row in inventory.values()] == [
        "confirmed",
        None,
        "likely",
        "confirmed",
        "possible",
        None,
    ]
    assert "approach spans" in inventory["approach"]["scope_reason"]
    assert out.counts == [7, 6, 0, 1]


def test_workbook_cells_that_only_look_blank_or_small(out, tmp_path):
    workbook = openpyxl.Workbook()
    row = {"structure_number": 0} | REDUNDANT | {"lateral_loss_pct": 0}
    workbook.active.append(list(row))
    for number, loss in enumerate((0.25, "#DIV/0!", "=5*5"), 1):
        workbook.active.append(list((row | {"structure_number": number, "lateral_loss_pct": loss}).values()))
    workbook.active.cell(2, len(row)).number_format = "0%"
    workbook.create_sheet("Scratch").append(["sums", 3])
    workbook.save(tmp_path / "d.xlsx")
    spans = out.publish("--details", tmp_path / "d.xlsx").by_number("redundancy")
    assert spans["1"]["provided_area_in2"] == 22 * 0.75
    assert (spans["2"]["redundancy_class"], spans["3"]["redundancy_class"]) == ("unverified", "unverified")
    assert [(found["source"], found["line"]) for found in out.rows("findings") if found["severity"] == "error"] == [
        ("d.xlsx, sheet Sheet", 3),
        ("d.xlsx, sheet Sheet", 4),
    ]
    assert "d.xlsx, sheet Scratch" in [found["source"] for found in out.rows("findings")]


def test_results_are_never_read_back_as_details(out, demo, capsys):
    assert out.run("--details", demo.folder / "current" / "redundancy.parquet") == 1
    assert "a result table" in capsys.readouterr().err


@pytest.mark.parametrize("write", [form for form in FORMS if form is not inventory_forms.folder])
def test_a_cut_off_file_gets_one_plain_line(out, tmp_path, capsys, write):
    write(tmp_path / "export", SAMPLE)
    data = (tmp_path / "export").read_bytes()
    middle = len(data) // 2
    # In text, stop some way into a line.
    (tmp_path / "export").write_bytes(
        data[: data.find(b"\n", middle, middle + 900) + 41 if b"\n" in data[middle : middle + 900] else middle]
    )
    assert out.run(tmp_path / "export") == 1
    (line,) = (line for line in capsys.readouterr().err.splitlines() if not line.endswith("..."))
    assert "cut off" in line


@pytest.mark.parametrize(
    ("data", "limits", "words"),
    [
        (b"", {}, "empty"),
        (b"%PDF-1.7", {}, "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1", {}, "save it as xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not a text file"),
        (b"<!DOCTYPE html><p>Not found", {}, "web page"),
        (b"[]", {}, "no records"),
        (b'{"features": [{"attributes": {"a": 1}}], "exceededTransferLimit": true}', {}, "only part of the layer"),
        (b"x" * 2001, {"max_file_mb": 0.002}, "limits.max_file_mb"),
        (b"a,b\n" + b"x" * 200_000, {}, "line 2: it is longer than 100,000 bytes"),
        (gzip.compress(b"x" * 2001), {"max_unpacked_mb": 0.002}, "limits.max_unpacked_mb"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))), {}, "nested more than 3"),
        (b'[{"a":' + b"[" * 70 + b"]" * 70 + b"}]", {}, "limits.max_json_depth"),
        (b"[" * 100_000, {}, "limits.max_json_depth"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_kinds_and_limits(tmp_path, data, limits, words):
    (tmp_path / "input").write_bytes(data)
    assert words in str(read(tmp_path / "input", **limits).refusal)


def test_an_archive_that_swells_is_refused_unopened(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=6) as archive:
        archive.writestr("big.csv", bytes(70_000_000))
    assert "300 times its size" in str(read(tmp_path / "big.zip").refusal)


def test_a_folder_may_hold_other_things_but_not_only_those(out, tmp_path, capsys):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "readme.txt").write_text("Our bridges")
    assert out.run(tmp_path / "in") == 1
    assert "the folder holds no inventory or details" in capsys.readouterr().err
    write_inventory(tmp_path / "in" / "state.txt", [fhwa_line("B1")])
    write_csv(tmp_path / "in" / "plans.csv", [{"structure_number": "B1"} | DANIELS])
    assert out.publish(tmp_path / "in").rows("priorities")[0]["basis"] == "detailed"
    assert [found["source"] for found in out.rows("findings")] == ["readme.txt"]


@pytest.mark.parametrize("write", [form for form in FORMS if form is not inventory_forms.folder])
def test_fuzzed_files_are_read_or_refused_and_lose_no_line(tmp_path, write):
    rng, path = random.Random(3), tmp_path / "export"
    write(path, SAMPLE[:22:3] if write is not inventory_forms.zipped else SAMPLE[:22])
    original = path.read_bytes()
    for _ in range(25):
        data = bytearray(original)
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(data) // 4, len(data))
            data[at : at + rng.choice((0, 1, 1, 30))] = rng.choice(
                (b'"', b"'", b",", b"\n", b"\0", b"\xff", b"-", b"9" * 25, b"{", b"null", b"")
            )
        path.write_bytes(data)
        file = read(path)
        assert file.refusal or file.sheets
        if file.sheets and write in (inventory_forms.fixed_width, inventory_forms.infobridge):
            lines = bytes(data).rstrip(b"\0").removesuffix(b"\n").count(b"\n") + 1
            assert file.sheets[0].counts.rows_read == lines - (write is inventory_forms.infobridge)


def test_merged_cells_and_text_with_a_decimal_comma(out, tmp_path):
    workbook = openpyxl.Workbook()
    row = {"structure_number": "B", "span_id": "a", "lateral_loss_pct": 40} | REDUNDANT | {"dead_load_klf": "3,58"}
    for cells in (row, row.values(), (row | {"span_id": "b", "lateral_connection_kip": "1.150"}).values()):
        workbook.active.append(list(cells))
    workbook.active.merge_cells("A2:A3")
    workbook.active.merge_cells("C2:C3")
    workbook.save(tmp_path / "d.xlsx")
    spans = out.publish("--details", tmp_path / "d.xlsx").rows("redundancy")
    assert [(span["lateral_loss_pct"], span["lateral_connection_kip"]) for span in spans] == [(40, 800), (40, None)]
