"""Report each details row whose bridge the inventory lacks, with the numbers that may have been meant."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pyarrow as pa

from flows.common.duck import query
from flows.common.findings import UNLISTED
from flows.common.wording import bridge_name
from flows.ingest.keys import KEY, numbered
from flows.ingest.sheet import Sheet
from flows.warehouse.matching import Matched
from rating.tables.arrays import Bools

OFFERED, OTHERS_SHOWN = 3, 3
MOST_SEARCHED = 200  # a file with more unknown numbers than this has another numbering, not slips
_MESSAGE = "No inventory record has this number, so the row is rated with traffic and condition unknown."
# Up to two wrong, missing, extra or swapped characters; one in a short number. Another state's must be the same number.
_NEAREST = f"""
    WITH folded AS (
        SELECT *, ltrim(whole, '0') AS bare FROM (
            SELECT *, translate(regexp_replace(upper(structure_number), '[^A-Z0-9]', '', 'g'), 'OIL', '011') AS whole
            FROM (SELECT *, true AS is_typed FROM typed UNION ALL BY NAME SELECT *, false AS is_typed FROM listed))
    ), pairs AS (
        SELECT typed.position AS typed, bridge.position AS bridge, bridge.in_scope, length(typed.bare) AS characters,
               abs(typed.span_ft - bridge.span_ft) AS span_apart_ft,
               least(damerau_levenshtein(typed.bare, bridge.bare),
                     CASE WHEN length(typed.whole) > length(typed.bare) AND length(bridge.whole) > length(bridge.bare)
                          THEN damerau_levenshtein(typed.whole, bridge.whole) END) AS slips
        FROM (FROM folded WHERE is_typed) AS typed JOIN (FROM folded WHERE NOT is_typed) AS bridge
          ON coalesce(typed.state = bridge.state, true) OR typed.bare = bridge.bare
    )
    SELECT typed, list(bridge ORDER BY NOT in_scope, span_apart_ft NULLS LAST, bridge)[:{OFFERED}]
    FROM (FROM pairs WHERE slips <= CASE WHEN characters > 4 THEN 2 ELSE 1 END
          QUALIFY slips = min(slips) OVER (PARTITION BY typed))
    GROUP BY typed
"""


def report_unlisted(inventory: pa.Table, matched: Matched, in_scope: Bools, sheets: Sequence[Sheet]) -> list[str]:
    """Gives the summary's lines: every row that may be mistyped, and a few of states that the inventory lacks."""
    rows = [
        (sheets[table["sheet"][n]], int(table["row"][n]), int(table["bridge"][n]), float(table["span_ft"][n]))
        for table in matched.details.values()
        for n in np.flatnonzero(table["bridge"] >= len(inventory))
    ]
    near = _near_matches(matched.bridges, in_scope[: len(inventory)], {row[2]: row[3] for row in rows})
    states, doubtful, others = inventory["state"].unique().to_pylist(), list[str](), list[str]()
    warnings = []
    for sheet, row, bridge, _ in rows:
        offered = " or ".join(map(bridge_name, near.get(bridge, ())))
        message = _MESSAGE + f" Did you mean {offered}?" * bool(offered)
        warnings.append((sheet, row, message))
        line = f"{sheet.place(row, 'structure_number')} [{sheet.typed['structure_number'][row]}]: {message}"
        (doubtful if offered or matched.bridges["state"][bridge].as_py() in (*states, None) else others).append(line)
    for sheet, of_sheet in groupby(warnings, lambda warning: warning[0]):
        _, sheet_rows, messages = zip(*of_sheet, strict=True)
        sheet.warn("structure_number", np.array(sheet_rows), UNLISTED, messages)
    if len(others) > OTHERS_SHOWN:
        hidden = len(others) - OTHERS_SHOWN
        others[OTHERS_SHOWN:] = [f"and {hidden:,} more of states that have no inventory in this run"]
    return doubtful + others if states else []


def _near_matches(
    bridges: pa.Table, listed_in_scope: Bools, spans_ft: dict[int, float]
) -> dict[int, list[dict[str, Any]]]:
    """The nearest spellings for each unlisted bridge: those in scope first, then by how well the span agrees."""
    if not spans_ft or not len(listed_in_scope):
        return {}
    keys, searched = numbered(bridges.select(KEY)), list(spans_ft)[:MOST_SEARCHED]
    given_ft = pa.array([spans_ft[bridge] for bridge in searched], from_pandas=True, type=pa.float64())
    typed = keys.take(searched).append_column("span_ft", given_ft)
    listed = keys.append_column("span_ft", bridges["span_ft"])[: len(listed_in_scope)]
    found = query(_NEAREST, typed=typed, listed=listed.append_column("in_scope", pa.array(listed_in_scope)))
    return {bridge: bridges.take(nearest).to_pylist() for bridge, nearest in found}
