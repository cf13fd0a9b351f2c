"""The calculation sheets that the one-file page carries."""

import logging
from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flows.reports import lists
from flows.reports.sheet.gather import SHEET_TABLES, sheet_of
from flows.reports.sheet.points import bridge_keys
from flows.reports.sheet.render import sheet_body
from schemas.policy import Policy

SHEETS = 5  # each adds about 13 kB to the page, and about 50 ms to a run


def top_sheets(
    results: Mapping[str, pa.Table], manifest: Mapping[str, Any], policy: Policy, most: int
) -> dict[str, str]:
    """The bodies of the first in inspection order, by `bridge_keys`."""
    leaders = results["priorities"].filter(pc.field("inspection_rank") <= most)
    if not len(leaders):
        return {}
    top = leaders.take(lists.orders(leaders)["inspection"][:most])
    # One pass over each long table serves every sheet.
    numbers = top["structure_number"].combine_chunks()
    few = {name: results[name].filter(pc.is_in(results[name]["structure_number"], numbers)) for name in SHEET_TABLES}
    keys = {name: bridge_keys(table) for name, table in few.items()}
    sheets = {}
    for key in bridge_keys(top):
        own = {name: table.filter(pc.equal(keys[name], key)) for name, table in few.items()}
        try:
            sheets[key.as_py()] = sheet_body(sheet_of(own, manifest, policy))
        except Exception as error:
            # A sheet is not worth losing the run for. The page then gives the command, which shows the error.
            logging.getLogger(__name__).warning(
                "The dashboard lacks the calculation sheet of %r: %r", key.as_py(), error
            )
    return sheets
