"""Read back what a run published. Only Parquet and `run.json` are read, so an open warehouse is no obstacle."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flows.common.hints import command
from flows.common.urls import lasting
from flows.errors import BridgerateError
from flows.store.folder import CURRENT, MANIFEST, RUNS

if TYPE_CHECKING:  # listing the runs needs neither
    import pyarrow as pa

    from schemas.policy import Policy

FORMAT_VERSION = 1
LATER_TABLES = ("elements", "timber_decks", "fractures")  # a run of version 0.1 lacks them


def refuse_if_newer(format_version: object, path: Path) -> None:
    if not isinstance(format_version, int) or format_version > FORMAT_VERSION:
        raise BridgerateError(
            f"{path} has format {format_version}, and this bridgerate knows formats up to {FORMAT_VERSION}. "
            "Nothing was changed. Upgrade bridgerate, or give another --out."
        )


def require_known_format(out: Path) -> None:
    """Of `current/` and the newest run. A damaged manifest is for `rebuild` to mend."""
    for path in (out / CURRENT / MANIFEST, *sorted(out.glob(f"{RUNS}/*/{MANIFEST}"))[-1:]):
        with suppress(OSError, ValueError, KeyError, TypeError):
            refuse_if_newer(json.loads(path.read_text("utf-8"))["format_version"], path)


class PublishedRun:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.manifest: dict[str, Any] = json.loads((folder / MANIFEST).read_text("utf-8"))
            refuse_if_newer(self.manifest["format_version"], folder / MANIFEST)
            self.states: dict[str, dict[str, Any]] = self.manifest["states"]
        except (FileNotFoundError, NotADirectoryError):
            raise BridgerateError(
                f"There are no results in {folder}. Use 'bridgerate run' first, or give --out."
            ) from None
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise BridgerateError(f"{folder / MANIFEST} cannot be read ({error}). {self._mend()}") from None

    def _mend(self) -> str:
        out = self.folder.parent.parent if self.folder.parent.name == RUNS else self.folder.parent
        return f"Restore it, or move that folder away and use '{command('rebuild', out=out)}'."

    @classmethod
    def current(cls, out: Path) -> PublishedRun:
        """From `runs/` if it is there, since the next run may replace `current/` at any moment."""
        current = cls(out / CURRENT)
        stored = out / RUNS / current.manifest["run_id"]
        return cls(stored) if stored.is_dir() else current

    @cached_property
    def policy(self) -> Policy:
        from schemas.policy import Policy

        return Policy(**self.manifest["policy"])

    def held_notes(self, state: str | None = None) -> list[str]:
        return held_notes(self.manifest, state)

    def notes(self) -> list[dict[str, Any]]:
        return list(self.table("notes").to_pylist()) if "notes" in self.manifest["rows_written"] else []

    def tables(self) -> dict[str, pa.Table]:
        from schemas.results import RESULT_TABLES

        return {name: self.table(name) for name in dict.fromkeys((*self.manifest["rows_written"], *RESULT_TABLES))}

    def table(self, name: str, columns: Sequence[str] | None = None, filters: Any = None) -> pa.Table:
        from flows.store.tables import read_table

        is_later = name in LATER_TABLES and name not in self.manifest["rows_written"]
        try:
            return read_table(self.folder, name, columns, filters, is_later=is_later)
        except BridgerateError as error:
            raise BridgerateError(f"{error} {self._mend()}") from None


def held_notes(manifest: Mapping[str, Any], state: str | None) -> list[str]:
    return [
        f"{held} was held at the gate in run {manifest['run_id']}, and rests on its last accepted inventory."
        for held in manifest["held"]
        if state in (None, held)
    ]


def is_same_file(known: Mapping[str, Any], path: str) -> bool:
    """Whether one of a stored run's `inputs` is this file, however each was spelled."""
    if known["path"] == path or known.get("location") == lasting(path):
        return True
    return "location" not in known and Path(lasting(path)).as_posix().endswith("/" + Path(known["path"]).as_posix())
