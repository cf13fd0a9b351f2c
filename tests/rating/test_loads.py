import numpy as np
import pytest

from rating.loads.distribution import girder_wheel_lines, spacing_divisor
from rating.loads.moments import axle_positions, impact_fraction, truck_midspan_moment, truck_moment, vehicle_moment
from schemas.policy import Policy, WheelDistribution
from schemas.vehicles import H15, HS20, STANDARD_VEHICLES

# At 30 and 100 ft, kip-ft: by statics, cross-checked with the PyCBA beam solver.
LARGEST_MOMENTS = {
    "H15": (185.0, 708.6),
    "HS20": (282.1, 1523.9),
    "Type 3": (225.9, 1097.5),
    "Type 3S2": (222.0, 1331.8),
    "Type 3-3": (182.9, 1343.0),
    "SU4": (273.7, 1216.8),
    "SU5": (293.1, 1362.4),
    "SU6": (321.2, 1521.1),
    "SU7": (335.2, 1672.2),
    "EV2": (270.0, 1263.1),
    "EV3": (408.4, 1909.6),
}


@pytest.mark.parametrize(("name", "expected"), LARGEST_MOMENTS.items())
def test_largest_truck_moments(name, expected):
    assert truck_moment(Policy().all_vehicles[name], np.array([30.0, 100.0])) == pytest.approx(expected, abs=0.06)


@pytest.mark.parametrize("vehicle", STANDARD_VEHICLES, ids=lambda vehicle: vehicle.name)
@pytest.mark.parametrize("span_ft", [3.0, 9.0, 17.0, 26.0, 47.0, 160.0])
def test_moments_match_a_truck_stepped_across_the_span(vehicle, span_ft):
    axles = np.arange(-60, span_ft, 0.02)[:, None] + axle_positions(vehicle)
    loads = np.where((axles >= 0) & (axles <= span_ft), vehicle.axles_kip, 0)

    def moments_at(x):
        return (loads * np.minimum(axles, x) * (span_ft - np.maximum(axles, x))).sum(axis=1) / span_ft

    under_axles = max(moments_at(np.clip(axles[:, [n]], 0, span_ft)).max() for n in range(len(vehicle.axles_kip)))
    assert truck_moment(vehicle, np.array(span_ft)) == pytest.approx(under_axles, rel=1e-3)
    assert truck_midspan_moment(vehicle, np.array(span_ft)) == pytest.approx(moments_at(span_ft / 2).max(), rel=1e-3)


def test_lane_load_governs_long_spans():
    # H15: 0.48 × 100² / 8 + 13.5 × 100 / 4. HS20: 0.64 × 200² / 8 + 18 × 200 / 4.
    assert vehicle_moment(H15, np.array(100.0)) == pytest.approx(937.5)
    assert vehicle_moment(HS20, np.array(200.0)) == pytest.approx(4100)


def test_impact_falls_with_span():
    assert impact_fraction(np.array([39.0, 125.0]), 0.3) == pytest.approx([0.3, 50 / 250])


def test_lever_rule_adds_only_the_lanes_that_load_the_girder():
    # 28 ft roadway, girders at ±9 ft: trucks centered at +9 and -3 ft give 1 and 1/3 of a truck.
    # 48 ft roadway, girders at ±12 ft: trucks at +19, +7, -5 ft give (31 + 19 + 7) / 24; one at -17 ft would relieve.
    lines = girder_wheel_lines(np.array([28.0, 28, 48]), np.array([18.0, 18, 24]), np.array([1.0, 2, 4]))
    assert lines == pytest.approx([2, 2 * 4 / 3, 2 * 57 / 24])


def test_an_unknown_deck_takes_the_heaviest_wheel_share():
    decks = np.array(["concrete", "concrete", "", ""], dtype=object)
    assert spacing_divisor(decks, np.array([1, 3, 1, 2]), WheelDistribution()).tolist() == [7, 5.5, 4, 3.75]
