"""Rate every span of a set of bridges."""

from collections.abc import Mapping

from rating.analysis.jobs import Analyst, in_turn
from rating.deck_bracing.girders import main_girders
from rating.deck_bracing.ranges import stiffness_range
from rating.deck_bracing.rerating import beside_the_agency
from rating.deck_bracing.retrofit import stringer_retrofits
from rating.deck_bracing.stringers import stringer_members
from rating.deck_bracing.table import rate_by_analysis, rate_deck_bracing, rate_vehicles
from rating.fatigue.table import rate_fatigue
from rating.girder_bracing.inputs import bracing_inputs
from rating.girder_bracing.table import rate_girder_bracing
from rating.inputs.scope import is_two_girder_row
from rating.redundancy.inputs import two_girder_inputs
from rating.redundancy.table import rate_redundancy
from rating.tables.arrays import Table, stack, take_rows
from schemas.policy import Policy


def rate_spans(
    bridges: Table, details: Mapping[str, Table], policy: Policy, analyst: Analyst = in_turn
) -> dict[str, Table]:
    """The rating tables, by name.

    `bridges` has the inventory's columns and the scope. Each details table has its declared columns, `bridge`
    (a row of `bridges`), `unread` and `left_blank`. Each result keeps `bridge`.
    """
    two_girder = two_girder_inputs(
        take_rows(details["two_girder"], is_two_girder_row(details["two_girder"])), bridges, policy
    )
    members = stack([main_girders(two_girder), stringer_members(details["stringers"], bridges, policy)])
    deck_bracing = rate_deck_bracing(members, policy.deck_bracing, analyst)
    deck_bracing |= stiffness_range(deck_bracing, policy)
    deck_bracing |= rate_by_analysis(deck_bracing, policy)
    deck_bracing |= beside_the_agency(deck_bracing, policy)
    fractured = rate_redundancy(two_girder, policy, analyst)
    return {
        "redundancy": fractured["redundancy"] | rate_fatigue(two_girder, policy),
        "fractures": fractured["fractures"],
        "retrofits": stack([fractured["retrofits"], stringer_retrofits(deck_bracing, policy, analyst)]),
        "deck_bracing": deck_bracing,
        "vehicle_ratings": rate_vehicles(deck_bracing, policy),
        "girder_bracing": rate_girder_bracing(bracing_inputs(details, bridges, policy.stability), policy.stability),
    }
