"""What would make a two-girder span redundant. Costs use the policy's placeholder rates."""

import numpy as np

from rating.analysis.whole_bridge.model import GROUPS, Group
from rating.girder_bracing.members import nominal_bolt_shear, plies
from rating.inputs.choice import labels_of
from rating.redundancy.classes import PASSING_FACTOR
from rating.sections.plate_girder import girder_of_depth
from rating.sections.shapes import shape_properties
from rating.sections.steel import POUNDS_PER_TON
from rating.system import sizes
from rating.system.bracing import new_steel_ksi
from rating.system.forms import Forms
from rating.system.members import DEVELOPS, PREFIXES, is_absent, is_through, length_in
from rating.system.table import System
from rating.tables.arrays import (
    Bools,
    Floats,
    Table,
    first_known,
    first_match,
    known,
    only_where,
    row_count,
    same_text,
)
from rating.tables.names import as_name
from rating.tables.phrases import Phrases, fill, lists_name, names_where
from rating.tables.words import Limit
from schemas.policy import Policy, RetrofitPolicy

_COMPONENTS: dict[Group, str] = {
    "bottom_lateral": "bottom_laterals",
    "top_lateral": "top_laterals",
    "cross_brace": "transverse_bracing",
    "strut": "struts",
}


def two_girder_retrofits(span: Table, forms: Forms, system: System, by_daniels: Table, policy: Policy) -> Table:
    """A row for every span. `by_daniels` is from `choose_diagonals`."""
    bracing, rows = system.bracing, row_count(span)
    new = {group: known(bracing.new_kip[group]) for group in GROUPS}
    designed = span | {"span_ft": bracing.span_ft, "panels": bracing.panels}
    height_in = girder_of_depth(span["girder_depth_in"], span).flange_distance_in
    needed_in2 = {g: sizes.needed_area(g, bracing.new_kip[g], new_steel_ksi(span, g, policy)) for g in GROUPS}
    pounds = bracing.span_share * sum(
        np.where(
            new[g],
            sizes.group_lb(g, bracing.shapes[g], needed_in2[g], length_in(designed, g, height_in), bracing.panels),
            0,
        )
        for g in _COMPONENTS
    )
    proposal, new_ends, bolts = _diagonals(span, system, policy)
    components = {name: new[group] for group, name in _COMPONENTS.items()}
    components |= {"connections": new_ends, "stiffeners": known(system.stiffener_spacing_in)}
    nothing = ~np.logical_or.reduce(list(components.values()))

    intact_factor = np.where(new["bottom_lateral"], by_daniels["refined_intact_rrf"], span["refined_intact_rrf"])
    girder_fails = system.no_design | (~forms.alone & (intact_factor < PASSING_FACTOR))
    girder_known = span["plates_given"] & ~lists_name(span["estimated_inputs"], "fy_ksi")
    can_design = known(span["span_ft"])
    shapes_suffice = can_design & np.logical_and.reduce([known(bracing.shapes[g]) | ~new[g] for g in GROUPS])
    feasible = shapes_suffice & ~(girder_fails & girder_known)
    usd = cost_usd(pounds, bolts, bracing.span_share, policy.retrofit)
    old_need_in2 = np.fmax(span["class_area_in2"], only_where(~forms.alone, span["refined_required_area_in2"]))
    new_need_in2 = np.where(
        by_daniels["shape"] == bracing.shapes["bottom_lateral"], by_daniels["required_area_in2"], np.nan
    )
    remarks: list[tuple[Bools, object]] = [
        (~can_design, "no span length, so nothing can be designed"),
        (known(system.failure), fill(known(system.failure), "the analysis failed: {}", system.failure)),
        (~shapes_suffice, "no angle or tee is large enough: it needs built-up members or another load path"),
        (
            ~feasible & system.no_design,
            "the girders or floorbeams are too weak, or a bearing would lift, and no bracing can mend that",
        ),
        (~feasible, "the intact girder would yield or buckle, and no laterals can mend that"),
        (girder_fails, "on estimates the girders would yield or buckle: give their plates and steel"),
        (
            is_through(span) & lists_name(system.unsized, as_name("floorbeams"), as_name("U-frames")),
            "give the floorbeam and u_frame_ix_in4: without them the analysis cannot confirm it",
        ),
        (nothing, "nothing to add if the estimates hold: confirm them"),
    ]
    return (
        labels_of(span)
        | proposal
        | {
            "member": same_text(rows, "main_girder"),
            "components": names_where(components),
            "feasible": only_where(can_design, feasible),
            "remark": first_match(remarks),
            "required_area_in2": np.where(
                new["bottom_lateral"], first_known(new_need_in2, needed_in2["bottom_lateral"]), old_need_in2
            ),
            "strut_shape": bracing.shapes["strut"],
            "floorbeam_shape": bracing.shapes["floorbeam"],
            "stiffener_spacing_in": system.stiffener_spacing_in,
            "braced_span_ft": bracing.span_ft,
            "panels": bracing.panels,
            "span_share": bracing.span_share,
            "bolts_per_end": only_where(feasible, proposal["bolts_per_end"]),
            "bolts": only_where(feasible, bolts),
            "steel_tons": only_where(can_design & (feasible | (pounds > 0)), pounds / POUNDS_PER_TON),
            "cost_usd": only_where(feasible & ~nothing, np.round(usd)),
            "limits": _limits(span, forms, system, feasible & ~nothing),
        }
    )


