import re

import numpy as np
import pytest

from rating.sections.plate_girder import PlateGirder
from rating.sections.shapes import all_shapes, historic_shapes, shape_name, shape_properties
from rating.sections.steel import yield_strength_by_year
from rating.system.sizes import lightest_shape
from schemas.details import ALL_SHAPES, BEAM_SHAPES
from schemas.policy import EstimatePolicy
from tests.generated import historic_shapes as source


def test_plate_girder_matches_yuras_example_girder():
    # Examples 1 and 3 print these for a 48 × ½ web with flanges of 8 × ¾ and 15 × 1¼.
    girder = PlateGirder(48, 0.5, 8, 0.75, 15, 1.25)
    assert girder.area_in2 == pytest.approx(48.75)
    assert girder.flange_distance_in == pytest.approx(49)
    assert (girder.top_flange_iy_in4, girder.bottom_flange_iy_in4) == pytest.approx((32, 352), rel=0.002)
    assert (girder.ix_in4, girder.sx_in3, girder.j_in4) == pytest.approx((17_500, 561, 12.9), rel=0.003)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w12 x 26", "W12X26"),
        ("S12×31.8", "S12X31.8"),
        ("S 12x31,8", "S12X31.8"),
        ("L 3 1/2 x 3 x 0.25", "L3-1/2X3X1/4"),
        ("L3x3.5x1/4", "L3-1/2X3X1/4"),
        ("2L-2 1/2 x 2 1/2 x 1/4", "2L2-1/2X2-1/2X1/4"),
        ("2L8x6x1x3/8", "2L8X6X1LLBB"),
        ("2l8x6x1 slbb", "2L8X6X1SLBB"),
        ("mc12x10.6", "MC12X10.6"),
    ],
)
def test_shape_names_as_typed(typed, name):
    assert shape_name(typed, ALL_SHAPES) == name


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("W30x100", "give its properties"),
        ("W10 2x26", "not in"),  # not 10 + 2
        ("2-10I25.4", "not in"),
        ("2C10x15.3", "not in"),
        ("I 12x5", "not in"),  # depth and width, which several weights share
        ("ST6WF13.5", "one of W"),
        ("L4x4x1/0", "not in"),
        ("L4x4x1/2", "one of W"),
    ],
)
def test_unusable_shape_names(typed, message):
    with pytest.raises(ValueError, match=message):
        shape_name(typed, BEAM_SHAPES)


def properties(typed):
    return {name: values[0] for name, values in shape_properties(np.array([shape_name(typed, ALL_SHAPES)])).items()}


# Area, Sx and Iy as AISC's historic database prints them.
@pytest.mark.parametrize(
    ("spellings", "family", "printed"),
    [
        (["18WF47", "18 WF 47", "WF18x47", "W18x47", "18W47", '18" W.F. 47#', "18WFx47"], "W", (13.81, 82.3, 33.5)),
        (["12I31.8", '12" I @ 31.8#', "12 in. I-beam 31.8 lb/ft", "I12x31.8", "12”I-31,8"], "S", (9.26, 36.0, 9.5)),
        (["W12x27", "12WF27", "12 WF @ 27 lbs."], "W", (7.97, 34.1, 16.6)),  # 34.2 and 18.3 in the 7th edition
        (["21CB59", "CB21x59", "21WF59"], "W", (17.36, 119.3, 49.2)),
        (["15I42"], "S", (12.4, 57.3, 14)),  # other mills' have an Sx of 58.9 and 59.2
        (["15B42"], "W", (12.41, 62, 23.4)),
        (["16B31", "16 BL 31"], "W", (9.12, 47.0, 11.57)),
        (["10[15.3", '10" channel @ 15.3#', "10C15.3"], "C", (4.47, 13.4, 2.3)),
        (["ST18WF150", "ST 18 WF 150", "WT18x150"], "WT", (44.09, 85.9, 612.6)),
        (["L9x4x1"], "L", (12, 17.6, 12)),
        (["2L9x4x1"], "2L", (24, 35.2, 48)),  # by hand: Iy = 2 (12 + 12 × 1.00²)
    ],
)
def test_names_on_old_plans(spellings, family, printed):
    for found in map(properties, spellings):
        assert found["family"] == family
        assert (found["area_in2"], found["sx_in3"], found["iy_in4"]) == pytest.approx(printed, rel=0.003)


