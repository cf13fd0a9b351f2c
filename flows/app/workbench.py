"""All that the page can ask for, apart from HTTP."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

from pydantic import BaseModel

from flows.app import inputs
from flows.app.bridge import OpenBridge, Record
from flows.app.drafts import Drafts
from flows.app.entered import Entered, entered_path
from flows.app.folder import ConflictError, keep_earlier
from flows.app.form import field_groups, starting_cells
from flows.app.runs import Runs
from flows.app.span import Span, Typed, completed, field_names, row_name
from flows.app.verdict import shown, standing
from flows.common.findings import LOSS_CAUSES
from flows.common.urls import lasting
from flows.common.wording import place, road_name
from flows.errors import BridgerateError
from flows.ingest.details import INPUTS
from flows.ingest.settings_file import read_settings
from flows.reports.dashboard.build import Powers, dashboard_page
from flows.reports.dashboard.data import detail_data, list_data
from flows.reports.summary import RunSummary
from flows.store.folder import current_run_id, writing_to
from flows.store.published import PublishedRun, require_known_format
from schemas.mapping import ColumnMapping
from schemas.policy import Policy


class Start(BaseModel):
    chosen: list[str] | None = None
    sample: bool = False
    accept_row_loss: bool = False


class Workbench:
    def __init__(self, out: Path) -> None:
        require_known_format(out)
        self.out, self.stopping, self.last_request = Path(lasting(out)), threading.Event(), time.monotonic()
        self.runs, self.drafts, self._writing = Runs(self.stopping), Drafts(self.out), threading.Lock()
        self._dropped: dict[str, inputs.Input] = {}

    def close(self) -> None:
        self.stopping.set()
        self.runs.wait()

    def run(self) -> PublishedRun | None:
        """The newest, whether this or a scheduled job made it."""
        run_id = current_run_id(self.out)
        return _published(self.out, run_id) if run_id else None

    def published(self) -> PublishedRun:
        return self.run() or PublishedRun.current(self.out)  # which says what is wrong

    def page(self) -> str:
        return _page(self.run())

    def settings(self) -> tuple[Policy, ColumnMapping | None]:
        run, dropped = self.run(), {each.role: Path(each.location) for each in self._dropped.values()}
        policy = read_settings(dropped["policy"], Policy) if "policy" in dropped else run.policy if run else Policy()
        if "mapping" in dropped:
            return policy, read_settings(dropped["mapping"], ColumnMapping)
        return policy, ColumnMapping(**run.manifest["mapping"]) if run and run.manifest["mapping"] else None

    def add(self, arrived: Path) -> None:
        """A file that is refused replaces none. There is one policy, and one mapping."""
        found = inputs.recognized(arrived, self.out, *self.settings())
        kept = replace(found, location=lasting(inputs.keep(arrived, self.out)))
        self._dropped = {name: each for name, each in self._dropped.items() if not kept.replaces(each)}
        self._dropped[kept.name] = kept

    def _inputs(self) -> tuple[dict[str, inputs.Input], list[str]]:
        return inputs.known_inputs(self.out, self.run(), list(self._dropped.values()))

    def files(self) -> Record:
        """The sample, and what was entered for it, give way to the user's own inventory."""
        found, problems = self._inputs()
        leaving = any(each.lists_bridges for each in self._dropped.values())
        leaving &= any(each.is_sample for each in found.values())
        listed = [
            {
                "key": key,
                "name": each.name,
                "about": "The sample" if each.is_sample else each.about,
                "chosen": not leaving or each.name in self._dropped,
            }
            for key, each in found.items()
        ]
        spare = inputs.spare_files(self.out, found).items()
        listed += [{"key": key, "name": path.name, "about": "Dropped earlier", "chosen": False} for key, path in spare]
        unsaved = [span.model_dump() for span in self.drafts.spans()]
        return {"folder": str(self.out), "inputs": listed, "problems": problems, "unsaved": unsaved}

    def start(self, asked: Start) -> None:
        """With none chosen, the last run's inputs. The page names only files that it was told of."""
        with self._writing:
            run, entered, chosen = self.run(), entered_path(self.out), asked.chosen
            if asked.sample and run:
                raise ConflictError("This folder has results, which the sample would replace.")
            found, problems = inputs.known_inputs(self.out, run, ()) if chosen is None else self._inputs()
            if chosen is None and problems:
                raise BridgerateError("\n".join([*problems, "Or drop it on the Files page."]))
            used = [each for key, each in found.items() if chosen is None or key in chosen]
            spare = (path for key, path in inputs.spare_files(self.out, found).items() if key in (chosen or ()))
            used = [*(inputs.recognized(path, self.out, *self.settings()) for path in spare), *used]
            leaves_sample = any(each.is_sample for each in found.values()) and not any(each.is_sample for each in used)

            def tidy(summary: RunSummary) -> list[str]:
                if chosen is not None:
                    self._dropped.clear()
                    if leaves_sample and lasting(entered) not in chosen:
                        with writing_to(entered):
                            keep_earlier(entered, self.out)
                            entered.unlink(missing_ok=True)
                return [] if leaves_sample else self._notices(summary)

            used, accept_row_loss = inputs.sample() if asked.sample else used, asked.accept_row_loss or leaves_sample
            self.runs.start(inputs.sources_from(used, self.out, run, accept_row_loss=accept_row_loss), tidy)

    def _notices(self, summary: RunSummary) -> list[str]:
        run = self.published()
        lost = [found["message"] for found in run.table("findings").to_pylist() if found["cause"] in LOSS_CAUSES]
        mend = ["To bring an input back, tick it or drop it under Files."] * bool(lost)
        return [*lost, *mend, *summary.doubtful_numbers, *Entered(self.out, run).notices()]

    def _bridge(self, span: Span) -> OpenBridge:
        return _opened(self.published(), span.state, span.number)

    def form(self, span: Span) -> Record:
        bridge = self._bridge(span)
        cells, given = starting_cells(bridge, span), bridge.given[span.kind].get(span.name)
        entered, rows = Entered(self.out, bridge.run), bridge.given[span.kind]
        return {
            "run": bridge.run.manifest["run_id"],
            "road": road_name(bridge.record),
            "rows": self.rows(span.state, span.number)["rows"],
            "cells": cells,
            "draft": self.drafts.of(span),
            "groups": field_groups(bridge, span, cells),
            "published": standing(bridge.published),
            "elsewhere": place(given["source"], given["line"], None) if given and not entered.holds(given) else "",
            "file": str(entered.path),
            "removable": given is not None and entered.holds(given),
            # The inventory's length is a fact about a row only while it is the bridge's only one.
            "lengthless": [name for name, row in rows.items() if row["span_ft"] is None and name != span.name],
        }

    def rows(self, state: str, number: str) -> Record:
        bridge = _opened(self.published(), state, number)
        return {
            "family": bridge.record.get("family"),
            "rows": {kind: list(rows) for kind, rows in bridge.given.items()},
        }

    def preview(self, typed: Typed) -> Record:
        span = typed.span
        return shown(span, self._bridge(span).tried(span, completed(span.kind, typed.cells), whole=typed.whole))

    def save(self, typed: Typed) -> str:
        """The page then runs again. Gives the row's name."""
        span, cells = typed.span, completed(typed.span.kind, typed.cells)
        with self._changing(typed) as (bridge, entered, given):
            trial = bridge.tried(span, cells, whole=False)
            if trial.refusal:
                raise BridgerateError(trial.refusal)
            # A blank row is skipped, so one that it had replaced would come back.
            if not any(cells[name] for name in INPUTS[span.kind]):
                raise BridgerateError("The form holds nothing to rate.")
            entered.save(span, road_name(bridge.record), cells, given)
        return row_name(trial.read)

    def remove(self, typed: Typed) -> None:
        with self._changing(typed) as (_, entered, given):
            entered.remove(given)

    @contextmanager
    def _changing(self, typed: Typed) -> Iterator[tuple[OpenBridge, Entered, Record | None]]:
        """Gives the span's row too, as the run had it. Once that is changed, its draft is spent."""
        with self._writing:
            self.runs.require_idle()
            span, bridge = typed.span, self._bridge(typed.span)
            if bridge.run.manifest["run_id"] != typed.run:
                raise ConflictError(
                    "There has been another run since this form opened. Press Run again, and then save."
                )
            yield bridge, Entered(self.out, bridge.run), bridge.given[span.kind].get(span.name)
            self.drafts.keep(span, dict.fromkeys(field_names(span.kind)))


@lru_cache(maxsize=2)
def _published(out: Path, _: str) -> PublishedRun:
    return PublishedRun.current(out)


@lru_cache(maxsize=16)
def _opened(run: PublishedRun, state: str, number: str) -> OpenBridge:
    return OpenBridge(run, state, number)


@lru_cache(maxsize=1)
def _page(run: PublishedRun | None) -> str:
    parts = sorted((files(__package__) / "page").iterdir(), key=lambda file: file.name)
    powers = Powers(
        *("\n".join(f.read_text("utf-8") for f in parts if f.name.endswith(end)) for end in (".js", ".css"))
    )
    if run is None:
        return dashboard_page("", "", powers)
    tables = run.tables()
    return dashboard_page(list_data(tables, run.manifest, None), detail_data(tables, run.manifest, sheets=0), powers)
