"""One procedure for stringers and main girders: the moment that a member reaches without and with its deck."""

import numpy as np

from rating.deck_bracing import buckling
from rating.deck_bracing.buckling import Beam
from rating.deck_bracing.decks import SOLID_DECKS, deck_stiffness
from rating.sections.steel import least_share_left
from rating.tables.arrays import (
    INCHES_PER_FOOT,
    YES,
    Bools,
    Floats,
    Table,
    Texts,
    first_known,
    first_match,
    is_any,
    known,
    only_where,
)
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
    new, loss_pct = beam_of(member), member["section_loss_pct"]
    beam, unbraced_length_in = new.corroded(loss_pct), member["unbraced_length_ft"] * INCHES_PER_FOOT
    yield_kip_in = buckling.yield_moment(beam)
    unbraced_kip_ft = np.minimum(buckling.buckling_moment(beam, unbraced_length_in), yield_kip_in) / INCHES_PER_FOOT
    yield_kip_ft, full_bracing_kip_ft = yield_kip_in / INCHES_PER_FOOT, full_bracing_moment(beam) / INCHES_PER_FOOT

    stiffness = first_known(member["deck_stiffness_kip_in"], deck_stiffness(member, policy))
    member_stiffness = stiffness / member["members_sharing_deck"]
    friction, needed = buckling.required_friction(beam), needed_stiffness(new, loss_pct, unbraced_length_in)
    too_soft = known(member["deck_stiffness_kip_in"]) & ~(member_stiffness >= needed)
    credit = _deck_credit(member, friction, too_soft, policy)
    counted_stiffness_kip_in = np.nan_to_num(member_stiffness)
    by_stiffness_kip_ft = moment_by_stiffness(new, loss_pct, counted_stiffness_kip_in) / INCHES_PER_FOOT
    deck_kip_ft = np.select(
        [credit == "attached", credit == "brace_point", credit == "stiffness"],
        [yield_kip_ft, full_bracing_kip_ft, np.minimum(by_stiffness_kip_ft, full_bracing_kip_ft)],
    )
    braced_kip_ft = np.maximum(deck_kip_ft, unbraced_kip_ft)

    whole_span_kip_in = buckling.buckling_moment(beam, beam.span_in)
    without_frames_kip_ft = np.maximum(deck_kip_ft, whole_span_kip_in / INCHES_PER_FOOT)
    together = buckle_together(member | {"deck_credit": credit}) & (braced_kip_ft < full_bracing_kip_ft)
    return {
        "yield_moment_kip_ft": yield_kip_ft,
        "unbraced_moment_kip_ft": unbraced_kip_ft,
        "braced_moment_kip_ft": braced_kip_ft,
        "brace_point_moment_kip_ft": full_bracing_kip_ft,
        "shared_moment_kip_ft": only_where(together, without_frames_kip_ft),
        "deck_credit": only_where(known(braced_kip_ft), credit),
        "governing_mode": first_match([(braced_kip_ft >= yield_kip_ft, "yield"), (known(braced_kip_ft), "buckling")]),
        "deck_stiffness_kip_in": stiffness,
        "member_deck_stiffness_kip_in": member_stiffness,
        "required_deck_stiffness_kip_in": needed,
        "required_friction": friction,
    }


def buckle_together(member: Table) -> Bools:
    """If they buckle at all: a plank ties the stringers that it touches (Appendix C, part 2)."""
    under_plank = (member["deck_credit"] == "stiffness") & (member["deck"] == "timber_plank")
    return np.asanyarray(under_plank & (member["member"] == "stringer"))


def full_bracing_moment(beam: Beam) -> Floats:
    """The lower of M_s and M_y."""
    return np.minimum(buckling.brace_point_moment(beam), buckling.yield_moment(beam))


def moment_by_stiffness(new: Beam, loss_pct: Floats, stiffness_kip_in: Floats | float) -> Floats:
    """Eq. 5.23 after section loss. A thinner beam is easier to brace, so Appendix C's factor is also a limit."""
    return np.asanyarray(
        np.minimum(
            buckling.deck_braced_moment(new.corroded(loss_pct), stiffness_kip_in),
            buckling.deck_braced_moment(new, stiffness_kip_in) * least_share_left(loss_pct),
        )
    )


def new_beam_stiffness(new: Beam, loss_pct: Floats, target_kip_in: Floats) -> Floats:
    """What a new beam needs to reach the stress that the target gives the corroded one, kip/in."""
    return buckling.required_stiffness(new, target_kip_in / least_share_left(loss_pct))


def needed_stiffness(new: Beam, loss_pct: Floats, unbraced_length_in: Floats) -> Floats:
    """For one member to reach the lower of M_y and M_s, kip/in; 0 if it does so without the deck."""
    beam = new.corroded(loss_pct)
    target_kip_in = full_bracing_moment(beam)
    needed = np.maximum(
        buckling.required_stiffness(beam, target_kip_in), new_beam_stiffness(new, loss_pct, target_kip_in)
    )
    return np.where(buckling.buckling_moment(beam, unbraced_length_in) >= target_kip_in, 0, needed)


def _deck_credit(member: Table, required_friction: Floats, too_soft: Bools, policy: DeckBracingPolicy) -> Texts:
    composite = member["composite_deck"] == YES
    attached = composite | (member["deck_attached"] == YES)
    # Over a pier the bottom flange is in compression, and no deck holds it.
    out_of_reach = ~(composite | (member["deck_on_top_flange"] == YES)) | (member["continuous"] == YES)
    solid, plank = is_any(member["deck"], SOLID_DECKS), member["deck"] == "timber_plank"
    # Fasteners only pass the force on. A plank deck is as stiff as its runners, however it is held (section 5.3.1).
    stiff_in_plane = composite | is_any(member["deck"], (*SOLID_DECKS, "steel_grid", "corrugated_steel"))
    # A stiffness that the engineer gives is checked, even for a deck that is normally ample.
    return first_match(
        [
            (out_of_reach, "none"),
            (attached & stiff_in_plane & ~too_soft, "attached"),
            (attached & (plank | known(member["deck_stiffness_kip_in"])), "stiffness"),
            (required_friction > policy.available_friction, "none"),
            (solid & ~known(member["deck_stiffness_kip_in"]), "brace_point"),
            (solid | plank, "stiffness"),
        ],
        "none",
    )
