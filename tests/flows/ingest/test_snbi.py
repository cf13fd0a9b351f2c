"""SNBI bridges. Expected codes are the Coding Guide's for the SNBI code's published label."""

import csv
import json

import pytest

from schemas import codes
from tests.support.builders import real_file

TRUSS = {"BSP03": 2, "BSP04": "S05", "BSP06": "T03"}
GIRDERS = {"BSP03": 2, "BSP04": "S02", "BSP05": "1", "BSP06": "G10"}
SLAB = {"BSP04": "C01", "BSP06": "S01"}
PLANK = {"BSP03": 9, "BSP04": "S01", "BSP06": "G02", "BSP09": "T03"}


def span_set(name, spans, kind):
    return {"BSP01": name, "BSP02": spans} | kind


def road(level, adt, **items):
    return {"BF01": "H01", "BF02": level, "BF03": f"Road {level}", "BH08": 2, "BH09": adt} | items


def publish(out, tmp_path, bridges):
    usual = {"BL01": 39, "BG02": 700, "BG03": 260, "SpanSets": [span_set("M01", 1, GIRDERS)]}
    (tmp_path / "snbi.json").write_text(json.dumps([usual | {"BID01": name} | own for name, own in bridges.items()]))
    return out.publish(tmp_path / "snbi.json").by_number("inventory")


def errors(out):
    return [
        (found["structure_number"], found["column"]) for found in out.rows("findings") if found["severity"] == "error"
    ]


def with_code(item, code):
    return {
        **{own: {item: code} for own in ("BCL01", "BIR01", "BLR01", "BLR04", "BAP03")},
        "BPS01": {"PostingStatuses": [{item: code}]},
        "BF01": {"Features": [{item: f"{code}01", "BF02": "B"}]},
    }.get(item, {"SpanSets": [span_set("M01", 1, GIRDERS) | {item: code}]})


FIELDS = {
    "BCL01": "owner_code",
    "BIR01": "fracture_critical",
    "BPS01": "posting_code",
    "BF01": "service_under_code",
    "BSP04": "material_code",
    "BSP06": "design_code",
    "BSP09": "deck_code",
    "BSP10": "surface_code",
    "BSP05": "continuity_code",
    "BLR01": "design_load_code",
    "BLR04": "agency_rating_method",
    "BAP03": "scour_code",
}


@pytest.mark.slow
def test_every_published_code_is_taken(out, tmp_path):
    with real_file("snbi_codes.csv").open(encoding="utf-8") as file:
        listed = [(row["item"], row["code"]) for row in csv.DictReader(file) if row["item"] in FIELDS]
    rows = publish(out, tmp_path, {f"{item} {code}": with_code(item, code) for item, code in listed})
    assert len(rows) > 200 and errors(out) == []
    assert [name for name, row in rows.items() if row[FIELDS[name.split()[0]]] is None] == []
    assert {row["owner_code"] for row in rows.values()} - {None} <= codes.OWNERS.keys()


@pytest.mark.parametrize(
    ("item", "labels", "expected"),
    [
        ("BPS01", codes.POSTING, {"PP-T": "load posted", "PA-T": "posting advised", "PR-T": "other restriction"}),
        (
            "BCL01",
            codes.OWNERS,
            {"FL07": "Forest Service", "FL01": "Bureau of Indian Affairs", "F06": "Tennessee Valley Authority"}
            | {"D02": "Army", "D04": "Other federal agency", "T": "Transit agency", "X": "Other"},
        ),
        (
            "BSP06",
            codes.DESIGNS,
            {"S02": "slab", "A05": "through arch", "B01": "single or spread box", "G07": "channel beam"}
            | {"L01": "suspension", "M02": "bascule", "P02": "culvert", "AD-T": "deck arch", "F03": "frame"},
        ),
        ("BSP09", codes.DECKS, {"C04": "cast-in-place concrete", "S-T": "steel plate", "T-T": "timber"}),
        ("BSP10", codes.SURFACES, {"C03": "latex concrete", "P01": "epoxy overlay", "E01": "gravel"}),
        ("BF01", codes.SERVICE_UNDER, {"P": "pedestrian way", "F": "relief for a waterway", "D": "other"}),
    ],
)
def test_codes_get_their_own_labels(out, tmp_path, item, labels, expected):
    rows = publish(out, tmp_path, {code: with_code(item, code) for code in expected})
    assert {code: labels[row[FIELDS[item]]] for code, row in rows.items()} == expected


def test_a_code_that_the_snbi_lacks_is_reported(out, tmp_path):
    assert publish(out, tmp_path, {"odd": with_code("BSP06", "G77")})["odd"]["design_code"] is None
    assert errors(out) == [("odd", "BSP06")]


def test_traffic_is_summed_over_every_deck(out, tmp_path):
    features = {
        "double": [road("T", 41_000, BH10=1000), road("L", 9000, BH10=4000), road("B", 70_000), road("A", 5)],
        "with a ramp": [road("T", "30,000"), road("L", 20_000), road("C", 600)],
        "one uncounted": [road("T", None, BH17=None), road("L", 600, BH17=999)],
        "one unplaced": [road("C", 600), road(None, 30_000)],
        "one garbled": [road("T", "3e4"), road("L", 600)],
    }
    rows = publish(out, tmp_path, {name: {"Features": listed} for name, listed in features.items()})
    assert [row["adt"] for row in rows.values()] == [50_000, 50_600, None, None, None]
    # 5,000 trucks of 50,000 vehicles
    assert [rows["double"][name] for name in ("truck_pct", "lanes", "facility")] == [10, 4, "Road T, Road L"]
    assert rows["one uncounted"]["detour_unbounded"] is True
    assert errors(out) == [("one garbled", "BH09")]


