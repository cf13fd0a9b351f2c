"""SNBI (2022 specification): flatten a bridge and its child arrays to the Coding Guide's items."""

import math
import re
from collections.abc import Container, Iterable, Mapping
from typing import Any

from flows.ingest.cells import BLANKS
from flows.ingest.forms import snbi_codes
from flows.ingest.layout import Layout, Source
from flows.ingest.table import cell_text
from schemas import codes

Item = Mapping[str, Any]
ROUTINE, NSTM = "2", "4"
# Why a set of steel girders may be in scope, the surest reason last.
_TIMBER_DECK, _CRITICAL, _FLOORBEAMS, _TWO_GIRDERS = range(1, 5)
_AMOUNT = re.compile(r"([0-9]{1,9}|[1-9][0-9]{0,2},[0-9]{3})(\.[0-9]*)?")
_TRANSLATED = {
    "BCL01": snbi_codes.OWNERS,
    "BLR01": snbi_codes.DESIGN_LOADS,
    "BLR04": snbi_codes.RATING_METHODS,
    "BAP03": snbi_codes.SCOUR,
}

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
        "posting_code": Source("BPS01", codes=snbi_codes.POSTING),
        "service_under_code": Source("BF01 below"),
        "material_code": Source("BSP04"),
        "design_code": Source("BSP06"),
        "beam_lines": Source("BSP03"),
        "approach_material_code": Source("BSP04 approach"),
        "approach_design_code": Source("BSP06 approach"),
        "main_spans": Source("BSP02"),
        "span_ft": Source("BG03"),
        "several_span_sets": Source("BSP01 several"),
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
        "approach_spans": Source("BSP02 others"),
        "design_load_code": Source("BLR01"),
        "inventory_method_code": Source("BLR04"),
        "agency_inventory_factor": Source("BLR05"),
        "agency_operating_factor": Source("BLR06"),
        "posting_evaluation": Source("BLR07"),
        "temporary_structure": Source("BPS01 temporary"),
        "national_highway_system": Source("BH03"),
        "scour_code": Source("BAP03"),
        "nstm_condition": Source("BC14"),
        "fatigue_details": Source("BIR02"),
        "continuity_code": Source("BSP05"),
        "pin_and_hanger": Source("BSP05 hinged"),
        "through_girder": Source("BSP06 through"),
    },
    full_dates=True,
)


def flatten(record: Item) -> dict[str, Any]:
    bridge = plain_keys(record)
    flat = (
        bridge
        | _spans(_children(bridge, "SPANSETS"), _code(bridge, "BIR01") == "Y")
        | _features(_children(bridge, "FEATURES"))
    )
    flat |= {key: _translated(bridge, key, table) for key, table in _TRANSLATED.items()}
    flat["BLR07"] = _posting_evaluation(cell_text(bridge.get("BLR07")).strip())
    flat["BPS01"] = _latest(_children(bridge, "POSTINGSTATUSES"), "BPS02").get("BPS01")
    flat["BPS01 temporary"] = "Y" if _code(flat, "BPS01") in snbi_codes.TEMPORARY else ""
    for name, kind in (("routine", ROUTINE), ("NSTM", NSTM)):
        last = _latest((event for event in _children(bridge, "INSPECTIONS") if _code(event, "BIE01") == kind), "BIE02")
        flat |= {f"BIE02 {name}": last.get("BIE02"), f"BIE05 {name}": last.get("BIE05")}
    return flat


def _posting_evaluation(legal_factor: str) -> str:
    """Item 70 falls by one for each tenth below the legal load. What is no factor is passed on, to be reported."""
    if legal_factor.casefold() in BLANKS:
        return ""
    if not re.fullmatch(r"[0-9]?\.[0-9]+|[0-9]", legal_factor):
        return "" if legal_factor in ("99.9", "99.99") else f"{legal_factor} as a factor"
    return str(min(max(math.ceil(round(10 * float(legal_factor), 6)) - 6, 0), 4) + (float(legal_factor) >= 1))


