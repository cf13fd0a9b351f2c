"""Buckling analysis of each member with a given section, under real axle positions."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rating.analysis.beam_elements import Beams, banded_load_factors, rigid_stiffness
from rating.analysis.jobs import Analyst
from rating.analysis.thin_walled import thin_walled
from rating.deck_bracing.buckling import LIGHT_LOSS_PCT
from rating.deck_bracing.procedure import beam_of
from rating.loads.distribution import WHEEL_LINES_PER_TRUCK
from rating.loads.moments import axle_positions, impact_fraction, worst_truck_position
from rating.sections.plate_girder import girder_of_depth
from rating.sections.steel import least_share_left
from rating.tables.arrays import INCHES_PER_FOOT, Floats, Table, first_known, is_any, only_where, row_count, take_rows
from schemas.policy import DeckBracingPolicy
from schemas.vehicles import H15, HS20, Vehicle

LEAST_ELEMENTS, ELEMENTS_BETWEEN_BRACES = 12, 3
_VEHICLES = H15, HS20
_MOST_AXLES = max(len(vehicle.axles_kip) for vehicle in _VEHICLES)


@dataclass(frozen=True)
class BucklingJob:
    elements: int
    beams: tuple[tuple[Any, ...], ...]  # each field of `Beams`, for one member under each vehicle


def buckling_moment(job: BucklingJob) -> float:
    """Analyzing buckling."""
    beams = Beams(*map(np.array, job.beams))
    return float((banded_load_factors(beams, job.elements) * beams.largest_moment_kip_in).min())


def refined_buckling_moment(member: Table, policy: DeckBracingPolicy, analyst: Analyst) -> Floats:
    """The largest moment as a straight member buckles, kip-ft: elastic, net of loss, the lower under H15 and HS20."""
    moment_kip_in, jobs = np.full(row_count(member), np.nan), dict[int, BucklingJob]()
    segments = np.round(member["span_ft"] / member["unbraced_length_ft"])
    for count in np.unique(segments[member["section_given"]]).astype(int).tolist():
        # Cross-frames fall on nodes.
        elements = count * max(ELEMENTS_BETWEEN_BRACES, -(-LEAST_ELEMENTS // count))
        rows = np.flatnonzero(member["section_given"] & (segments == count))
        cases = [vars(_beams(take_rows(member, rows), vehicle, count, policy)) for vehicle in _VEHICLES]
        fields = [_tuples(np.stack([case[name] for case in cases], axis=1)) for name in cases[0]]
        jobs |= {row: BucklingJob(elements, tuple(beams)) for row, *beams in zip(rows.tolist(), *fields, strict=True)}
    moment_kip_in[list(jobs)] = analyst(buckling_moment, list(jobs.values()))
    loss_pct = member["section_loss_pct"]
    return np.asarray(
        moment_kip_in * np.where(loss_pct > LIGHT_LOSS_PCT, 1, least_share_left(loss_pct)) / INCHES_PER_FOOT
    )


def _tuples(values: Floats) -> tuple[Any, ...]:
    return tuple(values.tolist() if values.ndim == 1 else map(_tuples, values))


def _beams(member: Table, vehicle: Vehicle, segments: int, policy: DeckBracingPolicy) -> Beams:
    """All load is on the top flange. Cross-frames stop twist, and the deck holds that flange under the worst axle."""
    plates, span_in = thin_walled(girder_of_depth(member["depth_in"], member)), member["span_ft"] * INCHES_PER_FOOT
    h = member["flange_distance_in"]
    heavy_loss_pct = only_where(member["section_loss_pct"] > LIGHT_LOSS_PCT, member["section_loss_pct"])
    left = least_share_left(heavy_loss_pct)
    iy_in4 = first_known(plates.iy_in4, 2 * member["iyc_in4"]) * left
    top_in = first_known(plates.top_height_in, h / 2)[:, None]

    front_ft, worst_ft = worst_truck_position(vehicle, member["span_ft"])
    unused = 0, _MOST_AXLES - len(vehicle.axles_kip)  # so that the vehicles are solved together
    axles_in = (front_ft[:, None] + np.pad(axle_positions(vehicle), unused)) * INCHES_PER_FOOT
    on_span = (axles_in > 0) & (axles_in < span_in[:, None])
    share = (
        member["distribution_factor"]
        / WHEEL_LINES_PER_TRUCK
        * (1 + impact_fraction(member["span_ft"], policy.max_impact))
    )

    rigid = rigid_stiffness(iy_in4, span_in)
    by_stiffness = np.where(
        member["deck_credit"] == "stiffness", np.nan_to_num(member["member_deck_stiffness_kip_in"]), 0
    )
    deck = np.where(is_any(member["deck_credit"], ("attached", "brace_point")), rigid, np.minimum(by_stiffness, rigid))
    is_deck = np.arange(segments) == 0
    return Beams(
        span_in=span_in,
        iy_in4=iy_in4,
        j_in4=beam_of(member).corroded(heavy_loss_pct).j_in4,
        warping_in6=first_known(plates.warping_in6 * left, iy_in4 * h**2 / 4),
        monosymmetry_in=first_known(plates.monosymmetry_in, 0.0),
        end_moment_kip_in=np.zeros_like(span_in),
        uniform_kip_in=member["dead_load_klf"] / INCHES_PER_FOOT,
        uniform_height_in=top_in[:, 0],
        load_kip=on_span * share[:, None] * np.pad(vehicle.axles_kip, unused),
        load_at_in=axles_in * on_span,
        load_height_in=top_in,
        lateral_kip_in=deck[:, None] * is_deck,
        torsional_kip_in_rad=(rigid * span_in**2)[:, None] * ~is_deck,
        spring_at_in=np.where(
            is_deck, worst_ft[:, None] * INCHES_PER_FOOT, span_in[:, None] * np.arange(segments) / segments
        ),
        spring_height_in=top_in,
    )