def test_a_name_of_today_keeps_its_values_and_its_old_form_has_the_old_ones():
    assert (properties("W36x150")["iy_in4"], properties("36WF150")["iy_in4"]) == (270, 250.4)  # v16.0; 6th edition
    assert properties("S12x31.8")["sx_in3"] == 36.2


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("W30x100", "W30X99"),
        ("W33x120", "W33X118"),
        ("W12x278", "W12X252"),
        ("18WF48.1", "18WF47"),
        ("L4x4x0.49", "L4X4X7/16"),
        ("W12x2", None),
        ("W310x39", None),
        ("VV12x27", None),
    ],
)
def test_a_suggestion_is_never_a_stronger_member(typed, offered):
    with pytest.raises(ValueError, match="is not in the table") as refusal:
        shape_name(typed, ALL_SHAPES)
    assert re.findall(r"Did you mean ([^,]+)", str(refusal.value)) == [offered] * bool(offered)


@pytest.mark.parametrize("table", [all_shapes, historic_shapes])
def test_the_table_is_consistent_with_itself(table):
    shapes = table()
    assert set(shapes["family"]) == set(ALL_SHAPES)
    assert [shape_name(name, ALL_SHAPES) for name in shapes["name"]] == shapes["name"].tolist()
    assert shapes["weight_plf"] == pytest.approx(shapes["area_in2"] * 490 / 144, rel=0.05, abs=0.25)  # nominal weights
    assert shapes["rx_in"] == pytest.approx(np.sqrt(shapes["ix_in4"] / shapes["area_in2"]), rel=0.02)


def test_historic_shapes_have_what_todays_have_and_are_never_proposed():
    old, today = historic_shapes(), all_shapes()
    assert list(old) == list(today)
    assert len({*old["name"], *today["name"]}) == len(old["name"]) + len(today["name"])
    for family in ALL_SHAPES:
        for column in list(today)[2:]:
            if np.isfinite(today[column][today["family"] == family]).all():
                assert (old[column][old["family"] == family] > 0).all(), (family, column)
    no_push = np.zeros((3, len(old["name"])))
    proposed = lightest_shape(ALL_SHAPES, old["area_in2"], old["least_radius_in"], *no_push)
    assert set(proposed) <= {*today["name"], ""}


def test_the_historic_table_is_what_its_source_gives():
    assert source.TABLE.read_text("utf-8") == source.table_text(), "run: python -m tests.generated.historic_shapes"


def test_a_computed_j_is_never_above_the_printed_j_of_todays_shapes():
    today = all_shapes()
    rows = [dict(zip(today, values, strict=True)) for values in zip(*today.values(), strict=True)]
    ratios = [source.plate_torsion_in4(row) / row["j_in4"] for row in rows if row["family"] != "2L"]
    assert max(ratios) < 1.01  # thicknesses are printed to three figures


def test_a_slipped_digit_in_the_source_is_caught():
    row = properties("18WF47")
    assert source.doubts(row) == []
    assert source.doubts(row | {"iy_in4": 53.5}) == ["iy_in4"]
    assert source.doubts(row | {"sx_in3": 92.3}) == ["sx_in3"]


def test_properties_of_a_shape_and_of_a_blank():
    found = shape_properties(np.array(["C10X15.3", ""], dtype=object))
    assert found["sx_in3"][0] == 13.5  # as Yura's Example 3 quotes it
    assert np.isnan(found["sx_in3"][1])


def test_steel_by_year():
    years = np.array([1904, 1905, 1936, 1937, 1963, 1964, np.nan])
    assert yield_strength_by_year(years, EstimatePolicy()).tolist() == [26, 30, 30, 33, 33, 36, 26]
