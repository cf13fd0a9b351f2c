"""The core layer, in DuckDB: one typed row a bridge."""

from collections.abc import Collection, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_arrow
from flows.ingest.sheet import Sheet
from flows.quality.repeats import skip_further_records
from flows.store.runs import last_runs
from schemas.arrow import arrow_schema
from schemas.inventory import InventoryRecord


def core_inventory(sheets: Sequence[Sheet]) -> pa.Table:
    skip_further_records(sheets)
    parts = [
        sheet.only_accepted(to_arrow(InventoryRecord, {"line": sheet.lines, **sheet.typed}, source=sheet.source))
        for sheet in sheets
    ]
    return pa.concat_tables([arrow_schema(InventoryRecord).empty_table(), *parts])


def with_held_states(inventory: pa.Table, held: Collection[str], out: Path) -> pa.Table:
    """A held state is rated from its last accepted inventory, if it has one."""
    if not held:
        return inventory
    parts = [inventory.filter(~pc.field("state").isin(list(held)))]
    for state, last in last_runs(out, held, with_inventory=True).items():
        kept = last.table("inventory", columns=list(InventoryRecord.model_fields), filters=pc.field("state") == state)
        parts.append(kept.cast(inventory.schema))
    return pa.concat_tables(parts)
