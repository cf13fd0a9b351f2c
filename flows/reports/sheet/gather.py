"""Find a bridge in a published run and gather its calculation sheet."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib.metadata import version
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flows.common.wording import bridge_name, place
from flows.errors import BridgerateError
from flows.reports.caution import CAUTION
from flows.reports.sheet import outcomes
from flows.reports.sheet.deck_bracing import deck_bracing_working
from flows.reports.sheet.fatigue import fatigue_working
from flows.reports.sheet.girder_bracing import girder_bracing_working
from flows.reports.sheet.priority import priority_working
from flows.reports.sheet.redundancy import redundancy_working
from flows.reports.sheet.retrofit import retrofit_working
from flows.reports.sheet.whole_bridge import whole_bridge_working
from flows.reports.sheet.working import Record, Working
from flows.store.published import PublishedRun, held_notes
from schemas.details import DETAILS_TABLES
from schemas.policy import Policy

RATING_TABLES = ("redundancy", "fractures", "deck_bracing", "vehicle_ratings", "girder_bracing", "retrofits")
_DETAILS = tuple(f"{kind}_details" for kind in DETAILS_TABLES)
SHEET_TABLES = ("priorities", "inventory", "findings", *RATING_TABLES, *_DETAILS)
_version = cache(version)


@dataclass(frozen=True)
class CalculationSheet:
    title: str
    about: list[str]
    sections: list[Working]


def rows_in(state: str | None) -> pc.Expression:
    return pc.field("state") == state if state else pc.field("state").is_null()


def rows_of(bridge: Record) -> pc.Expression:
    return rows_in(bridge["state"]) & (pc.field("structure_number") == bridge["structure_number"])


def calculation_sheet(run: PublishedRun, number: str, state: str | None) -> CalculationSheet:
    own = rows_of(find_bridge(run, number, state))
    return sheet_of({name: run.table(name, filters=own) for name in SHEET_TABLES}, run.manifest, run.policy)


def sheet_of(tables: Mapping[str, pa.Table], manifest: Mapping[str, Any], policy: Policy) -> CalculationSheet:
    """`tables` hold one bridge's rows of `SHEET_TABLES`."""
    [bridge] = tables["priorities"].to_pylist()
    rows: dict[str, list[Record]] = {
        name: [row | {"identification": bridge["identification"]} for row in table.to_pylist()]
        for name, table in tables.items()
    }
    priority = priority_working(tables, policy)
    sections = [priority.concluded(outcomes.of_priority(priority, bridge)), *_checks(bridge, rows, policy)]

    origins = [place(row["source"], row["line"], None) for table in ("inventory", *_DETAILS) for row in rows[table]]
    written_by, running = manifest["product_version"], _version("bridgerate")
    about = [
        f"Run {manifest['run_id']}, bridgerate {written_by}, with that run's policy.",
        f"Data from {'; '.join(origins)}.",
        *held_notes(manifest, bridge["state"] or ""),
        CAUTION,
    ]
    if written_by != running:
        about.append(f"This is version {running}, so a step may differ from the stored result. Run again.")
    return CalculationSheet(bridge_name(bridge), about, sections)


def _checks(bridge: Record, rows: Mapping[str, list[Record]], policy: Policy) -> Iterator[Working]:
    spans = {row["span_id"]: row for row in rows["redundancy"]}
    for row in spans.values():
        parts = [redundancy_working(row, policy).concluded(outcomes.of_redundancy(row))]
        if row["system_alone"] is not None and row["span_ft"] is not None:  # an older run has no such analysis
            fractures = [each for each in rows["fractures"] if each["span_id"] == row["span_id"]]
            whole = whole_bridge_working(row, fractures, policy).concluded(outcomes.of_whole_bridge(row))
            # What sets the class comes first.
            parts.insert(0 if row["system_alone"] else 1, whole)
        yield from parts
    for row in rows["deck_bracing"]:
        if row["member"] == "main_girder" and (span := spans[row["span_id"]])["fatigue_stress_range_ksi"] is not None:
            record = {**next(iter(rows["inventory"]), {}), **bridge}
            yield fatigue_working(span, row, record, policy).concluded(outcomes.of_fatigue(span))
        own = (row["member"], row["span_id"])
        ratings = [rating for rating in rows["vehicle_ratings"] if own == ("stringer", rating["span_id"])]
        yield deck_bracing_working(row, ratings, policy.deck_bracing).concluded(outcomes.of_deck_bracing(row, ratings))
    for row in rows["girder_bracing"]:
        yield girder_bracing_working(row, policy.stability).concluded(outcomes.of_girder_bracing(row))
    for row in rows["retrofits"]:
        work = retrofit_working(row, spans.get(row["span_id"]), policy)
        yield work.concluded(outcomes.of_retrofit(work, row))


def _loosely(number: str) -> str:
    return "".join(number.upper().split()).lstrip("0")


def find_bridge(run: PublishedRun, number: str, state: str | None) -> Record:
    in_state = rows_in(state) if state else None

    def matching(table: Any) -> list[Record]:
        keys = pc.utf8_ltrim(pc.replace_substring(pc.utf8_upper(table["structure_number"]), " ", ""), "0")
        found = table.filter(pc.equal(keys, _loosely(number))).to_pylist()
        return [row for row in found if row["structure_number"] == number.strip()] or list(found)

    priorities = run.table("priorities", filters=in_state)
    found = matching(priorities)
    if len(found) == 1:
        return found[0]
    if found:
        names = ", ".join(f"{row['state']} {row['structure_number']}" for row in found)
        raise BridgerateError(f"{number} fits several bridges: {names}. Give the whole number and --state.")
    for row in matching(
        run.table("inventory", columns=["state", "structure_number", "scope_reason"], filters=in_state)
    ):
        raise BridgerateError(f"{row['state']} {row['structure_number']} is not in scope: {row['scope_reason']}.")
    spellings = {_loosely(listed): listed for listed in priorities["structure_number"].to_pylist()}
    near = [spellings[key] for key in get_close_matches(_loosely(number), spellings, n=5)]
    raise BridgerateError(f"No bridge has the number {number}." + (f" Did you mean {', '.join(near)}?" if near else ""))
