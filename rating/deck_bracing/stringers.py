"""The inputs of stringer spans."""

import numpy as np

from rating.deck_bracing.load_rating import stringers_in_contact
from rating.inputs import estimates
from rating.inputs.choice import Inputs
from rating.inputs.deck import take_deck
from rating.inputs.scope import LEAST_OF_THREE_LINES, coded_continuous, main_span_ft
from rating.inputs.sizing import agency_columns, estimated_strength, sizing
from rating.loads.distribution import (
    NARROWEST_LANE_FT,
    even_wheel_lines,
    fewest_stringers,
    girder_wheel_lines,
    spacing_divisor,
    wheel_lines_by_spacing,
)
from rating.sections.shapes import shape_properties
from rating.sections.steel import POUNDS_PER_FOOT_PER_IN2, POUNDS_PER_KIP, yield_strength_by_year
from rating.tables.arrays import NO, YES, Bools, Floats, Table, Texts, first_known, known, only_where, same_text
from rating.tables.names import Names
from schemas import codes
from schemas.details import StringerDetails
from schemas.policy import Policy
from schemas.vehicles import H15

SECTION_PROPERTIES: Names = ("depth_in", "sx_in3", "iy_in4", "j_in4")
FLANGE_DISTANCE_OVER_DEPTH = 0.95  # Yura, section 5.3: usually within 5%
WIDEST_COUNTED_FT = 10.0  # under timber; a wider spacing is a slip in the element data
SX_OVER_AREA_AND_DEPTH = 0.32  # that of Appendix C's S12x31.8; W shapes are a little lighter


def stringer_members(details: Table, bridges: Table, policy: Policy) -> Table:
    """The members that `rate_deck_bracing` checks."""
    inputs = Inputs(StringerDetails, details, bridges, "stringer")
    span, given, record = inputs.values, inputs.given, inputs.record
    floor_system = (record["family"] == "two_girder") | (
        known(record["design_code"]) & (record["design_code"] != codes.STRINGER)
    )
    _take_layout(inputs, floor_system, policy)
    deck = take_deck(inputs)
    divisor = spacing_divisor(deck, span["lanes"], policy.deck_bracing.distribution)
    by_deck = inputs.derive("distribution_factor", wheel_lines_by_spacing(span["stringer_spacing_ft"], divisor))
    # Two stringers are two girders, and an overhang loads the nearer one by the lever rule.
    twins = (span["stringers"] == 2) & ~floor_system
    inputs.mark_estimated("roadway_width_ft", twins & ~known(record["roadway_width_ft"]))
    by_lever = only_where(
        twins, girder_wheel_lines(span["roadway_width_ft"], span["stringer_spacing_ft"], span["lanes"])
    )
    span["distribution_factor"] = np.fmax(
        np.maximum(by_deck, even_wheel_lines(span["lanes"], span["stringers"])), by_lever
    )
    inputs.take("fy_ksi", estimate=yield_strength_by_year(record["year_built"], policy.estimates))
    inputs.take_loss("section_loss_pct", policy.priority.poor_condition, inputs.left_blank("section_loss_pct"))
    # The rating of a floor system's bridge is more likely that of another member.
    span |= sizing(record, span, H15, policy, by_rating=~floor_system)
    _take_section(
        inputs,
        span["stringer_spacing_ft"] * estimates.stringer_deck_ksf(deck, record, policy.estimates),
        policy,
    )
    cross_frames = inputs.take("cross_frames", estimate=0.0)
    in_contact = inputs.derive(
        "stringers_in_contact",
        stringers_in_contact(span["stringer_spacing_ft"], span["stringers"], span["lanes"], policy.deck_bracing),
    )
    span["stringers_in_contact"] = np.minimum(in_contact, span["stringers"] / span["lanes"])

    plank, section_inputs = deck == "timber_plank", ("stringer_shape", *SECTION_PROPERTIES)
    described = ~inputs.any_estimated("span_ft", "stringer_spacing_ft", *section_inputs)
    used = dict.fromkeys(
        (
            *("span_ft", "stringer_spacing_ft", *section_inputs, "flange_distance_in", "fy_ksi", "section_loss_pct"),
            *("dead_load_klf", "cross_frames", "deck_attached", "distribution_factor", "deck", "stringers", "lanes"),
            *("deck_stiffness_kip_in", "span_id"),
        ),
        np.full(inputs.rows, True),
    )
    by_runners = plank & ~known(given["deck_stiffness_kip_in"])
    used |= {"stringers_in_contact": plank, "runners": by_runners, "roadway_width_ft": twins}
    used |= dict.fromkeys(("runner_width_in", "runner_thickness_in"), by_runners)
    unusable = inputs.unread_among(used)
    member: Table = {
        "member": same_text(inputs.rows, "stringer"),
        "members": span["stringers"],
        # Any number may share the deck's stiffness, so a rating counts it only with the number.
        "members_sharing_deck": np.where(described, given["stringers"], span["stringers"]),
        "spacing_ft": span["stringer_spacing_ft"],
        "unbraced_length_ft": span["span_ft"] / (cross_frames + 1),
        "shape": span["stringer_shape"],
        "iyc_in4": span["iy_in4"] / 2,
        "deck_on_top_flange": np.full(inputs.rows, YES),
        "coded_continuous": np.where(floor_system, NO, coded_continuous(record)),
        "section_given": ~inputs.any_estimated(*section_inputs) & known(span["span_ft"]),
        "can_be_rated": described & ~known(unusable),
        "unusable": unusable,
        "main_stringers": ~floor_system,
    }
    span["section_source"][~inputs.any_estimated(*section_inputs) & known(span["sx_in3"])] = "details"
    return span | member | agency_columns(record) | inputs.provenance(used)


