"""Nominal strengths of the parts of a whole bridge. Units: kip, inch. Code values are recalled."""

import numpy as np

from rating.analysis.whole_bridge.statics import SHEAR_YIELD_RATIO
from rating.deck_bracing.buckling import BRACE_FORCE_SHARE, Beam, buckling_moment
from rating.girder_bracing.flange import NONCOMPACT_FLANGE, Flange, local_buckling_stress
from rating.sections.plate_girder import PlateGirder
from rating.sections.steel import ELASTIC_MODULUS_KSI, column_stress, euler_stress, least_share_left
from rating.tables.arrays import Floats
from schemas.policy import SystemPolicy

WEB_SHARE = 1 / 6  # of the web, in each chord: that gives the section's first yield
CONCRETE_STRESS_RATIO, EFFECTIVE_THICKNESSES = 0.85, 12
ONSET_RATIO = 0.7  # of Fy, at which a flange with residual stress begins to yield
SLAB_DEPTH_RATIO = 0.8  # to the bars
MOST_PANEL_ASPECT = 3  # a web with stiffeners further apart has no tension field
U_FRAME_STIFFNESS_SHARE = 0.5  # for a flange that is not straight, as in Yura's design equations


def column_kip(area_in2: Floats, radius_in: Floats, length_in: Floats, fy_ksi: Floats) -> Floats:
    """0 where the radius is unknown."""
    return np.asanyarray(np.nan_to_num(area_in2 * column_stress(fy_ksi, euler_stress(length_in / radius_in))))


def chord_yield_kip(flange_in2: Floats, girder: PlateGirder, fy_ksi: Floats, loss_pct: Floats) -> Floats:
    web_in2 = girder.flange_distance_in * girder.web_thickness_in
    return np.asanyarray(fy_ksi * (flange_in2 + WEB_SHARE * web_in2) * least_share_left(loss_pct))


def chord_buckling_kip(iy_in4: Floats, girder: PlateGirder, length_in: Floats, loss_pct: Floats) -> Floats:
    """Yura's Eq. 1.4 under uniform moment, over the distance between the flanges."""
    h, unused = girder.flange_distance_in, np.ones_like(iy_in4)
    beam = Beam(length_in, girder.depth_in, h, unused, iy_in4, girder.j_in4, unused).corroded(loss_pct)
    return np.asanyarray(buckling_moment(beam, length_in) / h)


def chord_local_kip(width_in: Floats, thickness_in: Floats, fy_ksi: Floats, loss_pct: Floats) -> Floats:
    """What local buckling takes from a chord: AASHTO LRFD 6.10.8.2.2. Width past its range earns nothing."""
    left_in, onset_ksi = thickness_in * least_share_left(loss_pct), ONSET_RATIO * fy_ksi
    counted_in = np.minimum(width_in, 2 * left_in * NONCOMPACT_FLANGE * np.sqrt(ELASTIC_MODULUS_KSI / onset_ksi))
    local_ksi = local_buckling_stress(Flange(width_in, counted_in / (2 * left_in), fy_ksi, onset_ksi))
    return np.asanyarray((fy_ksi * width_in - local_ksi * counted_in) * left_in)


def braceable_kip(brace_kip: Floats) -> Floats:
    """The flange force that a brace of that strength can hold in line: Yura's Eq. 5.5."""
    return brace_kip / BRACE_FORCE_SHARE


def u_frame_length(iy_in4: Floats, panel_in: Floats, sway_in_per_kip: Floats) -> Floats:
    """The unbraced length of a through girder's top flange, by Engesser's strut on an elastic bed."""
    bed = U_FRAME_STIFFNESS_SHARE / (sway_in_per_kip * panel_in)
    return np.maximum(np.pi * (ELASTIC_MODULUS_KSI * iy_in4 / (4 * bed)) ** 0.25, panel_in)


def u_frame_sway(height_in: Floats, spacing_in: Floats, upright_in4: Floats, floorbeam_in4: Floats) -> Floats:
    """At the top flange, for a kip on each girder."""
    bending = height_in**3 / (3 * upright_in4) + spacing_in * height_in**2 / (2 * floorbeam_in4)
    return np.asanyarray(bending / ELASTIC_MODULUS_KSI)


def web_shears_kip(
    girder: PlateGirder, stiffeners_in: Floats, fy_ksi: Floats, loss_pct: Floats
) -> tuple[Floats, Floats]:
    """With a tension field by AISC 360 G2.2, and at a girder's end by G2.1. A loss thins the web."""
    depth_in, thickness_in = girder.web_depth_in, girder.web_thickness_in * least_share_left(loss_pct)
    aspect = stiffeners_in / depth_in
    k = np.where(aspect > MOST_PANEL_ASPECT, 5.34, 5 + 5 / aspect**2)
    slenderness = depth_in / thickness_in / np.sqrt(k * ELASTIC_MODULUS_KSI / fy_ksi)
    without_field = np.minimum(1.10 / slenderness, 1)
    at_buckling = np.minimum(without_field, 1.51 / slenderness**2)
    with_field = at_buckling + (1 - at_buckling) / (1.15 * np.hypot(1, aspect))
    share = np.where(aspect > MOST_PANEL_ASPECT, without_field, np.maximum(without_field, with_field))
    plastic_kip = SHEAR_YIELD_RATIO * fy_ksi * depth_in * thickness_in
    return plastic_kip * share, plastic_kip * without_field


def slab_strengths(
    thickness_in: Floats, width_in: Floats, spacing_in: Floats, fc_ksi: Floats, policy: SystemPolicy
) -> tuple[Floats, Floats, Floats, Floats]:
    """Compression and tension beside one girder, the shear between the two, and that across the crack (ACI 318)."""
    beside_in2 = thickness_in * np.minimum(width_in / 2, EFFECTIVE_THICKNESSES * thickness_in)
    bars_ksi = policy.deck_bar_ratio * policy.deck_bar_fy_ksi
    root_ksi = np.sqrt(1000 * fc_ksi) / 1000
    shear_ksi, punching_kip = 2 * root_ksi + bars_ksi, 4 * root_ksi * SLAB_DEPTH_RATIO * beside_in2
    crushing_kip = CONCRETE_STRESS_RATIO * fc_ksi * beside_in2
    return crushing_kip, bars_ksi * beside_in2, shear_ksi * thickness_in * spacing_in, punching_kip
