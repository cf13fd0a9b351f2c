"""What the last run had and this one lacks: bridges, details, elements, notes and settings."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flows.common.findings import LOST_BRIDGES, LOST_DETAILS, LOST_ELEMENTS, LOST_SETTING, OLDER_INVENTORY
from flows.common.hints import command
from flows.common.urls import short_name
from flows.common.wording import SHEET, counted
from flows.errors import BridgerateError
from flows.history.settings import differences, own_policy
from flows.ingest.details import INPUTS, NOTES
from flows.ingest.keys import KEY, accepted_rows, loose_numbers
from flows.ingest.seals import row_digest
from flows.ingest.stage import Inputs
from flows.request import is_url
from flows.store.published import PublishedRun, is_same_file
from flows.store.runs import last_run
from schemas.details import DETAILS_TABLES
from schemas.elements import ELEMENTS
from schemas.inventory import INVENTORY

NAMED = 5
Record = dict[str, Any]


@dataclass(frozen=True)
class Loss:
    cause: str
    source: str
    message: str
    state: str | None = None
    remedy: tuple[str, ...] = ()  # the arguments of `run --again` that bring it back


def losses(inputs: Inputs, tables: Mapping[str, pa.Table], out: Path) -> list[Loss]:
    """`tables` has this run's inventory, details and notes."""
    try:
        if not (last := last_run(out)):
            return []
        return [
            *_bridges(last, inputs, tables[INVENTORY]),
            *_details(last, inputs, tables),
            *_elements(last, inputs),
            *_settings(last, inputs, tables[INVENTORY]),
        ]
    except BridgerateError as error:
        return [Loss(LOST_BRIDGES, str(out), f"What has left the list cannot be told: {error}")]


def in_words(lost: list[Loss], out: Path) -> list[str]:
    """Each loss, then the command that brings back all that it can."""
    remedies = [word for remedy in sorted({loss.remedy for loss in lost}) for word in remedy]
    advice = f"If that was not meant, run '{command('run', '--again', *remedies, out=out)}'."
    return [loss.message for loss in lost] + [advice] * bool(remedies)


def _bridges(last: PublishedRun, inputs: Inputs, inventory: pa.Table) -> Iterator[Loss]:
    """By file and state. Bridges that come and go within a state's own file are for the gate and `changes`."""
    sources = {sheet.source for sheet in inputs.inventory_sheets}
    before, years = last.table("inventory", [*KEY, "source", "data_year", "family"]), _years(inventory)
    for state, year in _years(before).items():
        if year and 0 < (years.get(state) or 0) < year:
            message = f"{state} is now rated on the inventory of {years[state]}. The last run had that of {year}."
            yield Loss(OLDER_INVENTORY, state, message, state)
    before = before.filter(
        ~(pc.is_in(pc.field("source"), _texts(sources)) & pc.is_in(pc.field("state"), _texts(years)))
    )
    if not len(before):
        return
    had = before.group_by(["source", "state"]).aggregate([([], "count_all")]).to_pylist()
    totals = {(row["source"], row["state"]): row["count_all"] for row in had}
    gone = before.join(inventory.select(KEY), KEY, join_type="left anti")
    groups = gone.group_by(["source", "state"]).aggregate([([], "count_all"), ("family", "count")])
    for row in groups.sort_by([("source", "ascending"), ("state", "ascending")]).to_pylist():
        source, state, count = row["source"], row["state"], row["count_all"]
        # Next year's file under a new name lacks a few bridges too.
        if count > totals[source, state] / 2:
            message = (
                f"{counted(row['family_count'], 'ranked bridge')} of {state} left the list: the last run read "
                f"{counted(count, 'record')} from {source}, and this run lacks them."
            )
            yield Loss(LOST_BRIDGES, source, message, state, _remedy(last, inputs, source))


def _texts(values: Any) -> pa.Array:
    return pa.array(list(values), pa.string())


def _years(inventory: pa.Table, by: str = "state") -> dict[str, int | None]:
    newest = inventory.group_by(by).aggregate([("data_year", "max")]).sort_by(by)
    return {row[by]: row["data_year_max"] for row in newest.to_pylist()}