def test_the_span_set_in_scope_is_listed(out, tmp_path):
    continuous = GIRDERS | {"BSP05": "2"}
    sets = {
        "alone": ([("M01", 3, GIRDERS)], ("two_girder", "3", 3, False)),
        "widened": ([("M01", 4, SLAB), ("W01", 2, GIRDERS)], ("two_girder", "3", 2, True)),
        "plank widening": ([("M01", 4, SLAB), ("W01", 1, PLANK)], ("stringer", "3", 1, True)),
        "beams added": ([("M01", 4, SLAB), ("W01", 1, PLANK | {"BSP09": "C01"})], (None, "1", 4, True)),
        "beside a truss": ([("M01", 1, TRUSS), ("M02", 2, GIRDERS), ("M03", 3, GIRDERS)], ("two_girder", "3", 5, True)),
        "with approaches": ([("A01", 6, SLAB), ("M01", 1, GIRDERS)], ("two_girder", "3", 1, True)),
        "partly simple": ([("M01", 3, continuous), ("M02", 1, GIRDERS)], ("two_girder", "3", 4, True)),
        "culvert extended": ([("C01", 1, SLAB), ("V01", 1, GIRDERS)], ("two_girder", "3", 1, True)),
        "no main set": ([("A01", 2, GIRDERS)], ("two_girder", "3", 2, False)),
    }
    rows = publish(out, tmp_path, {name: {"SpanSets": [span_set(*own) for own in sets[name][0]]} for name in sets})
    shown = ("family", "material_code", "main_spans", "several_span_sets")
    assert {name: tuple(map(row.get, shown)) for name, row in rows.items()} == {name: sets[name][1] for name in sets}


def test_ratings_scour_and_fatigue(out, tmp_path):
    given = {"BLR01": "HS20Plus", "BLR04": "LRFR", "BLR05": 0.5, "BLR06": 1, "BAP03": "CD-T", "BC14": "4", "BIR02": "Y"}
    given |= {"Features": [road("C", 9, BH03="N"), road("C", 9, BH03="Y")], "PostingStatuses": [{"BPS01": "SP"}]}
    plain = {"BAP03": "B", "BC14": "N", "Features": [road("C", 9, BH03="N"), road("B", 9, BH03="Y")]}
    rows = publish(out, tmp_path, {"given": given, "plain": plain | {"PostingStatuses": [{"BPS01": "PP"}]}})
    expected = {
        "design_load_code": ["9", None],
        "agency_rating_method": ["lrfr", None],
        "agency_inventory_factor": [0.5, None],
        "agency_operating_tons": [pytest.approx(35.715, abs=0.001), None],  # 32.4 t
        "scour_code": ["3", "7"],
        "nstm_condition": [4, None],
        "fatigue_details": [True, None],
        "national_highway_system": [True, False],
        "temporary_structure": [True, False],
    }
    assert {name: [row[name] for row in rows.values()] for name in expected} == expected
    assert errors(out) == []


def test_the_legal_load_factor_falls_in_the_bands_of_item_70(out, tmp_path):
    """The Guide's bands are 0.1 to 9.9% below, 10 to 19.9%, and so on."""
    bands = {2.5: 5, 1: 5, 0.99: 4, 0.91: 4, 0.9: 3, 0.8: 2, 0.7: 1, 0.61: 1, 0.6: 0, 0: 0, 99.99: None, 36: None}
    rows = publish(out, tmp_path, {str(factor): {"BLR07": factor} for factor in bands})
    assert [row["posting_evaluation"] for row in rows.values()] == list(bands.values())
    assert errors(out) == [("36", "BLR07")]


def test_hinges_through_girders_and_other_spans(out, tmp_path):
    hinged, legacy = {"BSP05": "5"}, {"BSP04": "S-T", "BSP05": "C-T", "BSP06": "GB-T"}
    sets = {
        "alone": ([("M01", 3, GIRDERS)], ("1", False, True, 0)),
        "hinged approach": ([("M01", 1, GIRDERS), ("A01", 3, PLANK | hinged), ("W01", 2, SLAB)], ("1", True, True, 5)),
        "hinged concrete": (
            [("M01", 1, GIRDERS | {"BSP06": "G09"}), ("M02", 3, SLAB | hinged)],
            ("1", False, False, 3),
        ),
        "converted": ([("M01", 2, legacy)], ("2", None, None, 0)),
        "none": ([], (None,) * 4),
    }
    rows = publish(out, tmp_path, {name: {"SpanSets": [span_set(*own) for own in sets[name][0]]} for name in sets})
    shown = ("continuity_code", "pin_and_hanger", "through_girder", "approach_spans")
    assert {name: tuple(map(row.get, shown)) for name, row in rows.items()} == {name: sets[name][1] for name in sets}
