"""Yura et al. (1992): braces that hold the compression flange sideways. Units: kip, inch."""

import numpy as np

from rating.deck_bracing import buckling
from rating.deck_bracing.buckling import BRACE_FORCE_SHARE, Beam
from rating.tables.arrays import Floats

# Under the root of Eq. 2.2, written for one flange, and of Eq. A3, which halves it for a crooked beam.
IDEAL_COEFFICIENT, DESIGN_COEFFICIENT = 0.335, 0.17


def continuous_stiffness(stiffness: Floats, braces: Floats, span_in: Floats) -> Floats:
    """Figure 2.5: the stiffness for each inch of span that equals so many discrete braces."""
    return np.where(braces == 1, stiffness / (0.75 * span_in), braces * stiffness / span_in)


def top_flange_factor(braces: Floats) -> Floats:
    """C_L for load on the top flange, Eq. 2.3. It is 1 for load at the centroid."""
    return 1 + 1.2 / braces


def _flange_euler_load(beam: Beam) -> Floats:
    """P_yc, Eq. A2."""
    return buckling.euler_load(beam) / 2


def _unbraced_moment(beam: Beam, top_loaded: bool) -> Floats:
    """M_o: Eq. A5, without its warping term for load on the top flange."""
    return buckling.top_loaded_moment(beam) if top_loaded else buckling.buckling_moment(beam, beam.span_in)


def laterally_braced_moment(
    beam: Beam,
    continuous_kip_in2: Floats,
    *,
    cb_unbraced: float = 1.0,
    cb_braced: float = 1.0,
    load_factor_cl: Floats | float = 1.0,
    top_loaded: bool = False,
    design: bool = True,
) -> Floats:
    """M_cr by Eq. A1, or for a straight beam (`design=False`) Eq. 2.1. Limit it to M_s and M_y yourself."""
    coefficient = DESIGN_COEFFICIENT if design else IDEAL_COEFFICIENT
    flange_kip = _flange_euler_load(beam)
    a = beam.span_in * np.sqrt(coefficient * continuous_kip_in2 / (load_factor_cl * flange_kip))
    unbraced = cb_unbraced * _unbraced_moment(beam, top_loaded)
    return np.asanyarray(np.sqrt((unbraced**2 + (cb_braced * flange_kip * beam.flange_distance_in) ** 2 * a) * (1 + a)))


def required_continuous_stiffness(
    beam: Beam,
    moment_kip_in: Floats,
    *,
    cb_unbraced: float = 1.0,
    cb_braced: float = 1.0,
    load_factor_cl: Floats | float = 1.0,
    top_loaded: bool = False,
) -> Floats:
    """Eq. A1 and A3 solved for the stiffness, kip/in for each inch of span; 0 if no brace is needed."""
    flange_kip = _flange_euler_load(beam)
    unbraced_2 = (cb_unbraced * _unbraced_moment(beam, top_loaded)) ** 2
    braced_2 = (cb_braced * flange_kip * beam.flange_distance_in) ** 2
    shortfall = np.maximum(moment_kip_in**2 - unbraced_2, 0)
    a = 2 * shortfall / (np.sqrt((unbraced_2 + braced_2) ** 2 + 4 * braced_2 * shortfall) + unbraced_2 + braced_2)
    return (a / beam.span_in) ** 2 * load_factor_cl * flange_kip / DESIGN_COEFFICIENT


def full_bracing_stiffness(
    beam: Beam, braces: Floats, *, cb_braced: float = 1.0, load_factor_cl: Floats | float = 1.0, relative: bool = False
) -> Floats:
    """Eq. A6 and 5.10, kip/in: twice the ideal stiffness of evenly spaced discrete or relative braces."""
    unbraced_in = beam.span_in / (braces + 1)
    flange_kip = _flange_euler_load(beam) * (braces + 1) ** 2
    coefficient = 1.0 if relative else 4 - 2 / braces
    return np.asanyarray(2 * coefficient * flange_kip * cb_braced * load_factor_cl / unbraced_in)


def lateral_brace_force(
    moment_kip_in: Floats, flange_distance_in: Floats, *, load_factor_cl: Floats | float = 1.0, relative: bool = False
) -> Floats:
    """Eq. A7, or half of it for a relative brace (Eq. A8), kip."""
    return BRACE_FORCE_SHARE / (2 if relative else 1) * load_factor_cl * moment_kip_in / flange_distance_in


def brace_force_factor(ideal_stiffness: Floats, stiffness: Floats, load_share: Floats | float = 1.0) -> Floats:
    """Eq. 5.18, with Appendix B's share of the buckling load: the design brace force times this is the real one.

    It is unbounded, and given as NaN, where the brace is not stiff enough for the load.
    """
    margin = 1 - ideal_stiffness / stiffness * load_share
    return 0.5 * load_share / np.where(margin > 0, margin, np.nan)
