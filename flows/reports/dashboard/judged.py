"""Every judgment that a bridge's page shows, as more columns. The page's script makes none."""

import re
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_numpy, to_table
from flows.reports.sheet.verdicts import bracing_verdict, no_stiffness_verdict, passes, ratio_shown
from rating.tables.arrays import YES, Floats, each_distinct, known
from rating.tables.names import Names
from rating.tables.phrases import lists_name

_OF_DANIELS = re.compile("rrf|refined_|required_connection|required_area_(?!low|high)|diagonal_buckling")


def with_columns(table: pa.Table, columns: Mapping[str, object]) -> pa.Table:
    for name, values in columns.items():
        table = table.append_column(name, pa.array(values, from_pandas=True))
    return table


def marked(table: pa.Table, *names: str) -> pa.Table:
    for name in names:
        ratios = to_numpy(table[name])
        shown = each_distinct(partial(ratio_shown, name), ratios)
        table = with_columns(table, {f"{name}_passes": passes(name, ratios), f"{name}_shown": shown})
    return table


def _redundancy(table: pa.Table) -> pa.Table:
    # Where Daniels' figures do not count, the page leaves them out.
    counts = pa.array(to_numpy(table["system_alone"]) != YES)
    for place, name in enumerate(table.column_names):
        if _OF_DANIELS.match(name):
            table = table.set_column(place, name, pc.if_else(counts, table[name], None))
    span = to_table(table)
    connection_kip = span["lateral_connection_kip"]
    factor: Floats = connection_kip / span["required_connection_kip"]
    columns = {
        "rrf_connection": factor,
        "connection_governs": known(factor)
        & ~passes("rrf_connection", factor)
        & (connection_kip < span["lateral_fy_ksi"] * span["provided_area_in2"]),
        "provided_is_estimate": lists_name(span["estimated_inputs"], "lateral_loss_pct", "lateral_area_in2"),
        "analysis_is_estimate": (span["basis"] != "detailed") | (span["plates_given"] != YES),
    }
    table = with_columns(table, columns)
    return marked(table, "refined_rrf", *(name for name in table.column_names if name.startswith("rrf_")))


def _deck_bracing(table: pa.Table) -> pa.Table:
    names: Names = "basis", "required_deck_stiffness_kip_in", "unbraced_moment_kip_ft", "yield_moment_kip_ft"
    return with_columns(table, {"needs_no_stiffness": no_stiffness_verdict(to_table(table, names))})


def _vehicle_ratings(table: pa.Table) -> pa.Table:
    """The lower of the two methods."""
    keys, lowest = ["bridge", "span_id", "vehicle", "legal", "level"], ["rating_factor", "rating_tons", "row"]
    groups = with_columns(table, {"row": np.arange(len(table))}).group_by(keys).aggregate([(n, "min") for n in lowest])
    return marked(groups.sort_by("row_min").drop_columns("row_min"), "rating_factor_min")


def _girder_bracing(table: pa.Table) -> pa.Table:
    judged = table.select(["passes", "governing_check", "limits", "unchecked", "estimated_inputs"]).to_pylist()
    table = marked(table, *(name for name in table.column_names if name.endswith("_utilization")))
    return with_columns(table, {"verdict": list(map(bracing_verdict, judged))})


JUDGES: dict[str, Callable[[pa.Table], pa.Table]] = {
    "redundancy": _redundancy,
    "deck_bracing": _deck_bracing,
    "vehicle_ratings": _vehicle_ratings,
    "girder_bracing": _girder_bracing,
    "retrofits": lambda table: table,
}
