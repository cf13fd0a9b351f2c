"""Our rating beside the agency's, and what a timber deck may do to theirs.

The file does not say what the rater assumed of the deck. Yura's point is that it matters both ways: stringers taken as
unbraced may carry more, and stringers taken as braced may carry less under loose plank.
"""

import numpy as np

from rating.deck_bracing import buckling
from rating.deck_bracing.load_rating import governing_check, moment_check
from rating.deck_bracing.procedure import beam_of, check_deck_bracing, full_bracing_moment
from rating.deck_bracing.table import capped_by_analysis
from rating.inputs.estimates import efficient_stringers
from rating.inputs.sizing import agency_level, agency_live_moment, implied_strength
from rating.loads.distribution import WHEEL_LINES_PER_TRUCK
from rating.loads.levels import RatingLevel
from rating.loads.moments import impact_fraction
from rating.tables.arrays import INCHES_PER_FOOT, YES, Floats, Table, is_any, known, only_where, row_count, take_rows
from rating.tables.names import Names
from rating.tables.phrases import lists_name
from schemas.codes import US_TONS_AT_FACTOR_1
from schemas.policy import Policy

_SCALED: Names = ("sx_in3", "iyc_in4", "j_in4")


def beside_the_agency(member: Table, policy: Policy) -> Table:
    """For the `deck_bracing` table. `member` also has the agency's method, tons and measuring factor."""
    rated = known(member["h_rating_tons"])
    on_timber = is_any(member["deck"], ("timber_plank", "timber_laminated")) & (member["main_stringers"] == YES)
    implied = on_timber & ~rated & known(member["measuring_operating_factor"] * member["span_ft"])
    ours, low, high = np.full((3, row_count(member)), np.nan)
    ours[rated], low[rated], high[rated] = _as_described(take_rows(member, rated), policy)
    low[implied], high[implied] = _as_implied(take_rows(member, implied), policy)
    compared = on_timber & known(member["agency_operating_tons"])
    return {
        "hs20_operating_factor": ours,
        "rerating_low_tons": only_where(compared, np.maximum(low, 0) * US_TONS_AT_FACTOR_1),
        "rerating_high_tons": only_where(compared, np.maximum(high, 0) * US_TONS_AT_FACTOR_1),
    }


def _operating_load(row: Table, policy: Policy) -> tuple[RatingLevel, Floats]:
    """The agency's level, and its load's moment less the impact that a check adds."""
    method, span_ft = row["agency_rating_method"], row["span_ft"]
    with_impact_kip_ft = agency_live_moment(method, span_ft, WHEEL_LINES_PER_TRUCK, policy)
    impact = impact_fraction(span_ft, policy.deck_bracing.max_impact)
    return agency_level(method, "operating", policy), with_impact_kip_ft / (1 + impact)


def _as_described(row: Table, policy: Policy) -> tuple[Floats, Floats, Floats]:
    """Our factor; the same by the analysis where that gives less; and with a full brace, if the deck may be one."""
    (level, vehicle_kip_ft), rules = _operating_load(row, policy), policy.deck_bracing
    ours, by_analysis = (
        governing_check(member, vehicle_kip_ft, level, rules).factor(level) for member in (row, capped_by_analysis(row))
    )
    braced = moment_check(row, row["brace_point_moment_kip_ft"], row["distribution_factor"], vehicle_kip_ft, rules)
    deck_open = lists_name(row["estimated_inputs"], "deck", "deck_attached", "runners")
    low = np.where(row["design_exceeds_analysis"] == YES, np.fmin(ours, by_analysis), ours)
    return ours, low, np.fmax(ours, only_where(deck_open, braced.factor(level)))


def _as_implied(row: Table, policy: Policy) -> tuple[Floats, Floats]:
    """The factor of stringers rated as braced, under this deck; and of stringers rated as unbraced, with a brace."""
    (level, vehicle_kip_ft), rules = _operating_load(row, policy), policy.deck_bracing
    theirs, wheel_lines = row["measuring_operating_factor"], row["distribution_factor"]
    framed_ft = only_where(lists_name(row["estimated_inputs"], "cross_frames"), np.array(rules.longest_unbraced_ft))
    row = row | {"unbraced_length_ft": np.fmin(row["unbraced_length_ft"], framed_ft)}
    loads = moment_check(row, theirs, wheel_lines, vehicle_kip_ft, rules)
    strength_kip_ft = implied_strength(level, theirs, loads.dead_kip_ft, loads.live_kip_ft)

    light = _section_with(row, strength_kip_ft, np.full(len(theirs), 1e-3))
    light |= check_deck_bracing(light, rules) | {"stringers_in_contact": row["could_share"]}
    low = governing_check(light, vehicle_kip_ft, level, rules).factor(level)

    heavy = _section_with(row, strength_kip_ft, row["unbraced_length_ft"])
    braced_kip_ft = full_bracing_moment(beam_of(heavy)) / INCHES_PER_FOOT
    high = moment_check(row, braced_kip_ft, wheel_lines, vehicle_kip_ft, rules).factor(level)
    return np.minimum(low, theirs), np.maximum(high, row["agency_operating_tons"] / US_TONS_AT_FACTOR_1)


def _section_with(row: Table, strength_kip_ft: Floats, unbraced_ft: Floats) -> Table:
    """The lightest shape with that strength between braces, scaled down to have exactly it."""
    shapes = efficient_stringers()
    sections: Table = {name: shapes[name] for name in ("depth_in", "flange_distance_in", "sx_in3", "j_in4")}
    sections["iyc_in4"] = shapes["iy_in4"] / 2
    each_span: Table = {name: row[name][:, None] for name in ("span_ft", "fy_ksi")}
    beams = beam_of(sections | each_span)
    unbraced_kip_in = buckling.buckling_moment(beams, unbraced_ft[:, None] * INCHES_PER_FOOT)
    shares = strength_kip_ft[:, None] * INCHES_PER_FOOT / np.minimum(unbraced_kip_in, buckling.yield_moment(beams))
    chosen = np.where((shares <= 1).any(axis=1), (shares <= 1).argmax(axis=1), shares.argmin(axis=1))
    share, section = shares[np.arange(len(chosen)), chosen], take_rows(sections, chosen)
    return (
        row | section | {name: section[name] * share for name in _SCALED} | {"section_loss_pct": np.zeros(len(share))}
    )
