"""Stiffness β_br of one brace, kip-in/rad: AASHTO Eq. 6.7.4.2.2-6 to -10, and Yura's Figures 5.7 and 5.10.

Diagonals and struts have one area, as in the lean-on guide.
"""

import numpy as np

from rating.sections.steel import ELASTIC_MODULUS_KSI
from rating.tables.arrays import Bools, Floats


def _cubed(length_in: Floats) -> Floats:
    return length_in * length_in * length_in


def _frame_stiffness(spacing_in: Floats, depth_in: Floats, area_in2: Floats, flexibility_in3: Floats) -> Floats:
    return ELASTIC_MODULUS_KSI * (spacing_in * depth_in) ** 2 * area_in2 / flexibility_in3


def strut_multiple(girders_per_frame: Floats, interior_bay: Bools) -> Floats:
    """How many girders' brace forces the worst strut carries.

    The guide has n_gc / 2 for an interior bay. An odd n_gc has no central bay, so that is rounded up.
    """
    exterior = girders_per_frame - 1
    return np.where(interior_bay, np.minimum(np.ceil(girders_per_frame / 2), exterior), exterior)


def tension_frame_stiffness(
    spacing_in: Floats,
    depth_in: Floats,
    diagonal_in: Floats,
    area_in2: Floats,
    girders_per_frame: Floats | float = 2.0,
    strut_multiple: Floats | float = 1.0,
) -> Floats:
    """Eq. -6, a tension-only X or a Z; with more than two girders to a frame, the guide's Table 2-1."""
    flexibility = girders_per_frame * _cubed(diagonal_in) + _cubed(spacing_in) * strut_multiple**2
    tension_frame_kip_in_rad: Floats = _frame_stiffness(spacing_in, depth_in, area_in2, flexibility)
    return tension_frame_kip_in_rad


def compression_frame_stiffness(spacing_in: Floats, depth_in: Floats, diagonal_in: Floats, area_in2: Floats) -> Floats:
    """Eq. -7, an X whose diagonals both work."""
    compression_frame_kip_in_rad: Floats = _frame_stiffness(spacing_in, depth_in, area_in2, _cubed(diagonal_in))
    return compression_frame_kip_in_rad


def k_frame_stiffness(spacing_in: Floats, depth_in: Floats, diagonal_in: Floats, area_in2: Floats) -> Floats:
    """Eq. -8."""
    flexibility = 8 * _cubed(diagonal_in) + _cubed(spacing_in)
    k_frame_kip_in_rad: Floats = 2 * _frame_stiffness(spacing_in, depth_in, area_in2, flexibility)
    return k_frame_kip_in_rad


def diaphragm_stiffness(spacing_in: Floats, inertia_in4: Floats, below_mid_height: Bools | bool = False) -> Floats:
    """Eq. -9; or Eq. -10 for one that sits low and bends in single curvature, as a through girder's floorbeam does."""
    diaphragm_kip_in_rad: Floats = np.where(below_mid_height, 2, 6) * ELASTIC_MODULUS_KSI * inertia_in4 / spacing_in
    return diaphragm_kip_in_rad
