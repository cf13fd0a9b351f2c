"""Every check of a line of braces, as a utilization: demand over capacity."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from rating.deck_bracing import buckling
from rating.deck_bracing.procedure import beam_of
from rating.girder_bracing import members
from rating.girder_bracing.flange import Flange, lateral_buckling_stress, local_buckling_stress
from rating.girder_bracing.members import Connection
from rating.girder_bracing.system import BEAM_TYPES, BraceLine, stiffness_and_forces, system_buckling_moment
from rating.sections.shapes import shape_properties
from rating.tables.arrays import INCHES_PER_FOOT, ROUNDING, YES, Bools, Floats, Table, is_any, known, only_where
from rating.tables.names import Names
from schemas.policy import StabilityPolicy

NARROW_UNIT_GIRDERS = 3
HOPELESS = 99.0  # stands for the utilization of a part with no capacity at all


@dataclass(frozen=True)
class Check:
    applies: Bools
    demand: Floats
    capacity: Floats | float

    @property
    def utilization(self) -> Floats:
        """Unknown where the check does not apply or lacks data."""
        hopeless = np.asarray(self.capacity) <= 0
        return only_where(
            self.applies, np.where(hopeless, HOPELESS, self.demand / np.where(hopeless, 1, self.capacity))
        )

    @property
    def fails(self) -> Bools:
        return self.utilization > 1 + ROUNDING

    @property
    def unchecked(self) -> Bools:
        return self.applies & ~known(self.utilization)


def brace_line(row: Table, shape: Table) -> BraceLine:
    """The equations' inputs, from the columns of a `girder_bracing` table and the brace's shape."""
    return BraceLine(
        span_in=row["span_ft"] * INCHES_PER_FOOT,
        girders=row["girders"],
        spacing_in=row["girder_spacing_ft"] * INCHES_PER_FOOT,
        brace_lines=row["brace_lines"],
        unbraced_length_in=row["unbraced_length_ft"] * INCHES_PER_FOOT,
        skew_deg=row["skew_deg"],
        ix_in4=row["ix_in4"],
        effective_inertia_in4=row["effective_inertia_in4"],
        flange_distance_in=row["flange_distance_in"],
        web_depth_in=row["web_depth_in"],
        web_thickness_in=row["web_thickness_in"],
        moment_kip_in=row["factored_moment_kip_ft"] * INCHES_PER_FOOT,
        cb=row["cb"],
        brace_type=row["brace_type"],
        cross_frames=row["cross_frames_per_line"],
        interior_bay=row["cross_frame_bay"] == "interior",
        brace_depth_in=row["brace_depth_in"],
        stiffness_area_in2=members.stiffness_area(shape),
        brace_ix_in4=shape["ix_in4"],
        plate_width_in=row["connection_plate_width_in"],
        plate_thickness_in=row["connection_plate_thickness_in"],
    )


def connection(row: Table) -> Connection:
    sizes: Names = ("bolts", "bolt_diameter_in", "bolt_spacing_in", "bolt_end_distance_in", "fu_ksi")
    return Connection(plate_thickness_in=row["connection_plate_thickness_in"], **{name: row[name] for name in sizes})


def brace_checks(row: Table, shape: Table, policy: StabilityPolicy) -> tuple[Table, dict[str, Check]]:
    """The stiffnesses and forces, and the checks that another brace could change."""
    line, joint, fy_ksi = brace_line(row, shape), connection(row), row["fy_ksi"]
    found = stiffness_and_forces(line, policy)
    diagonal_kip, strut_kip = found["diagonal_force_kip"], found["strut_force_kip"]
    force_kip = np.maximum(diagonal_kip, strut_kip)
    # Lengths are clear between the connection plates.
    strut_in = np.maximum(line.spacing_in - 2 * np.nan_to_num(line.plate_width_in), line.spacing_in / 2)
    clear_diagonal_in = line.diagonal_in * strut_in / line.spacing_in
    beam = is_any(line.brace_type, BEAM_TYPES)
    frame = ~beam
    pushed_strut = frame & (line.form != "x_compression")
    pushed_diagonal = is_any(line.form, ("x_compression", "k_frame")) | (line.brace_type == "z_frame")
    longest_pushed_in = np.maximum(np.where(pushed_strut, strut_in, 0), np.where(pushed_diagonal, clear_diagonal_in, 0))
    pushed_slenderness = longest_pushed_in / shape["least_radius_in"]
    brace_buckling_kip_in = members.diaphragm_buckling_moment(shape, line.spacing_in, line.brace_type == "diaphragm")
    bending_kip_in = np.minimum(fy_ksi * shape["sx_in3"], brace_buckling_kip_in)
    return found, {
        "stiffness": Check(
            np.ones_like(beam), found["required_stiffness_kip_in_rad"], found["provided_stiffness_kip_in_rad"]
        ),
        "yield": Check(frame, force_kip, members.yield_resistance(shape, fy_ksi, policy)),
        "net_section": Check(frame, force_kip, members.fracture_resistance(shape, joint, policy)),
        "strut_compression": Check(
            pushed_strut, strut_kip, members.compression_resistance(shape, strut_in, fy_ksi, policy)
        ),
        "diagonal_compression": Check(
            pushed_diagonal, diagonal_kip, members.compression_resistance(shape, clear_diagonal_in, fy_ksi, policy)
        ),
        "slenderness": Check(frame, pushed_slenderness, policy.max_slenderness),
        "bolt_shear": Check(frame, force_kip, members.bolt_shear_resistance(shape, joint, policy)),
        "bolt_bearing": Check(frame, force_kip, members.bearing_resistance(shape, joint, policy)),
        "brace_bending": Check(beam, found["brace_moment_kip_in"], bending_kip_in),
    }


def girder_checks(row: Table, policy: StabilityPolicy) -> dict[str, Check]:
    """The checks that no brace of any size can change, in kip-in."""
    line = brace_line(row, shape_properties(row["brace_shape"]))
    beam, onset_ksi = beam_of(row), policy.yield_onset_ratio * row["fy_ksi"]
    flange = Flange(row["rt_in"], row["flange_slenderness"], row["fy_ksi"], onset_ksi)
    continuous = (row["continuous"] == YES) | (row["region"] == "negative")
    all_girders_kip_in = line.girders * line.moment_kip_in
    system_kip_in = policy.system_moment_share * system_buckling_moment(line, continuous, policy)
    lateral_ksi = lateral_buckling_stress(flange, line.unbraced_length_in, line.cb)
    local_ksi = local_buckling_stress(flange)
    limits_kip_in = (
        buckling.buckling_moment(beam, line.unbraced_length_in, line.cb),
        buckling.yield_moment(beam),
        np.fmin(lateral_ksi, local_ksi) * row["sxc_in3"],
    )
    between_braces_kip_in = reduce(np.fmin, limits_kip_in)
    return {
        "system_buckling": Check(~(line.girders > NARROW_UNIT_GIRDERS), all_girders_kip_in, system_kip_in),
        "buckling_between_braces": Check(np.ones_like(continuous), line.moment_kip_in, between_braces_kip_in),
    }
