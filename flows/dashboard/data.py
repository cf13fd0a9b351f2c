"""The page's data. Each column is its distinct values and an index for each row, which packs very small."""

import base64
import gzip
import json
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from schemas.columns import columns_of
from schemas.provenance import INPUT_COLUMNS, SHOWN_WHEN_BLANK, SOURCE_LISTS
from schemas.results import RESULT_TABLES
from schemas.states import STATES

FINDINGS_SHOWN = 25  # of each cause
# The list's numbers can be downloaded, so they keep more figures than those that are only shown.
LIST_FIGURES, DETAIL_FIGURES = 8, 4
DETAIL_TABLES = [name for name in RESULT_TABLES if name not in ("priorities", "inventory", "findings", "changes")]
_VEHICLE_COLUMNS = [
    "state",
    "structure_number",
    "span_id",
    "vehicle",
    "method",
    "level",
    "rating_factor",
    "rating_tons",
    "legal",
]


def list_data(results: Mapping[str, pa.Table], manifest: Mapping[str, Any], plan: Mapping[str, Any] | None) -> str:
    """What the first screen needs."""
    about = {
        "run": manifest,
        "plan": plan,
        "findings": _findings_by_cause(results["findings"]),
        "columns": {
            table: {name: [column.description, column.unit] for name, column in columns_of(model).items()}
            for table, model in RESULT_TABLES.items()
        },
        "fips": {state.postal: state.fips for state in STATES},
        "inputs": INPUT_COLUMNS,
        "shownWhenBlank": SHOWN_WHEN_BLANK,
        "sourceLists": SOURCE_LISTS,
    }
    return _packed({name: results[name] for name in ("priorities", "changes") if name in results}, LIST_FIGURES, about)


def detail_data(results: Mapping[str, pa.Table]) -> str:
    """The rating tables, which are unpacked only when a bridge's page opens. `bridge` is a row of the list."""
    bridges, tables = _keys(results["priorities"]), {}
    for name in DETAIL_TABLES:
        table = (
            results[name].select(_VEHICLE_COLUMNS)
            if name == "vehicle_ratings"
            else results[name].drop_columns("run_id")
        )
        tables[name] = table.drop_columns(["state", "structure_number"]).append_column(
            "bridge", pc.index_in(_keys(table), bridges)
        )
    return _packed(tables, DETAIL_FIGURES, {})


def _keys(table: pa.Table) -> pa.Array:
    return pc.binary_join_element_wise(table["state"].fill_null(""), table["structure_number"], " ").combine_chunks()


def _packed(tables: Mapping[str, pa.Table], figures: int, about: Mapping[str, Any]) -> str:
    """Base64 of gzip of: the length of a JSON header, the header, then each column's indexes by byte plane."""
    header: dict[str, Any] = {"about": about, "tables": {}}
    planes = []
    for name, table in tables.items():
        columns = {}
        for column in table.column_names:
            encoded = _rounded(table[column].combine_chunks(), figures).dictionary_encode(null_encoding="encode")
            values = encoded.dictionary.to_pylist()
            width = ((len(values) - 1).bit_length() + 7) // 8 if values else 0
            columns[column] = [values, width]
            planes.append(encoded.indices.to_numpy().astype("<u4").view(np.uint8).reshape(-1, 4)[:, :width].T.tobytes())
        header["tables"][name] = {"rows": len(table), "columns": columns}
    text = json.dumps(header, separators=(",", ":"), default=date.isoformat).encode()
    return base64.b64encode(
        gzip.compress(b"".join([len(text).to_bytes(4, "little"), text, *planes]), 2, mtime=0)
    ).decode()


def _rounded(values: pa.Array, figures: int) -> pa.Array:
    if not pa.types.is_floating(values.type):
        return values
    numbers = values.to_numpy(zero_copy_only=False)
    decimals = np.clip(figures - 1 - np.floor(np.log10(np.maximum(np.abs(numbers), 1e-12))), 0, 15)
    return pa.array(np.round(numbers * 10**decimals) / 10**decimals, from_pandas=True)


def _findings_by_cause(findings: pa.Table) -> list[dict[str, Any]]:
    groups = findings.group_by(["severity", "cause"]).aggregate([([], "count_all")])
    return [
        group
        | {
            "examples": findings.filter(
                (pc.field("cause") == group["cause"]) & (pc.field("severity") == group["severity"])
            )[:FINDINGS_SHOWN].to_pylist()
        }
        for group in groups.sort_by([("severity", "ascending"), ("count_all", "descending")]).to_pylist()
    ]
