"""The `girder_bracing` table: the braces of each span and region, while the deck is off."""

import numpy as np

from rating.deck_bracing.buckling import yield_moment
from rating.deck_bracing.procedure import beam_of
from rating.deck_bracing.torsional import in_series
from rating.girder_bracing import design
from rating.girder_bracing.checks import Check, brace_checks, brace_line, girder_checks
from rating.girder_bracing.system import BEAM_TYPES, BraceLine
from rating.sections.shapes import shape_properties
from rating.tables.arrays import (
    NO,
    YES,
    Table,
    Texts,
    first_known,
    first_match,
    is_any,
    known,
    only_where,
    row_count,
)
from rating.tables.names import as_name
from rating.tables.phrases import Phrases, fill, lists_fact, merged
from rating.tables.words import OUTSIDE, Limit
from schemas.policy import StabilityPolicy


def rate_girder_bracing(inputs: Table, policy: StabilityPolicy) -> Table:
    shape = shape_properties(inputs["brace_shape"])
    found, checks = brace_checks(inputs, shape, policy)
    row, line = inputs | found, brace_line(inputs, shape)
    required, girders_alone = row["required_stiffness_kip_in_rad"], row["girder_stiffness_kip_in_rad"]
    # No brace is stiffer than its girders, so they can fail the check even where the brace is unknown.
    too_flexible = required >= girders_alone
    best_case = first_known(row["provided_stiffness_kip_in_rad"], only_where(too_flexible, girders_alone))
    checks |= {"stiffness": Check(checks["stiffness"].applies, required, best_case)} | girder_checks(row, policy)

    unchecked = Phrases(row_count(row))
    for name, check in checks.items():
        row[as_name(f"{name}_utilization")] = check.utilization
        unchecked.add(check.unchecked, name)
    # The checks take the best case of these, so a failure stands but a pass does not.
    unchecked.add(~known(line.plate_width_in) & ~checks["stiffness"].unchecked, "connection_plate")
    unchecked.add(row["full_line_assumed"], "cross_frames_per_line")
    unchecked.add(row["section_loss_pct"] > 0, "section_loss")
    unchecked.extend(row["assumed"])
    row["limits"] = _limits(row, line, policy)
    unchecked.add(lists_fact(row["limits"], OUTSIDE), "layout")
    row["utilization"] = np.fmax.reduce([check.utilization for check in checks.values()])
    fails = np.logical_or.reduce([check.fails for check in checks.values()])
    between_braces = np.asarray(checks["buckling_between_braces"].capacity)
    yield_kip_in = yield_moment(beam_of(row))
    row |= {
        "governing_check": first_match(
            [(check.utilization == row["utilization"], name) for name, check in checks.items()]
        ),
        "unchecked": merged(unchecked.text),
        "passes": np.select([fails, known(unchecked.text)], [NO, np.nan], YES),
        "governing_mode": first_match(
            [(between_braces >= yield_kip_in, "yield"), (between_braces < yield_kip_in, "buckling")]
        ),
        "girders_per_cross_frame": only_where(line.leans, line.girders_per_frame),
        "web_stiffness_kip_in_rad": only_where(
            np.isfinite(row["web_stiffness_kip_in_rad"]), row["web_stiffness_kip_in_rad"]
        ),
        "lightest_angle": design.lightest_angle(inputs, policy),
        "required_stiffener_width_in": design.stiffener_width(row),
        "fewest_cross_frames": design.fewest_cross_frames(inputs, policy),
    }
    row["cross_frames_saved"] = row["girders"] - 1 - row["fewest_cross_frames"]
    row["advice"] = _advice(row, line, checks)
    return row


