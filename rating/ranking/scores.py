"""Likelihood and consequence. Every threshold is policy; an unknown year, ADT or truck share is the worse case."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rating.inputs import traffic
from rating.tables.arrays import NO, YES, Bools, Floats, Table, first_known, is_any, known, look_up, only_where
from rating.tables.facts import Wording
from rating.tables.names import Names
from rating.tables.words import Consequence, Likelihood
from schemas import codes
from schemas.policy import PriorityPolicy

LOWEST_SCORE, HIGHEST_SCORE = 1, 4
LAST_CLASS = 4
STATE_3_SHARES: Names = ("girder_state_3_pct", "floorbeam_state_3_pct", "pin_state_3_pct")
STATE_4_SHARES: Names = ("girder_state_4_pct", "floorbeam_state_4_pct", "pin_state_4_pct")


@dataclass(frozen=True)
class Scores:
    adt: Floats  # unknown where it scores as unknown
    condition: Floats
    trucks_per_day: Floats
    fatigue_prone: Bools  # by age and trucks
    fatigue_spent: Bools  # or with a prone detail
    long_detour: Bools
    traffic_below: Bools
    points: dict[Wording, Floats]

    @property
    def likelihood(self) -> Floats:
        return _total(self.points, Likelihood)

    @property
    def consequence(self) -> Floats:
        return _total(self.points, Consequence)

    @property
    def product(self) -> Floats:
        return self.likelihood * self.consequence


def _total(points: Mapping[Wording, Floats | float], parts: type[Wording]) -> Floats:
    return np.asanyarray(np.clip(sum(points[part] for part in parts), LOWEST_SCORE, HIGHEST_SCORE), float)


def _worst_condition(bridge: Table, policy: PriorityPolicy) -> Floats:
    """Of the superstructure, the NSTMs and the elements. A good part does not vouch for an unrated whole."""
    severe = np.logical_or.reduce([bridge[name] > 0 for name in STATE_4_SHARES])
    part = np.fmin(bridge["nstm_condition"], np.where(severe, policy.severe_steel_condition, np.nan))
    whole = bridge["superstructure_condition"]
    return np.asarray(np.fmin(whole, only_where(known(whole) | (part <= policy.fair_condition), part)))


def score(bridge: Table, policy: PriorityPolicy) -> Scores:
    """`bridge` holds the inventory's columns, the scope and the outcomes."""
    two_girder = bridge["family"] == "two_girder"
    adt = traffic.counted_adt(bridge, policy)
    worst_adt = first_known(adt, np.inf)
    condition = _worst_condition(bridge, policy)

    # With the share unknown, every vehicle may be a truck.
    trucks_per_day = traffic.trucks_per_day(adt, first_known(bridge["truck_pct"], 100))
    fatigue_prone = (
        two_girder
        & ~(bridge["year_built"] >= policy.fatigue_before_year)
        & ~(trucks_per_day < policy.fatigue_trucks_per_day)
    )
    uncounted = ~known(adt) | ~known(bridge["year_built"])
    worn = (bridge["fatigue_infinite_life"] == NO) & (
        (bridge["fatigue_life_scored"] >= policy.fatigue_life_limit) | uncounted
    )
    spent = two_girder & (worn | (bridge["fracture_prone_detail"] == YES))
    posted = is_any(bridge["posting_code"], (codes.POSTED, codes.POSTING_ADVISED))
    poor, fair = condition <= policy.poor_condition, (condition <= policy.fair_condition) | ~known(condition)

    detour_mi = np.where(bridge["detour_unbounded"] == YES, np.inf, bridge["detour_mi"])
    long_detour = (detour_mi >= policy.long_detour_mi) & (worst_adt >= policy.long_detour_adt)
    traffic_below = is_any(bridge["service_under_code"], (*codes.HIGHWAY_BELOW, *codes.RAILROAD_BELOW))
    by_class = {"redundant": policy.redundant_vulnerability, "strength_only": policy.strength_only_vulnerability}
    vulnerability = np.select(
        [two_girder, bridge["yield_shown"] == YES],
        [look_up(bridge["redundancy_class"], by_class, policy.two_girder_vulnerability), policy.braced_vulnerability],
        policy.other_vulnerability,
    )
    points: dict[Wording, Floats] = {
        Likelihood.BASE: np.full(len(adt), LOWEST_SCORE),
        Likelihood.CONDITION: np.select([poor, fair], [policy.poor_points, policy.fair_points]),
        Likelihood.FATIGUE: (fatigue_prone | spent) * policy.fatigue_points,
        Likelihood.POSTING: (posted & ~two_girder) * policy.posted_points,
        Consequence.VULNERABILITY: vulnerability,
        Consequence.TRAFFIC: 1.0 * (worst_adt >= policy.busy_adt),
        Consequence.EXPOSURE: 1.0 * ((worst_adt >= policy.very_busy_adt) | traffic_below | long_detour),
    }
    return Scores(adt, condition, trucks_per_day, fatigue_prone, spent, long_detour, traffic_below, points)


def class_by_score(scores: Scores, policy: PriorityPolicy) -> Floats:
    limits = policy.p1_score, policy.p2_score, policy.p3_score
    return np.select([scores.product >= limit for limit in limits], range(1, LAST_CLASS), LAST_CLASS)
