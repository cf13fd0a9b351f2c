"""The rules of the bracing table."""

import numpy as np

from rating.girder_bracing.system import BEAM_TYPES
from rating.loads.moments import uniform_moment
from rating.plausibility import rules
from rating.plausibility.rules import Rule, Rules
from rating.sections.plate_girder import girder_of_web
from rating.sections.shapes import shape_properties
from rating.tables.arrays import INCHES_PER_FOOT, NO, Table, first_known, is_any, only_where

MAX_SERVICE_STRESS_KSI = 80  # an unfactored stress that no bridge steel would be given
HEAVIEST_DEAD_KSF = 0.6  # four feet of concrete
# How much of the span the lines would cover at their spacing. They crowd near a pier, and metres would give 0.3.
_LEAST_COVER, _LEAST_COVER_AT_A_PIER, _MOST_COVER = 0.75, 0.38, 1.2
_LEAST_SPACING_OVER_DEPTH = 0.7


def _derive(row: Table) -> Table:
    plates = girder_of_web(row)
    shape, span_ft = shape_properties(row["girder_shape"]), row["span_ft"]
    own_klf = rules.steel_klf(first_known(plates.area_in2, shape["area_in2"]))
    # A span that is fixed at both ends has a third of a simple span's moment at its middle.
    least_share = np.where(row["continuous"] == NO, 1.0, 1 / 3)
    is_beam = is_any(row["brace_type"], BEAM_TYPES)
    return {
        "depth_in": first_known(row["web_depth_in"], shape["depth_in"]),
        "most_kip_ft": first_known(plates.sx_in3, shape["sx_in3"]) * MAX_SERVICE_STRESS_KSI / INCHES_PER_FOOT,
        "least_cover": np.where(row["region"] == "negative", _LEAST_COVER_AT_A_PIER, _LEAST_COVER),
        "by_load_kip_ft": only_where(row["continuous"] == NO, uniform_moment(row["dead_load_klf"], span_ft)),
        "own_klf": own_klf,
        "own_kip_ft": uniform_moment(own_klf, span_ft) * least_share,
        "heaviest_kip_ft": uniform_moment(own_klf + HEAVIEST_DEAD_KSF * row["girder_spacing_ft"], span_ft),
        "beam_depth_in": only_where(is_beam, shape_properties(row["brace_shape"])["depth_in"]),
        "shape_web_in": shape["depth_in"] - 2 * shape["flange_thickness_in"],
        "plates_over_shape": plates.sx_in3 / shape["sx_in3"],
    }


