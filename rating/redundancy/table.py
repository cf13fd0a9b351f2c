"""The `redundancy` table: Daniels' rating of each two-girder span."""

from dataclasses import replace

import numpy as np

from rating.arrays import INCHES_PER_FOOT, Table, first_known, known, only_where
from rating.redundancy import load_path
from rating.redundancy.classes import classify
from rating.redundancy.diagonals import (
    class_needs,
    diagonals_weight_tons,
    governing_method,
    rate_diagonals,
    strength_area,
)
from rating.redundancy.equations import FracturedSpan, worst_fracture_panel
from rating.redundancy.limits import redundancy_limits
from rating.redundancy.refined import analyze_fractures, diagonal_buckling_load
from rating.screening.inputs import Inputs
from rating.screening.ranges import area_range
from rating.sections.plate_girder import girder_of_depth
from rating.sections.steel import remaining_share
from schemas.policy import Policy, RedundancyPolicy

_LEAST_GIRDER_SHARE = 0.01  # keeps the stress finite where a girder has rusted through
# An estimate among these keeps a span `unverified`.
_DECIDING_INPUTS = (
    "span_ft",
    "girder_spacing_ft",
    "girder_depth_in",
    "panels",
    "dead_load_klf",
    "live_load_kip",
    "lateral_fy_ksi",
    "lateral_area_in2",
    "girders",
)


def fractured_span(span: Table) -> FracturedSpan:
    """The equations' inputs, from the columns of a `redundancy` table."""
    return FracturedSpan(
        span_ft=span["span_ft"],
        girder_spacing_ft=span["girder_spacing_ft"],
        girder_depth_ft=span["girder_depth_in"] / INCHES_PER_FOOT,
        panels=span["panels"],
        dead_load_klf=span["dead_load_klf"],
        live_load_kip=span["live_load_kip"],
        fy_ksi=span["lateral_fy_ksi"],
        single_panel=span["bottom_laterals"] == "midspan_panel",
    )


def rate_redundancy(inputs: Inputs, policy: Policy) -> Table:
    span = dict(inputs.values)
    fractured = fractured_span(span)
    parts = load_path.components(span, policy.redundancy)
    span["missing_components"], span["unknown_components"] = load_path.missing_and_unknown(parts)
    span["bridge_type"] = load_path.bridge_type(span["composite_deck"], span["transverse_bracing"])
    span["sharing_diagonals"] = fractured.sharing_diagonals

    net_area_in2 = span["lateral_area_in2"] * remaining_share(span["lateral_loss_pct"])
    span["provided_area_in2"] = only_where(span["bottom_laterals"] != "none", net_area_in2)
    span |= rate_diagonals(fractured, span["provided_area_in2"], span["lateral_connection_kip"], policy.redundancy)
    span["governing_method"] = governing_method(span)
    any_panel_checked = known(span["required_area_any_panel_in2"])
    span["worst_fracture_panel"] = only_where(any_panel_checked, worst_fracture_panel(span["panels"]))
    span |= _with_analysis(span, fractured, policy.redundancy)
    # Strong diagonals are no use without the rest of the path: the report rates such a bridge 0 or less.
    span["rrf"] = np.where(known(span["missing_components"]), np.minimum(span["rrf"], 0), span["rrf"])

    span["redundancy_class"], span["class_reason"] = classify(
        span, inputs.any_estimated(*_DECIDING_INPUTS), inputs.any_estimated("lateral_loss_pct")
    )
    fully_braced = replace(fractured, single_panel=False)
    retrofit = rate_diagonals(fully_braced, net_area_in2, span["lateral_connection_kip"], policy.redundancy)
    new_steel_tons = diagonals_weight_tons(fully_braced, retrofit["required_area_in2"])
    span["retrofit_steel_tons"] = np.where(span["redundancy_class"] == "redundant", 0.0, new_steel_tons)

    computed_live_load = ~known(inputs.given["live_load_kip"])
    span["limits"] = redundancy_limits(span, inputs.record, computed_live_load, policy)
    span |= inputs.provenance(
        *_DECIDING_INPUTS,
        roadway_width_ft=computed_live_load,
        fy_ksi=~known(inputs.given["lateral_fy_ksi"]),
        lateral_loss_pct=known(net_area_in2),
    )
    return span | area_range(span, fractured, policy)


def _with_analysis(span: Table, fractured: FracturedSpan, policy: RedundancyPolicy) -> Table:
    """The analysis, and the factors and areas that it changes. With estimated plates it only informs."""
    area_in2 = span["provided_area_in2"]
    girder = girder_of_depth(span["girder_depth_in"], span)
    found = analyze_fractures(
        fractured, girder, area_in2, strength_area(fractured, area_in2, span["lateral_connection_kip"]), policy
    )
    factor, needed_in2 = (
        only_where(span["plates_given"], found[name]) for name in ("refined_rrf", "refined_required_area_in2")
    )
    strength = (
        first_known(factor, span["strength_factor"])
        if policy.prefer_analysis
        else np.fmin(factor, span["strength_factor"])
    )
    class_in2, strength_in2 = class_needs(span, needed_in2, policy)
    left = remaining_share(span["girder_loss_pct"])
    return found | {
        "refined_intact_stress_ksi": found["refined_intact_stress_ksi"] / np.maximum(left, _LEAST_GIRDER_SHARE),
        "strength_factor": strength,
        "rrf": np.fmin(strength, span["rrf_serviceability"]),
        "class_area_in2": class_in2,
        "required_connection_kip": strength_in2 * fractured.fy_ksi,
        "diagonal_buckling_kip": diagonal_buckling_load(fractured, span),
    }
