"""The lightest rolled shape for a new brace of a given strength, and what it weighs."""

from functools import cache

import numpy as np

from rating.analysis.whole_bridge.model import DIAGONALS, Group
from rating.sections.shapes import first_serving, shape_properties, shapes_by_weight
from rating.sections.steel import POUNDS_PER_FOOT_PER_IN2
from rating.system.strengths import column_kip
from rating.tables.arrays import (
    INCHES_PER_FOOT,
    ROUNDING,
    Floats,
    Table,
    Texts,
    first_known,
    known,
    same_text,
    take_rows,
)

BRACING_SHAPES = ("L", "2L", "WT")
_FAMILIES: dict[Group, tuple[str, ...]] = {"strut": (*BRACING_SHAPES, "W"), "floorbeam": ("W",)}
STRUT_STRESS_RATIO = 0.6  # of Fy, for the price of a strut that is not yet chosen, or is built up


@cache
def efficient_shapes(families: tuple[str, ...]) -> Table:
    """From light to heavy, less those that a lighter one outdoes in both area and radius."""
    shapes = shapes_by_weight(families)
    area_in2, radius_in = shapes["area_in2"], shapes["least_radius_in"]
    outdone = np.tril((area_in2 >= area_in2[:, None]) & (radius_in >= radius_in[:, None]), -1).any(axis=1)
    return take_rows(shapes, np.flatnonzero(~outdone))


def lightest_shape(
    families: tuple[str, ...], area_in2: Floats, radius_in: Floats, push_kip: Floats, length_in: Floats, fy_ksi: Floats
) -> Texts:
    """With that area and least radius, and holding that push over that length. Blank where none does."""
    shapes, found = efficient_shapes(families), same_text(len(area_in2), "")
    areas_in2, radii_in = shapes["area_in2"], shapes["least_radius_in"]
    wanted = np.flatnonzero(known(area_in2))  # a nation has many that need none
    serves = (areas_in2 >= area_in2[wanted, None]) & (radii_in >= radius_in[wanted, None])
    # Buckling is slow to work out, so only each member's lightest remaining shape is tried.
    trying = np.flatnonzero(push_kip[wanted] > 0)
    while len(trying := trying[serves[trying].any(axis=1)]):
        first, rows = serves[trying].argmax(axis=1), wanted[trying]
        holds = column_kip(areas_in2[first], radii_in[first], length_in[rows], fy_ksi[rows]) >= push_kip[rows]
        serves[trying, first] = holds
        trying = trying[~holds]
    found[wanted] = first_serving(serves, shapes)
    return found


def lightest_brace(
    group: Group,
    kip: Floats,
    length_in: Floats,
    fy_ksi: Floats,
    max_slenderness: float,
    bottom_radius_in: Floats | float,
) -> Texts:
    """A diagonal for that tension, or a strut for that compression. A bottom lateral has at least that radius."""
    # Each diagonal of an X braces the other at mid-length.
    free_in, push_kip = (length_in / 2, 0 * kip) if group in DIAGONALS else (length_in, kip)
    radius_in = np.maximum(free_in / max_slenderness, bottom_radius_in * (group == "bottom_lateral"))
    families = _FAMILIES.get(group, BRACING_SHAPES)
    return lightest_shape(families, kip / fy_ksi - ROUNDING, radius_in, push_kip, free_in, fy_ksi)


def needed_area(group: Group, force_kip: Floats | float, fy_ksi: Floats | float) -> Floats:
    return np.asarray(force_kip / (fy_ksi * (1 if group in DIAGONALS else STRUT_STRESS_RATIO)))


def pieces(group: Group, panels: Floats | int) -> Floats:
    """In one span, with a frame at each panel point."""
    return np.asarray(
        {"cross_brace": 2 * (panels + 1), "strut": panels + 1, "floorbeam": 0 * panels}.get(group, 2 * panels)
    )


def group_lb(group: Group, shape: Texts, needed_in2: Floats, length_in: Floats, panels: Floats | int) -> Floats:
    """Where no rolled shape suffices, a built-up member has at least the area needed."""
    weight_plf = first_known(shape_properties(shape)["weight_plf"], needed_in2 * POUNDS_PER_FOOT_PER_IN2)
    return np.asarray(pieces(group, panels) * length_in / INCHES_PER_FOOT * weight_plf)
