import numpy as np
import pytest

from rating.sections.plate_girder import PlateGirder
from rating.sections.shapes import all_shapes, shape_name, shape_properties
from rating.sections.steel import yield_strength_by_year
from schemas.details import ALL_SHAPES, BEAM_SHAPES
from schemas.policy import EstimatePolicy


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
        ("W12x27", "Did you mean W12X"),
        ("12WF27", "give its properties"),
        ("L4x4x1/0", "not in"),
        ("L4x4x1/2", "one of W"),
    ],
)
def test_unusable_shape_names(typed, message):
    with pytest.raises(ValueError, match=message):
        shape_name(typed, BEAM_SHAPES)


def test_the_table_is_consistent_with_itself():
    shapes = all_shapes()
    assert set(shapes["family"]) == set(ALL_SHAPES)
    assert [shape_name(name, ALL_SHAPES) for name in shapes["name"]] == shapes["name"].tolist()
    assert shapes["weight_plf"] == pytest.approx(shapes["area_in2"] * 490 / 144, rel=0.04, abs=0.25)  # nominal weights
    assert shapes["rx_in"] == pytest.approx(np.sqrt(shapes["ix_in4"] / shapes["area_in2"]), rel=0.02)


def test_properties_of_a_shape_and_of_a_blank():
    found = shape_properties(np.array(["C10X15.3", ""], dtype=object))
    assert found["sx_in3"][0] == 13.5  # as Yura's Example 3 quotes it
    assert np.isnan(found["sx_in3"][1])


def test_steel_by_year():
    years = np.array([1904, 1905, 1936, 1937, 1963, 1964, np.nan])
    assert yield_strength_by_year(years, EstimatePolicy()).tolist() == [26, 30, 30, 33, 33, 36, 26]
