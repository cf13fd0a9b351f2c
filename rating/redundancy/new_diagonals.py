"""The lightest rolled diagonal with which a span passes the equations and the analysis."""

from dataclasses import replace

import numpy as np

from rating.redundancy.classes import PASSING_FACTOR
from rating.redundancy.diagonals import class_needs, rate_diagonals
from rating.redundancy.equations import FracturedSpan
from rating.redundancy.refined import analyze_fractures, diagonal_buckling_load, girders_of, largest_force
from rating.sections.shapes import shape_properties
from rating.system.sizes import BRACING_SHAPES, lightest_shape
from rating.tables.arrays import INCHES_PER_FOOT, Table, known, only_where, row_count
from schemas.policy import Policy


def choose_diagonals(row: Table, span: FracturedSpan, policy: Policy) -> Table:
    """`shape`, blank if none suffices; the area that it must have; and the intact girder's factor beside it.

    A stiffer diagonal draws more force, so each choice is analyzed, and made again for the forces that it draws.
    """
    rules, rows, girders = policy.redundancy, row_count(row), girders_of(row)
    unknown = np.full(rows, np.nan)
    equations = rate_diagonals(span, unknown, unknown, rules)
    area_in2, _ = class_needs(equations, np.zeros(rows), row["plates_given"], rules)
    push_kip, girder_factor = np.zeros(rows), unknown.copy()
    # Each diagonal of an X braces the other at mid-length.
    half_in = span.diagonal_length_ft * INCHES_PER_FOOT / 2
    radius_in = half_in / policy.stability.max_slenderness
    names, is_open = np.full(rows, "", dtype=object), known(area_in2)
    while is_open.any():
        lightest = lightest_shape(
            BRACING_SHAPES, only_where(is_open, area_in2), radius_in, push_kip, half_in, span.fy_ksi
        )
        names = np.where(is_open, lightest, names)
        shape, tried = shape_properties(names), known(lightest)
        found = analyze_fractures(
            replace(span, span_ft=only_where(tried, span.span_ft)),
            girders,
            shape["area_in2"],
            span.fy_ksi * shape["area_in2"],
            rules,
            find_area=False,
        )
        girder_factor[tried] = found["refined_intact_rrf"][tried]
        area_in2 = np.fmax(area_in2, largest_force(found) / (rules.allowable_stress_ratio * span.fy_ksi))
        push_kip = np.fmax(push_kip, found["refined_compression_kip"])
        buckling_kip = diagonal_buckling_load(span, shape["area_in2"], shape["least_radius_in"])
        is_open = (shape["area_in2"] < area_in2 * PASSING_FACTOR) | (buckling_kip < push_kip)
    return {"shape": names, "required_area_in2": area_in2, "refined_intact_rrf": girder_factor}
