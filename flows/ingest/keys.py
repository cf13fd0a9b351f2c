"""The state and number of each row, by which rows are compared and matched."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.ingest.sheet import Sheet
from schemas.arrow import arrow_schema
from schemas.columns import Row, columns_of
from schemas.inventory import BridgeKey, InventoryRecord

KEY = list(columns_of(BridgeKey))


def accepted_rows(sheets: Sequence[Sheet], names: Sequence[str] = KEY, model: type[Row] = InventoryRecord) -> pa.Table:
    """Those fields of each accepted row, null where a sheet lacks one, with the `sheet` and `row` that it stands in."""
    types, parts = arrow_schema(model), []
    for number, sheet in enumerate(sheets):
        rows = len(sheet.lines)
        values = {name: sheet.typed.get(name, pa.nulls(rows, types.field(name).type)) for name in names}
        parts.append(sheet.only_accepted(pa.table(values | {"sheet": np.full(rows, number), "row": np.arange(rows)})))
    return pa.concat_tables(parts)


def numbered(table: pa.Table) -> pa.Table:
    return table.append_column("position", pa.array(np.arange(len(table))))


def loose_numbers(numbers: pa.Array | pa.ChunkedArray | list[str]) -> pa.Array | pa.ChunkedArray:
    """Spreadsheets drop leading zeros, people drop padding, and pandas adds ".0"."""
    texts = pa.array(numbers, pa.string()) if isinstance(numbers, list) else numbers
    return pc.utf8_ltrim(pc.replace_substring_regex(pc.utf8_upper(texts), r"^'|\s|\.0$", ""), "0")
