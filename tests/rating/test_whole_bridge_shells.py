"""The elastic frame against CalculiX, on the models that `bridgerate export` writes."""

import pytest

from rating.analysis.whole_bridge.elastic import Frame
from rating.system.fractures import elastic_results
from tests.references.calculix import FLOOR_KIP, QUANTITIES, allowance, frame_and_shells, needs_calculix, whole_bridge
from tests.references.whole_bridge import CASES, bridge
from tests.support.random_whole_bridges import FORMS, random_fracture

TRIED_TWICE = ("simple", "end span", "composite", "one braced panel", "through")


def tabled(case):
    return {name: value for name, value in zip(QUANTITIES, case[3:8], strict=True) if value is not None}


def assert_agrees(found, expected):
    assert found.keys() >= expected.keys()
    for name, value in expected.items():
        assert found[name] == pytest.approx(value, abs=allowance(name, expected)), name


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_frame_is_within_7_percent_of_the_reference_table(case):
    found = elastic_results(whole_bridge(case.row), case.panel)
    for name, value in tabled(case).items():
        assert found[name] == pytest.approx(value, rel=0.07, abs=FLOOR_KIP * name.endswith("kip")), name


@pytest.mark.slow
@needs_calculix
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_exported_model_gives_the_reference_table(case):
    """The table is from a shell model that was written apart from ours."""
    frame, shells = frame_and_shells(case.row, case.panel)
    for name, value in tabled(case).items():
        assert shells[name] == pytest.approx(value, rel=0.03, abs=FLOOR_KIP * name.endswith("kip")), name
    assert_agrees(frame, shells)


@pytest.mark.slow
@needs_calculix
@pytest.mark.parametrize(
    ("form", "seed"),
    [(form, seed) for number, form in enumerate(FORMS) for seed in ((0, 1) if form in TRIED_TWICE else (number % 2,))],
)
def test_frame_agrees_with_calculix_on_a_random_bridge(form, seed):
    assert_agrees(*frame_and_shells(*random_fracture(form, seed)))


def test_the_flange_over_the_crack_earns_nothing_near_collapse():
    """It yields early, so a brittle connection is judged on the larger force of a free hinge."""
    frame = Frame(whole_bridge(bridge("A", 5, 5, 4)), 3)
    elastic, hinged = (each.force_kip["bottom_lateral"].sum(axis=-1).max() for each in (frame.solve(), frame.solve({})))
    assert hinged > 1.01 * elastic


def test_a_simple_span_with_no_laterals_is_still_a_mechanism():
    assert elastic_results(whole_bridge(bridge("A", 0, 0, 4)), 3) == {}
