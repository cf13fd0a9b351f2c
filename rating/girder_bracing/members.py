"""Factored resistance of brace members and their bolts, kip, as the lean-on guide's examples check them."""

from dataclasses import dataclass

import numpy as np

from rating.deck_bracing.buckling import Beam, buckling_moment
from rating.sections.steel import column_stress, euler_stress
from rating.tables.arrays import Bools, Floats, Table, first_known, is_any, only_where
from schemas.policy import StabilityPolicy

HOLE_CLEARANCE_IN = 0.125
ECCENTRIC_AREA_SHARE = 0.65  # of single angles and tees, for stiffness
THREADED_SHEAR_SHARE = 0.45
REVERSE_BENDING_CB = 2.3  # of a diaphragm, as in Yura's Example 3


@dataclass(frozen=True)
class Connection:
    """One end of one member: a line of bolts along it (two lines in a tee), through the connection plate."""

    bolts: Floats
    bolt_diameter_in: Floats
    bolt_spacing_in: Floats
    bolt_end_distance_in: Floats
    plate_thickness_in: Floats
    fu_ksi: Floats


def stiffness_area(shape: Table) -> Floats:
    return shape["area_in2"] * np.where(is_any(shape["family"], ("L", "WT")), ECCENTRIC_AREA_SHARE, 1.0)


def plies(shape: Table) -> Floats:
    return np.where(shape["family"] == "2L", 2.0, 1.0)


def bolt_lines(shape: Table) -> Floats:
    return np.where(shape["family"] == "WT", 2.0, 1.0)


def bolted_thickness(shape: Table) -> Floats:
    """Steel that a bolt passes through: a tee's flange, else the web or legs."""
    bolted_thickness_in: Floats = plies(shape) * np.where(
        shape["family"] == "WT", shape["flange_thickness_in"], shape["web_thickness_in"]
    )
    return bolted_thickness_in


def yield_resistance(shape: Table, fy_ksi: Floats, policy: StabilityPolicy) -> Floats:
    gross_yield_kip: Floats = policy.yield_resistance_factor * fy_ksi * shape["area_in2"]
    return gross_yield_kip


def net_area(shape: Table, joint: Connection) -> Floats:
    holes_in = bolt_lines(shape) * (joint.bolt_diameter_in + HOLE_CLEARANCE_IN)
    net_area_in2: Floats = shape["area_in2"] - holes_in * bolted_thickness(shape)
    return net_area_in2


def shear_lag(shape: Table, joint: Connection) -> Floats:
    """U = 1 - x̄ / L, with an angle bolted through its long leg. Unknown for a joint too short for the formula."""
    joint_in = (np.ceil(joint.bolts / bolt_lines(shape)) - 1) * joint.bolt_spacing_in
    eccentricity_in = first_known(shape["centroid_x_in"], shape["centroid_y_in"])
    return np.asanyarray(1 - eccentricity_in / only_where(joint_in > eccentricity_in, joint_in))


def fracture_resistance(shape: Table, joint: Connection, policy: StabilityPolicy) -> Floats:
    fracture_kip: Floats = (
        policy.fracture_resistance_factor * joint.fu_ksi * net_area(shape, joint) * shear_lag(shape, joint)
    )
    return fracture_kip


def effective_slenderness(shape: Table, length_in: Floats) -> Floats:
    """AASHTO 6.9.4.4 for a single angle, about the axis along its bolted leg; else l / r with K = 1."""
    ratio = length_in / np.minimum(shape["rx_in"], shape["ry_in"])
    return np.where(shape["family"] == "L", np.where(ratio <= 80, 72 + 0.75 * ratio, 32 + 1.25 * ratio), ratio)


def compression_resistance(shape: Table, length_in: Floats, fy_ksi: Floats, policy: StabilityPolicy) -> Floats:
    """AASHTO 6.9.4.1."""
    critical_ksi = column_stress(fy_ksi, euler_stress(effective_slenderness(shape, length_in)))
    compression_kip: Floats = policy.compression_resistance_factor * critical_ksi * shape["area_in2"]
    return compression_kip


def nominal_bolt_shear(diameter_in: Floats, shear_planes: Floats, policy: StabilityPolicy) -> Floats:
    """Of one bolt, with threads in the shear plane."""
    return np.pi * diameter_in**2 / 4 * THREADED_SHEAR_SHARE * policy.bolt_strength_ksi * shear_planes


def bolt_shear_resistance(shape: Table, joint: Connection, policy: StabilityPolicy) -> Floats:
    one_bolt_kip = nominal_bolt_shear(joint.bolt_diameter_in, plies(shape), policy)
    bolt_shear_kip: Floats = policy.bolt_resistance_factor * joint.bolts * one_bolt_kip
    return bolt_shear_kip


def bearing_resistance(shape: Table, joint: Connection, policy: StabilityPolicy) -> Floats:
    """For each hole the lower of 2.4 d t Fu and 1.2 L_c t Fu."""
    hole_in = joint.bolt_diameter_in + HOLE_CLEARANCE_IN

    def reach_in(clear_in: Floats) -> Floats:
        return np.minimum(2.4 * joint.bolt_diameter_in, 1.2 * clear_in)

    end_holes = np.minimum(bolt_lines(shape), joint.bolts)
    end_reach_in = reach_in(joint.bolt_end_distance_in - hole_in / 2)
    inner_reach_in = reach_in(joint.bolt_spacing_in - hole_in)
    total_in = end_holes * end_reach_in + np.where(
        joint.bolts > end_holes, (joint.bolts - end_holes) * inner_reach_in, 0
    )
    thickness_in = np.minimum(joint.plate_thickness_in, bolted_thickness(shape))
    bearing_kip: Floats = policy.bolt_resistance_factor * total_in * thickness_in * joint.fu_ksi
    return bearing_kip


def diaphragm_buckling_moment(shape: Table, length_in: Floats, reverse_bending: Bools) -> Floats:
    """Yura's Eq. 1.4, kip-in, as his Example 3 applies it. A channel has one flange's own inertia."""
    flange_in4 = np.minimum(shape["iy_in4"] / 2, shape["flange_thickness_in"] * shape["width_in"] ** 3 / 12)
    any_steel = np.array(np.nan)
    beam = Beam(
        length_in,
        shape["depth_in"],
        shape["flange_distance_in"],
        shape["sx_in3"],
        flange_in4,
        shape["j_in4"],
        any_steel,
    )
    return buckling_moment(beam, length_in, np.where(reverse_bending, REVERSE_BENDING_CB, 1.0))
