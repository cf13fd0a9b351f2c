"""Publish a run: Parquet, `run.json` and the warehouse, all or nothing."""

import json

import pyarrow as pa
import pyarrow.parquet as pq

from flows.convert import to_arrow
from flows.errors import BridgerateError
from flows.ingest.inventory import INVENTORY
from flows.ingest.layout import RECORD_TYPE
from flows.publish.folder import CURRENT, MANIFEST, promote, staging_folder
from flows.publish.manifest import manifest
from flows.publish.reports import write_reports
from flows.state import Run
from flows.summary import summarize
from flows.warehouse import WAREHOUSE, replacing_tables
from rating.arrays import take_rows
from schemas.columns import columns_of
from schemas.details import DETAILS_TABLES
from schemas.mapping import MAPPED_FIELDS
from schemas.results import GIVEN_DETAILS, RESULT_TABLES


def publish(run: Run) -> None:
    out, results = run.request.out, _result_tables(run)
    details = _details_tables(run)
    warehouse = _raw_layer(run) | {"core.inventory": run.inventory}
    warehouse |= {f"core.{kind}": table for kind, table in details.items()}
    warehouse |= {f"main.{name}": table for name, table in results.items()}
    results |= {f"{kind}_details": table for kind, table in details.items()}
    try:
        with staging_folder(out, run.run_id) as staging:
            for name, table in results.items():
                pq.write_table(table, staging / "run" / f"{name}.parquet")
            record = manifest(run, results)
            (staging / "run" / MANIFEST).write_text(json.dumps(record, indent=2), "utf-8")
            write_reports(results, record, staging / "new")
            with replacing_tables(out / WAREHOUSE, warehouse):
                promote(staging, out, run.run_id)
    except OSError as error:
        raise BridgerateError(
            f"{error.filename2 or error.filename or out} cannot be written: {error.strerror or error}."
        ) from None
    counts = {sheet.source: sheet.counts for sheet in run.details_sheets}
    run.summary = summarize(run.run_id, out / CURRENT, run.inventory_counts, counts, results, run.seconds)


def _result_tables(run: Run) -> dict[str, pa.Table]:
    listed = dict(zip(run.inventory.column_names, run.inventory.columns, strict=True))
    tables = run.ratings | {INVENTORY: listed | take_rows(run.scope, slice(len(run.inventory)))}
    return {
        name: run.findings.table(run.run_id) if name == "findings" else to_arrow(model, tables[name], run_id=run.run_id)
        for name, model in RESULT_TABLES.items()
    }


def _raw_layer(run: Run) -> dict[str, pa.Table]:
    fields = {INVENTORY: (RECORD_TYPE, *MAPPED_FIELDS)} | {
        kind: tuple(columns_of(model)) for kind, model in DETAILS_TABLES.items()
    }
    layer = {}
    for kind, names in fields.items():
        text_columns = dict.fromkeys(("status", *names, "unsplit_text"), pa.string())
        empty = pa.schema({"source": pa.string(), "line": pa.int64()} | text_columns).empty_table()
        raw = [sheet.raw_table() for sheet in run.sheets if sheet.kind == kind]
        layer[f"raw.{kind}"] = pa.concat_tables([empty, *raw], promote_options="default")
    return layer


def _details_tables(run: Run) -> dict[str, pa.Table]:
    tables = {}
    for kind, details in run.matched.details.items():
        keys = run.matched.bridges.select(["state", "structure_number"]).take(details["bridge"])
        tables[kind] = to_arrow(
            GIVEN_DETAILS[kind], details | {name: keys[name] for name in keys.column_names}, run_id=run.run_id
        )
    return tables
