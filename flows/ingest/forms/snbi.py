"""SNBI (2022 specification): flatten a bridge and its child arrays to the Coding Guide's items."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from flows.ingest.layout import Layout, Source
from flows.ingest.table import cell_text
from schemas import codes

Item = Mapping[str, Any]
ROUTINE, NSTM = "2", "4"
_CONTINUOUS = ("2", "3", "4", "5", "C-T")

# Each table maps the longest matching start of an SNBI code.
_MATERIALS = {"S": "3", "C": "1", "C03": "5", "C04": "5", "C05": "5", "CP": "5", "T": "7", "M": "8", "I": "9", "A": "9"}
_MATERIALS |= dict.fromkeys(("F", "P", "X"), "0")
_DESIGNS = dict.fromkeys(("G01", "G02", "GX", "GB"), "02") | dict.fromkeys(("G09", "G10"), "03")
_DESIGNS |= {"G": "04", "B": "05", "T": "10", "T01": "09"} | dict.fromkeys("ACFLMPSVXZ", "00")
_DECKS = {"0": "N", "C": "2", "C01": "1", "CR": "1", "S01": "3", "S02": "4", "S03": "5", "S04": "5", "S05": "6"}
_DECKS |= {"T": "8", "A": "7"} | dict.fromkeys("SFX", "9")
# Recalled, not checked against the specification.
_SURFACES = {"0": "0", "B": "6", "E": "8", "T": "7", "C": "1"} | dict.fromkeys("PSX", "9")
_OWNERS = {"S01": "01", "S02": "11", "S03": "31", "S": "21", "L01": "02", "L02": "03", "L03": "04", "L04": "12"}
_OWNERS |= {"L05": "32", "L": "25", "F": "60", "D": "60", "I": "61", "P": "26", "R": "27", "U": "80"}
# The second letter: open, needs action, posted, restricted, needs reduction, posting missing.
_POSTING = {first + second: code for first in "PTS" for second, code in zip("OAPRDM", "ABPRPB", strict=True)} | {
    "N": "G",
    "C": "K",
    "TO": "E",
    "SO": "D",
}
# By whether a highway, a railroad and a waterway pass below.
_SERVICE_UNDER = {"": "0", "H": "1", "R": "2", "HR": "4", "W": "5", "HW": "6", "RW": "7", "HRW": "8"}

LAYOUT = Layout(
    "SNBI",
    {
        "state": Source("BL01"),
        "structure_number": Source("BID01"),
        "facility": Source("BF03 carried"),
        "crossing": Source("BF03 below"),
        "location": Source("BL11"),
        "district": Source("BL04"),
        "county_code": Source("BL02"),
        "latitude": Source("BL05"),
        "longitude": Source("BL06"),
        "owner_code": Source("BCL01"),
        "year_built": Source("BW01"),
        "lanes": Source("BH08"),
        "adt": Source("BH09"),
        "truck_pct": Source("BH10 over BH09"),
        "detour_mi": Source("BH17"),
        "posting_code": Source("BPS01", codes=_POSTING),
        "service_under_code": Source("BF01 below"),
        "material_code": Source("BSP04"),
        "design_code": Source("BSP06"),
        "beam_lines": Source("BSP03"),
        "approach_material_code": Source("BSP04 approach"),
        "approach_design_code": Source("BSP06 approach"),
        "main_spans": Source("BSP02"),
        "span_ft": Source("BG03"),
        "length_ft": Source("BG02"),
        "roadway_width_ft": Source("BG06"),
        "deck_width_ft": Source("BG05"),
        "skew_deg": Source("BG11"),
        "deck_code": Source("BSP09"),
        "surface_code": Source("BSP10"),
        "superstructure_condition": Source("BC02"),
        "inspection_date": Source("BIE02 routine"),
        "inspection_interval_months": Source("BIE05 routine"),
        "fracture_critical": Source("BIR01", codes={"I": "N", "S": "N"}),
        "fracture_interval_months": Source("BIE05 NSTM"),
        "fracture_inspection_date": Source("BIE02 NSTM"),
    },
    full_dates=True,
)


def is_bridge(record: Item) -> bool:
    return "BID01" in _plain_keys(record)


def flatten(record: Item) -> dict[str, Any]:
    bridge = _plain_keys(record)
    flat = (
        bridge
        | _spans(_children(bridge, "SPANSETS"), _code(bridge, "BIR01") == "Y")
        | _features(_children(bridge, "FEATURES"))
    )
    flat["BCL01"] = _translated(bridge, "BCL01", _OWNERS)
    flat["BPS01"] = _latest(_children(bridge, "POSTINGSTATUSES"), "BPS02").get("BPS01")
    for name, kind in (("routine", ROUTINE), ("NSTM", NSTM)):
        last = _latest((event for event in _children(bridge, "INSPECTIONS") if _code(event, "BIE01") == kind), "BIE02")
        flat |= {f"BIE02 {name}": last.get("BIE02"), f"BIE05 {name}": last.get("BIE05")}
    return flat


def _spans(span_sets: list[Item], critical: bool) -> dict[str, Any]:
    approaches = [spans for spans in span_sets if _code(spans, "BSP01").startswith("A")]
    mains = [spans for spans in span_sets if _code(spans, "BSP01").startswith("M")]
    mains = mains or [spans for spans in span_sets if spans not in approaches]
    main, approach = (
        max(sets, key=lambda spans: _concern(spans, critical), default={}) for sets in (mains, approaches)
    )
    # An approach on two steel girders is noted like one with floorbeams.
    two_girder_approach = _concern(approach)[0]
    return {
        "BSP02": _total(mains, "BSP02"),
        "BSP03": main.get("BSP03"),
        "BSP04": _material(main),
        "BSP06": _translated(main, "BSP06", _DESIGNS),
        "BSP09": _translated(main, "BSP09", _DECKS),
        "BSP10": _translated(main, "BSP10", _SURFACES),
        "BSP04 approach": _material(approach),
        "BSP06 approach": codes.GIRDER_AND_FLOORBEAM
        if two_girder_approach
        else _translated(approach, "BSP06", _DESIGNS),
    }


def _concern(spans: Item, critical: bool = False) -> tuple[bool, ...]:
    """Of several span sets, the one most likely to be in scope speaks for the bridge."""
    design, lines = _translated(spans, "BSP06", _DESIGNS), _code(spans, "BSP03")
    girders = _material(spans) in codes.STEEL and design in (codes.STRINGER, codes.GIRDER_AND_FLOORBEAM)
    unknown_lines = girders and lines in ("", "0")
    timber_deck = _translated(spans, "BSP09", _DECKS) == codes.TIMBER_DECK
    return (
        girders and lines == "2",
        unknown_lines and design == codes.GIRDER_AND_FLOORBEAM,
        unknown_lines and critical,
        girders and timber_deck,
        girders,
    )


def _material(spans: Item) -> str:
    simple = _translated(spans, "BSP04", _MATERIALS)
    # The Coding Guide's continuous concrete, steel and prestressed concrete follow their simple codes.
    return str(int(simple) + 1) if simple in ("1", "3", "5") and _code(spans, "BSP05") in _CONTINUOUS else simple


def _features(features: list[Item]) -> dict[str, Any]:
    carried = [item for item in features if _code(item, "BF02") == "C" and _code(item, "BF01").startswith("H")]
    below = [item for item in features if _code(item, "BF02") == "B"]
    kinds_below = {_code(item, "BF01")[:1] for item in below}
    traffic, trucks = _total(carried, "BH09"), _total(carried, "BH10")
    counted = isinstance(traffic, float) and isinstance(trucks, float)
    return {
        "BF03 carried": ", ".join(cell_text(item.get("BF03")) for item in carried),
        "BF03 below": ", ".join(cell_text(item.get("BF03")) for item in below),
        "BF01 below": _SERVICE_UNDER["".join(kind for kind in "HRW" if kind in kinds_below)] if below else "",
        "BH08": _total(carried, "BH08"),
        "BH09": traffic,
        "BH10 over BH09": 100 * float(trucks) / float(traffic) if counted and traffic else "",
        "BH17": _total(carried, "BH17", max),
    }


def _total(items: list[Item], key: str, combine: Any = sum) -> float | str:
    """Unknown if any part is. A part that is no number is passed on, to be reported."""
    parts = [cell_text(item.get(key)) for item in items]
    unusable = [part for part in parts if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?", part)]
    return "" if not parts else max(unusable) if unusable else float(combine(map(float, parts)))


def _translated(item: Item, key: str, table: Mapping[str, str]) -> str:
    """The Coding Guide's code. One that the table lacks is passed on, to be reported."""
    code = _code(item, key)
    return next(
        (table[code[:length]] for length in (3, 2, 1) if code[:length] in table), f"{code} (SNBI)" if code else ""
    )


def _latest(events: Iterable[Item], date_key: str) -> Item:
    return max(reversed(list(events)), key=lambda event: _code(event, date_key), default={})


def _children(bridge: Item, key: str) -> list[Item]:
    children = bridge.get(key)
    return [_plain_keys(child) for child in children if isinstance(child, dict)] if isinstance(children, list) else []


def _plain_keys(item: Item) -> dict[str, Any]:
    """B.SP.03 and bsp03 are BSP03."""
    return {key.replace(".", "").upper(): value for key, value in item.items()}


def _code(item: Item, key: str) -> str:
    """A number is the same code whether it is written 2, 2.0 or "002"."""
    return re.sub(r"^0*(\d+)(\.0*)?$", r"\1", cell_text(item.get(key)).strip().upper())
