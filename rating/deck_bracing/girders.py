"""The main girders of two-girder spans, as members of the deck check."""

import numpy as np

from rating.inputs import estimates
from rating.inputs.choice import Inputs
from rating.inputs.ranges import is_estimated
from rating.inputs.sizing import agency_columns, estimated_strength, sizing
from rating.loads.distribution import girder_wheel_lines
from rating.sections.plate_girder import PLATES, PlateGirder, girder_of_depth
from rating.tables.arrays import NO, YES, Table, first_known, known, same_text
from rating.tables.names import Names
from schemas.policy import Policy
from schemas.vehicles import HS20


def take_plates(inputs: Inputs, policy: Policy) -> None:
    span = inputs.values
    roadway_ft = span["roadway_width_ft"]
    lanes = inputs.take(
        "lanes", inventory=inputs.record["lanes"], estimate=estimates.lanes_on(roadway_ft, policy.estimates)
    )
    span["distribution_factor"] = girder_wheel_lines(roadway_ft, span["girder_spacing_ft"], lanes)
    by_design = estimated_strength(span | sizing(inputs.record, span, HS20, policy, by_rating=False))
    stronger = estimated_strength(span | sizing(inputs.record, span, HS20, policy)) > by_design
    # Details can earn a pass on estimated plates, which the agency's rating may therefore only make lighter.
    span |= sizing(inputs.record, span, HS20, policy, by_rating=~(inputs.has_details & stronger))
    typical = typical_plates(span)
    for plate in PLATES:
        inputs.take(plate, estimate=getattr(typical, plate))
    span["plates_given"] = np.logical_and.reduce([known(inputs.given[name]) for name in ("girder_depth_in", *PLATES)])
    span["plates_given"] &= ~inputs.any_estimated("girder_depth_in", *PLATES)
    span["section_source"][span["plates_given"]] = "details"


def typical_plates(span: Table) -> PlateGirder:
    measured = span["section_source"] == "agency_rating"
    return estimates.typical_plate_girder(span["girder_depth_in"], estimated_strength(span), span["fy_ksi"], measured)


def typical_girder(span: Table) -> Table:
    """The section's properties with its estimated plates sized again, for a changed depth or load."""
    typical = typical_plates(span)
    plates = {plate: np.where(is_estimated(span, plate), getattr(typical, plate), span[plate]) for plate in PLATES}
    return _section(span | plates)


def _section(span: Table) -> Table:
    girder = girder_of_depth(span["girder_depth_in"], span)
    weaker_flange_in4 = np.minimum(girder.top_flange_iy_in4, girder.bottom_flange_iy_in4)
    iyc_in4 = np.where(span["continuous"] == YES, weaker_flange_in4, girder.top_flange_iy_in4)
    return {name: getattr(girder, name) for name in ("depth_in", "flange_distance_in", "sx_in3", "j_in4")} | {
        "iyc_in4": iyc_in4
    }


def main_girders(inputs: Inputs) -> Table:
    """The members that `rate_deck_bracing` checks."""
    span, given = inputs.values, inputs.given
    continuous, composite = span["continuous"] == YES, span["composite_deck"] == YES
    deck_counts = ~continuous & (composite | (span["deck_on_top_flange"] == YES))
    for assumed in ("continuous", "deck_on_top_flange", "transverse_bracing"):
        inputs.mark_estimated(assumed, ~known(span[assumed]))
    always: Names = (
        *("span_ft", "girder_spacing_ft", "girder_depth_in", *PLATES, "fy_ksi", "girder_loss_pct", "panels"),
        *("transverse_bracing", "continuous", "dead_load_klf", "roadway_width_ft", "lanes"),
    )
    used = dict.fromkeys(always, np.full(inputs.rows, True))
    used["deck_on_top_flange"] = ~continuous & ~composite
    used |= dict.fromkeys(("deck_attached", "deck", "deck_stiffness_kip_in"), deck_counts & ~composite)
    used["runners"] = used["deck"] & ~known(given["deck_stiffness_kip_in"])
    unusable = inputs.unread_among(used)
    member: Table = {
        "member": same_text(inputs.rows, "main_girder"),
        "members": np.full(inputs.rows, 2.0),
        "members_sharing_deck": np.full(inputs.rows, 2.0),
        "spacing_ft": span["girder_spacing_ft"],
        "unbraced_length_ft": span["span_ft"] / np.where(span["transverse_bracing"] == "none", 1, span["panels"]),
        "section_given": span["plates_given"] & known(span["span_ft"]),
        "section_loss_pct": span["girder_loss_pct"],
        "continuous": first_known(span["continuous"], NO),
        "coded_continuous": span["continuous"],
        "can_be_rated": ~inputs.any_estimated("span_ft", "girder_spacing_ft", "girder_depth_in", *PLATES)
        & ~known(unusable),
        "unusable": unusable,
    }
    return span | _section(span) | member | agency_columns(inputs.record) | inputs.provenance(used)
