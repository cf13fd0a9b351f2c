"""The fatigue columns of the `redundancy` table, with their range over our estimates."""

from itertools import product

import numpy as np

from rating.deck_bracing.girders import typical_plates
from rating.fatigue import equations
from rating.inputs import traffic
from rating.inputs.choice import Inputs
from rating.inputs.ranges import GRID_POINTS, Choices, girder_choices
from rating.inputs.sizing import estimated_strength, sizing
from rating.loads.distribution import girder_wheel_lines
from rating.loads.moments import truck_midspan_moment
from rating.redundancy.equations import live_load_share
from rating.sections.plate_girder import PLATES, girder_of_depth
from rating.sections.steel import least_share_left
from rating.tables.arrays import (
    NO,
    YES,
    Bools,
    Floats,
    Table,
    first_known,
    first_match,
    known,
    only_where,
)
from rating.tables.names import Names, as_name, names_of
from rating.tables.phrases import names_where
from schemas.details import ProneDetails
from schemas.policy import Policy
from schemas.vehicles import FATIGUE_TRUCK, HS20

_USED: Names = ("span_ft", "roadway_width_ft", "girder_spacing_ft", "lanes", "girder_loss_pct")
_HAZARDS: Names = (*names_of(ProneDetails), "pin_and_hanger")
_USED_IN_SIZING: Names = ("dead_load_klf", "fy_ksi")


def rate_fatigue(inputs: Inputs, policy: Policy) -> Table:
    span, record, rules = inputs.values, inputs.record, policy.fatigue
    given = span["fatigue_category"]
    # Whatever an unread cell meant is no worse than this.
    category = first_known(
        given, first_match([(inputs.unread("fatigue_category"), rules.worst_category)], rules.category)
    )
    sized = (
        span | sizing(record, span, HS20, policy) | {"fy_ksi": first_known(inputs.given["fy_ksi"], rules.steel_fy_ksi)}
    )
    some_plates = np.logical_or.reduce([known(inputs.given[plate]) for plate in PLATES])
    truck_kip_ft = truck_midspan_moment(FATIGUE_TRUCK, span["span_ft"])

    def stress_range(trial: Table) -> Floats:
        share = live_load_share(trial["roadway_width_ft"], trial["girder_spacing_ft"], policy.redundancy)
        return equations.stress_range(truck_kip_ft, share, _net_section(trial, inputs.given, some_plates), rules)

    range_ksi = stress_range(sized)
    seen = [range_ksi, *map(stress_range, _trials(sized, inputs, policy))]
    ends = {
        "": (range_ksi, category),
        "_low": (np.min(seen, axis=0), first_known(given, rules.best_category)),
        "_high": (np.max(seen, axis=0), first_known(given, rules.worst_category)),
    }
    on_file = record | {"adt": traffic.counted_adt(record, policy.priority), "age_years": traffic.age_years(record)}
    cycles, scored_cycles = (_cycles(span, row, policy) for row in (on_file, traffic.as_scored(on_file, policy)))
    # An ADT of 0 may mean no count, so it vouches for no life.
    counted = known(range_ksi) & (record["adt"] > 0) & known(cycles)
    cycles, most_cycles = only_where(counted, cycles), only_where(counted, scored_cycles)
    result: Table = {
        "fatigue_category": category,
        "fatigue_section_source": np.where(span["plates_given"], "details", sized["section_source"]).astype(object),
        "fatigue_estimated_inputs": names_where(_estimates(inputs, some_plates)),
        "fatigue_section_in3": _net_section(sized, inputs.given, some_plates),
        "fatigue_truck_share": live_load_share(span["roadway_width_ft"], span["girder_spacing_ft"], policy.redundancy),
        "fatigue_cycles": cycles,
    }
    for end, (ksi, detail) in ends.items():
        constant, threshold_ksi = (equations.of_category(detail, what, rules) for what in ("constant", "threshold_ksi"))
        infinite = equations.has_infinite_life(ksi, threshold_ksi, rules)
        weight = np.where(infinite, policy.risk.infinite_life_share, 1)
        result[as_name(f"fatigue_stress_range{end}_ksi")] = ksi
        result[as_name(f"fatigue_life_used{end}")] = equations.life_used(
            most_cycles if end == "_high" else cycles, ksi, constant
        )
        result[as_name(f"fatigue_life_scored{end}")] = equations.life_used(scored_cycles, ksi, constant) * weight
        result[as_name(f"fatigue_infinite_life{end}")] = only_where(known(ksi), infinite)
    return result | _where_unread(result, inputs, policy)


