"""Expectations on each inventory row, derived from the declared fields. What breaks one becomes a finding."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

import great_expectations.expectations as gxe
import numpy as np
import pandas as pd
import pyarrow as pa

from flows.ingest.sheet import Sheet
from flows.quality.validator import Validator
from schemas.arrow import ARROW_TYPES
from schemas.columns import Column, columns_of
from schemas.inventory import InventoryRecord
from schemas.messages import not_a_choice, number_text, out_of_range

ROUNDING_FT = 1.0  # items 48 and 49 are rounded separately
YEARS_AHEAD = 5  # a bridge under contract may be listed before it is built
_CHECKED = [column for column in columns_of(InventoryRecord).values() if column.choices or column.low is not None]


def check_rows(sheets: Sequence[Sheet], validator: Validator) -> None:
    frame = pa.concat_tables(_values(sheet) for sheet in sheets).to_pandas(strings_to_categorical=True)
    frame["span_over_length_ft"] = (frame["span_ft"] - frame["length_ft"]).where(
        _in_range(frame, "span_ft") & _in_range(frame, "length_ft")
    )
    frame["years_ahead"] = (frame["year_built"] - date.today().year).where(_in_range(frame, "year_built"))
    expectations = [
        *map(_expectation, _CHECKED),
        gxe.ExpectColumnValuesToBeBetween(
            column="span_over_length_ft", max_value=ROUNDING_FT, description="span_ft is at most length_ft"
        ),
        gxe.ExpectColumnValuesToBeBetween(
            column="years_ahead", max_value=YEARS_AHEAD, description="year_built is not in the future"
        ),
    ]
    *by_column, too_long, in_future = validator.unexpected_rows("inventory rows", frame, expectations)

    for column, unexpected in zip(_CHECKED, by_column, strict=True):
        for sheet, rows in _by_sheet(sheets, unexpected):
            values = sheet.typed[column.name].take(rows).to_pylist()
            if column.choices:
                sheet.drop_cells(column.name, rows, "unknown code", [not_a_choice(column, value) for value in values])
            else:
                messages = [out_of_range(column, value, suggest_unit=False) for value in values]
                sheet.drop_cells(column.name, rows, "value out of range", messages)
    for sheet, rows in _by_sheet(sheets, in_future):
        sheet.drop_cells("year_built", rows, "value out of range", "The year lies in the future.")
    for sheet, rows in _by_sheet(sheets, too_long):
        sheet.findings.warning(
            "span longer than the bridge",
            "The longest span exceeds the structure's length.",
            **sheet.where(rows, "span_ft"),
        )
        sheet.bad_cells["span_ft"] += len(rows)


def _expectation(column: Column) -> Any:
    if column.choices:
        description = f"{column.name} is a code of item {column.item}"
        return gxe.ExpectColumnValuesToBeInSet(
            column=column.name, value_set=list(column.choices), description=description
        )
    description = f"{column.name} is from {number_text(column.low or 0)} to {number_text(column.high or 0)}"
    return gxe.ExpectColumnValuesToBeBetween(
        column=column.name, min_value=column.low, max_value=column.high, description=description
    )


def _in_range(frame: pd.DataFrame, name: str) -> pd.Series:
    column = columns_of(InventoryRecord)[name]
    return frame[name].between(column.low or 0, column.high or 0)


def _values(sheet: Sheet) -> pa.Table:
    rows = len(sheet.lines)
    values = {
        column.name: sheet.typed.get(column.name, pa.nulls(rows, ARROW_TYPES[column.kind])) for column in _CHECKED
    }
    return pa.table(values).filter(sheet.accepted)


def _by_sheet(sheets: Sequence[Sheet], positions: np.ndarray) -> Iterator[tuple[Sheet, np.ndarray]]:
    """Positions among all the accepted rows, as rows of each sheet that has any."""
    start = 0
    for sheet in sheets if len(positions) else ():
        accepted = np.flatnonzero(sheet.accepted)
        own = positions[(positions >= start) & (positions < start + len(accepted))]
        if len(own):
            yield sheet, accepted[own - start]
        start += len(accepted)
