"""The files for people, which only `current/` holds: the dashboard, the workbook and the map layer."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa

from flows.dashboard.build import write_dashboard
from flows.publish.excel import write_excel
from flows.publish.geojson import write_geojson

DASHBOARD = "dashboard.html"


def write_reports(results: Mapping[str, pa.Table], manifest: Mapping[str, Any], folder: Path) -> None:
    priorities = results["priorities"]
    # Arrow, DuckDB and zlib all work outside Python's lock.
    with ThreadPoolExecutor() as pool:
        jobs = [
            pool.submit(write_dashboard, results, manifest, folder / DASHBOARD),
            pool.submit(write_excel, priorities, manifest["run_id"], folder / "priorities.xlsx"),
            pool.submit(write_geojson, priorities, folder / "priorities.geojson"),
        ]
    for job in jobs:
        job.result()
