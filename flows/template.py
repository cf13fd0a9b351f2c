"""`bridgerate template`: a details workbook with a row for each bridge in scope, in priority order."""

import io
import json
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlsxwriter

from flows.errors import BridgerateError
from flows.findings import HELP_SHEET
from flows.ingest.details import KEYS, REFERENCE_PREFIX
from flows.published import PublishedRun
from flows.spreadsheet import BLUE, WORKBOOK_OPTIONS
from schemas.columns import LIST_SEPARATOR, Column, columns_of
from schemas.details import DETAILS_TABLES
from schemas.messages import allowed_values

Record = dict[str, Any]
SPARE_ROWS = 500  # formatted below the last, for more spans
# For each details table: the family that gets a row, and the result table and member that hold its estimates.
_FAMILIES = {"two_girder": ("two_girder", "redundancy", None), "stringers": ("stringer", "deck_bracing", "stringer")}
# Inputs whose estimate is shown, and their names in that result table.
_ESTIMATES = {
    "two_girder": {
        name: name
        for name in ("span_ft", "girder_spacing_ft", "girder_depth_in", "panels", "roadway_width_ft", "dead_load_klf")
    }
    | {"fy_ksi": "lateral_fy_ksi", "required_area_in2": "required_area_in2"},
    "stringers": {
        "span_ft": "span_ft",
        "stringers": "members",
        "stringer_spacing_ft": "spacing_ft",
        "stringer_shape": "shape",
    }
    | {"fy_ksi": "fy_ksi", "dead_load_klf": "dead_load_klf"},
}
_HELP = (
    "Fill in what the plans show, one row a span. Leave blank what you do not know.",
    "Then run again with --details and this file. A row that you leave untouched changes nothing.",
    "The bracing sheet is for girders whose deck will come off. Add a row for each span and moment region.",
    "For another span of a bridge, copy its row and give each a span_id.",
    "Grey columns are for reference and are never read. They show what the last run used, most of it estimated.",
    "The end of a column's name is its unit. Feet and inches (100'-6\") and fractions (1 1/4) are understood.",
)


def write_template(path: Path, out: Path) -> int:
    """Returns the number of rows."""
    if path.suffix.lower() != ".xlsx":
        raise BridgerateError(f"{path}: the template's name must end in .xlsx.")
    run, content, rows_written = PublishedRun.current(out), io.BytesIO(), 0
    with xlsxwriter.Workbook(content, WORKBOOK_OPTIONS) as workbook:
        for kind in DETAILS_TABLES:
            rows = list(_rows(run, kind))
            _write_sheet(workbook, kind, rows)
            rows_written += len(rows)
        _write_help(workbook)
    try:
        with path.open("xb") as file:
            file.write(content.getvalue())
    except FileExistsError:
        raise BridgerateError(f"{path} exists and may hold your work. Give another name, or delete it first.") from None
    except OSError as error:
        raise BridgerateError(f"{path} cannot be written: {error.strerror}.") from None
    return rows_written


def _by_bridge(rows: list[Record]) -> dict[tuple[str, str], list[Record]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row["state"], row["structure_number"]].append(row)
    return grouped


def _rows(run: PublishedRun, kind: str) -> Iterator[tuple[Record, Record, Record]]:
    """The cells to fill in, the bridge's priority, and the result that shows its estimates."""
    family, result_table, member = _FAMILIES.get(kind, ("", "", None))
    given = _by_bridge(run.table(f"{kind}_details").to_pylist())
    results = _by_bridge(
        [row for row in run.table(result_table).to_pylist() if row.get("member") == member] if family else []
    )
    for bridge in run.table("priorities").to_pylist():
        key = bridge["state"], bridge["structure_number"]
        blank = [{"state": key[0], "structure_number": key[1]}] if bridge["family"] == family else []
        for row in given.pop(key, blank):
            same_span = (result for result in results.get(key, ()) if result["span_id"] == (row.get("span_id") or "1"))
            yield row, bridge, next(same_span, {})
    # Details that took a bridge out of scope must stay, or it would come back.
    for rows in given.values():
        yield from ((row, {}, {}) for row in rows)


