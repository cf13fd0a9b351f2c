"""A details table's text cells to typed values, each checked by its pydantic field."""

import re
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any

import numpy as np
import pyarrow as pa
from pydantic import TypeAdapter, ValidationError

from flows.convert import to_numpy
from flows.errors import InputRefusedError
from flows.findings import Findings, place
from flows.ingest.cells import (
    BLANKS,
    parse_column,
    parse_state,
    parse_yes_no,
    squash,
    text_column,
    trim,
    whole,
)
from flows.ingest.headers import Match, match_header
from flows.ingest.numbers import DecimalMark, decimal_mark, parse_number
from flows.ingest.sheet import SKIPPED, Sheet
from flows.ingest.table import TextTable
from rating.arrays import Table, blank_table, known
from rating.phrases import Phrases
from rating.screening.consistency import RULES
from rating.sections.shapes import shape_name
from schemas.columns import Row, columns_of
from schemas.details import DETAILS_TABLES, SpanKey
from schemas.messages import explain_invalid, suggestion

KEYS = tuple(columns_of(SpanKey))
# Columns for the reader alone: remarks, and what the template shows for reference.
_NOT_INPUT = re.compile(r"\s*(notes?|remarks?|comments?|ref\b.*)\s*", re.IGNORECASE | re.DOTALL)


def read_details(table: TextTable, kind: str, findings: Findings) -> Sheet:
    model = DETAILS_TABLES[kind]
    matches = _match_columns(table, model, findings)
    cells = table.cells([position for position, _ in matches.values()], typed_by_hand=True)
    raw = {name: cells.columns[position] for name, (position, _) in matches.items()}
    headers = {name: table.header[position] for name, (position, _) in matches.items()}
    sheet = Sheet(table.source, kind, f"{kind} details", headers, raw, cells, findings)
    sheet.skip_repeated_headers()

    inputs = [name for name in raw if name not in KEYS]
    # A row with keys alone, as in an untouched template, says nothing about its bridge.
    says_nothing = ~np.logical_or.reduce(
        [np.zeros(len(sheet.lines), dtype=bool), *(_filled(raw[name]) for name in inputs)]
    )
    sheet.set_aside(np.flatnonzero(says_nothing), SKIPPED)
    if "structure_number" in raw:
        sheet.require("structure_number", text_column(raw["structure_number"]))
    if "state" in raw:
        sheet.require("state", parse_column(raw["state"], str, parse_state), may_be_blank=True)
    if "span_id" in raw:
        sheet.keep("span_id", text_column(raw["span_id"]))

    mark = decimal_mark(raw[name] for name in inputs if matches[name][1].column.is_number)
    for name in inputs:
        match = matches[name][1]
        sheet.keep(
            name,
            parse_column(raw[name], match.column.kind, _cell_parser(model, match, mark)),
            "value cannot be used",
        )
    _drop_inconsistent(sheet)
    return sheet


def details_values(sheet: Sheet) -> Table:
    """Every declared column of the sheet's rows, and `unread`: the cells that were filled in but not used."""
    values = blank_table(DETAILS_TABLES[sheet.kind], len(sheet.lines))
    unread = Phrases(len(sheet.lines))
    for name, typed in sheet.typed.items():
        values[name] = to_numpy(typed)
        if sheet.bad_cells[name]:
            unread.add(_filled(sheet.raw[name]) & ~known(values[name]), name)
    return values | {"unread": unread.text}


def _match_columns(table: TextTable, model: type[Row], findings: Findings) -> dict[str, tuple[int, Match]]:
    matches: dict[str, tuple[int, Match]] = {}
    for position, header in enumerate(table.header):
        match = match_header(header, model)
        where = {"source": table.source, "line": table.header_line, "column": header}
        if match is None:
            if header.strip() and not _NOT_INPUT.fullmatch(header):
                hint = suggestion(re.sub(r"\W+", "_", header.casefold()).strip("_"), columns_of(model))
                findings.warning("unknown column", f"The column is not known and was not read.{hint}", **where)
            continue
        name = match.column.name
        if name in matches:
            first = table.header[matches[name][0]]
            raise InputRefusedError(
                f"{place(table.source, table.header_line, header)}: {first} also gives {name}. Keep one."
            )
        if match.column.unit and not match.unit:
            findings.warning(
                "header has no unit",
                f"The header names no unit, so it was read as {match.column.unit}.",
                **where,
            )
        matches[name] = position, match
    return matches


def _filled(cells: pa.Array) -> np.ndarray:
    return np.array([text.casefold() not in BLANKS for text in trim(cells).to_pylist()], dtype=bool)


def _cell_parser(model: type[Row], match: Match, mark: DecimalMark) -> Callable[[str], Any]:
    column = match.column
    choices = {squash(choice): choice for choice in column.choices}
    if "none" in choices:
        choices |= dict.fromkeys(("n", "no", "false"), "none")

    def parse(text: str) -> Any:
        if column.shapes:
            return shape_name(text, column.shapes)
        if column.kind is bool:
            return parse_yes_no(text)
        value: str | float = choices.get(squash(text), text)
        if column.is_number:
            number = parse_number(text, column, match.unit or column.unit, mark)
            value = whole(number, text) if column.kind is int else number
            # A spreadsheet stores 5% as 0.05, which would pass for almost no loss.
            if column.unit == "%" and 0 < number < 1 and "%" not in text:
                raise ValueError(f"{text} is under 1%. Is it a fraction? Write {number * 100:g} for {number * 100:g}%.")
        try:
            return _validator(model, column.name).validate_python(value)
        except ValidationError as error:
            raise ValueError(explain_invalid(column, error.errors()[0])) from None

    return parse


@cache
def _validator(model: type[Row], name: str) -> TypeAdapter[Any]:
    field = model.model_fields[name]
    constrained: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    return TypeAdapter(constrained)


def _drop_inconsistent(sheet: Sheet) -> None:
    for rule in RULES[sheet.kind]:
        values = details_values(sheet)
        broken = rule.broken(values)
        for name in rule.columns:
            rows = np.flatnonzero(broken & known(values[name]))
            sheet.drop_cells(
                name, rows, "values do not fit together", [rule.explain(values, row) for row in rows.tolist()]
            )
