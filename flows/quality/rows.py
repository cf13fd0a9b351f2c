"""Expectations on each inventory and element row, from the declared fields. What breaks one becomes a finding."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_table
from flows.ingest.elements import ELEMENT_COLUMNS, ElementSheet
from flows.ingest.keys import accepted_rows
from flows.ingest.sheet import REJECTED, Sheet
from flows.quality.judge import Expectation
from flows.quality.validator import Validator, between, one_of
from rating.inputs.elements import SUM_TOLERANCE, sum_mismatch
from schemas.columns import Column, columns_of
from schemas.elements import QUANTITIES, ElementRecord
from schemas.inventory import InventoryRecord
from schemas.messages import not_a_choice, number_text, out_of_range

ROUNDING_FT = 1.0  # items 48 and 49 are rounded separately
YEARS_AHEAD = 5  # a bridge under contract may be listed before it is built
_YEARS = ("year_built", "year_reconstructed")
_CHECKED = [column for column in columns_of(InventoryRecord).values() if column.choices or column.low is not None]
_OF_ELEMENTS = [column for column in ELEMENT_COLUMNS.values() if column.low is not None]
_Sheet = TypeVar("_Sheet", bound=Sheet)


def check_rows(sheets: Sequence[Sheet], validator: Validator) -> None:
    table = accepted_rows(sheets, [column.name for column in _CHECKED])
    over_ft = pc.subtract(_in_range(table, "span_ft"), _in_range(table, "length_ft"))
    # Only the excess matters, and it has few distinct values.
    table = table.append_column("span_over_length_ft", pc.max_element_wise(over_ft, 0.0, skip_nulls=False))
    for year in _YEARS:
        table = table.append_column(f"{year}_ahead", pc.subtract(_in_range(table, year), date.today().year))
    expectations = [
        *map(_expectation, _CHECKED),
        between("span_over_length_ft", None, ROUNDING_FT, "span_ft is at most length_ft"),
        *(between(f"{year}_ahead", None, YEARS_AHEAD, f"{year} is not in the future") for year in _YEARS),
    ]
    *by_column, too_long, built, rebuilt = _broken("inventory rows", sheets, table, expectations, validator)

    for column, unexpected in zip(_CHECKED, by_column, strict=True):
        for sheet, rows in unexpected:
            values = sheet.typed[column.name].take(rows).to_pylist()
            if column.choices:
                sheet.drop_cells(column.name, rows, "unknown code", [not_a_choice(column, value) for value in values])
            else:
                messages = [out_of_range(column, value, suggest_unit=False) for value in values]
                sheet.drop_cells(column.name, rows, "value out of range", messages)
    for year, in_future in zip(_YEARS, (built, rebuilt), strict=True):
        for sheet, rows in in_future:
            sheet.drop_cells(year, rows, "value out of range", "The year lies in the future.")
    for sheet, rows in too_long:
        sheet.warn("span_ft", rows, "span longer than the bridge", "The longest span exceeds the structure's length.")
        sheet.bad_cells["span_ft"] += len(rows)


def check_elements(sheets: Sequence[ElementSheet], validator: Validator) -> None:
    table = accepted_rows(sheets, [column.name for column in _OF_ELEMENTS], ElementRecord)
    table = table.append_column("sum_mismatch", pa.array(sum_mismatch(to_table(table)), from_pandas=True))
    adds_up = between("sum_mismatch", None, SUM_TOLERANCE, "the condition states add up to the quantity")
    expectations = [*map(_expectation, _OF_ELEMENTS), adds_up]
    *by_column, mismatched = _broken("element rows", sheets, table, expectations, validator)

    for column, unexpected in zip(_OF_ELEMENTS, by_column, strict=True):
        for sheet, rows in unexpected:
            messages = [out_of_range(column, value) for value in sheet.typed[column.name].take(rows).to_pylist()]
            is_key = column.name not in QUANTITIES
            sheet.drop_cells(column.name, rows, "row has no usable key" if is_key else "value out of range", messages)
            if is_key:
                sheet.set_aside(rows, REJECTED)
    message = "The four condition states do not add up to this quantity, so an empty state is taken as unknown."
    for sheet, rows in mismatched:
        sheet.warn_of("quantity", np.setdiff1d(rows, sheet.faulty), "condition states do not add up", message)


def _expectation(column: Column) -> Expectation:
    if column.choices:
        return one_of(column.name, column.choices, f"{column.name} is a code of item {column.item}")
    description = f"{column.name} is from {number_text(column.low or 0)} to {number_text(column.high or 0)}"
    return between(column.name, column.low, column.high, description)


def _in_range(table: pa.Table, name: str) -> pa.ChunkedArray:
    """Null where it is not."""
    column, values = columns_of(InventoryRecord)[name], table[name]
    inside = pc.and_(pc.greater_equal(values, column.low or 0), pc.less_equal(values, column.high or 0))
    return pc.if_else(inside, values, None)


def _broken(
    scope: str, sheets: Sequence[_Sheet], table: pa.Table, expectations: Sequence[Expectation], validator: Validator
) -> Iterator[list[tuple[_Sheet, np.ndarray]]]:
    """For each expectation, the sheets that break it, each with its rows that do. `table` has their `accepted_rows`."""
    numbers, rows = table["sheet"].to_numpy(), table["row"].to_numpy()
    for found in validator.unexpected_rows(scope, table.drop_columns(["sheet", "row"]), expectations):
        yield [(sheets[number], rows[found][numbers[found] == number]) for number in np.unique(numbers[found])]
