"""Fractions that a spreadsheet has turned into dates: 3/8 into `8-Mar`, `3/8/2026`, `2026-03-08` or 46089."""

import calendar
import math
import re
from datetime import date, timedelta

from flows.ingest.numbers import DENOMINATORS

_DAY_ZERO = date(1899, 12, 30)  # of Excel's serial numbers
_MONTHS = {name.casefold(): n for n in range(1, 13) for name in (calendar.month_name[n], calendar.month_abbr[n])}
_TIME = re.compile(r"[ T]0?0:00(:00(\.0+)?)?$| 12:00(:00)? AM$")
_SERIAL = re.compile(r"\d\d,?\d{3}([.,]0+)?")
_ADVICE = "Type it again as a decimal, or in a cell formatted as Text."


def date_slip(text: str, low: float, high: float) -> str | None:
    """What to say of a cell that cannot be used, if it is a date. The bounds are the column's."""
    if _SERIAL.fullmatch(text):
        day = _DAY_ZERO + timedelta(int(text.replace(",", "", 1)[:5]))
        written, value = _fraction(day.month, day.day, day.year % 100)
        # Five digits are as likely psi or pounds, so the fraction must suit the column.
        if not low <= value <= high or day.year > date.today().year:
            return None
        opening = f"{text} is Excel's number for the date {day}."
    elif parts := _date_parts(_TIME.sub("", text)):
        (written, value), opening = _fraction(*parts), f"'{text}' is a date."
    else:
        return None
    if not written:
        return f"{opening} Excel makes one of a fraction, or of feet and inches such as 5-6. {_ADVICE}"
    return f"{opening} Excel probably made it of the fraction {written} ({value:g}). {_ADVICE}"


def _date_parts(text: str) -> tuple[int, int, int | None] | None:
    """Month and day, in either order, and the year of the century."""
    words = re.split(r"[-/., ]+", text.casefold().rstrip("."))
    named = [_MONTHS[word] for word in words if word in _MONTHS]
    digits = [word for word in words if re.fullmatch(r"[0-9]{1,4}", word)]
    if len(named) + len(digits) != len(words) or (len(named), len(digits)) not in ((1, 1), (1, 2), (0, 3)):
        return None
    # `1 1/5` and `1.2.3` are numbers gone wrong.
    if not named and not re.fullmatch(r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(\d\d|\d{4})", text):
        return None
    numbers = [*named, *map(int, digits)]
    if len(numbers) == 2:
        month, other = numbers
        return (month, other, None) if other <= 31 else (month, 1, other % 100)
    year = numbers.pop(len(named) if len(digits[0]) == 4 else -1)
    is_date = 1 <= min(numbers) <= 12 and max(numbers) <= 31
    return (numbers[0], numbers[1], year % 100) if is_date else None


def _fraction(month: int, day: int, year: int | None) -> tuple[str, float]:
    """The usual fraction that gives the date, as written and as a number; "" and NaN if there is none.

    Excel reads 1-3/8 as 3 January 2008, 5/32 as May 1932, and 3/8 as 8 March or 3 August by the user's country.
    """
    small, large = sorted((month, day))
    readings = [(0, small, large)]
    if year:
        readings = [(0, large, year)] * (small == 1 and year > 31) + [(month, day, year)] + readings
    for whole, above, below in readings:
        if below in DENOMINATORS and above < below and math.gcd(above, below) == 1:
            return f"{whole} {above}/{below}".removeprefix("0 "), whole + above / below
    return "", math.nan
