"""The steps of a run, in order. Prefect and `--direct` both run exactly these."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from flows.convert import to_table
from flows.core import core_inventory
from flows.errors import InputRefusedError
from flows.ingest.files import read_files
from flows.ingest.recognize import ReadOptions
from flows.matching import match_details
from flows.publish.results import publish
from flows.quality.files import refusals
from flows.quality.rows import check_rows
from flows.quality.validator import Validator
from flows.request import RunRequest
from flows.settings_file import read_settings
from flows.state import Run
from flows.summary import RunSummary
from rating.arrays import known, take_rows
from rating.batch import rate_spans
from rating.priority import prioritize
from rating.screening.scope import SCOPE_COLUMNS, decide_scope
from schemas.mapping import ColumnMapping
from schemas.policy import Policy


@dataclass(frozen=True)
class Step:
    name: str
    announcement: str
    action: Callable[[Run], None]

    def __call__(self, run: Run) -> None:
        if self.announcement:
            run.progress(self.announcement)
        start = time.perf_counter()
        self.action(run)
        run.seconds[self.name] = time.perf_counter() - start


def read_inputs(run: Run) -> None:
    request = run.request
    if not request.inventories and not request.details:
        raise InputRefusedError("There is nothing to rate: give an inventory, details or both.")
    run.policy = read_settings(request.policy, Policy) if request.policy else Policy()
    run.mapping = read_settings(request.mapping, ColumnMapping) if request.mapping else None
    options = ReadOptions(run.policy.limits, run.mapping, request.year)
    run.files = read_files(request.inventories, request.details, options, run.findings, run.progress)


def inspect_quality(run: Run) -> None:
    """Record findings and refusals."""
    run.expectations = []
    if not run.sheets:
        return
    validator = Validator()
    if run.inventory_sheets:
        check_rows(run.inventory_sheets, validator)
    refused = refusals(run.sheets, run.policy.quality, validator)
    run.expectations = validator.outcomes
    for file in run.files:
        if reasons := [refused[sheet] for sheet in file.sheets if sheet in refused]:
            file.refusal = InputRefusedError("\n".join(reasons))


def _quality_gate(run: Run) -> None:
    inspect_quality(run)
    run.stop_if_refused()


def find_scope(run: Run) -> None:
    run.inventory = core_inventory(run.db, run.inventory_sheets)
    run.matched = match_details(run.db, run.inventory, run.details_sheets)
    run.scope = decide_scope(to_table(run.matched.bridges, SCOPE_COLUMNS), run.matched.details)
    in_scope = known(run.scope["family"])
    run.bridges = to_table(run.matched.bridges.filter(in_scope)) | take_rows(run.scope, in_scope)


def _rate(run: Run) -> None:
    in_scope = known(run.scope["family"])
    position_in_scope = np.cumsum(in_scope) - 1
    details = {
        kind: take_rows(table | {"bridge": position_in_scope[table["bridge"]]}, in_scope[table["bridge"]])
        for kind, table in run.matched.details.items()
    }
    run.ratings = rate_spans(run.bridges, details, run.policy)


def _prioritize(run: Run) -> None:
    run.ratings["priorities"] = prioritize(run.bridges, run.ratings, run.policy.priority)


STEPS = (
    Step("ingest", "", read_inputs),
    Step("quality-gate", "Checking quality", _quality_gate),
    Step("scope", "Finding the bridges in scope", find_scope),
    Step("rate", "Rating", _rate),
    Step("prioritize", "Ranking", _prioritize),
    Step("publish", "Publishing", publish),
)


def run_direct(request: RunRequest, progress: Callable[[str], None]) -> RunSummary:
    with Run(request, progress) as run:
        for step in STEPS:
            step(run)
        return run.summary
