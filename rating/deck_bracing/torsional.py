"""Yura et al. (1992): braces that hold a beam against twist. Units: kip, inch, radian."""

import numpy as np

from rating.sections.steel import ELASTIC_MODULUS_KSI, SHEAR_MODULUS_KSI
from rating.tables.arrays import Floats

TOP_FLANGE_CT = 1.2
INITIAL_TWIST_MOMENT = 0.04  # of Eq. 5.16: 2.4 times an initial twist of 1°


def effective_inertia(iyc_in4: Floats, iyt_in4: Floats, tension_over_compression_distance: Floats) -> Floats:
    """I_eff, Eq. 2.11, of a singly symmetric girder. The distances run from the centroid to each flange's."""
    return np.asanyarray(iyc_in4 + tension_over_compression_distance * iyt_in4)


def in_series(*stiffnesses: Floats | float) -> Floats:
    """Eq. 2.8 and 5.22. A rigid part may be given as infinity."""
    return np.asanyarray(1 / sum(1 / stiffness for stiffness in stiffnesses))


def _stiffener_inertia(thickness_in: Floats | float, width_in: Floats | float) -> Floats:
    return np.asanyarray(thickness_in * width_in * width_in * width_in / 12)


def whole_web_stiffness(
    depth_in: Floats,
    web_thickness_in: Floats,
    stiffener_thickness_in: float = 0.0,
    stiffener_width_in: float = 0.0,
    contact_in: float = 0.0,
) -> Floats:
    """β_sec, Eq. 2.9, for a brace on one flange. A stiffener counts if it covers three quarters of the depth."""
    web_in4 = (contact_in + 1.5 * depth_in) * web_thickness_in**3 / 12
    inertia = web_in4 + _stiffener_inertia(stiffener_thickness_in, stiffener_width_in)
    return np.asanyarray(3.3 * ELASTIC_MODULUS_KSI / depth_in * inertia)


def _stiffness_per_in4(depth_in: Floats, portion_in: Floats) -> Floats:
    return 3.3 * ELASTIC_MODULUS_KSI / portion_in * (depth_in / portion_in) ** 2


def web_portion_stiffness(
    depth_in: Floats,
    portion_in: Floats,
    web_thickness_in: Floats,
    stiffener_thickness_in: Floats | float = 0.0,
    stiffener_width_in: Floats | float = 0.0,
) -> Floats:
    """β_i, Eq. 5.21, of one part of the web above or below a brace."""
    stiffener_in4 = _stiffener_inertia(stiffener_thickness_in, stiffener_width_in)
    portion_in4 = 1.5 * portion_in * web_thickness_in**3 / 12 + stiffener_in4
    return np.asanyarray(_stiffness_per_in4(depth_in, portion_in) * portion_in4)


def required_stiffener_width(
    stiffness: Floats, depth_in: Floats, portion_in: Floats, web_thickness_in: Floats, stiffener_thickness_in: Floats
) -> Floats:
    """Eq. 5.21 solved for the width that gives one part of the web that stiffness; 0 if the web has it."""
    lacking = stiffness - web_portion_stiffness(depth_in, portion_in, web_thickness_in)
    return np.asanyarray(
        np.cbrt(12 * np.maximum(lacking, 0) / _stiffness_per_in4(depth_in, portion_in) / stiffener_thickness_in)
    )


def girder_stiffness(girders: Floats, spacing_in: Floats, ix_in4: Floats, span_in: Floats) -> Floats:
    """β_g, Eq. 5.20, for any number of girders: braces turn as the girders deflect."""
    return np.asanyarray(
        24 * (girders - 1) ** 2 / girders * spacing_in**2 * ELASTIC_MODULUS_KSI * ix_in4 / (span_in**2 * span_in)
    )


def torsionally_braced_moment(
    unbraced_moment_kip_in: Floats,
    continuous_stiffness: Floats,
    effective_inertia_in4: Floats,
    *,
    cb_braced: float = 1.0,
    top_loaded: bool = False,
    design: bool = True,
) -> Floats:
    """M_cr by Eq. A10, or for a straight beam (`design=False`) Eq. 2.12. Limit it to M_s and M_y yourself.

    The unbraced moment includes its C_b. Give the laterally braced moment there for both kinds together (Eq. 2.13).
    """
    divisor = (2 if design else 1) * (TOP_FLANGE_CT if top_loaded else 1)
    gain = cb_braced**2 * continuous_stiffness * ELASTIC_MODULUS_KSI * effective_inertia_in4 / divisor
    return np.sqrt(unbraced_moment_kip_in**2 + gain)


def stiffness_demand(
    moment_kip_in: Floats, span_in: Floats, braces: Floats, effective_inertia_in4: Floats, cb: Floats | float = 1.0
) -> Floats:
    """L M² / (n E I_eff C_b²), of which every stiffness and strength requirement is a multiple."""
    return span_in * (moment_kip_in / cb) ** 2 / (braces * ELASTIC_MODULUS_KSI * effective_inertia_in4)


def required_torsional_stiffness(
    moment_kip_in: Floats, span_in: Floats, braces: Floats, effective_inertia_in4: Floats, cb: float = 1.0
) -> Floats:
    """Eq. 5.17 and A10a: twice the ideal stiffness of Eq. 5.13."""
    return 2 * TOP_FLANGE_CT * stiffness_demand(moment_kip_in, span_in, braces, effective_inertia_in4, cb)


def torsional_brace_moment(
    moment_kip_in: Floats, span_in: Floats, braces: Floats, effective_inertia_in4: Floats, cb: float = 1.0
) -> Floats:
    """M_br, Eq. 5.16 and A11."""
    return INITIAL_TWIST_MOMENT * stiffness_demand(moment_kip_in, span_in, braces, effective_inertia_in4, cb)


def girder_load_from_brace(brace_moment_kip_in: Floats, spacing_in: Floats) -> Floats:
    """Figure 5.9: the vertical load, kip, that a brace between two girders adds to one of them."""
    return 2 * brace_moment_kip_in / spacing_in


def ideal_midspan_stiffness(span_in: Floats, iy_in4: Floats, j_in4: Floats, flange_distance_in: Floats) -> Floats:
    """Eq. 2.5 and 2.6: one brace, uniform moment, no web distortion. The print lacks the factor G J / L."""
    torsion = SHEAR_MODULUS_KSI * j_in4
    alpha_2 = 4 * torsion * span_in**2 / (np.pi**2 * ELASTIC_MODULUS_KSI * iy_in4 * flange_distance_in**2)
    return np.asanyarray(2 * np.pi * (8 + alpha_2) * np.sqrt(4 + alpha_2) / alpha_2 * torsion / span_in)
