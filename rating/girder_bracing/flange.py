"""A compression flange between braces: AASHTO LRFD 6.10.8.2, as recalled. Units: kip, inch.

It covers the inelastic range, where residual stress makes a girder buckle well below the elastic formula's moment.
"""

from dataclasses import dataclass

import numpy as np

from rating.sections.steel import ELASTIC_MODULUS_KSI
from rating.tables.arrays import Floats

COMPACT_FLANGE, NONCOMPACT_FLANGE = 0.38, 0.56  # times √(E / F), Eq. 6.10.8.2.2-4 and -5


@dataclass(frozen=True)
class Flange:
    radius_in: Floats  # r_t
    slenderness: Floats  # λ_f
    fy_ksi: Floats
    onset_ksi: Floats  # F_yr, at which the flange begins to yield


def effective_radius(width_in: Floats, thickness_in: Floats, compressed_web_in2: Floats) -> Floats:
    """r_t, Eq. 6.10.8.2.3-9."""
    return np.asanyarray(width_in / np.sqrt(12 * (1 + compressed_web_in2 / (3 * width_in * thickness_in))))


def lateral_buckling_stress(flange: Flange, unbraced_length_in: Floats, cb: Floats) -> Floats:
    """F_nc, Eq. 6.10.8.2.3-1 to -3 and -8, with L_p and L_r by -4 and -5."""
    plastic_in = flange.radius_in * np.sqrt(ELASTIC_MODULUS_KSI / flange.fy_ksi)
    elastic_in = np.pi * flange.radius_in * np.sqrt(ELASTIC_MODULUS_KSI / flange.onset_ksi)
    elastic_ksi = np.pi**2 * ELASTIC_MODULUS_KSI / (unbraced_length_in / flange.radius_in) ** 2
    inelastic_ksi = _between(flange, unbraced_length_in, plastic_in, elastic_in)
    return np.asanyarray(
        np.minimum(cb * np.where(unbraced_length_in > elastic_in, elastic_ksi, inelastic_ksi), flange.fy_ksi)
    )


def local_buckling_stress(flange: Flange) -> Floats:
    """F_nc, Eq. 6.10.8.2.2-1 and -2, between λ_pf and λ_rf."""
    compact = COMPACT_FLANGE * np.sqrt(ELASTIC_MODULUS_KSI / flange.fy_ksi)
    noncompact = NONCOMPACT_FLANGE * np.sqrt(ELASTIC_MODULUS_KSI / flange.onset_ksi)
    return np.minimum(_between(flange, flange.slenderness, compact, noncompact), flange.fy_ksi)


def _between(flange: Flange, measure: Floats, at_yield: Floats, at_onset: Floats) -> Floats:
    return np.asanyarray(
        flange.fy_ksi - (flange.fy_ksi - flange.onset_ksi) * (measure - at_yield) / (at_onset - at_yield)
    )
