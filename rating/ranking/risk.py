"""The risk index, which orders the bridges of a class. It is policy, and no probability.

Each factor is a measure to the power of its weight. A measure rises with every worsening, and is 1 for a new two-girder
bridge in good condition, rated as designed, whose bracing is not on file, under 1,000 cars a day.
"""

from collections.abc import Mapping
from functools import reduce
from operator import mul

import numpy as np

from rating.inputs import traffic
from rating.ranking.scores import STATE_3_SHARES, STATE_4_SHARES, Scores
from rating.tables.arrays import YES, Floats, Table, first_known, is_any
from rating.tables.names import Name, names_of
from rating.tables.words import Consequence
from schemas import codes
from schemas.policy import Policy, RiskPolicy
from schemas.results import RiskFactors

FACTORS = names_of(RiskFactors)
GOOD_CONDITION, USUAL_ADT = 7, 1000
OPERATING_OVER_INVENTORY = 5 / 3  # by load factor
# These keep a measure finite for a rating of 0, and above 0 for no traffic.
RATING_OFFSET, ADT_OFFSET = 1 / 3, 10
# The superstructure's own rating keeps this share of the condition, so that it counts beside a worse part.
SUPERSTRUCTURE_SHARE = 0.25


def condition_factor(
    superstructure: Floats, worst: Floats, state_3_pct: Floats, state_4_pct: Floats, policy: RiskPolicy
) -> Floats:
    blended_condition = worst + SUPERSTRUCTURE_SHARE * (superstructure - worst)
    steel = 1 + (policy.state_3_multiple * state_3_pct + policy.state_4_multiple * state_4_pct) / 100
    return np.asanyarray((2 ** (GOOD_CONDITION - blended_condition) * steel) ** policy.condition_weight)


def age_factor(age_years: Floats, policy: RiskPolicy) -> Floats:
    return np.asanyarray((1 + age_years / policy.doubling_age_years) ** policy.age_weight)


def fatigue_factor(life_used: Floats, details: Floats, policy: RiskPolicy) -> Floats:
    return np.asanyarray(((1 + life_used) * policy.detail_multiple**details) ** policy.fatigue_weight)


def rating_factor(agency_factor: Floats, posted: Floats, policy: RiskPolicy) -> Floats:
    measure = (OPERATING_OVER_INVENTORY + RATING_OFFSET) / (agency_factor + RATING_OFFSET)
    return np.asanyarray((measure * policy.posted_multiple**posted) ** policy.rating_weight)


def redundancy_factor(points_over_two_girder: Floats, structural_factor: Floats, policy: RiskPolicy) -> Floats:
    """Our lowest rating factor counts as up to one more point, or one fewer."""
    shortfall = 1 - structural_factor
    distance = np.where(shortfall > 0, shortfall, structural_factor - 1)
    measure = policy.vulnerability_multiple ** (points_over_two_girder + shortfall / (1 + distance))
    return np.asanyarray(measure**policy.redundancy_weight)


def identification_factor(possible: Floats, policy: RiskPolicy) -> Floats:
    return np.asanyarray((policy.possible_share**possible) ** policy.identification_weight)


def exposure_factor(adt: Floats, daily_trucks: Floats, exposures: Floats, policy: RiskPolicy) -> Floats:
    vehicles = adt + (policy.truck_multiple - 1) * daily_trucks
    measure = (vehicles + ADT_OFFSET) / (USUAL_ADT + ADT_OFFSET) * policy.exposed_multiple**exposures
    return np.asanyarray(measure**policy.exposure_weight)


def risk_inputs(bridge: Table, scores: Scores, policy: Policy) -> Table:
    """The numbers that the factors take, with a stand-in for each that is unknown."""
    superstructure = first_known(bridge["superstructure_condition"], policy.priority.fair_condition)
    # Weaker steel yields sooner, which must not lower the index of stringers. Their rating speaks for them.
    two_girder = bridge["family"] == "two_girder"
    vulnerability = np.where(two_girder, scores.points[Consequence.VULNERABILITY], policy.priority.other_vulnerability)
    return traffic.as_scored(bridge, policy) | {
        "superstructure_condition": superstructure,
        "worst_condition": np.fmin(scores.condition, superstructure),
        "state_3_pct": np.nansum([bridge[name] for name in STATE_3_SHARES], axis=0),
        "state_4_pct": np.nansum([bridge[name] for name in STATE_4_SHARES], axis=0),
        "fatigue_life_scored": first_known(bridge["fatigue_life_scored"], two_girder * policy.risk.unknown_life_used),
        "prone_details": 1.0 * (bridge["fracture_prone_detail"] == YES) + (bridge["pin_and_hanger"] == YES),
        "agency_factor": _agency_factor(bridge, policy.risk),
        "posted": 1.0 * is_any(bridge["posting_code"], (codes.POSTED, codes.POSTING_ADVISED)),
        "points_over_two_girder": vulnerability - policy.priority.two_girder_vulnerability,
        "points_if_redundant": np.full(
            len(superstructure), policy.priority.redundant_vulnerability - policy.priority.two_girder_vulnerability
        ),
        "structural_factor": np.round(bridge["structural_factor"], 6),
        "possible": 1.0 * (bridge["identification"] == "possible"),
        "exposures": 1.0 * scores.traffic_below + scores.long_detour,
    }


def _agency_factor(bridge: Table, policy: RiskPolicy) -> Floats:
    """At operating level, and nearer the lower of the two. A number beside "not rated" can only harm."""
    operating, inventory = (
        bridge["agency_operating_factor"],
        bridge["agency_inventory_factor"] * OPERATING_OVER_INVENTORY,
    )
    harmonic = 2 / (1 / (operating + RATING_OFFSET) + 1 / (inventory + RATING_OFFSET)) - RATING_OFFSET
    mean = first_known(harmonic, operating, inventory, policy.unknown_operating_factor)
    return np.where(
        bridge["agency_rating_method"] == "not_rated", np.minimum(mean, policy.unknown_operating_factor), mean
    )


def risk_factors(given: Table, policy: RiskPolicy) -> Table:
    """From `risk_inputs`."""
    trucks = traffic.trucks_per_day(given["adt"], given["truck_pct"])
    return {
        "risk_condition": condition_factor(
            given["superstructure_condition"],
            given["worst_condition"],
            given["state_3_pct"],
            given["state_4_pct"],
            policy,
        ),
        "risk_age": age_factor(given["age_years"], policy),
        "risk_fatigue": fatigue_factor(given["fatigue_life_scored"], given["prone_details"], policy),
        "risk_rating": rating_factor(given["agency_factor"], given["posted"], policy),
        "risk_redundancy": redundancy_factor(given["points_over_two_girder"], given["structural_factor"], policy),
        "risk_identification": identification_factor(given["possible"], policy),
        "risk_exposure": exposure_factor(given["adt"], trucks, given["exposures"], policy),
    }


def risk_index(factors: Mapping[Name, Floats]) -> Floats:
    return reduce(mul, (factors[name] for name in FACTORS))


def risk_removed(given: Table, factors: Table, policy: RiskPolicy) -> Floats:
    """The fall in the index if the bridge were redundant, with a factor of at least 1."""
    if_redundant = redundancy_factor(given["points_if_redundant"], np.maximum(given["structural_factor"], 1), policy)
    return np.asanyarray(risk_index(factors) * (1 - if_redundant / factors["risk_redundancy"]))
