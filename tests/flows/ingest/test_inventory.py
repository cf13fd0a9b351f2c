from collections import Counter
from datetime import date

import pytest

from flows.ingest.inventory import year_in_name
from tests.support.builders import FHWA_HEADER, fhwa_line, real_file, write_inventory

GOOD = [fhwa_line(f"G{n}") for n in range(30)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rows", "likely", "possible", "stringer"),
    [
        ("WV22.txt", 7317, 157, 130, 580),
        ("VT22.txt", 2846, 40, 11, 147),
        ("ME22.txt", 2505, 32, 14, 47),
        ("OR22.txt", 8255, 50, 125, 62),
        ("RI22.txt", 784, 6, 11, 13),
        ("AK22.txt", 1626, 5, 91, 266),
    ],
)
def test_real_states(out, name, rows, likely, possible, stringer):
    priorities = out.publish(real_file(name)).rows("priorities")
    assert out.counts == [rows, rows, 0, 0]
    assert Counter(row["identification"] for row in priorities) == {
        "likely": likely,
        "possible": possible,
        None: stringer,
    }
    assert [row["inspection_rank"] for row in priorities] == list(range(1, len(priorities) + 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rows"),
    [("extract_1992.txt", 300), ("extract_2017.txt", 300), ("extract_2025.txt", 300), ("WV_saved_by_excel.csv", 11)],
)
def test_real_files_of_other_years(out, name, rows):
    assert out.publish(real_file(name)).counts == [rows, rows, 0, 0]


@pytest.mark.slow
def test_a_damaged_real_file_accounts_for_every_line(out, tmp_path, capsys):
    assert out.run(real_file("WV_damaged.csv")) == 1
    assert "8,561 rows read: 5,740 accepted, 1,486 skipped, 1,335 rejected" in capsys.readouterr().err
    (tmp_path / "lenient.toml").write_text("[quality]\nmax_rejected_share = 0.2")
    out.publish(real_file("WV_damaged.csv"), "--policy", tmp_path / "lenient.toml")
    # Skipped: 1,485 routes under, an empty last line, and 9 repeats (awk finds 5,731 distinct numbers).
    assert out.counts == [8561, 5731, 1495, 1335]
    assert sum(found["cause"] == "line does not fit the header" for found in out.rows("findings")) == 1335


def test_items_are_typed_and_converted(out, tmp_path):
    lines = [
        fhwa_line(" 00 12E5  ", _007="'O'NEAL ROAD  '", _006A="'36\" PIPE, NORTH'", _093A="0799", _043B="3"),
        fhwa_line("Z", _048="0", _034="99", _059="N", _092A="N00", _106="0", _027="1764", _090="", _109=""),
    ]
    typed, placeholders = out.publish(write_inventory(tmp_path / "PA18.txt", lines)).rows("inventory")
    assert (typed["structure_number"], typed["facility"], typed["crossing"]) == (
        "00 12E5",
        "O'NEAL ROAD",
        '36" PIPE, NORTH',
    )
    assert (typed["state"], typed["design_code"], typed["data_year"], typed["line"]) == ("PA", "03", 2018, 2)
    assert (typed["span_ft"], typed["detour_mi"]) == pytest.approx((100, 4.971), abs=1e-3)
    assert (typed["inspection_date"], typed["fracture_inspection_date"]) == (date(2017, 7, 1), date(1999, 7, 1))
    assert (typed["fracture_critical"], typed["fracture_interval_months"]) == (True, 24)
    unknown = (
        "span_ft",
        "skew_deg",
        "superstructure_condition",
        "year_reconstructed",
        "truck_pct",
    )
    assert [placeholders[name] for name in unknown] == [None] * len(unknown)
    assert (placeholders["fracture_critical"], placeholders["year_built"]) == (False, 1764)
    assert out.rows("findings") == []


def test_the_year_option_sets_the_century(out, tmp_path):
    out.publish(write_inventory(tmp_path / "PA18.txt", GOOD[:1]), "--year", 1995)
    assert out.rows("inventory")[0]["inspection_date"] == date(1917, 7, 1)


@pytest.mark.parametrize(
    ("name", "year"),
    [
        ("WV22.txt", 2022),
        ("al92.txt", 1992),
        ("2021AllRecords.txt", 2021),
        ("export_01.csv", None),
        ("2019_2022.csv", None),
        ("2024 study.xlsx, sheet NBI 2019", 2019),
        ("2024 study.xlsx, sheet Built before 1980", 2024),
    ],
)
def test_year_in_name(name, year):
    assert year_in_name(name) == year


def test_coordinates(out, tmp_path):
    cases = {
        "packed": ({}, (40.5, -77.25)),
        "negative": ({"_017": "-77150000"}, (40.5, -77.25)),
        "decimal": ({"_016": "40.5", "_017": "-77.25"}, (40.5, -77.25)),
        "guam": ({"_001": "66", "_016": "13300000", "_017": "144450000"}, (13.5, 144.75)),
        "samoa": ({"_001": "60", "_016": "14180000", "_017": "170420000"}, (-14.3, -170.7)),
        # 40°20'60" is 40°21', and 77°59'60" is 78°.
        "rounded seconds": ({"_016": "40206000", "_017": "077596000"}, (40.35, -78)),
        "too many seconds": ({"_016": "40206001"}, (None, None)),
        "zero": ({"_016": "0", "_017": "0"}, (None, None)),
        "sixty": ({"_016": "40600000"}, (None, None)),
        "truncated": ({"_016": "4030"}, (None, None)),
        "shifted": ({"_017": "007715000"}, (None, None)),
    }
    out.publish(
        write_inventory(tmp_path / "points.txt", [fhwa_line(name, **items) for name, (items, _) in cases.items()])
    )
    for row in out.rows("inventory"):
        assert (row["latitude"], row["longitude"]) == pytest.approx(cases[row["structure_number"]][1])
    assert set(out.by_number("findings")) == {"sixty", "too many seconds", "truncated", "shifted"}


@pytest.mark.parametrize(
    ("item", "value", "field", "header"),
    [
        ("_048", "long", "span_ft", "MAX_SPAN_LEN_MT_048"),
        ("_048", "-5", "span_ft", "MAX_SPAN_LEN_MT_048"),
        ("_048", "inf", "span_ft", "MAX_SPAN_LEN_MT_048"),
        ("_029", "1e30", "adt", "ADT_029"),
        ("_059", "12", "superstructure_condition", "SUPERSTRUCTURE_COND_059"),
        ("_027", "2090", "year_built", "YEAR_BUILT_027"),
        ("_041", "Q", "posting_code", "OPEN_CLOSED_POSTED_041"),
        ("_090", "1317", "inspection_date", "DATE_OF_INSPECT_090"),
        ("_092A", "maybe", "fracture_critical", "FRACTURE_092A"),
    ],
)
def test_a_bad_cell_becomes_null_with_a_finding(out, tmp_path, item, value, field, header):
    under = fhwa_line("G0", _005A="2", **{item: value})
    out.publish(write_inventory(tmp_path / "state.txt", [GOOD[0], under, fhwa_line("BAD", **{item: value}), GOOD[1]]))
    assert out.by_number("inventory")["BAD"][field] is None
    (found,) = out.rows("findings")
    assert [found[name] for name in ("source", "line", "column", "value", "structure_number")] == [
        "state.txt",
        4,
        header,
        value,
        "BAD",
    ]


def test_every_line_is_accepted_skipped_or_rejected(out, tmp_path):
    odd = [
        fhwa_line("G1", _005A="A"),
        fhwa_line("G2", _029="7"),
        ",".join(FHWA_HEADER),
        "",
        GOOD[0][:90],
        fhwa_line(""),
        fhwa_line("X", _001="99"),
        fhwa_line("Y", _007='"never closed'),
    ]
    others = [fhwa_line(f"H{n}") for n in range(60)]
    out.publish(write_inventory(tmp_path / "state.txt", [*GOOD, *odd, *others]))
    assert out.counts == [98, 91, 4, 3]
    assert [(found["line"], found["severity"]) for found in out.rows("findings")] == [
        (33, "warning"),
        (36, "error"),
        (37, "error"),
        (38, "error"),
    ]
    assert out.by_number("inventory")["G2"]["adt"] == 1200


def test_many_files_rank_within_each_state(out, tmp_path):
    pennsylvania = write_inventory(tmp_path / "a.txt", GOOD[:2])
    ohio = write_inventory(
        tmp_path / "b.txt", [fhwa_line("G0", _001="39", _016="", _017=""), fhwa_line("G1", _059="X")]
    )
    out.publish(pennsylvania, ohio)
    assert [(row["state"], row["inspection_rank"]) for row in out.rows("priorities")] == [
        ("OH", 1),
        ("PA", 1),
        ("PA", 2),
    ]
    assert "Skipped: the bridge is already at a.txt, line 3." in [found["message"] for found in out.rows("findings")]
