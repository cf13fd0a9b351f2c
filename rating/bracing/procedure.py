"""One procedure for stringers and main girders: the moment that a member reaches without and with its deck."""

import numpy as np

from rating.arrays import (
    INCHES_PER_FOOT,
    YES,
    Floats,
    Table,
    Texts,
    first_known,
    first_match,
    is_any,
    known,
    only_where,
)
from rating.bracing import buckling
from rating.bracing.buckling import Beam
from rating.bracing.decks import SOLID_DECKS, deck_stiffness
from rating.sections.steel import remaining_share
from schemas.policy import DeckBracingPolicy


def beam_of(member: Table) -> Beam:
    """The equations' inputs, from the columns of a `deck_bracing` table."""
    return Beam(
        span_in=member["span_ft"] * INCHES_PER_FOOT,
        depth_in=member["depth_in"],
        flange_distance_in=member["flange_distance_in"],
        sx_in3=member["sx_in3"],
        iyc_in4=member["iyc_in4"],
        j_in4=member["j_in4"],
        fy_ksi=member["fy_ksi"],
    )


def check_deck_bracing(member: Table, policy: DeckBracingPolicy) -> Table:
    """Moments, stiffnesses and friction. `deck_stiffness_kip_in` on the way in is the given value, if any."""
    beam = beam_of(member)
    yield_kip_in = buckling.yield_moment(beam)
    full_bracing_kip_in = np.minimum(buckling.brace_point_moment(beam), yield_kip_in)
    between_frames_kip_in = buckling.buckling_moment(beam, member["unbraced_length_ft"] * INCHES_PER_FOOT)
    unbraced_kip_in = np.minimum(between_frames_kip_in, yield_kip_in)

    stiffness = first_known(member["deck_stiffness_kip_in"], deck_stiffness(member, policy))
    member_stiffness = stiffness / member["members"]
    friction = buckling.required_friction(beam)
    credit = _deck_credit(member, friction, policy)
    by_stiffness_kip_in = buckling.deck_braced_moment(beam, np.nan_to_num(member_stiffness))
    deck_kip_in = np.select(
        [credit == "attached", credit == "brace_point", credit == "stiffness"],
        [yield_kip_in, full_bracing_kip_in, np.minimum(by_stiffness_kip_in, full_bracing_kip_in)],
    )
    braced_kip_in = np.maximum(deck_kip_in, unbraced_kip_in)

    net_kip_ft = remaining_share(member["section_loss_pct"]) / INCHES_PER_FOOT
    without_frames_kip_in = np.maximum(deck_kip_in, buckling.buckling_moment(beam, beam.span_in))
    # Friction under a plank makes the stringers that it touches buckle together (Appendix C, part 2).
    together = (credit == "stiffness") & (member["deck"] == "timber_plank") & (braced_kip_in < full_bracing_kip_in)
    return {
        "yield_moment_kip_ft": yield_kip_in * net_kip_ft,
        "unbraced_moment_kip_ft": unbraced_kip_in * net_kip_ft,
        "braced_moment_kip_ft": braced_kip_in * net_kip_ft,
        "brace_point_moment_kip_ft": full_bracing_kip_in * net_kip_ft,
        "shared_moment_kip_ft": only_where(
            together & (member["member"] == "stringer"), without_frames_kip_in * net_kip_ft
        ),
        "deck_credit": only_where(known(braced_kip_in), credit),
        "governing_mode": first_match([(braced_kip_in >= yield_kip_in, "yield"), (known(braced_kip_in), "buckling")]),
        "deck_stiffness_kip_in": stiffness,
        "member_deck_stiffness_kip_in": member_stiffness,
        "required_deck_stiffness_kip_in": needed_stiffness(beam, member["unbraced_length_ft"] * INCHES_PER_FOOT),
        "required_friction": friction,
    }


def needed_stiffness(beam: Beam, unbraced_length_in: Floats) -> Floats:
    """For one member to reach the lower of M_y and M_s, kip/in; 0 if it does so without the deck."""
    target_kip_in = np.minimum(buckling.brace_point_moment(beam), buckling.yield_moment(beam))
    reaches = buckling.buckling_moment(beam, unbraced_length_in) >= target_kip_in
    return np.where(reaches, 0, buckling.required_stiffness(beam, target_kip_in))


def _deck_credit(member: Table, required_friction: Floats, policy: DeckBracingPolicy) -> Texts:
    composite = member["composite_deck"] == YES
    # Over a pier the bottom flange is in compression, and no deck holds it.
    out_of_reach = ~(composite | (member["deck_on_top_flange"] == YES)) | (member["continuous"] == YES)
    solid = is_any(member["deck"], SOLID_DECKS)
    return first_match(
        [
            (out_of_reach, "none"),
            (composite | (member["deck_attached"] == YES), "attached"),
            (required_friction > policy.available_friction, "none"),
            # A stiffness that the engineer gives is checked, even for a deck that is normally ample.
            (solid & ~known(member["deck_stiffness_kip_in"]), "brace_point"),
            (solid | (member["deck"] == "timber_plank"), "stiffness"),
        ],
        "none",
    )