def _write_sheet(workbook: Any, kind: str, rows: list[tuple[Record, Record, Record]]) -> None:
    sheet, columns = workbook.add_worksheet(kind), columns_of(DETAILS_TABLES[kind])
    estimates = {f"{REFERENCE_PREFIX} {name}": result_name for name, result_name in _ESTIMATES.get(kind, {}).items()}
    about = [f"{REFERENCE_PREFIX} {name}" for name in ("rank", "class", "bridge")]
    headers = [
        *KEYS,
        *about,
        *(name for name in columns if name not in KEYS),
        *estimates,
        f"{REFERENCE_PREFIX} estimated",
    ]
    title = {"bold": True, "text_wrap": True, "valign": "top", "font_color": "white"}
    formats = {
        "input title": workbook.add_format(title | {"bg_color": BLUE}),
        "reference title": workbook.add_format(title | {"bg_color": "#666666"}),
        "reference": workbook.add_format({"bg_color": "#EEEEEE", "font_color": "#555555", "italic": True}),
        "text": workbook.add_format({"num_format": "@"}),
    }
    last_row = len(rows) + SPARE_ROWS
    for position, header in enumerate(headers):
        column = columns.get(header)
        wide = header.endswith(("bridge", "estimated", "notes"))
        # As text, a structure number keeps its zeros, and a fraction does not turn into a date.
        as_text = column and (column.kind is str or column.name.endswith("thickness_in"))
        sheet.set_column(position, position, 44 if wide else len(header) + 4, formats["text"] if as_text else None)
        sheet.write_string(0, position, header, formats["input title" if column else "reference title"])
        if column:
            sheet.data_validation(1, position, last_row, position, _validation(column))
    for number, (given, bridge, result) in enumerate(rows, 1):
        name = " over ".join(filter(None, (bridge.get("facility"), bridge.get("crossing"))))
        shown = dict(zip(about, (bridge.get("inspection_rank"), bridge.get("priority_class"), name), strict=True))
        shown |= {header: _rounded(result.get(result_name)) for header, result_name in estimates.items()}
        shown[headers[-1]] = (result.get("estimated_inputs") or "").replace(LIST_SEPARATOR, ", ")
        # A cell that could not be used comes back as typed: blank would mean something else.
        typed = given | json.loads(given.get("unread_cells") or "{}")
        for position, header in enumerate(headers):
            if header in shown:
                sheet.write(number, position, shown[header], formats["reference"])
            elif (value := typed.get(header)) is not None:
                sheet.write(number, position, _as_typed(value, columns[header]))
    sheet.freeze_panes(1, len(KEYS))
    sheet.autofilter(0, 0, len(rows), len(headers) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:ZZ{last_row}"})


def _as_typed(value: Any, column: Column) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    # Without its sign, a loss under 1% is taken for a fraction.
    return f"{value:g}%" if column.unit == "%" and isinstance(value, float) and 0 < value < 1 else value


def _rounded(value: Any) -> Any:
    return float(f"{value:.3g}") if isinstance(value, float) else value


def _validation(column: Column) -> Record:
    message = f"{column.description}. {allowed_values(column)} {column.unit}".strip()
    prompt = {"input_title": column.name[:32], "input_message": textwrap.shorten(message, 255)}
    if column.choices or column.kind is bool:
        return prompt | {"validate": "list", "source": list(column.choices or ("yes", "no"))}
    if column.is_number and not column.name.endswith("thickness_in"):
        bounds = {"criteria": "between", "minimum": column.low, "maximum": column.high}
        warning = {"error_type": "warning", "error_message": f"Expected {allowed_values(column)} {column.unit}."}
        return prompt | bounds | warning | {"validate": "integer" if column.kind is int else "decimal"}
    return prompt | {"validate": "any"}


def _write_help(workbook: Any) -> None:
    sheet, bold = workbook.add_worksheet(HELP_SHEET), workbook.add_format({"bold": True})
    for position, width in enumerate((30, 10, 90, 60)):
        sheet.set_column(position, position, width)
    sheet.write_column(0, 0, _HELP)
    row = len(_HELP)
    for kind, model in DETAILS_TABLES.items():
        row += 2
        sheet.write_row(row, 0, (f"Sheet {kind}", "Unit", "Meaning", "Values"), bold)
        for column in columns_of(model).values():
            row += 1
            sheet.write_row(row, 0, (column.name, column.unit, column.description, allowed_values(column)))