def _spans(span_sets: list[Item], critical: bool) -> dict[str, Any]:
    """Of several span sets, the one most likely to be in scope speaks for the bridge."""
    approaches = [spans for spans in span_sets if _role(spans) == "A"]
    others = [spans for spans in span_sets if _role(spans) != "A"]
    if not others:
        others, approaches = approaches, []
    listed = max(others, key=lambda spans: _precedence(spans, critical), default={})
    approach = max(approaches, key=lambda spans: _precedence(spans, False), default={})
    alike = [spans for spans in others if spans is listed or _kind(spans, critical) == _kind(listed, critical)]
    rest = [spans for spans in span_sets if not any(spans is counted for counted in alike)]
    steel = [spans for spans in span_sets if _material(spans) in codes.STEEL]
    return {
        "BSP01 several": "" if not span_sets else "Y" if len(span_sets) > 1 else "N",
        "BSP02": _total(alike, "BSP02"),
        "BSP02 others": _total(rest, "BSP02") if rest or not span_sets else 0,
        "BSP03": listed.get("BSP03"),
        "BSP04": _material(listed),
        "BSP05": _translated(listed, "BSP05", snbi_codes.CONTINUITY),
        "BSP05 hinged": _any_has(steel, "BSP05", snbi_codes.PIN_AND_HANGER, snbi_codes.CONTINUITY) if span_sets else "",
        "BSP06": _design(listed),
        "BSP06 through": _any_has([listed], "BSP06", snbi_codes.THROUGH_GIRDER, snbi_codes.DESIGNS),
        "BSP09": _translated(listed, "BSP09", snbi_codes.DECKS),
        "BSP10": _translated(listed, "BSP10", snbi_codes.SURFACES),
        "BSP04 approach": _material(approach),
        # An approach on two steel girders is noted like one with floorbeams.
        "BSP06 approach": codes.GIRDER_AND_FLOORBEAM
        if _concern(approach, False) == _TWO_GIRDERS
        else _design(approach),
    }


def _role(spans: Item) -> str:
    """M main, A approach, W widening, C culvert or V culvert extension."""
    return _code(spans, "BSP01")[:1]


def _concern(spans: Item, critical: bool) -> int:
    """How surely the set is in scope; 0 if it is not."""
    if not _has_steel_girders(spans):
        return 0
    lines = _code(spans, "BSP03")
    if lines == "2":
        return _TWO_GIRDERS
    # A count that cannot be used is unknown, and rules nothing out.
    if not re.fullmatch(r"[1-9][0-9]?", lines):
        if _design(spans) == codes.GIRDER_AND_FLOORBEAM:
            return _FLOORBEAMS
        if critical:
            return _CRITICAL
    return _TIMBER_DECK if _translated(spans, "BSP09", snbi_codes.DECKS) == codes.TIMBER_DECK else 0


def _precedence(spans: Item, critical: bool) -> tuple[int, ...]:
    """Of two sets alike, the simple spans speak, since they have no continuity to fall back on."""
    simple = _material(spans) == codes.STEEL_SIMPLE
    return _concern(spans, critical), _role(spans) == "M", _has_steel_girders(spans), simple


def _kind(spans: Item, critical: bool) -> tuple[str, int | str]:
    """The spans of sets of one kind are counted together."""
    return _role(spans), _concern(spans, critical) or _material(spans) + _design(spans)


def _has_steel_girders(spans: Item) -> bool:
    return _material(spans) in codes.STEEL and _design(spans) in (codes.STRINGER, codes.GIRDER_AND_FLOORBEAM)


def _design(spans: Item) -> str:
    return _translated(spans, "BSP06", snbi_codes.DESIGNS)


