"""What has been typed and not saved. It outlives the page and the workbench."""

import json
import threading
from contextlib import suppress
from pathlib import Path

from flows.app.folder import DRAFTS, WORKBENCH, replacing
from flows.app.span import Cell, Cells, Span


class Drafts:
    """Only the cells that differ from the run's, so that a draft undoes no later change to the others."""

    def __init__(self, out: Path) -> None:
        self._path, self._lock = out / WORKBENCH / DRAFTS, threading.Lock()

    def of(self, span: Span) -> Cells:
        return self._read().get(span.model_dump_json(), {})

    def spans(self) -> list[Span]:
        return [Span.model_validate_json(key) for key in self._read()]

    def keep(self, span: Span, cells: dict[str, Cell | None]) -> None:
        """Cell by cell, since two pages may be open. None is a cell that is back to the run's."""
        with self._lock:
            before = self._read()
            own = {name: text for name, text in {**self.of(span), **cells}.items() if text is not None}
            after = {key: kept for key, kept in (before | {span.model_dump_json(): own}).items() if kept}
            if after != before:
                with replacing(self._path) as new:
                    new.write_text(json.dumps(after, indent=1), "utf-8")

    def _read(self) -> dict[str, Cells]:
        with suppress(FileNotFoundError, ValueError):
            return dict(json.loads(self._path.read_text("utf-8")))
        return {}
