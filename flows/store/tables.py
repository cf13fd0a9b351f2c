"""Read one table of a stored run."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from flows.errors import BridgerateError
from schemas.arrow import arrow_schema
from schemas.columns import columns_of
from schemas.notes import Note
from schemas.results import GIVEN_DETAILS, RESULT_TABLES

_MODELS = RESULT_TABLES | {"notes": Note} | {f"{kind}_details": model for kind, model in GIVEN_DETAILS.items()}


def read_table(folder: Path, name: str, columns: Sequence[str] | None, filters: Any, *, is_later: bool) -> pa.Table:
    """A table that came with a later version than the run's is empty, and such a column is unknown."""
    path, declared = folder / f"{name}.parquet", arrow_schema(_MODELS[name])
    names = list(columns or declared.names)
    if is_later:
        return declared.empty_table().select(names)
    try:
        stored = pq.read_schema(path).names
        present = columns and [column for column in columns if column in stored]
        table = pq.read_table(path, columns=present, filters=filters)
    except (OSError, pa.ArrowException) as error:
        raise BridgerateError(f"{path} cannot be read ({error}).") from None
    for column in names:
        if column not in stored:
            unknown = "" if columns_of(_MODELS[name])[column].is_list else None
            field = declared.field(column)
            table = table.append_column(field, pa.repeat(pa.scalar(unknown, field.type), len(table)))
    return table.select(names)
