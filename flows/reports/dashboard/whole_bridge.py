"""What a bridge's page shows of the whole-bridge analysis. Screened spans have none, and add nothing to the page."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flows.reports import lists
from flows.reports.dashboard.judged import marked, with_columns
from flows.reports.sheet import broken_bridge, collapse_curve
from flows.reports.sheet.gather import rows_of
from flows.reports.sheet.verdicts import system_verdict
from flows.reports.sheet.working import as_table
from rating.system.bridges import whole_bridges
from schemas.policy import Policy
from schemas.provenance import INPUT_COLUMNS, WHOLE_BRIDGE

DRAWN_BRIDGES = 50  # each adds about 3 kB to the page
RESULTS = (
    *("system_rrf", "system_fracture_panel", "system_governing_member", "system_deflection_in"),
    *("required_top_lateral_area_in2", "required_cross_brace_area_in2"),
)
WORDS = {
    "bridge": broken_bridge.CAPTION,
    "curve": collapse_curve.CAPTION,
    "mechanism": broken_bridge.MECHANISM,
    "notDrawn": f"The page draws the worst analyzed span of the first {DRAWN_BRIDGES} analyzed bridges in inspection "
    "order. The calculation sheet draws every one.",
}


def judged_spans(spans: pa.Table) -> pa.Table:
    verdicts = [system_verdict(row) for row in spans.select(["basis", *RESULTS]).to_pylist()]
    shown = "bridge", "span_id", "basis", "input_list", *RESULTS, *INPUT_COLUMNS[WHOLE_BRIDGE]
    return with_columns(marked(spans.select(shown), "system_rrf"), {"verdict": verdicts})


def drawings(spans: pa.Table, results: Mapping[str, pa.Table], policy: Policy) -> list[dict[str, Any]]:
    analyzed = spans.filter(pc.field("system_rrf").is_valid())
    if not len(analyzed):
        return []
    order = lists.orders(results["priorities"])["inspection"].combine_chunks()
    analyzed = analyzed.append_column("place", pc.index_in(analyzed["bridge"].cast(order.type), order))
    analyzed = analyzed.sort_by([("place", "ascending"), ("system_rrf", "ascending")])
    found = []
    for place in analyzed["place"].unique()[:DRAWN_BRIDGES]:
        [row] = analyzed.slice(pc.index(analyzed["place"], place).as_py(), 1).to_pylist()
        fractures = results["fractures"].filter(rows_of(row) & (pc.field("span_id") == row["span_id"])).to_pylist()
        [bridge] = whole_bridges(as_table("redundancy", row), policy)
        figures = {
            "view": broken_bridge.worst_crack(bridge, row),
            "curve": collapse_curve.collapse_curve(fractures),
        }
        found.append({"bridge": row["bridge"], "span_id": row["span_id"]} | figures)
    return found
