"""A details table's text cells to typed values, each checked by its pydantic field."""

import json
import math
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Annotated, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pydantic import TypeAdapter, ValidationError

from flows.common.convert import to_numpy
from flows.common.findings import Findings
from flows.common.wording import place
from flows.errors import InputRefusedError
from flows.ingest.cells import BLANKS, NOT_KNOWN, parse_column, parse_state, parse_yes_no, squash, text_column, trim
from flows.ingest.date_slips import date_slip
from flows.ingest.headers import Match, match_header
from flows.ingest.numbers import DecimalMark, decimal_mark, parse_number, whole, with_decimal_point
from flows.ingest.sheet import SKIPPED, Sheet
from flows.ingest.table import TextTable
from rating.sections.shapes import shape_name
from rating.tables.arrays import Table, blank_table, known
from rating.tables.names import as_name
from rating.tables.phrases import Phrases
from schemas.columns import LIST_SEPARATOR, Column, Row, columns_of
from schemas.details import DEFAULT, DETAILS_TABLES, NONE_WHEN_BLANK, SpanKey
from schemas.messages import STEEL_NAMES, explain_invalid, suggestion
from schemas.steels import named_strength_ksi, strength_of
from schemas.units import conversion_factor

KEYS = tuple(columns_of(SpanKey))
REFERENCE_PREFIX = "ref:"  # the template's columns that show estimates
NOTES = "notes"
# For each details table, the columns that a rating reads.
INPUTS = {kind: [n for n in columns_of(model) if n not in (*KEYS, NOTES)] for kind, model in DETAILS_TABLES.items()}
_SPEAKS_OF_LOSS = re.compile(r"(?<![a-z])los[st]?(?![a-z])|loss|corro|rust", re.IGNORECASE)
_Matches = dict[str, tuple[int, Match]]  # by field, with the position in the header


class DetailsSheet(Sheet):
    references: dict[str, pa.Array]  # the cells of the `ref:` columns, by header
    mark: DecimalMark
    note_rows: np.ndarray  # these hold a note and nothing to rate


def is_for_the_reader(header: str) -> bool:
    return bool(re.match(r"\W*ref\b", header, re.IGNORECASE))


def read_details(table: TextTable, kind: str, findings: Findings) -> DetailsSheet:
    model = DETAILS_TABLES[kind]
    matches, notes = _match_columns(table, model, findings)
    references = [position for position, header in enumerate(table.header) if is_for_the_reader(header)]
    stray_losses = _stray_losses(table.header, model, matches)
    positions = {name: position for name, (position, _) in matches.items()} | stray_losses
    cells = table.cells(sorted({*positions.values(), *references, *notes}), typed_by_hand=True)
    sheet = DetailsSheet(table, kind, f"{kind} details", positions, cells, findings)
    sheet.references = {table.header[position]: cells.columns[position] for position in references}
    raw = sheet.raw
    if len(notes) > 1:
        raw[NOTES] = _joined([cells.columns[position] for position in notes])

    inputs = [name for name in raw if name in INPUTS[kind]]
    _take_units(sheet, {name: matches[name][1] for name in inputs if name in matches}, table.header_line)
    # A row with keys alone, as in an untouched template, says nothing about its bridge.
    says_nothing = np.ones(len(sheet.lines), dtype=bool)
    for name in inputs:
        says_nothing &= ~_filled(sheet, name)
    has_note = known(to_numpy(text_column(raw[NOTES]).values)) if NOTES in raw else False
    sheet.note_rows = np.flatnonzero(says_nothing & has_note & sheet.accepted)
    sheet.set_aside(np.flatnonzero(says_nothing), SKIPPED)
    if "structure_number" in raw:
        sheet.require("structure_number", text_column(raw["structure_number"]))
    if "state" in raw:
        sheet.require("state", parse_column(raw["state"], str, parse_state), may_be_blank=True)
    if "span_id" in raw:
        sheet.keep("span_id", text_column(pc.replace_substring_regex(raw["span_id"], r"^([0-9]+)\.0$", r"\1")))
    if NOTES in raw:
        sheet.keep(NOTES, text_column(raw[NOTES]))

    columns = columns_of(model)
    mark = sheet.mark = decimal_mark((raw[name] for name in inputs if columns[name].is_number), table.typed_numbers)
    for name in inputs:
        parse = _cell_parser(model, columns[name], sheet.units.get(name, columns[name].unit), mark)
        if name in stray_losses:
            parse = partial(_refuse_stray_loss, name)
        sheet.keep(
            name, parse_column(raw[name], columns[name].kind, parse, _blanks(columns[name])), "value cannot be used"
        )
    return sheet


