"""The agency's ratings. By the Coding Guide 32.4 t is a factor of 1, and a metric ton is 1.10231 US tons."""

import duckdb
import pytest

from flows.ingest.forms.mapped import starter_mapping
from tests.support import inventory_forms
from tests.support.builders import fhwa_line, real_file, write_csv, write_inventory
from tests.support.inventory_forms import read_fhwa

RATED = {"_031": "5", "_046": "2", "_063": "1", "_064": "48.6", "_065": "2", "_066": "16.2", "_070": "4"}
RATED |= {"_103": "T", "_104": "1", "_113": "3"}
# 48.6 / 32.4 = 1.5, and 48.6 × 1.10231 = 53.572
READ = {"agency_operating_factor": 1.5, "agency_inventory_factor": 0.5, "agency_operating_tons": 53.572}
READ |= {"agency_rating_method": "allowable_stress", "design_load_code": "5", "approach_spans": 2, "scour_code": "3"}
READ |= {"posting_evaluation": 4, "temporary_structure": True, "national_highway_system": True}
FACTORS = [round(0.9 + 0.07 * n, 2) for n in range(20)]
OWN = 'state = "OH"\n[columns]\nstructure_number = "ID"\nmaterial_code = "M"\ndesign_code = "D"\n'


def rated(tmp_path, operating, **items):
    lines = [fhwa_line(f"N{n}", **{"_063": "8", "_064": str(value)} | items) for n, value in enumerate(operating)]
    return write_inventory(tmp_path / "state.txt", lines)


def column(out, name="agency_operating_factor"):
    return [row[name] for row in out.rows("inventory")]


def causes(out):
    return [found["cause"] for found in out.rows("findings") if found["cause"] != "item is absent"]


def short_names(path, rows):
    """Only the items that are cut to STRUCTURE_ need a number."""
    names = {"STRUCTURE_NUMBER_008": "STRUCTURE_", "STRUCTURE_KIND_043A": "STRUCTUR_1"}
    names |= {"STRUCTURE_TYPE_043B": "STRUCTUR_2", "STRUCTURE_LEN_MT_049": "STRUCTUR_3"}
    write_csv(path, [{names.get(name, name[:10]): row[name] for name in row if "FLARED" not in name} for row in rows])


@pytest.mark.parametrize("write", [*inventory_forms.FORMS[:6], inventory_forms.infobridge, short_names])
def test_each_form_gives_the_items(out, tmp_path, write):
    lines = [fhwa_line("RATED", _052="9", **RATED), fhwa_line("BLANK", _052="9")]
    write(tmp_path / "export", read_fhwa(write_inventory(tmp_path / "state.txt", lines)))
    rows = out.publish(tmp_path / "export").by_number("inventory")
    assert {name: rows["RATED"][name] for name in READ} == pytest.approx(READ, abs=0.001)
    assert {name: rows["BLANK"][name] for name in READ} == dict.fromkeys(READ) | {"temporary_structure": False}
    assert causes(out) == []


def test_zero_stays_and_the_cap_is_unknown(out, tmp_path):
    out.publish(rated(tmp_path, [0, 99.9, 97.2, 120, -1], _063="1"))
    assert column(out) == pytest.approx([0, None, 3, None, None])
    assert column(out, "agency_rating_method") == ["load_factor"] * 5
    assert causes(out) == ["value out of range"] * 2


def test_infobridge_words_and_its_cap(out, tmp_path):
    usual = {"1 - State Name": "Ohio", "43A - Material": "Steel", "43B - Design": "Girder and Floorbeam System"}
    given = [("Load Factor(LF)", 110.1), ("Load and Resistance Factor(LRFR)", 99.9), ("2", 35.7)]
    rows = [
        usual | {"8 - Structure Number": n, "63 - Method": method, "64 - Operating Rating (US tons)": tons}
        for n, (method, tons) in enumerate(given)
    ]
    out.publish(write_csv(tmp_path / "export.csv", rows))
    assert column(out, "agency_operating_tons") == [None, 99.9, 35.7]
    assert column(out, "agency_rating_method") == ["load_factor", "lrfr", "allowable_stress"]


def test_a_submittal_is_read_as_factors_for_the_factor_methods_alone(out, tmp_path):
    lines = [fhwa_line(f"N{n}", _063="8", _064=str(value), _065="8", _066="0.5") for n, value in enumerate(FACTORS)]
    out.publish(write_inventory(tmp_path / "state.txt", [*lines, fhwa_line("TONS", _063="1", _064="3.24")]))
    assert column(out) == pytest.approx([*FACTORS, 0.1])
    assert column(out, "agency_inventory_factor")[0] == pytest.approx(0.5)
    assert causes(out) == ["ratings read as factors"]


