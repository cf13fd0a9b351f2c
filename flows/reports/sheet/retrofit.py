"""The working of the refined analyses, the ranges and the retrofits."""

import numpy as np

from flows.reports.sheet.verdicts import in_plain_words
from flows.reports.sheet.working import THIS_RUN, Grid, Record, Working, as_table, sentence, shown
from rating.analysis.whole_bridge.model import GROUPS
from rating.redundancy.retrofit import cost_usd
from rating.sections.plate_girder import girder_of_depth
from rating.sections.steel import POUNDS_PER_TON
from rating.system import sizes
from rating.system.members import PREFIXES, length_in
from rating.tables.arrays import INCHES_PER_FOOT, Table
from rating.tables.names import as_name
from schemas.columns import columns_of
from schemas.details import SystemMembers
from schemas.policy import Policy
from schemas.results import RESULT_TABLES, Retrofit, SpanResult

# What a retrofit's page gives otherwise than in its list of results.
_SAID_ELSEWHERE = (*SpanResult.model_fields, "member", "span_ft", "spans", "components", "feasible", "remark")
_IN_QUANTITIES = (
    *(name for name in SystemMembers.model_fields if name not in ("floorbeam_shape", "stiffener_spacing_in")),
    *("required_area_in2", "lateral_shape", "lateral_area_in2", "lateral_connection_kip", "cost_usd"),
    *("bolts", "span_share"),
)
_COMPONENTS = dict(zip(GROUPS, ("bottom_laterals", "top_laterals", "transverse_bracing", "struts"), strict=False))


def _listed(table: str, row: Record, *names: str) -> Grid:
    columns = [columns_of(RESULT_TABLES[table])[name] for name in names if row[name] not in (None, "")]
    rows = [(column.description, f"{shown(row[column.name])} {column.unit}") for column in columns]
    return Grid(("Result", "Value"), rows)


def add_range(work: Working, row: Record, low: str, high: str, unit: str) -> None:
    if row[low] is not None and row[low] < row[high]:
        least, most = (shown(float(f"{row[name]:.3g}")) for name in (low, high))
        work.heading("How sure it is")
        work.parts.append(
            f"Over our plausible estimates, the need runs from {least} to {most} {unit}. "
            "That is a range of assumptions, not a confidence limit."
        )
    if row["measure_next"]:
        work.parts.append(f"Measure next: {row['measure_next']}.")


def add_rerating(work: Working, row: Record) -> None:
    if row["hs20_operating_factor"] is None and row["rerating_low_tons"] is None:
        return
    work.heading("Beside the agency's rating")
    names = "hs20_operating_factor", "agency_operating_tons", "rerating_low_tons", "rerating_high_tons"
    work.parts.append(_listed("deck_bracing", row, *names))
    if row["h_rating_tons"] is None:
        work.parts.append(
            "The file does not say what the rater assumed of the deck. The low figure is for a section that has the "
            "agency's rating when fully braced, and the high one for a section that has it unbraced."
        )


def add_fracture_analysis(work: Working, row: Record, table: Table) -> None:
    if row["refined_required_area_in2"] is None:
        return
    work.heading("Elastic analysis of both girders and the laterals")
    if not row["system_alone"]:
        work.parts.append(
            "With given plates, it counts toward the class."
            if row["plates_given"]
            else "The plates are estimated, so it can withhold a pass but cannot fail the span."
        )
    results = (
        "required_area_in2",
        "fracture_panel",
        "rrf",
        "deflection_in",
        "tension_kip",
        "compression_kip",
        "intact_stress_ksi",
        "intact_rrf",
    )
    work.parts.append(_listed("redundancy", row, *(f"refined_{name}" for name in results), "diagonal_buckling_kip"))
    if row["diagonal_buckling_kip"]:
        work.show(table["refined_compression_kip"] / table["diagonal_buckling_kip"], "compression_ratio")


def add_buckling_analysis(work: Working, row: Record) -> None:
    if row["refined_buckling_moment_kip_ft"] is not None:
        work.heading("Buckling analysis, with real axle positions")
        results = ("refined_buckling_moment_kip_ft", "design_exceeds_analysis", "refined_operating_tons")
        work.parts.append(_listed("deck_bracing", row, *results, "refined_legal_factor"))


def _new_members(row: Record, span_row: Record) -> tuple[Grid, float]:
    """With their weight, which is unknown if one is built up."""
    chosen, rows, total_lb = as_table("retrofits", row), [], 0.0
    span = as_table("redundancy", span_row) | {"span_ft": chosen["braced_span_ft"], "panels": chosen["panels"]}
    height_in = girder_of_depth(span["girder_depth_in"], span).flange_distance_in
    for group, component in _COMPONENTS.items():
        prefix, is_new = PREFIXES.get(group, group), component in row["components"]
        shape, end_kip = chosen[as_name(f"{prefix}_shape")], row.get(f"{prefix}_connection_kip")
        if is_new or end_kip:
            each_in = length_in(span, group, height_in)
            weight_lb = sizes.group_lb(group, shape, np.array([np.nan]), each_in, span["panels"])[0] if is_new else 0
            total_lb += weight_lb
            numbers = sizes.pieces(group, row["panels"]), each_in[0] / INCHES_PER_FOOT, weight_lb, end_kip
            cells = (f"{n:,.{places}f}" if n and n > 0 else "" for n, places in zip(numbers, (0, 2, 0, 0), strict=True))
            rows.append((in_plain_words(group).capitalize(), (shape[0] or "built up") if is_new else "stays", *cells))
    return Grid(("Member", "Shape", "Count", "Length, ft", "Weight, lb", "Each new end, kip"), rows), total_lb


def _quantities(work: Working, row: Record, span_row: Record, policy: Policy) -> None:
    chosen, (members, total_lb) = work.givens(as_table("retrofits", row), THIS_RUN), _new_members(row, span_row)
    if members.rows:
        work.heading("Quantities, for one span that needs them")
        work.parts.append(members)
    steel_lb = chosen["span_share"] * work.given("members_lb", total_lb, THIS_RUN)
    if row["steel_tons"]:
        work.show(steel_lb / POUNDS_PER_TON, "steel_tons")
    if row["cost_usd"]:
        work.show(cost_usd(steel_lb, chosen["bolts"], chosen["span_share"], work.policy(policy.retrofit)))


def retrofit_working(row: Record, span: Record | None, policy: Policy) -> Working:
    """`span` is the same span's row of `redundancy`, if it has one."""
    work = Working(f"Retrofit, span {row['span_id']}", row["basis"], "retrofits")
    work.parts += [
        sentence(text)
        for text in (row["components"] and f"add: {in_plain_words(row['components']).replace(';', ',')}", row["remark"])
        if text
    ]
    # A run from before the whole-bridge analysis priced other members, so it has only its results.
    itemized = span is not None and row["braced_span_ft"] is not None
    proposal = (name for name in Retrofit.model_fields if name not in (*_SAID_ELSEWHERE, *_IN_QUANTITIES * itemized))
    work.parts.append(_listed("retrofits", row, *proposal))
    if span and itemized:
        with work.recording():
            _quantities(work, row, span, policy)
    work.limits(row, "a proposal for planning, not a design")
    return work
