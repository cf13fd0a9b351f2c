"""The working of Yura's deck check and of the load rating."""

import math
import re
from collections.abc import Sequence

import numpy as np

from flows.reports.sheet.figures import stiffness_curve
from flows.reports.sheet.retrofit import add_buckling_analysis, add_range, add_rerating
from flows.reports.sheet.verdicts import in_plain_words, no_stiffness_verdict, ratio_shown
from flows.reports.sheet.working import Grid, Record, Working, as_table, scalar, shown, with_loss
from rating.deck_bracing import buckling, load_rating, procedure
from rating.deck_bracing.load_rating import MomentCheck, governing_check, rating_tons
from rating.loads import distribution
from rating.loads.levels import LEVELS, METHODS, RatingLevel, rating_level
from rating.loads.moments import vehicle_moment
from rating.sections.steel import remaining_share
from rating.tables.arrays import Floats, Table, known, only_where
from schemas.columns import LIST_SEPARATOR
from schemas.policy import DeckBracingPolicy
from schemas.provenance import COMPUTED, input_source
from schemas.vehicles import H15

_CREDIT = {
    "none": "The deck gets no credit",
    "attached": "An attached or composite deck braces it fully",
    "brace_point": "Under this deck the wheel is a brace point",
    "stiffness": "The deck braces it by its stiffness",
}
_CORRODED, _NEW = ("net", ", after the loss"), ("new", ", for a new beam")


def deck_bracing_working(row: Record, vehicles: Sequence[Record], policy: DeckBracingPolicy) -> Working:
    title = f"Deck bracing of the {in_plain_words(row['member'])}s, span {row['span_id']} (Yura et al. 1992)"
    work = Working(title, row["basis"], "deck_bracing")
    if row["span_ft"] is not None and row["h_rating_tons"] is None:
        work.parts.append("These numbers show what such a member would need. They are not a rating of this bridge.")
    member = work.inputs(row)
    if row["span_ft"] is not None:
        curve, rules = stiffness_curve(row, as_table("deck_bracing", row)), work.policy(policy)
        with work.recording():
            member |= _moments(work, row, member, rules)
            work.parts.append(curve)
            member |= _live_load_share(work, row, member, rules)
            if row["h_rating_tons"] is not None:
                _h_ratings(work, row, member, rules)
            if vehicles:
                _vehicles(work, member, vehicles, rules)
    add_buckling_analysis(work, row)
    add_rerating(work, row)
    add_range(work, row, "required_deck_stiffness_low_kip_in", "required_deck_stiffness_high_kip_in", "kip/in")
    work.limits(row)
    return work


def _moments(work: Working, row: Record, member: Table, policy: DeckBracingPolicy) -> Table:
    work.heading("Without the deck")
    left = remaining_share(member["section_loss_pct"])
    work.show(left, label=with_loss("Share of the section left", row["section_loss_pct"]))
    # As a plain 0, no loss leaves no trace in the later formulas.
    loss_pct = member["section_loss_pct"] if row["section_loss_pct"] else np.zeros(1)
    is_given = input_source("deck_bracing", "deck_stiffness_kip_in", row) != COMPUTED
    as_checked = member | {
        "section_loss_pct": loss_pct,
        "deck_stiffness_kip_in": only_where(np.array(is_given), member["deck_stiffness_kip_in"]),
        "members_sharing_deck": only_where(known(member["member_deck_stiffness_kip_in"]), member["members"]),
    }
    new = procedure.beam_of(member)
    beam, found = new.corroded(loss_pct), procedure.check_deck_bracing(as_checked, policy)
    if loss_pct > buckling.LIGHT_LOSS_PCT:
        work.parts.append(f"Past {buckling.LIGHT_LOSS_PCT:g}% the plates are thinned by that share.")
    for value in (beam.sx_in3, beam.iyc_in4, beam.j_in4):
        work.show(value, variant=_CORRODED)
    work.show(new.span_in)
    work.show(found["unbraced_moment_kip_ft"])

    work.heading("With the deck")
    work.show(found["brace_point_moment_kip_ft"])
    work.show(found["required_friction"])
    if row["deck_stiffness_kip_in"] and not is_given:
        work.show(found["deck_stiffness_kip_in"])
    stiffness = np.nan_to_num(found["member_deck_stiffness_kip_in"])
    if row["deck_credit"] == "stiffness" or stiffness > 0:
        work.show(stiffness)
    if row["deck_credit"] == "stiffness" and loss_pct:
        work.show(buckling.deck_braced_moment(beam, stiffness))
        work.show(buckling.deck_braced_moment(new, stiffness), "new_beam_kip_in", _NEW)
    work.show(found["braced_moment_kip_ft"], label=_CREDIT[row["deck_credit"]])
    if row["unbraced_length_ft"] >= row["span_ft"]:
        # With no cross-frames to take away, this is the step above.
        found["shared_moment_kip_ft"] = only_where(known(found["shared_moment_kip_ft"]), found["braced_moment_kip_ft"])
    work.parts.append(f"{row['governing_mode'].capitalize()} governs.")

    if verdict := no_stiffness_verdict(as_table("deck_bracing", row))[0]:
        work.parts.append(verdict)
        return found
    if loss_pct:
        target_kip_in = procedure.full_bracing_moment(beam)
        work.show(buckling.required_stiffness(beam, target_kip_in), "corroded_stiffness_kip_in")
        work.show(procedure.new_beam_stiffness(new, loss_pct, target_kip_in), "new_beam_stiffness_kip_in", _NEW)
    work.show(found["required_deck_stiffness_kip_in"])
    return found