def _stray_losses(header: list[str], model: type[Row], matches: _Matches) -> dict[str, int]:
    """A loss under a header that we do not know must not pass as none. It may be any loss that the table lacks."""
    lacking = [name for name in columns_of(model) if name.endswith("loss_pct") and name not in matches]
    strays = (
        position
        for position, text in enumerate(header)
        if _SPEAKS_OF_LOSS.search(text) and not is_for_the_reader(text) and not match_header(text, model)
    )
    return dict.fromkeys(lacking, stray) if (stray := next(strays, None)) is not None else {}


def _refuse_stray_loss(name: str, _: str) -> None:
    raise ValueError(f"This looks like a section loss under an unknown header. If it is {name}, name it so.")


def _joined(columns: list[pa.Array]) -> pa.Array:
    rows = zip(*(text_column(cells).values.to_pylist() for cells in columns), strict=True)
    return pa.array([LIST_SEPARATOR.join(filter(None, row)) for row in rows], pa.string())


def _take_units(sheet: Sheet, matches: dict[str, Match], header_line: int) -> None:
    """Units come from the headers, or from a row of units below them."""
    measured = {name: match for name, match in matches.items() if match.column.unit}
    first = {name: sheet.raw[name][0].as_py().strip(" ()[]") for name in measured} if len(sheet.lines) else {}
    below = {name: text for name, text in first.items() if conversion_factor(text, text)}
    if not below or any(re.match(r"[-+.]?\d", text) for text in first.values()):
        below = {}
    else:
        sheet.set_aside(np.array([0]), SKIPPED)
    for name, match in measured.items():
        where = {"source": sheet.source, "line": header_line, "column": sheet.headers[name]}
        unit = below.get(name, match.unit)
        if not unit:
            sheet.findings.warning(
                "header has no unit", f"The header names no unit, so it was read as {match.column.unit}.", **where
            )
        elif not conversion_factor(unit, match.column.unit) or (
            match.unit and conversion_factor(unit, match.unit) != 1
        ):
            raise InputRefusedError(
                f"{place(sheet.source, header_line, sheet.headers[name])}: the unit {unit} below does not fit."
            )
        elif conversion_factor(unit, match.column.unit) != 1:
            sheet.units[name] = unit


def unread_cells(sheet: DetailsSheet, row: int, unread: str) -> str:
    """A row's unused cells as typed, in JSON, with the column's unit where that is not the field's."""
    cells = {name: sheet.raw[name][row].as_py().strip() for name in unread.split(LIST_SEPARATOR)}
    numbers = (name for name in cells if columns_of(DETAILS_TABLES[sheet.kind])[name].is_number)
    cells |= {
        name: with_decimal_point(cells[name], sheet.mark or "mixed")
        for name in numbers
        if "," in cells[name] or sheet.mark
    }
    return json.dumps({name: f"{text} {sheet.units.get(name, '')}".strip() for name, text in cells.items()})


def details_values(sheet: Sheet) -> Table:
    """Every declared column of the sheet's rows; `unread`, the cells filled in but not used; and `left_blank`."""
    values = blank_table(DETAILS_TABLES[sheet.kind], len(sheet.lines))
    unread = Phrases(len(sheet.lines))
    for name in map(as_name, sheet.typed):
        values[name] = to_numpy(sheet.typed[name])
        if sheet.bad_cells[name]:
            unread.add(_filled(sheet, name) & ~known(values[name]), name)
    columns = columns_of(DETAILS_TABLES[sheet.kind])
    left_blank = Phrases(len(sheet.lines))
    for name in (as_name(name) for name in sheet.raw if columns[name].default):
        left_blank.add(~known(values[name]) & (to_numpy(pc.utf8_lower(trim(sheet.raw[name]))) != DEFAULT), name)
    return values | {"unread": unread.text, "left_blank": left_blank.text}


