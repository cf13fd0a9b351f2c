"""One bridge of a published run, rated afresh with a row as typed. Each step is the batch's own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache, partial
from itertools import compress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.app.span import Cells, Span, cells_of, row_name
from flows.batch.parts import Part
from flows.batch.stage import dated, part_in_scope, ranked, rated
from flows.common.convert import to_arrow, to_table
from flows.common.findings import Findings
from flows.errors import BridgerateError
from flows.ingest.details import read_details
from flows.ingest.forms.gathered import GatheredTable
from flows.reports.sheet.gather import rows_in, rows_of
from flows.store.published import PublishedRun
from flows.template.rows import is_disputed
from flows.warehouse.elements import stored_facts
from flows.warehouse.matching import match_to_one
from flows.warehouse.stage import with_families
from rating.analysis.jobs import Job, Result
from rating.ranking.outcomes import bridge_outcomes
from rating.ranking.priority import RANKED_BY, ranks
from rating.system.jobs import analyze_span, rate_span
from rating.tables.arrays import row_count
from schemas.details import DETAILS_TABLES
from schemas.inventory import InventoryRecord
from schemas.results import RESULT_TABLES

Record = dict[str, Any]
_FORM = "the form"


@dataclass(frozen=True)
class Trial:
    read: Record  # the form's cells as values
    findings: list[Record]  # on them
    results: dict[str, list[Record]]  # `priorities` only if it is whole
    refusal: str = ""  # why the row can be neither rated nor saved


@lru_cache(maxsize=512)
def _remembered(analyze: Callable[[Any], Any], job: Any) -> Any:
    return analyze(job)


def _analyzed(analyze: Callable[[Job], Result], jobs: Sequence[Job], /, *, whole: bool) -> list[Result]:
    """No class rests on the design of new bracing, which takes most of the time."""
    shorter: dict[Any, Any] = {} if whole else {analyze_span: rate_span}
    return [_remembered(shorter.get(analyze, analyze), job) for job in jobs]


class OpenBridge:
    def __init__(self, run: PublishedRun, state: str, number: str) -> None:
        self.run, self.keys = run, {"state": state, "structure_number": number}
        self._in_state, own = rows_in(state), rows_of(self.keys)
        inventory = run.table("inventory", filters=own)
        self._facts = stored_facts(inventory, run.table("elements", filters=own))
        self.given = {
            kind: {row_name(row): row for row in run.table(f"{kind}_details", filters=own).to_pylist()}
            for kind in DETAILS_TABLES
        }
        self.published: Record = next(iter(run.table("priorities", filters=own).to_pylist()), {})
        if not (len(inventory) or self.published or any(self.given.values())):
            raise BridgerateError(f"This run has no bridge {state} {number}.")
        self.record: Record = self.published or next(iter(inventory.to_pylist()), self.keys)
        unlisted = to_arrow(InventoryRecord, {name: np.array([key], object) for name, key in self.keys.items()})
        self._listed = inventory.select(unlisted.column_names) if len(inventory) else unlisted
        started = datetime.fromisoformat(run.manifest["started"])
        self._dated = dated(run.table("inventory", filters=self._in_state), started, run.manifest["held"])

    def tried(self, span: Span, cells: Cells, *, whole: bool) -> Trial:
        """With its other rows as the run had them. Unless `whole`, it has no proposal and no rank."""
        findings, sheets, listed = Findings(), [], dict[str, list[Record]]()
        for kind, rows in self.given.items():
            others = [row for name, row in rows.items() if (kind, name) != (span.kind, span.name)]
            if typed := [cells] * (kind == span.kind) + [cells_of(kind, row) for row in others]:
                lines = enumerate((list((self.keys | row).values()) for row in typed), 1)
                table = GatheredTable(_FORM if kind == span.kind else kind, "", [*self.keys, *typed[0]], lines)
                sheets.append(sheet := read_details(table, kind, findings))
                listed[kind] = list(compress([{}] * (kind == span.kind) + others, sheet.accepted))
        matched = match_to_one(self._listed, sheets)
        own = next(sheet for sheet in sheets if sheet.kind == span.kind)
        read = {name: values[0].as_py() for name, values in own.typed.items()}
        found = [row for row in findings.table().to_pylist() if (row["source"], row["line"]) == (_FORM, 1)]
        if refusal := self._refusal(span, row_name(read)):
            return Trial(read, [*found, {"column": "span_id", "severity": "error", "message": refusal}], {}, refusal)
        for kind, in_order in listed.items():  # the doubt on another span stands
            matched.details[kind]["unread"][[bool(row) and is_disputed(row) for row in in_order]] = "span_id"
        part = part_in_scope(matched, with_families(matched, self._facts), self.run.policy, self._dated)
        return Trial(read, found, self._results(part, whole) if row_count(part.bridges) else {})

    def _refusal(self, span: Span, name: str) -> str:
        rows = self.given[span.kind]
        if name != span.name and name in rows:
            return f"The bridge already has a span {name}. Give this one another name."
        if (row := rows.get(span.name)) and is_disputed(row):
            return f"{row['source']} gives this span twice, with different values. Delete one row there, and run again."
        return ""

    def _results(self, part: Part, whole: bool) -> dict[str, list[Record]]:
        part = rated(part, partial(_analyzed, whole=whole))
        if not whole:
            shown = ("redundancy", "deck_bracing", "girder_bracing")
            filled = (name for name in shown if row_count(part.results[name]))
            return {name: to_arrow(RESULT_TABLES[name], part.results[name]).to_pylist() for name in filled}
        tables = ranked(part, "")
        results = {name: table.to_pylist() for name, table in tables.items()}
        uncovered = bridge_outcomes(part.bridges, part.results)["uncovered"][0]
        results["priorities"][0] |= self._ranks(tables["priorities"]) | {"uncovered": str(uncovered)}
        return results

    @cached_property
    def _rivals(self) -> pa.Table:
        others = self._in_state & (pc.field("structure_number") != self.keys["structure_number"])
        return self.run.table("priorities", columns=RANKED_BY, filters=others)

    def _ranks(self, priority: pa.Table) -> Record:
        if self._rivals["risk_index"].null_count:  # a run of version 0.1
            return {"inspection_rank": None, "retrofit_rank": None}
        among = ranks(to_table(pa.concat_tables([priority.select(RANKED_BY), self._rivals])))
        return {name: int(values[0]) if values[0] > 0 else None for name, values in among.items()}
