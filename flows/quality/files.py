"""Expectations on each file as a whole. One that breaks any is refused."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from flows.common.wording import place
from flows.ingest.elements import NEEDED_COLUMNS
from flows.ingest.forms.fhwa import SOURCES
from flows.ingest.items import ITEM_COLUMNS
from flows.ingest.layout import NEEDED_ITEMS, RECORD_TYPE
from flows.ingest.sheet import Sheet
from flows.quality.repeats import Conflict, conflicts
from flows.quality.validator import Validator, between
from schemas.elements import ELEMENTS, QUANTITIES
from schemas.inventory import INVENTORY
from schemas.policy import QualityPolicy

RANKING_ITEMS = (
    "material_code",
    "design_code",
    "fracture_critical",
    "deck_code",
    "span_ft",
    "roadway_width_ft",
    "superstructure_condition",
    "adt",
    "year_built",
)
_JUDGED_ITEMS = {INVENTORY: RANKING_ITEMS, ELEMENTS: QUANTITIES}


@dataclass(frozen=True)
class FileRule:
    """As it applies to one sheet."""

    description: str
    measure: float  # NaN where the rule does not apply
    refusal: Callable[[], str]
    low: float | None = None
    high: float | None = None


def refusals(sheets: Sequence[Sheet], policy: QualityPolicy, validator: Validator) -> dict[Sheet, str]:
    """Why each refused sheet is refused: the first rule that it breaks."""
    found = conflicts([sheet for sheet in sheets if sheet.kind == INVENTORY], policy.faults_always_allowed)
    by_sheet = (_rules(sheet, policy, found.get(sheet, Conflict())) for sheet in sheets)
    rules = {f"measure_{n}": alike for n, alike in enumerate(zip(*by_sheet, strict=True))}
    table = pa.table({name: pa.array([float(r.measure) for r in rules[name]], from_pandas=True) for name in rules})
    expectations = [between(name, rule.low, rule.high, rule.description) for name, (rule, *_) in rules.items()]
    refused: dict[Sheet, str] = {}
    for alike, rows in zip(rules.values(), validator.unexpected_rows("files", table, expectations), strict=True):
        for row in rows:
            refused.setdefault(sheets[row], f"{sheets[row].source}: {alike[row].refusal()}")
    return refused


def _rules(sheet: Sheet, policy: QualityPolicy, conflict: Conflict) -> list[FileRule]:
    def share(faults: int, rows: int) -> float:
        return faults / rows if faults > policy.faults_always_allowed else 0.0

    def item(name: str) -> np.ndarray:
        return sheet.numbers(name)[sheet.accepted] if sheet.kind == INVENTORY else np.empty(0)

    def median(values: np.ndarray, min_rows: int) -> float:
        return float(np.nanmedian(values)) if np.count_nonzero(~np.isnan(values)) >= min_rows else np.nan

    counts, missing, judged = sheet.counts, _missing(sheet), _JUDGED_ITEMS.get(sheet.kind, ())
    worst = max(judged, key=lambda name: sheet.bad_cells[name], default="")
    rejected = share(counts.rows_rejected, counts.rows_read - sheet.blank_lines)
    bad = share(sheet.bad_cells[worst], counts.rows_accepted) if judged else np.nan
    lane_ft = median(item("roadway_width_ft") / item("lanes"), policy.min_rows_for_units)
    span_ft = median(item("span_ft"), policy.min_rows_for_span)
    wrong_units = "Are its lengths in the wrong unit? If they are right, change quality.{} in the policy."
    under = "" if RECORD_TYPE in sheet.raw else " If the repeats are routes under the bridges, add item 5A."
    return [
        FileRule(
            "no needed column is missing",
            len(missing),
            lambda: f"it lacks {', '.join(missing)}. Add that to the export.",
            high=0,
        ),
        FileRule(
            "the file is not cut off",
            sheet.cut_off,
            lambda: f"it is cut off in the middle of line {sheet.unsplit[-1].line}. Copy or download it again.",
            high=0,
        ),
        FileRule(
            f"at most {policy.max_rejected_share:.1%} of the rows are rejected",
            rejected,
            lambda: (
                f"{rejected:.1%} of its rows are rejected, and quality.max_rejected_share allows "
                f"{policy.max_rejected_share:.1%}. {counts}.{_first_error(sheet)}"
            ),
            high=policy.max_rejected_share,
        ),
        FileRule(
            "a row can be used",
            counts.rows_accepted if judged or counts.rows_rejected else np.nan,
            lambda: f"it has no row that can be used. {counts}.{_first_error(sheet)}",
            low=1,
        ),
        FileRule(
            f"the median lane is {policy.min_median_lane_width_ft:g} to {policy.max_median_lane_width_ft:g} ft wide",
            lane_ft,
            lambda: (
                f"{sheet.headers['roadway_width_ft']} gives a median of {lane_ft:.1f} ft a lane. "
                + wrong_units.format("min_median_lane_width_ft or max_median_lane_width_ft")
            ),
            low=policy.min_median_lane_width_ft,
            high=policy.max_median_lane_width_ft,
        ),
        FileRule(
            f"the median span is at most {policy.max_median_span_ft:g} ft",
            span_ft,
            lambda: (
                f"{sheet.headers['span_ft']} gives a median span of {span_ft:.0f} ft. "
                + wrong_units.format("max_median_span_ft")
            ),
            high=policy.max_median_span_ft,
        ),
        FileRule(
            f"at most {policy.max_bad_cell_share:.1%} of a ranking column's cells are bad",
            bad,
            lambda: (
                f"{bad:.1%} of the cells in {sheet.headers[worst]} are bad, and quality.max_bad_cell_share allows "
                f"{policy.max_bad_cell_share:.1%}. Is it in the wrong unit or column?{_first_error(sheet, worst)}"
            ),
            high=policy.max_bad_cell_share,
        ),
        FileRule(
            f"at most {policy.max_conflicting_share:.1%} of a state's bridges are listed again with other values",
            conflict.share,
            lambda: (
                f"it looks like several years of data. {conflict.bridges:,} of the bridges of {conflict.state} "
                f"({conflict.share:.0%}) are listed again with other values, and quality.max_conflicting_share allows "
                f"{policy.max_conflicting_share:.0%}. {conflict.example} Give one year, or tell the years apart by a "
                f"column headed Year (data_year in a mapping) or by the files' names.{under}"
            ),
            high=policy.max_conflicting_share,
        ),
    ]


def _missing(sheet: Sheet) -> list[str]:
    if sheet.kind != INVENTORY:
        needed = NEEDED_COLUMNS if sheet.kind == ELEMENTS else ("structure_number",)
        return [f"the column {name}" for name in needed if name not in sheet.raw]
    lacking = (name for name in NEEDED_ITEMS if name not in sheet.typed)
    return [f"item {ITEM_COLUMNS[name].item} ({SOURCES[name].header})" for name in lacking]


def _first_error(sheet: Sheet, name: str | None = None) -> str:
    found = sheet.findings.table().to_pandas()
    relevant = (
        found["column"] == sheet.headers[name]
        if name
        else found["cause"].isin(("line does not fit the header", "row has no usable key"))
    )
    for first in found[relevant & (found["source"] == sheet.source)].head(1).fillna({"column": ""}).to_dict("records"):
        return f" The first is {place(sheet.source, int(first['line']), first['column'])}: {first['message']}"
    return ""
