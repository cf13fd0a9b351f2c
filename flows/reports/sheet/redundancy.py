"""The working of Daniels' rating."""

import numpy as np

from flows.reports.sheet.figures import bracing_plan
from flows.reports.sheet.retrofit import add_fracture_analysis, add_range
from flows.reports.sheet.verdicts import DANIELS_DOES_NOT_COUNT, class_verdict, passes
from flows.reports.sheet.working import THIS_RUN, Record, Working, with_loss
from rating.redundancy import equations
from rating.redundancy.diagonals import METHODS, class_needs, connection_need_kip, net_area, rate_diagonals
from rating.redundancy.equations import FracturedSpan
from rating.redundancy.refined import largest_force
from rating.redundancy.table import fractured_span
from rating.tables.arrays import Table, only_where
from rating.tables.names import as_name
from schemas.policy import Policy, RedundancyPolicy


def redundancy_working(row: Record, policy: Policy) -> Working:
    title = f"After-fracture redundancy, span {row['span_id']} (Daniels et al. 1987)"
    work = Working(title, row["basis"], "redundancy")
    work.parts.append(DANIELS_DOES_NOT_COUNT if row["system_alone"] else class_verdict(row))
    table = work.inputs(row)
    if row["span_ft"] is not None:
        with work.recording():
            span, rules = fractured_span(table), work.policy(policy.redundancy)
            work.parts.append(bracing_plan(row))
            _geometry_and_load(work, row, table, span, policy)
            _diagonals(work, row, table, span, rules)
            add_fracture_analysis(work, row, table)
    add_range(work, row, "required_area_low_in2", "required_area_high_in2", "in²")
    work.limits(row, "buckling of a diagonal is not checked without its shape" * (not row["lateral_shape"]))
    return work


def _geometry_and_load(work: Working, row: Record, table: Table, span: FracturedSpan, policy: Policy) -> None:
    work.heading("Geometry and load")
    for value in (span.girder_depth_ft, span.alpha, span.sharing_diagonals):
        work.show(value)
    if row["live_load_share"] is not None:
        rules, vehicle = work.policy(policy.redundancy), policy.all_vehicles[policy.redundancy.vehicle]
        by_statics = equations.midspan_live_moment(np.asarray(span.span_ft), vehicle, rules)
        moment_kip_ft = work.given("vehicle_kip_ft", by_statics, f"{vehicle.name}, by statics")
        share = equations.live_load_share(table["roadway_width_ft"], span.girder_spacing_ft, rules)
        work.show(equations.equivalent_live_load(span.span_ft, moment_kip_ft, share, rules))


def _diagonals(work: Working, row: Record, table: Table, span: FracturedSpan, rules: RedundancyPolicy) -> None:
    area_in2 = net_area(table["lateral_area_in2"], table["lateral_loss_pct"])
    rated = rate_diagonals(span, area_in2, table["lateral_connection_kip"], rules)
    work.heading("Area that each method asks of a bottom diagonal")
    for method in METHODS:
        if row[f"required_area_{method}_in2"] is not None:
            work.show(rated[as_name(f"required_area_{method}_in2")])
    plates_given = np.array(bool(row["plates_given"]))
    counts = plates_given | bool(row["analysis_counts"])  # a run of version 0.1 lacks that column
    analysis_in2 = only_where(counts, table["refined_required_area_in2"])
    analysis_kip = only_where(counts, work.given("analysis_kip", largest_force(table), THIS_RUN))
    class_in2, strength_in2 = class_needs(rated, analysis_in2, plates_given, rules)
    needed_kip = connection_need_kip(span, strength_in2, analysis_kip, rules)
    work.show(class_in2, "daniels_area_in2" if row["system_alone"] else "class_area_in2")
    work.show(needed_kip, "required_connection_kip")

    if row["provided_area_in2"] is not None:
        work.heading("Rating factors")
        work.show(area_in2, label=with_loss("Area provided", row["lateral_loss_pct"]))
        for method in METHODS:
            if row[f"rrf_{method}"] is not None:
                work.show(rated[as_name(f"rrf_{method}")])
        if row["missing_components"] and not row["system_alone"]:
            work.parts.append(
                "These factors describe the diagonals alone. With a component missing, the span's factor is at most 0."
            )
    ratio = table["lateral_connection_kip"] / needed_kip
    if not row["system_alone"]:
        work.show(
            ratio,
            "connection_ratio",
            label="The connection " + ("passes" if passes("rrf_connection", ratio) else "fails"),
        )
