"""Which of an agency's columns may hold which field, by its name and by its values."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher
from functools import cache
from itertools import zip_longest
from typing import Any

import pyarrow as pa

from flows.ingest.cells import BLANKS, squash, trim
from flows.ingest.forms.fhwa import GEOMETRY_LATITUDE, GEOMETRY_LONGITUDE, SOURCES
from flows.ingest.items import FREE_TEXT, ITEM_COLUMNS, is_coded, item_parser
from flows.ingest.labels import codes_meant, split_label
from flows.ingest.layout import DATA_YEAR, RECORD_TYPE, Layout, Source
from schemas.mapping import MAPPED_FIELDS
from schemas.units import conversion_factor

_LIKELY_NAME, _PART_OF_NAME, _SURE_NAME = 0.8, 0.85, 0.95
_MIN_FITTING_SHARE = 0.8
# Names in agencies' tables, beside the field's own and FHWA's. An earlier one is the likelier.
_OTHER_NAMES = {
    "state": "fipsstate statefips statename st",
    "structure_number": "structnum nbinumber nbino structureid bridgeid bridgenumber bridgeno brkey bin sfn id",
    "facility": "carries carried facilitycarried",
    "crossing": "featint crosses crossed featureintersected",
    "county_code": "countyfips",
    "latitude": "declat latdd y",
    "longitude": "declong longdd lon longtd x",
    "year_built": "built yrbuilt year",
    "year_reconstructed": "yearrecon",
    "lanes": "laneson",
    "adt": "adttotal aadt traffic",
    "truck_pct": "pcttruck percenttrucks",
    "detour_mi": "bypasslen detour",
    "posting_code": "poststatus oppostcl status",
    "service_under_code": "servtypund",
    "material_code": "materialmain mainmaterial",
    "design_code": "designmain maindesign",
    "approach_material_code": "materialappr",
    "approach_design_code": "designappr",
    "beam_lines": "girders numberofgirders",
    "main_spans": "spans numspans",
    "span_ft": "maxspan longestspan",
    "roadway_width_ft": "roadwidth curbtocurb",
    "deck_width_ft": "outtoout width",
    "deck_code": "dkstructyp decktype",
    "surface_code": "dksurftype wearingsurface",
    "superstructure_condition": "suprating supercond superrating",
    "inspection_date": "inspdate lastinsp",
    "inspection_interval_months": "brinspfreq inspfreq",
    "fracture_critical": "fcinspreq nstm fraccrit",
    "fracture_interval_months": "fcinspfreq",
    "fracture_inspection_date": "fclastinsp fcinspdate",
    "approach_spans": "appspans",
    "operating_method_code": "ortype operatingratingmethod",
    "agency_operating_tons": "orload oprrating operatingtons",
    "inventory_method_code": "irtype inventoryratingmethod",
    "agency_inventory_tons": "irload invrating inventorytons",
    "agency_operating_factor": "operatingfactor operatingratingfactor operatingrf oprrf blr06",
    "agency_inventory_factor": "inventoryfactor inventoryratingfactor inventoryrf invrf blr05",
    "temporary_structure": "tempstruc",
    "national_highway_system": "nhsind nhs",
    "scour_code": "scourcrit",
    "nstm_condition": "bc14",
    "fatigue_details": "bir02",
    RECORD_TYPE: "onunder",
    DATA_YEAR: "nbiyear inventoryyear year",
}
_VAGUE_NAMES = ("status", "year", "width", "id", "st", "x", "y")  # their values must fit
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Guess:
    column: str = ""
    unit: str = ""  # where the name gives one
    values: Sequence[str] = ()  # the commonest first
    fits: bool = True  # or else the agency has codes of its own


def guess_columns(header: Sequence[str], samples: Sequence[Sequence[str]]) -> dict[str, Guess]:
    """By field. The surest guesses choose first, and no column is given twice."""
    scored = []
    for column, cells in zip_longest(header, samples, fillvalue=()):
        # A feature's point is read without being mapped, and an empty column gives nothing.
        values = Counter(text for text in trim(pa.array(cells, pa.string())).to_pylist() if text.lower() not in BLANKS)
        if column in (GEOMETRY_LATITUDE, GEOMETRY_LONGITUDE) or (cells and not values):
            continue
        for name in (*MAPPED_FIELDS, RECORD_TYPE, DATA_YEAR):
            if found := _scored(name, str(column), values):
                scored.append((found[0], name, found[1]))
    guesses: dict[str, Guess] = {}
    for _, name, guess in sorted(scored, key=lambda item: -item[0]):
        if name not in guesses and all(guess.column != other.column for other in guesses.values()):
            guesses[name] = guess
    # Item 92A holds both the flag and the interval.
    flag = guesses.get("fracture_critical")
    if flag and any(re.fullmatch(r"Y *\d+", value) for value in flag.values):
        guesses["fracture_interval_months"] = flag
    return guesses


def _scored(name: str, column: str, values: Counter[str]) -> tuple[float, Guess] | None:
    likeness = _likeness(name, column)
    telling = _share(values, lambda text: _tells(name, text)) >= _MIN_FITTING_SHARE if values else False
    if likeness < _LIKELY_NAME and not telling:
        return None
    unit = _unit(name, column)
    fits = not values or _share(values, lambda text: _fits(name, text, unit)) >= _MIN_FITTING_SHARE
    if name == "structure_number" and values:
        fits = len(values) > 0.01 * values.total() and any(re.search(r"\d", text) for text in values)
    own_codes = is_coded(ITEM_COLUMNS[name]) and name != "state" and likeness >= _SURE_NAME
    if not fits and not own_codes:
        return None
    score = (max(likeness, _LIKELY_NAME) + 0.1 * likeness * telling) * (1 if fits else _LIKELY_NAME)
    return score, Guess(column, unit, [text for text, _ in values.most_common()], fits)


def _share(values: Counter[str], holds: Callable[[str], bool]) -> float:
    return sum(count for text, count in values.items() if holds(text)) / values.total()


def _likeness(name: str, column: str) -> float:
    words = [word for word in _WORD_BREAK.split(column[:80]) if word]
    whole = squash("".join(word for word in words if not conversion_factor(word, "ft")))
    # A shapefile cuts a name to ten characters.
    cut = 10 if len(column) == 10 else None
    best = 0.0
    for place, (spelling, full) in enumerate(_spellings(name)):
        if whole == spelling or (cut and squash(column) == squash(full[:cut])):
            best = max(best, _LIKELY_NAME if spelling in _VAGUE_NAMES else 1 - 0.004 * place)
        elif len(spelling) > 4 and spelling not in _VAGUE_NAMES:
            alike = _SURE_NAME * SequenceMatcher(None, spelling, whole).ratio()
            best = max(best, alike, _PART_OF_NAME - 0.004 * len(whole) / len(spelling) if spelling in whole else 0)
    return best


@cache
def _spellings(name: str) -> list[tuple[str, str]]:
    """Each squashed, and as written."""
    fhwa = (
        [SOURCES[name].header, SOURCES[name].header.rpartition("_")[0].removesuffix("_MT")] if name in SOURCES else []
    )
    own = name.removesuffix("_code").removesuffix("_ft")
    return [(squash(text), text) for text in (name, own, *fhwa, *_OTHER_NAMES.get(name, "").split())]


def _unit(name: str, column: str) -> str:
    field_unit = ITEM_COLUMNS[name].unit
    if name in SOURCES and column.upper() in (SOURCES[name].header, SOURCES[name].header[:10]):
        # DECK_WIDTH is as likely an agency's own name, in feet.
        return "" if column.upper() == "DECK_WIDTH" else SOURCES[name].unit
    words = ({"mt": "m", "kilos": "km"}.get(word, word) for word in _WORD_BREAK.split(column.lower())[1:])
    return next((word for word in words if conversion_factor(word, field_unit)), "")


def _tells(name: str, text: str) -> bool:
    """Whether the value names its field, whatever the column is called: `Oregon`, `3 Steel`, `Y24`."""
    if name == "fracture_critical":
        return bool(re.fullmatch(r"[YN] *\d\d", text))
    if name not in ("state", "material_code", "design_code", "deck_code", "posting_code"):
        return False
    code, label = split_label(text, coded=True)
    if not re.search(r"[A-Za-z]{3}", text) or not _fits(name, text, ""):
        return False
    if not label or name == "state":
        return not label or _fits(name, label, "")
    return _parser(name, "")(code) in codes_meant(ITEM_COLUMNS[name], label)


def _fits(name: str, text: str, unit: str) -> bool:
    column = ITEM_COLUMNS[name]
    if name in FREE_TEXT:
        return name == "structure_number" or not text.replace(".", "").isdigit()
    with suppress(ValueError):
        value = _parser(name, unit)(text)
        if value is None or name in ("latitude", "longitude"):
            return True
        if name in ("owner_code", "county_code"):
            return bool(re.fullmatch(r"[0-9]{2,3}", value))
        if column.choices:
            return value in column.choices
        return column.low is None or column.high is None or column.low <= value <= column.high
    return False


@cache
def _parser(name: str, unit: str) -> Callable[[str], Any]:
    layout = Layout("", {name: Source("", unit)}, full_dates=True)
    return item_parser(ITEM_COLUMNS[name], layout, "", date.today().year + 1)
