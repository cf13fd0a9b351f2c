"""Details that each lie in range but do not fit one another or the inventory, which is how most unit slips show."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rating.arrays import INCHES_PER_FOOT, Bools, Floats, Table, first_known, is_any, known, only_where, translate
from rating.screening.estimates import deck_from_inventory
from rating.screening.scope import coded_continuous, has_steel_girders
from rating.sections.plate_girder import PLATES, PlateGirder
from rating.sections.shapes import shape_properties
from schemas import codes

# Wider than any steel bridge: Yura's slender test stringers had a span of 48 depths.
MIN_SPAN_OVER_DEPTH, MAX_GIRDER_SPAN_OVER_DEPTH, MAX_STRINGER_SPAN_OVER_DEPTH = 2.0, 60.0, 80.0
# Item 48 may be a clear span, and the inventory rounds to 0.1 m.
AGREES_WITHIN = 0.15
METRES_PER_FOOT = 0.3048
MAX_SERVICE_STRESS_KSI = 80  # an unfactored stress that no bridge steel would be given


@dataclass(frozen=True)
class Rule:
    columns: tuple[str, ...]
    broken: Callable[[Table], Bools]
    message: str  # formatted with the row's values

    def explain(self, table: Table, row: int) -> str:
        return self.message.format(**{name: values[row] for name, values in table.items()})


def beside_inventory(details: Table, record: Table) -> Table:
    """The details, with what the rules need from the inventory under names that begin `listed_`."""
    girders = has_steel_girders(record)
    listed = record | {
        "girder_span_ft": only_where(girders, record["span_ft"]),
        "continuous": coded_continuous(record),
        "deck": first_known(*deck_from_inventory(record)),
        "structure": translate(record["material_code"], codes.MATERIALS)
        + ", "
        + translate(record["design_code"], codes.DESIGNS),
        "as_other": known(record["material_code"]) & known(record["design_code"]) & ~girders,
    }
    return details | {f"listed_{name}": values for name, values in listed.items()}


def _differs(given: Floats, listed: Floats) -> Bools:
    return abs(given / listed - 1) > AGREES_WITHIN


def _span_is_vouched_for(row: Table) -> Bools:
    return known(row["listed_girder_span_ft"]) & ~_differs(row["span_ft"], row["listed_girder_span_ft"])


def _slenderness(row: Table, depth_in: Floats) -> Floats:
    ratio: Floats = (
        first_known(row["span_ft"], only_where(row["span_id"] == "", row["listed_girder_span_ft"]))
        * INCHES_PER_FOOT
        / depth_in
    )
    return ratio


def _girder_too_shallow(row: Table) -> Bools:
    return _slenderness(row, row["girder_depth_in"]) > MAX_GIRDER_SPAN_OVER_DEPTH


def _stringer_too_shallow(row: Table) -> Bools:
    depth_in = first_known(row["depth_in"], shape_properties(row["stringer_shape"])["depth_in"])
    return np.asarray(row["span_ft"] * INCHES_PER_FOOT / depth_in > MAX_STRINGER_SPAN_OVER_DEPTH)


def _bracing_depth(row: Table) -> Floats:
    return first_known(row["web_depth_in"], shape_properties(row["girder_shape"])["depth_in"])


def _most_moment_kip_ft(row: Table) -> Floats:
    plates = PlateGirder(row["web_depth_in"], **{name: row[name] for name in PLATES})
    sx_in3 = first_known(plates.sx_in3, shape_properties(row["girder_shape"])["sx_in3"])
    return np.asarray(sx_in3 * MAX_SERVICE_STRESS_KSI / INCHES_PER_FOOT)


_SPAN_IN_INCHES = Rule(
    ("span_ft",),
    lambda row: row["span_ft"] > 8 * row["listed_span_ft"],
    "{span_ft:g} ft is far more than the inventory's longest span, {listed_span_ft:.0f} ft. Is it in inches?",
)

_SPAN_IN_METRES = Rule(
    ("span_ft",),
    lambda row: (
        is_any(row["span_id"], ("", "1"))
        & (abs(row["span_ft"] / row["listed_girder_span_ft"] / METRES_PER_FOOT - 1) < 0.03)
    ),
    "{span_ft:g} is the inventory's span of {listed_span_ft:.0f} ft in metres. For another span, give a span_id.",
)

# A broken rule drops its columns, before the next rule is tried. Where either of two values may be wrong, both go.
SLIPS: dict[str, tuple[Rule, ...]] = {
    "two_girder": (
        _SPAN_IN_INCHES,
        _SPAN_IN_METRES,
        Rule(
            ("girder_spacing_ft",),
            lambda row: (
                row["girder_spacing_ft"]
                < np.minimum(first_known(row["roadway_width_ft"], row["listed_roadway_width_ft"]) * 0.35, 11)
            ),
            "{girder_spacing_ft:g} ft is too close for two girders under this roadway. Is it in metres?",
        ),
        Rule(
            ("girder_depth_in",),
            lambda row: _girder_too_shallow(row) & _span_is_vouched_for(row),
            "{girder_depth_in:g} in is too shallow for the span. Is it in feet?",
        ),
        Rule(
            ("span_ft", "girder_depth_in"),
            _girder_too_shallow,
            "A depth of {girder_depth_in:g} in cannot span {span_ft:g} ft. Is it in feet, or the span in inches?",
        ),
        Rule(
            ("span_ft", "girder_depth_in"),
            lambda row: row["span_ft"] * INCHES_PER_FOOT / row["girder_depth_in"] < MIN_SPAN_OVER_DEPTH,
            "A depth of {girder_depth_in:g} in is too much for {span_ft:g} ft. Is either in metric units?",
        ),
        Rule(
            ("top_flange_thickness_in", "bottom_flange_thickness_in"),
            lambda row: row["top_flange_thickness_in"] + row["bottom_flange_thickness_in"] > row["girder_depth_in"] / 2,
            "The flanges fill more than half of the {girder_depth_in:g} in depth. Are they in millimetres?",
        ),
    ),
    "stringers": (
        _SPAN_IN_INCHES,
        replace(
            _SPAN_IN_METRES,
            broken=lambda row: _SPAN_IN_METRES.broken(row) & (row["listed_design_code"] == codes.STRINGER),
        ),
        Rule(
            ("span_ft", "depth_in"),
            _stringer_too_shallow,
            "This stringer cannot span {span_ft:g} ft. Is the span in inches, or the depth in feet?",
        ),
        Rule(
            ("flange_distance_in",),
            lambda row: (
                (row["flange_distance_in"] > row["depth_in"]) | (row["flange_distance_in"] < row["depth_in"] / 2)
            ),
            "{flange_distance_in:g} in between the flanges does not fit a depth of {depth_in:g} in.",
        ),
        Rule(
            ("stringers_in_contact",),
            lambda row: row["stringers_in_contact"] > row["stringers"],
            "{stringers_in_contact:g} stringers in contact is more than the {stringers:g} in the span.",
        ),
    ),
    "bracing": (
        _SPAN_IN_INCHES,
        _SPAN_IN_METRES,
        Rule(("girders",), lambda row: row["girders"] < 2, "Braces need two or more girders."),
        Rule(
            ("span_ft", "web_depth_in"),
            lambda row: row["span_ft"] * INCHES_PER_FOOT / _bracing_depth(row) > MAX_GIRDER_SPAN_OVER_DEPTH,
            "This girder cannot span {span_ft:g} ft. Is the span in inches, or the depth in feet?",
        ),
        Rule(
            ("unbraced_length_ft",),
            lambda row: row["unbraced_length_ft"] > row["span_ft"],
            "{unbraced_length_ft:g} ft between braces is more than the span. Is it in inches?",
        ),
        Rule(
            ("brace_depth_in",),
            lambda row: row["brace_depth_in"] > 1.1 * _bracing_depth(row),
            "A brace {brace_depth_in:g} in deep does not fit this girder.",
        ),
        Rule(
            ("cross_frames_per_line",),
            lambda row: row["cross_frames_per_line"] >= row["girders"],
            "{girders:g} girders have no room for {cross_frames_per_line:g} cross-frames in a line.",
        ),
        Rule(
            ("dead_moment_kip_ft", "construction_moment_kip_ft"),
            lambda row: (
                np.fmax(row["dead_moment_kip_ft"], row["construction_moment_kip_ft"]) > _most_moment_kip_ft(row)
            ),
            "This girder cannot carry such a moment. Is it in kip-inches?",
        ),
    ),
}


def _span_conflicts(row: Table, listed_ft: Floats) -> Bools:
    """A bridge with other spans may well have a shorter one."""
    only_span = (row["listed_main_spans"] == 1) & is_any(row["span_id"], ("", "1"))
    found: Bools = _differs(row["span_ft"], listed_ft) & (only_span | (row["span_ft"] > listed_ft))
    return found


def _deck_conflicts(row: Table) -> Bools:
    same = (row["deck"] == row["listed_deck"]) | (
        (row["deck"] == "timber_laminated") & (row["listed_deck"] == "timber_plank")
    )
    found: Bools = known(row["deck"]) & known(row["listed_deck"]) & ~same
    return found


_SPAN_CONFLICT = "The span is {span_ft:g} ft, and the inventory's longest is {listed_span_ft:.0f} ft."
_ANY_TABLE = (
    Rule(
        ("structure_number",),
        lambda row: row["listed_as_other"],
        "The inventory lists the main span as {listed_structure}.",
    ),
    Rule(("deck",), _deck_conflicts, "The deck is {deck}, and the inventory's item 107 is {listed_deck_code}."),
)

# A broken rule is reported on its first column. The details still win.
CONFLICTS: dict[str, tuple[Rule, ...]] = {
    "two_girder": (
        *_ANY_TABLE,
        Rule(("span_ft",), lambda row: _span_conflicts(row, row["listed_girder_span_ft"]), _SPAN_CONFLICT),
        Rule(
            ("roadway_width_ft",),
            lambda row: _differs(row["roadway_width_ft"], row["listed_roadway_width_ft"]),
            "The roadway is {roadway_width_ft:g} ft, and {listed_roadway_width_ft:.1f} ft in the inventory.",
        ),
        Rule(
            ("continuous",),
            lambda row: abs(row["continuous"] - row["listed_continuous"]) == 1,
            "The inventory says otherwise: its item 43A is {listed_material_code}.",
        ),
        Rule(
            ("girders",),
            lambda row: abs(first_known(row["girders"], 2) - row["listed_beam_lines"]) > 0,
            "The inventory gives {listed_beam_lines:g} beam lines.",
        ),
    ),
    "bracing": (
        _ANY_TABLE[0],
        Rule(("span_ft",), lambda row: _span_conflicts(row, row["listed_girder_span_ft"]), _SPAN_CONFLICT),
    ),
    "stringers": (
        *_ANY_TABLE,
        Rule(
            ("span_ft",),
            lambda row: _span_conflicts(
                row, only_where(row["listed_design_code"] == codes.STRINGER, row["listed_span_ft"])
            ),
            _SPAN_CONFLICT,
        ),
        Rule(
            ("lanes",),
            lambda row: abs(row["lanes"] - row["listed_lanes"]) > 0,
            "The inventory gives {listed_lanes:g} lanes.",
        ),
    ),
}
