"""The `deck_bracing` and `vehicle_ratings` tables."""

from itertools import product

import numpy as np

from rating.analysis.jobs import Analyst
from rating.deck_bracing import load_rating
from rating.deck_bracing.limits import deck_bracing_limits
from rating.deck_bracing.load_rating import governing_check, rating_tons
from rating.deck_bracing.procedure import buckle_together, check_deck_bracing
from rating.deck_bracing.refined import refined_buckling_moment
from rating.inputs.choice import labels_of
from rating.loads.levels import LEVELS, METHODS, rating_level
from rating.loads.moments import impact_fraction, vehicle_moment
from rating.tables.arrays import YES, Table, first_known, known, only_where, row_count, same_text, stack, take_rows
from schemas.policy import DeckBracingPolicy, Policy
from schemas.vehicles import H15


def rate_deck_bracing(members: Table, policy: DeckBracingPolicy, analyst: Analyst) -> Table:
    """Check main girders and stringers. Only those marked `can_be_rated` get a rating in tons."""
    member = members | check_deck_bracing(members, policy)
    member["could_share"] = members["stringers_in_contact"]
    member["stringers_in_contact"] = only_where(known(member["shared_moment_kip_ft"]), member["stringers_in_contact"])

    h15_kip_ft = only_where(member["can_be_rated"], vehicle_moment(H15, member["span_ft"]))

    def h_tons(method: str, level_name: str) -> np.ndarray:
        level = rating_level(method, level_name, policy)
        return rating_tons(governing_check(member, h15_kip_ft, level, policy).factor(level), H15.weight_tons)

    no_deck = load_rating.moment_check(
        member, member["unbraced_moment_kip_ft"], member["distribution_factor"], h15_kip_ft, policy
    )
    no_deck_factor = no_deck.factor(rating_level("allowable_stress", "inventory", policy))
    member["h_rating_tons"] = h_tons("allowable_stress", "inventory")
    member["h_rating_no_deck_tons"] = rating_tons(no_deck_factor, H15.weight_tons)
    member["h_operating_tons"] = np.minimum.reduce([h_tons(method, "operating") for method in METHODS])
    refined_kip_ft = member["refined_buckling_moment_kip_ft"] = refined_buckling_moment(member, policy, analyst)
    # The analysis holds an attached deck at one wheel only, so it cannot fault the equation there.
    exceeds = (member["braced_moment_kip_ft"] > refined_kip_ft) & (member["deck_credit"] != "attached")
    member["design_exceeds_analysis"] = only_where(known(refined_kip_ft), exceeds)
    member["limits"] = deck_bracing_limits(member, policy)
    return member


def capped_by_analysis(member: Table) -> Table:
    # Stringers under a plank that buckle in the analysis do so together, whatever the design equation says.
    together = only_where(buckle_together(member), member["brace_point_moment_kip_ft"])
    capped = member | {"stringers_in_contact": member["could_share"]}
    capped["shared_moment_kip_ft"] = first_known(member["shared_moment_kip_ft"], together)
    for name in ("braced_moment_kip_ft", "shared_moment_kip_ft"):
        capped[name] = np.minimum(capped[name], member["refined_buckling_moment_kip_ft"])
    return capped


def rate_by_analysis(member: Table, policy: Policy) -> Table:
    """The lowest operating ratings with the analysis's moment, where that is less than the design equation's."""
    rows = (member["design_exceeds_analysis"] == YES) & known(member["h_rating_tons"])
    capped = capped_by_analysis(take_rows(member, rows))
    tons, legal_factor = np.full((2, len(rows)), np.nan)
    for vehicle, method in product(policy.all_vehicles.values(), METHODS):
        level = rating_level(method, "operating", policy.deck_bracing)
        check = governing_check(capped, vehicle_moment(vehicle, capped["span_ft"]), level, policy.deck_bracing)
        # A main girder is rated for the H truck alone.
        factor = only_where((capped["member"] == "stringer") | (vehicle is H15), check.factor(level))
        tons[rows] = np.fmin(tons[rows], rating_tons(factor, vehicle.weight_tons))
        if vehicle.legal:
            legal_factor[rows] = np.fmin(legal_factor[rows], factor)
    return {"refined_operating_tons": tons, "refined_legal_factor": legal_factor}


def rate_vehicles(deck_bracing: Table, policy: Policy) -> Table:
    """Every vehicle, method and level on each stringer span that has a rating."""
    member = take_rows(deck_bracing, (deck_bracing["member"] == "stringer") & known(deck_bracing["h_rating_tons"]))
    spans = row_count(member)
    shared = labels_of(member)
    shared["impact"] = impact_fraction(member["span_ft"], policy.deck_bracing.max_impact)
    parts: list[Table] = []
    for vehicle in policy.all_vehicles.values():
        vehicle_kip_ft = vehicle_moment(vehicle, member["span_ft"])
        for method, level_name in product(METHODS, LEVELS):
            level = rating_level(method, level_name, policy.deck_bracing)
            check = governing_check(member, vehicle_kip_ft, level, policy.deck_bracing)
            rated: Table = {
                "vehicle": same_text(spans, vehicle.name),
                "method": same_text(spans, method),
                "level": same_text(spans, level_name),
                "legal": np.full(spans, float(vehicle.legal)),
                "rating_factor": check.factor(level),
                "rating_tons": rating_tons(check.factor(level), vehicle.weight_tons),
                "vehicle_moment_kip_ft": vehicle_kip_ft,
                "capacity_kip_ft": check.capacity_kip_ft,
                "dead_moment_kip_ft": check.dead_kip_ft,
                "live_moment_kip_ft": check.live_kip_ft,
            }
            parts.append(shared | rated)
    span_by_span = np.argsort(np.tile(np.arange(spans), len(parts)), kind="stable")
    return take_rows(stack(parts), span_by_span)
