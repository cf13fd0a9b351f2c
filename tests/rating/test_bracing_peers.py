"""The cross-frame formulas against a truss model solved here, and the whole check against civilpy."""

from itertools import pairwise
from math import hypot

import numpy as np
import pytest

from rating import check_girder_bracing
from rating.girder_bracing.system import BraceLine, stiffness_and_forces
from schemas.policy import StabilityPolicy
from tests.references.bracing import GUIDE
from tests.references.peer_bracing import civilpy_cases, random_lines

SPACING, DEPTH, AREA = 144.0, 62.0, 0.65 * 8.46
CIVILPY_NAMES = {
    "beta_br": "brace_stiffness_kip_in_rad",
    "beta_sec": "web_stiffness_kip_in_rad",
    "beta_g": "girder_stiffness_kip_in_rad",
    "beta_T_act": "provided_stiffness_kip_in_rad",
    "beta_T_req": "required_stiffness_kip_in_rad",
    "M_br": "brace_moment_kip_in",
    "F_diagonal": "diagonal_force_kip",
    "F_strut": "strut_force_kip",
}


def solve_truss(girders, diagonals):
    """Each girder is a rigid post, held vertically and twisted by a couple of 1 kip.

    A node is its x in bays and its height in depths. Returns the worst girder's stiffness, and the largest
    diagonal and strut forces.
    """
    posts = [(x, y) for x in range(girders) for y in (0, 1)]
    nodes = sorted({*posts, *(node for bar in diagonals for node in bar)})
    struts = [(a, b) for y in (0, 1) for row in [[n for n in nodes if n[1] == y]] for a, b in pairwise(row)]
    directions = np.zeros((len(diagonals) + len(struts), 2 * len(nodes)))
    springs = np.zeros(len(directions))
    for bar, (a, b) in enumerate([*diagonals, *struts]):
        along = np.array([(b[0] - a[0]) * SPACING, (b[1] - a[1]) * DEPTH])
        springs[bar] = 29_000 * AREA / hypot(*along)
        for node, sign in ((a, -1), (b, 1)):
            directions[bar, 2 * nodes.index(node) : 2 * nodes.index(node) + 2] = sign * along / hypot(*along)
    loads = np.zeros(2 * len(nodes))
    for node in posts:
        loads[2 * nodes.index(node)] = 1 if node[1] else -1
    free = [dof for dof in range(1, 2 * len(nodes)) if dof % 2 == 0 or nodes[dof // 2] not in posts]
    moved = np.zeros(len(loads))
    moved[free] = np.linalg.solve((directions.T * springs @ directions)[np.ix_(free, free)], loads[free])
    twists = [(moved[2 * nodes.index((x, 1))] - moved[2 * nodes.index((x, 0))]) / DEPTH for x in range(girders)]
    forces = abs(springs * (directions @ moved))
    return DEPTH / max(twists), forces[: len(diagonals)].max(), forces[len(diagonals) :].max()


def ours(**changes):
    result = check_girder_bracing(**GUIDE[0] | changes)
    couple_kip = result.brace_moment_kip_in / DEPTH
    return (
        result.brace_stiffness_kip_in_rad,
        result.diagonal_force_kip / couple_kip,
        result.strut_force_kip / couple_kip,
    )


@pytest.mark.parametrize(
    ("brace_type", "diagonals"),
    [
        ("x_tension", [((0, 0), (1, 1))]),
        ("z_frame", [((0, 1), (1, 0))]),
        ("x_compression", [((0, 0), (1, 1)), ((0, 1), (1, 0))]),
        ("k_frame", [((0, 1), (0.5, 0)), ((0.5, 0), (1, 1))]),
    ],
)
def test_frames_match_a_truss(brace_type, diagonals):
    assert ours(girders=2, cross_frames_per_line=1, brace_type=brace_type) == pytest.approx(
        solve_truss(2, diagonals), abs=1e-9
    )


@pytest.mark.parametrize("girders", [3, 4, 5, 6])
@pytest.mark.parametrize("bay", ["exterior", "interior"])
def test_lean_on_matches_a_truss(girders, bay):
    left = 0 if bay == "exterior" else girders // 2 - 1
    truss = solve_truss(girders, [((left, 0), (left + 1, 1))])
    assert ours(girders=girders, cross_frames_per_line=1, cross_frame_bay=bay) == pytest.approx(truss)


def test_agrees_with_civilpy_under_the_later_printing():
    inputs = random_lines(300)
    found = stiffness_and_forces(BraceLine(**inputs), StabilityPolicy(printing=2025))
    theirs = [case.stiffness() | case.forces() for case in civilpy_cases(inputs)]
    for their_name, name in CIVILPY_NAMES.items():
        assert found[name] == pytest.approx([case[their_name] for case in theirs], rel=1e-9)