def _details(last: PublishedRun, inputs: Inputs, tables: Mapping[str, pa.Table]) -> Iterator[Loss]:
    """Rows that have moved to another file, as into the next template, are not lost."""
    sources, notes = {sheet.source for sheet in inputs.details_sheets}, set(tables[NOTES][NOTES].to_pylist())
    lost: dict[str, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for kind in DETAILS_TABLES:
        notes.update(tables[f"{kind}_details"][NOTES].to_pylist())
        for what, row in _lost_rows(kind, last.table(f"{kind}_details"), tables[f"{kind}_details"], sources):
            lost[_file_of(row["source"])][what].append(row)
    for note in last.notes():
        if note["source"] not in sources and note[NOTES] not in notes:
            lost[_file_of(note["source"])]["The notes on"].append(note)
    for source, by_what in sorted(lost.items()):
        why = "no longer has them" if source in map(_file_of, sources) else "gave them, and is not in this run"
        for what, rows in by_what.items():
            names = list(dict.fromkeys(f"{row['state'] or ''} {row['structure_number'] or ''}".strip() for row in rows))
            message = f"{what} {counted(len(names), 'bridge')} left the list: {source} {why} ({_some(names)})."
            yield Loss(LOST_DETAILS, source, message, remedy=_remedy(last, inputs, rows[0]["source"], "--details"))


def _elements(last: PublishedRun, inputs: Inputs) -> Iterator[Loss]:
    """A file is not lost if others, such as next year's, have most of its bridges."""
    sheets = [sheet for sheet in inputs.sheets if sheet.kind == ELEMENTS]
    left_out = ~pc.is_in(pc.field("source"), _texts(sheet.source for sheet in sheets))
    before = last.table(ELEMENTS, [*KEY, "source"]).filter(left_out)
    if not len(before):
        return
    now = _bridge_keys(accepted_rows(sheets)) if sheets else set()
    for source in sorted(before["source"].unique().to_pylist()):
        had = _bridge_keys(before.filter(pc.field("source") == source))
        gone = sum(now.isdisjoint({(state, number), (None, number)}) for state, number in had)
        if gone > len(had) / 2:
            file = _file_of(source)
            message = f"The elements of {counted(gone, 'bridge')} left the list: the last run read them from {file}."
            yield Loss(LOST_ELEMENTS, file, message, remedy=_remedy(last, inputs, source))


def _bridge_keys(rows: pa.Table) -> set[tuple[str | None, str]]:
    bridges = rows.group_by(KEY).aggregate([])
    return set(zip(bridges["state"].to_pylist(), loose_numbers(bridges["structure_number"]).to_pylist(), strict=True))


def _lost_rows(kind: str, before: pa.Table, now: pa.Table, sources: set[str]) -> Iterator[tuple[str, Record]]:
    """Of a file that is still given, only whole rows count: its cells are the user's to change."""
    old, new = _by_number(before), _by_number(now)
    arrived = (row for number, rows in new.items() for row in rows if not _of_state(old.get(number, []), row["state"]))
    renumbered = Counter(row_digest(kind, row) for row in arrived)
    for number, rows in old.items():
        for row in rows:
            fellows, successors = (_of_state(side.get(number, []), row["state"]) for side in (old, new))
            same_span = [other for other in successors if _span(other) == _span(row)]
            is_given, digest = row["source"] in sources, row_digest(kind, row)
            if same_span:
                blanked = (row[name] is not None and same_span[0][name] is None for name in INPUTS[kind])
                if not is_given and not same_span[0]["unread_cells"] and any(blanked):
                    yield "Some values of", row
            elif is_given and not successors and renumbered[digest]:
                renumbered[digest] -= 1
            elif len(successors) < len(fellows) or not (is_given or _renamed(kind, row, successors)):
                yield "The details of", row


def _renamed(kind: str, row: Record, successors: list[Record]) -> bool:
    return any(row_digest(kind, other | {"span_id": row["span_id"]}) == row_digest(kind, row) for other in successors)


def _by_number(table: pa.Table) -> dict[str, list[Record]]:
    """Loosely, since a run with an inventory respells the numbers of one without."""
    grouped = defaultdict(list)
    for number, row in zip(loose_numbers(table["structure_number"]).to_pylist(), table.to_pylist(), strict=True):
        grouped[number].append(row)
    return dict(grouped)


def _of_state(rows: list[Record], state: str | None) -> list[Record]:
    return [row for row in rows if not (state and row["state"]) or row["state"] == state]


def _span(row: Record) -> tuple[str, bool]:
    return row["span_id"] or "1", row.get("region") == "negative"


def _file_of(source: str) -> str:
    return source.partition(SHEET)[0]


def _remedy(last: PublishedRun, inputs: Inputs, source: str, *option: str) -> tuple[str, ...]:
    """Nothing for a file that is given again, or an address that was stored in part."""
    partial = {
        e["location"] for role in ("inventories", "details") for e in _stored(last, role) if not e.get("whole", True)
    }
    for file in last.manifest["inputs"]:
        if source in (table["source"] for table in file["tables"]):
            location = file.get("location", file["path"])
            is_given = any(is_same_file(file, given.path) for given in inputs.files)
            is_there = location not in partial if is_url(location) else os.path.isfile(location)  # noqa: PTH113
            return (*option, location) if is_there and not is_given else ()
    return ()


def _stored(last: PublishedRun, role: str) -> list[Record]:
    return list(last.manifest.get("request", {}).get(role, []))


def _settings(last: PublishedRun, inputs: Inputs, inventory: pa.Table) -> Iterator[Loss]:
    """Another policy, mapping or year is a choice. None at all is more likely forgotten."""
    changed = differences(own_policy(last.manifest), inputs.sources.policy)
    if changed and not inputs.sources.request.policy:
        yield _left_out(last, "policy", f"so the defaults apply to {_some(changed)}")
    if last.manifest["mapping"] and not inputs.sources.mapping and inputs.inventory_sheets:
        yield _left_out(last, "mapping", "so its names, units and codes do not apply")
    year, names = last.manifest["year"], {short_name(file["path"]) for file in last.manifest["inputs"]}
    if year and not inputs.sources.request.year and inputs.inventory_sheets:
        dated = _years(inventory, "source")
        if undated := [source for source in dated if source in names and dated[source] != year]:
            message = f"--year {year} is left out: the last run had it for {_some(undated)}, and this run does not."
            yield Loss(LOST_SETTING, undated[0], message, remedy=("--year", str(year)))


def _left_out(last: PublishedRun, role: str, effect: str) -> Loss:
    paths = [entry["location"] for entry in _stored(last, role)]
    name = short_name(paths[0]) if paths else f"--{role}"
    message = f"The last run's {role} ({name}) is left out, {effect}."
    return Loss(LOST_SETTING, name, message, remedy=(f"--{role}", paths[0]) if paths else ())


def _some(names: list[str]) -> str:
    return ", ".join(names[:NAMED]) + f" and {len(names) - NAMED:,} more" * (len(names) > NAMED)
