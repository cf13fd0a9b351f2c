"""Which columns of each rating table are inputs, and where a row's value came from."""

from collections.abc import Mapping
from typing import Any

from schemas.columns import LIST_SEPARATOR, columns_of
from schemas.details import BracingDetails, DeckColumns, Plates, SpanKey

# The first list of a row that names the input says where it came from. One that no list names was computed.
SOURCE_LISTS = {"estimated_inputs": "estimate", "given_inputs": "details", "inventory_inputs": "inventory"}
COMPUTED, UNKNOWN = "computed", "not on file"


def _inputs(
    *names: str, rests_on: Mapping[str, tuple[str, ...]] = {}, **synonyms: tuple[str, ...]
) -> dict[str, dict[str, tuple[str, ...]]]:
    """For each result column and each list, the names that count. What rests on an estimate is one too."""
    return {
        name: {
            list_name: (name, *synonyms.get(name, ()), *(rests_on.get(name, ()) if source == "estimate" else ()))
            for list_name, source in SOURCE_LISTS.items()
        }
        for name in names
    }


_PLATES = tuple(columns_of(Plates))
_SECTION = ("stringer_shape", "girder_depth_in", *_PLATES)
INPUT_COLUMNS = {
    "redundancy": _inputs(
        *("span_ft", "girder_spacing_ft", "girder_depth_in", "panels", "roadway_width_ft", "dead_load_klf"),
        *("live_load_kip", "continuous", "composite_deck", "top_laterals", "bottom_laterals", "transverse_bracing"),
        *("lateral_shape", "lateral_area_in2", "lateral_fy_ksi", "lateral_loss_pct", "lateral_connection_kip"),
        lateral_fy_ksi=("fy_ksi",),
    ),
    "deck_bracing": _inputs(
        *("span_ft", "members", "spacing_ft", "unbraced_length_ft", "shape", "depth_in", "flange_distance_in"),
        *("sx_in3", "iyc_in4", "j_in4", *_PLATES, "fy_ksi", "section_loss_pct", "dead_load_klf", "lanes"),
        *("distribution_factor", "continuous", "composite_deck", *columns_of(DeckColumns)),
        members=("stringers",),
        spacing_ft=("stringer_spacing_ft", "girder_spacing_ft"),
        shape=("stringer_shape",),
        depth_in=("girder_depth_in",),
        rests_on=dict.fromkeys(("depth_in", "flange_distance_in", "sx_in3", "iyc_in4", "j_in4"), _SECTION)
        | {"unbraced_length_ft": ("cross_frames", "panels", "transverse_bracing")}
        | {"distribution_factor": ("stringer_spacing_ft", "girder_spacing_ft", "lanes")},
        section_loss_pct=("girder_loss_pct",),
    ),
    "girder_bracing": _inputs(
        *(name for name in columns_of(BracingDetails) if name not in (*columns_of(SpanKey), "notes", "region"))
    ),
}
# Blank in most rows because they do not apply, so a blank one is not worth showing.
SHOWN_WHEN_BLANK = {
    "redundancy": (
        "top_laterals",
        "bottom_laterals",
        "transverse_bracing",
        "lateral_area_in2",
        "lateral_connection_kip",
    ),
    "deck_bracing": (),
    "girder_bracing": (),
}


def input_source(table: str, column: str, row: Mapping[str, Any]) -> str:
    if row[column] is None:
        return UNKNOWN
    for list_name, source in SOURCE_LISTS.items():
        if set(INPUT_COLUMNS[table][column][list_name]) & set(row[list_name].split(LIST_SEPARATOR)):
            return source
    return COMPUTED
