"""The `redundancy` table: Daniels' rating of each two-girder span, and the whole bridge's."""

from dataclasses import replace

import numpy as np

from rating.analysis.jobs import Analyst
from rating.inputs.choice import Inputs
from rating.inputs.estimates import DESIGN_STRESS_RATIO
from rating.redundancy import load_path
from rating.redundancy.classes import PASSING_FACTOR, Gaps, class_factors, classify, diagonal_buckles
from rating.redundancy.diagonals import (
    class_needs,
    connection_need_kip,
    governing_method,
    net_area,
    rate_diagonals,
    strength_area,
)
from rating.redundancy.equations import FracturedSpan, worst_fracture_panel
from rating.redundancy.limits import redundancy_limits
from rating.redundancy.new_diagonals import choose_diagonals
from rating.redundancy.ranges import area_range
from rating.redundancy.refined import analyze_fractures, diagonal_buckling_load, girders_of, largest_force
from rating.redundancy.retrofit import two_girder_retrofits
from rating.sections.plate_girder import PLATES
from rating.sections.shapes import shape_properties
from rating.sections.steel import remaining_share
from rating.system.bracing import Bottom
from rating.system.forms import span_forms
from rating.system.table import MILD_STEEL_KSI, analyze_system, fractures_table
from rating.tables.arrays import INCHES_PER_FOOT, Bools, Table, first_known, known, only_where, take_rows
from rating.tables.names import Names, names_of
from rating.tables.phrases import names_where
from schemas.details import SystemLayout, SystemMembers
from schemas.policy import Policy, RedundancyPolicy

