"""The agency's load ratings, as tons and as factors. Where a file can be read two ways, the lower rating holds."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.ingest.forms.infobridge import INFOBRIDGE
from flows.ingest.items import ITEM_COLUMNS
from flows.ingest.layout import Layout
from flows.ingest.sheet import Sheet
from rating.tables.arrays import Bools, Floats
from schemas import codes
from schemas.codes import US_TONS_AT_FACTOR_1
from schemas.units import conversion_factor

SEVERAL_ROWS = 5
CAP_T, CAP_US_TONS = 99.9, 110.1  # the most that items 64 and 66 hold, and that as InfoBridge converts it
MAX_FACTOR = 9.99  # the most that they hold as a factor
USUAL_FACTOR = 5.0  # few factors are higher, and a bridge that needs no posting carries more tons
# Read as tenths of a ton, a factor of 1.25 is 12.5 t. Five real states' medians for factor methods are 31 to 49 t.
LOW_MEDIAN_T = 20.0
GRID_T = 0.324  # FHWA multiplies a factor of two decimals by 32.4; a third of other values fall on that grid too
ROUNDING_FACTOR = 0.005
WRONG_UNIT = "rating in the wrong unit"


@dataclass(frozen=True)
class Level:
    tons: str
    factor: str
    method: str


OPERATING, INVENTORY = LEVELS = tuple(
    Level(f"agency_{level}_tons", f"agency_{level}_factor", f"{level}_method_code")
    for level in ("operating", "inventory")
)


def settle_ratings(sheet: Sheet, layout: Layout) -> None:
    _name_the_method(sheet)
    in_tons = [level for level in LEVELS if level.tons in sheet.typed]
    for level in in_tons:
        _blank_the_cap(sheet, layout, level.tons)
    if in_tons:
        _read_submitted_factors(sheet, layout, in_tons)
    for level in LEVELS:
        _drop_the_impossible(sheet, level)
        _derive(sheet, level)
    _keep_inventory_below_operating(sheet)


def _name_the_method(sheet: Sheet) -> None:
    known, words = pa.array(list(codes.RATING_METHODS)), pa.array(list(codes.RATING_METHODS.values()))
    given = [sheet.typed[level.method] for level in (INVENTORY, OPERATING) if level.method in sheet.typed]
    if given:
        sheet.typed["agency_rating_method"] = words.take(pc.coalesce(*(pc.index_in(code, known) for code in given)))


def _blank_the_cap(sheet: Sheet, layout: Layout, name: str) -> None:
    tons = sheet.numbers(name)
    capped = np.abs(tons - CAP_US_TONS) < 0.03
    # In InfoBridge 99.9 is a true rating of 90.6 t.
    if layout.form != INFOBRIDGE:
        capped |= np.isclose(_as_written(sheet, layout, name), CAP_T)
    _store(sheet, name, np.where(capped, np.nan, tons))


def _read_submitted_factors(sheet: Sheet, layout: Layout, levels: list[Level]) -> None:
    """A state's own submittal has the factor for the factor methods, where FHWA publishes tons."""
    name = levels[0].tons
    written, by_factor = _as_written(sheet, layout, name), _by_factor(sheet, levels[0])
    # A weak bridge's tons look like a factor, so only the others are evidence.
    sound = sheet.accepted & (written > 0) & ~_is_restricted(sheet)
    has_tenths = bool(layout.sources[name].implied_decimals)
    scale = None if layout.form == INFOBRIDGE else _factor_scale(written[sound & by_factor], has_tenths)
    if scale:
        for level in levels:
            factors = _as_written(sheet, layout, level.tons) * scale
            is_factor = _by_factor(sheet, level) & (factors <= MAX_FACTOR)
            _store(sheet, level.tons, np.where(is_factor, factors * US_TONS_AT_FACTOR_1, sheet.numbers(level.tons)))
        message = (
            f"Where the method is {', '.join(codes.FACTOR_METHODS)}, the ratings are too low to be tons. "
            "They are read as rating factors, as a state submits them."
        )
        sheet.findings.warning("ratings read as factors", message, source=sheet.source, column=sheet.headers[name])
    tons = sheet.numbers(name)
    for rows in (sound & by_factor, sound & ~by_factor):
        if len(low := np.flatnonzero(rows & (tons <= USUAL_FACTOR))) > max(rows.sum() / 2, 1):
            message = (
                f"{len(low):,} bridges with no posting have ratings that look like factors. They are read as tons."
            )
            sheet.warn(name, low[:1], WRONG_UNIT, message)