def _match_columns(table: TextTable, model: type[Row], findings: Findings) -> tuple[_Matches, list[int]]:
    """With the positions of the notes, which alone may stand in several columns."""
    matches: _Matches = {}
    notes = []
    for position, header in enumerate(table.header):
        match = match_header(header, model)
        where = {"source": table.source, "line": table.header_line, "column": header}
        if match is None:
            if header.strip() and not is_for_the_reader(header):
                hint = suggestion(re.sub(r"\W+", "_", header.casefold()).strip("_"), columns_of(model))
                findings.warning("unknown column", f"The column is not known and was not read.{hint}", **where)
            continue
        name = match.column.name
        if name == NOTES:
            notes.append(position)
        elif name in matches:
            first = table.header[matches[name][0]]
            raise InputRefusedError(
                f"{place(table.source, table.header_line, header)}: {first} also gives {name}. Keep one."
            )
        matches.setdefault(name, (position, match))
    return matches, notes


def _blanks(column: Column) -> frozenset[str]:
    """A blank loss, curve or hinge may mean none, so one that is said to be unknown must not pass for a blank."""
    means_none = column.unit == "%" or (column.name in NONE_WHEN_BLANK and not column.default)
    blanks = BLANKS - NOT_KNOWN if means_none else BLANKS
    return blanks | {DEFAULT} if column.default else blanks


def _filled(sheet: Sheet, name: str) -> np.ndarray:
    blanks = _blanks(columns_of(DETAILS_TABLES[sheet.kind])[name])
    return np.array([text.casefold() not in blanks for text in trim(sheet.raw[name]).to_pylist()], dtype=bool)


def _choice_key(text: str) -> str:
    """A prime tells fatigue category E′ from E, however it is typed."""
    return squash(re.sub(r"(?<=\b[A-Ea-e])\s*['′’‘`´]$", "prime", text))


def _cell_parser(model: type[Row], column: Column, unit: str, mark: DecimalMark) -> Callable[[str], Any]:
    choices = {_choice_key(choice): choice for choice in column.choices}
    if "none" in choices:
        choices |= dict.fromkeys(("n", "no", "false"), "none")

    def parse(text: str) -> Any:
        if column.shapes:
            return shape_name(text, column.shapes)
        if column.kind is bool:
            return parse_yes_no(text)
        if strength_ksi := named_strength_ksi(column.name, text):
            return strength_ksi
        value: str | float = choices.get(_choice_key(text), text)
        if column.is_number:
            number = parse_number(text, column, unit, mark)
            value = whole(number, text) if column.kind is int else number
            # A spreadsheet stores 5% as 0.05, which would pass for almost no loss.
            if column.unit == "%" and 0 < number < 1 and "%" not in text:
                raise ValueError(f"{text} is under 1%. Is it a fraction? Write {number * 100:g} for {number * 100:g}%.")
        try:
            return _validator(model, column.name).validate_python(value)
        except ValidationError as error:
            raise ValueError(explain_invalid(column, error.errors()[0])) from None

    def parse_or_explain(text: str) -> Any:
        try:
            return parse(text)
        except ValueError as error:
            hint = f" Give a strength or {STEEL_NAMES}." if strength_of(column.name) and text[0].isalpha() else ""
            raise ValueError(date_slip(text, column.low or 0, column.high or math.inf) or f"{error}{hint}") from None

    return parse_or_explain if column.is_number else parse


@cache
def _validator(model: type[Row], name: str) -> TypeAdapter[Any]:
    field = model.model_fields[name]
    constrained: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    return TypeAdapter(constrained)