def _where_unread(result: Table, inputs: Inputs, policy: Policy) -> Table:
    """The engineer meant something by a cell that could not be used, and it may be the worst."""
    in_doubt = known(inputs.unread_among(dict.fromkeys((*_USED, *_USED_IN_SIZING, "girder_depth_in", *PLATES), True)))
    spent = np.maximum(result["fatigue_life_scored_high"], policy.priority.fatigue_life_limit)
    changed = {name: np.where(inputs.unread(name), YES, inputs.values[name]) for name in _HAZARDS}
    for end, (name, worst) in product(("", "_high"), (("life_scored", spent), ("infinite_life", spent * NO))):
        column = as_name(f"fatigue_{name}{end}")
        changed[column] = np.where(in_doubt, worst, result[column])
    return changed


def _cycles(span: Table, record: Table, policy: Policy) -> Floats:
    trucks = traffic.trucks_per_day(record["adt"], record["truck_pct"])
    return equations.stress_cycles(record["age_years"], trucks, span["lanes"], span["span_ft"], policy.fatigue)


def _net_section(span: Table, given: Table, some_plates: Bools) -> Floats:
    """From the plates, else from the estimated strength; the less of the two where only some plates are given."""
    section_in3 = equations.section_of_strength(estimated_strength(span), span["fy_ksi"]) * span.get("section_scale", 1)
    if some_plates.any():
        typical = typical_plates(span)
        plates = {plate: first_known(given[plate], getattr(typical, plate)) for plate in PLATES}
        by_plates = only_where(some_plates, girder_of_depth(span["girder_depth_in"], plates).bottom_sx_in3)
        section_in3 = np.where(span["plates_given"], by_plates, np.fmin(by_plates, section_in3))
    return section_in3 * least_share_left(span["girder_loss_pct"])


def _trials(span: Table, inputs: Inputs, policy: Policy) -> list[Table]:
    """Each end of the spacing, with the heaviest section and with the lightest."""
    varied = inputs.provenance(dict.fromkeys(("girder_spacing_ft", "girder_depth_in", "dead_load_klf"), True))
    rules, choices = policy.fatigue, girder_choices(span | varied, policy.estimates)
    rated = span["section_source"] == "agency_rating"
    spread = np.where(rated, rules.rated_section_spread, rules.design_section_spread)
    # A rating has the loss in it already.
    may_be_lost = inputs.any_estimated("girder_loss_pct") & (~rated | span["plates_given"])
    heavy_and_light: Choices = {
        "girder_depth_in": choices["girder_depth_in"],
        "dead_load_klf": choices["dead_load_klf"][::-1],
        "fy_ksi": [inputs.values["fy_ksi"], first_known(inputs.given["fy_ksi"], rules.max_steel_fy_ksi)],
        "girder_loss_pct": [
            span["girder_loss_pct"],
            np.where(may_be_lost, rules.max_loss_pct, span["girder_loss_pct"]),
        ],
        "section_scale": [1 + spread, 1 - spread],
    }
    trials = []
    for spacing_ft, end in product(choices["girder_spacing_ft"][:: GRID_POINTS - 1], (0, 1)):
        wheel_lines = girder_wheel_lines(span["roadway_width_ft"], spacing_ft, span["lanes"])
        trial = span | {name: values[end] for name, values in heavy_and_light.items()}
        trial["sizing_live_kip_ft"] = span["sizing_live_kip_ft"] * wheel_lines / span["distribution_factor"]
        trials.append(trial | {"girder_spacing_ft": spacing_ft})
    return trials


def _estimates(inputs: Inputs, some_plates: Bools) -> Table:
    sized = ~inputs.values["plates_given"]
    estimated: Table = {"fatigue_section_in3": sized, "fatigue_category": ~known(inputs.given["fatigue_category"])}
    estimated["girder_depth_in"] = some_plates & inputs.any_estimated("girder_depth_in")
    estimated |= {name: inputs.any_estimated(name) for name in _USED}
    return estimated | {name: sized & inputs.any_estimated(name) for name in _USED_IN_SIZING}
