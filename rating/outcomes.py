"""Reduce the results of each span to one row a bridge: the worst of each kind."""

from collections.abc import Mapping
from typing import get_args

import numpy as np
import pandas as pd

from rating.arrays import (
    ROUNDING,
    YES,
    Table,
    first_known,
    first_match,
    known,
    look_up,
    only_where,
    row_count,
)
from rating.phrases import lists_name, merged
from schemas.results import Basis, RedundancyClass
from schemas.vehicles import H15

_SPAN_COLUMNS = ("span_id", "span_ft", "estimated_inputs", "limits")
_REDUNDANCY_COLUMNS = ("redundancy_class", "class_reason", "required_area_in2", "provided_area_in2", "rrf")
_MEMBER_COLUMNS = ("member", "governing_mode", "required_deck_stiffness_kip_in", "composite_deck", "continuous")
# An unknown result ranks after those known to fail and before those known to pass.
UNKNOWN_FACTOR = 1 - 2 * ROUNDING


def bridge_outcomes(bridges: Table, results: Mapping[str, Table]) -> Table:
    count = row_count(bridges)
    spans, members, vehicles = (
        pd.DataFrame(results[name]) for name in ("redundancy", "deck_bracing", "vehicle_ratings")
    )
    stringers = members[members["member"] == "stringer"]
    ranked_members = members[(members["member"] == "stringer") | members["h_rating_tons"].notna()]
    operating = vehicles[vehicles["level"] == "operating"]

    def each_bridge(frame: pd.DataFrame, column: str, how: str) -> np.ndarray:
        return frame.groupby("bridge")[column].agg(how).reindex(range(count)).to_numpy(float)

    spans["class_order"] = _order(spans["redundancy_class"], get_args(RedundancyClass))
    spans["spare_area"] = -spans["required_area_in2"]
    worst_span = _first_rows(spans, ["class_order", "rrf", "spare_area"], (*_SPAN_COLUMNS, *_REDUNDANCY_COLUMNS), count)
    worst_member = _first_rows(
        ranked_members, ["h_rating_tons", "governing_mode"], (*_SPAN_COLUMNS, *_MEMBER_COLUMNS), count
    )
    two_girder = bridges["family"] == "two_girder"
    outcome = worst_span | worst_member
    outcome["area_is_estimate"], outcome["rating_is_estimate"] = (
        known(worst["estimated_inputs"]) for worst in (worst_span, worst_member)
    )
    for name in ("span_id", "span_ft"):
        outcome[name] = np.where(two_girder, worst_span[name], worst_member[name])
    for name in ("estimated_inputs", "limits"):
        outcome[name] = merged(worst_span[name], worst_member[name])
    outcome["longest_rated_ft"] = np.where(
        two_girder, each_bridge(spans, "span_ft", "max"), each_bridge(stringers, "span_ft", "max")
    )
    outcome["longest_listed_ft"] = only_where(bridges["listed_family"] == bridges["family"], bridges["span_ft"])
    outcome["redundancy_class"] = np.where(
        known(outcome["span_ft"]),
        outcome["redundancy_class"],
        first_known(outcome["redundancy_class"], "unverified"),
    )

    bases = pd.concat([spans[["bridge", "basis"]], ranked_members[["bridge", "basis"]]])
    bases["order"] = _order(bases["basis"], get_args(Basis))
    least, most = each_bridge(bases, "order", "min"), each_bridge(bases, "order", "max")
    outcome["basis"] = first_match([(most == 0, "screening"), (least == 2, "detailed")], "partial")

    outcome["h_rating_tons"] = each_bridge(ranked_members, "h_rating_tons", "min")
    h_operating_tons = each_bridge(ranked_members, "h_operating_tons", "min")
    outcome["operating_rating_tons"] = np.fmin(each_bridge(operating, "rating_tons", "min"), h_operating_tons)
    outcome["legal_operating_factor"] = each_bridge(operating[operating["legal"] == YES], "rating_factor", "min")
    outcome["yield_shown"] = each_bridge(stringers.assign(shown=_yield_shown(stringers)), "shown", "min") == 1
    outcome["rated_spans"] = np.where(
        two_girder, each_bridge(spans, "span_id", "size"), each_bridge(stringers, "span_id", "size")
    )

    # The rated spans stand for the rest of the main unit.
    unit_share = np.fmax(bridges["main_spans"] / outcome["rated_spans"], 1)
    steel_tons = each_bridge(spans, "retrofit_steel_tons", "sum") * unit_share
    outcome["retrofit_steel_tons"] = only_where(known(outcome["required_area_in2"]), steel_tons)

    caps = {"nonredundant": 0.0, "unverified": UNKNOWN_FACTOR}
    factors = [
        outcome["rrf"],
        look_up(outcome["redundancy_class"], caps),
        outcome["legal_operating_factor"],
        h_operating_tons / H15.weight_tons,
    ]
    outcome["structural_factor"] = first_known(np.fmin.reduce(factors), UNKNOWN_FACTOR)
    return outcome


def _order(names: pd.Series, ranking: tuple[str, ...]) -> pd.Series:
    return names.map({name: position for position, name in enumerate(ranking)}).astype(float)


def _yield_shown(stringers: pd.DataFrame) -> np.ndarray:
    """Yield governs by the details alone. A low estimate of Fy would make it govern too easily."""
    assumed_fy = lists_name(stringers["estimated_inputs"].to_numpy(object), "fy_ksi")
    return ((stringers["governing_mode"] == "yield") & stringers["h_rating_tons"].notna()).to_numpy() & ~assumed_fy


def _first_rows(frame: pd.DataFrame, order: list[str], columns: tuple[str, ...], count: int) -> Table:
    """Each bridge's first row in that order; unknown for a bridge with none."""
    first = frame.sort_values([*order, "span_id"]).drop_duplicates("bridge").set_index("bridge").reindex(range(count))
    return {
        name: first[name].to_numpy(float) if first[name].dtype == float else first[name].to_numpy(object, na_value="")
        for name in columns
    }