def cost_usd(steel_lb: Floats, bolts: Floats, span_share: Floats, rates: RetrofitPolicy) -> Floats:
    return span_share * rates.span_setup_usd + steel_lb * rates.steel_usd_per_lb + bolts * rates.bolt_usd


def _diagonals(span: Table, system: System, policy: Policy) -> tuple[Table, Bools, Floats]:
    """Their columns, whether any that stay need new ends, and the bolts in the span."""
    bracing, rows = system.bracing, row_count(span)
    bolt_kip = nominal_bolt_shear(np.array(policy.retrofit.bolt_diameter_in), np.ones(rows), policy.stability)
    lateral_fy_ksi = np.where(
        known(bracing.new_kip["bottom_lateral"]), policy.retrofit.new_steel_fy_ksi, span["lateral_fy_ksi"]
    )
    columns: Table = {"lateral_fy_ksi": lateral_fy_ksi}
    new_ends, bolts = np.zeros(rows, bool), np.zeros(rows)
    for group, prefix in PREFIXES.items():
        name, area, end = (as_name(f"{prefix}_{part}") for part in ("shape", "area_in2", "connection_kip"))
        is_new, shape = known(bracing.new_kip[group]), shape_properties(bracing.shapes[group])
        fy_ksi = lateral_fy_ksi if group == "bottom_lateral" else np.minimum(lateral_fy_ksi, span["fy_ksi"])
        area_in2 = np.where(is_new, shape["area_in2"], only_where(~is_absent(span, group), span[area]))
        weak_ends = ~is_new & known(area_in2) & ~(span[end] >= DEVELOPS * fy_ksi * area_in2)
        columns |= {name: shape["name"], area: shape["area_in2"]}
        # The mechanism has every tension diagonal yield, which an end weaker than its member would not allow.
        columns[end] = only_where(is_new | weak_ends, np.ceil(fy_ksi * area_in2))
        each_end = np.ceil(columns[end] / (bolt_kip * plies(shape)))
        columns.setdefault("bolts_per_end", each_end)
        new_ends |= weak_ends
        bolts += 2 * sizes.pieces(group, bracing.panels) * np.nan_to_num(each_end)
    return columns, new_ends, np.ceil(bolts * bracing.span_share)


def _limits(span: Table, forms: Forms, system: System, priced: Bools) -> Floats:
    limits, bracing = Phrases(row_count(span)), system.bracing
    limits.add(known(span["unknown_components"]) | known(system.unsized), Limit.TAKEN_AS_MISSING)
    limits.add(forms.end_span_estimated, Limit.END_SPAN, bracing.span_ft)
    limits.add(bracing.span_share < 1, Limit.END_SPANS_ONLY)
    limits.add(forms.continuity_open & ~forms.end_span_estimated, Limit.NEIGHBOURS_UNKNOWN)
    limits.add(forms.alone & ~forms.end_span_estimated & ~is_through(span), Limit.NEIGHBOURS_ALIKE)
    limits.add(known(bracing.shapes["floorbeam"]), Limit.FLOORBEAM_TO_CONFIRM)
    limits.add(is_through(span) & ~known(span["u_frame_ix_in4"]), Limit.U_FRAMES_ASSUMED)
    limits.add(forms.not_square, Limit.AS_IF_SQUARE)
    limits.add(priced, Limit.PLACEHOLDER_COST)
    return limits.text
