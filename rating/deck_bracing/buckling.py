"""Yura et al. (1992): buckling of a beam that is unbraced, or that a deck braces at midspan. Units: kip, inch."""

from dataclasses import dataclass, replace

import numpy as np

from rating.sections.steel import ELASTIC_MODULUS_KSI, SHEAR_MODULUS_KSI, least_share_left
from rating.tables.arrays import Floats

AASHTO_BUCKLING_KSI = 91_000.0  # the 91 × 10⁶ psi of Eq. 1.4
MIDSPAN_BRACE_CB = 1.75
LIGHT_LOSS_PCT = 10.0  # up to which Appendix C's one factor on the moment serves
BRACE_FORCE_SHARE = 0.008  # of the flange force, Eq. 5.5


@dataclass(frozen=True)
class Beam:
    span_in: Floats
    depth_in: Floats
    flange_distance_in: Floats
    sx_in3: Floats
    iyc_in4: Floats  # of the compression flange; half of Iy in a rolled shape
    j_in4: Floats
    fy_ksi: Floats

    def scaled(self, share: Floats) -> "Beam":
        """Every moment without the deck falls by this share, as in Appendix C."""
        return replace(self, sx_in3=self.sx_in3 * share, iyc_in4=self.iyc_in4 * share, j_in4=self.j_in4 * share)

    def corroded(self, loss_pct: Floats) -> "Beam":
        """Past a light loss the plates are thinned, and J goes with the cube of their thickness."""
        left = least_share_left(loss_pct)
        return replace(self.scaled(left), j_in4=self.j_in4 * np.where(loss_pct > LIGHT_LOSS_PCT, left * left**2, left))


def yield_moment(beam: Beam) -> Floats:
    """M_y, Eq. 5.26."""
    yield_kip_in: Floats = beam.fy_ksi * beam.sx_in3
    return yield_kip_in


def buckling_moment(beam: Beam, unbraced_length_in: Floats, cb: Floats | float = 1.0) -> Floats:
    """Eq. 1.4, the AASHTO formula, without its limit of M_y."""
    torsion = 0.772 * beam.j_in4 / beam.iyc_in4
    warping = 9.87 * (beam.depth_in / unbraced_length_in) ** 2
    buckling_kip_in: Floats = (
        AASHTO_BUCKLING_KSI * (cb * beam.iyc_in4) / unbraced_length_in * np.sqrt(torsion + warping)
    )
    return buckling_kip_in


def brace_point_moment(beam: Beam) -> Floats:
    """M_s, Eq. 5.25: buckling between the supports and a full brace at midspan."""
    brace_point_kip_in: Floats = buckling_moment(beam, beam.span_in / 2, MIDSPAN_BRACE_CB)
    return brace_point_kip_in


def top_loaded_moment(beam: Beam) -> Floats:
    """M_o, Eq. 5.24: no brace, and no warping term, which allows for load on the top flange."""
    top_loaded_kip_in: Floats = AASHTO_BUCKLING_KSI / beam.span_in * np.sqrt(0.772 * beam.iyc_in4 * beam.j_in4)
    return top_loaded_kip_in


def euler_load(beam: Beam) -> Floats:
    """P_y, Eq. 5.27. Twice I_yc stands for I_y, as in Appendix A, so that unequal flanges are covered."""
    euler_kip: Floats = np.pi**2 * ELASTIC_MODULUS_KSI * 2 * beam.iyc_in4 / beam.span_in**2
    return euler_kip


def bracing_factor(beam: Beam, stiffness_kip_in: Floats | float) -> Floats:
    """A, Eq. 5.28. It halves the stiffness to allow for a crooked beam."""
    return 0.45 * np.sqrt(stiffness_kip_in * beam.span_in / euler_load(beam))


def deck_braced_moment(beam: Beam, stiffness_kip_in: Floats | float) -> Floats:
    """M_cr, Eq. 5.23, without its limits of M_s and M_y."""
    a = bracing_factor(beam, stiffness_kip_in)
    flange_moment = euler_load(beam) * beam.flange_distance_in
    deck_braced_kip_in: Floats = np.sqrt((top_loaded_moment(beam) ** 2 + 0.766 * flange_moment**2 * a) * (1 + a))
    return deck_braced_kip_in


def required_bracing_factor(beam: Beam, moment_kip_in: Floats) -> Floats:
    """The positive root of Eq. 5.29, A² + b A - c = 0; 0 if the beam needs no brace."""
    unbraced = top_loaded_moment(beam)
    flange_moment = euler_load(beam) * beam.flange_distance_in
    b = 1 + 1.3 * (unbraced / flange_moment) ** 2
    c = 1.3 * np.maximum(moment_kip_in**2 - unbraced**2, 0) / flange_moment**2
    return np.asanyarray((np.sqrt(b**2 + 4 * c) - b) / 2)


def required_stiffness(beam: Beam, moment_kip_in: Floats) -> Floats:
    """Eq. 5.30: the stiffness at midspan, kip/in, with which one beam reaches the moment."""
    return required_bracing_factor(beam, moment_kip_in) ** 2 * 5 * euler_load(beam) / beam.span_in


def required_friction(beam: Beam) -> Floats:
    """Eq. 5.31: the brace force over the axle load."""
    return np.asanyarray(BRACE_FORCE_SHARE * beam.span_in / (4 * beam.flange_distance_in))


def timoshenko_moment(beam: Beam, unbraced_length_in: Floats, cb: Floats | float = 1.0) -> Floats:
    """Eq. 1.1: the exact buckling moment of a doubly symmetric beam, which Eq. 1.4 approximates."""
    bending = ELASTIC_MODULUS_KSI * 2 * beam.iyc_in4
    warping = (np.pi * bending * beam.flange_distance_in / (2 * unbraced_length_in)) ** 2
    return np.asanyarray(cb * np.pi / unbraced_length_in * np.sqrt(bending * SHEAR_MODULUS_KSI * beam.j_in4 + warping))


def moment_gradient_factor(end_moment_ratio: Floats) -> Floats:
    """C_b, Eq. 1.2, from the smaller end moment over the larger: -1 for uniform moment, positive in reverse bending."""
    return np.minimum(1.75 + 1.05 * end_moment_ratio + 0.3 * end_moment_ratio**2, 2.3)


def longest_yielding_length(beam: Beam) -> Floats:
    """Eq. 1.4 with C_b = 1, solved for the unbraced length at which it gives M_y."""
    torsion, warping = 0.772 * beam.j_in4 / beam.iyc_in4, 9.87 * beam.depth_in**2
    target = (yield_moment(beam) / (AASHTO_BUCKLING_KSI * beam.iyc_in4)) ** 2
    return np.sqrt((torsion + np.sqrt(torsion**2 + 4 * warping * target)) / (2 * target))
