"""When each bridge's inspections fall due, by items 90 to 93A. Dates are days since 1970."""

import numpy as np

from rating.tables.arrays import NO, YES, Floats, Table, first_match, known, only_where, text_order

MAYBE_MISTYPED_SHARE = 0.005  # of a state's dates, the latest
FEWEST_DATES = 30  # to date an inventory whose year is unknown


def data_dates(records: Table, today: float) -> dict[str, float]:
    """For each state, the month of its latest inspections. None can postdate the data's year, or today."""
    state, dates = text_order(records["state"]), {}
    for number in range(state.max(initial=-1) + 1):
        rows = np.flatnonzero(state == number)
        inspected, years = records["inspection_date"][rows], records["data_year"][rows]
        distinct_years = np.unique(years)
        year_end = _days((distinct_years - 1970) * 12 + 11)[distinct_years.searchsorted(years)]
        plausible = inspected[inspected <= np.fmin(year_end, today)]
        # A few bridges' own dates say little: they may all be overdue.
        date = np.fmax.reduce(_days((distinct_years - 1971) * 12))
        if len(plausible) >= (FEWEST_DATES if np.isnan(date) else 1):
            date = np.fmax(date, np.quantile(plausible, 1 - MAYBE_MISTYPED_SHARE, method="higher"))
        dates[records["state"][rows[0]]] = float(date)
    return dates


def inspections_due(bridge: Table, soon_months: int) -> Table:
    """`bridge` has `data_date`. An inspection that is needed but has no date or interval is never current."""
    now = _months(bridge["data_date"])
    routine = _months(bridge["inspection_date"]) + bridge["inspection_interval_months"]
    fracture = _months(bridge["fracture_inspection_date"]) + bridge["fracture_interval_months"]
    fracture = only_where(bridge["fracture_critical"] != NO, fracture)
    months_left = np.fmin(routine, fracture) - now
    undated = ~known(routine) | ((bridge["fracture_critical"] == YES) & ~known(fracture))
    undated |= ~known(bridge["fracture_critical"]) & ~known(fracture)
    # A last inspection more than a year after the data is a slip, and would hide an overdue one.
    undated |= _months(np.fmax(bridge["inspection_date"], bridge["fracture_inspection_date"])) > now + 12
    return {
        "routine_due_date": _days(routine),
        "fracture_due_date": _days(fracture),
        "inspection_status": first_match(
            [(months_left < 0, "overdue"), (months_left <= soon_months, "due"), (undated | ~known(now), "unknown")],
            "current",
        ),
    }


def _months(days: Floats) -> Floats:
    return only_where(known(days), days.astype("datetime64[D]").astype("datetime64[M]").astype("int64"))


def _days(months: Floats) -> Floats:
    return only_where(known(months), months.astype("datetime64[M]").astype("datetime64[D]").astype("int64"))
