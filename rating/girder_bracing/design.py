"""What would pass: the lightest angle, the stiffener, and the fewest cross-frames in a line."""

import numpy as np

from rating.deck_bracing import torsional
from rating.girder_bracing.checks import brace_checks, brace_line
from rating.girder_bracing.system import BEAM_TYPES, LEANING_TYPES
from rating.sections.shapes import first_serving, shape_properties, shapes_by_weight
from rating.tables.arrays import (
    YES,
    Bools,
    Floats,
    Table,
    Texts,
    first_known,
    is_any,
    known,
    only_where,
    row_count,
    take_rows,
)
from schemas.policy import StabilityPolicy

MIN_LEG_OVER_BOLT = 3.0  # room for a bolt and its edge distance
USUAL_PLATE_THICKNESS_IN = 0.5
_ROWS_AT_A_TIME = 500


def _passes(row: Table, shape: Table, policy: StabilityPolicy, *, every_check: bool = False) -> Bools:
    """Stiff enough, and fails no other check. With `every_check`, none may lack its data either."""
    _, checks = brace_checks(row, shape, policy)
    lacking = [check.unchecked for name, check in checks.items() if every_check or name == "stiffness"]
    return np.asarray(~np.logical_or.reduce([*lacking, *(check.fails for check in checks.values())]))


def lightest_angle(row: Table, policy: StabilityPolicy) -> Texts:
    """The lightest single angle for this layout and these bolts."""
    angles = shapes_by_weight(("L",))
    options, lightest = row_count(angles), np.full(row_count(row), "", dtype=object)
    frames = np.flatnonzero(known(row["brace_type"]) & ~is_any(row["brace_type"], BEAM_TYPES))
    for start in range(0, len(frames), _ROWS_AT_A_TIME):
        rows = frames[start : start + _ROWS_AT_A_TIME]
        trials = take_rows(row, np.repeat(rows, options))
        shapes = take_rows(angles, np.tile(np.arange(options), len(rows)))
        fits = ~(shapes["depth_in"] < MIN_LEG_OVER_BOLT * trials["bolt_diameter_in"])
        lightest[rows] = first_serving((fits & _passes(trials, shapes, policy)).reshape(-1, options), angles)
    return lightest


def fewest_cross_frames(row: Table, policy: StabilityPolicy) -> Floats:
    """With the given brace, and lean-on only where the guide allows it. Unknown unless a layout passes in full."""
    shape, bays = shape_properties(row["brace_shape"]), row["girders"] - 1
    may_lean = is_any(row["brace_type"], LEANING_TYPES) & (row["curved"] != YES) & (row["staggered"] != YES)
    may_lean &= row["skew_deg"] <= policy.max_skew_deg
    fewest = np.full(row_count(row), np.nan)
    for count in range(int(np.nanmax(bays, initial=0)), 0, -1):
        allowed = (count == bays) | (
            (count < bays) & may_lean & (row["girders"] / count <= policy.max_girders_per_frame)
        )
        trial = row | {"cross_frames_per_line": np.full(row_count(row), float(count))}
        fewest = np.where(allowed & _passes(trial, shape, policy, every_check=True), count, fewest)
    return fewest


def stiffener_width(row: Table) -> Floats:
    """The least width of a full-depth plate: 0 if any will do, unknown if brace and girders are too flexible."""
    line = brace_line(row, shape_properties(row["brace_shape"]))
    spare = 1 / row["required_stiffness_kip_in_rad"] - 1 / torsional.in_series(
        row["brace_stiffness_kip_in_rad"], row["girder_stiffness_kip_in_rad"]
    )
    each_portion = line.web_portions / only_where(spare > 0, spare)
    thickness_in = first_known(line.plate_thickness_in, USUAL_PLATE_THICKNESS_IN)
    width_in = torsional.required_stiffener_width(
        each_portion, line.web_depth_in, line.web_portion_in, line.web_thickness_in, thickness_in
    )
    return np.where(line.is_deep & (spare > 0), 0.0, width_in)
