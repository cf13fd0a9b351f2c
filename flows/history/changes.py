"""The `changes` table: how the list differs between two runs, and why."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from flows.common.convert import blank_to_null, to_arrow
from flows.common.duck import connect
from flows.history.renumbering import likely_renumberings
from flows.history.settings import policy_changed
from flows.ingest.details import INPUTS
from flows.ingest.placeholders import without_placeholders
from flows.store.published import PublishedRun
from flows.store.runs import last_runs
from schemas.arrow import arrow_schema
from schemas.columns import LIST_SEPARATOR
from schemas.details import DETAILS_TABLES
from schemas.elements import ELEMENTS, QUANTITIES
from schemas.history import Change
from schemas.inventory import INVENTORY

# The inventory's columns that bear on scope, rating, rank or flags. A rating's factor follows its tons.
RATED_ITEMS = (
    *("material_code", "design_code", "fracture_critical", "beam_lines", "deck_code", "surface_code"),
    *("span_ft", "length_ft", "main_spans", "roadway_width_ft", "deck_width_ft", "skew_deg", "lanes"),
    *("year_built", "year_reconstructed", "superstructure_condition", "posting_code"),
    *("adt", "truck_pct", "detour_mi", "service_under_code"),
    *("agency_operating_tons", "agency_inventory_tons", "agency_rating_method", "posting_evaluation"),
    *("approach_spans", "continuity_code", "pin_and_hanger", "through_girder", "temporary_structure"),
    *("scour_code", "nstm_condition", "fatigue_details", "fracture_interval_months"),
)
RATED_ELEMENTS = (107, 152, 161)  # steel girders, floorbeams, and pins and hangers
_PLACE = ("latitude", "longitude")
_KEY = "coalesce(state, '') AS state, structure_number"


@dataclass(frozen=True)
class Side:
    """One of the two runs."""

    manifest: Mapping[str, Any]
    table: Callable[[str], pa.Table]
    items: Collection[str] = RATED_ITEMS  # that its version stored

    @classmethod
    def of(cls, run: PublishedRun) -> Self:
        inventory, stored = run.table(INVENTORY), pq.read_schema(run.folder / f"{INVENTORY}.parquet").names
        if "detour_unbounded" not in stored:
            inventory = without_placeholders(inventory)
        return cls(run.manifest, lambda name: inventory if name == INVENTORY else run.table(name), stored)


def compare(old: Side, new: Side, states: Sequence[str]) -> pa.Table:
    """A state that only details speak of in one run has no bridge added or removed against a whole inventory."""
    whole = {side: [s for s in states if run.manifest["states"][s]["bridges"]] for side, run in enumerate((old, new))}
    with connect() as db:
        for name, side, other in (("old", old, new), ("new", new, old)):
            db.register(f"{name}_elements", _rated_elements(side, other))
            for table in ("priorities", "inventory", *(f"{kind}_details" for kind in DETAILS_TABLES)):
                db.register(f"{name}_{table}", side.table(table))
        found: pa.Table = db.sql(
            _query([item for item in RATED_ITEMS if item in old.items and item in new.items]),
            params={
                "states": list(states),
                "no_added": sorted(set(whole[1]) - set(whole[0])),
                "no_removed": sorted(set(whole[0]) - set(whole[1])),
                "settings": _changed_settings(old.manifest, new.manifest),
            },
        ).to_arrow_table()
    columns = dict(zip(found.column_names, found.columns, strict=True))
    columns["state"] = blank_to_null(found["state"])
    columns["likely_same_as"] = likely_renumberings(found)
    return to_arrow(Change, columns, run_id=new.manifest["run_id"], previous_run_id=old.manifest["run_id"])


def _changed_settings(old: Mapping[str, Any], new: Mapping[str, Any]) -> str | None:
    differs = {"policy": policy_changed(old, new), "product_version": old["product_version"] != new["product_version"]}
    return LIST_SEPARATOR.join(name for name in differs if differs[name]) or None


def _rated_elements(side: Side, other: Side) -> pa.Table:
    """Elements that came inside an inventory are no change against a version that could not read them."""
    unread = [
        table["source"]
        for file in side.manifest["inputs"]
        for table in file["tables"]
        if ELEMENTS not in other.manifest["rows_written"] and any(own["kind"] == INVENTORY for own in file["tables"])
    ]
    is_unread = pc.is_in(pc.field("source"), pa.array(unread, pa.string()))
    return side.table(ELEMENTS).filter(pc.field("element_number").isin(RATED_ELEMENTS) & ~is_unread)


def _elements(side: str) -> str:
    amounts = ", ".join(f"round({name}, 1)" for name in QUANTITIES)
    return _by_bridge({f"{side}_elements": f"element_number, parent_number, {amounts}"})


def _details(side: str) -> str:
    inputs = {kind: ", ".join(f'"{name}"' for name in ("span_id", *INPUTS[kind])) for kind in DETAILS_TABLES}
    return _by_bridge(
        {f"{side}_{kind}_details": f"'{kind}', coalesce(unread_cells, ''), {inputs[kind]}" for kind in inputs}
    )


def _by_bridge(cells: Mapping[str, str]) -> str:
    """Those cells of each table, as one text for each bridge, whatever the order or file of its rows."""
    rows = " UNION ALL ".join(f"SELECT {_KEY}, row({cells[name]})::VARCHAR AS given FROM {name}" for name in cells)
    return f"SELECT state, structure_number, string_agg(given ORDER BY given) AS given FROM ({rows}) GROUP BY ALL"


def _shown(side: str, item: str) -> str:
    # Exports round measures in their own ways, so less than a tenth of a unit is no change.
    value = f"round({side}.{item}, 1)" if item.endswith(("_ft", "_mi", "_pct", "_deg", "_tons")) else f"{side}.{item}"
    return f"coalesce(CAST({value} AS VARCHAR), 'blank')"


def _query(items: Sequence[str]) -> str:
    differences = ", ".join(
        f"CASE WHEN {_shown('o', item)} <> {_shown('n', item)} "
        f"THEN '{item} ' || {_shown('o', item)} || ' to ' || {_shown('n', item)} END"
        for item in items
    )
    about = ", ".join(f"coalesce(n.{name}, o.{name}) AS {name}" for name in (*_PLACE, "year_built", "length_ft"))
    records = f"{_KEY}, {', '.join((*RATED_ITEMS, *_PLACE))}, true AS listed"
    return f"""
        WITH ranked AS (
            SELECT state, structure_number, o.priority_class AS "before", n.priority_class AS "after",
                   coalesce(n.facility, o.facility) AS facility, coalesce(n.crossing, o.crossing) AS crossing
            FROM (SELECT {_KEY}, priority_class, facility, crossing FROM old_priorities) AS o
            FULL JOIN (SELECT {_KEY}, priority_class, facility, crossing FROM new_priorities) AS n
                USING (state, structure_number)
            WHERE list_contains($states::VARCHAR[], state)
        ), compared AS (
            SELECT ranked.*, {about}, o.listed IS DISTINCT FROM n.listed AS came_or_went,
                   CASE WHEN o.listed AND n.listed THEN concat_ws('; ', {differences}) ELSE '' END AS changed_items,
                   od.given IS DISTINCT FROM nd.given AS details_differ,
                   oe.given IS DISTINCT FROM ne.given AS elements_differ
            FROM ranked
            LEFT JOIN (SELECT {records} FROM old_inventory) AS o USING (state, structure_number)
            LEFT JOIN (SELECT {records} FROM new_inventory) AS n USING (state, structure_number)
            LEFT JOIN ({_details("old")}) AS od USING (state, structure_number)
            LEFT JOIN ({_details("new")}) AS nd USING (state, structure_number)
            LEFT JOIN ({_elements("old")}) AS oe USING (state, structure_number)
            LEFT JOIN ({_elements("new")}) AS ne USING (state, structure_number)
        ), named AS (
            SELECT *, came_or_went OR changed_items <> '' AS inventory_differs,
                   inventory_differs OR details_differ OR elements_differ AS inputs_differ,
                   CASE WHEN "before" IS NULL THEN 'added' WHEN "after" IS NULL THEN 'removed'
                        WHEN "before" <> "after" THEN 'class_changed'
                        WHEN inputs_differ THEN 'inputs_changed' END AS change
            FROM compared
        )
        SELECT *, coalesce(nullif(concat_ws('; ',
                   CASE WHEN inventory_differs THEN 'inventory' END,
                   CASE WHEN details_differ THEN 'details' END,
                   CASE WHEN elements_differ THEN 'elements' END,
                   CASE WHEN change = 'class_changed' OR NOT inputs_differ THEN $settings::VARCHAR END
               ), ''), 'unknown') AS cause
        FROM named
        WHERE change IS NOT NULL
          AND NOT (change = 'added' AND list_contains($no_added::VARCHAR[], state) AND NOT details_differ)
          AND NOT (change = 'removed' AND list_contains($no_removed::VARCHAR[], state) AND NOT details_differ)
        ORDER BY state, change = 'inputs_changed', least("before", "after"), change, structure_number
    """


def since_last_runs(new: Side, out: Path) -> pa.Table:
    """Each state against the last run that had it, and had its inventory if this one does."""
    states = new.manifest["states"]
    earlier = last_runs(out, states)
    earlier |= last_runs(out, (state for state in earlier if states[state]["bridges"]), with_inventory=True)
    by_run = {last.folder: last for last in earlier.values()}
    parts = [
        compare(Side.of(last), new, [state for state in earlier if earlier[state].folder == folder])
        for folder, last in by_run.items()
    ]
    return pa.concat_tables([arrow_schema(Change).empty_table(), *parts]).sort_by("state")