def _live_load_share(work: Working, row: Record, member: Table, policy: DeckBracingPolicy) -> Table:
    given, spacing_ft, lanes = row["given_inputs"].split(LIST_SEPARATOR), member["spacing_ft"], member["lanes"]
    shares = row["stringers_in_contact"] is not None and "stringers_in_contact" not in given
    if shares or "distribution_factor" not in given:
        work.heading("Share of the traffic")
    by_lever = distribution.girder_wheel_lines(member["roadway_width_ft"], spacing_ft, lanes)
    if row["members"] == 2 and math.isclose(scalar(by_lever), row["distribution_factor"]):
        label = "Wheel lines on one of two, by the lever rule with a truck in each lane"
        work.show(by_lever, "distribution_factor", label=label)
    elif "distribution_factor" not in given:
        divisor = distribution.spacing_divisor(member["deck"], lanes, policy.distribution)
        by_deck = distribution.wheel_lines_by_spacing(spacing_ft, work.given("divisor_ft", divisor, "policy"))
        work.show(np.maximum(by_deck, distribution.even_wheel_lines(lanes, member["members"])), "distribution_factor")
    if not shares:
        return {}
    in_contact = load_rating.stringers_in_contact(spacing_ft, member["members"], lanes, policy)
    work.show(in_contact)
    return {"stringers_in_contact": in_contact}


def _vehicle_moment(work: Working, name: str, moment_kip_ft: Floats | float) -> Floats:
    symbol = "M_" + re.sub(r"\W", "", name)
    return work.given("vehicle_kip_ft", moment_kip_ft, f"{name}, by statics", symbol=symbol)


def _h_ratings(work: Working, row: Record, member: Table, policy: DeckBracingPolicy) -> None:
    truck_kip_ft = _vehicle_moment(work, H15.name, vehicle_moment(H15, np.asarray(member["span_ft"])))
    level = rating_level("allowable_stress", "inventory", policy)
    no_deck, alone = (
        load_rating.moment_check(member, member[capacity], member["distribution_factor"], truck_kip_ft, policy)
        for capacity in ("unbraced_moment_kip_ft", "braced_moment_kip_ft")
    )

    def rate(check: MomentCheck, level: RatingLevel, name: str, label: str = "") -> Floats:
        tons = rating_tons(check.factor(level), H15.weight_tons)
        work.show(tons, name, label=label)
        return tons

    work.heading("H rating: inventory level, allowable stress (Appendix C)")
    work.show(alone.dead_kip_ft)
    work.show(alone.live_kip_ft, "own_live_kip_ft")
    rate(no_deck, level, "h_rating_no_deck_tons")
    label = "Rating"
    if row["shared_moment_kip_ft"] is not None:
        together, one_share = load_rating.shared_checks(member, truck_kip_ft, policy)
        label = "Rating: the lower of those two"
        if row["unbraced_length_ft"] < row["span_ft"]:
            rate(alone, level, "framed_tons")
            label += ", or one stringer with its cross-frames if that gives more"
        work.show(together.live_kip_ft, "shared_live_kip_ft")
        rate(together, level, "together_tons")
        rate(one_share, level, "one_share_tons")
    rate(governing_check(member, truck_kip_ft, level, policy), level, "h_rating_tons", label=label)

    work.heading("H rating: operating level")
    by_method = []
    for method in METHODS:
        level = rating_level(method, "operating", policy)
        by_method.append(rate(governing_check(member, truck_kip_ft, level, policy), level, f"{method}_tons"))
    work.show(np.minimum(*by_method), "h_operating_tons")


def _factor_and_tons(row: Record) -> str:
    return f"{ratio_shown('rating_factor', row['rating_factor'])} ({row['rating_tons']:.1f} t)"


def _vehicles(work: Working, member: Table, vehicles: Sequence[Record], policy: DeckBracingPolicy) -> None:
    cases = [(method, level) for method in METHODS for level in LEVELS]
    by_case = {(row["vehicle"], row["method"], row["level"]): row for row in vehicles}
    rows = []
    for name in dict.fromkeys(row["vehicle"] for row in vehicles):
        own = [by_case[name, *case] for case in cases]
        rows.append((name, shown(own[0]["vehicle_moment_kip_ft"]), *map(_factor_and_tons, own)))
    work.heading("Every vehicle: rating factor and tons")
    work.parts.append(
        Grid(("Vehicle", "Moment, kip-ft", "AS inventory", "AS operating", "LF inventory", "LF operating"), rows)
    )
    for method, level_name in cases:
        worst = min(
            (row for row in vehicles if (row["method"], row["level"]) == (method, level_name)),
            key=lambda row: row["rating_factor"],
        )
        name, level = worst["vehicle"], rating_level(method, level_name, policy)
        check = governing_check(member, _vehicle_moment(work, name, worst["vehicle_moment_kip_ft"]), level, policy)
        work.show(check.live_kip_ft, "live_moment_kip_ft", label=f"{name}, on one stringer")
        label = f"Lowest by {in_plain_words(method)}, {level_name}: {name}"
        work.show(check.factor(level), "lowest_factor", label=label)
