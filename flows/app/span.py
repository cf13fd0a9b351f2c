"""Which details row a form is for, and its cells as text."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, StringConstraints

from flows.ingest.numbers import with_decimal_point
from flows.ingest.table import cell_text
from flows.template.rows import as_typed
from rating.inputs.choice import DEFAULT_SPAN_ID
from schemas.columns import columns_of
from schemas.details import DETAILS_TABLES
from schemas.inventory import BridgeKey

Cell = Annotated[str, StringConstraints(max_length=32_000)]  # as in Excel
Cells = dict[str, str]
Kind = Literal["two_girder", "stringers", "bracing"]


class Span(BaseModel):
    model_config = ConfigDict(frozen=True)

    state: str = ""
    number: str
    kind: Kind
    name: str = ""  # as `row_name` gives it; blank for a row that the run lacks


class Typed(BaseModel):
    span: Span
    cells: dict[str, Cell]
    whole: bool = False
    run: str = ""  # that the form was opened on


def field_names(kind: str) -> list[str]:
    return [name for name in columns_of(DETAILS_TABLES[kind]) if name not in columns_of(BridgeKey)]


def row_name(row: Mapping[str, Any]) -> str:
    """A span's two moment regions are separate rows."""
    return (row.get("span_id") or DEFAULT_SPAN_ID) + ", negative" * (row.get("region") == "negative")


def cells_of(kind: str, given: Mapping[str, Any]) -> Cells:
    """Of a row that a run stored."""
    typed = as_typed(kind, given)
    return completed(kind, {name: cell_text(value) for name, value in typed.items()})


def completed(kind: str, cells: Mapping[str, str]) -> Cells:
    """Every field and no other, with the span named."""
    whole = {name: cells.get(name, "").strip() for name in field_names(kind)}
    # One decimal comma would put every 1.125 of the sheet in doubt.
    numbers = (name for name in whole if columns_of(DETAILS_TABLES[kind])[name].is_number)
    whole |= {name: with_decimal_point(whole[name]) for name in numbers}
    return whole | {"span_id": whole["span_id"] or DEFAULT_SPAN_ID}
