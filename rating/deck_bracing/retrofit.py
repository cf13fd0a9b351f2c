"""What would let stringers that buckle reach yield. Costs use the policy's placeholder rates."""

import numpy as np

from rating.analysis.jobs import Analyst
from rating.deck_bracing import buckling, decks, load_rating
from rating.deck_bracing.procedure import beam_of
from rating.deck_bracing.refined import refined_buckling_moment
from rating.inputs.choice import labels_of
from rating.loads.levels import rating_level
from rating.loads.moments import vehicle_moment
from rating.tables.arrays import (
    INCHES_PER_FOOT,
    Table,
    first_known,
    first_match,
    known,
    only_where,
    row_count,
    take_rows,
)
from rating.tables.phrases import Phrases
from rating.tables.words import Limit
from schemas.policy import Policy
from schemas.vehicles import H15


def stringer_retrofits(deck_bracing: Table, policy: Policy, analyst: Analyst) -> Table:
    row = take_rows(
        deck_bracing, (deck_bracing["member"] == "stringer") & (deck_bracing["governing_mode"] == "buckling")
    )
    rates, rules, rows = policy.retrofit, policy.deck_bracing, row_count(row)
    beam = beam_of(row).corroded(row["section_loss_pct"])

    # Evenly spaced lines seldom fall where the old ones are, so every line is priced as new.
    lines = np.ceil(beam.span_in / buckling.longest_yielding_length(beam)) - 1
    frames_usd = lines * (row["members"] - 1) * rates.cross_frame_usd

    width_in, thickness_in = (
        first_known(row[name], getattr(rates, name)) for name in ("runner_width_in", "runner_thickness_in")
    )
    one_runner = decks.midspan_stiffness(rules.timber_modulus_ksi, thickness_in * width_in**3 / 12, beam.span_in)
    runners = np.ceil(row["required_deck_stiffness_kip_in"] * row["members"] / one_runner)
    # A deck brace at midspan reaches yield only if the half-spans do, and the runners must fit on the deck.
    can_help = (
        (row["deck_credit"] == "stiffness") & (row["deck"] == "timber_plank") & known(row["members_sharing_deck"])
    )
    can_help &= row["brace_point_moment_kip_ft"] >= row["yield_moment_kip_ft"]
    can_help &= runners * width_in <= (row["members"] - 1) * row["spacing_ft"] * INCHES_PER_FOOT
    runners = only_where(can_help & (row["span_ft"] <= rates.max_runner_span_ft), runners)
    with_runners = row | {
        "member_deck_stiffness_kip_in": runners * one_runner / row["members"],
        "section_given": row["section_given"] & known(runners),
    }
    runners = only_where(~(refined_buckling_moment(with_runners, rules, analyst) < row["yield_moment_kip_ft"]), runners)
    in_place = np.where(known(row["runners"] * row["runner_width_in"] * row["runner_thickness_in"]), row["runners"], 0)
    runners_usd = np.maximum(runners - in_place, 1) * row["span_ft"] * rates.runner_usd_per_ft

    level = rating_level("allowable_stress", "inventory", rules)
    at_yield = load_rating.moment_check(
        row, row["yield_moment_kip_ft"], row["distribution_factor"], vehicle_moment(H15, row["span_ft"]), rules
    )
    tons = only_where(known(row["h_rating_tons"]), load_rating.rating_tons(at_yield.factor(level), H15.weight_tons))
    limits = Phrases(rows)
    limits.add(~known(tons), Limit.TYPICAL_STRINGER)
    limits.add(known(tons), Limit.BENDING_ONLY)
    limits.add(True, Limit.PLACEHOLDER_COST)
    return labels_of(row) | {
        "member": row["member"],
        "components": first_match([(runners_usd < frames_usd, "runners")], "cross_frames"),
        "feasible": np.ones(rows),
        "cross_frames": lines,
        "runners": runners,
        "runner_width_in": only_where(known(runners), width_in),
        "runner_thickness_in": only_where(known(runners), thickness_in),
        "h_rating_tons": tons,
        "tons_gained": tons - row["h_rating_tons"],
        "cost_usd": np.round(rates.stringer_setup_usd + np.fmin(runners_usd, frames_usd)),
        "limits": limits.text,
    }
