"""The equations alone, on many random cases."""

import math

import numpy as np

from rating.girder_bracing.system import BraceLine, stiffness_and_forces
from rating.redundancy.diagonals import rate_diagonals
from rating.redundancy.equations import FracturedSpan
from schemas import Policy
from schemas.policy import StabilityPolicy
from tests.benchmarks.timing import report, seconds
from tests.references.peer_bracing import civilpy_cases, random_lines

SPANS = 1_000_000


def _equation_14(span, spacing, depth, panels, dead, live, fy):
    alpha, allowable = math.hypot(span / panels, spacing) * panels / span, 0.75 * fy
    nu_dead, nu_live = (min(0.8 + slope * span / allowable, panels) for slope in (0.36, 0.18))
    return alpha * span / (8 * depth * panels * allowable) * (nu_dead * dead * span + 2 * nu_live * live)


def daniels(_):
    rng = np.random.default_rng(0)
    span_ft, spacing_ft, dead_klf, live_kip, fy_ksi, area_in2 = (
        rng.uniform(low, high, SPANS) for low, high in ((60, 250), (12, 30), (2, 5), (60, 100), (30, 50), (5, 40))
    )
    inputs = (span_ft, spacing_ft, span_ft / 15, 2.0 * rng.integers(1, 7, SPANS) + 1, dead_klf, live_kip, fy_ksi)
    ours = seconds(lambda: rate_diagonals(FracturedSpan(*inputs), area_in2, area_in2 * 30, Policy().redundancy))
    report("a million spans: four areas and four factors", ours, target="1 s")
    columns = [values.tolist() for values in inputs]
    report("peer: a plain Python loop, Eq. 14 alone", seconds(lambda: list(map(_equation_14, *columns)), 1))


def lean_on(_):
    inputs, policy = random_lines(100_000), StabilityPolicy(printing=2025)
    cases = list(civilpy_cases(inputs))
    ours = seconds(lambda: stiffness_and_forces(BraceLine(**inputs), policy), 9)
    theirs = seconds(lambda: [len(case.stiffness()) + len(case.forces()) for case in cases])
    report("100,000 lean-on cases: stiffness and forces", ours)
    report("peer: civilpy, its cases built beforehand", theirs)
    report("times faster", theirs / ours, "", "20")
