"""Arrow schemas, derived from the declared fields."""

from datetime import date
from functools import cache

import pyarrow as pa

from schemas.columns import Row, columns_of

ARROW_TYPES = {str: pa.string(), float: pa.float64(), int: pa.int64(), bool: pa.bool_(), date: pa.date32()}


@cache
def arrow_schema(model: type[Row]) -> pa.Schema:
    """The table's schema. Each field carries its unit and description into Parquet."""
    return pa.schema(
        pa.field(
            column.name,
            ARROW_TYPES[column.kind],
            metadata={"unit": column.unit, "description": column.description},
        )
        for column in columns_of(model).values()
    )
