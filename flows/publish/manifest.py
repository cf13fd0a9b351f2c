"""`run.json`: all that is needed to repeat or audit a run."""

from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

import pyarrow as pa

from flows.state import Run

FORMAT_VERSION = 1


def manifest(run: Run, results: Mapping[str, pa.Table]) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "product_version": version("bridgerate"),
        "run_id": run.run_id,
        "started": run.started.isoformat(timespec="seconds"),
        **asdict(run.inventory_counts),
        "inputs": [
            {
                "path": file.path,
                "sha256": file.sha256,
                "size_bytes": file.size_bytes,
                "tables": [
                    {
                        "source": sheet.source,
                        "kind": sheet.kind,
                        "form": sheet.form,
                        **asdict(sheet.counts),
                        "blank_lines": sheet.blank_lines,
                    }
                    for sheet in file.sheets
                ],
            }
            for file in run.files
        ],
        "year": run.request.year,
        "mapping": run.mapping.model_dump() if run.mapping else None,
        "policy": run.policy.model_dump(mode="json"),
        "expectations": [asdict(outcome) for outcome in run.expectations],
        "rows_written": {name: len(table) for name, table in results.items()},
    }
