"""What would make a two-girder span redundant. Costs use the policy's placeholder rates."""

from dataclasses import replace

import numpy as np

from rating.arrays import (
    INCHES_PER_FOOT,
    ROUNDING,
    Bools,
    Floats,
    Table,
    Texts,
    first_match,
    known,
    only_where,
    row_count,
    take_rows,
)
from rating.phrases import Phrases, lists_name
from rating.redundancy.diagonals import class_needs, rate_diagonals
from rating.redundancy.equations import FracturedSpan
from rating.redundancy.refined import analyze_fractures, diagonal_buckling_load
from rating.redundancy.table import fractured_span
from rating.screening.inputs import SPAN_LABELS
from rating.sections.plate_girder import girder_of_depth
from rating.sections.shapes import lightest_shape, shape_properties
from rating.sections.steel import POUNDS_PER_TON
from rating.stability.members import nominal_bolt_shear, plies
from schemas.policy import Policy

BRACING_SHAPES = ("L", "2L", "WT")
ENDS_PER_PANEL = 4  # two diagonals


def two_girder_retrofits(redundancy: Table, policy: Policy) -> Table:
    row, rates = take_rows(redundancy, redundancy["redundancy_class"] != "redundant"), policy.retrofit
    span, rows = replace(fractured_span(row), single_panel=False), row_count(row)

    def lacks(component: str) -> np.ndarray:
        return lists_name(row["missing_components"], component) | lists_name(row["unknown_components"], component)

    sound = ~lists_name(row["estimated_inputs"], "lateral_loss_pct") & (row["bottom_laterals"] == "full")
    keeps = sound & (row["provided_area_in2"] >= row["class_area_in2"] * (1 - ROUNDING))
    span = replace(span, fy_ksi=np.where(keeps, span.fy_ksi, rates.new_steel_fy_ksi))
    area_in2, connection_kip = _needs(row, span, policy)
    connects = ~keeps | ~(row["lateral_connection_kip"] >= connection_kip * (1 - ROUNDING))

    # Each diagonal of an X braces the other at mid-length.
    diagonal_ft, slenderness = span.diagonal_length_ft, policy.stability.max_slenderness
    radius_in = diagonal_ft * INCHES_PER_FOOT / 2 / slenderness
    new_shape = shape_properties(lightest_shape(area_in2, radius_in, BRACING_SHAPES))
    strut = shape_properties(
        lightest_shape(np.zeros(rows), span.girder_spacing_ft * INCHES_PER_FOOT / slenderness, BRACING_SHAPES)
    )
    frame_ft = 2 * span.girder_spacing_ft + 2 * np.hypot(span.girder_spacing_ft, span.girder_depth_ft)
    planes = 1.0 * ~keeps + lacks("top_laterals")
    pounds = np.where(planes > 0, planes * 2 * span.panels * diagonal_ft * new_shape["weight_plf"], 0)
    pounds += np.where(lacks("transverse_bracing"), np.maximum(span.panels - 1, 0) * frame_ft * strut["weight_plf"], 0)

    shear_planes = np.where(keeps, 1, plies(new_shape))
    bolts = np.ceil(
        connection_kip / nominal_bolt_shear(np.array(rates.bolt_diameter_in), shear_planes, policy.stability)
    )
    all_bolts = bolts * ENDS_PER_PANEL * span.panels * (1.0 * connects + lacks("top_laterals"))
    feasible = known(pounds) & known(area_in2)

    components = Phrases(rows)
    for needed, name in (
        (~keeps, "bottom_laterals"),
        (keeps & connects, "connections"),
        (lacks("top_laterals"), "top_laterals"),
        (lacks("transverse_bracing"), "transverse_bracing"),
    ):
        components.add(needed, name)
    nothing = ~known(components.text)
    limits = Phrases(rows)
    limits.add(known(row["unknown_components"]), "components not on file are taken as missing")
    limits.add(lacks("top_laterals"), "top laterals are an allowance, sized like the bottom ones")
    limits.add(lacks("transverse_bracing"), "transverse bracing is an allowance, sized for slenderness")
    limits.add(
        _buckles(row, span, only_where(~keeps & (row["basis"] != "screening"), new_shape["name"]), policy),
        "by analysis a diagonal of this shape buckles, so choose a stockier one",
    )
    limits.add(feasible & ~nothing, "cost is from placeholder rates")
    cost_usd = rates.span_setup_usd + pounds * rates.steel_usd_per_lb + all_bolts * rates.bolt_usd
    return {name: row[name] for name in (*SPAN_LABELS, "span_ft")} | {
        "member": np.full(rows, "main_girder", dtype=object),
        "components": components.text,
        "feasible": only_where(known(area_in2), feasible),
        "remark": first_match(
            [
                (~known(area_in2), "no span length, so nothing can be designed"),
                (~feasible, "no angle or tee is large enough: it needs built-up members or another load path"),
                (nothing, "nothing to add if the estimates hold: confirm them"),
            ]
        ),
        "required_area_in2": area_in2,
        "lateral_shape": np.where(keeps & (planes == 0), "", new_shape["name"]).astype(object),
        "lateral_area_in2": only_where(~keeps, new_shape["area_in2"]),
        "lateral_fy_ksi": span.fy_ksi,
        "lateral_connection_kip": np.ceil(connection_kip),
        "bolts_per_end": only_where(connects & feasible, bolts),
        "bolts": only_where(feasible, all_bolts),
        "steel_tons": only_where(feasible, pounds / POUNDS_PER_TON),
        "cost_usd": only_where(feasible & ~nothing, np.round(cost_usd)),
        "limits": limits.text,
    }


def _needs(row: Table, span: FracturedSpan, policy: Policy) -> tuple[Floats, Floats]:
    """The area and connection that the class would ask of a fully braced span in this steel."""
    unknown, counts = np.full(row_count(row), np.nan), row["plates_given"]
    analyzed = replace(span, span_ft=only_where(counts, span.span_ft))
    refined = analyze_fractures(
        analyzed, girder_of_depth(row["girder_depth_in"], row), unknown, unknown, policy.redundancy
    )
    area_in2, strength_in2 = class_needs(
        rate_diagonals(span, unknown, unknown, policy.redundancy),
        refined["refined_required_area_in2"],
        policy.redundancy,
    )
    return area_in2, strength_in2 * span.fy_ksi


def _buckles(row: Table, span: FracturedSpan, shape: Texts, policy: Policy) -> Bools:
    area_in2, girder = shape_properties(shape)["area_in2"], girder_of_depth(row["girder_depth_in"], row)
    analyzed = replace(span, span_ft=only_where(known(shape), span.span_ft))
    found = analyze_fractures(analyzed, girder, area_in2, np.full(area_in2.shape, np.nan), policy.redundancy)
    buckling_kip = diagonal_buckling_load(span, {"lateral_shape": shape, "provided_area_in2": area_in2})
    return np.asarray(found["refined_compression_kip"] > buckling_kip)