@pytest.mark.parametrize(
    ("operating", "items", "found"),
    [
        (FACTORS[:3], {}, ["rating in the wrong unit"]),  # too few to tell
        (FACTORS, {"_041": "P"}, []),  # a list of posted bridges
        (FACTORS, {"_063": "1"}, ["rating in the wrong unit"]),
        ([*FACTORS, 32.4, 40.5], {}, ["rating in the wrong unit"]),  # two files joined
    ],
)
def test_in_doubt_they_are_tons(out, tmp_path, operating, items, found):
    out.publish(rated(tmp_path, operating, **items))
    assert column(out) == pytest.approx([tons / 32.4 for tons in operating])
    assert causes(out) == found


@pytest.mark.parametrize(
    ("tenths", "expected"),
    [
        ([10 * factor for factor in FACTORS], FACTORS),  # 1.25 written as 125
        ([32.4 * factor for factor in FACTORS], FACTORS),  # as FHWA publishes them
        ([32.4 * n / 100 for n in range(30, 50)], [n / 100 for n in range(30, 50)]),  # low, but on FHWA's grid
    ],
)
def test_fixed_width_has_two_implied_decimals_for_a_factor(out, tmp_path, tenths, expected):
    inventory_forms.fixed_width(tmp_path / "fixed", read_fhwa(rated(tmp_path, tenths, _052="9")))
    assert column(out.publish(tmp_path / "fixed")) == pytest.approx(expected, abs=0.002)


def test_factors_that_lost_their_point_are_not_tons(out, tmp_path):
    out.publish(rated(tmp_path, [round(100 * factor) for factor in FACTORS]))
    assert (set(column(out)), causes(out)) == ({None}, ["rating in the wrong unit"])


def test_swapped_ratings_take_the_lower(out, tmp_path):
    out.publish(rated(tmp_path, [16.2], _066="32.4"))
    assert column(out) == column(out, "agency_inventory_factor") == pytest.approx([0.5])
    assert causes(out) == ["operating rating below inventory"]


@pytest.mark.parametrize(
    ("factors", "tons", "found"),
    [
        ([1, 0], [35.715, 0], []),
        ([1, 2, 36], [35.715, 71.43, None], ["value out of range"]),
        ([36, 40, 3], [None] * 3, ["rating in the wrong unit"]),
    ],
)
def test_a_mapping_may_give_factors(out, tmp_path, factors, tons, found):
    (tmp_path / "own.toml").write_text(OWN + 'agency_operating_factor = "RF"')
    table = write_csv(tmp_path / "own.csv", [{"ID": n, "M": 3, "D": 3, "RF": rf} for n, rf in enumerate(factors)])
    out.publish(table, "--mapping", tmp_path / "own.toml")
    assert (column(out, "agency_operating_tons"), causes(out)) == (pytest.approx(tons, abs=0.001), found)


def test_a_name_that_is_also_fhwas_for_the_method_is_guessed_by_its_values():
    guessed = starter_mapping(["OPR_RATING", "INV_RATING", "OPERATING_RF"], [["45.5", "60"], ["1", "2"], ["1.3"]])
    assert '# agency_operating_tons = { column = "OPR_RATING", unit = "US tons" }' in guessed
    assert '# inventory_method_code = { column = "INV_RATING" }' in guessed
    assert '# agency_operating_factor = { column = "OPERATING_RF" }' in guessed


def test_a_long_file_keeps_its_text_for_findings_and_the_raw_layer(out, tmp_path):
    lines = [fhwa_line(f"N{n}", _043A="1", **RATED) for n in range(6000)]
    out.publish(write_inventory(tmp_path / "state.txt", [*lines, fhwa_line("ODD", _113="X\x1fY"), "cut,short"]))
    assert [found["value"] for found in out.rows("findings")] == ["X\x1fY", "cut,short"]
    with duckdb.connect(out.folder / "warehouse.duckdb") as db:
        raw = db.sql("SELECT DISTINCT agency_operating_tons, scour_code, nstm_condition FROM raw.inventory").fetchall()
    assert set(raw) == {("48.6", "3", None), ("", "X␟Y", None), (None, None, None)}


@pytest.mark.slow
def test_a_real_state_is_tons_in_fixed_width_too(out, tmp_path):
    """Nearly all of Maine's ratings were found as factors."""
    published = column(out.publish(real_file("ME22.txt")))
    inventory_forms.fixed_width(tmp_path / "ME22.fix", read_fhwa(real_file("ME22.txt")))
    assert column(out.publish(tmp_path / "ME22.fix")) == pytest.approx(published)
    assert published.count(None) < 0.01 * len(published)
