"""The inputs of girder bracing. Members are never estimated: a check that lacks its data is left unchecked."""

from collections.abc import Mapping

import numpy as np

from rating.girder_bracing.section import girder_section
from rating.girder_bracing.system import BEAM_TYPES, factored_moment
from rating.inputs.choice import DEFAULT_SPAN_ID, Inputs
from rating.inputs.scope import coded_continuous, has_steel_girders, main_span_ft
from rating.loads.moments import uniform_moment
from rating.sections.plate_girder import PLATES, girder_of_web
from rating.sections.shapes import shape_properties
from rating.tables.arrays import NO, YES, Floats, Table, Texts, first_known, is_any, known, only_where, row_count
from rating.tables.names import Name, Names, names_of
from rating.tables.phrases import lists_name, names_where
from schemas.details import BracingDetails
from schemas.policy import StabilityPolicy

# What a two_girder or stringers row of the same span says, by the bracing table's names.
_SHARED: Names = ("span_ft", "dead_load_klf")
_FROM_TWO_GIRDER: dict[Name, Name] = {
    name: name for name in (*_SHARED, "girder_spacing_ft", "continuous", *PLATES, "web_depth_in", "girders")
} | {"section_loss_pct": "girder_loss_pct"}
_FROM_STRINGERS: dict[Name, Name] = {name: name for name in (*_SHARED, "section_loss_pct")} | {
    "girders": "stringers",
    "girder_spacing_ft": "stringer_spacing_ft",
    "girder_shape": "stringer_shape",
    "brace_lines": "cross_frames",
}


def bracing_inputs(details: Mapping[str, Table], bridges: Table, policy: StabilityPolicy) -> Table:
    inputs = Inputs(BracingDetails, _with_same_span(details, bridges), bridges, "multi_girder")
    row, given, record = inputs.values, inputs.given, inputs.record
    row["region"] = first_known(given["region"], "positive")
    spans = _span_keys(given)
    with_pier = {span for span, region in zip(spans, row["region"], strict=True) if region == "negative"}
    over_pier = np.array([span in with_pier for span in spans], dtype=bool)
    continuous = inputs.take("continuous", inventory=np.where(over_pier, np.nan, coded_continuous(record)))
    row["continuous"] = first_known(continuous, only_where(over_pier, np.full(inputs.rows, YES)))
    inputs.mark_estimated("continuous", ~known(row["continuous"]))

    listed_ft = only_where(has_steel_girders(record), record["span_ft"])
    span_ft = inputs.take(
        "span_ft",
        inventory=only_where(inputs.is_main_span & known(main_span_ft(record)), listed_ft),
        estimate=listed_ft,
    )
    lines = inputs.take("brace_lines", estimate=np.maximum(np.floor(span_ft / given["unbraced_length_ft"]) - 1, 1))
    inputs.take("unbraced_length_ft", estimate=span_ft / (lines + 1))
    # Braces follow a skew up to the limit, and are square to the girders beyond it.
    inputs.take("skew_deg", estimate=np.where(record["skew_deg"] <= policy.max_skew_deg, record["skew_deg"], 0.0))
    inputs.take("cb", estimate=1.0)
    row["full_line_assumed"] = ~known(given["cross_frames_per_line"]) & (given["girders"] > 2)
    frames = inputs.take("cross_frames_per_line", estimate=given["girders"] - 1)
    inputs.take("cross_frame_bay", estimate="exterior")
    is_beam = is_any(given["brace_type"], BEAM_TYPES)
    inputs.derive("brace_depth_in", only_where(is_beam, shape_properties(given["brace_shape"])["depth_in"]))
    inputs.mark_estimated("connection_plate_width_in", ~known(given["connection_plate_width_in"]))
    row |= girder_section(row, shape_properties(row["girder_shape"]))

    loads_known = known(given["dead_load_klf"]) | known(given["dead_moment_kip_ft"])
    simple_ft = only_where((row["continuous"] != YES) & loads_known & known(row["ix_in4"]), span_ft)
    construction_klf = first_known(
        given["construction_load_klf"], policy.construction_load_ksf * given["girder_spacing_ft"]
    )
    dead = inputs.take("dead_moment_kip_ft", estimate=uniform_moment(given["dead_load_klf"], simple_ft))
    construction = inputs.take("construction_moment_kip_ft", estimate=uniform_moment(construction_klf, simple_ft))
    row["factored_moment_kip_ft"] = factored_moment(dead, construction, policy)

    row["assumed"] = _assumed(inputs)
    # Each unread cell counts, since the default of a blank may be the better case.
    layout: Table = {
        "cross_frame_bay": frames < given["girders"] - 1,
        "continuous": ~(given["girders"] > 3) | ~known(given["dead_moment_kip_ft"]),
    }
    return row | inputs.provenance(
        {name: np.full(inputs.rows, True) for name in names_of(BracingDetails) if name not in layout} | layout
    )


