"""Publish a run: Parquet, `run.json` and the warehouse, all or nothing."""

import json

import pyarrow as pa
import pyarrow.parquet as pq

from flows.convert import to_arrow
from flows.errors import BridgerateError
from flows.ingest.fhwa import SOURCES
from flows.ingest.inventory import INVENTORY
from flows.publish.folder import CURRENT, MANIFEST, promote, staging_folder
from flows.publish.manifest import manifest
from flows.state import Run
from flows.summary import summarize
from flows.warehouse import WAREHOUSE, replacing_tables
from rating.arrays import take_rows
from schemas.columns import columns_of
from schemas.details import DETAILS_TABLES
from schemas.results import RESULT_TABLES


def publish(run: Run) -> None:
    out, results = run.request.out, _result_tables(run)
    warehouse = _input_layers(run) | {f"main.{name}": table for name, table in results.items()}
    try:
        with staging_folder(out, run.run_id) as staging:
            for name, table in results.items():
                pq.write_table(table, staging / "run" / f"{name}.parquet")
            (staging / "run" / MANIFEST).write_text(json.dumps(manifest(run, results), indent=2), "utf-8")
            with replacing_tables(out / WAREHOUSE, warehouse):
                promote(staging, out, run.run_id)
    except OSError as error:
        raise BridgerateError(
            f"{error.filename2 or error.filename or out} cannot be written: {error.strerror or error}."
        ) from None
    details = {sheet.source: sheet.counts for sheet in run.details_sheets}
    run.summary = summarize(run.run_id, out / CURRENT, run.inventory_counts, details, results, run.seconds)


def _result_tables(run: Run) -> dict[str, pa.Table]:
    listed = dict(zip(run.inventory.column_names, run.inventory.columns, strict=True))
    tables = run.ratings | {INVENTORY: listed | take_rows(run.scope, slice(len(run.inventory)))}
    return {
        name: run.findings.table(run.run_id) if name == "findings" else to_arrow(model, tables[name], run_id=run.run_id)
        for name, model in RESULT_TABLES.items()
    }


def _input_layers(run: Run) -> dict[str, pa.Table]:
    layers = {"core.inventory": run.inventory}
    for kind, fields in (
        {INVENTORY: SOURCES} | {kind: columns_of(model) for kind, model in DETAILS_TABLES.items()}
    ).items():
        text_columns = dict.fromkeys(("status", *fields, "unsplit_text"), pa.string())
        empty = pa.schema({"source": pa.string(), "line": pa.int64()} | text_columns).empty_table()
        raw = [sheet.raw_table() for sheet in run.sheets if sheet.kind == kind]
        layers[f"raw.{kind}"] = pa.concat_tables([empty, *raw], promote_options="default")
    for kind, details in run.matched.details.items():
        keys = run.matched.bridges.select(["state", "structure_number"]).take(details["bridge"])
        typed = to_arrow(DETAILS_TABLES[kind], details | {name: keys[name] for name in keys.column_names})
        layers[f"core.{kind}"] = typed.append_column("source", pa.array(details["source"], pa.string())).append_column(
            "line", pa.array(details["line"])
        )
    return layers
