import numpy as np
import pytest

from rating import InputError, yura
from rating.deck_bracing import buckling
from tests.references.bracing import EXAMPLE_GIRDER, beam_test_loads


def ratios(series):
    rows = [row for row in beam_test_loads() if row[0].startswith(series)]
    return [np.array([row[column] / row[1] for row in rows]) for column in (2, 3)]


def test_lateral_equations_against_the_beam_tests():
    # The ranges of a separate recomputation of Table 3.3.
    ideal, design = ratios("B")
    assert (ideal.min(), ideal.max()) == pytest.approx((0.87, 1.10), abs=0.015)
    assert (design.min(), design.max()) == pytest.approx((0.62, 0.80), abs=0.015)


def test_the_torsional_design_equation_is_below_every_beam_test():
    assert ratios("C")[1].max() < 1


def test_the_full_size_bridge_is_underestimated():
    # Five S6x12.5 at 24 ft with 0.252 kip/in each carried 18.0 kip. A separate recomputation gives 12.8.
    s6 = yura.Beam(288, 6, 5.64, 7.37, 1.82 / 2, 0.17, 42.1)
    assert 5 * buckling.deck_braced_moment(s6, 0.252) * 4 / 288 == pytest.approx(12.8, abs=0.15)


def test_moment_gradient_factor():
    assert yura.moment_gradient_factor([-1, -0.5, 0, 1]) == pytest.approx([1, 1.3, 1.75, 2.3])


def test_the_required_stiffness_gives_back_the_moment():
    options = {"cb_unbraced": 1.35, "cb_braced": 1.75, "load_factor_cl": 2.2, "top_loaded": True}
    stiffness = yura.required_continuous_stiffness(EXAMPLE_GIRDER, [100, 9000], **options)
    assert stiffness[0] == 0
    assert yura.laterally_braced_moment(EXAMPLE_GIRDER, stiffness[1], **options) == pytest.approx(9000)


def test_combined_bracing_is_equation_2_13():
    # P_y h / 2 = 486.96; A = 960 √(0.335 × 0.01 / 9.938) = 17.626; M_o = 1,763.
    lateral = yura.laterally_braced_moment(EXAMPLE_GIRDER, 0.01, design=False)
    by_hand = np.sqrt((1763**2 + 486.96**2 * 17.626) * 18.626 + 20 * 29_000 * 239)
    assert yura.torsionally_braced_moment(lateral, 20, 239, design=False) == pytest.approx(by_hand, rel=1e-3)


def test_a_brace_that_is_too_soft_has_no_finite_force():
    assert yura.brace_force_factor(1, [2, 10]) == pytest.approx([1, 0.55], abs=0.006)  # as section 5.2.1 prints
    assert np.isnan(yura.brace_force_factor(1, 0.9))


def test_meck_plot_finds_the_load_of_a_simulated_crooked_beam():
    # One sway and one twist spring. The beam buckles where their stiffness matrix turns singular.
    sway, twist, depth, crooked_top, crooked_twist = 1.9, 24.0, 12.0, 0.2, 0.004

    def stiffness(load):
        return np.array([[sway, -load], [-load, twist - load * depth / 2]])

    loads = np.linspace(0, 2.4, 7)
    moved = np.array([np.linalg.solve(stiffness(load), [load * crooked_twist, load * crooked_top]) for load in loads])
    found = yura.meck_plot(loads, moved[:, 0] + moved[:, 1] * depth / 2, moved[:, 1], depth)
    assert np.linalg.eigvalsh(stiffness(found.buckling_load_kip))[0] == pytest.approx(0, abs=1e-9)
    assert (found.initial_deflection_in, found.initial_twist_rad) == pytest.approx((crooked_top, crooked_twist))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: yura.girder_stiffness(5, -96, 17_500, 960), "spacing_in: -96 is negative"),
        (lambda: yura.girder_stiffness(5, 96, 17_500, 0), "is 0"),
        (lambda: yura.in_series(1, "2"), "not a number"),
        (lambda: yura.buckling_moment(yura.Beam(960, 50, 49, 561, float("nan"), 12.9, 36), 192), "iyc_in4"),
        (lambda: yura.meck_plot([1, 2], [1, 2], [1, 2], 12), "three or more"),
        (lambda: yura.meck_plot([1, 2, 3], [1, 3, 9], [-0.1, -0.3, -0.9], 12), "same sign"),
    ],
)
def test_bad_numbers(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_stiffnesses_in_series_may_be_lists():
    assert yura.in_series([1, 2], [3, 2]).tolist() == [0.75, 1]
