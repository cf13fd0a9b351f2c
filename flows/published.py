"""Read back what a run published. Only Parquet and `run.json` are read, so an open warehouse is no obstacle."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from flows.errors import BridgerateError
from flows.publish.folder import CURRENT, MANIFEST
from schemas.policy import Policy


class PublishedRun:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.manifest: dict[str, Any] = json.loads((folder / MANIFEST).read_text("utf-8"))
        except (FileNotFoundError, NotADirectoryError):
            raise BridgerateError(
                f"There are no results in {folder}. Use 'bridgerate run' first, or give --out."
            ) from None
        except (OSError, ValueError) as error:
            raise BridgerateError(f"{folder / MANIFEST} cannot be read: {error}") from None

    @classmethod
    def current(cls, out: Path) -> "PublishedRun":
        return cls(out / CURRENT)

    @cached_property
    def policy(self) -> Policy:
        return Policy(**self.manifest["policy"])

    def tables(self) -> dict[str, pa.Table]:
        return {name: self.table(name) for name in self.manifest["rows_written"]}

    def table(self, name: str, **options: Any) -> pa.Table:
        path = self.folder / f"{name}.parquet"
        try:
            return pq.read_table(path, **options)
        except (OSError, pa.ArrowException) as error:
            raise BridgerateError(f"{path} cannot be read: {error}") from None