def _take_layout(inputs: Inputs, floor_system: Bools, policy: Policy) -> None:
    given, record, typical = inputs.given, inputs.record, policy.estimates
    longest_ft = estimates.longest_span(record)
    # The stringers of a floor system span between floorbeams, which the inventory does not describe.
    inputs.take(
        "span_ft",
        inventory=only_where(~floor_system & inputs.is_main_span, main_span_ft(record)),
        estimate=np.where(floor_system, np.fmin(typical.panel_length_ft, longest_ft), longest_ft),
    )
    deck_width_ft = first_known(record["deck_width_ft"], given["deck_width_ft"])
    lanes = first_known(given["lanes"], record["lanes"])
    roadway_ft = inputs.values["roadway_width_ft"] = first_known(
        record["roadway_width_ft"], estimates.roadway_width(deck_width_ft, lanes, typical)
    )
    lines = only_where(~floor_system & (record["girder_lines_decide"] == YES), record["girder_lines"])
    counted_ft = record["roadway_width_ft"] / only_where(lines >= LEAST_OF_THREE_LINES, lines - 1)
    counted_ft = only_where(counted_ft <= WIDEST_COUNTED_FT, counted_ft)
    spacing_ft = inputs.take("stringer_spacing_ft", estimate=first_known(counted_ft, typical.stringer_spacing_ft))
    inputs.values["spacing_counted"] = known(counted_ft)
    lanes = inputs.take("lanes", inventory=record["lanes"], estimate=estimates.lanes_on(roadway_ft, typical))
    # More stringers share more of a truck, so beside a given spacing a blank count is the fewest that there can be.
    fewest = fewest_stringers(spacing_ft, np.minimum(roadway_ft, lanes * NARROWEST_LANE_FT))
    usual = np.maximum(np.round(roadway_ft / spacing_ft) + 1, 2)
    inputs.take("stringers", estimate=np.where(known(given["stringer_spacing_ft"]), fewest, usual))


def _take_section(inputs: Inputs, deck_klf: Floats, policy: Policy) -> None:
    span, given = inputs.values, inputs.given
    span["deck_klf"] = deck_klf
    span["dead_load_spread"] = estimates.dead_load_spread(deck_klf / span["stringer_spacing_ft"], policy.estimates)
    lightest = typical_stringer(span, given["dead_load_klf"], deck_klf)

    by_properties = np.logical_and.reduce([known(given[name]) for name in SECTION_PROPERTIES])
    shape = shape_properties(inputs.take("stringer_shape", estimate=only_where(~by_properties, lightest)))
    for name in SECTION_PROPERTIES:
        inputs.derive(name, shape[name])
    from_shape_in = only_where(~known(given["depth_in"]), shape["flange_distance_in"])
    inputs.take(
        "flange_distance_in",
        estimate=only_where(~known(from_shape_in), FLANGE_DISTANCE_OVER_DEPTH * span["depth_in"]),
    )
    span["flange_distance_in"] = first_known(span["flange_distance_in"], from_shape_in)

    area_in2 = span["sx_in3"] / (SX_OVER_AREA_AND_DEPTH * span["depth_in"])
    own_klf = first_known(shape["weight_plf"], area_in2 * POUNDS_PER_FOOT_PER_IN2) / POUNDS_PER_KIP
    inputs.take("dead_load_klf", estimate=own_klf + deck_klf)


def typical_stringer(span: Table, given_dead_klf: Floats, deck_klf: Floats) -> Texts:
    strength_kip_ft = estimated_strength(span | {"dead_load_klf": first_known(given_dead_klf, deck_klf)})
    own_weight_factor = ~known(given_dead_klf) * span["sizing_dead_factor"] / span["sizing_capacity_ratio"]
    return estimates.lightest_stringer(span["span_ft"], strength_kip_ft, own_weight_factor, span["fy_ksi"])