# An estimate among these keeps a span `unverified`.
_DECIDING_INPUTS: Names = (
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
SYSTEM_INPUTS: Names = (*names_of(SystemMembers), *names_of(SystemLayout), "pin_and_hanger")
_LOSSES: Names = ("lateral_loss_pct", "girder_loss_pct")
# A span that passes rests on these too.
_OTHER_INPUTS: Names = (
    "span_id",
    "lateral_shape",
    "lateral_connection_kip",
    "fy_ksi",
    *_LOSSES,
    *PLATES,
    *SYSTEM_INPUTS,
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


def rate_redundancy(inputs: Inputs, policy: Policy, analyst: Analyst) -> dict[str, Table]:
    """With `fractures`, and the two-girder rows of `retrofits`."""
    span = dict(inputs.values)
    fractured = fractured_span(span)
    span["missing_components"], span["unknown_components"] = load_path.missing_and_unknown(span, policy.redundancy)
    span["bridge_type"] = load_path.bridge_type(span["composite_deck"], span["transverse_bracing"])
    span["sharing_diagonals"] = fractured.sharing_diagonals

    net_area_in2 = net_area(span["lateral_area_in2"], span["lateral_loss_pct"])
    span["provided_area_in2"] = only_where(span["bottom_laterals"] != "none", net_area_in2)
    span |= rate_diagonals(fractured, span["provided_area_in2"], span["lateral_connection_kip"], policy.redundancy)
    span["governing_method"] = governing_method(span)
    any_panel_checked = known(span["required_area_any_panel_in2"])
    span["worst_fracture_panel"] = only_where(any_panel_checked, worst_fracture_panel(span["panels"]))
    span |= _with_analysis(span, fractured, ~inputs.any_estimated("fy_ksi"), policy.redundancy)
    # Strong diagonals are no use without the rest of the path: the report rates such a bridge 0 or less.
    span["rrf"] = np.where(known(span["missing_components"]), np.minimum(span["rrf"], 0), span["rrf"])
    computed_live_load, rated = ~known(inputs.given["live_load_kip"]), known(net_area_in2)
    gaps = _gaps(inputs, computed_live_load, _needs_strong_steel(span, fractured, policy.redundancy), policy)
    forms = span_forms(inputs, gaps.rests_on_estimate | ~inputs.has_details, policy.system)
    by_daniels, bottom = _bottom_laterals(
        span, fractured, forms.alone, inputs.any_estimated("lateral_loss_pct"), policy
    )
    designed = inputs.has_details & known(span["span_ft"]) & ~forms.end_span_estimated
    # A curve or a skew does not save a span that would fall without it.
    analyzed = designed & ~gaps.rests_on_estimate & ~forms.other_frames
    system = analyze_system(span, inputs.record, forms, bottom, designed, analyzed, policy, analyst)
    span |= system.columns
    strength, span["class_rrf"] = class_factors(span, forms, system, gaps, policy.redundancy.prefer_analysis)
    span["redundancy_class"], span["class_reason"] = classify(span, forms, system, gaps, strength)
    our_need_in2 = system.bracing.needs_kip["bottom_lateral"] / span["lateral_fy_ksi"]
    span["class_area_in2"] = np.where(forms.alone, our_need_in2, span["class_area_in2"])
    span["limits"] = redundancy_limits(span, forms, system, inputs.record, computed_live_load, policy)
    girder_fails = (span["refined_intact_rrf"] < PASSING_FACTOR) | (system.factor < PASSING_FACTOR) | forms.alone
    used = dict.fromkeys(_DECIDING_INPUTS, np.full(inputs.rows, True))
    used["roadway_width_ft"] = computed_live_load
    used["fy_ksi"] = ~known(inputs.given["lateral_fy_ksi"]) | girder_fails | inputs.unread("fy_ksi")
    used |= dict.fromkeys((*_LOSSES, "lateral_shape", "lateral_connection_kip"), rated)
    used |= dict.fromkeys(PLATES, rated & (known(gaps.blank_plates) | gaps.heavy_loss | span["analysis_counts"]))
    used |= {name: used[name] | (analyzed & forms.alone) for name in (*PLATES, "girder_loss_pct")}
    span |= inputs.provenance(used | dict.fromkeys(SYSTEM_INPUTS, inputs.has_details))
    span |= area_range(span, fractured, forms, system, policy)
    retrofits, redundant = (
        two_girder_retrofits(span, forms, system, by_daniels, policy),
        span["redundancy_class"] == "redundant",
    )
    span["retrofit_steel_tons"] = np.where(redundant, 0, retrofits["steel_tons"])
    return {
        "redundancy": span,
        "fractures": fractures_table(span, system),
        "retrofits": take_rows(retrofits, ~redundant),
    }


def _bottom_laterals(
    span: Table, fractured: FracturedSpan, alone: Bools, loss_in_doubt: Bools, policy: Policy
) -> tuple[Table, Bottom]:
    """New ones by Daniels' method, and whether those in place would pass it. So must the analysis, on any plates."""
    fy_ksi = np.full(len(alone), policy.retrofit.new_steel_fy_ksi)
    renewed = replace(fractured, span_ft=only_where(~alone, fractured.span_ft), single_panel=False, fy_ksi=fy_ksi)
    chosen = choose_diagonals(span, renewed, policy)
    needed_in2 = np.maximum(span["class_area_in2"], span["refined_required_area_in2"])
    passes = (span["provided_area_in2"] >= needed_in2 * PASSING_FACTOR) & ~diagonal_buckles(span)
    sound = ~loss_in_doubt & known(span["provided_area_in2"]) & (span["bottom_laterals"] == "full")
    shape = shape_properties(chosen["shape"])
    least_kip = fy_ksi * first_known(shape["area_in2"], chosen["required_area_in2"], 0.0)
    return chosen, Bottom(sound & (passes | alone), least_kip, np.nan_to_num(shape["least_radius_in"]))


def _gaps(inputs: Inputs, computed_live_load: Bools, needs_strong_steel: Bools, policy: Policy) -> Gaps:
    some_plates = np.logical_or.reduce([known(inputs.given[plate]) | inputs.unread(plate) for plate in PLATES])
    used = dict.fromkeys((*_DECIDING_INPUTS, *_OTHER_INPUTS), np.full(inputs.rows, True))
    # A girder that was designed to its allowable stress is past its operating stress with less than this left.
    least_share = DESIGN_STRESS_RATIO / policy.deck_bracing.operating_stress_ratio
    return Gaps(
        rests_on_estimate=inputs.any_estimated(*_DECIDING_INPUTS),
        unusable=inputs.unread_among(used | {"roadway_width_ft": computed_live_load}),
        blank_plates=names_where({plate: some_plates & inputs.any_estimated(plate) for plate in PLATES}),
        blank_losses=names_where({loss: inputs.any_estimated(loss) for loss in _LOSSES}),
        heavy_loss=~inputs.values["plates_given"] & (remaining_share(inputs.values["girder_loss_pct"]) < least_share),
        steel_in_doubt=needs_strong_steel & inputs.left_blank("lateral_fy_ksi"),
        girders_given=inputs.values["plates_given"] & ~inputs.any_estimated("fy_ksi"),
    )


def _needs_strong_steel(span: Table, fractured: FracturedSpan, policy: RedundancyPolicy) -> Bools:
    """Diagonals are often of mild steel where the girders are not."""
    area_in2, mild = span["provided_area_in2"], replace(fractured, fy_ksi=np.minimum(fractured.fy_ksi, MILD_STEEL_KSI))
    by_equations = rate_diagonals(mild, area_in2, span["lateral_connection_kip"], policy)["strength_factor"]
    overstressed = largest_force(span) > policy.allowable_stress_ratio * mild.fy_ksi * area_in2
    return np.asarray((fractured.fy_ksi > MILD_STEEL_KSI) & ((by_equations < PASSING_FACTOR) | overstressed))


def _with_analysis(span: Table, fractured: FracturedSpan, fy_given: Bools, policy: RedundancyPolicy) -> Table:
    """The analysis, and the factors and needs that it changes.

    On estimated plates it can withhold a pass, but gives no factor of its own to the class.
    """
    area_in2, by_equations, given = span["provided_area_in2"], span["strength_factor"], span["plates_given"]
    strength_kip = fractured.fy_ksi * strength_area(fractured, area_in2, span["lateral_connection_kip"])
    found = analyze_fractures(fractured, girders_of(span), area_in2, strength_kip, policy)
    diagonals, girder = found["refined_rrf"], found["refined_intact_rrf"]
    factor = only_where(given, diagonals)
    strength = first_known(factor, by_equations) if policy.prefer_analysis else np.fmin(factor, by_equations)
    strength = np.fmin(strength, only_where(given & fy_given & (girder < PASSING_FACTOR), girder))
    counts = given | ((by_equations >= PASSING_FACTOR) & (np.fmin(diagonals, girder) < PASSING_FACTOR))
    class_in2, strength_in2 = class_needs(span, only_where(counts, found["refined_required_area_in2"]), given, policy)
    drawn_kip = only_where(counts, largest_force(found))
    radius_in = shape_properties(span["lateral_shape"])["least_radius_in"]
    return found | {
        "analysis_counts": counts,
        "strength_factor": strength,
        "rrf": np.fmin(strength, span["rrf_serviceability"]),
        "class_area_in2": class_in2,
        "required_connection_kip": connection_need_kip(fractured, strength_in2, drawn_kip, policy),
        "diagonal_buckling_kip": diagonal_buckling_load(fractured, area_in2, radius_in),
    }