def _factor_scale(written: Floats, has_tenths: bool) -> float | None:
    """What turns the numbers into factors, if they plainly are factors."""
    distinct = np.unique(written)
    if len(distinct) < SEVERAL_ROWS:
        return None
    if np.mean(written <= USUAL_FACTOR) >= 0.8 and np.mean(written <= MAX_FACTOR) >= 0.99:
        return 1.0
    # Fixed width has three digits and no point: two decimals for a factor, and one for tons.
    on_grid = np.abs(distinct - np.round(distinct / GRID_T) * GRID_T) < 0.051
    is_plain = len(distinct) >= 2 * SEVERAL_ROWS and np.median(written) < LOW_MEDIAN_T and on_grid.mean() < 0.6
    return 0.1 if has_tenths and is_plain else None


def _drop_the_impossible(sheet: Sheet, level: Level) -> None:
    """Tons where factors belong, or pounds or a lost decimal point where tons do."""
    if level.factor in sheet.typed:
        _drop_if_often_over(sheet, level.factor, sheet.accepted, MAX_FACTOR, 2)
        _drop_each_over(sheet, level.factor, MAX_FACTOR)
    if level.tons in sheet.typed:
        for rows in (sheet.accepted, sheet.accepted & _by_factor(sheet, level)):
            _drop_if_often_over(sheet, level.tons, rows, CAP_US_TONS, SEVERAL_ROWS)
        is_capped = sheet.form.startswith("FHWA")
        _drop_each_over(sheet, level.tons, CAP_US_TONS if is_capped else MAX_FACTOR * US_TONS_AT_FACTOR_1)


def _drop_each_over(sheet: Sheet, name: str, most: float) -> None:
    over = np.flatnonzero(sheet.numbers(name) > most)
    sheet.drop_cells(name, over, "value out of range", f"The rating is over {_amount(name, most)}.")


def _amount(name: str, value: float) -> str:
    return f"{value:.4g} {ITEM_COLUMNS[name].unit}".strip()


def _drop_if_often_over(sheet: Sheet, name: str, among: Bools, most: float, min_rows: int) -> None:
    values = sheet.numbers(name)
    rated = among & (values > 0)
    over = np.flatnonzero(rated & (values > most))
    # The low ones are in the same unit, so they go too.
    if len(over) >= max(min_rows, rated.sum() / 3):
        message = (
            f"{len(over):,} of {rated.sum():,} ratings are over {_amount(name, most)}, "
            "so none of them is used. Are they in another unit?"
        )
        sheet.findings.error(WRONG_UNIT, message, **sheet.where(over[:1], name))
        _store(sheet, name, np.where(rated, np.nan, values))


def _derive(sheet: Sheet, level: Level) -> None:
    """Whichever of tons and factor is missing, from the other."""
    if level.tons in sheet.typed or level.factor in sheet.typed:
        tons, factor = sheet.numbers(level.tons), sheet.numbers(level.factor)
        for name, derived in ((level.tons, factor * US_TONS_AT_FACTOR_1), (level.factor, tons / US_TONS_AT_FACTOR_1)):
            own = sheet.numbers(name)
            # A negative one is for the gate to report, once.
            _store(sheet, name, np.where(np.isnan(own) & (derived >= 0), derived, own))


def _keep_inventory_below_operating(sheet: Sheet) -> None:
    """The two may be swapped, or either mistyped."""
    operating, inventory = (sheet.numbers(level.factor) for level in LEVELS)
    slipped = sheet.accepted & (operating >= 0) & (operating < inventory - ROUNDING_FACTOR)
    if slipped.any():
        message = "The operating rating is below the inventory rating. The lower one is used for both."
        shown = OPERATING.tons if OPERATING.tons in sheet.raw else OPERATING.factor
        sheet.warn(shown, np.flatnonzero(slipped), "operating rating below inventory", message)
        for name, lower in ((INVENTORY.tons, OPERATING.tons), (INVENTORY.factor, OPERATING.factor)):
            _store(sheet, name, np.where(slipped, sheet.numbers(lower), sheet.numbers(name)))


def _by_factor(sheet: Sheet, level: Level) -> Bools:
    return _is_one_of(sheet, level.method, codes.FACTOR_METHODS)


def _is_restricted(sheet: Sheet) -> Bools:
    below_legal = sheet.numbers("posting_evaluation") < codes.LEGAL_LOADS_ALLOWED
    return below_legal | _is_one_of(sheet, "posting_code", tuple(codes.POSTING.keys() - {codes.OPEN}))


def _is_one_of(sheet: Sheet, name: str, choices: tuple[str, ...]) -> Bools:
    if name not in sheet.typed:
        return np.zeros(len(sheet.lines), dtype=bool)
    return np.asarray(pc.is_in(sheet.typed[name], pa.array(choices)))


def _as_written(sheet: Sheet, layout: Layout, name: str) -> Floats:
    return sheet.numbers(name) / (conversion_factor(layout.sources[name].unit, ITEM_COLUMNS[name].unit) or 1)


def _store(sheet: Sheet, name: str, values: Floats) -> None:
    sheet.typed[name] = pa.array(values, mask=np.isnan(values))