def _advice(row: Table, line: BraceLine, checks: dict[str, Check]) -> Texts:
    required, girders_alone = row["required_stiffness_kip_in_rad"], row["girder_stiffness_kip_in_rad"]
    too_flexible = required >= girders_alone
    full_line_helps = line.leans & (required < 2 * girders_alone)
    between_fails, yields = checks["buckling_between_braces"].fails, line.moment_kip_in > yield_moment(beam_of(row))
    girders_fail = checks["system_buckling"].fails | between_fails
    beam_too_soft = required > in_series(row["brace_stiffness_kip_in_rad"], girders_alone)
    layout_unknown = (row["cross_frames_saved"] > 0) & ~(known(row["curved"]) & known(row["staggered"]))
    braces_fail = np.logical_or.reduce([check.fails for name, check in checks.items() if "buckling" not in name])
    wider = row["required_stiffener_width_in"] > np.nan_to_num(line.plate_width_in)
    saves = (row["passes"] == YES) & (row["fewest_cross_frames"] < line.cross_frames)

    advice = Phrases(row_count(row))
    advice.add(
        too_flexible,
        "the girders are too flexible, and no brace can fix it{}",
        fill(full_line_helps, " in this lean-on layout"),
    )
    advice.add(checks["system_buckling"].fails, "the unit buckles as a whole, and no cross-frame can fix it")
    advice.add(between_fails & ~yields, "the girder buckles between braces, so it needs more lines")
    advice.add(between_fails & yields, "the girder yields under this moment, and no brace can fix it")
    advice.add(
        braces_fail & known(row["lightest_angle"]),
        "{} would do for the braces{}",
        row["lightest_angle"],
        fill(known(row["unchecked"]), ", as far as they could be checked"),
    )
    advice.add(
        is_any(line.brace_type, BEAM_TYPES) & (checks["brace_bending"].fails | (beam_too_soft & ~too_flexible)),
        "the brace needs a stiffer or stronger shape",
    )
    advice.add(checks["stiffness"].fails & (line.plate_width_in == 0), "add a full-depth connection plate")
    advice.add(
        wider,
        "the web needs a stiffener at least {:.2f} in wide",
        np.ceil(row["required_stiffener_width_in"] * 100) / 100,
    )
    advice.add(
        ((braces_fail & ~girders_fail) | saves) & known(row["fewest_cross_frames"]),
        "cross-frames needed in a line: {:.0f}{}",
        row["fewest_cross_frames"],
        fill(layout_unknown, ", if the girders are straight and the lines unbroken"),
    )
    return advice.text


def _limits(row: Table, line: BraceLine, policy: StabilityPolicy) -> Texts:
    crowded = line.leans & (line.girders_per_frame > policy.max_girders_per_frame)
    limits = Phrases(row_count(row))
    limits.add(row["curved"] == YES, Limit.CURVED)
    limits.add(line.leans & (row["staggered"] == YES), Limit.STAGGERED)
    limits.add(line.leans & ~known(row["curved"]), Limit.CURVATURE_UNKNOWN)
    limits.add(line.leans & ~known(row["staggered"]), Limit.STAGGER_UNKNOWN)
    limits.add(row["skew_deg"] > policy.max_skew_deg, Limit.SKEWED_BRACES, policy.max_skew_deg)
    limits.add(crowded, Limit.TOO_MANY_LEAN, policy.max_girders_per_frame)
    limits.add(line.leans & (line.girders_per_frame % 1 > 0), Limit.UNEVEN_LEAN)
    limits.add(known(line.brace_type) & ~known(line.form), Limit.NO_LEAN_EQUATIONS)
    limits.add(line.leans & (line.brace_type == "x_compression"), Limit.TENSION_ONLY)
    limits.add(is_any(line.brace_type, BEAM_TYPES), Limit.ENDS_UNCHECKED)
    limits.add(np.isfinite(row["web_stiffness_kip_in_rad"]) & (line.brace_type != "floorbeam"), Limit.CENTERED_BRACE)
    limits.add(row["section_loss_pct"] > 0, Limit.TAKEN_AS_NEW)
    return limits.text
