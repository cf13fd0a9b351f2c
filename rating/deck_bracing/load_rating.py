"""Load rating of a member in bending, as in Yura's Appendix C."""

from dataclasses import dataclass

import numpy as np

from rating.loads.distribution import WHEEL_LINES_PER_TRUCK
from rating.loads.levels import RatingLevel
from rating.loads.moments import impact_fraction, uniform_moment
from rating.tables.arrays import Bools, Floats, Table, known
from schemas.policy import DeckBracingPolicy


@dataclass(frozen=True)
class MomentCheck:
    capacity_kip_ft: Floats
    dead_kip_ft: Floats
    live_kip_ft: Floats  # with impact

    def factor(self, level: RatingLevel) -> Floats:
        spare_kip_ft = level.capacity_ratio * self.capacity_kip_ft - level.dead_factor * self.dead_kip_ft
        return spare_kip_ft / (level.live_factor * self.live_kip_ft)

    def replaced(self, where: Bools, other: "MomentCheck") -> "MomentCheck":
        return MomentCheck(
            np.where(where, other.capacity_kip_ft, self.capacity_kip_ft),
            self.dead_kip_ft,
            np.where(where, other.live_kip_ft, self.live_kip_ft),
        )


def stringers_in_contact(spacing_ft: Floats, stringers: Floats, lanes: Floats, policy: DeckBracingPolicy) -> Floats:
    """Those within the truck's width and one on each side (chapter 6), but no more than its lane's share."""
    return np.asanyarray(np.minimum(np.floor(policy.contact_width_ft / spacing_ft) + 2, stringers / lanes))


def moment_check(
    member: Table,
    capacity_kip_ft: Floats,
    wheel_lines: Floats,
    vehicle_kip_ft: Floats,
    policy: DeckBracingPolicy,
) -> MomentCheck:
    """The largest dead and the largest live moment on a member that carries so many wheel lines."""
    impact = impact_fraction(member["span_ft"], policy.max_impact)
    return MomentCheck(
        capacity_kip_ft,
        uniform_moment(member["dead_load_klf"], member["span_ft"]),
        vehicle_kip_ft / WHEEL_LINES_PER_TRUCK * wheel_lines * (1 + impact),
    )


def shared_checks(member: Table, vehicle_kip_ft: Floats, policy: DeckBracingPolicy) -> tuple[MomentCheck, MomentCheck]:
    """Stringers in contact buckling together, and one stringer's share against the lower of M_y and M_s."""
    even_share = WHEEL_LINES_PER_TRUCK / member["stringers_in_contact"]
    return (
        moment_check(member, member["shared_moment_kip_ft"], even_share, vehicle_kip_ft, policy),
        moment_check(
            member, member["brace_point_moment_kip_ft"], member["distribution_factor"], vehicle_kip_ft, policy
        ),
    )


def governing_check(
    member: Table, vehicle_kip_ft: Floats, level: RatingLevel, policy: DeckBracingPolicy
) -> MomentCheck:
    """The check that sets the rating with the deck."""
    alone = moment_check(member, member["braced_moment_kip_ft"], member["distribution_factor"], vehicle_kip_ft, policy)
    together, one_share = shared_checks(member, vehicle_kip_ft, policy)
    shared = together.replaced(one_share.factor(level) < together.factor(level), one_share)
    # Cross-frames only tie the stringers more firmly, so they never cost a span its shared rating.
    no_frames = member["unbraced_length_ft"] >= member["span_ft"]
    sharing = known(member["shared_moment_kip_ft"]) & (no_frames | (shared.factor(level) > alone.factor(level)))
    return alone.replaced(sharing, shared)


def rating_tons(factor: Floats, weight_tons: float) -> Floats:
    return np.maximum(factor, 0) * weight_tons
