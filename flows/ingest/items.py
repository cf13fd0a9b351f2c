"""How each item of an inventory is written, and what its placeholders mean."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from typing import Any

from flows.ingest.cells import parse_state, parse_yes_no, squash, whole
from flows.ingest.layout import RECORD_TYPE, Layout, Source
from flows.ingest.numbers import DecimalMark, parse_number
from schemas.columns import Column

FREE_TEXT = ("structure_number", "facility", "crossing", "location")
_CODE_WIDTHS = {"district": 2, "county_code": 3, "owner_code": 2, "design_code": 2, "approach_design_code": 2}
_ZERO_IS_UNKNOWN = (
    "year_built",
    "year_reconstructed",
    "lanes",
    "beam_lines",
    "main_spans",
    "span_ft",
    "length_ft",
    "roadway_width_ft",
    "deck_width_ft",
    "inspection_interval_months",
)
_SKEW_VARIES = 99
_FULL_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%m/%d/%Y")
_FRACTURE_FLAG = re.compile(r"([YN]) *(\d{0,2})")


def item_parser(column: Column, layout: Layout, mark: DecimalMark, latest_year: int) -> Callable[[str], Any]:
    source = layout.sources[column.name]
    parse: Callable[[str], Any]
    if column.name in _SPECIAL:
        parse = _SPECIAL[column.name]
    elif column.kind is date:
        parse = partial(_month, latest_year=latest_year, full_dates=layout.full_dates)
    elif column.is_number:
        parse = partial(_number, column=column, source=source, mark=mark)
    else:
        parse = partial(_code, width=_CODE_WIDTHS.get(column.name, 1), any_case=column.name != "district")
    codes = {_code_key(value): code for value, code in source.codes.items()}

    def decoded(text: str) -> Any:
        # Exports also write a code with its meaning: `3 - Steel`.
        labelled = re.fullmatch(r"(\w{1,3}) +- +[^\W\d].*", text)
        coded = codes.get(_code_key(text), labelled[1] if labelled else text)
        return parse(coded) if coded else None

    return decoded


def _code_key(text: str) -> str:
    return _code(text, 1) if re.fullmatch(r"[-+\d.]+", text) else squash(text)


def _code(text: str, width: int, any_case: bool = True) -> str:
    """A spreadsheet drops a code's leading zeros, and pandas adds `.0`."""
    digits = text.removesuffix(".0")
    if digits.isascii() and digits.isdigit():
        return digits.lstrip("0").zfill(width)
    return text.upper() if any_case else text


def _number(text: str, column: Column, source: Source, mark: DecimalMark) -> float | None:
    if column.name == "superstructure_condition" and text.upper() == "N":
        return None
    value = parse_number(text, column, source.unit or column.unit, mark)
    if "." not in text:
        value /= 10**source.implied_decimals
    placeholder = (value == 0 and column.name in _ZERO_IS_UNKNOWN) or (
        value == _SKEW_VARIES and column.name == "skew_deg"
    )
    if placeholder:
        return None
    return whole(value, text) if column.kind is int else value


def _month(text: str, latest_year: int, full_dates: bool) -> date | None:
    """MMYY, often without its leading zero. The century is the latest that is not after `latest_year`."""
    digits = text.removesuffix(".0")
    if not digits.strip("0"):
        return None
    if re.fullmatch(r"[0-9]{3,4}", digits):
        month, short_year = divmod(int(digits), 100)
        if 1 <= month <= 12:
            return date(latest_year - (latest_year - short_year) % 100, month, 1)
    for pattern in _FULL_DATES if full_dates else ():
        with suppress(ValueError):
            found = datetime.strptime(re.split("[ T]", digits)[0], pattern)
            if 1900 < found.year <= latest_year:
                return found.date().replace(day=1)
    raise ValueError(f"'{text}' is not a {'date' if full_dates else 'month and year, MMYY'}.")


def _fracture_critical(text: str) -> bool:
    flag = _FRACTURE_FLAG.fullmatch(text.upper())
    return parse_yes_no(flag[1] if flag else text)


def _fracture_interval(text: str) -> int | None:
    flag = _FRACTURE_FLAG.fullmatch(text.upper())
    months = flag[2] if flag and flag[1] == "Y" else text if re.fullmatch(r"[0-9]{1,3}(\.0)?", text) else ""
    return int(float(months or 0)) or None


def _record_type(text: str) -> str:
    code = _code(text, 1)
    if not re.fullmatch(r"[12A-Z]", code):
        raise ValueError(f"'{text}' is not a record type (1, 2 or A to Z).")
    return code


_SPECIAL: dict[str, Callable[[str], Any]] = {
    "state": parse_state,
    RECORD_TYPE: _record_type,
    "fracture_critical": _fracture_critical,
    "fracture_interval_months": _fracture_interval,
}