_SLIPS = (
    rules.SPAN_IN_INCHES,
    rules.SPAN_IN_METRES,
    Rule(("girders",), lambda row: row["girders"] < 2, "Braces need two or more girders."),
    Rule(
        ("span_ft", "web_depth_in"),
        lambda row: row["span_ft"] * INCHES_PER_FOOT / row["depth_in"] > rules.MAX_GIRDER_SPAN_OVER_DEPTH,
        "This girder cannot span {span_ft:g} ft. Is the span in inches, or the depth in feet?",
    ),
    Rule(
        ("unbraced_length_ft",),
        lambda row: row["unbraced_length_ft"] > row["span_ft"],
        "{unbraced_length_ft:g} ft between braces is more than the span. Is it in inches?",
    ),
    Rule(
        ("brace_depth_in",),
        lambda row: row["brace_depth_in"] > 1.1 * row["depth_in"],
        "A brace {brace_depth_in:g} in deep does not fit this girder.",
    ),
    Rule(
        ("cross_frames_per_line",),
        lambda row: row["cross_frames_per_line"] >= row["girders"],
        "{girders:g} girders have no room for {cross_frames_per_line:g} cross-frames in a line.",
    ),
    Rule(
        ("dead_moment_kip_ft", "construction_moment_kip_ft"),
        lambda row: np.fmax(row["dead_moment_kip_ft"], row["construction_moment_kip_ft"]) > row["most_kip_ft"],
        "This girder cannot carry such a moment. Is it in kip-inches?",
    ),
)
_CONTRADICTIONS = (
    Rule(
        ("span_ft", "web_depth_in"),
        lambda row: rules.too_deep(row["span_ft"], row["web_depth_in"]),
        "A web of {web_depth_in:g} in is too deep for {span_ft:g} ft. Is it in centimetres, or the span in metres?",
    ),
    Rule(
        ("web_depth_in", "web_thickness_in"),
        lambda row: row["web_depth_in"] / row["web_thickness_in"] > rules.MAX_WEB_SLENDERNESS,
        "A web {web_thickness_in:g} in thick cannot be {web_depth_in:g} in deep. Is the depth in centimetres?",
    ),
    Rule(
        ("girder_shape", "web_depth_in"),
        lambda row: (
            rules.differs(row["web_depth_in"], row["shape_web_in"]) | (abs(row["plates_over_shape"] - 1) > 0.15)
        ),
        "The plates do not make a {girder_shape}. Give the shape or the plates.",
    ),
    Rule(
        ("span_ft", "dead_moment_kip_ft"),
        lambda row: row["dead_moment_kip_ft"] > row["heaviest_kip_ft"],
        "No deck gives {dead_moment_kip_ft:g} kip-ft on {span_ft:g} ft. Is the span in metres?",
    ),
    Rule(
        ("brace_lines", "unbraced_length_ft"),
        lambda row: (row["brace_lines"] - 1) * row["unbraced_length_ft"] > _MOST_COVER * row["span_ft"],
        "{brace_lines:g} lines {unbraced_length_ft:g} ft apart do not fit in {span_ft:g} ft. "
        "Count the lines between the supports of one span, not each cross-frame.",
    ),
    Rule(
        ("unbraced_length_ft",),
        lambda row: (row["brace_lines"] + 1) * row["unbraced_length_ft"] < row["least_cover"] * row["span_ft"],
        "{brace_lines:g} lines {unbraced_length_ft:g} ft apart leave much of {span_ft:g} ft unbraced. "
        "Is it in metres, or not the longest bay?",
    ),
    Rule(
        ("brace_depth_in",),
        lambda row: row["brace_depth_in"] > 1.05 * row["beam_depth_in"],
        "{brace_shape} is {beam_depth_in:g} in deep, not {brace_depth_in:g}. "
        "Is that the depth of its connection plate, or is the brace a cross-frame?",
    ),
    Rule(
        ("dead_moment_kip_ft",),
        lambda row: row["dead_moment_kip_ft"] < 0.95 * row["own_kip_ft"],
        "The girder's own weight gives at least {own_kip_ft:,.0f} kip-ft, not {dead_moment_kip_ft:g}. "
        "Is it a load, or without the girder?",
    ),
    Rule(
        ("dead_load_klf",),
        lambda row: row["dead_load_klf"] < 0.95 * row["own_klf"],
        "{dead_load_klf:g} klf is less than the girder's own {own_klf:.3f} klf. Is it in ksf?",
    ),
    Rule(
        ("dead_moment_kip_ft",),
        lambda row: row["dead_moment_kip_ft"] < (1 - rules.AGREES_WITHIN) * row["by_load_kip_ft"],
        "{dead_load_klf:g} klf gives {by_load_kip_ft:,.0f} kip-ft, not {dead_moment_kip_ft:g}. Give one of the two.",
    ),
    Rule(
        ("girder_spacing_ft",),
        lambda row: row["girder_spacing_ft"] * INCHES_PER_FOOT < _LEAST_SPACING_OVER_DEPTH * row["depth_in"],
        "{girder_spacing_ft:g} ft is too close for girders {depth_in:g} in deep. Is it in metres?",
    ),
    Rule(
        ("fy_ksi", "fu_ksi"),
        lambda row: row["fy_ksi"] >= row["fu_ksi"],
        "Steel that yields at {fy_ksi:g} ksi does not break at {fu_ksi:g}. Are the two swapped?",
    ),
    Rule(
        ("continuous",),
        lambda row: (row["continuous"] == NO) & (row["region"] == "negative"),
        "A simple span has no negative moment. Is it continuous, or is the region positive?",
    ),
)
RULES = Rules(_derive, _SLIPS, _CONTRADICTIONS, (), (*rules.ANY_TABLE_CONFLICTS, rules.SPAN_CONFLICT))
