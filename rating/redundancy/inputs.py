"""The inputs of two-girder spans, for Daniels' rating and for the main girders' deck check."""

import numpy as np

from rating.deck_bracing.girders import take_plates
from rating.inputs import estimates
from rating.inputs.choice import Inputs
from rating.inputs.deck import take_deck
from rating.inputs.scope import coded_continuous, has_steel_girders, main_span_ft
from rating.redundancy import equations
from rating.sections.shapes import shape_properties
from rating.sections.steel import yield_strength_by_year
from rating.tables.arrays import INCHES_PER_FOOT, NO, YES, Table, first_known, first_match, known, only_where
from rating.tables.names import as_name
from schemas.details import TwoGirderDetails
from schemas.policy import Policy


def two_girder_inputs(details: Table, bridges: Table, policy: Policy) -> Inputs:
    inputs = Inputs(TwoGirderDetails, details, bridges, "two_girder")
    record, typical = inputs.record, policy.estimates

    # Item 48 is the longest span. It is a fact about this row only if the row stands for the main girders.
    describes_row = has_steel_girders(record) & inputs.is_main_span
    span_ft = inputs.take(
        "span_ft",
        inventory=only_where(describes_row, main_span_ft(record)),
        estimate=estimates.longest_span(record),
    )
    _take_form(inputs)
    continuous = inputs.take("continuous", inventory=coded_continuous(record))
    deck_width_ft = first_known(record["deck_width_ft"], inputs.given["deck_width_ft"])
    roadway_ft = inputs.take(
        "roadway_width_ft",
        inventory=record["roadway_width_ft"],
        estimate=estimates.roadway_width(deck_width_ft, record["lanes"], typical),
    )
    beside_road = inputs.values["girder_position"] == "through"
    spacing_ratio = np.where(beside_road, typical.max_spacing_over_roadway, typical.spacing_over_roadway)
    spacing_ft = inputs.take("girder_spacing_ft", estimate=roadway_ft * spacing_ratio)
    slenderness = np.where(continuous == YES, typical.continuous_span_over_depth, typical.span_over_depth)
    inputs.take("girder_depth_in", estimate=span_ft * INCHES_PER_FOOT / slenderness)
    inputs.take("panels", estimate=estimates.panel_count(span_ft, typical.panel_length_ft))

    deck_ksf = estimates.deck_weight_ksf(take_deck(inputs), record["deck_code"], typical)
    inputs.take("dead_load_klf", estimate=estimates.girder_dead_load(span_ft, roadway_ft, deck_ksf, typical))
    inputs.values["dead_load_spread"] = estimates.dead_load_spread(deck_ksf, typical)
    share = equations.live_load_share(roadway_ft, spacing_ft, policy.redundancy)
    moment = equations.midspan_live_moment(span_ft, policy.all_vehicles[policy.redundancy.vehicle], policy.redundancy)
    live_kip = equations.equivalent_live_load(span_ft, moment, share, policy.redundancy)
    inputs.derive("live_load_kip", live_kip, "span_ft", "roadway_width_ft", "girder_spacing_ft")
    inputs.values["live_load_share"] = only_where(~known(inputs.given["live_load_kip"]), share)

    fy_ksi = inputs.take("fy_ksi", estimate=yield_strength_by_year(record["year_built"], typical))
    inputs.derive("lateral_fy_ksi", fy_ksi, "fy_ksi")
    inputs.derive("lateral_area_in2", shape_properties(inputs.given["lateral_shape"])["area_in2"], "lateral_shape")
    # The year's steel may be better than the bridge has, so a pass cannot rest on it.
    inputs.values["girder_fy_ksi"] = first_known(inputs.given["fy_ksi"], np.minimum(fy_ksi, typical.fy_before_1905_ksi))
    # A row that gives one loss and leaves the other blank has left it open.
    one_loss_given = known(inputs.given["lateral_loss_pct"]) | known(inputs.given["girder_loss_pct"])
    for loss in ("lateral_loss_pct", "girder_loss_pct"):
        inputs.take_loss(loss, policy.priority.poor_condition, one_loss_given & inputs.left_blank(loss))
    take_plates(inputs, policy)
    return inputs


def _take_form(inputs: Inputs) -> None:
    """A size, or a neighbour, says that the part is there, unless its own cell could not be read."""
    given, record = inputs.given, inputs.record
    top_in2, cross_in2 = (
        inputs.derive(as_name(f"{member}_area_in2"), shape_properties(given[as_name(f"{member}_shape")])["area_in2"])
        for member in ("top_lateral", "cross_brace")
    )
    inputs.derive("top_laterals", only_where(known(top_in2) & ~inputs.unread("top_laterals"), np.array(YES)))
    crossed = known(cross_in2) & ~inputs.unread("transverse_bracing")
    inputs.derive("transverse_bracing", first_match([(crossed, "cross_bracing")]))
    neighbours_ft = given["span_before_ft"], given["span_after_ft"]
    has_neighbour = np.where(np.fmax(*neighbours_ft) > 0, YES, only_where(known(np.add(*neighbours_ft)), np.array(NO)))
    given["continuous"] = first_known(given["continuous"], has_neighbour)
    inputs.take("skew_deg", inventory=record["skew_deg"])
    inputs.take("girder_position", inventory=first_match([(record["through_girder"] == YES, "through")]))
    inputs.take("pin_and_hanger", inventory=np.where(inputs.unread("pin_and_hanger"), YES, record["pin_and_hanger"]))
