"""Details that each lie in range but cannot all be right, which is how most unit slips show."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rating.arrays import INCHES_PER_FOOT, Bools, Table
from rating.sections.shapes import shape_properties

# Wider than any steel bridge: Yura's slender test stringers had a span of 48 depths.
SPAN_OVER_DEPTH = (2.0, 80.0)
MAX_GIRDER_SPAN_OVER_DEPTH = 60.0


@dataclass(frozen=True)
class Rule:
    columns: tuple[str, ...]  # none of these is used when the rule is broken
    broken: Callable[[Table], Bools]
    message: str  # formatted with the row's values

    def explain(self, table: Table, row: int) -> str:
        return self.message.format(**{name: values[row] for name, values in table.items()})


def _slenderness(row: Table, depth: str) -> np.ndarray:
    return row["span_ft"] * INCHES_PER_FOOT / row[depth]


def _section_depth(row: Table) -> np.ndarray:
    return np.fmax(row["depth_in"], shape_properties(row["stringer_shape"])["depth_in"])


RULES: dict[str, tuple[Rule, ...]] = {
    "two_girder": (
        Rule(
            ("span_ft", "girder_depth_in"),
            lambda row: _slenderness(row, "girder_depth_in") > MAX_GIRDER_SPAN_OVER_DEPTH,
            "A depth of {girder_depth_in:g} in cannot span {span_ft:g} ft. Is it in feet, or the span in inches?",
        ),
        Rule(
            ("span_ft", "girder_depth_in"),
            lambda row: _slenderness(row, "girder_depth_in") < SPAN_OVER_DEPTH[0],
            "A depth of {girder_depth_in:g} in is too much for {span_ft:g} ft. Is either in metric units?",
        ),
        Rule(
            ("top_flange_thickness_in", "bottom_flange_thickness_in"),
            lambda row: row["top_flange_thickness_in"] + row["bottom_flange_thickness_in"] > row["girder_depth_in"] / 2,
            "The flanges fill more than half of the {girder_depth_in:g} in depth. Are they in millimetres?",
        ),
    ),
    "stringers": (
        Rule(
            ("span_ft", "depth_in"),
            lambda row: row["span_ft"] * INCHES_PER_FOOT / _section_depth(row) > SPAN_OVER_DEPTH[1],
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
}