def _assumed(inputs: Inputs) -> Texts:
    """The inputs whose true value could be worse than what stands in for it. A pass cannot rest on them."""
    row, given = inputs.values, inputs.given
    layout: Names = ("brace_lines", "unbraced_length_ft", "skew_deg")
    blank: Table = {name: inputs.any_estimated(name) & inputs.left_blank(name) for name in layout}
    blank["span_ft"] = inputs.any_estimated("span_ft")
    blank["curved"] = inputs.left_blank("curved")
    leans = row["cross_frames_per_line"] < row["girders"] - 1
    blank["staggered"] = inputs.left_blank("staggered") & leans
    # Braces are skewed no more than their bridge.
    blank["skew_deg"] &= ~(inputs.record["skew_deg"] <= row["skew_deg"])
    blank["construction_moment_kip_ft"] = inputs.any_estimated("construction_moment_kip_ft") & ~known(
        given["construction_load_klf"]
    )
    flanges = girder_of_web(given)
    weaker_below = flanges.bottom_flange_iy_in4 < flanges.top_flange_iy_in4
    blank["region"] = ~known(given["region"]) & (row["continuous"] != NO) & weaker_below
    some_plates = np.logical_or.reduce([known(given[name]) for name in PLATES])
    blank |= {
        name: some_plates & known(given["girder_shape"]) & ~known(given[name]) for name in (*PLATES, "web_depth_in")
    }
    return names_where({name: inputs.unread(name) | blank.get(name, False) for name in names_of(BracingDetails)})


def _with_same_span(details: Mapping[str, Table], bridges: Table) -> Table:
    """Fill a bracing row's blanks from the row that describes the same span in its bridge's own table."""
    bracing, girders = dict(details["bracing"]), details["two_girder"]
    flanges_in = girders["top_flange_thickness_in"] + girders["bottom_flange_thickness_in"]
    girders = girders | {
        "web_depth_in": girders["girder_depth_in"] - flanges_in,
        "girders": first_known(girders["girders"], 2.0),
    }
    # On a two-girder bridge the stringers are only the floor system.
    floor_system = bridges["family"][bracing["bridge"]] == "two_girder"
    girders["girder_loss_pct"] = _worst_if_unread(girders, "girder_loss_pct")
    stringers = details["stringers"] | {"section_loss_pct": _worst_if_unread(details["stringers"], "section_loss_pct")}
    bracing["section_loss_pct"] = np.full(row_count(bracing), np.nan)
    # A section is given as a shape or as plates, and one kind never stands in for the other.
    has_plates = np.logical_or.reduce([known(bracing[name]) for name in PLATES])
    wanted = dict.fromkeys((*PLATES, "web_depth_in"), ~known(bracing["girder_shape"])) | {"girder_shape": ~has_plates}
    for other, names, may_lend in (
        (girders, _FROM_TWO_GIRDER, True),
        (stringers, _FROM_STRINGERS, ~floor_system),
    ):
        if row_count(other) and row_count(bracing):
            position = {key: row for row, key in enumerate(_span_keys(other))}
            rows = np.array([position.get(key, -1) for key in _span_keys(bracing)])
            for name, other_name in names.items():
                lends = (rows >= 0) & may_lend & wanted.get(name, True)
                bracing[name] = first_known(bracing[name], only_where(lends, other[other_name][rows]))
    bracing["brace_lines"] = only_where(bracing["brace_lines"] > 0, bracing["brace_lines"])
    return bracing


def _worst_if_unread(details: Table, loss: Name) -> Floats:
    return np.where(lists_name(details["unread"], loss), 100.0, details[loss])


def _span_keys(table: Table) -> list[tuple[int, str]]:
    return list(zip(table["bridge"].tolist(), first_known(table["span_id"], DEFAULT_SPAN_ID), strict=True))
