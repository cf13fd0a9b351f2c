"""Any table of element data to the typed fields of `ElementRecord`."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import rows_where
from flows.common.findings import Findings
from flows.ingest.cells import parse_column, squash, text_column
from flows.ingest.forms.gathered import GatheredTable
from flows.ingest.forms.json_table import SNBI_ELEMENTS
from flows.ingest.inventory import year_in_name
from flows.ingest.items import ITEM_COLUMNS, item_parser
from flows.ingest.labels import split_label
from flows.ingest.layout import DATA_YEAR, Layout, Source
from flows.ingest.numbers import DecimalMark, decimal_mark, parse_number, whole
from flows.ingest.sheet import Sheet
from flows.ingest.table import TextTable
from schemas.arrow import ARROW_TYPES
from schemas.columns import Column, columns_of
from schemas.elements import ELEMENTS, GIRDER, QUANTITIES, ElementRecord

TABLE = "element table"
UNIT = "unit"  # it is checked, and is no field of an element
ELEMENT_COLUMNS = {name: column for name, column in columns_of(ElementRecord).items() if name not in ("source", "line")}
NEEDED_COLUMNS = ("structure_number", "element_number", "quantity")
# Beside our own names: the XML's, SNBI's, InfoBridge's and what people type, squashed. The first found is read.
_SPELLINGS = {
    "state": "bl01 statecode statecode001 statename",
    "structure_number": "strucnum bid01 structurenumber008 8structurenumber structureno structurenum bridgenumber",
    "element_number": "en be01 elementno element",
    "parent_number": "epn be02 parentelementnumber elementparentnumber parentelement parent",
    "quantity": "totalqty be03 totalquantity elementtotalquantity qty",
    **{f"state_{n}_quantity": f"cs{n} bcs0{n} conditionstate{n} cs{n}qty cs{n}quantity" for n in range(1, 5)},
    DATA_YEAR: "year",
    UNIT: "elementunit units",
}
_TELLING = {"element_number", "parent_number", *QUANTITIES}  # an inventory has the others too
_FEET = ("lf", "ft", "feet", "foot", "linft", "linearft", "linearfeet")
_FINDINGS_OF_A_CAUSE = 20


class ElementSheet(Sheet):
    faulty: np.ndarray  # the rows with a cell that could not be used

    @property
    def is_unfiltered(self) -> bool:
        """XML and SNBI always are. InfoBridge filters by element or category, and a table may hold just one."""
        from_infobridge = squash(self.headers["quantity"]) == "totalquantity" and UNIT in self.headers
        return self.form != TABLE or (not from_infobridge and len(self.typed["element_number"].unique()) > 1)

    def drop_cells(self, name: str, rows: np.ndarray, cause: str, messages: Any) -> None:
        self.faulty = np.union1d(self.faulty, rows[self.accepted[rows]])
        super().drop_cells(name, rows, cause, messages)

    def warn_of(self, name: str, rows: np.ndarray, cause: str, message: str) -> None:
        """A finding for each row, or one for them all where they would bury the others."""
        if len(rows) > _FINDINGS_OF_A_CAUSE:
            bridges = len(self.typed["structure_number"].take(rows).unique())
            rows, message = rows[:1], f"{message} It is the first of {len(rows):,} such rows, of {bridges:,} bridges."
        if len(rows):
            self.warn(name, rows, cause, message)


def element_positions(header: Sequence[str]) -> dict[str, int]:
    """Where each field is; nothing if the table is not one of elements."""
    squashed = [squash(name.replace("#", "no")) for name in header]
    positions = {}
    for name, others in _SPELLINGS.items():
        if found := [spelling for spelling in (squash(name), *others.split()) if spelling in squashed]:
            positions[name] = squashed.index(found[0])
    return positions if len(positions.keys() & _TELLING) > 1 else {}


def read_elements(table: TextTable, inventory_year: int | None, findings: Findings) -> ElementSheet:
    form = table.form if isinstance(table, GatheredTable) else TABLE
    # --year dates the inventory, and element data only where the two are one file.
    year = (inventory_year if form == SNBI_ELEMENTS else None) or year_in_name(table.source)
    positions = element_positions(table.header)
    cells = table.cells(sorted(positions.values()), typed_by_hand=False)
    sheet = ElementSheet(table, ELEMENTS, form, positions, cells, findings)
    sheet.faulty = np.empty(0, dtype=int)
    raw, rows = sheet.raw, len(sheet.lines)
    sheet.typed = {name: pa.nulls(rows, ARROW_TYPES[column.kind]) for name, column in ELEMENT_COLUMNS.items()}
    if not raw.keys() >= set(NEEDED_COLUMNS):
        return sheet  # for the gate to refuse

    sheet.require("structure_number", text_column(raw["structure_number"]))
    # Quantities seldom have decimals, so 10,988 is in thousands unless another cell shows a decimal comma.
    mark = decimal_mark((raw[name] for name in QUANTITIES if name in raw), table.typed_numbers) or "."
    for name in (name for name in ELEMENT_COLUMNS if name in raw and name != "structure_number"):
        parsed = parse_column(raw[name], ELEMENT_COLUMNS[name].kind, _parser(name, sheet.headers, mark))
        if name in (*QUANTITIES, DATA_YEAR):
            sheet.keep(name, parsed)
        else:
            sheet.require(name, parsed, may_be_blank=name != "element_number")
    sheet.typed[DATA_YEAR] = sheet.typed[DATA_YEAR].fill_null(pa.scalar(year, pa.int64()))
    if UNIT in raw:
        _require_girders_in_feet(sheet)
    for name in (name for name in QUANTITIES if name not in raw):
        message = f"The table has no column for {name}, so that condition state is unknown."
        findings.warning("item is absent", message, source=sheet.source)
    return sheet


def _parser(name: str, headers: Mapping[str, str], mark: DecimalMark) -> Any:
    if name in ITEM_COLUMNS:
        return item_parser(ITEM_COLUMNS[name], Layout(ELEMENTS, {name: Source(headers[name])}), mark, 0)
    return partial(_number, column=ELEMENT_COLUMNS[name], mark=mark)


def _number(text: str, column: Column, mark: DecimalMark) -> float | None:
    if column.kind is float:
        return parse_number(text, column, "", mark)
    number = whole(parse_number(split_label(text, coded=True)[0], column, "", mark), text)
    return None if column.name == "parent_number" and not number else number  # 0 stands for no parent


def _require_girders_in_feet(sheet: ElementSheet) -> None:
    in_feet = parse_column(sheet.raw[UNIT], bool, lambda text: squash(text) in _FEET).values
    rows = rows_where(pc.and_(pc.equal(sheet.typed["element_number"], GIRDER), pc.invert(in_feet)))
    sheet.drop_cells("quantity", rows, "value cannot be used", f"Element {GIRDER} must be given in feet (LF).")
