"""The working of a two-girder span's fatigue life, and of the section that it rests on."""

import math

import numpy as np

from flows.reports.sheet.working import Record, Working, as_table, scalar, shown
from rating.fatigue import equations
from rating.inputs import traffic
from rating.inputs.sizing import estimated_strength, sizing
from rating.loads.moments import truck_midspan_moment
from rating.ranking.reasons import UNLIKELY_RANGE_KSI
from rating.redundancy.equations import live_load_share
from rating.sections.steel import remaining_share
from rating.tables.arrays import Floats, Table
from schemas.columns import LIST_SEPARATOR
from schemas.policy import Policy
from schemas.vehicles import FATIGUE_TRUCK, HS20

_SOURCES = {
    "details": "The section is from the given plates.",
    "agency_rating": "The section is an estimate from the agency's rating, by {}, with our dead and live loads. "
    "Another member may have set that rating, and then the girder is stronger.",
    "design_load": "The section is an estimate: no calculated rating is on file, so it is sized for HS20.",
}


def fatigue_working(row: Record, girder: Record, bridge: Record, policy: Policy) -> Working:
    """`girder` is the span's row of `deck_bracing`, and `bridge` has the inventory's columns and the age."""
    estimated = row["fatigue_estimated_inputs"].split(LIST_SEPARATOR)
    basis = "partial" if row["basis"] == "detailed" and any(estimated) else row["basis"]
    work = Working(f"Fatigue of the bottom flange, span {row['span_id']} (AASHTO LRFD 6.6.1.2)", basis, "fatigue")
    method = (bridge["agency_rating_method"] or "").replace("_", " ").replace("lrfr", "LRFR")
    work.parts.append(_SOURCES[row["fatigue_section_source"]].format(method))
    plain = as_table("deck_bracing", girder) | as_table("redundancy", row)
    plain["girder_loss_pct"] = plain["section_loss_pct"]
    if "fy_ksi" in estimated:
        plain["fy_ksi"] = np.array([policy.fatigue.steel_fy_ksi])
    plain |= sizing(as_table("inventory", bridge), plain, HS20, policy)
    with work.recording():
        span = work.sourced(plain, estimated)
        rules, category = work.policy(policy.fatigue), row["fatigue_category"]
        constant, threshold_ksi = (
            work.given(
                what,
                equations.of_category(plain["fatigue_category"], what, policy.fatigue),
                f"category {category}" + ", an estimate" * ("fatigue_category" in estimated),
            )
            for what in ("constant", "threshold_ksi")
        )
        work.heading("Stress range")
        range_ksi = equations.stress_range(
            work.given("truck_kip_ft", truck_midspan_moment(FATIGUE_TRUCK, plain["span_ft"]), "by statics"),
            live_load_share(span["roadway_width_ft"], span["girder_spacing_ft"], work.policy(policy.redundancy)),
            _section(work, row, span),
            rules,
        )
        work.show(range_ksi)
        label = f"{'Infinite' if row['fatigue_infinite_life'] else 'Finite'} life: the largest range over the threshold"
        work.show(equations.largest_range(range_ksi, rules) / threshold_ksi, "threshold_ratio", label=label)
        if row["fatigue_life_used"] is None:
            work.parts.append("The life used is unknown without the year built, the traffic and its share of trucks.")
        else:
            work.heading("Design life used")
            age, adt, truck_pct = (
                work.given(name, bridge[name], "inventory") for name in ("age_years", "adt", "truck_pct")
            )
            cycles = equations.stress_cycles(
                age, traffic.trucks_per_day(adt, truck_pct), plain["lanes"], plain["span_ft"], rules
            )
            work.show(equations.life_used(cycles, range_ksi, constant))
    _range_and_limits(work, row)
    return work


def _section(work: Working, row: Record, span: Table) -> Floats:
    """Its steps, unless given plates set it."""
    section_in3 = equations.section_of_strength(estimated_strength(span), span["fy_ksi"])
    net_in3 = section_in3 * remaining_share(span["girder_loss_pct"])
    if not math.isclose(scalar(net_in3), row["fatigue_section_in3"]):
        return span["fatigue_section_in3"]
    if span["girder_loss_pct"] > 0:
        work.show(net_in3, "net_section_in3")
        return net_in3
    return section_in3


def _range_and_limits(work: Working, row: Record) -> None:
    ranges = [
        f"{what} runs from {shown(float(f'{row[low]:.2g}'))} to {shown(float(f'{row[high]:.2g}'))}{unit}"
        for what, low, high, unit in (
            ("the stress range", "fatigue_stress_range_low_ksi", "fatigue_stress_range_high_ksi", " ksi"),
            ("the life used", "fatigue_life_used_low", "fatigue_life_used_high", ""),
        )
        if row[low] is not None and row[low] < row[high]
    ]
    if ranges:
        work.heading("How sure it is")
        work.parts.append(f"Over our plausible estimates, {' and '.join(ranges)}. Those are not confidence limits.")
    work.limits(
        {"estimated_inputs": row["fatigue_estimated_inputs"], "limits": ""},
        "the design life is a lower bound: over 1 is a reason to look, and predicts no crack",
        "today's traffic stands for all years, and cracking by distortion is not covered",
        "every truck is the 72 kip fatigue truck, even on a bridge that is posted for less",
        "so large a stress range suggests that the section is too light"
        * (row["fatigue_stress_range_ksi"] > UNLIKELY_RANGE_KSI),
        "a continuous span is taken as a simple one" * bool(row["continuous"]),
    )