def _material(spans: Item) -> str:
    simple = _translated(spans, "BSP04", snbi_codes.MATERIALS)
    # The Coding Guide's continuous concrete, steel and prestressed concrete follow their simple codes.
    continuous = simple in ("1", "3", "5") and _code(spans, "BSP05") in snbi_codes.CONTINUOUS
    return str(int(simple) + 1) if continuous else simple


def _features(features: list[Item]) -> dict[str, Any]:
    highways = [(item, _code(item, "BF02")) for item in features if _code(item, "BF01").startswith("H")]
    carried = [item for item, level in highways if level in snbi_codes.CARRIED]
    below = [item for item in features if _code(item, "BF02") == snbi_codes.BELOW]
    # A highway that is placed nowhere may be carried, so the traffic is unknown.
    placed = all(level in (*snbi_codes.CARRIED, snbi_codes.BELOW, snbi_codes.ABOVE) for _, level in highways)
    traffic, trucks = (_total(carried, key) if placed else "" for key in ("BH09", "BH10"))
    counted = isinstance(traffic, float) and isinstance(trucks, float)
    return {
        "BF03 carried": _names(carried),
        "BF03 below": _names(below),
        "BF01 below": _service_under({_code(item, "BF01")[:1] for item in below}) if below else "",
        "BH03": _any_has(carried, "BH03", "Y", ("Y", "N")) if carried else "",
        "BH08": _total(carried, "BH08"),
        "BH09": traffic,
        "BH10 over BH09": 100 * float(trucks) / float(traffic) if counted and traffic else "",
        # One road's blank must not hide another's long detour.
        "BH17": _total([item for item in carried if _code(item, "BH17")], "BH17", max),
    }


def _names(features: list[Item]) -> str:
    return ", ".join(cell_text(item.get("BF03")) for item in features)


def _service_under(kinds: set[str]) -> str:
    crossed = "".join(kind for kind in "HRW" if kind in kinds)
    return snbi_codes.SERVICE_UNDER[crossed or next((kind for kind in "PF" if kind in kinds), "")]


def _total(items: list[Item], key: str, combine: Any = sum) -> float | str:
    """Unknown if any part is. Parts that are no numbers are passed on whole, to be reported."""
    parts = [cell_text(item.get(key)).strip() for item in items]
    if parts and all(map(_AMOUNT.fullmatch, parts)):
        return float(combine(float(part.replace(",", "")) for part in parts))
    return " and ".join(parts) if any(part and not _AMOUNT.fullmatch(part) for part in parts) else ""


def _any_has(items: list[Item], key: str, code: str, known: Container[str]) -> str:
    """Y, N or unknown. A blank, a temporary code or a strange one rules nothing out."""
    found = {_code(item, key) for item in items}
    return "Y" if code in found else "N" if all(one in known and not one.endswith("-T") for one in found) else ""


def _translated(item: Item, key: str, table: Mapping[str, str]) -> str:
    """The Coding Guide's code. One that the table lacks is passed on, to be reported."""
    code = _code(item, key)
    return table.get(code, f"{code} (SNBI)" if code else "")


def _latest(events: Iterable[Item], date_key: str) -> Item:
    return max(reversed(list(events)), key=lambda event: _code(event, date_key).replace("-", ""), default={})


def _children(bridge: Item, key: str) -> list[Item]:
    children = bridge.get(key)
    return [plain_keys(child) for child in children if isinstance(child, dict)] if isinstance(children, list) else []


def plain_keys(item: Any) -> dict[str, Any]:
    """B.SP.03 and bsp03 are BSP03."""
    return {key.replace(".", "").upper(): value for key, value in item.items()} if isinstance(item, dict) else {}


def _code(item: Item, key: str) -> str:
    """A number is the same code whether it is written 2, 2.0 or "002"."""
    code = cell_text(item.get(key)).strip().upper()
    return re.sub(r"^0*(\d+)(\.0*)?$", r"\1", code) if code[:1].isdigit() else code
